"""A year of a low orbit's passes: finding them against skyfield, and the whole command."""

import math
import resource
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import children_seconds, race, run_codegain, show

from codegain.link.orbits.satellites import Satellite
from codegain.link.orbits.search import find_passes
from codegain.link.orbits.track import Observer
from codegain.readers.elements import Elements
from codegain.support.times import DAY, parse_time

ELEMENTS = Elements(
    "",
    "1 28057U 03049A   06177.78615833  .00000060  00000-0  35940-4 0  1836",
    "2 28057  98.4283 247.6961 0000884  88.1964 271.9322 14.35478080140550",
)
START, DAYS, MASK_DEG = "2006-06-27", 365, 10
LATITUDE, LONGITUDE = 52, 4


def whole_command() -> None:
    """First, since a child's peak memory counts that of this process as it forks."""
    with TemporaryDirectory() as folder:
        file = Path(folder, "polar.tle")
        file.write_text("\n".join(ELEMENTS))
        line = f"passes cubesat --set path.inclination= --set path.tle={file} --start {START}"
        (seconds,) = race(
            lambda: run_codegain(f"{line} --days {DAYS}"), rounds=1, clock=children_seconds
        )
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3
    show(
        "A year of passes with their data volume, whole process",
        f"{seconds:.1f} s and {megabytes:.0f} MB",
        "both cases of the CubeSat, each with its uplink, switching among 9 modes in all",
    )


def search() -> None:
    from skyfield.api import EarthSatellite, load, wgs84

    counts = {}

    def ours() -> None:
        start = parse_time("start", START)
        site = Observer(math.radians(LATITUDE), math.radians(LONGITUDE), 0)
        track = Satellite(ELEMENTS, site, start, start + DAYS * DAY)
        counts["ours"] = len(find_passes(track, math.radians(MASK_DEG)).rise)

    def theirs() -> None:
        scale = load.timescale(builtin=True)
        start = scale.utc(*map(int, START.split("-")))
        satellite = EarthSatellite(ELEMENTS.first, ELEMENTS.second, ts=scale)
        site = wgs84.latlon(LATITUDE, LONGITUDE)
        _, events = satellite.find_events(site, start, start + DAYS, MASK_DEG)
        counts["theirs"] = int((events == 1).sum())

    own, peer = race(ours, theirs, rounds=2)
    show(
        "Finding a year of passes",
        f"{peer / own:.1f} times the speed of skyfield",
        f"{own:.2f} s for {counts['ours']:,} passes, against {peer:.2f} s for {counts['theirs']:,}",
    )


def main() -> None:
    whole_command()
    search()


if __name__ == "__main__":
    main()
