"""A budget's checked inputs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from codegain.calc.targets import Target, Threshold, threshold_for_all
from codegain.link.directions import full_key, of_uplink, on_the_uplink
from codegain.link.document import Document
from codegain.link.inputs import Input
from codegain.link.keys import UPLINK, own_key
from codegain.link.modulation import check_modulation
from codegain.link.topics.base import Direction
from codegain.link.topics.carrier import LOOPS
from codegain.link.topics.data import MARGIN_POLICY, TARGETS
from codegain.link.units import Unit
from codegain.link.values import read_values
from codegain.model.method import Declined
from codegain.model.point import Measure
from codegain.model.registry import names_modulation, parse_scheme, parse_stage
from codegain.model.scheme import Scheme
from codegain.schemes.modulated.scheme import with_modulation
from codegain.support.digits import FLOAT_DIGITS
from codegain.support.errors import InputError, NoAnswerError, located

Content = TypeVar("Content")

_EARTH_RADII = (6.35e6, 6.41e6)
"""In metres: from below the polar radius to above the round figure of 6400 km."""


@dataclass(frozen=True)
class Budget:
    """Numeric inputs and words by their dotted keys, and the scheme that ``data.scheme`` names."""

    inputs: Mapping[str, Input]
    words: Mapping[str, str]
    scheme: Scheme | None
    expected: Mapping[str, Any]
    stage: Scheme | None = None
    """The modulation that ``data.modulation`` names."""
    lists: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)
    """The inputs, or the words, of each key that holds several."""
    link: Direction = "down"
    uplink_scheme: Scheme | None = None
    uplink_stage: Scheme | None = None
    _sent: dict[tuple[Scheme, Scheme], Scheme] = field(default_factory=dict)
    _thresholds: dict[tuple[Scheme, tuple[Target, ...]], Threshold] = field(default_factory=dict)
    """Shared by every variation of one budget, since a threshold can cost a simulation."""
    _files: dict[tuple[str, object], Any] = field(default_factory=dict)

    @cached_property
    def uplink(self) -> "Budget | None":
        """The uplink as a budget of its own, on the same path."""
        if f"{UPLINK}frequency" not in self.inputs:
            return None
        policy = not any(
            UPLINK + key in keys for key in MARGIN_POLICY for keys in (self.inputs, self.words)
        )
        return replace(
            self,
            inputs={key: _renamed(x) for key, x in of_uplink(self.inputs, policy=policy).items()},
            words=of_uplink(self.words, policy=policy),
            lists=of_uplink(self.lists),
            scheme=self.uplink_scheme,
            stage=self.uplink_stage,
            link="up",
        )

    def of(self, link: Direction) -> "Budget":
        """The budget of one link."""
        return (self.uplink or self) if link == "up" else self

    @property
    def ground(self) -> str:
        """The end that stands on the ground."""
        return "receiver" if self.link == "down" else "transmitter"

    @property
    def on_earth(self) -> bool:
        """Whether ``path.body_radius`` is left out, or is one of the Earth's usual radii."""
        radius = self.inputs.get("path.body_radius")
        return radius is None or _EARTH_RADII[0] < radius.design < _EARTH_RADII[1]

    def require_earth(self, asker: str, advice: str = "remove one") -> None:
        """Refuse another body, for a key whose model holds only on the Earth."""
        if not self.on_earth:
            kilometres = self.inputs["path.body_radius"].design / 1e3
            raise InputError(
                f"{asker} is for the Earth, but path.body_radius is {kilometres:g} km; {advice}"
            )

    def first(self, *keys: str) -> Input | None:
        """Whichever of some alternative inputs is given."""
        return next((self.inputs[key] for key in keys if key in self.inputs), None)

    def read(self, key: str, reader: Callable[[str], Content]) -> Content:
        """The file that a word names, which is read once for every variation of the budget."""
        place = self.words[key], reader
        if place not in self._files:
            self._files[place] = reader(self.words[key])
        content: Content = self._files[place]
        return content

    def with_value(self, key: str, value: float, unit: Unit) -> "Budget":
        """The budget with one design value, in base units, changed; its tolerances follow."""
        return replace(self, inputs={**self.inputs, key: self.inputs[key].moved(value, unit)})

    def with_scheme(self, scheme: Scheme, link: Direction = "down") -> "Budget":
        """The budget on another scheme, and on that scheme's own required Eb/N0."""
        given = full_key("data.required_ebn0", link)
        inputs = {key: each for key, each in self.inputs.items() if key != given}
        if link == "up":
            return replace(self, inputs=inputs, uplink_scheme=scheme)
        return replace(self, inputs=inputs, scheme=scheme)

    @property
    def has_carrier(self) -> bool:
        """Whether some power is left in a residual carrier."""
        return "carrier.subcarrier" in self.words

    @property
    def has_loop(self) -> bool:
        """Whether a loop is given, on a residual carrier or on a suppressed one."""
        return LOOPS[0] in self.inputs or LOOPS[1] in self.inputs

    @property
    def has_data(self) -> bool:
        """An uplink may be a carrier alone, with or without ranging."""
        return self.link == "down" or "data.bit_rate" in self.inputs

    @property
    def has_ranging(self) -> bool:
        return "ranging.mode" in self.words

    @cached_property
    def targets(self) -> tuple[Target, ...]:
        """The error rates that the link must meet."""
        bits = self.words.get("data.word_bits")
        given = (self.inputs[key] for key in TARGETS if key in self.inputs)
        return tuple(_target(each, bits) for each in given)

    @property
    def target(self) -> Target | None:
        """The first of the targets, which tells whether they count bits or words."""
        return self.targets[0] if self.targets else None

    def check_scheme(self, scheme: Scheme) -> None:
        """Refuse a scheme whose modulation does not suit the rest of the budget."""
        check_modulation(scheme, self.stage, [*self.inputs, *self.words])

    def sent(self, scheme: Scheme) -> Scheme:
        """A scheme over ``data.modulation``, where that changes the Eb/N0 that it needs."""
        if self.stage is None or self.stage.modulation.bpsk_per_bit or names_modulation(scheme):
            return scheme
        if (scheme, self.stage) not in self._sent:
            self._sent[scheme, self.stage] = with_modulation(scheme, self.stage)
        return self._sent[scheme, self.stage]

    def threshold(self, scheme: Scheme) -> Threshold:
        """The Eb/N0 in dB from which ``scheme`` is known to meet every target."""
        asked = self.sent(scheme), self.targets
        if asked not in self._thresholds:
            found = threshold_for_all(*asked, FLOAT_DIGITS)
            if isinstance(found, Declined):
                raise found.error or NoAnswerError(found.reason)
            self._thresholds[asked] = found
        found = self._thresholds[asked]
        if found.doubt:
            raise NoAnswerError(f"for {scheme}, {found.doubt}; or give data.required_ebn0")
        return found

    def own_threshold(self) -> Threshold | None:
        """The Eb/N0 that the budget's scheme needs, unless the budget gives the figure itself."""
        if "data.required_ebn0" in self.inputs or self.scheme is None or self.target is None:
            return None
        try:
            return self.threshold(self.scheme)
        except NoAnswerError as error:
            modulation = self.sent(self.scheme).modulation
            if modulation.bpsk_per_bit:
                raise
            raise NoAnswerError(
                f"{self.scheme.coded.name} has no figure over {modulation.name}, so give the "
                f"modem's own as data.required_ebn0: {error}"
            ) from None

    def scheme_notes(self) -> list[str]:
        """What the scheme has to say, where its figure is the one in use."""
        if self.scheme is None or "data.required_ebn0" in self.inputs:
            return []
        scheme = self.sent(self.scheme)
        words = f"Scheme: {scheme.summary}"
        measure, block = self.target and self.target[0], scheme.code.block_bits
        if measure and measure.event != "ber" and not measure.word_bits and block:
            words += f" The error rate is that of {block[1]:,}-bit words."
        return [words, *scheme.notes]


