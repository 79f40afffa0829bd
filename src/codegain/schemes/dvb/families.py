"""The names and keys of DVB-S2 (ETSI EN 302 307-1)."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from codegain.model.facts import CodeFacts
from codegain.model.registry import Preset, build_scheme, parse_stage, register_family
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.schemes.dvb.scheme import DvbS2
from codegain.schemes.ldpc.scheme import LdpcScheme
from codegain.schemes.tabulated.dvb_s2 import PACKET_BITS, StandardPoint, table
from codegain.support.errors import InputError, quoted, unknown_name

_NORMAL_BITS = 64800
_FIELDS = {_NORMAL_BITS: 0x1002D, 16200: 0x402B}
"""That of the BCH code, by the length of the frame."""
_CORRECTED = 12
_FEWER_CORRECTED = {43200: 10, 54000: 10, 57600: 8, 58320: 8}
"""By the length of the BCH code."""
_BASEBAND_HEADER_BITS = 80
_FRAME_HEADER_SYMBOLS = 90
# fmt: off
_RING_RATIOS = {
    "16apsk": {"2/3": "3.15", "3/4": "2.85", "4/5": "2.75", "5/6": "2.7", "8/9": "2.6",
               "9/10": "2.57"},
    "32apsk": {"3/4": "2.84/5.27", "4/5": "2.72/4.87", "5/6": "2.64/4.64", "8/9": "2.54/4.33",
               "9/10": "2.53/4.3"},
}
"""Second-hand from GNU Radio's gr-dtv."""
# fmt: on


def dvb_s2_modes() -> list[str]:
    """The 28 modes, in the standard's order."""
    return [f"dvb-s2:{name},rate={rate}" for name, rates in table().items() for rate in rates]


def _inner(spec: Spec, *keys: str) -> Scheme:
    """The LDPC code, which checks the rate and the frame."""
    inner = Spec.of("dvb-s2-ldpc", **spec.take("rate", "frame", *keys))
    try:
        return build_scheme(replace(inner, text=spec.text))
    except InputError as error:
        raise InputError(str(error).replace(inner.family, spec.family)) from None


def _outer(inner: Scheme, **keys: str) -> Scheme:
    """The BCH code whose words are the LDPC code's messages."""
    assert inner.code.block_bits is not None
    frame_bits, n = inner.code.block_bits
    field, t = _FIELDS[frame_bits], _FEWER_CORRECTED.get(n, _CORRECTED)
    m = field.bit_length() - 1
    full = (1 << m) - 1
    return build_scheme(
        Spec.of("bch", full, full - m * t, shorten=full - n, field=hex(field), **keys)
    )


def _bch(spec: Spec) -> Scheme:
    return replace(_outer(_inner(spec), **spec.take("t", "decoder")), spec=spec)


def _mode(spec: Spec) -> DvbS2:
    if len(spec.values()) != 1 or spec.get("rate") is None:
        raise InputError(
            f"dvb-s2 takes a constellation and a rate, as in {spec.example}; "
            f"got {quoted(spec.text)}"
        )
    if (constellation := spec.positional[0].lower()) not in table():
        raise unknown_name("dvb-s2 constellation", constellation, table())
    if (rate := str(spec.number("rate"))) not in (rates := table()[constellation]):
        raise InputError(
            f"dvb-s2: the rate of {constellation} must be among {', '.join(rates)}; "
            f"got {quoted(spec.text)}"
        )
    inner = _inner(spec, "decoder", "iterations", "scale")
    outer = _outer(inner)
    ratio = _RING_RATIOS.get(constellation, {}).get(rate)
    stage = parse_stage(Spec.of(constellation, ratio=ratio).text).modulation
    assert outer.code.block_bits and inner.code.block_bits
    frame_bits = inner.code.block_bits[0]
    code_rate = Fraction(
        outer.code.block_bits[1] - _BASEBAND_HEADER_BITS,
        frame_bits + _FRAME_HEADER_SYMBOLS * stage.bits,
    )
    packet = round(PACKET_BITS / code_rate), PACKET_BITS
    code = CodeFacts(spec.text, code_rate, packet, decoded_alone=False)
    point = None
    as_tabulated = isinstance(inner, LdpcScheme) and inner.is_default
    if frame_bits == _NORMAL_BITS and as_tabulated:
        point = StandardPoint(spec.text, Decimal(rates[rate]), code_rate * stage.bits)
    backwards = (constellation, rate) == ("8psk", "3/5")
    return DvbS2(spec, code, stage, outer, inner, backwards, point)


register_family(
    Preset(
        "dvb-s2",
        "dvb-s2:8psk,rate=3/4",
        "One of the 28 modes of DVB-S2, with its constellation; frame=normal|short",
        _mode,
    ),
    Preset(
        "dvb-s2-bch",
        "dvb-s2-bch:rate=1/2,frame=short",
        "The outer BCH code of DVB-S2 alone, by the rate of its LDPC code",
        _bch,
    ),
)
