"""The bits of a pass a second way: by working out one whole budget after another."""

import math

import numpy as np
import pytest

import codegain
from codegain.link.document import chosen_cases, read_document
from codegain.link.orbits.choice import moving_budget, placed
from codegain.link.passes.modes import ERROR_DB, Mode, places_of
from codegain.link.policy import outcomes
from codegain.link.table import work_out
from codegain.support.times import parse_time, show_time

ONE_PASS = {"start": "2018-07-04T06:00Z", "days": 0.02}
NOTCHED = "angle (deg),gain (dBi)\n0,6\n30,5\n44,4\n45,-20\n46,4\n90,-3\n180,-20\n"
RADIO_LOSS = {
    "carrier.subcarrier": "square",
    "carrier.peak_index": "1.4 rad",
    "carrier.two_sided_loop_bandwidth": "40 kHz",
    "carrier.required_snr": "3 dB",
    "carrier.radio_loss": "high-rate",
}


def summed(source, row, choices, steps=6, **asked):
    """The bits of a pass from single budgets. Each change of rate is found by halving."""

    def rate(time):
        at = show_time(time, 3)
        closing = (x for x, y in choices if codegain.budget(source, settings=y, at=at, **asked).ok)
        return next(closing, 0)

    def bits(start, stop, first, last):
        if first == last or stop - start < (times[-1] - times[0]) / 4000:
            return (first + last) / 2 * (stop - start)
        middle = (start + stop) / 2
        between = rate(middle)
        return bits(start, middle, first, between) + bits(middle, stop, between, last)

    times = np.linspace(*(parse_time("time", row[end]) for end in ("rise", "set")), steps + 1)
    rates = list(map(rate, times))
    assert len(set(rates)) > 1  # Or the margins would play no part.
    return sum(map(bits, times, times[1:], rates, rates[1:]))


def at_rates(rates, settings):
    return [(rate, settings | {"data.bit_rate": f"{rate} bit/s"}) for rate in rates]


@pytest.mark.parametrize(
    ("settings", "rates"),
    [
        ({}, [2e6]),
        ({"path.zenith_attenuation": "0.3 dB", "policy.margin": "1 dB"}, [8e6, 1e6]),
        (RADIO_LOSS, [4e6, 1e6]),
        ({"transmitter.eirp": {"design": "0 dBW", "plus_minus": "2 dB"}, "policy.sigma": 3}, [2e6]),
    ],
)
def test_the_bits_of_a_pass_equal_a_sum_of_single_budgets(settings, rates):
    ladder = {"data.bit_rates": [f"{rate} bit/s" for rate in rates]}
    (row,) = codegain.passes("link.toml", settings=settings | ladder, **ONE_PASS).rows
    expected = summed("link.toml", row, at_rates(rates, settings))
    assert row["bits"] == pytest.approx(expected, rel=1e-3)


@pytest.mark.slow
def test_switching_among_dvb_s2_modes_with_a_weak_uplink():
    """The efficiencies are those of ETSI EN 302 307-1, Table 13."""
    modes = {"dvb-s2:16apsk,rate=5/6": 3.300184, "dvb-s2:8psk,rate=2/3": 1.980636}
    weak = {"uplink.transmitter.power": "0.6 W", "data.schemes": list(modes)}
    asked = {"settings": weak, "cases": "x-band", "start": "2026-03-01T12:00Z", "days": 0.05}
    (row,) = codegain.passes("cubesat", **asked).rows
    choices = [at_rates([20e6 * y], weak | {"data.scheme": x})[0] for x, y in modes.items()]
    assert row["bits"] == pytest.approx(summed("cubesat", row, choices, cases="x-band"), rel=1e-3)
    assert row["seconds_closed"] < 0.9 * row["seconds_visible"]


@pytest.mark.slow
def test_a_day_at_mars_with_ranging_and_occultation():
    asked = {"cases": "ka-band", "start": "2027-07-01T12:00Z"}
    (row,) = codegain.passes("mars-orbiter", **asked).rows
    choices = at_rates([2e6, 1.5e6, 1e6, 750e3, 500e3], {})
    expected = 0.7 * summed("mars-orbiter", row, choices, 16, cases="ka-band")
    assert row["bits"] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("source", "case", "settings", "metres"),
    [
        ("cubesat", ["x-band"], {}, (5e5, 2.2e6)),
        ("mars-orbiter", ["ka-band"], {}, (6e10, 4e11)),
        ("link.toml", [], RADIO_LOSS, (4e5, 1.5e6)),
    ],
)
def test_interpolated_margins_are_within_their_stated_error(source, case, settings, metres):
    (document,) = chosen_cases(read_document(source), list(settings.items()), case).values()
    budget, random = moving_budget(document, "test"), np.random.default_rng(1)
    distance = np.exp(random.uniform(*np.log(metres), 20_000))
    elevation = random.uniform(math.radians(6), math.pi / 2, 20_000)
    found = Mode(budget).spare(places_of(distance, elevation))
    for place in range(60):
        single = placed(budget, float(distance[place]), float(elevation[place]))
        exact = [each.slack for each in outcomes(single, work_out(single))]
        assert found[:, place] == pytest.approx(exact, abs=ERROR_DB)


