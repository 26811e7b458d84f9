"""The Voyage tab at 1366×768, under way and with an alarm standing: the fit of the words, and what stays put."""

import re
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QLabel

from shipguide.live.alerts import NEAR_LIMIT
from tests.gui.crowd import cut_off
from tests.gui.screen import LEFT, pixels
from tests.gui.voyage.conftest import heading
from tests.screenshots.stage import open_storm


def places(tab):
    fixed = [tab.banner, tab.banner.save_button, tab.chart, tab.tools.start, *tab.switch.buttons.values()]
    return [QRect(each.mapTo(tab.window(), QPoint()), each.size()) for each in fixed]


def test_under_way_with_an_alarm_every_page_is_whole_and_nothing_moves(start, until, checked, qtbot, tmp_path):
    tab = start()
    window, departure = tab.window(), datetime.now(UTC) - timedelta(days=3)
    window.resize(1366, 768)
    window.alert_bar.sounder.play = lambda beeps: None
    window.context.steer(90, 8)
    open_storm(window.context, tmp_path, 0)
    (route := tmp_path / "route.csv").write_text(
        f"Lat,Lon,Speed,ETD\n45.2,-49,,{departure:%Y-%m-%dT%H:%MZ}\n45.2,-34.5,8,\n"
    )
    tab.open_files([route, tmp_path / "storm.csv"])
    until(lambda: tab.planning.state.is_from_her_position)
    qtbot.wait(20)
    before = places(tab)
    window.context.bridge.alerts.begin(NEAR_LIMIT, "She rolls 24°, near her limit. Alter course or speed.", 0.0)
    window.context.update()
    checked(tab, whole=True)
    assert window.alert_bar.alert.is_alarm and heading(tab).startswith("AVOID (")
    assert tab.banner.summary.text().startswith("From her position")
    for name, chip in tab.switch.buttons.items():
        qtbot.mouseClick(chip, LEFT)
        qtbot.wait(20)
        assert (tab.switch.current, cut_off(window), places(tab)) == (name, [], before)
        shown = " ".join(each.text() for each in tab.findChildren(QLabel) if each.isVisible())
        assert not re.search(r"R2|\de-\d|[a-z]_[a-z]", shown)
        assert ("no departure to put off" in shown) == (name == "Departures")

    tab.switch.select("Stretches")
    qtbot.mouseClick(tab.tools.start, LEFT)
    checked(tab)
    qtbot.wait(20)
    assert tab.banner.summary.text().startswith("The whole route")
    assert (cut_off(window), places(tab), window.size().toTuple()) == ([], before, (1366, 768))

    assert "another forecast" not in tab.banner.summary.text()
    tab.editor.open_forecasts([Path(shutil.copy(tmp_path / "storm.csv", tmp_path / "other.csv"))])
    checked(tab)
    qtbot.wait(20)
    assert tab.banner.summary.text().endswith("Bridge uses another forecast.")
    assert (cut_off(window), places(tab)) == ([], before)

    window.palettes.select("Night")
    handle = pixels(tab.slider.bar)[:, :22] / 255
    assert (handle**2.2 @ [0.2126, 0.7152, 0.0722]).mean() < 0.1  # filled with the accent, it is 0.25
