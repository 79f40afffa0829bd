"""Where the ground antenna stands, and the file of a user's own stations."""

from codegain.link.topics.base import DEGREE, Topic, number, rule, under

_PLACE = under("site", "latitude longitude")

SITE = Topic(
    keys={
        "site.latitude": rule(number("Latitude", "deg", 0, (-90 * DEGREE, 90 * DEGREE))),
        "site.longitude": rule(number("Longitude, east", "deg", 0, (-180 * DEGREE, 360 * DEGREE))),
        "site.height": rule(number("Height of the site", "m", 0, (-500, 1e4), (-430, 6e3))),
    },
    words={"site.stations": ()},
    files=("site.stations",),
    needs=[(under("site", "latitude longitude height"), (name,)) for name in _PLACE],
    other_names={"lat": "latitude", "lon": "longitude", "long": "longitude", "altitude": "height"},
    shared=True,
)

TOPICS = (SITE,)
