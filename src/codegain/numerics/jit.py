"""Compiled kernels. Importing this module loads numba, so small jobs stay clear of it."""

import gc
import os
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core import cgutils, compiler, event
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.cpu_options import FastMathOptions
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from codegain.support.progress import notice

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(allocates: bool = True, **options: Any) -> Callable[[Function], Function]:
    """``numba.njit``, free of the GIL, and cached on disk wherever a folder is writable.

    numba renews a cached kernel only when its own file changes, so keep a kernel in one file
    with the kernels and constants that it uses. With ``allocates=False`` it cannot make or return
    an array, and compiles sooner.
    """

    def compile_lazily(function: Function) -> Function:
        compiled = numba.njit(
            function, nogil=True, no_cfunc_wrapper=True, _nrt=allocates, **options
        )
        with suppress(RuntimeError, OSError):  # No folder for the cache can be written.
            compiled._cache = _ForgivingCache(function)  # This is all that cache=True does.
        return cast(Function, compiled)

    return compile_lazily


def inlined(fastmath: Collection[str] = ()) -> Callable[[Function], Function]:
    """A function that only kernels call, and that neither makes nor returns an array.

    It is optimised and turned into machine code once, inside its caller. As a kernel of its own
    it would go through all that first, and again with each caller up the chain.
    """

    def declare(function: Function) -> Function:
        @cache
        def translated(*argument_types: Any) -> Any:
            flags = compiler.Flags()
            flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
            flags.forceinline, flags.nrt, flags.error_model = True, False, "numpy"
            flags.fastmath = FastMathOptions(set(fastmath))
            typing, target = cpu_target.typing_context, cpu_target.target_context
            library = _Unoptimised(target.codegen(), function.__name__)
            return compiler.compile_extra(
                typing, target, function, argument_types, None, flags, {}, library
            )

        def call(_: Any, *argument_types: Any) -> Any:
            body = translated(*map(types.unliteral, argument_types))

            def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
                context.add_linking_libs([body.library])
                values = cgutils.unpack_tuple(builder, arguments[0])
                return context.call_internal(builder, body.fndesc, body.signature, values)

            return body.signature.return_type(types.StarArgTuple(body.signature.args)), generate

        call.__name__ = function.__name__
        return cast(Function, intrinsic(call))

    return declare


class _Unoptimised(JITCodeLibrary):  # type: ignore[misc]
    """Code that is only ever linked into other code."""

    def _optimize_functions(self, module: Any) -> None:
        pass

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A damaged entry is compiled again, and one that cannot be saved is done without."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # A damaged pickle may raise anything.
            self._forget()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except Exception:
            self._forget()  # The index is written first, and may now name a stale file.

    def _forget(self) -> None:
        with suppress(OSError):
            os.unlink(self._cache_file._index_path)


class _Announcer(event.Listener):  # type: ignore[misc]
    """Says once why a first run is slow."""

    said = False

    def on_start(self, _: object) -> None:
        if not self.said:
            self.said = True
            notice("compiling kernels for this machine; later runs reuse them")

    def on_end(self, _: object) -> None:
        pass


class _CollectorPause(event.Listener):  # type: ignore[misc]
    """Holds back the garbage collector, which would walk the compiler's objects again and again."""

    def __init__(self) -> None:
        self.was_enabled: list[bool] = []

    def on_start(self, _: object) -> None:
        self.was_enabled.append(gc.isenabled())
        gc.disable()

    def on_end(self, _: object) -> None:
        if self.was_enabled.pop():
            gc.enable()


event.register("numba:compile", _Announcer())
event.register("numba:compile", _CollectorPause())
