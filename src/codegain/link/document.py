"""A budget's document, from a file, an example or a dict, as flat dotted keys."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from codegain.link.examples import example_names, example_text
from codegain.link.inputs import FIELDS, plain_fields
from codegain.link.keys import (
    FILES,
    KEYS,
    NAMES,
    SECTIONS,
    is_loss,
    plain_key,
    plain_name,
    unknown_key,
)
from codegain.support.errors import InputError, TooLargeError, quoted, unknown_name
from codegain.support.files import PathLike, check_format, parse_toml, read_toml

FORMAT = 1
MAX_BUDGET_BYTES = 200_000
MAX_ENTRIES = 300

PathOrMapping = PathLike | Mapping[str, Any]
"""A file's path, a bundled example's name, or a dict shaped like the file."""


@dataclass
class Document:
    """What a user wrote, with each key known but no value read yet."""

    entries: dict[str, Any] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    """The last part of each key as it was typed, which names a loss."""
    moves: dict[str, Any] = field(default_factory=dict)
    """New design values for entries that keep their tolerances."""
    expected: Mapping[str, Any] = field(default_factory=dict)
    has_policy: bool = False

    def add(self, key: str, label: str, value: object) -> None:
        if key in SECTIONS:
            raise InputError(f"{key} must be a section: put [{key}] above its lines")
        if not (key in NAMES or is_loss(key)):
            raise unknown_key(key)
        if key in self.entries:
            raise InputError(f"{key} is given twice, in two spellings; keep one")
        if len(self.entries) == MAX_ENTRIES:
            raise TooLargeError(f"a budget may hold at most {MAX_ENTRIES} inputs")
        self.entries[key], self.labels[key] = value, label

    def set(self, typed: str, value: object) -> None:
        """Change one input, or one field of it. Empty text or None removes it."""
        key, value = plain_key(typed), _setting(typed, value)
        if key.partition(".")[0] in ("format", "expected"):
            raise InputError(f"{quoted(key)} is not an input of the link; change it in the file")
        if _holds_keys(key) and isinstance(value, Mapping):
            for name, each in value.items():
                self.set(f"{typed}.{name}", each)
            return
        parent, _, last = key.rpartition(".")
        if parent in KEYS or is_loss(parent):
            if last not in FIELDS:
                raise unknown_name(f"key in {parent}:", last, FIELDS)
            key, value = parent, self._with_field(parent, last, value)
        old = self.entries.get(key)
        if value is None:
            self._remove(key)
        elif isinstance(old, Mapping) and not isinstance(value, Mapping):
            self.moves[key] = value
        else:
            self.entries.pop(key, None)
            self.add(key, self.labels.get(key, typed.split(".")[key.count(".")]), value)
            if last not in FIELDS:
                self.moves.pop(key, None)

    def _with_field(self, key: str, name: str, value: object) -> dict[str, Any]:
        old = self.entries.get(key, {})
        fields = plain_fields(key, old, FIELDS) if isinstance(old, Mapping) else {"design": old}
        if key in self.moves:
            raise InputError(f"set {key} as one table: {key}={{ design = ..., {name} = ... }}")
        if name == "assumed":
            value = {"true": True, "false": False}.get(str(value).lower(), value)
        return {
            each: given for each, given in (fields | {name: value}).items() if given is not None
        }

    def _remove(self, key: str) -> None:
        found = [each for each in self.entries if each == key or each.startswith(f"{key}.")]
        if not found:
            raise unknown_name("key to remove", key, self.entries, "the budget does not hold it")
        for each in found:
            del self.entries[each]
            self.moves.pop(each, None)


def _setting(key: str, value: object) -> object:
    """A setting as a shell delivers it: bare, in quotes, or an inline table."""
    if not isinstance(value, str):
        return value
    text = value.strip()
    if text.startswith(("{", "[", '"', "'")):
        return parse_toml(f"value = {text}", f"the setting of {quoted(key)}")["value"]
    return text or None


def read_document(source: PathOrMapping) -> Document:
    """Open a budget. A file wins over a bundled example of the same name."""
    if isinstance(source, Mapping):
        return _flatten(source, "the budget", FORMAT)
    name = os.fspath(source)
    if not os.path.isfile(name) and name in example_names():
        return _flatten(parse_toml(example_text(name), name), name)
    if not os.path.exists(name) and not any(mark in name for mark in (".", "/", os.sep)):
        raise unknown_name("file or example", name, example_names())
    document = _flatten(read_toml(name, MAX_BUDGET_BYTES), name)
    if isinstance(scheme := document.entries.get("data.scheme"), str):
        document.entries["data.scheme"] = _beside(scheme, os.path.dirname(name))
    for key in document.entries.keys() & FILES:
        path = os.path.join(os.path.dirname(name), str(document.entries[key]).strip())
        if os.path.isfile(path):
            document.entries[key] = path
    return document


def _beside(scheme: str, folder: str) -> str:
    """A scheme whose file, if it names one that lies beside the budget, is found from here."""
    family, colon, rest = scheme.partition(":")
    first, comma, keys = rest.partition(",")
    path = os.path.join(folder, first.strip())
    if not os.path.isfile(path):
        return scheme
    if "," in folder or "=" in folder:
        raise InputError(
            f"data.scheme cannot name a file in {quoted(folder)}, since ',' and '=' separate a "
            "scheme's parts; run codegain from inside that folder"
        )
    return f"{family}{colon}{path}{comma}{keys}"


def _flatten(tree: Mapping[str, Any], name: str, version: object = None) -> Document:
    top = {plain_name(str(key)): value for key, value in tree.items()}
    check_format(top.get("format", version), FORMAT, name)
    if len(top) < len(tree):
        raise InputError(f"{name} gives a section or a key twice, in two spellings; keep one")
    document = Document(expected=top.get("expected", {}), has_policy="policy" in top)
    if not isinstance(document.expected, Mapping):
        raise InputError("expected must be a section: put [expected] above its lines")
    for key, label, value in _leaves(tree, ""):
        if key not in ("format", "expected"):
            document.add(key, label, value)
    return document


def _holds_keys(key: str) -> bool:
    return key in SECTIONS or (key.endswith(".losses") and key.count(".") == 1)


def _leaves(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, str, Any]]:
    for typed, value in table.items():
        key = prefix + (plain_name if prefix.endswith("losses.") else plain_key)(str(typed))
        if _holds_keys(key) and isinstance(value, Mapping):
            yield from _leaves(value, f"{key}.")
        else:
            yield key, str(typed), value
