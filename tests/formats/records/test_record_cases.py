"""Records as loggers, phones and spreadsheets write them, by the kind of thing that can go wrong."""

import json
from pathlib import Path

import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.cli import main
from shipguide.formats.records.capsize_runs import read_capsize_runs
from shipguide.formats.records.decay_record import read_decay
from shipguide.formats.records.roll_record import read_roll_records
from shipguide.formats.scenario.file import read_scenario
from shipguide.formats.scenario.orders import read_orders

CASES = Path(__file__).parent / "cases"
TIME = np.arange(200.0)
ROLL = np.round(10 * np.sin(2 * np.pi * TIME / 20 + 0.1), 3)


@pytest.fixture
def saved(tmp_path):
    def saved(header, *columns):
        rows = (
            ",".join(each if isinstance(each, str) else f"{each:.17g}" for each in row)
            for row in zip(*columns, strict=True)
        )
        (tmp_path / "roll.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        return tmp_path / "roll.csv"

    return saved


def same_record(path, **options):
    """Returns what the user is told."""
    (record,) = read_roll_records(path, **options)
    assert record.time_s - record.time_s[0] == pytest.approx(TIME, abs=1e-3)
    assert record.roll_deg == pytest.approx(ROLL, abs=1e-6)
    return " ".join(record.assumed)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("two-times", "'roll (deg)' is paired with 't test (s)'"),
        ("epoch-ms", "milliseconds are assumed"),
        ("sensorlogger", "not used: time, qz"),
        ("0-360", "from 0 to 360°"),
    ],
)
def test_decays(name, words):
    found = read_decay(CASES / f"decay-{name}.csv")
    assert found.decay.roll_period_s == pytest.approx(11.99, abs=0.015)
    assert found.decay.linear_damping == pytest.approx(0.030, abs=0.001)
    assert words in " ".join(found.warnings)


