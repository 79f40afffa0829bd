"""A simulation's counts as rows, notes and a figure."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from fractions import Fraction

import numpy as np

from codegain.calc.settings import setting_cells
from codegain.calc.simulate.settings import Settings
from codegain.decoders.base import ML_ERROR
from codegain.model.point import AXIS_LABELS, EVENT_LABELS, EVENTS, Event, Measure, Point
from codegain.model.rate_figure import rate_figure
from codegain.model.scheme import Scheme
from codegain.simulation.intervals import Estimate, binomial_interval
from codegain.simulation.tally import Distribution, Tally
from codegain.support.digits import context, exact_cell, format_decimal, round_to
from codegain.support.errors import CodegainError
from codegain.support.figure import Figure, Series, spans_decades
from codegain.support.report import Report, Row
from codegain.support.result import Kind, Result

_CURVE_POINTS = 60
_HEADINGS = {
    **AXIS_LABELS,
    "scheme": "Scheme",
    "words": "Words",
    "word_errors": "Word errors",
    "failed_words": "Failed words",
    "undetected_words": "Undetected words",
    "ml_word_errors": "ML errors",
    "ml_wer": "ML WER, at least (95% interval)",
    "ber": "BER (95% interval)",
    "wer": "WER (95% interval)",
    "undetected": "Undetected (95% interval)",
}


@dataclass(frozen=True)
class Measurement:
    """One scheme at one operating point."""

    scheme: Scheme
    point: Point
    counts: Mapping[str, int]
    rates: Mapping[str, Estimate]
    seconds: float
    extras: Mapping[str, Distribution] = field(default_factory=dict)
    notes: Sequence[str] = ()
    method: str | None = None
    """Where it is not direct counting. The notes then describe it."""

    @classmethod
    def of_tally(cls, scheme: Scheme, point: Point, tally: Tally, seconds: float) -> "Measurement":
        counts = {
            "words": tally.words,
            "word_errors": tally.word_errors.total,
            "bits": tally.bits,
            "bit_errors": tally.bit_errors.total,
            "failed_words": tally.failed.total,
            "undetected_words": tally.undetected.total,
            "undetected_bit_errors": tally.counts["undetected_bits"].total,
            "frames": tally.frames,
        }
        rates: dict[str, Estimate] = {
            event: tally.rate(event) for event in ("ber", "wer", "undetected", "failed")
        }
        extras = {name: each for name, each in sorted(tally.extras.items()) if each.size}
        if marks := extras.pop(ML_ERROR, None):
            counts["ml_word_errors"] = marks.at_least().get(1, 0)
            rates["ml_wer"] = binomial_interval(counts["ml_word_errors"], marks.size)
        return cls(scheme, point, counts, rates, seconds, extras)

    @property
    def place(self) -> Row:
        return {"scheme": self.scheme.name, self.point.axis: exact_cell(self.point.value)}


def rates_report(settings: Settings, found: Sequence[Measurement], *, curves: bool) -> Report:
    """A row for each scheme and point."""
    notes = _notes(settings, found)
    series: dict[str, list[Series]] = {
        event: [
            *(each for scheme in settings.schemes for each in _points(scheme, event, found)),
            *(x for scheme in settings.schemes if curves for x in _curve(scheme, event, settings)),
        ]
        for event in EVENTS
    }
    figure = rate_figure(settings.points.axis, series, ("ber", "wer"))
    display = _for_people(settings, found)
    display[-1].notes = notes
    return Report(
        [_row(each, settings.word_bits) for each in found], notes, display=display, figure=figure
    )


def distribution_report(settings: Settings, found: Sequence[Measurement]) -> Report:
    """How often each thing that the decoder measures reaches each size."""
    rows: list[Row] = []
    series = []
    names = sorted({name.replace("_", " ") for each in found for name in each.extras})
    for each in found:
        for name, distribution in each.extras.items():
            rows += _distribution_rows(each, name, distribution)
            reaching = distribution.at_least()
            where = f"{AXIS_LABELS[each.point.axis]} = {float(each.point.value):g}"
            label = f"{each.scheme.name}, {where}"
            if len(names) > 1:
                label += f": {name.replace('_', ' ')}"
            shares = [count / distribution.size for count in reaching.values()]
            series.append(Series(label, list(reaching), shares, "line-points"))
    wide = spans_decades([x for each in series for x in each.x if x])
    headings = {"measure": "Measure", "at_least": "At least", "count": "Count", "share": "Share"}
    return Report(
        rows,
        _notes(settings, found),
        headings=_HEADINGS | headings | {"share_low": "95% from", "share_high": "to"},
        figure=Figure(", or ".join(names).capitalize(), "Share at or above it", series, log_x=wide),
    )


def _distribution_rows(measurement: Measurement, name: str, values: Distribution) -> Iterator[Row]:
    """Several values of one frame are not independent, so only one a frame gets an interval."""
    for size, count in values.at_least().items():
        row = measurement.place | {"measure": name}
        row |= {"at_least": exact_cell(Fraction(size)), "count": count}
        if values.size <= measurement.counts["frames"]:
            yield row | rate_cells("share", binomial_interval(count, values.size), spare=0)
        else:
            yield row | {"share": round_to(Fraction(count, values.size), 3)}


def _row(measurement: Measurement, word_bits: int | None) -> Row:
    row = measurement.place | dict(measurement.counts)
    for event, rate in measurement.rates.items():
        row |= rate_cells(event, rate)
    for name, distribution in measurement.extras.items():
        row |= {f"{name}_mean": distribution.mean, f"{name}_max": distribution.largest}
    row |= {"kind": Kind.SIMULATED, "seconds": Decimal(f"{measurement.seconds:.3f}")}
    point = measurement.point
    return row | setting_cells(point.channel, point.axis, word_bits, measurement.method)


def rate_cells(name: str, rate: Estimate, spare: int = 1) -> Row:
    """A rate and its interval as three columns, with ``spare`` digits for further sums."""
    return dict(zip((name, f"{name}_low", f"{name}_high"), _decimals(rate, spare), strict=True))


def _decimals(rate: Estimate, spare: int = 0) -> tuple[Decimal, Decimal, Decimal]:
    """A rate to the digits that its interval justifies, and the interval rounded outwards."""
    digits = max(len(Decimal(str(Result.estimate(*rate, ""))).as_tuple().digits), 2) + spare
    return (
        round_to(rate.value, digits),
        context(digits, ROUND_FLOOR).plus(Decimal(rate.low)),
        context(digits, ROUND_CEILING).plus(Decimal(rate.high)),
    )


def _rate_text(rate: Estimate) -> str:
    value, low, high = map(format_decimal, _decimals(rate))
    return f"< {high}" if rate.value == 0 else f"{value} ({low} to {high})"


def _for_people(settings: Settings, found: Sequence[Measurement]) -> list[Report]:
    """For each scheme the rates; under them, any deletions and what the decoder measured."""
    tables = []
    for scheme in settings.schemes:
        own = [each for each in found if each.scheme is scheme]
        rates = [
            {settings.points.axis: each.place[settings.points.axis]}
            | {name: each.counts[name] for name in ("words", "word_errors")}
            | {event: _rate_text(each.rates[event]) for event in ("wer", "ber")}
            for each in own
        ]
        tables.append(Report(rates, title=scheme.name, headings=_HEADINGS))
        deletes = any(each.counts.get("failed_words") for each in own)
        details = [_details(each, deletes) for each in own]
        if any(len(row) > 1 for row in details):
            tables.append(Report(details, headings=_HEADINGS))
    return [table for table in tables if table.rows]


def _details(measurement: Measurement, deletes: bool) -> Row:
    row: Row = {measurement.point.axis: exact_cell(measurement.point.value)}
    if deletes:
        row |= {name: measurement.counts[name] for name in ("failed_words", "undetected_words")}
        row["undetected"] = _rate_text(measurement.rates["undetected"])
    if "ml_wer" in measurement.rates:
        row["ml_word_errors"] = measurement.counts["ml_word_errors"]
        row["ml_wer"] = _rate_text(measurement.rates["ml_wer"])
    for name, distribution in measurement.extras.items():
        words = name.replace("_", " ")
        row[f"Mean {words}"] = round_to(distribution.mean, 4)
        row[f"Most {words}"] = round_to(distribution.largest, 4)
    return row


def _notes(settings: Settings, found: Sequence[Measurement]) -> list[str]:
    notes = [note for each in found for note in each.notes]
    if not notes:
        notes.append(
            f"Simulated with seed {settings.seed}, to {settings.limits.errors:,} word errors or "
            f"{settings.limits.max_bits:,} bits per point. Intervals are counted by frames."
        )
    if any(each.rates["wer"].value == 0 for each in found):
        notes.append("Where no error was seen there is only an upper limit; --max-bits lowers it.")
    if any(each.counts.get("failed_words") for each in found):
        notes.append("A failed word is one that the decoder gave up; it counts as a word error.")
    if any("ml_wer" in each.rates for each in found):
        notes.append(
            "An ML error is a decoded code word that is likelier than the one sent. Maximum "
            "likelihood errs there too, so no decoder does better than that rate."
        )
    if settings.word_bits:
        notes.append(f"A word is {settings.word_bits} consecutive information bits.")
    if quantiser := settings.points.channel.quantiser:
        step = float(quantiser.step)
        notes.append(f"The channel gives {quantiser.bits} bits, {step:g} sigma apart.")
    notes += [note for scheme in settings.schemes for note in scheme.notes]
    return list(dict.fromkeys(notes))


def points_series(
    label: str, x: Sequence[float], rates: Sequence[Estimate], *, joined: bool = False
) -> list[Series]:
    """Measured rates with their intervals; a rate with no errors is drawn as its upper limit."""
    seen = [(at, *rate) for at, rate in zip(x, rates, strict=True) if rate.value > 0]
    unseen = [(at, rate.high) for at, rate in zip(x, rates, strict=True) if rate.value == 0]
    series = []
    if seen:
        at, y, low, high = zip(*seen, strict=True)
        series.append(Series(label, at, y, "line-points" if joined else "points", low, high))
    if unseen:
        at, y = zip(*unseen, strict=True)
        series.append(Series("" if seen else label, at, y, "upper-limits", group=label))
    return series


def _points(scheme: Scheme, event: Event, found: Sequence[Measurement]) -> list[Series]:
    own = [each for each in found if each.scheme is scheme]
    return points_series(
        f"{scheme.name} {EVENT_LABELS[event]}",
        [float(each.point.value) for each in own],
        [each.rates[event] for each in own],
    )


def _curve(scheme: Scheme, event: Event, settings: Settings) -> Iterator[Series]:
    """The closed form, a little beyond the points. A bound or an approximation is dashed."""
    low, high = float(min(settings.points.value)), float(max(settings.points.value))
    if settings.points.axis != "p":
        x = np.linspace(low - 0.25, high + 0.25, _CURVE_POINTS).tolist()
    else:
        space = np.geomspace if low > 0 else np.linspace
        x = space(low / 1.1, min(high * 1.1, 1), _CURVE_POINTS).tolist()
    channel = settings.points.channel.unquantised
    measure = Measure(event, settings.word_bits if event == "wer" else None)
    with suppress(CodegainError):  # The points stand without a curve.
        formula = scheme.formula(measure, channel)
        if formula and (y := scheme.curve(measure, Point(channel, settings.points.axis, x))):
            group = f"{scheme.name} {EVENT_LABELS[event]}"
            label = f"{group}, {formula.kind.replace('-', ' ')}"
            if settings.points.channel.quantiser:
                label += ", unquantised"
            exact = formula.kind is Kind.EXACT
            yield Series(label, x, y, "line" if exact else "dashed", group=group)
