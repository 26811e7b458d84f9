import numpy as np
import pytest

from shipguide.formats.results.capsize_times_csv import write_times


def test_the_example(run, qapp, tmp_path):
    outcome = run("time-to-capsize --example --t-max 2005.16 --persons 3750 --json --png", tmp_path / "plots.png")
    found = outcome.json
    assert [each["mode"] for each in found["components"]] == ["transient", "progressive", "stationary"]
    assert found["r_squared"] > 0.99
    assert found["ttc_s"] == pytest.approx({"0.5": 1306.34, "0.95": 56.94, "0.98": 50.11}, abs=20)
    assert found["potential_loss_of_life"]["0.5"] == 3750
    assert "drawn from the fitted parameters" in outcome.err
    assert (tmp_path / "plots.png").read_bytes().startswith(b"\x89PNG")


def test_runs_that_all_survive(run, qapp, tmp_path):
    write_times(tmp_path / "times.csv", np.full(100, np.inf), 3600.0)
    found = run("time-to-capsize --json --png", tmp_path / "plots.png", tmp_path / "times.csv").json
    assert (found["components"], found["r_squared"], found["survivors"]) == ([], None, 100)
    assert found["ttc_s"] == {"0.5": None, "0.95": None, "0.98": None}
    assert "unknown" in run("time-to-capsize", tmp_path / "times.csv").out


def test_traces_with_a_criterion_and_a_curve(run, tmp_path):
    traces, curve = tmp_path / "traces.csv", tmp_path / "curve.csv"
    traces.write_text("time [min],roll 1,roll 2,roll 3,roll 4,roll 5\n0,0,0,0,0,0\n60,90,45,30,20,10\n")
    curve.write_text("time [min],evacuated [%]\n0,0\n40,100\n")
    flags = "--criterion solas --persons 1000 --flooding-probability 0.1 --json --evacuation-curve"
    found = run(f"time-to-capsize {flags}", curve, traces).json
    assert found["run_time_s"] == pytest.approx([600, 1200, 1800, 2700, 3600])
    assert found["potential_loss_of_life"]["0.5"] == pytest.approx(25)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "--example"),
        ("missing.csv", "missing.csv"),
        ("--example --t-max 0", "t-max"),
        ("--example --criterion imo", "ittc-mean"),
        ("--example --evacuation-time 30", "over 30"),
        ("--example --persons -1", "persons on board"),
    ],
)
def test_bad_input(run, flags, words):
    assert words in run(f"time-to-capsize {flags}").refusal
