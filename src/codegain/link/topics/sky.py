"""The atmosphere, the ground station, and the receiver's noise."""

from codegain.link.topics.base import Topic, fixed, kelvins, loss, number, on_line, under

_STATION = "receiver.station"
_ZENITH = "path.zenith_attenuation"
_LNA = under("receiver", "lna_temperature lna_noise_figure")
_SECOND_STAGE = under("receiver", "second_stage_temperature second_stage_noise_figure")
_CHAIN = (*_LNA, *_SECOND_STAGE, *under("receiver", "sky_temperature line_loss lna_gain"))
_MICROWAVE = "receiver.microwave_temperature"
_SKY_MODEL = under("path", "atmosphere_temperature background_temperature")
_WHOLE_NOISE = under("receiver", "g_over_t system_temperature")

ATMOSPHERE = Topic(
    keys={
        _ZENITH: loss("Zenith attenuation", 20),
        "path.rain": on_line("rain_loss", loss("Rain loss")),
    },
    clashes=[
        (("path.rain",), ("path.losses.rain",)),
        ((_STATION, _ZENITH), under("path.losses", "atmosphere atmospheric")),
    ],
    needs=[((_ZENITH,), ("path.elevation",))],
    other_names={"rain_loss": "rain", "rain_attenuation": "rain"},
)

RECEIVER = Topic(
    keys={
        "receiver.g_over_t": on_line("g_over_t", number("G/T", "dB/K", 1, (-200, 200), (-50, 80))),
        "receiver.system_temperature": on_line(
            "system_temperature", number("System temperature", "K", -1, (1e-6, 1e12), (8, 1e5))
        ),
        "receiver.sky_temperature": kelvins("Sky temperature", 1e5),
        "receiver.line_loss": loss("Line loss", 10),
        "receiver.line_temperature": kelvins("Line temperature", 400),
        "receiver.lna_temperature": kelvins("LNA noise temperature", 1e4),
        "receiver.lna_noise_figure": number("LNA noise figure", "dB", -1, (0, 60), (0, 15)),
        "receiver.lna_gain": number("LNA gain", "dB", 1, (-50, 150), (5, 70)),
        "receiver.second_stage_temperature": kelvins("Second-stage temperature", 1e6),
        "receiver.second_stage_noise_figure": number(
            "Second-stage noise figure", "dB", -1, (0, 60), (0, 35)
        ),
    },
    one_of=[_WHOLE_NOISE, _LNA, _SECOND_STAGE],
    clashes=[(_WHOLE_NOISE, _CHAIN), (("receiver.line_loss",), ("receiver.losses.line",))],
    needs=[
        (_CHAIN, _LNA),
        (("receiver.line_temperature",), ("receiver.line_loss",)),
        (_SECOND_STAGE, ("receiver.lna_gain",)),
        (("receiver.lna_gain",), _SECOND_STAGE),
    ],
    required=[(*reversed(_WHOLE_NOISE), *_LNA, _STATION, _MICROWAVE)],
    other_names={
        "noise_temperature": "system_temperature",
        "temperature": "system_temperature",
        "noise_figure": "lna_noise_figure",
        "g_t": "g_over_t",
    },
)

GROUND_RECEIVER = Topic(
    keys={
        "path.weather": fixed(number("Weather percentile", "%", -1, (0, 0.9999))),
        "path.atmosphere_temperature": kelvins("Atmosphere temperature", 330),
        "path.background_temperature": kelvins("Background temperature", 1e5),
        _MICROWAVE: kelvins("Antenna and LNA noise", 1e3),
    },
    words={_STATION: ()},
    clashes=[
        (_WHOLE_NOISE, (_MICROWAVE, *_SKY_MODEL)),
        ((_STATION, _MICROWAVE), _CHAIN),
        (("receiver.sky_temperature",), _SKY_MODEL),
    ],
    needs=[
        ((_STATION,), ("path.elevation",)),
        ((_STATION,), ("path.weather",)),
        (("path.weather",), (_STATION,)),
        ((*_SKY_MODEL, _MICROWAVE), (_ZENITH, _STATION)),
        (_LNA, ("receiver.sky_temperature", _ZENITH)),
    ],
    links=("down",),
)

TOPICS = (ATMOSPHERE, GROUND_RECEIVER, RECEIVER)
