"""A budget's checked inputs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from codegain.formulas.radio import SPEED_OF_LIGHT
from codegain.link.document import MAX_ENTRIES, Document
from codegain.link.inputs import Input, parse_input
from codegain.link.keys import FLAGS, LISTS, WORDS, is_loss, numeric_key, without_loss_suffix
from codegain.link.modulation import check_modulation
from codegain.link.rules import check_keys
from codegain.link.topics.base import Direction
from codegain.link.topics.data import TARGETS
from codegain.link.units import Unit, parse_value, show_value
from codegain.model.point import Measure
from codegain.model.registry import names_modulation, parse_scheme, parse_stage
from codegain.model.scheme import Scheme
from codegain.schemes.modulated.scheme import with_modulation
from codegain.support.digits import FLOAT_DIGITS
from codegain.support.errors import CodegainError, InputError, NoAnswerError, quoted, unknown_name
from codegain.support.parsing import parse_integer
from codegain.support.result import Result

Target = tuple[Measure, Fraction]

_LEAST_WAVELENGTHS = 2
"""A dish narrower than this is no aperture."""
_CLEAR_WEATHER = 0.25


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
    _sent: dict[Scheme, Scheme] = field(default_factory=dict)
    _thresholds: dict[tuple[Scheme, Target], Result] = field(default_factory=dict)
    """Shared by every variation of one budget, since a threshold can cost a simulation."""

    @property
    def ground(self) -> str:
        """The end that stands on the ground."""
        return "receiver" if self.link == "down" else "transmitter"

    def first(self, *keys: str) -> Input | None:
        """Whichever of some alternative inputs is given."""
        return next((self.inputs[key] for key in keys if key in self.inputs), None)

    def with_value(self, key: str, value: float, unit: Unit) -> "Budget":
        """The budget with one design value, in base units, changed; its tolerances follow."""
        return replace(self, inputs={**self.inputs, key: self.inputs[key].moved(value, unit)})

    def with_scheme(self, scheme: Scheme) -> "Budget":
        """The budget on another scheme, and on that scheme's own required Eb/N0."""
        inputs = {key: each for key, each in self.inputs.items() if key != "data.required_ebn0"}
        return replace(self, inputs=inputs, scheme=scheme)

    @property
    def has_carrier(self) -> bool:
        """Whether some power is left in a residual carrier."""
        return "carrier.subcarrier" in self.words

    @cached_property
    def target(self) -> Target | None:
        """The error rate that the link must meet."""
        given = self.first(*TARGETS)
        if given is None:
            return None
        bits = self.words.get("data.word_bits")
        event: Any = given.key.line
        return Measure(event, int(bits) if bits else None), Fraction(f"{given.design:.15g}")

    def check_scheme(self, scheme: Scheme) -> None:
        """Refuse a scheme whose modulation does not suit the rest of the budget."""
        check_modulation(scheme, self.stage, [*self.inputs, *self.words])

    def sent(self, scheme: Scheme) -> Scheme:
        """A scheme over ``data.modulation``, where that changes the Eb/N0 that it needs."""
        if self.stage is None or self.stage.modulation.bpsk_per_bit or names_modulation(scheme):
            return scheme
        if scheme not in self._sent:
            self._sent[scheme] = with_modulation(scheme, self.stage)
        return self._sent[scheme]

    def threshold(self, scheme: Scheme, target: Target) -> Result:
        """The Eb/N0 in dB that ``scheme`` needs."""
        if (scheme, target) not in self._thresholds:
            self._thresholds[scheme, target] = self.sent(scheme).required_ebn0(
                *target, FLOAT_DIGITS
            )
        return self._thresholds[scheme, target]

    def own_threshold(self) -> Result | None:
        """The Eb/N0 that the budget's scheme needs, unless the budget gives the figure itself."""
        if "data.required_ebn0" in self.inputs or self.scheme is None or self.target is None:
            return None
        try:
            return self.threshold(self.scheme, self.target)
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

    def warning(self, name: str) -> str | None:
        """What to say of an input that is legal but looks wrong."""
        given = self.inputs[name]
        uses = ("path.altitude", "path.zenith_attenuation", "path.weather")
        if name == "path.elevation" and self.first(*uses) is None:
            return (
                "path.elevation is shown but changes nothing; it acts through path.altitude, "
                "path.zenith_attenuation or receiver.station"
            )
        if name == "path.weather" and 0 < given.design < _CLEAR_WEATHER:
            return (
                f"path.weather = {100 * given.design:.6g} % is clearer than a clear day: it is the "
                "share of the year for which the link works, so an outage of 1 % is 99 %"
            )
        wavelength = SPEED_OF_LIGHT / self.inputs["frequency"].design
        if name.endswith(".diameter") and given.design < _LEAST_WAVELENGTHS * wavelength:
            return (
                f"{name} = {show_value(given.design, given.unit)} is only "
                f"{given.design / wavelength:.2g} wavelengths, too few for the gain of a dish to "
                "hold; give the antenna_gain instead"
            )
        return given.warning()


