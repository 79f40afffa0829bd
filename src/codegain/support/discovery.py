"""Finding the modules of a package, so that adding one touches no list."""

import importlib
import os
from collections.abc import Iterator
from types import ModuleType


def modules_of(package: str) -> Iterator[ModuleType]:
    """Import each module of ``package`` in turn, by name. They must be light to import."""
    (folder,) = importlib.import_module(package).__path__
    for name in sorted(os.listdir(folder)):
        if name.endswith(".py") and not name.startswith(("_", ".")):
            yield importlib.import_module(f"{package}.{name[:-3]}")
