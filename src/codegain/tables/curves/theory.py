"""What a scheme predicts along a curve's axis, and what no code of its size can beat."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from statistics import NormalDist

from codegain.calc.settings import setting_cells
from codegain.calc.unanswered import attempt
from codegain.calc.word_errors import INFORMATION, ask_wrong_information, has_sum
from codegain.formulas.modulation.fades import STEADY
from codegain.limits.beside_schemes import lowest_rate
from codegain.methods.monte_carlo import MonteCarlo
from codegain.methods.tabulated import Tabulated, deepest
from codegain.model.channel import BSC, Axis, Channel
from codegain.model.method import Declined, ErrorFormula
from codegain.model.point import Event, Measure, Point
from codegain.model.scheme import Scheme
from codegain.numerics.decibels import MAX_DB
from codegain.support.digits import DEFAULT_DIGITS, round_to
from codegain.support.errors import NoAnswerError, TooLargeError
from codegain.support.result import Kind, Result

DIGITS = 12
_BOUND_OVER_TRUTH, _CHEAP = 2, 200
"""How far within the simulator's reach a bound must be: at all, and for a brief run."""
_FIRST_LEVEL_DB, _LAST_LEVEL_DB, _STEP_DB = -20, 25, 0.25
_LAST_FADING_LEVEL_DB = 80
_BELOW_ANY_WATERFALL_DB = -2
_TIGHT_BELOW: dict[Event, float] = {"ber": 3e-3, "wer": 5e-2, "undetected": 1e-3}
"""Above these rates a bound says little about where the true curve lies."""
FLAT_ABOVE: dict[Event, float] = {"ber": 0.25, "wer": 0.9, "undetected": 1e-2}
"""Above these rates any curve is too flat to be placed in decibels."""


@dataclass(frozen=True)
class Profile:
    """The falling part of a theoretical curve, to read the level in dB at a given rate."""

    levels: Sequence[float]
    depths: Sequence[float]
    """Minus the logarithm of the rate, ascending."""
    kind: Kind

    def level_at(self, rate: Decimal) -> float | None:
        depth = -float(rate.ln()) if rate > 0 else math.inf
        index = bisect_left(self.depths, depth)
        if not 0 < index < len(self.depths):
            return None
        (x0, x1), (y0, y1) = self.levels[index - 1 : index + 1], self.depths[index - 1 : index + 1]
        return x0 + (x1 - x0) * (depth - y0) / (y1 - y0)


