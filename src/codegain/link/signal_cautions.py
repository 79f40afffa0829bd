"""Where the carrier's loop or the ranging lies outside its model, or is not counted."""

from collections.abc import Iterator

from codegain.formulas.ranging import CORRELATIONS, LEAST_CLOCK_SNR
from codegain.link.budget import Budget
from codegain.link.table import Table
from codegain.link.units import UNITS
from codegain.methods.low_rate import LEAST_LOOP_SNR_DB
from codegain.methods.radio_loss import MOST_DB

LEAST_ACQUISITION_PERCENT = 95
_COSTLY_LOOP_DB = 10
"""Under this in 2BL, the high-rate model costs even uncoded BPSK half a decibel at 1e-5."""
_LOW_RATE_LOOP_TIMES = 10
"""Over a word this many times 1/(2BL) long, averaging leaves 5% of the variance of phi^2."""


def _out_of_reach(budget: Budget, table: Table) -> Iterator[str]:
    if "radio_loss" not in table or table["radio_loss"].adverse <= MOST_DB:
        return
    loop = table["loop_snr"]
    at_design = table["radio_loss"].spread.design > MOST_DB
    which, level = ("a", loop.spread.design) if at_design else ("the adverse", loop.adverse)
    yield (
        f"at {which} loop SNR of {level:.2f} dB, no Eb/N0 is known to meet the target, and the "
        "radio loss shown only marks that; narrow the loop, or give it more power"
    )


def _low_rate_model(budget: Budget, table: Table) -> Iterator[str]:
    if budget.words.get("carrier.radio_loss") != "low-rate":
        return
    block = budget.scheme.code.block_bits if budget.scheme else None
    seconds = (block[1] if block else 1) / budget.inputs["data.bit_rate"].design
    two_sided = table["two_sided_loop_bandwidth"]
    loop_seconds = 1 / two_sided.unit.to_base(two_sided.spread.design)
    if seconds < _LOW_RATE_LOOP_TIMES * loop_seconds:
        part = "word" if block else "bit"
        yield (
            f"the low-rate model needs a phase error that changes many times within a {part}, but "
            f"one lasts {seconds:.3g} s and the loop takes about {loop_seconds:.3g} s; the loss "
            "may be far higher, so set carrier.radio_loss to high-rate"
        )
    elif table["loop_snr"].spread.design < LEAST_LOOP_SNR_DB:
        yield f"the low-rate model understates the loss under a loop SNR of {LEAST_LOOP_SNR_DB} dB"


def _uncounted_radio_loss(budget: Budget, table: Table) -> Iterator[str]:
    if "carrier_snr" not in table or "data_margin" not in table or "radio_loss" in table:
        return
    level = table["carrier_snr"].spread.design
    if level < _COSTLY_LOOP_DB and not any(x.startswith("data.losses.") for x in budget.inputs):
        yield (
            f"a carrier SNR of {level:.2f} dB in 2BL can cost the data half a decibel or far more, "
            "which is not counted; set carrier.radio_loss"
        )


def _ranging(budget: Budget, table: Table) -> Iterator[str]:
    if "range_jitter" not in table:
        return
    energy = UNITS["dB-Hz"].to_base(table["net_pr_n0"].spread.design)
    energy *= budget.inputs["ranging.integration_time"].design
    if energy * float(CORRELATIONS[budget.words["ranging.code"]][0]) ** 2 < LEAST_CLOCK_SNR:
        yield (
            "the range clock is too weak for the formula of its jitter, which may be far off; "
            "raise ranging.integration_time"
        )
    channel = budget.first("ranging.bandwidth")
    if channel and channel.design < budget.inputs["ranging.clock_frequency"].design:
        yield (
            "ranging.bandwidth is below ranging.clock_frequency, yet the clock is taken to pass "
            "with no loss; a low-pass channel must be wider than its clock"
        )
    chance = table.get("acquisition")
    if (
        chance
        and "required_acquisition" not in table
        and chance.spread.design < LEAST_ACQUISITION_PERCENT
    ):
        key = "component_time" if "ranging.components" in budget.inputs else "integration_time"
        yield (
            f"the whole range is resolved in only {chance.spread.design:.3g}% of the measurements, "
            f"which ranging.required_pr_n0 allows; raise ranging.{key}"
        )


SIGNAL_CHECKS = (_out_of_reach, _low_rate_model, _uncounted_radio_loss, _ranging)
