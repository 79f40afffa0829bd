"""One budget over some days: its passes, and what is to be said of any answer about them."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from codegain.formulas.radio import SPEED_OF_LIGHT
from codegain.link.budget import Budget
from codegain.link.cautions import warn
from codegain.link.orbits.choice import ELEVATION, RANGE, mask_of, placed
from codegain.link.orbits.search import find_passes
from codegain.link.orbits.track import Track
from codegain.link.passes.modes import ERROR_DB, Mode, has_pattern
from codegain.link.passes.volume import Samples
from codegain.link.plausibility import input_warning
from codegain.link.policy import policy_words, tightest
from codegain.link.remarks import Remarks
from codegain.link.sections.data import required_source
from codegain.link.table import work_out
from codegain.numerics.interpolation import Array
from codegain.support.times import DAY, show_time


class Span:
    def __init__(self, budget: Budget, track: Track) -> None:
        self.budget, self.track = budget, track
        self.mask, self._mask_reason = mask_of(budget)
        self.passes = find_passes(track, self.mask)
        self.count = len(self.passes.rise)
        self.days = (track.stop - track.start) / DAY
        hidden = budget.first("path.occulted")
        self.in_sight = 1 - hidden.design if hidden else 1.0
        """The share of the time for which no other body hides the craft."""

    @cached_property
    def samples(self) -> Samples:
        return Samples(self.track, self.passes, self.mask, fine=has_pattern(self.budget))

    @property
    def title(self) -> str:
        return self.budget.words.get("name", "")

    def doppler(self, range_rate: Array) -> Array:
        """The downlink's one-way shift in hertz."""
        return -range_rate * self.budget.inputs["frequency"].design / SPEED_OF_LIGHT

    def out_of_sight(self) -> str:
        """The verdict when there is no pass."""
        verdict = (
            f"The link NEVER CLOSES: the craft does not rise to {math.degrees(self.mask):g} deg"
        )
        if not len(self.track.windows):
            return f"{verdict}, since the span lies in a gap between {self.track.source}."
        return f"{verdict} at this site. At its highest it is at {self._highest}."

    @property
    def _highest(self) -> str:
        return f"{math.degrees(self.passes.highest):.3g} deg"

    def never_closes(self, mode: Mode) -> str:
        """The verdict when the craft rises in vain, with the requirement that it misses."""
        best = int(mode.spare(self.samples.places).min(axis=0).argmax())
        budget = self._at_sample(mode, best)
        return (
            f"The link NEVER CLOSES. At its best, at {show_time(self.samples.times[best])} and "
            f"{mode}, {tightest(budget, work_out(budget))}."
        )

    def _at_sample(self, mode: Mode, place: int) -> Budget:
        log_range, root_elevation = self.samples.places[:, place].tolist()
        return placed(mode.budget, math.exp(log_range), root_elevation**2)

    def notes(self, modes: Sequence[Mode]) -> list[str]:
        """Where the geometry comes from, what is taken for granted, and what looks wrong."""
        mask = f"A pass starts at {math.degrees(self.mask):g} deg, with no refraction"
        notes = [
            f"From {show_time(self.track.start)} to {show_time(self.track.stop)}.",
            f"Geometry: {self.track.source}.",
            f"{mask} ({self._mask_reason})." if self._mask_reason else f"{mask}.",
            policy_words(self.budget),
            *(_how_found(modes) if modes else ()),
            *self._left_out(),
        ]
        remarks = Remarks()
        for mode in modes[-1:]:
            ranges, elevations = self.samples.places
            ends = (elevations.argmax(), elevations.argmin(), ranges.argmin(), ranges.argmax())
            for place in map(int, ends):
                budget = self._at_sample(mode, place)
                degrees = math.degrees(budget.inputs[ELEVATION].design)
                remarks.examine(budget, work_out(budget), f"at {degrees:.0f} deg: ")
        own = [name for name in self.budget.inputs if name not in (RANGE, ELEVATION)]
        doubts = [text for name in own if (text := input_warning(self.budget, name))]
        return [*notes, *remarks.notes(1), *warn([*self.track.warnings, *doubts])]

    def _left_out(self) -> list[str]:
        notes = ["No time is taken to acquire the signal or to change its rate."]
        if self.in_sight < 1:
            hidden = f"{100 * (1 - self.in_sight):.6g} %"
            notes.append(f"The time closed and the bits are {hidden} less, for path.occulted.")
        elif "path.target" in self.budget.words:
            notes.append("The craft is never hidden by its planet or the Moon; set path.occulted.")
        if cut := int(np.count_nonzero(self.passes.cut)):
            notes.append(
                f"In {cut:,} of the passes the craft is already up where the span or the table "
                "begins, or still up where it ends. Only the part inside is counted."
            )
        return notes


def _how_found(modes: Sequence[Mode]) -> list[str]:
    """Where the required Eb/N0 comes from, and how far the digits of the answer may be trusted."""
    budgets = {mode.scheme: mode.budget for mode in modes}
    source = required_source(modes[-1].budget).rstrip(".")
    if len(budgets) > 1:
        kinds = {x.ebn0_db.kind for each in budgets.values() if (x := each.own_threshold())}
        source = f"each scheme's own, which is {' or '.join(sorted(kinds))}; --rank lists them"
    return [
        f"Required Eb/N0: {source}.",
        f"Margins are interpolated between single budgets to {ERROR_DB:g} dB, and the time closed "
        "and the bits are summed to about 0.1 %, so a last digit may differ from theirs.",
    ]
