"""From a scheme's text to its code, its checks and its decoder."""

from fractions import Fraction
from functools import partial
from typing import get_args

from codegain.codes.base import Code
from codegain.codes.cyclic import CyclicCode
from codegain.codes.threshold import recurrent, tapped
from codegain.codes.threshold.orthogonal import Checks, faults
from codegain.codes.threshold.tapped import Sums, TappedCode
from codegain.decoders.threshold.app import CyclicAppDecoder, TappedAppDecoder
from codegain.decoders.threshold.kinds import CyclicDecoder, TappedDecoder, ThresholdDecoder
from codegain.decoders.threshold.majority import CyclicMajorityDecoder, TappedMajorityDecoder
from codegain.decoders.threshold.rules import Alarm, Feedback, Order
from codegain.model.spec import Spec
from codegain.schemes.blocks.bounded import BoundedDistance, chosen_radius, stopping_at
from codegain.schemes.blocks.cyclic import CyclicFacts
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.schemes.majority.cyclic import CyclicThresholdScheme
from codegain.schemes.majority.known import RECURRENCES, TAPPED, KnownCode
from codegain.schemes.majority.notation import (
    parse_checks,
    parse_numbers,
    show_checks,
    show_faults,
    show_positions,
)
from codegain.schemes.majority.tapped import TappedFacts, TappedScheme
from codegain.support.errors import InputError, TooLargeError, quoted, unknown_name

MAX_CYCLIC_LENGTH = 1057
MAX_DELAY = 63
MAX_FRAME = 1 << 16

_DIFFERENCE_SETS = {(4**s + 2**s + 1, 4**s + 2**s - 3**s): 2**s for s in range(1, 6)}


class DifferenceSetFacts(CyclicFacts):
    def __init__(self, name: str, n: int, line: tuple[int, ...]) -> None:
        generator = recurrent.generator_from_check(line, n)
        super().__init__(name, n, generator, "difference-set cyclic code", distance=len(line) + 1)
        self.checks = recurrent.shifts_onto_zero(line, n)


def build_difference_set(spec: Spec) -> DifferenceSetFacts:
    n, k = spec.integers("n", "k")
    if (n, k) not in _DIFFERENCE_SETS:
        sizes = ", ".join(f"({n},{k})" for n, k in _DIFFERENCE_SETS)
        raise InputError(f"dsc: (n,k) must be one of {sizes}; got ({n},{k})")
    line = recurrent.difference_set(_DIFFERENCE_SETS[n, k])
    if n in RECURRENCES:  # The report's code; the others are the same but for the bits' order.
        line = (*sorted(k - lag for lag in RECURRENCES[n]), k)
    return DifferenceSetFacts(spec.text, n, line)


def cyclic_decoder(spec: Spec, facts: BlockFacts) -> BlockScheme:
    """A cyclic code of any family, under ``decoder=majority`` or ``app``.

    The key ``t`` makes majority logic a bounded-distance decoder.
    """
    if facts.n > MAX_CYCLIC_LENGTH:
        raise TooLargeError(f"threshold decoding takes n up to {MAX_CYCLIC_LENGTH}, got {facts.n}")
    code = facts.binary_code()
    if not (isinstance(code, CyclicCode) and code.full_length):
        raise InputError(f"threshold decoding needs a cyclic code, but {facts.name} is shortened")
    checks = _given_checks(spec, code)
    if isinstance(facts, DifferenceSetFacts):
        checks = checks or facts.checks
    elif len(checks := checks or recurrent.find_checks(code)) < 2:
        raise InputError(
            f"threshold decoding needs at least 2 orthogonal checks, but {len(checks)} was "
            f"{'given' if spec.get('checks') else 'found'} for {facts.name}"
        )
    order: Order = spec.choice("order", get_args(Order))
    decoder: CyclicDecoder
    if spec.decoder == "app":
        decoder = CyclicAppDecoder(code, checks, _app_feedback(spec, "full"), order)
    else:
        decoder = CyclicMajorityDecoder(code, checks, _majority_feedback(spec), order)
    if facts.designed_distance is None:  # J orthogonal checks prove a distance of J + 1.
        facts.designed_distance = len(checks) + 1
    reach = decoder.guarantee.corrects
    if spec.decoder == "app" or (radius := chosen_radius(spec, facts, reach)) is None:
        return CyclicThresholdScheme(spec, facts, decoder, corrects=reach)
    how = (
        f"Decoded by majority logic on {len(checks)} orthogonal checks. A word fails if it lies "
        f"more than t = {radius} from the code word found."
    )
    return BoundedDistance(spec, facts, partial(stopping_at, decoder), how, corrects=radius)


def examine_checks(decoder: ThresholdDecoder, text: str | None) -> tuple[str, Checks, list[str]]:
    """Checks for a decoder's code, by default its own: as text, as terms, and their faults."""
    if isinstance(decoder, TappedDecoder):
        text = text or show_checks(decoder.sums)
        sums, found = _tapped_faults(decoder.code, text)
        return text, decoder.code.checks(sums), found
    text = text or show_positions(decoder.checks)
    return text, *_cyclic_faults(decoder.code, text)


