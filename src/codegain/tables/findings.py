"""What is wrong in a source: judgements gathered into findings, and put into words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from codegain.support.digits import DEFAULT_DIGITS, format_decimal, round_to
from codegain.support.result import Kind, Result
from codegain.tables.claims import IMPACTS
from codegain.tables.printed import read_printed
from codegain.tables.registry import SOURCES
from codegain.tables.verdicts import Checked, Judgement, Verdict, evidence_of, value_text

WRONG = (
    Verdict.DISAGREES,
    Verdict.ERRATUM,
    Verdict.NOT_REPRODUCED,
    Verdict.DOUBTFUL,
    Verdict.DAMAGED,
)
"""The verdicts that say something is wrong, the gravest first."""

FOUND = WRONG[1:]
"""Those of them that a claim records. They are counted by the finding, not by the claim."""

MEANINGS = {
    Verdict.AGREES: "Right to the last printed digit, rounded or truncated",
    Verdict.CLOSE: "Within a tolerance that the claim states and justifies",
    Verdict.POSSIBLE: "A curve's point that met only the limits, since there is no theory for it",
    Verdict.ERRATUM: "Wrong on any fair reading, and not by a slip of the scan",
    Verdict.DOUBTFUL: "Wrong as scanned, and the scan may be the cause",
    Verdict.DAMAGED: "The scanned copy is visibly broken",
    Verdict.NOT_REPRODUCED: "Measured again under the source's own conditions, and not confirmed",
    Verdict.UNCHECKABLE: "The text gives too little",
    Verdict.SKIPPED: "Needs a long run: check --full",
    Verdict.DISAGREES: "Anything else, and the only verdict that fails a check",
}


@dataclass(frozen=True)
class Finding:
    """One thing to say about a source. A table's sixty wrong cells may be one finding."""

    verdict: Verdict
    headline: str
    judgements: Sequence[Judgement]

    @property
    def impact(self) -> str:
        """The highest impact among its claims."""
        impacts = (each.claim.impact if each.claim else "medium" for each in self.judgements)
        return min(impacts, key=IMPACTS.index)

    @property
    def needs_table(self) -> bool:
        """Whether it has too many claims to be told in sentences."""
        return len(self.judgements) > 3 and not all(map(_in_words, self.judgements))

    @cached_property
    def shared_note(self) -> str:
        """The explanation that most of its claims give, to be said once."""
        notes = Counter(each.claim.note if each.claim else each.note for each in self.judgements)
        ((note, count),) = notes.most_common(1)
        return " ".join(note.split()) if 2 * count > len(self.judgements) else ""

    def own_note(self, judgement: Judgement) -> str:
        return judgement.note.removeprefix(self.shared_note).strip()


def gather(judgements: Iterable[Judgement], verdicts: Sequence[Verdict] = WRONG) -> list[Finding]:
    """The findings with these verdicts, those that matter most to a user of the source first.

    Disagreements lead. What is wrong follows by its impact, and within that in the order of
    ``verdicts`` and of the source.
    """
    groups: dict[tuple[Verdict, str, str], list[Judgement]] = {}
    for each in judgements:
        if each.verdict in verdicts:
            key = each.verdict, each.source, each.headline or each.where
            groups.setdefault(key, []).append(each)

    def rank(finding: Finding) -> tuple[bool, bool, int, int]:
        verdict, impact = finding.verdict, IMPACTS.index(finding.impact)
        passes = verdict is not Verdict.DISAGREES
        return passes, verdict not in WRONG, impact, verdicts.index(verdict)

    findings = [Finding(verdict, name, group) for (verdict, _, name), group in groups.items()]
    return sorted(findings, key=rank)


def all_findings(judgements: Iterable[Judgement], also: Sequence[Verdict] = ()) -> list[Finding]:
    """What is wrong, and any verdicts in ``also``. A skipped finding is given as recorded."""
    known = (
        as_recorded(each)
        if each.verdict is Verdict.SKIPPED and each.claim and each.claim.finding in WRONG
        else each
        for each in judgements
    )
    return gather(known, [*WRONG, *also])


