"""What users stored with a released version opens whole in every later release.

The files here are never edited or made again. A new version of a format adds `NAME-VERSION.*`, and a test of it.
"""

import ast
import json
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
from click.testing import CliRunner

import shipguide
from shipguide import Condition, InputError, Sea, read_ship
from shipguide.cli.commands.database import database
from shipguide.download.service import saved_service
from shipguide.formats.scenario.file import read_scenario
from shipguide.formats.scenario.run import read_run
from shipguide.gui.ship.editor import Editor
from shipguide.gui.window import MainWindow
from shipguide.guidance.identity import MODEL_VERSION
from shipguide.guidance.saved_standard import standard_of
from shipguide.store.build import plan
from shipguide.store.library import Library, file_name
from shipguide.store.logbook import Logbook
from shipguide.store.motions import MotionRecord
from shipguide.store.voyage import load_draft, voyage_file

HERE = Path(__file__).parent
# The name of each format's files here, by the module and constant that hold its version.
STORED = {
    "download/service.py VERSION": "download",
    "formats/ship/schema.py FORMAT_VERSION": "ship",
    "formats/scenario/schema.py FORMAT_VERSION": "scenario",
    "formats/scenario/run.py FORMAT_VERSION": "run",
    "gui/ship/editor.py RECOVERY_VERSION": "unsaved-ship",
    "store/logbook.py VERSION": "log",
    "store/motions.py VERSION": "motions",
    "store/schema.py FORMAT_VERSION": "database",
    "store/session.py VERSION": "state",
    "guidance/saved_standard.py FORMAT_VERSION": "standard",
    "store/voyage.py VERSION": "voyage",
}
NOT_READ_FROM_USERS = {
    "cli/checking/outcome.py FORMAT_VERSION",  # shipped with each release
    "formats/results/advice_csv.py VERSION",  # an export
    "formats/results/ballast_files.py FORMAT_VERSION",  # an export
    "formats/results/routing_json.py FORMAT_VERSION",  # an export
    "formats/results/voyage_files.py FORMAT_VERSION",  # an export
    "guidance/identity.py MODEL_VERSION",  # of the figures, and not of a layout
}


def version_constants():
    package, found = Path(shipguide.__file__).parent, {}
    for file in package.rglob("*.py"):
        if "VERSION" in (text := file.read_text(encoding="utf-8")):
            for node in ast.parse(text).body:
                if isinstance(node, ast.Assign | ast.AnnAssign):
                    target = node.targets[0] if isinstance(node, ast.Assign) else node.target
                    pairs = zip(
                        getattr(target, "elts", [target]), getattr(node.value, "elts", [node.value]), strict=False
                    )
                    for name, value in pairs:
                        if getattr(name, "id", "").endswith("VERSION"):
                            found[f"{file.relative_to(package).as_posix()} {name.id}"] = getattr(value, "value", None)
    return found


@pytest.fixture
def placed(tmp_path, monkeypatch):
    """Copies a file into an empty data folder, under the name that it had there."""
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path))

    def place(name, as_name=None):
        path = tmp_path / (as_name or name)
        path.parent.mkdir(exist_ok=True)
        return Path(shutil.copyfile(HERE / name, path))

    return place


@pytest.fixture(scope="module")
def ship():
    return read_ship(HERE / "ship-1.toml")


def test_every_version_of_every_format_has_a_file():
    constants = version_constants()
    assert set(constants) - NOT_READ_FROM_USERS == set(STORED), "keep a file of a new format here, and list it"
    wanted = {f"{name}-{n}" for constant, name in STORED.items() for n in range(1, constants[constant] + 1)}
    files = {file.stem: file.name for file in HERE.glob("*-*")}
    assert set(files) == wanted
    assert [name for name in files.values() if f'"{name}"' not in Path(__file__).read_text(encoding="utf-8")] == []


