import itertools
import math

import numpy as np
import pytest
from scipy.special import j0, j1

from codegain.formulas import ranging
from codegain.link.questions import budget
from codegain.numerics.arithmetic import FLOATS
from codegain.support.errors import InputError

MEX = "mars-express-uplink"
TURNAROUND = {
    "ranging.mode": "turnaround",
    "ranging.code": "sequential",
    "ranging.uplink_peak_index": "0.8 rad",
    "ranging.downlink_rms_index": "0.4 rad",
    "ranging.bandwidth": "1.5 MHz",
    "ranging.clock_frequency": "1 MHz",
    "ranging.integration_time": "100 s",
    "ranging.required_jitter": "2 m",
}
REGENERATIVE = {key: value for key, value in TURNAROUND.items() if key != "ranging.bandwidth"} | {
    "ranging.mode": "regenerative",
    "ranging.code": "t4b",
    "ranging.loop_bandwidth": "1 Hz",
}


def table(settings, column="design", **question):
    rows = budget(MEX, settings=settings, **question).rows
    return [{x["line"]: x[column] for x in rows if x["link"] == link} for link in ("up", "down")]


def decibels(ratio):
    return 10 * math.log10(ratio)


@pytest.mark.parametrize(
    ("code", "energy_db", "metres"),
    [  # DSN 810-005, module 214, Figures 12 and 13, as digitised by spacelink.
        *[("dsn", 29.994, 0.559), ("dsn", 33.997, 0.353), ("dsn", 38, 0.223)],
        *[("t4b", 29.994, 0.569), ("t4b", 33.997, 0.359), ("t4b", 38, 0.227)],
        *[("t2b", 16.999, 3.8), ("t2b", 20.003, 2.69), ("t2b", 24, 1.71)],
    ],
)
def test_the_published_pn_jitter(code, energy_db, metres):
    found = ranging.range_jitter(FLOATS, code, clock=1e6, energy_db=energy_db)
    assert found == pytest.approx(metres, rel=0.01)


@pytest.mark.parametrize(
    ("code", "clock_n0", "metres"), [("t4b", 29.45, 0.78), ("t2b", 25.95, 1.17)]
)
def test_the_jitter_of_a_loop_in_ccsds_414(code, clock_n0, metres):
    """CCSDS 414.0-G-2, Table 2-9, second-hand: BL = 1 Hz, and the power of the clock alone."""
    energy_db = clock_n0 - decibels(2 * float(ranging.CORRELATIONS[code][0]) ** 2)
    found = ranging.range_jitter(FLOATS, code, clock=1.034e6, energy_db=energy_db)
    assert found == pytest.approx(metres, rel=0.01)


@pytest.mark.parametrize(
    ("code", "energy_db", "chance"),
    [  # Module 214, Figures 14 and 15.
        *[("dsn", 33, 0.452), ("dsn", 37, 0.966), ("t4b", 31, 0.551)],
        *[("t4b", 35, 0.984), ("t2b", 19, 0.579), ("t2b", 23, 0.988)],
    ],
)
def test_the_published_chance_of_acquisition(code, energy_db, chance):
    assert ranging.pn_acquisition(code, energy_db) == pytest.approx(chance, abs=0.002)


@pytest.mark.parametrize(("code", "votes"), [("t4b", 4), ("t2b", 2)])
def test_the_correlations_follow_from_the_codes_vote(code, votes):
    """Each odd component has one more +1 than -1, and the period holds every combination."""
    weights = np.array([votes, 1, -1, -1, 1, -1])
    ones = np.array([math.ceil(n / 2) / n for n in ranging.COMPONENT_LENGTHS])
    chips = np.array(list(itertools.product((1, -1), repeat=6)))
    chances = np.where(chips > 0, ones, 1 - ones).prod(axis=1)
    found = np.abs((chances * np.sign(chips @ weights)) @ chips)
    assert found == pytest.approx([float(x) for x in ranging.CORRELATIONS[code]], abs=1e-4)


@pytest.mark.parametrize(("snr", "error"), [(ranging.LEAST_CLOCK_SNR, 0.05), (1000, 0.01)])
def test_the_jitter_and_acquisition_of_a_simulated_correlator(snr, error):
    noise = np.random.default_rng(1).normal(size=(2, 200_000))
    phase = np.arctan2(noise[0], math.sqrt(2 * snr) + noise[1])
    metres = phase.std() / (2 * math.pi) * 299.792458 / 2
    found = ranging.range_jitter(FLOATS, "sequential", clock=1e6, energy_db=decibels(snr))
    assert found == pytest.approx(metres, rel=error)
    right = (math.sqrt(2) + noise.reshape(-1, 8) > 0).all(axis=1).mean()
    assert ranging.sequential_acquisition(8, 0) == pytest.approx(right, abs=0.01)


