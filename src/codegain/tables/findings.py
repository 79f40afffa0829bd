"""What is wrong in a source: judgements gathered into findings, and put into words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from codegain.tables.verdicts import Judgement, Verdict, is_percentage, value_text

WRONG = (Verdict.DISAGREES, Verdict.ERRATUM, Verdict.NOT_REPRODUCED, Verdict.DAMAGED)
"""The verdicts that say something is wrong, the gravest first."""

MEANINGS = {
    Verdict.AGREES: "Right to the last printed digit, rounded or truncated",
    Verdict.CLOSE: "Within a tolerance that the claim states and justifies",
    Verdict.ERRATUM: "The source is wrong",
    Verdict.DAMAGED: "The scanned copy is wrong",
    Verdict.NOT_REPRODUCED: "A measured figure that a new measurement does not support",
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
    def shared_note(self) -> str:
        """The explanation that all its claims give, if they give the same."""
        notes = {each.claim.note if each.claim else each.note for each in self.judgements}
        note = " ".join(notes.pop().split())
        return note if not notes and self.judgements[0].note.startswith(note) else ""

    def own_note(self, judgement: Judgement) -> str:
        return judgement.note.removeprefix(self.shared_note).strip()


def gather(judgements: Iterable[Judgement], verdicts: Sequence[Verdict] = WRONG) -> list[Finding]:
    """The findings with these verdicts, in the order of ``verdicts`` and then of the source."""
    groups: dict[tuple[Verdict, str], list[Judgement]] = {}
    for each in judgements:
        if each.verdict in verdicts:
            groups.setdefault((each.verdict, each.headline or each.where), []).append(each)
    findings = [Finding(verdict, headline, group) for (verdict, headline), group in groups.items()]
    return sorted(findings, key=lambda finding: verdicts.index(finding.verdict))


def computed_text(judgement: Judgement) -> str:
    """The computed value, with the per cent sign where the printed one has it."""
    if judgement.computed is None:
        return ""
    percent = judgement.claim is not None and is_percentage(judgement.claim)
    return value_text(judgement.computed) + "%" * percent


def comparison(judgement: Judgement) -> str:
    """The printed and the computed value as a phrase."""
    relation = judgement.claim.relation if judgement.claim else "="
    printed = f"printed {judgement.printed}"
    if relation != "=":
        printed += f" (claimed: {relation})"
    return f"{printed}; computed {computed_text(judgement)}" if judgement.computed else printed


def tally(judgements: Sequence[Judgement], noun: str = "claim") -> str:
    """Such as ``15 claims: 14 agrees, 1 erratum``."""
    counts = Counter(each.verdict for each in judgements)
    parts = ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in Verdict if counts[verdict])
    return f"{counted(len(judgements), noun)}: {parts}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
