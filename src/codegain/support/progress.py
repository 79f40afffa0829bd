"""Progress and warnings on stderr. Silent unless the command line has switched them on."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

QUIET_SECONDS = 2.0
LOG_SECONDS = 15.0


@dataclass
class _State:
    enabled: bool = False
    busy: bool = False


_state = _State()


def enable(on: bool = True) -> None:
    """Let ``notice`` and ``progress`` write to stderr."""
    _state.enabled = on


def notice(message: str) -> None:
    """One line on stderr."""
    if _state.enabled:
        print(f"codegain: {message}", file=sys.stderr, flush=True)


@contextmanager
def progress(description: str, total: float) -> Iterator[Callable[[float], None]]:
    """Yield ``advance(amount)``. A job that outlasts two seconds gets a bar, or lines in a log.

    Only the outermost job is shown.
    """
    if not _state.enabled or _state.busy:
        yield lambda amount: None
        return
    done = 0.0
    due = time.monotonic() + QUIET_SECONDS
    update: Callable[[float], None] | None = None

    def advance(amount: float) -> None:
        nonlocal done, due, update
        done += amount
        if update is not None:
            update(done)
        elif time.monotonic() >= due:
            if sys.stderr.isatty():
                update = stack.enter_context(_bar(description, total))
                update(done)
            else:
                notice(f"{description}: {min(done / total, 1) if total else 1:.0%}")
                due = time.monotonic() + LOG_SECONDS

    _state.busy = True
    try:
        with ExitStack() as stack:
            yield advance
    finally:
        _state.busy = False


@contextmanager
def _bar(description: str, total: float) -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=total)
        yield lambda done: bar.update(task, completed=done)
