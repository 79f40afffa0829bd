"""The coding survey's Figure 4-19, and the Pareto tail of real decoders against its prediction."""

from fractions import Fraction

from codegain.model.channel import AWGN
from codegain.model.point import Point
from codegain.support.digits import exact_cell
from codegain.support.figure import Figure, Series
from codegain.support.report import Report, Row
from codegain.tables.registry import ORIGINAL_NOT_SEEN, PublishedTable
from codegain.tables.sources.coding_survey_1970.sequential_comparisons import effort_of, lumb_effort

_SOURCE = "coding-survey-1970"
_LEAST_COUNT = 10
_ANCHOR = 64


def _figure_4_19(_: int) -> Report:
    rows: list[Row] = []
    series = []
    for stages in (15, 25, 35):
        effort = lumb_effort(stages)
        steps = effort.scheme.code.frame.steps
        tail = {
            round(mean * steps): effort.tail("computations", mean)
            for mean, count in effort.counts("computations").items()
            if count >= _LEAST_COUNT
        }
        rows += [{"K": 2 * stages, "computations": u, "probability": p} for u, p in tail.items()]
        heights = [float(each) for each in tail.values()]
        series.append(Series(f"K = {2 * stages}", list(tail), heights, "line-points"))
    notes = [
        "Simulated: the Fano decoder at 2.66 dB on three-bit decisions, in frames of 224 bits. K "
        "counts channel bits. The survey does not give Lumb's codes; systematic ones with the "
        "distance profile of the Layland-Lushbaugh code stand in.",
        ORIGINAL_NOT_SEEN,
    ]
    headings = {"computations": "U", "probability": "P_D(U)"}
    figure = Figure("Computations for a frame, U", "P_D(U)", series, log_x=True)
    return Report(rows, notes, headings=headings, figure=figure)


def _pareto_tails(_: int) -> Report:
    rows: list[Row] = []
    series = []
    for decoder in ("fano", "stack"):
        for ebn0_db in (Fraction("2.5"), Fraction(3)):
            point = Point(AWGN, "ebn0_db", ebn0_db)
            effort = effort_of(f"layland-lushbaugh:decoder={decoder}", point)
            predicted = effort.predicted_slope()
            rows.append(
                {
                    "decoder": decoder,
                    "ebn0_db": exact_cell(ebn0_db),
                    "computations": effort.mean(),
                    "slope": effort.slope(),
                    "predicted_slope": predicted,
                }
            )
            label = f"{decoder}, {float(ebn0_db)} dB"
            sizes = [u for u, count in effort.counts("search").items() if count >= _LEAST_COUNT]
            heights = {u: float(effort.tail("search", u)) for u in sizes}
            ends = [8, sizes[-1]]
            line = [heights[_ANCHOR] * (u / _ANCHOR) ** -float(predicted) for u in ends]
            series += [
                Series(label, sizes, list(heights.values()), "points"),
                Series(
                    f"predicted slope {float(predicted):.2f}", ends, line, "dashed", group=label
                ),
            ]
    headings = {"decoder": "Decoder", "ebn0_db": "Eb/N0 (dB)", "computations": "Mean per bit"}
    headings |= {"slope": "Measured slope", "predicted_slope": "Predicted slope"}
    note = (
        "Simulated: 10 million bits of the K = 32 Layland-Lushbaugh code, unquantised. The slope "
        f"is measured from 64 to 1024 computations; each line meets the point at {_ANCHOR}."
    )
    figure = Figure("Computations to get one branch deeper, U", "P(at least U)", series, log_x=True)
    return Report(rows, [note], headings=headings, figure=figure)


TABLES = [
    PublishedTable(
        f"{_SOURCE}/figure-4-19", "Computation of the Fano decoder", _figure_4_19, slow=True
    ),
    PublishedTable(
        f"{_SOURCE}/pareto-tails",
        "Measured computation against equation (4-14), for both sequential decoders",
        _pareto_tails,
        slow=True,
    ),
]
