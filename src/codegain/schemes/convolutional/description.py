"""A convolutional code in words and rows: the answer of ``code``."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from codegain.codes.convolutional.code import MAX_OUTPUTS, ConvolutionalCode, Matrix, mirrored
from codegain.codes.convolutional.encoder import Frame
from codegain.codes.convolutional.structure import (
    common_factor,
    fixed_equivalent,
    is_catastrophic,
    is_transparent,
)
from codegain.codes.polynomials import show
from codegain.formulas.convolutional import plotkin_bound
from codegain.model.spec import Spec
from codegain.numerics.quantiser import Quantiser
from codegain.support.figure import counts_figure
from codegain.support.report import Report, Row
from codegain.support.result import Kind

_MOST_COUNTED_NODES = 1 << 18
"""Past this size of trellis the free distance comes from a search of the tree."""
_ENDS = {"msb": "most", "lsb": "least"}
_RULES = {
    "first-zero": "An event ends at the first zero state (events=first-zero); events=period "
    "ends it only on a boundary of the period, as many tables of punctured codes do.",
    "period": "An event ends at a zero state on a boundary of the period (events=period).",
}
_HEADINGS = {
    "scheme": "Scheme",
    "d": "Free distance d",
    "d_kind": "Kind of d",
    "d_at_most": "d is at most",
    "rate": "Rate",
    "constraint_length": "Constraint length K",
    "generators": "Generators (octal)",
    "feedback": "Feedback (octal)",
    "order": "Bit order",
    "period": "Period (bits)",
    "paths": "Events",
    "bit_errors": "Bit errors",
    "paths_by_phase": "Events by phase",
    "bit_errors_by_phase": "Bit errors by phase",
    "plotkin_bound": "Plotkin bound on d",
    "column_distances": "Column distances",
    "catastrophic": "Catastrophic",
    "transparent": "Transparent",
    "fixed_equivalent": "Equivalent fixed code",
    "distance": "Distance",
}


def octal(rows: Matrix) -> str:
    """Generators as a scheme writes them."""
    return "/".join(",".join(f"{generator:o}" for generator in row) for row in rows)


def summary(frame: Frame) -> str:
    if frame.terminated:
        return summary_of(frame.code, tailed_frames(frame.code, frame.length))
    return summary_of(frame.code, "as one endless stream")


def tailed_frames(code: ConvolutionalCode, length: int) -> str:
    tail = "bits that clear the register" if code.feedback else "zeros"
    return f"in frames of {length:,} bits, each followed by {code.tail} {tail}"


def decisions(quantiser: Quantiser | None) -> str:
    bits = quantiser.bits if quantiser else None
    return {None: "unquantised", 1: "hard"}.get(bits, f"{bits}-bit")


def generator_cells(code: ConvolutionalCode) -> Row:
    row: Row = {"generators": octal(code.generators)}
    if code.feedback:
        row["feedback"] = "/".join(f"{each:o}" for each in code.feedback)
    return row | {"order": code.order}


def summary_of(code: ConvolutionalCode, framing: str) -> str:
    forms = {"punctured": code.puncture, "time-varying": code.schedule, "recursive": code.feedback}
    kinds = [kind for kind, given in forms.items() if given]
    return (
        f"A {' '.join([f'rate {code.rate}', *kinds])} convolutional code of constraint length "
        f"{_listed(code.register_lengths)}, {framing}. {_convention(code)}"
    )


def warnings(code: ConvolutionalCode) -> list[str]:
    """What a user may not have meant."""
    notes = []
    if is_catastrophic(code):
        notes.append(f"Do not fly this code: {why_catastrophic(code)}.")
    taps = reduce(or_, (generator for row in code.generators for generator in row))
    if zeros := (taps & -taps).bit_length() - 1:
        shorter = tuple(tuple(generator >> zeros for generator in row) for row in code.generators)
        effect = "is taken as" if code.order == "msb" else "only delays"
        meant = Spec.of("conv", octal(shorter), order="lsb" if code.order == "lsb" else None)
        notes.append(
            f"Every generator ends in {zeros} zero {'bits' if zeros > 1 else 'bit'}, as in a "
            f"left-justified table, so this {effect} the shorter code {meant.text}."
        )
    return notes


def why_catastrophic(code: ConvolutionalCode) -> str:
    factor = common_factor(code)
    if code.feedback:
        return (
            "a loop of non-zero states sends only zeros, so the encoder is catastrophic, or has "
            "more memory than its code needs"
        )
    if not factor:
        return "the encoder is catastrophic, as two messages can give the same symbols"
    parts = "its generators" if code.period == 1 else "the minors of its generator matrix"
    return (
        f"the encoder is catastrophic, as {parts} share the factor {show(factor).replace('x', 'D')}"
        ", so a few channel errors can cause endless decoding errors"
    )


def distance_limit(code: ConvolutionalCode) -> int:
    """The Plotkin bound for any code of this one's shape."""
    starts = range(0, code.period, code.inputs)
    return plotkin_bound(
        lambda branches: min(
            code.symbols(start + branches * code.inputs + code.tail) - code.symbols(start)
            for start in starts
        ),
        code.inputs,
    )


