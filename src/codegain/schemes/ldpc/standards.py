"""The names of the standard LDPC codes."""

from __future__ import annotations

from collections.abc import Callable, Collection
from fractions import Fraction
from typing import TYPE_CHECKING

from codegain.model.spec import Spec
from codegain.schemes.ldpc.facts import LdpcFacts
from codegain.support.errors import InputError, quoted

if TYPE_CHECKING:
    from codegain.codes.ldpc.code import LdpcCode

_AR4JA_SIZES, _AR4JA_RATES = (1024, 4096, 16384), ("1/2", "2/3", "4/5")
_NEAR_EARTH = (8160, 7136)
_TELECOMMAND_LENGTHS = (128, 256, 512)
_DVB_RATES = ("1/4", "1/3", "2/5", "1/2", "3/5", "2/3", "3/4", "4/5", "5/6", "8/9", "9/10")
_DVB_LENGTHS = {"normal": 64800, "short": 16200}
_DVB_SHORT_RATES = {"1/4": "1/5", "1/2": "4/9", "3/4": "11/15", "4/5": "7/9", "5/6": "37/45"}
"""The true rates of the short frames whose names differ from them."""


def _later(name: str, *arguments: object) -> Callable[[], LdpcCode]:
    """What builds a code of ``codes.ldpc.standards``, which loads NumPy."""

    def build() -> LdpcCode:
        from codegain.codes.ldpc import standards

        code: LdpcCode = getattr(standards, name)(*arguments)
        return code

    return build


def _rate(spec: Spec, rates: Collection[str], whose: str) -> str:
    """The key ``rate``, which is 1/2 by default."""
    typed = spec.number("rate")
    rate = "1/2" if typed is None else str(typed)
    if rate not in rates:
        raise InputError(
            f"{spec.family}: {whose} rate must be among {', '.join(rates)}; got {quoted(spec.text)}"
        )
    return rate


def build_telemetry(spec: Spec) -> LdpcFacts:
    (k,) = spec.integers("k")
    if k == _NEAR_EARTH[1]:
        return _near_earth(spec)
    if k not in _AR4JA_SIZES:
        raise InputError(f"{spec.family}: k must be 1024, 4096, 16384 or 7136, got {k}")
    rate = _rate(spec, _AR4JA_RATES, "an AR4JA code's")
    n = int(k / Fraction(rate))
    return LdpcFacts(
        spec.text,
        n,
        k,
        f"The CCSDS AR4JA LDPC code of rate {rate} on frames of {k} information bits.",
        _later("ar4ja", k, n),
        iterations=200,
        standard=f"{spec.family}:{k},rate={rate}",
        marker_bits=64,
    )


def _near_earth(spec: Spec) -> LdpcFacts:
    n, k = _NEAR_EARTH
    if spec.number("rate") not in (None, Fraction(7, 8), Fraction(k, n)):
        raise InputError(
            f"{spec.family}: the rate for k = {k} is 223/255, also called 7/8; "
            f"got {quoted(spec.text)}"
        )
    return LdpcFacts(
        spec.text,
        n,
        k,
        f"The CCSDS ({n},{k}) LDPC code: the (8176,7154) code shortened by 18 bits, and then "
        "two zeros.",
        _later("near_earth"),
        standard=f"{spec.family}:{k}",
        marker_bits=32,
    )


def build_telecommand(spec: Spec) -> LdpcFacts:
    n, k = spec.integers("n", "k")
    if n not in _TELECOMMAND_LENGTHS or n != 2 * k:
        raise InputError(
            f"{spec.family}: n,k must be 128,64 or 512,256, or the experimental 256,128; "
            f"got {n},{k}"
        )
    return LdpcFacts(
        spec.text,
        n,
        k,
        f"The CCSDS ({n},{k}) LDPC code for telecommand.",
        _later("telecommand", n),
        iterations=100,
        standard=f"{spec.family}:{n},{k}",
    )


def build_dvb_s2(spec: Spec) -> LdpcFacts:
    frame = spec.choice("frame", list(_DVB_LENGTHS))
    short, n = frame == "short", _DVB_LENGTHS[frame]
    rate = _rate(spec, _DVB_RATES[:-1] if short else _DVB_RATES, f"a {frame} frame's")
    true_rate = _DVB_SHORT_RATES.get(rate, rate) if short else rate
    k = int(n * Fraction(true_rate))
    remarks = []
    if true_rate != rate:
        remarks.append(f"{spec.text}: Eb/N0 is at the true rate of this frame, {true_rate}.")
    return LdpcFacts(
        spec.text,
        n,
        k,
        f"The ({n},{k}) LDPC code of DVB-S2, for {frame} frames at rate {rate}, with no BCH code.",
        _later("dvb_s2", frame, rate),
        scale="0.9",
        remarks=remarks,
    )