@lru_cache(maxsize=512)  # An input that keeps its identity keeps its line's spread.
def _renamed(given: Input) -> Input:
    return replace(given, name=own_key(given.name))


@lru_cache(maxsize=8)
def _target(given: Input, word_bits: str | None) -> Target:
    event: Any = given.key.line
    return Measure(event, int(word_bits) if word_bits else None), Fraction(f"{given.design:.15g}")


def build_budget(document: Document) -> Budget:
    """Read and check every value of a document."""
    inputs, words, lists = read_values(document)
    budget = Budget(
        inputs,
        words,
        _parsed(words, "data.scheme", parse_scheme),
        document.expected,
        _parsed(words, "data.modulation", parse_stage),
        lists,
        uplink_scheme=_parsed(words, f"{UPLINK}data.scheme", parse_scheme),
        uplink_stage=_parsed(words, f"{UPLINK}data.modulation", parse_stage),
    )
    _check_signal(budget)
    if budget.uplink is not None:
        with on_the_uplink():
            _check_signal(budget.uplink)
    return budget


def _check_signal(budget: Budget) -> None:
    if budget.scheme is not None:
        budget.check_scheme(budget.scheme)
    if budget.words.get("carrier.radio_loss") == "high-rate" and not (
        budget.scheme and budget.targets
    ):
        raise InputError(
            "carrier.radio_loss = high-rate is found on the scheme's own curve, so it needs "
            "data.scheme with data.ber or data.wer; add them, or choose low-rate"
        )


def _parsed(words: Mapping[str, str], key: str, parse: Callable[[str], Scheme]) -> Scheme | None:
    with located(key):
        return parse(words[key]) if key in words else None
