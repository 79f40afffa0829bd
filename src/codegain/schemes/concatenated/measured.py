"""The methods that simulate a concatenation: whole, or the inner decoder alone."""

from collections.abc import Mapping
from fractions import Fraction

from codegain.methods.monte_carlo import MonteCarlo
from codegain.methods.sampling import SEED, Sampling
from codegain.model.channel import Channel
from codegain.model.method import Declined
from codegain.model.point import Event, Measure, Point
from codegain.model.scheme import Scheme
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.simulation.intervals import Estimate
from codegain.simulation.search import Measurer
from codegain.support.errors import TooLargeError
from codegain.support.parsing import show_number
from codegain.support.registry import is_built_in
from codegain.support.result import Kind, Result

LOWEST_TARGET = Fraction(1, 10**15)
WIDEST_INTERVAL_DB = 0.5
_OTHER_MEASURE = Declined("the count of wrong symbols in an outer word does not settle this rate")


class Bursts(Sampling):
    """For a block code that rarely miscorrects, over a Viterbi decoder."""

    name = "bursts"

    def __init__(self, scheme: Scheme, outer: BlockScheme) -> None:
        super().__init__(scheme)
        self._outer = outer
        self.summary = (
            f"the Viterbi decoder's symbol errors were simulated (seed {SEED}), and the outer "
            f"code's failures worked out from their bursts at interleaving depth {outer.code.depth}"
        )

    def written_for(self, channel: Channel) -> bool:
        return is_built_in(type(channel.medium)) and channel.medium.memoryless

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        if not self._settles(measure):
            return _OTHER_MEASURE
        return super().rate(Measure(measure.event), point, digits)

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        if not self._settles(measure):
            return _OTHER_MEASURE
        if target >= LOWEST_TARGET:
            found = super().required(Measure(measure.event), channel, target, digits)
            if (
                isinstance(found, Declined)
                or (found.high or 0) - (found.low or 0) <= WIDEST_INTERVAL_DB
            ):
                return found
        return Declined.by(
            TooLargeError(
                f"the {measure} of {self.scheme} is worked out from measured bursts, and those "
                f"that matter at {show_number(target)} are too rare to be measured; ask for a "
                "higher rate"
            )
        )

    def sample(
        self, point: Point, word_bits: int | None, effort: float = 1
    ) -> Mapping[Event, Estimate]:
        from codegain.decoders.concatenated import ConcatenatedDecoder
        from codegain.methods.bursts import BurstModel
        from codegain.simulation.bursts import OuterWords
        from codegain.simulation.chain import Chain

        code, decoder = self._outer.code, self.scheme.decoder()
        assert isinstance(decoder, ConcatenatedDecoder)
        words = OuterWords(code.n, code.symbol_bits, code.depth, self._outer.radius)
        chain = Chain(decoder.inner, self.scheme.simulation(point))
        return BurstModel(words, chain, self.scheme.name).rates(effort)

    def measurer(self, measure: Measure, channel: Channel, target: Fraction) -> Measurer:
        def rate(ebn0_db: float, effort: float) -> Estimate:
            return self.sample(Point(channel, "ebn0_db", ebn0_db), None, effort)[measure.event]

        return rate

    def _settles(self, measure: Measure) -> bool:
        return measure.counts_words_of(self._outer.code) and measure.event != "undetected"


class UnderStrongCode(MonteCarlo):
    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        if measure.event == "undetected":
            return Declined("so strong an outer code all but never errs unawares in a simulation")
        found = super().rate(measure, point, digits)
        if measure.word_bits and isinstance(found, Result) and found.kind is Kind.UPPER_BOUND:
            return Declined("it saw no error", rough=found)
        return found
