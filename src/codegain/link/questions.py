"""What can be asked of a budget: the answers of ``budget``."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import product
from typing import NamedTuple

from codegain.link import rank as ranking
from codegain.link.budget import Budget, build_budget
from codegain.link.cautions import warn
from codegain.link.directions import full_key
from codegain.link.document import Document, PathOrMapping, Settings, read_cases
from codegain.link.expected import read_expected
from codegain.link.ground import station_of
from codegain.link.input_table import input_table
from codegain.link.keys import UPLINK, numeric_key
from codegain.link.plausibility import input_warning
from codegain.link.presentation import table_report, with_usual_places
from codegain.link.side_by_side import WorkedCase, of_cases, stacked_cases, tables_report
from codegain.link.solve import Unknowns, rounded
from codegain.link.solve import solve as solved
from codegain.link.sweeps.axes import (
    LEFT_OUT,
    Sweeps,
    Swept,
    SweptNumbers,
    SweptWords,
    parse_sweeps,
)
from codegain.link.sweeps.points import Sweep
from codegain.link.sweeps.report import check_size, sweep_report
from codegain.link.table import work_out
from codegain.link.topics.base import Direction
from codegain.link.topics.data import TARGETS
from codegain.link.topics.geometry import OVER_TIME, PLACE, SWITCHING
from codegain.link.topics.site import SITE
from codegain.link.units import Unit, show_value
from codegain.model.registry import Schemes, as_word, one_or_more
from codegain.support.digits import DEFAULT_DIGITS, FLOAT_DIGITS
from codegain.support.errors import InputError, NoAnswerError, located
from codegain.support.parsing import check_digits
from codegain.support.report import Report
from codegain.support.times import parse_time


def budget(
    source: PathOrMapping,
    *,
    settings: Settings = None,
    solve: str | Sequence[str] = (),
    sweep: Sweeps | None = None,
    rank: bool = False,
    schemes: Schemes = (),
    digits: int | None = None,
    cases: str | Sequence[str] = (),
    at: str | datetime | None = None,
) -> Report:
    """A link's design control table, which is ``ok`` if the link closes.

    ``source`` is a file's path, a bundled example's name, or a dict shaped like the file.
    ``settings`` change inputs by their dotted keys, in order. ``solve`` gives the table at the
    value of one input that just closes, or at the best modulation index, or both. ``sweep`` gives
    a row for each point of ``"KEY=GRID"`` or ``(key, grid)``, where a grid holds numbers or words;
    a list or a dict of two gives every pair. ``rank`` gives a row for each of ``schemes`` or of the
    usual ones.
    Each of the budget's named cases is answered, or only those in ``cases``. ``at`` is a time with
    its zone, at which the range and the elevation are taken from the craft's track.
    People see decibels to two places, unless ``digits`` is given.

    >>> report = budget("oresat1", settings={"path.elevation": "90 deg"})
    >>> [round(row["design"], 2) for row in report.rows if row["line"] == "data_margin"]
    [15.88]
    """
    asked = DEFAULT_DIGITS if digits is None else check_digits(digits)
    axes = [] if sweep is None else parse_sweeps(sweep)
    time = None if at is None else parse_time("--at", at)
    names = [as_word(each) for each in one_or_more(schemes)]
    question = _Question(Unknowns.parse(solve), axes, rank, names, asked, time)
    documents, changed = read_cases(source, settings, cases)
    inputs = input_table(documents)
    if rank or axes:
        report = stacked_cases(documents, lambda document: question.rows(document, changed))
    elif None not in documents:
        report = of_cases(documents, lambda each: question.table(each, changed), tables_report)
    else:
        link, table, remarks, doubts = question.table(documents[None], changed)
        warnings = warn(doubts)
        report = table_report(link, table, remarks)
        report.notes += warnings
    report.inputs = inputs
    return with_usual_places(report) if digits is None else report


class _Choice(NamedTuple):
    """The budget with one choice of the swept words."""

    link: Budget
    doubts: list[str]
    unplaced: str = ""
    """Why --at gives it no geometry, if so. ``link`` then serves only to lay the sweep out."""


@dataclass(frozen=True)
class _Question:
    """What is asked of each case."""

    unknowns: Unknowns
    axes: Sequence[Swept]
    rank: bool
    schemes: Sequence[str]
    asked_digits: int
    time: float | None

    def __post_init__(self) -> None:
        if self.schemes and not self.rank:
            raise InputError(
                "--scheme goes with --rank; to change the code, use --set data.scheme=..."
            )
        if self.rank and self.axes:
            raise InputError("give either --rank or --sweep, not both")
        if self.rank and self.unknowns.key not in (None, full_key(ranking.KEY, self.ranked)):
            raise InputError(
                f"--rank solves for {ranking.KEY}, so --solve may name only the modulation index, "
                f"or {UPLINK}{ranking.KEY} to rank the uplink; got {self.unknowns.key}"
            )
        check_size(self.axes, self.unknowns)

    @property
    def grids(self) -> list[SweptNumbers]:
        return [axis for axis in self.axes if isinstance(axis, SweptNumbers)]

    @property
    def digits(self) -> int:
        return min(max(self.asked_digits, DEFAULT_DIGITS), FLOAT_DIGITS)

    @property
    def ranked(self) -> Direction:
        return "up" if any(key.startswith(UPLINK) for key in self.unknowns.keys) else "down"

    def table(self, document: Document, changed: list[str]) -> WorkedCase:
        """The design control table, at the solution if there are unknowns."""
        link, doubts = self._built(document, changed)
        if self.unknowns.keys:
            link = solved(link, self.unknowns, self.digits)
            doubts += [text for name in self.unknowns.keys if (text := input_warning(link, name))]
        table = work_out(link)
        if not changed and not self.unknowns.keys:
            read_expected(link.expected, table)  # A mistyped line is refused here, as by 'check'.
        return WorkedCase(link, table, _solution(link, self.unknowns, self.digits), doubts)

    def rows(self, document: Document, changed: list[str]) -> Report:
        """The sweep or the ranking."""
        keys = [axis.key for axis in self.axes if isinstance(axis, SweptWords)]
        choices = product(*(axis.points for axis in self.axes if isinstance(axis, SweptWords)))
        built = {
            words: self._with_words(document, changed, dict(zip(keys, words, strict=True)))
            for words in choices
        }
        warnings = warn(list(dict.fromkeys(x for each in built.values() for x in each.doubts)))
        links = {words: each.link for words, each in built.items()}
        if self.rank:
            index = self.unknowns.index
            report = ranking.rank(links[()], self.schemes, index, self.digits, self.ranked)
            report.notes = [*report.notes, *warnings]
        else:
            unplaced = {words: each.unplaced for words, each in built.items() if each.unplaced}
            report = sweep_report(Sweep(self.axes, links, self.unknowns, unplaced), self.digits)
            report.notes += warnings
        return report

    def _with_words(
        self, document: Document, changed: list[str], words: Mapping[str, str]
    ) -> _Choice:
        """A wrong word stops the whole sweep. A craft out of sight spoils only its own rows."""
        if not words:
            return _Choice(*self._built(document, changed))
        copy = document.copy()
        with located("at " + " and ".join(f"{key} = {word}" for key, word in words.items())):
            for key, word in words.items():
                if word.lower() != LEFT_OUT:
                    copy.set(key, word)
                elif copy.holds(key):
                    copy.set(key, None)
            try:
                choice = _Choice(*self._built(copy, [*changed, *words]))
            except NoAnswerError as error:
                # A fault of the budget's own is raised again here.
                choice = _Choice(build_budget(copy), [], str(error))
            station_of(choice.link)
        return choice

    def _built(self, document: Document, changed: list[str]) -> tuple[Budget, list[str]]:
        self._fill_in(document)
        of_the_track = self._place(document, changed)
        link = build_budget(document)
        doubts = _doubts(link, self.grids, self.unknowns, [] if self.rank else changed)
        if self.time is not None:  # Nobody typed the elevation, so it need not be used.
            doubts = [
                *of_the_track,
                *(x for x in doubts if x != input_warning(link, "path.elevation")),
            ]
        if self.asked_digits > FLOAT_DIGITS:
            doubts.append(
                f"a budget has at most {FLOAT_DIGITS} digits, so {self.asked_digits} are not shown"
            )
        return link, doubts

    def _place(self, document: Document, changed: list[str]) -> list[str]:
        """Take the geometry of ``--at``, and give its warnings."""
        if self.time is None:
            return []
        from codegain.link.orbits.choice import fix_instant, replaced_by_track

        if clash := replaced_by_track(document, changed):
            raise InputError(f"--at gives the geometry, so {clash[0]} cannot be changed with it")
        for key in (*self.unknowns.keys, *(grid.key for grid in self.grids)):
            if key in (*PLACE, *OVER_TIME.keys, *SITE.keys):
                raise InputError(f"--at gives the geometry once, so {key} cannot be varied with it")
        return fix_instant(document, self.time)

    def _fill_in(self, document: Document) -> None:
        """Give a starting value to each input that is varied, and that the budget leaves out."""
        for grid in (grid for grid in self.grids if grid.key not in document.entries):
            unit = grid.unit or numeric_key(grid.key).dimension.units.get("")
            if unit is None:
                choices = numeric_key(grid.key).dimension.choices
                raise InputError(f"--sweep {grid.key} has no unit: end the grid with {choices}")
            _start(document, grid.key, unit)
        scheme, rate = (full_key(key, self.ranked) for key in ("data.scheme", ranking.KEY))
        if self.rank and scheme not in document.entries:
            document.set(scheme, ranking.COMPUTED_SCHEMES[0])
        for key in (*self.unknowns.keys, *([rate] if self.rank else [])):
            if key not in document.entries:
                _start(document, key, numeric_key(key).unit)


def _start(document: Document, name: str, unit: Unit) -> None:
    low, high = numeric_key(name).usual
    document.set(name, show_value(low if low > 0 else (low + high) / 2, unit))


def _solution(link: Budget, unknowns: Unknowns, digits: int) -> list[str]:
    """Each solved value in the unit of its line, and in the budget's own unit if that differs."""
    remarks = []
    for name in unknowns.keys:
        given = link.inputs[name]
        text = show_value(given.design, given.key.unit, digits)
        if given.unit != given.key.unit:
            safe = rounded(given.design, given.unit, digits, given.key.better)
            text = f"{show_value(safe, given.unit, digits)} ({text})"
        lead = "The best index" if name == unknowns.index else "Solved"
        limit = f"{name.rpartition('.')[0]}.max_peak_index"
        if name == unknowns.index and limit in link.inputs:
            lead += f" within {limit}"
        remarks.append(f"{lead}: {name} = {text}.")
    return remarks


