"""A budget's inputs as they were given, for a reader who does not have its file."""

from collections.abc import Mapping

from codegain.link.document import Document
from codegain.link.keys import plain_name
from codegain.support.report import Report, Row

_HEADINGS = {
    "key": "Input",
    "case": "Case",
    "value": "Value",
    "tolerance": "Tolerance",
    "source": "Source",
}
_WORDS = {"plus_minus": "±", "distribution": ""}


def input_table(documents: Mapping[str | None, Document]) -> Report:
    """A row for each input. One that differs between the cases has a row for each value."""
    rows: list[Row] = []
    keys = dict.fromkeys(key for each in documents.values() for key in each.entries)
    sections = [key.partition(".")[0] for key in keys]
    for key in sorted(keys, key=lambda key: ("." in key, sections.index(key.partition(".")[0]))):
        holders: dict[tuple[str, str, str], list[str]] = {}
        for case, document in documents.items():
            if key in document.entries:
                holders.setdefault(_cells(document, key), []).append(str(case))
        for (value, tolerance, source), cases in holders.items():
            names = "" if len(cases) == len(documents) else ", ".join(cases)
            rows.append(dict(zip(_HEADINGS, (key, names, value, tolerance, source), strict=True)))
    shown = [column for column in _HEADINGS if any(row[column] for row in rows)]
    return Report(rows, headings=_HEADINGS, shown=shown)


def _cells(document: Document, key: str) -> tuple[str, str, str]:
    entry = document.entries[key]
    if not isinstance(entry, Mapping):
        return _text(entry), "", ""
    fields = {plain_name(str(name)): _text(value) for name, value in entry.items()}
    value, source = fields.pop("design", ""), fields.pop("source", "")
    if fields.pop("assumed", "") == "true":
        source = f"Assumed. {source}".strip()
    words = (f"{_WORDS.get(x, x.replace('_', ' '))} {text}".strip() for x, text in fields.items())
    tolerance = ", ".join(words)
    if key in document.moves:
        moved = f"{tolerance}; given at {value}, and moved with the value" if tolerance else ""
        return _text(document.moves[key]), moved, ""
    return value, tolerance, source


def _text(value: object) -> str:
    if isinstance(value, list | tuple):
        return "; ".join(map(_text, value))
    return str(value).lower() if isinstance(value, bool) else str(value)
