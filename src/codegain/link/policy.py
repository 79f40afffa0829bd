"""What a link must meet in order to close."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from codegain.link.budget import Budget
from codegain.link.keys import UPLINK
from codegain.link.sheet import Line
from codegain.link.table import MARGINS, Table
from codegain.link.topics.base import Direction

ROUNDING_DB = 1e-9
"""A criterion that is missed by no more than this is met: the rest is rounding."""


class Criterion(NamedTuple):
    """The least that one statistic of each margin may be."""

    statistic: str
    """``design``, ``adverse``, ``rss``, or ``sigma`` for the mean less ``sigmas`` deviations."""
    least: float
    sigmas: float = 0

    @property
    def words(self) -> str:
        names = {"sigma": f"mean − {self.sigmas:g}σ", "rss": "RSS"}
        return names.get(self.statistic, self.statistic)

    def value(self, margin: Line) -> float:
        if self.statistic == "sigma":
            return margin.spread.mean_less(self.sigmas)
        if self.statistic == "rss":
            return margin.spread.rss
        return margin.adverse if self.statistic == "adverse" else margin.spread.design


ESA = (Criterion("design", 3), Criterion("rss", 0), Criterion("sigma", 0, 3))


class AppliedCriterion(NamedTuple):
    """One criterion on one line. ``slack`` is the dB to spare."""

    line: Line
    words: str
    value: float
    limit: float
    slack: float

    @property
    def met(self) -> bool:
        return self.slack >= -ROUNDING_DB

    @property
    def is_margin(self) -> bool:
        return self.line.unit.in_decibels

    def __str__(self) -> str:
        name = self.line.title.lower()
        if not self.is_margin:
            return f"the {name} is {self.value:.6g} Hz and may be {self.limit:.6g} Hz"
        places = 2 if self.met else max(2, 1 - math.floor(math.log10(-self.slack)))
        value = round(self.value, places) + 0.0
        return f"the {name} ({self.words}) is {value:.{places}f} dB and needs {self.limit:g} dB"


def criteria(budget: Budget) -> list[Criterion]:
    """The named policy's criteria and the budget's own. With neither, a design margin of 0 dB."""
    own = {
        key.removeprefix("policy."): given.design
        for key, given in budget.inputs.items()
        if key.startswith("policy.")
    }
    found = list(ESA) if "policy.name" in budget.words else []
    if "margin" in own or not found:
        found.append(Criterion("design", own.get("margin", 0)))
    if "sigma" in own:
        found.append(Criterion("sigma", own.get("sigma_margin", 0), own["sigma"]))
    found += [
        Criterion(name, own[f"{name}_margin"])
        for name in ("rss", "adverse")
        if f"{name}_margin" in own
    ]
    return list(dict.fromkeys(found))


def policy_sigmas(budget: Budget) -> float:
    """The n of the budget's own mean - n sigma, or else the customary 3."""
    given = budget.first("policy.sigma", f"{UPLINK}policy.sigma")
    return 3 if given is None else given.design


def outcomes(
    budget: Budget, table: Table, link: Direction | None = None
) -> Iterator[AppliedCriterion]:
    """Each criterion on each margin, and the limit on bandwidth: of one ``link``, or of both.

    Ranging needs both links, so its margin counts on either.
    """
    if budget.uplink is not None and link != "down":
        own = {key.removeprefix(UPLINK): x for key, x in table.items() if key.startswith(UPLINK)}
        yield from _of_one_link(budget.uplink, own) if own else ()
    for outcome in _of_one_link(budget, table):
        if link != "up" or outcome.line.name == "ranging_margin":
            yield outcome


def _of_one_link(budget: Budget, table: Table) -> Iterator[AppliedCriterion]:
    own = [table[name] for name in MARGINS if name in table]
    for criterion in criteria(budget):
        for margin in own:
            value = criterion.value(margin)
            yield AppliedCriterion(
                margin, criterion.words, value, criterion.least, value - criterion.least
            )
    if limit := budget.inputs.get("policy.bandwidth"):
        line = table["bandwidth"]
        slack = 10 * math.log10(limit.design / line.adverse)
        yield AppliedCriterion(line, "at most", line.adverse, limit.design, slack)
    if "policy.pfd" in budget.words:
        line = table["pfd_margin"]
        yield AppliedCriterion(line, "adverse", line.adverse, 0, line.adverse)


def tightest(budget: Budget, table: Table, link: Direction | None = None) -> AppliedCriterion:
    return min(outcomes(budget, table, link), key=lambda outcome: outcome.slack)


def policy_words(budget: Budget) -> str:
    """The policy as one sentence, and one more if the uplink's differs."""
    own = _policy_words(budget)
    if budget.uplink is None or _policy_words(budget.uplink) == own:
        return f"Policy{own}."
    return f"Policy{own}. The uplink's policy{_policy_words(budget.uplink)}."


def _policy_words(budget: Budget) -> str:
    parts = [f"{each.words} ≥ {each.least:g} dB" for each in criteria(budget)]
    name = " (ESA's)" if "policy.name" in budget.words else ""
    limit = budget.inputs.get("policy.bandwidth")
    bandwidth = f"; bandwidth ≤ {limit.design:.6g} Hz" if limit else ""
    flux = "; flux density within the ITU's limit" if "policy.pfd" in budget.words else ""
    return f"{name}: each margin needs {', '.join(parts)}{bandwidth}{flux}"
