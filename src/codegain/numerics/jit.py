"""Compiled kernels. Importing this module loads numba, so small jobs stay clear of it."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from codegain.support.progress import notice

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(**options: Any) -> Callable[[Function], Function]:
    """``numba.njit``, free of the GIL, and cached on disk wherever a folder is writable.

    numba renews a cached kernel only when its own file changes, so keep a kernel in one file
    with the kernels and constants that it uses.
    """

    def compile_lazily(function: Function) -> Function:
        try:
            return cast(Function, numba.njit(cache=True, nogil=True, **options)(function))
        except RuntimeError:  # Neither the install folder nor the user's cache can be written.
            return cast(Function, numba.njit(nogil=True, **options)(function))

    return compile_lazily


class _Announcer(event.Listener):  # type: ignore[misc]
    """Says once why a first run is slow."""

    said = False

    def on_start(self, _: object) -> None:
        if not self.said:
            self.said = True
            notice("compiling kernels for this machine; later runs reuse them")

    def on_end(self, _: object) -> None:
        pass


event.register("numba:compile", _Announcer())
