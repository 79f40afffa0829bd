"""Choosing the code: schemes by the bit rate at which each closes a link."""

from collections.abc import Sequence

from codegain.calc.targets import Target
from codegain.link.budget import Budget
from codegain.link.directions import full_key, qualified
from codegain.link.policy import policy_words, tightest
from codegain.link.remarks import Remarks
from codegain.link.rows import justified
from codegain.link.sections.data import targets_words
from codegain.link.solve import NoSolutionError, Unknowns, solve
from codegain.link.table import work_out
from codegain.link.topics.base import Direction
from codegain.link.units import show_rate
from codegain.methods.tabulated import RATE_DIGITS, OutsideDataError
from codegain.model.registry import parse_schemes
from codegain.model.scheme import Scheme
from codegain.schemes.dvb.families import dvb_s2_modes
from codegain.schemes.tabulated.ccsds import published_schemes
from codegain.support.digits import round_to
from codegain.support.errors import CodegainError, InputError, located
from codegain.support.figure import ranked_bars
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
COMMAND_SCHEMES = (
    "uncoded",
    "ccsds-tc-bch",
    "ccsds-tc-bch:t=0",
    "ccsds-tc-ldpc:128,64",
    "ccsds-tc-ldpc:512,256",
)
"""Ranked by default on the uplink."""

_HEADINGS = {
    "scheme": "Scheme",
    "word_bits": "Word (bits)",
    "required_ebn0": "Eb/N0 (dB)",
    "kind": "Kind",
    "framing_loss": "Framing (dB)",
    "radio_loss": "Radio loss (dB)",
    "bit_rate": "Bit rate (bit/s)",
    "symbol_rate": "Symbol rate (sym/s)",
    "bandwidth": "Bandwidth (Hz)",
    "peak_index": "Index (rad)",
    "rms_index": "RMS index (rad)",
}
_CLOSES = "closes"


def with_all_modes(names: Sequence[str]) -> list[str]:
    """``dvb-s2`` alone stands for all its modes."""
    return [x for name in names for x in (dvb_s2_modes() if name.lower() == "dvb-s2" else [name])]


def named_schemes(names: Sequence[str], key: str) -> list[Scheme]:
    """Each once. ``key`` is the option or the input that names them."""
    with located(key):
        return list({each.name: each for each in parse_schemes(with_all_modes(names))}.values())


def candidates(
    budget: Budget, names: Sequence[str], key: str = "--scheme"
) -> tuple[list[Scheme], list[Scheme]]:
    """The schemes to rank, and those of them that the user chose: by name, or as the budget's."""
    if budget.target is None:
        ber, wer = (full_key(each, budget.link) for each in ("data.ber", "data.wer"))
        raise InputError(f"--rank needs the error rate to meet: add {ber} or {wer}")
    if names:
        usual, chosen = [], named_schemes(names, key)
    else:
        up = budget.link == "up"
        usual = parse_schemes(COMMAND_SCHEMES if up else [*COMPUTED_SCHEMES, *published_schemes()])
        chosen = [] if budget.scheme is None else [budget.scheme]
    for scheme in chosen:
        budget.check_scheme(scheme)
    return list({each.name: each for each in (*usual, *chosen)}.values()), chosen


def rank(
    whole: Budget, names: Sequence[str], index: str | None, digits: int, link: Direction = "down"
) -> Report:
    """Each scheme at its highest bit rate, best first; with ``index``, each at its best index."""
    budget = whole.of(link)
    schemes, chosen = candidates(budget, names)
    rows: list[Row] = []
    remarks = Remarks()
    with progress("ranking", len(schemes)) as advance:
        for scheme in schemes:
            rows.append(
                _row(whole, link, scheme, Unknowns(full_key(KEY, link), index), digits, remarks)
            )
            advance(1)
    rows.sort(key=lambda row: -float(row["bit_rate"] or 0))
    closing = [row for row in rows if row["status"] == _CLOSES]
    notes = _notes(budget, closing)
    notes = [*map(qualified, notes)] if link == "up" else notes
    notes += [note for each in chosen for note in budget.sent(each).notes]
    notes += remarks.notes(len(rows), reasons=False)
    report = Report(rows, notes, budget.words.get("name", ""), _HEADINGS)
    report.ok = bool(closing)
    report.display = _display(report, closing)
    rates = {str(row["scheme"]): float(row["bit_rate"] or 0) for row in closing}
    values = {name: (rate, show_rate(rate, 4)) for name, rate in rates.items()}
    report.figure = ranked_bars("Highest bit rate that closes (bit/s)", values, report.title)
    return report


def _row(
    whole: Budget,
    link: Direction,
    scheme: Scheme,
    unknowns: Unknowns,
    digits: int,
    remarks: Remarks,
) -> Row:
    budget = whole.of(link)
    target = budget.targets[0]
    row: Row = {"scheme": scheme.name, "rate": scheme.rate}
    if target[0].event != "ber":
        block = budget.sent(scheme).code.block_bits
        row["word_bits"] = target[0].word_bits or (block and block[1])
    row |= dict.fromkeys(["required_ebn0", "kind", "bit_rate", "symbol_rate", "bandwidth"])
    row |= dict.fromkeys(["framing_loss", "why"]) | {"link": link}
    try:
        needed = budget.threshold(scheme).ebn0_db
        row |= {"required_ebn0": needed, "kind": str(needed.kind), "method": needed.method}
        solved = solve(whole.with_scheme(scheme, link), unknowns, digits)
    except NoSolutionError as error:
        status = "no limit" if error.closes else "does not close"
        return row | {"status": status, "note": error.args[0], "why": remarks.unsolved(error)}
    except OutsideDataError as error:
        return row | _outside(error, target) | {"why": remarks.unanswered(error)}
    except CodegainError as error:
        return row | {"status": "no figure", "note": str(error), "why": remarks.unanswered(error)}
    table = work_out(solved)
    remarks.examine(solved, table, f"with {scheme.name}: ")
    limit = tightest(solved, table, link).line.name
    table = {line.name: line for line in table.values() if line.link == link}
    framing = table.get("framing_loss")
    row["framing_loss"] = justified(framing.spread.design, framing.unit) if framing else 0.0
    radio = ["radio_loss"] if "radio_loss" in table else []
    for name in (*radio, "bit_rate", "symbol_rate", "bandwidth", *_index_line(solved, unknowns)):
        row[name] = justified(table[name].spread.design, table[name].unit)
    return row | {"status": _CLOSES, "limited_by": limit}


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


def _notes(budget: Budget, closing: Sequence[Row]) -> list[str]:
    where = " on the uplink" if budget.link == "up" else ""
    notes = [f"The highest bit rate of each scheme{where} at {targets_words(budget)}."]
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
