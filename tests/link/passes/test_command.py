import pytest

from codegain.link.passes.layout import present
from codegain.readers.elements import checksum
from codegain.support.report import Report

DAY = "passes link.toml --start 2018-07-04"
AT = "budget link.toml --at 2018-07-04T06:09Z"
RATES = """--set 'data.bit_rates=["1 Mbit/s"]'"""


def test_the_columns_of_a_pass_and_the_sum_of_a_day(codegain):
    rows = codegain.rows(f"{DAY} --days 2")
    named = "rise culmination set max_elevation_deg seconds_closed bits max_doppler_hz"
    assert set(named.split()) < rows[0].keys()
    for day in codegain.rows(f"{DAY} --days 2 --per day"):
        own = [row["bits"] for row in rows if row["rise"].startswith(day["date"])]
        assert (day["passes"], day["bits"]) == (len(own), pytest.approx(sum(own), abs=5))


@pytest.mark.parametrize("more", ["", "--per day", "--every 10s", "--rank", "--plot sky.svg"])
def test_a_site_that_never_sees_the_craft_exits_1(codegain, more):
    outcome = codegain(f"{DAY} --set 'site.latitude=85 deg' {more}")
    assert outcome.status == 1
    assert "does not rise to 10 deg at this site. At its highest it is at -10.6" in " ".join(
        outcome.out.split()
    )


@pytest.mark.parametrize(
    "more",
    [
        "--set data.bit_rate=1Gbps",
        "--solve data.bit_rate --set policy.pfd=true "
        "--set transmitter.eirp=90dBW --set policy.bandwidth=1MHz",
    ],
)
def test_a_link_that_never_closes_exits_1_and_says_why(codegain, more):
    outcome = codegain(f"{DAY} {more} --format csv")
    assert outcome.status == 1
    assert "NEVER CLOSES. At its best, at 2018-07-04T" in outcome.err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("passes link.toml --start 2018-07-04T12:00", "--start needs a time zone"),
        ("budget link.toml --at '2018-07-04 12:00:00'", "--at needs a time zone"),
        ("passes link.toml --start 2018-02-30", "--start must be a date and time"),
        ("passes link.toml --start 2500-01-01", "years 1957 to 2099"),
        (f"{DAY} --days 1e9", "--days may be at most 1,100"),
        (f"{DAY} --days 0", "--days must be above 0"),
        (f"{DAY} --every 1ms", "at most 200,000 rows"),
        (f"{DAY} --every 10", "--every has no unit"),
        (f"{DAY} --every 20h", "steps over them all"),
        (f"{DAY} --per week", "choose from pass, day"),
        (f"{DAY} --per day --rank", "only one of"),
        (f"{DAY} --scheme uncoded", "--scheme goes with --rank"),
        (f"{DAY} --solve transmitter.eirp", "only data.bit_rate"),
        (f"{DAY} --set site=", "add site.latitude"),
        (f"{DAY} --set path.target=moon", "say the same thing twice"),
        (f"{DAY} --set 'data.schemes=[\"uncoded\"]'", "data.schemes needs data.bit_rates"),
        ("passes oresat1", "needs to know where the craft is"),
        ("passes cubesat", "needs --start"),
        ("passes cubesat --start 2026-01-01 --set path.altitude=550m", "from 100 to 500,000 km"),
        ("budget link.toml", "give --at TIME"),
        ("budget link.toml --at 2018-07-04T00:00Z", "below the horizon"),
        ("budget link.toml --at 2018-07-04T06:09Z --solve path.range", "--at gives the geometry"),
        (f"{AT} --set path.altitude=400km", "path.altitude cannot be changed"),
        (f"{AT} --sweep site.latitude=50,52deg", "site.latitude cannot be varied"),
        (f"{AT} --sweep path.min_elevation=5,9deg", "path.min_elevation cannot be varied"),
        ("check link.toml", "path.tle moves the craft"),
    ],
)
def test_bad_input_gets_one_message(codegain, line, words):
    assert words in codegain.refusal(line)


@pytest.mark.parametrize(
    ("line", "key"),
    [
        (f"{DAY} --set path.elevation=30deg", "path.elevation"),
        (f"{DAY} --set data.bit_rate=1kbps {RATES}", "data.bit_rate"),
        (f"{DAY} {RATES} --solve data.bit_rate", "data.bit_rates"),
        (f"{DAY} --set data.scheme=uncoded --rank --scheme uncoded", "data.scheme"),
        (f"{AT} {RATES}", "data.bit_rates"),
        ("budget link.toml --set path.range=900km --sweep path.min_elevation=5,9deg", "elevation"),
    ],
)
def test_a_setting_that_is_replaced_gets_a_warning(codegain, line, key):
    err = codegain(line).err
    assert f"{key} changes nothing" in err
    assert err.count("changes nothing") == 1


