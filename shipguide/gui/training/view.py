"""The animated view, with an inclinometer. Drag it to walk round the ship."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from shipguide.gui.drawing import NO_PEN, draw_text, pen, text_box
from shipguide.gui.palette import SMALL_PX, faded, font
from shipguide.gui.theme import Theme
from shipguide.guidance.wording import describe_sea

if TYPE_CHECKING:
    from shipguide.gui.training.session import Session

BEARINGS_DEG = (-24.0, 0.0, -90.0, -156.0)  # from the quarter, astern, the beam and the bow
MOST_PIXELS = 520_000
OVERSAMPLING = 1.5  # which smooths the edges
DIAL_DEG = 40


class ShipView(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme, self.bearing_deg, self._grip_x = theme, BEARINGS_DEG[0], 0.0
        self.session: Session | None = None
        self.words = ""  # across the middle
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(420, 200)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAccessibleName("The ship in the sea")
        theme.changed.connect(self.update)

    def next_view(self) -> None:
        now = BEARINGS_DEG.index(self.bearing_deg) if self.bearing_deg in BEARINGS_DEG else -1
        self.bearing_deg = BEARINGS_DEG[(now + 1) % len(BEARINGS_DEG)]
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip_x = event.position().x()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.bearing_deg += 0.3 * (event.position().x() - self._grip_x)
        self._grip_x = event.position().x()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            if self.session is None:
                painter.fillRect(self.rect(), QColor(self._theme.palette.panel))
            else:
                self._paint_scene(painter, self.session)
                self._paint_dial(painter, self.session)
                shown_s = self.session.shown_s
                sea = describe_sea(self.session.exercise.scenario_at(shown_s).forecast_at(shown_s))
                self._tag(painter, QPointF(14, 19), f"TRAINING  ·  Forecast: {sea}", SMALL_PX, 0)
            if self.words:
                self._tag(painter, QPointF(self.width() / 2, 56), self.words, 18, 0.5)

    def _paint_scene(self, painter: QPainter, session: Session) -> None:
        from shipguide.gui.training.scene import Light  # the session's worker has loaded it

        palette = self._theme.palette
        text = QColor(palette.text)
        lights = {"Dusk": Light(0.62), "Night": Light(0.42, (text.red(), text.green(), text.blue()))}
        scale = min(OVERSAMPLING * self.devicePixelRatioF(), math.sqrt(MOST_PIXELS / self.width() / self.height()))
        width, height = round(scale * self.width()), round(scale * self.height())
        pixels = session.scene.draw(session.now, width, height, self.bearing_deg, lights.get(palette.name, Light()))
        painter.drawImage(QRectF(self.rect()), QImage(pixels.data, width, height, QImage.Format.Format_RGB32))

    def _paint_dial(self, painter: QPainter, session: Session) -> None:
        palette, roll, limit = self._theme.palette, session.now.roll_deg, session.scenario.goal.limits.roll_deg
        box = QRectF(8, self.height() - 92, 140, 84)
        painter.setPen(NO_PEN)
        painter.setBrush(faded(palette.panel, 0.86))
        painter.drawRoundedRect(box, 8, 8)
        centre = QPointF(box.center().x(), box.top() + 100)

        def spoke(deg: float, inner: float, outer: float) -> QLineF:
            way = QPointF(math.sin(math.radians(deg)), -math.cos(math.radians(deg)))
            return QLineF(centre + way * inner, centre + way * outer)

        for deg in range(-DIAL_DEG, DIAL_DEG + 1, 5):
            painter.setPen(pen(palette.secondary, 1.2))
            painter.drawLine(spoke(deg, 85 if deg % 10 else 80, 91))
        painter.setPen(pen(palette.alarm, 3))
        for mark in (-limit, limit) if limit and limit <= DIAL_DEG else ():
            painter.drawLine(spoke(mark, 78, 93))
        colour = palette.alarm if limit and abs(roll) > limit else palette.text
        painter.setPen(pen(colour, 3))
        painter.drawLine(spoke(min(max(roll, -DIAL_DEG), DIAL_DEG), 56, 88))
        side = "" if abs(roll) < 0.5 else " stbd" if roll > 0 else " port"
        draw_text(
            painter, QPointF(centre.x(), box.bottom() - 15), f"{abs(roll):.0f}°{side}", colour, font(18, bold=True)
        )

    def _tag(self, painter: QPainter, at: QPointF, words: str, pixels: int, across: float) -> None:
        face, palette = font(pixels, bold=pixels > SMALL_PX), self._theme.palette
        painter.setFont(face)
        words = painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, self.width() - 28)
        painter.setPen(NO_PEN)
        painter.setBrush(faded(palette.panel, 0.86))
        painter.drawRoundedRect(text_box(at, words, face, across).adjusted(-7, -4, 7, 4), 6, 6)
        draw_text(painter, at, words, palette.text, face, across)
