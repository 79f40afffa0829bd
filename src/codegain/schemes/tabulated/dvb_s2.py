"""The one point that the DVB-S2 standard gives for each mode, and what follows from it."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path

from codegain import reference_data
from codegain.methods.tabulated import EBN0_STEP
from codegain.model.channel import AWGN, Channel
from codegain.model.method import Declined, Method
from codegain.model.point import Measure, Point
from codegain.support.digits import round_to
from codegain.support.errors import NoAnswerError
from codegain.support.files import read_toml
from codegain.support.parsing import show_number
from codegain.support.result import Kind, Result

PACKET_BITS = 188 * 8
PACKET_ERROR_RATE = Fraction(1, 10**7)
_OTHER_WORDS = Declined("the standard's table is for packets of 188 bytes")


@cache
def table() -> dict[str, dict[str, str]]:
    """Es/N0 in dB, by constellation and then by code rate."""
    return read_toml(Path(reference_data.__file__).parent / "dvb_s2.toml")


@dataclass(frozen=True)
class StandardPoint(Method):
    """A wrong bit or an undetected error spoils a packet, so the point bounds those rates too."""

    scheme: str
    esn0_db: Decimal
    efficiency: Fraction
    """Information bits per modulation symbol."""
    only_bounds: bool = False
    """Whether even the point itself is given as an upper bound."""
    name = "tabulated"

    @property
    def summary(self) -> str:  # type: ignore[override]
        return (
            f"ETSI EN 302 307-1, Table 13 (second-hand): a packet error rate of "
            f"{show_number(PACKET_ERROR_RATE)} at Es/N0 = {self.esn0_db} dB"
        )

    @property
    def _ebn0_db(self) -> Decimal:
        """To the table's own decimals."""
        return (self.esn0_db - Decimal(10 * math.log10(self.efficiency))).quantize(EBN0_STEP)

    def written_for(self, channel: Channel) -> bool:
        return channel.medium == AWGN.medium and channel.quantiser is None

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        if measure.word_bits not in (None, PACKET_BITS):
            return _OTHER_WORDS
        level = Fraction(self.esn0_db if point.axis == "esn0_db" else self._ebn0_db)
        if point.value < level:
            return Declined("the standard's table says nothing of a weaker signal")
        rate = round_to(PACKET_ERROR_RATE, 1)
        if point.value == level and measure.event == "wer" and not self.only_bounds:
            return Result(rate, Kind.TABULATED, self.summary)
        return Result(rate, Kind.UPPER_BOUND, f"{self.summary}; this rate is no higher")

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        if measure.word_bits not in (None, PACKET_BITS):
            return _OTHER_WORDS
        if target < PACKET_ERROR_RATE:
            return Declined.by(
                NoAnswerError(
                    f"{self.scheme} is tabulated at {show_number(PACKET_ERROR_RATE)}, and is not "
                    f"extrapolated; got {show_number(target)}"
                )
            )
        value = round_to(self._ebn0_db, digits)
        if target == PACKET_ERROR_RATE and measure.event == "wer" and not self.only_bounds:
            return Result(value, Kind.TABULATED, self.summary)
        return Result(value, Kind.UPPER_BOUND, f"{self.summary}; this target needs no more")
