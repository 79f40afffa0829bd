"""The track that a budget's keys describe, and the budget at one place on it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from codegain.link.budget import Budget, build_budget
from codegain.link.document import Document
from codegain.link.ground import lowest_elevation, site_of
from codegain.link.inputs import Input
from codegain.link.keys import KEYS
from codegain.link.orbits import satellites
from codegain.link.orbits.ephemeris_file import read_ephemeris
from codegain.link.orbits.track import Observer, Track
from codegain.link.topics.geometry import OVER_TIME, PLACE, TRACKS
from codegain.readers.elements import read_elements
from codegain.support.errors import InputError, NoAnswerError, TooLargeError
from codegain.support.times import DAY, parse_time, show_time

MAX_DAYS = 1_100
USUAL_MASK_DEG = 5
USUAL_EPOCH = "2000-01-01T00:00:00Z"
CIRCLE_ALTITUDES = (100e3, 500e6)
"""In metres: from the top of the air to where the Moon and the Sun rule an orbit."""

RANGE, ELEVATION = "path.range", "path.elevation"


def moving_budget(document: Document, asker: str) -> Budget:
    """The budget of a document whose range and elevation are to come from its track."""
    if not document.entries.keys() & TRACKS:
        raise InputError(
            f"{asker} needs to know where the craft is over time: add path.tle, path.target, "
            "path.ephemeris, or path.inclination with path.altitude"
        )
    if not document.entries.keys() & {RANGE, "path.altitude", "path.inclination"}:
        document.set(RANGE, "1000 km")
    document.set(ELEVATION, {"design": "90 deg"})
    return build_budget(document)


def replaced_by_track(document: Document, keys: Sequence[str]) -> list[str]:
    """Those of some keys that the document holds only for its design point."""
    orbit = {"path.altitude", "path.body_radius"} if "path.inclination" in document.entries else ()
    return [key for key in keys if key in document.entries and key in PLACE and key not in orbit]


def placed(budget: Budget, distance: float, elevation: float) -> Budget:
    """The budget at a range in metres and an elevation in radians, which have no tolerance."""
    inputs = {key: each for key, each in budget.inputs.items() if key not in PLACE}
    for key, value in ((RANGE, distance), (ELEVATION, elevation)):
        inputs[key] = Input(key, KEYS[key], value, KEYS[key].unit)
    return replace(budget, inputs=inputs)


def mask_of(budget: Budget) -> tuple[float, str]:
    """The least elevation of a pass in radians, and why, if the budget does not give just that."""
    given = budget.first("path.min_elevation")
    asked = math.radians(USUAL_MASK_DEG) if given is None else given.design
    lowest = max(lowest_elevation(link) for link in (budget, budget.of("up")))
    if lowest > asked + 1e-12:
        return lowest, "the lowest at which the station, antennas and atmosphere are known"
    return asked, "" if given else "set path.min_elevation to override"


def track_of(budget: Budget, start: float | None, seconds: float | None) -> Track:
    """With no ``start``, from the track's own; with no ``seconds``, a day or a whole table."""
    if "path.ephemeris" in budget.words:
        from codegain.link.orbits.ephemeris import Tabulated

        table = read_ephemeris(budget.words["path.ephemeris"])
        start = table.times[0] if start is None else start
        rest = max(table.times[-1] - start, 0)
        return Tabulated(table, *_span(start, rest if seconds is None else seconds))
    seconds = DAY if seconds is None else seconds
    site = site_of(budget)
    if site is None:
        raise InputError(
            "the craft's track needs the place of the ground antenna: add site.latitude and "
            "site.longitude, or a receiver.station"
        )
    observer = Observer(site.latitude, site.longitude, site.height or 0)
    if "path.tle" in budget.words:
        return _from_elements(budget, observer, start, seconds)
    if start is None:
        raise InputError("passes needs --start, such as 2026-03-01T00:00:00Z")
    if "path.target" in budget.words:
        from codegain.link.orbits.bodies import BodyTrack

        return BodyTrack(budget.words["path.target"], observer, *_span(start, seconds))
    return _circle(budget, observer, _span(start, seconds))


def _span(start: float, seconds: float) -> tuple[float, float]:
    if seconds > MAX_DAYS * DAY:
        raise TooLargeError(f"--days may be at most {MAX_DAYS:,}, got {seconds / DAY:,.10g}")
    return start, start + seconds


def _from_elements(budget: Budget, site: Observer, start: float | None, seconds: float) -> Track:
    """Of several sets for one satellite, the one nearest to the middle of the span is used."""
    file = budget.words["path.tle"]
    sets = satellites.one_satellite(read_elements(file), budget.words.get("path.satellite"), file)
    start = math.ceil(max(map(satellites.epoch_of, sets))) if start is None else start
    first, last = _span(start, seconds)
    nearest = min(sets, key=lambda each: abs(satellites.epoch_of(each) - (first + last) / 2))
    return satellites.Satellite(nearest, site, first, last)


def _circle(budget: Budget, site: Observer, span: tuple[float, float]) -> Track:
    altitude = budget.inputs["path.altitude"].design
    low, high = CIRCLE_ALTITUDES
    if not low <= altitude <= high:
        raise InputError(
            f"path.altitude must be from {low / 1e3:g} to {high / 1e3:,g} km for an orbit, "
            f"got {altitude / 1e3:,g} km"
        )
    budget.require_earth("an orbit from path.inclination", "for another body, give path.ephemeris")
    node = budget.first("path.node_longitude")
    epoch = parse_time("path.epoch", budget.words.get("path.epoch", USUAL_EPOCH))
    inclination = budget.inputs["path.inclination"].design
    return satellites.CircularOrbit(
        altitude, inclination, node.design if node else 0, epoch, site, span
    )


def fix_instant(document: Document, time: float) -> list[str]:
    """Put the range and the elevation at ``time`` into a document, and give any warnings."""
    budget = moving_budget(document, "--at")
    track, when = track_of(budget, time, 0), show_time(time, 0 if time % 1 == 0 else 3)
    if not len(track.windows):
        raise NoAnswerError(f"{when} lies in a gap between {track.source}")
    look = track.look(np.array([time]))
    degrees = math.degrees(look.elevation[0])
    if degrees < 0:
        raise NoAnswerError(
            f"the craft is {-degrees:.3g} deg below the horizon at {when}; 'codegain passes' "
            "gives the times at which it is up"
        )
    for key in (*PLACE, *OVER_TIME.names):
        if key in document.entries:
            document.set(key, None)
    source = f"At {when}, from {track.source}"
    document.set(RANGE, {"design": f"{float(look.range[0])!r} m", "source": source})
    document.set(ELEVATION, {"design": f"{degrees!r} deg", "source": source})
    mask = math.degrees(mask_of(budget)[0])
    low = f"the elevation at {when} is under the {mask:g} deg at which a pass starts"
    return [*track.warnings, *([low] if degrees < mask else [])]