def build_budget(document: Document) -> Budget:
    """Read and check every value of a document."""
    words, lists, inputs = {}, {}, {}
    for key, given in document.entries.items():
        if key in WORDS:
            words[key] = _word(key, given)
        elif key in LISTS:
            lists[key] = _list(key, given)
        elif key not in FLAGS:
            inputs[key] = _input(document, key)
        elif _flag(key, given):
            words[key] = "true"
    _check_loss_names(inputs)
    numbers = [without_loss_suffix(key) if is_loss(key) else key for key in inputs]
    check_keys([*words, *lists, *numbers])
    scheme = _parsed(words, "data.scheme", parse_scheme)
    stage = _parsed(words, "data.modulation", parse_stage)
    budget = Budget(inputs, words, scheme, document.expected, stage, lists)
    if scheme is not None:
        budget.check_scheme(scheme)
    return budget


def _word(key: str, given: object) -> str:
    if key == "data.word_bits":
        return str(parse_integer(key, given, 1, 1 << 20))
    if not isinstance(given, str):
        raise InputError(f"{key} must be text in quotes, got {quoted(given)}")
    choices = WORDS.get(key)
    if choices and given.strip().lower() not in choices:
        raise unknown_name(key, given, choices)
    return given.strip().lower() if choices else given.strip()


def _flag(key: str, given: object) -> bool:
    if str(given).lower() not in ("true", "false"):
        raise InputError(f"{key} must be true or false, got {quoted(given)}")
    return str(given).lower() == "true"


def _list(name: str, given: object) -> tuple[Any, ...]:
    if not isinstance(given, list | tuple) or not 0 < len(given) <= MAX_ENTRIES:
        raise InputError(
            f'{name} must be a list of 1 to {MAX_ENTRIES} values, as in ["...", "..."], '
            f"got {quoted(given)}"
        )
    key = LISTS[name]
    return tuple(parse_input(name, key, each) if key else _word(name, each) for each in given)


def _input(document: Document, name: str) -> Input:
    key = numeric_key(name, document.labels[name])
    given = parse_input(name, key, document.entries[name])
    if name in document.moves:
        return given.moved(*parse_value(name, document.moves[name], key.dimension))
    return given


def _check_loss_names(inputs: Mapping[str, Input]) -> None:
    seen: dict[str, str] = {}
    for name, given in inputs.items():
        if is_loss(name) and seen.setdefault(given.key.line, name) != name:
            raise InputError(
                f"{seen[given.key.line]} and {name} say the same thing twice; remove one"
            )


def _parsed(words: Mapping[str, str], key: str, parse: Callable[[str], Scheme]) -> Scheme | None:
    try:
        return parse(words[key]) if key in words else None
    except CodegainError as error:
        raise type(error)(f"{key}: {error}") from None
