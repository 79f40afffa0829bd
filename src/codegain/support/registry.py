"""Things known by name, which modules register as they are imported."""

import importlib
from collections.abc import Sequence
from typing import Generic, TypeVar

from codegain.support.errors import unknown_name

Entry = TypeVar("Entry")


class Registry(Generic[Entry]):
    """``modules`` register the built-in entries, and are imported only as far as is needed."""

    def __init__(self, what: str, modules: Sequence[str], hint: str = "") -> None:
        self._what, self._modules, self._hint = what, modules, hint
        self._entries: dict[str, Entry] = {}

    def add(self, name: str, entry: Entry, *, replace: bool = False) -> None:
        if name in self._entries and not replace:
            raise KeyError(f"a {self._what} is named {name} already")
        self._entries[name] = entry

    def all(self) -> dict[str, Entry]:
        for module in self._modules:
            importlib.import_module(f"codegain.{module}")
        return dict(self._entries)

    def find(self, name: str) -> Entry:
        for module in self._modules:
            if name in self._entries:
                break
            importlib.import_module(f"codegain.{module}")
        if name not in self._entries:
            raise unknown_name(self._what, name, self._entries, self._hint)
        return self._entries[name]


def is_built_in(definition: object) -> bool:
    """Whether a class or a function is codegain's own."""
    return definition.__module__.startswith("codegain.")
