"""Nothing is acceptable once what it rested on has gone."""

import csv
import json
from datetime import timedelta
from pathlib import Path

import pytest
from pypdf import PdfReader

from shipguide.cli import main
from shipguide.formats.nmea import writer
from shipguide.formats.results.advice_csv import write_table
from shipguide.gui.reports.advice_sheet import save_pdf
from shipguide.store.logbook import Logbook

TIMELESS = Path(__file__).parent / "cases" / "timeless.csv"
HERE = (45.0, -30.0)


@pytest.fixture
def command(capsys):
    def run(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_a_forecast_that_is_saved_over_the_open_one_is_read_at_once(rig):
    rig.bridge.choose_forecast([rig.write_forecast([2] * 12)], HERE)
    assert rig.update() == "ACCEPTABLE"
    assert rig.state.outlook.danger is None
    rig.write_forecast([12] * 12)
    assert rig.update().startswith("AVOID")
    assert rig.state.situation.sea.hs_m == pytest.approx(12)
    assert rig.state.outlook.danger is not None


def test_a_forecast_that_is_deleted_gives_no_verdict_until_it_is_back(rig):
    rig.bridge.choose_forecast([path := rig.write_forecast([2] * 12)], HERE)
    rig.update()
    path.unlink()
    assert rig.update() == "NO VERDICT"
    rig.write_forecast([2] * 12)
    assert rig.update() == "ACCEPTABLE"


def test_a_forecast_serves_for_48_hours_and_a_clock_set_back_does_not_renew_it(rig):
    rig.bridge.choose_forecast([rig.write_forecast([2] * 40)], HERE)
    assert rig.wait(hours=47) == "ACCEPTABLE"
    assert any("issued 47 h ago" in each for each in rig.state.advice.warnings)
    assert rig.wait(hours=2) == "UNKNOWN OLD FORECAST"
    assert not any(step.acceptable for step in rig.state.outlook.passage.moments)
    assert rig.set_clock(hours=-30) == "UNKNOWN OLD FORECAST"


def test_a_table_that_began_twelve_days_ago_is_withheld_but_for_a_hindcast(rig, command):
    path = rig.write_forecast([2] * 60, first=rig.now - timedelta(days=12))
    asked = ("c11", "--forecast", path, "--course", 270, "--speed", 16)
    now = command("advise", *asked)
    assert (now["withheld"], now["present"]["acceptable"]) == ("old forecast", None)
    assert not any(cell["acceptable"] for cell in now["cells"])
    ahead = command("outlook", *asked, "--at", "45,-30", "--hours", 6)
    assert (ahead["withheld"], ahead["acceptable"], ahead["acceptable_until"]) == ("old forecast", None, None)
    past = command("advise", *asked, "--time", f"{rig.now - timedelta(days=2):%Y-%m-%dT%H:%M}")
    assert (past["withheld"], past["hindcast"], past["present"]["acceptable"]) == (None, True, True)


def test_an_old_forecast_does_not_hide_an_avoid(rig, command):
    path = rig.write_forecast([6] * 60, first=rig.now - timedelta(days=12))
    found = command("advise", "c11", "--forecast", path, "--course", 90, "--speed", 4)
    assert (found["withheld"], found["present"]["verdict"], found["alternatives"]) == ("old forecast", "avoid", [])


def test_sensors_do_not_renew_a_sea_that_states_no_time(rig):
    rig.bridge.choose_forecast([TIMELESS], HERE)
    assert rig.update() == "ACCEPTABLE"
    assert rig.wait(hours=6, minutes=1) == "UNKNOWN OLD SEA"
    rig.connect()
    for miles in (0, 20, 200):
        rig.sense(position=(45 + miles / 60, -30.0), seconds=2)
        assert rig.said == "UNKNOWN OLD SEA"
    rig.restart()
    rig.sense()
    assert rig.update() == "UNKNOWN OLD SEA"
    rig.bridge.confirm_sea()
    assert rig.update() == "ACCEPTABLE"


def test_listen_follows_the_forecast_as_it_rises(rig, command):
    path, log = rig.write_forecast([2, 2, 12, 12, 12], every_h=0.5), rig.folder / "log.nmea"
    with log.open("wb") as file:
        for second in range(0, 5400, 4):
            stamp = f"{rig.now + timedelta(seconds=second):%Y-%m-%d %H:%M:%S} ".encode()
            file.write(stamp + writer.heading(270) + stamp + writer.speed(16))
    found = command("listen", "c11", "--forecast", path, "--at", "45,-30", "--nmea", f"log:{log}@1000")
    assert found["verdicts"][0]["verdict"] == "acceptable"
    assert found["verdict"] == "avoid"
    assert 1800 < found["verdicts"][-1]["time_s"] <= 3605
    assert found["hs_in_use_m"] > 9
    assert all(each["acceptable"] for each in found["alternatives"])
    assert found["alternatives"] or found["least_bad"]


@pytest.mark.parametrize("reason", ["OLD SEA", "ROLL ALARM"])
def test_the_page_the_table_and_the_log_say_what_the_screen_says(rig, qapp, reason):
    rig.connect()
    rig.type_sea(2)
    rig.sense(seconds=2)
    rig.autosave.write()
    if reason == "OLD SEA":
        rig.wait(hours=7)
    rig.sense(roll_deg=24.0 * (reason != "OLD SEA"), seconds=2)
    rig.autosave.write()
    word, qualifier = rig.said.split(" ", 1)
    assert word != "ACCEPTABLE"
    save_pdf(rig.state.advice, pdf := rig.folder / "page.pdf")
    write_table(rig.state.advice, table := rig.folder / "table.csv")
    rows = list(csv.reader(table.read_text(encoding="utf-8-sig").splitlines()))
    entries = [each for each in Logbook().entries() if each.kind == "advice"]
    page = " ".join(PdfReader(pdf).pages[0].extract_text().split())
    for text in (page, next(row[1] for row in rows if row[:1] == ["Verdict"]), entries[0].text):
        assert f"{word} ({qualifier})" in text
        assert ("is 7 h old" if reason == "OLD SEA" else "oll") in text
    assert "ACCEPTABLE" not in page
    assert [each.verdict for each in entries] == [word, "ACCEPTABLE"]


@pytest.mark.parametrize("restarts", [False, True])
def test_an_old_loading_stays_old_when_the_clock_is_set_back(rig, restarts):
    rig.wait(days=15)
    assert rig.type_sea(2) == "UNKNOWN OLD LOADING"
    rig.autosave.write()
    if restarts:
        rig._traveller.shift(timedelta(days=-10))
        rig.start()
    else:
        rig.set_clock(days=-10)
    assert rig.type_sea(2) == "UNKNOWN OLD LOADING"
    rig.bridge.loading.renew()
    assert rig.update() == "ACCEPTABLE"


def test_what_the_sensors_said_does_not_come_back_as_if_it_were_typed(rig):
    rig.type_sea(2)
    rig.connect()
    rig.sense(seconds=2)
    assert rig.said == "ACCEPTABLE"
    rig.restart()
    assert rig.state.situation.course_deg is None
    assert rig.state.advice.present is None


def test_a_buoy_that_names_no_position_is_not_taken_for_another_ocean(rig, command):
    path = rig.folder / "buoy.txt"
    path.write_text(
        "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD\n#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT\n"
        f"{rig.now:%Y %m %d %H %M}  270  5.0  6.0  2.00 12.50  9.00 270\n"
    )
    asked = ("c11", "--forecast", path, "--at=-40,80", "--course", 270, "--speed", 16)
    found = command("advise", *asked)
    assert (found["withheld"], found["present"]["acceptable"]) == ("buoy of unknown position", None)
    assert command("advise", *asked, "--at-buoy")["present"]["acceptable"] is True
    assert command("outlook", *asked, "--hours", 1)["steps"][0]["acceptable"] is None
    assert command("outlook", *asked, "--hours", 1, "--at-buoy")["steps"][0]["acceptable"] is True
    rig.bridge.choose_forecast([path], (-40.0, 80.0))
    assert rig.update() == "UNKNOWN BUOY OF UNKNOWN POSITION"
    rig.bridge.confirm_sea()
    assert rig.update() == "ACCEPTABLE"
    assert rig.wait(hours=2.5) == "UNKNOWN BUOY OF UNKNOWN POSITION"  # she has run 40 NM


def test_a_fault_in_the_state_itself_takes_the_verdict_away_and_keeps_the_alarms(rig, monkeypatch):
    rig.connect()
    rig.type_sea(2)
    rig.sense(seconds=2)
    assert rig.said == "ACCEPTABLE"
    monkeypatch.setattr(rig.bridge.forecast, "update", lambda steering: 1 / 0)
    rig.sense(roll_deg=24.0)
    assert rig.said == "NO VERDICT"
    assert rig.state.alerts[0].kind == "near limit"
