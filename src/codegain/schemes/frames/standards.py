"""The keys marker, randomiser and frame (CCSDS 131.0-B, sections 9 and 10; CCSDS 231.0-B)."""

from copy import copy
from dataclasses import replace
from fractions import Fraction

from codegain.model.framing import Framing, Randomiser
from codegain.model.registry import WRAPPERS, build_scheme
from codegain.model.scheme import Scheme
from codegain.model.spec import CONCATENATION, Spec
from codegain.schemes.algebraic.reed_solomon import ReedSolomonFacts
from codegain.schemes.concatenated.scheme import ConcatenatedScheme
from codegain.schemes.convolutional.scheme import ConvolutionalScheme
from codegain.schemes.convolutional.viterbi import ViterbiScheme
from codegain.support.errors import InputError, quoted

MAX_FRAME_BYTES = 16384
MAX_MEMORY = 8
"""Through a longer convolutional code, too little of the marker is known."""

_KEYS = ("marker", "randomiser", "randomizer", "frame")
_CONVOLUTIONAL = ("ccsds-conv", "conv")
_COMMAND = ("ccsds-tc-bch", "ccsds-tc-ldpc")
_FAMILIES = (
    *_CONVOLUTIONAL,
    *_COMMAND,
    "ccsds-rs",
    "ccsds-concatenated",
    "ccsds-turbo",
    "ccsds-ldpc",
)

TELEMETRY_RANDOMISERS = {
    "255": Randomiser("11111111", (0, 3, 5, 7)),
    "131071": Randomiser("00011100011100011", (0, 14)),
}
_COMMAND_RANDOMISERS = {"255": Randomiser("11111111", (0, 1, 2, 3, 4, 6))}
_MARKER = "1ACFFC1D"
_LONG_MARKER = "034776C7272895B0"
_TURBO_MARKERS = {
    Fraction(1, 2): _LONG_MARKER,
    Fraction(1, 3): "25D5C0CE8990F6C9461BF79C",
    Fraction(1, 4): "034776C7272895B0FCB88938D8D76A4F",
    Fraction(1, 6): "25D5C0CE8990F6C9461BF79CDA2A3F31766F0936B9E40863",
}
_BCH_START, _BCH_TAIL = "EB90", "C5C5C5C5C5C5C579"
_SHORT_LDPC_TAIL = "55555556AAAAAAAA5555555555555555"
_C2_BITS = 7136


def layers(scheme: Scheme) -> tuple[Scheme | None, Scheme | None]:
    """The block code, which the marker stands outside, and the code that the marker is sent in."""
    if isinstance(scheme, ConcatenatedScheme):
        return scheme.outer, scheme.inner
    return (None, scheme) if isinstance(scheme, ConvolutionalScheme) else (scheme, None)


def with_frames(spec: Spec) -> Scheme | None:
    """The scheme with its framing; None if it has none of these keys."""
    stages = spec.parts if spec.family == CONCATENATION else [spec]
    keyed = [each for each in stages if each.family in _FAMILIES and set(_KEYS) & set(each.keys)]
    if spec.family in _FAMILIES:
        spec.take("marker", "randomiser", "frame")  # So that a misspelt key is offered these.
    if not keyed:
        return None
    if spec.parts and (
        len(keyed) > 1 or stages[0].family != "ccsds-rs" or stages[1].family not in _CONVOLUTIONAL
    ):
        raise InputError(
            "in a concatenation, marker, randomiser and frame go on one part of ccsds-rs+conv, "
            f"as in ccsds-rs:marker=1+ccsds-conv; got {quoted(spec.text)}"
        )
    own, command = keyed[0], spec.family in _COMMAND
    marked = own.flag("marker")
    randomiser = _randomiser(own, _COMMAND_RANDOMISERS if command else TELEMETRY_RANDOMISERS)
    frame = own.integer("frame", None, 1, MAX_FRAME_BYTES)
    scheme = _bare(spec)
    if not (marked or randomiser or frame):
        return replace(scheme, spec=spec)
    if command:
        return _command(spec, scheme, Framing(frame, "", randomiser, command=True), marked)
    if marked:
        _check_stream(spec.text, layers(scheme)[1], stages[-1])
    scheme, frame = _fitted(spec, scheme, frame)
    code = copy(scheme.code)
    if marked and layers(scheme)[0] is None:  # The marker ends each frame, as a tail would.
        code.framing, code.tail = 4 * len(_MARKER) / code.rate / (8 * frame), Fraction(0)
    framing = Framing(frame, _marker(spec.family, scheme) if marked else "", randomiser)
    return replace(scheme, spec=spec, code=code, frames=framing)


