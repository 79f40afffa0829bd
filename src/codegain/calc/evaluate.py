"""A quantity over grids of its parameters: the answer of ``eval``."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from codegain.calc.formula_figure import formula_figure
from codegain.calc.unanswered import attempt, unanswered_notes
from codegain.methods.sweeps import Curves, Outputs, Sweep, paced, sweep
from codegain.model.catalogue import Labelled, Quantity, find_quantity
from codegain.model.method import Declined
from codegain.model.parameters import Real
from codegain.numerics.arithmetic import FLOATS
from codegain.support.digits import DEFAULT_DIGITS, exact_cell
from codegain.support.errors import NoAnswerError, TooLargeError
from codegain.support.parsing import MAX_GRID_POINTS, check_digits, parse_grid
from codegain.support.report import Cell, Report, Row
from codegain.support.result import Kind, least_sure

_MOST_COLUMNS = 5

Refusals = dict[tuple[Fraction, ...], Declined]


def evaluate(name: str, /, *, digits: int = DEFAULT_DIGITS, **parameters: Any) -> Report:
    """A quantity of the catalogue. Any number may be a grid; the last one given varies fastest."""
    return evaluate_grids(name, parameters, digits)


def evaluate_grids(name: str, parameters: Mapping[str, Any], digits: int) -> Report:
    check_digits(digits)
    entry = find_quantity(name)
    grids = parse_grids(entry, parameters)
    varying = [key for key, values in grids.items() if len(values) > 1]
    refusals: Refusals = {}
    cases, answers, notes = _compute(
        entry, grids, varying[-1] if varying else None, digits, refusals
    )
    declines = [refusals.get(_key(case)) for case in cases]
    notes += unanswered_notes([each for each in declines if each], len(cases))
    unknown = dict.fromkeys(name for outputs in answers for name in outputs)
    answers = [outputs or unknown for outputs in answers]
    mixed = any(len(set(_kinds(outputs).values())) > 1 for outputs in answers)
    rows = [_row(entry, *each, mixed) for each in zip(cases, answers, strict=True)]
    for row, declined in zip(rows, declines, strict=True):
        if declined:
            row |= {"kind": None, "why": declined.reason}
    results = [result for outputs in answers for result in outputs.values() if result]
    notes += dict.fromkeys(f"{each.method.rstrip('.')}." for each in results if each.method)
    notes += _parameter_notes(entry, grids)
    if any(each.kind is Kind.APPROXIMATION for each in results):
        notes += _range_notes(entry, grids)
    notes += [note for note in (entry.assumptions, f"Source: {entry.source}") if note]
    report = Report(rows, notes, f"{entry.name}: {entry.summary}")
    report.headings = {"value": f"value ({entry.unit})"} if entry.unit else {}
    if len(rows) == 1 and entry.outputs:
        report.display = [_by_output(entry, report, answers[0])]
    else:
        shown = [key for key in report.columns if not (mixed and key.endswith("_kind"))]
        shown = [key for key in shown if key != "why"]
        fixed = set(grids) - set(varying) if len(shown) > _MOST_COLUMNS else set()
        report.shown = [key for key in shown if key not in fixed]
        report.notes[:0] = [_kinds_note(answers)] if mixed else []
    if varying:
        report.figure = formula_figure(entry, varying, cases, answers)
    elif entry.chart:
        report.figure = entry.chart(**entry.arguments(cases[0]))
    return report


def parse_grids(entry: Quantity, parameters: Mapping[str, Any]) -> dict[str, list[Any]]:
    """Each given parameter's values, every one of them checked before any work is done."""
    entry.check_names(parameters)
    by_name = {parameter.name: parameter for parameter in entry.parameters}
    grids: dict[str, list[Any]] = {}
    size = 1
    for key, given in parameters.items():
        grids[key] = parse_grid(key, given) if by_name[key].numeric else [given]
        size *= len(grids[key])
        if size > MAX_GRID_POINTS:
            raise TooLargeError(
                f"the grids together may hold {MAX_GRID_POINTS:,} points, got {size:,} by {key}"
            )
        for value in grids[key]:
            by_name[key].parse(value)
    return grids


def float_curves(entry: Quantity, case: Mapping[str, Any], key: str, values: list[float]) -> Curves:
    """A quantity in double precision, along one real parameter."""
    import numpy as np

    with np.errstate(all="ignore"):
        answer = entry.compute(FLOATS, **entry.arguments(case) | {key: np.array(values)})
    outputs = answer if isinstance(answer, dict) else {"value": answer}
    plain = {name: y.value if isinstance(y, Labelled) else y for name, y in outputs.items()}
    return {
        name: None if y is None else np.broadcast_to(FLOATS.number(y), len(values)).tolist()
        for name, y in plain.items()
    }


