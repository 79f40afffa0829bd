"""A code with a decoder: the one object that every command asks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from codegain import manifest
from codegain.codes.framed import Framed
from codegain.model.channel import AWGN, BPSK, BSC, Channel, Modulation
from codegain.model.facts import CodeFacts
from codegain.model.framing import Framing
from codegain.model.method import Answer, Declined, ErrorFormula, Method, first_answer, insist
from codegain.model.point import Measure, Point
from codegain.model.spec import Spec
from codegain.model.verification import Verification
from codegain.numerics.quantiser import Quantiser
from codegain.support.errors import NoAnswerError
from codegain.support.registry import Registry
from codegain.support.report import Report
from codegain.support.result import Result

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from codegain.codes.base import Symbols
    from codegain.decoders.base import Decoded, Decoder
    from codegain.simulation.channels import SimulatedChannel


@dataclass(frozen=True, eq=False)
class Scheme(ABC):
    """There is a subclass for each way to decode, which holds the code and lists its methods.

    A scheme is cheap to build: its tables, its kernels and NumPy itself wait until they are
    needed. Two schemes are equal if they have the same fingerprint.
    """

    spec: Spec
    """The parameters that it was built from."""
    code: CodeFacts
    quantiser: Quantiser | None = field(default=None, kw_only=True)
    """The receiver's, which stands before a soft decoder."""
    frames: Framing | None = field(default=None, kw_only=True)
    """A standard's marker and randomiser. ``schemes.frames`` puts them around the codec here."""

    noun = "a scheme"
    """For the message on an argument of a wrong type."""

    # What a subclass supplies.

    @property
    @abstractmethod
    def summary(self) -> str:
        """A sentence or two on the code, its conventions and its decoder."""

    @abstractmethod
    def list_methods(self) -> Sequence[Method]:
        """The ways to its error rates, best first."""

    @property
    def notes(self) -> Sequence[str]:
        """What a user should be told with any answer about this scheme."""
        return self.code.notes

    @property
    def quantities(self) -> Sequence[str]:
        """The catalogue's names for this scheme's formulas, which ``explain`` shows."""
        return ()

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        """The answer of ``code``: n, k, d and rate; or the weights; or a distance spectrum."""
        raise self.cannot("be described as a code")

    def decoder(self) -> Decoder:
        """The real decoder, which holds the real encoder as its ``code``."""
        raise self.cannot("be run: it has no encoder and decoder")

    def verification(self) -> Verification:
        """The error patterns that ``verify`` tries."""
        raise self.cannot("be verified exhaustively")

    def encode(self, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
        """Encode a stream that arrives as flat arrays of any length."""
        from codegain.model.streams import encode_blocks

        return encode_blocks(self.code, self.frame_decoder().code, chunks)

    def decode(self, chunks: Iterable[NDArray[Any]], *, soft: bool) -> Iterator[Decoded]:
        """Decode a stream of flat arrays: symbols, or if ``soft`` floats, positive for 0."""
        from codegain.model.streams import decode_blocks

        return decode_blocks(self.code, self.frame_decoder(), chunks, soft=soft)

    # What it is.

    @property
    def name(self) -> str:
        """As the user typed it."""
        return self.spec.text

    @property
    def fingerprint(self) -> str | None:
        """What every cache keys on. Without one, nothing is cached."""
        return self.spec.fingerprint

    @property
    def modulation(self) -> Modulation:
        return BPSK

    @property
    def coded(self) -> Scheme:
        """The scheme without its modulation."""
        return self

    @property
    def built_in(self) -> Scheme:
        """The scheme whose decoder a user has replaced to make this one; or else itself."""
        return self

    @property
    def has_user_decoder(self) -> bool:
        """Then no formula holds for it, and its decoder may not bear being called in parallel."""
        return self.coded.built_in is not self.coded

    @property
    def bits_per_symbol(self) -> int:
        """Code bits per modulation symbol."""
        return self.modulation.bits

    @property
    def code_rate(self) -> Fraction:
        """Nominal information bits per code bit."""
        return self.code.rate

    @property
    def rate(self) -> Fraction:
        """Nominal information bits per modulation symbol."""
        return self.code_rate * self.bits_per_symbol

    @cached_property
    def methods(self) -> Sequence[Method]:
        return self.list_methods()

    def methods_on(self, channel: Channel) -> Sequence[Method]:
        """Its own methods, and before those that sample, the general ones that suit the channel."""
        if channel.medium in (AWGN.medium, BSC.medium) or self.has_user_decoder:
            return self.methods
        general = [each for each in self._general_methods if each.written_for(channel)]
        first = next((i for i, each in enumerate(self.methods) if each.samples), len(self.methods))
        return [*self.methods[:first], *general, *self.methods[first:]]

    @cached_property
    def _general_methods(self) -> Sequence[Method]:
        return [build(self) for _, build in sorted(GENERAL_METHODS.all().items())]

    def frame_decoder(self) -> Decoder:
        """The decoder of whole frames: one of single words is interleaved to the code's depth."""
        from codegain.decoders.interleaved import InterleavedDecoder

        decoder = self.decoder()
        if self.code.depth == 1 or isinstance(decoder.code, Framed):
            return decoder
        return InterleavedDecoder(decoder, self.code.depth)

    def seen(self, channel: Channel) -> Channel:
        """The channel as this scheme's methods see it: with its modulation and its quantiser."""
        return channel.through(self.quantiser)

    def received(self, point: Point) -> Point:
        """The point on the channel that is ``seen``."""
        return replace(point, channel=self.seen(point.channel))

    def simulation(self, point: Point) -> SimulatedChannel:
        """The channel that the real decoder meets at a point."""
        return self.received(point).simulation(self.code_rate)

    def cannot(self, what: str) -> NoAnswerError:
        return NoAnswerError(f"{self.name} cannot {what}")

    def __eq__(self, other: object) -> bool:
        same = isinstance(other, Scheme) and self.fingerprint == other.fingerprint
        return self is other or (same and self.fingerprint is not None)

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __str__(self) -> str:
        return self.name

    # The questions. Each walks the methods in order, or asks only the one named ``method``.

    def ask_rate(
        self, measure: Measure, point: Point, digits: int, method: str | None = None
    ) -> Result | Declined:
        """An error rate at one exact point, or why it is unknown."""
        point = self.received(point)
        return self._walk(measure, point.channel, method, lambda m: m.rate(measure, point, digits))

    def ask_required(
        self,
        measure: Measure,
        target: Fraction,
        digits: int,
        channel: Channel = AWGN,
        method: str | None = None,
    ) -> Result | Declined:
        """The Eb/N0 in dB above which the error rate stays under ``target``, or why not known."""
        seen = self.seen(channel)
        return self._walk(
            measure, seen, method, lambda m: m.required(measure, seen, target, digits)
        )

    def error_rate(
        self, measure: Measure, point: Point, digits: int, method: str | None = None
    ) -> Result:
        """``ask_rate``, where there must be an answer."""
        return insist(self.ask_rate(measure, point, digits, method))

    def required_ebn0(
        self, measure: Measure, target: Fraction, digits: int, method: str | None = None
    ) -> Result:
        """``ask_required`` in Gaussian noise, where there must be an answer."""
        return insist(self.ask_required(measure, target, digits, method=method))

    def formula(self, measure: Measure, channel: Channel) -> ErrorFormula | None:
        """The closed form of an error rate, or None."""
        seen = self.seen(channel)
        found = self._walk(measure, seen, None, lambda m: m.formula(measure, seen))
        return found if isinstance(found, ErrorFormula) else None

    def curve(
        self, measure: Measure, points: Point, method: str | None = None
    ) -> list[float] | None:
        """The closed form in double precision at a list of values; None where there is none."""
        points = self.received(points)
        found = self._walk(measure, points.channel, method, lambda m: m.curve(measure, points))
        return found if isinstance(found, list) else None

    def _walk(
        self,
        measure: Measure,
        channel: Channel,
        only: str | None,
        ask: Callable[[Method], Answer | Declined],
    ) -> Answer | Result | Declined:
        offered = self.methods_on(channel)
        methods = [each for each in offered if only in (None, each.name)]
        if not methods:
            known = ", ".join(each.name for each in offered)
            return Declined(f"{self.name} has no method {only}; it has {known}")
        words = f" for {measure.word_bits}-bit words" if measure.word_bits else ""
        return first_answer(methods, channel, ask, f"{self.name} cannot give its {measure}{words}")


GENERAL_METHODS: Registry[Callable[[Scheme], Method]] = Registry("method", manifest.GENERAL_METHODS)
"""What builds each method that belongs to a medium, and serves schemes of any family on it."""
