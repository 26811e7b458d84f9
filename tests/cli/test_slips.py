"""Every command that judges refuses a slip of the pen, until it is confirmed."""

from pathlib import Path

import pytest

from shipguide.base.folders import shipped

CASES = Path(__file__).parents[1] / "ship" / "slips"
HEAD_SEA = "--sea 1,13,0 --course 0 --speed 5"


@pytest.mark.parametrize(
    ("file", "named"), [("slip-damping-percent.toml", "give 0.005"), ("slip-kg-as-gm.toml", "Was KG typed as GM")]
)
def test_a_slip_is_refused_and_the_ship_still_opens(run, tmp_path, file, named):
    example = shipped("resources") / "voyage"
    passage = ("--route", example / "example-route.rtz", "--forecast", example / "example-forecast.csv")
    for line, *more in (
        (f"advise {HEAD_SEA}",),
        (f"advise {HEAD_SEA} --may-be-off",),
        ("voyage", *passage),
        ("booklet --out", tmp_path / "booklet.pdf"),
        ("plot max-hs --png", tmp_path / "plot.png"),
        ("calibrate",),
    ):
        refusal = run(line, *more, CASES / file).refusal
        assert named in refusal
        assert "--confirm-loading" in refusal
    assert named in " ".join(run("inspect --json", CASES / file).json["warnings"])
    assert named in " ".join(run("hydrostatics --json", CASES / file).json["warnings"])


def test_a_typed_slip_is_judged_once_it_is_confirmed(run, tmp_path):
    route, forecast = tmp_path / "route.csv", tmp_path / "forecast.csv"
    route.write_text("lat,lon\n45,-30\n45.1,-30\n")
    forecast.write_text("time,hs,tp,from\n2020-01-01T00:00,1,13,0\n2020-01-01T03:00,1,13,0\n")
    line = "voyage post-panamax --gm 14 --speed 12 --depart 2020-01-01T00:00 --json"
    files = ("--route", route, "--forecast", forecast)
    assert "1.4 m meant" in run(line, *files).refusal
    found = run(f"{line} --confirm-loading", *files).json
    assert {step["acceptable"] for step in found["steps"]} == {True}
    assert "The loading is confirmed" in " ".join(found["warnings"])


def test_a_lowered_roll_limit_is_used_and_said(run):
    found = run("advise ro-pax --roll-limit 80 --sea 2,9,0 --json").json
    assert found["roll_limit_deg"] < 50
    assert f"roll limit is lowered to {found['roll_limit_deg']:g}°" in " ".join(found["warnings"])


def test_damping_beyond_its_range_is_taken_for_per_cent(run, ship_file):
    assert "give 0.02" in run(f"advise {HEAD_SEA}", ship_file(extra="linear_damping = 2")).refusal
