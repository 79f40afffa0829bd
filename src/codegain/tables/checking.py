"""Checking reports, claims files, budgets and curves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from codegain.link.cautions import all_cautions
from codegain.link.expected import BudgetClaims, Expectation, budget_claims
from codegain.link.policy import tightest
from codegain.link.rows import as_result
from codegain.link.units import UNITS
from codegain.model.registry import SchemeLike
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import InputError, located
from codegain.support.files import PathLike
from codegain.support.parsing import Numeric, check_digits
from codegain.support.progress import progress
from codegain.support.report import Report
from codegain.tables.budget_snapshots import judge_budget, source_of
from codegain.tables.claims import RecordedBudget
from codegain.tables.curves.checking import check_curves
from codegain.tables.curves.conditions import CurveOptions
from codegain.tables.findings import described, tally
from codegain.tables.printed import compare
from codegain.tables.snapshots import check_replaceable, write_snapshot
from codegain.tables.summary import summarise
from codegain.tables.targets import Target, find_targets
from codegain.tables.verdicts import BY_MATCH, Checked, Judgement, Verdict, judge, present_value

_SLOW_CLAIM_WEIGHT = 1000
_SNAPSHOT_NOTE = "A snapshot: agreement shows that nothing has changed, not that it is right."


def check(
    *targets: PathLike | Any,
    scheme: SchemeLike | None = None,
    tolerance_db: Numeric | None = None,
    columns: Mapping[str, Numeric] | None = None,
    word_bits: int | None = None,
    channel: str | None = None,
    where: Mapping[str, Numeric] | None = None,
    word_error: str | None = None,
    full: bool = False,
    verbose: bool = False,
    record: PathLike | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Report:
    """Judge reports, claims files, budgets, curves or folders; with no target, all that is bundled.

    A curve may be a file, a data frame, a dict of columns, a list of rows, an array or a report.
    The report has a row for each claim or point, and is ``ok`` unless one disagrees.
    """
    curves = CurveOptions.parse(
        scheme, tolerance_db, columns, word_bits, channel, word_error, where=where
    )
    checks = examine(targets, curves, full=full, record=record, digits=digits)
    return summarise(checks, overview=not targets, verbose=verbose)


def assert_agrees(
    *targets: PathLike | Any,
    scheme: SchemeLike | None = None,
    tolerance_db: Numeric | None = None,
    columns: Mapping[str, Numeric] | None = None,
    word_bits: int | None = None,
    channel: str | None = None,
    where: Mapping[str, Numeric] | None = None,
    word_error: str | None = None,
    full: bool = False,
) -> None:
    """``check`` for a test suite: raise ``AssertionError``, listing whatever disagrees."""
    __tracebackhide__ = True  # pytest then points at the caller's line.
    curves = CurveOptions.parse(
        scheme, tolerance_db, columns, word_bits, channel, word_error, where=where
    )
    lines = []
    for checked in examine(targets, curves, full=full):
        if failures := checked.having(Verdict.DISAGREES):
            lines.append(f"{checked.source}: {tally(checked.judgements, checked.noun)}")
            lines += [f"  {described(each)}" for each in failures]
            lines += [f"  {note}" for note in checked.notes]
    if lines:
        raise AssertionError("\n".join(lines))


def examine(
    names: Sequence[object],
    curves: CurveOptions,
    *,
    full: bool = False,
    record: PathLike | None = None,
    digits: int = DEFAULT_DIGITS,
) -> list[Checked]:
    """The judgements on every target. ``record`` names a snapshot to write from them."""
    digits = check_digits(digits)
    if record is not None:
        check_replaceable(record)
    targets = find_targets(names, curves=curves.scheme is not None, blanks=record is not None)
    files = [target.sheet or target.name for target in targets if target.origin == "curve"]
    if curves != CurveOptions() and not files:
        raise InputError(
            "--scheme, --channel, --tolerance-db, --column, --where, --word-error and --word-bits "
            "go with a curve file, and no target is one"
        )
    checks = [
        each for file in files for each in check_curves(file, curves, full=full, digits=digits)
    ]
    claims = [claim for target in targets for claim in target.file.claims]
    work = sum(_SLOW_CLAIM_WEIGHT if claim.slow and full else 1 for claim in claims)
    with progress("Checking claims", work) as advance:
        for target in targets:
            if target.origin == "budget":
                checks.append(_check_budget(target.name, digits))
            elif target.origin != "curve":
                checks.append(_check_claims(target, full, digits, advance))
    judgements = [each for checked in checks for each in checked.judgements]
    if all(each.verdict in (Verdict.SKIPPED, Verdict.UNCHECKABLE) for each in judgements):
        reason = judgements[0].note if judgements else "no target holds a claim"
        raise InputError(f"nothing was checked: {reason[:1].lower()}{reason[1:].rstrip('.')}")
    if record is not None:
        write_snapshot(record, checks, digits)
    return checks


def _check_claims(
    target: Target, full: bool, digits: int, advance: Callable[[float], None]
) -> Checked:
    judgements = []
    for claim in target.file.claims:
        if not claim.printed and (full or not claim.slow):
            claim = replace(claim, printed=present_value(claim, digits))
        judgements.append(judge(claim, full=full, digits=digits))
        advance(_SLOW_CLAIM_WEIGHT if claim.slow and full else 1)
    notes = [_SNAPSHOT_NOTE] if target.file.snapshot else []
    budgets: dict[str, list[RecordedBudget]] = {}
    for recorded in target.file.budgets:
        budgets.setdefault(source_of(recorded, target.name), []).append(recorded)
    for source, cases in budgets.items():
        found, remarks = judge_budget(target.name, source, cases, digits)
        judgements += found
        notes += remarks
    title = target.file.title
    return Checked(target.name, target.origin, judgements, title, notes, budgets=list(budgets))


def _check_budget(name: str, digits: int) -> Checked:
    judgements, notes = [], []
    with located(name):
        cases = budget_claims(name)
        for case, claims in cases.items():
            found = [_judge_line(name, line, digits) for line in claims.lines]
            if claims.closes is not None:
                found.append(_judge_closing(name, claims, digits))
            lead = f"{case}: " if case else ""
            judgements += [replace(each, where=lead + each.where) for each in found]
            notes += [f"Warning: {lead}{x}." for x in all_cautions(claims.budget, claims.table)]
    printed = any(claims.lines for claims in cases.values())
    title = "a link budget against its " + ("expected lines" if printed else "policy")
    return Checked(name, "budget", judgements, title, notes, budgets=[name])


def _judge_closing(source: str, claims: BudgetClaims, digits: int) -> Judgement:
    """The value computed is the decibels to spare on the tightest criterion."""
    worst = tightest(claims.budget, claims.table)
    spare = as_result(worst.slack, UNITS["dB"], worst.line.spread.kind)
    return Judgement(
        source,
        "the link closes" if claims.closes else "the link does not close",
        "at least 0 dB to spare" if claims.closes else "under 0 dB to spare",
        spare.rounded(digits),
        Verdict.AGREES if worst.met == claims.closes else Verdict.DISAGREES,
        f"At its tightest, {worst}.",
    )


def _judge_line(source: str, line: Expectation, digits: int) -> Judgement:
    verdict = BY_MATCH[compare(line.computed, line.printed, line.tolerance)]
    shown = max(digits, sum(map(str.isdigit, line.printed)) + 1)
    computed = line.computed.rounded(shown)
    note = f"Tolerance {line.tolerance}. {line.note}".strip() if line.tolerance else line.note
    printed = f"{line.printed} {line.unit}".strip()
    return Judgement(source, line.where, printed, computed, verdict, note)