@pytest.mark.slow
def test_a_narrow_null_of_an_antenna_is_not_stepped_over(folder):
    (folder / "patch.csv").write_text(NOTCHED)
    antenna = {"eirp": None, "power": "1 W", "pattern": "patch.csv", "aim": "nadir"}
    asked = {"settings": {"transmitter": antenna, "data.bit_rate": "500 kbit/s"}, **ONE_PASS}
    (row,) = codegain.passes("link.toml", **asked).rows
    series = codegain.passes("link.toml", every=0.1, **asked).rows
    lost = [each for each in series if not each["closes"]]
    assert (
        1 < row["seconds_visible"] - row["seconds_closed"] == pytest.approx(len(lost) / 10, abs=0.5)
    )
    assert not codegain.budget("link.toml", settings=asked["settings"], at=lost[3]["time"]).ok


@pytest.mark.parametrize("settings", [{}, RADIO_LOSS, {"policy.bandwidth": "2 MHz"}])
def test_no_fixed_rate_brings_more_than_the_solved_one(settings):
    def run(more, **asked):
        report = codegain.passes("link.toml", settings=settings | more, start="2018-07-04", **asked)
        return sum(row["bits"] for row in report.rows), report.rows[2]["max_bit_rate"]

    best, rate = run({"data.bit_rate": None}, solve="data.bit_rate")
    assert run({"data.bit_rate": f"{rate} bit/s"})[0] == best
    others = [
        run({"data.bit_rate": f"{rate * x} bit/s"})[0] for x in (0.3, 0.6, 0.95, 1.05, 1.5, 3)
    ]
    assert max(others) < best
    assert rate == 1e6 or "policy.bandwidth" not in settings


def test_the_ranking_gives_each_scheme_what_passes_gives_it():
    names = ["uncoded", "ccsds-rs", "dvb-s2:qpsk,rate=1/2"]
    ranked = codegain.passes("link.toml", rank=True, schemes=names, **ONE_PASS).rows
    assert [row["scheme"] for row in ranked] == names[::-1]
    for row in ranked:
        settings = {"data.scheme": row["scheme"], "data.bit_rate": f"{row['bit_rate']} bit/s"}
        (alone,) = codegain.passes("link.toml", settings=settings, **ONE_PASS).rows
        assert alone["bits"] == row["bits"]


def test_the_time_series_shows_what_a_single_budget_does():
    ladder = {"data.bit_rates": ["2 Mbit/s", "6 Mbit/s"]}
    rows = codegain.passes("link.toml", settings=ladder, every="30 s", **ONE_PASS).rows
    assert {(row["bit_rate"], row["closes"]) for row in rows} == {(2e6, 0), (2e6, 1), (6e6, 1)}
    for row in rows:
        rate = {"data.bit_rate": f"{row['bit_rate']} bit/s"}
        single = codegain.budget("link.toml", settings=rate, at=row["time"])
        margin = next(x["design"] for x in single.rows if x["line"] == "data_margin")
        assert row["data_margin"] == pytest.approx(margin, abs=ERROR_DB + 5e-4)
        assert row["closes"] == single.ok


@pytest.mark.slow
def test_the_itus_weather_on_a_downlink_whose_uplink_is_at_uhf():
    weather = {"path.zenith_attenuation": None, "path.rain": None, "path.availability": "99.9 %"}
    weather |= {"data.schemes": None, "data.symbol_rates": None, "data.bit_rate": "100 Mbit/s"}
    asked = {"settings": weather, "cases": "x-band", "start": "2026-03-01T12:00Z", "days": 0.05}
    (row,) = codegain.passes("cubesat", **asked).rows
    expected = summed("cubesat", row, [(100e6, weather)], cases="x-band")
    assert row["bits"] == pytest.approx(expected, rel=1e-3)