@dataclass
class Theory:
    """A scheme on one axis. A level is a place on that axis in dB; on a binary symmetric
    channel it is the Es/N0 at which hard decisions would give that ``p``."""

    scheme: Scheme
    channel: Channel
    axis: Axis
    word_bits: int | None = None
    digits: int = DEFAULT_DIGITS
    """The digits to be shown; ``DIGITS`` at least are computed."""
    simulate: bool = False
    """Run the real decoder where only a bound is known, so that the test has two sides."""
    information: bool = False
    """Count a word as wrong only if an information bit is."""
    method: str | None = None
    """The one method to ask."""
    refusals: dict[Event, str] = field(default_factory=dict, init=False)
    """Why a rate is unknown, where the scheme said so."""
    _known: dict[tuple[Event, Fraction], Result | None] = field(default_factory=dict, init=False)

    def plain(self, scheme: Scheme | None = None, *, own_words: bool = False) -> "Theory":
        """A theory on the same axis that never simulates in place of a bound."""
        word_bits = None if own_words else self.word_bits
        plain = Theory(scheme or self.scheme, self.channel, self.axis, word_bits)
        return replace(plain, information=self.information)

    def arguments(self, event: Event) -> dict[str, object]:
        """The settings of one error rate, as the quantity ``scheme.error_rate`` takes them."""
        cells = setting_cells(self.channel, self.axis, self.measure(event).word_bits, self.method)
        if self._by_information(event):
            cells.pop("method", None)
            cells["word_error"] = INFORMATION
        return {key: cell if isinstance(cell, int) else str(cell) for key, cell in cells.items()}

    def _by_information(self, event: Event) -> bool:
        return self.information and event == "wer"

    @property
    def _table(self) -> Tabulated | None:
        return next((each for each in self.scheme.methods if isinstance(each, Tabulated)), None)

    def _point(self, x: Fraction | list[float]) -> Point:
        return Point(self.channel, self.axis, x)

    def measure(self, event: Event) -> Measure:
        return Measure(event, None if event == "ber" else self.word_bits)

    @property
    def bits_a_word(self) -> int | None:
        block = self.scheme.code.block_bits
        return self.word_bits or (block[1] if block else None)

    def at(self, event: Event, x: Fraction) -> Result | None:
        """The scheme's error rate, or None where it is unknown or its bound diverges."""
        if (event, x) not in self._known:
            rate = self._own(event, x)
            if self.simulate and (rate is None or rate.kind is Kind.UPPER_BOUND):
                rate = self._simulated(event, x, rate, _BOUND_OVER_TRUTH)
            self._known[event, x] = rate
        return self._known[event, x]

    def _own(self, event: Event, x: Fraction) -> Result | None:
        digits = max(self.digits, DIGITS)
        point = self._point(x)
        if self._by_information(event):
            ask = partial(ask_wrong_information, self.scheme, self.word_bits, point, digits)
        else:
            ask = partial(self.scheme.ask_rate, self.measure(event), point, digits, self.method)
        if isinstance(rate := attempt(ask), Declined):
            self.refusals.setdefault(event, rate.reason)
            return None
        if rate.estimates_bound:
            self.refusals.setdefault(event, f"there is only an estimate, {rate.method}")
            return None
        return rate if math.isfinite(float(rate)) else None

    def _simulated(
        self, event: Event, x: Fraction, bound: Result | None, spare: int
    ) -> Result | None:
        """A simulation in place of a bound, if that is ``spare`` times within reach."""
        measure = self.measure(event)
        simulation = MonteCarlo(self.scheme.coded, counts_failures=not self._by_information(event))
        point = self.scheme.received(self._point(x))
        if not simulation.reaches(measure, float(bound or 1) / spare, point.channel):
            return bound
        if self._by_information(event) and simulation.written_for(point.channel):
            rate = simulation.rate(measure, point, DIGITS)
        else:
            rate = self.scheme.ask_rate(measure, self._point(x), DIGITS, MonteCarlo.name)
        return rate if isinstance(rate, Result) and rate.kind is Kind.SIMULATED else bound

    def beyond_table(self, event: Event, x: Fraction, leeway_db: float) -> Result | None:
        """Outside a table's data, the bound that its nearer end sets, since error rates fall."""
        knots = deepest(self.scheme.methods, Measure(event))
        if not knots or event == "undetected":
            return None
        to_axis = 0 if self.axis == "ebn0_db" else 10 * math.log10(self.scheme.rate)
        first, last = knots[0].ebn0_db + to_axis, knots[-1].ebn0_db + to_axis
        if x > last:
            level, kind = min(last, float(x) - leeway_db), Kind.UPPER_BOUND
        else:
            level, kind = max(first, float(x) + leeway_db), Kind.LOWER_BOUND
        end = self.at(event, self.position(level))
        return end and replace(end, kind=kind, method=f"the table's value at {level:.3g} dB")

    def has_formula(self, event: Event) -> bool:
        return self._formula(event) is not None

    def _formula(self, event: Event) -> ErrorFormula | None:
        with suppress(NoAnswerError, TooLargeError):
            return self.scheme.formula(self.measure(event), self.channel)
        return None

    def lowest(self, event: Event, x: Fraction) -> Result | None:
        """The higher of the Shannon and the sphere-packing limits on an error rate."""
        code = self.scheme.code
        own_words = code.block_bits and self.word_bits in (None, code.block_bits[1])
        # A word of any other size is wrong at least as often as a bit is.
        limited = "ber" if event == "wer" and not own_words else event
        if self._table and not self._table.rate_known:
            return None
        with suppress(NoAnswerError):  # Far out, a limit is too small to be proved.
            return lowest_rate(limited, code, self.scheme.received(self._point(x)))
        return None

    def level(self, x: Fraction) -> float | None:
        if self.axis != "p":
            return float(x)
        if self.channel != BSC or not 0 < float(x) < 0.5:
            return None
        return 10 * math.log10(NormalDist().inv_cdf(float(x)) ** 2 / 2)

    def position(self, level: float) -> Fraction:
        level = min(max(level, -MAX_DB), MAX_DB)
        x = math.erfc(10 ** (level / 20)) / 2 if self.axis == "p" else level
        return Fraction(f"{x:.12g}")

    def moved(self, x: Fraction, decibels: float) -> Fraction:
        """The place where the channel is better by ``decibels``."""
        level = self.level(x)
        return x if level is None or not decibels else self.position(level + decibels)

    def profile(self, event: Event, least: Decimal) -> Profile:
        """The curve down to the rate ``least``: its closed form, unless it has been simulated."""
        asked = [rate.kind for (each, _), rate in self._known.items() if rate and each == event]
        formula = self._formula(event)
        kind = Kind.SIMULATED if formula is None or Kind.SIMULATED in asked else formula.kind
        nodes = list(self._walk(event, least, kind))
        falling: list[tuple[float, float]] = []
        for level, rate in reversed(nodes):  # From the right: undetected errors may rise at first.
            if rate > 0 and (not falling or -math.log(rate) < falling[-1][1]):
                falling.append((level, -math.log(rate)))
        falling.reverse()
        return Profile([level for level, _ in falling], [depth for _, depth in falling], kind)

    def _walk(self, event: Event, least: Decimal, kind: Kind) -> Iterator[tuple[float, float]]:
        """Rates from the noisy end, where simulation costs little, until they are low enough."""
        to_ebn0 = 0 if self.axis == "ebn0_db" else -10 * math.log10(self.scheme.rate)
        level, before = float(_FIRST_LEVEL_DB), 0.0
        last = _LAST_LEVEL_DB - min(to_ebn0, 0) + 3 * (self.scheme.bits_per_symbol - 1)
        if self.channel.medium.fade not in (None, STEADY):
            last = _LAST_FADING_LEVEL_DB
        while level < last:
            found = self._node(event, self.position(level), kind)
            rate = float(found) if found else math.nan
            bound = found is not None and found.kind is Kind.UPPER_BOUND
            if found and bound and found.low is not None:  # No error was seen.
                return
            if rate < (_TIGHT_BELOW[event] if bound else 1):
                yield level, rate
            if rate < min(float(least), before):
                return
            hurry = level + to_ebn0 < _BELOW_ANY_WATERFALL_DB and not rate < FLAT_ABOVE[event]
            level, before = level + (1 if hurry else _STEP_DB), rate

    def _node(self, event: Event, x: Fraction, kind: Kind) -> Result | None:
        if self._by_information(event) and has_sum(self.scheme, self.word_bits, self.channel):
            return self._own(event, x)
        if kind is not Kind.SIMULATED:
            (value,) = self.scheme.curve(self.measure(event), self._point([float(x)])) or [math.nan]
            return Result(Decimal(value), kind)
        rate = self._own(event, x)
        loose = rate and rate.kind is Kind.UPPER_BOUND and rate.low is None
        return self._simulated(event, x, rate, _CHEAP) if loose else rate


def decimal_of(result: Result) -> Decimal:
    value = result.value
    return round_to(value, DIGITS) if isinstance(value, Fraction) else Decimal(value)
