"""Markdown and LaTeX, ready to paste into a document."""

import re

from codegain.commands.rendering.cells import printable, text_grid
from codegain.support.report import Report

_SYMBOLS = {
    "σ": r"\sigma", "β": r"\beta", "α": r"\alpha", "π": r"\pi", "ρ": r"\rho", "±": r"\pm",
    "×": r"\times", "·": r"\cdot", "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "−": "-",
    "°": r"^\circ", "²": "^2", "√": r"\surd",
}  # fmt: skip
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",
    "]": "{]}",
    "\n": " ",
    **{character: f"${character}$" for character in "<>|"},
    **{character: f"${command}$" for character, command in _SYMBOLS.items()},
}
_LONG_TEXT = 45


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


def latex_text(text: str) -> str:
    """Text with LaTeX's special characters made plain."""
    return "".join(_LATEX.get(character, character) for character in printable(text))


def _latex_number(text: str) -> str:
    if text in ("", "inf", "-inf") or "," in text:
        return latex_text(text)
    return "$" + re.sub(r"[eE]\+?(-?)0*(\d+)", r"\\times10^{\1\2}", text).replace("%", r"\%") + "$"


def as_latex(report: Report, digits: int) -> str:
    """A plain ``tabular`` that needs no package."""
    blocks = [rf"\noindent\textbf{{{latex_text(report.title)}}}"] if report.title else []
    blocks += [rf"\[ {each.latex} \]" for each in report.equations]
    if report.rows:
        grid = text_grid(report, digits)
        long = [max(map(len, column)) > _LONG_TEXT for column in zip(*grid.rows, strict=True)]
        layout = "".join(
            "r" if numeric else rf"p{{{0.55 / sum(long):.2f}\linewidth}}" if wraps else "l"
            for numeric, wraps in zip(grid.numeric, long, strict=True)
        )
        writers = [_latex_number if numeric else latex_text for numeric in grid.numeric]
        lines = [rf"\noindent\begin{{tabular}}{{{layout}}}", r"\hline"]
        if grid.headings:
            lines += [" & ".join(map(latex_text, grid.headings)) + r" \\", r"\hline"]
        lines += [
            " & ".join(write(text) for write, text in zip(writers, row, strict=True)) + r" \\"
            for row in grid.rows
        ]
        blocks.append("\n".join([*lines, r"\hline", r"\end{tabular}"]))
    blocks += [rf"\noindent {latex_text(note)}" for note in report.notes]
    return "\n\n".join(blocks) + "\n"
