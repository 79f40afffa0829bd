"""The carrier: how the power is split, and the loop that tracks it."""

from codegain.link.topics.base import Topic, fixed, index, loss, number, rule, under

WAVEFORMS = ("square", "sine")
INDICES = under("carrier", "peak_index rms_index")
LOOPS = under("carrier", "two_sided_loop_bandwidth one_sided_loop_bandwidth")

CARRIER = Topic(
    keys={
        "carrier.peak_index": index("Modulation index, peak", 0),
        "carrier.rms_index": index("Modulation index, RMS", 0),
        "carrier.max_peak_index": rule(index("Highest peak index allowed", 1)),
        "carrier.subcarrier_frequency": fixed(
            number("Subcarrier", "kHz", -1, (1e-3, 1e12), (100, 1e8))
        ),
        "carrier.ranging_peak_index": index("Ranging index, peak", -1),
        "carrier.ranging_suppression": loss("Ranging suppression", 10),
        "carrier.two_sided_loop_bandwidth": number(
            "Loop bandwidth 2BL", "dB-Hz", -1, (1e-9, 1e15), (0.05, 1e5)
        ),
        "carrier.one_sided_loop_bandwidth": number(
            "Loop bandwidth BL", "Hz", -1, (1e-9, 1e15), (0.025, 1e5)
        ),
        "carrier.required_snr": number("Required SNR in 2BL", "dB", -1, (-200, 200), (3, 40)),
    },
    words={
        "carrier.subcarrier": WAVEFORMS,
        "carrier.ranging_waveform": WAVEFORMS,
        "carrier.radio_loss": ("high-rate", "low-rate"),
    },
    one_of=[under("carrier", "ranging_peak_index ranging_suppression"), INDICES, LOOPS],
    clashes=[
        (INDICES, ("data.losses.modulation", "carrier.losses.suppression")),
        (("carrier.radio_loss",), ("data.losses.radio",)),
    ],
    needs=[(("carrier.ranging_waveform",), ("carrier.ranging_peak_index",))],
    other_names={
        "index": "peak_index rms_index",
        "modulation_index": "peak_index rms_index",
        "max_index": "max_peak_index",
        "index_limit": "max_peak_index",
        "loop_bandwidth": "two_sided_loop_bandwidth one_sided_loop_bandwidth",
    },
)

TOPICS = (CARRIER,)
