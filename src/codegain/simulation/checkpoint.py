"""A run's progress on disk, as JSON, so that it can be taken up again."""

import hashlib
import json
import math
import os
import time
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from codegain.simulation.intervals import Count
from codegain.simulation.montecarlo import Progress
from codegain.simulation.tally import TALLIED_EVENTS, Distribution, Tally
from codegain.support.errors import InputError, quoted
from codegain.support.files import (
    PathLike,
    check_format,
    check_writable,
    read_text,
    write_atomically,
)

FORMAT = 1
SAVE_SECONDS = 1.0
_KIND = "codegain simulation checkpoint"
_MOST = 1 << 200
_BINS = range(-2200, 2048)


@dataclass(frozen=True)
class Entry:
    """One scheme at one operating point."""

    progress: Progress = Progress()
    seconds: float = 0.0


@dataclass
class Checkpoint:
    """The entries of a run, in the order in which they are simulated."""

    path: PathLike | None
    """None keeps them in memory only."""
    parameters: Mapping[str, Any]
    entries: list[Entry] = field(default_factory=list)
    _saved_at: float = -math.inf

    @classmethod
    def open(cls, path: PathLike | None, parameters: Mapping[str, Any]) -> "Checkpoint":
        """The checkpoint at ``path``, or a new one. A file that does not fit is left untouched."""
        if path is None:
            return cls(None, parameters)
        check_writable(path)
        name = f"checkpoint {os.fspath(path)!r}"
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"{name} must be an ordinary file")
        text = read_text(path) if os.path.exists(path) else ""
        checkpoint = cls(path, parameters, _parse(text, parameters, name) if text.strip() else [])
        checkpoint.save()
        return checkpoint

    def entry(self, index: int) -> Entry:
        return self.entries[index] if index < len(self.entries) else Entry()

    def update(self, index: int, entry: Entry) -> None:
        """Record an entry, and save about once per second."""
        self.entries[index : index + 1] = [entry]
        if time.monotonic() - self._saved_at >= SAVE_SECONDS:
            self.save()

    def save(self) -> None:
        if self.path is not None:
            points = [
                {"chunks": each.progress.chunks, "seconds": each.seconds}
                | asdict(each.progress.tally)
                for each in self.entries
            ]
            head = {"format": FORMAT, "kind": _KIND, "parameters": self.parameters}
            document = json.loads(json.dumps(head | {"points": points}))
            document["checksum"] = _checksum(document)
            write_atomically(self.path, json.dumps(document) + "\n")
        self._saved_at = time.monotonic()


def _checksum(document: Mapping[str, Any]) -> str:
    """Of all else that the document holds, however its text is laid out."""
    content = {key: value for key, value in document.items() if key != "checksum"}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _parse(text: str, parameters: Mapping[str, Any], name: str) -> list[Entry]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{name} is not valid JSON: it is damaged, or another file") from None
    if not isinstance(document, dict) or document.get("kind") != _KIND:
        raise InputError(f"{name} is not a {_KIND}; name another file")
    check_format(document.get("format"), FORMAT, name)
    try:
        stored = dict(document["parameters"])
        entries = [_entry(point) for point in document["points"]]
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"{name} is damaged: bad or missing {error}") from None
    if "checksum" in document and document["checksum"] != _checksum(document):  # It is optional.
        raise InputError(f"{name} is damaged: its checksum does not match; name another file")
    for key in {**parameters, **stored}:
        if stored.get(key) != parameters.get(key):
            raise InputError(
                f"{name} was made with {key} {_shown(stored.get(key))}, not "
                f"{_shown(parameters.get(key))}; repeat its command, or name another file"
            )
    return entries


def _entry(point: Mapping[str, Any]) -> Entry:
    frames, words, bits, chunks = (
        _whole(point, key, 1) for key in ("frames", "words", "bits", "chunks")
    )
    if not (chunks <= frames <= words <= bits and words % frames == 0 == bits % frames):
        raise ValueError("'frames'")
    sizes = Tally(frames, words, bits)
    counts = {
        key: _count(point["counts"], key, frames, sizes.trials(key)) for key in TALLIED_EVENTS
    }
    extras = {name: _distribution(each) for name, each in point["extras"].items()}
    tally = Tally(frames, words, bits, counts, extras)
    return Entry(Progress(chunks, tally), _real(point, "seconds"))


def _count(counts: Mapping[str, Any], key: str, frames: int, trials: int) -> Count:
    total, squares, hit = (_whole(counts[key], part) for part in ("total", "squares", "frames_hit"))
    if not (hit <= min(frames, total) and total <= trials and total**2 <= squares * hit):
        raise ValueError(repr(key))
    return Count(total, squares, hit)


def _distribution(stored: Mapping[str, Any]) -> Distribution:
    bins = {int(index): _whole(stored["bins"], index, 1) for index in stored["bins"]}
    if not all(index in _BINS for index in bins):
        raise ValueError("'bins'")
    largest = _real(stored, "largest") if bins else -math.inf
    return Distribution(bins, _whole(stored, "scaled_total", -_MOST), largest)


def _whole(table: Mapping[str, Any], key: str, least: int = 0) -> int:
    if type(table[key]) is not int or not least <= table[key] <= _MOST:
        raise ValueError(repr(key))
    return int(table[key])


def _real(table: Mapping[str, Any], key: str) -> float:
    if type(table[key]) not in (int, float) or not math.isfinite(table[key]):
        raise ValueError(repr(key))
    return float(table[key])


def _shown(value: object) -> str:
    if value is None:
        return "unset"
    return quoted(" ".join(map(str, value)) if isinstance(value, list) else value)
