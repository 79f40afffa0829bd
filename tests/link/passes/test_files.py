"""Elements and ephemerides as people save them."""

from datetime import datetime

import pytest
from openpyxl import Workbook

import codegain as api
from codegain.link.orbits.ephemeris_file import read_ephemeris
from codegain.readers.elements import checksum
from codegain.support.errors import InputError
from codegain.support.times import parse_time

DAY = {"start": "2018-07-04"}
TABLE = {"path.tle": None, "path.ephemeris": "aer.txt"}
HEADER = "Time (UTC),Range (km),Elevation (deg)\n"
ROWS = "2026-03-01 12:00:00,1200.5,20.25\n2026-03-01 12:01:00,900.5,30.25\n"


def stk_report(step):
    """A block for each pass, laid out as the AER report of STK is."""
    low = {"path.min_elevation": "0 deg"}
    text, number = "25 Dec 2026 10:00:00\nFacility-Delft-To-Satellite-ISS:  AER\n", 0
    for row in api.passes("link.toml", settings=low, every=step, **DAY).rows:
        if row["pass"] != number:
            if number:
                text += "\nSection Statistics\n------------------\n"
                text += "Min Elevation    4 Jul 2018 01:20:00.000    10.000    0.000    2300.0\n"
                text += f"Mean Range{' ' * 55}1500.0\n"
            text += (
                "\n       Time (UTCG)          Azimuth (deg)    Elevation (deg)     Range (km)\n"
            )
            text += "------------------------    -------------    ---------------    -----------\n"
        number, time = row["pass"], datetime.fromisoformat(row["time"])
        text += f" {time.day} {time:%b %Y %H:%M:%S}.000{180:17.3f}"
        text += f"{row['elevation_deg']:19.3f}{row['range_km']:15.6f}\n"
    return text


def test_a_report_of_one_row_a_minute_gives_the_passes_of_its_elements(folder):
    (folder / "aer.txt").write_text(stk_report(60))
    report = api.passes("link.toml", settings=TABLE)
    assert not any("Warning" in note or "already up" in note for note in report.notes)
    for found, row in zip(report.rows, api.passes("link.toml", **DAY).rows, strict=True):
        for name in ("rise", "culmination", "set"):
            assert parse_time("", found[name]) == pytest.approx(parse_time("", row[name]), abs=0.3)
        assert found["max_elevation_deg"] == pytest.approx(row["max_elevation_deg"], abs=0.02)
        assert found["bits"] == pytest.approx(row["bits"], rel=1e-3)
        assert found["max_doppler_hz"] == pytest.approx(row["max_doppler_hz"], rel=1e-3)


def test_a_wrong_row_gets_a_warning_and_a_gap_holds_no_pass(folder, codegain):
    lines = stk_report(30).split("\n")
    lines[12] = f"{lines[12][:-15]}{float(lines[12][-15:]) * 1.2:15.6f}"
    (folder / "aer.txt").write_text("\n".join(lines))
    assert "or one is wrong" in api.passes("link.toml", settings=TABLE).notes[-1]
    table = "link.toml --set path.tle= --set path.ephemeris=aer.txt"
    assert "lies in a gap" in codegain.refusal(f"budget {table} --at 2018-07-04T05:00Z")
    outcome = codegain(f"passes {table} --start 2018-07-04T05:00Z --days 0.01")
    assert outcome.status == 1 and "lies in a gap" in outcome.out


def test_rows_that_stand_alone_get_a_warning(folder):
    minutes = (0, 1, 2, 3, 20)
    rows = "".join(f"2026-03-01 12:{each:02},1200,20\n" for each in minutes)
    (folder / "aer.txt").write_text(HEADER + rows)
    report = api.passes("link.toml", settings=TABLE)
    assert [row["seconds_visible"] for row in report.rows] == [180]
    assert any("12:20:00Z, are too far from any other" in note for note in report.notes)


@pytest.mark.parametrize("asked", ["passes --start 2026-03-01", "budget --at 2026-03-01T12:02Z"])
def test_an_ephemeris_is_never_extrapolated(folder, codegain, asked):
    (folder / "aer.txt").write_text(HEADER + ROWS)
    message = codegain.refusal(f"{asked} link.toml --set path.tle= --set path.ephemeris=aer.txt")
    assert "aer.txt covers 2026-03-01T12:00:00Z to 2026-03-01T12:01:00Z, and not" in message