def test_ship_1(ship):
    (laden, ballast), (point,) = ship.loadings, ship.points
    assert (ship.name, ship.lpp_m, ship.breadth_m, ship.depth_m, ship.service_speed_kn) == ("Ægir", 130, 22, 11.5, 18)
    assert (ship.bilge_keel.length_m, ship.bilge_keel.breadth_m) == (35, 0.3)
    assert (ship.propulsion.resistance_kilonewtons, ship.propulsion.wake_fraction) == ((210, 560), 0.28)
    assert (point.name, point.x_m, point.y_m, point.z_m) == ("top tier", 100, 9, 24)
    assert (laden.draught_m, laden.gm_m, laden.roll_period_s, laden.probability) == (8, 1.1, 17, 0.7)
    assert (laden.roll_limit_deg, laden.acceleration_limit_g, laden.windage_area_m2) == (24, 0.45, 1900)
    assert (ballast.trim_m, ballast.kg_m, ballast.roll_gyradius_m, ballast.quadratic_damping) == (1, 8, 8.6, 0.4)
    assert (ballast.booklet.km_m, ballast.booklet.gz_m) == (10.3, (0.41, 0.86, 1.3))


def test_database_1_is_listed_and_gives_no_verdict_when_it_is_named(placed, ship):
    path = placed("database-1.sqlite")
    listed = json.loads(CliRunner().invoke(database, ["info", str(path), "--json"]).stdout)
    (loading,) = listed["loadings"]
    assert (listed["ship"], listed["model_version"], listed["current"]) == ("Ægir", 1, False)
    assert (loading["name"], loading["gm_m"], loading["periods_s"], loading["share_built"]) == ("laden", 1.1, [10], 1)
    later_keys = {"max_hs_m": None, "max_wind_kn": None, "roll_origin": "given"}
    assert loading["limits"] == {"acceleration_g": 0.45, "roll_deg": 24} | later_keys
    assert "laden" in CliRunner().invoke(database, ["info", str(path)]).stdout
    condition = Condition(ship, ship.loading())
    advisor, situation = shipguide.Advisor(database=path), shipguide.Situation(condition, Sea.of(0.5, 10, 0))
    found = advisor.verdicts(situation.rules, situation.sea, [(0.0, 3.0)])
    assert (found.source, found.cells[0].verdict, advisor.is_prepared(condition)) == ("simulation", "acceptable", False)
    assert any("older model" in warning for warning in found.warnings)
    with pytest.raises(InputError, match=r"older model.* left as it is"):
        plan([condition], path)


def test_database_1_that_is_merely_found_is_kept_and_listed_and_gives_no_verdict(placed, ship):
    path = placed("database-1.sqlite", "databases/" + file_name(ship).replace(f"-m{MODEL_VERSION}", "-m1"))
    condition, before = Condition(ship, ship.loading()), path.read_bytes()
    lookup = Library().find(condition, Sea.of(3, 10, 0))
    assert (lookup.entry, "an older model" in lookup.warnings[0]) == (None, True)
    listed = json.loads(CliRunner().invoke(database, ["list", "--json"]).stdout)["databases"]
    assert listed[0] == {"file": str(path), "state": "Ægir: laden. It is of model 1, and is not used"}
    assert plan([condition])[0] == path.with_name(file_name(ship))
    assert path.read_bytes() == before


@pytest.mark.parametrize("model", [MODEL_VERSION, MODEL_VERSION + 1])
@pytest.mark.parametrize(("name", "own_model"), [("database-2.sqlite", 2), ("database-3.sqlite", 3)])
def test_databases_2_and_3_are_listed_by_any_model_and_answer_for_their_own(
    placed, ship, monkeypatch, name, own_model, model
):
    monkeypatch.setattr("shipguide.cli.database_report.MODEL_VERSION", model)
    monkeypatch.setattr("shipguide.store.database.MODEL_VERSION", model)
    path, condition = placed(name), Condition(ship, ship.loading())
    (loading,) = json.loads(CliRunner().invoke(database, ["info", str(path), "--json"]).stdout)["loadings"]
    assert (loading["periods_s"], loading["share_built"], loading["wave_angles_deg"]) == ([9, 12], 1, None)
    assert loading["errors"]["heights"] > 0
    if model == own_model:
        sea = Sea((shipguide.WaveSystem(2, 9.5, 0), shipguide.WaveSystem.swell(2, 11, 120)))
        for each in (sea, sea.with_depth(25.0)):
            assert shipguide.advise(shipguide.Situation(condition, each), database=path).source == "database"
    else:
        lookup = Library(path).find(condition)
        assert (lookup.entry, "an older model" in lookup.warnings[0]) == (None, True)


