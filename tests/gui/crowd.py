"""The bridge with everything on it at once, and what does not fit."""

import math
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QAbstractButton, QAbstractScrollArea, QComboBox, QLabel, QWidget

from shipguide.formats.nmea import writer as nmea_writer
from shipguide.formats.nmea.address import parse_address
from shipguide.formats.nmea.sender import Sender
from shipguide.formats.sea_json import saved_system
from shipguide.gui.widgets.controls import Elided
from shipguide.watch.state import Phase

QUIET_S, GROWING_S = 720, 150


def crowd(window, until, before_alarm=lambda: None, course_deg=270):
    """To a bridge with a forecast, add sensors, a roll period and a sea that are not as told, and then a roll alarm."""
    desk, context, now = window.sensor_panel(), window.context, [0.0]
    desk.feed.ticks = desk.alert_bar.clock = lambda: now[0]
    desk.alert_bar.sounder.play = lambda beeps: None
    desk.listen(parse_address("udp:0"))
    until(lambda: desk.feed.receiver.port)

    def sail(sender, seconds, amplitude_deg):
        for first in seconds[::30]:
            heard = desk.feed.monitor.roll_samples
            rolls = {t: amplitude_deg(t) * math.sin(2 * math.pi * t / 21) for t in range(first, first + 30)}
            place = nmea_writer.sentence("GPGLL", "4512.00", "N", "03518.00", "W", "120000", "A")
            sender.send(b"".join(nmea_writer.own_ship(t, course_deg, 8, roll) for t, roll in rolls.items()) + place)
            until(lambda heard=heard: desk.feed.monitor.roll_samples >= heard + 30)
            now[0] += 1
        for _ in range(3):  # a tick may bring a finding, and with it a new verdict
            desk.tick()
            until(lambda: context.state.phase is Phase.DONE and context.state.outlook)

    with closing(Sender(parse_address(f"udp:{desk.feed.receiver.port}"))) as sender:
        told = context.state.sea.systems
        shown = [replace(each, hs_m=1.15 * each.hs_m) for each in told]
        seas = ([saved_system(each) for each in systems] for systems in (told, shown))
        correction = ["heave and pitch", *seas, datetime.now(UTC).timestamp(), (course_deg, 8)]
        context.bridge.hearing.corrections.restore([correction])
        sail(sender, range(QUIET_S), lambda t: 4)
        before_alarm()
        sail(sender, range(QUIET_S, QUIET_S + GROWING_S), lambda t: 4 * 6 ** ((t - QUIET_S) / GROWING_S))
    return window


def cut_off(top):
    """The words of each visible label, button or list that do not fit their box, or whose box its parent cuts."""
    found = []
    for each in top.findChildren(QWidget):
        if not each.isVisible() or each.window() is not top.window():
            continue
        if isinstance(each, QComboBox):
            words = each.currentText()
            fits = each.fontMetrics().horizontalAdvance(words) <= each.width() - 34
        elif isinstance(each, QLabel | QAbstractButton):
            words, fits = each.text(), _fits(each)
        else:
            continue
        if words and not (fits and _is_within_parents(each)):
            found.append(words)
    return found


def _fits(widget):
    metrics = widget.fontMetrics()
    if isinstance(widget, QAbstractButton):
        return metrics.horizontalAdvance(widget.text().replace("&", "")) + 4 <= widget.width()
    if isinstance(widget, Elided):
        return metrics.horizontalAdvance(widget.text()) <= widget.width() and metrics.height() <= widget.height()
    if widget.wordWrap():
        twin = QLabel(wordWrap=True, textFormat=widget.textFormat(), font=widget.font(), text=widget.text())
        return twin.heightForWidth(widget.width()) <= widget.height()  # a twin, since the label's own has bounds
    return widget.sizeHint().width() <= widget.width() and widget.sizeHint().height() <= widget.height()


def _is_within_parents(widget):
    """What can be scrolled to is within."""
    parent = widget.parentWidget()
    while parent and not isinstance(parent.parentWidget(), QAbstractScrollArea):
        if not parent.rect().contains(QRect(widget.mapTo(parent, QPoint()), widget.size())):
            return False
        parent = None if parent.isWindow() else parent.parentWidget()
    return True
