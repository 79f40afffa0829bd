"""A sweep's rows, and what is to be said of them."""

import math
from collections.abc import Sequence
from contextlib import suppress

from codegain.link.policy import policy_words
from codegain.link.presentation import requirement_notes
from codegain.link.remarks import Remarks
from codegain.link.side_by_side import once_each
from codegain.link.solve import NoSolutionError, Unknowns, solve
from codegain.link.sweeps.axes import Swept, SweptWords
from codegain.link.sweeps.layout import lay_out
from codegain.link.sweeps.points import Place, Sweep
from codegain.link.table import work_out
from codegain.support.errors import CodegainError, InputError, TooLargeError
from codegain.support.progress import progress
from codegain.support.report import Report, Row

MAX_POINTS = (100_000, 2_000, 50)
"""The most points of a sweep, by the number of inputs that are solved for at each."""
MAX_CHOICES = 1_000
"""The most pairs of words, each of which is a budget to be read."""
LEAST_INTERPOLATED = 2_000
"""A shorter sweep is done before NumPy has loaded."""
_MOST_EXAMINED = 500
"""Of a longer sweep, only so many evenly spaced points are searched for warnings."""


def check_size(axes: Sequence[Swept], unknowns: Unknowns) -> None:
    """Refuse a sweep that cannot be done, before any work."""
    most, size = MAX_POINTS[len(unknowns.keys)], math.prod(len(axis.points) for axis in axes)
    if size > most:
        solving = " with this --solve" if unknowns.keys else ""
        raise TooLargeError(f"--sweep may hold {most:,} points{solving}, got {size:,}")
    if size > MAX_CHOICES and all(isinstance(axis, SweptWords) for axis in axes):
        raise TooLargeError(f"--sweep may hold {MAX_CHOICES:,} pairs of words, got {size:,}")
    for key in (axis.key for axis in axes if axis.key in unknowns.keys):
        raise InputError(f"--sweep and --solve must name different inputs, got {key} twice")


def sweep_report(sweep: Sweep, digits: int) -> Report:
    """One row per point. It is ``ok`` if the link closes at any of them."""
    rows, remarks = _rows(sweep, digits)
    notes = [_summary(rows), *_requirements(sweep), *remarks]
    report = Report(rows, notes, sweep.first.words.get("name", ""))
    report.ok = any(row["closes"] for row in rows)
    lay_out(sweep, report)
    return report


def _rows(sweep: Sweep, digits: int, *, quickly: bool = True) -> tuple[list[Row], list[str]]:
    """With their notes. The points that are examined for warnings test any interpolation too."""
    blank, remarks, rows, notes = sweep.blank_row(), Remarks(), [], []
    examined = _examined(sweep)
    with progress("sweeping", sweep.size) as advance:
        ready: list[Row | None] = [None] * sweep.size
        if quickly and sweep.size >= LEAST_INTERPOLATED and not sweep.unknowns.keys:
            from codegain.link.sweeps.interpolated import ERROR_DB, interpolated_rows

            ready = interpolated_rows(sweep, blank)
            advance(sweep.size - ready.count(None))
            if any(ready):
                notes.append(f"Rows are interpolated between single budgets, to {ERROR_DB:g} dB.")
        for number, (place, row) in enumerate(zip(sweep.places(), ready, strict=True)):
            examine = number in examined or remarks.first is None
            if row is None:
                row = blank | _worked_out(sweep, place, digits, remarks, examine)
                advance(1)
            elif examine and row != blank | _worked_out(sweep, place, digits, remarks, examine):
                break
            rows.append(row)
        else:
            return rows, [*notes, *remarks.notes(len(rows))]
    return _rows(sweep, digits, quickly=False)


def _examined(sweep: Sweep) -> set[int]:
    """The corners, and points at a stride that meets every column of a grid."""
    stride, across = math.ceil(sweep.size / _MOST_EXAMINED), math.prod(sweep.shape[1:])
    while math.gcd(stride, across) > 1:
        stride += 1
    return {*range(0, sweep.size, stride), across - 1, sweep.size - across, sweep.size - 1}


def _worked_out(sweep: Sweep, place: Place, digits: int, remarks: Remarks, examine: bool) -> Row:
    row: Row = {key: x[i] for key, x, i in zip(sweep.keys, sweep.labels, place, strict=True)}
    case = f"at {sweep.described(place)}: "
    try:
        link = sweep.at(place)
        link = solve(link, sweep.unknowns, digits) if sweep.unknowns.keys else link
        table = work_out(link)
    except NoSolutionError as error:
        return row | {"closes": error.closes, "note": str(error), "why": remarks.unsolved(error)}
    except CodegainError as error:
        return row | {"why": remarks.unanswered(error, case)}
    if examine:
        remarks.examine(link, table, case)
    return row | sweep.cells(link, table)


def _summary(rows: Sequence[Row]) -> str:
    closing = sum(bool(row["closes"]) for row in rows)
    failed = (row["note"] for row in rows if row.get("note") and not row["closes"])
    why = next((f" Where it does not: {note}." for note in failed), "")
    return f"The link closes at {closing:,} of {len(rows):,} points.{why}"


def _requirements(sweep: Sweep) -> list[str]:
    """The policy, and where the required Eb/N0 comes from, for each word that changes them."""
    notes = {}
    for words, budget in sweep.budgets.items():
        name = " with ".join(words)
        own = notes[name] = [policy_words(budget)]
        with suppress(CodegainError):  # Its rows say why.
            said = requirement_notes(budget, sweep.keys)
            own += [
                text.removeprefix(f"{name}: ") if len(sweep.budgets) > 1 else text for text in said
            ]
    return once_each(notes)
