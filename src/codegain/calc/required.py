"""The Eb/N0 that schemes need for a target error rate: the answer of ``required``."""

import math
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import product

from codegain.calc.overhead import limit_gaps, overhead, with_overhead
from codegain.calc.settings import parse_method, parse_word_bits
from codegain.calc.targets import Target, Threshold, threshold_for_all
from codegain.calc.unanswered import unanswered_notes
from codegain.limits import beside_schemes as limits
from codegain.methods.sweeps import paced
from codegain.model.channel import AWGN, Channel, parse_channel
from codegain.model.method import Declined, insist
from codegain.model.parameters import Real
from codegain.model.point import AXIS_LABELS, EVENT_LABELS, EVENTS, Measure
from codegain.model.rate_figure import rate_figure
from codegain.model.registry import Schemes, parse_scheme, parse_schemes
from codegain.model.scheme import Scheme
from codegain.support.as_number import as_double
from codegain.support.digits import DEFAULT_DIGITS, MAX_DIGITS, exact_cell
from codegain.support.errors import InputError, TooLargeError
from codegain.support.figure import Bar, Figure, Series
from codegain.support.parsing import Grid, Numeric, check_digits, parse_grid, show_number
from codegain.support.progress import notice
from codegain.support.report import Report, Row
from codegain.support.result import Kind, Result, difference, interval_words

MAX_TARGETS = 1000
_SPARE_DIGITS = 4
"""Carried so that a difference of two nearby thresholds still has all of its digits."""
_HEADINGS: dict[str, str] = {
    **{event: EVENT_LABELS[event] for event in EVENTS},
    "scheme": "Scheme",
    "rate": "Rate",
    "ebn0_db": "Eb/N0 (dB)",
    "overhead_db": "Tail (dB)",
    "total_ebn0_db": "Total (dB)",
    "kind": "Kind",
    "binds": "Binds",
    "gain_db": "Gain (dB)",
    "shannon_gap_db": "Above Shannon (dB)",
    "sphere_packing_gap_db": "Above (n,k) limit (dB)",
    "converse_gap_db": "Above BPSK limit (dB)",
}


@dataclass(frozen=True)
class Question:
    """Targets on a channel, and the digits to which their thresholds are worked out."""

    targets: Sequence[Target]
    channel: Channel
    digits: int

    @property
    def goals(self) -> str:
        """As in ``BER 1e-5``."""
        words = (f"{EVENT_LABELS[each.event]} {show_number(rate)}" for each, rate in self.targets)
        return " and ".join(words)

    def ask(self, scheme: Scheme, method: str | None = None) -> Threshold | Declined:
        return threshold_for_all(scheme, self.targets, self.digits, self.channel, method)

    def threshold(self, scheme: Scheme) -> Result:
        found = self.ask(scheme)
        return insist(found) if isinstance(found, Declined) else found.ebn0_db

    def uncoded(self, scheme: Scheme) -> Result | None:
        """What BPSK alone needs for the same targets, in words as long as the scheme's.

        It detects no error, so the lower of two targets binds it.
        """
        measure, rate = min(self.targets, key=lambda target: target[1])
        block = scheme.code.block_bits
        if measure.event != "ber":
            if not (size := measure.word_bits or (block and block[1])):
                return None
            measure = Measure("wer", size)
        found = replace(self, targets=[(measure, rate)]).ask(parse_scheme("uncoded"))
        return None if isinstance(found, Declined) else found.ebn0_db  # Guessing may meet it.


Asked = tuple[Question, Scheme, Threshold | Declined]


def parse_targets(
    *,
    ber: Grid | None = None,
    wer: Grid | None = None,
    undetected: Grid | None = None,
    word_bits: int | None = None,
) -> list[list[Target]]:
    """Each case: one target, or those of word errors and undetected errors together."""
    rates = zip(EVENTS, (ber, wer, undetected), strict=True)
    given = {event: rate for event, rate in rates if rate is not None}
    if not given or (ber is not None and len(given) > 1):
        got = " and ".join(f"--{event}" for event in given) or "none"
        raise InputError(
            f"give exactly one of --ber, --wer and --undetected, or both of the last two; got {got}"
        )
    if ber is not None and word_bits is not None:
        raise InputError(f"--word-bits goes with --wer or --undetected, not --ber; got {word_bits}")
    most = 1 if ber is None else Fraction(1, 2)
    size = parse_word_bits(word_bits)
    grids = {event: dict.fromkeys(parse_grid(f"--{event}", grid)) for event, grid in given.items()}
    if (count := math.prod(map(len, grids.values()))) > MAX_TARGETS:
        options = " and ".join(f"--{event}" for event in given)
        raise TooLargeError(f"{options} may give at most {MAX_TARGETS:,} targets, got {count:,}")
    targets = [
        [(Measure(event, size), Real(f"--{event}", "", 0, most, True, True).parse(x)) for x in grid]
        for event, grid in grids.items()
    ]
    return [list(case) for case in product(*targets)]