@pytest.mark.parametrize(
    "text",
    [
        "A title\n\n" + (HEADER + ROWS).replace(",", ";").replace(".", ","),
        "time,elevation_deg,range_rate_km_s,range_m\n2026-03-01T13:00+01:00,20.25,-5,1200500\n"
        "2026-03-01T12:01Z,30.25,-4,900500\n",
        "UTC\tRange\tEl\n\t[km]\t[deg]\n2026-060T12:01\t900.5\t30.25\n2026-060T12:00\t1200.5\t20.25",
        '"Time (UTCG)","Range (km)","Elevation (deg)"\n1 Mar 2026 12:00:00.000,"1,200.5",20.25\n'
        '1 Mar 2026 12:01:00.000,900.5,30.25\n\n"Global Statistics"\n"Mean Range",1050.5,\n',
        "| Time (UTC) | Range | Elevation |\n|---|---|---|\n"
        "| 2026-03-01 12:00 | 1200.5 km | 20.25° |"
        "\n| 2026-03-01 12:01 | 900.5 km | 30.25° |\n",
        "Time (UTC);Range (km);El (deg)\n2026-03-01 12:00;1.200,500;20,250\n"
        "2026-03-01 12:01;900,500;30,250\n",
        None,
    ],
)
def test_other_forms_read_as_the_clean_table_does(folder, text):
    (folder / "clean").write_text(HEADER + ROWS)
    if text is None:
        book = Workbook()
        book.active.append(HEADER.strip().split(","))
        book.active.append([datetime(2026, 3, 1, 12, 0), 1200.5, 20.25])
        book.active.append([datetime(2026, 3, 1, 12, 1), 900.5, 30.25])
        book.save(folder / "other")
    else:
        (folder / "other").write_text(text, "utf-8")
    clean, other = map(read_ephemeris, ("clean", "other"))
    assert clean.ranges == (1200500, 900500)
    assert (other.times, other.ranges, other.elevations) == (
        clean.times,
        clean.ranges,
        clean.elevations,
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (" (UTC)", "", "line 2: the time, whose heading does not say UTC, needs a time zone"),
        ("UTC", "LCLG", "must be dates in UTC, but are in 'LCLG'"),
        ("UTC", "UTC+2", "must be dates in UTC"),
        (" (km)", "", "the range has no unit"),
        ("2026-03-01", "01/03/2026", "must be a date and time such as"),
        ("12:01", "12:00", "line 3: the times must be in order"),
        ("900.5,30.25", ",", "line 3: the range must start with a finite number"),
        ("900.5", "900,5", "line 3: it has 4 values for 3 columns"),
        ("900.5", '"900,5"', "'1200.5' has a point, but other numbers have a decimal comma"),
        ("30.25", "130.25", "within ±90 deg"),
        ("Elevation", "Azimuth", "must hold one table"),
        ("(deg)", "(deg),Range (nmi)", "may hold the range"),
    ],
)
def test_a_doubtful_table_is_refused(folder, old, new, words):
    (folder / "aer.txt").write_text((HEADER + ROWS).replace(old, new))
    with pytest.raises(InputError) as refusal:
        read_ephemeris("aer.txt")
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("51.6414", "51.6415", "line 3 has a wrong checksum: it ends in 6, but its digits give 7"),
        ("A   18", "A 18", "line 2 must hold 69 characters, got 67"),
        ("0003435", "OOO3435", "line 3 has a field out of its columns"),
        ("2 25544", "2 25454", "line 2 must be followed by the second line of the same"),
        ("1 25544U", "# 1", "line 3 is a second line"),
        ("\n", ",", "holds no two-line elements"),
    ],
)
def test_damaged_elements_are_refused(folder, codegain, old, new, words):
    (folder / "iss.tle").write_text((folder / "iss.tle").read_text().replace(old, new))
    assert words in codegain.refusal("passes link.toml")


def test_one_satellite_is_chosen_from_a_catalogue(folder, codegain):
    alone = codegain.rows("passes link.toml")
    both = (folder / "polar.tle").read_text() + "0 " + (folder / "iss.tle").read_text()
    (folder / "iss.tle").write_text(both.replace("\n", "  \r\n\r\n"), "utf-8-sig")
    assert "holds 2 satellites; choose one" in codegain.refusal("passes link.toml")
    for name in ("25544", "'iss (zarya)'"):
        assert codegain.rows(f"passes link.toml --set path.satellite={name}") == alone
    assert "did you mean iss (zarya)" in codegain.refusal(
        "passes link.toml --set path.satellite=ISS"
    )


@pytest.mark.parametrize("start", ["2018-08-01", "2030-01-01"])
def test_a_decayed_satellite_is_refused_however_long_after(folder, codegain, start):
    _, first, second = (folder / "iss.tle").read_text().splitlines()
    first = first.replace("31745-4", "90000-1")[:-1]
    (folder / "iss.tle").write_text(f"{first}{checksum(first)}\n{second}")
    assert codegain("passes link.toml").status == 0
    assert "25544 has decayed by 2018-07" in codegain.refusal(f"passes link.toml --start {start}")


def test_old_elements_get_a_warning(codegain):
    assert codegain("passes link.toml --start 2018-07-16").err == ""
    assert (
        "used up to 29 days from their epoch" in codegain("passes link.toml --start 2018-08-01").err
    )
