"""What became of the marked frames of a stream."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from codegain.calc.coding.counts import status
from codegain.codes.base import Symbols
from codegain.codes.symbols import regroup
from codegain.schemes.frames.reception import Frames
from codegain.support.report import Report, Row

_MOST_DISPLAYED = 50
_COLUMNS = ("frame", "symbol", "polarity", "status", "corrections", "lost")


@dataclass
class FrameCounts:
    """Running counts, and a row for each of the first ``most_rows`` frames and gaps."""

    symbol_bits: int
    most_rows: int
    show: Callable[[Symbols], str] | None = None
    """Writes a frame's data in its row."""
    good: int = 0
    failed: int = 0
    """Frames that were lost, whether seen or not."""
    corrections: int = 0
    rows: list[Row] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return self.good > 0 and not self.failed

    def messages(self, batches: Iterable[Frames]) -> Iterator[Symbols]:
        """Count each batch, and pass on its good frames."""
        for batch in batches:
            if (room := self.most_rows - len(self.rows)) > 0:
                self._list(batch[:room])
            good = int(batch.good.sum())
            self.good += good
            self.failed += len(batch.good) - good + int(batch.missed.sum())
            self.corrections += int(batch.corrections[batch.good].sum())
            yield regroup(batch.data[batch.good], 8, self.symbol_bits)

    def _list(self, batch: Frames) -> None:
        number = self.good + self.failed + 1
        columns = batch.start, batch.inverted, batch.good, batch.corrections, batch.missed
        listed = zip(*map(np.ndarray.tolist, columns), strict=True)
        for index, (start, inverted, good, corrections, missed) in enumerate(listed):
            if missed:
                gap: Row = {"frame": number, "status": "missed", "lost": missed}
                self.rows.append(dict.fromkeys(_COLUMNS) | gap)
            row: Row = {
                "frame": number + missed,
                "symbol": start + 1,
                "polarity": "inverted" if inverted else "normal",
                "status": status(not good, corrections),
                "corrections": corrections if good else None,
                "lost": int(not good),
            }
            if self.show and good:
                row["output"] = self.show(regroup(batch.data[index], 8, self.symbol_bits))
            self.rows.append(row)
            number += missed + 1

    def report(self, written: Row, notes: list[str], each: bool) -> Report:
        """People see the totals, and the rows if they are few, hold data or were asked for."""
        totals: Row = {"frames": self.good, "lost": self.failed, "corrections": self.corrections}
        own = [f"Frames decoded: {self.good:,}. Frames lost, and left out: {self.failed:,}."]
        if not self.good + self.failed:
            own = ["No frame was found. Check the scheme, its frame= and the form of the input."]
        elif not self.good:
            own.append(
                "Markers were found, but no frame decodes. Check randomiser=, frame= and the code."
            )
        if len(self.rows) >= self.most_rows:
            own.append(f"Only the first {len(self.rows):,} rows are listed; the totals are of all.")
        shown = own[1:] if self.rows else own  # The first would only repeat the totals.
        summary = Report([written | totals], [*shown, *notes], upright=True)
        display = [summary]
        if self.rows and (each or self.show or len(self.rows) <= _MOST_DISPLAYED):
            display.insert(0, Report(self.rows))
        elif self.rows:
            summary.notes.append("--each shows a row for each frame, as do CSV and JSON.")
        report = Report(self.rows, [*own, *notes], display=display, ok=self.ok)
        if not self.rows:
            report.shown = [*_COLUMNS, "output"] if self.show else _COLUMNS
        return report
