"""A budget's modulation: named by ``data.modulation``, or by the scheme's last stage."""

from collections.abc import Collection

from codegain.formulas.modulation.spectrum import is_linear
from codegain.model.channel import Modulation
from codegain.model.registry import names_modulation
from codegain.model.scheme import Scheme
from codegain.support.errors import InputError, quoted


def modulation_of(scheme: Scheme, stage: Scheme | None) -> Modulation:
    """``stage`` is the budget's ``data.modulation``."""
    return (stage or scheme).modulation


def check_modulation(scheme: Scheme, stage: Scheme | None, keys: Collection[str]) -> None:
    """Refuse two modulations, and any of the budget's ``keys`` that does not suit its one."""
    modulation = modulation_of(scheme, stage)
    if stage and names_modulation(scheme) and scheme.modulation != modulation:
        raise InputError(
            f"data.modulation is {quoted(stage.name)}, but the scheme {quoted(scheme.name)} names "
            "another modulation; remove one"
        )
    if "data.roll_off" in keys and not is_linear(modulation):
        raise InputError(
            f"data.roll_off shapes the pulses of PSK, PAM, QAM or APSK, and {modulation.name} has "
            "none; remove it"
        )
    on_subcarrier = modulation.shape in ("psk", "oqpsk") and modulation.order <= 4
    if "carrier.subcarrier" in keys and not on_subcarrier:
        raise InputError(
            "[carrier] is for BPSK or QPSK on a subcarrier, beside a residual carrier; leave it "
            f"out for {modulation.name}"
        )
    costas = "carrier.radio_loss" in keys and "carrier.subcarrier" not in keys
    if costas and not (on_subcarrier and modulation.shape == "psk" and modulation.coherent):
        raise InputError(
            "carrier.radio_loss knows a Costas loop for coherent BPSK and QPSK only; for "
            f"{modulation.name}, leave out [carrier] and give the modem's loss under data.losses"
        )
    if "carrier.radio_loss" in keys and not modulation.coherent:
        raise InputError(f"{modulation.name} needs no carrier loop; remove carrier.radio_loss")
