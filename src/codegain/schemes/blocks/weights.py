"""What can be known of a block code's weights, and at what cost."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from functools import cached_property, lru_cache
from itertools import islice
from math import log2
from typing import TYPE_CHECKING

from codegain.formulas.bounded_distance import information_weights, low_weights
from codegain.formulas.weight_enumerators import macwilliams, mds_weights
from codegain.schemes.blocks.census import Census, Distribution
from codegain.schemes.blocks.facts import BlockFacts
from codegain.support.errors import TooLargeError
from codegain.support.result import Kind, Result

if TYPE_CHECKING:
    from codegain.codes.linear import LinearCode
    from codegain.codes.trellis import Section

QUICK = 1 << 22
"""The most words enumerated for the sake of a note."""
NEEDED = 1 << 32
"""The most words enumerated for a distance or an error rate: a few seconds."""
ASKED = 1 << 39
"""The most words enumerated when the weights themselves are asked for: some minutes."""
MAX_TABLE_BITS = 1 << 26
"""A whole distribution has n counts of up to n symbols each."""
MAX_LOW_TERMS = 2_000_000
_CHECKED = 1 << 28
_KEPT_ON_DISK = 1 << 28
_HOPELESS_DIMENSION = 62
_LONGEST_TRELLIS = 1024
_WORDS_A_BRANCH = 300
_WORDS_A_SECOND = 1e9


class CodeWeights:
    """A code's weights, by closed form or by enumeration, each worked out at most once."""

    def __init__(self, code: BlockFacts) -> None:
        self.code = code

    @cached_property
    def linear(self) -> LinearCode | None:
        return self.code.binary_code()

    @cached_property
    def cost(self) -> int:
        """The words to enumerate; none for a closed form."""
        return self._census.cost if self._census else self._plain_cost

    @property
    def notes(self) -> list[str]:
        """Where the weights come from, if they are taken on trust."""
        if self._census and not self._census.cost:
            return [f"{self.code.name}: {self._census.how}"]
        filed = self.code.filed
        return [filed.how] if filed and self.cost > NEEDED else []

    @property
    def counts_message_bits(self) -> bool:
        """Whether ``information`` holds for the real encoder, even if that is not systematic."""
        return bool(self._census and self._census.information)

    @cached_property
    def _census(self) -> Census | None:
        """What takes the place of enumeration. A file does not, if the code can check it."""
        own, filed = self.code.census(), self.code.filed
        if filed is None:
            return own
        if (own.cost if own else self._plain_cost) <= _CHECKED:
            counted = copy(self.code)
            counted.filed = None
            filed.compare(CodeWeights(counted).all())
            return own
        return Census(filed.how, lambda: filed.counts) if filed.whole else own

    @cached_property
    def _plain_cost(self) -> int:
        if self.code.mds or self._closed_form is not None:
            return 0
        return self._trellis[0] if self._trellis else self._words

    @cached_property
    def _trellis(self) -> tuple[int, list[Section]] | None:
        """Its cost in words, and its sections, where a trellis is cheaper than enumeration."""
        code = self.code
        if code.mds or self._closed_form or code.binomial_weights or code.n > _LONGEST_TRELLIS:
            return None
        if self._words <= QUICK or self.linear is None:
            return None
        from codegain.codes.trellis import sections

        found = list(sections(self.linear))
        cost = sum(1 << each.bits for each in found) * (_WORDS_A_BRANCH + code.n * code.k // 32)
        return (cost, found) if cost <= min(self._words, NEEDED) else None

    @cached_property
    def _words(self) -> int:
        code = self.code
        dimension = min(code.k, code.n - code.k) * code.symbol_bits
        with suppress(TooLargeError):  # The code may be too large even to build.
            if dimension <= _HOPELESS_DIMENSION and self.linear is not None:
                from codegain.codes.weights.enumeration import words_to_enumerate

                return words_to_enumerate(self.linear)
        return max(1 << dimension, ASKED + 1)

    @property
    def method(self) -> str:
        """How the weights are found, as a sentence."""
        if self._census:
            return self._census.how
        if self.code.mds:
            return "The weights are the closed form of a maximum-distance-separable code."
        if self._trellis:
            return "The weights are those of the paths through the code's trellis."
        dual = self._side[0]
        side = "the dual code" if dual else "the code"
        how = f"{self.cost:,} words of {side}" if self.cost else f"the closed form for {side}"
        if 0 < self.cost < sum(self._side[1].values()) // 2:
            how += ", which with their cyclic shifts make up all of it"
        return f"The weights come from {how}" + (", by MacWilliams' identity." if dual else ".")

    def all(self, limit: int = NEEDED) -> Distribution:
        self._check_cost(limit)
        return self._weights

    def dual(self, limit: int = NEEDED) -> Distribution:
        self._check_cost(limit)
        return self._dual

    def up_to(self, last: int, limit: int = NEEDED) -> Distribution:
        """At least the counts up to weight ``last``; a long code has too many to give all."""
        self._check_cost(limit)
        code = self.code
        if self.listable or (code.symbol_bits > 1 and not code.mds):
            return self._weights
        if code.symbol_bits > 1:
            if last**2 * code.symbol_bits > MAX_TABLE_BITS:
                raise self._too_long(last)
            return mds_weights(code.n, code.k, code.q, last)
        dual, known = self._side
        if not dual:
            return known
        if last * (len(known) + last) > MAX_LOW_TERMS:
            raise self._too_long(last)
        counts = islice(low_weights(known, code.n), last + 1)
        return {weight: count for weight, count in enumerate(counts) if count}

    @cached_property
    def least(self) -> int:
        """The minimum distance."""
        self._check_cost(NEEDED)
        dual, known = self._side
        if dual and self.code.symbol_bits == 1:
            return next(w for w, a in enumerate(low_weights(known, self.code.n)) if w and a)
        return min(weight for weight in self._weights if weight)

    @cached_property
    def distance(self) -> Result:
        """The minimum distance, or a lower bound where the weights are out of reach."""
        if self.code.distance is not None:
            return Result(self.code.distance)
        if self.cost <= NEEDED:
            return Result(self.least, method="the least weight of a code word")
        if filed := self.code.filed:
            return Result(filed.distance, method=f"the least weight in {filed.path}")
        return Result(self.code.distance_bound(), Kind.LOWER_BOUND, self.code.known_distance)

    @property
    def assured_distance(self) -> int:
        """The distance that a decoder relies on: the designed one, where there is one."""
        return self.code.distance or self.code.designed_distance or int(self.distance.value)

    @cached_property
    def information(self) -> Distribution | None:
        """I_w, the non-zero information symbols in all words of weight w; None if too costly."""
        n, k = self.code.n, self.code.k
        if self._census and self._census.information:
            return self._census.information()
        if self.code.uniform or self.code.mds:
            return {weight: k * weight * count // n for weight, count in self.all().items()}
        if 4 << min(k, n - k) > NEEDED or self.linear is None:
            return None
        from codegain.codes.weights.enumeration import enumerates_dual, smaller_information_weights

        ones = self._enumerate(smaller_information_weights, 1 << min(k, n - k))
        return (
            information_weights(self.dual(), ones, n, k) if enumerates_dual(self.linear) else ones
        )

    @property
    def listable(self) -> bool:
        """Whether the code is short enough for a count at every weight."""
        return self.code.n**2 * self.code.symbol_bits <= MAX_TABLE_BITS

    @cached_property
    def _closed_form(self) -> tuple[bool, Distribution] | None:
        if (weights := self.code.closed_form_weights()) is not None:
            return False, weights
        dual = self.code.closed_form_dual_weights()
        return None if dual is None else (True, dual)

    @cached_property
    def _side(self) -> tuple[bool, Distribution]:
        """Whether it is the dual's distribution that is known first, and that distribution."""
        code = self.code
        if self._census:
            return False, self._census.weights()
        if self._closed_form is not None:
            return self._closed_form
        if code.mds:
            if code.symbol_bits == 1 and code.k == code.n - 1:
                return True, {0: 1, code.n: 1}
            self._check_length()
            return False, mds_weights(code.n, code.k, code.q)
        if self._trellis:
            from codegain.codes.weights.by_trellis import trellis_weights

            return False, trellis_weights(self._trellis[1], code.k)
        from codegain.codes.weights.enumeration import enumerates_dual, smaller_weights

        assert self.linear is not None
        return enumerates_dual(self.linear), self._enumerate(smaller_weights, self.cost)

    @cached_property
    def _weights(self) -> Distribution:
        return self._seen_from(dual=False)

    @cached_property
    def _dual(self) -> Distribution:
        return self._seen_from(dual=True)

    def _seen_from(self, *, dual: bool) -> Distribution:
        if self._side[0] == dual:
            return self._side[1]
        self._check_length()
        return macwilliams(self._side[1], self.code.n, self.code.q)

    def _enumerate(self, count: Callable[[LinearCode], Distribution], words: int) -> Distribution:
        code = self.linear
        assert code is not None
        if words < _KEPT_ON_DISK:
            return count(code)
        from hashlib import sha256

        from codegain.methods.cache import cached

        digest = sha256(code.parity.tobytes()).hexdigest()
        key = [count.__name__, type(code).__name__, code.n, code.k, digest]
        return dict(cached(key, lambda: [list(item) for item in count(code).items()]))

    def _too_long(self, weight: int) -> TooLargeError:
        return TooLargeError(f"{self.code.name} is too long to count words of weight {weight}")

    def _check_length(self) -> None:
        code = self.code
        if not self.listable:
            longest = int((MAX_TABLE_BITS / code.symbol_bits) ** 0.5)
            raise TooLargeError(
                f"all the weights can be listed up to length {longest}, "
                f"but {code.name} has length {code.n}"
            )

    def _check_cost(self, limit: int) -> None:
        code = self.code
        if self.cost > limit:
            if self.cost == ASKED + 1:
                raise TooLargeError(
                    f"{code.name} is too large to enumerate. What is known: {code.known_distance}"
                )
            advice = "; 'code --weights' will do it" if self.cost <= ASKED else ""
            raise TooLargeError(
                f"the weights of {code.name} need 2^{log2(self.cost):.0f} words "
                f"enumerated{_duration(self.cost)}, past the limit of 2^{log2(limit):.0f}{advice}. "
                f"What is known: {code.known_distance}"
            )


weights_of = lru_cache(maxsize=16)(CodeWeights)
"""Every decoder of one code shares its weights."""


def _duration(words: int) -> str:
    if words > 1 << 70:
        return ""
    amount = words / _WORDS_A_SECOND
    for unit, size in (("seconds", 60), ("minutes", 60), ("hours", 24), ("days", 365)):
        if amount < 2 * size:
            return f" (about {amount:.0f} {unit} on one core)"
        amount /= size
    return f" (about {amount:,.0f} years on one core)"
