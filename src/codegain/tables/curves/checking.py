"""Checking a curve file against a scheme."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from codegain.calc.word_errors import CODEWORD, INFORMATION, has_sum
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.media import BEC, GUESSED_BEC
from codegain.model.point import EVENT_LABELS, Event
from codegain.model.registry import parse_scheme
from codegain.readers.curves.curve import Curve, Reading
from codegain.readers.curves.reader import name_of, read_curves
from codegain.readers.curves.setup import CODEGAIN
from codegain.readers.sheets import Sheet
from codegain.support.digits import format_decimal
from codegain.support.errors import CodegainError, InputError, quoted
from codegain.support.parsing import show_number
from codegain.support.progress import progress
from codegain.support.result import Kind
from codegain.tables.claims import Claim
from codegain.tables.curves.conditions import CurveOptions, theory_for
from codegain.tables.curves.diagnosis import diagnose, distance_from_bound, tolerated_offset
from codegain.tables.curves.figure import curve_figure
from codegain.tables.curves.observations import FALSE_ALARMS, Observation, as_measured, observe
from codegain.tables.curves.points import JudgedPoint, drift, judge_point
from codegain.tables.curves.theory import DIGITS, Theory
from codegain.tables.findings import counted
from codegain.tables.verdicts import Checked, Judgement, Verdict


def check_curves(
    source: str | Sheet, options: CurveOptions, *, full: bool, digits: int
) -> list[Checked]:
    """Each curve of a file against ``options.scheme``, or against the scheme that it names."""
    curves = read_curves(
        source, options.columns, where=options.where, percentages=True, grid_axis=True
    )
    path = name_of(source)
    labels = list(dict.fromkeys(curve.label for curve in curves))
    if options.scheme is not None and len(labels) > 1:
        named = [curve for curve in curves if curve.label.lower() == options.scheme.name.lower()]
        curves = named or curves
        if not named and any(map(_names_a_code, labels)):
            raise InputError(
                f"{path} holds the curves of {quoted(', '.join(labels), 120)}; leave --scheme out "
                f"to check them all, name one of them, or pick one with --where scheme=NAME; "
                f"got {quoted(options.scheme)}"
            )
    points = sum(len(curve.all_readings) for curve in curves)
    checks = []
    with progress(f"Checking {path}", points) as advance:
        for curve in curves:
            theory, notes = theory_for(curve, options)
            theory = replace(theory, digits=digits, simulate=full)
            risk = FALSE_ALARMS / points
            outcomes = []
            for reading in curve.all_readings:
                seen = observe(as_measured(reading, curve.setup.method), theory, risk)
                outcomes.append(_judge(seen, curve, theory, options.tolerance_db or 0, risk))
                advance(1)
            name = f"{curve.name}[{curve.label}]" if len(labels) > 1 else curve.name
            noted = replace(curve, notes=[*curve.notes, *notes])
            checks.append(_conclude(name, noted, theory, outcomes, not options.tolerance_db, risk))
    return checks


def _names_a_code(label: str) -> bool:
    """Whether a label is a coded scheme, and not just the user's name for a run."""
    try:
        return parse_scheme(label).code_rate < 1
    except CodegainError:
        return False


def _judge(
    seen: Observation, curve: Curve, theory: Theory, tolerance_db: float, risk: float
) -> JudgedPoint:
    """An approximation alone does not fail a run of the real decoder, which can be run again."""
    outcome = judge_point(seen, theory, tolerance_db, risk)
    inexact = outcome.computed and outcome.computed.kind in (Kind.APPROXIMATION, Kind.TABULATED)
    own_run = curve.setup.writer == CODEGAIN and seen.trials
    if outcome.verdict is Verdict.DISAGREES and inexact and own_run:
        rerun = replace(theory, method=curve.setup.method or MonteCarlo.name)
        if not theory.information and rerun.at(seen.reading.event, seen.reading.x):
            again = judge_point(seen, rerun, tolerance_db, risk)
            return replace(again, note=f"{again.note} The real decoder was run for this point.")
    return outcome


def _conclude(
    name: str,
    curve: Curve,
    theory: Theory,
    outcomes: Sequence[JudgedPoint],
    strict: bool,
    risk: float,
) -> Checked:
    """The judgements, with notes on what they rest on and why any fail."""
    judgements = [_judgement(name, each, theory) for each in outcomes]
    bases: list[tuple[Event, str]] = []
    causes: list[tuple[Event, str]] = []
    for event in sorted(curve.events, key=list(EVENT_LABELS).index):
        mine = [each for each in outcomes if each.observed.reading.event == event]
        bases += [(event, basis) for basis in _basis(event, mine, theory)]
        failed = any(each.verdict is Verdict.DISAGREES for each in mine)
        sigmas = drift(mine) if strict and not failed else None
        if sigmas is not None:
            judgements.append(_drift_judgement(name, event, sigmas))
        if (failed or sigmas) and not (causes and event == "undetected"):
            cause = _other_counting(mine, theory, risk) or _guessing(mine, theory, risk)
            causes.append((event, cause or diagnose(mine, theory, risk)))
        elif not failed and (remark := distance_from_bound(mine, theory)):
            bases.append((event, remark))
        elif not (failed or strict) and (remark := tolerated_offset(mine, theory)):
            causes.append((event, remark))
    notes = [*curve.notes, *_by_event(bases)]
    if impossible := sum(each.impossible for each in outcomes):
        notes.append(
            f"Impossible: {counted(impossible, 'point')} beyond the Shannon or sphere-packing "
            f"limit for any code of rate {theory.scheme.rate}."
        )
    title = f"against {theory.scheme.name}"
    figure = curve_figure(f"{name} {title}", outcomes, theory)
    return Checked(name, "curve", judgements, title, [*notes, *_by_event(causes)], figure)


