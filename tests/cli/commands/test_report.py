"""`shipguide report`, on a record whose contents are known."""

import csv
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
import time_machine

from shipguide.formats.nmea import writer
from shipguide.store.half_hours import Judged
from shipguide.store.logbook import Logbook
from shipguide.store.motions import MotionRecord, Stretch

START = datetime(2026, 3, 1, 6, tzinfo=UTC)
PERIOD = "report --from 2026-03-01T06:00 --to 2026-03-01T08:00"
JUDGED = Judged("ACCEPTABLE", 9.0, 18.0, 5.0, 4.0, "Hs 5.0 m", "Ægir", "laden", 2.4)


def sail(record):
    """Two hours over the date line. She rolls 27° to port at 06:50:15, and at 07:00 turns from 355° to 040°."""
    t = np.arange(0, 7200, 0.5)
    roll = (4 + 23 * np.exp(-(((t - 3015) / 60) ** 2))) * np.sin(2 * np.pi * t / 20)
    course = (np.interp(t, [3600, 3780], [355, 400]) + 2 * np.sin(t / 7)) % 360
    lon = (179.8 + t / 18000 + 180) % 360 - 180
    samples = np.column_stack([roll, np.sin(t / 1.6), np.cos(t / 1.6), course, 0 * t + 16, 45 + t / 18000, lon])
    record.add([Stretch(START.timestamp(), samples, JUDGED)])


def log(minutes, kind, text):
    with time_machine.travel(START + timedelta(minutes=minutes), tick=False):
        assert Logbook().record_event(kind, text)


def rows_of(path, kind=None):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [row for row in csv.DictReader(file) if row.get("kind") == kind]


@pytest.fixture(autouse=True)
def _home(tmp_path, monkeypatch):
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path / "home"))


def test_the_report_has_the_peak_the_alteration_the_alert_and_the_remarks(run_apart, tmp_path):
    sail(MotionRecord())
    log(50, "alert", "Roll is near the limit.")
    log(130, "alert", "After the period.")
    pdf, table, samples = (tmp_path / name for name in ("r.pdf", "r.csv", "s.csv"))
    files = ("--pdf", pdf, "--csv", table, "--samples", samples)
    found = run_apart(f"{PERIOD} --json", *files, "--remarks", "=2 boxes lost").json
    peak = found["peaks"][0]
    assert (peak["time"], peak["largest_roll_deg"]) == ("2026-03-01T06:50:15Z", -27)
    assert (peak["lat_deg"], peak["lon_deg"]) == pytest.approx((45.1675, 179.9675), abs=1e-3)
    assert (found["roll_recorded_s"], found["warnings"]) == (7200, [])
    assert (found["largest_roll_deg"], found["largest_roll_time"]) == (27, "2026-03-01T06:50:15Z")
    first, *others = found["half_hours"]
    assert (first["time"], first["predicted_roll_std_deg"], len(others)) == ("2026-03-01T06:00:00Z", 2.4, 3)
    assert first["roll_std_deg"] == pytest.approx(4 / 2**0.5, rel=0.01)
    assert pdf.read_bytes().startswith(b"%PDF")
    (turn,), (alert,), (remark,) = (rows_of(table, kind) for kind in ("alteration", "alert", "remark"))
    assert "2026-03-01T06:59" < turn["time_utc"] < "2026-03-01T07:01"
    assert float(turn["course_deg"]) == pytest.approx(40, abs=4)
    assert (alert["text"], remark["text"]) == ("Roll is near the limit.", "'=2 boxes lost")
    assert (len(rows_of(table, "minute")), len(rows_of(samples))) == (120, 14400)


def test_a_peak_outside_the_period_is_not_in_it(run):
    sail(MotionRecord())
    found = run("report --from 2026-03-01T06:55 --to 2026-03-01T07:30 --json").json
    assert abs(found["peaks"][0]["largest_roll_deg"]) == pytest.approx(4, abs=0.01)


def test_the_peak_outlives_its_samples(run):
    sail(MotionRecord(kept_s=1800))
    found = run(f"{PERIOD} --json").json
    assert (found["peaks"][0]["time"], found["peaks"][0]["largest_roll_deg"]) == ("2026-03-01T06:50:15Z", -27)
    assert "only the figures" in found["warnings"][0]


def test_what_was_logged_in_practice_is_not_in_her_report(run):
    sail(MotionRecord())
    MotionRecord().add([], practice=(START.timestamp() + 600, START.timestamp() + 1200))
    for minutes, text in ((15, "In the exercise."), (25, "Replay: in a log."), (50, "Her own.")):
        log(minutes, "alert", text)
    found = run(f"{PERIOD} --json").json
    assert (found["alerts"], found["warnings"][0][-4:]) == (1, ": 2.")


def test_a_replay_by_listen_is_reported_only_as_practice(run, tmp_path):
    lines = [writer.own_ship(n / 2, 270, 12, 6 * np.sin(np.pi * n / 20)) for n in range(241)]
    (feed := tmp_path / "feed.nmea").write_bytes(b"".join(lines))
    assert run("listen c11 --json --nmea", f"log:{feed}@1000").json["roll_samples"]
    assert "nothing is recorded" in run("report").refusal
    found = run("report --practice --json").json
    assert abs(found["peaks"][0]["largest_roll_deg"]) == pytest.approx(6, abs=0.1)
    assert found["roll_recorded_s"] == pytest.approx(120, abs=2)


def test_a_damaged_record_is_said_and_the_log_is_still_reported(run):
    log(50, "alert", "Roll is near the limit.")
    MotionRecord().path.write_bytes(b"not a database" * 100)
    found = run(f"{PERIOD} --json").json
    assert (found["alerts"], found["peaks"]) == (1, [])
    assert "Motions are missing" in found["warnings"][0]


def test_bad_input_is_refused(run):
    sail(record := MotionRecord())
    assert "does not begin before" in run("report --from 2026-03-02 --to 2026-03-01").refusal
    assert "another name" in run(f"{PERIOD} --csv", record.path).refusal
