"""The frequency, the transmitter's power, and the antenna at each end."""

import math
from collections.abc import Iterator

from codegain.link.topics.base import DEGREE, Names, Topic, fixed, number, on_line, under

ENDS = ("transmitter", "receiver")
_PATTERNS = tuple(f"{end}.pattern" for end in ENDS)

_ANTENNA = {
    "antenna_gain": number("Antenna gain", "dBi", 1, (-100, 200), (-30, 90)),
    "diameter": number("Dish diameter", "m", 1, (1e-3, 1e5), (0.05, 500)),
    "efficiency": number("Aperture efficiency", "%", 1, (1e-4, 1), (0.1, 1)),
    "pointing_error": number("Pointing error", "deg", -1, (0, math.pi)),
    "beamwidth": number("Half-power beamwidth", "deg", 1, (1e-9, 2 * math.pi)),
    "off_axis": number("Angle from the boresight", "deg", -1, (0, math.pi)),
    "axial_ratio": number("Axial ratio", "dB", -1, (0, 60)),
}


def _needs() -> Iterator[tuple[Names, Names]]:
    for end, other in (ENDS, ENDS[::-1]):
        yield under(end, "diameter"), under(end, "efficiency")
        yield under(end, "efficiency"), under(end, "diameter")
        yield under(end, "pointing_error"), under(end, "beamwidth diameter station pattern")
        yield under(end, "aim off_axis"), under(end, "pattern")
        yield under(end, "aim"), ("path.elevation",)
        yield under(end, "beamwidth"), under(end, "pointing_error")
        yield under(end, "axial_ratio"), under(other, "axial_ratio")
    yield ("path.polarisation_angle",), ("receiver.axial_ratio",)


ANTENNAS = Topic(
    keys={
        "frequency": fixed(number("Frequency", "MHz", 0, (1e-3, 1e16), (1e7, 3e11))),
        "transmitter.eirp": on_line("eirp", number("EIRP", "dBW", 1, (1e-30, 1e30), (1e-5, 1e15))),
        "transmitter.power": number("Transmitter power", "dBW", 1, (1e-30, 1e30), (1e-4, 5e5)),
        **{f"{end}.{name}": key for end in ENDS for name, key in _ANTENNA.items()},
        "path.polarisation_angle": number("Angle between ellipses", "deg", -1, (0, 90 * DEGREE)),
    },
    words={
        **dict.fromkeys(_PATTERNS, ()),
        **{f"{end}.aim": ("nadir", "zenith") for end in ENDS},
    },
    files=_PATTERNS,
    one_of=[
        *(under(end, "aim off_axis") for end in ENDS),
        *(under(end, "pattern beamwidth") for end in ENDS),
        under("transmitter", "eirp diameter pattern"),
        under("receiver", "g_over_t diameter pattern"),
        under("transmitter", "eirp antenna_gain diameter"),
        under("transmitter", "eirp power"),
        under("receiver", "g_over_t antenna_gain diameter"),
        under("receiver", "g_over_t station diameter"),
    ],
    clashes=[
        (("transmitter.eirp",), ("transmitter.pointing_error",)),
        *(((f"{end}.pointing_error",), (f"{end}.losses.pointing",)) for end in ENDS),
        (
            ("receiver.axial_ratio",),
            tuple(f"{section}.losses.polarisation" for section in ("path", *ENDS)),
        ),
    ],
    needs=list(_needs()),
    required=[
        ("frequency",),
        under("transmitter", "power eirp"),
        under("transmitter", "antenna_gain diameter eirp pattern station"),
        under("receiver", "antenna_gain diameter g_over_t station pattern"),
    ],
    other_names={"gain": "antenna_gain"},
)

TOPICS = (ANTENNAS,)
