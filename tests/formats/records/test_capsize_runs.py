import datetime
import re

import numpy as np
import openpyxl
import pytest

from resources.capsize.draw_example import example_text
from shipguide.base.errors import InputError
from shipguide.formats.records.capsize_runs import EXAMPLE, read_capsize_runs
from shipguide.formats.records.evacuation_curve import read_evacuation_curve
from shipguide.formats.results.capsize_times_csv import write_times


@pytest.fixture
def saved(tmp_path):
    def save(text, name="runs.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def pairs(runs):
    return list(zip(runs.times.time.round(6).tolist(), runs.times.happened.tolist(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "time_to_capsize_s,capsized\n1800,0\n90,1\n1800,0",
        "time_to_capsize_s,capsized\ns,-\n1800,0\n90,1\n1800,0",
        "Damage 7\nRun;Time to capsize (minutes);Survived\n1;30;yes\n2;1,5;no\n3;30;yes\nMedian;30;",
        "ttc,capsized\n,no\n90,yes\n,no",
        "TTC [min]\n>30\n1.5\nsurvived",
        "Time in minutes\n30+\n1.5\ndid not capsize",
        "Kenterzeit [h]\n0.5\n0.025\n0.5",
        "1800\n90\n1800",
        "inf\n90\nNaN",
        "ttc\n0:30:00\n0:01:30\n0:30:00",
        "run time outcome\n1 1800 survived\n2 90 capsized\n3 1800 survived",
    ],
)
def test_times_as_people_write_them(saved, text):
    assert pairs(read_capsize_runs([saved(text)], t_max_s=1800)) == [(1800, False), (90, True), (1800, False)]


def test_a_workbook_with_clock_times(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Run", "TTC", "Capsized"], [1, datetime.time(0, 1, 30), True], [2, datetime.time(0, 30), False]):
        book.active.append(row)
    book.save(tmp_path / "runs.xlsx")
    assert pairs(read_capsize_runs([tmp_path / "runs.xlsx"])) == [(90, True), (1800, False)]


def test_what_dead_ship_writes_feeds_straight_in(tmp_path):
    write_times(tmp_path / "times.csv", np.array([np.inf, 812.25, np.inf]), 3600.0)
    runs = read_capsize_runs([tmp_path / "times.csv"])
    assert (pairs(runs), runs.warnings) == ([(3600, False), (812.25, True), (3600, False)], ())


@pytest.mark.parametrize(
    "text",
    [
        "time [min],roll 2 [deg],roll 1 [deg]\n0,0,0\n1,5,-20\n2,5,-40\n3,5,",
        "Time in minutes,roll (run 1),roll (run 2)\n0,0,0\n1,20,5\n2,40,5\n3,,5",
        "time_minutes,run1,run2\n0,0,0\n1,20,5\n2,40,5\n3,,5",
        "run,time_s,roll_deg\n1,100,0\n1,220,40\n2,100,0\n2,280,5",
    ],
)
def test_traces_side_by_side_or_one_after_another(saved, text):
    assert pairs(read_capsize_runs([saved(text)])) == [(90, True), (180, False)]


def test_model_tests_in_a_file_each(saved):
    files = [saved(f"t,heel\n0,0\n10,0\n20,{top}", f"{top}.csv") for top in (60, 10)]
    assert pairs(read_capsize_runs(files, scale=36, start_s=10)) == [(30, True), (60, False)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ttc_s\n10\n20\nhe lost the file", "not read as runs"),
        ("ttc\n10\n20", "seconds are assumed"),
        ("ttc_s\n10\n1800\n1800", "2 runs end at 1800 s"),
        ("ttc_s,Hs\n10,3\n20,4", "Not read: Hs"),
        ("time_s,roll 1,roll 2\n0,0,\n1,50,", "no trace is read from roll 2"),
    ],
)
def test_nothing_is_assumed_or_left_out_in_silence(saved, text, words):
    assert words in " ".join(read_capsize_runs([saved(text)]).warnings)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ttc\n10\n-5\n20", "line 3, column 1 (ttc): '-5' is no time"),
        ("ttc\n10\nsurvived", "line 3, column 1 (ttc): has no time"),
        ("ttc,capsized\n10,1\n20,perhaps", "line 3, column 2 (capsized): 'perhaps'"),
        ("ttc,status\n10,1\n20,0", "write capsized or survived"),
        ("ttc [days]\n1\n2", "'days' is not known"),
        ("TTC* [s]\n10\n20", "holds TTC*"),
        ("1 500\n2 600\n3 700.5 4", "runs.csv"),
        ("run,time_s\n1,0\n1,5\n2,0\n2,5", "column of roll"),
    ],
)
def test_refusals(saved, text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        read_capsize_runs([saved(text)])


@pytest.mark.parametrize(("unit", "half"), [("[%]", 50), ("(persons)", 200), ("", 0.5)])
def test_evacuation_curves(saved, unit, half):
    curve = read_evacuation_curve(saved(f"time [min],evacuated {unit}\n0,0\n30,{half}"), persons=400)
    assert (curve.time_s.tolist(), curve.share.tolist()) == ([0, 1800], [0, 0.5])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,evacuated [%]\n0,0\n30,50", "states no unit"),
        ("time_s,evacuated\n0,0\n30,50", "line 3.*not from 0 to 1"),
        ("time_s,evacuated [%]\n0,60\n30,50", "line 3.*less than at an earlier time"),
        ("time_s,evacuated [persons]\n0,0\n30,50", "--persons"),
    ],
)
def test_bad_evacuation_curves(saved, text, words):
    with pytest.raises(InputError, match=words):
        read_evacuation_curve(saved(text))


def test_the_example_is_what_its_script_draws():
    assert EXAMPLE.read_text(encoding="utf-8") == example_text()
