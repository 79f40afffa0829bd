"""The coding survey's error-rate curves: Figures 4-7, 4-8 and 4-11."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import AWGN
from codegain.model.point import Event, Measure, Point
from codegain.model.registry import parse_scheme
from codegain.support.digits import exact_cell
from codegain.support.figure import Figure, Series
from codegain.support.parsing import parse_grid
from codegain.support.report import Report, Row
from codegain.support.result import Kind, Result
from codegain.tables.registry import ORIGINAL_NOT_SEEN, PublishedTable


class _Curve(NamedTuple):
    label: str
    scheme: str
    ebn0_db: str = "0:10:0.5"
    word_bits: int | None = None
    simulated: bool = False
    """Measure every point, even where the scheme would answer with a bound."""


def _biorthogonal(bits: int) -> _Curve:
    return _Curve(f"Biorthogonal, k = {bits}", f"biorthogonal:{2 ** (bits - 1)},{bits}")


_WORDS = (
    _Curve("Uncoded, 5 bits", "uncoded", word_bits=5),
    _Curve("Orthogonal", "orthogonal:32,5"),
    _Curve("Biorthogonal", "biorthogonal:16,5"),
    _Curve("Transorthogonal", "simplex:31,5"),
)
_UNCODED = _Curve("Uncoded (k = 1)", "uncoded")
_LENGTHS = (_UNCODED, *map(_biorthogonal, (3, 4, 5, 6, 8, 10, 15, 20)))
_COMPARED = (
    _UNCODED,
    _biorthogonal(6),
    _biorthogonal(10),
    _Curve("(73,45) BCH, majority", "dsc:73,45", "3:7:1"),
    _Curve("(44,22) convolutional, majority", "massey:44,22", "3:7:1"),
    _Curve("(44,22) convolutional, APP", "massey:44,22,decoder=app", "2:5:1"),
    _Curve(
        "(24,8) convolutional, Viterbi, 3 bits",
        "conv:225,331,367,bits=3",
        "0:3.5:0.5",
        simulated=True,
    ),
)


def _redraw(curves: Sequence[_Curve], event: Event, note: str, digits: int) -> Report:
    axis = {"ber": "Bit error rate", "wer": "Word error rate"}[event]
    rows: list[Row] = []
    series = []
    for curve in curves:
        scheme, grid = parse_scheme(curve.scheme), parse_grid("Eb/N0", curve.ebn0_db)
        measure = Measure(event, curve.word_bits)
        rates = [
            scheme.error_rate(measure, point, digits, MonteCarlo.name if curve.simulated else None)
            for point in (Point(AWGN, "ebn0_db", x) for x in grid)
        ]
        rows += [
            {
                "scheme": curve.scheme,
                "ebn0_db": exact_cell(x),
                event: rate,
                "kind": rate and rate.kind,
            }
            for x, rate in zip(grid, rates, strict=True)
        ]
        series.append(_series(curve.label, grid, rates))
    headings = {"scheme": "Scheme", "ebn0_db": "Eb/N0 (dB)", event: axis, "kind": "Kind"}
    figure = Figure(headings["ebn0_db"], axis, series, y_range=(1e-6, 0.5))
    return Report(rows, [note, ORIGINAL_NOT_SEEN], headings=headings, figure=figure)


def _series(label: str, grid: Sequence[Fraction], rates: Sequence[Result | None]) -> Series:
    measured = any(rate and rate.kind is Kind.SIMULATED for rate in rates)
    y = [float(rate or "nan") for rate in rates]
    return Series(label, [float(x) for x in grid], y, "line-points" if measured else "line")


TABLES = [
    PublishedTable(
        "coding-survey-1970/figure-4-7",
        "Word errors of orthogonal, biorthogonal and transorthogonal codes, M = 32",
        partial(_redraw, _WORDS, "wer", "An uncoded word is five antipodal bits."),
    ),
    PublishedTable(
        "coding-survey-1970/figure-4-8",
        "Bit errors of biorthogonal codes of k bits per word",
        partial(_redraw, _LENGTHS, "ber", "The text does not name the figure's k."),
    ),
    PublishedTable(
        "coding-survey-1970/figure-4-11",
        "Bit errors of waveform, BCH and convolutional codes compared",
        partial(
            _redraw,
            _COMPARED,
            "ber",
            "The text gives the codes' sizes alone. The biorthogonal lengths, both generators of "
            "the convolutional codes and the quantiser's step are our choices, and it does not say "
            "which threshold decoder the (44,22) code had.",
        ),
        slow=True,
    ),
]
