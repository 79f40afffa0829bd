import math
import re

import pytest
from scipy.special import j0, j1

from codegain.link.questions import budget
from codegain.support.errors import InputError, NoAnswerError, TooLargeError


def solution(report, key):
    """The solved value, as a user would copy it."""
    return re.search(rf"{key} = (\S+ [^\s.]+)", " ".join(report.notes))[1]


def least(rows, statistic):
    return min(row[statistic] for row in rows if row["line"].endswith("_margin"))


@pytest.mark.parametrize(
    ("source", "key"),
    [
        ("mariner9", "data.bit_rate"),
        ("mariner9", "transmitter.power"),
        ("mariner9", "path.range"),
        ("mariner9", "transmitter.diameter"),
        ("mariner9", "transmitter.pointing_error"),
        ("mariner9", "receiver.system_temperature"),
        ("mariner9", "carrier.two_sided_loop_bandwidth"),
        ("mariner9", "path.losses.rain"),
        ("oresat1", "path.elevation"),
        ("oresat1", "frequency"),
        ("oresat1", "receiver.lna_gain"),
    ],
)
@pytest.mark.parametrize(
    ("policy", "statistic"),
    [({"margin": "3 dB"}, "design"), ({"sigma": 3, "sigma_margin": "3 dB"}, "mean_minus_3sigma")],
)
def test_a_solved_value_put_back_gives_the_margin_asked_for(source, key, policy, statistic):
    solved = budget(source, settings={"policy": policy}, solve=key)
    again = budget(source, settings={"policy": policy, key: solution(solved, key)})
    assert solved.ok and again.ok
    assert least(again.rows, statistic) == pytest.approx(3, abs=0.001)


def test_the_carrier_can_be_what_limits_the_power(lines):
    table = lines({"data.bit_rate": "10 bps"}, "mars-express", solve="transmitter.power")
    assert table["carrier_margin"]["mean_minus_3sigma"] == pytest.approx(0, abs=0.001)
    assert table["data_margin"]["design"] > 10


def test_the_unknown_may_be_left_out_of_the_budget(lines):
    table = lines({"data.bit_rate": None}, solve="data.bit_rate")
    rate = 1e4 * 10 ** (lines()["data_margin"]["design"] / 10)
    assert table["bit_rate"]["design"] == pytest.approx(rate, rel=1e-5)


def test_the_smaller_of_two_dishes_that_just_close_is_chosen(lines):
    wobbly = {"transmitter.pointing_error": {"design": "2 deg"}, "path.range": "1.8 AU"}
    diameter = lines(wobbly, "mariner9", solve="transmitter.diameter")["transmitter_diameter"]
    assert not budget("mariner9", settings=wobbly | {"transmitter.diameter": "4.5 m"}).ok
    assert 1 < diameter["design"] < 2.7


@pytest.mark.parametrize("subcarrier", ["square", "sine"])
def test_the_best_index_balances_the_margins(lines, subcarrier):
    carrier = {
        "subcarrier": subcarrier,
        "two_sided_loop_bandwidth": "1 kHz",
        "required_snr": "12.5 dB",
    }
    table = lines({"carrier": carrier}, solve="carrier.peak_index")
    index = table["peak_index"]["design"]
    split = math.tan(index) ** 2 if subcarrier == "square" else 2 * (j1(index) / j0(index)) ** 2
    assert split == pytest.approx(1, rel=1e-4)  # Carrier and data ask for the same Pt/N0.


def test_index_and_bit_rate_together_leave_nothing_on_either_margin(lines):
    fixed = {"carrier.peak_index": {"design": "1 rad"}, "policy.sigma": None}
    table = lines(fixed, "mars-express", solve="data.bit_rate,carrier.peak_index")
    margins = [table[name]["design"] for name in ("carrier_margin", "data_margin")]
    assert margins == pytest.approx([2, 2], abs=0.001)


@pytest.mark.parametrize(
    ("key", "settings", "why"),
    [
        ("data.bit_rate", {"path.range": "2 AU"}, "whatever its value, the carrier margin"),
        ("carrier.peak_index", {"path.range": "2 AU"}, "no carrier.peak_index closes the link"),
        ("path.losses.rain", {"path.range": "2 AU"}, "even at 0 dB"),
        ("path.elevation", {}, "does not limit the link"),
    ],
)
def test_no_solution_is_said_so(key, settings, why):
    with pytest.raises(NoAnswerError, match=f"^no solution.*{why}"):
        budget("mars-express", settings=settings, solve=key)


@pytest.mark.parametrize(
    "grid",
    [
        "path.range=1:2:0.5 AU",
        "path.range=1AU:2AU:0.5AU",
        "path.range=1,1.5,2",
        ("path.range", [1, 1.5, 2]),
    ],
)
def test_a_sweep_follows_the_inverse_square(plain, lines, grid):
    rows = budget(plain, sweep=grid).rows
    middle = lines()["data_margin"]["design"]
    expected = [middle - 20 * math.log10(au / 1.5) for au in (1, 1.5, 2)]
    assert [row["data_margin"] for row in rows] == pytest.approx(expected)


def test_a_sweep_may_mix_units_and_is_ok_if_any_point_closes(plain):
    report = budget(plain, sweep="data.bit_rate=1 kbps, 2 Mbps")
    assert [(row["data.bit_rate"], row["closes"]) for row in report.rows] == [
        (1, True),
        (2000, False),
    ]
    assert report.ok
    assert not budget(plain, sweep="data.bit_rate=2,3 Mbps").ok


