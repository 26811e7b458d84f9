"""Waypoints, remedies, undo, export and a restart."""

import json
from datetime import timedelta

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLineEdit

from shipguide.formats.routes import read_route
from shipguide.gui.widgets.file_dialog import SaveDialog
from tests.gui.screen import LEFT
from tests.gui.voyage.conftest import START, heading

Key = Qt.Key


def places(tab):
    return [(round(each.lat, 1), round(each.lon, 1)) for each in tab.chart.route.waypoints]


def on(tab, lat, lon):
    return tab.chart.point_of((lat, lon)).toPoint()


def test_a_dragged_waypoint_is_judged_as_it_moves_and_one_undo_takes_the_drag_back(tab, qtbot, checked):
    chart = tab.chart
    chart.zoom(0.35)
    assert heading(tab) == "AVOID (OVER THE STANDARD)"
    qtbot.mousePress(chart, LEFT, pos=on(tab, 40, 179))
    qtbot.mouseMove(chart, on(tab, 41, 179.5))
    assert (tab.voyage, tab.banner.word.text(), chart.figure.voyage, tab.banner.save_button.isEnabled()) == (
        (None, "", None, False)
    )
    qtbot.mouseMove(chart, on(tab, 42.5, 179.9))
    assert checked(tab).plan.route.waypoints[1].lat == pytest.approx(42.5, abs=0.03)  # the button is still down
    qtbot.mouseRelease(chart, LEFT, pos=on(tab, 42.5, 179.9))
    assert (tab.banner.word.text(), tab.voyage.passage.departure) == ("ACCEPTABLE", START)
    tab.tools.undo.click()
    assert (tab.voyage, tab.tools.undo.isEnabled()) == (None, True)  # the opening of the route is left to undo
    assert checked(tab).passage.acceptable is False
    assert places(tab) == [(40, 177), (40, 179), (40, -177)]
    tab.tools.redo.click()
    assert places(tab)[1] == (42.5, 179.9)


def test_waypoints_are_added_and_removed_by_pointer_and_by_keys(tab, qtbot):
    chart = tab.chart
    qtbot.mousePress(chart, LEFT, pos=on(tab, 40, -179))  # the middle of the second leg
    for lat in (40.3, 40.5):
        qtbot.mouseMove(chart, on(tab, lat, -179))
    qtbot.mouseRelease(chart, LEFT, pos=on(tab, 40.5, -179))
    assert places(tab) == [(40, 177), (40, 179), (40.5, -179), (40, -177)]
    assert [leg.speed_kn for leg in chart.route.legs] == [12, 12, 12]
    qtbot.mouseClick(chart, LEFT, pos=on(tab, 40, 177))
    tab.tools.remove.click()
    assert (places(tab)[0], chart.route.departure) == ((40, 179), START)
    for key in (Key.Key_PageDown, Key.Key_PageDown, Key.Key_Delete, Key.Key_PageUp, Key.Key_Delete):
        qtbot.keyClick(chart, key)
    assert places(tab) == [(40, 179), (40, -177)]  # the last two stay
    qtbot.keyClick(chart, Key.Key_Insert)
    before = on(tab, 40, -179)
    qtbot.keyClick(chart, Key.Key_Up, Qt.KeyboardModifier.ShiftModifier)
    assert on(tab, chart.route.waypoints[1].lat, chart.route.waypoints[1].lon) == before - QPoint(0, 4)
    for _ in range(4):
        tab.tools.undo.click()
    assert places(tab) == [(40, 177), (40, 179), (40.5, -179), (40, -177)]


def test_the_table_takes_a_position_and_a_legs_speed_and_refuses_a_bad_one(tab, qtbot, until, checked):
    page = tab.waypoints
    tab.switch.select("Waypoints")
    tab.form.speed.set_value(14)

    def type_in(row, column, text):
        page.table.setCurrentIndex(index := page.model.index(row, column))
        page.table.edit(index)
        edit = next(each for each in page.table.findChildren(QLineEdit) if each.isVisible())
        edit.setText(text)
        qtbot.keyClick(edit, Key.Key_Return)

    type_in(1, 1, "95 N")
    until(lambda: "NOT CHANGED. Waypoint 2" in page.message.text())
    assert (tab.editor.draft.edited, tab.chart.selected) == (None, 1)
    type_in(1, 1, "42°30.0'N")
    until(lambda: places(tab)[1] == (42.5, 179))
    type_in(2, 4, "10,5")
    until(lambda: not tab.form.speed.edit.text())
    assert [leg.speed_kn for leg in checked(tab).passage.legs] == [14, 10.5]


