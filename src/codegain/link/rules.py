"""Which keys a budget needs, and which may not stand together. No key is ever ignored."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations, product

from codegain.link.directions import full_key, of_uplink
from codegain.link.keys import TOPICS, UPLINK, is_known
from codegain.link.topics import ranging
from codegain.link.topics.base import Direction, Names
from codegain.link.topics.carrier import INDICES, LOOPS
from codegain.link.topics.data import DATA
from codegain.link.topics.geometry import TRACKS
from codegain.support.errors import InputError

_OF_A_LOOP = (*LOOPS, "carrier.required_snr", "carrier.radio_loss")


def check_keys(given: Collection[str], words: Mapping[str, str]) -> None:
    """Refuse two keys that say the same thing, a missing key, and one that would do nothing."""
    if (tracks := set(TRACKS) & {*given}) and not {"path.range", "path.elevation"} & {*given}:
        raise InputError(
            f"{min(tracks)} moves the craft, so run 'codegain passes' or give --at TIME to "
            "'codegain budget'; or add path.elevation and a range or an altitude, as a design point"
        )
    if _has(given, "ranging."):
        _require(ranging.NEEDED, given, "down")
        _check_ranging(given, words)
    _check_link(given, "down")
    if _has(given, UPLINK):
        _check_link(of_uplink(dict.fromkeys(given)), "up")


def _has(given: Collection[str], prefix: str) -> bool:
    return any(key.startswith(prefix) for key in given)


def _either(names: Iterable[str], link: Direction) -> str:
    full = [full_key(name, link) for name in names]
    return " or ".join([name for name in full if is_known(name)] or full)


def _check_link(given: Collection[str], link: Direction) -> None:
    topics = [topic for topic in TOPICS if link in topic.links]
    pairs = [pair for topic in topics for group in topic.one_of for pair in combinations(group, 2)]
    pairs += [pair for topic in topics for sides in topic.clashes for pair in product(*sides)]
    for first, second in pairs:
        if first in given and second in given:
            raise InputError(
                f"{full_key(first, link)} and {full_key(second, link)} say the same thing twice; "
                "remove one, in the file or with --set KEY="
            )
    for key in given:
        if key.startswith("transmitter.losses.") and "transmitter.eirp" in given:
            eirp, loss, path = (full_key(x, link) for x in ("transmitter.eirp", key, "path.losses"))
            raise InputError(
                f"{eirp} already counts {loss}; remove one, or put a loss that the EIRP leaves "
                f"out under {path}"
            )
    for keys, needed in (need for topic in topics for need in topic.needs):
        for key in keys:
            if key in given and not any(each in given for each in needed):
                name = full_key(key, link)
                raise InputError(f"{name} needs {_either(needed, link)}; add it, or remove {name}")
    silent = link == "up" and _has(given, "carrier.") and not _has(given, "data.")
    required = [
        group for topic in topics if not (silent and topic is DATA) for group in topic.required
    ]
    _require([*required, *_of_the_carrier(given, silent)], given, link)


def _require(groups: Sequence[Names], given: Collection[str], link: Direction) -> None:
    for needed in groups:
        if not any(each in given for each in needed):
            raise InputError(f"the budget lacks {_either(needed, link)}; add it")


def _of_the_carrier(given: Collection[str], silent: bool) -> list[Names]:
    """What the carrier needs. A ``silent`` uplink has no commands, and so no index for them."""
    own = [key for key in given if key.startswith("carrier.")]
    if not own and not _has(given, "ranging."):
        return []
    loop = [LOOPS] if "carrier.radio_loss" in given else [LOOPS, ("carrier.required_snr",)]
    if silent:
        idle = ("carrier.subcarrier", "carrier.radio_loss", "carrier.max_peak_index", *INDICES)
        return [("data.bit_rate",)] if set(idle) & set(given) else loop
    residual = _has(given, "ranging.") or any(
        key not in _OF_A_LOOP and not key.startswith("carrier.losses.") for key in own
    )
    if residual or "carrier.radio_loss" not in given:
        return [("carrier.subcarrier",), INDICES, *loop]
    return [*loop, ("data.scheme",)]


def _check_ranging(given: Collection[str], words: Mapping[str, str]) -> None:
    mode, code = words["ranging.mode"], words["ranging.code"]
    for other, keys in ranging.OF_A_MODE.items():
        for key in keys:
            if other != mode and key in given:
                raise InputError(f"{key} is for {other} ranging, and this is {mode}; remove it")
    _require([ranging.OF_A_MODE[mode][:1]], given, "down")
    if code == "sequential" and mode == "regenerative":
        raise InputError(
            "a transponder regenerates only a PN code; set ranging.code to t4b, t2b or dsn, "
            "or ranging.mode to turnaround"
        )
    if code != "sequential" and "ranging.components" in given:
        raise InputError(f"ranging.components is for sequential ranging, not {code}; remove it")
    unknown = code == "sequential" and "ranging.components" not in given
    if unknown and "ranging.required_acquisition" in given:
        raise InputError("ranging.required_acquisition needs ranging.components; add it")
    if "ranging.command_feedthrough" in given and not _has(given, f"{UPLINK}data."):
        raise InputError("ranging.command_feedthrough needs [uplink.data]; add it, or remove that")
