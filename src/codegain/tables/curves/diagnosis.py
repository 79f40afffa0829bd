"""Why a curve disagrees: the usual slips are tried, then an offset, then an error floor."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

from codegain.model.registry import variant
from codegain.model.scheme import Scheme
from codegain.support.errors import CodegainError
from codegain.support.result import Kind
from codegain.tables.curves.observations import Observation, observe
from codegain.tables.curves.offsets import Offsets, offsets, with_scatter
from codegain.tables.curves.other_links import other_links
from codegain.tables.curves.points import JudgedPoint
from codegain.tables.curves.theory import Theory
from codegain.tables.verdicts import Verdict

_DOUBLING_DB = 10 * math.log10(2)
_SAME_DB = 0.05
_FLOOR_DB = 0.3
_LEAST_DECISION_DB = 0.5
_HARDER = ({"decoder": "hard"}, {"bits": "1"}, {"decoder": "majority"})
_SOFTER = ({"decoder": "ml"}, {"decoder": "app"})
"""Keys that change the decisions, in whichever schemes take them."""
_SUSPECT_BELOW_BOUND_DB = 0.5
_ADD_COUNTS = "If it was measured, add the counts of errors and trials, or --tolerance-db."


@dataclass(frozen=True)
class Slip:
    """A mistake, under which the points should lie ``decibels`` from the theory of ``offsets``."""

    words: str
    offsets: Offsets
    decibels: float = 0.0

    @property
    def misfit(self) -> float:
        return self.offsets.misfit(self.decibels)


def diagnose(outcomes: Sequence[JudgedPoint], theory: Theory, risk: float) -> str:
    """A sentence or two on the points of one error rate, of which some disagree."""
    observations = [each.observed for each in outcomes]
    event = observations[0].reading.event
    plain = offsets(observations, theory, event)
    wrong = sum(each.verdict is Verdict.DISAGREES for each in outcomes)
    if 0 < wrong <= len(outcomes) // 5 and not _floor(plain) and plain.fits(0):
        return "Most points agree, so look at those that do not, one by one."
    shifts = [Slip(words, plain, shift) for words, shift in _axis_slips(theory)]
    others = [*_column_slips(observations, theory, risk), *_decisions(observations, theory, plain)]
    # Against Es/N0, QPSK is BPSK with twice the noise. Elsewhere a slip that fits ends the search.
    if theory.axis != "ebn0_db" or not (plain.exact and _fitting(shifts, plain)):
        links = other_links(observations, theory)
        others += [Slip(words, offsets(observations, other, event)) for words, other in links]
    slips = _fitting([*shifts, *others], plain)
    if not slips:
        rough = _floor(plain) or _small_sample(plain, observations, theory)
        return rough or _without_a_slip(plain, observations, theory)
    lies = f"It lies {_distance(plain.best)}. " if plain.points else ""
    return f"{lies}Likely slip: {'; or '.join(slip.words for slip in slips)}."


def distance_from_bound(outcomes: Sequence[JudgedPoint], theory: Theory) -> str:
    """A caution on points that pass only because an upper bound cannot fail them."""
    bounded = [
        each.observed
        for each in outcomes
        if each.computed and each.computed.kind is Kind.UPPER_BOUND and each.computed.low is None
    ]
    closed_form = theory.plain()
    if not bounded or not closed_form.has_formula(bounded[0].reading.event):
        return ""
    found = offsets(bounded, closed_form, bounded[0].reading.event).points
    if not found or found[-1].high > -_SUSPECT_BELOW_BOUND_DB:
        return ""
    advice = "" if theory.simulate else " --full simulates the scheme where that is possible."
    return (
        f"the lowest point lies {-found[-1].decibels:.1f} dB to the left of the bound, which "
        f"cannot show whether that is too good.{advice}"
    )


def tolerated_offset(outcomes: Sequence[JudgedPoint], theory: Theory) -> str:
    """How far from a formula a curve lies that passes only by its tolerance."""
    exact = [each for each in outcomes if each.computed and each.computed.kind is Kind.EXACT]
    if not any(each.verdict is Verdict.CLOSE for each in exact):
        return ""
    event = exact[0].observed.reading.event
    found = offsets([each.observed for each in exact], theory.plain(), event)
    if not found.points:
        return ""
    if found.fits(found.best):
        return f"It lies {_distance(found.best)}."
    spread = [each.decibels for each in found.points]
    return f"It lies from {min(spread):+.2f} to {max(spread):+.2f} dB from theory (+ is worse)."


def _fitting(slips: Sequence[Slip], plain: Offsets) -> list[Slip]:
    """The slip that fits best, and its equals, if it is about as good as any constant offset."""

    def convincing(slip: Slip) -> bool:
        found = slip.offsets
        if not found.fits(slip.decibels) or len(found.points) < min(len(plain.points), 2):
            return False
        if not plain.points:
            return True
        allowance = _SAME_DB / 2 if found.exact else found.points[0].slack
        as_good = slip.misfit <= 1.5 * plain.misfit(plain.best) + allowance
        return as_good and slip.misfit < plain.misfit(0) / 2

    def rival(slip: Slip, best: Slip) -> bool:
        if slip.offsets is best.offsets:
            return abs(slip.decibels - best.decibels) < _SAME_DB
        # The misfit to a bound cannot be ranked against that to an exact curve.
        unranked = slip.offsets.exact != best.offsets.exact
        return convincing(slip) and (unranked or slip.misfit < best.misfit + _SAME_DB)

    best = min(filter(convincing, slips), key=lambda slip: slip.misfit, default=None)
    if best is None:
        return []
    return [best, *(slip for slip in slips if slip is not best and rival(slip, best))]


def _axis_slips(theory: Theory) -> Iterator[tuple[str, float]]:
    """Slips in setting the noise, each with the offset that it causes."""
    if theory.axis == "p":
        return
    yield from _symbol_slips(theory)
    rate_db = -10 * math.log10(theory.scheme.code_rate)
    symbol_db = 10 * math.log10(theory.scheme.rate)
    per_bit = " per code bit" if theory.scheme.bits_per_symbol > 1 else ""
    if theory.axis == "ebn0_db":
        slips = {
            f"Es/N0{per_bit} for Eb/N0, with the code rate left out of the noise": -rate_db,
            "the code rate applied twice": rate_db,
            "the rate applied upside down, n/k for k/n": -2 * rate_db,
            "the SNR 1/σ², which is 2 Es/N0, for Eb/N0": _DOUBLING_DB + symbol_db,
        }
    else:
        slips = {
            "Eb/N0 under the heading Es/N0": -symbol_db,
            "the rate applied upside down, n/k for k/n": 2 * rate_db,
        }
    slips["a factor of two in the noise, with half the variance it should have"] = -_DOUBLING_DB
    slips["a factor of two in the noise, with a variance of N0 for N0/2"] = _DOUBLING_DB
    for words, shift in slips.items():
        # At rate 1, several of these are the factor of two itself, or nothing.
        if abs(shift) >= _SAME_DB and (rate_db or symbol_db or "factor" in words):
            yield f"{words} ({abs(shift):.2f} dB)", shift


def _symbol_slips(theory: Theory) -> Iterator[tuple[str, float]]:
    """Slips between the energy of a modulation symbol and that of one of its bits."""
    scheme, slips = theory.scheme, {}
    bits_db = 10 * math.log10(scheme.bits_per_symbol)
    if theory.axis == "ebn0_db":
        slips["Es/N0 per symbol for Eb/N0"] = 10 * math.log10(scheme.rate)
    if scheme.code_rate < 1 and theory.axis == "ebn0_db":
        slips["the bits per symbol left out of the noise"] = bits_db
    elif scheme.code_rate < 1:
        slips["Es/N0 per code bit for Es/N0 per symbol"] = -bits_db
    for words, shift in slips.items():
        if bits_db and abs(shift) >= _SAME_DB:
            yield f"{words} ({abs(shift):.2f} dB)", shift


def _column_slips(
    observations: Sequence[Observation], theory: Theory, risk: float
) -> Iterator[Slip]:
    event = observations[0].reading.event
    readings = [each.reading for each in observations]
    shares = [observe(replace(each, rate=each.rate.scaleb(-2)), theory, risk) for each in readings]
    yield Slip("percentages for fractions; put % in the heading", offsets(shares, theory, event))
    if event == "ber":
        yield Slip("word errors for bit errors", offsets(observations, theory, "wer"))
    elif event == "wer":
        yield Slip("bit errors for word errors", offsets(observations, theory, "ber"))


def _decisions(
    observations: Sequence[Observation], theory: Theory, plain: Offsets
) -> Iterator[Slip]:
    """The other decoders that have a closed form: simulating them all would take minutes."""
    if not plain.points or abs(plain.best) < _LEAST_DECISION_DB or theory.axis == "p":
        return
    event, worse = observations[0].reading.event, plain.best > 0
    words = "hard decisions for soft" if worse else "soft decisions for hard"
    for scheme in _variants(theory.scheme, _HARDER if worse else _SOFTER):
        other = theory.plain(scheme)
        # A scheme that simulates where its bound is loose shows so at the noisiest point.
        if other.has_formula(event) and other.at(event, min(e.reading.x for e in observations)):
            yield Slip(f"{words}, since it fits {scheme.name}", offsets(observations, other, event))


def _variants(scheme: Scheme, changes: Sequence[Mapping[str, str]]) -> Iterator[Scheme]:
    """The same code under its default decoder, and under each change that it takes."""
    for keys in () if scheme.has_user_decoder else ({}, *changes):
        try:
            other = variant(scheme, **{"decoder": None, "bits": None, **keys})
        except CodegainError:
            continue
        if other != scheme:
            yield other


def _floor(found: Offsets) -> str:
    """An error floor: the last points fall ever further behind an otherwise steady curve."""
    points = found.points
    if len(points) < 4:
        return ""
    head = found.first(max(len(points) // 3, 2))
    start = len(points)
    while start > len(head.points) and not points[start - 1].allows(head.best):
        start -= 1
    tail = points[start:]
    if len(tail) < 2 or tail[-1].low < head.best + _FLOOR_DB:
        return ""
    slopes = [
        float((left.rate / right.rate).ln()) / (right.level - left.level)
        for left, right in pairwise(points)
        if right.level > left.level
    ]
    if not slopes or fmean(slopes[-2:]) > max(slopes) / 2:  # Not flatter than it has been.
        return ""
    before = "follows theory" if head.fits(0) else f"lies {_distance(head.best)}"
    return (
        f"An error floor near {tail[-1].rate:.1e}: the curve {before} down to about "
        f"{points[start - 1].rate:.1e}, and then flattens."
    )


def _small_sample(found: Offsets, observations: Sequence[Observation], theory: Theory) -> str:
    """For ragged rates without counts: no offset, a slip or a loss, behind their scatter."""
    spread = [each.decibels for each in found.points]
    if any(each.trials for each in observations) or len(spread) < 2:
        return ""
    steady = len(spread) > 3 and spread in (sorted(spread), sorted(spread, reverse=True))
    if steady or max(spread) - min(spread) < _SAME_DB:  # A formula's curve, not a sample's.
        return ""
    rough = with_scatter(found, theory, observations[0].reading.event)
    if rough.centres_on(0):
        return (
            f"It scatters from {min(spread):+.2f} to {max(spread):+.2f} dB about theory, as a "
            f"small sample does. {_ADD_COUNTS}"
        )
    if not rough.fits(rough.best):
        return ""
    lies = f"It lies {_distance(rough.best)}, with the scatter of a small sample."
    if slips := [words for words, shift in _axis_slips(theory) if rough.centres_on(shift)]:
        return f"{lies} Likely slip: {'; or '.join(slips)}."
    return "" if found.fits(found.best) else f"No usual slip fits. {lies} {_ADD_COUNTS}"


def _without_a_slip(found: Offsets, observations: Sequence[Observation], theory: Theory) -> str:
    single_bits = observations[0].reading.event == "wer" and theory.bits_a_word == 1
    if single_bits and not (found.points and found.fits(found.best)):
        return "The theory's word is one bit. If a frame holds more, give --word-bits."
    if not found.points:
        return "No usual slip fits, and no point lies where an offset in dB can be read."
    best, spread = found.best, [each.decibels for each in found.points]
    measured = not any(each.trials for each in observations)
    if not found.fits(best):
        return (
            f"No usual slip fits, nor one offset: it lies from {min(spread):+.2f} to "
            f"{max(spread):+.2f} dB from theory ({best:+.2f} dB fits best). Is it another code?"
        )
    if measured and abs(best) < _SAME_DB:
        return (
            f"It lies within {max(map(abs, spread)):.2g} dB of theory, but not to its printed "
            f"digits. {_ADD_COUNTS}"
        )
    if best > 0:
        return f"No usual slip fits. The best fit is an implementation loss of {best:.2f} dB."
    suspects = "Is it another code, or is the noise wrongly scaled?"
    if observations[0].reading.event == "wer" and best > -_FLOOR_DB and not theory.information:
        suspects += " Or is a word counted wrong only if an information bit is (--word-error)?"
    return f"No usual slip fits. It lies {_distance(best)}. {suspects}"


def _distance(decibels: float) -> str:
    places = 1 if abs(decibels) >= 1 else 2
    side = "right of theory (worse)" if decibels > 0 else "left of theory (too good)"
    return f"about {abs(decibels):.{places}f} dB to the {side}"