def test_a_remedy_is_applied_with_one_click(tab, checked, buttons, until):
    tab.form.speed.set_value(11)
    for n in range(2):
        until(lambda: tab.voyage and tab.voyage.remedies)
        (remedies,) = tab.voyage.remedies.values()
        assert heading(tab) == "AVOID (DANGER)"
        buttons(tab.stretches, "Apply")[n].click()
        passage = checked(tab).passage
        assert tab.banner.word.text() == "ACCEPTABLE"
        assert abs(passage.arrival - remedies[n].passage.arrival) < timedelta(seconds=1)
        tab.tools.undo.click()
        assert tab.form.speed.edit.text() == "11"


@pytest.mark.parametrize("kind", ["RTZ 1.0", "GPX"])
def test_the_route_is_exported_as_it_was_judged(tab, kind, tmp_path, until, checked):
    tab.form.speed.set_value(11)
    tab.form.departure.setText("2026-01-10 03:00")
    checked(tab, whole=True)
    tab.banner.exports[kind].trigger()
    dialog = tab.findChild(SaveDialog)
    path = tmp_path / f"out.{kind[:3].lower()}"
    assert dialog.findChild(QLineEdit).text() == f"NOT SAFE - {tab.voyage.plan.route.name}{path.suffix}"
    dialog.findChild(QLineEdit).setText(str(tmp_path / "out"))
    dialog.accept()
    until(lambda: "ECDIS" in tab.banner.status.text())
    assert ("<sheduleElement" in path.read_text("utf-8")) == (kind == "RTZ 1.0")
    route = read_route(path)
    assert (route.name[:9], route.departure) == ("NOT SAFE:", START + timedelta(hours=3))
    assert [(leg.end, leg.speed_kn) for leg in route.legs] == [((40, 179), 11), ((40, -177), 11)]


def test_a_drawn_leg_over_land_is_flagged_though_the_forecast_knows_no_land(start, qtbot, checked, until, tmp_path):
    (tmp_path / "sea.csv").write_text(
        "Time,Hs,Tp,From\n2026-01-10T00:00Z,1,8,270\n2026-01-10T12:00Z,1,8,270\n2026-01-11T00:00Z,1,8,270\n"
    )
    tab = start()
    tab.editor.open_forecasts([tmp_path / "sea.csv"])
    tab.tools.new.click()
    tab.form.departure.setText("2026-01-10 00:00")
    tab.chart.zoom(8, tab.chart.point_of((40, 9)))
    for lon in (6, 12):  # either side of Sardinia
        qtbot.mouseClick(tab.chart, LEFT, pos=on(tab, 40, lon))
    checked(tab)
    assert "crosses land before waypoint 2" in tab.banner.summary.text()
    assert (heading(tab), tab.banner.symbol.tone) == ("UNKNOWN (CROSSES LAND)", "unknown")
    tab.banner.save("JSON", tmp_path / "voyage.json")
    until(lambda: (tmp_path / "voyage.json").exists())
    written = json.loads((tmp_path / "voyage.json").read_text())
    assert (written["acceptable"], written["withheld"]) == (None, "crosses land")


def test_the_edited_voyage_comes_back_after_a_restart(tab, start, checked, until):
    tab.tools.add.click()
    tab.form.departure.setText("2026-01-12 00:00")
    tab.form.arrival.setText("2026-01-13 06:00")
    tab.planning.close_box(41, 42, 179, -179)
    until(lambda: tab.editor.draft.closed)
    before = checked(tab)
    tab.window().close()
    again = start()
    assert (again.editor.draft, again.form.arrival.text()) == (tab.editor.draft, "2026-01-13 06:00")
    assert (len(places(again)), checked(again).passage.arrival) == (4, before.passage.arrival)


@pytest.mark.parametrize("damage", [{"version": 2}, {"state": {"edited": {"name": "x"}}}])
def test_a_stored_voyage_that_cannot_be_used_is_kept_aside(start, home, damage):
    content = json.dumps({"version": 1, "saved_at": "2026-01-10T00:00:00+00:00", "state": {}} | damage)
    (home / "voyage.json").write_text(content)
    assert "Open a route" in start().banner.summary.text()
    assert [each.read_text() for each in home.glob("voyage.*-*.json")] == [content]