def required(
    schemes: Schemes,
    *,
    ber: Grid | None = None,
    wer: Grid | None = None,
    undetected: Grid | None = None,
    word_bits: int | None = None,
    digits: int = DEFAULT_DIGITS,
    channel: str | None = None,
    method: str | None = None,
) -> Report:
    """The Eb/N0 at which each scheme meets the target, best first, with its coding gain.

    Given both ``wer`` and ``undetected``, it is the Eb/N0 from which both hold. A grid of targets
    gives a ranking for each, and the target in a column of its own name.
    ``method`` forces one of the methods that ``explain`` lists for a scheme.
    """
    check_digits(digits)
    cases = parse_targets(ber=ber, wer=wer, undetected=undetected, word_bits=word_bits)
    listed = any(not isinstance(each, Numeric | Result | None) for each in (ber, wer, undetected))
    gridded = listed or len(cases) > 1
    carried = min(digits + _SPARE_DIGITS, MAX_DIGITS)
    first = Question(cases[0], parse_channel(channel, "ebn0_db"), carried)
    built = parse_schemes(schemes)
    method = parse_method(method, built, first.channel)
    asked: list[Asked] = []
    pace = paced("required", len(cases)) if len(cases) > 1 else nullcontext(lambda count: None)
    with pace as advance:
        for targets in cases:
            question = replace(first, targets=targets)
            ranking = [(question, scheme, question.ask(scheme, method)) for scheme in built]
            asked += sorted(ranking, key=lambda each: _order(each[1], each[2], carried))
            advance(1)
    return _report(asked, digits, gridded)


def _report(asked: Sequence[Asked], digits: int, gridded: bool) -> Report:
    first = asked[0][0]
    answers = [(scheme, each) for _, scheme, each in asked if isinstance(each, Threshold)]
    declines = [each for _, _, each in asked if isinstance(each, Declined)]
    unanswered = unanswered_notes(declines, len(asked))
    rows = [_row(scheme, found, question, digits, gridded) for question, scheme, found in asked]
    blank = dict.fromkeys(next(row for row in rows if "kind" in row))
    rows = [row if "kind" in row else blank | row for row in rows]
    notes = [
        note
        for question, scheme, found in asked
        if isinstance(found, Threshold)
        for note in _notes(scheme, found, question if gridded else None)
    ]
    notes += unanswered
    if doubts := sum(bool(found.doubt) for _, found in answers):
        notice(f"warning: a target is not established in {doubts:,} of {len(rows):,} rows")
        notes.append(
            "A scheme with a target that is not established is listed after the others. Its row "
            "gives the least that it is known to need."
        )
    notes.append(_legend(first, [scheme for _, scheme, _ in asked], rows))
    hidden = {"overhead_db", "total_ebn0_db"}
    if any(scheme.code.tail for scheme, _ in answers):
        hidden.clear()
        notes.append("Total adds the energy of a frame's tail. The order, gain and gaps follow it.")
    shown = [column for column in _HEADINGS if column not in hidden]
    events = " and ".join(EVENT_LABELS[measure.event] for measure, _ in first.targets)
    words = f" in {size}-bit words" if (size := first.targets[0][0].word_bits) else ""
    goals = f"each {events}" if gridded else first.goals
    title = f"Eb/N0 for {goals}{words}"
    return Report(
        rows,
        list(dict.fromkeys(notes)),
        title,
        _HEADINGS,
        [column for column in shown if any(row.get(column) is not None for row in rows)],
        figure=_figure(rows, title) if asked[-1][0] != first else _bars(rows, title),
    )


def _order(scheme: Scheme, found: Threshold | Declined, digits: int) -> tuple[int, Decimal]:
    """Thresholds that are established, then those in doubt, then the rows with no answer."""
    if isinstance(found, Declined):
        return 2, Decimal(0)
    return bool(found.doubt), Decimal(str(with_overhead(scheme.code, found.ebn0_db, digits)))


