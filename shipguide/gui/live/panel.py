"""Shows the sensors in the window. The feed has a thread of its own; the window looks at it a few times a second."""

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from shipguide.formats.nmea.address import Address
from shipguide.formats.nmea.links import Receiver
from shipguide.gui.bridge.tab import BridgeScreen
from shipguide.gui.context import Context
from shipguide.gui.live.alert_bar import AlertBar
from shipguide.gui.live.dialog import FeedDialog
from shipguide.gui.live.roll_card import RollCard
from shipguide.gui.live.sensor_lines import SensorLines
from shipguide.live.wording import Line, counts_text, feed_warnings, link_text, sensor_lines

TICK_MS = 250
MAX_DOUBTS, MAX_UNUSED_CHARACTERS = 4, 400  # in the dialog


class SensorPanel(QObject):
    """The lines under own ship, the plot of the roll and the dialog. `alert_bar` is the window's."""

    def __init__(self, context: Context, screen: BridgeScreen, window: QWidget, alert_bar: AlertBar) -> None:
        super().__init__(window)
        self._context, self._screen, self.feed, self.alert_bar = context, screen, context.bridge.sensors, alert_bar
        self.lines, self.card = SensorLines(context.theme), RollCard(context.theme)
        self.dialog = FeedDialog(window, self.feed.address, context.theme)
        self.dialog.show_choices(self.feed.steers, self.feed.places, self.feed.chosen)
        screen.add_live(self.lines, self.card)
        self._timer = QTimer(self, interval=TICK_MS)
        self._timer.timeout.connect(self.tick)
        self.dialog.chosen.connect(self.listen)
        self.dialog.source_chosen.connect(self._choose)
        self.dialog.test_sound.clicked.connect(lambda: alert_bar.sounder.play(3))
        self.card.adopt.clicked.connect(self._adopt)
        self._timer.start()
        self.tick()

    def listen(self, address: Address | None) -> None:
        """To this feed in place of the last, or to none."""
        self._context.bridge.connect(address)
        self.tick()

    def close(self) -> None:
        self._timer.stop()
        self._context.bridge.connect(None)

    def tick(self) -> None:
        feed, dialog = self.feed, self.dialog
        feed.steers, feed.places = dialog.steers.isChecked(), dialog.picks.isChecked()
        self._context.update()
        dialog.stop.setEnabled(feed.receiver is not None)
        self.lines.setVisible(feed.receiver is not None)
        self._screen.show_roll(feed.receiver is not None and feed.readings.roll.last is not None)
        if feed.receiver is None:
            dialog.status.setText("Not connected.")
            dialog.notes.clear()
        else:
            self._show(feed.receiver)
        self.alert_bar.show_alerts(self._context.state.alerts)

    def _show(self, receiver: Receiver) -> None:
        feed, lines = self.feed, sensor_lines(self.feed.readings)
        practice = "A REPLAY" if feed.is_replay else "An EXERCISE" if feed.monitor.is_training else ""
        is_sound = receiver.is_open and any(line.is_sound for line in lines.values()) and not practice
        words = f"{practice}, not her sensors" if practice else "Nothing heard. See Sensors…"
        if self._show_notes(receiver) and not practice:
            words, is_sound = "Not all is used. See Sensors…", False
        words = words if receiver.is_open else "No feed. See Sensors…"
        self.lines.show_lines(lines | {"link": Line(words, is_sound)})
        self.dialog.status.setText("\n".join([link_text(receiver), *(line.text for line in lines.values())]))
        self.card.show_period(feed.estimate, feed.contradiction)
        self.card.show_line(lines["roll"])
        if self.card.isVisible():
            advice, is_live = self._screen.shown.advice, not feed.readings.roll.is_expired
            expected_deg = advice.present.expected_roll_deg if advice and advice.present else None
            self.card.plot.show_roll(feed.monitor.roll_deg(), expected_deg, feed.monitor.limit_deg, is_live)

    def _show_notes(self, receiver: Receiver) -> bool:
        """Returns whether anything is in doubt, or was passed over that may matter."""
        doubts, unused = self.feed.readings.doubts, receiver.reader.unused
        passed_over = feed_warnings(receiver, self.feed.monitor)
        rest = [f"Not used: {counts_text(unused)}"[:MAX_UNUSED_CHARACTERS]] if unused else []
        self.dialog.notes.setText("\n".join([*doubts[:MAX_DOUBTS], *passed_over, *rest]))
        self.dialog.offer_sources(self.feed.monitor.senders())
        return bool(doubts or passed_over)

    def _choose(self, quantity: str, name: str) -> None:
        self.feed.choose(quantity, name)
        self.tick()

    def _adopt(self) -> None:
        if (estimate := self.feed.estimate).is_usable and estimate.period_s:
            self.feed.log("roll period", f"Adopted. {estimate.text}")
            self._context.notify("Roll period adopted. GM is unchanged: check it.")
            self.feed.contradiction = ""
            self._context.bridge.loading.type(roll_period=f"{round(estimate.period_s, 1):g}")
            self.tick()
