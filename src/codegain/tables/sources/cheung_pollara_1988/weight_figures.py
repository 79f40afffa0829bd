"""Figures B-1 and B-2 of Cheung and Pollara (1988): the (128,113) code's weights and P_E(u)."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

from codegain.model.catalogue import value_of
from codegain.support.figure import Figure, Series
from codegain.support.report import Report, Row
from codegain.tables.registry import PublishedTable, claims_of
from codegain.tables.verdicts import Verdict, judge

_SOURCE = "cheung-pollara-1988"
_CODE = "ebch:128,113"
_PRINTED_DECIMALS = 10


def _printed(part: str) -> defaultdict[int, Row]:
    """By weight, the printed value with its verdict."""
    rows: defaultdict[int, Row] = defaultdict(lambda: {"printed": None, "verdict": None})
    for claim in claims_of(_SOURCE, part):
        verdict = judge(claim).verdict
        rows[claim.args["weight"]] = {"printed": Decimal(claim.printed), "verdict": verdict}
    return rows


def _holds(rows: list[Row]) -> bool:
    return all(row["verdict"] is not Verdict.DISAGREES for row in rows)


def _figure_b_1(digits: int) -> Report:
    printed = _printed("figure-b-1")
    rows: list[Row] = [
        {
            "weight": i,
            "count": value_of("block.weight", digits=digits, code=_CODE, weight=i),
            **printed[i],
        }
        for i in range(0, 129, 2)
    ]
    headings = {"weight": "i", "count": "A_i, exact", "printed": "Printed", "verdict": "Verdict"}
    note = "From the enumerated dual by MacWilliams' identity. The scanned copy lacks the blanks."
    return Report(rows, [note], headings=headings, ok=_holds(rows))


def _figure_b_2(digits: int) -> Report:
    printed = _printed("figure-b-2")
    rows: list[Row] = []
    exact = {
        u: value_of("decoder_error", digits=digits, code=_CODE, weight=u) for u in range(1, 129)
    }
    for u, probability in exact.items():
        rounded = value_of(
            "decoder_error.as_printed", digits=digits, weight=u, weight_digits=4
        ).value
        assert isinstance(rounded, Fraction)
        decimals = Decimal(round(rounded * 10**_PRINTED_DECIMALS)).scaleb(-_PRINTED_DECIMALS)
        rows.append({"u": u, "exact": probability, "from_four_digits": decimals, **printed[u]})
    headings = {"exact": "P_E(u), exact", "from_four_digits": "From four-digit weights"}
    headings |= {"printed": "Printed", "verdict": "Verdict"}
    notes = [
        "The figure prints ten decimals, but was computed from the four-digit weights of Fig. B-1: "
        "rounding the weights so gives the values that survive in the scan.",
        "Below u = 65 the scanned copy has lost the column, and most of the rest is garbled.",
    ]
    series = Series("", list(exact), [float(each) for each in exact.values()], "points")
    figure = Figure("Channel errors u", "Decoder error probability P_E(u)", [series])
    return Report(rows, notes, headings=headings, figure=figure, ok=_holds(rows))


TABLES = [
    PublishedTable(f"{_SOURCE}/figure-b-1", "Weights of the (128,113) BCH code", _figure_b_1),
    PublishedTable(
        f"{_SOURCE}/figure-b-2", "Decoder error probability of the (128,113) code", _figure_b_2
    ),
]
