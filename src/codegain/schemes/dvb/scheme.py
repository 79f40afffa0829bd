"""One mode of DVB-S2: BCH code, LDPC code, bit interleaver and constellation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from codegain.methods.monte_carlo import MonteCarlo
from codegain.methods.whole_frames import WholeFrames
from codegain.model.channel import Channel, Modulation
from codegain.model.method import Method
from codegain.model.point import Point
from codegain.model.scheme import Scheme
from codegain.schemes.modulated.scheme import Sent
from codegain.schemes.tabulated.dvb_s2 import StandardPoint
from codegain.support.report import Report, Row

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from codegain.decoders.base import Decoded
    from codegain.decoders.concatenated import ConcatenatedDecoder
    from codegain.simulation.channels import SimulatedChannel

_LABELLED_8PSK = Modulation("apsk", 8)
"""The standard's labels are a Gray code too, but its weakest bit is not the last."""
_HEADINGS = {
    "n": "Code bits per frame, n",
    "k": "Bits per baseband frame, k",
    "ldpc_k": "Message bits of the LDPC code",
    "t": "Errors that the BCH code corrects",
    "modulation": "Modulation",
    "rate": "Information bits per symbol",
}


@dataclass(frozen=True, eq=False)
class DvbS2(Sent):
    """The rate counts both headers and no pilots, as the standard's own Eb/N0 does."""

    outer: Scheme
    inner: Scheme
    backwards: bool
    """Whether the interleaver's columns are read from the last."""
    standard_point: StandardPoint | None

    @property
    def summary(self) -> str:
        return (
            f"DVB-S2 over {self.stage.name}: a BCH code, an LDPC code and the standard's bit "
            "interleaver. A word is a packet of 188 bytes in the standard's table, and a whole "
            "frame in a simulation. The rate counts the baseband and frame headers, and no pilots."
        )

    def list_methods(self) -> Sequence[Method]:
        if self.standard_point is None:
            return [MonteCarlo(self)]
        # Packets fail together, so a sum over those of a longer word is only a bound.
        bound = replace(self.standard_point, only_bounds=True)
        return [self.standard_point, WholeFrames(self.code, [bound]), MonteCarlo(self)]

    def seen(self, channel: Channel) -> Channel:
        return self._modulated(channel)

    def simulation(self, point: Point) -> SimulatedChannel:
        channel = self.seen(point.channel)
        if self.stage.order == _LABELLED_8PSK.order:
            channel = replace(channel, modulation=_LABELLED_8PSK)
        return replace(point, channel=channel).simulation(self.code_rate)

    def decoder(self) -> ConcatenatedDecoder:
        from codegain.decoders.column_interleaved import ColumnDecoder
        from codegain.decoders.concatenated import ConcatenatedDecoder

        inner = self.inner.decoder()
        if not self.stage.bpsk_per_bit:
            inner = ColumnDecoder(inner, self.stage.bits, self.backwards)
        return ConcatenatedDecoder(self.outer.decoder(), inner)

    def decode(self, chunks: Iterable[NDArray[Any]], *, soft: bool) -> Iterator[Decoded]:
        from codegain.decoders.any_scale import AnyScale
        from codegain.model.streams import decode_blocks

        decoder = self.decoder()
        decoder = replace(decoder, inner=AnyScale(decoder.inner))
        return decode_blocks(self.code, decoder, chunks, soft=soft)

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        if weights or spectrum is not None:
            raise self.cannot("give weights or a spectrum")
        decoder, outer = self.decoder(), self.outer.decoder()
        row: Row = {"n": decoder.code.n, "k": decoder.code.k, "ldpc_k": outer.code.n}
        row |= {"t": outer.guarantee.corrects, "modulation": self.stage.name, "rate": self.rate}
        return Report([row], [self.summary], self.name, _HEADINGS, upright=True)
