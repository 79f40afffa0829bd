"""The names and keys of DVB-S2 (ETSI EN 302 307-1)."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from codegain.model.facts import CodeFacts
from codegain.model.registry import Preset, build_scheme, parse_stage, register_family
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.schemes.dvb.scheme import DvbS2
from codegain.schemes.tabulated.dvb_s2 import PACKET_BITS, StandardPoint, table
from codegain.support.errors import InputError, quoted, unknown_name

_FRAME_BITS = {"normal": 64800, "short": 16200}
_FIELDS = {"normal": 0x1002D, "short": 0x402B}
_CORRECTED = 12
_FEWER_CORRECTED = {"2/3": 10, "5/6": 10, "8/9": 8, "9/10": 8}
"""By the BCH code of a normal frame."""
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


def _rate(spec: Spec, constellation: str) -> str:
    rates, rate = list(table()[constellation]), spec.number("rate")
    if str(rate) not in rates:
        raise InputError(
            f"{spec.family} needs one of rate={', '.join(rates)}"
            f"{f' for {constellation}' if spec.positional else ''}; got {quoted(spec.text)}"
        )
    return str(rate)


def _outer(rate: str, frame: str, **keys: str) -> Scheme:
    """The BCH code whose words are the LDPC code's messages."""
    n = int(_FRAME_BITS[frame] * Fraction(rate))
    t = _FEWER_CORRECTED.get(rate, _CORRECTED) if frame == "normal" else _CORRECTED
    m = _FIELDS[frame].bit_length() - 1
    full = (1 << m) - 1
    return build_scheme(
        Spec.of("bch", full, full - m * t, shorten=full - n, field=hex(_FIELDS[frame]), **keys)
    )


def _bch(spec: Spec) -> Scheme:
    rate, frame = _rate(spec, "qpsk"), spec.choice("frame", list(_FRAME_BITS))
    return replace(_outer(rate, frame, **spec.take("t", "decoder")), spec=spec)


def _mode(spec: Spec) -> DvbS2:
    if len(spec.values()) != 1:
        raise InputError(
            f"dvb-s2 takes a constellation and a rate, as in {spec.example}; "
            f"got {quoted(spec.text)}"
        )
    if (constellation := spec.positional[0].lower()) not in table():
        raise unknown_name("dvb-s2 constellation", constellation, table())
    rate, frame = _rate(spec, constellation), spec.choice("frame", list(_FRAME_BITS))
    decoding = spec.take("decoder", "iterations")
    inner = Spec.of("dvb-s2-ldpc", rate=rate, frame=frame, **decoding)
    outer = _outer(rate, frame)
    ratio = _RING_RATIOS.get(constellation, {}).get(rate)
    stage = parse_stage(Spec.of(constellation, ratio=ratio).text).modulation
    assert outer.code.block_bits is not None
    code_rate = Fraction(
        outer.code.block_bits[1] - _BASEBAND_HEADER_BITS,
        _FRAME_BITS[frame] + _FRAME_HEADER_SYMBOLS * stage.bits,
    )
    packet = round(PACKET_BITS / code_rate), PACKET_BITS
    code = CodeFacts(spec.text, code_rate, packet, decoded_alone=False)
    point = None
    if frame == "normal" and not decoding:
        esn0_db = Decimal(table()[constellation][rate])
        point = StandardPoint(spec.text, esn0_db, code_rate * stage.bits)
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
