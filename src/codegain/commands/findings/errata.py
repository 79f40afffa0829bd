"""The findings as a Markdown page that is the same on every machine, with or without --full."""

from collections.abc import Iterable, Iterator, Sequence

from codegain.commands.rendering.documents import markdown_text
from codegain.tables.findings import (
    FOUND,
    WRONG,
    Finding,
    as_recorded,
    computed_text,
    confirmations,
    described,
    gather,
)
from codegain.tables.verdicts import Checked, Verdict

_INTRODUCTION = """\
# Errata

<!-- Written by: codegain check --errata FILE. Edit the claims, not this page. -->

What each source gets right, and then what is wrong in it, with the evidence.
`codegain check SOURCE` computes it all again. The bundled reports were read as scanned text, in
model-labelled transcriptions, and no page image was seen. Quotations give the scan as it stands,
in plain characters; square brackets mark what is added or left out."""

_STANDARD = """\
## The standard of proof

| Verdict | What it takes |
| --- | --- |
| erratum | No fair reading makes it true, and no slip of the scan could have produced it |
| doubtful | It is wrong as scanned, and the scan may be the cause |
| damaged | The scan is visibly broken at that place |
| not-reproduced | The source gives the conditions of a measurement, and they give another result |
| uncheckable | The source gives too little. What plausible conditions give is shown, if known |

- A fault of one character is only doubtful, unless the same wrong character stands in a second
  place, or the source's own results follow from it. A missing character is never more than
  doubtful. An equation that the scan has broken into fragments is only damaged.
- A stated approximation or a hedged remark is no error. Its claim is `close` or agrees, and
  `codegain check SOURCE --verbose` shows its size.
- One statement is tested under one set of conditions: the source's, or a stated range.

Findings are listed by their impact on a user of the source. It is *high* if following the text
gives a wrong decoder or a wrong design figure, *medium* if the fault is small or soon noticed, and
*low* if no result changes.

A value marked *recorded* comes from a simulation or a long run. `codegain check --full` repeats
it, and fails if the finding no longer holds."""


def as_errata(checks: Sequence[Checked]) -> str:
    blocks = [_INTRODUCTION]
    if right := confirmations(checks):
        blocks += ["## What the reports get right", _bullets(right)]
    blocks.append(_STANDARD)
    for check in checks:
        steady = [as_recorded(each) for each in check.judgements]
        wrong, unknown = gather(steady, WRONG), gather(steady, [Verdict.UNCHECKABLE])
        if wrong or unknown:
            blocks += [f"## {markdown_text(check.source)}", markdown_text(check.title)]
        if wrong:
            blocks += ["### Findings", *(block for each in wrong for block in _finding(each))]
        if unknown:
            tried = [each for each in unknown if each.judgements[0].headline]
            rest = [row for each in unknown if each not in tried for row in each.judgements]
            blocks += ["### What cannot be checked", _bullets(map(described, rest))]
            blocks += [block for each in tried for block in _finding(each)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _finding(finding: Finding) -> Iterator[str]:
    label = f"{finding.verdict}"
    if finding.verdict in FOUND:
        label += f", {finding.impact} impact"
    yield f"**{markdown_text(finding.headline)}** ({label})"
    if finding.needs_table:
        yield _table(finding)
    else:
        yield _bullets(described(each, finding.own_note(each)) for each in finding.judgements)
    yield markdown_text(finding.shared_note)


def _table(finding: Finding) -> str:
    rows = [["Where", "Printed", "Computed", "Evidence"], ["---"] * 4]
    for each in finding.judgements:
        cells = each.where, each.printed, computed_text(each), finding.own_note(each)
        rows.append([markdown_text(cell) for cell in cells])
    width = 4 if any(row[-1] for row in rows[2:]) else 3
    return "\n".join(f"| {' | '.join(row[:width])} |" for row in rows)


def _bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {markdown_text(line)}" for line in lines)
