"""The answers of ``encode`` and ``decode``."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from codegain.calc.coding.counts import WordCounts, status
from codegain.calc.coding.frames import FrameCounts
from codegain.codes.base import Symbols
from codegain.decoders.base import Decoded
from codegain.model.registry import SchemeLike, parse_scheme
from codegain.model.streams import Doubt, collect_remarks
from codegain.readers.notations import Notation, read_text, write_text
from codegain.readers.symbol_files import SOFT_TYPES, open_input, write_symbols
from codegain.schemes.frames import streams as framed
from codegain.schemes.frames.reception import Frames
from codegain.support.errors import InputError, TooLargeError, unknown_name
from codegain.support.files import PathLike
from codegain.support.report import Report, Row

MAX_SHOWN_BITS = 1 << 23
MAX_SHOWN_WORDS = 100_000
MAX_LISTED_FRAMES = 10_000

Text = str | Sequence[int | None]
"""As typed on the command line, or for ``bits`` and ``symbols`` a list, with None for erased."""


def encode(
    scheme: SchemeLike,
    *,
    bits: Text | None = None,
    symbols: Text | None = None,
    hex: str | None = None,
    file: PathLike | None = None,
    to: PathLike | None = None,
    unpacked: bool = False,
) -> Report:
    """Encode a text or a file. With ``to``, the output is written to that file, not shown.

    Files hold eight bits per byte or, if ``unpacked``, one symbol (two bytes past 8 bits).
    """
    built = parse_scheme(scheme)
    notation, text = _one_input(bits, symbols, hex, file, unpacked)
    with ExitStack() as stack:
        notes = stack.enter_context(collect_remarks())
        if file is None:
            source = read_text(notation, text, built.code.symbol_bits, decoding=False)
        else:
            opened = stack.enter_context(open_input(file, "encoding"))
            source = opened.symbols(built.code.symbol_bits, decoding=False, unpacked=unpacked)
        sent = framed.encode(built, source) if built.frames else built.encode(source)
        row = _Sink(notation, built.code.symbol_bits, to, unpacked).take(sent)
    return Report([row], [*notes, *built.notes], upright=True)


def decode(
    scheme: SchemeLike,
    *,
    bits: Text | None = None,
    symbols: Text | None = None,
    hex: str | None = None,
    file: PathLike | None = None,
    to: PathLike | None = None,
    unpacked: bool = False,
    soft: str | None = None,
    invert: bool = False,
    erasures: bool = False,
    each: bool = False,
) -> Report:
    """Decode what ``encode`` takes; the report is not ``ok`` if a word failed.

    ``soft`` says that the file holds a value per bit: f32 or i8, positive for 0, or u8, from a
    sure 0 at 0 to a sure 1 at 255. ``invert`` turns that round. With ``erasures`` a zero (in u8,
    128) is an erasure. ``each`` gives a row per word. If ``to`` is the input itself, it is
    replaced only if no word fails and nothing casts doubt on the output.

    With ``marker=1`` the frames are searched for, and there is a row for each frame and each gap.
    Lost frames are left out of the output. The report is ``ok`` if some were found and none lost.
    """
    built = parse_scheme(scheme)
    notation, text = _one_input(bits, symbols, hex, file, unpacked)
    marked = bool(built.frames and built.frames.marker)
    _check_options(file, to, soft, invert, erasures, each and not marked)
    counts = WordCounts()
    with ExitStack() as stack:
        notes = stack.enter_context(collect_remarks())
        if file is None:
            source = read_text(notation, text, built.code.symbol_bits, decoding=True)
        else:
            opened = stack.enter_context(open_input(file, "decoding"))
            if soft is None:
                source = opened.symbols(built.code.symbol_bits, decoding=True, unpacked=unpacked)
            else:
                source = opened.soft_values(soft.lower(), invert=invert, erasures=erasures)
        is_soft = soft is not None or source.erasures
        sink = _Sink("bits" if soft else notation, built.code.symbol_bits, to, unpacked)
        in_place = file is not None and to is not None and opened.is_at(to)
        if marked:
            sink = replace(sink, notation="hex") if soft else sink
            frames = framed.receive(built, source, soft=is_soft)
            return _frame_report(frames, sink, notes, built.notes, each=each, in_place=in_place)
        if built.frames:
            batches = framed.decode_unmarked(built, source, soft=is_soft)
        else:
            batches = built.decode(source, soft=is_soft)
        if each:
            rows = _word_rows(batches, sink, counts)
        else:
            messages = counts.messages(batches)
            if in_place:
                messages = _only_if_sound(messages, lambda: not counts.failed, notes)
            try:
                rows = [{**sink.take(messages), **counts.row}]
            except _Unsound:
                return Report(
                    [counts.row], [_kept(to), *counts.notes, *notes], upright=True, ok=False
                )
    return Report(
        rows, [*counts.notes, *notes, *built.notes], upright=not each, ok=not counts.failed
    )


class _Unsound(Exception):
    """Breaks off the writing of an output that must not replace its input."""


def _only_if_sound(
    messages: Iterable[Symbols], went_well: Callable[[], bool], notes: list[str]
) -> Iterator[Symbols]:
    yield from messages
    if not went_well() or any(isinstance(note, Doubt) for note in notes):
        raise _Unsound


def _kept(path: PathLike | None) -> str:
    return (
        f"{str(path)!r} was left as it was, since it is the input and did not decode well. To get "
        "the output as it is, give --output another file."
    )


def _one_input(
    bits: Text | None, symbols: Text | None, hex: str | None, file: PathLike | None, unpacked: bool
) -> tuple[Notation, str]:
    """The notation and the text. A file is shown in hex, or symbol by symbol if it is unpacked."""
    texts: dict[Notation, Text | None] = {"bits": bits, "symbols": symbols, "hex": hex}
    given = [(notation, text) for notation, text in texts.items() if text is not None]
    names = [f"--{notation}" for notation, _ in given]
    if file is not None:
        names.append("a FILE")
    if len(names) != 1:
        got = " and ".join(names) or "none"
        raise InputError(f"give one of --bits, --symbols, --hex or a FILE; got {got}")
    if file is not None:
        return "symbols" if unpacked else "hex", ""
    if unpacked:
        raise InputError(f"--unpacked says what a FILE holds, and does not go with {names[0]}")
    notation, text = given[0]
    if not isinstance(text, str):
        text = ",".join("?" if item is None else str(item) for item in text)
    return notation, text


def _check_options(
    file: PathLike | None,
    to: PathLike | None,
    soft: str | None,
    invert: bool,
    erasures: bool,
    each: bool,
) -> None:
    if soft is not None and soft.lower() not in SOFT_TYPES:
        raise unknown_name("--soft", soft, SOFT_TYPES)
    if soft is not None and file is None:
        raise InputError("--soft says what a FILE holds; --bits, --symbols and --hex are hard")
    if soft is None and (invert or erasures):
        option = "--invert" if invert else "--erasures"
        raise InputError(f"{option} applies to soft values; give --soft f32, i8 or u8")
    if each and to is not None:
        raise InputError("--each shows every word, so it does not go with --output for a FILE")


@dataclass(frozen=True)
class _Sink:
    """Where output goes: into the file ``to``, or else into the row as text."""

    notation: Notation
    symbol_bits: int
    to: PathLike | None
    unpacked: bool

    def take(self, chunks: Iterable[Symbols]) -> Row:
        if self.to is not None:
            size = write_symbols(self.to, chunks, self.symbol_bits, unpacked=self.unpacked)
            return {"file": str(self.to), "bytes": size}
        flat = [np.zeros(0, np.uint8), *(chunk.ravel() for chunk in self.limited(chunks))]
        return {"output": write_text(self.notation, np.concatenate(flat), self.symbol_bits)}

    def limited(self, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
        """The same chunks, while there are few enough to show."""
        bits = 0
        for chunk in chunks:
            if (bits := bits + chunk.size * self.symbol_bits) > MAX_SHOWN_BITS:
                raise TooLargeError(
                    f"at most {MAX_SHOWN_BITS:,} bits of output are shown; "
                    "give a FILE, and --output FILE to write them"
                )
            yield chunk


def _word_rows(batches: Iterable[Decoded], sink: _Sink, counts: WordCounts) -> list[Row]:
    """A row for each word or frame."""
    outcomes: list[tuple[bool, int]] = []

    def noted() -> Iterator[Decoded]:
        for batch in batches:
            if batch.messages.ndim == 1:
                raise InputError("--each needs words, but this scheme decodes one unbroken stream")
            outcomes.extend(zip(batch.failed.tolist(), batch.corrections.tolist(), strict=True))
            if len(outcomes) > MAX_SHOWN_WORDS:
                raise TooLargeError(f"--each shows at most {MAX_SHOWN_WORDS:,} words")
            yield batch

    messages = [message for batch in sink.limited(counts.messages(noted())) for message in batch]
    return [
        {
            "word": place,
            **sink.take([message]),
            "status": status(*outcome),
            "corrections": outcome[1],
        }
        for place, (message, outcome) in enumerate(zip(messages, outcomes, strict=True), 1)
    ]


def _frame_report(
    frames: Iterable[Frames],
    sink: _Sink,
    remarks: list[str],
    notes: Sequence[str],
    *,
    each: bool,
    in_place: bool,
) -> Report:
    """``remarks`` grows while the frames are read."""
    if sink.to is None:
        show = partial(write_text, sink.notation, symbol_bits=sink.symbol_bits)
        counts = FrameCounts(sink.symbol_bits, MAX_SHOWN_BITS, show)
        deque(sink.limited(counts.messages(frames)), maxlen=0)
        return counts.report({}, [*remarks, *notes], each)
    counts = FrameCounts(sink.symbol_bits, MAX_SHOWN_WORDS if each else MAX_LISTED_FRAMES)
    messages = counts.messages(frames)
    if in_place:
        messages = _only_if_sound(messages, lambda: counts.ok, remarks)
    try:
        return counts.report(sink.take(messages), [*remarks, *notes], each)
    except _Unsound:
        return replace(counts.report({}, [_kept(sink.to), *remarks], each), ok=False)
