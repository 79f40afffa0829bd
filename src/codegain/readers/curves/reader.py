"""The one reader of curve files, for ``check`` and for ``curve:FILE``."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from codegain.model.point import Event
from codegain.readers.curves.cells import read_count, read_position, read_rate
from codegain.readers.curves.curve import Counts, Curve, Reading
from codegain.readers.curves.header import Table, find_table
from codegain.readers.curves.headings import (
    AXES,
    COUNTS,
    EVENTS,
    ROLES,
    Naming,
    unknown_words,
    words_of,
)
from codegain.readers.curves.scales import is_unclear, split_scale, stray_scale
from codegain.readers.curves.selection import choice, picked
from codegain.readers.curves.setup import SETTINGS, Setup, is_simulated_table, read_setup
from codegain.readers.curves.units import check_units, statements
from codegain.readers.sheets import Line, Sheet, read_sheets
from codegain.readers.splitting import is_missing, is_number
from codegain.support.digits import DEFAULT_DIGITS, round_to
from codegain.support.errors import CodegainError, InputError, located, quoted
from codegain.support.files import PathLike
from codegain.support.notation import read_decimal
from codegain.support.result import Kind

_TOTALS = re.compile(r"(?i)(grand )?(total|sum|mean|average|avg|median|min|max)s?\b.*")
_VANISHING = re.compile(r"e-[1-9]\d{5,}$")
"""A rate that ``ber`` can work out, but whose exponent is past what any file may hold."""
_LISTED = 5
_OPTIONS = (Naming.option, Naming.where_option)


def read_curves(
    source: PathLike | Sheet,
    columns: Mapping[str, str] | None = None,
    *,
    where: Mapping[str, str] | None = None,
    options: tuple[str, str] = _OPTIONS,
    percentages: bool = False,
    grid_axis: bool = False,
) -> list[Curve]:
    """The curves of a file: one for each sheet, and for each name in a ``scheme`` column.

    ``columns`` gives the heading or the number of the column that holds a role, where the
    file leaves it in doubt. ``where`` keeps the rows that hold a value under a heading.
    ``options`` are how a message tells the user to give these two. With ``percentages``, rates up
    to 100 are let through for the caller to diagnose.
    """
    naming = Naming(columns or {}, *options, grid_axis=grid_axis)
    sheets = [source] if isinstance(source, Sheet) else read_sheets(source)
    curves = [each for sheet in sheets for each in _curves(sheet, naming, where or {}, percentages)]
    if not curves:
        raise InputError(
            f"{name_of(source)} holds no curve: no numbers stand under a header that names a "
            "channel (Eb/N0, Es/N0 or p) and an error rate (BER or FER); name other columns as in "
            f"{naming.advice('ebn0', '1')} and {naming.advice('ber', '2')}"
        )
    return curves


def name_of(source: PathLike | Sheet) -> str:
    return source.name if isinstance(source, Sheet) else os.fspath(source)


def read_curve(
    path: PathLike,
    columns: Mapping[str, str] | None = None,
    *,
    where: Mapping[str, str] | None = None,
    options: tuple[str, str] = _OPTIONS,
) -> Curve:
    """The curve of a file that must hold only one."""
    first, *others = read_curves(path, columns, where=where, options=options)
    if others:
        names = " and ".join(quoted(each.label or each.name) for each in (first, others[0]))
        pick = Naming({}, *options).picking("scheme", first.label)
        advice = f"; pick one as in {pick}" if first.label != others[0].label else ""
        raise InputError(f"{os.fspath(path)} must hold one curve, but holds {names}{advice}")
    return first


def _curves(
    sheet: Sheet, naming: Naming, where: Mapping[str, str], percentages: bool
) -> list[Curve]:
    try:
        table = find_table(sheet, naming)
        if table is None:
            return []
        return _TableReader(table, naming, where, percentages).curves(sheet)
    except CodegainError as error:
        if is_simulated_table(sheet):
            raise InputError(
                f"{sheet.name} is the table that simulate shows, which leaves out counts and "
                "settings; write it with --format csv or --format json"
            ) from None
        raise type(error)(f"{sheet.name}: {error}") from None


@dataclass
class _TableReader:
    table: Table
    naming: Naming
    where: Mapping[str, str]
    percentages: bool
    left_out: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.columns = self.naming.settle(self.table.headings)
        self.headings = {role: self.table.headings[at] for role, at in self.columns.items()}
        self.axis = next(role for role in AXES if role in self.columns)
        self.rows = list(self._data_rows())
        self._pick_rows()
        cells = "".join(row.get(role, "") for _, row in self.rows for role in (self.axis, *EVENTS))
        self.decimal_mark = next((mark for mark in ",." if mark in cells), "")

    def _pick_rows(self) -> None:
        label = ""
        for _, row in self.rows:  # A name may be written on its first row alone.
            label = row["scheme"] = row.get("scheme") or label
        data = {number for number, _ in self.rows}
        lines: list[Line] = [line for line in self.table.rows if line[0] in data]
        headings = self.table.headings
        if "scheme" in self.columns and "scheme" in self.where:  # Whatever its heading is.
            at = self.columns["scheme"]
            headings = [*headings[:at], "scheme", *headings[at + 1 :]]
        lines = picked(lines, headings, self.where, self.naming)
        kept = {number for number, _ in lines}
        self.rows = [row for row in self.rows if row[0] in kept]
        measured = {role: at for role, at in self.columns.items() if role not in SETTINGS}
        self.choice = choice(lines, headings, measured, self.naming)

    def curves(self, sheet: Sheet) -> list[Curve]:
        groups: dict[tuple[str, Setup], list[Reading]] = {}
        stated = self._stated(sheet)
        check_units(stated, self.headings)
        setup = read_setup(sheet, self.table.headings)
        for number, row in self.rows:
            with located(f"line {number}"):
                readings = list(self._readings(number, row))
            groups.setdefault((row["scheme"], setup.with_row(row)), []).extend(readings)
            if not readings:
                self.left_out.append(number)
        if not any(groups.values()):
            raise InputError("no row gives an error rate, or both the errors and the trials")
        notes = [*self._notes(), *self._unused_scale(sheet, stated)]
        axis = AXES[self.axis]
        return [
            Curve(sheet.name, axis, each, label, notes, self.choice, setup)
            for (label, setup), each in groups.items()
            if each
        ]

    def _data_rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """The cells of each row of data by role. Notes are passed over, but never a number."""
        notes: list[int] = []
        second_header, started = 0, False
        for number, cells in self.table.rows:
            row = {role: cells[at] for role, at in self.columns.items() if at < len(cells)}
            row = {role: cell for role, cell in row.items() if not is_missing(cell)}
            if _TOTALS.fullmatch(next(filter(None, cells), "")) and not is_number(
                row.get(self.axis, "")
            ):
                self.left_out.append(number)
            elif self._is_data(row):
                self._check_shape(number, cells, second_header)
                self.left_out += notes if started else []
                notes, started = [], True
                yield number, row
            elif self.naming.header_roles(cells) or self._heads_the_axis(cells):
                if started and not self._repeats_header(cells):
                    second_header = number
            elif any(character.isalnum() for cell in cells for character in cell):
                notes.append(number)

    def _is_data(self, row: Mapping[str, str]) -> bool:
        if is_number(row.get(self.axis, "")):
            return True
        rates = [read_decimal(row.get(event, "")) for event in EVENTS]
        counts = [row.get(role, "") for role in COUNTS]
        return any(rate and 0 <= rate[0] <= 1 for rate in rates) or sum(map(is_number, counts)) > 1

    def _heads_the_axis(self, cells: Sequence[str]) -> bool:
        return self.headings[self.axis] in cells and sum(map(bool, cells)) > 1

    def _repeats_header(self, cells: Sequence[str]) -> bool:
        return all(
            at < len(cells) and words_of(self.headings[role]).startswith(words_of(cells[at]))
            for role, at in self.columns.items()
        )

    def _check_shape(self, number: int, cells: Sequence[str], second_header: int) -> None:
        if second_header:
            raise InputError(
                f"line {second_header} starts a second table with other columns; "
                "give each table a file or a sheet of its own"
            )
        width = len(self.table.headings)
        if any(is_number(cell) or cell in ("NaN", "nan", "NA") for cell in cells[width:]):
            raise InputError(
                f"line {number} has {len(cells)} cells under {width} headings; "
                "a number with a comma in it needs quotes, or semicolons between the cells"
            )

    def _readings(self, number: int, row: Mapping[str, str]) -> Iterator[Reading]:
        heading = self.headings[self.axis]
        if self.axis not in row:
            raise InputError(f"the row has results, but no number under {quoted(heading)}")
        x = read_position(row[self.axis], heading, decibels=self.axis != "p")
        counts = self._counts(row)
        for event in EVENTS:
            errors, trials = counts.of(event)
            kind = self._kind(row, event)
            if row.get(event, "").startswith(("<", "≤")):  # No errors were seen.
                self.left_out.append(number)
                continue
            if kind and _VANISHING.search(row.get(event, "")):
                self.left_out.append(number)
                continue
            if event in row:
                rate = self._rate(row, event, bounded=kind is not Kind.UPPER_BOUND)
            elif errors is not None and trials:
                rate = round_to(Fraction(errors, trials), DEFAULT_DIGITS)
            else:
                continue
            low, high = f"{event}_low", f"{event}_high"
            interval = (
                (self._rate(row, low), self._rate(row, high)) if {low, high} <= row.keys() else None
            )
            yield Reading(number, x, event, rate, counts, kind, interval)

    def _rate(self, row: Mapping[str, str], role: str, *, bounded: bool = True) -> Decimal:
        most = (100 if self.percentages else 1) if bounded else None
        return read_rate(row[role], self.headings[role], most=most)

    def _counts(self, row: Mapping[str, str]) -> Counts:
        given = {
            role: read_count(row[role], self.headings[role], decimal_mark=self.decimal_mark)
            for role in COUNTS
            if role in row
        }
        for errors, trials in (("word_errors", "words"), ("bit_errors", "bits")):
            if trials in given and given.get(errors, 0) > given[trials]:
                raise InputError(
                    f"{quoted(self.headings[errors])} must not exceed "
                    f"{quoted(self.headings[trials])}, got {given[errors]} of {given[trials]}"
                )
        return Counts(**given)

    @staticmethod
    def _kind(row: Mapping[str, str], event: Event) -> Kind | None:
        text = row.get(f"{event}_kind", "").lower()
        return next((kind for kind in Kind if kind == text), None)

    def _stated(self, sheet: Sheet) -> dict[str, set[str]]:
        """The values under each key of a document, or in each column that has no role."""
        stated: dict[str, set[str]] = {}
        if sheet.document is not None:
            for key, value in statements(sheet.document):
                stated.setdefault(key, set()).add(value)
            return stated
        data = {number for number, _ in self.rows}
        rows = [cells for number, cells in self.table.rows if number in data]
        for at, heading in enumerate(self.table.headings):
            if at not in self.columns.values() and "unit" in heading.lower():
                stated[heading] = {cells[at] for cells in rows if at < len(cells)}
        return stated

    def _unused_scale(self, sheet: Sheet, stated: Mapping[str, set[str]]) -> Iterator[str]:
        if any(split_scale(heading)[1] for heading in self.headings.values()):
            return
        text = sheet.text or "\n".join("\t".join(cells) for _, cells in sheet.rows or [])
        words = stray_scale(text or "\n".join(sorted(set().union(*stated.values()))))
        if words and not any(words in heading for heading in self.table.headings):
            yield (
                f"The words {quoted(words)} are outside the headings, and do not change the "
                "numbers; a scale belongs in its heading, as in BER (%)."
            )

    def _notes(self) -> list[str]:
        read = {role: self.headings[role] for role in ROLES if role in self.columns}
        taken = [
            role if each == role else f"{quoted(each)} as {role}" for role, each in read.items()
        ]
        notes = [f"Read {', '.join(taken)}."]
        for role, heading in read.items():
            if power := split_scale(heading)[1]:
                factor = f"1e{power if role in COUNTS else -abs(power)}"
                if abs(power) != 2:
                    notes.append(f"The numbers under {quoted(heading)} are multiplied by {factor}.")
            if words := heading if is_unclear(heading) else unknown_words(heading):
                notes.append(
                    f"In the heading of {role}, {quoted(words)} is taken as a label that does not "
                    "change the numbers."
                )
        if self.where:
            wanted = " and ".join(f"{key} is {quoted(each)}" for key, each in self.where.items())
            notes.append(f"Only the rows where {wanted} were read.")
        if self.choice:
            notes.append(f"Some points are given more than once: {self.choice}.")
        if lines := sorted(set(self.left_out)):
            listed = ", ".join(map(str, lines[:_LISTED]))
            more = f" and {len(lines) - _LISTED} more" if len(lines) > _LISTED else ""
            notes.append(f"Left out, as not a measured error rate: line {listed}{more}.")
        return notes
