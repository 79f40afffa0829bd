"""The data brought home, as a row for each pass or for each day."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from codegain.link.passes.layout import present, show_bits
from codegain.link.passes.modes import Mode
from codegain.link.passes.span import Span
from codegain.link.passes.volume import Volume
from codegain.link.units import show_rate
from codegain.numerics.interpolation import Array
from codegain.support.figure import Figure, Series, Style, spans_decades
from codegain.support.report import Report, Row
from codegain.support.result import Kind
from codegain.support.times import DAY, show_time

KIND = str(Kind.APPROXIMATION)
"""Of the margins and the bits, which are interpolated and sampled."""

_SHARED_COLUMNS = (
    *("seconds_visible", "seconds_closed", "bits", "max_bit_rate", "mean_bit_rate"),
    *("max_doppler_hz", "min_range_km", "kind"),
)
PASS_COLUMNS = ("pass", "rise", "culmination", "set", "max_elevation_deg", *_SHARED_COLUMNS, "cut")
DAY_COLUMNS = ("date", "passes", *_SHARED_COLUMNS)

_MOST_STEMS = 60
_PASS_HEADINGS = {
    "rise": "Rise (UTC)",
    "set": "Set",
    "max_elevation_deg": "Highest (deg)",
    "seconds_closed": "Closed (s)",
    "max_bit_rate": "Top rate (bit/s)",
    "bits": "Data (bit)",
    "max_doppler_hz": "Doppler (Hz)",
}
_DAY_HEADINGS = {
    "date": "Date (UTC)",
    "passes": "Passes",
    "min_range_km": "Nearest (km)",
    "seconds_closed": "Closed (s)",
    "max_bit_rate": "Top rate (bit/s)",
    "bits": "Data (bit)",
}
_MOST_MODES_TOLD = 4


def _sums(owner: Sequence[int] | np.ndarray, values: Array, size: int) -> list[float]:
    return list(np.bincount(owner, values, size).tolist())


def _greatest(owner: Sequence[int] | np.ndarray, values: Array, size: int) -> Array:
    greatest = np.full(size, -np.inf)
    np.maximum.at(greatest, owner, values)
    return greatest


def _shared_cells(span: Span, volume: Volume, owner: np.ndarray, size: int) -> list[Row]:
    """Of each pass or each day, by the one that ``owner`` gives for each stretch."""
    samples = span.samples
    columns = zip(
        _sums(owner, samples.seconds, size),
        _sums(owner, span.in_sight * volume.seconds.sum(axis=0), size),
        _sums(owner, span.in_sight * volume.bits, size),
        _greatest(owner, volume.top_rate, size).tolist(),
        _greatest(owner, abs(span.doppler(samples.fastest)), size).tolist(),
        (-_greatest(owner, -samples.nearest, size)).tolist(),
        strict=True,
    )
    return [
        {
            "seconds_visible": visible,
            "seconds_closed": closed,
            "bits": bits,
            "max_bit_rate": top if closed else None,
            "mean_bit_rate": bits / closed if closed else None,
            "max_doppler_hz": doppler if visible else None,
            "min_range_km": nearest / 1e3 if visible else None,
            "kind": KIND,
        }
        for visible, closed, bits, top, doppler, nearest in columns
    ]


def by_pass(span: Span, volume: Volume) -> Report:
    passes = span.passes
    shared = _shared_cells(span, volume, span.samples.pass_of, span.count)
    rows: list[Row] = [
        {
            "pass": place + 1,
            **{x: show_time(getattr(passes, x)[place], 1) for x in ("rise", "culmination", "set")},
            "max_elevation_deg": math.degrees(passes.max_elevation[place]),
            **cells,
            "cut": bool(passes.cut[place]),
        }
        for place, cells in enumerate(shared)
    ]
    report = _report(span, volume, rows, _PASS_HEADINGS)
    assert report.display is not None
    for row, rise, end in zip(report.display[0].rows, passes.rise, passes.set, strict=True):
        row["rise"] = show_time(rise)[:-1].replace("T", " ")
        row["set"] = show_time(end)[11 if end - rise < DAY else 0 : -1].replace("T", " ")
    bits = [float(row["bits"] or 0) for row in rows]
    series = [Series("", passes.culmination.tolist(), bits, "stems")]
    report.figure = _dated_figure("Data in the pass (bit)", series, span.title)
    return report


def by_day(span: Span, volume: Volume) -> Report:
    first = math.floor(span.track.start / DAY)
    size = math.ceil(span.track.stop / DAY) - first
    owner = span.samples.day_of - first
    counts = np.bincount(owner, minlength=size).tolist()
    rows: list[Row] = [
        {"date": show_time((first + place) * DAY)[:10], "passes": counts[place], **cells}
        for place, cells in enumerate(_shared_cells(span, volume, owner, size))
    ]
    report = _report(span, volume, rows, _DAY_HEADINGS)
    days = [float((first + place) * DAY) for place in range(size)]

    def curve(label: str, column: str, style: Style) -> Series:
        return Series(label, days, [float(row[column] or math.nan) for row in rows], style)

    bits = [float(row["bits"] or 0) for row in rows]
    daily = Series("", days, bits, "stems" if size <= _MOST_STEMS else "line")
    figure = _dated_figure("Data in the day (bit)", [daily], span.title)
    report.figure = replace(figure, x_range=(days[0] - 0.9 * DAY, days[-1] + 0.9 * DAY))
    if len(volume.modes) > 1:
        style: Style = "line-points" if size <= _MOST_STEMS else "line"
        rates = [
            curve("Highest", "max_bit_rate", "dashed"),
            curve("Mean while closed", "mean_bit_rate", style),
        ]
        wide = spans_decades([y for each in rates for y in each.y])
        below = replace(_dated_figure("Bit rate (bit/s)", rates), log_y=wide)
        report.figure = replace(report.figure, below=[below])
    return report


def _dated_figure(label: str, series: Sequence[Series], title: str = "") -> Figure:
    return Figure("Date (UTC)", label, series, title, log_y=False, dated=True)


def _report(span: Span, volume: Volume, rows: list[Row], headings: Mapping[str, str]) -> Report:
    report = Report(rows, summary(span, volume), span.title, ok=volume.total > 0)
    switches = len(volume.modes) > 1
    present(report, {key: x for key, x in headings.items() if switches or key != "max_bit_rate"})
    return report


def summary(span: Span, volume: Volume) -> list[str]:
    """The verdict, the modes in use, and the span's own notes."""
    if not volume.total:
        return [span.never_closes(volume.modes[-1]), *span.notes(volume.modes)]
    bits = span.in_sight * volume.total
    closing = len(set(span.samples.pass_of[volume.bits > 0].tolist()))
    verdict = f"{show_bits(bits)} come home in {closing:,} of {span.count:,} passes"
    if span.days > 1:
        verdict += f": {show_bits(bits / span.days)} per day"
    shares = volume.seconds.sum(axis=1) / volume.seconds.sum()
    used = [(share, mode) for share, mode in zip(shares, volume.modes, strict=True) if share > 0]
    return [f"{verdict}.", _modes_in_use(used, volume.modes), *span.notes([x for _, x in used])]


def _modes_in_use(used: Sequence[tuple[float, Mode]], modes: Sequence[Mode]) -> str:
    if len(modes) == 1:
        return f"The rate is fixed at {modes[0]}."
    lead = f"The radio takes the fastest of its {len(modes)} modes that closes"
    one_scheme = len({mode.scheme for mode in modes}) == 1
    names = [show_rate(mode.bit_rate) if one_scheme else str(mode) for _, mode in used]
    if len(used) > _MOST_MODES_TOLD:
        return f"{lead}, and uses {len(used)}: from {names[-1]} to {names[0]}."
    parts = [f"{name} ({share:.0%})" for name, (share, _) in zip(names, used, strict=True)]
    return f"{lead}. By their share of the time: {'; '.join(parts)}."
