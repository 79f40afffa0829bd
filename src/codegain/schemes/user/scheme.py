"""A built-in scheme's code and channel, with a user's decoder. Its numbers are all measured."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from codegain.decoders.user import UserDecoder, UserFunction
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import Channel, Modulation
from codegain.model.method import Method
from codegain.model.point import Point
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.model.streams import decode_blocks, encode_blocks
from codegain.model.verification import Verification
from codegain.schemes.modulated.scheme import Modulated
from codegain.schemes.user.parts import code_of, guarantee_of
from codegain.schemes.user.timing import work_at_speed
from codegain.schemes.user.verification import UserPatterns
from codegain.support.report import Report

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from codegain.codes.base import Symbols
    from codegain.decoders.base import Decoded
    from codegain.simulation.channels import SimulatedChannel


def user_decoded(original: Scheme, function: UserFunction) -> Scheme:
    """A new scheme with no fingerprint, so that no cache answers for it or keeps its answers."""
    coded = original.coded
    own = UserDecoded(
        _spec(coded, function), coded.code, coded, function, quantiser=coded.quantiser
    )
    if isinstance(original, Modulated):
        return replace(original, spec=_spec(original, function), inner=own)
    return own


def _spec(original: Scheme, function: UserFunction) -> Spec:
    spec = replace(original.spec, text=f"{original.name} decoded by {function.name}")
    spec.depend_on("")
    return spec


@dataclass(frozen=True, eq=False)
class UserDecoded(Scheme):
    """It takes nothing from ``original`` that rests on the built-in decoder."""

    original: Scheme
    function: UserFunction

    @property
    def built_in(self) -> Scheme:
        return self.original

    @property
    def summary(self) -> str:
        given = "log-likelihood ratios" if self.function.soft else "hard decisions"
        return f"The code of {self.original.name}, decoded from {given} by {self.function.name}."

    @property
    def modulation(self) -> Modulation:
        return self.original.modulation

    def list_methods(self) -> Sequence[Method]:
        return [MonteCarlo(self)]

    def seen(self, channel: Channel) -> Channel:
        return self.original.seen(channel)

    def simulation(self, point: Point) -> SimulatedChannel:
        return self.original.simulation(point)

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        report = self.original.describe(weights=weights, spectrum=spectrum)
        report.notes.append(
            f"This describes the code and its built-in decoder, and not {self.function.name}."
        )
        return report

    def frame_decoder(self) -> UserDecoder:
        function = self.function
        return UserDecoder(code_of(self.original), function, "soft" if function.soft else "hard")

    def decoder(self) -> UserDecoder:
        return self._paced

    @cached_property
    def _paced(self) -> UserDecoder:
        decoder = self.frame_decoder()
        return replace(decoder, work=work_at_speed(decoder))

    def verification(self) -> Verification:
        decoder = self.decoder().on_hard_input()
        return UserPatterns(self.name, decoder, guarantee_of(self.original))

    def encode(self, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
        return encode_blocks(self.code, code_of(self.original), chunks)

    def decode(self, chunks: Iterable[NDArray[Any]], *, soft: bool) -> Iterator[Decoded]:
        decoder = self.frame_decoder()
        decoder = decoder if soft else decoder.on_hard_input()
        return decode_blocks(self.code, decoder, chunks, soft=soft, inner=True)
