"""Judgements as a report: every row for programs, and what matters for people."""

from collections import Counter
from collections.abc import Sequence

from codegain.support.report import Report, Row
from codegain.tables.verdicts import Checked, Judgement, Verdict


def _row(each: Judgement) -> Row:
    return {
        "source": each.source,
        "where": each.where,
        "printed": each.printed,
        "computed": each.computed and str(each.computed),
        "verdict": str(each.verdict),
        "note": each.note,
    }


def summarise(checks: Sequence[Checked], *, verbose: bool) -> Report:
    everything = [each for check in checks for each in check.judgements]
    quiet = (Verdict.AGREES, Verdict.CLOSE, Verdict.SKIPPED)
    listed = [_row(each) for each in everything if verbose or each.verdict not in quiet]
    counts = [{"source": c.source, **Counter(str(j.verdict) for j in c.judgements)} for c in checks]
    return Report(
        [_row(each) for each in everything],
        display=[
            Report(listed, shown=["where", "printed", "computed", "verdict", "note"]),
            Report(counts),
        ],
        ok=not any(check.having(Verdict.DISAGREES) for check in checks),
    )
