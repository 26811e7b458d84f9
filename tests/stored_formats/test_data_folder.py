"""A whole data folder that release 0.1.0 wrote, opened as its user would. write_data_folder.py shows what they did."""

import csv
import json
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from shipguide import read_ship
from shipguide.gui.window import MainWindow
from shipguide.store.logbook import Logbook
from tests.cli.conftest import run  # noqa: F401

RELEASED = Path(__file__).parent / "data_folders" / "0.1.0"
DATABASE = "databases/gir-8e6e38f783-m1.sqlite"
ADDED_TO = {"log.sqlite", "state.json"}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Afterwards, nothing of the user's may be changed, renamed or lost."""
    folder = shutil.copytree(RELEASED, tmp_path / "home")
    monkeypatch.setenv("SHIPGUIDE_HOME", str(folder))
    yield folder
    for file in filter(Path.is_file, RELEASED.rglob("*")):
        now = (folder / file.relative_to(RELEASED)).read_bytes()
        assert file.name in ADDED_TO or now == file.read_bytes()
    assert [path.name for path in folder.rglob("*") if ".damaged" in path.name or ".newer" in path.name] == []


@pytest.fixture
def shipguide(run):  # noqa: F811
    return run


def test_the_ship_keeps_her_hull_and_loadings(shipguide):
    assert [each["name"] for each in shipguide("ships list --json").json["ships"]] == ["Ægir"]
    ship = read_ship("Ægir")
    assert ([each.name for each in ship.loadings], ship.hull.approximate) == (["laden", "ballast"], False)


def test_the_database_is_still_hers_and_is_listed_as_older(shipguide, home):
    about = shipguide("database info --json", home / DATABASE).json
    assert (about["ship"], about["format_version"], about["current"]) == ("Ægir", 1, False)
    assert shipguide("database verify --json --ship Ægir", home / DATABASE).refusal.count("older model") == 1
    assert "is not used" in shipguide("database list --json").json["databases"][0]["state"]


def test_the_sea_is_simulated_when_the_database_is_named_under_her_saved_standard(shipguide, home, few_runs):
    advice = shipguide("advise Ægir --sea 1,10,270 --json --database", home / DATABASE).json
    assert (advice["source"], advice["r2"], advice["r2_origin"]) == ("simulation", 6.84e-12, "saved")
    assert any(DATABASE.removeprefix("databases/") in warning for warning in advice["warnings"])
    assert any("calibrate it again" in warning for warning in advice["warnings"])


def test_the_log_is_listed_exported_and_drawn(shipguide, tmp_path):
    (entry,) = shipguide("log --json --csv", tmp_path / "log.csv").json["entries"]
    assert entry["text"].startswith("ACCEPTABLE 200° at 9 kn. Sea 5.0 m; this ship allows 7.0 m here.")
    (row,) = csv.DictReader((tmp_path / "log.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["ship"], row["time_utc"]) == ("Ægir", "2026-12-24T17:20:27Z")
    advice = Logbook().advice(entry["id"])
    assert (len(advice.cells), advice.present.acceptable) == (168, True)


def test_the_window_comes_back_as_it_was_left(qtbot, home):
    with closing(MainWindow()) as window:
        qtbot.addWidget(window)
        window.restore()
        inputs = window.context.bridge
        assert (window.palettes.current, inputs.own_ship.value()) == ("Dusk", (200, 9))
        assert (inputs.loading.saved()["ship"], inputs.loading.saved()["loading"]) == ("Ægir", "laden")
        assert inputs.sea.saved()["given"] == [[5.0, 10.0, 270.0, 3.3, 2.0]]
    assert json.loads((home / "state.json").read_text(encoding="ascii"))["state"]["palette"] == "Dusk"


def test_the_training_run_is_sailed_again_and_says_that_the_model_has_changed(shipguide, home):
    replay = shipguide("train --json --no-advice", home / "run.json").json
    assert [(each["time_s"], each["course_deg"], each["speed_kn"]) for each in replay["orders"]] == [(30, 120, 14)]
    assert any("the saved run to 7.8°" in warning for warning in replay["warnings"])
