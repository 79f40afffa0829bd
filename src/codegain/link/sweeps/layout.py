"""A sweep for people: its table, or a matrix for two inputs, and its figure."""

import math
from collections.abc import Sequence
from dataclasses import replace

from codegain.link.figures import key_label
from codegain.link.keys import UPLINK, own_key
from codegain.link.policy import criteria, policy_sigmas
from codegain.link.sweeps.axes import SIGNAL_KEYS, SweptNumbers, SweptWords
from codegain.link.sweeps.points import SPARE, Sweep, margin_columns
from codegain.link.topics.data import TARGETS
from codegain.support.figure import Figure, Series, spans_decades
from codegain.support.report import Report, Row

MOST_ACROSS = 12
"""The most columns of a matrix, and the most curves of a figure."""
_WIDEST_HEADINGS = 90

_UPLINK_PARTS = {f"{UPLINK}carrier_margin": "Uplink carrier", f"{UPLINK}data_margin": "Command"}
_SET_THE_NEED = (*TARGETS, *SIGNAL_KEYS)


def lay_out(sweep: Sweep, report: Report) -> None:
    report.headings = _headings(sweep, report.rows)
    report.shown = list(report.headings)
    if len(sweep.axes) == 1:
        report.figure = _curves(sweep, report)
    else:
        report.figure = _families(sweep, report)
        report.display = _matrices(sweep, report)


def _headings(sweep: Sweep, rows: Sequence[Row]) -> dict[str, str]:
    """The columns for people: each margin, and if there are few, what tolerances make of it."""
    budget, keys = sweep.first, sweep.keys
    sigmas = policy_sigmas(budget)
    units = dict(zip(keys, map(sweep.unit_name, sweep.axes), strict=True))
    headings = {key: f"{key} ({unit})" if unit else key for key, unit in units.items()}
    headings |= {key: f"{key} ({budget.inputs[key].key.unit.name})" for key in sweep.unknowns.keys}
    if all(key.startswith(UPLINK) for key in keys):
        headings[f"{UPLINK}pt_n0"] = "Uplink Pt/N0 (dB-Hz)"
    else:
        headings["pt_n0"] = "Pt/N0 (dB-Hz)"
    for margin in (names := sweep.margin_names()):
        design, adverse, sigma, _ = margin_columns(margin, sigmas)
        part = _UPLINK_PARTS.get(margin, margin.removesuffix("_margin").title())
        headings[design] = f"{part} margin (dB)"
        if len(names) <= 2 and any(row.get(adverse) != row.get(design) for row in rows):
            headings |= {adverse: f"{part} adverse (dB)", sigma: f"{part} mean−{sigmas:g}σ (dB)"}
    extras = {
        f"{UPLINK}radio_loss": "Uplink radio loss (dB)",
        "radio_loss": "Radio loss (dB)",
        "range_jitter": "Range jitter (m)",
    }
    headings |= {name: heading for name, heading in extras.items() if name in rows[0]}
    if any(key != own_key(key) and own_key(key) in _SET_THE_NEED for key in keys):
        headings[f"{UPLINK}required_ebn0"] = "Uplink's required Eb/N0 (dB)"
    if any(key in _SET_THE_NEED for key in keys):
        headings |= {"required_ebn0": "Required Eb/N0 (dB)", "kind": "Kind of margin"}
    return headings | {"closes": "Closes"}


def _column(rows: Sequence[Row], name: str) -> list[float]:
    return [math.nan if (cell := row.get(name)) is None else float(cell) for row in rows]


def _in_words(sweep: Sweep, heading: str) -> str:
    """A heading, with the input's plain name in place of a key that it starts with."""
    key, space, unit = heading.partition(" ")
    if key not in (*sweep.keys, *sweep.unknowns.keys):
        return heading
    return f"{key_label(sweep.first, key)}{space}{unit}"


def _frame(sweep: Sweep, report: Report, along: int) -> tuple[Figure, list[float]]:
    """A figure of margins with no curve yet, and the place of each point on its x axis."""
    axis = sweep.axes[along]
    label = _in_words(sweep, report.headings[axis.key])
    figure = Figure(label, "Margin (dB)", [], report.title, log_y=False)
    if isinstance(axis, SweptWords):
        return replace(figure, x_names=axis.points), list(map(float, range(len(axis.points))))
    return replace(figure, log_x=spans_decades(axis.numbers)), axis.numbers


