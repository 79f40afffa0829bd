"""Figure 12 of Dorsch and Miller (1970)."""

from codegain.support.digits import exact_cell
from codegain.support.figure import Figure, Series
from codegain.support.parsing import parse_grid
from codegain.support.report import Report, Row
from codegain.tables.measured_curves import EBN0, HEADINGS, measured_rows, measured_series
from codegain.tables.registry import ORIGINAL_NOT_SEEN, PublishedTable
from codegain.tables.sources.dorsch_miller_1970.iris_quantities import iris_closed_forms

_IRIS_FRAMES = 400


def _iris(digits: int) -> Report:
    from codegain.tables.sources.dorsch_miller_1970.iris_simulation import corrected_bit_error

    grid = parse_grid("SNR", "1:5:0.5")
    rows: list[Row] = []
    series: list[Series] = []
    closed = zip(*(iris_closed_forms(snr, digits) for snr in grid), strict=True)
    for label, group, results in zip(
        ("Biorthogonal code alone", "In step, exact model"), ("", "In step"), closed, strict=True
    ):
        rows += [
            {"curve": label, "ebn0_db": exact_cell(snr), "ber": result, "kind": result.kind}
            for snr, result in zip(grid, results, strict=True)
        ]
        series.append(Series(label, [*map(float, grid)], [*map(float, results)], group=group))
    for label, in_step, points in (("In step", True, grid[:5]), ("Out of step", False, grid[:7])):
        rates = {
            snr: corrected_bit_error(snr, in_step=in_step, frames=_IRIS_FRAMES) for snr in points
        }
        rows += measured_rows(label, rates)
        series += measured_series(label, rates, joined=not in_step)
    notes = [
        "Eb/N0 is that of the biorthogonal code: the check words ride in the frame's spare words.",
        f"Each point is {_IRIS_FRAMES} IRIS frames through the real codecs. As in the report, the "
        "bits of discarded blocks are not counted. Out of step, the offsets of 1 to 5 bits take "
        "equal turns.",
        ORIGINAL_NOT_SEEN,
    ]
    figure = Figure(EBN0, "Bit error rate after correction", series)
    return Report(rows, notes, headings=HEADINGS, shown=list(HEADINGS), figure=figure)


TABLES = [
    PublishedTable(
        "dorsch-miller-1970/figure-12",
        "The (6,4) code in step with the biorthogonal words, and out of step",
        _iris,
        slow=True,
    ),
]
