"""A whole data folder that release 0.2.0 wrote. write_data_folder_0_2_0.py shows what its user did."""

import csv
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from shipguide import read_ship
from shipguide.download.service import saved_service
from shipguide.gui.ship.editor import Editor
from shipguide.gui.window import MainWindow
from shipguide.guidance.identity import MODEL_VERSION
from shipguide.store.logbook import Logbook
from tests.cli.conftest import run  # noqa: F401

RELEASED = Path(__file__).parent / "data_folders" / "0.2.0"
DATABASE = "databases/gir-8e6e38f783-m2.sqlite"
ADDED_TO = {"log.sqlite", "state.json", "voyage.json"}
IS_SAME_MODEL = MODEL_VERSION == 2


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Afterwards, nothing of the user's may be changed or lost. An unsaved ship takes the name of its new window."""
    folder = shutil.copytree(RELEASED, tmp_path / "home")
    monkeypatch.setenv("SHIPGUIDE_HOME", str(folder))
    yield folder
    for file in filter(Path.is_file, RELEASED.rglob("*")):
        (now,) = folder.glob("unsaved-*") if "unsaved" in file.name else [folder / file.relative_to(RELEASED)]
        assert now.read_bytes() == file.read_bytes() or file.name in ADDED_TO
    assert [path.name for path in folder.rglob("*") if ".damaged" in path.name or ".newer" in path.name] == []


@pytest.fixture
def shipguide(run):  # noqa: F811
    return run


def test_the_ship_keeps_her_hull_and_loadings(shipguide):
    assert [each["name"] for each in shipguide("ships list --json").json["ships"]] == ["Ægir"]
    ship = read_ship("Ægir")
    assert ([each.name for each in ship.loadings], ship.hull.approximate) == (["laden", "ballast"], False)


def test_the_database_is_listed(shipguide, home):
    about = shipguide("database info --json", home / DATABASE).json
    (loading,) = about["loadings"]
    assert (about["ship"], about["format_version"], about["current"]) == ("Ægir", 2, IS_SAME_MODEL)
    assert (loading["name"], loading["periods_s"], loading["share_built"]) == ("laden", [9, 12], 1)
    assert shipguide("database list --json").json["databases"][0]["state"].startswith("Ægir: laden")
    assert shipguide("inspect --json", home / DATABASE).json["ship"] == "Ægir"


def test_her_database_is_found_and_her_standard_applies(shipguide, few_runs):
    advice = shipguide("advise Ægir --sea 1,10,270 --json").json
    assert (advice["r2"], advice["r2_origin"], advice["bow_height_m"]) == (6.99e-12, "saved", 14)
    assert advice["source"] == ("database" if IS_SAME_MODEL else "simulation")
    assert any("Not used" in each and "older model" in each for each in advice["warnings"]) is not IS_SAME_MODEL


def test_the_log_is_listed_exported_and_drawn(shipguide, tmp_path):
    (entry,) = shipguide("log --json --csv", tmp_path / "log.csv").json["entries"]
    assert entry["text"].startswith("ACCEPTABLE 200° at 9 kn. Sea 3.61 m; this ship allows 5.2 m")
    (row,) = csv.DictReader((tmp_path / "log.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["ship"], row["time_utc"]) == ("Ægir", "2026-12-31T07:22:19Z")
    advice = Logbook().advice(entry["id"])
    assert (len(advice.cells), advice.present.max_hs_m) == (1440, 5.26)


def test_the_window_and_its_voyage_come_back_as_they_were_left(qtbot):
    with closing(MainWindow()) as window:
        qtbot.addWidget(window)
        window.restore()
        inputs = window.context.bridge
        assert (window.palettes.current, inputs.own_ship.value()) == ("Night", (200, 9))
        assert (inputs.loading.saved()["ship"], inputs.loading.saved()["loading"]) == ("Ægir", "laden")
        assert inputs.sea.saved()["given"] == [[3, 9.5, 270, 3.3, 2], [2, 11.5, 300, 7, 14]]
        assert list(inputs.sea.saved()["wind"]) == [25, 260]
        draft = window.open_tab("Voyage").editor.draft
    (leg,) = draft.edited.legs
    assert (draft.edited.name, leg.end, leg.great_circle, leg.speed_kn) == ("Ægir's route", (41, -179), True, 12.5)
    assert [path.is_file() for path in (draft.route_file, *draft.forecast_files)] == [True, True]
    assert draft.closed == (("Exercise", ((43, 179), (43, -179), (44, 180))),)
    assert (draft.departure, draft.pilotage, draft.clearance) == ("2026-01-10 06:00", "20", "8")


def test_the_download_settings_and_the_unsaved_ship_are_kept(qapp):
    assert saved_service().server == "http://127.0.0.1:8642"
    editor = Editor(None)
    assert editor.recover()
    assert (editor.document["depth_m"], editor.is_changed) == (12, True)


def test_the_training_run_is_sailed_again(shipguide, home):
    replay = shipguide("train --json --no-advice", home / "run.json").json
    assert [(each["time_s"], each["course_deg"], each["speed_kn"]) for each in replay["orders"]] == [(30, 120, 14)]
    says_that_it_differs = any("the saved run to 8.2°" in warning for warning in replay["warnings"])
    assert replay["max_roll_deg"] == pytest.approx(8.21, abs=0.1) or (says_that_it_differs and not IS_SAME_MODEL)
