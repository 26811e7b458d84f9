"""The marker of a trial, laid over the polar."""

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from shipguide.gui.drawing import NO_BRUSH, NO_PEN, draw_text, pen, text_box
from shipguide.gui.palette import font
from shipguide.gui.polar.widget import PolarWidget
from shipguide.gui.theme import Theme

RADIUS = 13.0


class TrialMark(QWidget):
    """A broken ring with its name, which cannot be taken for own ship's hull."""

    def __init__(self, theme: Theme, polar: PolarWidget) -> None:
        super().__init__(polar)
        self._theme, self._polar = theme, polar
        self.place: tuple[float, float] | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        polar.installEventFilter(self)
        self.hide()

    def show_place(self, place: tuple[float, float] | None) -> None:
        self.place = place
        self.setVisible(place is not None)
        self.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.resize(watched.size())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.place is None:
            return
        palette, at, face = self._theme.palette, self._polar.dial.point(*self.place), font(12, bold=True)
        broken, name = pen(palette.text, 2.5), at + QPointF(0, RADIUS + 12)
        broken.setDashPattern([1.6, 1.8])
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setBrush(NO_BRUSH)
            for look in (pen(palette.panel, 6.0), broken):
                painter.setPen(look)
                painter.drawEllipse(at, RADIUS, RADIUS)
            painter.setPen(NO_PEN)
            painter.setBrush(QColor(palette.panel))
            painter.drawRoundedRect(text_box(name, "TRIAL", face).adjusted(-4, -1, 4, 1), 4, 4)
            draw_text(painter, name, "TRIAL", palette.text, face)
