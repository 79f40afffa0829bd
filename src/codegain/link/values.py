"""A document's values, each read as the kind that its key holds."""

from collections.abc import Mapping
from typing import Any

from codegain.link.document import MAX_ENTRIES, Document
from codegain.link.inputs import Input, parse_input
from codegain.link.keys import (
    FLAGS,
    LISTS,
    WORDS,
    is_loss,
    numeric_key,
    own_key,
    plain_name,
    without_loss_suffix,
)
from codegain.link.rules import check_keys
from codegain.link.units import parse_value
from codegain.model.registry import SchemeLike, as_word
from codegain.support.errors import InputError, quoted, unknown_name
from codegain.support.parsing import parse_integer


def read_values(
    document: Document,
) -> tuple[dict[str, Input], dict[str, str], dict[str, tuple[Any, ...]]]:
    """The numbers, the words and the lists, whose keys obey the rules."""
    words, lists, inputs = {}, {}, {}
    for key, given in document.entries.items():
        if own_key(key) in WORDS:
            words[key] = _word(key, given)
        elif own_key(key) in LISTS:
            lists[key] = _list(key, given)
        elif own_key(key) not in FLAGS:
            inputs[key] = _input(document, key)
        elif _flag(key, given):
            words[key] = "true"
    check_keys([*words, *lists, *_plain_loss_names(inputs)], words)
    return inputs, words, lists


def _word(key: str, given: object) -> str:
    if own_key(key) == "data.word_bits":
        return str(parse_integer(key, given, 1, 1 << 20))
    if own_key(key) in ("data.scheme", "data.schemes") and isinstance(given, SchemeLike):
        return as_word(given)
    if not isinstance(given, str):
        raise InputError(f"{key} must be text in quotes, got {quoted(given)}")
    choices = {plain_name(choice): choice for choice in WORDS.get(own_key(key), ())}
    if choices and plain_name(given) not in choices:
        raise unknown_name(key, given, list(choices.values()))
    return choices[plain_name(given)] if choices else given.strip()


def _flag(key: str, given: object) -> bool:
    if str(given).lower() not in ("true", "false"):
        raise InputError(f"{key} must be true or false, got {quoted(given)}")
    return str(given).lower() == "true"


def _list(name: str, given: object) -> tuple[Any, ...]:
    if not isinstance(given, list | tuple) or not 0 < len(given) <= MAX_ENTRIES:
        raise InputError(
            f'{name} must be a list of 1 to {MAX_ENTRIES} values, as in ["...", "..."], '
            f"got {quoted(given)}"
        )
    key = LISTS[own_key(name)]
    return tuple(parse_input(name, key, each) if key else _word(name, each) for each in given)


def _input(document: Document, name: str) -> Input:
    key = numeric_key(name, document.labels[name])
    given = parse_input(name, key, document.entries[name])
    if name in document.moves:
        return given.moved(*parse_value(name, document.moves[name], key.dimension))
    return given


def _plain_loss_names(inputs: Mapping[str, Input]) -> list[str]:
    """The keys, with any loss under its shortest name, which no two may share."""
    seen: dict[str, str] = {}
    for name in inputs:
        plain = without_loss_suffix(name) if is_loss(own_key(name)) else name
        if seen.setdefault(plain, name) != name:
            raise InputError(f"{seen[plain]} and {name} say the same thing twice; remove one")
    return list(seen)
