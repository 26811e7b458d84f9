from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from shipguide.formats.scenario.file import read_scenario, scenario_titles
from shipguide.formats.scenario.run import Run, read_run
from shipguide.gui.training.tab import TrainingTab
from shipguide.gui.warming import KernelCompiler
from shipguide.guidance.saved_standard import save_standard
from shipguide.guidance.standard import Standard
from shipguide.training.exercise import Exercise
from tests.gui.crowd import cut_off


@pytest.fixture
def tab(window, advisor, until, monkeypatch):
    monkeypatch.setattr(KernelCompiler, "wait", lambda *_: None)
    window._factories["Training"] = lambda context: TrainingTab(context, type(advisor))
    tab = window.open_tab("Training")
    tab.begin(Run(replace(read_scenario("following-swell"), duration_s=120, show_polar=False)))
    until(lambda: tab.player.session)
    return tab


def test_a_trainee_sails_pauses_and_replays_and_the_bridge_knows_nothing(tab, window, qtbot, until, tmp_path):
    state, entries = window.context.state, []
    for name in [name for name in vars(type(window.context.logbook)) if not name.startswith("_")]:
        if callable(getattr(type(window.context.logbook), name)):
            setattr(tab._context.logbook, name, lambda *given, **more: entries.append((given, more)))
    window.autosave.close()
    entries.clear()
    session = tab.player.session
    assert tab.guidance.isHidden()
    tab.paces.select("30×")
    qtbot.mouseClick(tab.start, Qt.MouseButton.LeftButton)
    until(lambda: session.shown_s > 10)
    window.activateWindow()
    until(window.isActiveWindow)
    qtbot.keyClick(tab.start, Qt.Key.Key_P)
    paused_s = session.shown_s
    qtbot.keyClick(tab.start, Qt.Key.Key_Up)
    qtbot.mouseClick(tab.console.turns[5], Qt.MouseButton.LeftButton)
    qtbot.wait(80)
    assert session.shown_s == paused_s and tab.console.course.text() == "Steer 095°"
    assert tab.guidance.verdict.text().startswith(("ACCEPTABLE", "AVOID"))
    tab.player.speed_up = 300
    tab.start.click()
    until(lambda: tab.debrief.debrief)
    assert tab.debrief.outcome.text() == "Goal met." and "steer 095°, 13 kn" in tab.debrief.words.text()
    tab.save_run(str(tmp_path / "run.json"))
    until((tmp_path / "run.json").exists)
    assert read_run(tmp_path / "run.json").orders == tuple(session.exercise.orders)

    tab.player.speed_up = 170
    tab.replay.click()
    until(lambda: tab.player.session and tab.player.session.is_over)
    assert tab.player.session is not session and not tab.console.turns[5].isEnabled()
    assert np.array_equal(tab.player.session.exercise.track.rows, session.exercise.track.rows)
    assert window.context.state is state and not entries


def test_the_instructor_names_the_trainee_changes_the_sea_and_stops_the_engine(tab, until, tmp_path):
    session, dialog = tab.player.session, tab.instructor_dialog
    tab.instructor.click()
    dialog.trainee.setText("<b>Åse</b>")
    dialog.engine.select("Stopped")
    dialog.tp.edit.setText("3")
    dialog.apply.click()
    assert dialog.isVisible() and "steeper than waves can be" in dialog.fault.text()
    dialog.tp.edit.setText("9,5")
    dialog.apply.click()
    assert not dialog.isVisible()
    tab.player.speed_up = 300
    tab.start.click()
    until(lambda: tab.debrief.debrief)
    words = tab.debrief.words
    assert words.textFormat() == Qt.TextFormat.PlainText
    for part in ("Trainee: <b>Åse</b>", "stops the engine", "Tp 9.5 s from 270°, beginning at 00:20", "True sea at"):
        assert part in words.text()
    at = session.exercise.track.at(119)
    assert at.speed_kn < 11 and session.scene.elevations_m(at)[65:67, 65:67].mean() == pytest.approx(
        at.wave_m, abs=0.15
    )
    tab.replay.click()
    until(lambda: tab.player.session and tab.player.session.is_over)
    assert np.array_equal(tab.player.session.exercise.track.rows, session.exercise.track.rows)
    tab.restart.click()
    until(lambda: tab.player.session)
    assert (tab.player.session.exercise.trainee, tab.player.session.run.changes) == ("<b>Åse</b>", ())


def test_a_wrong_forecast_is_not_called_acceptable_after_she_has_belied_it(tab, until):
    tab.begin(Run(read_scenario("fair-forecast")))
    until(lambda: tab.player.session and tab.guidance.verdict.text().startswith("ACCEPTABLE"))
    session = tab.player.session
    rows = np.tile(session.exercise.track.rows[0], (400, 1))
    rows[150:250, 5] = 16.0 * np.sin(np.linspace(0, 2 * np.pi, 100))
    session.exercise.track.extend(rows)
    session.shown_s = 90.0
    tab.player.changed.emit()
    assert tab.guidance.verdict.text().startswith("UNKNOWN (SETTLING)  She rolled 16°")
    tab.player._ask_advice()
    until(lambda: not session.coach.is_behind)
    assert [round(each.peak_deg) for each in session.coach.bulletins[-1].situation.witness.rolls] == [16]


