"""Comparing loadings and calibrating, from the shipped databases."""

import pytest

from shipguide.api import advise
from shipguide.gui.polar.views import power_of_ten
from shipguide.gui.warming import KernelCompiler
from shipguide.guidance.question import Situation
from shipguide.guidance.saved_standard import reset_standard, save_standard, standard_of
from shipguide.guidance.standard import DEFAULT_R2, Standard
from shipguide.ship.condition import Condition
from shipguide.watch.state import Phase

pytestmark = pytest.mark.usefixtures("standard_rates_kept")


@pytest.fixture(autouse=True)
def _no_compiling(monkeypatch):
    monkeypatch.setattr(KernelCompiler, "wait", lambda self, cancelled: None)


def reported(page, qtbot):
    qtbot.waitUntil(lambda: page.phase is not Phase.WORKING, timeout=180_000)
    return page.report


def test_two_loadings_are_compared_in_the_bridges_sea_and_the_bridge_is_left_alone(window, qtbot, enter, settle):
    enter(window.bridge.inputs.sea.systems[0].hs, "0.5")
    state = settle()
    window.bridge.inputs.compare.click()
    page = window.pages["Analysis"].pages["Compare loadings"]
    assert not reported(page, qtbot).figures
    page.loadings.setCurrentIndex(page.loadings.findData("high-gm"))
    now, changed = reported(page, qtbot).result
    ship = state.condition.ship
    alone = advise(Situation(Condition(ship, ship.loading("high-gm")), state.situation.sea, None, 75, 12))
    assert changed.present.max_hs_m == alone.present.max_hs_m != now.present.max_hs_m
    assert page.headline.text().startswith(f"With GM {alone.situation.condition.gm_m:.2f} m, the maximum Hs on 075°")
    assert window.context.state.condition is state.condition is now.situation.condition
    enter(window.bridge.inputs.sea.systems[0].hs, "3")
    assert page.report is None
    enter(page.gm, "140")
    assert reported(page, qtbot) is None and page.phase is Phase.REFUSED


def test_calibrating_shows_the_rate_under_each_r2_and_saves_only_when_asked(window, qtbot, settle):
    window.context.set_ship("c11")
    ship = settle().condition.ship
    page = window.open_tab("Analysis").open("Calibrate")
    report = reported(page, qtbot)
    ((headings, rows),) = report.figures["Under each R2"].tables
    assert headings[1:] == ["Default (in use)", "Calibrated"]
    assert rows[0][1] == power_of_ten(DEFAULT_R2) and float(rows[1][2]) == pytest.approx(0.02, abs=0.001)
    assert (float(rows[1][1]) > 0.02) is (report.result.r2 < DEFAULT_R2) and rows[1][1] in report.headline
    assert standard_of(ship).r2 == DEFAULT_R2
    page.use.click()
    assert settle().advice.situation.standard.r2 == report.result.r2
    ((headings, rows),) = reported(page, qtbot).figures["Under each R2"].tables
    assert headings[2] == "Saved (in use)" and rows[1][2] == rows[1][3]
    page.reset.click()
    assert standard_of(ship).r2 == DEFAULT_R2


def test_calibrating_mends_a_damaged_standard(window, qtbot, settle):
    window.context.set_ship("c11")
    ship = settle().condition.ship
    save_standard(ship, Standard(1e-12)).write_text("[]")
    window.context.refresh()
    page = window.open_tab("Analysis").open("Calibrate")
    report = reported(page, qtbot)
    assert any("is damaged" in each for each in report.warnings)
    page.use.click()
    assert standard_of(ship).r2 == report.result.r2
    reset_standard(ship)
