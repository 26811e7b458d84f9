"""The bridge at 1366×768 with everything on it: the fit of the words, what stays put, the night, and the keys."""

import re
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLabel, QLineEdit
from scipy.ndimage import uniform_filter

from shipguide.gui.bridge.notes import notes_of
from shipguide.gui.guide import GuideDialog
from shipguide.guidance.advice import Alternative
from shipguide.guidance.witness.findings import HeavyRoll, Witness
from shipguide.live.alerts import LOST, NEAR_LIMIT
from shipguide.sea.sampled.samples import Doubt
from shipguide.watch.banner import banner_of
from tests.gui.crowd import crowd, cut_off
from tests.gui.screen import pixels
from tests.screenshots.stage import open_storm

ALT = Qt.KeyboardModifier.AltModifier
ENGINEERS = r"R2|\de-\d|γ|cos[²¹]|JONSWAP|[a-z]_[a-z]|(Sea|Hs|as in) \d+\.\d\d m"


@pytest.fixture
def stormy(window, advisor, until, tmp_path):
    advisor.edit = lambda advice: replace(
        advice, roll_period_s=25.0, warnings=advice.situation.sea.notes + advice.warnings
    )
    window.resize(1366, 768)
    window.context.steer(90, 8)
    open_storm(window.context, tmp_path, 26)
    until(lambda: window.context.state.outlook and window.context.state.outlook.changes is not None)
    return window


def places(window):
    bridge = window.bridge
    fixed = [bridge.banner, bridge.polar, bridge.strip, *window.tabs.buttons.values(), *bridge.findChildren(QLineEdit)]
    return [QRect(each.mapTo(window, QPoint()), each.size()) for each in fixed if each.isVisible()]


def test_with_sensors_an_alarm_a_correction_and_an_outlook_all_is_whole_and_nothing_moves(stormy, until, qtbot):
    bridge, bar, before = stormy.bridge, stormy.alert_bar, []

    def note_places():
        qtbot.wait(20)
        assert not (bar.alert and bar.alert.is_alarm)
        assert bridge.banner.ahead.isVisible(), banner_of(stormy.context.state)
        assert "She moves as in" in bridge.banner.reason.text() and cut_off(stormy) == []
        before.extend(places(stormy))

    crowd(stormy, until, note_places, course_deg=90)
    qtbot.wait(20)
    assert bar.alert.is_alarm and stormy.live.card.isVisible() and bridge.strip.slider.passage
    assert (cut_off(stormy), stormy.size().toTuple(), places(stormy)) == ([], (1366, 768), before)
    assert bridge.warnings.lines[0].isVisible()
    others = (bridge.banner, bridge.inputs, bridge.strip, bridge.warnings, stormy.live.card)
    assert all(bridge.polar.width() * bridge.polar.height() > each.width() * each.height() for each in others)
    shown = [each.text() for each in stormy.findChildren(QLabel) if each.isVisible()]
    assert [each for each in shown if re.search(ENGINEERS, each)] == []

    stormy.palettes.select("Night")
    bar.clock = lambda: 0.0  # lit
    bar.show_alerts(stormy.context.state.alerts)
    light = uniform_filter((pixels(stormy) / 255) ** 2.2 @ [0.2126, 0.7152, 0.0722], 30)  # over a button's height
    rows = np.arange(len(light))
    is_alarm = (rows >= bar.geometry().top()) & (rows <= bridge.banner.mapTo(stormy, QPoint()).y() + 106)
    assert light[~is_alarm].max() < light[is_alarm].max()


def test_an_alarm_closes_the_guide_and_the_log_that_would_cover_it(window):
    window.alert_bar.sounder.play = lambda beeps: None
    window.show_guide()
    window.show_log()
    for kind, still_open in ((LOST, 2), (NEAR_LIMIT, 0)):
        window.context.bridge.alerts.begin(kind, "Look.", 0.0)
        window.context.update()
        assert sum(each.isVisible() for each in window.findChildren(QDialog)) == still_open