def as_recorded(judgement: Judgement) -> Judgement:
    """A judgement that rests on a long run or on random numbers, as its claim records it."""
    claim, computed = judgement.claim, judgement.computed
    random = computed is not None and (computed.kind is Kind.SIMULATED or computed.low is not None)
    if claim is None or judgement.verdict is Verdict.DISAGREES or not (claim.slow or random):
        return judgement
    verdict = Verdict(claim.finding or Verdict.SKIPPED)
    value = claim.corrected or claim.plausible
    recorded = Result(f"{value} (recorded)") if value else None
    evidence = ""
    if value and claim.evidence and "{as_printed}" not in claim.evidence:
        evidence = f"{evidence_of(claim, value).removesuffix('.')} (recorded)."
    else:
        claim = replace(claim, evidence="")
    note = " ".join(f"{claim.note} {evidence}".split())
    return replace(
        judgement,
        computed=recorded,
        verdict=verdict,
        note=note,
        headline=claim.headline,
        claim=claim,
    )


def confirmed(check: Checked) -> str:
    """What a publication gets right, in a sentence. Nothing is vouched for if a claim disagrees."""
    if check.origin != "report" or check.having(Verdict.DISAGREES):
        return ""
    return SOURCES.find(check.source).confirmed


def confirmations(checks: Iterable[Checked]) -> list[str]:
    """The same of each publication, after its name."""
    return [f"{check.source}: {text}" for check in checks if (text := confirmed(check))]


def _in_words(judgement: Judgement) -> bool:
    """Whether its claim quotes the source, and has a sentence of its own on what was computed."""
    claim = judgement.claim
    return bool(claim and claim.statement and claim.evidence)


def computed_text(judgement: Judgement) -> str:
    """The computed value in the printed one's notation: in per cent, or with an exponent."""
    computed = judgement.computed
    if computed is None:
        return ""
    printed = read_printed(judgement.claim.printed) if judgement.claim else None
    if printed is None or isinstance(computed.value, bool | str):
        return value_text(computed)
    if isinstance(computed.value, int | Fraction) and printed.unit > 1:
        digits = max(printed.digits + 1, DEFAULT_DIGITS)
        return format_decimal(round_to(Fraction(computed.value), digits))
    return value_text(computed) + ("%" if printed.percent else "")


def comparison(judgement: Judgement) -> str:
    """What was printed and what was computed, as a sentence or two that follow a colon."""
    claim, computed = judgement.claim, computed_text(judgement)
    if claim is not None and claim.statement:
        words = f'"{claim.statement}".'
        told = (claim.misprint or claim.evidence) and judgement.verdict is not Verdict.DISAGREES
        if told or not computed:
            return words  # The note gives the values.
        return f"{words} That means {claim.value}; computed {computed}."
    if not computed:
        return f"{judgement.printed.rstrip('.')}." if judgement.printed else ""
    return f"printed {judgement.printed}; computed {computed}."


def described(judgement: Judgement, note: str | None = None) -> str:
    """A judgement in one paragraph, with its own note or another."""
    parts = comparison(judgement), judgement.note if note is None else note
    return f"{judgement.where}: {' '.join(filter(None, parts))}"


def tally(judgements: Sequence[Judgement], noun: str = "claim") -> str:
    """Such as ``15 claims: 11 agrees, 1 erratum, 3 damaged (1 finding)``."""
    counts = Counter(each.verdict for each in judgements if not each.passed_self_test)
    findings = Counter(each.verdict for each in gather(judgements, FOUND))
    parts = []
    for verdict in filter(counts.get, Verdict):
        shared = 0 < findings[verdict] < counts[verdict]
        among = f" ({counted(findings[verdict], 'finding')})" if shared else ""
        parts.append(f"{counts[verdict]:,} {verdict}{among}")
    told = [f"{counted(counts.total(), noun)}: {', '.join(parts)}"]
    if tests := len(judgements) - counts.total():
        told = [*(told if parts else []), f"{counted(tests, 'self-test')} of codegain passed"]
    return "; ".join(told)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
