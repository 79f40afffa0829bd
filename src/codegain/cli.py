"""Assembles the command line from ``commands``."""

import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from codegain.support import progress
from codegain.support.errors import CodegainError

COMMANDS = (
    *("ber", "required", "budget", "check", "table", "code", "encode", "decode"),
    *("verify", "simulate", "eval", "explain", "list"),
)


def _show_version(asked: bool) -> None:
    if asked:
        from codegain.support.version import __version__

        print(f"codegain {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A calculator and spec-checker for coded space links.

    Example: codegain required biorthogonal:32,6 uncoded --ber 5e-3
    """


def build_app(names: Sequence[str] = COMMANDS) -> typer.Typer:
    """The app with the named commands, each the ``command`` of its module."""
    app = typer.Typer(
        name="codegain",
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for name in names:
        app.command(name)(importlib.import_module(f"codegain.commands.{name}").command)
    return app


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status."""
    # Only the command that was asked for is imported, which keeps a scalar answer quick.
    app = build_app(arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS)
    progress.enable()
    try:
        return int(app(list(arguments) or ["--help"], "codegain", standalone_mode=False) or 0)
    except typer.Abort:
        return 130
    except MemoryError:
        print("codegain: error: this job needs more memory than the machine has", file=sys.stderr)
        return 2
    except Exception as error:
        usage = getattr(error, "format_message", None)  # Typer's own errors have this.
        if usage is None and not isinstance(error, CodegainError):
            raise
        from codegain.commands.rendering.cells import printable

        message = " ".join(printable(usage() if usage else str(error)).split())
        print(f"codegain: error: {message}", file=sys.stderr)
        return 2
    finally:
        progress.enable(False)


def main() -> None:
    """The ``codegain`` program."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its thread pool only slows start-up.
    # Freeing one large block makes glibc keep NumPy's temporaries, not map them afresh each time.
    bytes(30_000_000)
    sys.set_int_max_str_digits(0)
    sys.stdout = sys.stdout or io.StringIO()  # It is None if the caller closed it.
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Files and pipes get UTF-8 in any locale; a terminal gets what it can show.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    sys.exit(run(sys.argv[1:]))
