"""Schemes by the bits that each brings home."""

from collections.abc import Sequence

from codegain.link.passes.layout import present, show_bits
from codegain.link.passes.modes import Mode, modes_of, on_scheme
from codegain.link.passes.span import Span
from codegain.link.passes.volume import best_fixed_rate, volume_of
from codegain.link.rank import candidates
from codegain.link.remarks import Remarks
from codegain.link.topics.geometry import LADDERS
from codegain.support.errors import CodegainError
from codegain.support.figure import ranked_bars
from codegain.support.progress import progress
from codegain.support.report import Report, Row

_HEADINGS = {
    "scheme": "Scheme",
    "required_ebn0": "Eb/N0 (dB)",
    "kind": "Kind of Eb/N0",
    "bit_rate": "Rate (bit/s)",
    "seconds_closed": "Closed (s)",
    "bits": "Data (bit)",
    "bits_per_day": "Per day (bit)",
}
_NUMBERS = ("required_ebn0", "kind", "bit_rate", "seconds_closed", "bits", "bits_per_day")
COLUMNS = ("scheme", *_NUMBERS, "why")


def rank(span: Span, names: Sequence[str], solve: bool) -> Report:
    """Each scheme among the radio's own rates; with none, or with ``solve``, at its best rate."""
    budget = span.budget
    key = "--scheme" if names else "data.schemes"
    schemes, _ = candidates(budget, names or budget.lists.get("data.schemes", ()), key)
    fixed = solve or not budget.lists.keys() & LADDERS
    rows: list[Row] = []
    best: tuple[float, Sequence[Mode]] = (-1, [])
    remarks = Remarks()
    with progress("ranking", len(schemes)) as advance:
        for scheme in schemes:
            rows.append(dict.fromkeys(COLUMNS) | {"scheme": scheme.name})
            try:
                own = on_scheme(budget, scheme)
                needed = own.threshold(scheme).ebn0_db
                if fixed:
                    volume = best_fixed_rate(Mode(own), span.samples)
                else:
                    volume = volume_of(modes_of([own]), span.samples)
            except CodegainError as error:
                rows[-1]["why"] = remarks.unanswered(error)
            else:
                bits = span.in_sight * volume.total
                closed = span.in_sight * float(volume.seconds.sum())
                top = float(volume.top_rate.max()) or None
                values = (float(needed), str(needed.kind), top, closed, bits, bits / span.days)
                rows[-1] |= dict(zip(_NUMBERS, values, strict=True))
                best = max(best, (bits, volume.modes), key=lambda pair: pair[0])
            advance(1)
    unanswered = remarks.notes(len(rows))
    rows.sort(key=lambda row: (row["bits"] is None, -float(row["bits"] or 0)))
    bits, modes = best
    verdict = f"{rows[0]['scheme']} brings most home: {show_bits(bits)}."
    notes = [verdict if bits else span.never_closes(modes[-1]), *_remarks(span, fixed)]
    report = Report(rows, [*notes, *unanswered, *span.notes(modes)], span.title, ok=bits > 0)
    headings = {key: x for key, x in _HEADINGS.items() if span.days > 1 or key != "bits_per_day"}
    present(report, headings)
    home = {str(x["scheme"]): float(x["bits"]) for x in rows if x["bits"] is not None}
    bars = {name: (each, show_bits(each)) for name, each in home.items()}
    report.figure = ranked_bars("Data brought home (bit)", bars, span.title)
    return report


def _remarks(span: Span, fixed: bool) -> list[str]:
    notes = ["Each scheme switches among the radio's rates, and the highest that it uses is shown."]
    if fixed:
        notes = ["Each scheme is at the fixed rate that brings most home."]
    if "data.required_ebn0" in span.budget.inputs:
        notes.append("Each scheme stands on its own Eb/N0, so data.required_ebn0 is not used.")
    return notes
