"""Where the craft is."""

from codegain.link.topics.base import DEGREE, Topic, number, under

_DISTANCES = under("path", "range altitude")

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

TOPICS = (GEOMETRY,)
