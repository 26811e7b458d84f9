"""A sea's directional spectrum as a polar: the angle is where the waves come from, and long waves lie inside."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter

from shipguide.gui.charts import figure
from shipguide.gui.drawing import NO_BRUSH, NO_PEN, draw_text, pen, text_box
from shipguide.gui.palette import SMALL_PX, Palette, faded, font, mixed
from shipguide.guidance.wording import describe_sea
from shipguide.sea.forecast import Reading
from shipguide.sea.waves import Sea

RINGS_S = (20.0, 10.0, 7.0, 5.0, 4.0, 3.0, 2.0, 1.5, 1.0)
BANDS = (0.003, 0.01, 0.03, 0.1, 0.3, 0.6)  # of the peak density: a small swell shows beside a storm
PIXELS = 720


@dataclass(frozen=True)
class SpectrumPlot:
    """A `charts.figure.Figure`."""

    sea: Sea | None = None
    titles: tuple[str, ...] = ()

    def paint(self, painter: QPainter, area: QRectF, palette: Palette) -> None:
        small, middle, top = font(SMALL_PX), area.center().x(), area.top() + 14
        if self.sea is None:
            draw_text(painter, area.center(), "No sea to draw", palette.secondary, font())
            return
        kind = "The file's own spectrum" if self.sea.has_spectrum else "Assumed spectrum, from the file's figures"
        for n, line in enumerate((kind, *self.titles)):
            face = small if n else font(16, bold=True)
            line = QFontMetricsF(face).elidedText(line, Qt.TextElideMode.ElideMiddle, area.width() - 16)
            draw_text(painter, QPointF(middle, top), line, palette.text, face)
            top += 22
        room = QRectF(area.left(), top, area.width(), area.bottom() - top - 66)
        centre, radius = room.center(), max(min(room.width() - 90, room.height() - 44) / 2, 10.0)
        wanted_s = 0.5 * min(system.tp_s for system in self.sea.systems)
        rim_s = next((ring for ring in RINGS_S[3:] if ring <= wanted_s), RINGS_S[-1])
        colours = [
            palette.panel,
            *(mixed(palette.panel, palette.accent, share) for share in (0.1, 0.24, 0.42, 0.68, 1)),
        ]
        colours.append(mixed(palette.accent, palette.text, 0.65))
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        box = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
        painter.drawImage(box, _image(self.sea, rim_s, colours))
        _grid(painter, centre, radius, rim_s, self.sea.dominant.from_deg, palette)
        left, y = middle - 27 * len(BANDS), room.bottom() + 6
        for n, share in enumerate(BANDS):
            painter.fillRect(QRectF(left + 54 * n, y, 54, 10), QColor(colours[n + 1]))
            draw_text(painter, QPointF(left + 54 * n, y + 22), f"{100 * share:g} %", palette.secondary, small)
        words = "Energy as a share of the peak, by period and direction FROM"
        draw_text(painter, QPointF(middle, y + 44), words, palette.secondary, small)


def save_png(reading: Reading, path: Path) -> None:
    figure.save_png(SpectrumPlot(reading.sea, (reading.label, describe_sea(reading.sea))), path, 720, 760)


def _image(sea: Sea, rim_s: float, colours: list[str]) -> QImage:
    rings, spokes = PIXELS // 2, 720
    density = sea.density(
        (np.arange(rings) + 0.5) / rings * 2 * math.pi / rim_s, (np.arange(spokes) + 0.5) * 360 / spokes
    )
    bands = np.searchsorted(BANDS, density / max(density.max(), 1e-300))
    south, east = np.mgrid[:PIXELS, :PIXELS] + 0.5 - rings
    ring, spoke = np.hypot(south, east).astype(int), (np.arctan2(east, -south) / (2 * math.pi) % 1 * spokes).astype(int)
    shades = np.array([0, *(QColor(colour).rgba() for colour in colours[1:])], np.uint32)
    pixels = shades[np.where(ring < rings, bands[spoke % spokes, ring.clip(0, rings - 1)], 0)]
    return QImage(pixels.tobytes(), PIXELS, PIXELS, QImage.Format.Format_ARGB32).copy()


def _grid(painter: QPainter, centre: QPointF, radius: float, rim_s: float, busy_deg: float, palette: Palette) -> None:
    def point(bearing_deg: float, distance: float) -> QPointF:
        return centre + QPointF(math.sin(math.radians(bearing_deg)), -math.cos(math.radians(bearing_deg))) * distance

    small, rings = font(SMALL_PX), [ring for ring in RINGS_S if ring >= rim_s]
    painter.setBrush(NO_BRUSH)
    painter.setPen(pen(faded(palette.frame, 0.7)))
    for ring in rings:
        painter.drawEllipse(centre, radius * rim_s / ring, radius * rim_s / ring)
    for bearing in range(0, 360, 30):
        painter.setPen(pen(faded(palette.frame, 0.7)))
        painter.drawLine(point(bearing, radius * rim_s / rings[0]), point(bearing, radius))
        name = "NESW"[bearing // 90] if bearing % 90 == 0 else f"{bearing:03}°"
        face = font(SMALL_PX, bold=len(name) == 1)
        draw_text(painter, point(bearing, radius + (13 if len(name) == 1 else 21)), name, palette.text, face)
    quiet_deg, taken = (15 if 90 < busy_deg < 300 else 195), QRectF()
    for ring in rings:
        at, text = point(quiet_deg, radius * rim_s / ring), f"{ring:g} s"
        if not (box := text_box(at, text, small)).intersects(taken):
            painter.setPen(NO_PEN)
            painter.fillRect(taken := box, faded(palette.panel, 0.85))
            draw_text(painter, at, text, palette.secondary, small)
