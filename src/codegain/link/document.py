"""A budget's document, from a file, an example or a dict, as flat dotted keys."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

from codegain.link.examples import example_names, example_text, is_example
from codegain.link.inputs import FIELDS, plain_fields
from codegain.link.keys import (
    FILES,
    KEYS,
    SECTIONS,
    is_known,
    is_loss,
    own_key,
    plain_key,
    plain_name,
    unknown_key,
)
from codegain.model.registry import SchemeName
from codegain.support.errors import CodegainError, InputError, TooLargeError, quoted, unknown_name
from codegain.support.files import PathLike, check_format, parse_toml, read_toml

FORMAT = 1
MAX_BUDGET_BYTES = 200_000
MAX_ENTRIES = 300
MAX_CASES = 20

PathOrMapping = PathLike | Mapping[str, Any]
"""A file's path, a bundled example's name, or a dict shaped like the file."""
Settings = Mapping[str, object] | Sequence[tuple[str, object]] | None
"""New values by their dotted keys, in order."""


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
    folder: str | None = None
    """Where the budget's file lies."""
    cases: dict[str, list[tuple[str, Any]]] = field(default_factory=dict)
    """The settings of each named case."""

    def copy(self) -> "Document":
        """One whose inputs can be changed without changing these."""
        return replace(self, entries={**self.entries}, labels={**self.labels}, moves={**self.moves})

    def case(self, name: str) -> "Document":
        """A copy with the settings of one case, and with that case's own ``expected``."""
        if name not in self.cases:
            raise unknown_name("case", name, self.cases, "" if self.cases else "there is none")
        copy = self.copy()
        copy.cases, copy.expected = {}, {}
        for typed, value in self.cases[name]:
            if plain_key(typed) == "expected":
                copy.expected = _section("expected", value)
            else:
                copy.set(typed, value, self.folder)
        copy.has_policy |= any(key.startswith("policy.") for key in copy.entries)
        return copy

    def set_case(self, typed: str, value: object) -> None:
        """Change or add ``cases.NAME.KEY``, or remove ``cases.NAME`` or all ``cases``."""
        name, _, key = typed.partition(".")[2].partition(".")
        value = value if key else _setting(typed, value)
        if key:
            self.cases.setdefault(name, []).append((key, value))
        elif value is None and name:
            self.case(name)  # Refuses an unknown one.
            del self.cases[name]
        elif value is None:
            self.cases.clear()
        elif name:
            self.add_case(name, value)
        else:
            for each, settings in _section("cases", value).items():
                self.add_case(str(each), settings)

    def add_case(self, name: str, settings: object) -> None:
        if len(self.cases) == MAX_CASES:
            raise TooLargeError(f"a budget may hold at most {MAX_CASES} cases")
        if not name.strip():
            raise InputError("a case needs a name, as in [cases.worst]")
        self.cases[name] = [(str(key), x) for key, x in _section(f"cases.{name}", settings).items()]

    def add(self, key: str, label: str, value: object) -> None:
        if key in SECTIONS:
            raise InputError(f"{key} must be a section: put [{key}] above its lines")
        if not is_known(key):
            raise unknown_key(key)
        if key in self.entries:
            raise InputError(f"{key} is given twice, in two spellings; keep one")
        if len(self.entries) == MAX_ENTRIES:
            raise TooLargeError(f"a budget may hold at most {MAX_ENTRIES} inputs")
        self.entries[key], self.labels[key] = value, label

    def set(self, typed: str, value: object, folder: str | None = None) -> None:
        """Change one input, or one field of it. Empty text or None removes it.

        A file that it names is looked for in ``folder`` first.
        """
        key, value = plain_key(typed), _setting(typed, value)
        if key.partition(".")[0] in ("format", "expected", "cases"):
            raise InputError(f"{quoted(key)} is not an input of the link; change it in the file")
        if _holds_keys(key) and isinstance(value, Mapping):
            for name, each in value.items():
                self.set(f"{typed}.{name}", each, folder)
            return
        parent, _, last = key.rpartition(".")
        value = _found_in(folder, key, value)
        if own_key(parent) in KEYS or is_loss(own_key(parent)):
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

    def holds(self, key: str) -> list[str]:
        """The entry with this key, or those under it."""
        return [each for each in self.entries if each == key or each.startswith(f"{key}.")]

    def _remove(self, key: str) -> None:
        found = self.holds(key)
        if not found:
            raise unknown_name("key to remove", key, self.entries, "the budget does not hold it")
        for each in found:
            del self.entries[each]
            self.moves.pop(each, None)


