"""The track on a Mercator chart with coastlines. Longitudes run on across the date line."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from shipguide.base.constants import Floats
from shipguide.gui.charts.mercator import CREDIT, MapView, northing, paint_graticule, paint_land
from shipguide.gui.drawing import NO_BRUSH, draw_symbol, draw_text, pen, polygon, text_box
from shipguide.gui.palette import SMALL_PX, Palette, faded, font, mixed
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.route import Leg, Route

LEAST_SPAN_DEG = 2.0  # the coastline is too coarse for less
_FOOT, _ROOM, _REACH = 24.0, 34.0, 24.0
_LOOKS = {  # width and dashes
    "acceptable": (2.5, Qt.PenStyle.SolidLine),
    "avoid": (6.0, Qt.PenStyle.SolidLine),
    "unknown": (2.5, Qt.PenStyle.DotLine),
    "remedy": (1.6, Qt.PenStyle.DashLine),
}
_NAMES = {True: "acceptable", False: "avoid", None: "unknown"}


def _projected(positions: Sequence[tuple[float, float]], near_lon: float) -> Floats:
    """As [point, (x, y)], with no jump in longitude, and starting within half a turn of `near_lon`."""
    lat, lon = np.array(positions).T
    return np.column_stack([np.unwrap([near_lon, *lon], period=360)[1:], northing(lat)])


def _line(legs: Sequence[Leg], near_lon: float) -> Floats:
    return _projected([point for leg in legs for point in leg.points(60.0)], near_lon)


def _polygon(points: Floats) -> QPolygonF:
    return polygon(*points.tolist())


@dataclass(frozen=True, eq=False)
class TrackChart:
    """Without a voyage, the route is drawn as unknown."""

    route: Route
    voyage: Voyage | None = None

    def paint(self, painter: QPainter, area: QRectF, palette: Palette) -> None:
        view = self._view(area)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_legend(painter, area, palette)
        painter.setClipRect(view.frame, Qt.ClipOperation.IntersectClip)
        painter.fillRect(view.frame, QColor(mixed(palette.panel, palette.accent, 0.05)))
        paint_land(painter, view, palette)
        paint_graticule(painter, view, palette)
        for name, points in sorted(self._lines, key=lambda line: line[0] == "avoid"):
            _take_pen(painter, name, palette)
            painter.drawPolyline(_polygon(view.place(points)))
        self._paint_marks(painter, view, palette)
        painter.setPen(pen(palette.frame))
        painter.setBrush(NO_BRUSH)
        painter.drawRect(view.frame)
        painter.restore()

    def paint_cursor(self, painter: QPainter, area: QRectF, palette: Palette, index: int) -> None:
        painter.setPen(pen(palette.text, 2))
        painter.setBrush(NO_BRUSH)
        painter.drawEllipse(self.point_of(area, index), 8, 8)

    def point_of(self, area: QRectF, index: int) -> QPointF:
        return QPointF(*self._view(area).place(self._steps[index]))

    def step_at(self, area: QRectF, palette: Palette, point: QPointF) -> int | None:
        if self.voyage is None:
            return None
        distances = np.hypot(*(self._view(area).place(self._steps) - (point.x(), point.y())).T)
        return int(distances.argmin()) if distances.min() <= _REACH else None

    @cached_property
    def _steps(self) -> Floats:
        steps = self.voyage.passage.steps if self.voyage else ()
        return _projected([(step.lat, step.lon) for step in steps], self.route.waypoints[0].lon)

    @cached_property
    def _lines(self) -> list[tuple[str, Floats]]:
        if self.voyage is None:
            return [("unknown", _line(self.route.legs, self.route.waypoints[0].lon))]
        lines, passage = [], self.voyage.passage
        for stretch in passage.stretches:
            points = self._steps[stretch.first : stretch.first + len(stretch.steps) + 1]
            lines.append((_NAMES[stretch.acceptable], points))
            detours = [each for each in self.voyage.remedies.get(stretch.first, ()) if each.change == "course"]
            lines += [("remedy", _line(each.legs, points[0, 0])) for each in detours]
        return lines

    def _view(self, area: QRectF) -> MapView:
        frame, points = area.adjusted(1, 1, -1, -_FOOT), np.concatenate([each for _, each in self._lines])
        low, high = points.min(axis=0), points.max(axis=0)
        room = np.maximum([frame.width() - 2 * _ROOM, frame.height() - 2 * _ROOM], 1.0)
        return MapView(frame, (low + high) / 2, float((room / np.maximum(1.15 * (high - low), LEAST_SPAN_DEG)).min()))

    def _paint_marks(self, painter: QPainter, view: MapView, palette: Palette) -> None:
        places = [(each.lat, each.lon) for each in self.route.waypoints]
        points = view.place(_projected(places, places[0][1]))
        painter.setPen(pen(palette.text, 1.2))
        painter.setBrush(QColor(palette.panel))
        shown = np.full(2, np.inf)
        for point in points:
            if np.hypot(*(point - shown)) > 16:
                painter.drawEllipse(QPointF(*point), 3, 3)
                shown = point
        for text, point, side in (("Departure", points[0], 1), ("Arrival", points[-1], -1)):
            at, face = QPointF(point[0], point[1] + 15 * side), font(SMALL_PX, bold=True)
            painter.fillRect(text_box(at, text, face), faded(palette.panel, 0.7))
            draw_text(painter, at, text, palette.text, face)
        for name, line in self._lines:
            if name == "avoid":
                x, y = view.place(line[len(line) // 2])
                draw_symbol(painter, QRectF(x - 8, y - 24, 16, 16), name, palette)

    def _paint_legend(self, painter: QPainter, area: QRectF, palette: Palette) -> None:
        x, y, face = area.left() + 10, area.bottom() - _FOOT / 2, font(SMALL_PX)
        for name in _LOOKS:
            if any(name == each for each, _ in self._lines):
                _take_pen(painter, name, palette)
                painter.drawLine(QLineF(x, y, x + 22, y))
                draw_text(painter, QPointF(x + 30, y), name, palette.text, face, 0)
                x += 44 + text_box(QPointF(), name, face).width()
        if text_box(at := QPointF(area.right() - 8, y), CREDIT, font(11), 1).left() > x:
            draw_text(painter, at, CREDIT, palette.secondary, font(11), 1)


def _take_pen(painter: QPainter, name: str, palette: Palette) -> None:
    colours = {"acceptable": palette.accent, "avoid": palette.alarm, "unknown": palette.secondary}
    stroke = pen(colours.get(name, palette.text), _LOOKS[name][0])
    stroke.setStyle(_LOOKS[name][1])
    painter.setPen(stroke)