def _row(
    scheme: Scheme, found: Threshold | Declined, question: Question, digits: int, gridded: bool
) -> Row:
    row: Row = {each.event: exact_cell(rate) for each, rate in question.targets} if gridded else {}
    row |= {"scheme": scheme.name, "rate": scheme.rate}
    if isinstance(found, Declined):
        return row | {"why": found.reason}
    needs = found.ebn0_db
    total = with_overhead(scheme.code, needs, question.digits)
    row |= {
        "ebn0_db": needs.rounded(digits),
        "overhead_db": overhead(scheme.code, digits),
        "total_ebn0_db": total.rounded(digits),
        "kind": needs.kind,
    }
    if len(question.targets) > 1:
        row["binds"] = found.binds[0].event if found.binds else "unknown"
        for target in question.targets:
            own = found.each.get(target)
            row[f"{target[0].event}_ebn0_db"] = None if own is None else own.rounded(digits)
    row["gain_db"] = difference(question.uncoded(scheme), total, digits)
    channel = scheme.seen(question.channel).unquantised
    shannon = limits.channel_limit(channel, scheme.code_rate, question.digits)
    row["shannon_gap_db"] = difference(total, shannon, digits)
    wer = dict(question.targets).get(Measure("wer"))
    if channel == AWGN and wer and scheme.code.block_bits:
        row |= limit_gaps(scheme.code, total, wer, question.digits, digits)
    row |= needs.interval_cells("ebn0")
    return row | {"why": found.doubt} if found.doubt else row


def _notes(scheme: Scheme, found: Threshold, among: Question | None) -> list[str]:
    """In a grid, a note that holds for one target alone names it."""
    needs = found.ebn0_db
    name = scheme.name
    if among and (needs.high is not None or found.doubt):
        name += f" at {among.goals}"
    spread = ""
    if interval := interval_words(needs):
        spread = f"; for both targets, {interval}" if len(found.each) > 1 else f" ({interval})"
    doubt = [f"{name}: {found.doubt}."] if found.doubt else []
    return [f"{name}: {needs.method.rstrip('.')}{spread}.", *doubt, *scheme.notes]


def _legend(question: Question, schemes: Sequence[Scheme], rows: Sequence[Row]) -> str:
    words = "" if question.targets[0][0].event == "ber" else " in words of the same size"
    legend = f"Gain is over uncoded BPSK{words}, on the same channel."
    if all(scheme.seen(question.channel).unquantised == AWGN for scheme in schemes):
        legend += " Shannon is the error-free limit of the binary-input AWGN channel at that rate."
    elif any(row["shannon_gap_db"] for row in rows):
        legend += " Shannon is the error-free limit of each scheme's constellation on this channel."
    if any("sphere_packing_gap_db" in row for row in rows):
        legend += " The (n,k) limit is Shannon's sphere-packing bound of 1959."
    if any(row.get("converse_gap_db") is not None for row in rows):
        legend += (
            " The BPSK limit is the meta-converse for the same n and k. Both are for the word "
            "error rate, and the smaller gap is the most that a better code could gain."
        )
    return legend


def _bars(rows: Sequence[Row], title: str) -> Figure:
    """For one target: what each scheme needs, with its kind unless it is exact."""
    bars = []
    for row in rows:
        if isinstance(total := row["total_ebn0_db"], Result):
            kind = "" if total.kind is Kind.EXACT else f", {total.kind}"
            bars.append(Bar(str(row["scheme"]), f"{total.rounded(3)}{kind}", 0, [float(total)]))
    return Figure(AXIS_LABELS["ebn0_db"], "", [], title, log_y=False, bars=bars)


def _figure(rows: Sequence[Row], title: str) -> Figure:
    """The last target that varies, against the Eb/N0. A bound is never joined to a measurement."""
    *others, event = [each for each in EVENTS if len({row.get(each) for row in rows}) > 1]
    curves: dict[tuple[str, Kind], list[tuple[float, float]]] = {}
    for row in rows:
        if isinstance(total := row["total_ebn0_db"], Result):
            fixed = (f"{EVENT_LABELS[each]} {row[each]}" for each in others)
            points = curves.setdefault((", ".join([str(row["scheme"]), *fixed]), total.kind), [])
            points.append((as_double(row[event]), float(total)))
    series = []
    for (name, kind), points in curves.items():
        y, x = zip(*sorted(points), strict=True)
        label = name if kind is Kind.EXACT else f"{name}, {kind}"
        series.append(Series(label, x, y, "line-points", group=name))
    return rate_figure("ebn0_db", {event: series}, [event], title)
