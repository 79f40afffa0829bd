"""Table 1 and Figures 4 to 8 of Dorsch and Miller (1970)."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial

from codegain.model.catalogue import find_quantity
from codegain.support.digits import exact_cell
from codegain.support.figure import Figure, Series
from codegain.support.parsing import parse_grid
from codegain.support.report import Report, Row
from codegain.tables.registry import ORIGINAL_NOT_SEEN, PublishedTable, claims_of
from codegain.tables.sources.dorsch_miller_1970.quantities import required_ebn0
from codegain.tables.verdicts import judge

_SOURCE = "dorsch-miller-1970"
_ELEMENT_BITS = 6
_TWO_CHECKS = ((4, 2), (6, 4), (10, 8), (14, 12))
_RATE_TWO_THIRDS = ((6, 4), (12, 8), (18, 12))
_SNR = "SNR (dB)"
_SNR_NOTE = "SNR is Eb/N0 for an information bit; the inner code sees 10 log(k/n) dB of it."
_NAMES = {"pa": "P_A", "pc": "P_C"}


def _table_1(digits: int) -> Report:
    rows: dict[tuple[str, str], Row] = {}
    for claim in claims_of(_SOURCE, "table-1"):
        code, snr = "({n},{k})".format(**claim.args), claim.args["ebn0_db"]
        judgement = judge(claim, digits=digits)
        row = rows.setdefault((code, snr), {"code": code, "ebn0_db": exact_cell(Fraction(snr))})
        name = "pa" if claim.output == "pa" else "a1_percent"
        row |= {
            f"{name}_printed": Decimal(claim.printed.removesuffix("%")),
            name: judgement.computed and judgement.computed.rounded(digits),
            f"{name}_verdict": judgement.verdict,
        }
    headings = {"code": "Code", "ebn0_db": _SNR}
    for name, label in (("pa", "P_A"), ("a1_percent", "A1 (%)")):
        headings |= {
            f"{name}_printed": f"{label} printed",
            name: f"{label} computed",
            f"{name}_verdict": "Verdict",
        }
    notes = [
        "Computed from the report's equations, which approximate; for the exact model see "
        "'codegain eval detector_corrector n=6 k=4 s=6 ebn0_db=4.76 model=exact'.",
        _SNR_NOTE,
        "Close means within the change that 0.005 dB makes, since the SNR is printed to 0.01 dB.",
    ]
    ok = not any("disagrees" in row.values() for row in rows.values())
    return Report(list(rows.values()), notes, headings=headings, ok=ok)


def _against_snr(codes: Sequence[tuple[int, int]], output: str, digits: int) -> Report:
    entry = find_quantity("detector_corrector")
    grid = parse_grid("SNR", "2:8:0.5")
    rows: list[Row] = []
    series = []
    for n, k in codes:
        case = {"n": n, "k": k, "s": _ELEMENT_BITS}
        curves = {
            model: [entry.evaluate(case | {"ebn0_db": x, "model": model}, digits) for x in grid]
            for model in ("report", "exact")
        }
        code = f"({n},{k})"
        rows += [
            {
                "code": code,
                "ebn0_db": exact_cell(snr),
                output: report[output],
                f"{output}_exact": exact[output],
                "a1": report["a1"],
            }
            for snr, report, exact in zip(grid, *curves.values(), strict=True)
        ]
        series += [
            Series(
                code if model == "report" else f"{code}, exact model",
                [float(snr) for snr in grid],
                [float(point[output] or "nan") for point in points],
                "line" if model == "report" else "dashed",
                group=code,
            )
            for model, points in curves.items()
        ]
    name = _NAMES[output]
    headings = {"code": "Code", "ebn0_db": _SNR, "a1": "Detected in error, A1"}
    headings |= {output: f"{name}, report's model", f"{output}_exact": f"{name}, exact model"}
    figure = Figure(_SNR, f"Bit error rate {name}", series, y_range=(1e-14, 1e-1))
    return Report(rows, [_SNR_NOTE, ORIGINAL_NOT_SEEN], headings=headings, figure=figure)


def _against_length(output: str, exponents: range, digits: int) -> Report:
    lengths = range(2, 13, 2)
    rows: list[Row] = []
    series = []
    for target in (Fraction(1, 10**exponent) for exponent in exponents):
        needs = [required_ebn0(k + 2, k, _ELEMENT_BITS, output, target, digits) for k in lengths]
        rows += [
            {output: exact_cell(target), "k": k, "ebn0_db": snr}
            for k, snr in zip(lengths, needs, strict=True)
        ]
        label = f"{_NAMES[output]} = {float(target):.0e}"
        series.append(Series(label, lengths, [float(snr) for snr in needs], "line-points"))
    notes = [
        "The report's model, with m = 2 and s = 6. The text does not name the figure's levels.",
        _SNR_NOTE,
        ORIGINAL_NOT_SEEN,
    ]
    figure = Figure("Information elements per block, k", _SNR, series, log_y=False)
    return Report(rows, notes, headings={output: _NAMES[output], "ebn0_db": _SNR}, figure=figure)


TABLES = [
    PublishedTable(f"{_SOURCE}/{name}", summary, build)
    for name, summary, build in (
        ("table-1", "Undetected bit errors and detected blocks for rate-2/3 codes", _table_1),
        (
            "figure-4",
            "Bit error rate after the detector, with two check elements",
            partial(_against_snr, _TWO_CHECKS, "pa"),
        ),
        (
            "figure-5",
            "SNR against block length at equal bit error rate, after the detector",
            partial(_against_length, "pa", range(6, 13, 2)),
        ),
        (
            "figure-6",
            "Bit error rate after the corrector, with two check elements",
            partial(_against_snr, _TWO_CHECKS, "pc"),
        ),
        (
            "figure-7",
            "SNR against block length at equal bit error rate, after the corrector",
            partial(_against_length, "pc", range(3, 8)),
        ),
        (
            "figure-8",
            "Bit error rate after the corrector, for rate-2/3 codes",
            partial(_against_snr, _RATE_TWO_THIRDS, "pc"),
        ),
    )
]
