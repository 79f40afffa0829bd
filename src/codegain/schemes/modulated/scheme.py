"""A scheme whose last stage is a modulation. The code and its methods know nothing of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from codegain.formulas.modulation.fades import STEADY
from codegain.methods.formula import ClosedForm
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import AWGN, BPSK, Channel, Modulation
from codegain.model.facts import CodeFacts
from codegain.model.media import NoisyCarrier
from codegain.model.method import Answer, Declined, ErrorFormula, Method
from codegain.model.point import Measure, Point
from codegain.model.scheme import Scheme
from codegain.model.spec import MODULATED, Spec
from codegain.model.verification import Verification
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import at_least_one
from codegain.schemes.blocks.bounded import BoundedDistance
from codegain.support.errors import InputError
from codegain.support.report import Report
from codegain.support.result import Kind, Result

if TYPE_CHECKING:
    from collections.abc import Callable

    from numpy.typing import NDArray

    from codegain.codes.base import Symbols
    from codegain.decoders.base import Decoded, Decoder
    from codegain.simulation.channels import SimulatedChannel

_LEAST_STRADDLED = 100
"""A word that ends inside a symbol must be this many long, so that its ends move it under 2%."""
_GMSK = (
    "GMSK is taken as two pulses of Laurent's expansion (1986, recalled), which for BT from 0.25 "
    "to 1 is within 0.09 dB of the waveform through the same receiver"
)
_GMSK_RATE_DIGITS, _GMSK_DB_DIGITS = 3, 4


def uncoded(spec: Spec, modulation: Modulation) -> Uncoded:
    bits = modulation.bits
    return Uncoded(spec, CodeFacts(spec.text, Fraction(1), (bits, bits)), modulation)


def modulate(spec: Spec, coded: Scheme, stage: Scheme) -> Modulated:
    if coded.modulation != BPSK:
        raise InputError(f"{coded.name} has its own modulation, so leave out +{stage.name}")
    return Modulated(spec, coded.code, stage.modulation, coded, quantiser=coded.quantiser)


def with_modulation(scheme: Scheme, stage: Scheme) -> Scheme:
    """The scheme's code over the modulation ``stage``. With no code, that is the stage alone."""
    coded = scheme.coded
    if isinstance(coded, Uncoded) or coded.spec.family == "uncoded":
        return stage
    spec = Spec(f"{coded.name}+{stage.name}", MODULATED, parts=[coded.spec, stage.spec])
    return modulate(spec, coded, stage)


@dataclass(frozen=True, eq=False)
class Sent(Scheme):
    """What puts a modulation into the channel."""

    stage: Modulation

    @property
    def modulation(self) -> Modulation:
        return self.stage

    @property
    def _receiver_notes(self) -> list[str]:
        if not self.stage.bt:
            return []
        return [
            f"{self.name}: the receiver is coherent, for {self.stage.name}. At BT = 0.25 and a "
            "bit error rate of 1e-5, it loses 0.6 dB against MSK with equaliser=linear, and 1.6 dB "
            "with equaliser=none. A frequency discriminator loses several decibels more."
        ]

    def _modulated(self, channel: Channel, *, interleaved: bool = False) -> Channel:
        medium = channel.medium
        if "p" in medium.axes and not medium.carries(self.stage):
            raise InputError(
                f"{self.name} needs --ebn0 or --esn0: --p is for the channel {medium.name}, which "
                "has no modulation"
            )
        if isinstance(medium, NoisyCarrier) and not medium.carries(self.stage):
            raise InputError(
                f"the channel carrier cannot go with {self.name}, whose receiver tracks no carrier"
            )
        return replace(channel, modulation=self.stage, interleaved=interleaved).through(
            self.quantiser
        )

    def ask_rate(
        self, measure: Measure, point: Point, digits: int, method: str | None = None
    ) -> Result | Declined:
        digits = min(digits, _GMSK_RATE_DIGITS) if self.stage.bt else digits
        return super().ask_rate(measure, point, digits, method)

    def ask_required(
        self,
        measure: Measure,
        target: Fraction,
        digits: int,
        channel: Channel = AWGN,
        method: str | None = None,
    ) -> Result | Declined:
        digits = min(digits, _GMSK_DB_DIGITS) if self.stage.bt else digits
        return super().ask_required(measure, target, digits, channel, method)

    def _walk(
        self,
        measure: Measure,
        channel: Channel,
        only: str | None,
        ask: Callable[[Method], Answer | Declined],
    ) -> Answer | Result | Declined:
        """Whatever is built on GMSK's formula is an approximation."""
        found = super()._walk(measure, channel, only, ask)
        if self.stage.bt is None or not isinstance(found, Result | ErrorFormula):
            return found
        if found.kind is Kind.SIMULATED or (isinstance(found, Result) and found.high is not None):
            return found
        bound = found.estimates_bound or found.kind is Kind.UPPER_BOUND
        method = f"{found.method}; {_GMSK}"
        return replace(found, kind=Kind.APPROXIMATION, method=method, estimates_bound=bound)


