"""Judging a claim."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Any, Literal

from codegain.model.catalogue import find_quantity
from codegain.support.digits import DEFAULT_DIGITS, MAX_DIGITS, context, round_to
from codegain.support.errors import InputError, NoAnswerError, located, unknown_name
from codegain.support.figure import Figure
from codegain.support.result import Result
from codegain.tables.claims import Claim
from codegain.tables.printed import Match, compare, read_printed


class Verdict(StrEnum):
    AGREES = "agrees"
    CLOSE = "close"
    POSSIBLE = "possible"
    ERRATUM = "erratum"
    DOUBTFUL = "doubtful"
    DAMAGED = "damaged"
    NOT_REPRODUCED = "not-reproduced"
    UNCHECKABLE = "uncheckable"
    SKIPPED = "skipped"
    DISAGREES = "disagrees"


BY_MATCH = {Match.DIGITS: Verdict.AGREES, Match.CLOSE: Verdict.CLOSE, Match.NO: Verdict.DISAGREES}


@dataclass(frozen=True)
class Judgement:
    """One row of ``check``."""

    source: str
    where: str
    printed: str
    computed: Result | None
    verdict: Verdict
    note: str = ""
    headline: str = ""
    """What is wrong, in a few words; empty where nothing is."""
    claim: Claim | None = None
    """What was judged, where a claims file could state it."""

    @property
    def passed_self_test(self) -> bool:
        """Such a row is not counted among the source's claims that hold."""
        held = self.verdict in (Verdict.AGREES, Verdict.CLOSE)
        return held and self.claim is not None and self.claim.self_test


@dataclass(frozen=True)
class Checked:
    """The judgements on one report, claims file, budget or curve."""

    source: str
    origin: Literal["report", "claims", "budget", "curve"]
    judgements: Sequence[Judgement]
    title: str = ""
    notes: Sequence[str] = ()
    figure: Figure | None = None
    budgets: Sequence[str] = ()
    """The budgets that were worked out for it."""

    @property
    def noun(self) -> str:
        """What each judgement is about."""
        return {"curve": "point", "budget": "line"}.get(self.origin, "claim")

    def having(self, *verdicts: Verdict) -> list[Judgement]:
        return [each for each in self.judgements if each.verdict in verdicts]


def judge(claim: Claim, *, full: bool = False, digits: int = DEFAULT_DIGITS) -> Judgement:
    """Compute a claim's quantity and give the verdict. ``full`` runs slow claims too."""
    shown = f"{claim.statement} [{claim.value}]" if claim.statement else claim.value
    row = Judgement(claim.source, claim.where, shown, None, Verdict.UNCHECKABLE, claim=claim)
    if claim.finding == Verdict.UNCHECKABLE and not claim.plausible:
        return replace(row, note=claim.note)
    with located(f"{claim.source}, {claim.where}"):
        if claim.slow and not full:
            find_quantity(claim.quantity).arguments(claim.args)  # A typo need not wait for --full.
            return replace(row, verdict=Verdict.SKIPPED, note="Needs a long run: use check --full.")
        try:
            computed = _compute(claim, {}, digits)
            verdict, evidence = _weigh(claim, computed, digits)
        except NoAnswerError as error:
            return replace(row, verdict=Verdict.DISAGREES, note=f"No value: {error}.")
    if computed.low is not None and computed.high is not None:
        scale, sign = (100, "%") if _is_percentage(claim) else (1, "")
        low, high = scale * computed.low, scale * computed.high
        evidence += f" 95% interval: {low:.4g}{sign} to {high:.4g}{sign}."
    label = "A self-test of codegain." if claim.self_test else ""
    return replace(
        row,
        computed=_like_printed(claim, computed, digits),
        verdict=verdict,
        note=" ".join(f"{label} {claim.note} {evidence}".split()),
        headline=claim.headline if verdict == claim.finding else "",
    )


def present_value(claim: Claim, digits: int = DEFAULT_DIGITS) -> str:
    """What a claim's quantity gives today, as it would be printed."""
    with located(f"{claim.source}, {claim.where}"):
        return _text(claim, _compute(claim, {}, digits), digits)


def _is_percentage(claim: Claim) -> bool:
    printed = read_printed(claim.printed)
    return printed is not None and printed.percent


