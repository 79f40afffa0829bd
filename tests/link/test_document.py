import contextlib
import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from codegain.link.examples import example_names, example_text
from codegain.link.inputs import FIELDS
from codegain.link.keys import KEYS, WORDS
from codegain.link.questions import budget
from codegain.support.errors import CodegainError, InputError, TooLargeError

SAMPLE = Path(__file__).parents[1] / "fixtures" / "budget-format-1.toml"
TEXT = SAMPLE.read_text(encoding="utf-8")


def test_the_sample_of_format_1_still_gives_its_figures(lines):
    # The sample's figures are those of DSS-34 at its best elevation, and not at 20 degrees.
    gain = 68.32 + 20 * math.log10(8420 / 8425)
    best = {
        "antenna_gain": {
            "design": f"{gain} dBi",
            "adverse_by": "0.2 dB",
            "favourable_by": "0.1 dB",
        },
        "microwave_temperature": {"design": "16.28 K", "min": "15.28 K", "max": "18.28 K"},
    }
    moved = lines(source=SAMPLE)["pt_n0"]["design"]
    table = lines({"receiver": best}, SAMPLE)
    assert moved - table["pt_n0"]["design"] == pytest.approx(-0.13, abs=0.005)
    figures = [table["carrier_margin"]["design"], table["data_margin"]["mean_minus_2sigma"]]
    figures[1] += table["framing_loss"]["design"]  # The sample's figure is before this loss.
    assert figures == pytest.approx([27.76, 4.77], abs=0.005)


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace(" deg", "°").encode("cp1252"),
        TEXT.replace("favourable", "favorable").encode(),
        TEXT.replace("[path]", "[Path]").replace("bit_rate", "Bit-Rate").encode(),
        TEXT.replace('"sine"', '" Sine"').replace("DSS-34", "dss 34").encode(),
    ],
    ids=["bom", "utf-16", "crlf", "windows-1252", "american", "capitals", "loose words"],
)
def test_a_file_as_people_save_it_gives_the_same_table(tmp_path, data):
    (tmp_path / "link.toml").write_bytes(data)
    assert budget(tmp_path / "link.toml").rows == budget(SAMPLE).rows


def test_both_spellings_of_polarisation_are_one_key(lines, plain):
    assert "path_polarisation_loss" in lines({"path.losses.polarization": "1 dB"})
    both = {"range": "1 AU", "losses": {"polarisation": "1 dB", "polarization": "1 dB"}}
    with pytest.raises(InputError, match="path.losses.polarisation is given twice"):
        budget(plain | {"path": both})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "format version is missing"),
        (TEXT.replace("format = 1", "format = 2"), "upgrade codegain"),
        (TEXT.replace('"1.5 AU"', "1.5 AU"), "not valid TOML"),
        (TEXT.replace("[receiver]", "[reciever]"), "did you mean receiver"),
        (TEXT + 'frequency = "1 GHz"', "frequency belongs above the first section"),
        (TEXT + '[expected]\ndata_margn = "1 dB"', "did you mean data_margin"),
    ],
)
def test_a_broken_file_gets_its_cause(tmp_path, text, message):
    (tmp_path / "link.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        budget(tmp_path / "link.toml")


def test_limits_on_size(tmp_path, plain):
    (tmp_path / "link.toml").write_text(TEXT + "#" * 200_000, encoding="utf-8")
    with pytest.raises(TooLargeError, match="200,000 bytes"):
        budget(tmp_path / "link.toml")
    with pytest.raises(TooLargeError, match="300 inputs"):
        budget(plain, settings={f"path.losses.l{n}": "0 dB" for n in range(300)})


def test_a_curve_is_found_beside_its_budget(tmp_path, lines):
    (tmp_path / "modem.csv").write_text("Eb/N0 (dB),FER\n2,1e-2\n4,1e-4\n")
    text = TEXT.replace("ccsds-turbo:1784", "curve:modem.csv")
    (tmp_path / "link.toml").write_text(text, encoding="utf-8")
    assert lines(source=tmp_path / "link.toml")["required_ebn0"]["design"] == 3


def test_a_new_design_value_keeps_its_tolerances(lines):
    gain = lines({"transmitter.antenna_gain": "31 dBi"}, "mars-express")["transmitter_antenna_gain"]
    assert (gain["design"], gain["adverse"], gain["favourable"]) == (31, 30.5, 31.5)
    loss = lines({"receiver.losses.pointing": "0.05 dB"}, "mars-express")["receiver_pointing_loss"]
    assert (loss["adverse"], loss["favourable"]) == (0.15, 0)


def test_settings_reach_fields_tables_and_sections(lines):
    def gain(settings):
        row = lines(settings, "mars-express")["transmitter_antenna_gain"]
        return row["design"], row["adverse"]

    assert gain({"transmitter.antenna_gain.adverse": "27 dBi"}) == (29, 27)
    assert gain({"transmitter.antenna_gain": '{ design = "30 dBi" }'}) == (30, 30)
    assert gain({"transmitter": {"antenna_gain": '"28 dBi"'}}) == (28, 27.5)
    assert "carrier_margin" not in lines({"carrier": None}, "mars-express")


def _answers_or_refuses(source, settings=None):
    with contextlib.suppress(CodegainError):
        for row in budget(source, settings=settings).rows:
            assert all(math.isfinite(cell) for cell in row.values() if isinstance(cell, float))


_NUMBERS = st.sampled_from(["0", "1", "-1", "0.5", "90", "1e-9", "1e9", "1e-320", "1e308", "1e999"])
_UNITS = st.sampled_from(["", "%", "dB", "dBi", "dBW", "W", "K", "m", "deg", "Hz", "bps", "dB/K"])
_SCALARS = (
    st.tuples(_NUMBERS, _UNITS).map(" ".join) | st.none() | st.booleans() | st.text(max_size=6)
)
_SOURCES = st.sampled_from([SAMPLE, "oresat1", "voyager2", "mariner9"])


@given(
    _SOURCES,
    st.dictionaries(
        st.sampled_from([*KEYS, *WORDS, "path.losses.rain", "carrier", "path.losses"]),
        _SCALARS
        | st.lists(_SCALARS, max_size=1)
        | st.dictionaries(st.sampled_from(FIELDS), _SCALARS),
        max_size=2,
    ),
)
@settings(max_examples=300)
def test_any_settings_give_a_table_or_a_message(source, changes):
    _answers_or_refuses(source, changes)


@pytest.mark.parametrize("name", KEYS)
def test_the_ends_of_each_legal_range_give_a_table_or_a_message(name):
    key = KEYS[name]
    for source in (SAMPLE, "oresat1"):
        for end in key.legal:
            _answers_or_refuses(source, {name: f"{end!r} {key.dimension.base.name}"})


@given(st.sampled_from(example_names()), st.data())
@settings(max_examples=150)
def test_any_damage_to_a_file_gives_a_table_or_a_message(tmp_path, name, data):
    text = "\n".join(line.partition("#")[0] for line in example_text(name).splitlines())
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.text('[]{}=",.\n-09eé', max_size=3))
    text = text[:start] + patch + text[start + data.draw(st.integers(0, 30)) :]
    (tmp_path / "link.toml").write_text(text, encoding="utf-8")
    _answers_or_refuses(
        tmp_path / "link.toml", {"data.required_ebn0": "3 dB"} if "phobos" in name else None
    )