def _doubts(
    link: Budget, grids: Sequence[SweptNumbers], unknowns: Unknowns, changed: list[str]
) -> list[str]:
    """What looks wrong in the question. The values that are still to be solved for do not count."""
    ends = [link]
    for grid in grids:
        ends = [end for each in ends for end in grid.ends(each)]
    known = [name for name in link.inputs if name not in unknowns.keys]
    warnings = [text for end in ends for name in known if (text := input_warning(end, name))]
    for grid in grids:
        changed = [*changed, grid.key]
        if grid.unit is None and (unit := grid.unit_in(link).name):
            warnings.append(f"the grid of {grid.key} has no unit, so the budget's {unit} is taken")
    held = {*link.inputs, *link.words, *link.lists}
    warnings += [
        f"{key} changes nothing at the design point; it acts in 'codegain passes'"
        for key in changed
        if key in held and key in (*OVER_TIME.names, *SWITCHING.names)
    ]
    for prefix in ("", UPLINK):
        given = f"{prefix}data.required_ebn0"
        if (
            given in link.inputs.keys() - changed
            and f"{prefix}carrier.radio_loss" not in link.words
        ):
            warnings += [
                f"{key} does not move the margin while {given} overrides it; "
                f"add --set {given}= to use the scheme's own figure"
                for key in changed
                if key in [prefix + each for each in ("data.scheme", "data.modulation", *TARGETS)]
            ]
    return list(dict.fromkeys(warnings))
