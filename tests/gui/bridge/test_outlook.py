"""A storm's approach, by the clock. The synthetic ship allows 3 m on 090° at 8 kn, and the sea passes that at 11:54."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt

from shipguide.guidance.voyage.route import Route, Waypoint
from shipguide.sea.waves import Sea
from shipguide.sea.wind import Wind
from shipguide.store.voyage import Draft, save_draft, voyage_file
from shipguide.watch.forecast_feed import ForecastChoice
from shipguide.watch.state import Phase
from tests.gui.conftest import with_two_grades
from tests.gui.screen import LEFT, drawn, headline, pixels

START = datetime(2031, 1, 10, 6, tzinfo=UTC)


def hs_m(hours):
    return min(1.82 + 0.2 * hours, 5.42)


@pytest.fixture
def clock():
    with time_machine.travel(START, tick=False) as traveller:
        yield traveller


@pytest.fixture
def storm(clock, opened, advisor, until, tmp_path):
    """The window at 06:00, with the forecast's sea for 45°N 30°W on the bridge."""
    rows = [
        f"{START + timedelta(hours=h):%Y-%m-%d %H:%M},{lat},{lon},{hs_m(h):.2f},12,270"
        for h in range(0, 55, 6)
        for lat in range(37, 54, 2)
        for lon in range(-44, -15, 2)
    ]
    (path := tmp_path / "storm.csv").write_text("\n".join(["time,lat,lon,hs,tp,dir", *rows]))
    window = opened(lambda: advisor)
    window.resize(1366, 768)
    window.context.steer(90, 8)
    window.context.use_forecast([path], (45, -30), ForecastChoice())
    until(lambda: is_up_to_date(window))
    return window


def is_up_to_date(window):
    outlook, now = window.context.state.outlook, datetime.now(UTC)
    is_judged = outlook and outlook.checked == now and outlook.changes is not None
    return is_judged and window.context.state.reading.time == now and window.context.state.phase is Phase.DONE


@pytest.fixture
def at(clock, storm, until):
    def move(hour, minute=0):
        clock.move_to(START.replace(hour=hour, minute=minute))
        storm.tick()
        until(lambda: is_up_to_date(storm))

    return move


def test_the_banner_and_the_alert_follow_a_storm_by_the_clock(storm, at, qtbot, until):
    banner, bar, sounds = storm.bridge.banner, storm.alert_bar, []
    bar.sounder.play = sounds.append
    assert (banner.word.text(), banner.until.text(), bar.alert) == ("ACCEPTABLE", "until 11:45 UTC", None)
    assert (banner.ahead.text(), banner.ahead.isVisible()) == (
        "AVOID (danger) from 12:00, in 6 h: parametric rolling.",
        True,
    )
    assert (banner.detail.text(), banner.buttons[0].isVisible()) == ("By 11:30 go to:", True)
    at(9)
    assert storm.context.state.situation.sea.hs_m == pytest.approx(hs_m(3))
    assert storm.context.state.position == "45°00'N 029°26'W, reckoned for 3 h"  # 24 NM at 42.5 NM a degree
    assert (banner.word.text(), banner.symbol.tone, bar.word.text(), sounds) == (
        "ACCEPTABLE",
        "caution",
        "WARNING",
        [2],
    )
    assert bar.text.text() == "AVOID (danger) from 12:00: parametric rolling. By 11:30 alter course or speed."
    qtbot.mouseClick(bar.acknowledge, LEFT)
    at(10, 20)
    assert (bar.alert.is_acknowledged, sounds) == (True, [2])
    assert banner.ahead.text().startswith("AVOID (danger) from 12:00, in 1 h 40 min:")
    assert storm.minimumSizeHint().height() <= 690  # with the desktop's title and task bars
    at(11, 15)
    assert (bar.alert.is_acknowledged, sounds, (storm.width(), storm.height())) == (False, [2, 2], (1366, 768))
    at(12)
    assert (banner.word.text(), banner.until.isVisible()) == ("AVOID", False)
    assert sounds == [2, 2, 2], "when the time has come it sounds, though the last was not acknowledged"
    storm.context.steer(270, 8)
    until(lambda: banner.until.text() == "until 12 Jan 12:00 UTC")
    assert bar.alert is None
    storm.shut_down()
    kinds = [entry.kind for entry in storm.context.logbook.entries() if entry.kind not in ("advice", "outlook")]
    assert kinds[::-1] == ["alert", "acknowledgement", "alert", "alert", "alert ended"]