def test_an_answer_says_what_kind_of_number_it_is(codegain):
    said = " ".join(codegain(DAY).out.split())
    assert "Required Eb/N0: uncoded at ber = 1e-5, exact" in said
    assert "interpolated between single budgets to 0.002 dB" in said
    for more in ("", "--per day", "--every 1min"):
        assert codegain.rows(f"{DAY} {more}")[0]["kind"] == "approximation"


def test_people_see_a_value_that_was_rounded_once():
    report = Report([{"max_elevation_deg": 21.953, "data_margin": 3.1254}])
    present(report, {"max_elevation_deg": "Highest (deg)", "data_margin": "Margin (dB)"})
    assert report.rows == [{"max_elevation_deg": 21.95, "data_margin": 3.125}]
    assert report.display[0].rows == [{"max_elevation_deg": "22.0", "data_margin": "3.13"}]


def test_warnings_are_sought_at_the_nearest_range(codegain, folder):
    """The flux density is within its limit where the craft stands lowest and highest."""
    rows = (f"2026-03-01 12:0{n},{20 + n},{2e5 + 12_500 * (n - 4) ** 2}\n" for n in range(9))
    (folder / "aer.csv").write_text("Time (UTC),Elevation (deg),Range (km)\n" + "".join(rows))
    table = "--set path.tle= --set path.ephemeris=aer.csv --set transmitter.eirp=54dBW"
    assert "at 24 deg: the flux density" in codegain(f"passes link.toml {table}").err


def test_an_instant_needs_no_other_use_for_its_elevation(codegain):
    outcome = codegain("budget link.toml --at 2018-07-04T08:09+02:00")
    assert (outcome.status, outcome.err) == (0, "")
    assert "At 2018-07-04T06:09:00Z, from SGP4" in outcome.out


def test_a_pass_starts_no_lower_than_the_budget_can_answer(codegain):
    line = f"{DAY} --set path.min_elevation=0deg --set path.zenith_attenuation=0.1dB"
    assert "A pass starts at 5 deg" in codegain(line).out


def test_a_pass_is_drawn_with_its_rate_and_elevation(codegain, folder):
    assert codegain(f"{DAY} --every 10s --plot pass.svg").status == 0
    picture = (folder / "pass.svg").read_text("utf-8")
    assert all(text in picture for text in ("to 85 deg", "Rate (bit/s)", "Elevation", "06:09"))


@pytest.mark.parametrize("more", ["", "--per day", "--every 1min", "--rank --scheme uncoded"])
@pytest.mark.parametrize("case", ["", "--set cases.one.name=One"])
def test_a_csv_with_no_pass_keeps_its_header(codegain, more, case):
    line = f"{DAY} {more} {case} --format csv"
    empty = codegain(f"{line} --set 'site.latitude=85 deg'")
    assert empty.out.splitlines() == codegain(line).out.splitlines()[:1]


def test_a_case_with_no_track_keeps_its_row(codegain, folder):
    _, first, second = (folder / "iss.tle").read_text().splitlines()
    first = first.replace("31745-4", "90000-1")[:-1]
    (folder / "low.tle").write_text(f"{first}{checksum(first)}\n{second}")
    cases = "--set cases.a.name=A --set cases.b.path.tle=low.tle"
    rows = codegain.rows(f"passes link.toml --start 2018-08-01 {cases}", status=1)
    assert sum(row["bits"] for row in rows[:-1]) > 0
    assert rows[-1]["case"] == "b"
    assert "has decayed" in rows[-1]["why"]


def test_a_station_that_cannot_see_the_craft_keeps_its_row(codegain):
    line = "budget mars-orbiter --case x-band --at 2026-10-01T00:00Z"
    sweep = "--sweep receiver.station=DSS-34,DSS-54,DSS-26"
    rows = codegain.rows(f"{line} {sweep} --set 'data.bit_rate=1 kbit/s'")
    for row in rows:
        alone = codegain(f"{line} --set receiver.station={row['receiver.station']}")
        assert (row["data_margin"] is None) == (alone.status == 2)
        assert (row["why"] or "") in alone.err
    assert {row["why"] is None for row in rows} == {True, False}
    assert any("below the horizon" in (row["why"] or "") for row in rows)
