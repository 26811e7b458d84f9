"""The course and the speed: large buttons, with what is ordered and what she makes."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout

from shipguide.gui.widgets.controls import Card, button, label
from shipguide.guidance.wording import bearing
from shipguide.training.track import Moment

TURNS = {-20: "Course −20°", -5: "Course −5°", 5: "Course +5°", 20: "Course +20°"}
CHANGES = {-5: "−5 kn", -1: "−1 kn", 1: "+1 kn", 5: "+5 kn"}
KEYS = {
    "Left": (-5, 0), "Right": (5, 0), "Shift+Left": (-20, 0), "Shift+Right": (20, 0),
    "Down": (0, -1), "Up": (0, 1), "Shift+Down": (0, -5), "Shift+Up": (0, 5),
}  # fmt: skip


class Console(Card):
    stepped = Signal(int, int)  # degrees to starboard, and knots

    def __init__(self) -> None:
        super().__init__()
        self.turns = {deg: self._button(text, deg, 0) for deg, text in TURNS.items()}
        self.changes = {kn: self._button(text, 0, kn) for kn, text in CHANGES.items()}
        self.course, self.speed = label(role="figure"), label(role="figure")
        self.heading, self.making = label(role="quiet"), label(role="quiet")
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 5, 8, 5)
        row.setSpacing(6)
        self._add(row, list(self.turns.values()), self.course, self.heading)
        row.addSpacing(28)
        self._add(row, list(self.changes.values()), self.speed, self.making)

    def show_helm(self, course_deg: float, speed_kn: float, now: Moment, attainable_kn: float) -> None:
        self.course.setText(f"Steer {bearing(course_deg)}")
        self.speed.setText(f"Ordered {round(speed_kn, 1):g} kn")
        self.heading.setText(f"heading {bearing(now.heading_deg)}")
        most = f", at most {attainable_kn:.1f} here" if speed_kn > attainable_kn else ""
        self.making.setText(f"making {now.speed_kn:.1f} kn{most}")

    def allow(self, orders: bool) -> None:
        for each in (*self.turns.values(), *self.changes.values()):
            each.setEnabled(orders)

    def _button(self, text: str, deg: int, kn: int) -> QPushButton:
        result = button(text)
        result.setStyleSheet("QPushButton { min-height: 46px; padding: 0 4px; font-size: 17px; font-weight: bold; }")
        result.setToolTip(next(f"Key: {key}" for key, step in KEYS.items() if step == (deg, kn)))
        result.clicked.connect(partial(self._step, deg, kn))
        return result

    def _step(self, deg: int, kn: int) -> None:
        self.stepped.emit(deg, kn)

    def _add(self, row: QHBoxLayout, buttons: list[QPushButton], *texts: QLabel) -> None:
        middle = QVBoxLayout()
        middle.setSpacing(0)
        for text in texts:
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
            text.setFixedWidth(200)
            middle.addWidget(text)
        for each in buttons:
            row.addWidget(each, 1)
        row.insertLayout(row.count() - 2, middle)
