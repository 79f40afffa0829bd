"""Assembles the command line from ``commands``."""

import codecs
import importlib
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated

import typer

from codegain.commands.delivery import with_delivery_options
from codegain.support import interrupts, outputs, progress
from codegain.support.errors import CodegainError

COMMANDS = (
    *("ber", "required", "budget", "passes", "check", "table", "code", "encode", "decode"),
    *("verify", "simulate", "eval", "explain", "list"),
)
_SIGNALLED = 128
"""The exit status is this plus the number of the signal."""
_INTERRUPTED = _SIGNALLED + 2
_CLOSED_PIPE = _SIGNALLED + 13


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
        command = importlib.import_module(f"codegain.commands.{name}").command
        app.command(name)(with_delivery_options(command))
    return app


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status."""
    progress.enable()
    try:
        # Only the command that was asked for is imported, which keeps a scalar answer quick.
        app = build_app(arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS)
        with outputs.one_command():
            typed = list(arguments) or ["--help"]
            return int(app(typed, "codegain", standalone_mode=False, obj=tuple(typed)) or 0)
    except (typer.Abort, KeyboardInterrupt):
        return _INTERRUPTED
    except BrokenPipeError:  # The reader, such as head, has had enough.
        return _CLOSED_PIPE
    except Exception as error:
        if (message := _message(error)) is None:
            if interrupts.is_interrupt(error):
                return _INTERRUPTED
            raise
        from codegain.commands.rendering.cells import printable

        progress.notice(f"error: {' '.join(printable(message).split())}")
        return 2
    finally:
        progress.enable(False)


def _message(error: Exception) -> str | None:
    """What to tell the user; None for a fault of the program's own."""
    if isinstance(error, MemoryError):
        return "this job needs more memory than the machine has"
    if isinstance(error, CodegainError | outputs.OverwriteError):
        return str(error)
    if isinstance(error, OSError):  # Such as from the help text, on a full disk.
        place = f" for {error.filename!r}" if error.filename else ""
        return f"input or output failed{place}: {(error.strerror or str(error)).lower()}"
    usage = getattr(error, "format_message", None)  # Typer's own errors have this.
    return usage() if usage else None


def _spell(error: UnicodeError) -> tuple[str, int]:
    from codegain.commands.rendering.spelling import spell

    return spell(error)


def _prepare_streams() -> None:
    """Files and pipes get UTF-8 in any locale. A terminal gets what it can show, or its name."""
    codecs.register_error("codegain.spell", _spell)
    if sys.stdout is None:  # The caller closed it.
        sys.stdout = open(os.devnull, "w")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(
                encoding=None if stream.isatty() else "utf-8", errors="codegain.spell"
            )


def _flush_streams() -> None:
    """Drop what cannot be written, or Python would report it again as it exits."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def main() -> None:
    """The ``codegain`` program."""
    arrived = interrupts.stop_on_signals()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its thread pool only slows start-up.
    # Freeing one large block makes glibc keep NumPy's temporaries, not map them afresh each time.
    bytes(30_000_000)
    sys.set_int_max_str_digits(0)
    try:
        _prepare_streams()
        status = run(sys.argv[1:])
        _flush_streams()
    finally:
        if arrived:  # Files are in order by now, and a kernel that still runs is not waited for.
            with suppress(KeyboardInterrupt):
                _flush_streams()
            os._exit(_SIGNALLED + arrived[0])
    sys.exit(status)
