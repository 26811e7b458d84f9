"""The bridge while its work is running, withdrawn or failing."""

import gc
import subprocess
import sys
import threading
import time

import pytest
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QApplication

from shipguide.base.errors import CancelledError, InputError
from shipguide.gui.polar import chart, layers
from shipguide.sea.waves import Sea
from tests.gui.screen import LEFT, control_of, drawn


@pytest.mark.parametrize(
    "field", ["hs", "tp", "wave_from", "acceleration_limit", "roll_limit", "gm", "r2", "climate", "loadings", "ships"]
)
def test_a_change_takes_the_old_result_away_at_once(window, advisor, qtbot, enter, settle, field):
    bridge = window.bridge
    enter(bridge.inputs.sea.systems[0].hs, "1")
    settle()
    assert (bridge.banner.word.text(), drawn(window)) == ("ACCEPTABLE", {"acceptable"})
    advisor.first.clear()
    control = control_of(window, field)
    qtbot.keyClick(control.focusProxy() or control, Qt.Key.Key_Down)
    assert (bridge.banner.word.text(), drawn(window)) == ("WORKING", {"unknown"})
    assert bridge.readout.verdict.text() == "No result"


def test_a_new_course_keeps_the_polar_but_not_the_verdict(window, advisor, qtbot):
    advisor.first.clear()
    qtbot.mouseClick(window.bridge.inputs.own_ship.course.plus, LEFT)
    assert window.bridge.banner.word.text() == "WORKING"
    QApplication.processEvents()
    assert window.bridge.banner.reason.width() > 500 and window.bridge.banner.height() == 106
    assert not any(button.isVisible() for button in window.bridge.banner.buttons)
    assert drawn(window) == {"avoid", "acceptable"}


def test_under_rapid_changes_every_result_shown_is_for_the_inputs_of_that_moment(window, qtbot, settle):
    inputs, matches, threads = window.bridge.inputs, [], threading.active_count()

    def check(state):
        if state.advice:
            situation, waves = state.advice.situation, inputs.sea.systems[0]
            sea = Sea.of(waves.hs.value(), waves.tp.value(), waves.wave_from.value())
            typed = sea.with_assumed_wind(), inputs.own_ship.course.value()
            matches.append((situation.sea, situation.course_deg) == typed)

    window.controller.changed.connect(check)
    for step in range(60):
        qtbot.mouseClick(
            (
                inputs.sea.systems[0].hs.plus,
                inputs.own_ship.course.plus,
                inputs.sea.systems[0].wave_from.minus,
                inputs.sea.systems[0].hs.minus,
            )[step % 4],
            LEFT,
        )
        if step % 3 == 0:
            QApplication.processEvents()
    assert settle().advice.situation.course_deg == 150
    assert matches and all(matches)
    assert threading.active_count() == threads


def press_escape(window, qtbot, until):
    window.activateWindow()
    until(window.isActiveWindow)
    qtbot.keyClick(window.bridge.inputs.sea.systems[0].hs.edit, Qt.Key.Key_Escape)


def test_before_any_result_all_is_unknown_and_the_verdict_cannot_be_cancelled(window, advisor, qtbot, until, settle):
    bridge = window.bridge
    advisor.first.clear()
    qtbot.mouseClick(bridge.inputs.sea.systems[0].tp.plus, LEFT)
    until(advisor.held.is_set)
    press_escape(window, qtbot, until)
    assert (bridge.banner.word.text(), window.status.action.isVisible(), drawn(window)) == (
        "WORKING",
        False,
        {"unknown"},
    )
    advisor.first.set()
    assert settle().advice.situation.sea.dominant.tp_s == 14.5


def test_a_coarse_result_says_so_and_is_finished_in_spite_of_escape(window, advisor, qtbot, until, settle):
    bridge = window.bridge
    advisor.second.clear()
    qtbot.mouseClick(bridge.inputs.sea.systems[0].tp.plus, LEFT)
    until(lambda: window.status.progress.value() == 40)
    press_escape(window, qtbot, until)
    assert (window.status.source.text(), window.status.action.isVisible()) == (
        "Source: onboard simulation, 40 % done",
        False,
    )
    assert bridge.banner.detail.text().startswith("First estimate")
    advisor.second.set()
    assert settle().advice.progress == 1


