"""What is true is kept apart from what is tried, invented or old."""

import time
from dataclasses import replace
from datetime import timedelta

import pytest
import time_machine
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLabel

from shipguide.gui.bridge.setup_dialog import SetupDialog
from shipguide.sea.waves import Sea
from shipguide.store.session import load_state, save_state
from shipguide.watch.state import Phase
from tests.gui.screen import LEFT, control_of, give_aged, headline, pixels


@pytest.fixture
def clock():
    with time_machine.travel(time.time(), tick=False) as traveller:
        yield traveller


def word(window, until):
    until(lambda: window.context.state.phase is Phase.DONE)
    return headline(window)


def test_a_trial_has_its_marker_and_is_never_logged(window, qtbot, until):
    bridge, before = window.bridge, pixels(window.bridge.polar)
    window.context.try_out(225, 12.5)
    until(lambda: bridge.aside.text.text() == "Would be ACCEPTABLE.")
    assert (bridge.banner.word.text(), bridge.polar.chart.own_ship) == ("AVOID", (75, 12))
    assert (bridge.readout.heading.text(), bridge.readout.place.text()) == ("TRIAL", "225° at 12.5 kn")
    at = bridge.polar.dial.point(225, 12.5).toPoint()
    around = slice(at.y() - 16, at.y() + 16), slice(at.x() - 16, at.x() + 16)
    assert (pixels(bridge.polar)[around] != before[around]).any(axis=2).sum() > 100
    qtbot.mouseClick(bridge.aside.buttons["Back"], LEFT)
    assert (bridge.trial_mark.isVisible(), bridge.readout.heading.text()) == (False, "OWN SHIP")
    window.context.try_out(270, 8)
    window.shut_down()
    assert {entry.course_deg for entry in window.context.logbook.entries()} == {75}
    assert load_state()[0]["inputs"]["own_ship"]["course"] == "075"


def test_a_trial_is_judged_anew_in_a_new_sea(window, enter, until):
    window.context.try_out(90, 8)
    until(lambda: "AVOID" in window.bridge.aside.text.text())
    enter(control_of(window, "hs"), "1")
    until(lambda: window.bridge.aside.symbol.tone == "acceptable")
    give_aged(window, Sea.of(1, 9, 270), 9)
    until(lambda: window.bridge.aside.text.text() == "Would be UNKNOWN (OLD SEA).")
    assert window.bridge.aside.symbol.tone == "unknown"


@pytest.mark.parametrize(("speed_kn", "hours", "is_asked"), [(0.9, 5.9, 0), (0.9, 6, 1), (1, 335, 0), (12, 336, 1)])
def test_the_loading_is_asked_about_after_a_port_call_or_14_days(
    clock, opened, advisor, until, speed_kn, hours, is_asked
):
    first = opened(lambda: advisor)
    first.context.steer(270, speed_kn)
    clock.shift(timedelta(hours=hours))
    first.context.steer(270, 12)
    first.context.bridge.confirm_sea()
    first.close()
    window = opened(lambda: advisor)
    assert word(window, until) == ("UNKNOWN (OLD LOADING)" if is_asked else "ACCEPTABLE")
    assert window.bridge.inputs.headers["loading"].age.text() == f"{'6 h' if hours < 7 else '14 days'} old"
    assert window.bridge.aside.buttons["It still holds"].isVisible() == is_asked
    if is_asked:
        window.context.steer(90, 8)
        assert word(window, until) == "AVOID (DANGER, OLD LOADING)"
        window.bridge.aside.buttons["It still holds"].click()
        window.context.steer(270, 12)
        assert word(window, until) == "ACCEPTABLE"


@pytest.mark.parametrize(("typed_h", "given_h"), [(9, 0), (0, 9)])
def test_typing_a_sea_instead_makes_no_old_sea_new(clock, window, enter, until, typed_h, given_h):
    clock.shift(timedelta(hours=typed_h))
    give_aged(window, Sea.of(1, 9, 270), given_h)
    window.bridge.inputs.sea.retype.click()
    assert (word(window, until), window.status.age.text()) == (
        ("AVOID (DANGER, OLD SEA)", "Sea 9 h old") if typed_h else ("AVOID (DANGER)", "Sea just entered")
    )
    enter(control_of(window, "hs"), "1")
    assert word(window, until) == "ACCEPTABLE"