def _randomiser(spec: Spec, known: dict[str, Randomiser]) -> Randomiser | None:
    if len(given := spec.take("randomiser", "randomizer")) > 1:
        raise InputError(f"scheme {quoted(spec.text)} gives randomiser twice")
    period = next(iter(given.values()), "0")
    if period not in ("0", *known):
        raise InputError(
            f"{spec.family}: randomiser must be its period, {' or '.join(known)}, or 0 for none; "
            f"got {quoted(period)}"
        )
    return known.get(period)


def _bare(spec: Spec, **keys: object) -> Scheme:
    """The scheme without its framing, and with further ``keys`` for its outer code."""
    absent = dict.fromkeys(_KEYS)
    if spec.parts:
        outer, inner = spec.parts
        parts = [outer.with_keys(**absent, **keys), inner.with_keys(**absent)]
        scheme = build_scheme(Spec(spec.text, spec.family, parts=parts))
    else:
        scheme = build_scheme(replace(spec.with_keys(**absent, **keys), text=spec.text))
    spec.adopt_files(scheme.spec)
    return scheme


def _check_stream(name: str, inner: Scheme | None, spec: Spec) -> None:
    if inner is None:
        return
    for key in spec.take("length", "termination", "start"):
        raise InputError(
            f"with marker=1 the convolutional code runs on through every frame, so it takes no "
            f"{key}; got {quoted(name)}"
        )
    if not (
        isinstance(inner, ViterbiScheme)
        and inner.code.taps.inputs == 1
        and inner.code.taps.memory <= MAX_MEMORY
        and "feedback" not in spec.keys
    ):
        raise InputError(
            "marker=1 needs Viterbi decoding of a code with one input, no feedback and a "
            f"constraint length of at most {MAX_MEMORY + 1}; got {quoted(name)}"
        )


def _fitted(spec: Spec, scheme: Scheme, frame: int | None) -> tuple[Scheme, int]:
    """The code for frames of this many bytes, and the frame's length if the code fixes it."""
    outer, _ = layers(scheme)
    if outer is None:
        if frame is None or "length" in spec.keys:
            raise InputError(
                f"{spec.family} needs the frame's length in bytes as frame=, and no length=, as in "
                f"ccsds-conv:marker=1,frame=1115; got {quoted(spec.text)}"
            )
        return _bare(spec, length=8 * frame), frame
    code = outer.code
    assert code.block_bits is not None
    held = code.depth * code.block_bits[1] // 8
    if frame in (None, held):
        return scheme, held
    assert frame is not None
    rule = f"frame must be {held}, the bytes that the code holds"
    if isinstance(code, ReedSolomonFacts) and "shorten" not in outer.spec.keys:
        if frame < held and frame % code.depth == 0:  # The standard's virtual fill.
            return _bare(spec, shorten=(held - frame) // code.depth), frame
        rule = f"frame must be at most {held} bytes, and a multiple of interleave={code.depth}"
    raise InputError(f"{outer.spec.family}: {rule}; got {frame}")


def _marker(family: str, scheme: Scheme) -> str:
    if family == "ccsds-turbo":
        return _TURBO_MARKERS[scheme.code_rate]
    if family == "ccsds-ldpc" and scheme.code.block_bits:
        return _MARKER if scheme.code.block_bits[1] == _C2_BITS else _LONG_MARKER
    return _MARKER


def _command(spec: Spec, scheme: Scheme, framing: Framing, marked: bool) -> Scheme:
    """A frame of known length pays for its start, fill and tail."""
    code = copy(scheme.code)
    assert code.block_bits is not None
    n, k = code.block_bits
    start, tail = _LONG_MARKER, _SHORT_LDPC_TAIL if k == 64 else ""
    if spec.family == "ccsds-tc-bch":
        start, tail, framing = _BCH_START, _BCH_TAIL, replace(framing, randomised_first=True)
    if marked:
        framing = replace(framing, marker=start, tail=tail)
    if framing.frame_bytes:
        bits = 8 * framing.frame_bytes
        sent = -(-bits // k) * n + 4 * len(framing.marker + framing.tail)
        code.framing = Fraction(sent, bits) - 1 / code.rate
    return replace(scheme, spec=spec, code=code, frames=framing)


WRAPPERS.add("frames", with_frames)
