import math
import socket
import threading
import wave
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial
from types import SimpleNamespace

import pytest
from PySide6.QtCore import Qt, QTimer

from shipguide.formats.nmea import writer as nmea_writer
from shipguide.formats.nmea.address import parse_address
from shipguide.gui.live.sound import beeps_file
from shipguide.live.record import KEPT_S, STEP_S
from shipguide.watch.forecast_feed import ForecastChoice
from shipguide.watch.state import Phase
from tests.gui.screen import drawn, headline

SAFE, UNSAFE = 270, 90  # for the synthetic ship, at 8 kn
NO_STEERING = "UNKNOWN (NO COURSE AND SPEED)"


@pytest.fixture
def rig(window, advisor, until, qtbot):
    """A window that the user has connected to a server of the test's, on a clock that the test moves."""
    advisor.edit = lambda advice: replace(advice, roll_period_s=advice.situation.condition.loading.roll_period_s or 25)
    now, sounds = [0.0], []
    desk = window.sensor_panel()
    desk.feed.ticks = desk.alert_bar.clock = lambda: now[0]
    desk.alert_bar.sounder.play = sounds.append
    assert desk.feed.receiver is None
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(20)
        qtbot.mouseClick(window.sensors_button, Qt.MouseButton.LeftButton)
        desk.dialog.kinds.select("TCP")
        desk.dialog.number.setText(str(server.getsockname()[1]))
        qtbot.mouseClick(desk.dialog.start, Qt.MouseButton.LeftButton)
        with server.accept()[0] as link:

            def tick(seconds=0.0):
                now[0] += seconds
                desk.tick()
                until(lambda: window.controller.state.phase is not Phase.WORKING)
                desk.tick()

            def send(data, seconds=1.0):
                now[0] += seconds
                link.sendall(data + nmea_writer.sentence("HCHDM", f"{now[0] % 360:.2f}", "M"))
                heard = lambda: desk.feed.monitor._sensors.readings(now[0]).magnetic.fresh  # noqa: E731
                until(lambda: heard() and heard().deg == round(now[0] % 360, 2))
                tick()

            def steer(heading_deg, seconds=1.0):
                send(nmea_writer.heading(heading_deg) + nmea_writer.speed(8), seconds)

            word = partial(headline, window)
            yield SimpleNamespace(desk=desk, link=link, tick=tick, send=send, steer=steer, word=word, sounds=sounds)


def logged(window, kind):
    return [entry.text for entry in window.context.logbook.entries() if entry.kind == kind]


def test_own_ship_follows_without_restarts_and_is_never_green_for_an_old_heading(rig, window, advisor):
    rig.tick()
    assert rig.word() == NO_STEERING
    rig.steer(SAFE)
    asked = len(advisor.asked)
    for step in range(20):
        rig.steer(SAFE + 3 * math.sin(step), 2)
        assert rig.word() == "ACCEPTABLE"
    assert len(advisor.asked) == asked
    rig.steer(SAFE + 20)
    assert rig.word() == "UNKNOWN (ALTERING)"
    rig.steer(SAFE + 20, 13)
    assert (rig.word(), advisor.asked[-1].course_deg) == ("ACCEPTABLE", SAFE + 20)
    rig.tick(6)
    assert rig.word() == NO_STEERING
    assert window.context.state.advice.present is None
    assert "LOST" in rig.desk.lines.texts[0].text()
    assert (rig.desk.alert_bar.word.text(), rig.desk.alert_bar.is_lit, rig.sounds) == ("WARNING", False, [2])
    rig.steer(SAFE)
    assert rig.word() == "ACCEPTABLE"
    rig.desk.dialog.stop.click()
    rig.tick()
    assert rig.word() == "NO COURSE"


def test_a_tried_course_is_marked_raises_no_alert_and_cannot_be_adopted(rig, window, until):
    rig.steer(SAFE)
    window.context.steer(UNSAFE, 8)
    aside = window.bridge.aside
    until(lambda: "Would be AVOID" in aside.text.text())
    rig.steer(SAFE, 21)
    assert (rig.desk.alert_bar.alert, aside.buttons["Adopt"].isVisible()) == (None, False)
    assert not window.bridge.inputs.own_ship.course.isEnabled()
    assert (rig.word(), window.context.state.situation.course_deg) == ("ACCEPTABLE", SAFE)


