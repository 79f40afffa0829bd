"""Which keys a budget needs, and which may not stand together. No key is ever ignored."""

from collections.abc import Collection
from itertools import combinations, product

from codegain.link.keys import TOPICS
from codegain.link.topics.base import Direction
from codegain.link.topics.carrier import RESIDUAL_CARRIER
from codegain.support.errors import InputError


def check_keys(given: Collection[str], link: Direction = "down") -> None:
    """Refuse two keys that say the same thing, a missing key, and one that would do nothing."""
    topics = [topic for topic in TOPICS if link in topic.links]
    pairs = [pair for topic in topics for group in topic.one_of for pair in combinations(group, 2)]
    pairs += [pair for topic in topics for sides in topic.clashes for pair in product(*sides)]
    for first, second in pairs:
        if first in given and second in given:
            raise InputError(
                f"{first} and {second} say the same thing twice; remove one, in the file or "
                "with --set KEY="
            )
    for key in given:
        if key.startswith("transmitter.losses.") and "transmitter.eirp" in given:
            raise InputError(
                f"transmitter.eirp already counts {key}; remove one, or put a loss that the "
                "EIRP leaves out under path.losses"
            )
    for keys, needed in (need for topic in topics for need in topic.needs):
        for key in keys:
            if key in given and not any(each in given for each in needed):
                raise InputError(f"{key} needs {' or '.join(needed)}; add it, or remove {key}")
    residual_carrier = any(key.startswith("carrier.") for key in given)
    required = [group for topic in topics for group in topic.required]
    for needed in (*required, *(RESIDUAL_CARRIER if residual_carrier else ())):
        if not any(each in given for each in needed):
            raise InputError(f"the budget lacks {' or '.join(needed)}; add it")