def test_a_sweep_solves_at_each_point():
    near, far, too_far = budget(
        "mars-express", sweep="path.range=0.4,0.8,2 AU", solve="data.bit_rate"
    ).rows
    assert near["data.bit_rate"] / far["data.bit_rate"] == pytest.approx(4, rel=1e-4)
    assert (too_far["data.bit_rate"], too_far["closes"]) == (None, False)


@pytest.mark.parametrize(
    ("question", "error", "message"),
    [
        ({"sweep": "path.range"}, InputError, "KEY=GRID"),
        ({"sweep": "path.range=1:2:1 W"}, InputError, "is a power"),
        ({"sweep": "path.losses.rain=1:2:1"}, InputError, "has no unit"),
        ({"sweep": "transmitter.power=1 W:20 dBW:1 W"}, InputError, "one unit"),
        ({"sweep": "path.range=1:100001:1"}, TooLargeError, "100,000 points"),
        ({"sweep": "path.range=1", "solve": "path.range"}, InputError, "different inputs"),
        ({"solve": "path.range,data.bit_rate"}, InputError, "one input"),
        ({"solve": "policy.margin"}, InputError, "is a requirement"),
        ({"rank": True}, InputError, "add data.ber or data.wer"),
        ({"schemes": ["uncoded"]}, InputError, "goes with --rank"),
    ],
)
def test_a_faulty_question_is_refused(plain, question, error, message):
    with pytest.raises(error, match=message):
        budget(plain, **question)


def test_rank_orders_schemes_and_lists_those_outside_their_data(plain, lines):
    schemes = ["uncoded", "ccsds-turbo:1784,rate=1/6", "ccsds-ldpc:1024,rate=1/2"]
    ldpc, uncoded, turbo = budget(
        plain, settings={"data.wer": 1e-8}, rank=True, schemes=schemes
    ).rows
    assert [row["scheme"] for row in (uncoded, turbo, ldpc)] == schemes
    assert ldpc["bit_rate"] == pytest.approx(
        10 ** ((lines()["pt_n0"]["design"] - 2.25) / 10) * 2048 / (2048 + 64), rel=1e-5
    )
    assert uncoded["bandwidth"] == pytest.approx(2 * uncoded["bit_rate"])
    assert (turbo["status"], turbo["bit_rate"]) == ("outside its data", None)
    assert (turbo["nearest_ebn0_db"], float(turbo["nearest_error_rate"])) == (0.27, 4.98e-5)


def test_a_limit_on_bandwidth_changes_the_best_code(plain):
    schemes = ["ccsds-ldpc:1024,rate=1/2", "ccsds-ldpc:1024,rate=4/5"]

    def best(settings):
        return budget(
            plain, settings={"data.wer": 1e-4, **settings}, rank=True, schemes=schemes
        ).rows[0]

    assert best({})["scheme"] == schemes[0]
    narrow = best({"policy.bandwidth": "100 kHz"})
    assert (narrow["scheme"], narrow["limited_by"]) == (schemes[1], "bandwidth")


@pytest.mark.slow
def test_the_usual_schemes_are_all_ranked_at_the_rate_that_missions_fly():
    rows = budget("mars-express", rank=True).rows
    assert {row["status"] for row in rows} == {"closes"}
    assert rows[0]["scheme"] == "ccsds-turbo:1784,rate=1/6"
    rates = [row["bit_rate"] for row in rows]
    assert rates == sorted(rates, reverse=True)


def test_a_sweep_wholly_past_a_curves_data_is_refused_with_its_range():
    settings = {"data.scheme": "ccsds-ldpc:1024", "data.required_ebn0": ""}
    with pytest.raises(NoAnswerError, match=r"at data.wer = 1e-12: .* has data from"):
        budget("mars-express", settings=settings, sweep="data.wer=1e-12,1e-13")


def test_a_sweep_says_what_its_margins_rest_on(plain):
    link = plain | {"data": {"bit_rate": "1 kbps", "scheme": "ccsds-ldpc:1024", "wer": 1e-4}}
    report = budget(link, sweep="path.range=1,2 AU")
    assert [row["kind"] for row in report.rows] == ["tabulated", "tabulated"]
    assert "tabulated: interpolated" in report.notes[2]
    loose, strict = budget(link, sweep="data.wer=1e-3,1e-5").rows
    cost = strict["required_ebn0"] - loose["required_ebn0"]
    assert cost > 0.2
    assert loose["data_margin"] - strict["data_margin"] == pytest.approx(cost)


def test_a_sweeps_columns_do_not_depend_on_which_points_are_solved():
    def row(distance):
        return budget("mars-express", sweep=f"path.range={distance}", solve="data.bit_rate").rows[0]

    near, far = row("0.5 AU"), row("50 AU")
    assert (near["closes"], far["closes"]) == (True, False)
    assert list(near) == list(far)
    assert (near["unit"], near["solved_unit"]) == ("AU", "bit/s")


def test_a_dish_of_a_wavelength_or_so_gets_a_warning_even_as_a_solution(plain):
    def warned(dish, **question):
        link = plain | {"transmitter": {"power": "500 W", "efficiency": 0.6, **dish}}
        return any("wavelengths" in note for note in budget(link, **question).notes)

    assert warned({"diameter": "6 cm"})
    assert not warned({"diameter": "8 cm"})
    assert warned({}, solve="transmitter.diameter", settings={"data.bit_rate": "100 bps"})
    assert not warned({}, solve="transmitter.diameter", settings={"data.bit_rate": "1 Mbps"})


def test_digits_past_a_doubles_are_not_dropped_silently(plain):
    assert "at most 10 digits" in budget(plain, digits=30).notes[-1]
    assert "digits" not in budget(plain, digits=10).notes[-1]
