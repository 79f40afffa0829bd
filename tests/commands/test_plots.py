"""What is drawn, and the options that change it."""

import inspect
import math
from dataclasses import fields
from functools import cache

import pytest
from matplotlib.figure import Figure

import codegain as api
from codegain import cli
from codegain.commands.rendering.look import Look


@cache
def rates():
    return api.ber(["golay:24,12", "uncoded"], ebn0_db="2,5,8")


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_the_usual_plot_leaves_out_a_rate_that_repeats_another():
    (axes,) = api.plot(rates()).axes
    assert legend(axes) == ["golay:24,12 BER", "uncoded BER", "golay:24,12 WER"]
    assert [line.get_linestyle() for line in axes.lines] == ["-", "-", "--"]
    assert (axes.get_xlabel(), axes.get_yscale()) == ("Eb/N0 (dB)", "log")


@pytest.mark.parametrize("rate", ["ber", "wer", "undetected"])
def test_each_rate_is_drawn_from_its_own_column(rate):
    (axes,) = api.plot(rates(), show=rate.upper()).axes
    drawn = [y for line in axes.lines for y in line.get_ydata()]
    assert drawn == [float(row[rate]) for row in rates().rows]


def test_it_draws_on_given_axes_with_the_options():
    canvas = Figure()
    left, right = canvas.subplots(1, 2)
    words = {"xlabel": "x", "ylabel": "", "title": "$5 or $6"}
    assert api.plot(rates(), right, xlim=(3, 7), ylim="1e-4,", **words) is canvas
    assert not left.lines
    assert (right.get_xlim(), right.get_ylim()[0]) == ((3, 7), 1e-4)
    assert (right.get_xlabel(), right.get_ylabel(), right.get_title()) == ("x", "", r"\$5 or \$6")


def test_a_wide_range_of_p_is_logarithmic_and_a_zero_is_not_lost():
    assert api.ber("golay:24,12", p="1e-4,1e-2").figure.log_x
    assert not api.ber("golay:24,12", p="0,1e-4,1e-2").figure.log_x


