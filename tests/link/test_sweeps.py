"""Sweeps of two inputs, of words, and of very many points."""

import math

import numpy as np
import pytest

from codegain.commands.output import render, save_plot
from codegain.link.questions import budget
from codegain.link.rows import justified
from codegain.link.sweeps import interpolated, report
from codegain.link.sweeps.axes import parse_sweeps
from codegain.link.units import UNITS
from codegain.support.errors import InputError, TooLargeError

CODED = {"data.required_ebn0": None, "data.scheme": "uncoded", "data.ber": 1e-5}
GRID = ["path.range=1,2,4 AU", "data.bit_rate=1,100 kbit/s"]


def test_a_grid_follows_both_laws_and_the_second_input_runs_fastest(plain, lines):
    rows = budget(plain, sweep=GRID).rows
    own = lines()["data_margin"]["design"]
    assert [(x["path.range"], x["data.bit_rate"]) for x in rows[:3]] == [(1, 1), (1, 100), (2, 1)]
    assert {(x["unit"], x["second_unit"]) for x in rows} == {("AU", "kbit/s")}
    for row in rows:
        loss = (float(row["path.range"]) / 1.5) ** 2 * float(row["data.bit_rate"]) / 10
        assert row["data_margin"] == pytest.approx(own - 10 * math.log10(loss), abs=1e-7)
        assert row["closes"] == (row["spare_db"] >= 0)


@pytest.mark.parametrize(
    "sweep",
    [
        tuple(GRID),
        [("path.range", "1,2,4 AU"), ("data.bit_rate", [1, 100])],
        {"path.range": [1, 2, 4], "data.bit_rate": "1;100 kbit/s"},
    ],
)
def test_each_way_to_name_two_inputs(plain, sweep):
    assert budget(plain, sweep=sweep).rows == budget(plain, sweep=GRID).rows


def test_people_see_a_matrix_and_a_curve_for_each_column(plain, tmp_path):
    answer = budget(plain, settings={"policy.margin": "3 dB"}, sweep=GRID)
    text = [line.split() for line in render(answer).splitlines()]
    at_two = answer.rows[2:4]
    for column in ("data_margin", "spare_db"):
        assert ["2", *(f"{row[column]:.2f}" for row in at_two)] in text
    slow, fast = answer.figure.series
    assert (fast.label, list(fast.x)) == ("100 kbit/s", [1, 2, 4])
    assert slow.y == [row["data_margin"] for row in answer.rows[::2]]
    save_plot(answer, tmp_path / "grid.svg")
    assert "Bit rate" in (tmp_path / "grid.svg").read_text(encoding="utf-8")


def test_a_long_second_input_goes_down_the_page_and_two_long_ones_are_a_list(plain):
    turned = budget(plain, sweep=["path.range=1,2 AU", "data.bit_rate=1:20:1"])
    matrix = turned.display[-1]
    assert list(matrix.headings.values()) == ["data.bit_rate (kbit/s)", "1 AU", "2 AU"]
    assert matrix.rows[4]["1"] == f"{turned.rows[24]['data_margin']:.2f}"
    listed = budget(plain, sweep=["path.range=1:13:1 AU", "data.bit_rate=1:20:1"])
    assert len(listed.display[0].rows) == 260
    assert listed.figure.legend_title == "Range (12 of 13)"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("data.scheme=rs:255,223; conv:171,133", ["rs:255,223", "conv:171,133"]),
        ("data.scheme=ccsds-ldpc:4096,rate=1/2,uncoded", ["ccsds-ldpc:4096,rate=1/2", "uncoded"]),
        ("data.scheme=rs:255,223+conv:7,5,golay:24,12", ["rs:255,223+conv:7,5", "golay:24,12"]),
        ("data.modulation=fsk:4,detection=coherent,8psk", ["fsk:4,detection=coherent", "8psk"]),
        ("Receiver.Station=DSS-14, DSS 26", ["DSS-14", "DSS 26"]),
    ],
)
def test_words_are_split_between_names_only(text, words):
    assert parse_sweeps(text)[0].points == words


def test_dvb_s2_stands_for_all_its_modes():
    assert len(parse_sweeps("data.scheme=dvb-s2")[0].points) == 28


