"""A budget's table as it stood on one day, and today's table beside it."""

import math
import os
from collections.abc import Iterator, Mapping
from decimal import Decimal

from codegain.link.examples import is_example
from codegain.link.expected import BudgetClaims, budget_claims
from codegain.link.policy import policy_sigmas, tightest
from codegain.link.rows import as_result, statistics
from codegain.link.table import MARGINS
from codegain.support.digits import FLOAT_DIGITS, format_decimal, round_to
from codegain.support.errors import InputError, located, quoted
from codegain.support.files import PathLike
from codegain.support.result import Result
from codegain.tables.claims import RecordedBudget
from codegain.tables.printed import compare, read_printed
from codegain.tables.verdicts import BY_MATCH, Judgement, Verdict

Values = dict[str, tuple[Result, str]]
"""Each statistic of one line, with its unit."""


def identity(source: str) -> str:
    """The same for every name of one budget."""
    return source if is_example(source) else os.path.realpath(source)


def record_budget(source: str, snapshot: PathLike, digits: int) -> list[RecordedBudget]:
    """Every line of each case. The file is named from the snapshot's folder, to move with it."""
    example, file = source, ""
    if not is_example(source):
        if not os.path.isfile(source):
            raise InputError(f"--record needs a budget that is a file, got {quoted(source)}")
        folder, name = os.path.split(source)
        path = os.path.join(os.path.realpath(folder), name)
        example, file = "", os.path.relpath(path, _folder(snapshot)).replace(os.sep, "/")
    digits = min(digits, FLOAT_DIGITS)
    with located(source):
        cases = budget_claims(source)
    return [
        RecordedBudget(
            *(file, example, case, tightest(claims.budget, claims.table).met),
            {
                line: {name: _padded(*each, digits) for name, each in values.items()}
                for line, values in _values(claims, every=False).items()
            },
        )
        for case, claims in cases.items()
    ]


def _folder(snapshot: PathLike) -> str:
    return os.path.realpath(os.path.dirname(snapshot))


def source_of(recorded: RecordedBudget, snapshot: PathLike) -> str:
    """The budget that a snapshot names, as it is found from here."""
    if recorded.example:
        return recorded.example
    return os.path.join(os.path.dirname(snapshot) or os.curdir, recorded.file)


def _values(claims: BudgetClaims, *, every: bool) -> dict[str, Values]:
    """Without ``every``, only the design value of a line that is no margin and has no tolerance."""
    found = {}
    for key, line in claims.table.items():
        whole = every or line.spread.shifts or line.name in MARGINS
        found[key] = {
            name: (
                as_result(value, line.unit, line.spread.kind),
                "dB²" if name == "variance" else line.unit.name,
            )
            for name, value in statistics(line, policy_sigmas(claims.budget)).items()
            if value is not None and math.isfinite(value) and (whole or name == "design")
        }
    return found


def _padded(result: Result, unit: str, digits: int) -> str:
    """With its trailing zeros, since a value is held only to the digits that are written."""
    assert isinstance(result.value, Decimal)
    value = round_to(result.value, digits)
    if not value:
        return f"{0:.{digits}f} {unit}".strip()
    value = value.quantize(Decimal(1).scaleb(value.adjusted() + 1 - digits))
    return f"{format_decimal(value)} {unit}".strip()


def judge_budget(
    snapshot: str, source: str, recorded: list[RecordedBudget], digits: int
) -> tuple[list[Judgement], list[str]]:
    """The verdicts on one budget's recorded cases, and a note on whatever is new in it."""
    with located(snapshot), located(source):
        cases = budget_claims(source)
    name = recorded[0].file or recorded[0].example
    judgements = []
    new = [f"the case {quoted(x)}" for x in cases if x not in {each.case for each in recorded}]
    for each in recorded:
        lead = f"{name}, {each.case}: " if each.case else f"{name}: "
        if each.case not in cases:
            gone = "The budget no longer has this case."
            judgements.append(
                Judgement(snapshot, f"{lead}lines", "", None, Verdict.DISAGREES, gone)
            )
            continue
        claims = cases[each.case]
        judgements += _judge_lines(snapshot, lead, each, _values(claims, every=True), digits)
        worst = tightest(claims.budget, claims.table)
        verdict = Verdict.AGREES if worst.met == each.closes else Verdict.DISAGREES
        then, now = str(each.closes).lower(), Result(worst.met, worst.line.spread.kind)
        note = f"At its tightest, {worst}."
        judgements.append(Judgement(snapshot, f"{lead}the link closes", then, now, verdict, note))
        new += [f"the line {key}" for key in claims.table if key not in each.lines]
    notes = [f"Not in the snapshot of {name}: {', '.join(dict.fromkeys(new))}."] if new else []
    return judgements, notes


def _judge_lines(
    snapshot: str, lead: str, recorded: RecordedBudget, today: Mapping[str, Values], digits: int
) -> Iterator[Judgement]:
    for line, texts in recorded.lines.items():
        for statistic, text in texts.items():
            where = f"{lead}{line}, {statistic}"
            number, _, unit = text.strip().partition(" ")
            if (printed := read_printed(number)) is None:
                raise InputError(f"{snapshot}, {where} must be a number, got {quoted(text)}")
            result, own_unit = today.get(line, {}).get(statistic, (None, unit))
            if result is None or own_unit != unit.strip():
                why = (
                    f"It is in {own_unit}."
                    if result is not None
                    else "The budget no longer has this value."
                )
                yield Judgement(snapshot, where, text, None, Verdict.DISAGREES, why)
            else:
                shown = result.rounded(max(digits, printed.digits + 1))
                yield Judgement(snapshot, where, text, shown, BY_MATCH[compare(result, number)])
