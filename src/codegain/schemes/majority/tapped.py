"""A systematic convolutional code under a threshold decoder."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.threshold.tapped import TappedCode
from codegain.decoders.base import Decoded
from codegain.decoders.threshold.app import TappedAppDecoder
from codegain.decoders.threshold.kinds import TappedDecoder
from codegain.decoders.threshold.scaling import at_any_scale
from codegain.methods.monte_carlo import MonteCarlo
from codegain.methods.packets import Packets
from codegain.model.facts import CodeFacts
from codegain.model.method import Method
from codegain.model.scheme import Scheme
from codegain.model.streams import NoiseWatch, decode_hard, decode_soft
from codegain.model.verification import Verification
from codegain.schemes.convolutional.framing import frame_batches, unpadded
from codegain.schemes.majority.known import KnownCode
from codegain.schemes.majority.notation import show_checks
from codegain.schemes.majority.verification import PacketPatterns
from codegain.support.errors import InputError
from codegain.support.report import Report, Row
from codegain.support.result import Kind


class TappedFacts(CodeFacts):
    def __init__(self, name: str, known: KnownCode, length: int) -> None:
        super().__init__(name, Fraction(1, 2))
        self.known, self.encoder = known, TappedCode(known.delays, length)

    @property
    def notes(self) -> Sequence[str]:
        return [self.known.note] if self.known.note else []


@dataclass(frozen=True, eq=False)
class TappedScheme(Scheme):
    """Its error rates come from error packets. A word is a terminated frame."""

    _decoder: TappedDecoder

    @property
    def summary(self) -> str:
        decoder, steps = self._decoder, self._encoder.memory + 1
        if isinstance(decoder, TappedAppDecoder):
            how = f"APP threshold decoding of soft input (feedback: {decoder.feedback})"
        else:
            how = f"Majority decoding, {'with' if decoder.complement else 'without'} feedback,"
        alarm = ""
        if decoder.alarm:
            alarm = (
                f" More than {decoder.alarm.count} corrections in {decoder.alarm.interval} bits "
                "clear the syndrome register."
            )
        return (
            f"The ({2 * steps},{steps}) systematic convolutional code, each information bit sent "
            f"before its parity bit, in terminated frames of {self._encoder.k:,} information bits. "
            f"{how} on {len(decoder.sums)} orthogonal checks.{alarm}"
        )

    @property
    def _encoder(self) -> TappedCode:
        return self._decoder.code

    def decoder(self) -> TappedDecoder:
        return self._decoder

    def list_methods(self) -> Sequence[Method]:
        return [Packets(self), MonteCarlo(self)]

    def verification(self) -> Verification:
        return PacketPatterns(self.name, self._decoder)

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        memory = self._encoder.memory
        octal = f"{1 << memory:o},{sum(1 << memory - delay for delay in self._encoder.delays):o}"
        if weights or spectrum is not None:
            raise self.cannot(f"list its weights; 'code conv:{octal} --spectrum 5' is this code's")
        steps, sums = memory + 1, self._decoder.sums
        complete = len(sums) == len(self._encoder.delays)
        row: Row = {
            "n": 2 * steps,
            "k": steps,
            "d": len(sums) + 1,
            "d_kind": Kind.EXACT if complete else Kind.LOWER_BOUND,
            "rate": self.rate,
            "delays": "/".join(map(str, self._encoder.delays)),
            "generators": octal,
            "j": len(sums),
            "checks": show_checks(sums),
            "checked_bits": len({term for check in self._encoder.checks(sums) for term in check}),
        }
        meaning = (
            "n and k are the constraint length in channel and in information bits. J orthogonal "
            "checks show that d is at least J + 1, and one information bit gives a word of weight "
            f"{len(self._encoder.delays) + 1}. A check 2.8 is the sum of syndromes S2 and S8."
        )
        return Report([row], [self.summary, meaning], self.name, upright=True)

    def encode(self, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
        """Whole frames, and a shorter one for what is left."""
        return (self._encoder.encode(batch) for batch in frame_batches(chunks, self._encoder.k))

    def decode(self, chunks: Iterable[NDArray[Any]], *, soft: bool) -> Iterator[Decoded]:
        decoder = at_any_scale(self._decoder)
        watch = NoiseWatch()
        for batch in frame_batches(unpadded(chunks, self._message_bits), self._encoder.n):
            if not self._message_bits(batch.shape[1]):
                raise InputError(
                    f"a frame of {self.name} has two bits for each information bit and "
                    f"{2 * self._encoder.memory} more, but the last has {batch.shape[1]:,}"
                )
            decoded = decode_soft(decoder, batch) if soft else decode_hard(decoder, batch)
            watch.look(decoder, batch, decoded, soft=soft)
            yield decoded

    def _message_bits(self, symbols: int) -> int | None:
        """The length of the message that is sent as exactly so many symbols, if there is one."""
        frames, rest = divmod(symbols, self._encoder.n)
        last = rest // 2 - self._encoder.memory if rest else 0
        return None if rest % 2 or (rest and last < 1) else frames * self._encoder.k + last
