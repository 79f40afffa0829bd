"""The noise that the craft's antenna takes in, on the uplink."""

from codegain.link.topics.base import Topic, kelvins, under

SURROUNDINGS = under("receiver", "earth_temperature space_temperature")

CRAFT = Topic(
    keys={
        "receiver.earth_temperature": kelvins("The Earth's brightness", 400),
        "receiver.space_temperature": kelvins("Brightness of space", 1e5),
    },
    clashes=[(under("receiver", "g_over_t system_temperature sky_temperature"), SURROUNDINGS)],
    links=("up",),
)

TOPICS = (CRAFT,)
