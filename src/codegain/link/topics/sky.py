"""The atmosphere, the ground station, the receiver's noise, and the limit on flux density."""

import math

from codegain.formulas.sky import MAN_MADE
from codegain.link.topics.base import DEGREE, Topic, fixed, kelvins, loss, number, on_line, under

_STATION = "receiver.station"
_ZENITH = "path.zenith_attenuation"
_LNA = under("receiver", "lna_temperature lna_noise_figure")
_SECOND_STAGE = under("receiver", "second_stage_temperature second_stage_noise_figure")
_CHAIN = (*_LNA, *_SECOND_STAGE, *under("receiver", "sky_temperature line_loss lna_gain"))
_MICROWAVE = "receiver.microwave_temperature"
_SKY_MODEL = under("path", "atmosphere_temperature background_temperature galactic_temperature")
_WHOLE_NOISE = under("receiver", "g_over_t system_temperature")
_WEATHER, _AVAILABILITY, _TILT = under("path", "weather availability polarisation_tilt")
_ITU_LOSSES = under(
    "path.losses", "atmosphere atmospheric gas gases gaseous cloud clouds rain scintillation"
)
_WHOLE_ATMOSPHERE = under("path.losses", "atmosphere atmospheric")
_TOWN = under("receiver", "environment man_made_temperature")
_BODY = under("receiver", "in_beam body_noise")
_OF_THE_BODY = under("receiver", "body_offset body_diameter body_temperature beam_efficiency")

PARTS_OF_THE_NOISE = (_MICROWAVE, *_SKY_MODEL, *_TOWN, *_BODY, "receiver.spillover")

ATMOSPHERE = Topic(
    keys={
        _ZENITH: loss("Zenith attenuation", 20),
        "path.rain": on_line("rain_loss", loss("Rain loss")),
    },
    clashes=[
        (("path.rain",), ("path.losses.rain",)),
        ((_STATION, _ZENITH), _WHOLE_ATMOSPHERE),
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

WEATHER = Topic(
    keys={
        _WEATHER: fixed(number("Weather percentile", "%", -1, (0, 0.9999))),
        _AVAILABILITY: fixed(number("Availability", "%", -1, (0.95, 0.99999))),
        _TILT: fixed(number("Polarisation tilt", "deg", 1, (0, 90 * DEGREE))),
    },
    one_of=[(_WEATHER, _AVAILABILITY)],
    clashes=[((_AVAILABILITY,), (_ZENITH, "path.rain", *_ITU_LOSSES))],
    needs=[((_AVAILABILITY,), ("path.elevation",)), ((_TILT,), (_AVAILABILITY,))],
    other_names={"tilt": "polarisation_tilt", "outage": "availability"},
    shared=True,
)

GROUND_RECEIVER = Topic(
    keys={
        "path.atmosphere_temperature": kelvins("Atmosphere temperature", 330),
        "path.background_temperature": kelvins("Background temperature", 1e5),
        "path.galactic_temperature": kelvins("Galactic noise", 1e6),
        _MICROWAVE: kelvins("Antenna and LNA noise", 1e3),
        "receiver.man_made_temperature": kelvins("Man-made noise", 1e7),
        "receiver.spillover": number("Spillover to the ground", "%", -1, (0, 1), (0, 0.6)),
        "receiver.ground_temperature": kelvins("Ground temperature", 330),
    },
    words={_STATION: (), "receiver.configuration": (), "receiver.environment": tuple(MAN_MADE)},
    one_of=[_TOWN],
    clashes=[
        (_WHOLE_NOISE, PARTS_OF_THE_NOISE),
        ((_STATION, _MICROWAVE), (*_CHAIN, "receiver.spillover")),
        (("receiver.sky_temperature",), _SKY_MODEL),
    ],
    needs=[
        ((_STATION,), ("path.elevation",)),
        ((_WEATHER, "receiver.configuration", "site.stations"), (_STATION,)),
        ((_AVAILABILITY,), ("site.latitude", _STATION)),
        ((*_SKY_MODEL, _MICROWAVE), (_ZENITH, _STATION, _AVAILABILITY)),
        (_LNA, ("receiver.sky_temperature", _ZENITH, _AVAILABILITY)),
        (("receiver.ground_temperature",), ("receiver.spillover",)),
    ],
    other_names={"man_made_noise": "environment man_made_temperature"},
    links=("down",),
)

GROUND_TRANSMITTER = Topic(clashes=[((_WEATHER,), _WHOLE_ATMOSPHERE)], links=("up",))

BODY_IN_THE_BEAM = Topic(
    keys={
        "receiver.body_noise": kelvins("Noise of a body in the beam", 1e7),
        "receiver.body_offset": number("Body's angle from the craft", "deg", 1, (0, math.pi)),
        "receiver.body_diameter": number("Body's angular diameter", "deg", -1, (1e-12, 0.2)),
        "receiver.body_temperature": kelvins("Body's brightness", 1e7),
        "receiver.beam_efficiency": number("Main-beam efficiency", "%", -1, (0.01, 1), (0.3, 1)),
    },
    words={"receiver.in_beam": ("sun", "moon", "venus", "mars", "jupiter", "saturn")},
    one_of=[_BODY],
    needs=[(_OF_THE_BODY, ("receiver.in_beam",))],
    links=("down",),
)

FLUX_DENSITY = Topic(
    flags=("policy.pfd",),
    needs=[(("policy.pfd",), (key,)) for key in ("path.elevation", "data.scheme")],
    links=("down",),
)

TOPICS = (
    ATMOSPHERE,
    WEATHER,
    GROUND_RECEIVER,
    GROUND_TRANSMITTER,
    BODY_IN_THE_BEAM,
    RECEIVER,
    FLUX_DENSITY,
)
