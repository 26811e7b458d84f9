"""The record, from the sensors to the file."""

import math
import sqlite3
from contextlib import closing

import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.formats.nmea.measurements import Heave, Pitch, Training
from shipguide.live.alerts import NOT_RECORDED, NOT_RESTORED
from shipguide.store.half_hours import COURSE, ROLL, Judged
from shipguide.store.motions import MotionRecord, Stretch
from shipguide.watch.record.recording import Recorder


def recording(rig, **options):
    rig.type_sea(2.0)
    rig.connect()
    return Recorder(rig.bridge, ticks=lambda: rig.ticks_s, **options)


def sail(rig, recorder, seconds, roll_deg=3.0, more=()):
    """She rolls with a period of 20 s."""
    for _ in range(2 * seconds):
        swing = math.sin(2 * math.pi * rig.ticks_s / 20)
        rig.bridge.sensors.monitor.take([Pitch(swing, "XDR"), Heave(2 * swing, "XDR"), *more])
        rig.sense(roll_deg=roll_deg * swing, seconds=0.5)
        recorder.update()


def steady(start_s, count, roll_deg):
    return Stretch(
        start_s, np.tile([roll_deg, 0, 0, 270, 16, 45, -30], (count, 1)), Judged(predicted_roll_deg=roll_deg)
    )


def test_a_crash_loses_under_ten_seconds_and_the_figures_are_those_of_a_sine(rig):
    start_s = rig.now.timestamp()
    sail(rig, recording(rig), 64)
    times_s, values, _ = MotionRecord().samples(start_s - 10, start_s + 100)
    assert times_s[-1] > start_s + 54
    assert set(np.diff(times_s)) == {0.5}
    assert values[:, ROLL] == pytest.approx(3 * np.sin(2 * np.pi * (times_s - start_s) / 20), abs=0.5)
    assert values[-1, COURSE:].tolist() == [270, 16, 45, -30]
    measured = MotionRecord().half_hours(start_s + 1)[0].measured
    spreads = (measured.roll_std_deg, measured.pitch_std_deg, measured.heave_std_m)
    assert spreads == pytest.approx(np.array([3, 1, 2]) / math.sqrt(2), rel=0.03)


def test_a_heavy_roll_is_kept_beside_what_was_predicted_before_it(rig):
    recorder = recording(rig)
    sail(rig, recorder, 20, roll_deg=0.5)
    predicted_deg = rig.state.advice.present.expected_roll_deg
    sail(rig, recorder, 20, roll_deg=27)
    recorder.close()
    last = MotionRecord().half_hours()[-1]
    assert abs(last.measured.largest_roll_deg) == pytest.approx(27)
    assert (last.judged.predicted_roll_deg, last.judged.given_hs_m) == (predicted_deg, 2.0)


def test_the_trainers_feed_has_a_record_of_its_own(rig):
    recorder = recording(rig)
    sail(rig, recorder, 12, more=[Training("TXT")])
    recorder.close()
    assert MotionRecord().half_hours() == []
    assert len(MotionRecord().practice()) == 1
    assert MotionRecord.of_practice().half_hours()[-1].measured.roll_max_deg == pytest.approx(3)


def test_a_disk_that_takes_nothing_is_said_and_stops_no_verdict(rig):
    told, start_s = [], rig.now.timestamp()
    recorder = recording(rig, tell=told.append)
    MotionRecord().path.mkdir(parents=True)
    sail(rig, recorder, 12, roll_deg=0.5)
    assert rig.state.advice.present.acceptable
    assert [each.text for each in rig.state.alerts if each.kind == NOT_RECORDED] == told != []
    MotionRecord().path.rmdir()
    sail(rig, recorder, 6, roll_deg=0.5)
    assert NOT_RECORDED not in [each.kind for each in rig.state.alerts]
    assert len(MotionRecord().samples(start_s, start_s + 12).times_s) == 24


def test_a_damaged_record_is_set_aside_and_that_is_said(rig):
    recorder, path = recording(rig), MotionRecord().path
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"not a database" * 100)
    sail(rig, recorder, 7)
    (kept,) = path.parent.glob("motions.damaged-*")
    assert [kept.name in each.text for each in rig.state.alerts if each.kind == NOT_RESTORED] == [True]
    assert MotionRecord().half_hours()


def test_old_samples_go_and_their_half_hours_stay_whatever_the_clock_does(tmp_path):
    record = MotionRecord(tmp_path / "motions.sqlite", kept_s=3600)
    for start_s, roll_deg in ((0, 1), (1800, 2), (1e9 - 1000, 3)):
        record.add([steady(start_s, 3600, roll_deg)])
    assert [len(record.samples(start_s, start_s + 1800).times_s) for start_s in (0, 1800)] == [0, 3600]
    assert [each.judged.predicted_roll_deg for each in record.half_hours()] == [1, 2, 3]
    record.add([steady(1900, 10, -9), steady(2000, 10, 0)])
    assert record.half_hours()[1].measured.largest_roll_deg == -9


def test_damaged_samples_are_counted_and_a_newer_record_is_left_alone(tmp_path):
    record = MotionRecord(tmp_path / "motions.sqlite")
    record.add([steady(0, 10, 1), steady(60, 10, 2)])
    with closing(sqlite3.connect(record.path, isolation_level=None)) as connection:
        connection.execute("UPDATE stretches SET samples = substr(samples, 1, length(samples) - 2) WHERE start_s = 0")
        assert (len((found := record.samples(0, 100)).times_s), found.damaged) == (10, 1)
        connection.execute("PRAGMA user_version = 2")
    before = record.path.read_bytes()
    with pytest.raises(InputError, match="newer"):
        record.add([steady(120, 10, 1)])
    assert record.path.read_bytes() == before
