"""How many information bits a curve's frames hold, from its header or from its counts."""

import math
from collections.abc import Iterator
from decimal import Decimal

from codegain.calc.settings import MAX_WORD_BITS
from codegain.model.point import Event
from codegain.model.scheme import Scheme
from codegain.readers.curves.curve import Curve, Reading
from codegain.readers.curves.setup import CODEGAIN
from codegain.schemes.convolutional.scheme import ConvolutionalFacts
from codegain.support.digits import last_place

_ROUNDED_COUNT = 0.005
"""A count such as 1.29e+08 is this near the truth."""
_LEAST_ROUNDED = 10**6
_WIDEST = 1.1

Span = tuple[float, float]


def frame_size(curve: Curve, scheme: Scheme) -> tuple[int | None, list[str]]:
    """The size of the file's words, where that is not the scheme's own; and a note on it."""
    block = scheme.code.block_bits
    own = block[1] if block else None
    if curve.setup.k:
        size, about, source = curve.setup.k, "", "header gives"
    elif span := _counted_span(curve):
        size, source = _likeliest(*span, own or 1), "counts give"
        about = "about " if span[1] - span[0] >= 1 else ""
    else:
        return None, []
    if size == own:
        return None, _other_length(curve, scheme)
    if own is None and curve.setup.writer == CODEGAIN:  # They are the scheme's own frames.
        return None, []
    found = f"The file's {source} frames of {about}{size:,} information bits"
    if size > MAX_WORD_BITS:
        return None, [f"{found}, but a word may have at most {MAX_WORD_BITS:,}."]
    if isinstance(scheme.code, ConvolutionalFacts) and "length" not in scheme.spec.keys:
        advice = f"if each frame ends with a tail, add length={size} to the scheme"
        return size, [f"{found}, so a word is that many bits of the stream; {advice}."]
    if (
        own and size % own and scheme.code_rate < 1
    ):  # More likely another code than words that straddle the blocks.
        return None, [
            f"The file counts words of {size:,} bits and the theory words of {own:,}; if the "
            f"scheme is right, give --word-bits {size}."
        ]
    return size, [f"{found}, so a word is that long; --word-bits gives another size."]


def _other_length(curve: Curve, scheme: Scheme) -> list[str]:
    block, sent = scheme.code.block_bits, curve.setup.n
    if not block or sent in (None, block[0]):
        return []
    return [
        f"The file's header gives frames of {sent:,} channel bits; the scheme has {block[0]:,}."
    ]


def _counted_span(curve: Curve) -> Span | None:
    """The sizes that every row allows, if there are some and they are close together."""
    rows: dict[int, dict[Event, Reading]] = {}
    for reading in curve.all_readings:
        rows.setdefault(reading.line, {})[reading.event] = reading
    spans = [span for row in rows.values() for span in _row_span(row)]
    if not spans:
        return None
    low, high = max(span[0] for span in spans), min(span[1] for span in spans)
    return (low, high) if 0 < low <= high <= _WIDEST * low and math.ceil(low) <= high else None


def _row_span(row: dict[Event, Reading]) -> Iterator[Span]:
    counts = next(iter(row.values())).counts
    bits = _trials(*counts.of("ber"), row.get("ber"))
    words = _trials(*counts.of("wer"), row.get("wer"))
    if bits and words:
        yield bits[0] / words[1], bits[1] / words[0]


def _trials(errors: int | None, trials: int | None, reading: Reading | None) -> Span | None:
    """The trials that were given, or else those that the errors and the printed rate allow."""
    if trials:
        rounded = trials >= _LEAST_ROUNDED and len(str(trials).rstrip("0")) <= 3
        doubt = _ROUNDED_COUNT if rounded else 0
        return trials * (1 - doubt), trials * (1 + doubt)
    if not (errors and reading and 1e-300 < reading.rate <= 1):
        return None
    rate, unit = float(reading.rate), float(Decimal(1).scaleb(last_place(reading.rate)))
    unit = max(unit, rate * 1e-9)
    return errors / (rate + unit), errors / (rate - 0.51 * unit)  # Truncated, or rounded.


def _likeliest(low: float, high: float, block: int) -> int:
    """Whole blocks if the span holds some, and of those a round number.

    >>> _likeliest(99.2, 101.3, 1), _likeliest(1020, 1026, 1), _likeliest(62.5, 64.1, 64)
    (100, 1024, 64)
    """
    middle = (low + high) / 2
    power_of_two = 1 << max(round(math.log2(middle / block)), 0)
    for unit in (1000 * block, 100 * block, power_of_two * block, 10 * block, block):
        if low <= (size := round(middle / unit) * unit) <= high:
            return size
    return round(middle)
