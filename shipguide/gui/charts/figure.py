"""What all figures share: the one method they have, a widget that shows one, and saving one as a picture."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from shipguide.gui.offscreen import ensure_application
from shipguide.gui.palette import Palette, palettes
from shipguide.gui.picture import write_image

ZOOM = 1.5  # pixels of a file per unit of the layout


class Figure(Protocol):
    """Anything that paints itself within an area, as `XYChart`, `PeriodPolar` and the polar's `Chart` do."""

    def paint(self, painter: QPainter, area: QRectF, palette: Palette) -> None: ...


@dataclass(frozen=True)
class Grid:
    """Figures in equal cells, row by row."""

    figures: Sequence[Figure]
    columns: int

    def paint(self, painter: QPainter, area: QRectF, palette: Palette) -> None:
        width, height = area.width() / self.columns, area.height() / -(-len(self.figures) // self.columns)
        for index, figure in enumerate(self.figures):
            row, column = divmod(index, self.columns)
            figure.paint(painter, QRectF(area.x() + column * width, area.y() + row * height, width, height), palette)


class FigureWidget(QWidget):
    """Shows one figure, or nothing."""

    def __init__(self, figure: Figure | None = None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.figure, self._palette = figure, palettes()["Day"]
        self.setMinimumSize(260, 180)

    def set_figure(self, figure: Figure | None) -> None:
        self.figure = figure
        self.update()

    def set_palette(self, palette: Palette) -> None:
        """Day, Dusk or Night."""
        self._palette = palette
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            _paint(painter, self.figure, QRectF(self.rect()), self._palette)


def render(figure: Figure, width: int = 900, height: int = 560, palette: Palette | None = None) -> QImage:
    """The size is in units of the layout, which are the window's pixels."""
    ensure_application()
    image = QImage(round(width * ZOOM), round(height * ZOOM), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.scale(ZOOM, ZOOM)
        _paint(painter, figure, QRectF(0, 0, width, height), palette or palettes()["Day"])
    return image


def save_png(figure: Figure, path: Path, width: int = 900, height: int = 560, palette: Palette | None = None) -> None:
    """Write the picture, whole or not at all. Raises `InputError` if the file cannot be written."""
    write_image(render(figure, width, height, palette), path)


def _paint(painter: QPainter, figure: Figure | None, area: QRectF, palette: Palette) -> None:
    painter.fillRect(area.adjusted(0, 0, 1, 1), QColor(palette.panel))
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    if figure is not None:
        figure.paint(painter, area, palette)
