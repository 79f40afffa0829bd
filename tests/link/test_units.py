import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from codegain.link import units
from codegain.link.units import parse_value
from codegain.support.errors import InputError


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("8.4GHz", units.FREQUENCY, 8.4e9),
        ("8415 MHz", units.FREQUENCY, 8.415e9),
        ("8415 mhz", units.FREQUENCY, 8.415e9),
        ("100 mHz", units.FREQUENCY, 0.1),
        ("8,4\N{NO-BREAK SPACE}ghz", units.FREQUENCY, 8.4e9),
        ("10 dB Hz", units.FREQUENCY, 10),
        ("20 W", units.POWER, 20),
        ("43 dBm", units.POWER, 19.952623149689),
        ("\N{MINUS SIGN}3 dBW", units.POWER, 0.501187233627),
        ("5 mW", units.POWER, 5e-3),
        ("5 MW", units.POWER, 5e6),
        ("5 \N{MICRO SIGN}W", units.POWER, 5e-6),
        ("1 kbps", units.BIT_RATE, 1e3),
        ("2 Mb/s", units.BIT_RATE, 2e6),
        ("1.5 AU", units.LENGTH, 224_396_806_050),
        ("120,005,000 km", units.LENGTH, 1.20005e11),
        ("120 005 000 km", units.LENGTH, 1.20005e11),
        ("1.2 × 10^8 km", units.LENGTH, 1.2e11),
        ("1.2x10⁸km", units.LENGTH, 1.2e11),
        ("60 deg", units.ANGLE, math.pi / 3),
        ("60°", units.ANGLE, math.pi / 3),
        ("20 dBK", units.TEMPERATURE, 100),
        ("10 dBd", units.GAIN, 12.15),
        ("55%", units.NUMBER, 0.55),
        (0.55, units.NUMBER, 0.55),
    ],
)
def test_units_as_people_type_them(text, dimension, value):
    assert parse_value("key", text, dimension)[0] == pytest.approx(value, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("text", "dimension", "advice"),
    [
        (20, units.POWER, "has no unit: add W"),
        ("5 mw", units.POWER, "write mW or MW"),
        ("5 Mw", units.POWER, "write mW or MW"),
        ("3 dBm", units.RATIO, "in dB, but '3 dBm' is a power"),
        ("3 dB", units.POWER, "is a ratio"),
        ("3 furlongs", units.LENGTH, "unknown unit 'furlongs'"),
        ("8,415 MHz", units.FREQUENCY, "write 8415 or 8.415"),
        ("1,2,3 km", units.LENGTH, "one number"),
        ("1 2 km", units.LENGTH, "unknown unit '2 km'"),
        ("1.200.000 km", units.LENGTH, "unknown unit"),
        ("1 kB/s", units.BIT_RATE, "bits, not bytes"),
        ("nan W", units.POWER, "finite number"),
        (True, units.NUMBER, "one number"),
    ],
)
def test_a_doubtful_value_is_refused_with_the_fix(text, dimension, advice):
    with pytest.raises(InputError, match=f"^key.*{advice}"):
        parse_value("key", text, dimension)


@given(
    st.sampled_from(list(units.UNITS.values())), st.floats(-250, 250), st.sampled_from(["", " "])
)
@settings(max_examples=300)
def test_every_unit_reads_back_what_was_written(unit, number, gap):
    value, found = parse_value("key", f"{number!r}{gap}{unit.name}", units.dimension_of(unit))
    assert found == unit
    assert unit.from_base(value) == pytest.approx(number, rel=1e-12, abs=1e-12)


@given(
    st.text("0123456789.,_' eE+-−×x^⁸⁻dBmMWkHz%°/", max_size=25) | st.text(max_size=25),
    st.sampled_from(units.DIMENSIONS),
)
@settings(max_examples=600)
def test_any_text_is_a_value_or_a_message(text, dimension):
    with contextlib.suppress(InputError):
        value, unit = parse_value("key", text, dimension)
        assert not math.isnan(value)
        assert unit in dimension.units.values()
