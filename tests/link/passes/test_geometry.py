"""The expected values were computed with skyfield 1.55 and JPL's DE421, with no refraction."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import codegain
from codegain.link.orbits.satellites import CircularOrbit, Satellite
from codegain.link.orbits.search import find_passes
from codegain.link.orbits.track import EARTH_SPIN, Observer
from codegain.readers.elements import Elements, checksum, read_elements
from codegain.support.times import parse_time

CANBERRA = {
    "site.latitude": "-35.40242423 deg",
    "site.longitude": "148.98126731 deg",
    "site.height": "688.867 m",
}
GOLDSTONE = {
    "site.latitude": "35.42590087 deg",
    "site.longitude": "-116.88953821 deg",
    "site.height": "1001.39 m",
}
RUNS = {
    "south": (CANBERRA, "2018-07-04", 12),
    "north": ({}, "2018-07-04", 14),
    "polar": (CANBERRA | {"path.tle": "polar.tle"}, "2006-06-27", 12),
}
"""The settings, the first day, and the number of passes in three days."""


def seconds(text):
    return parse_time("time", text)


def geometry(settings, time):
    rows = codegain.budget("link.toml", settings=settings, at=time).rows
    return [next(x["design"] for x in rows if x["line"] == name) for name in ("range", "elevation")]


@pytest.mark.parametrize(
    ("run", "place", "day", "times", "elevation", "ranges"),
    [
        ("south", 0, 4, "05:09:29.30 05:12:46.91 05:16:06.70", 77.097, (1467.951, 423.866)),
        ("south", 10, 6, "09:56:58.53 09:58:23.69 09:59:48.63", 12.113, (1487.201, 1361.116)),
        ("north", 0, 4, "02:55:48.65 02:56:49.04 02:57:49.52", 11.069, (1467.724, 1404.888)),
        ("north", 11, 6, "05:57:55.88 06:01:14.68 06:04:33.33", 85.078, (1475.300, 414.811)),
        ("polar", 5, 28, "12:26:20.51 12:31:32.43 12:36:39.89", 75.093, (2352.933, 810.563)),
        ("polar", 8, 29, "01:22:56.10 01:23:27.00 01:23:57.95", 10.130, (2336.427, 2328.458)),
    ],
)
def test_passes_meet_skyfield(run, place, day, times, elevation, ranges):
    settings, start, count = RUNS[run]
    rows = codegain.passes("link.toml", settings=settings, start=start, days=3).rows
    assert len(rows) == count
    times = [f"{start[:8]}{day:02}T{each}Z" for each in times.split()]
    found = [seconds(rows[place][name]) for name in ("rise", "culmination", "set")]
    assert found == pytest.approx(list(map(seconds, times)), abs=1)
    assert rows[place]["max_elevation_deg"] == pytest.approx(elevation, abs=0.02)
    assert [geometry(settings, x)[0] for x in times[:2]] == pytest.approx(ranges, abs=0.5)


def test_the_doppler_shift_meets_skyfield():
    start, shift = "2018-07-04T06:05:41.47Z", 6807.53 / 299_792_458 * 2.2e9
    first = codegain.passes("link.toml", start=start, days=0.01, every=1).rows[0]
    assert first["doppler_hz"] == pytest.approx(shift, abs=15)  # 2 m/s
    (row,) = codegain.passes("link.toml", start=start, days=0.01).rows
    assert row["max_doppler_hz"] == pytest.approx(shift, abs=15)


@pytest.mark.parametrize(
    ("body", "time", "elevation", "kilometres"),
    [
        ("mars", "2020-10-06T03:00Z", 11.7752, 62071757.4),
        ("mars", "2021-10-08T16:00Z", 25.0387, 393120663.9),
        ("mars", "2025-01-12T03:00Z", 21.1270, 96085045.9),
        ("moon", "2020-10-06T17:00Z", 11.2561, 401339.1),
        ("moon", "2021-10-08T19:00Z", 25.5508, 360581.7),
        ("moon", "2024-03-15T21:00Z", 41.2467, 376218.1),
    ],
)
def test_the_moon_and_mars_meet_de421(body, time, elevation, kilometres):
    distance, degrees = geometry(GOLDSTONE | {"path.tle": None, "path.target": body}, time)
    assert distance == pytest.approx(kilometres, rel=1e-3)
    assert degrees == pytest.approx(elevation, abs=0.1)


def test_a_planet_behind_the_sun_gets_a_warning():
    mars = {"path.tle": None, "path.target": "mars"}
    notes = [
        codegain.passes("link.toml", settings=mars, start=x).notes
        for x in ("2021-10-08", "2022-12-01")
    ]
    assert ["deg of the Sun" in each[-1] for each in notes] == [True, False]


def elements(inclination, eccentricity, revolutions):
    first = "1 99999U 00000A   26001.00000000  .00000000  00000-0  00000-0 0  999"
    second = f"2 99999 {inclination:8.4f} 100.0000 {eccentricity:07} 270.0000   0.0000 "
    second += f"{revolutions:11.8f}    1"
    return Elements("", *(f"{line}{checksum(line)}" for line in (first, second)))


@pytest.mark.parametrize(
    "orbit", [(97.5, 1000, 15.2), (63.4, 7200000, 2.006), (28.5, 7300000, 2.27), (15, 100, 1.0027)]
)
@pytest.mark.parametrize(("latitude", "mask"), [(0, 0), (52, 10), (78, 5)])
def test_no_pass_is_missed_that_a_fine_scan_finds(orbit, latitude, mask):
    start = seconds("2026-01-01")
    site = Observer(math.radians(latitude), 4.5, 0)
    track = Satellite(elements(*orbit), site, start, start + 2 * 86400)
    times = np.arange(track.start, track.stop + 1, 5.0)
    up = np.diff(track.look(times).elevation >= math.radians(mask), prepend=False, append=False)
    edges = times[np.minimum(up.nonzero()[0], len(times) - 1)]
    found = find_passes(track, math.radians(mask))
    assert np.ravel([found.rise, found.set], "F") == pytest.approx(edges, abs=5)


def test_a_pass_of_under_a_second_is_found():
    start = seconds("2018-07-04T02:00Z")
    site = Observer(math.radians(52), math.radians(4), 0)
    track = Satellite(read_elements("iss.tle")[0], site, start, start + 7200)
    (top,) = find_passes(track, math.radians(10)).max_elevation
    grazing = find_passes(track, top - 1e-6)
    assert 0 < grazing.set[0] - grazing.rise[0] < 1.5
    assert not find_passes(track, top + 1e-6).rise.size


def test_a_circular_orbit_keeps_up_with_newtons_law():
    """The node and the period of a craft that is flown round an oblate Earth for a day."""
    gm, j2, equator, inclination = 3.986004418e14, 1.08263e-3, 6378137, math.radians(50)

    def motion(_, state):
        r = np.linalg.norm(state[:3])
        oblate = 1.5 * j2 * (equator / r) ** 2 * (np.array([1, 1, 3]) - 5 * (state[2] / r) ** 2)
        return [*state[3:], *(-gm * state[:3] / r**3 * (1 + oblate))]

    radius = equator + 600e3
    speed = math.sqrt(gm / radius) * np.array([0, math.cos(inclination), math.sin(inclination)])
    times = np.linspace(0, 86400, 2000)
    flown = solve_ivp(motion, times[[0, -1]], [radius, 0, 0, *speed], "DOP853", times, rtol=1e-10)
    position, velocity = flown.y[:3], flown.y[3:]
    # First-order theory: the mean semi-major axis is the one at the node, less its periodic part.
    mean = radius - 1.5 * j2 * equator**2 / radius * math.sin(inclination) ** 2
    site = Observer(0.7, 0.3, 0)
    orbit = CircularOrbit(mean - equator, inclination, 0, 0, site, (0, 86400))
    truth = site.look(position, velocity, EARTH_SPIN * times)
    assert abs(orbit.look(times).range - truth.range).max() < 25e3  # 1,000 km with no oblateness.
    assert abs(orbit.look(times).range_rate - truth.range_rate).max() < 150


def test_a_craft_that_never_sets_is_one_cut_pass_shared_among_the_days():
    still = {"path.tle": None, "path.altitude": "35788.3 km", "path.inclination": "0 deg"}
    asked = {"settings": still | {"data.bit_rate": "1 kbit/s"}, "start": "2000-01-01T18:00Z"}
    report = codegain.passes("link.toml", days=2, **asked)
    (row,) = report.rows
    assert (row["rise"], row["set"]) == ("2000-01-01T18:00:00.0Z", "2000-01-03T18:00:00.0Z")
    assert row["cut"] and row["bits"] == 172_800_000 and row["max_doppler_hz"] < 1
    assert any("already up" in note for note in report.notes)
    days = codegain.passes("link.toml", days=2, per="day", **asked).rows
    assert [each["seconds_closed"] for each in days] == [21_600, 86_400, 64_800]
