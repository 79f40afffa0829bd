"""Systems that have a name."""

from fractions import Fraction

from codegain.model.registry import Preset, build_scheme, preset, register_family
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.schemes.concatenated.scheme import concatenate
from codegain.schemes.convolutional.ccsds import rate_keys
from codegain.schemes.missions.phobos import SENT_BITS, build_phobos_frame

_CCSDS_DEPTH = "5"
_IRIS_ELEMENT_BITS = 6


def _build_ccsds(spec: Spec) -> Scheme:
    outer_keys = {"interleave": _CCSDS_DEPTH} | spec.take("interleave", "shorten", "basis", "t")
    outer = build_scheme(Spec.of("ccsds-rs", *spec.values(), **outer_keys))
    inner_keys = rate_keys(spec) | spec.take("bits", "step", "traceback", "length", "termination")
    inner = build_scheme(Spec.of("ccsds-conv", **inner_keys))
    return concatenate(spec, outer, inner)


def _build_iris(spec: Spec) -> Scheme:
    outer = build_scheme(
        Spec.of("ghamming", 6, 4, m=_IRIS_ELEMENT_BITS, **spec.take("decoder", "t"))
    )
    offset = spec.integer("offset", 0, 0, _IRIS_ELEMENT_BITS - 1)
    return concatenate(spec, outer, build_scheme(Spec.of("biorthogonal", 32, 6)), offset=offset)


def _build_phobos(spec: Spec) -> Scheme:
    keys = spec.take("order", "bits", "step", "traceback")
    inner = build_scheme(Spec.of("phobos-k9", length=SENT_BITS, **keys))
    scheme = concatenate(spec, build_scheme(Spec.of("phobos-frame", **spec.take("t"))), inner)
    code = scheme.code  # The mission fixed the frame, so its tail counts as a standard's does.
    code.framing, code.tail = code.framing + code.tail, Fraction(0)
    return scheme


register_family(
    Preset(
        "ccsds-concatenated",
        "ccsds-concatenated:interleave=5",
        "CCSDS Reed-Solomon (255,223) at depth 5 over the K=7 convolutional code; rate=3/4 and "
        "others puncture it",
        _build_ccsds,
    ),
    Preset(
        "mariner71-iris",
        "mariner71-iris",
        "Mariner 71's spectrometer link (ghamming:6,4,m=6+biorthogonal:32,6); offset=1 to 5 puts "
        "the two codes out of step",
        _build_iris,
    ),
    preset("phobos-k6", "conv:73,61,order=lsb", "The Phobos lander's first mode, K = 6"),
    preset(
        "phobos-k9",
        "conv:557,663,711,745,order=lsb,schedule=12/23/34/41",
        "The Phobos lander's second mode, K = 9, time-varying",
    ),
    Preset(
        "phobos-bch-k9",
        "phobos-bch-k9",
        "The Phobos lander's third mode (phobos-frame+phobos-k9)",
        _build_phobos,
    ),
    Preset(
        "phobos-frame",
        "phobos-frame",
        "The third mode's outer code: 2048 bits in 19 words of ebch:128,113, interleaved",
        build_phobos_frame,
    ),
)
