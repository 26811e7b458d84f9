import numpy as np
import pytest

BEAM_SEA = "feeder --gm 2.5 --course 0 --speed 5"


def test_the_rate_is_events_over_exposure_within_its_bounds(run):
    line = f"rate {BEAM_SEA} --sea 4,10,90 --roll-limit 15 --hours 20"
    counted = run(f"{line} --json").json
    assert counted["events"] > 5
    assert counted["rate_per_s"] == pytest.approx(counted["events"] / counted["exposure_s"])
    assert counted["rate_lower_per_s"] < counted["rate_per_s"] < counted["rate_upper_per_s"]
    assert (counted["roll_limit_deg"], counted["acceleration_limit_g"]) == (15, None)
    assert f"{counted['rate_upper_per_s']:.3g} per s" in run(line).out


def test_the_seed_decides_the_count_and_the_threads_do_not(run):
    line = f"rate {BEAM_SEA} --sea 4,10,90 --roll-limit 15 --hours 20 --json"
    one, two, other = (run(f"{line} {flags}").json for flags in ("--threads 1", "--threads 2", "--seed 1"))
    assert one == two
    assert one["exposure_s"] != other["exposure_s"]


def test_no_event_is_a_bound_and_not_a_rate_of_zero(run):
    line = f"rate {BEAM_SEA} --sea 0.5,10,90 --hours 2"
    counted = run(f"{line} --json").json
    assert counted["events"] == 0
    assert counted["rate_upper_per_s"] > 1 / counted["exposure_s"]
    assert (counted["roll_limit_deg"], counted["acceleration_limit_g"]) == (25, 0.5)
    assert "only the upper bound is known" in run(line).out


def test_the_record_matches_its_summary_and_the_sea(run, tmp_path):
    path = tmp_path / "record.csv"
    summary = run(f"simulate {BEAM_SEA} --sea 1.2,8,90 --swell 1.6,13,200 --hours 3 --json --out", path).json
    record = np.genfromtxt(path, delimiter=",", names=True)
    assert record.dtype.names == ("time_s", "wave_m", "roll_deg", "lateral_acceleration_g")
    assert (summary["file"], summary["rows"], summary["capsized"]) == (str(path), len(record), False)
    assert [system["gamma"] for system in summary["sea"]["systems"]] == [3.3, 7]
    assert record["time_s"][-1] == pytest.approx(3 * 3600, abs=2)
    assert np.ptp(np.diff(record["time_s"])) < 1e-5
    assert 4 * record["wave_m"].std() == pytest.approx(2.0, rel=0.1)
    for name in record.dtype.names[1:]:
        assert summary["std"][name] == pytest.approx(record[name].std(), rel=1e-4)
        assert summary["max"][name] == pytest.approx(np.abs(record[name]).max(), rel=1e-4)


def test_a_seed_repeats_the_record(run, tmp_path):
    records = []
    for seed in (5, 5, 6):
        outcome = run(f"simulate {BEAM_SEA} --sea 2,9,90 --hours 0.1 --seed {seed} --out", tmp_path / "record.csv")
        assert "Roll [deg]" in outcome.out
        records.append((tmp_path / "record.csv").read_bytes())
    assert records[0] == records[1] != records[2]


def test_a_capsize_is_the_first_thing_said(run, tmp_path):
    line = "simulate feeder --gm 0.1 --draught 9.5 --sea 12,11,180 --course 20 --speed 18 --hours 10"
    assert run(f"{line} --out", tmp_path / "record.csv").out.startswith("CAPSIZED")
    summary = run(f"{line} --json --out", tmp_path / "record.csv").json
    assert summary["capsized"] is True
    assert summary["duration_s"] < 10 * 3600
