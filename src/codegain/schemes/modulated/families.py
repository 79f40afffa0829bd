"""The names and keys of the modulations."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise

from codegain.formulas.modulation.offset import LEAST_BT, MOST_BT
from codegain.model.parameters import Real
from codegain.model.registry import Preset, Stage, build_scheme, register_family
from codegain.model.spec import MODULATED, Spec
from codegain.numerics.modulation import Modulation, Shape
from codegain.schemes.modulated.scheme import modulate, uncoded
from codegain.support.errors import InputError, quoted

_BINARY_ORDERS = (2, 4, 8, 16, 32, 64)
_ORDERS = {
    "psk": _BINARY_ORDERS,
    "pam": _BINARY_ORDERS,
    "qam": (4, 16, 64, 256, 1024),
    "fsk": (*_BINARY_ORDERS, 128, 256),
}
_DVB_S2_RATIOS = {16: "2.85", 32: "2.84/5.27"}
"""Those of its rate 3/4."""
_MOST_RATIO = 10


def _order(spec: Spec, shape: Shape) -> int:
    (order,) = spec.integers("M")
    if order not in _ORDERS[shape]:
        *others, last = _ORDERS[shape]
        square = ", for a square constellation" if shape == "qam" else ""
        raise InputError(
            f"{shape}: M must be {', '.join(map(str, others))} or {last}{square}, got {order}"
        )
    return order


def _differential(spec: Spec, modulation: Modulation) -> Modulation:
    if not spec.flag("differential"):
        return modulation
    if modulation.order > 4 or modulation.shape == "oqpsk":
        raise InputError(f"differential=1 is for bpsk, qpsk, msk and gmsk, got {quoted(spec.text)}")
    return replace(modulation, differential=True)


def _psk(spec: Spec, order: int = 0, shape: Shape = "psk") -> Modulation:
    return _differential(spec, Modulation(shape, order or _order(spec, "psk")))


def _rails(spec: Spec, shape: Shape, order: int = 0) -> Modulation:
    order = order or _order(spec, shape)
    return Modulation("psk" if (shape, order) in (("pam", 2), ("qam", 4)) else shape, order)


def _apsk(spec: Spec, order: int) -> Modulation:
    default = _DVB_S2_RATIOS[order]
    text, rule = spec.get("ratio") or default, Real(f"{spec.family}: ratio", "", 1, _MOST_RATIO)
    ratios = (
        tuple(map(rule.parse, text.split("/"))) if text.count("/") == default.count("/") else ()
    )
    if not ratios or any(
        outer < inner * Fraction(11, 10) for inner, outer in pairwise([Fraction(1), *ratios])
    ):
        raise InputError(
            f"{rule.name} gives each outer ring's radius over the inner one's, as in {default}, "
            f"and each ring must be at least 1.1 times the last; got {quoted(text)}"
        )
    return Modulation("apsk", order, ratios=ratios)


def _fsk(spec: Spec) -> Modulation:
    coherent = spec.choice("detection", ("noncoherent", "coherent")) == "coherent"
    return Modulation("fsk", _order(spec, "fsk"), coherent)


def _gmsk(spec: Spec) -> Modulation:
    bt = spec.real("bt", LEAST_BT, LEAST_BT, MOST_BT)
    equalised = spec.choice("equaliser", ("linear", "none")) == "linear"
    return _differential(spec, Modulation("msk", bt=bt, equalised=equalised))


def _stage(example: str, summary: str, read: Callable[[Spec], Modulation]) -> Stage:
    return Stage(
        example.partition(":")[0], example, summary, lambda spec: uncoded(spec, read(spec))
    )


register_family(
    Preset(
        MODULATED,
        "rs:255,223+8psk",
        "Any scheme, then a modulation",
        lambda spec: modulate(spec, *map(build_scheme, spec.parts)),
    ),
    _stage("bpsk", "BPSK, the default modulation; differential=1", partial(_psk, order=2)),
    _stage("qpsk", "Gray QPSK; differential=1", partial(_psk, order=4)),
    _stage("oqpsk", "Offset QPSK", partial(_psk, order=4, shape="oqpsk")),
    _stage("8psk", "Gray 8PSK", partial(_psk, order=8)),
    _stage("psk:16", "Gray PSK of up to 64 phases", _psk),
    _stage("dpsk", "BPSK, detected differentially", lambda _: Modulation("psk", 2, False, True)),
    _stage("dqpsk", "QPSK, detected differentially", lambda _: Modulation("psk", 4, False, True)),
    _stage("pam:4", "Gray PAM of up to 64 levels", partial(_rails, shape="pam")),
    _stage("16qam", "Gray 16QAM", partial(_rails, shape="qam", order=16)),
    _stage("qam:64", "Square Gray QAM of up to 1024 points", partial(_rails, shape="qam")),
    _stage("16apsk", "DVB-S2's 16APSK; ratio=2.85", partial(_apsk, order=16)),
    _stage("32apsk", "DVB-S2's 32APSK; ratio=2.84/5.27", partial(_apsk, order=32)),
    _stage("fsk:2", "Orthogonal tones; detection=noncoherent|coherent", _fsk),
    _stage("msk", "Precoded coherent MSK; differential=1", partial(_psk, order=2, shape="msk")),
    _stage("gmsk:bt=0.25", "Precoded coherent GMSK; differential=1, equaliser=linear|none", _gmsk),
)
