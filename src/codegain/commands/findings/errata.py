"""The findings as a Markdown page that is the same on every machine, with or without --full."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from codegain.commands.rendering.documents import markdown_text
from codegain.support.result import Kind, Result
from codegain.tables.findings import WRONG, Finding, computed_text, described, gather
from codegain.tables.verdicts import Checked, Judgement, Verdict

_INTRODUCTION = """\
# Errata

<!-- Written by: codegain check --errata FILE. Edit the claims, not this page. -->

What is wrong in each source, with the evidence. `codegain check SOURCE` computes it all again.
The bundled reports were read as scanned text, in model-labelled transcriptions. No page image was
seen, so whether the report or only the scan is at fault is a judgement.

A value marked *recorded* comes from a simulation or a long run. `codegain check --full` repeats
it, and fails if the finding no longer holds."""

_SECTIONS = {
    Verdict.DISAGREES: "Disagreements",
    Verdict.ERRATUM: "Errors",
    Verdict.NOT_REPRODUCED: "Measurements that were not reproduced",
    Verdict.DAMAGED: "Damage in the scanned copy",
    Verdict.UNCHECKABLE: "What cannot be checked",
}


def as_errata(checks: Sequence[Checked]) -> str:
    blocks = [_INTRODUCTION]
    for check in checks:
        steady = [_steady(each) for each in check.judgements]
        if gather(steady, list(_SECTIONS)):
            blocks += [f"## {markdown_text(check.source)}", markdown_text(check.title)]
        for verdict, heading in _SECTIONS.items():
            if findings := gather(steady, [verdict]):
                blocks.append(f"### {heading}")
                if verdict in WRONG:
                    blocks += [block for finding in findings for block in _finding(finding)]
                else:
                    blocks.append(_listed(each for each in steady if each.verdict is verdict))
    return "\n\n".join(filter(None, blocks)) + "\n"


def _steady(judgement: Judgement) -> Judgement:
    """A judgement that rests on a long run or on random numbers, as its claim records it."""
    claim, computed = judgement.claim, judgement.computed
    random = computed is not None and (computed.kind is Kind.SIMULATED or computed.low is not None)
    if claim is None or judgement.verdict is Verdict.DISAGREES or not (claim.slow or random):
        return judgement
    verdict = Verdict(claim.finding or Verdict.SKIPPED)
    note = " ".join(claim.note.split())
    recorded = Result(f"{claim.corrected} (recorded)") if claim.corrected else None
    return replace(
        judgement, computed=recorded, verdict=verdict, note=note, headline=claim.headline
    )


def _finding(finding: Finding) -> Iterator[str]:
    yield f"**{markdown_text(finding.headline)}.** {markdown_text(finding.shared_note)}".strip()
    if not finding.needs_table:
        yield _listed(finding.judgements, finding)
        return
    rows = [["Where", "Printed", "Computed", "Evidence"], ["---"] * 4]
    for each in finding.judgements:
        cells = each.where, each.printed, computed_text(each), finding.own_note(each)
        rows.append([markdown_text(cell) for cell in cells])
    width = 4 if any(row[-1] for row in rows[2:]) else 3
    yield "\n".join(f"| {' | '.join(row[:width])} |" for row in rows)


def _listed(judgements: Iterable[Judgement], finding: Finding | None = None) -> str:
    lines = (described(each, finding.own_note(each) if finding else None) for each in judgements)
    return "\n".join(f"- {markdown_text(line)}" for line in lines)
