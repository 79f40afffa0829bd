"""What ``check`` is pointed at: reports, example budgets, files and folders."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from codegain.link.examples import example_names
from codegain.link.expected import checked_examples, is_budget, is_surely_budget
from codegain.readers.in_memory import as_sheet
from codegain.readers.sheets import Sheet
from codegain.support.errors import InputError, TooLargeError, unknown_name
from codegain.support.files import read_text
from codegain.support.progress import notice
from codegain.tables.claims import ClaimsFile, parse_claims, read_document
from codegain.tables.registry import citations, claims_of

MAX_FOLDER_FILES = 50_000
_CURVE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".json", ".xlsx")
_TOML_LINE = re.compile(r"(?m)^[ \t]*+(format[ \t]*+=[ \t]*+\d|\[\[claim\]\])")


@dataclass(frozen=True)
class Target:
    name: str
    origin: Literal["report", "claims", "budget", "curve"]
    file: ClaimsFile = ClaimsFile("", ())
    sheet: Sheet | None = None
    """A curve that is in memory, and in no file."""


def find_targets(given: Sequence[object], *, curves: bool, blanks: bool) -> list[Target]:
    """Every target, its claims read, so that a bad file is refused before any long run.

    An empty list stands for all that is bundled. A folder gives its curve files only if ``curves``;
    ``blanks`` lets claims leave their printed values out.
    """
    bundled = [*citations(), *(example_names() if given else checked_examples())]
    names = [os.fspath(each) for each in given if isinstance(each, str | os.PathLike)]
    tables = [each for each in given if not isinstance(each, str | os.PathLike)]
    targets = []
    for number, table in enumerate(tables, 1):
        name = f"table {number}" if len(tables) > 1 else "the table"
        targets.append(Target(name, "curve", sheet=as_sheet(table, name)))
    for name in dict.fromkeys(names if given else bundled):
        if name in citations():
            file = ClaimsFile(citations()[name], claims_of(name))
            targets.append(Target(name, "report", file))
        elif name in bundled:
            targets.append(Target(name, "budget"))
        elif os.path.isdir(name):
            targets += _folder(name, curves, blanks)
        elif not os.path.exists(name) and not re.search(r"[./\\]", name):
            raise unknown_name("source or file", name, bundled)
        elif _is_toml(name):
            targets.append(_toml_target(name, read_document(name), blanks))
        else:
            targets.append(Target(name, "curve"))
    return targets


def _is_toml(name: str) -> bool:
    suffix = Path(name).suffix.lower()
    if (
        suffix == ".toml"
        or suffix in (".csv", ".tsv", ".json", ".xlsx", ".m")
        or not os.path.isfile(name)
    ):
        return suffix == ".toml"
    try:
        return _TOML_LINE.search(read_text(name)[:10_000]) is not None
    except InputError:  # Not text: the curve reader will say what it is.
        return False


def _toml_target(name: str, document: Mapping[str, Any], blanks: bool) -> Target:
    if is_budget(document):
        return Target(name, "budget")
    file = parse_claims(document, name, name, blanks=blanks)
    if not file.claims and not file.budgets:
        raise InputError(f"{name} holds no [[claim]], so there is nothing to check")
    return Target(name, "claims", file)


def _folder(folder: str, curves: bool, blanks: bool) -> list[Target]:
    """The claims files and budgets below a folder. Whatever is passed over is named."""
    targets, passed = [], []
    for name in list(_files_below(folder)):
        suffix = Path(name).suffix.lower()
        if suffix == ".toml" and _is_checkable(document := read_document(name)):
            targets.append(_toml_target(name, document, blanks))
        elif suffix in _CURVE_SUFFIXES and curves:
            targets.append(Target(name, "curve"))
        elif suffix in (".toml", *_CURVE_SUFFIXES):
            passed.append(name)
    if not targets:
        raise InputError(
            f"there is nothing to check in {folder!r}: it holds no claims file and no budget, "
            "and curves need --scheme"
        )
    if passed:
        more = f" and {len(passed) - 3} more" if len(passed) > 3 else ""
        notice(f"passed over {', '.join(map(repr, passed[:3]))}{more}: no claims, and no --scheme")
    return targets


def _is_checkable(document: Mapping[str, Any]) -> bool:
    """False for another program's TOML, but true for a claims file with a slip in it."""
    if is_budget(document):
        return is_surely_budget(document)
    return any(key.lower() in ("format", "claim", "claims") for key in document)


def _files_below(folder: str) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read {error.filename!r}: {str(error.strerror).lower()}")

    seen = 0
    for parent, folders, files in os.walk(folder, onerror=refuse):
        seen += len(files) + len(folders)
        if seen > MAX_FOLDER_FILES:
            raise TooLargeError(f"{folder!r} may hold at most {MAX_FOLDER_FILES:,} files")
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        # Names that start with ~$ are the lock files of an open spreadsheet.
        yield from (os.path.join(parent, n) for n in sorted(files) if not n.startswith((".", "~$")))