def test_log_1_is_read_drawn_and_added_to(placed):
    placed("log-1.sqlite", "log.sqlite")
    book = Logbook()
    assert book.record_event("alert", "later")
    later, alert, shown = book.entries()
    assert (later.text, alert.text, alert.time_utc) == ("later", "Roll of 21° to port", "2026-12-21T07:37:16Z")
    assert (shown.verdict, shown.course_deg, shown.speed_kn) == ("AVOID", 90, 12)
    assert (shown.sea, shown.alternatives) == ("Hs 6 m, Tp 14 s, from 270°", "190° at 12 kn.\n015° at 22 kn.")
    advice = book.advice(shown.id)
    assert (len(advice.cells), advice.present.max_hs_m, advice.present.cause) == (168, 2.11, "parametric")
    assert [(each.course_deg, each.speed_kn) for each in advice.alternatives] == [(190, 12), (15, 22)]


def test_log_1_takes_new_advice_beside_its_own(placed):
    path, book = placed("log-1.sqlite", "log.sqlite"), Logbook()
    entries, old, c11 = book.entries(), book.advice(1), read_ship("c11")
    new = shipguide.advise(shipguide.Situation(Condition(c11, c11.loading()), Sea.of(3, 10, 0)))
    assert book.record(new)
    assert (book.entries()[1:], book.advice(1).cells, book.advice(3).cells) == (entries, old.cells, new.cells)
    with closing(sqlite3.connect(path)) as connection:  # so that a release that cannot draw it leaves it alone
        assert connection.execute("PRAGMA user_version").fetchone() == (2,)


def test_log_2(placed):
    placed("log-2.sqlite", "log.sqlite")
    alert, shown = Logbook().entries()
    assert (alert.text, shown.course_deg, shown.speed_kn) == ("Roll of 21° to port", 270, 8)
    advice = Logbook().advice(shown.id)
    cell = advice.cells[100]
    assert (len(advice.cells), cell.course_deg, cell.speed_kn, cell.verdict, cell.danger) == (
        1872,
        140,
        1,
        "avoid",
        True,
    )
    assert (cell.max_hs_m, cell.danger_hs_m, cell.rf, cell.expected_roll_deg) == (1.98, 2.71, 0.00012, 47)


def test_state_1(placed, qtbot):
    path = placed("state-1.json", "state.json")
    stored = json.loads(path.read_text(encoding="ascii"))["state"]
    with closing(MainWindow()) as window:
        qtbot.addWidget(window)
        window.restore()
        inputs, fields = window.context.bridge, window.bridge.inputs
        assert (window.palettes.current, window.bridge.display.head_up.isChecked()) == ("Night", True)
        assert inputs.own_ship.value() == (fields.own_ship.course.value(), fields.own_ship.speed.value()) == (90, 12)
        assert (inputs.loading.saved()["ship"], inputs.loading.saved()["gm"]) == ("feeder", "1.5")
        assert (inputs.limits.saved()["roll"], fields.sea.may_be_off.isChecked()) == ("22", True)
        assert inputs.sea.given.validity.time == datetime(2026, 3, 14, 6, tzinfo=UTC)
        assert inputs.sea.saved()["given"] == stored["inputs"]["sea"]["given"]


def test_voyage_1(placed):
    placed("voyage-1.json", "voyage.json")
    draft = load_draft(voyage_file())
    first, second = draft.edited.legs
    assert (draft.route_file.name, draft.route_number, draft.edited.name) == ("plan.rtz", 2, "Ægir's route (edited)")
    assert (first.end, first.great_circle, first.speed_kn, second.speed_kn) == ((41.5, 179), True, 12, 10.5)
    assert (second.wait_h, second.due) == (2, datetime(2026, 1, 10, 14, tzinfo=UTC))
    assert draft.forecast_files[0].is_file()  # the example, wherever it is installed
    assert draft.closed == (("Exercise", ((42, 179), (42, -179), (43, 180))),)
    assert (draft.departure, draft.pilotage, draft.period, draft.clearance) == ("2026-01-10 06:00", "30", "9", "8")
    assert draft.polar_waters is False


