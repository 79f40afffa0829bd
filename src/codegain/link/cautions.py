"""Where a table that was worked out may be wrong by half a decibel or more."""

from collections.abc import Callable, Iterator

from codegain.link.budget import Budget
from codegain.link.keys import is_loss
from codegain.link.policy import ROUNDING_DB, tightest
from codegain.link.signal_cautions import SIGNAL_CHECKS
from codegain.link.sky_cautions import SKY_CHECKS
from codegain.link.table import Table, margins, of_each_link
from codegain.link.topics.antennas import ENDS
from codegain.support.progress import notice

LOBE_BEAMWIDTHS = 0.7
LOBE_DEG = 45
"""A Gaussian lobe holds to half a decibel while the pointing error is within both of these."""
ANY_TAPER_DB = 1
"""The pointing loss up to which a dish's taper moves it by less than half a decibel."""

Check = Callable[[Budget, Table], Iterator[str]]


def all_cautions(budget: Budget, table: Table) -> list[str]:
    """Every warning that a table earns, on either link."""
    return of_each_link(_of_one_link, budget, table)


def _of_one_link(budget: Budget, table: Table) -> list[str]:
    return [text for check in CHECKS for text in check(budget, table)]


def warn(warnings: list[str]) -> list[str]:
    """Say each on stderr at once, and return them as notes."""
    for warning in warnings:
        notice(f"warning: {warning}")
    return [f"Warning: {warning}." for warning in warnings]


def _pointing(budget: Budget, table: Table) -> Iterator[str]:
    for end in ENDS:
        if f"{end}.pointing_error" not in budget.inputs or f"{end}.pattern" in budget.words:
            continue
        error, beam = table[f"{end}_pointing_error"].adverse, table[f"{end}_beamwidth"].adverse
        if error > min(LOBE_BEAMWIDTHS * beam, LOBE_DEG):
            yield (
                f"{end}.pointing_error reaches {error:.3g} deg, past {LOBE_BEAMWIDTHS} beamwidths "
                f"or {LOBE_DEG} deg, where a real antenna may lose several dB more than a Gaussian "
                f"lobe; give {end}.losses.pointing from its pattern instead"
            )
        elif f"{end}.beamwidth" not in budget.inputs:
            loss = table[f"{end}_pointing_loss"].adverse
            if loss > ANY_TAPER_DB:
                yield (
                    f"the {end}'s pointing loss of up to {loss:.2f} dB rests on a usual beamwidth, "
                    f"and an evenly lit dish loses 40% more or worse; give {end}.beamwidth"
                )


def _framing_counted_twice(budget: Budget, table: Table) -> Iterator[str]:
    if "framing_loss" in table:
        for key in filter(is_loss, budget.inputs):
            if {"framing", "marker", "asm", "tail"} & set(key.rpartition(".")[2].split("_")):
                yield f"{key} may repeat the framing loss, which is counted; if so, remove it"


def _adverse_margins(budget: Budget, table: Table) -> Iterator[str]:
    negative = [line for line in margins(table) if line.adverse < -ROUNDING_DB]
    if negative and tightest(budget, table).met:
        values = [f"the adverse {line.label.lower()} is {line.adverse:.3g} dB" for line in negative]
        advice = "set policy.adverse_margin to forbid that"
        if negative[0].name == "carrier_margin":
            advice += ", or limit the index with carrier.max_peak_index"
        yield f"the link closes under its policy, but {' and '.join(values)}; {advice}"


CHECKS: tuple[Check, ...] = (
    *SKY_CHECKS,
    _pointing,
    _framing_counted_twice,
    _adverse_margins,
    *SIGNAL_CHECKS,
)