@pytest.mark.parametrize("waveform", ["sine", "square"])
@pytest.mark.parametrize(
    ("index", "tone", "command"),
    [(0.4, 0.05, 1e-9), (0.4, 1, 0.5), (0.9, 0.5, 2), (0.9, 100, 1e-9)],
)
def test_the_turnaround_split_against_a_simulated_transponder(waveform, index, tone, command):
    random, count = np.random.default_rng(2), 400_000
    clock = math.sqrt(2) * np.sin(2 * np.pi * np.arange(count) / 32)
    subcarrier = math.sqrt(2) * np.sin(random.uniform(0, 2 * np.pi, count))
    commands = subcarrier if waveform == "sine" else np.sign(subcarrier)
    others = math.sqrt(command) * commands + random.normal(size=count)
    video = math.sqrt(tone) * clock + [others, -others]  # Both signs, to cut the sampling error.
    sent = np.exp(1j * index * video / video.std())
    for part, reference in [("carrier", 1), ("ranging", clock)]:
        model = ranging.turnaround_loss_db(
            FLOATS,
            part,
            waveform,
            index=index,
            tone_db=decibels(tone),
            command_db=decibels(command),
        )
        assert model == pytest.approx(-decibels(abs(np.mean(sent * reference)) ** 2), abs=0.02)


def test_a_turnaround_sends_back_the_uplinks_noise_too():
    """With no noise on the downlink, a simulated clock still wanders as the uplink's Pr/N0 says."""
    random, samples = np.random.default_rng(3), 256
    angles = 2 * np.pi * np.arange(samples) / 16
    video = np.sin(angles) + random.normal(size=(4000, samples))
    heard = np.sin(0.4 * video / video.std())
    phase = np.arctan2(heard @ np.cos(angles), heard @ np.sin(angles))
    assert 1 / (2 * phase.var()) == pytest.approx(0.5 * samples / 2, rel=0.1)
    up, down = table(
        TURNAROUND | {"transmitter.power": "500 kW", "receiver.antenna_gain": "90 dBi"}
    )
    assert down["pr_n0"] > up["pr_n0"] + 30
    assert down["net_pr_n0"] == pytest.approx(up["pr_n0"], abs=0.01)


@pytest.mark.parametrize("feedthrough", [False, True])
def test_a_turnaround_budget_by_hand(feedthrough):
    up, down = table(TURNAROUND | {"ranging.command_feedthrough": feedthrough})
    total = 10 ** (up["pt_n0"] / 10)
    tone, command = total * 2 * (j1(0.8) * j0(1)) ** 2, total * 2 * (j0(0.8) * j1(1)) ** 2
    assert (up["pr_n0"], up["pd_n0"]) == pytest.approx((decibels(tone), decibels(command)))
    snrs = np.array([tone / 1.5e6, command / 1.5e6 * feedthrough, 1])
    ranged, passed, noise = 0.4 * np.sqrt(snrs / snrs.sum())
    left = 10 ** (down["pt_n0"] / 10) * j0(2**0.5 * passed) ** 2 * math.exp(-(noise**2))
    kept, echo = j0(2**0.5 * ranged) ** 2, 2 * j1(2**0.5 * ranged) ** 2 * math.cos(1) ** 2 * left
    assert down["pc_n0"] == pytest.approx(decibels(left * kept * math.cos(1) ** 2))
    assert down["pd_n0"] == pytest.approx(decibels(left * kept * math.sin(1) ** 2))
    assert down["pr_n0"] == pytest.approx(decibels(echo))
    jitter = 299.792458 * math.sqrt((1 / echo + 1 / tone) / (32 * math.pi**2 * 100))
    assert down["range_jitter"] == pytest.approx(jitter)
    assert down["ranging_margin"] == pytest.approx(2 * decibels(2 / jitter))


def test_regeneration_adds_the_variances_of_both_links():
    up, down = table(REGENERATIVE | {"ranging.losses.receiver": "1 dB"})
    share = 2 * j1(0.4 * 2**0.5) ** 2 * math.cos(1) ** 2
    assert down["pr_n0"] == pytest.approx(down["pt_n0"] + decibels(share))
    energies = (up["pr_n0"] + decibels(1 / 2), down["pr_n0"] - 1 + 20)
    parts = [ranging.range_jitter(FLOATS, "t4b", clock=1e6, energy_db=x) for x in energies]
    assert down["range_jitter"] == pytest.approx(math.hypot(*parts))


