"""A simulated curve of bit error rates, as the rows and the series of a redrawn figure."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from codegain.simulation.intervals import Estimate
from codegain.support.digits import exact_cell
from codegain.support.figure import Series
from codegain.support.report import Row
from codegain.support.result import Kind

EBN0 = "Eb/N0 (dB)"
HEADINGS = {
    "curve": "Curve",
    "ebn0_db": EBN0,
    "ber": "BER",
    "ber_low": "95% from",
    "ber_high": "to",
    "kind": "Kind",
}


def measured_rows(label: str, rates: Mapping[Fraction, Estimate]) -> list[Row]:
    from codegain.calc.simulate.reports import rate_cells

    return [
        {"curve": label, "ebn0_db": exact_cell(snr)}
        | rate_cells("ber", rate, spare=0)
        | {"kind": Kind.SIMULATED}
        for snr, rate in rates.items()
    ]


def measured_series(
    label: str, rates: Mapping[Fraction, Estimate], *, joined: bool
) -> Sequence[Series]:
    from codegain.calc.simulate.reports import points_series

    return points_series(label, [*map(float, rates)], [*rates.values()], joined=joined)