@pytest.mark.parametrize(
    ("source", "settings", "key", "words"),
    [
        ("mars-orbiter", {}, "receiver.station", ["DSS-26", "DSS-36"]),
        ("mars-orbiter", {}, "receiver.in_beam", [None, "mars"]),
        ("mars-orbiter", {}, "uplink.data.scheme", ["uncoded", "bch:63,57"]),
        ("mars-orbiter", {}, "uplink.carrier.radio_loss", [None, "low-rate"]),
        (None, CODED, "data.scheme", ["rs:255,223", "ccsds-rs"]),
        (None, CODED, "data.modulation", ["qpsk", "8psk"]),
    ],
)
def test_a_words_row_is_the_table_with_that_word_set(plain, source, settings, key, words):
    source = source or plain
    rows = budget(source, settings=settings, sweep=[(key, words), "transmitter.power=9,90 W"]).rows
    assert len({str({**row, key: 0}) for row in rows}) == len(rows)
    for row in rows[1::2]:
        word = None if row[key] == "none" else row[key]
        pairs = [*settings.items(), (key, words[1]), (key, word), ("transmitter.power", "90 W")]
        table = budget(source, settings=pairs, cases=row.get("case", ())).rows
        lines = {"uplink." * (x["link"] == "up") + x["line"]: x["design"] for x in table}
        shared = lines.keys() & row.keys()
        assert len(shared) >= 3
        assert {name: row[name] for name in shared} == {name: lines[name] for name in shared}


def test_two_words_are_solved_at_each_pair(plain, lines, tmp_path):
    sweep = {"data.scheme": "uncoded;rs:255,223", "data.modulation": "bpsk,8psk"}
    answer = budget(plain, settings=CODED, sweep=sweep, solve="data.bit_rate")
    for row in answer.rows:
        alone = lines(CODED | {key: row[key] for key in sweep}, solve="data.bit_rate")
        assert row["data.bit_rate"] == alone["bit_rate"]["design"]
    save_plot(answer, tmp_path / "words.svg")
    assert "rs:255,223" in (tmp_path / "words.svg").read_text(encoding="utf-8")


def test_a_word_with_no_answer_keeps_its_row():
    rows = budget("mars-orbiter", cases="ka-band", sweep="receiver.station=DSS-14,DSS-26").rows
    assert [row["closes"] for row in rows] == [None, True]
    assert "DSS-14 has no figure" in rows[0]["why"]


def test_a_scheme_that_a_given_figure_overrides_is_warned_of():
    notes = budget("mars-express", sweep="data.scheme=uncoded,ccsds-rs").notes
    assert sum("does not move the margin" in note for note in notes) == 1


@pytest.mark.parametrize(
    ("sweep", "error", "message"),
    [
        ("receiver.station=DSS-26,DSS-99", InputError, "unknown receiver.station 'DSS-99'"),
        ("data.scheme=uncoded,ccsds-sr", InputError, "at data.scheme = ccsds-sr"),
        ("data.scheme=uncoded;;ccsds-rs", InputError, "must list words"),
        ("data.scheme", InputError, "must list words"),
        ("data.bit_rates=1,2", InputError, "holds a list"),
        (["path.range=1", "Path.Range=2"], InputError, "twice"),
        (["path.range=1:400:1", "data.bit_rate=1:400:1"], TooLargeError, "got 160,000"),
        (("name", map(str, range(101))), TooLargeError, "100 words"),
        ({"name": range(40), "data.word_bits": range(40)}, TooLargeError, "pairs of words"),
    ],
)
def test_bad_sweeps_are_refused(sweep, error, message):
    with pytest.raises(error, match=message):
        budget("mars-orbiter", sweep=sweep)


