"""Where the craft is: at one instant, or over time."""

from codegain.link.topics.base import DEGREE, Topic, number, rule, under

TARGET_BODIES = ("mercury", "venus", "moon", "mars", "jupiter", "saturn", "uranus", "neptune")
"""Outwards from the Sun, with the Moon in the Earth's place."""
TRACKS = under("path", "tle target ephemeris inclination")
"""The keys that say where the craft is over time."""
PLACE = under("path", "range elevation altitude body_radius")
"""The keys that say where it is at one instant."""
_OF_A_CIRCLE = under("path", "inclination node_longitude epoch")
LADDERS = under("data", "bit_rates symbol_rates")

_DISTANCES = under("path", "range altitude")
_ANY_LONGITUDE = (-360 * DEGREE, 360 * DEGREE)

GEOMETRY = Topic(
    keys={
        "path.range": number("Range", "km", -1, (1e-3, 1e27), (1e3, 1e14)),
        "path.altitude": number("Altitude", "km", -1, (1e-3, 1e27), (1e4, 1e14)),
        "path.elevation": number("Elevation", "deg", 1, (0, 90 * DEGREE)),
        "path.body_radius": number("Radius of the body", "km", -1, (1, 1e12), (1e3, 1e8)),
    },
    one_of=[_DISTANCES],
    clashes=[(_DISTANCES, under("path.losses", "free_space space path"))],
    needs=[(("path.altitude",), ("path.elevation",)), (("path.body_radius",), ("path.altitude",))],
    required=[_DISTANCES],
    other_names={"distance": "range", "slant_range": "range"},
    shared=True,
)

OVER_TIME = Topic(
    keys={
        "path.inclination": rule(number("Inclination", "deg", 0, (0, 180 * DEGREE))),
        "path.node_longitude": rule(number("Longitude of the node", "deg", 0, _ANY_LONGITUDE)),
        "path.min_elevation": rule(number("Least elevation", "deg", -1, (0, 89 * DEGREE))),
        "path.occulted": rule(number("Share of the time hidden", "%", -1, (0, 0.99))),
    },
    words={"path.target": TARGET_BODIES}
    | dict.fromkeys(under("path", "tle satellite ephemeris epoch"), ()),
    files=under("path", "tle ephemeris"),
    one_of=[TRACKS],
    needs=[
        (("path.inclination",), ("path.altitude",)),
        (_OF_A_CIRCLE, ("path.inclination",)),
        (("path.satellite",), ("path.tle",)),
        (("path.min_elevation",), TRACKS),
        (("path.occulted",), ("path.target", "path.ephemeris")),
    ],
    other_names={
        "mask": "min_elevation",
        "elevation_mask": "min_elevation",
        "elements": "tle",
        "planet": "target",
        "raan": "node_longitude",
        "norad": "satellite",
    },
    links=("down",),
)

SWITCHING = Topic(
    lists={
        "data.bit_rates": rule(number("Bit rate", "bit/s", -1, (1e-12, 1e20))),
        "data.symbol_rates": rule(number("Symbol rate", "sym/s", -1, (1e-12, 1e20))),
        "data.schemes": None,
    },
    one_of=[LADDERS],
    needs=[
        (("data.symbol_rates",), ("data.scheme", "data.schemes")),
        (("data.schemes",), under("data", "ber wer undetected")),
        (("data.schemes",), LADDERS),
    ],
    other_names={"symbol_rate": "symbol_rates", "modcods": "schemes", "rates": "bit_rates"},
    links=("down",),
)

TOPICS = (GEOMETRY, OVER_TIME, SWITCHING)
