"""The error rates of schemes over a grid: the answer of ``ber``."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from codegain.calc.settings import operating_points, parse_method, parse_word_bits, setting_cells
from codegain.calc.unanswered import attempt, unanswered_notes
from codegain.calc.word_limits import LIMIT_NOTE, limit_cells, limit_series, word_limits
from codegain.methods.sweeps import Curves, Outputs, Sweep, paced, sweep
from codegain.model.channel import Axis
from codegain.model.method import Declined
from codegain.model.point import AXIS_LABELS, EVENT_LABELS, EVENTS, Measure, Point
from codegain.model.rate_figure import rate_figure
from codegain.model.registry import Schemes, parse_schemes
from codegain.model.scheme import Scheme
from codegain.numerics.arithmetic import BALLS
from codegain.numerics.decibels import to_db
from codegain.numerics.proof import prove
from codegain.support.digits import DEFAULT_DIGITS, exact_cell
from codegain.support.errors import NoAnswerError, TooLargeError
from codegain.support.figure import Figure, Series, Style
from codegain.support.parsing import Grid, check_digits
from codegain.support.report import Report, Row
from codegain.support.result import Kind, Result


def error_rates(
    schemes: Schemes,
    *,
    ebn0_db: Grid | None = None,
    esn0_db: Grid | None = None,
    p: Grid | None = None,
    word_bits: int | None = None,
    digits: int = DEFAULT_DIGITS,
    channel: str | None = None,
    method: str | None = None,
    limit: bool = False,
) -> Report:
    """Bit, word and undetected error rates at each Eb/N0, Es/N0 or channel error rate ``p``.

    ``method`` forces one of the methods that ``explain`` lists for a scheme. ``limit`` adds the
    least word error rate of any code of each scheme's size.
    """
    check_digits(digits)
    points = operating_points(ebn0_db=ebn0_db, esn0_db=esn0_db, p=p, channel=channel)
    axis, values = points.axis, points.value
    size = parse_word_bits(word_bits)
    measures = [Measure(event, None if event == "ber" else size) for event in EVENTS]
    rows: list[Row] = []
    notes: list[str] = []
    curves: dict[str, list[Series]] = {event: [] for event in EVENTS}
    declines: list[Declined] = []
    built = parse_schemes(schemes)
    method = parse_method(method, built, points.channel)
    settings = setting_cells(points.channel, axis, size, method)
    limits = word_limits(built, points, size) if limit else {}
    for scheme in built:
        swept, refusals = _sweep(scheme, measures, points, digits, method)
        for value, rates in zip(values, swept.points, strict=True):
            rows.append(_row(scheme, replace(points, value=value), rates, digits) | settings)
            if value in refusals:
                rows[-1]["why"] = refusals[value].reason
                declines.append(refusals[value])
        if limit:
            cells = limit_cells(limits.get(scheme.name), len(values), digits)
            for row, cell in zip(rows[-len(values) :], cells, strict=True):
                row |= cell
        notes += [*_methods(scheme, swept.points), *scheme.notes, *swept.notes]
        for event in EVENTS:
            curves[event] += _series(scheme, event, values, swept.points)
    notes += unanswered_notes(declines, len(rows))
    if limit:
        notes.append(LIMIT_NOTE)
        curves["wer"] += limit_series(built, limits, values, [*curves["ber"], *curves["wer"]])
    if size:
        notes.append(f"A word is {size} consecutive information bits.")
    headings = {"scheme": "Scheme", **AXIS_LABELS, **EVENT_LABELS, "wer_limit": "WER limit"}
    headings |= {f"{event}_kind": "Kind" for event in EVENTS}
    return Report(
        rows,
        list(dict.fromkeys(notes)),
        headings=headings,
        shown=["scheme", axis, *_telling_columns(rows), *(["wer_limit"] if limit else [])],
        figure=_figure(axis, curves),
    )


def _sweep(
    scheme: Scheme, measures: Sequence[Measure], points: Point, digits: int, method: str | None
) -> tuple[Sweep, dict[Fraction, Declined]]:
    """The rates at each point; and for a point with none, why."""
    refusals: dict[Fraction, Declined] = {}

    def proved(value: Fraction, digits: int) -> Outputs:
        point = replace(points, value=value)
        answers = {
            each.event: attempt(partial(scheme.ask_rate, each, point, digits, method))
            for each in measures
        }
        declines = [each for each in answers.values() if isinstance(each, Declined)]
        if len(declines) == len(answers):
            refusals[value] = declines[0]
        return {key: each if isinstance(each, Result) else None for key, each in answers.items()}

    def floats(values: list[float]) -> Curves:
        grid = replace(points, value=values)
        with suppress(NoAnswerError, TooLargeError):  # Each point will then say why.
            return {each.event: scheme.curve(each, grid, method) for each in measures}
        return {}

    with paced(scheme.name, len(points.value)) as advance:
        return sweep(points.value, proved, floats, digits, advance), refusals


def _row(scheme: Scheme, point: Point, rates: Outputs, digits: int) -> Row:
    row: Row = {"scheme": scheme.name, point.axis: exact_cell(point.value)}
    if point.axis == "esn0_db":
        row["ebn0_db"] = row["esn0_db"]
        if scheme.rate != 1:
            row["ebn0_db"] = prove(lambda: to_db(BALLS, point.ebn0(BALLS, scheme.rate)), digits)
    for event, result in rates.items():
        row |= {event: result, f"{event}_kind": result and result.kind}
    for event, result in rates.items():
        row |= result.interval_cells(event) if result else {}
    return row


def _telling_columns(rows: Sequence[Row]) -> list[str]:
    """For people: no empty column, and none that only repeats its neighbour."""

    def alike(first: str, second: str) -> bool:
        return all(str(row[first]) == str(row[second]) for row in rows)

    events = [event for event in EVENTS if any(row[event] for row in rows)]
    if "wer" in events and alike("undetected", "wer"):
        events.remove("undetected")
    columns: list[str] = []
    for event in events:
        if columns and alike(columns[-1], f"{event}_kind"):
            columns.pop()
        columns += [event, f"{event}_kind"]
    return columns


def _methods(scheme: Scheme, points: Sequence[Outputs]) -> list[str]:
    """Each method once, with the rates that it gave."""
    uses: dict[str, dict[str, None]] = {}
    for rates in points:
        for event, result in rates.items():
            if result and result.method:
                uses.setdefault(result.method.rstrip("."), {})[EVENT_LABELS[event]] = None
    return [f"{scheme.name}, {', '.join(events)}: {method}." for method, events in uses.items()]


def _series(
    scheme: Scheme, event: str, values: Sequence[Fraction], points: Sequence[Outputs]
) -> Iterator[Series]:
    """A series for each kind, so that a bound is never joined to a measurement."""
    x, results = [float(value) for value in values], [rates[event] for rates in points]
    for kind in dict.fromkeys(result.kind for result in results if result):
        y = [float(each) if each and each.kind is kind else math.nan for each in results]
        label = f"{scheme.name} {EVENT_LABELS[event]}"
        if kind is not Kind.EXACT:
            label += f", {kind.replace('-', ' ')}"
        style: Style = "line-points" if kind is Kind.SIMULATED else "line"
        yield Series(label, x, y, style, group=scheme.name)


def _figure(axis: Axis, curves: Mapping[str, Sequence[Series]]) -> Figure:
    """Bit and word error rates, but no word error rate that only repeats the bit error rate."""
    bits = {each.group: each.y for each in curves["ber"]}
    words = [each for each in curves["wer"] if each.y != bits.get(each.group)]
    usual = rate_figure(axis, {**curves, "wer": words}, ("ber", "wer"))
    return replace(usual, views=rate_figure(axis, curves, ()).views)