def test_what_is_coming_is_in_the_log_and_on_its_page_hours_before_any_alert(storm, until, tmp_path):
    words, path = "AVOID (danger) from 12:00: parametric rolling. By 11:30 go to", tmp_path / "page.pdf"
    storm.tick()
    storm.exports.items["pdf"].trigger()
    storm.exports._save(path)
    until(lambda: "Saved" in storm.status.notice.text())
    storm.shut_down()
    assert storm.alert_bar.alert is None and words in " ".join(PdfReader(path).pages[0].extract_text().split())
    assert any(words in entry.text for entry in storm.context.logbook.entries() if entry.kind == "outlook")


def test_a_margin_under_until_is_the_least_on_the_way_and_a_time_to_go_is_to_the_minute(storm, at, clock):
    """There is 1.1 m to spare now, and 0.03 m at 11:45."""
    assert storm.bridge.banner.margin.text() == "at least 0.0 m to spare"
    at(8)
    clock.shift(timedelta(minutes=1))
    storm.tick()
    assert "from 12:00, in 3 h 59 min:" in storm.bridge.banner.ahead.text()


def test_in_a_zone_to_avoid_the_banner_says_when_she_is_out_of_it(storm, until, tmp_path):
    """The sea falls from 4.02 m by 0.2 m an hour, and so is under her 3 m from 11:06."""
    rows = [f"{START + timedelta(hours=h):%Y-%m-%d %H:%M},{4.02 - 0.2 * h:.2f},12,270" for h in range(0, 19, 6)]
    (path := tmp_path / "easing.csv").write_text("\n".join(["time,hs,tp,dir", *rows]))
    storm.context.use_forecast([path], (45, -30), ForecastChoice())
    until(lambda: is_up_to_date(storm))
    assert (storm.bridge.banner.word.text(), storm.bridge.banner.until.text()) == ("AVOID", "until 11:15 UTC")


def test_an_avoid_that_is_only_over_the_standard_says_when_it_turns_to_danger(storm, advisor, at, until):
    """Danger begins at 4.5 m, which the sea passes at 19:24."""
    graded = advisor.verdicts

    def verdicts(rules, sea, places, **policy):
        found = graded(rules, sea, places, **policy)
        return replace(found, cells=tuple(replace(each, danger=sea.hs_m > 1.5 * each.max_hs_m) for each in found.cells))

    advisor.edit, advisor.verdicts = with_two_grades, verdicts
    at(13)
    banner = storm.bridge.banner
    assert headline(storm) == "AVOID (OVER THE STANDARD)"
    assert banner.until.text() == "DANGER from 19:30" and banner.margin.text().startswith("now ")


def test_without_a_forecast_acceptable_is_for_now_only(window, enter, settle):
    enter(window.bridge.inputs.sea.systems[0].hs, "1")
    settle()
    assert (window.bridge.banner.word.text(), window.bridge.banner.until.text()) == ("ACCEPTABLE", "now; no outlook")


@pytest.mark.parametrize("is_preparing", [False, True])
def test_the_blackout_line_is_whole_on_a_small_screen(storm, qtbot, is_preparing):
    line = storm.bridge.blackout
    words = "no capsize in 1,600 trial hours (under 1 in 430); expect 12° of heel (39 kn wind and windage assumed)."
    line._take(("avoid", f"In a blackout, beam on: {words}"))
    storm.status.show_preparing(0.25 if is_preparing else None, "Preparing GM 0.97 m: 25 %, 3 min left")
    qtbot.wait(20)
    assert line.text.heightForWidth(line.text.width()) <= line.text.height() and storm.width() == 1366


def test_what_the_banner_offers_outlasts_the_storm(storm, qtbot, until):
    bridge = storm.bridge
    qtbot.mouseClick(bridge.banner.buttons[0], LEFT)
    qtbot.mouseClick(bridge.aside.buttons["Adopt"], LEFT)
    assert "11:45" not in bridge.banner.until.text()  # that was for the old course
    until(lambda: bridge.banner.until.text() == "until 12 Jan 06:00 UTC")


def test_the_slider_shows_a_later_polar_as_later_and_leaves_the_present_alone(storm, clock, qtbot, until):
    bridge, slider = storm.bridge, storm.bridge.strip.slider
    noon, evening = (QPoint(round(slider.x_of(START + timedelta(hours=h))), 20) for h in (3, 14))
    red, _, blue = pixels(slider)[8:24, evening.x() : evening.x() + 16].mean(axis=(0, 1))
    assert red > blue + 20 and drawn(storm, (100, 7.5)) == ["acceptable"]
    qtbot.mouseClick(slider, LEFT, pos=evening)
    until(lambda: bridge.drawn.advice and bridge.drawn.advice.progress == 1)
    assert bridge.drawn.polar.situation.sea.hs_m == pytest.approx(hs_m(14))
    assert (drawn(storm, (100, 7.5)), bridge.polar.chart.stamp) == (["avoid"], "LATER\n20:00 UTC")
    assert (bridge.aside.title.text(), bridge.aside.symbol.tone) == ("LATER: 20:00 UTC, in 14 h", "avoid")
    assert (bridge.banner.word.text(), storm.context.state.advice.situation.sea.hs_m) == ("ACCEPTABLE", 1.82)
    qtbot.mouseClick(slider, LEFT, pos=noon)
    qtbot.keyClick(slider, Qt.Key.Key_Left)
    until(lambda: "ACCEPTABLE" in bridge.aside.text.text())
    assert (bridge.polar.chart.stamp, bridge.aside.symbol.tone) == ("LATER\n08:00 UTC", "unknown")
    clock.shift(timedelta(minutes=6))
    storm.tick()
    assert (bridge.polar.chart.stamp, slider.value()) == ("", 0)