def test_while_a_heavy_roll_is_worked_on_the_banner_says_so(window):
    state, now = window.context.state, datetime.now(UTC)
    witness = Witness(rolls=(HeavyRoll(29, 25, now, now, 75, 12),))
    banner = banner_of(replace(state, advice=None, situation=replace(state.situation, witness=witness)))
    assert (banner.tone, banner.word, banner.reason[:14]) == ("avoid", "WORKING", "She rolled 29°")


def test_three_offers_beside_the_widest_grade_leave_their_caption_whole(window, qtbot, settle):
    window.resize(1366, 768)
    window.context.steer(75, 16)
    settle()
    state = window.context.state
    present = replace(state.advice.present, acceptable=False, danger=False, verdict="avoid", max_hs_m=0.5)
    figures = vars(state.advice.present) | {"warning": "It has little margin."}
    offers = tuple(Alternative(**figures, change=each) for each in ("speed", "course", "both"))
    window.bridge.banner.show_state(replace(state, advice=replace(state.advice, present=present, alternatives=offers)))
    qtbot.wait(20)
    assert (window.bridge.banner.qualifier.text(), cut_off(window)) == ("OVER THE STANDARD", [])
    assert window.bridge.banner.width() < 1100, "the card of the example ship stands beside it"


def test_a_label_that_is_too_long_is_noticed(window):
    window.bridge.inputs.own_ship.position.show()
    window.bridge.inputs.own_ship.position.setText(words := "north " * 20)
    assert words in cut_off(window)


def test_what_is_assumed_of_a_file_is_no_warning_but_a_doubt_is_and_a_hazard_comes_first(stormy):
    state, doubt, hazard = stormy.context.state, Doubt("A step is missing."), "Danger of surf-riding."
    reading, situation = state.reading.noting(doubt), state.polar.situation
    situation = replace(situation, sea=replace(situation.sea, notes=reading.assumed))
    polar = replace(state.polar, situation=situation, warnings=(*state.condition.notes(), *reading.assumed, hazard))
    warnings, assumed = notes_of(replace(state, polar=polar, reading=reading))
    assert warnings[:2] == (hazard, doubt) and any("example ship" in each for each in warnings)
    assert any("JONSWAP" in each for each in assumed) and {*warnings, *assumed} >= set(polar.warnings)


def test_the_guide_is_whole(window, qtbot):
    window.show_guide()
    guide = window.findChild(GuideDialog)
    qtbot.wait(20)
    assert cut_off(guide) == [] and guide.width() <= 1366 and guide.height() <= 690


def test_every_underlined_letter_reaches_its_own_field(window, qtbot, until):
    window.activateWindow()
    until(window.isActiveWindow)
    inputs, pressed = window.bridge.inputs, set()
    for header in inputs.headers.values():
        header.setChecked(True)
        for each in (*window.findChildren(QLabel), *window.findChildren(QAbstractButton)):
            if each.isVisible() and (found := re.search("&(.)", each.text())):
                header.setFocus()
                QTest.keyClick(window.windowHandle(), found[1].lower(), ALT)
                assert QApplication.focusWidget() is (each.buddy() if isinstance(each, QLabel) else each), each.text()
                pressed.add(found[1].upper())
    assert pressed == set("CSHTFOWLR")


def test_a_figure_typed_after_its_key_replaces_the_old_one_though_its_section_is_shut(window, qtbot, until, settle):
    window.activateWindow()
    until(window.isActiveWindow)
    window.bridge.inputs.headers["limits"].setChecked(True)
    for letter, figure in (("c", "200"), ("s", "9"), ("h", "3"), ("t", "11"), ("r", "17"), ("f", "10")):
        QTest.keyClick(window.windowHandle(), letter, ALT)
        qtbot.keyClicks(QApplication.focusWidget(), figure)
    asked = settle().situation
    waves = asked.sea.dominant
    typed = asked.course_deg, asked.speed_kn, waves.hs_m, waves.tp_s, asked.limits.roll_deg, waves.from_deg
    assert typed == (200, 9, 3, 11, 17, 10)
