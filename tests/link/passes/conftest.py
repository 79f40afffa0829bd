import pytest

ISS = """ISS (ZARYA)
1 25544U 98067A   18184.80969102  .00001614  00000-0  31745-4 0  9993
2 25544  51.6414 295.8524 0003435 262.6267 204.2868 15.54005638121106
"""
POLAR = """1 28057U 03049A   06177.78615833  .00000060  00000-0  35940-4 0  1836
2 28057  98.4283 247.6961 0000884  88.1964 271.9322 14.35478080140550
"""
"""From the verification set of Vallado and others, "Revisiting Spacetrack Report #3" (2006)."""

LINK = """format = 1
frequency = "2.2 GHz"
site = { latitude = "52 deg", longitude = "4 deg" }
path = { tle = "iss.tle", min_elevation = "10 deg" }
transmitter = { eirp = "0 dBW" }
receiver = { g_over_t = "5 dB/K" }
data = { bit_rate = "2 Mbit/s", scheme = "uncoded", ber = 1e-5 }
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, with link.toml and the elements that it may name."""
    monkeypatch.chdir(tmp_path)
    for name, text in (("iss.tle", ISS), ("polar.tle", POLAR), ("link.toml", LINK)):
        (tmp_path / name).write_text(text)
    return tmp_path
