"""``codegain.scheme``: a scheme as an object."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from codegain.model.parameters import Real
from codegain.model.registry import SchemeLike, SchemeObject, parse_scheme
from codegain.model.scheme import Scheme
from codegain.model.spec import Matrix
from codegain.support.arguments import conformed
from codegain.support.errors import InputError, quoted

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from codegain.calc.objects.batches import Batches
    from codegain.codes.base import Symbols
    from codegain.decoders.base import Decoded


def scheme(
    name: SchemeLike | None = None,
    *,
    generator: ArrayLike | None = None,
    check: ArrayLike | None = None,
) -> Codec:
    """A scheme by its name, or a binary code by its generator or its parity-check matrix.

    With a matrix, ``name`` may be ``linear`` (the default) or ``ldpc``, with keys and no file.

    >>> scheme("hamming:7,4").encode([1, 0, 0, 0]).tolist()
    [1, 0, 0, 0, 1, 0, 1]
    >>> scheme("linear:decoder=ml", generator=[[1, 1, 1]]).decode([3, -1, -1], soft=True).messages
    array([0], dtype=uint8)
    """
    if generator is None and check is None:
        if name is None:
            raise InputError("give a scheme's name, or generator= or check=; got none of them")
        return name if isinstance(name, Codec) else Codec(parse_scheme(name))
    if generator is not None and check is not None:
        raise InputError("give generator= or check=, not both")
    if not isinstance(name, str | None):
        raise InputError(f"with a matrix, the name must be text such as 'ldpc', got {quoted(name)}")
    from codegain.readers.matrix_array import matrix_of

    matrix = matrix_of("check", check) if generator is None else matrix_of("generator", generator)
    return Codec(parse_scheme(name or "linear", matrix))


@dataclass(frozen=True, repr=False)
class Codec(SchemeObject):
    """A scheme that encodes and decodes arrays. Any function that takes a name takes it too."""

    _original: Scheme
    _function: Callable[[NDArray[Any]], object] | None = None
    _soft: bool = False
    _label: str = ""
    _speed: float | None = None

    def build(self) -> Scheme:
        """A user's function may change between two questions, so each gets a new scheme."""
        if self._function is None:
            return self._original
        from codegain.decoders.user import UserFunction
        from codegain.schemes.user.scheme import user_decoded

        function = UserFunction(self._function, self._label, self._soft, self._speed)
        return user_decoded(self._original, function)

    @property
    def name(self) -> str:
        """As it stands in a report."""
        return self.build().name

    @property
    def n(self) -> int:
        """Symbols in a block of ``encode``'s output."""
        return self._batches.code.n

    @property
    def k(self) -> int:
        """Symbols in a message."""
        return self._batches.code.k

    @property
    def symbol_bits(self) -> int:
        """Bits in each of those symbols."""
        return self._batches.code.symbol_bits

    @property
    def rate(self) -> Fraction:
        """Nominal information bits per modulation symbol, as Eb/N0 counts them."""
        return self._original.rate

    def encode(self, messages: ArrayLike) -> Symbols:
        """Messages of shape (..., k) to code words of shape (..., n)."""
        return self._batches.encode(messages)

    def decode(
        self, received: ArrayLike, *, soft: bool = False, erased: ArrayLike | None = None
    ) -> Decoded:
        """Words of shape (..., n) to ``messages``, with ``failed`` and ``corrections`` for each.

        With ``soft``, each bit is a log-likelihood ratio, positive for 0. Without it, ``erased``
        may mark the symbols that are known to be lost.
        """
        return self._batches.decode(received, conformed("soft", soft, bool), erased)

    def with_decoder(
        self,
        function: Callable[[NDArray[Any]], object],
        *,
        soft: bool = False,
        name: str | None = None,
        speed: float | None = None,
    ) -> Codec:
        """The same code and modulation, decoded by ``function``, which reports call ``name``.

        It takes an array of shape (blocks, n), or with ``soft`` a log-likelihood ratio for each
        bit. It returns messages of shape (blocks, k), or those and a flag for each failed block.
        ``speed``, in information bits per second, sets how many words it is given.
        """
        if not callable(function):
            raise InputError(f"with_decoder takes a function, got {quoted(function)}")
        if name is None:
            name = getattr(function, "__name__", type(function).__name__).strip("<>")
        if not (isinstance(name, str) and name.strip() and name.isprintable()):
            raise InputError(f"name must be one line of text, got {quoted(name)}")
        if self.n == self.k:
            raise InputError(f"with_decoder needs a code, got {self._original.name}")
        if speed is not None:
            speed = float(Real("speed", "", 1, 10**12).parse(conformed("speed", speed, float)))
        soft = conformed("soft", soft, bool)
        return replace(self, _function=function, _soft=soft, _label=name, _speed=speed)

    @cached_property
    def _batches(self) -> Batches:
        from codegain.calc.objects.batches import Batches

        return Batches(self.build().coded)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<codegain scheme {self.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """It is built again from its name, since a scheme holds kernels and closures."""
        spec = self._original.spec
        decoder = self._function, self._soft, self._label, self._speed
        return _rebuilt, (spec.text, spec.any_matrix, *decoder)


def _rebuilt(text: str, matrix: Matrix | None, *decoder: Any) -> Codec:
    return Codec(parse_scheme(text, matrix), *decoder)
