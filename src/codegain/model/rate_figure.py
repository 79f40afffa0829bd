"""The figure of error rates that ``ber``, ``simulate`` and ``check`` share."""

from collections.abc import Mapping, Sequence

from codegain.model.point import AXIS_LABELS
from codegain.support.figure import Figure, Series, showing, spans_decades

_Y_LABELS = {
    "ber": "Bit error rate",
    "wer": "Word error rate",
    "undetected": "Undetected word error rate",
}


def rate_figure(
    axis: str, curves: Mapping[str, Sequence[Series]], usual: Sequence[str], title: str = ""
) -> Figure:
    """A view for each rate that has a curve. It shows the ``usual`` ones, or else any other."""
    places = [x for own in curves.values() for each in own for x in each.x]
    log_x = axis == "p" and spans_decades(places)
    views = {
        event: Figure(AXIS_LABELS[axis], _Y_LABELS[event], own, title, log_x, of_rates=True)
        for event, own in curves.items()
        if own
    }
    if not views:
        return Figure(AXIS_LABELS[axis], "Error rate", [], title)
    return showing(views, [event for event in usual if event in views] or list(views))


def blank_rate_figure() -> Figure:
    """Such a figure before any rate is known."""
    return rate_figure("ebn0_db", {event: [Series("", [], [])] for event in _Y_LABELS}, ["ber"])