def test_a_state_without_ages_opens_and_claims_none(opened, advisor, until):
    first = opened(lambda: advisor)
    first.context.set_sea(Sea.of(1, 9, 270))
    first.close()
    state = load_state()[0]
    del state["ahead"], state["inputs"]["loading"]["age"]
    del state["inputs"]["sea"]["typed_s"], state["inputs"]["sea"]["is_invented"]
    save_state(state)
    window = opened(lambda: advisor)
    assert (word(window, until), window.bridge.aside.text.text()) == (
        "UNKNOWN (OLD LOADING)",
        "The loading is of unknown age.",
    )
    window.bridge.aside.buttons["It still holds"].click()
    assert word(window, until) == "ACCEPTABLE"
    window.bridge.inputs.sea.retype.click()
    assert word(window, until) == "AVOID (DANGER, OLD SEA)" and "of unknown age" in window.bridge.banner.reason.text()


def test_the_first_start_is_an_example_until_a_sea_is_entered(opened, advisor, enter, until):
    opened(lambda: advisor).close()
    window = opened(lambda: advisor)
    assert (word(window, until), window.bridge.banner.symbol.tone) == ("UNKNOWN (EXAMPLE)", "unknown")
    entry = window.context.logbook.entries()[0]
    assert (window.bridge.polar.chart.stamp, entry.verdict) == ("EXAMPLE", "UNKNOWN")
    assert entry.text.startswith("UNKNOWN (EXAMPLE)")
    enter(control_of(window, "hs"), "7")
    assert (word(window, until), window.bridge.aside.title.text()) == ("AVOID (DANGER)", "This is an example ship")


def test_set_up_my_ship_asks_for_her_type_roll_limit_and_tiers(window, qtbot, enter, until):
    qtbot.mouseClick(window.bridge.aside.buttons["Set up my ship…"], LEFT)
    dialog = window.findChild(SetupDialog)
    dialog.name.setText("Anna")
    dialog.go_on.click()
    assert dialog.problem.text() == "Choose her type."
    dialog.kind.setCurrentText("Container ship")
    dialog.go_on.click()
    assert dialog.problem.text() == "Enter the tiers of containers on deck."
    enter(dialog.tiers, "6.5")
    dialog.go_on.click()
    assert dialog.problem.text() == "The tiers on deck must be a whole number from 0 to 14."
    enter(dialog.tiers, "7")
    enter(dialog.roll_limit, "18,5")
    dialog.go_on.click()
    tab = window.pages["Ship"]
    assert tab.isVisible() and tab.particulars.particulars.edits["name"].text() == "Anna"
    assert (tab.editor.table("loading")["roll_limit_deg"], tab.editor.document["block_coefficient"]) == (18.5, 0.65)
    assert repr(tab.editor.document["deck_tiers"]) == "7"


def test_marginal_has_its_own_look_and_says_where_the_danger_lies(window, advisor, until):
    advisor.edit = lambda a: replace(a, present=replace(a.present, verdict="marginal", not_below_kn=14.0))
    window.context.steer(270, 14)
    banner = window.bridge.banner
    assert (word(window, until), banner.property("tone"), banner.margin.text()) == (
        "MARGINAL",
        "marginal",
        "not below 14 kn",
    )


def test_no_warning_is_cut_and_all_can_be_read(window, advisor, qtbot, until):
    many = tuple(f"Warning {n}: " + "this is assumed, and may be wrong. " * 3 for n in range(9))
    advisor.edit = lambda advice: replace(advice, warnings=many)
    window.resize(1366, 768)
    window.context.refresh()
    word(window, until)
    warnings = window.bridge.warnings
    shown = [line for line in warnings.lines if line.isVisible()]
    assert shown and all(line.parent().rect().contains(line.geometry()) for line in shown)
    assert warnings.more.text() == f"Read {9 - len(shown)} more…"
    qtbot.mouseClick(warnings.more, LEFT)
    assert any(each.text().count("Warning") == 9 for each in warnings.findChild(QDialog).findChildren(QLabel))


def test_save_is_not_left_highlighted(window, qtbot):
    plain = pixels(window.save_button)
    qtbot.mouseMove(window.windowHandle(), window.save_button.geometry().center())
    assert (pixels(window.save_button) != plain).any()
    window.exports.popup(window.save_button.mapToGlobal(window.save_button.rect().bottomLeft()))
    qtbot.keyClick(window.exports, Qt.Key.Key_Escape)
    assert (pixels(window.save_button) == plain).all()
