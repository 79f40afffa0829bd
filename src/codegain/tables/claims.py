"""Claims as data: a printed value, where it stands, and the quantity that should give it."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from codegain.support.errors import InputError, TooLargeError, located, quoted, unknown_name
from codegain.support.files import PathLike, check_format, parse_toml, read_text

FORMAT = 1
MAX_CLAIMS = 50_000
FINDINGS = ("erratum", "doubtful", "damaged", "not-reproduced", "uncheckable")
IMPACTS = ("high", "medium", "low")
RELATIONS = ("=", "<", "<=", ">", ">=")


@dataclass(frozen=True)
class Claim:
    """One ``[[claim]]`` of a claims file. Nothing in it is ever run as code."""

    source: str
    where: str
    printed: str = ""
    """As text, so that its digits count: ``1.60e-9``, ``39.1%``, ``true``, ``10011001``."""
    quantity: str = ""
    args: Mapping[str, Any] = field(default_factory=dict)
    output: str = ""
    relation: str = "="
    """How the computed value should stand to the printed one."""
    tolerance: str = ""
    """``4%`` of the printed value, or ``0.1`` in its unit. The note must justify it."""
    note: str = ""
    statement: str = ""
    """The printed words or equation, where ``printed`` is only the number that tests them."""
    finding: str = ""
    """What is known to be wrong; it needs ``corrected``, ``cause`` or ``misprint`` as proof."""
    headline: str = ""
    """The finding in a few words, for the summary. Claims that share one are one finding."""
    impact: str = "medium"
    """How much the finding matters to a user of the source. Findings are listed in this order."""
    corrected: str = ""
    """The right value, which the computed one must match while the printed one must not."""
    cause: Mapping[str, Any] = field(default_factory=dict)
    """Further arguments under which the quantity gives the wrong, printed value."""
    misprint: Mapping[str, Any] = field(default_factory=dict)
    """Further arguments that evaluate ``statement`` as printed, which must miss ``printed``."""
    plausible: str = ""
    """For an uncheckable claim: what the quantity gives under conditions that are only assumed."""
    evidence: str = ""
    """A sentence on what was computed. ``{computed}`` stands for the value, and ``{as_printed}``
    for the value under ``cause`` or ``misprint``."""
    slow: bool = False
    """Needs a long simulation, so it is skipped without ``--full``."""
    self_test: bool = False
    """It tests codegain against the source's definitions, so passing says nothing of the source."""

    @property
    def value(self) -> str:
        """What is printed, after its relation: ``< 1e-3``."""
        return self.printed if self.relation == "=" else f"{self.relation} {self.printed}"


@dataclass(frozen=True)
class RecordedBudget:
    """One ``[[budget]]`` of a snapshot: one case of a budget's file, or of a bundled example."""

    file: str = ""
    example: str = ""
    case: str = ""
    closes: bool = True
    lines: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Each line's statistics, as text with a unit."""


@dataclass(frozen=True)
class ClaimsFile:
    title: str
    claims: Sequence[Claim]
    snapshot: bool = False
    """The values are codegain's own results on one day, and not a publication's."""
    budgets: Sequence[RecordedBudget] = ()


_TABLES = ("args", "cause", "misprint")
_KEYS = [each.name for each in fields(Claim) if each.name != "source"]
_FILE_KEYS = ("format", "title", "snapshot", "claim", "budget")


def read_document(path: PathLike) -> dict[str, Any]:
    """A TOML file. One with too many claims is refused before the slow work of parsing it."""
    text = read_text(path)
    _check_count(text.count("[[claim]]"), os.fspath(path))
    return parse_toml(text, os.fspath(path))


def parse_claims(
    document: Mapping[str, Any], name: str, source: str, *, blanks: bool = False
) -> ClaimsFile:
    """A parsed file's claims; ``name`` is the file as messages call it.

    With ``blanks``, a claim may leave ``printed`` out, to have it recorded.
    """
    if "format" in document:  # First, since a later format may have keys that are unknown here.
        check_format(document["format"], FORMAT, name)
    for key in document:
        if key not in _FILE_KEYS:
            raise unknown_name(f"key in {name}:", key, _FILE_KEYS)
    check_format(document.get("format"), FORMAT, name)
    title, snapshot = document.get("title", ""), document.get("snapshot", False)
    if isinstance(title, dict | list) or not isinstance(snapshot, bool):
        raise InputError(f"{name}: title must be text, and snapshot true or false")
    entries = document.get("claim", [])
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f"{name}: each claim must start with [[claim]], in double brackets")
    _check_count(len(entries), name)
    claims = []
    for number, entry in enumerate(entries, 1):
        with located(f"{name}, claim {number}"):
            claims.append(_claim(entry, source, blanks))
    return ClaimsFile(str(title), claims, snapshot, _budgets(document.get("budget", []), name))


