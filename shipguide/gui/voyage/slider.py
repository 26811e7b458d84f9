"""The time that the chart and the polar show."""

from collections.abc import Sequence
from datetime import datetime

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QSlider, QWidget

from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import button, label
from shipguide.guidance.voyage import wording


class TimeSlider(QWidget):
    """It rests on the passage's steps, or without a passage on the forecast's. New steps keep the time if they can."""

    moved = Signal(int)

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.times: Sequence[datetime] = ()
        self._wanted: datetime | None = None
        self.bar, self.caption = QSlider(Qt.Orientation.Horizontal), label()
        self.earlier, self.later = button("Earlier", "chip"), button("Later", "chip")
        self.bar.setAccessibleName("Time")
        self.bar.setPageStep(4)
        self.caption.setFixedWidth(146)
        row = QHBoxLayout(self)
        row.setContentsMargins(2, 0, 0, 0)
        row.setSpacing(4)
        for part in (self.caption, self.bar, self.earlier, self.later):
            row.addWidget(part, int(part is self.bar))
        for each, way in ((self.earlier, -1), (self.later, 1)):
            each.setAutoRepeat(True)
            each.clicked.connect(lambda _=False, way=way: self.bar.setValue(self.bar.value() + way))
        self.bar.valueChanged.connect(self.moved)
        theme.changed.connect(self._dress)
        self._dress()
        self.show_times(())

    @property
    def index(self) -> int:
        return self.bar.value()

    @property
    def time(self) -> datetime | None:
        return self.times[self.index] if self.times else None

    def show_times(self, times: Sequence[datetime]) -> None:
        self.times, wanted = times, self._wanted
        self.setEnabled(len(times) > 1)
        with QSignalBlocker(self.bar):
            self.bar.setMaximum(max(len(times) - 1, 0))
        self._rest_on(min(range(len(times)), key=lambda n: abs(times[n] - wanted), default=0) if wanted else 0)

    def choose(self, index: int) -> None:
        """Without a signal."""
        self._rest_on(index)
        self._wanted = self.time

    def rewind(self) -> None:
        """The next steps are shown from their first."""
        self._wanted = None

    def _rest_on(self, index: int) -> None:
        with QSignalBlocker(self.bar):
            self.bar.setValue(index)
        self.caption.setText(f"{wording.moment(self.time)} UTC" if self.time else "Time")

    def _dress(self) -> None:
        p = self._theme.palette
        self.bar.setStyleSheet(f"""
            QSlider {{ min-height: 32px; }}
            QSlider::groove {{ height: 6px; border-radius: 3px; background: {p.frame}; }}
            QSlider::handle {{ width: 22px; margin: -11px 0; border-radius: 6px; }}
            QSlider::handle {{ background: {p.panel}; border: 2px solid {p.accent}; }}
            QSlider::handle:focus {{ border: 3px solid {p.text}; }}
            QSlider::handle:disabled {{ border-color: {p.frame}; }}
        """)
