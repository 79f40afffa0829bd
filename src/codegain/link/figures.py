"""A design control table as figures: a waterfall to each margin, and its tolerances ranked."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from codegain.link.budget import Budget
from codegain.link.keys import KEYS, UPLINK, is_loss, numeric_key, own_key
from codegain.link.sheet import Line
from codegain.link.spread import Shift, Spread
from codegain.link.table import Table, margins
from codegain.link.topics.antennas import ENDS
from codegain.support.figure import Bar, Figure, showing

_MOST_TOLERANCES = 12


def key_label(budget: Budget, key: str) -> str:
    """An input's name in plain words, which tell its link and its end of that link."""
    own = own_key(key)
    if key in budget.inputs:
        label = budget.inputs[key].key.label
    elif own in KEYS or is_loss(own):
        label = numeric_key(own).label
    else:
        label = own.rpartition(".")[2].replace("_", " ").capitalize()
    label = _at_its_end(label, own.partition(".")[0])
    return _after("Uplink", label) if key.startswith(UPLINK) else label


def _at_its_end(label: str, section: str) -> str:
    if section not in ENDS or label.lower().startswith((section[:7], "eirp", "g/t", "system")):
        return label
    return _after(section.capitalize(), label)


def _after(word: str, label: str) -> str:
    """A word before a label, which keeps its capital only if it starts with an abbreviation."""
    return f"{word} {label[0].lower() if label[1:2].islower() else label[0]}{label[1:]}"


def table_figure(budget: Budget, table: Table) -> Figure:
    """The waterfall to the data margin, with a view for each margin."""
    views = {
        margin.key.removesuffix("_margin"): _waterfall(budget, table, margin)
        for margin in margins(table)
        if margin.name != "ranging_margin"
    }
    if (ranging := table.get("ranging_margin")) and _moving(ranging):
        views["ranging"] = _tolerances(budget, ranging)  # This margin is no sum of lines.
    return showing(views, ["data"])


def _waterfall(budget: Budget, table: Table, margin: Line) -> Figure:
    lines = {
        id(line.summed or line.spread): line for line in table.values() if line.link == margin.link
    }
    bars = list(_steps(margin.summed or margin.spread, lines))
    title = ": ".join(filter(None, (budget.words.get("name"), margin.title.lower())))
    return Figure(
        "Running total (dB)",
        "",
        [],
        title if "name" in budget.words else margin.title,
        bars=bars,
        below=[_tolerances(budget, margin)] if _moving(margin) else [],
    )


def _steps(total: Spread, lines: Mapping[int, Line]) -> Iterator[Bar]:
    """The very sum that gave ``total``: each term as a step, and each named subtotal as a level."""
    if total.sum_of is not None:
        before, sign, added = total.sum_of
        yield from _steps(before, lines)
        level = before.design
        for label, change in _terms(added, sign, lines):
            yield Bar(label, _number(change, "+"), level, [level + change])
            level += change
    if (line := lines.get(id(total))) is not None:
        yield Bar(_label(line), f"{_number(total.design)} {line.unit.name}", total.design)


def _terms(added: Spread, sign: int, lines: Mapping[int, Line]) -> Iterator[tuple[str, float]]:
    if id(added) in lines:
        yield _label(lines[id(added)]), sign * added.design
    elif added.sum_of is not None:
        first, inner, second = added.sum_of
        yield from _terms(first, sign, lines)
        yield from _terms(second, sign * inner, lines)
    elif added.design:
        yield "Other", sign * added.design


def _label(line: Line) -> str:
    if line.name.partition("_")[0] in ENDS:
        return _at_its_end(line.label, line.section)
    return line.label


def _number(decibels: float, sign: str = "") -> str:
    return f"{decibels:{sign}z.2f}".replace("-", "\N{MINUS SIGN}")


def _moving(margin: Line) -> dict[str, Shift]:
    """The inputs whose tolerances move a margin by enough to show in two places."""
    return {key: x for key, x in margin.spread.shifts.items() if max(x.up, -x.down) >= 0.005}


def _tolerances(budget: Budget, margin: Line) -> Figure:
    """How far each input alone moves the margin, with the one that can cost most first."""
    shifts = sorted(_moving(margin).items(), key=lambda each: (each[1].down, -each[1].up))
    bars = [
        Bar(
            key_label(budget, key),
            f"{_number(shift.down, '+')} / {_number(shift.up, '+')}",
            0,
            [shift.down, shift.up],
        )
        for key, shift in shifts[:_MOST_TOLERANCES]
    ]
    title = f"Tolerances of the {margin.title.lower()}, the most adverse first"
    if len(bars) < len(shifts):
        title += f" ({len(bars)} of {len(shifts)})"
    label = "Change in the margin, with one input at its limits (dB)"
    return Figure(label, "", [], title, bars=bars)


def cases_figure(cases: Mapping[str, tuple[Budget, Table]], title: str) -> Figure:
    """Each margin of each case, with a view of each case's waterfall. One case gives only that."""
    own = {name: table_figure(*case) for name, case in cases.items()}
    if len(own) == 1:
        ((name, figure),) = own.items()
        return in_its_case(figure, name)
    bars = [
        Bar(f"{name}: {line.title.lower()}", _with_limits(line), 0, [line.spread.design])
        for name, (_, table) in cases.items()
        for line in margins(table)
    ]
    views = {name: in_its_case(x, name) for name, x in own.items()}
    return Figure("Design margin (dB)", "", [], title, bars=bars, views=views)


def in_its_case(figure: Figure, name: str) -> Figure:
    """The figure and its views, with the name of their case in their titles."""
    views = {key: in_its_case(view, name) for key, view in figure.views.items()}
    return replace(figure, title=f"{figure.title} (case {name})".strip(), views=views)


def _with_limits(margin: Line) -> str:
    limits = f" ({_number(margin.adverse)} to {_number(margin.favourable)})"
    return _number(margin.spread.design) + (limits if _moving(margin) else "")
