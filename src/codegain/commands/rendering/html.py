"""A report as a piece of HTML, for a notebook or a page."""

from collections.abc import Callable, Sequence
from html import escape

from codegain.commands.rendering.cells import printable, text_grid
from codegain.support.report import Report

_SHORT_TEXT, _LONG_TEXT = 16, 40


def html_text(text: str) -> str:
    """Text that no browser takes for markup."""
    return escape(printable(text))


def as_html(report: Report, digits: int) -> str:
    """The title, equations, table and notes. It needs no style sheet."""
    blocks = [f"<p><strong>{html_text(report.title)}</strong></p>"] if report.title else []
    blocks += [f"<pre>{html_text(each.text)}</pre>" for each in report.equations]
    blocks += [html_table(report, digits), *map(html_note, report.notes)]
    # These two classes keep a notebook from setting text between dollar signs as mathematics.
    return "\n".join(
        ['<div class="tex2jax_ignore mathjax_ignore">', *filter(None, blocks), "</div>\n"]
    )


def html_note(note: str) -> str:
    tag = "pre" if "\n" in note else "p"
    return f'<{tag} class="note">{html_text(note)}</{tag}>'


def html_table(
    report: Report, digits: int, content: Callable[[str, str], str] = lambda _, text: escape(text)
) -> str:
    """The table that people see. ``content`` makes a cell's HTML from its heading and text."""
    if not report.rows:
        return ""
    grid = text_grid(report, digits)
    headings = grid.headings or [""] * len(grid.numeric)

    def row(cells: Sequence[str], tag: str) -> str:
        if len(cells) > 2 and cells[0].isupper() and not any(cells[1:]):  # A section's name.
            span = f'colspan="{len(cells)}" style="text-align:left"'
            return f"<tr><th {span}>{escape(cells[0])}</th></tr>"
        parts = []
        for cell, heading, numeric in zip(cells, headings, grid.numeric, strict=True):
            unbroken = " " not in cell or len(cell) <= _SHORT_TEXT
            kind = "long" if len(cell) > _LONG_TEXT else "word" if unbroken else "text"
            look = f' class="{"number" if numeric else kind}"'
            side = "right" if numeric else "left"
            inside = content(heading, cell) if tag == "td" else escape(cell)
            parts.append(f'<{tag}{look} style="text-align:{side}">{inside}</{tag}>')
        return f"<tr>{''.join(parts)}</tr>"

    head = f"<thead>{row(grid.headings, 'th')}</thead>" if grid.headings else ""
    body = "\n".join(row(cells, "td") for cells in grid.rows)
    return f'<div class="scroll"><table>{head}<tbody>\n{body}\n</tbody></table></div>'