def _by_event(remarks: Sequence[tuple[Event, str]]) -> list[str]:
    """Each remark once, after the names of the error rates that it is about."""
    names: dict[str, list[str]] = {}
    for event, remark in remarks:
        names.setdefault(remark, []).append(EVENT_LABELS[event])
    return [f"{', '.join(events)}: {remark}" for remark, events in names.items()]


def _judgement(name: str, outcome: JudgedPoint, theory: Theory) -> Judgement:
    reading = outcome.observed.reading
    x = show_number(reading.x)
    place = f"p = {x}" if theory.axis == "p" else f"{x} dB"
    where = f"{EVENT_LABELS[reading.event]} at {place} (line {reading.line})"
    printed = format_decimal(reading.rate)
    known = theory.at(reading.event, reading.x) is not None
    claim = _claim(name, where, printed, reading, theory) if known else None
    shown = max(theory.digits, min(len(reading.rate.as_tuple().digits) + 1, DIGITS))
    computed = outcome.computed and outcome.computed.rounded(shown)
    return Judgement(name, where, printed, computed, outcome.verdict, outcome.note, claim=claim)


def _claim(name: str, where: str, printed: str, reading: Reading, theory: Theory) -> Claim:
    """A point as a claims file would state it, so that it can be recorded."""
    args: dict[str, object] = {"scheme": theory.scheme.name, "event": reading.event}
    args[theory.axis] = show_number(reading.x)
    args |= theory.arguments(reading.event)
    return Claim(name, where, printed, "scheme.error_rate", args)


def _drift_judgement(name: str, event: Event, sigmas: float) -> Judgement:
    note = (
        f"No point fails alone, but together they lie {abs(sigmas):.1f} standard deviations "
        f"{'above' if sigmas > 0 else 'below'} theory."
    )
    return Judgement(name, f"{EVENT_LABELS[event]}, all points", "", None, Verdict.DISAGREES, note)


def _all_agree(outcomes: Sequence[JudgedPoint], theory: Theory, risk: float) -> bool:
    again = []
    for each in outcomes:
        again.append(judge_point(each.observed, theory, 0, risk))
        if again[-1].verdict is Verdict.DISAGREES:
            return False
    return not drift(again)


def _guessing(outcomes: Sequence[JudgedPoint], theory: Theory, risk: float) -> str:
    """Advice, if every point agrees with a receiver that guesses the erased bits."""
    if theory.channel != BEC:
        return ""
    other = replace(theory.plain(), channel=GUESSED_BEC)
    if not other.has_formula(outcomes[0].observed.reading.event):
        return ""
    countings = (replace(other, information=each) for each in (False, True))
    if not any(_all_agree(outcomes, each, risk) for each in countings):
        return ""
    return (
        "Likely slip: the erased bits are guessed, and the decoder is not told of them, which "
        f"gives bit errors at p/2. If that is meant, give --channel {GUESSED_BEC}."
    )


def _other_counting(outcomes: Sequence[JudgedPoint], theory: Theory, risk: float) -> str:
    """Advice, if every point agrees once words are counted in the other way."""
    event = outcomes[0].observed.reading.event
    if event != "wer" or not has_sum(theory.scheme, theory.word_bits, theory.channel):
        return ""
    other = replace(theory, information=not theory.information)
    if not _all_agree(outcomes, other, risk):
        return ""
    if other.information:
        return (
            "It agrees if a word counts as wrong only where an information bit is, as in many "
            f"simulators. If so, give --word-error {INFORMATION}."
        )
    return f"It agrees if every failed word counts as wrong. If so, give --word-error {CODEWORD}."


def _basis(event: Event, outcomes: Sequence[JudgedPoint], theory: Theory) -> Iterator[str]:
    """What the points of one error rate were held against."""
    rates = [theory.at(event, each.observed.reading.x) for each in outcomes]
    for kind, method in dict.fromkeys((rate.kind, rate.method) for rate in rates if rate):
        sided = ", so one-sided" if kind in (Kind.UPPER_BOUND, Kind.LOWER_BOUND) else ""
        yield f"held against theory ({kind}{sided}): {method.rstrip('.')}."
    if unknown := rates.count(None):
        reason = theory.refusals.get(event, f"no theory for {theory.scheme.name} is within reach")
        tested = "tested against the Shannon and sphere-packing limits alone"
        unjudged = [each for each, rate in zip(outcomes, rates, strict=True) if rate is None]
        tested = tested if any(each.computed for each in unjudged) else "left unchecked"
        yield f"{counted(unknown, 'point')} {tested}: {reason}."