def test_only_the_refining_of_a_finished_verdict_can_be_stopped(window, advisor, qtbot, until):
    def answers(situation, *, cancelled, real=advisor.answers, **policy):
        yield from real(situation, cancelled=cancelled, **policy)
        advisor._wait(threading.Event(), cancelled)

    advisor.answers = answers
    qtbot.mouseClick(window.bridge.inputs.sea.systems[0].tp.plus, LEFT)
    until(window.status.action.isVisible)
    qtbot.mouseClick(window.status.action, LEFT)
    assert (window.bridge.banner.word.text(), window.status.source.text()) == ("AVOID", "Source: onboard simulation")
    assert not window.status.action.isVisible()


def test_closing_in_mid_run_ends_the_worker(window, advisor, qtbot, until):
    advisor.second.clear()
    qtbot.mouseClick(window.bridge.inputs.sea.systems[0].tp.plus, LEFT)
    until(advisor.held.is_set)
    window.close()
    assert window.wait(60)


@pytest.mark.parametrize("error", [ZeroDivisionError("no lever"), InputError("no lever")])
def test_an_error_after_a_first_result_leaves_the_polar_unknown(window, advisor, enter, settle, caplog, error):
    advisor.error = error
    enter(window.bridge.inputs.sea.systems[0].hs, "1")
    settle()
    banner = window.bridge.banner
    assert (banner.word.text(), drawn(window)) == ("NO VERDICT", {"unknown"})
    assert "no lever" in banner.reason.text() + banner.detail.text()
    assert ("unexpected error" in caplog.text) is not isinstance(error, InputError)


def test_run_answers_without_the_compiler_and_shows_and_logs_an_error_in_a_slot(home):
    script = """
import sys
from shipguide.guidance.judge import Judge
from shipguide.gui.bridge import blackout, tab as bridge
from shipguide.gui import app
from PySide6.QtCore import QTimer

def _take(self, state, show=bridge.BridgeScreen._take):
    show(self, state)
    if state.phase.name == "DONE":
        print(state.advice.source, "numba" in sys.modules)
        QTimer.singleShot(0, lambda: (print(self.banner.word.text()), self.window().close()))
        raise RuntimeError("a fault in a slot")

def answers(self, situation, *, confirm, cancelled, real=Judge.answers):
    for advice in real(self, situation, confirm=confirm, cancelled=cancelled):
        yield advice
        if advice.progress >= 1:  # confirming the database's answer, which follows, does need the compiler
            return

Judge.answers = answers
blackout.QUIET_MS = 3_600_000  # on a busy machine, that line would load the compiler first
bridge.BridgeScreen._take = _take
sys.exit(app.run())
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120, check=True)
    assert result.stdout.splitlines() == ["database False", "NO VERDICT"]
    assert "a fault in a slot" in (home / "errors.log").read_text(encoding="utf-8")


def test_preparing_shows_progress_lets_advice_go_on_and_stops(window, until, enter, settle):
    stopped = threading.Event()

    def builder(condition, cancelled):
        yield 0.25, 180.0
        while not cancelled():
            time.sleep(0.002)
        stopped.set()
        raise CancelledError

    window.database_build.builder = builder
    window.bridge.inputs.loading.prepare.click()
    until(lambda: window.status.preparing.text() == "Preparing GM 0.97 m: 25 %, 3 min left")
    enter(control_of(window, "hs"), "1")
    assert settle().advice.present.acceptable
    window.status.stop.click()
    until(stopped.is_set)
    assert window.bridge.inputs.loading.prepare.isEnabled() and not window.status.stop.isVisible()


def test_a_thousand_changes_leak_neither_threads_nor_memory(window, advisor, settle):
    def after(changes):
        for step in range(changes):
            field = control_of(window, ("hs", "course", "tp", "wave_from")[step % 4])
            (field.plus if step % 8 < 4 else field.minus).click()
            if step % 100 == 0:
                settle()
        settle()
        advisor.asked.clear()
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # Qt's finished animations await deletion
        for cache in (chart._field, layers.surf_riding_excess):  # each holds the last two that happened to be drawn
            cache.cache_clear()
        gc.collect()
        return threading.active_count(), len(window.findChildren(QObject)), len(gc.get_objects())

    after(40)
    window.autosave.close()  # its first write imports libraries
    before, later = after(40), after(1000)
    assert later[:2] == before[:2] and later[2] - before[2] < 500
