"""What became of the words of a decoded stream."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from codegain.codes.base import Symbols
from codegain.decoders.base import FAILED_WORDS, Decoded
from codegain.support.report import Row

_FAILURES_NAMED = 10


def status(failed: bool, corrections: int) -> str:
    return "failed" if failed else "corrected" if corrections else "clean"


@dataclass
class WordCounts:
    """Running counts. A frame counts as the words it holds; a piece of a stream as none."""

    words: int = 0
    failed: int = 0
    corrections: int = 0
    first_failures: list[int] = field(default_factory=list)

    def messages(self, batches: Iterable[Decoded]) -> Iterator[Symbols]:
        """Count each batch, and pass on its messages."""
        for batch in batches:
            failed = np.flatnonzero(marks := batch.extras.get(FAILED_WORDS, batch.failed))
            self.failed += len(failed)
            self.corrections += int(batch.corrections.sum())
            if batch.messages.ndim > 1:
                room = _FAILURES_NAMED - len(self.first_failures)
                self.first_failures += (self.words + 1 + failed[:room]).tolist()
                self.words += marks.size
            yield batch.messages

    @property
    def row(self) -> Row:
        row: Row = {
            "status": status(self.failed > 0, self.corrections),
            "corrections": self.corrections,
        }
        return {**row, "words": self.words, "failed": self.failed} if self.words else row

    @property
    def notes(self) -> list[str]:
        if not self.failed:
            return []
        notes = ["A failed word's message is passed on as it was received."]
        if self.words > 1:
            more = ", ..." if self.failed > len(self.first_failures) else "."
            notes.append(f"Failed words, from 1: {', '.join(map(str, self.first_failures))}{more}")
        return notes
