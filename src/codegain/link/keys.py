"""Every key of a budget, gathered from the topics, and the nearest ones to a wrong key."""

import re
from collections.abc import Mapping
from dataclasses import replace

from codegain.link.topics import antennas, carrier, craft, data, geometry, ranging, site, sky
from codegain.link.topics.base import Key, loss
from codegain.support.errors import InputError, quoted

TOPICS = (
    *antennas.TOPICS,
    *geometry.TOPICS,
    *site.TOPICS,
    *sky.TOPICS,
    *craft.TOPICS,
    *carrier.TOPICS,
    *data.TOPICS,
    *ranging.TOPICS,
)
LOSS_SECTIONS = ("transmitter", "path", "receiver", "carrier", "data", "ranging")
UPLINK = "uplink."
_OF_A_LINK = ("transmitter", "path", "receiver", "carrier", "data", "policy")


def _with_line(name: str, key: Key) -> Key:
    section, _, last = name.rpartition(".")
    line = last if section in ("", "path", "carrier", "data", "policy") else f"{section}_{last}"
    return replace(key, line=key.line or line)


KEYS: Mapping[str, Key] = {
    name: _with_line(name, key) for topic in TOPICS for name, key in topic.keys.items()
}
WORDS = {name: words for topic in TOPICS for name, words in topic.words.items()}
LISTS = {name: key for topic in TOPICS for name, key in topic.lists.items()}
FLAGS = tuple(name for topic in TOPICS for name in topic.flags)
FILES = tuple(name for topic in TOPICS for name in topic.files)
NAMES = {name: topic for topic in TOPICS for name in topic.names}
"""Every key but the freely named losses, with its topic."""
SECTIONS = (
    *dict.fromkeys([*LOSS_SECTIONS, *(name.partition(".")[0] for name in NAMES if "." in name)]),
    *("uplink", *(UPLINK + section for section in _OF_A_LINK)),
)


def plain_name(text: str) -> str:
    """One part of a key, whatever its letter case, separators and side of the Atlantic.

    >>> plain_name("Polarization angle"), plain_name("favorable-by")
    ('polarisation_angle', 'favourable_by')
    """
    name = re.sub(r"[\W_]+", "_", text.lower()).strip("_")
    return name.replace("polariz", "polaris").replace("favorable", "favourable")


def plain_key(text: str) -> str:
    return ".".join(map(plain_name, text.split(".")))


def is_loss(key: str) -> bool:
    """Whether a key is a freely named loss of the link that it is given for."""
    section, *rest = key.split(".")
    return section in LOSS_SECTIONS and len(rest) == 2 and rest[0] == "losses" and bool(rest[1])


def own_key(key: str) -> str:
    """A key as its own link knows it."""
    return key.removeprefix(UPLINK)


def is_known(key: str) -> bool:
    """Whether a budget may give this key."""
    own = own_key(key)
    if own not in NAMES:
        return is_loss(own) and key.rpartition(".losses.")[0] in SECTIONS
    topic = NAMES[own]
    return "down" in topic.links if own == key else "up" in topic.links and not topic.shared


def without_loss_suffix(name: str) -> str:
    """A loss called ``pointing_loss`` is the loss called ``pointing``."""
    return re.sub("_loss(es)?$", "", name)


def loss_key(key: str, label: str = "") -> Key:
    """The key of a freely named loss, such as ``path.losses.rain``."""
    section, _, name = key.split(".")
    label = re.sub(r"(?i)[ _]loss(es)?$", "", label or name).replace("_", " ").strip()
    line = f"{section}_{without_loss_suffix(name)}_loss"
    return replace(loss(f"{label[:1].upper()}{label[1:]} loss"), line=line)


def numeric_key(key: str, label: str = "") -> Key:
    """What a numeric key takes. An unknown key is an error that names the nearest right one."""
    if not is_known(key):
        raise unknown_key(key)
    own = own_key(key)
    if is_loss(own):
        return loss_key(own, label)
    if own not in KEYS:
        held = "a list" if own in LISTS else "true or false" if own in FLAGS else "text"
        raise InputError(f"{key} holds {held}, and a numeric input is needed here")
    return KEYS[own]


def unknown_key(key: str) -> InputError:
    """The error for a key that a budget does not have, with the nearest right ones."""
    section, _, name = key.rpartition(".")
    own = own_key(key)
    if name == "losses" and own_key(section) in LOSS_SECTIONS:
        return InputError(f'{key} must name each loss, as in losses = {{ pointing = "0.1 dB" }}')
    if section in SECTIONS and name in ("frequency", "format"):
        above = "under [uplink]" if own != key and name != "format" else "above the first section"
        return InputError(f"{name} belongs {above}, not in [{section}]; move it up")
    if own != key and (own in SECTIONS or (own in NAMES and NAMES[own].shared)):
        return InputError(f"{own} holds for both links; give it once, outside [uplink]")
    if own != key and own in NAMES:
        return InputError(f"{own} is for the downlink only; remove {key}")
    if is_known(UPLINK + key):
        return InputError(f"{key} is for the uplink only; did you mean {UPLINK}{key}?")
    names = _names_in(section) or _names_in("")
    near = " or ".join(_nearest_keys(section, name[:100]))
    advice = f"did you mean {near}?" if near else f"choose from {', '.join(names)}"
    return InputError(f"unknown key {quoted(key)}; {advice}")


def _names_in(section: str) -> list[str]:
    keys = [key for name in NAMES for key in (name, UPLINK + name) if is_known(key)]
    keys += ["format", *SECTIONS, "cases", "expected"]
    keys += [f"{each}.losses" for each in SECTIONS if own_key(each) in LOSS_SECTIONS]
    return [name for own, _, name in (key.rpartition(".") for key in keys) if own == section]


def _nearest_keys(section: str, name: str) -> list[str]:
    """By another name for the same thing, then in another section, then by spelling."""
    from difflib import get_close_matches

    if section and section not in SECTIONS:
        return get_close_matches(section[:100], SECTIONS, n=1)
    siblings = _names_in(section)
    others = (each for topic in TOPICS for each in topic.other_names.get(name, "").split())
    near = [each for each in others if each in siblings]
    if not near:
        homes = [each for each in ("", *SECTIONS) if name in _names_in(each)]
        uplink = section.startswith("uplink")
        if homes := [each for each in homes if each.startswith("uplink") == uplink] or homes:
            return [f"{home}.{name}".lstrip(".") for home in homes]
        near = get_close_matches(name, siblings, n=1, cutoff=0.75)
    if not near and name.endswith("_loss") and own_key(section) in LOSS_SECTIONS:
        near = [f"losses.{name.removesuffix('_loss')}"]
    near = near or get_close_matches(name, siblings, n=2)
    return [f"{section}.{each}".lstrip(".") for each in near]