def test_tolerances_of_the_two_links_stay_apart_and_a_shared_one_counts_once():
    settings = TURNAROUND | {"path.range.plus_minus": "5 %", "path.range.distribution": "uniform"}
    rise = table(settings, "variance")[1]["pr_n0"] - table(TURNAROUND, "variance")[1]["pr_n0"]
    far, near = (table(TURNAROUND | {"path.range": f"{120005000 * x} km"}) for x in (1.05, 0.95))
    assert rise == pytest.approx((near[1]["pr_n0"] - far[1]["pr_n0"]) ** 2 / 12, rel=1e-6)
    assert near[1]["pr_n0"] - far[1]["pr_n0"] > 1.9 * (near[1]["pt_n0"] - far[1]["pt_n0"])
    up, down = table(TURNAROUND, "variance")
    assert down["pr_n0"] > down["pc_n0"] + 0.8 * up["pt_n0"]


def test_solving_meets_the_jitter_or_the_acquisition_whichever_needs_more():
    loose = {"policy": None, "uplink.policy": None, "data.bit_rate": "100 bit/s"}
    down = table(TURNAROUND | loose, solve="ranging.integration_time")[1]
    assert down["range_jitter"] == pytest.approx(2, rel=1e-4)
    down = table(REGENERATIVE | loose, solve="ranging.integration_time")[1]
    assert down["acquisition"] == pytest.approx(99, abs=1e-3)
    assert down["range_jitter"] < 1
    tones = {"ranging.components": 10, "ranging.required_acquisition": "95 %"}
    down = table(TURNAROUND | loose | tones, solve="ranging.component_time")[1]
    assert down["acquisition"] == pytest.approx(95, abs=1e-3)


def test_a_given_requirement_is_warned_of_if_it_is_too_low():
    given = {"ranging.required_jitter": None, "ranging.required_pr_n0": "-10 dBHz"}
    given["ranging.integration_time"] = "0.02 s"
    report = budget(MEX, settings=[*REGENERATIVE.items(), *given.items()])
    assert any("too weak for the formula" in note for note in report.notes)
    assert any("resolved in only" in note for note in report.notes)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"uplink": None}, "lacks uplink.frequency"),
        ({"carrier": None}, "lacks carrier.subcarrier"),
        ({"uplink.carrier": None}, "lacks uplink.carrier.subcarrier"),
        ({"ranging.bandwidth": None}, "lacks ranging.bandwidth"),
        ({"ranging.loop_bandwidth": "1 Hz"}, "is for regenerative ranging"),
        ({"ranging.required_pr_n0": "0 dBHz"}, "say the same thing twice"),
        ({"uplink.carrier.ranging_suppression": "1 dB"}, "say the same thing twice"),
        ({"ranging.code": "t5b"}, "did you mean t4b"),
        ({"ranging.components": 2.5, "ranging.component_time": "1 s"}, "a whole number"),
        ({"ranging.required_acquisition": "90 %"}, "needs ranging.components"),
        ({"ranging.integration_time": "3 Hz"}, "must be a time"),
        ({"ranging.command_feedthrough": "maybe"}, "must be true or false"),
    ],
)
def test_bad_ranging_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        budget(MEX, settings=[*TURNAROUND.items(), *settings.items()])


def test_a_regenerated_code_is_acquired_at_the_downlinks_own_level():
    """A wide loop on the craft adds jitter, but the code that it sends is still clean."""
    narrow = REGENERATIVE | {"ranging.integration_time": "5 s", "ranging.required_jitter": "50 m"}
    hertz = 10 ** (table(narrow)[0]["pr_n0"] / 10) / 2 / 1000  # A loop SNR of 30 dB.
    first, second = table(narrow)[1], table(narrow | {"ranging.loop_bandwidth": f"{hertz} Hz"})[1]
    assert second["range_jitter"] > 1.05 * first["range_jitter"]
    chance = 100 * ranging.pn_acquisition("t4b", first["pr_n0"] + decibels(5))
    for down in (first, second):
        assert down["acquisition"] == pytest.approx(chance)
        assert down["ranging_margin"] == pytest.approx(down["net_pr_n0"] - down["required_pr_n0"])
    assert second["ranging_margin"] == pytest.approx(first["ranging_margin"])


def test_a_channel_narrower_than_its_clock_is_warned_of():
    for width, warned in [("100 kHz", True), ("1.5 MHz", False)]:
        notes = budget(MEX, settings=TURNAROUND | {"ranging.bandwidth": width}).notes
        assert any("wider than its clock" in note for note in notes) == warned