@pytest.mark.parametrize(
    ("minutes", "word", "tone"), [(30, "ACCEPTABLE", "acceptable"), (31, "UNKNOWN (LATER SEA)", "unknown")]
)
def test_a_sea_over_half_an_hour_ahead_is_a_later_one(storm, until, minutes, word, tone):
    context, banner = storm.context, storm.bridge.banner
    files = context.bridge.forecast.files
    context.use_forecast(files, (45, -30), ForecastChoice(START + timedelta(minutes=minutes)))
    until(lambda: context.state.phase is Phase.DONE)
    assert (headline(storm), banner.symbol.tone) == (word, tone)
    context.use_forecast(files, (45, -30), ForecastChoice(START + timedelta(hours=20)))
    until(lambda: context.state.phase is Phase.DONE)
    assert (headline(storm), banner.symbol.tone, context.state.withheld.reason) == (
        "AVOID (DANGER, LATER SEA)",
        "avoid",
        "later sea",
    )
    assert drawn(storm, (100, 7.5)) == ["avoid"]


def test_past_the_forecasts_end_nothing_is_acceptable(storm, clock, until):
    storm.context.steer(270, 1)
    clock.shift(timedelta(hours=30))
    storm.tick()
    until(lambda: is_up_to_date(storm))
    assert storm.bridge.banner.until.text() == "until 12 Jan 12:00 UTC"
    assert "Unknown from 12 Jan 12:15" in storm.bridge.banner.reason.text()
    clock.shift(timedelta(hours=30))
    storm.tick()
    until(lambda: storm.context.state.phase is not Phase.WORKING)
    assert (headline(storm), storm.bridge.banner.until.isVisible()) == ("UNKNOWN (NO SEA FOR NOW)", False)
    assert "acceptable" not in drawn(storm)


def test_the_route_is_followed_only_while_she_steers_along_it(storm, until):
    title = storm.bridge.strip.title
    storm.context.offer_route(Route("Home", (Waypoint(45, -31), Waypoint(45, -29.5), Waypoint(53, -29.5))))
    until(lambda: title.text() == "Next 48 h along Home at 8 kn")
    assert storm.context.state.outlook.danger is None  # she has turned north before the sea is too high
    storm.context.steer(130, 8)
    until(lambda: title.text() == "Next 48 h on 130° at 8 kn")


def test_the_route_is_followed_after_a_restart_though_its_tab_is_not_opened(storm, opened, advisor, until):
    route = Route("Home", (Waypoint(45, -31), Waypoint(45, -29.5), Waypoint(53, -29.5)))
    storm.close()
    save_draft(Draft(edited=route), voyage_file())
    title = opened(lambda: advisor).bridge.strip.title
    until(lambda: title.text() == "Next 48 h along Home at 8 kn")


def test_a_typed_wind_gives_way_to_the_forecasts_after_six_hours(clock, opened, advisor):
    first, sea = opened(lambda: advisor), replace(Sea.of(4, 10, 0), wind=Wind(50, 0))
    first.context.set_sea(sea)
    first.bridge.inputs.wind.speed.set_value(5)
    clock.shift(timedelta(hours=5))
    first.close()
    window = opened(lambda: advisor)  # a restart does not make it younger
    assert window.context.state.situation.sea.wind == Wind(5, 0)
    clock.shift(timedelta(hours=2))
    window.tick()
    judged = window.context.state.situation.sea
    assert judged.wind == Wind(50, 0) and "over 6 h old" in judged.notes[0]
    window.bridge.inputs.wind.speed.set_value(10)
    assert window.context.state.situation.sea.wind == Wind(10, 0)


def test_a_restart_takes_the_outlook_up_again(storm, opened, advisor, clock, until):
    storm.close()
    clock.shift(timedelta(hours=1))
    again = opened(lambda: advisor)
    until(lambda: is_up_to_date(again))
    assert again.context.state.situation.sea.hs_m == pytest.approx(hs_m(1))
    assert (again.bridge.banner.until.text(), again.context.state.position[:16]) == (
        "until 11:45 UTC",
        "45°00'N 029°49'W",
    )
