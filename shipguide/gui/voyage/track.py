"""The track on a Mercator chart with coastlines. Longitudes run on across the date line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from shipguide.base.constants import Floats
from shipguide.gui.drawing import NO_BRUSH, draw_symbol, draw_text, pen, polygon, text_box
from shipguide.gui.palette import SMALL_PX, Palette, faded, font, mixed
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.route import Leg, Route, wrapped_deg
from shipguide.sea.coast import land_rings

CREDIT = "Natural Earth. Not for navigation."
LEAST_SPAN_DEG = 2.0  # the coastline is too coarse for less
_FOOT, _ROOM, _REACH = 24.0, 34.0, 24.0
_LOOKS = {  # width and dashes
    "acceptable": (2.5, Qt.PenStyle.SolidLine),
    "avoid": (6.0, Qt.PenStyle.SolidLine),
    "unknown": (2.5, Qt.PenStyle.DotLine),
    "remedy": (1.6, Qt.PenStyle.DashLine),
}
_NAMES = {True: "acceptable", False: "avoid", None: "unknown"}


def _northing(lat_deg: ArrayLike) -> Floats:
    """Mercator's ordinate, in degrees of longitude."""
    return np.degrees(np.arcsinh(np.tan(np.radians(np.clip(lat_deg, -88.0, 88.0)))))


def _projected(positions: Sequence[tuple[float, float]], near_lon: float) -> Floats:
    """As [point, (x, y)], with no jump in longitude, and starting within half a turn of `near_lon`."""
    lat, lon = np.array(positions).T
    return np.column_stack([np.unwrap([near_lon, *lon], period=360)[1:], _northing(lat)])


def _line(legs: Sequence[Leg], near_lon: float) -> Floats:
    return _projected([point for leg in legs for point in leg.points(60.0)], near_lon)


def _polygon(points: Floats) -> QPolygonF:
    return polygon(*points.tolist())


@dataclass(frozen=True)
class _View:
    frame: QRectF
    centre: Floats
    scale: float  # pixels to a degree of longitude

    def place(self, points: Floats) -> Floats:
        middle = self.frame.center()
        return (points - self.centre) * (self.scale, -self.scale) + (middle.x(), middle.y())

    @property
    def corners(self) -> tuple[Floats, Floats]:
        half = np.array([self.frame.width(), self.frame.height()]) / 2 / self.scale
        return self.centre - half, self.centre + half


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
        _paint_land(painter, view, palette)
        _paint_graticule(painter, view, palette)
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

    def _view(self, area: QRectF) -> _View:
        frame, points = area.adjusted(1, 1, -1, -_FOOT), np.concatenate([each for _, each in self._lines])
        low, high = points.min(axis=0), points.max(axis=0)
        room = np.maximum([frame.width() - 2 * _ROOM, frame.height() - 2 * _ROOM], 1.0)
        return _View(frame, (low + high) / 2, float((room / np.maximum(1.15 * (high - low), LEAST_SPAN_DEG)).min()))

    def _paint_marks(self, painter: QPainter, view: _View, palette: Palette) -> None:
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


def _paint_land(painter: QPainter, view: _View, palette: Palette) -> None:
    (low, high), path = view.corners, QPainterPath()
    beyond = 5 / view.scale
    for ring in land_rings():
        west, east = ring[:, 0].min(), ring[:, 0].max()
        for turn in range(math.ceil((low[0] - east) / 360), math.floor((high[0] - west) / 360) + 1):
            points = np.column_stack([ring[:, 0] + 360 * turn, _northing(ring[:, 1])])
            # What lies outside is pressed to the edge, and points on one pixel become one.
            points = view.place(np.clip(points, low - beyond, high + beyond))
            points = points[np.r_[True, np.diff(points.round(), axis=0).any(axis=1)]]
            if len(points) > 2 and np.ptp(points, axis=0).all():
                path.addPolygon(_polygon(points))
                path.closeSubpath()
    painter.setPen(pen(palette.frame, 0.8))
    painter.setBrush(QColor(mixed(palette.panel, palette.frame, 0.4)))
    painter.drawPath(path)


def _paint_graticule(painter: QPainter, view: _View, palette: Palette) -> None:
    (low, high), frame = view.corners, view.frame
    every = next((each for each in (1, 2, 5, 10, 20, 30) if each * view.scale >= 60), 60)
    for lon in range(math.ceil(low[0] / every) * every, math.floor(high[0]) + 1, every):
        x, east = view.place(np.array([lon, 0.0]))[0], round(wrapped_deg(lon))
        painter.setPen(pen(faded(palette.frame, 0.45), 0.7))
        painter.drawLine(QLineF(x, frame.top(), x, frame.bottom()))
        if frame.left() + 44 < x < frame.right() - 20:
            text = f"{abs(east)}°{'EW'[east < 0] if east % 180 else ''}"
            draw_text(painter, QPointF(x, frame.bottom() - 9), text, palette.secondary, font(11))
    for lat in range(-(80 // every) * every, 81, every):
        y = view.place(np.array([0.0, float(_northing(lat))]))[1]
        if frame.top() + 14 < y < frame.bottom():
            painter.setPen(pen(faded(palette.frame, 0.45), 0.7))
            painter.drawLine(QLineF(frame.left(), y, frame.right(), y))
            text = f"{abs(lat)}°{'NS'[lat < 0] if lat else ''}"
            draw_text(painter, QPointF(frame.left() + 4, y - 7), text, palette.secondary, font(11), 0)