def fixed_scheme(code: ConvolutionalCode) -> str | None:
    """The scheme that sends the same symbols a whole period at a time, if it can be written."""
    if code.symbols_per_period > MAX_OUTPUTS or code.feedback:
        return None
    matrix = fixed_equivalent(code)
    flags = (flag for step in code.inverted for flag in step)
    inverted = "/".join(str(place) for place, flag in enumerate(flags, 1) if flag)
    # The most significant bit can stand for the newest input only in a row that taps it.
    msb = code.order == "msb" and mirrored(mirrored(matrix)) == matrix
    keys = ("" if msb else ",order=lsb") + (f",invert={inverted}" if inverted else "")
    return f"conv:{octal(mirrored(matrix) if msb else matrix)}{keys}"


def parameters(name: str, frame: Frame) -> Report:
    """One row: the code's shape, its distances and its encoder's properties."""
    from codegain.codes.convolutional.search import column_distances

    code = frame.code
    starts = range(0, code.period, code.inputs)
    even = len({code.symbols(start + code.inputs) - code.symbols(start) for start in starts}) == 1
    k = code.inputs if even else code.period
    columns = column_distances(code, max(code.register_lengths))
    row: Row = {
        "scheme": name,
        "n": code.symbols(k),
        "k": k,
        "d": None,
        "rate": code.rate,
        "constraint_length": max(code.register_lengths),
        **generator_cells(code),
        "catastrophic": is_catastrophic(code),
        "transparent": is_transparent(code),
    }
    notes = [summary(frame)]
    if not row["catastrophic"]:
        distances, note = _free_distance(code)
        row |= distances
        notes.append(note)
    row["plotkin_bound"] = distance_limit(code)
    row["column_distances"] = _listed(columns)
    if len(columns) < max(code.register_lengths):
        row["column_distances"] = f"{_listed(columns)}, ..."
    if code.branch_period > 1:
        row |= {"period": code.period, "fixed_equivalent": fixed_scheme(code)}
    shown = [column for column, value in row.items() if value is not None]
    return Report([row], notes, headings=_HEADINGS, shown=shown, upright=True)


def spectrum_report(name: str, code: ConvolutionalCode, count: int) -> Report:
    """A row for each of the first ``count`` distances that have error events."""
    from codegain.codes.convolutional.spectrum import spectrum

    terms = list(spectrum(code, count))
    rows: list[Row] = [
        {"distance": term.distance, **_events(code, term.paths, term.bit_errors)} for term in terms
    ]
    notes = [_counting(code), _convention(code)]
    if len(rows) < count:
        notes.append("The code has no other error events.")
    title = f"Distance spectrum of {name}"
    counts = {
        _HEADINGS["paths"]: {term.distance: sum(term.paths) for term in terms},
        _HEADINGS["bit_errors"]: {term.distance: sum(term.bit_errors) for term in terms},
    }
    return Report(rows, notes, title, _HEADINGS, figure=counts_figure("Distance", counts, title))


def _free_distance(code: ConvolutionalCode) -> tuple[Row, str]:
    from codegain.codes.convolutional.events import node_count
    from codegain.codes.convolutional.search import distance_bounds
    from codegain.codes.convolutional.spectrum import first_term

    if node_count(code) <= _MOST_COUNTED_NODES:
        term = first_term(code)
        events = _events(code, term.paths, term.bit_errors)
        return {"d": term.distance, "d_kind": Kind.EXACT, **events}, _counting(code, " at d")
    low, high = distance_bounds(code)
    high = min(high, distance_limit(code))
    if low == high:
        return {"d": low, "d_kind": Kind.EXACT}, "The free distance comes from a tree search."
    return {"d": low, "d_kind": Kind.LOWER_BOUND, "d_at_most": high}, (
        f"The code is too long to settle its free distance, which is from {low} to {high}: a "
        f"search of every path lighter than {low} found no code word."
    )


def _events(code: ConvolutionalCode, paths: tuple[int, ...], bit_errors: tuple[int, ...]) -> Row:
    row: Row = {"paths": sum(paths), "bit_errors": sum(bit_errors)}
    if code.branch_period > 1:
        for key, counts in (("paths", paths), ("bit_errors", bit_errors)):
            starts = range(0, code.period, code.inputs)
            row[f"{key}_by_phase"] = _listed([sum(counts[at : at + code.inputs]) for at in starts])
    return row


def _counting(code: ConvolutionalCode, where: str = "") -> str:
    text = f"Events are the wrong paths{where} that start in one "
    if code.branch_period == 1:
        return text + "branch, and bit errors their wrong bits."
    return text + f"period, and bit errors their wrong bits. {_RULES[code.events]}"


def _convention(code: ConvolutionalCode) -> str:
    other = "lsb" if code.order == "msb" else "msb"
    text = f"The {_ENDS[code.order]} significant bit of a generator taps the newest input"
    if mirrored(mirrored(code.generators)) == code.generators and not code.feedback:
        text += f"; with order={other} they read {octal(mirrored(code.generators))}"
    if inverted := _listed([place + 1 for place in code.invert]):
        text += f". Output {inverted} is inverted"
    return f"{text}."


def _listed(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers))
