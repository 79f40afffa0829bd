"""The data channel, and the policy that its margins must meet."""

from codegain.link.topics.base import Topic, fixed, number, rule, under

TARGETS = under("data", "ber wer undetected")

_TARGET = rule(number("Target error rate", "", 1, (1e-300, 0.999), (1e-20, 0.2)))
_LEAST_MARGIN = rule(number("Least margin", "dB", -1, (-100, 100), (0, 40)))
_OF_THE_BAND = ("data.roll_off", "data.modulation", "carrier.subcarrier_frequency")

DATA = Topic(
    keys={
        "data.bit_rate": number("Bit rate", "bit/s", -1, (1e-12, 1e20), (0.1, 2e10)),
        "data.required_ebn0": number("Required Eb/N0", "dB", -1, (-200, 200), (-1.6, 30)),
        "data.roll_off": fixed(number("Filter roll-off", "", -1, (0, 1))),
        **dict.fromkeys(TARGETS, _TARGET),
    },
    words=dict.fromkeys(under("data", "scheme word_bits modulation"), ()),
    clashes=[(TARGETS[:1], TARGETS[1:])],
    needs=[
        (("data.scheme",), (*TARGETS, "data.required_ebn0")),
        (("data.word_bits",), ("data.wer", "data.undetected")),
        ((*_OF_THE_BAND, "policy.bandwidth"), ("data.scheme",)),
    ],
    required=[("data.bit_rate",), under("data", "scheme required_ebn0")],
    other_names={"data_rate": "bit_rate", "code": "scheme", "fer": "wer"},
)

POLICY = Topic(
    keys={
        "policy.margin": _LEAST_MARGIN,
        "policy.sigma": rule(number("Standard deviations", "", -1, (0, 100), (1, 6))),
        "policy.sigma_margin": _LEAST_MARGIN,
        "policy.rss_margin": _LEAST_MARGIN,
        "policy.adverse_margin": _LEAST_MARGIN,
        "policy.bandwidth": rule(number("Bandwidth limit", "kHz", 1, (1e-3, 1e15), (10, 1e10))),
    },
    words={"policy.name": ("esa",)},
    needs=[(("policy.sigma_margin",), ("policy.sigma",))],
)

MARGIN_POLICY = tuple(name for name in POLICY.names if name != "policy.bandwidth")
"""These hold for the uplink too, unless it gives one of them itself."""

NAME = Topic(words={"name": ()}, shared=True)

TOPICS = (DATA, POLICY, NAME)
