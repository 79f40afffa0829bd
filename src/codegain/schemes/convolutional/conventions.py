"""Which way of writing a code a stream was sent with, where the one given does not fit."""

from dataclasses import replace
from itertools import product

from codegain.codes.convolutional.code import ConvolutionalCode, Order
from codegain.codes.convolutional.encoder import Frame
from codegain.decoders.soft_values import Soft
from codegain.decoders.viterbi.decoder import MAX_CONSTRAINT_LENGTH
from codegain.decoders.viterbi.stream import StreamDecoder
from codegain.model.spec import Spec
from codegain.schemes.convolutional.ccsds import plain_spec
from codegain.schemes.convolutional.description import octal
from codegain.schemes.convolutional.parsing import default_length, parse_code

LEAST_SYMBOLS = 256
"""Among so many candidates, one might fit fewer symbols by chance."""
_ORDERS: tuple[Order, ...] = ("msb", "lsb")
_AS_GOOD = 1.1
"""Conventions whose corrections lie within this factor, and a few more, fit equally well."""


def advice(code: ConvolutionalCode, head: Soft, frame: Frame | None = None) -> str:
    """What to try on values that do not fit ``code``. ``frame`` is given if they are frames."""
    fit = _best_fit(code, head)
    if fit is None:
        return "Check the generators, their order, invert= and the symbols' polarity."
    best, from_zero = fit
    keys: dict[str, object] = {"termination": "none"}
    if frame is not None and from_zero and best != code:
        keys = {"length": None if frame.length == default_length(code) else frame.length}
    name = _spec(best).with_keys(**keys).text
    return f"These symbols do fit {name}, though perhaps with the other polarity."


def _best_fit(code: ConvolutionalCode, head: Soft) -> tuple[ConvolutionalCode, bool] | None:
    """The code that clearly fits a stream's first values, and whether from the zero state.

    A plain rate 1/2 code is tried with its generators swapped, mirrored and inverted. To invert
    the other output may only complement the message, which fits as well. The start then decides,
    and after that the custom of CCSDS.
    """
    plain = (code.period, code.symbols_per_period) == (1, 2) and not code.feedback
    if not plain or len(head) < LEAST_SYMBOLS or code.constraint_length > MAX_CONSTRAINT_LENGTH:
        return None
    fits = []
    for order, way, invert in product(_ORDERS, (1, -1), ((), (0,), (1,))):
        other = replace(code, generators=(code.generators[0][::way],), order=order, invert=invert)
        decoder = StreamDecoder(other)
        if (start := decoder.find_start(head)).clear:
            pieces = decoder.decode([head[: decoder.head_symbols]], start)
            fits.append((sum(int(piece.corrections[0]) for piece in pieces), start.offset, other))
    if not fits:
        return None
    most = _AS_GOOD * min(fit[0] for fit in fits) + code.memory
    customary = set(_outputs(parse_code(plain_spec())))
    _, offset, best = min(
        (fit for fit in fits if fit[0] <= most),
        key=lambda fit: (fit[1] is not None, set(_outputs(fit[2])) != customary, fit[0]),
    )
    return best, offset is None


def _outputs(code: ConvolutionalCode) -> list[tuple[int, int]]:
    """Each output's taps and whether it is inverted, however the code was written."""
    return list(zip(code.taps[0], code.inverted[0], strict=True))


def _spec(code: ConvolutionalCode) -> Spec:
    if _outputs(code) == _outputs(parse_code(plain_spec())):
        return Spec.of("ccsds-conv")
    order = "lsb" if code.order == "lsb" else None
    invert = code.invert[0] + 1 if code.invert else None
    return Spec.of("conv", octal(code.generators), order=order, invert=invert)
