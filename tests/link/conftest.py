import pytest

from codegain.link.questions import budget

PLAIN = {
    "frequency": "8.4 GHz",
    "transmitter": {"power": "20 W", "antenna_gain": "40 dBi"},
    "path": {"range": "1.5 AU"},
    "receiver": {"antenna_gain": "68 dBi", "system_temperature": "30 K"},
    "data": {"bit_rate": "10 kbit/s", "required_ebn0": "2.5 dB"},
}


@pytest.fixture
def plain():
    """A suppressed-carrier budget with no tolerance."""
    return PLAIN


@pytest.fixture
def lines():
    """A budget's rows by line, after some settings."""

    def work_out(settings=None, source=PLAIN, **question):
        return {row["line"]: row for row in budget(source, settings=settings, **question).rows}

    return work_out
