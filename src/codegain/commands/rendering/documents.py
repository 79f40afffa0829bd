"""Markdown, ready to paste into a document."""

import re

from codegain.commands.rendering.cells import printable, text_grid
from codegain.support.report import Report


def markdown_text(text: str) -> str:
    """Text with Markdown's special characters made plain."""
    escaped = re.sub(r"([\\`*|\[\]<>&$~]|(?<!\w)_|_(?!\w))", r"\\\1", printable(text))
    return escaped.replace("\n", " ")


def as_markdown(report: Report, digits: int) -> str:
    from tabulate import tabulate

    blocks = [f"**{markdown_text(report.title)}**"] if report.title else []
    blocks += [f"$${each.latex}$$" for each in report.equations]
    if report.rows:
        grid = text_grid(report, digits)
        blocks.append(
            tabulate(
                [[markdown_text(text) for text in row] for row in grid.rows],
                [markdown_text(text) for text in grid.headings or ["Item", "Value"]],
                tablefmt="pipe",
                disable_numparse=True,
                colalign=["right" if numeric else "left" for numeric in grid.numeric],
            )
        )
    for note in report.notes:
        blocks.append(
            re.sub("(?m)^", "    ", printable(note)) if "\n" in note else markdown_text(note)
        )
    return "\n\n".join(blocks) + "\n"
