"""An antenna by its pattern, and the reader of its table."""

import math

import pytest
from openpyxl import Workbook

from codegain.link.questions import budget
from codegain.readers.antenna_pattern import read_pattern
from codegain.support.errors import InputError

PATCH = "angle (deg),gain (dBi)\n0,7\n30,5.5\n60,1\n90,-8\n"
ORBIT = {"path": None, "path.altitude": "500 km", "path.elevation": "20 deg"}


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "pattern.csv").write_text(text, encoding="utf-8")
        return str(tmp_path / "pattern.csv")

    return save


@pytest.fixture
def sent(lines, saved):
    def work_out(text=PATCH, more=ORBIT, **antenna):
        own = {"antenna_gain": None, "pattern": saved(text)} | antenna
        table = lines({"transmitter": own} | more)
        return {name.removeprefix("transmitter_"): row["design"] for name, row in table.items()}

    return work_out


def test_a_nadir_pointing_craft_by_its_altitude_or_its_range(sent):
    table = sent(aim="nadir")
    radius, orbit, distance = 6378.137, 6878.137, table["range"]
    angle = math.degrees(math.acos((orbit**2 + distance**2 - radius**2) / (2 * orbit * distance)))
    assert table["off_axis"] == pytest.approx(angle)
    assert table["antenna_gain"] == pytest.approx(1 - 9 * (angle - 60) / 30)
    by_range = {"path.range": f"{distance} km", "path.elevation": "20 deg"}
    assert sent(more=by_range, aim="nadir")["antenna_gain"] == pytest.approx(table["antenna_gain"])


def test_a_fixed_ground_antenna_by_its_angle_or_by_the_elevation(lines, saved):
    def gain(text, **antenna):
        own = {"antenna_gain": None, "pattern": saved(text), **antenna}
        return lines(ORBIT | {"receiver": own})["receiver_antenna_gain"]["design"]

    assert gain(PATCH, aim="zenith") == pytest.approx(-2)
    assert gain("elevation,gain\n0,-8\n30,1\n90,7\n") == pytest.approx(-2)


def test_a_pointing_error_finds_the_null_within_its_reach(sent):
    lobes = "angle,gain\n0,10\n20,4\n25,-15\n30,0\n60,-5\n"
    table = sent(lobes, off_axis="20 deg", pointing_error="10 deg")
    assert [table["antenna_gain"], table["pointing_loss"]] == pytest.approx([4, 19])


def test_a_relative_pattern_takes_its_peak_from_the_gain(sent):
    table = sent("angle,gain (dB)\n0,0\n40,-6\n", antenna_gain="12 dBi", off_axis="20 deg")
    assert table["antenna_gain"] == pytest.approx(9)


@pytest.mark.parametrize(
    "rows", ["-60,-3\n-20,5\n20,7\n60,1", "0,6\n20,7\n60,1\n300,-3\n340,5\n360,6"]
)
def test_the_weaker_side_of_a_cut_counts(sent, rows):
    found = [sent(f"theta,gain\n{rows}", off_axis=f"{at} deg")["antenna_gain"] for at in (0, 40)]
    assert found == pytest.approx([6, 1])


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffPatch antenna gain, by angle\n\nAngle (deg);Gain (dBi)\n0;7\n;\n30;5,5\n60;1\n90;-8",
        "# Theta [deg]   Realized gain [dBi]\n0   7\n30   5.5\n60   1\n90   −8\n",
        "gain\tnote\tangle\ndBi\t\tdeg\n-8\t\t90\n1\tmeasured\t60\n5.5\t\t30\n7\t\t0\n",
        "| angle | gain (dBd) |\n|---|---|\n|0°|4.85|\n|30°|3.35|\n|60°|-1.15|\n|90°|-10.15|\n",
        "Theta [deg.],Abs(Gain)[dBi]\n0,7\n30,5.5\n60,1\n90,-8\n",
        "angle_rad,gain_dbi\n0,7\n0.52359878,5.5\n1.04719755,1\n1.57079633,-8\n",
    ],
)
def test_a_pattern_as_people_save_it(saved, text):
    (side,) = read_pattern(saved(text)).sides
    assert [*side.xs, *side.ys] == pytest.approx([0, 30, 60, 90, 7, 5.5, 1, -8])


def test_a_workbook(tmp_path):
    book = Workbook()
    for row in (["Patch"], [], ["Angle", "Gain"], [0, 7], [90, -8.5]):
        book.active.append(row)
    book.save(tmp_path / "pattern.xlsx")
    assert read_pattern(tmp_path / "pattern.xlsx").sides[0].ys == (7, -8.5)


@pytest.mark.parametrize(
    ("text", "antenna", "words"),
    [
        ("0,7\n90,-8\n", {}, "needs the headings"),
        ("angle,gain E,gain H\n0,7,7\n90,1,2\n", {}, "may be the gain"),
        ("angle,gain (linear)\n0,5\n90,1\n", {}, "in decibels"),
        ("Theta [deg],GainTotal []\n0,4\n90,0.3\n", {}, "may be plain ratios"),
        ("angle,relative gain (dB)\n0,-0.3\n90,-25\n", {}, "may be relative"),
        (PATCH + "30,2\n", {}, "line 6 gives 30 deg a second gain"),
        (PATCH + "120,\n", {}, "line 6: the gain must be a number"),
        (PATCH + "120,-9,5\n", {}, "more values than"),
        ("angle,gain\n0,7\n", {}, "two angles or more"),
        ("angle,gain\n0,0\n90,-9\n", {}, "may be relative"),
        (PATCH, {"antenna_gain": "7 dBi"}, "peaks at 7 dBi"),
        (PATCH, {"off_axis": "100 deg"}, "runs from 0 to 90 deg"),
        (PATCH, {"aim": "zenith"}, "must be nadir"),
        ("elevation,gain (dB)\n0,1\n90,7\n", {"aim": "nadir"}, "against the elevation"),
    ],
)
def test_a_fault_is_named(sent, text, antenna, words):
    with pytest.raises(InputError, match=words):
        sent(text, **antenna)


def test_a_craft_receives_by_its_pattern_and_sees_the_earth_with_its_peak(plain, saved):
    def uplink(antenna):
        link = plain | {"path": {"altitude": "500 km", "elevation": "20 deg"}}
        own = {key: link[key] for key in ("frequency", "transmitter", "data")}
        own["receiver"] = antenna | {"lna_temperature": "100 K"}
        rows = budget(link | {"uplink": own}).rows
        return {row["line"]: row["design"] for row in rows if row["link"] == "up"}

    table = uplink({"pattern": saved(PATCH), "aim": "nadir"})
    assert table["receiver_antenna_gain"] == pytest.approx(0.81, abs=0.005)
    assert table["system_temperature"] == uplink({"antenna_gain": "7 dBi"})["system_temperature"]
