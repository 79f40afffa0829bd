"""What the carrier loop's phase error costs the data."""

from functools import lru_cache

from codegain.calc.targets import Target
from codegain.link.budget import Budget
from codegain.link.modulation import modulation_of
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, combine
from codegain.methods.radio_loss import MOST_DB, RadioLoss, high_rate_loss, low_rate_loss
from codegain.model.channel import BPSK, Modulation
from codegain.model.scheme import Scheme
from codegain.schemes.modulated.scheme import with_modulation
from codegain.schemes.tabulated.dvb_s2 import StandardPoint
from codegain.support.errors import NoAnswerError
from codegain.support.result import Kind

OUT_OF_REACH_DB = 100
"""The loss shown where no Eb/N0 is enough; or more, so that no margin is ever left."""


def radio_loss(sheet: Sheet, ebn0: Spread) -> Spread:
    """The loss at the loop SNR that the carrier's section found."""
    curve = _curve(sheet.budget)
    ceiling = max(OUT_OF_REACH_DB, ebn0.high + OUT_OF_REACH_DB / 2)
    loss = combine(lambda snr: curve.at(snr, ceiling), sheet.lines["loop_snr"].spread)
    loss.kind = Kind.APPROXIMATION
    model = sheet.budget.words["carrier.radio_loss"]
    source = f"The {model} model, recalled from Yuen (1983) and the DSN handbook: {curve.method}"
    if loss.high > MOST_DB:
        source += f". A loss above {MOST_DB} dB only marks a target that is out of reach"
    return sheet.write("radio_loss", f"Radio loss ({model})", "dB", -1, loss, source)


def _curve(budget: Budget) -> RadioLoss:
    loop = "residual" if budget.has_carrier else "costas"
    scheme = budget.scheme
    if budget.words["carrier.radio_loss"] == "low-rate":
        return _low_rate(loop, modulation_of(scheme, budget.stage) if scheme else BPSK)
    assert scheme is not None
    # A target that every Eb/N0 meets, or that another implies, has no threshold to move.
    own = budget.own_threshold()
    return _high_rate(loop, scheme, budget.stage, tuple(own.each) if own else budget.targets)


@lru_cache(maxsize=8)
def _low_rate(loop: str, modulation: Modulation) -> RadioLoss:
    return low_rate_loss(loop, modulation)


@lru_cache(maxsize=64)
def _high_rate(
    loop: str, scheme: Scheme, stage: Scheme | None, targets: tuple[Target, ...]
) -> RadioLoss:
    if any(isinstance(method, StandardPoint) for method in scheme.methods):
        raise NoAnswerError(
            f"carrier.radio_loss = high-rate needs a whole curve, and the standard gives one point "
            f"for {scheme}; give the modem's own loss under data.losses"
        )
    if stage is not None and stage.modulation != scheme.modulation:
        scheme = with_modulation(scheme, stage)  # QPSK differs from BPSK once the phase is wrong.
    try:
        return high_rate_loss(loop, scheme, targets)
    except NoAnswerError as error:
        raise NoAnswerError(
            f"carrier.radio_loss has no high-rate figure for {scheme}, so give the modem's own "
            f"under data.losses: {error}"
        ) from None
