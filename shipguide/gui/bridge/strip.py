"""The coming hours as a strip, the sea against the maximum Hs. It is also the slider that chooses one of them."""

import math
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QAbstractSlider, QHBoxLayout

from shipguide.gui.drawing import draw_text, pen, polygon, text_box
from shipguide.gui.palette import faded, font
from shipguide.gui.polar.fill import paint_marginal
from shipguide.gui.theme import Theme
from shipguide.gui.voyage.marks import CAPTIONS, bands_of, paint_band
from shipguide.gui.widgets.controls import Card, Elided, column_of, label
from shipguide.guidance import wording
from shipguide.guidance.voyage import wording as passage_wording
from shipguide.guidance.voyage.passage import Passage, Step
from shipguide.watch.lookahead import NO_FORECAST

if TYPE_CHECKING:
    from shipguide.guidance.voyage.outlook import Outlook

HEIGHTS = (72, 150)  # the least and the most
HEADROOM = 1.35  # of the highest sea; a maximum Hs above that runs along the top
_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 12, 6, 18
_BAR = 5  # solid under danger, so that it draws the eye on a dark ground


class HourSlider(QAbstractSlider):
    """Its value is the number of a step of the passage, of which the first is now."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.passage: Passage | None = None
        self.setOrientation(Qt.Orientation.Horizontal)
        self.setPageStep(6)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("The hour for which the polar is shown")
        self.setMinimumHeight(HEIGHTS[0])
        self.setMaximumHeight(HEIGHTS[1])

    def x_of(self, time: datetime) -> float:
        assert self.passage is not None
        share = (time - self.passage.departure) / timedelta(hours=max(self.passage.hours, 0.25))
        return self._frame.left() + share * self._frame.width()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.passage and event.buttons() & Qt.MouseButton.LeftButton:
            off = [abs(self.x_of(step.time) - event.position().x()) for step in self.passage.steps]
            self.setValue(off.index(min(off)))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (passage := self.passage) is None:
            return
        palette, frame = self._theme.palette, self._frame
        top_m = max(4, math.ceil(HEADROOM * max(step.hs_m or 0.0 for step in passage.moments)))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_verdicts(painter, passage)
            self._paint_axes(painter, passage, top_m)
            dashed = pen(palette.accent, 2.0)
            dashed.setStyle(Qt.PenStyle.DashLine)
            self._paint_line(painter, [(step, step.max_hs_m) for step in passage.moments], top_m, dashed)
            self._paint_line(painter, [(step, step.hs_m) for step in passage.moments], top_m, pen(palette.text, 2.2))
            x = self.x_of(passage.steps[self.value()].time)
            painter.setPen(pen(palette.text, 2.0))
            painter.drawLine(QLineF(x, frame.top(), x, frame.bottom()))
            painter.setBrush(QColor(palette.accent if self.hasFocus() else palette.panel))
            painter.drawRoundedRect(QRectF(x - 6, frame.top() - 4, 12, 20), 4, 4)

    @property
    def _frame(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_LEFT, _TOP, -_RIGHT, -_BOTTOM)

    def _paint_verdicts(self, painter: QPainter, passage: Passage) -> None:
        """A stretch that is not acceptable is drawn from the last moment that is known to be."""
        palette, frame, face = self._theme.palette, self._frame, font(12, bold=True)

        def box(start: datetime, end: datetime) -> QRectF:
            left = self.x_of(start)
            return QRectF(left, frame.top(), max(self.x_of(end) - left, 3.0), frame.height())

        for is_marginal, run in groupby(pairwise(passage.moments), lambda pair: pair[0].verdict == "marginal"):
            if is_marginal:
                spans, area = list(run), QPainterPath()
                area.addRect(box(spans[0][0].time, spans[-1][1].time))
                paint_marginal(painter, area, palette)
        for before, stretch in zip((None, *passage.stretches), passage.stretches, strict=False):
            if stretch.acceptable:
                continue
            start = before.moments[-1] if before and before.acceptable else stretch.steps[0]
            for n, (tone, first, until) in enumerate(bands_of(stretch)):
                band = box(first.time if n else start.time, until.time)
                painter.fillRect(band, QColor(palette.panel))
                paint_band(painter, band, tone, palette)
                if tone == "avoid":
                    painter.fillRect(band.adjusted(0, band.height() - _BAR, 0, 0), QColor(palette.alarm))
                at, word = QPointF(band.center().x(), band.bottom() - _BAR - 8), CAPTIONS.get(tone, tone).upper()
                if (room := text_box(at, word, face).adjusted(-3, 0, 3, 0)).width() < band.width():
                    painter.fillRect(room, QColor(palette.panel))
                    draw_text(painter, at, word, palette.text, face)

    def _paint_axes(self, painter: QPainter, passage: Passage, top_m: int) -> None:
        palette, frame, face = self._theme.palette, self._frame, font(12)
        painter.setPen(pen(palette.frame))
        painter.drawRect(frame)
        for height, y in ((top_m, frame.top() + 4), (0, frame.bottom() - 4)):
            draw_text(painter, QPointF(frame.left() - 9, y), f"{height} m", palette.secondary, face, 1)
        draw_text(painter, QPointF(frame.left(), frame.bottom() + 10), "now", palette.text, font(12, bold=True))
        every_h = next((each for each in (1, 3) if passage.hours <= 9 * each), 6)
        midnight = passage.departure.replace(hour=0, minute=0, second=0, microsecond=0)
        for hours in range(0, int(passage.hours) + 25, every_h):
            time = midnight + timedelta(hours=hours)
            if frame.left() + 36 < (x := self.x_of(time)) < frame.right() - 8:
                painter.setPen(pen(faded(palette.text, 0.2)))
                painter.drawLine(QLineF(x, frame.top(), x, frame.bottom() + 3))
                text = f"{time:%H:%M}" if time.hour else passage_wording.day(time)
                draw_text(painter, QPointF(x, frame.bottom() + 10), text, palette.secondary, face)

    def _paint_line(self, painter: QPainter, heights: list[tuple[Step, float | None]], top_m: int, look: QPen) -> None:
        frame = self._frame
        painter.setPen(look)
        for is_known, run in groupby(heights, lambda each: each[1] is not None):
            if is_known:
                shares = [(step.time, min((height or 0.0) / top_m, 1.0)) for step, height in run]
                painter.drawPolyline(polygon(*((self.x_of(t), frame.bottom() - s * frame.height()) for t, s in shares)))


class Strip(Card):
    """With no outlook it says why, and with no forecast it is only that line."""

    chosen = Signal(object)  # the Step, or None for now

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.title, self.slider = Elided("small"), HourSlider(theme)
        self.key = label("── sea    - - - maximum Hs    Drag to any hour (UTC)", "quiet")
        top = QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.key)
        top.setContentsMargins(4, 0, 6, 0)
        column = column_of(self, top, self.slider)
        column.setContentsMargins(6, 5, 4, 3)
        column.setSpacing(1)
        column.setStretch(1, 1)
        self.slider.valueChanged.connect(self._choose)

    def show_outlook(self, outlook: "Outlook | None", problem: str, at: datetime | None) -> None:
        """`at` is the time of the step that is chosen. The room is kept for an outlook to come."""
        passage = self.slider.passage = outlook.passage if outlook else None
        self.slider.blockSignals(True)
        self.slider.setRange(0, len(passage.steps) - 1 if passage else 0)
        self.slider.setValue(next((n for n, s in enumerate(passage.steps) if s.time == at), 0) if passage else 0)
        self.slider.blockSignals(False)
        self.slider.update()
        self.key.setVisible(not problem)
        self.slider.setVisible(problem != NO_FORECAST)
        self.setMaximumHeight(30 if problem == NO_FORECAST else HEIGHTS[1] + 28)
        if outlook is None:
            self.title.setText(problem or "Looking ahead…")
            return
        watch = outlook.watch
        on_course = f"on {wording.bearing(watch.course_deg or 0.0)}"
        way = f"along {watch.route.name}" if watch.route and outlook.passage.legs else on_course
        hours = passage_wording.duration(outlook.passage.hours)
        self.title.setText(f"Next {hours} {way} at {watch.speed_kn:g} kn")

    def _choose(self, index: int) -> None:
        self.chosen.emit(self.slider.passage.steps[index] if index and self.slider.passage else None)
