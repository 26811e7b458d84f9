"""The data folders that each release left with every field filled in. write_under_way.py shows what its user did."""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path

import pytest
import time_machine

from shipguide.api import Advisor
from shipguide.formats.scenario.run import open_run
from shipguide.gui.ship.editor import Editor
from shipguide.store.logbook import Logbook
from shipguide.watch.autosave import Autosave
from shipguide.watch.bridge import Bridge, Policy
from shipguide.watch.tasks import run_at_once

FOLDERS = Path(__file__).parent / "data_folders"
each_release = pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])


@pytest.fixture(autouse=True)
def stored(release, tmp_path, monkeypatch):
    """The state as it was written, a minute ago. Afterwards nothing may have been set aside."""
    home = shutil.copytree(FOLDERS / f"{release}-under-way", tmp_path / "home")
    monkeypatch.setenv("SHIPGUIDE_HOME", str(home))
    monkeypatch.chdir(tmp_path)  # from where the state names its forecast
    document = json.loads((home / "state.json").read_text(encoding="ascii"))
    with time_machine.travel(datetime.fromisoformat(document["saved_at"]) + timedelta(minutes=1)):
        yield document["state"]
    assert [path.name for path in home.rglob("*") if ".damaged" in path.name or ".newer" in path.name] == []


def restored():
    bridge = Bridge(Advisor, run_at_once, Policy("standard", "never"))
    assert Autosave(bridge, Logbook()).restore()
    return bridge


@each_release
def test_all_that_was_entered_comes_back(stored):
    bridge = restored()
    for name in stored["inputs"].keys() - {"sea"}:
        typed = {key: text for key, text in stored["inputs"][name].items() if isinstance(text, str)}
        assert typed.items() <= getattr(bridge, name).saved().items()
    assert (bridge.limits.climate, bridge.sea.may_be_off, bridge.sensors.address) == ("worldwide", True, "udp:10110")
    assert bridge.sensors.receiver is None


@pytest.mark.parametrize("release", ["0.1.0"])
def test_the_sea_that_was_read_from_a_forecast_comes_back_with_its_time(stored):
    sea, then = restored().sea, stored["inputs"]["sea"]
    assert (sea.saved()["given"], sea.given.source) == (then["given"], then["forecast"]["source"])
    assert sea.given.validity.time == datetime.fromisoformat(then["forecast"]["times"][0])


@pytest.mark.parametrize("release", ["0.2.0"])
def test_the_downloaded_forecast_is_followed_again_from_where_she_was(stored):
    bridge = restored()
    bridge.loading.pick("post-panamax", "low-gm")  # the typed loading would be simulated
    bridge.sea.may_be_off = False
    bridge.update()
    sea = bridge.state.advice.situation.sea
    assert bridge.forecast.position == pytest.approx((36, -73), abs=0.01)
    assert sea.source.startswith("gfs-wave.grib2")
    assert sorted(each.hs_m for each in sea.systems) == pytest.approx([0.8, 1.5, 1.5], abs=0.01)
    assert (sea.wind.speed_kn, sea.wind.from_deg) == (35, 300)


@each_release
def test_the_log_keeps_its_advice_and_its_events_and_takes_more(release):
    with closing(sqlite3.connect(Logbook().path)) as connection:
        written = connection.execute("select time_utc, kind, text from entries order by id desc").fetchall()
    assert Logbook().record_event("alert", "After the upgrade.")
    newest, *others = Logbook().entries()
    assert [(each.time_utc, each.kind, each.text) for each in others] == written
    assert (newest.text, [each.kind for each in others]) == (
        "After the upgrade.",
        ["acknowledgement", "alert", "advice"],
    )
    advice = Logbook().advice(others[-1].id)
    assert (advice.present.course_deg, len(advice.situation.sea.systems)) == (45, 3)
    assert advice.present.max_hs_m == pytest.approx({"0.1.0": 6.95, "0.2.0": 4.85}[release], abs=0.05)


@each_release
def test_the_own_scenario_and_the_unsaved_ship_are_found(qapp):
    assert open_run("veering").scenario.title == "A veering swell"
    editor = Editor(None)
    assert editor.recover()
    assert (editor.document["name"], editor.is_changed) == ("Ægir II", True)
