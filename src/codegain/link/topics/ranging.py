"""Two-way ranging, whose signal goes up and comes back."""

import math

from codegain.formulas.ranging import CORRELATIONS
from codegain.link.topics.base import Key, Topic, number, on_line, rule, under

_MOST_PEAK = 2
"""In radians. The sidebands are strongest at 1.84, and the carrier is gone at 2.40."""


def _index(kind: str, most: float) -> Key:
    key = number(f"Ranging index, {kind}", "rad", 0, (1e-4, most), (0.01, most))
    return on_line(f"ranging_{kind.lower()}_index", key)


def _time(label: str) -> Key:
    return number(label, "s", 1, (1e-6, 1e7), (0.01, 1e4))


def _bandwidth(label: str, unit: str, usual: tuple[float, float]) -> Key:
    return number(label, unit, -1, (1e-6, 1e12), usual)


INDICES = {
    link: under("ranging", f"{link}link_peak_index {link}link_rms_index") for link in ("up", "down")
}
_REQUIREMENTS = under("ranging", "required_pr_n0 required_jitter")
_BY_HAND = under("carrier", "ranging_peak_index ranging_suppression")
_COMPONENTS = under("ranging", "components component_time")

_KEYS = {
    **{peak: _index("peak", _MOST_PEAK) for peak, _ in INDICES.values()},
    **{rms: _index("RMS", _MOST_PEAK / math.sqrt(2)) for _, rms in INDICES.values()},
    "ranging.bandwidth": _bandwidth("Channel's noise bandwidth", "kHz", (1e4, 1e8)),
    "ranging.loop_bandwidth": _bandwidth("On-board loop bandwidth BL", "Hz", (0.01, 1e3)),
    "ranging.clock_frequency": rule(number("Range clock", "MHz", 1, (1, 1e11), (1e4, 5e7))),
    "ranging.integration_time": _time("Integration time"),
    "ranging.components": rule(number("Ambiguity components", "", -1, (1, 100), (1, 24))),
    "ranging.component_time": _time("Time for each component"),
    "ranging.required_pr_n0": on_line(
        "required_pr_n0", number("Required Pr/N0", "dB-Hz", -1, (1e-20, 1e20), (1e-3, 1e7))
    ),
    "ranging.required_acquisition": on_line(
        "required_acquisition",
        rule(number("Least chance of acquisition", "%", -1, (0.6, 0.999999))),
    ),
    "ranging.required_jitter": on_line(
        "required_jitter", number("Jitter allowed", "m", 1, (1e-9, 1e9), (1e-3, 1e3))
    ),
}
_WORDS = {"ranging.mode": ("turnaround", "regenerative"), "ranging.code": tuple(CORRELATIONS)}
_ALL = (*_KEYS, *_WORDS, "ranging.command_feedthrough")

NEEDED = (
    *((name,) for name in (*_WORDS, *under("ranging", "clock_frequency integration_time"))),
    *INDICES.values(),
    _REQUIREMENTS,
    ("uplink.frequency",),
)
"""What a budget with ranging must give."""

OF_A_MODE = {
    "turnaround": under("ranging", "bandwidth command_feedthrough"),
    "regenerative": ("ranging.loop_bandwidth",),
}
"""The keys of each mode alone. It needs the first."""

RANGING = Topic(
    keys=_KEYS,
    words=_WORDS,
    flags=("ranging.command_feedthrough",),
    one_of=[*INDICES.values(), _REQUIREMENTS],
    clashes=[(_ALL, (*_BY_HAND, *(f"uplink.{name}" for name in _BY_HAND)))],
    needs=[
        *((_COMPONENTS, (name,)) for name in _COMPONENTS),
        (("ranging.required_acquisition",), ("ranging.required_jitter",)),
    ],
    other_names={
        "type": "mode code",
        "transponder": "mode",
        "signal": "code",
        "uplink_index": "uplink_peak_index uplink_rms_index",
        "downlink_index": "downlink_peak_index downlink_rms_index",
        "chip_rate": "clock_frequency",
        "jitter": "required_jitter",
    },
    links=("down",),
    shared=True,
)

TOPICS = (RANGING,)
