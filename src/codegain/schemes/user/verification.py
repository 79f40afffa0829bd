"""``verify`` for a user's decoder: it must keep the scheme's promise; no more is assumed."""

from collections.abc import Callable, Iterable
from math import comb

import numpy as np

from codegain.decoders.base import Guarantee
from codegain.decoders.user import HARD_RATIO, UserDecoder
from codegain.model.verification import Counts, Verification
from codegain.schemes.blocks.prediction import USUAL_SECONDS
from codegain.simulation import trials
from codegain.simulation.exhaustive import MAX_SECONDS, decodings_in
from codegain.simulation.trials import DETECTED, MISCORRECTED, Case, RaisedError, Trials
from codegain.support.errors import InputError
from codegain.support.report import Row

_MOST_REPEATED_SYMBOLS = 1 << 22
"""A weight's patterns are tried on more code words until they make about this many symbols."""
_MOST_SAMPLED_WEIGHTS = 32
_MOST_SHOWN_SYMBOLS = 64


class UserPatterns(Verification):
    """A wrong entry in a table may show on one code word only, so a pattern meets several."""

    headings = {"predicted_corrected": "Must correct", "positions": "First wrong at"}
    advice = "; a higher speed= in with_decoder allows more"

    def __init__(self, name: str, decoder: UserDecoder, promise: Guarantee) -> None:
        self._decoder, self._code, self._corrects = decoder, decoder.code, promise.corrects
        self.name, self.length = name, self._code.n
        _, failed = decoder.ask(self._code.encode(np.zeros((1, self._code.k), np.uint8)))
        self._detects = promise.corrects if failed is None else promise.detects
        self._unheld = promise.detects if promise.detects > self._detects else 0
        self._spare = max(min(decodings_in(1, decoder), _MOST_REPEATED_SYMBOLS // self.length), 1)
        self._faults: dict[int, Case] = {}
        """By weight, the first case that breaks the promise."""
        self._uncorrected: dict[int, Case] = {}
        self._last = 0
        self.most = decodings_in(MAX_SECONDS, decoder)
        self.usual = self._usual()

    def _usual(self) -> int:
        """To one error past the promise, if there is time; and single errors at least."""
        budget, total = decodings_in(USUAL_SECONDS, self._decoder), 0
        for weight in range(min(self._detects + 1, self.length) + 1):
            if total + self.decodings(weight) > (budget if weight > 1 else self.most):
                break
            total += self.decodings(weight)
        return total

    def _patterns(self, weight: int) -> int:
        return int(comb(self.length, weight) * ((1 << self._code.symbol_bits) - 1) ** weight)

    def _words(self, weight: int) -> int:
        return min(max(self._spare // self._patterns(weight), 1), trials.message_count(self._code))

    def decodings(self, weight: int) -> int:
        return self._patterns(weight) * self._words(weight)

    def count(self, weight: int, advance: Callable[[float], None]) -> Counts:
        self._last, worst, bit_errors = weight, np.zeros(3, int), 0
        for tried in self._noted(
            weight, trials.every_pattern(self._decoder, weight, self._words(weight))
        ):
            worst += np.bincount(tried.outcomes.max(axis=1), minlength=3)
            bit_errors += int(tried.bit_errors.max(axis=1).sum())
            advance(tried.outcomes.size)
        counts = dict(zip(("corrected", "detected", "miscorrected"), worst.tolist(), strict=True))
        return {"patterns": self._patterns(weight), **counts, "bit_errors": bit_errors}

    def _noted(self, weight: int, batches: Iterable[Trials]) -> Iterable[Trials]:
        try:
            for tried in batches:
                if uncorrected := tried.first(DETECTED):
                    self._uncorrected.setdefault(weight, uncorrected)
                fault = uncorrected if weight <= self._corrects else tried.first(MISCORRECTED)
                if fault and weight <= self._detects:
                    self._faults.setdefault(weight, fault)
                yield tried
        except RaisedError as error:
            raise InputError(
                f"{error}. It does so with {self._spelt(error.case)}"
            ) from error.__cause__

    def predict(self, weight: int) -> Counts:
        return {
            "corrected": self._patterns(weight) if weight <= self._corrects else None,
            "miscorrected": 0 if weight <= self._detects else None,
        }

    def example(self, weight: int) -> Row:
        case = self._faults.get(weight) or self._uncorrected.get(weight)
        names = ("positions", "values", "message")
        return {name: _listed(getattr(case, name)) if case else None for name in names}

    def further_trials(self) -> list[tuple[str, bool]]:
        """Random patterns of the promised weights that were not gone through."""
        weights = list(range(self._last + 1, self._detects + 1))
        if len(weights) > _MOST_SAMPLED_WEIGHTS:
            picked = np.linspace(weights[0], weights[-1], _MOST_SAMPLED_WEIGHTS).round()
            weights = sorted({*map(int, picked), max(self._corrects, weights[0])})
        sampled = []
        if weights and not self._faults:
            each = max(self._spare // len(weights), 2)
            for weight in weights:
                batches = trials.random_patterns(self._decoder, weight, each)
                if any(self._faults for _ in self._noted(weight, batches)):
                    break
            else:
                which = "weight"
                if weights[1:]:
                    which = f"each of {len(weights)} weights from {weights[0]} to"
                sampled = [
                    f"The promise also held for {each:,} random patterns at {which} {weights[-1]}. "
                    "That is a sample, and no proof."
                ]
        if not self._faults:
            return [(note, True) for note in sampled]
        weight, case = min(self._faults.items())
        which = "that it gets wrong" if weight <= self._last else "found wrong in a random sample"
        return [(f"The lightest pattern {which} has {self._told(case)}.", False)]

    def notes(self, last_weight: int) -> list[str]:
        words = [self._words(weight) for weight in range(last_weight + 1)]
        if min(words) == trials.message_count(self._code):
            tried = f"all {words[0]:,} code words"
        else:
            tried = f"{min(words):,} or more seeded code words"
        notes = [
            f"Each pattern of weight {last_weight} or less was added to {tried}, and counts by its "
            "worst outcome. Positions count from 0.",
            self._promise,
        ]
        if self._uncorrected and (weight := min(self._uncorrected)) > self._corrects:
            told = self._told(self._uncorrected[weight])
            notes.append(f"The lightest pattern that it does not correct has {told}.")
        if self._decoder.function.soft:
            notes.append(
                f"It was given only ratios of ±{HARD_RATIO}; 'simulate' tries other sizes."
            )
        return notes

    @property
    def _promise(self) -> str:
        promise = f"The scheme promises to correct patterns up to weight {self._corrects}"
        if self._detects > self._corrects:
            return f"{promise}, and to detect them up to {self._detects}."
        if self._unheld:
            return (
                f"{promise}. The decoder returns no failures, so it need not detect them up to "
                f"{self._unheld}."
            )
        if not self._corrects:
            return "The scheme promises no correction, so only words without errors must be right."
        return f"{promise}."

    def _told(self, case: Case) -> str:
        fate = "it reports a failure" if case.outcome == DETECTED else "it returns a wrong one"
        return f"{self._spelt(case)}: {fate}"

    def _spelt(self, case: Case) -> str:
        errors = "no error"
        if weight := len(case.positions):
            errors = "1 error, at position" if weight == 1 else f"{weight} errors, at positions"
            errors += f" {_listed(case.positions)}"
            if self._code.symbol_bits > 1:
                errors += f" (XOR {_listed(case.values)})"
        shown = _listed(case.message[:_MOST_SHOWN_SYMBOLS])
        if len(case.message) > _MOST_SHOWN_SYMBOLS:
            shown = f"{_listed(case.message[:8])},..."
        return f"{errors}, on the message {shown}"


def _listed(numbers: list[int]) -> str:
    return ",".join(map(str, numbers))
