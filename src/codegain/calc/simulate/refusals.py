"""The points of a simulation that cannot be run keep their rows."""

from collections.abc import Sequence
from typing import NamedTuple

from codegain.calc.simulate.settings import Settings
from codegain.calc.unanswered import unanswered_notes
from codegain.model.method import Declined
from codegain.model.point import Point
from codegain.model.scheme import Scheme
from codegain.support.digits import exact_cell
from codegain.support.report import Cell, Report, with_notes


class Refusal(NamedTuple):
    scheme: Scheme
    point: Point
    declined: Declined


def with_refusals(report: Report, settings: Settings, refusals: Sequence[Refusal]) -> Report:
    """The report, with a row of nulls in the place of each, and the reasons in its notes."""
    if not refusals:
        return report
    axis, blank = settings.points.axis, dict.fromkeys(report.columns)
    report.rows += [
        blank | {"scheme": scheme.name, axis: exact_cell(point.value), "why": declined.reason}
        for scheme, point, declined in refusals
    ]
    jobs: list[tuple[Cell, Cell]] = [
        (scheme.name, exact_cell(point.value)) for scheme, point in settings.jobs
    ]
    report.rows.sort(key=lambda row: jobs.index((row["scheme"], row[axis])))
    notes = unanswered_notes([each.declined for each in refusals], len(jobs))
    return with_notes(report, notes)
