"""The coding survey's figures of bounds: 2-4, 3-1, 3-2 and 4-15."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from codegain.limits.beside_schemes import lowest_ber
from codegain.model.catalogue import value_of
from codegain.model.channel import BSC
from codegain.model.point import Measure, Point
from codegain.model.registry import parse_scheme
from codegain.support.digits import MAX_DIGITS, exact_cell, round_to
from codegain.support.figure import Figure, Series
from codegain.support.parsing import parse_grid
from codegain.support.report import Report, Row
from codegain.tables.registry import ORIGINAL_NOT_SEEN, PublishedTable

_EXPONENTS = {
    "convolutional_upper": "Convolutional, upper",
    "convolutional_lower": "Convolutional, lower",
    "sphere_packing": "Block, sphere packing",
    "random_coding": "Block, random coding",
    "expurgated": "Block, expurgated",
}


def _curves(rows: Sequence[Mapping[str, Any]], x: str, labels: Mapping[str, str]) -> list[Series]:
    return [
        Series(label, [float(row[x]) for row in rows], [float(row[key]) for row in rows])
        for key, label in labels.items()
    ]


def _repetition(digits: int) -> Report:
    channel = Point(BSC, "p", Fraction(1, 10))
    repeated = {
        Fraction(1, n): parse_scheme(f"repetition:{n}" if n > 1 else "uncoded").error_rate(
            Measure("ber"), channel, digits
        )
        for n in range(15, 0, -2)
    }
    rates = sorted({*repeated, *parse_grid("rate", "0.53,0.54,0.55:1:0.025")})
    least = [lowest_ber(rate, channel, digits) for rate in rates]
    rows: list[Row] = [
        {"rate": rate, "repetition": repeated.get(rate), "shannon": bound}
        for rate, bound in zip(rates, least, strict=True)
    ]
    errors = [float(each or "nan") for each in repeated.values()]
    series = [
        Series("Repetition, n = 1, 3 ... 15", list(map(float, repeated)), errors, "line-points"),
        Series("The best codes (Shannon)", list(map(float, rates)), list(map(float, least))),
    ]
    notes = [
        "A binary symmetric channel with p = 0.1, whose capacity is 0.531; the text names no p.",
        "Beyond capacity, the lower curve is the rate-distortion limit.",
        ORIGINAL_NOT_SEEN,
    ]
    headings = {"rate": "Rate R", "repetition": "P_E, repetition", "shannon": "P_E, best codes"}
    figure = Figure("Rate R", "Bit error rate P_E", series, log_y=False)
    return Report(rows, notes, headings=headings, figure=figure)


def _bandwidth(digits: int) -> Report:
    limit = value_of("capacity.bandlimited", digits=digits, pt_n0_dbhz=0)
    rows: list[Row] = [
        {
            "bandwidth": exact_cell(width),
            "capacity": value_of(
                "capacity.bandlimited", digits=digits, pt_n0_dbhz=0, bandwidth_hz=width
            ),
            "limit": limit,
        }
        for width in parse_grid("W", "0.001,0.02,0.05,0.1:1:0.1,1.25:3:0.25,4:10:1")
    ]
    labels = {"capacity": "Capacity, equation 3-1", "limit": "Infinite bandwidth, equation 3-2"}
    curve, ceiling = _curves(rows, "bandwidth", labels)
    axes = ("Bandwidth W / (P/N0)", "Capacity C / (P/N0), in bits")
    figure = Figure(*axes, [curve, replace(ceiling, style="dashed")], log_y=False)
    headings = {"bandwidth": axes[0], "capacity": "C / (P/N0)", "limit": "Its limit"}
    return Report(rows, [ORIGINAL_NOT_SEEN], headings=headings, figure=figure)


def _reliability(digits: int) -> Report:
    channel = {"channel": "bsc", "p": "0.05"}
    rows: list[Row] = [
        {"rate": exact_cell(rate)}
        | {
            name: value_of(f"exponent.{name}", digits=digits, rate=rate, **channel)
            for name in _EXPONENTS
        }
        for rate in parse_grid("rate", "0,0.005,0.01,0.02:0.7:0.02,0.714")
    ]
    marks = {"C": "capacity", "R0": "cutoff_rate", "the critical rate": "exponent.critical_rate"}
    found = (f"{mark} is {value_of(name, digits=4, **channel)}" for mark, name in marks.items())
    notes = [
        "A binary symmetric channel with p = 0.05; the survey's figure is a sketch for no named "
        f"channel. Here {', '.join(found)}.",
        "Exponents are in base 2, for a channel symbol of block or of constraint length.",
        ORIGINAL_NOT_SEEN,
    ]
    series = [
        replace(each, style="dashed") if index in (0, 2) else each
        for index, each in enumerate(_curves(rows, "rate", _EXPONENTS))
    ]
    figure = Figure("Rate R (bits per symbol)", "Reliability function E(R)", series, log_y=False)
    return Report(rows, notes, headings={"rate": "Rate R", **_EXPONENTS}, figure=figure)


def _cutoff_share(digits: int) -> Report:
    rows: list[Row] = []
    for p in parse_grid("p", "1e-6,1e-5,1e-4,3e-4,0.001,0.003,0.01,0.02,0.03,0.05:0.45:0.05,0.499"):
        cutoff, capacity = (
            value_of(name, digits=min(digits + 4, MAX_DIGITS), channel="bsc", p=p)
            for name in ("cutoff_rate", "capacity")
        )
        share = round_to(Fraction(cutoff.value) / Fraction(capacity.value), digits)
        rows.append(
            {"p": exact_cell(p), "cutoff_rate": cutoff, "capacity": capacity, "share": share}
        )
    headings = {"p": "Crossover probability p", "cutoff_rate": "R_comp", "capacity": "C"}
    series = _curves(rows, "p", {"share": ""})
    figure = Figure(headings["p"], "R_comp / C", series, log_x=True, log_y=False, y_range=(0.4, 1))
    headings["share"] = figure.y_label
    return Report(rows, [ORIGINAL_NOT_SEEN], headings=headings, figure=figure)


TABLES = [
    PublishedTable(f"coding-survey-1970/figure-{number}", summary, build)
    for number, summary, build in (
        ("2-4", "Error probability against rate for repetition codes", _repetition),
        ("3-1", "Capacity against bandwidth", _bandwidth),
        ("3-2", "Reliability functions of block and convolutional codes", _reliability),
        ("4-15", "R_comp over capacity on the binary symmetric channel", _cutoff_share),
    )
]