def _weigh(claim: Claim, computed: Result, digits: int) -> tuple[Verdict, str]:
    """The verdict, and a sentence of evidence for it."""
    match = compare(computed, claim.printed, claim.tolerance, claim.relation)
    if not claim.finding:
        numeric = not isinstance(computed.value, bool | str)
        unread = not match and numeric and read_printed(claim.printed) is None
        return BY_MATCH[match], "The printed text is not a number." if unread else ""
    stale = f"The recorded finding ({claim.finding}) no longer holds:"
    right = _text(claim, computed, digits)
    if claim.plausible:
        if not compare(computed, claim.plausible, claim.tolerance):
            return Verdict.DISAGREES, f"{stale} its plausible value is {claim.plausible}."
        return Verdict.UNCHECKABLE, evidence_of(claim, right)
    if claim.corrected and not compare(computed, claim.corrected, claim.tolerance):
        return Verdict.DISAGREES, f"{stale} its correction is {claim.corrected}."
    if claim.misprint:
        literal = _compute(claim, claim.misprint, digits)
        if not match or compare(literal, claim.printed, claim.tolerance, claim.relation):
            return Verdict.DISAGREES, f"{stale} {claim.printed} should follow the correction alone."
        wrong = _text(claim, literal, digits)
        plain = f"As printed, the result is {wrong}. With the correction, it is {right}."
        return Verdict(claim.finding), evidence_of(claim, right, wrong) or plain
    if match:
        return Verdict.DISAGREES, f"{stale} the printed value matches."
    if claim.cause:
        slipped = _compute(claim, claim.cause, digits)
        wrong = _text(claim, slipped, digits)
        gives = f"{_settings(claim.cause)} gives {wrong}."
        if not compare(slipped, claim.printed, claim.tolerance, claim.relation):
            return Verdict.DISAGREES, f"{stale} {gives}"
        plain = f"Cause reproduced: {gives}"
        return Verdict(claim.finding), evidence_of(claim, right, wrong) or plain
    return Verdict(claim.finding), evidence_of(claim, right)


def evidence_of(claim: Claim, computed: str, as_printed: str = "") -> str:
    """The claim's own sentence on what was computed, with the values put in."""
    return claim.evidence.replace("{computed}", computed).replace("{as_printed}", as_printed)


def _digits(claim: Claim, least: int) -> int:
    """Enough digits to show beside the claim's own."""
    numbers = [read_printed(text) for text in (claim.printed, claim.corrected, claim.plausible)]
    return min(max([least, *(each.digits + 1 for each in numbers if each)]), MAX_DIGITS)


def _compute(claim: Claim, further: Mapping[str, Any], digits: int) -> Result:
    entry = find_quantity(claim.quantity)
    # In steps of ten digits, so that the cells of one table share a computation.
    outputs = entry.evaluate({**claim.args, **further}, (_digits(claim, digits) + 13) // 10 * 10)
    name = claim.output or "value"
    if name not in outputs:
        if not claim.output:
            raise InputError(f"output must pick one of {', '.join(outputs)}")
        raise unknown_name(f"{claim.quantity} output", name, outputs)
    result = outputs[name]
    if result is None:
        raise NoAnswerError(f"{name} of {claim.quantity} is unknown here")
    return result


def _like_printed(claim: Claim, result: Result, digits: int) -> Result:
    """``result`` cut to a digit more than was printed, and in per cent if that was."""
    value = result.value
    percent = _is_percentage(claim)
    if isinstance(value, bool | str) or (
        isinstance(value, int | Fraction) and not percent and value.denominator == 1
    ):
        return result
    shown = round_to(
        value if isinstance(value, Decimal) else Fraction(value), _digits(claim, digits)
    )
    if percent:
        shown = context(MAX_DIGITS).scaleb(shown, 2)
    return replace(result, value=shown)


def _text(claim: Claim, result: Result, digits: int) -> str:
    text = value_text(_like_printed(claim, result, digits))
    return f"{text}%" if _is_percentage(claim) else text


def value_text(result: Result) -> str:
    return str(result).lower() if isinstance(result.value, bool) else str(result)


def _settings(arguments: Mapping[str, Any]) -> str:
    return " ".join(f"{key}={value}" for key, value in arguments.items())