@dataclass(frozen=True, eq=False)
class Uncoded(Sent):
    """A modulation alone. Its word is one symbol."""

    @property
    def summary(self) -> str:
        return f"Uncoded {self.stage.name}. A word is one symbol, unless --word-bits says more."

    @property
    def notes(self) -> Sequence[str]:
        pairs = (
            f"{self.name}: errors tend to come in pairs. A word of several symbols is taken to be "
            "interleaved, so that its errors are independent."
        )
        return [*([pairs] if self.stage.differential else []), *self._receiver_notes]

    @property
    def quantities(self) -> Sequence[str]:
        return ["modulation.error_rates"]

    def list_methods(self) -> Sequence[Method]:
        summary = "the modulation's error rate, with proved digits"
        return [
            ClosedForm(self, "closed-form", summary, _has_rates, self._formula),
            MonteCarlo(self),
        ]

    def seen(self, channel: Channel) -> Channel:
        return self._modulated(channel)

    def decoder(self) -> Decoder:
        from codegain.decoders.uncoded import NoDecoder

        return NoDecoder(self.stage.bits)

    def _formula(self, measure: Measure, channel: Channel) -> ErrorFormula | None:
        size = self.stage.bits
        bits = measure.bits(size)
        by_bit = bits == 1 or (self.stage.bpsk_per_bit and channel.medium.fade == STEADY)
        count, rest = divmod(bits, 1 if by_bit else size)
        symbols = Fraction(bits, size) if rest else count
        alone = count == 1 or channel.medium.memoryless
        if (
            (rest and count < _LEAST_STRADDLED)
            or not alone
            or channel.error_rate(bits=by_bit) is None
        ):
            return None

        def compute(ar: Arithmetic, point: Point) -> Number:
            error = point.decision_error(ar, self.code_rate, bits=by_bit)
            return error if count == 1 else at_least_one(ar, symbols, error)

        method = f"the {'bit' if by_bit else 'symbol'} error rate of {self.stage.name}"
        if channel.medium.fade != STEADY:
            method += f", averaged over the channel {channel.medium.name}"
        if rest:
            method += f", taking a word as {float(symbols):.6g} symbols"
        return ErrorFormula(compute, Kind.APPROXIMATION if rest else Kind.EXACT, method)


@dataclass(frozen=True, eq=False)
class Modulated(Sent):
    """A code and then a modulation. Its methods are the code's own, on another channel."""

    inner: Scheme

    @property
    def coded(self) -> Scheme:
        return self.inner

    @property
    def summary(self) -> str:
        return f"{self.coded.summary} The code bits are sent as {self.stage.name}."

    @property
    def notes(self) -> Sequence[str]:
        stage = self.stage
        if self._whole_symbols:
            how = "each code symbol is scrambled and sent whole, with no bit interleaver"
        elif stage.bpsk_per_bit and stage.bits == 1:
            return self.coded.notes
        elif stage.bpsk_per_bit:
            how = (
                f"{stage.name} is BPSK for each bit. Where the channel changes with each symbol, "
                "an ideal bit interleaver is assumed and simulated"
            )
        else:
            how = (
                "a scrambler and an ideal bit interleaver are assumed and simulated, so that the "
                "bits of a word err independently"
            )
        return [*self.coded.notes, f"{self.name}: {how}.", *self._receiver_notes]

    @property
    def quantities(self) -> Sequence[str]:
        return self.coded.quantities

    def list_methods(self) -> Sequence[Method]:
        return self.coded.methods

    def seen(self, channel: Channel) -> Channel:
        """Where each bit is a BPSK signal of its own, the methods are shown BPSK."""
        real = self._real(channel)
        if self.stage.bpsk_per_bit and channel.medium.fade is not None:
            return replace(real, modulation=BPSK, interleaved=False)
        return real

    def received(self, point: Point) -> Point:
        channel = self.seen(point.channel)
        return replace(point, channel=channel, split=self.stage.bits // channel.modulation.bits)

    def simulation(self, point: Point) -> SimulatedChannel:
        """Always with the real modem, so that it also tests what ``seen`` takes for granted."""
        return replace(point, channel=self._real(point.channel), split=1).simulation(self.code_rate)

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        report = self.coded.describe(weights=weights, spectrum=spectrum)
        report.notes.append(
            f"This is the code alone. With {self.stage.name}, the rate is {self.rate} information "
            "bits per symbol."
        )
        return report

    def decoder(self) -> Decoder:
        return self.coded.decoder()

    def verification(self) -> Verification:
        return self.coded.verification()

    def encode(self, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
        raise self._streams_refused()

    def decode(self, chunks: Iterable[NDArray[Any]], *, soft: bool) -> Iterator[Decoded]:
        raise self._streams_refused()

    def _streams_refused(self) -> InputError:
        return InputError(
            f"encode and decode work on code bits, so give {self.coded.name} with no modulation; "
            f"got {self.name}"
        )

    def _real(self, channel: Channel) -> Channel:
        stage, medium = self.stage, channel.medium
        alike = medium.fade == STEADY or (medium.fade is not None and not medium.memoryless)
        needless = stage.bits == 1 or self._whole_symbols or (stage.bpsk_per_bit and alike)
        return self._modulated(channel, interleaved=not needless)

    @property
    def _whole_symbols(self) -> bool:
        """Whether the code's symbols fill whole modulation symbols, and so need no interleaver."""
        stage = self.stage
        fits = stage.bits > 1 and self.code.symbol_bits % stage.bits == 0
        plain = not (stage.differential or stage.bpsk_per_bit)
        return fits and plain and isinstance(self.coded.built_in, BoundedDistance)


def _has_rates(channel: Channel) -> bool:
    return channel.error_rate(bits=True) is not None
