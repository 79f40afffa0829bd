"""What can be asked of a budget: the answers of ``budget``."""

from collections.abc import Mapping, Sequence

from codegain.link import rank as ranking
from codegain.link import sweep as sweeping
from codegain.link.budget import Budget, build_budget
from codegain.link.cautions import warn
from codegain.link.document import Document, PathOrMapping, read_document
from codegain.link.expected import read_expected
from codegain.link.keys import numeric_key, plain_key
from codegain.link.presentation import table_report, with_usual_places
from codegain.link.solve import Unknowns, rounded
from codegain.link.solve import solve as solved
from codegain.link.table import work_out
from codegain.link.topics.data import TARGETS
from codegain.link.units import Unit, show_value
from codegain.support.digits import DEFAULT_DIGITS, FLOAT_DIGITS
from codegain.support.errors import InputError
from codegain.support.parsing import Grid, check_digits
from codegain.support.report import Report


def budget(
    source: PathOrMapping,
    *,
    settings: Mapping[str, object] | Sequence[tuple[str, object]] | None = None,
    solve: str | Sequence[str] = (),
    sweep: str | tuple[str, Grid] | None = None,
    rank: bool = False,
    schemes: Sequence[str] = (),
    digits: int | None = None,
) -> Report:
    """A link's design control table, which is ``ok`` if the link closes.

    ``source`` is a file's path, a bundled example's name, or a dict shaped like the file.
    ``settings`` change inputs by their dotted keys, in order. ``solve`` gives the table at the
    value of one input that just closes, or at the best modulation index, or both. ``sweep`` gives
    a row for each point of a grid, and ``rank`` one for each of ``schemes`` or of the usual ones.
    People see decibels to two places, unless ``digits`` is given.

    >>> report = budget("oresat1", settings={"path.elevation": "90 deg"})
    >>> [round(row["design"], 2) for row in report.rows if row["line"] == "data_margin"]
    [15.88]
    """
    asked = DEFAULT_DIGITS if digits is None else check_digits(digits)
    carried = min(max(asked, DEFAULT_DIGITS), FLOAT_DIGITS)
    unknowns = Unknowns.parse(solve)
    grid = None if sweep is None else sweeping.SweptKey.parse(sweep)
    _check_question(unknowns, grid, rank, schemes)
    document = read_document(source)
    changes = list(settings.items() if isinstance(settings, Mapping) else settings or ())
    for key, value in changes:
        document.set(key, value)
    _fill_in(document, unknowns, grid, rank)
    link = build_budget(document)
    doubts = _doubts(link, grid, unknowns, [] if rank else [plain_key(key) for key, _ in changes])
    if asked > FLOAT_DIGITS:
        doubts.append(f"a budget has at most {FLOAT_DIGITS} digits, so {asked} are not shown")
    warnings = warn(doubts)
    if rank:
        report = ranking.rank(link, schemes, unknowns.index, carried)
    elif grid is not None:
        report = sweeping.sweep(link, grid, unknowns, carried)
    elif unknowns.keys:
        link = solved(link, unknowns, carried)
        warnings += warn([text for name in unknowns.keys if (text := link.warning(name))])
        report = table_report(link, work_out(link), _solution(link, unknowns, carried))
    else:
        table = work_out(link)
        if not changes:  # Only 'check' compares them, but a mistyped line is refused here too.
            read_expected(link.expected, table)
        report = table_report(link, table)
    report.notes = [*report.notes, *warnings]
    return with_usual_places(report) if digits is None else report


def _check_question(
    unknowns: Unknowns, grid: sweeping.SweptKey | None, rank: bool, schemes: Sequence[str]
) -> None:
    if schemes and not rank:
        raise InputError("--scheme goes with --rank; to change the code, use --set data.scheme=...")
    if rank and grid is not None:
        raise InputError("give either --rank or --sweep, not both")
    if rank and unknowns.key not in (None, ranking.KEY):
        raise InputError(
            f"--rank solves for {ranking.KEY}, so --solve may name only the modulation index; "
            f"got {unknowns.key}"
        )


def _fill_in(
    document: Document, unknowns: Unknowns, grid: sweeping.SweptKey | None, rank: bool
) -> None:
    """Give a starting value to each input that the question varies and the budget leaves out."""
    if grid is not None and grid.key not in document.entries:
        unit = grid.unit or numeric_key(grid.key).dimension.units.get("")
        if unit is None:
            choices = numeric_key(grid.key).dimension.choices
            raise InputError(f"--sweep {grid.key} has no unit: end the grid with {choices}")
        _start(document, grid.key, unit)
    if rank and "data.scheme" not in document.entries:
        document.set("data.scheme", ranking.COMPUTED_SCHEMES[0])
    for key in (*unknowns.keys, *([ranking.KEY] if rank else [])):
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
        if name == unknowns.index and "carrier.max_peak_index" in link.inputs:
            lead += " within carrier.max_peak_index"
        remarks.append(f"{lead}: {name} = {text}.")
    return remarks


def _doubts(
    link: Budget, grid: sweeping.SweptKey | None, unknowns: Unknowns, changed: list[str]
) -> list[str]:
    """What looks wrong in the question. The values that are still to be solved for do not count."""
    ends = [link] if grid is None else grid.ends(link)
    known = [name for name in link.inputs if name not in unknowns.keys]
    warnings = [text for end in ends for name in known if (text := end.warning(name))]
    if grid is not None:
        changed = [*changed, grid.key]
        if grid.unit is None and (unit := grid.unit_in(link).name):
            warnings.append(f"the grid of {grid.key} has no unit, so the budget's {unit} is taken")
    if "data.required_ebn0" in link.inputs.keys() - changed:
        warnings += [
            f"{key} does not move the margin while data.required_ebn0 overrides it; "
            "add --set data.required_ebn0= to use the scheme's own figure"
            for key in changed
            if key in ("data.scheme", "data.modulation", *TARGETS)
        ]
    return list(dict.fromkeys(warnings))
