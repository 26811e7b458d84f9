"""The line above every tab that shows the gravest alert."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout

from shipguide.gui.live.sound import Sounder
from shipguide.gui.palette import mixed
from shipguide.gui.theme import NIGHT, Theme
from shipguide.gui.widgets.controls import Fitted, Symbol, button, label
from shipguide.live.alerts import Alert

HEIGHT = 38
FLASH_S = 0.5
SOUND_EVERY_S = 8.0
LIT, LIT_AT_NIGHT = 0.45, 0.7  # the share of the alarm's red in a flash


class AlertBar(QFrame):
    """An unacknowledged alarm flashes and sounds again and again. A warning sounds once, and never flashes.

    With no alert it keeps its place, so that nothing moves when one comes.
    """

    acknowledged = Signal(str)  # the kind
    alarmed = Signal()  # a new alarm has begun
    _caption = "&Acknowledge"

    def __init__(self, theme: Theme, clock: Callable[[], float]) -> None:
        super().__init__()
        self.setObjectName("alerts")
        self._theme, self.clock, self.sounder = theme, clock, Sounder(self)
        self.alert: Alert | None = None
        self.is_lit, self._sounded_s, self._sounded = False, -math.inf, set[tuple[str, int]]()
        self.symbol, self.word, self.text, self.more = (
            Symbol(theme, 24),
            label(role="figure"),
            Fitted(bold=True),
            label(),
        )
        self.quiet = label("No alerts on the bridge", "quiet")
        self.acknowledge = button(self._caption)
        self.acknowledge.clicked.connect(self._acknowledge)
        row = QHBoxLayout(self)
        row.setContentsMargins(16, 0, 0, 0)
        row.setSpacing(12)
        self._parts = (self.symbol, self.word, self.text, self.more, self.acknowledge)
        for part in (*self._parts, self.quiet):
            row.addWidget(part, int(part is self.text))
        self.setFixedHeight(HEIGHT)
        self.show_alerts(())

    def show_alerts(self, alerts: Sequence[Alert]) -> None:
        """The gravest first. Call it a few times a second while an alarm stands, for it to flash."""
        self.alert = alert = alerts[0] if alerts else None
        self.quiet.setVisible(alert is None)
        for part in self._parts:
            part.setVisible(alert is not None)
        waiting, now_s = {(each.kind, each.repeats) for each in alerts if not each.is_acknowledged}, self.clock()
        is_alarming = alert is not None and alert.is_alarm and not alert.is_acknowledged
        if alert and is_alarming and (alert.kind, alert.repeats) not in self._sounded:
            self.alarmed.emit()
        if waiting - self._sounded or (is_alarming and now_s - self._sounded_s >= SOUND_EVERY_S):
            self.sounder.play(3 if is_alarming else 2)
            self._sounded_s = now_s
        self._sounded, self.is_lit = waiting, is_alarming and int(now_s / FLASH_S) % 2 == 0
        palette = self._theme.palette
        if alert is None:
            self._dress(palette.background, mixed(palette.background, palette.frame, 0.55), 1)
            return
        self.symbol.show_tone("avoid" if alert.is_alarm else "fault")
        self.word.setText("ALARM" if alert.is_alarm else "WARNING")
        self.text.setText(alert.text if alert.is_active else f"Ended: {alert.text}")
        self.more.setText(f"+ {len(alerts) - 1} more" if alerts[2:] else f"+ {alerts[1].kind}" if alerts[1:] else "")
        self.more.setToolTip(", ".join(each.kind for each in alerts[1:]))
        self.acknowledge.setEnabled(not alert.is_acknowledged)
        self.acknowledge.setText("Acknowledged" if alert.is_acknowledged else self._caption)
        colour = palette.alarm if alert.is_alarm else palette.warning
        lit = LIT_AT_NIGHT if palette.name == NIGHT else LIT
        self._dress(mixed(palette.panel, colour, lit if self.is_lit else 0.08), colour, 2)

    def _dress(self, ground: str, edge: str, edge_px: int) -> None:
        look = f"#alerts {{ background: {ground}; border: {edge_px}px solid {edge}; border-radius: 8px; }}"
        if look != self.styleSheet():
            self.setStyleSheet(look)

    def _acknowledge(self) -> None:
        if self.alert is not None:
            self.acknowledged.emit(self.alert.kind)
