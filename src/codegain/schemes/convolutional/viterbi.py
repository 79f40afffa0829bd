"""A convolutional code with the Viterbi decoder."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from codegain.codes.convolutional.encoder import Frame
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.method import Method
from codegain.model.spec import Spec
from codegain.model.verification import Verification
from codegain.schemes.convolutional import description
from codegain.schemes.convolutional.parsing import parse_quantiser
from codegain.schemes.convolutional.scheme import ConvolutionalFacts, ConvolutionalScheme
from codegain.schemes.convolutional.union_bound import ViterbiBound
from codegain.support.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from codegain.decoders.base import Decoded
    from codegain.decoders.viterbi.decoder import ViterbiDecoder

MAX_TRACEBACK = 1000


def viterbi(spec: Spec, code: ConvolutionalFacts) -> ViterbiScheme:
    """Reads the keys bits, step, traceback and start."""
    if code.frame.terminated and spec.get("start"):
        raise InputError("conv: start says where a stream begins, so it needs termination=none")
    traceback = spec.integer("traceback", None, 1, MAX_TRACEBACK)
    search = spec.choice("start", ("search", "zero")) == "search"
    return ViterbiScheme(spec, code, traceback, search, quantiser=parse_quantiser(spec))


@dataclass(frozen=True, eq=False)
class ViterbiScheme(ConvolutionalScheme):
    traceback: int | None
    """The truncation length."""
    search: bool
    """Whether a stream may start anywhere."""

    @property
    def summary(self) -> str:
        decisions = description.decisions(self.quantiser)
        late = f", each bit {self.traceback} bits late" if self.traceback else ""
        code = description.summary(self.code.frame)
        return f"{code} Viterbi decoding of {decisions} decisions{late}."

    @property
    def quantities(self) -> Sequence[str]:
        return ("conv.union_bound",)

    def list_methods(self) -> Sequence[Method]:
        self.code.refuse_if_catastrophic("have an error rate")
        simulation = MonteCarlo(self)
        return [ViterbiBound(self, self.traceback, simulation), simulation]

    def decoder_for(self, frame: Frame) -> ViterbiDecoder:
        from codegain.decoders.viterbi.decoder import ViterbiDecoder

        return ViterbiDecoder(frame, self.traceback)

    def decode(self, chunks: Iterable[NDArray[Any]], *, soft: bool) -> Iterator[Decoded]:
        from codegain.decoders.viterbi.stream import StreamDecoder
        from codegain.schemes.convolutional.framing import decode_stream

        if self.code.frame.terminated:
            return super().decode(chunks, soft=soft)
        self.code.refuse_if_catastrophic("be decoded as an endless stream")
        decoder = StreamDecoder(self.code.taps, self.traceback)
        return decode_stream(decoder, self._values(chunks, soft), self.search)

    def verification(self) -> Verification:
        from codegain.schemes.convolutional.verification import FramePatterns

        return FramePatterns(self.name, self.code.frame, self.decoder_for)
