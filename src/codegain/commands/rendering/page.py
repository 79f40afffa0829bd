"""The frame of a self-contained HTML page, which loads nothing and runs nothing."""

import base64
from collections.abc import Iterable
from dataclasses import replace
from importlib.resources import files

from codegain.commands.rendering.html import html_text
from codegain.commands.rendering.plots import draw
from codegain.support.figure import Figure
from codegain.support.version import __version__

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def framed(title: str, body: Iterable[str]) -> str:
    style = files(__package__).joinpath("page.css").read_text()
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            f'<meta name="generator" content="codegain {__version__}">',
            f"<title>{html_text(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<main>",
            f"<h1>{html_text(title)}</h1>",
            *filter(None, body),
            f"<footer>Written by codegain {__version__}.</footer>\n</main>\n</body>\n</html>\n",
        ]
    )


def outcome(text: str, ok: bool) -> str:
    """The verdict, in a box at the top."""
    return f'<p class="outcome {"agrees" if ok else "disagrees"}">{html_text(text)}</p>'


def image(figure: Figure, *, titled: bool = False) -> str:
    data = base64.b64encode(draw(figure if titled else replace(figure, title=""), "svg")).decode()
    meaning = html_text(figure.title or f"{figure.y_label} against {figure.x_label}")
    return f'<img alt="{meaning}" src="data:image/svg+xml;base64,{data}">'


def folded(table: str, rows: int, most_open: int) -> str:
    """A table, which the reader opens if it is long."""
    if rows <= most_open:
        return table
    return (
        f"<details><summary>Show {rows:,} row{'s' if rows > 1 else ''}</summary>\n{table}</details>"
    )