@pytest.mark.parametrize(
    ("name", "flags", "seconds", "deviation", "largest", "crossings", "words"),
    [
        ("millis", "--level 10", 1999, 7.27, 13, 51, "milliseconds are assumed"),
        ("serial-days", "--level 5", 399, 4.34, 7.8, 14, "days are assumed"),
        ("missing-999", "--level 20 --both-sides", 1999, 7.27, 13, 0, "-99.9 on line 702"),
        ("0-2pi", "--level 5 --radians", 399, 4.34, 7.8, 14, "from 0 to 2π"),
        ("0-2pi", "--level 5", 399, 4.34, 7.8, 14, "radians are assumed"),
        ("version-line", "--level 5", 399, 4.34, 7.8, 14, "line 2 ('!v2.4.1')"),
    ],
)
def test_statistics(capsys, name, flags, seconds, deviation, largest, crossings, words):
    path = CASES / f"roll-{name}.csv"
    (record,) = read_roll_records(path, radians=True if "--radians" in flags else None)
    assert np.ptp(record.time_s) == pytest.approx(seconds, abs=0.01)
    assert record.roll_deg.std() == pytest.approx(deviation, abs=0.01)
    assert (record.roll_deg.min(), record.roll_deg.max()) == pytest.approx((-largest, largest), abs=0.25)
    assert main(["statistics", str(path), *flags.split(), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["upcrossing_rate_per_s"] or 0) * seconds == pytest.approx(crossings, abs=0.01)
    assert words in " ".join(found["warnings"])


def test_roll_is_paired_with_its_own_time(saved):
    assert "paired with 'Time_exp'" in same_record(saved("time [s],cfd,Time_exp,roll", TIME / 2, ROLL, TIME, ROLL))
    short = [*TIME[:50] * 3, *[""] * 150]
    assert "paired with 't1 [s]'" in same_record(saved("t1 [s],roll,t2 [s],x", TIME, ROLL, short, short))
    first, second = read_roll_records(saved("t,roll,t,roll", TIME, ROLL, short, [*ROLL[:50], *[""] * 150]))
    assert (first.step_s, second.step_s, len(second.time_s)) == (1, 3, 50)


def test_a_damaged_time_is_reported_and_not_replaced_by_another_column(saved):
    with pytest.raises(InputError, match="line 2, column 1"):
        read_roll_records(saved("t test (s),roll,t (s),cfd", ["#DIV/0!", *TIME[1:]], ROLL, 2 * TIME, ROLL))


def test_of_two_times_that_agree_the_finer_is_used(saved):
    coarse = [f"2027-01-10 06:{int(t) // 60:02}:{int(t) % 60 // 2 * 2:02}" for t in TIME]
    assert "not used: time" in same_record(saved("time,millis,roll", coarse, 1000 * TIME, ROLL))


@pytest.mark.parametrize(("header", "order"), [("t model,t ship,roll", (0, 1, 2)), ("roll,t a,x,t b", (2, 0, 2, 1))])
def test_two_times_that_differ_and_head_no_blocks_are_refused(saved, header, order):
    with pytest.raises(InputError, match=r"'t \w+' and 't \w+' give different times"):
        read_roll_records(saved(header, *((TIME, 8 * TIME, ROLL)[n] for n in order)))


@pytest.mark.parametrize(
    ("heading", "time", "words"),
    [
        ("time", TIME, "seconds are assumed"),
        ("timestamp", 1.8e9 + TIME, ": seconds are assumed"),
        ("timestamp", 1.8e15 + 1e6 * TIME, "microseconds are assumed"),
        ("time", 7e11 + 1e6 * TIME, "microseconds are assumed"),  # since it was switched on, and the size of Unix ms
        ("time", 0.25 + TIME / 86400, "days are assumed"),
        ("UTC", 60000 + TIME // 60 * 100 + TIME % 60, "hhmmss"),
        ("TimeUS", 1e6 * TIME, ""),
        ("time", [f"13/01/2027 06:{int(t) // 60:02}:{int(t) % 60:02}.0" for t in TIME], ""),
    ],
    ids=range(8),
)
def test_the_unit_of_time_is_found_and_said(saved, heading, time, words):
    told = same_record(saved(f"{heading},roll [deg]", time, ROLL))
    assert words in told if words else not told


def test_a_unit_that_gives_no_ships_period(saved):
    with pytest.raises(InputError, match=r"states no unit of time.*0\.00556 s"):
        read_roll_records(saved("time,roll", TIME / 3600, ROLL))
    assert "20,000 s, which no ship has" in read_roll_records(saved("t [s],roll_deg", 1e3 * TIME, ROLL))[0].assumed[0]


@pytest.mark.parametrize(
    ("codes", "at"),
    [([-999], 50), ([99.99] * 30, 0), ([9999, -9999], 198), ([-327.68], 7), ([1e30], 9), ([127] * 3, 90)],
)
def test_codes_for_no_value_are_left_out_and_named(saved, codes, at):
    roll = ROLL.copy()
    roll[at : at + len(codes)] = codes
    (record,) = read_roll_records(saved("t [s],roll [deg]", TIME, roll))
    assert record.roll_deg.tolist() == np.delete(ROLL, range(at, at + len(codes))).tolist()
    assert f"{codes[0]:g} on line {at + 2}" in record.assumed[0]


def test_real_angles_that_look_like_codes_stay(saved):
    for roll in (np.where(np.abs(ROLL) > 9.9, 9.99 * np.sign(ROLL), ROLL), np.round(0.9 * TIME % 120, 1)):
        assert read_roll_records(saved("t [s],roll [deg]", TIME, roll))[0].roll_deg.tolist() == roll.tolist()


def test_a_trace_that_ends_in_a_leap_is_never_taken_for_a_survivor(saved):
    runs = read_capsize_runs([saved("t [s],roll [deg]", TIME, np.where(TIME < 150, ROLL, 180))])
    assert runs.times.happened.tolist() == [True]
    with pytest.raises(InputError, match="may mean a capsize or no value"):
        read_capsize_runs([saved("t [s],roll [deg]", TIME, np.where(TIME < 150, ROLL, 99.9))])


def test_angles_that_wrap_round(saved):
    assert "2π" in same_record(saved("t [s],phi [rad]", TIME, np.radians(ROLL) % (2 * np.pi)))
    assert "360°" in same_record(saved("t [s],heel", TIME, ROLL % 360))
    (listed,) = read_roll_records(saved("t [s],heel", TIME, 345 + ROLL))  # to port, and never upright
    assert listed.roll_deg == pytest.approx(ROLL - 15)
    with pytest.raises(InputError, match="upside down"):
        read_roll_records(saved("t [s],heel", TIME, (ROLL + 360) % 360 - 180))
    with pytest.raises(InputError, match="said to be degrees"):
        read_roll_records(saved("t [s],heel [deg]", TIME, np.radians(ROLL) % (2 * np.pi)))


@pytest.mark.parametrize("remark", ["Logger started", "firmware,v3.1.7", "=====,=====", "s,deg\nSmp,Avg"])
def test_a_loggers_lines_under_the_header(saved, remark):
    header = "time,roll" if remark.startswith("s,") else "time [s],roll [deg]"
    assert "left out as no data" in same_record(saved(f"{header}\n{remark}", TIME, ROLL))


def test_an_evacuation_curve_and_orders_name_what_they_leave(saved, capsys):
    curve = saved("time [min],evacuated [%],deck", [0, 30, "#45", 60], [0, 50, 60, 100], [1, 2, 3, 4])
    assert main(["time-to-capsize", "--example", "--evacuation-curve", str(curve), "--json"]) == 0
    told = " ".join(json.loads(capsys.readouterr().out)["warnings"])
    assert "line 4 ('#45 60 3')" in told
    assert "not used: deck" in told
    warnings = []
    read_orders(saved("minutes,course,speed,rudder", [1], [90], [10], [5]), read_scenario("hove-to"), warnings)
    assert warnings[0].endswith("not used: rudder.")