def _cyclic_faults(code: Code, text: str) -> tuple[Checks, list[str]]:
    """A user's checks on a cyclic code, and what keeps them from being an orthogonal set."""
    numbered = parse_checks("a position in checks", text, code.n)
    checks = tuple(tuple(position - 1 for position in check) for check in numbered)
    return checks, faults(checks, recurrent.position_name) + recurrent.false_checks(code, checks)


def _given_checks(spec: Spec, code: CyclicCode) -> Checks | None:
    if (text := spec.get("checks")) is None:
        return None
    checks, found = _cyclic_faults(code, text)
    if found:
        raise InputError(f"{spec.family}: checks must be orthogonal, but {show_faults(found)}")
    return checks


def build_tapped(spec: Spec) -> TappedFacts:
    facts = TappedFacts(spec.text, _tapped_code(spec), spec.integer("length", 2048, 1, MAX_FRAME))
    if spec.get("length"):
        facts.tail = Fraction(facts.encoder.n, facts.encoder.k) - 1 / facts.rate
    return facts


def tapped_decoder(spec: Spec, facts: TappedFacts) -> TappedScheme:
    """``decoder=majority`` or ``app``."""
    code = facts.encoder
    sums, alarm = _sums(spec, code, facts.known), _alarm(spec, code)
    if spec.decoder == "app":
        feedback = _app_feedback(spec, "hard")
        return TappedScheme(spec, facts, TappedAppDecoder(code, sums, feedback, alarm))
    complement = tuple(delay + 1 for delay in code.delays) if _majority_feedback(spec) else ()
    if (text := spec.get("complement")) is not None:
        if not complement:
            raise InputError(f"massey: complement needs feedback, got both none and {quoted(text)}")
        complement = parse_numbers("massey: complement", text, 1, code.memory + 1)
    return TappedScheme(spec, facts, TappedMajorityDecoder(code, sums, complement, alarm))


def _tapped_faults(code: TappedCode, text: str) -> tuple[Sums, list[str]]:
    """A user's sums of syndromes, and what keeps them from being an orthogonal set."""
    sums = parse_checks("a syndrome in checks", text, code.memory + 1)
    return sums, faults(code.checks(sums), tapped.term_name)


def _tapped_code(spec: Spec) -> KnownCode:
    n, k = spec.integers("n", "k", low=2, high=2 * MAX_DELAY + 2)
    if n != 2 * k:
        raise InputError(f"massey: the rate is 1/2, so n must be 2k; got ({n},{k})")
    if (text := spec.get("delays")) is None:
        if n not in TAPPED:
            raise InputError(
                f"massey: (n,k) must be (24,12) or (44,22), or come with taps, as in "
                f"massey:14,7,delays=0/1/4/6; got ({n},{k})"
            )
        return TAPPED[n]
    delays = parse_numbers("massey: delays", text, 0, MAX_DELAY)
    if (delays[0], delays[-1]) != (0, k - 1):
        raise InputError(f"massey: delays must run from 0 to k - 1 = {k - 1}, got {quoted(text)}")
    return KnownCode(delays, {})


def _sums(spec: Spec, code: TappedCode, known: KnownCode) -> Sums:
    text = (spec.get("checks") or next(iter(known.sums), "found")).lower()
    if text[0].isdigit():
        sums, found = _tapped_faults(code, text)
        if found:
            raise InputError(f"massey: checks must be orthogonal, but {show_faults(found)}")
        return sums
    if text in known.sums:
        return known.sums[text]
    if text not in ("found", "second"):
        raise unknown_name("massey checks", text, [*known.sums, "found", "second", "1/2.8/..."])
    best = tapped.find_sums(code.delays)[0]
    if text == "found":
        return best
    second = tapped.other_sums(code.delays, next(iter(known.sums.values()), best))
    if second is None:
        raise InputError("massey: checks=second needs a second orthogonal set, and none was found")
    return second


def _alarm(spec: Spec, code: TappedCode) -> Alarm | None:
    interval = spec.integer("alarm_interval", code.memory + 1, 2, 64)
    count = spec.integer("alarm", None, 1, interval - 1)
    if count is None and spec.get("alarm_interval"):
        raise InputError(f"massey: alarm_interval goes with alarm=COUNT, got {interval} alone")
    return None if count is None else Alarm(count, interval)


def _majority_feedback(spec: Spec) -> bool:
    """``hard`` is the report's other name for corrected feedback, and ``received`` for none."""
    feedback = spec.choice("feedback", ("corrected", "none", "hard", "received"))
    return feedback in ("corrected", "hard")


def _app_feedback(spec: Spec, default: Feedback) -> Feedback:
    choices: list[Feedback] = list(dict.fromkeys([default, *get_args(Feedback)]))
    return spec.choice("feedback", choices)