def _budgets(entries: Any, name: str) -> list[RecordedBudget]:
    if isinstance(entries, list) and all(map(_is_recorded_budget, entries)):
        return [RecordedBudget(**entry) for entry in entries]
    raise InputError(
        f"{name}: each [[budget]] needs file or example, closes, and lines with their values as "
        "text, and may name a case; write it again with 'codegain check BUDGET --record'"
    )


def _is_recorded_budget(entry: Any) -> bool:
    types = {"file": str, "example": str, "case": str, "closes": bool, "lines": dict}
    return (
        isinstance(entry, dict)
        and all(type(value) is types.get(key) for key, value in entry.items())
        and entry.keys() >= {"closes", "lines"}
        and bool(entry.get("file")) != bool(entry.get("example"))
        and all(
            isinstance(line, dict) and all(isinstance(text, str) for text in line.values())
            for line in entry["lines"].values()
        )
    )


def _check_count(count: int, name: str) -> None:
    if count > MAX_CLAIMS:
        raise TooLargeError(f"{name} may hold {MAX_CLAIMS:,} claims, got {count:,}")


def _claim(entry: Mapping[str, Any], source: str, blanks: bool) -> Claim:
    values: dict[str, Any] = {}
    for key, value in entry.items():
        if key not in _KEYS:
            raise unknown_name("key", key, _KEYS)
        if key in _TABLES:
            if not isinstance(value, dict):
                raise InputError(f"{key} must be a table such as {{ n = 6 }}, got {quoted(value)}")
        elif key in ("slow", "self_test"):
            if not isinstance(value, bool):
                raise InputError(f"{key} must be true or false, got {quoted(value)}")
        elif isinstance(value, dict | list):
            raise InputError(f"{key} must be text, got {quoted(value)}")
        else:
            value = str(value).lower() if isinstance(value, bool) else str(value).strip()
        values[key] = value.lower() if key in ("finding", "impact") else value
    if not values.get("where"):
        raise InputError("where is missing")
    if not values.get("printed") and (not blanks or "finding" in values):
        raise InputError("printed is missing")
    claim = Claim(source=source, **values)
    _check_consistent(claim)
    return claim


def _check_consistent(claim: Claim) -> None:
    if claim.finding and claim.finding not in FINDINGS:
        raise unknown_name("finding", claim.finding, FINDINGS)
    if claim.impact not in IMPACTS:
        raise unknown_name("impact", claim.impact, IMPACTS)
    if claim.relation not in RELATIONS:
        raise unknown_name("relation", claim.relation, RELATIONS)
    if (claim.finding or claim.tolerance) and not claim.note:
        raise InputError("a finding or a tolerance needs a note that gives its reason")
    if claim.self_test and claim.finding:
        raise InputError("a self_test takes no finding, since it says nothing of the source")
    proof = claim.corrected or claim.cause or claim.misprint
    if claim.evidence and not (proof or claim.plausible):
        raise InputError("evidence goes with corrected, cause, misprint or plausible")
    if "{as_printed}" in claim.evidence and not (claim.cause or claim.misprint):
        raise InputError("{as_printed} in evidence needs cause or misprint")
    if claim.finding == "uncheckable":
        if proof or bool(claim.quantity) != bool(claim.plausible):
            raise InputError(
                "an uncheckable claim takes no quantity and no correction, "
                "or else a quantity with its plausible value"
            )
    elif claim.plausible:
        raise InputError("plausible goes with finding = 'uncheckable'")
    elif not claim.quantity:
        raise InputError("quantity is missing")
    elif claim.finding and not proof:
        raise InputError(f"finding = {claim.finding!r} needs corrected, cause or misprint as proof")
    elif proof and not claim.finding:
        raise InputError("corrected, cause and misprint go with a finding, such as 'erratum'")


def claims_text(file: ClaimsFile) -> str:
    """A claims file as TOML, which ``parse_claims`` reads back the same."""
    lines = [f"format = {FORMAT}", f"title = {_toml(file.title)}"]
    if file.snapshot:
        lines.append("snapshot = true")
    blank = Claim("", "")
    for claim in file.claims:
        given = [key for key in _KEYS if getattr(claim, key) != getattr(blank, key)]
        lines += ["", "[[claim]]", *(f"{key} = {_toml(getattr(claim, key))}" for key in given)]
    for budget in file.budgets:
        named = [key for key in ("file", "example", "case") if getattr(budget, key)]
        lines += ["", "[[budget]]"]
        lines += [f"{key} = {_toml(getattr(budget, key))}" for key in (*named, "closes")]
        lines += ["", "[budget.lines]"]
        lines += [f"{_toml(key)} = {_toml(values)}" for key, values in budget.lines.items()]
    return "\n".join(lines) + "\n"


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        keys = (key if key.isidentifier() else _toml(key) for key in value)
        return "{ " + ", ".join(map("{} = {}".format, keys, map(_toml, value.values()))) + " }"
    if isinstance(value, int):
        return str(value).lower()
    return json.dumps(str(value), ensure_ascii=False).replace("\x7f", r"\u007f")
