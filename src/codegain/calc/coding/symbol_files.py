"""Files of packed symbols or of soft values, read and written a piece at a time."""

import math
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from codegain.calc.streams import CHUNK_ELEMENTS, Source, remark, whole_blocks
from codegain.codes.base import Symbols
from codegain.codes.symbols import from_bits, regroup, to_bits
from codegain.support.errors import InputError
from codegain.support.files import PathLike, atomic_writer
from codegain.support.progress import progress

STANDARD_STREAM = "-"
SOFT_TYPES = {"f32": np.dtype("<f4"), "i8": np.dtype("i1")}


@dataclass(frozen=True)
class InputFile:
    """An open file. ``size`` is in bytes, and None for a pipe."""

    name: str
    file: BinaryIO
    size: int | None
    advance: Callable[[float], None]

    def symbols(self, symbol_bits: int, *, decoding: bool) -> Source:
        """Its bits as symbols. To be encoded they are padded; to be decoded, padding is cut."""

        def chunks() -> Iterator[Symbols]:
            for data in self._pieces(CHUNK_ELEMENTS // 8 * symbol_bits):
                octets = np.frombuffer(data, np.uint8)
                if over := 8 * len(octets) % symbol_bits:
                    bits = np.pad(to_bits(octets, 8), (0, 0 if decoding else symbol_bits - over))
                    if decoding and over > 7:
                        raise InputError(f"{self.name} ends inside a {symbol_bits}-bit symbol")
                    yield from_bits(bits[: len(bits) - len(bits) % symbol_bits], symbol_bits)
                else:
                    yield regroup(octets, 8, symbol_bits)

        rounded = math.floor if decoding else math.ceil
        length = None if self.size is None else rounded(8 * self.size / symbol_bits)
        return Source(chunks(), length, 7 // symbol_bits if decoding else 0, pad=not decoding)

    def soft_values(self, soft: str, *, invert: bool, erasures: bool) -> Source:
        """Its values as float32, positive for 0."""
        stored = SOFT_TYPES[soft]

        def chunks() -> Iterator[NDArray[np.float32]]:
            done = 0
            for data in self._pieces(CHUNK_ELEMENTS * stored.itemsize):
                self._check_whole(done * stored.itemsize + len(data), soft)
                values = np.frombuffer(data, stored).astype(np.float32)
                if not (finite := np.isfinite(values)).all():
                    place = int(finite.argmin())
                    raise InputError(
                        f"{self.name}: soft values must be finite little-endian {soft}, "
                        f"but value {done + place + 1:,} is {values[place]}"
                    )
                done += len(values)
                yield -values if invert else values

        self._check_whole(self.size or 0, soft)
        length = None if self.size is None else self.size // stored.itemsize
        return Source(chunks(), length, erasures=erasures)

    def _check_whole(self, size: int, soft: str) -> None:
        if size % (each := SOFT_TYPES[soft].itemsize):
            raise InputError(f"--soft {soft} takes {each} bytes a value; {self.name} has {size:,}")

    def _pieces(self, size: int) -> Iterator[bytearray]:
        """Pieces of exactly ``size`` bytes, but for the last."""
        empty = True
        with _reading(self.name):
            while data := self.file.read(size):
                empty = False
                yield bytearray(data)
                self.advance(len(data))
        if empty:
            raise InputError(f"{self.name} is empty")


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {name}: {(error.strerror or str(error)).lower()}") from None


@contextmanager
def open_input(path: PathLike, work: str) -> Iterator[InputFile]:
    """A file, or stdin for ``-``. Progress through it is shown under the name of the ``work``."""
    piped = os.fspath(path) == STANDARD_STREAM
    name = "standard input" if piped else repr(os.fspath(path))
    with ExitStack() as stack:
        with _reading(name):
            file = sys.stdin.buffer if piped else stack.enter_context(open(path, "rb"))
        status = None if piped else os.fstat(file.fileno())
        size = status.st_size if status and stat.S_ISREG(status.st_mode) else None
        advance = stack.enter_context(progress(work, size)) if size else lambda amount: None
        yield InputFile(name, file, size, advance)


def write_symbols(path: PathLike, chunks: Iterable[NDArray[Any]], symbol_bits: int) -> int:
    """Pack a stream into a file, or to stdout for ``-``, and return the number of bytes."""
    bits = 0

    def flat() -> Iterator[Symbols]:
        nonlocal bits
        for chunk in chunks:
            bits += chunk.size * symbol_bits
            yield chunk.ravel() if symbol_bits == 8 else to_bits(chunk.ravel(), symbol_bits)
        if symbol_bits != 8 and bits % 8:
            remark(f"The output has {bits:,} bits; zeros fill its last byte.")
            yield np.zeros(-bits % 8, np.uint8)

    with ExitStack() as stack:
        piped = os.fspath(path) == STANDARD_STREAM
        file = sys.stdout.buffer if piped else stack.enter_context(atomic_writer(path))
        for batch in whole_blocks(flat(), 1 if symbol_bits == 8 else 8, "a byte"):
            file.write((batch if symbol_bits == 8 else np.packbits(batch)).tobytes())
        file.flush()
    return -(-bits // 8)
