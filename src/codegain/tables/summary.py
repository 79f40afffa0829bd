"""Judgements as a report: every row for programs, and what matters for people."""

from collections import Counter
from collections.abc import Iterator, Sequence

from codegain.support.report import Report, Row
from codegain.tables.coverage import decoders_left, skipped_note
from codegain.tables.findings import (
    FOUND,
    WRONG,
    Finding,
    all_findings,
    computed_text,
    confirmations,
    confirmed,
    counted,
    described,
    tally,
)
from codegain.tables.verdicts import Checked, Judgement, Verdict

_MOST_HEADLINES = 9
_MOST_DISAGREEMENTS = 8
_LEGEND = {
    Verdict.ERRATUM: "wrong on any fair reading",
    Verdict.NOT_REPRODUCED: "measured again, with another result",
    Verdict.DOUBTFUL: "wrong as scanned, perhaps by the scan's fault",
    Verdict.DAMAGED: "the scan is visibly broken",
}
_HEADINGS = {key: key.capitalize() for key in ("where", "printed", "computed", "verdict", "note")}


def summarise(
    checks: Sequence[Checked], *, overview: bool = False, verbose: bool = False
) -> Report:
    """With ``overview``, one screen; else each finding in full; with ``verbose``, every claim."""
    judgements = [each for check in checks for each in check.judgements]
    if overview and not verbose:
        display = [_overview(checks)]
    else:
        display = [part for check in checks for part in _details(check, verbose, len(checks) == 1)]
        display += [count_table(checks)] if len(checks) > 1 else []
    figures = [check.figure for check in checks if check.figure]
    return Report(
        [_row(each) for each in judgements],
        [f"{check.source}: {note}" for check in checks for note in check.notes],
        display=display,
        figure=figures[0] if len(figures) == 1 else None,
        ok=all(each.verdict is not Verdict.DISAGREES for each in judgements),
    )


def _row(judgement: Judgement) -> Row:
    computed = judgement.computed
    return {
        "source": judgement.source,
        "where": judgement.where,
        "printed": judgement.printed,
        "computed": computed.value if computed else None,  # Bare, so that no digit is cut.
        "verdict": str(judgement.verdict),
        "note": judgement.note,
        "kind": str(computed.kind) if computed else None,
    }


def count_table(checks: Sequence[Checked]) -> Report:
    """How many claims of each source have each verdict, and then how many findings it has."""
    counts = [_counts(check.judgements) for check in checks]
    names = [check.source for check in checks]
    total = sum(counts, Counter[Verdict]())
    found = [verdict for verdict in FOUND if total[verdict]]
    verdicts = [v for v in Verdict if v not in FOUND and (total[v] or v is Verdict.DISAGREES)]
    verdicts += found
    headings = {v: "hold" if v is Verdict.AGREES else v.replace("-", " ") for v in verdicts}
    rows: list[Row] = [
        {"Source": name, **{heading: count[verdict] for verdict, heading in headings.items()}}
        for name, count in zip([*names, "all"], [*counts, total], strict=True)
    ]
    report = Report(rows if len(checks) > 1 else rows[:1])
    if found:
        legend = "; ".join(f"{verdict}: {_LEGEND[verdict]}" for verdict in found)
        report.notes = [
            f"Columns up to 'disagrees' count claims. The rest count findings, each of one or "
            f"more claims ({legend})."
        ]
    if tests := sum(each.passed_self_test for check in checks for each in check.judgements):
        report.notes.append(f"Not counted: {counted(tests, 'self-test')} that codegain passed.")
    return report


def _counts(judgements: Sequence[Judgement]) -> Counter[Verdict]:
    """A claim that is close holds, as one that agrees does."""
    theirs = (each.verdict for each in judgements if not each.passed_self_test)
    claims = Counter(verdict for verdict in theirs if verdict not in FOUND)
    claims[Verdict.AGREES] += claims.pop(Verdict.CLOSE, 0)
    return claims + Counter(f.verdict for f in all_findings(judgements) if f.verdict in FOUND)


def claim_table(judgements: Sequence[Judgement], *, notes: bool) -> Report:
    rows = [_row(each) | {"computed": computed_text(each)} for each in judgements]
    return Report(rows, headings=_HEADINGS, shown=list(_HEADINGS)[: None if notes else -1])


def _overview(checks: Sequence[Checked]) -> Report:
    report = count_table(checks)
    judgements = [each for check in checks for each in check.judgements]
    if skipped := any(check.having(Verdict.SKIPPED) for check in checks):
        report.notes[-1:] = [" ".join([*report.notes[-1:], skipped_note(judgements)])]
    right = confirmations(checks)
    report.notes += ["What the reports get right:", *right] if right else []
    report.notes += _headlines(judgements)
    failures = [each for check in checks for each in check.having(Verdict.DISAGREES)]
    for each in failures[:_MOST_DISAGREEMENTS]:
        report.notes.append(f"DISAGREES: {each.source}, {described(each, '')}")
    if len(failures) > _MOST_DISAGREEMENTS:
        report.notes.append(f"{len(failures) - _MOST_DISAGREEMENTS} more disagree.")
    report.notes.append(
        "'codegain check SOURCE' gives the evidence; --verbose lists every claim"
        + ("; --full skips none." if skipped else ".")
    )
    return report


def _headlines(judgements: Sequence[Judgement]) -> list[str]:
    """A line for each of the findings that matter most."""
    findings = [each for each in all_findings(judgements) if each.verdict in FOUND]
    lines = [
        f"{each.verdict}, {each.judgements[0].source}: {each.headline}."
        for each in findings[:_MOST_HEADLINES]
    ]
    heading = f"Of the {counted(len(findings), 'finding')}, these matter most:"
    return [heading, *lines] if lines else []


def _details(check: Checked, verbose: bool, alone: bool) -> Iterator[Report]:
    """One target's findings. Among many, a target with nothing to say is only counted."""
    if check.origin == "curve":
        listed = check.judgements if verbose else check.having(*WRONG, Verdict.UNCHECKABLE)
        parts = [claim_table(listed, notes=True)] if listed else []
    else:
        explained = [Verdict.UNCHECKABLE]
        if verbose:
            explained.append(Verdict.CLOSE)
        findings = all_findings(check.judgements, explained)
        rows = [row for each in findings for row in _explain(each)]
        every = verbose or (alone and check.origin == "budget")
        parts = [claim_table(check.judgements, notes=False)] if every else []
        if right := confirmed(check):
            rows.insert(0, {"Verdict": "confirmed", "Finding": right})
        parts += [Report(rows)] if rows else []
    if parts or check.notes or alone:
        parts = parts or [Report([])]
        parts[0].title = f"{check.source}: {check.title}" if check.title else check.source
        parts[-1].notes = [f"{tally(check.judgements, check.noun)}.", *check.notes]
        if check.having(Verdict.SKIPPED):
            skipped = counted(len(check.having(Verdict.SKIPPED)), "skipped claim")
            parts[-1].notes.append(f"Add --full to run the {skipped}.")
            if decoders_left(check.judgements):
                parts[-1].notes.append(skipped_note(check.judgements))
        yield from parts


def _explain(finding: Finding) -> list[Row]:
    lines = [finding.headline] if finding.judgements[0].headline else []
    for each in finding.judgements:
        lines.append(described(each, finding.own_note(each)))
    lines += [finding.shared_note] if finding.shared_note else []
    return [
        {"Verdict": "" if index else str(finding.verdict), "Finding": line}
        for index, line in enumerate(lines)
    ]