def _curves(sweep: Sweep, report: Report) -> Figure:
    """Each margin against the one input, or else the solution."""
    figure, x = _frame(sweep, report, 0)
    headings, budget = report.headings, sweep.first
    if sweep.unknowns.keys:
        y = _column(report.rows, sweep.unknowns.keys[0])
        curve = Series("", x, y, "points" if figure.x_names else "line")
        label = _in_words(sweep, headings[sweep.unknowns.keys[0]])
        return replace(figure, y_label=label, series=[curve], log_y=spans_decades(y))
    series = []
    for margin in sweep.margin_names():
        design, _, sigma, _ = margin_columns(margin, policy_sigmas(budget))
        for name in (name for name in (design, sigma) if name in headings):
            curve = Series(headings[name].removesuffix(" (dB)"), x, _column(report.rows, name))
            if figure.x_names:
                series.append(replace(curve, style="points"))
            else:
                style = curve.style if name == design else "dashed"
                series.append(replace(curve, style=style, group=margin))
    least = max(each.least for each in criteria(budget) if each.statistic == "design")
    series.append(Series("Design margin needed", [min(x), max(x)], [least, least], "dotted"))
    return replace(figure, series=series)


def _answers(sweep: Sweep, report: Report) -> dict[str, str]:
    """What a sweep of two inputs shows at each point, with its heading."""
    if sweep.unknowns.keys:
        return {key: report.headings[key] for key in sweep.unknowns.keys}
    names = sweep.margin_names()
    part = "data_margin"
    for each in ("carrier", "ranging"):
        if any(own_key(key).startswith(f"{each}.") for key in sweep.keys) and not any(
            own_key(key).startswith("data.") for key in sweep.keys
        ):
            part = f"{each}_margin"
    prefix = UPLINK if any(key.startswith(UPLINK) for key in sweep.keys) else ""
    wanted = (prefix + part, part, f"{prefix}data_margin", f"{prefix}carrier_margin")
    margin = next(name for name in wanted if name in names)
    return {margin: report.headings[margin], SPARE: "To spare on the tightest requirement (dB)"}


def _slice(sweep: Sweep, rows: Sequence[Row], along: int, index: int) -> Sequence[Row]:
    """The rows along one axis, at one point of the other."""
    width = sweep.shape[1]
    return rows[index * width : (index + 1) * width] if along else rows[index::width]


def _families(sweep: Sweep, report: Report) -> Figure:
    """Against the input with more numbers, a curve for each point of the other, or for some."""
    along = max((0, 1), key=lambda n: (isinstance(sweep.axes[n], SweptNumbers), sweep.shape[n]))
    other = sweep.axes[1 - along]
    count = len(other.points)
    most = count if isinstance(other, SweptWords) else min(count, MOST_ACROSS)
    chosen = [round(step * (count - 1) / max(most - 1, 1)) for step in range(most)]
    frame, x = _frame(sweep, report, along)
    panels: list[Figure] = []
    for name, heading in _answers(sweep, report).items():
        series = [
            Series(
                "" if panels else sweep.shown(other, index),
                *(x, _column(_slice(sweep, report.rows, along, index), name)),
                style="points" if frame.x_names else "line",
                group=str(index),
            )
            for index in chosen
        ]
        log_y = "(dB" not in heading and spans_decades([y for each in series for y in each.y])
        if name == SPARE:
            heading = "To spare (dB)"
            series.append(Series("", [min(x), max(x)], [0, 0], "dashed", group=SPARE))
        panels.append(replace(frame, y_label=_in_words(sweep, heading), series=series, log_y=log_y))
    legend = _in_words(sweep, other.key if most == count else f"{other.key} ({most} of {count:,})")
    return replace(panels[0], below=panels[1:], legend_title=legend)


def _matrices(sweep: Sweep, report: Report) -> list[Report] | None:
    """The second input across, or else the first; None if neither fits across a page."""
    names = [
        [sweep.shown(axis, index) for index in range(size)] if size <= MOST_ACROSS else None
        for axis, size in zip(sweep.axes, sweep.shape, strict=True)
    ]
    fitting = [
        (number, own)
        for number, own in enumerate(names)
        if own and sum(len(name) + 2 for name in own) <= _WIDEST_HEADINGS
    ]
    if not fitting:
        return None
    across, columns = fitting[-1]
    down = sweep.keys[1 - across]
    headings = {"label": report.headings[down]} | {str(n): x for n, x in enumerate(columns)}
    answers = _answers(sweep, report)
    first = next(iter(answers))
    if SPARE in answers and all(row[SPARE] == row[first] for row in report.rows):
        del answers[SPARE]
    if sweep.unknowns.keys and any(row["note"] for row in report.rows):
        answers["closes"] = "Closes"
    parts = [Report([], title=report.title or " and ".join(sweep.keys))]
    for name, heading in answers.items():
        rows: list[Row] = [
            {"label": label, "unit": "dB" if "(dB" in heading else ""}
            | {str(n): x[name] for n, x in enumerate(_slice(sweep, report.rows, across, index))}
            for index, label in enumerate(sweep.labels[1 - across])
        ]
        title = f"{heading}, for each {sweep.keys[across]}"
        parts.append(Report(rows, title=title, headings=headings, shown=list(headings)))
    parts[-1].notes = report.notes
    return parts