def test_a_formula_is_labelled_in_words_and_keeps_its_units_apart():
    figure = api.evaluate("link.path_loss", frequency_hz="2e9", range_m="1e5,1e9").figure
    assert (figure.x_label, figure.log_x, figure.log_y) == ("Distance (m)", True, False)
    assert figure.y_label == "Free-space loss between isotropic antennas (dB)"
    assert figure.title == "Carrier's frequency (Hz) = 2e+09"
    figure = api.evaluate("orthogonal.bandwidth", bits="2,3").figure
    assert (len(figure.series), list(figure.views)) == (1, ["value", "expansion"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"show": "fer"}, "--show may name ber, wer, undetected for this plot; got 'fer'"),
        ({"show": 3}, "--show must name"),
        ({"ylim": "0,1"}, "above 0 on a logarithmic axis"),
        ({"ylim": (1, 1e-3)}, "the lower first"),
        ({"ylim": "1e-999,1"}, "from 1e-300 to 1e300"),
        ({"xlim": 3}, "--xlim must be LOW,HIGH"),
        ({"xlim": "a,b"}, "--xlim must be a finite number"),
        ({"xlim": "50,"}, "leaves nothing"),
        ({"xlim": "50,60"}, "leaves nothing"),
        ({"yscale": "db"}, "unknown --yscale"),
        ({"title": 3}, "--title must be text"),
        ({"colour": "red"}, "unknown plot option"),
        ({"axes": "left"}, "axes must be matplotlib axes"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(api.InputError, match=message):
        api.plot(rates(), **options)


def test_a_waterfall_refuses_a_scale_that_would_hide_its_steps():
    with pytest.raises(api.InputError, match="values below 0"):
        api.plot(api.budget("oresat1"), xscale="log")


def test_every_command_that_plots_has_every_option_of_python():
    names = {each.name for each in fields(Look)}
    taken = [inspect.signature(x.callback).parameters for x in cli.build_app().registered_commands]
    assert sum("plot" in each for each in taken) >= 8
    assert all(names <= set(each) for each in taken if "plot" in each)


def test_the_command_line_gives_the_picture_of_python(codegain, tmp_path):
    line = "ber golay:24,12 uncoded --ebn0 2,5,8 --show wer --xlim -1:9 --title Mine"
    assert "--show changes a plot, so it needs --plot" in codegain.refusal(line)
    assert codegain(f"{line} --plot {tmp_path}/a.svg").status == 0
    api.save_plot(rates(), tmp_path / "b.svg", show=["wer"], xlim=(-1, 9), title="Mine")
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


def test_a_plot_that_is_refused_late_does_not_lose_the_table(codegain, tmp_path):
    outcome = codegain(f"ber uncoded --ebn0 0,1 --xlim 5,6 --plot {tmp_path}/a.png")
    assert (outcome.status, "0.0786496" in outcome.out) == (2, True)
    assert not (tmp_path / "a.png").exists()


@pytest.mark.parametrize(
    "line",
    [
        "ber uncoded --ebn0 1 --show fer",
        "required uncoded --ber 1e-3,1e-4 --show fer",
        "simulate uncoded --ebn0 1 --ylim 0,1",
        "simulate uncoded --ebn0 1 --xlim a,b",
        "simulate uncoded --ebn0 1 --distribution --show wer",
        "table dorsch-miller-1970/figure-4 --show wer",
    ],
)
def test_a_wrong_option_is_refused_before_a_long_run(codegain, tmp_path, line):
    outcome = codegain(f"{line} --plot {tmp_path}/a.png")
    assert (outcome.status, outcome.out, line.split()[-2] in outcome.err) == (2, "", True)


def test_the_y_axis_fits_what_the_x_limits_leave_in_view():
    (axes,) = api.plot(api.ber("uncoded", ebn0_db="0:12:1"), xlim=(2.5, 4.5)).axes
    points = zip(*axes.lines[0].get_data(), strict=True)
    assert [x for x, y in points if not math.isnan(y)] == [2, 3, 4, 5]  # It runs to both edges.
    assert 4e-3 < axes.get_ylim()[0] < axes.get_ylim()[1] < 0.06


def test_no_line_runs_to_zero_on_a_logarithmic_axis():
    (axes,) = api.plot(api.ber("uncoded", ebn0_db="0,1,2"), xscale="log").axes
    assert list(map(math.isnan, axes.lines[0].get_ydata())) == [True, False, False]


def test_a_point_with_no_neighbour_is_marked_and_its_rates_are_told_apart():
    (axes,) = api.plot(api.ber("golay:24,12", ebn0_db=5), show="ber,wer,undetected").axes
    assert len({line.get_fillstyle() for line in axes.lines}) == 3
    gaps = api.ber("golay:24,12", p="0.1,0,0.2,0.3")  # No rate of 0 fits the axis.
    (line,) = api.plot(gaps, show="ber").axes[0].lines
    assert (line.get_marker(), line.get_markevery()) == ("o", [0])


def test_a_long_title_is_cut_into_even_lines():
    title = api.plot(rates(), title="word " * 16 + "end").axes[0].get_title()
    assert [len(line.split()) for line in title.split("\n")] == [8, 9]


def test_one_target_gives_a_bar_for_each_scheme():
    bars = api.required(["uncoded", "rs:255,223"], ber="1e-5").figure.bars
    assert [(bar.label, bar.text) for bar in bars] == [
        ("rs:255,223", "6.16, approximation"),
        ("uncoded", "9.59"),
    ]


def test_a_title_fits_narrow_axes():
    axes = Figure(figsize=(3.5, 3)).subplots()
    api.plot(rates(), axes, title="A title that is too long for one column of a paper")
    assert axes.get_title().count("\n") == 1