def test_an_alarm_flashes_and_sounds_on_every_tab_until_it_is_acknowledged(rig, window, until, qtbot):
    bar = rig.desk.alert_bar
    window.tabs.select("Analysis")

    def lit():
        return {rig.steer(UNSAFE, 0.5) or bar.is_lit for _ in range(2)}

    assert lit() == {True, False}
    assert bar.text.isVisible()
    rig.steer(UNSAFE, 9)
    assert rig.sounds[0] == rig.sounds[-1] == 3 and len(rig.sounds) >= 2
    qtbot.mouseClick(bar.acknowledge, Qt.MouseButton.LeftButton)
    assert lit() == {False}
    assert bar.text.isVisible()
    until(lambda: logged(window, "acknowledgement"))
    assert sum("avoid zone" in text for text in logged(window, "alert")) == 1


@pytest.mark.parametrize(("course", "word"), [(UNSAFE, "AVOID (DANGER)"), (SAFE, "UNKNOWN (ROLL ALARM)")])
def test_a_roll_alarm_withholds_an_acceptable_and_leaves_an_avoid_its_ways_out(rig, window, course, word):
    rig.steer(course)
    rig.send(b"".join(nmea_writer.own_ship(t, course, 8, 40 * math.sin(t / 4)) for t in range(20)))
    is_offered = window.bridge.banner.buttons[0].isVisible()
    assert (rig.word(), is_offered, "acceptable" in drawn(window)) == (word, course == UNSAFE, course == UNSAFE)
    advice = window.context.state.advice
    assert "near the limit" in (advice.withheld.text if advice.withheld else advice.warnings[0])


def test_a_contradicting_period_is_adopted_with_one_click_and_all_fits(rig, window, qtbot):
    window.resize(1366, 768)
    rig.steer(UNSAFE)
    rolls = (nmea_writer.own_ship(t, UNSAFE, 8, 5 * math.sin(2 * math.pi * t / 30)) for t in range(700))
    rig.send(b"".join(rolls))
    rig.send(nmea_writer.own_ship(700, UNSAFE, 8, 4), 11)
    card = rig.desk.card
    assert "The loading says 25.0 s" in card.period.text()
    assert card.plot.trace.getData()[1].max() == pytest.approx(5, abs=0.1)
    qtbot.waitUntil(lambda: window.context.state.advice is not None)  # for both periods
    rig.desk.tick()
    assert card.plot.expected[0].value() == window.context.state.advice.present.expected_roll_deg
    assert card.plot.limits[0].value() == rig.desk.feed.monitor.limit_deg
    window.palettes.select("Night")
    window.bridge.display.views.select("Risk r·f")
    qtbot.wait(1)
    assert card.isVisible() and not window.bridge.risk_plot.isVisible()
    assert all(each.height() >= each.fontMetrics().height() for each in window.bridge.readout.values.values())
    assert (window.width(), window.height()) == (1366, 768)
    assert card.plot.grab().toImage().pixelColor(1, 1).name() == window.theme.palette.panel
    qtbot.mouseClick(card.adopt, Qt.MouseButton.LeftButton)
    rig.tick()
    assert window.context.state.condition.loading.roll_period_s == pytest.approx(30, rel=0.01)
    assert not card.adopt.isVisible()
    window.bridge.display.views.select("Maximum Hs")
    rig.desk.listen(None)
    assert not card.isVisible() and not window.bridge.risk_plot.isVisible()


def test_position_and_time_pick_the_sea(rig, window, until, tmp_path):
    """Hs is a tenth of the latitude, as far as 50°N."""
    now = datetime.now(UTC).replace(microsecond=0)
    times = [f"{now + timedelta(hours=hours):%Y-%m-%d %H:%M}" for hours in (-1, 3)]
    rows = [
        f"{time},{lat},{lon},{lat / 10},12,270" for time in times for lat in range(36, 51, 2) for lon in (-32, -30, -28)
    ]
    (path := tmp_path / "sea.csv").write_text("\n".join(["time,lat,lon,hs,tp,dir", *rows]))

    def fix(lat, seconds):
        place = nmea_writer.sentence(
            "GPRMC", f"{now:%H%M%S}", "A", f"{lat}00.0", "N", "03000.0", "W", "", "", f"{now:%d%m%y}"
        )
        rig.send(place + nmea_writer.heading(SAFE) + nmea_writer.speed(8), seconds)

    window.context.use_forecast([path], (48, -30), ForecastChoice())
    fix(40, 1)
    reading = window.context.state.reading
    assert (window.context.state.situation.sea.hs_m, reading.lat, reading.lon) == pytest.approx((4, 40, -30))
    assert abs(reading.time - now) < timedelta(minutes=1)
    fix(40, 11)
    assert window.context.state.reading is reading and rig.word() == "ACCEPTABLE"
    fix(55, 11)
    assert rig.word() == "NO VERDICT" and "outside" in window.bridge.banner.reason.text()
    window.bridge.inputs.sea.retype.click()
    fix(45, 11)
    assert (window.context.state.situation.sea.hs_m, rig.word()) == (6, "ACCEPTABLE")


