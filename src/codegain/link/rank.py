"""Choosing the code: schemes by the bit rate at which each closes a link."""

from collections.abc import Sequence

from codegain.link.budget import Budget, Target
from codegain.link.cases import Cases
from codegain.link.policy import policy_words, tightest
from codegain.link.rows import justified
from codegain.link.sections.data import target_words
from codegain.link.solve import NoSolutionError, Unknowns, solve
from codegain.link.table import work_out
from codegain.methods.tabulated import RATE_DIGITS, OutsideDataError
from codegain.model.registry import parse_schemes
from codegain.model.scheme import Scheme
from codegain.schemes.tabulated.ccsds import published_schemes
from codegain.support.digits import round_to
from codegain.support.errors import CodegainError, InputError
from codegain.support.progress import progress
from codegain.support.report import Report, Row

KEY = "data.bit_rate"
COMPUTED_SCHEMES = (
    "uncoded",
    "mariner9",
    "golay:24,12",
    "ccsds-rs",
    "ccsds-conv",
    "ccsds-concatenated",
)
"""Ranked by default, with every scheme that has a published curve."""

_HEADINGS = {
    "scheme": "Scheme",
    "word_bits": "Word (bits)",
    "required_ebn0": "Eb/N0 (dB)",
    "kind": "Kind",
    "framing_loss": "Framing (dB)",
    "bit_rate": "Bit rate (bit/s)",
    "symbol_rate": "Symbol rate (sym/s)",
    "bandwidth": "Bandwidth (Hz)",
    "peak_index": "Index (rad)",
    "rms_index": "RMS index (rad)",
}
_CLOSES = "closes"


def rank(budget: Budget, names: Sequence[str], index: str | None, digits: int) -> Report:
    """Each scheme at its highest bit rate, best first; with ``index``, each at its best index."""
    target = budget.target
    if target is None:
        raise InputError("--rank needs the error rate to meet: add data.ber or data.wer")
    if names:
        usual, chosen = [], parse_schemes(names)
    else:
        usual = parse_schemes([*COMPUTED_SCHEMES, *published_schemes()])
        chosen = [] if budget.scheme is None else [budget.scheme]
    for scheme in chosen:
        budget.check_scheme(scheme)
    schemes = {each.name: each for each in (*usual, *chosen)}
    rows: list[Row] = []
    cases = Cases()
    with progress("ranking", len(schemes)) as advance:
        for scheme in schemes.values():
            rows.append(_row(budget, scheme, target, Unknowns(KEY, index), digits, cases))
            advance(1)
    rows.sort(key=lambda row: -float(row["bit_rate"] or 0))
    closing = [row for row in rows if row["status"] == _CLOSES]
    notes = _notes(budget, target, closing)
    notes += [note for each in chosen for note in budget.sent(each).notes]
    notes += cases.notes(len(rows), reasons=False)
    report = Report(rows, notes, budget.words.get("name", ""), _HEADINGS)
    report.ok = bool(closing)
    report.display = _display(report, closing)
    return report


def _row(
    budget: Budget, scheme: Scheme, target: Target, unknowns: Unknowns, digits: int, cases: Cases
) -> Row:
    row: Row = {"scheme": scheme.name, "rate": scheme.rate}
    if target[0].event != "ber":
        block = budget.sent(scheme).code.block_bits
        row["word_bits"] = target[0].word_bits or (block and block[1])
    row |= dict.fromkeys(["required_ebn0", "kind", "bit_rate", "symbol_rate", "bandwidth"])
    row |= dict.fromkeys(["framing_loss", "why"])
    try:
        needed = budget.threshold(scheme, target)
        row |= {"required_ebn0": needed, "kind": str(needed.kind), "method": needed.method}
        solved = solve(budget.with_scheme(scheme), unknowns, digits)
    except NoSolutionError as error:
        status = "no limit" if error.closes else "does not close"
        return row | {"status": status, "note": error.args[0], "why": cases.unsolved(error)}
    except OutsideDataError as error:
        return row | _outside(error, target) | {"why": cases.unanswered(error)}
    except CodegainError as error:
        return row | {"status": "no figure", "note": str(error), "why": cases.unanswered(error)}
    table = work_out(solved)
    cases.examine(solved, table, f"with {scheme.name}: ")
    framing = table.get("framing_loss")
    row["framing_loss"] = justified(framing.spread.design, framing.unit) if framing else 0.0
    for name in ("bit_rate", "symbol_rate", "bandwidth", *_index_line(solved, unknowns)):
        row[name] = justified(table[name].spread.design, table[name].unit)
    return row | {"status": _CLOSES, "limited_by": tightest(solved, table).line.name}


def _index_line(budget: Budget, unknowns: Unknowns) -> list[str]:
    return [] if unknowns.index is None else [budget.inputs[unknowns.index].key.line]


def _outside(error: OutsideDataError, target: Target) -> Row:
    event, knot = error.nearest
    lacking = "" if event == target[0].event else f"no {target[0].event} curve; "
    return {
        "status": "outside its data",
        "note": f"{lacking}nearest point: {event} = {knot}",
        "nearest_ebn0_db": knot.ebn0_db,
        "nearest_error_rate": round_to(knot.rate, RATE_DIGITS),
    }


def _notes(budget: Budget, target: Target, closing: Sequence[Row]) -> list[str]:
    notes = [f"The highest bit rate of each scheme at {target_words(target)}."]
    if budget.stage:
        notes.append(f"Every scheme is sent as {budget.stage.modulation.name}.")
    notes.append(policy_words(budget))
    if len({row.get("word_bits") for row in closing}) > 1:
        notes.append("Words differ in size, which favours the short ones; data.ber does not.")
    if "data.required_ebn0" in budget.inputs:
        notes.append("Each scheme stands on its own Eb/N0, so data.required_ebn0 is not used.")
    if any(row["kind"] == "upper-bound" for row in closing):
        notes.append("Where the Eb/N0 is an upper bound, the true bit rate is higher still.")
    if limited := [str(row["scheme"]) for row in closing if row["limited_by"] == "bandwidth"]:
        notes.append(f"Limited by bandwidth, not by power: {'; '.join(limited)}.")
    return notes


def _display(report: Report, closing: list[Row]) -> list[Report]:
    shown = [column for column in _HEADINGS if any(column in row for row in closing)]
    others = [row for row in report.rows if row["status"] != _CLOSES]
    headings = {"scheme": "Not ranked", "status": "Status", "note": "Why"}
    parts = [Report(closing, [], report.title, _HEADINGS, shown)]
    parts += [Report(others, headings=headings, shown=list(headings))] if others else []
    parts[-1].notes = report.notes
    return [part for part in parts if part.rows or part.title]