@pytest.fixture
def both_ways(monkeypatch):
    """A sweep interpolated and point by point, and the share of its rows that were interpolated."""

    def answer(source, sweep, settings=None):
        def ask(least):
            monkeypatch.setattr(report, "LEAST_INTERPOLATED", least)
            return budget(source, sweep=sweep, settings=settings)

        made, real = [], interpolated.interpolated_rows
        monkeypatch.setattr(report, "_MOST_EXAMINED", 20)
        monkeypatch.setattr(
            interpolated, "interpolated_rows", lambda *x: made.extend(real(*x)) or made
        )
        quick, slow = ask(0), ask(math.inf)
        notes = [note for note in quick.notes if "Rows are interpolated" not in note]
        assert (quick.rows, notes, quick.ok) == (slow.rows, slow.notes, slow.ok)
        pairs = zip(made, slow.rows, strict=True)
        same = [row.items() <= own.items() for row, own in pairs if row]
        assert (notes != quick.notes) == (any(same) and all(same))
        return same, len(made)

    return answer


X_BAND = {"cases.ka-band": None}
LONG = [
    ("voyager2", "data.bit_rate=1:5000:10", {}, 0.9),
    ("oresat1-uplink", ["uplink.transmitter.power=1:15:1 W", "data.bit_rate=1:15:1"], {}, 0.9),
    ("mars-express", "transmitter.power=0:30:0.05 dBW", {}, 0.5),
    ("oresat1", "path.elevation=0:30:0.02 deg", {}, 0.5),
]
SLOW = [
    ("mars-orbiter", ["path.range=1:2:0.025 AU", "data.bit_rate=100:200:5"], X_BAND, 0.5),
    ("mars-orbiter", "path.elevation=5:90:0.1 deg", X_BAND, 0.5),
    ("mars-orbiter", "path.weather=80:99:0.025 %", X_BAND, 0.3),
    ("mars-orbiter", "uplink.transmitter.power=1:30:0.05 kW", X_BAND, 0.5),
    ("mars-orbiter", ["receiver.station=DSS-14,DSS-26", "path.range=0.5:2.5:0.002"], X_BAND, 0.9),
    ("mars-express", "carrier.peak_index=0.01:1.57:0.0002 rad", {}, 0.3),
    ("oresat1", ["path.elevation=0:90:0.5 deg", "transmitter.power=0.1:5:0.1 W"], {}, 0.3),
    (
        "mars-express",
        "carrier.two_sided_loop_bandwidth=1:500:0.5 Hz",
        {"carrier.radio_loss": "low-rate"},
        0,
    ),
]


@pytest.mark.parametrize(
    ("source", "sweep", "settings", "share"),
    [*LONG, *(pytest.param(*each, marks=pytest.mark.slow) for each in SLOW)],
)
def test_interpolated_rows_are_those_of_single_budgets(both_ways, source, sweep, settings, share):
    same, points = both_ways(source, sweep, settings)
    assert all(same)
    assert len(same) >= share * points


def test_refusals_in_a_long_sweep_keep_their_rows(both_ways, plain):
    settings = {"path.zenith_attenuation": "0.05 dB"}
    same, points = both_ways(plain, "path.elevation=4.8:8:0.004 deg", settings)
    assert all(same)
    assert points / 2 < len(same) <= points - 50


def test_a_margin_just_at_its_limit_closes(both_ways, plain, lines):
    margin = lines()["data_margin"]["design"]
    same, _ = both_ways(plain, f"policy.margin={margin - 1:.9f}:{margin + 1:.9f}:0.005 dB")
    assert same
    assert all(same)


def test_an_interpolation_that_an_examined_point_refutes_is_dropped(both_ways, plain, monkeypatch):
    real = interpolated.interpolate
    monkeypatch.setattr(interpolated, "interpolate", lambda *x: real(*x) + 1e-3)
    same, _ = both_ways(plain, "data.bit_rate=1:300:1")
    assert same
    assert not any(same)


@pytest.mark.parametrize("unit", ["dB", "m"])
def test_rounding_an_array_equals_rounding_each_value(unit):
    random = np.random.default_rng(1)
    decibels = random.uniform(-1, 1, 20_000) * 10 ** random.uniform(-3, 2.4, 20_000)
    found = interpolated._justified(decibels, UNITS[unit])
    values = decibels if unit == "dB" else 10 ** (decibels / 10)
    each = np.array([justified(value, UNITS[unit]) for value in values.tolist()])
    sure = np.isfinite(found)
    assert sure.mean() > 0.99
    assert (found[sure] == each[sure]).all()
