"""What a convolutional scheme is and does, whichever decoder it has."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from codegain.codes.convolutional.encoder import Frame, encode_stream
from codegain.codes.convolutional.structure import is_catastrophic
from codegain.model.facts import CodeFacts
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.schemes.blocks.description import describe_weights
from codegain.schemes.blocks.weights import CodeWeights
from codegain.schemes.convolutional import description
from codegain.schemes.convolutional.as_block import FrameFacts
from codegain.schemes.convolutional.parsing import (
    TAIL_BITING,
    binary_notes,
    parse_frame,
    termination,
)
from codegain.support.errors import InputError, NoAnswerError
from codegain.support.report import Report

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from codegain.codes.base import Symbols
    from codegain.decoders.base import Decoded, Decoder


class ConvolutionalFacts(CodeFacts):
    """Frames of ``frame.length`` bits, each terminated, or else one endless stream.

    Tail-biting frames are a block code, and their decoders take ``as_block``.
    """

    def __init__(self, spec: Spec) -> None:
        self.frame = parse_frame(spec)
        self._typed_notes = binary_notes(spec)
        self.taps = self.frame.code
        self.word = replace(self.frame, terminated=True)
        """Terminated frames stand in for a stream too, which has no ragged end."""
        super().__init__(spec.text, self.taps.rate, (self.word.n, self.word.k))
        self.tail_biting, self.has_length = termination(spec) == TAIL_BITING, "length" in spec.keys
        if self.has_length:  # Even for a stream, since its error rates are those of frames.
            self.tail = Fraction(self.word.n, self.word.k) - 1 / self.rate

    @property
    def notes(self) -> Sequence[str]:
        notes = [*self._typed_notes, *description.warnings(self.taps)]
        if not self.frame.terminated:
            notes.append(
                "termination=none makes encode and decode run one endless stream; error rates are "
                f"still counted in terminated frames of {self.frame.length:,} bits."
            )
        return notes

    def as_block(self) -> FrameFacts:
        """One frame, as a block code."""
        length, period = self.frame.length, self.taps.period
        if not (self.has_length and self.frame.terminated):
            what = "termination=tail-biting" if self.tail_biting else "this decoder"
            raise InputError(f"conv: {what} needs frames of a given size, such as length=64")
        if self.tail_biting and length % period:
            raise InputError(
                f"conv: a tail-biting length must be a multiple of the code's period of {period} "
                f"bits, got {length}"
            )
        return FrameFacts(
            self.name, self.taps, length, tail_biting=self.tail_biting, remarks=self.notes
        )

    def refuse_if_catastrophic(self, what: str) -> None:
        if is_catastrophic(self.taps):
            why = ". ".join([description.why_catastrophic(self.taps), *self._typed_notes])
            raise NoAnswerError(f"{self.name} cannot {what}: {why}")


@dataclass(frozen=True, eq=False)
class ConvolutionalScheme(Scheme):
    code: ConvolutionalFacts

    @abstractmethod
    def decoder_for(self, frame: Frame) -> Decoder:
        """The decoder of this code's frames, at any length."""

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        if weights and self.code.has_length and self.code.frame.terminated:
            return describe_weights(CodeWeights(self.code.as_block()))
        if weights:
            raise self.cannot("list weights, as it has no fixed length; give --spectrum N")
        if spectrum is None:
            return description.parameters(self.name, self.code.frame)
        self.code.refuse_if_catastrophic("have a distance spectrum")
        return description.spectrum_report(self.name, self.code.taps, spectrum)

    def decoder(self) -> Decoder:
        return self.decoder_for(self.code.word)

    def encode(self, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
        from codegain.schemes.convolutional.framing import encode_frames

        if self.code.frame.terminated:
            return encode_frames(self.code.frame, chunks)
        return encode_stream(self.code.taps, chunks)

    def decode(self, chunks: Iterable[NDArray[Any]], *, soft: bool) -> Iterator[Decoded]:
        from codegain.schemes.convolutional.framing import decode_frames

        values = self._values(chunks, soft)
        return decode_frames(self.name, self.code.frame, self.decoder_for, values)

    def _values(self, chunks: Iterable[NDArray[Any]], soft: bool) -> Iterator[NDArray[Any]]:
        """The input as the decoder takes it: bits as ±1, and soft values quantised if asked."""
        from codegain.decoders.soft_values import INTEGER_REACH, stream_in_range
        from codegain.schemes.convolutional.framing import quantised, soft_values

        values = soft_values(self.code.frame, chunks, soft)
        if not soft:
            return values
        if self.quantiser:
            values = quantised(values, self.quantiser)
        return (stream_in_range(chunk, INTEGER_REACH) for chunk in values)