def read_cases(
    source: PathOrMapping, settings: Settings, names: str | Sequence[str]
) -> tuple[dict[str | None, Document], list[str]]:
    """The ``chosen_cases`` of a source, and the keys that the settings change."""
    pairs = list(settings.items() if isinstance(settings, Mapping) else settings or ())
    chosen = [names] if isinstance(names, str) else names
    return chosen_cases(read_document(source), pairs, chosen), [plain_key(key) for key, _ in pairs]


def chosen_cases(
    document: Document, settings: Sequence[tuple[str, object]], names: Sequence[str] = ()
) -> dict[str | None, Document]:
    """The cases in ``names``, or all, after the settings. A budget with no case is under None.

    A setting under ``cases`` changes one case. Any other changes each, and wins over its keys.
    """
    plain = []
    for key, value in settings:
        if plain_key(key).partition(".")[0] == "cases":
            document.set_case(key, value)
        else:
            plain.append((key, value))
    chosen: dict[str | None, Document] = {}
    for name in names or document.cases:
        with in_case(name) if name in document.cases else nullcontext():
            chosen[name] = document.case(name)
    chosen = chosen or {None: document}
    for key, value in plain:
        holders = [each for each in chosen.values() if each.holds(plain_key(key))]
        removes = _setting(key, value) is None
        for each in holders if removes and holders else chosen.values():
            each.set(key, value)
    return chosen


@contextmanager
def in_case(name: str) -> Iterator[None]:
    """Make an error name its case."""
    try:
        yield
    except CodegainError as error:
        error.args = (f"in the case {quoted(name)}, {error.args[0]}", *error.args[1:])
        raise


def _setting(key: str, value: object) -> object:
    """A setting as a shell delivers it: bare, in quotes, or an inline table."""
    if not isinstance(value, str) or isinstance(value, SchemeName):
        return value
    text = value.strip()
    if text.startswith(("{", "[", '"', "'")):
        return parse_toml(f"value = {text}", f"the setting of {quoted(key)}")["value"]
    return text or None


def read_document(source: PathOrMapping) -> Document:
    """Open a budget."""
    if isinstance(source, Mapping):
        return _flatten(source, "the budget", FORMAT)
    name = os.fspath(source)
    if is_example(name):
        return _flatten(parse_toml(example_text(name), name), name)
    if not os.path.exists(name) and not any(mark in name for mark in (".", "/", os.sep)):
        raise unknown_name("file or example", name, example_names())
    document = _flatten(read_toml(name, MAX_BUDGET_BYTES), name)
    document.folder = os.path.dirname(name)
    for key, value in document.entries.items():
        document.entries[key] = _found_in(document.folder, key, value)
    return document


def _found_in(folder: str | None, key: str, value: object) -> object:
    """A value whose file, if it names one that lies in the budget's folder, is found from here."""
    if folder is None or not isinstance(value, str):
        return value
    if own_key(key) == "data.scheme":
        return _beside(value, folder)
    path = os.path.join(folder, value.strip())
    return path if own_key(key) in FILES and os.path.isfile(path) else value


def _beside(scheme: str, folder: str) -> str:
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
    expected = _section("expected", top.get("expected", {}))
    document = Document(expected=expected, has_policy="policy" in top)
    for key, label, value in _leaves(tree, ""):
        if key not in ("format", "expected", "cases"):
            document.add(key, label, value)
    document.has_policy |= any(key.startswith("uplink.policy.") for key in document.entries)
    for case, settings in _section("cases", top.get("cases", {})).items():
        document.add_case(str(case), settings)
    return document


def _section(name: str, value: object) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{name} must be a section: put [{name}] above its lines")
    return value


def _holds_keys(key: str) -> bool:
    return key in SECTIONS or (key.endswith(".losses") and own_key(key).count(".") == 1)


def _leaves(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, str, Any]]:
    for typed, value in table.items():
        key = prefix + (plain_name if prefix.endswith("losses.") else plain_key)(str(typed))
        if _holds_keys(key) and isinstance(value, Mapping):
            yield from _leaves(value, f"{key}.")
        else:
            yield key, str(typed), value
