"""A widget for the timeline, with a cursor on one step."""

from typing import Protocol

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from shipguide.gui.charts.figure import Figure
from shipguide.gui.drawing import draw_text, pen
from shipguide.gui.palette import SMALL_PX, Palette, font
from shipguide.gui.theme import Theme

_MOVES: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class StepFigure(Figure, Protocol):
    def step_at(self, area: QRectF, palette: Palette, point: QPointF) -> int | None: ...

    def paint_cursor(self, painter: QPainter, area: QRectF, palette: Palette, index: int) -> None: ...


class StepViewer(QWidget):
    """A click or a drag chooses the step under it, and the arrow keys the one before or after."""

    chosen = Signal(int)

    def __init__(self, theme: Theme, name: str, least_height: int) -> None:
        super().__init__()
        self._theme = theme
        self.figure: StepFigure | None = None
        self.index: int | None = None
        self._picture: QPixmap | None = None
        self.setAccessibleName(name)
        self.setMinimumSize(360, least_height)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        theme.changed.connect(self._redraw)

    def show_figure(self, figure: StepFigure | None) -> None:
        self.figure = figure
        self._redraw()

    def show_cursor(self, index: int | None) -> None:
        self.index = index
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio, palette, area = self.devicePixelRatioF(), self._theme.palette, QRectF(self.rect())
        if self._picture is None or self._picture.size() != self.size() * ratio:
            self._picture = QPixmap(self.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(QColor(palette.panel))
            if self.figure is not None:
                with QPainter(self._picture) as painter:
                    self.figure.paint(painter, area, palette)
        with QPainter(self) as painter:
            card = QPainterPath()
            card.addRoundedRect(area.adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
            painter.setClipPath(card)
            painter.drawPixmap(0, 0, self._picture)
            painter.setClipping(False)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.figure is not None and self.index is not None:
                self.figure.paint_cursor(painter, area, palette, self.index)
            if self.figure is None:
                empty = f"{self.accessibleName()}: nothing to show yet"
                draw_text(painter, area.center(), empty, palette.secondary, font(SMALL_PX))
            painter.strokePath(card, pen(palette.secondary if self.hasFocus() else palette.frame))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        index = self._step_at(event)
        self.setCursor(Qt.CursorShape.ArrowCursor if index is None else Qt.CursorShape.PointingHandCursor)
        if event.buttons() & Qt.MouseButton.LeftButton and index not in (None, self.index):
            self.chosen.emit(index)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (index := self._step_at(event)) is not None:
            self.chosen.emit(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVES:
            self.chosen.emit(0 if self.index is None else self.index + _MOVES[event.key()])
        else:
            super().keyPressEvent(event)

    def _step_at(self, event: QMouseEvent) -> int | None:
        if self.figure is None:
            return None
        return self.figure.step_at(QRectF(self.rect()), self._theme.palette, event.position())

    def _redraw(self) -> None:
        self._picture = None
        self.update()
