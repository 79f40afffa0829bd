"""LaTeX that needs no package, and fits the page of an ``article`` at 10, 11 or 12 points.

A ``tabular`` can neither shrink nor turn a page, so it is fitted here. Headings and text wrap, and
then the type is made smaller. What is still too wide or too long is cut into several tables.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from codegain.commands.rendering.cells import looks_numeric, printable, text_grid
from codegain.commands.rendering.latex_text import flowing, whole, widest_word, wrapped
from codegain.support.report import Report

# In points: the least text width and height of the three sizes, less room for a section heading.
_WIDTH, _HEIGHT = 344, 512
_TITLE_LINE = 14.5
_TITLE_LINES_KEPT = 4

# In ems.
_PARAGRAPH = 27
_LONGEST_NUMBER, _LONGEST_WORD, _SHORT_TEXT = 26, 14, 10

_MOST_KEYS = 3


class _Font(NamedTuple):
    """In points, with the gap between columns."""

    size: int
    line: int
    em: float
    gap: int


_USUAL, _SMALL = _Font(9, 11, 9.25, 8), _Font(8, 10, 8.5, 8)
_CRAMPED = (_Font(8, 10, 8.5, 5), _Font(7, 9, 7.98, 5))


@dataclass(frozen=True)
class _Column:
    """Its widths: on one line, with only the heading wrapped, and with the text wrapped too."""

    heading: str
    cells: list[str]
    numeric: bool
    natural: float
    body: float
    least: float
    width: float = 0


def as_latex(report: Report, digits: int) -> str:
    blocks, height = [], float(_HEIGHT)
    if report.title:
        lines = wrapped(printable(report.title), _PARAGRAPH)
        keep = r"\samepage" if len(lines) <= _TITLE_LINES_KEPT else ""
        blocks.append(rf"{{\raggedright{keep}\textbf{{{flowing(lines)}}}\par}}\nopagebreak\medskip")
        height -= _TITLE_LINE * min(len(lines), _TITLE_LINES_KEPT)
    if report.equations:
        blocks.append("\n".join(rf"\[ {each.latex} \]" for each in report.equations))
    if report.rows:
        blocks += _tables(_columns(report, digits), height)
    if report.notes:
        lines = [line for note in report.notes for line in printable(note).split("\n")]
        notes = "".join(f"{flowing(wrapped(line, _PARAGRAPH))}\\par\n" for line in lines)
        blocks.append(f"{{\\raggedright\\small\\setlength{{\\parskip}}{{2pt}}\n{notes}}}\\medskip")
    return "\n\n".join(blocks) + "\n"


def _columns(report: Report, digits: int) -> list[_Column]:
    grid = text_grid(report, digits)
    return [
        _measured(grid.headings[index] if grid.headings else "", list(cells), grid.numeric[index])
        for index, cells in enumerate(zip(*grid.rows, strict=True))
    ]


def _measured(heading: str, cells: list[str], numeric: bool) -> _Column:
    body = least = min(widest_word(heading, parted=True), _SHORT_TEXT)
    for text in set(cells):
        width = whole(text).width
        body = max(body, width)
        if looks_numeric(text):
            least = max(least, min(width, _LONGEST_NUMBER))
        else:  # Long prose needs a wider column than a short label does.
            readable = min(width, max(_SHORT_TEXT, 1.6 * math.sqrt(width)), 2 * _SHORT_TEXT)
            least = max(least, readable, min(widest_word(text), _LONGEST_WORD))
    return _Column(heading, cells, numeric, max(body, whole(heading).width), body, least)


def _spare(columns: list[_Column], widths: list[float], font: _Font) -> float:
    return (_WIDTH - font.gap * (len(columns) - 1)) / font.em - sum(widths)


def _fits(columns: list[_Column], font: _Font) -> bool:
    return _spare(columns, [column.least for column in columns], font) >= 0


def _tables(columns: list[_Column], height: float) -> list[str]:
    """In the usual type, unless a smaller one saves a cut or keeps short text on one line."""
    font = next((each for each in (_SMALL, *_CRAMPED) if _fits(columns, each)), _SMALL)
    small = [table for panel in _panels(columns, font) for table in _pages(panel, font, height)]
    easy = [max(column.least, min(column.body, 2 * _SHORT_TEXT)) for column in columns]
    if _spare(columns, easy, _USUAL) < 0:
        return small
    usual = list(_pages(columns, _USUAL, height))
    return small if len(small) == 1 < len(usual) else usual


def _panels(columns: list[_Column], font: _Font) -> list[list[_Column]]:
    """As many columns side by side as fit. Each panel repeats those that tell the rows apart."""
    keys: list[_Column] = []
    for column in columns[:_MOST_KEYS]:
        told_apart = len(set(zip(*(key.cells for key in keys), strict=True))) == len(column.cells)
        if told_apart or sum(each.least for each in (*keys, column)) * font.em > _WIDTH / 2:
            break
        keys.append(column)
    panels: list[list[_Column]] = [[]]
    for column in columns:
        if _fits([*panels[-1], column], font):
            panels[-1].append(column)
        elif _fits([*keys, column], font):
            panels.append([*keys, column])
        else:  # A number of many digits wraps sooner than it stands with no key.
            room = _spare([*keys, column], [key.least for key in keys], font)
            panels += [] if panels[-1] == keys else [list(keys)]
            panels[-1].append(replace(column, least=room))
    return panels


def _widened(columns: list[_Column], font: _Font) -> list[_Column]:
    """The spare width goes to the bodies and then to the headings, the least needy first."""
    widths = [column.least for column in columns]
    for goals in ([each.body for each in columns], [each.natural for each in columns]):
        order = sorted(range(len(columns)), key=lambda index: goals[index] - widths[index])
        for done, index in enumerate(order):
            share = max(_spare(columns, widths, font), 0) / (len(order) - done)
            widths[index] = min(goals[index], widths[index] + share)
    return [replace(column, width=width) for column, width in zip(columns, widths, strict=True)]


def _pages(columns: list[_Column], font: _Font, height: float) -> Iterator[str]:
    """Tables of at most ``height``, each with the headings."""
    columns = _widened(columns, font)
    layout = "".join(
        f"p{{{math.ceil(10 * each.width * font.em) / 10}pt}}"
        if each.body > each.width
        else "lr"[each.numeric]
        for each in columns
    )
    end = r" \tabularnewline" if layout.endswith("}") else r" \\"
    headings = [" & ".join(row) + end for row in _heading_rows(columns)]
    top = [
        rf"{{\fontsize{{{font.size}}}{{{font.line}}}\selectfont\frenchspacing"
        rf"\setlength{{\tabcolsep}}{{{font.gap / 2:g}pt}}",
        rf"\noindent\begin{{tabular}}{{@{{}}{layout}@{{}}}}",
        *([r"\hline", *headings] if headings else []),
        r"\hline",
    ]
    room = height - (font.line + 1) * len(headings)
    pages: list[list[str]] = [[]]
    used = 0.0
    for cells, tall in _rows(columns, font, room):
        if used + tall > room:
            pages.append([])
            used = 0
        pages[-1].append(" & ".join(cells) + end)
        used += tall
    for page in pages:
        yield "\n".join([*top, *page, r"\hline", r"\end{tabular}\par}\medskip"])


def _heading_rows(columns: list[_Column]) -> list[tuple[str, ...]]:
    """A heading that wraps grows upwards."""
    if not any(column.heading for column in columns):
        return []
    cells = [[x.rstrip() for x in wrapped(column.heading, column.width)] for column in columns]
    most = max(map(len, cells))
    return list(zip(*([""] * (most - len(cell)) + cell for cell in cells), strict=True))


def _rows(columns: list[_Column], font: _Font, room: float) -> Iterator[tuple[list[str], float]]:
    """Each row with its height. One that is taller than a page becomes several."""
    for texts in zip(*(column.cells for column in columns), strict=True):
        cells = [wrapped(text, each.width) for text, each in zip(texts, columns, strict=True)]
        line = font.line + (0 if all(map(str.isascii, texts)) else 1)  # An accent stands tall.
        step = max(int(room // line), 1)
        for start in range(0, max(map(len, cells)), step):
            parts = [cell[start : start + step] for cell in cells]
            yield [_cell(part) for part in parts], line * max(map(len, parts))


def _cell(lines: list[str]) -> str:
    return rf"\raggedright {flowing(lines)}" if len(lines) > 1 else "".join(lines)