def test_a_flood_leaves_the_window_turning_and_nothing_piles_up(rig, window, advisor, until):
    """Three seconds' worth at 5,000 sentences a second. Each tenth of a second's goes when the window has turned."""
    rig.steer(SAFE)
    asked, reader, turned = len(advisor.asked), rig.desk.feed.receiver.reader, threading.Semaphore(0)
    before, timer = reader.accepted, QTimer(interval=10)
    timer.timeout.connect(lambda: (rig.desk.tick(), turned.release()))

    def flood():
        for burst in range(30):
            steps = range(125 * burst, 125 * (burst + 1))
            rig.link.sendall(b"".join(nmea_writer.own_ship(t, SAFE + t % 3 - 1, 8, math.sin(t / 3)) for t in steps))
            if not turned.acquire(timeout=20):
                return

    sender = threading.Thread(target=flood)
    timer.start()
    sender.start()
    until(lambda: reader.accepted == before + 15_000 and not sender.is_alive())
    timer.stop()
    assert (reader.rejected, len(advisor.asked), rig.word()) == (0, asked, "ACCEPTABLE")
    assert len(rig.desk.feed.monitor.roll_deg()) == KEPT_S / STEP_S
    assert len(window.context.logbook.entries()) < 6


def test_gyros_that_disagree_are_warned_of_and_the_user_chooses(rig, window, until):
    both = nmea_writer.heading(SAFE) + nmea_writer.sentence("GPHDT", str(UNSAFE), "T") + nmea_writer.speed(8)
    rig.send(both + nmea_writer.sentence("PSXN", "10", "019", "5.393e-02"))
    bar, dialog = rig.desk.alert_bar, rig.desk.dialog
    assert (bar.word.text(), window.context.state.situation.course_deg) == ("WARNING", SAFE)
    assert "GPHDT differs by 180° from HEHDT" in bar.text.text()
    assert "PSXN,10" in dialog.notes.text() and "ee Sensors" in rig.desk.lines.texts[1].text()
    dialog.sources["heading"].setCurrentText("GPHDT")
    rig.send(both, 11)
    assert "Heading 090.0°T · GPHDT" in dialog.status.text().splitlines()
    assert (rig.word(), [alert.kind for alert in rig.desk.feed.monitor.alerts()]) == (
        "AVOID (DANGER, ALTERING)",
        ["avoid zone"],
    )
    rig.steer(SAFE, 6)
    assert rig.word() == NO_STEERING  # the gyro that was passed over does not step in
    until(lambda: "The heading is taken from GPHDT." in logged(window, "sensors"))


def test_a_bad_address_is_explained_and_opens_nothing(window):
    desk = window.sensor_panel()
    desk.dialog.number.setText("99999")
    desk.dialog.start.click()
    assert "the port is 99999" in desk.dialog.problem.text()
    assert desk.feed.receiver is None


def test_several_feeds_are_entered_and_come_back_after_the_window_was_closed(window, advisor, qtbot, tmp_path):
    dialog = window.sensor_panel().dialog
    dialog.number.setText("0")
    dialog.add.click()
    dialog.kinds.select("Serial port")
    dialog.place.setText(str(tmp_path / "inclinometer"))
    dialog.steers.setChecked(False)
    dialog.start.click()
    window.shut_down()
    again = type(window)(lambda: advisor)
    qtbot.addWidget(again)
    try:
        again.restore()
        feed, dialog = again.live.feed, again.live.dialog
        assert str(feed.receiver.address) == f"udp:127.0.0.1:0 + serial:{tmp_path / 'inclinometer'}@4800"
        assert (feed.steers, dialog.kinds.current) == (False, "Serial port")
        assert dialog.listed.text() == "Together with udp:127.0.0.1:0"
    finally:
        again.shut_down()
        assert again.wait(20)


def test_a_log_that_cannot_be_read_is_named(window, until, tmp_path):
    desk = window.sensor_panel()
    desk.listen(parse_address(f"log:{tmp_path / 'none.log'}"))
    until(lambda: "none.log: no such file" in desk.dialog.status.text())


def test_the_sound_is_a_wave_file(home):
    with wave.open(str(beeps_file(3))) as sound:
        assert sound.getnframes() / sound.getframerate() == pytest.approx(0.96)
