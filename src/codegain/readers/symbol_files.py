"""Files of symbols or of soft values, read and written a piece at a time."""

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

from codegain.codes.base import Symbols
from codegain.codes.symbols import from_bits, regroup, to_bits
from codegain.model.streams import CHUNK_ELEMENTS, ChunkStream, doubt, remark, whole_blocks
from codegain.support.errors import InputError
from codegain.support.files import PathLike, atomic_writer, reading, writing
from codegain.support.progress import progress

STANDARD_STREAM = "-"
_STANDARD_INPUT = "standard input"
SOFT_TYPES: dict[str, np.dtype[Any]] = {
    "f32": np.dtype("<f4"),
    "i8": np.dtype("i1"),
    "u8": np.dtype("u1"),
}
_MIDDLE_BYTE = 128
_FEWEST_SNIFFED = 7
_BYTES_SNIFFED = 4096


@dataclass(frozen=True)
class InputFile:
    """An open file. ``size`` is in bytes, and None for a pipe."""

    name: str
    file: BinaryIO
    size: int | None
    advance: Callable[[float], None]

    def is_at(self, path: PathLike) -> bool:
        """Whether to write ``path`` would replace this file."""
        if os.fspath(path) == STANDARD_STREAM or not os.path.isfile(path):
            return False
        try:
            return os.path.samestat(os.fstat(self.file.fileno()), os.stat(path))
        except OSError:  # Standard input may be no file at all.
            return False

    def symbols(self, symbol_bits: int, *, decoding: bool, unpacked: bool) -> ChunkStream:
        """Its symbols. For encoding the end is padded; for decoding, padding may be cut off."""
        if unpacked:
            stored = _unpacked_type(symbol_bits)
            symbols = self._unpacked(stored, symbol_bits)
            return ChunkStream(symbols, self._length(stored, "--unpacked"), pad=not decoding)
        rounded = math.floor if decoding else math.ceil
        length = None if self.size is None else rounded(8 * self.size / symbol_bits)
        spare = 7 // symbol_bits if decoding else 0
        return ChunkStream(self._packed(symbol_bits, decoding), length, spare, pad=not decoding)

    def soft_values(self, soft: str, *, invert: bool, erasures: bool) -> ChunkStream:
        """Its values as float32, positive for 0."""
        stored, option = SOFT_TYPES[soft], f"--soft {soft}"

        def chunks() -> Iterator[NDArray[np.float32]]:
            rule = "finite little-endian numbers"
            for index, values in enumerate(self._values(stored, option, np.isfinite, rule)):
                centred = values.astype(np.float32)
                if soft == "u8":
                    centred = _MIDDLE_BYTE - 0.5 - centred
                    if erasures:
                        centred[values == _MIDDLE_BYTE] = 0
                if index == 0:
                    _remark_on_soft_form(values, centred, soft)
                yield -centred if invert else centred

        return ChunkStream(chunks(), self._length(stored, option), erasures=erasures)

    def _packed(self, symbol_bits: int, decoding: bool) -> Iterator[Symbols]:
        for index, data in enumerate(self._pieces(CHUNK_ELEMENTS // 8 * symbol_bits)):
            if index == 0:
                _remark_on_form(data[:_BYTES_SNIFFED], self.name)
            octets = np.frombuffer(data, np.uint8)
            over = 8 * len(octets) % symbol_bits
            if not over:
                yield regroup(octets, 8, symbol_bits)
            elif not decoding:
                yield from_bits(np.pad(to_bits(octets, 8), (0, symbol_bits - over)), symbol_bits)
            elif over < 8:
                yield from_bits(to_bits(octets, 8)[:-over], symbol_bits)
            else:
                raise InputError(f"{self.name} ends {over} bits into a {symbol_bits}-bit symbol")

    def _unpacked(self, stored: np.dtype[Any], symbol_bits: int) -> Iterator[Symbols]:
        top = (1 << symbol_bits) - 1
        rule = f"symbols from 0 to {top}"
        return self._values(stored, "--unpacked", lambda values: values <= top, rule)

    def _values(
        self, stored: np.dtype[Any], option: str, valid: Callable[[Any], Any], rule: str
    ) -> Iterator[NDArray[Any]]:
        """The file as arrays of one type, each value of which must be ``valid``."""
        done = 0
        for data in self._pieces(CHUNK_ELEMENTS * stored.itemsize):
            self._check_whole(done * stored.itemsize + len(data), stored, option)
            values = np.frombuffer(data, stored)
            if not (good := valid(values)).all():
                place = int(good.argmin())
                raise InputError(
                    f"{option} takes {rule}, but value {done + place + 1:,} of {self.name} "
                    f"is {values[place]}"
                )
            done += len(values)
            yield values

    def _length(self, stored: np.dtype[Any], option: str) -> int | None:
        self._check_whole(self.size or 0, stored, option)
        return None if self.size is None else self.size // stored.itemsize

    def _check_whole(self, size: int, stored: np.dtype[Any], option: str) -> None:
        if size % stored.itemsize:
            raise InputError(
                f"{option} takes {stored.itemsize} bytes per value, but {self.name} has {size:,}"
            )

    def _pieces(self, size: int) -> Iterator[bytearray]:
        """Pieces of exactly ``size`` bytes, but for the last."""
        empty = True
        with reading(self.name):
            while data := self.file.read(size):
                empty = False
                yield bytearray(data)
                self.advance(len(data))
        if self.name != _STANDARD_INPUT:
            self.file.close()  # The output may now replace it, and Windows replaces no open file.
        if empty:
            raise InputError(f"{self.name} is empty")


def _unpacked_type(symbol_bits: int) -> np.dtype[Any]:
    return np.dtype("u1" if symbol_bits <= 8 else "<u2")


def _remark_on_form(head: bytearray, name: str) -> None:
    """Warn of a file that spells its bits out, since they are read eight to a byte."""
    kinds = set(head)
    if len(head) >= _FEWEST_SNIFFED and kinds == {0, 1}:
        doubt(f"The first bytes of {name} are all 0 or 1; if each is one bit, give --unpacked.")
    elif len(head) >= _FEWEST_SNIFFED and set(b"01") <= kinds <= set(b"01 ,\t\r\n"):
        doubt(f"{name} looks like bits in text, but was read as bytes; for text, give --bits.")


def _remark_on_soft_form(stored: NDArray[Any], centred: NDArray[np.float32], soft: str) -> None:
    """Warn of soft values that were written in another form than the one named."""
    if soft == "i8" and _wraps_round(stored.view(np.uint8), 0):
        doubt(
            "These look like offset bytes, from 0 to 255, not signed ones; if so, give --soft u8."
        )
    elif centred.min() >= 0 or centred.max() <= 0:
        middle = _MIDDLE_BYTE if soft == "u8" else "zero"
        doubt(f"The first soft values all have one sign; are they centred on {middle}?")
    elif soft == "u8" and (
        any(_wraps_round(stored ^ _MIDDLE_BYTE, least) for least in (0, 1))  # -128 or -127
    ):
        doubt("These look like signed bytes, from -128 to 127; if so, give --soft i8.")


def _wraps_round(octets: NDArray[np.uint8], least: int) -> bool:
    """Whether bytes, which were taken as signed, have their middle at 128.

    Then the values that were clipped pile up at ``least`` and 255, or the weak ones run smoothly
    across 128, where signed bytes would have their clipped ones.
    """
    counts = np.bincount(octets, minlength=256)
    piles, beside_piles = min(counts[least], counts[255]), counts[least + 1] + counts[254]
    if piles > 2 * beside_piles + max(len(octets) / 500, 3):
        return True
    ends, middle = counts[127:130].sum(), counts[2:9].sum() + counts[248:255].sum()
    beside_ends = counts[120:127].sum() + counts[130:137].sum()
    return bool(beside_ends > max(0.03 * len(octets), 2 * middle + 10, 2.5 * ends) and ends > 0)


@contextmanager
def open_input(path: PathLike, work: str) -> Iterator[InputFile]:
    """A file, or stdin for ``-``. Progress through it is shown under the name of the ``work``."""
    piped = os.fspath(path) == STANDARD_STREAM
    name = _STANDARD_INPUT if piped else repr(os.fspath(path))
    with ExitStack() as stack:
        if piped and sys.stdin is None:
            raise InputError("cannot read standard input: it is closed")
        with reading(name):
            file = sys.stdin.buffer if piped else stack.enter_context(open(path, "rb"))
        status = None if piped else os.fstat(file.fileno())
        size = status.st_size if status and stat.S_ISREG(status.st_mode) else None
        advance = stack.enter_context(progress(work, size)) if size else lambda amount: None
        yield InputFile(name, file, size, advance)


def write_symbols(
    path: PathLike, chunks: Iterable[Symbols], symbol_bits: int, *, unpacked: bool
) -> int:
    """Write a stream into a file, or to stdout for ``-``, and return the number of bytes."""
    if unpacked or symbol_bits == 8:
        pieces = (chunk.astype(_unpacked_type(symbol_bits), copy=False) for chunk in chunks)
    else:
        pieces = (
            np.packbits(bits) for bits in whole_blocks(_bits(chunks, symbol_bits), 8, "a byte")
        )
    with ExitStack() as stack:
        piped = os.fspath(path) == STANDARD_STREAM
        if piped:
            stack.enter_context(writing("to standard output"))
        file = sys.stdout.buffer if piped else stack.enter_context(atomic_writer(path))
        size = sum(file.write(piece.tobytes()) for piece in pieces)
        file.flush()
    return size


def _bits(chunks: Iterable[Symbols], symbol_bits: int) -> Iterator[Symbols]:
    """The stream's bits, and zeros to fill its last byte."""
    count = 0
    for chunk in chunks:
        count += chunk.size * symbol_bits
        yield to_bits(chunk.ravel(), symbol_bits)
    if count % 8:
        remark(f"The output has {count:,} bits; zeros fill its last byte.")
        yield np.zeros(-count % 8, np.uint8)
