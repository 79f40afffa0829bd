"""The geometry, the rate and the margins at even steps through each pass."""

from collections.abc import Sequence

import numpy as np

from codegain.link.orbits.search import look_at
from codegain.link.passes.layout import present
from codegain.link.passes.modes import Mode, places_of
from codegain.link.passes.span import Span
from codegain.link.passes.totals import KIND, summary
from codegain.link.passes.volume import Volume
from codegain.link.table import margin_names
from codegain.numerics.interpolation import Array
from codegain.support.errors import InputError, TooLargeError
from codegain.support.figure import Figure, Series
from codegain.support.report import Report, Row
from codegain.support.times import show_time

MAX_ROWS = 200_000


def column_names(span: Span) -> list[str]:
    place = ("time", "pass", "elevation_deg", "range_km", "range_rate_km_s", "doppler_hz")
    return [*place, "scheme", "bit_rate", *margin_names(span.budget), "spare_db", "closes", "kind"]


def time_series(span: Span, volume: Volume, every: float) -> Report:
    """A row for each step from the span's start at which the craft is up."""
    times, numbers = _times(span, every)
    look = look_at(span.track, times)
    elevation = np.maximum(look.elevation, span.mask)
    names = margin_names(span.budget)
    chosen, spare, margins = _in_use(volume.modes, places_of(look.range, elevation), len(names))
    modes = [volume.modes[place] for place in chosen]
    whole_seconds = every % 1 == 0 == span.track.start % 1
    columns = {
        "time": [show_time(time, 0 if whole_seconds else 3) for time in times.tolist()],
        "pass": (numbers + 1).tolist(),
        "elevation_deg": np.degrees(elevation).tolist(),
        "range_km": (look.range / 1e3).tolist(),
        "range_rate_km_s": (look.range_rate / 1e3).tolist(),
        "doppler_hz": span.doppler(look.range_rate).tolist(),
        "scheme": [mode.scheme for mode in modes],
        "bit_rate": [mode.bit_rate for mode in modes],
        **dict(zip(names, margins.tolist(), strict=True)),
        "spare_db": spare.tolist(),
        "closes": (spare >= 0).tolist(),
        "kind": [KIND] * len(times),
    }
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    report = Report(rows, summary(span, volume), span.title, ok=volume.total > 0)
    report.notes.insert(2, "Spare is the dB left over on the tightest requirement of either link.")
    headings = {"time": "Time", "elevation_deg": "Elev. (deg)", "range_km": "Range (km)"}
    headings |= {"doppler_hz": "Doppler (Hz)", "bit_rate": "Rate (bit/s)"}
    headings |= {"data_margin": "Data margin (dB)", "spare_db": "Spare (dB)"}
    present(report, headings)
    highest = numbers == numbers[elevation.argmax()]
    report.figure = _figure(span, [rows[x] for x in highest.nonzero()[0]], times[highest], names)
    return report


def _times(span: Span, every: float) -> tuple[Array, np.ndarray]:
    """The times, and the pass of each."""
    start = span.track.start
    first = np.ceil((span.passes.rise - start) / every)
    counts = np.floor((span.passes.set - start) / every) - first + 1
    if counts.sum() > MAX_ROWS:
        raise TooLargeError(
            f"--every may give at most {MAX_ROWS:,} rows, but {every:g} s gives "
            f"{counts.sum():,.0f}; take a longer step or fewer days"
        )
    if not counts.sum():
        raise InputError(
            f"--every must be shorter than a pass, but {every:g} s steps over them all"
        )
    numbers = np.repeat(np.arange(span.count), counts.astype(int))
    steps = first[numbers] + np.arange(len(numbers)) - np.searchsorted(numbers, numbers)
    return start + every * steps, numbers


def _in_use(modes: Sequence[Mode], places: Array, lines: int) -> tuple[list[int], Array, Array]:
    """At each place the first mode that closes, or else the last: with its spare and margins."""
    chosen, spare = np.zeros(places.shape[1], int), np.zeros(places.shape[1])
    margins = np.zeros((lines, places.shape[1]))
    waiting = np.arange(places.shape[1])
    for number, mode in enumerate(modes):
        if not waiting.size:
            break
        closes = mode.spare(places[:, waiting], sign_only=True).min(axis=0) >= 0
        closes |= mode is modes[-1]
        taken, waiting = waiting[closes], waiting[~closes]
        if taken.size:
            chosen[taken], spare[taken] = number, mode.spare(places[:, taken]).min(axis=0)
            margins[:, taken] = mode.design_margins(places[:, taken])
    return chosen.tolist(), spare, margins


def _figure(span: Span, rows: Sequence[Row], times: Array, names: Sequence[str]) -> Figure:
    """One pass: its margins, and under them its rate and its elevation."""

    def column(name: str) -> list[float]:
        return [float(row[name] or 0) for row in rows]

    def panel(label: str, y: list[float]) -> Figure:
        return Figure("", label, [Series("", x, y)], log_y=False, dated=True)

    x = times.tolist()
    labels = [name.replace(".", " ").removesuffix("_margin").capitalize() for name in names]
    series = [Series(a, x, column(b), group=b) for a, b in zip(labels, names, strict=True)]
    rates = [y if row["closes"] else 0 for row, y in zip(rows, column("bit_rate"), strict=True)]
    top = max(column("elevation_deg"))
    title = f"{span.title}: the highest pass, to {top:.0f} deg".removeprefix(": ")
    below = [panel("Rate (bit/s)", rates), panel("Elevation (deg)", column("elevation_deg"))]
    return Figure("Time (UTC)", "Margin (dB)", series, title, log_y=False, dated=True, below=below)