def test_the_longest_title_is_whole_on_a_small_screen(tab, window, qtbot):
    window.resize(1366, 768)
    tab.scenarios.setCurrentText(max(scenario_titles().values(), key=len))
    qtbot.wait(20)
    assert (cut_off(window), window.width()) == ([], 1366)


def test_the_title_names_the_exercises_ship_and_the_buttons_are_no_helm_orders(tab, window, until):
    bridges = window.context.state.condition.ship.name
    tab.begin(Run(read_scenario("crossing-seas")))
    until(lambda: tab.player.session)
    hers = tab.player.session.scenario.condition.ship.name
    assert hers != bridges and window.windowTitle() == f"Training: {hers} – shipguide"
    assert [each.text() for each in tab.console.turns.values()] == [
        "Course −20°",
        "Course −5°",
        "Course +5°",
        "Course +20°",
    ]
    window.tabs.select("Bridge")
    assert window.windowTitle() == f"{bridges} – shipguide"


def test_a_passed_limit_raises_an_alarm_that_lasts(tab, window, until, qtbot):
    session, sounds = tab.player.session, []
    tab.alarm.sounder.play = sounds.append
    rows = np.zeros((480, session.exercise.track.rows.shape[1]))
    rows[[39, 399], 5] = -23.0, 26.0  # one sample each, at 10 s and 100 s
    session.exercise.track.extend(rows)

    def show(time_s):
        session.shown_s = time_s
        tab.player.moved.emit()

    show(9)
    assert not tab.alarm.isVisible()
    show(60)
    assert tab.alarm.isVisible() and sounds == [3]
    assert tab.alarm.text.text() == "Exercise: Roll limit of 20° passed at 00:10, up to 23°."
    qtbot.mouseClick(tab.alarm.acknowledge, Qt.MouseButton.LeftButton)
    show(90)
    assert tab.alarm.isVisible() and tab.alarm.alert.is_acknowledged
    show(110)
    assert sounds == [3, 3] and "up to 26°" in tab.alarm.text.text()
    assert window.minimumSizeHint().height() <= 720
    tab.player.load(Run(session.scenario))
    assert not tab.alarm.isVisible()


def test_the_picture_has_the_simulated_sea_and_roll(tab):
    exercise = Exercise(tab.player.session.scenario)
    exercise.advance_to(120)
    scene, moments = tab.player.session.scene, [exercise.track.at(time_s) for time_s in range(80, 120, 3)]
    middle = len(scene.elevations_m(moments[0])) // 2
    at_g = [scene.elevations_m(at)[middle - 1 : middle + 1, middle - 1 : middle + 1].mean() for at in moments]
    assert at_g == pytest.approx([at.wave_m for at in moments], abs=0.15) and np.std(at_g) > 0.2
    heeled = moments[0]._replace(heading_deg=90.0, roll_deg=30.0, pitch_deg=5.0)
    g, mast, bow = scene.placed(heeled, np.array([[0, 0, 0], [0, 0, 10], [100, 0, 0]]))
    assert (mast - g)[1] == pytest.approx(-5.0)  # heading east, starboard is south
    assert (bow - g)[[0, 2]] == pytest.approx([99.62, 8.72], abs=0.01)


def test_it_fits_a_small_screen_is_dark_at_night_and_survives_a_bad_file(tab, window, until, tmp_path):
    tab.show_polar.click()
    window.palettes.select("Night")
    image = tab.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    assert np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, 1].max() <= 170  # the text's own green
    assert window.minimumSizeHint().width() <= 1366 and window.minimumSizeHint().height() <= 720
    (tmp_path / "bad.toml").write_text("titel = 'x'")
    tab.player.load(str(tmp_path / "bad.toml"))
    until(lambda: "Did you mean 'title'?" in tab.briefing.text())
    assert not tab.start.isEnabled() and tab.guidance.polar.chart.advice is None


def test_its_advice_follows_her_saved_standard(tab, until):
    scenario = tab.player.session.scenario
    path = save_standard(scenario.condition.ship, Standard(1e-13))
    try:
        earlier = tab.player.session
        tab.begin(Run(scenario))
        until(lambda: tab.player.session not in (None, earlier) and tab.player.session.coach.bulletins)
        assert tab.player.session.coach.bulletins[0].situation.standard.r2 == 1e-13
        path.write_text("[]")
        tab.begin(Run(scenario))
        until(lambda: "is damaged" in tab.briefing.text())
        assert not tab.start.isEnabled()
    finally:
        path.unlink()
