"""A convolutional frame of a given length as a block code, and the tail-biting scheme."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any

from codegain.codes.convolutional.code import ConvolutionalCode
from codegain.methods.cache import cached
from codegain.methods.monte_carlo import MonteCarlo
from codegain.methods.where_tight import where_tight
from codegain.model.method import Method
from codegain.model.spec import Spec
from codegain.schemes.blocks.census import Census, Distribution
from codegain.schemes.blocks.counts import MAX_COUNTED_LENGTH
from codegain.schemes.blocks.linear import LinearFacts
from codegain.schemes.blocks.soft import MaximumLikelihood, is_tangential
from codegain.schemes.blocks.weights import NEEDED, QUICK
from codegain.schemes.convolutional import description
from codegain.schemes.convolutional.parsing import parse_quantiser
from codegain.support.errors import TooLargeError
from codegain.support.report import Report, Row

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from codegain.codes.base import Symbols
    from codegain.codes.convolutional.block import Block
    from codegain.decoders.base import Decoded, Decoder

MAX_COUNTED_CELLS = 1 << 23
"""States times weights; each takes up to 32 bytes."""


class FrameFacts(LinearFacts):
    """Its rate is the nominal one, as for any convolutional code."""

    def __init__(
        self,
        name: str,
        taps: ConvolutionalCode,
        length: int,
        *,
        tail_biting: bool,
        remarks: Sequence[str] = (),
    ) -> None:
        from codegain.codes.convolutional.block import Block

        self.block = Block(taps, length, tail_biting)
        if self.block.n > MAX_COUNTED_LENGTH:
            raise TooLargeError(
                f"conv: as a block code, a frame may have {MAX_COUNTED_LENGTH:,} symbols, got "
                f"{self.block.n:,}; give a smaller length"
            )
        linear = self.block.linear
        framing = f"in tail-biting frames of {length:,} bits"
        if not tail_biting:
            framing = description.tailed_frames(taps, length)
        super().__init__(name, linear, description.summary_of(taps, framing), remarks)
        self.rate, self.tail = taps.rate, Fraction(linear.n, length) - 1 / taps.rate

    def census(self) -> Census | None:
        """The trellis, unless it is cheaper to list the words, or hopeless."""
        from codegain.codes.convolutional.block_weights import counting_work

        block = self.block
        if block.n << block.memory > MAX_COUNTED_CELLS:
            return None
        cost = counting_work(block) + 1
        if cost > NEEDED and min(self.k, self.n - self.k) < cost.bit_length():
            return None
        how = "The weights are those of the paths through the code's trellis."
        return Census(how, partial(_counted, block, False), cost, partial(_counted, block, True))

    def details(self) -> Row:
        taps = self.block.code
        row: Row = {"constraint_length": max(taps.register_lengths)}
        return row | description.generator_cells(taps)


@lru_cache(maxsize=16)
def _counted(block: Block, ones: bool) -> Distribution:
    from codegain.codes.convolutional.block_weights import count_paths, counting_work

    key = ["count_paths", repr(block), ones] if counting_work(block) > QUICK else None
    return dict(cached(key, lambda: list(count_paths(block, ones=ones).items())))


def tail_biting(spec: Spec, code: FrameFacts) -> TailBitingScheme:
    """Reads the keys bound, bits and step."""
    return TailBitingScheme(spec, code, is_tangential(spec, code), quantiser=parse_quantiser(spec))


@dataclass(frozen=True, eq=False)
class TailBitingScheme(MaximumLikelihood):
    code: FrameFacts

    @property
    def summary(self) -> str:
        return (
            f"{self.code.construction} Maximum-likelihood decoding of "
            f"{description.decisions(self.quantiser)} decisions, by Viterbi's algorithm."
        )

    def list_methods(self) -> Sequence[Method]:
        simulation = MonteCarlo(self)
        return [*where_tight(self.bounds(), simulation), simulation]

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        """The spectrum is that of the endless code."""
        if spectrum is None:
            return super().describe(weights=weights)
        return description.spectrum_report(self.name, self.code.block.code, spectrum)

    def encode(self, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
        from codegain.model.streams import encode_blocks

        return encode_blocks(self.code, self.code.binary_code(), chunks)

    def decode(self, chunks: Iterable[NDArray[Any]], *, soft: bool) -> Iterator[Decoded]:
        from codegain.model.streams import ChunkStream
        from codegain.schemes.convolutional.framing import quantised

        if soft and self.quantiser:
            stream = chunks if isinstance(chunks, ChunkStream) else ChunkStream(chunks)
            chunks = replace(stream, chunks=quantised(stream.chunks, self.quantiser))
        return super().decode(chunks, soft=soft)

    @cached_property
    def _decoder(self) -> Decoder:
        from codegain.decoders.base import Guarantee
        from codegain.decoders.tail_biting import TailBitingDecoder

        return TailBitingDecoder(self.code.block, Guarantee(self.radius, self.radius, True))
