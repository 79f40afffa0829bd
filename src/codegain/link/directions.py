"""The uplink's keys: a budget gives ``uplink.KEY``, and the sections know it as ``KEY``."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import TypeVar

from codegain.link.keys import NAMES, UPLINK, is_known
from codegain.link.topics.base import Direction
from codegain.link.topics.data import MARGIN_POLICY
from codegain.support.errors import CodegainError

Value = TypeVar("Value")

_KEY = re.compile(r"(?<![\w.])[a-z]+\.[a-z_]\w*(\.\w+)?")
_SECTION = re.compile(r"\[(?=(carrier|data|path|receiver|transmitter)\])")


def link_of(key: str) -> Direction | None:
    """The one link that a key acts on; None if it acts on both."""
    if key.startswith(UPLINK):
        return "up"
    return None if is_shared(key) else "down"


def is_shared(key: str) -> bool:
    return key.startswith("ranging.") or (key in NAMES and NAMES[key].shared)


def of_uplink(entries: Mapping[str, Value], *, policy: bool = False) -> dict[str, Value]:
    """The shared entries and the uplink's own; with ``policy``, the budget's least margins too.

    The station that receives the downlink sends the uplink. An uplink with a zenith attenuation of
    its own takes none of the ITU's weather, which does not reach down to UHF.
    """
    found = {
        key.removeprefix(UPLINK): value
        for key, value in entries.items()
        if link_of(key) != "down" or (policy and key in MARGIN_POLICY)
    }
    if "receiver.station" in entries:
        found["transmitter.station"] = entries["receiver.station"]
    if "path.zenith_attenuation" in found:
        found.pop("path.availability", None)
        found.pop("path.polarisation_tilt", None)
    return found


def full_key(key: str, link: Direction = "up") -> str:
    """A link's key as the budget gives it."""
    return key if link == "down" or is_shared(key) else UPLINK + key


@lru_cache(maxsize=256)
def qualified(text: str) -> str:
    """What a section says of the uplink, with each key as the budget gives it.

    >>> qualified("raise transmitter.power, or lower path.range")
    'raise uplink.transmitter.power, or lower path.range'
    """

    def full(match: re.Match[str]) -> str:
        own = is_known(UPLINK + match[0]) or match[0].endswith(".losses")
        return full_key(match[0]) if own else match[0]

    return _SECTION.sub(f"[{UPLINK}", _KEY.sub(full, text))


@contextmanager
def on_the_uplink() -> Iterator[None]:
    """Make an error say that it is the uplink's."""
    try:
        yield
    except CodegainError as error:
        text = qualified(str(error.args[0]))
        error.args = (text if "uplink" in text else f"on the uplink, {text}", *error.args[1:])
        raise
