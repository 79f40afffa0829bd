"""What can be asked of a budget over time: the answers of ``passes``."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from codegain.link.cautions import warn
from codegain.link.document import Document, PathOrMapping, Settings, read_cases
from codegain.link.input_table import input_table
from codegain.link.keys import plain_key
from codegain.link.orbits.choice import MAX_DAYS, moving_budget, replaced_by_track, track_of
from codegain.link.passes import ranking, series, totals
from codegain.link.passes.modes import RATE, Mode, modes_of, on_scheme
from codegain.link.passes.span import Span
from codegain.link.passes.volume import Volume, best_fixed_rate, volume_of
from codegain.link.rank import COMPUTED_SCHEMES, named_schemes
from codegain.link.side_by_side import stacked_cases
from codegain.link.table import work_out
from codegain.link.topics.geometry import LADDERS
from codegain.link.units import TIME, parse_value, show_rate
from codegain.model.registry import Schemes, as_word, one_or_more
from codegain.support.errors import InputError, TooLargeError, quoted, unknown_name
from codegain.support.figure import Figure
from codegain.support.parsing import Numeric, parse_number
from codegain.support.report import Report
from codegain.support.times import DAY, parse_time

_PERIODS = ("pass", "day")
_SHORTEST_SECONDS = 1e-3


def passes(
    source: PathOrMapping,
    *,
    start: str | date | None = None,
    days: Numeric | None = None,
    per: str = "pass",
    every: str | float | None = None,
    settings: Settings = None,
    solve: str | None = None,
    rank: bool = False,
    schemes: Schemes = (),
    cases: str | Sequence[str] = (),
) -> Report:
    """A craft's passes over a site, and the bits of each. It is ``ok`` if the link ever closes.

    ``source``, ``settings`` and ``cases`` are as for ``budget``. ``start`` is a time with its zone,
    or a date in UTC. ``per="day"`` sums by day, and ``every`` (seconds, or text such as "10 s")
    gives a time series. ``solve="data.bit_rate"`` takes the fixed rate that brings most home, and
    ``rank`` gives a row for each of ``schemes``, or of the usual ones.

    >>> report = passes("cubesat", start="2026-03-01", cases="uhf", per="day")
    >>> report.rows[0]["date"], report.ok
    ('2026-03-01', True)
    """
    if solve is not None and plain_key(solve) != RATE:
        raise InputError(f"passes can --solve only {RATE}, got {quoted(solve)}")
    question = _Question(
        None if start is None else parse_time("--start", start),
        None if days is None else _seconds(days),
        per.lower(),
        None if every is None else _step(every),
        solve is not None,
        rank,
        [as_word(each) for each in one_or_more(schemes)],
    )
    documents, changed = read_cases(source, settings, cases)
    inputs = input_table(documents)

    def answer(document: Document) -> Report:
        warnings = question.unused(document, changed)
        report = question.answer(document)
        report.notes += warn(warnings)
        return report

    return replace(stacked_cases(documents, answer), inputs=inputs)


def _seconds(days: Numeric) -> float:
    number = parse_number("--days", days)
    if number > MAX_DAYS:
        raise TooLargeError(f"--days may be at most {MAX_DAYS:,}, got {quoted(days)}")
    if number * DAY < 1:
        raise InputError(f"--days must be above 0, and a second at least; got {quoted(days)}")
    return float(number * DAY)


def _step(every: str | float) -> float:
    seconds, _ = parse_value("--every", every if isinstance(every, str) else f"{every} s", TIME)
    if not _SHORTEST_SECONDS <= seconds <= DAY:
        raise InputError(f"--every must be from 1 ms to 24 h, got {quoted(every)}")
    return seconds


@dataclass(frozen=True)
class _Question:
    start: float | None
    seconds: float | None
    per: str
    every: float | None
    solve: bool
    rank: bool
    schemes: Sequence[str]

    def __post_init__(self) -> None:
        if self.per not in _PERIODS:
            raise unknown_name("--per", self.per, _PERIODS)
        if (self.per == "day") + (self.every is not None) + self.rank > 1:
            raise InputError("give only one of --per day, --every and --rank")
        if self.schemes and not self.rank:
            raise InputError("--scheme goes with --rank; to switch in a pass, give data.schemes")

    def unused(self, document: Document, changed: Sequence[str]) -> list[str]:
        """A warning for each setting that the track, a list or the question replaces."""
        given = document.entries.keys()
        instead: dict[str, str] = {}
        if self.solve:
            instead |= dict.fromkeys((RATE, *LADDERS), "--solve chooses the rate")
        elif ladders := given & LADDERS:
            instead[RATE] = f"{min(ladders)} replaces it, unless you add --set {min(ladders)}="
        elif self.rank:
            instead[RATE] = "--rank chooses the rate"
        if self.schemes:
            instead |= dict.fromkeys(("data.scheme", "data.schemes"), "--scheme replaces it")
        elif self.solve and not self.rank:
            instead["data.schemes"] = "--solve takes data.scheme"
        elif "data.schemes" in given:
            instead["data.scheme"] = "data.schemes replaces it, unless you add --set data.schemes="
        instead |= dict.fromkeys(replaced_by_track(document, changed), "the track replaces it")
        return [
            f"{x} changes nothing: {instead[x]}" for x in changed if x in given & instead.keys()
        ]

    def answer(self, document: Document) -> Report:
        self._fill_in(document)
        budget = moving_budget(document, "passes")
        span = Span(budget, track_of(budget, self.start, self.seconds))
        if not span.count:
            return self._no_pass(span)
        if self.rank:
            return ranking.rank(span, self.schemes, self.solve)
        volume, remarks = self._volume(span)
        if self.every is not None:
            report = series.time_series(span, volume, self.every)
        else:
            report = (totals.by_day if self.per == "day" else totals.by_pass)(span, volume)
        report.notes[1:1] = remarks
        return report

    def _no_pass(self, span: Span) -> Report:
        """People see only the verdict, and programs the columns that the rows would have had."""
        columns: Sequence[str] = ranking.COLUMNS
        if not self.rank:
            work_out(span.budget)  # A fault in the budget is not to hide behind an empty sky.
            columns = totals.DAY_COLUMNS if self.per == "day" else totals.PASS_COLUMNS
        if self.every is not None:
            columns = series.column_names(span)
        notes, title = [span.out_of_sight(), *span.notes([])], span.title
        report = Report(
            [], notes, title, shown=columns, display=[Report([], notes, title)], ok=False
        )
        report.figure = Figure("", "No pass", [], title)
        return report

    def _fill_in(self, document: Document) -> None:
        """Give a starting value to what the question or the budget's lists will replace."""
        given = document.entries
        if RATE not in given and (self.solve or self.rank or given.keys() & LADDERS):
            document.set(RATE, "1 kbit/s")
        listed = given.get("data.schemes")
        if "data.scheme" not in given and isinstance(listed, list | tuple) and listed:
            if self.solve and not self.rank:
                raise InputError(f"--solve {RATE} needs one data.scheme; add it, or use --rank")
            document.set("data.scheme", named_schemes([as_word(listed[0])], "data.schemes")[0])
        elif "data.scheme" not in given and self.rank:
            document.set("data.scheme", COMPUTED_SCHEMES[0])

    def _volume(self, span: Span) -> tuple[Volume, list[str]]:
        budget = span.budget
        if self.solve:
            volume = best_fixed_rate(Mode(budget), span.samples)
            rate = show_rate(volume.modes[0].bit_rate)
            return volume, [f"Solved: {RATE} = {rate} brings most home."] if volume.total else []
        if "data.schemes" not in budget.lists:
            return volume_of(modes_of([budget]), span.samples), []
        if "data.required_ebn0" in budget.inputs:
            raise InputError(
                "each of data.schemes needs its own Eb/N0, so remove data.required_ebn0, and put "
                "the modem's loss under data.losses"
            )
        schemes = named_schemes(budget.lists["data.schemes"], "data.schemes")
        return volume_of(modes_of([on_scheme(budget, x) for x in schemes]), span.samples), []