def test_standard_1(placed, ship):
    placed("standard-1.json", "standards/69cfe273f8c5132df3a692fb.json")
    standard = standard_of(ship)
    assert (standard.origin, standard.r2, standard.climate.period) == ("saved", 3e-11, "Tp")
    assert standard.climate.model.counts == ((20, 30.5, 0), (5, 30, 10))


def test_unsaved_ship_1(placed, qapp):
    placed("unsaved-ship-1.json", "unsaved-ship-0123abcd.json")
    editor = Editor(None)
    assert editor.recover()
    assert (editor.document["name"], editor.document["depth_m"], editor.saved["depth_m"]) == ("Ægir", 12, 11.5)
    assert [loading["name"] for loading in editor.document["loading"]] == ["laden", "ballast"]


def test_download_1(placed):
    placed("download-1.toml", "download.toml")
    service = saved_service()
    assert (service.server, service.script) == ("http://127.0.0.1:8642", "/filter.pl")
    assert service.names(datetime(2026, 3, 14, 6, tzinfo=UTC), 9) == ("/gfs.20260314/06/wave", "gfs.t06z.f009.grib2")


def test_scenario_1():
    scenario = read_scenario(HERE / "scenario-1.toml")
    assert (scenario.title, scenario.lesson, scenario.show_polar) == ("A veering swell", "Turn early.", False)
    assert (scenario.course_deg, scenario.speed_kn, scenario.duration_s, scenario.seed) == (90, 10, 120, 7)
    assert (scenario.goal.limits.roll_deg, scenario.goal.made_good_nm, scenario.goal.avoid_minutes) == (20, 0.2, 1)
    assert scenario.condition.gm_m == pytest.approx(1.2)
    assert [(each.hs_m, each.tp_s, each.from_deg) for each in scenario.sea_at(60).systems] == [
        (4, 13, 270),
        (2, 7, 180),
    ]


def test_run_2():
    run = read_run(HERE / "run-2.json")
    scenario, (sea, engine) = run.scenario, run.changes
    assert (run.trainee, run.sailed_s, len(run.orders)) == ("Åse Ødegård", 120, 1)
    assert (scenario.forecast_at(0).hs_m, scenario.sea_at(0).hs_m) == (3, 4)
    assert (scenario.true_roll_period_s, scenario.damping_share) == (17, 0.5)
    assert vars(sea) == {"system": 0, "hs_m": 5, "tp_s": 12, "from_deg": 250, "told": False, "time_s": 10}
    assert vars(engine) == {"stopped": True, "time_s": 60}


def test_run_1():
    run = read_run(HERE / "run-1.json")
    assert (run.scenario.title, run.scenario.seed, run.sailed_s) == ("A veering swell", 7, 120)
    assert [(each.time_s, each.course_deg, each.speed_kn, each.by) for each in run.orders] == [(30, 120, 14, "trainee")]
    assert run.largest_roll_deg == pytest.approx(7.849, abs=0.001)


def test_motions_1(placed):
    placed("motions-1.sqlite", "motions.sqlite")
    record, start_s = MotionRecord(), datetime(2026, 12, 1, 6, tzinfo=UTC).timestamp()
    (half_hour,), (times_s, values, damaged) = record.half_hours(), record.samples(start_s, start_s + 60)
    assert (half_hour.measured.largest_roll_deg, half_hour.measured.at_s) == (-12.5, start_s + 1)
    assert (half_hour.judged.ship, half_hour.judged.predicted_roll_deg, half_hour.judged.judged_hs_m) == ("Ægir", 9, 5)
    assert (list(times_s - start_s), damaged) == ([0, 0.5, 1], 0)
    assert values[2].tolist() == [-12.5, 1.5, -0.25, 270, 16, 45.5, -30.25]
    assert record.practice() == [(start_s - 600, start_s - 300)]