def float_axes(entry: Quantity) -> set[str]:
    """The real parameters along which the quantity runs on float arrays."""
    reals = {each.name for each in entry.parameters if isinstance(each, Real)}
    return {
        key
        for case in entry.float_cases
        for key, grid in case.items()
        if key in reals and len(parse_grid(key, grid)) > 1
    }


def _compute(
    entry: Quantity,
    grids: Mapping[str, list[Any]],
    inner: str | None,
    digits: int,
    refusals: Refusals,
) -> tuple[list[dict[str, Any]], list[Outputs], list[str]]:
    """Every combination of the grids, its outputs, and notes on how they were found.

    A case with no answer has no outputs, and joins ``refusals``.
    """
    cases = [dict(zip(grids, values, strict=True)) for values in product(*grids.values())]
    if inner is None:
        return cases, [entry.evaluate(cases[0], digits)], []
    answers: list[Outputs] = []
    notes: dict[str, None] = {}
    on_floats = inner in float_axes(entry)

    def along(start: Mapping[str, Any], advance: Callable[[int], None]) -> Sweep:
        def proved(value: Fraction, digits: int) -> Outputs:
            case = {**start, inner: value}
            found = attempt(partial(entry.evaluate, case, digits))
            if isinstance(found, Declined):
                refusals[_key(case)] = found
                return {}
            refusals.pop(_key(case), None)  # A spot check may have asked for too many digits.
            return found

        def floats(values: list[float]) -> Curves:
            with suppress(NoAnswerError, TooLargeError):  # Each point will then say why.
                return float_curves(entry, start, inner, values)
            return {}

        return sweep(grids[inner], proved, floats if on_floats else None, digits, advance)

    with paced(entry.name, len(cases)) as advance:
        for start in cases[:: len(grids[inner])]:
            swept = along(start, advance)
            answers += swept.points
            notes |= dict.fromkeys(swept.notes)
    return cases, answers, list(notes)


def _key(case: Mapping[str, Any]) -> tuple[Fraction, ...]:
    """Only numbers vary from case to case."""
    return tuple(value for value in case.values() if isinstance(value, Fraction))


def _parameter_notes(entry: Quantity, grids: Mapping[str, list[Any]]) -> list[str]:
    given = [each for each in entry.parameters if each.name in grids and not each.numeric]
    notes = [note for each in given for note in each.notes(each.parse(grids[each.name][0]))]
    return list(dict.fromkeys(notes))


def _range_notes(entry: Quantity, grids: Mapping[str, list[Any]]) -> list[str]:
    spans = [
        f"{name} = {_span_words(low, high)}"
        for name, (low, high) in entry.measured.items()
        if not all(low <= float(value) <= high for value in grids.get(name, ()))
    ]
    where = f"The error of this approximation was measured only for {' and '.join(spans)}"
    return [f"{where}; outside that range it may be far off."] if spans else []


def _span_words(low: float, high: float) -> str:
    if high == low:
        return f"{low:g}"
    return f"{low:g} or more" if high == math.inf else f"{low:g} to {high:g}"


def _kinds(outputs: Outputs) -> dict[str, Kind]:
    return {name: result.kind for name, result in outputs.items() if result}


def _kinds_note(answers: Sequence[Outputs]) -> str:
    names: dict[Kind, dict[str, None]] = {}
    for outputs in answers:
        for name, kind in _kinds(outputs).items():
            names.setdefault(kind, {})[name] = None
    listed = "; ".join(f"{kind}: {', '.join(each)}" for kind, each in names.items())
    return f"The outputs differ in kind ({listed})."


def _row(entry: Quantity, case: Mapping[str, Any], outputs: Outputs, mixed: bool) -> Row:
    """``kind`` is the least sure of the outputs' kinds; if ``mixed``, each has a column too."""
    row: Row = {key: _echo(value) for key, value in case.items()}
    kinds = _kinds(outputs)
    row |= {name: result for name, result in outputs.items() if result or name not in case}
    row["kind"] = least_sure(kinds.values()) if kinds else entry.kind
    if mixed:
        row |= {f"{name}_kind": kinds.get(name) for name in outputs}
    for name, result in outputs.items():
        row |= result.interval_cells(name) if result else {}
    return row


def _echo(value: Any) -> Cell:
    return exact_cell(value) if isinstance(value, Fraction) else str(value)


def _by_output(entry: Quantity, report: Report, outputs: Outputs) -> Report:
    """One point with several outputs reads best as a line for each."""
    rows: list[Row] = [
        {"Output": name, "Value": result, "Kind": result.kind, "Meaning": entry.outputs.get(name)}
        for name, result in outputs.items()
        if result
    ]
    return Report(rows, report.notes, report.title)
