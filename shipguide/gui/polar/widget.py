"""The polar on the screen, with a cursor that the mouse or the arrow keys move."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QSizePolicy, QWidget

from shipguide.gui.drawing import pen
from shipguide.gui.polar.chart import Chart
from shipguide.gui.polar.dial import Dial
from shipguide.gui.polar.marks import paint_cursor
from shipguide.gui.theme import Theme
from shipguide.guidance.advice import Cell

# (rings, courses) that a key moves the cursor by
_STEPS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Up: (1, 0),
    Qt.Key.Key_Down: (-1, 0),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Left: (0, -1),
}
_CHOOSING = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)


class PolarWidget(QWidget):
    """The cursor rests on computed cells only, so that no figure read from it is interpolated."""

    pointed = Signal()
    chosen = Signal(float, float)  # course and speed

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.chart = Chart()
        self._theme = theme
        self._pointer: tuple[float, float] | None = None
        self._picture: QPixmap | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMinimumSize(520, 360)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAccessibleName("Polar of courses and speeds")
        theme.changed.connect(self._redraw)

    @property
    def dial(self) -> Dial:
        return self.chart.dial(QRectF(self.rect()))

    @property
    def cursor_cell(self) -> Cell | None:
        if self._pointer is None or (field := self.chart.field) is None:
            return None
        return field.cell_near(*self._pointer)

    def show_chart(self, chart: Chart) -> None:
        if chart != self.chart:
            self.chart = chart
            self._redraw()

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio, palette = self.devicePixelRatioF(), self._theme.palette
        if self._picture is None or self._picture.size() != self.size() * ratio:
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as painter:
                self.chart.paint(painter, QRectF(self.rect()), palette)
            self._picture = picture
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.hasFocus():
                painter.setPen(pen(palette.frame, 1.5))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 6, 6)
            if (cell := self.cursor_cell) is not None:
                paint_cursor(painter, self.dial.point(cell.course_deg, cell.speed_kn), palette)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._point_at(event.position())
            self._choose()

    def leaveEvent(self, event: QEvent) -> None:
        self._move(None)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._move(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        field = self.chart.field
        if event.key() in _CHOOSING:
            self._choose()
        elif event.key() in _STEPS and field is not None:
            advice, (rings, courses) = field.advice, _STEPS[event.key()]
            course, speed = self._pointer or self.chart.own_ship or (0.0, 0.0)
            count = len(advice.courses_deg)
            row = min(range(len(advice.speeds_kn)), key=lambda i: abs(advice.speeds_kn[i] - speed))
            column = min(range(count), key=lambda j: abs((advice.courses_deg[j] - course + 180) % 360 - 180))
            row = min(max(row + rings, 0), len(advice.speeds_kn) - 1)
            self._move((advice.courses_deg[(column + courses) % count], advice.speeds_kn[row]))
        else:
            super().keyPressEvent(event)

    def _point_at(self, position: QPointF) -> None:
        self._move(self.dial.course_and_speed(position))
        self.setCursor(Qt.CursorShape.PointingHandCursor if self.cursor_cell else Qt.CursorShape.ArrowCursor)

    def _move(self, pointer: tuple[float, float] | None) -> None:
        before, self._pointer = self.cursor_cell, pointer
        self.update()
        if self.cursor_cell is not before:
            self.pointed.emit()

    def _choose(self) -> None:
        if (cell := self.cursor_cell) is not None:
            self.chosen.emit(cell.course_deg, cell.speed_kn)

    def _redraw(self) -> None:
        self._picture = None
        self.update()
