"""The default table: aligned, and wrapped to the terminal without ever cutting a number."""

import shutil
import textwrap
from itertools import zip_longest

from codegain.commands.rendering.cells import TextGrid, printable, text_grid
from codegain.support.report import Report

_GAP = "  "
_LEAST_TEXT_WIDTH = 16


def as_text(report: Report, digits: int) -> str:
    width = max(shutil.get_terminal_size((100, 24)).columns, 20)
    blocks = [_wrap(printable(report.title), width)] if report.title else []
    blocks += [textwrap.indent(each.text, _GAP).split("\n") for each in report.equations]
    if report.rows:
        blocks.append(_table(text_grid(report, digits), width))
    if report.notes:
        blocks.append(
            [line for note in report.notes for line in _wrap(printable(note), width, "  ")]
        )
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _wrap(text: str, width: int, indent: str = "") -> list[str]:
    """Lines of at most ``width`` where the words allow it. Text with newlines is kept as set."""
    if "\n" in text or len(text) <= width:
        return text.split("\n")
    return textwrap.wrap(
        text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _table(grid: TextGrid, width: int) -> list[str]:
    widths = _widths(grid, width)

    def lines(row: list[str], from_bottom: bool = False) -> list[str]:
        cells = [_wrap(text, each) for text, each in zip(row, widths, strict=True)]
        if from_bottom:
            cells = [[""] * (max(map(len, cells)) - len(cell)) + cell for cell in cells]
        return [
            _GAP.join(
                text.rjust(each) if numeric else text.ljust(each)
                for text, each, numeric in zip(line, widths, grid.numeric, strict=True)
            ).rstrip()
            for line in zip_longest(*cells, fillvalue="")
        ]

    rule = _GAP.join("-" * each for each in widths)
    head = [*lines(grid.headings, from_bottom=True), rule] if grid.headings else []
    return head + [line for row in grid.rows for line in lines(row)]


def _widths(grid: TextGrid, width: int) -> list[int]:
    """Each column's natural width; then headings wrap, then the widest text, until all fit."""
    columns = list(zip(*grid.rows, strict=True))
    headings = grid.headings or [""] * len(columns)
    bodies = [max(len(line) for text in column for line in text.split("\n")) for column in columns]
    widths = [max(body, len(heading)) for body, heading in zip(bodies, headings, strict=True)]
    room = width - len(_GAP) * (len(widths) - 1)
    if sum(widths) <= room:
        return widths
    least = [
        max(min(body, _LEAST_TEXT_WIDTH), *map(len, " ".join((heading, *column, "-")).split()))
        for body, heading, column in zip(bodies, headings, columns, strict=True)
    ]
    widths = [max(min(each, room), floor) for each, floor in zip(widths, least, strict=True)]
    for floors in ([max(pair) for pair in zip(bodies, least, strict=True)], least):
        while sum(widths) > room:
            spare = [index for index, floor in enumerate(floors) if widths[index] > floor]
            if not spare:
                break
            widths[max(spare, key=widths.__getitem__)] -= 1
    return widths
