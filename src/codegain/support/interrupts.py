"""Ctrl-C and SIGTERM: stopping soon and tidily, also where compiled code is running."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]
_POLL_SECONDS = 0.1
_PIECE_NANOSECONDS = 3e8


def stop_on_signals() -> list[int]:
    """Make each signal to stop act as Ctrl-C does. The list gains those that arrive."""
    arrived: list[int] = []

    def stop(number: int, _: object) -> None:
        arrived.append(number)
        raise KeyboardInterrupt

    def unraisable(event: Any) -> None:
        """Python drops an exception in a finaliser or a callback from C, so send it again."""
        if arrived and isinstance(event.exc_value, KeyboardInterrupt):
            threading.Timer(_POLL_SECONDS, signal.raise_signal, arrived[:1]).start()
        else:
            sys.__unraisablehook__(event)

    for number in _SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # As nohup leaves it.
            signal.signal(number, stop)
    sys.unraisablehook = unraisable
    return arrived


def leave_signals_to_parent() -> None:
    """For a forked worker. A terminal's signals reach its parent too, which then ends it."""
    for number in _SIGNALS:
        signal.signal(number, signal.SIG_DFL if number == signal.SIGTERM else signal.SIG_IGN)


def is_interrupt(error: BaseException | None) -> bool:
    """Whether Ctrl-C is the cause. From a kernel or an import it comes inside another error."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


@contextmanager
def signals_held() -> Iterator[list[int]]:
    """Put off the signals to stop until the block ends. The list gains those that wait."""
    waiting: list[int] = []
    handlers = {}
    try:
        if threading.current_thread() is threading.main_thread():
            for number in _SIGNALS:
                if callable(signal.getsignal(number)):
                    handlers[number] = signal.signal(number, lambda each, _: waiting.append(each))
        yield waiting
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if waiting:
            signal.raise_signal(waiting[0])
    if waiting:  # The caller's own handler let it pass, but the block may have been cut short.
        raise KeyboardInterrupt


def run_interruptibly(step: Callable[[int], None], count: int) -> None:
    """Call ``step`` on 0, 1, ... in another thread, since a kernel cannot notice Ctrl-C.

    After Ctrl-C, the step in hand runs to its end unobserved, and no other is begun.
    """
    abandoned = False
    errors: list[Exception] = []

    def work() -> None:
        try:
            for index in range(count):
                if not abandoned:
                    step(index)
        except Exception as error:
            errors.append(error)

    thread = threading.Thread(target=work, daemon=True)
    try:
        thread.start()
        while thread.is_alive():
            thread.join(_POLL_SECONDS)
    finally:
        abandoned = True
    if errors:
        raise errors[0]


def run_in_pieces(work: Callable[[slice], None], count: int, nanoseconds: float) -> None:
    """Call ``work`` on slices of ``count`` items, each of which takes about so long."""
    size = max(int(_PIECE_NANOSECONDS / nanoseconds), 1)
    if nanoseconds * count <= _PIECE_NANOSECONDS:
        work(slice(0, count))
    else:
        run_interruptibly(lambda i: work(slice(i * size, (i + 1) * size)), -(-count // size))
