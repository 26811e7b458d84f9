"""Finding a route, comparing, departures, assumed figures, and a passage from download to export."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
import time_machine
from PySide6.QtWidgets import QLabel

from shipguide.formats.routes import read_route
from shipguide.gui.widgets.controls import Choice
from shipguide.guidance.routing.waters import ClosedArea
from shipguide.guidance.voyage import amending
from shipguide.guidance.voyage.route import Route, Waypoint
from shipguide.store.voyage import load_draft, save_draft, voyage_file
from tests.download.mock import Mock
from tests.gui.screen import LEFT
from tests.gui.voyage.conftest import START, heading


def words(page):
    return " ".join(each.text() for each in page.widget().findChildren(QLabel))


def cells(page):
    return {each.accessibleName(): each.text() for each in page.widget().findChildren(QLabel)}


def click(qtbot, tab, *places):
    for place in places:
        qtbot.mouseClick(tab.chart, LEFT, pos=tab.chart.point_of(place).toPoint())


def test_a_route_is_found_round_a_closed_area_and_set_beside_the_planned_one(tab, qtbot, until, checked):
    finder = tab.finder
    tab.switch.select("Find a route")
    assert "ECDIS" in finder.caveat.text()
    tab.chart.zoom(0.3)
    finder.draw.click()
    click(qtbot, tab, (42.8, -179.5), (39.5, 179.5))
    until(lambda: tab.editor.draft.closed)
    checked(tab)
    assert "enters a closed area" in tab.banner.summary.text()
    tab.form.arrival.setText("2026-01-11 06:00")
    tab.form.clearance.set_value(8)
    finder.start.click()
    qtbot.waitUntil(lambda: not bool(tab.planning.state.searching), timeout=120_000)
    found = tab.planning.state.routing.found.passage
    assert (found.acceptable, list(tab.chart.others)) == (True, ["found"])
    assert found.arrival <= START + timedelta(hours=30) and "8 NM from land" in words(finder.results)
    assert all(step.lat < 39.55 for step in found.moments if abs(step.lon) > 179.55)
    assert cells(finder.results)["Planned: Distance"] == "277 NM"  # 6° of the parallel of 40° on WGS 84
    finder.use.click()
    assert (tab.planning.state.routing, tab.switch.current) == (None, "Compare")
    assert abs(checked(tab).passage.arrival - found.arrival) < timedelta(seconds=1)
    assert (cells(tab.compare)["A: Distance"], cells(tab.compare)["On the chart: To avoid"]) == ("277 NM", "0 h")
    assert "closed" not in tab.banner.summary.text()


def test_a_canal_is_closed_by_name_and_polar_waters_are_allowed_over_a_restart(tab, tmp_path):
    finder = tab.finder
    tab.switch.select("Find a route")
    for _ in range(2):
        finder.narrows.activated.emit(finder.narrows.findText("Suez Canal"))
    finder.polar_waters.click()
    file = voyage_file()._replace(path=tmp_path / "voyage.json")
    save_draft(tab.editor.draft, file)
    draft = load_draft(file)
    assert (draft.closed, draft.polar_waters) == ((("Suez Canal", ClosedArea.named("suez").corners),), True)
    tab.editor.undo()
    assert (finder.polar_waters.isChecked(), len(tab.editor.draft.closed)) == (False, 1)


def test_a_route_in_a_closed_area_loses_its_tick_and_its_files_say_why(tab, until, checked, tmp_path):
    tab.form.departure.setText("2026-01-12 00:00")  # after the storm
    tab.planning.close_box(41, 42, 179, -179)  # north of the route, which runs along 40° N
    until(lambda: tab.editor.draft.closed)
    assert checked(tab).passage.acceptable and "closed" not in tab.banner.summary.text()
    tab.editor.amend(edited=amending.moved(tab.voyage.plan.route, 1, (41.5, 180)))
    assert checked(tab).passage.acceptable is None
    assert tab.banner.summary.text().startswith("The route enters a closed area: 41")
    assert (heading(tab), tab.banner.symbol.tone) == ("UNKNOWN (CLOSED AREA)", "unknown")
    for kind in ("JSON", "RTZ", "GPX"):
        tab.banner.save(kind, path := tmp_path / f"voyage.{kind.lower()}")
        until(path.exists)
        assert "UNKNOWN (CLOSED AREA)" in path.read_text(encoding="utf-8")
    tab.editor.amend(closed=())
    assert checked(tab).passage.acceptable and "closed" not in tab.banner.summary.text()


def test_a_passage_that_leaves_now_keeps_up_with_the_clock(start, files, checked):
    with time_machine.travel(START + timedelta(hours=42), tick=False) as clock:  # after the storm
        tab = start()
        tab.editor.open_forecasts([files[1]])
        tab.editor.amend(edited=Route("East", (Waypoint(40, 177), Waypoint(40, 179, speed_kn=12))))
        first = checked(tab, whole=True)
        clock.shift(timedelta(minutes=20))
        tab.clock.timeout.emit()
        assert tab.voyage is first
        clock.shift(timedelta(hours=5))
        tab.clock.timeout.emit()
        assert (tab.voyage, tab.banner.word.text()) == (None, "")
        assert checked(tab).passage.departure == START + timedelta(hours=47, minutes=20)


def test_a_search_is_cancelled_by_its_button_or_by_a_change_and_bad_input_is_named(tab, until):
    finder = tab.finder
    finder.start.click()
    assert (finder.start.text(), finder.bar.isHidden()) == ("Cancel", False)
    finder.start.click()
    assert (bool(tab.planning.state.searching), "cancelled" in words(finder.results)) == (False, True)
    finder.start.click()
    tab.form.arrival.setText("soon")
    assert (bool(tab.planning.state.searching), "An input changed" in words(finder.results)) == (False, True)
    finder.start.click()
    until(lambda: not bool(tab.planning.state.searching))
    assert (tab.planning.state.routing, "NO ROUTE: the arrival" in words(finder.results)) == (None, True)


def test_the_departures_stay_while_one_is_tried_and_go_with_any_other_change(tab, checked, buttons):
    checked(tab, whole=True)
    tab.switch.select("Departures")
    buttons(tab.departures, "Compare")[0].click()
    buttons(tab.departures, "12 Jan 00:00")[0].click()
    assert (tab.voyage, len(buttons(tab.departures, "Compare"))) == (None, 9)
    assert checked(tab).passage.acceptable
    assert buttons(tab.departures, "12 Jan 00:00")[0].isChecked() and buttons(tab.departures, "10 Jan 00:00")
    shown = cells(tab.compare)
    assert (shown["A: Departure"], shown["On the chart: Departure"]) == ("10 Jan 00:00", "12 Jan 00:00")
    assert shown["A: Least margin"].startswith("-") and shown["On the chart: Energy"].endswith("MWh")
    tab.form.speed.set_value(13)
    assert buttons(tab.departures, "Compare") == []


def test_two_loadings_stand_side_by_side_and_are_judged_anew_in_a_new_forecast(start, files, until, tmp_path):
    tab = start("post-panamax")
    tab.open_files(list(files))
    until(lambda: tab.voyage)
    tab.switch.select("Compare")
    other = tab.voyage.rules.condition.ship.loadings[1]
    tab.compare.widget().findChild(Choice).activated.emit(1)
    until(lambda: tab.planning.state.others())
    shown = cells(tab.compare)
    assert (
        shown["A: Loading"].startswith(other.name) and shown["A: Least margin"] != shown["On the chart: Least margin"]
    )
    (tmp_path / "calm.csv").write_text(
        "Time,Hs,Tp,From\n2026-01-10T00:00Z,1,8,270\n2026-01-10T12:00Z,1,8,270\n2026-01-11T00:00Z,1,8,270\n"
    )
    tab.editor.open_forecasts([tmp_path / "calm.csv"])
    assert tab.planning.state.others() == {} and "A: Time" not in cells(tab.compare)
    until(lambda: tab.planning.state.others())
    assert {step.hs_m for step in tab.planning.state.others()["A"].passage.steps} == {1}


def test_a_missing_period_and_direction_are_asked_for(start, files, until, checked, tmp_path):
    (tmp_path / "heights.csv").write_text("Time,Hs\n2026-01-10T00:00Z,2\n2026-01-10T12:00Z,2\n2026-01-11T00:00Z,2\n")
    tab = start()
    tab.open_files([files[0], tmp_path / "heights.csv"])
    until(lambda: tab.banner.word.text() == "NO RESULT")
    until(lambda: tab.chart.is_drawn)
    assert tab.form.period.isVisible() and np.isnan(tab.chart.field.hs_m).all()
    tab.form.period.set_value(9)
    tab.form.direction.set_value(45)
    sea = checked(tab).passage.steps[0].sea.dominant
    assert (sea.tp_s, sea.from_deg) == pytest.approx((9, 45))
    assert "The period of 9 s is assumed" in words(tab.notes)


def test_a_passage_from_download_to_export_and_the_forecast_grows_old(start, qtbot, until, checked, tmp_path):
    tab = start()
    tab.tools.new.click()
    tab.chart.zoom(12, tab.chart.point_of((30.5, -39)))
    click(qtbot, tab, (30.5, -40.5), (30.5, -37.5))
    tab.form.speed.set_value(4)
    tab.form.download_button.click()
    dialog = tab.download_dialog
    assert [edit.text() for edit in dialog.edges.values()] == ["25N", "36N", "47W", "31W"]  # 300 NM around
    assert dialog.hours.value() == 96  # 39 h, and two days for a later departure
    with Mock() as mock:
        dialog.server.setText(mock.address)
        dialog.hours.set_value(48)
        dialog.start.click()
        assert checked(tab, whole=True).passage.acceptable is not None
    until(lambda: tab.chart.is_drawn)
    assert tab.chart.field.at(tab.chart.projected(tab.chart.point_of((33, -40))))[0] > 2
    tab.banner.save("RTZ", tmp_path / "plan.rtz")
    until(lambda: "Wrote" in tab.banner.status.text())
    assert read_route(tmp_path / "plan.rtz").length_nm == pytest.approx(155.5, abs=2)

    assert "was issued" not in tab.banner.summary.text()
    with time_machine.travel(datetime.now(UTC) + timedelta(hours=25)):
        tab.clock.timeout.emit()
        checked(tab)
        assert "The forecast was issued" in tab.banner.summary.text()
