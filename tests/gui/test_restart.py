"""What the window restores when it starts."""

from PySide6.QtWidgets import QLabel

from shipguide.sea.waves import Sea, WaveSystem
from shipguide.store.session import save_state
from tests.gui.screen import control_of, give_aged, headline


def test_a_restart_brings_the_state_back_and_an_old_sea_is_not_acceptable(opened, advisor, enter, until):
    first, sea = opened(lambda: advisor), Sea((WaveSystem(1.234, 9.0, 10.0, gamma=2.0),))
    give_aged(first, sea, 9)
    enter(control_of(first, "gm"), "2")
    first.palettes.select("Night")
    until(lambda: any(entry.kind == "advice" for entry in first.context.logbook.entries()))
    first.close()
    second = opened(lambda: advisor)
    situation, banner = second.context.state.advice.situation, second.bridge.banner
    assert (situation.sea, situation.condition.gm_m, second.theme.palette.name) == (sea.with_assumed_wind(), 2, "Night")
    assert (headline(second), second.status.age.text()) == ("UNKNOWN (OLD SEA)", "Sea 9 h old")
    banner.confirm.click()
    until(lambda: banner.word.text() == "ACCEPTABLE")


def test_a_sea_from_before_the_clock_was_set_back_is_not_taken_as_fresh(window, until):
    give_aged(window, Sea.of(1.0, 9.0, 10.0), -3)
    until(lambda: headline(window) == "UNKNOWN (OLD SEA)")
    assert "unknown age" in window.bridge.banner.reason.text()


def test_a_state_that_does_not_fit_is_set_aside_with_an_alert(opened, advisor, home):
    save_state({"palette": "Dusk", "display": 7})
    window = opened(lambda: advisor)
    assert (window.theme.palette.name, headline(window)) == ("Dusk", "UNKNOWN (EXAMPLE)")
    (kept,) = home.glob("state.damaged*")
    words = window.alert_bar.text.text()
    assert window.alert_bar.text.isVisible() and all(each in words for each in ("the sea", "the display", kept.name))


def test_a_tab_is_made_when_first_opened(opened, advisor):
    made = []
    window = opened(lambda: advisor, [("Other", lambda context: made.append(context) or QLabel("other"))])
    assert not made
    window.context.show_tab("Other")
    assert made == [window.context] and window.pages["Other"].isVisible() and not window.bridge.isVisible()
