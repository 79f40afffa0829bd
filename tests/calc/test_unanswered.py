import json

import pytest


@pytest.mark.parametrize(
    ("line", "missing", "reason"),
    [
        ("required ccsds-turbo:1784,rate=1/3 uncoded --wer 1e-9", [1], "not extrapolated"),
        (
            "required ebch:128,50 ebch:256,131 rs:255,223 --undetected 1e-9",
            [1, 2],
            "at every Eb/N0",
        ),
        ("ber ccsds-turbo:1784,rate=1/3 --ebn0 0.5,9 --method tabulated", [1], "not extrapolated"),
        ("ber conv:6,5 uncoded --ebn0 3", [0], "catastrophic"),
        ("ber golay:24,12,decoder=ml --ebn0 0,30 --method tangential-sphere", [1], "1e-100"),
    ],
)
def test_one_case_with_no_answer_does_not_spoil_the_rest(codegain, line, missing, reason):
    outcome = codegain(f"{line} --format json")
    rows, value = json.loads(outcome.out)["rows"], "ber" if line.startswith("ber") else "ebn0_db"
    assert outcome.status == 0 and "warning: no answer" in outcome.err
    assert [at for at, row in enumerate(rows) if row[value] is None] == missing
    assert [at for at, row in enumerate(rows) if reason in (row.get("why") or "")] == missing


def test_a_table_with_no_answer_at_all_is_refused(codegain):
    line = "ber ccsds-turbo:1784,rate=1/3 --ebn0 8,9 --method tabulated"
    assert "not extrapolated" in codegain.refusal(line)


def test_a_grid_of_eval_keeps_a_point_with_no_answer(codegain):
    line = "eval packets.frequency length=24 errors=2"
    beyond, within = codegain.rows(f"{line} p=0.1,0.01")
    assert (beyond["peaks"], beyond["kind"]) == (None, None)
    assert "p must be below 0.0638" in beyond["why"]
    assert (within["peaks_kind"], within["probability_kind"]) == ("approximation", "exact")
    assert "heavier packets" in codegain.refusal(f"{line} p=0.1")
    assert "heavier packets" in codegain.refusal(f"{line} p=0.1,0.2")


def test_a_long_grid_of_eval_keeps_them_too(codegain):
    rows = codegain.rows("eval packets.frequency length=24 errors=2 p=0.0001:0.11:0.0001")
    assert [row["p"] for row in rows if row["peaks"] is not None][-1] == 0.0638
    assert len(rows) == 1100


def test_an_impossible_value_is_no_answer(codegain):
    line = "eval conv.truncated_sum code=conv:171,133 terms=7 ebn0_db=-3"
    assert "above 1/2" in codegain.refusal(line)


def test_simulate_keeps_a_scheme_that_cannot_be_run(codegain, tmp_path):
    line = f"simulate rm:128,64,decoder=ml uncoded --ebn0 0,1 --checkpoint {tmp_path}/c.json"
    for _ in ("run", "resume"):
        rows = codegain.rows(f"{line} --workers 1")
        assert [row["wer"] is None for row in rows] == [True, True, False, False]
        assert "cannot be run" in rows[0]["why"]


def test_simulate_keeps_a_point_beyond_its_method(codegain):
    beyond, within = codegain.rows("simulate dsc:21,11 --ebn0 40,3 --method packets")
    assert beyond["wer"] is None and "1e-290" in beyond["why"]
    assert within["wer"] > 0


def test_simulate_refuses_if_nothing_can_be_run(codegain):
    assert "cannot be run" in codegain.refusal("simulate rm:128,64,decoder=ml --ebn0 3")
