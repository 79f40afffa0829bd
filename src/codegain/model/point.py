"""Where on a channel an error rate is asked for, and which error rate."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, get_args

from codegain.model.channel import Axis, Channel, parse_channel
from codegain.model.facts import CodeFacts
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.decibels import from_db
from codegain.support.errors import InputError

if TYPE_CHECKING:
    from codegain.simulation.channels import SimulatedChannel

Event = Literal["ber", "wer", "undetected"]

EVENTS: tuple[Event, ...] = get_args(Event)
EVENT_LABELS: dict[str, str] = {"ber": "BER", "wer": "WER", "undetected": "Undetected"}
AXIS_LABELS: dict[str, str] = {
    "ebn0_db": "Eb/N0 (dB)",
    "esn0_db": "Es/N0 (dB)",
    "p": "Channel error rate p",
}


@dataclass(frozen=True)
class Measure:
    """An error rate. With ``word_bits``, a word is that many consecutive information bits."""

    event: Event
    word_bits: int | None = None

    def bits(self, own_word: int) -> int:
        """The information bits in what is counted, given those in the code's own word."""
        return 1 if self.event == "ber" else self.word_bits or own_word

    def counts_words_of(self, code: CodeFacts) -> bool:
        """Whether its words are the code's own."""
        return self.word_bits in (None, code.block_bits and code.block_bits[1])

    def __str__(self) -> str:
        return "undetected error rate" if self.event == "undetected" else self.event


@dataclass(frozen=True)
class Point:
    """An operating point on a channel.

    ``value`` is an exact Fraction, a ball, or a float array for a whole curve. ``rate`` below
    is the code's nominal information bits per binary symbol, whatever the modulation.
    """

    channel: Channel
    axis: Axis
    value: Number
    split: int = 1
    """The channel's symbols that share an Es/N0 ``value``: 2 where QPSK is taken as BPSK."""

    @classmethod
    def given(cls, values: Mapping[Axis, Number], channel: str | None = None) -> Point:
        """The point on the one axis that has a value."""
        axis = only_axis(values, {each: each for each in values})
        return cls(parse_channel(channel, axis), axis, values[axis])

    def ebn0(self, ar: Arithmetic, rate: Fraction) -> Number:
        """Eb/N0 as a ratio, for a point in decibels."""
        if self.axis == "ebn0_db":
            return from_db(ar, self.value)
        return self.esn0(ar, rate) / ar.number(rate * self.channel.modulation.bits)

    def esn0(self, ar: Arithmetic, rate: Fraction) -> Number:
        """Es/N0 of the channel's modulation symbols as a ratio, for a point in decibels."""
        ratio = from_db(ar, self.value)
        if self.axis == "esn0_db":
            return ratio if self.split == 1 else ratio / self.split
        return ratio * ar.number(rate * self.channel.modulation.bits)

    def crossover(self, ar: Arithmetic, rate: Fraction) -> Number:
        """The probability that a hard decision is wrong, on a channel that ``flips_bits``."""
        return self.decision_error(ar, rate, bits=True)

    def decision_error(self, ar: Arithmetic, rate: Fraction, *, bits: bool) -> Number:
        """The same for a bit or else a modulation symbol, where the channel has that rate."""
        error = self.channel.error_rate(bits=bits)
        assert error is not None
        return error(ar, ar.number(self.value) if self.axis == "p" else self.esn0(ar, rate))

    def simulation(self, rate: Fraction) -> SimulatedChannel:
        """The channel here, for a real decoder. It shares no arithmetic with the formulas."""
        medium = self.channel.medium
        if not (medium.simulated and medium.carries(self.channel.modulation)):
            raise InputError(f"the channel {self.channel} has no simulation")
        level = float(self.value)
        if self.axis != "p":
            bits = float(rate * self.channel.modulation.bits)
            level = 10 ** (level / 10) * (bits if self.axis == "ebn0_db" else 1 / self.split)
        return medium.link(self.channel, level)


def only_axis(values: Mapping[Axis, object], names: Mapping[Axis, str]) -> Axis:
    """The one axis whose value is not None. ``names`` are the axes as the user types them."""
    given = [axis for axis, value in values.items() if value is not None]
    if len(given) != 1:
        *others, last = names.values()
        got = " and ".join(names[axis] for axis in given) or "none"
        raise InputError(f"give exactly one of {', '.join(others)} and {last}, got {got}")
    return given[0]
