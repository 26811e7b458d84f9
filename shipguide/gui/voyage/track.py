"""The track on a Mercator chart with coastlines. Longitudes run on across the date line."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from shipguide.base.constants import Floats
from shipguide.gui.charts.mercator import CREDIT, MapView, northing, paint_graticule, paint_land
from shipguide.gui.drawing import NO_BRUSH, draw_symbol, draw_text, pen, polygon, text_box
from shipguide.gui.palette import SMALL_PX, Palette, faded, font, mixed
from shipguide.gui.voyage.marks import CAPTIONS, bands_of
from shipguide.guidance.voyage.passage import WORST_FIRST, Stretch
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.rest_of_route import HER_POSITION
from shipguide.guidance.voyage.route import Leg, Route

LEAST_SPAN_DEG = 2.0  # the coastline is too coarse for less
FOOT = 24.0  # for the key
_ROOM, _REACH = 34.0, 24.0
_LOOKS = {  # width and dashes
    "acceptable": (2.5, Qt.PenStyle.SolidLine),
    "marginal": (4.5, Qt.PenStyle.SolidLine),
    "over": (4.5, Qt.PenStyle.DashLine),
    "avoid": (6.0, Qt.PenStyle.SolidLine),
    "unknown": (2.5, Qt.PenStyle.DotLine),
    "remedy": (1.6, Qt.PenStyle.DashLine),
    "other": (1.4, Qt.PenStyle.SolidLine),
}


def _projected(positions: Sequence[tuple[float, float]], near_lon: float) -> Floats:
    """As [point, (x, y)], with no jump in longitude, and starting within half a turn of `near_lon`."""
    lat, lon = np.array(positions).T
    return np.column_stack([np.unwrap([near_lon, *lon], period=360)[1:], northing(lat)])


def _line(legs: Sequence[Leg], near_lon: float) -> Floats:
    return _projected([point for leg in legs for point in leg.points(60.0)], near_lon)


def _looks_of(stretch: Stretch) -> list[str]:
    """For the way from each of its steps to the next."""
    if stretch.acceptable is not False:
        return ["acceptable" if stretch.acceptable else "unknown"] * len(stretch.steps)
    dangers = [(first.time, end.time) for tone, first, end in bands_of(stretch) if tone == "avoid"]
    return [
        "avoid" if step.danger or any(first < then.time and step.time < end for first, end in dangers) else "over"
        for step, then in pairwise((*stretch.steps, stretch.until))
    ]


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
        paint_key(painter, area, self.looks, palette)
        painter.setClipRect(view.frame, Qt.ClipOperation.IntersectClip)
        painter.fillRect(view.frame, QColor(mixed(palette.panel, palette.accent, 0.05)))
        paint_land(painter, view, palette)
        paint_graticule(painter, view, palette)
        self.paint_track(painter, view, palette)
        if self.route.waypoints[0].name == HER_POSITION:  # on paper no own ship is drawn there
            x, y = self.facing(view).place(self.waypoints[0])
            paint_tag(painter, QPointF(x, y + 19), HER_POSITION, palette)
        painter.setPen(pen(palette.frame))
        painter.setBrush(NO_BRUSH)
        painter.drawRect(view.frame)
        painter.restore()

    def paint_track(self, painter: QPainter, view: MapView, palette: Palette) -> None:
        """Each line has a rim, so that it stands out on any sea."""
        view = self.facing(view)
        lines = [(name, _polygon(view.place(points))) for name, points in self._lines]
        for name, line in lines:
            painter.setPen(pen(faded(palette.panel, 0.85), _LOOKS[name][0] + 3))
            painter.drawPolyline(line)
        for name, line in sorted(lines, key=lambda each: each[0] == "avoid"):
            _take_pen(painter, name, palette)
            painter.drawPolyline(line)
        self._paint_marks(painter, view, palette)

    def paint_as_other(
        self, painter: QPainter, view: MapView, palette: Palette, name: str, time: datetime | None
    ) -> None:
        """A thin line with a name, beside the route that is worked on. What is not acceptable on it keeps its look.

        A dot is where she would be at the time.
        """
        view = self.facing(view)
        for look, points in self._lines:
            if look != "remedy":
                line = _polygon(view.place(points))
                painter.setPen(pen(faded(palette.panel, 0.7), 4.5))
                painter.drawPolyline(line)
                _take_pen(painter, "other", palette)
                if look != "acceptable":
                    _take_pen(painter, look, palette)
                painter.drawPolyline(line)
        x, y = view.place(self._outline[len(self._outline) * 3 // 5])
        paint_tag(painter, QPointF(x, y + 15), name, palette)
        if time and self.voyage and (passage := self.voyage.passage).departure <= time <= passage.arrival:
            times = [step.time.timestamp() for step in passage.steps]
            place = np.array([np.interp(time.timestamp(), times, axis) for axis in self._steps.T])
            painter.setPen(pen(palette.panel, 2))
            painter.setBrush(QColor(palette.text))
            painter.drawEllipse(QPointF(*view.place(place)), 6, 6)

    def paint_as_sailed(self, painter: QPainter, view: MapView, palette: Palette) -> None:
        """A faint line with no verdict."""
        painter.setPen(pen(faded(palette.text, 0.45), 1.4))
        painter.drawPolyline(_polygon(self.facing(view).place(self._outline)))

    @property
    def looks(self) -> set[str]:
        """For `paint_key`."""
        return {name for name, _ in self._lines}

    @cached_property
    def waypoints(self) -> Floats:
        """Projected."""
        return _projected([(each.lat, each.lon) for each in self.route.waypoints], self.route.waypoints[0].lon)

    @cached_property
    def middles(self) -> Floats:
        """Of the route's legs, projected."""
        halves = [(leg.at(leg.length_nm / 2)[:2], self.waypoints[leg.number - 1, 0]) for leg in self.route.legs]
        return np.array([_projected([place], near)[0] for place, near in halves]).reshape(-1, 2)

    def facing(self, view: MapView) -> MapView:
        """The same view, by whole turns nearest to the track's own longitudes."""
        middle = (self.waypoints[:, 0].min() + self.waypoints[:, 0].max()) / 2
        return replace(view, centre=view.centre + np.array([360 * round((middle - view.centre[0]) / 360), 0]))

    def step_near(self, view: MapView, point: QPointF) -> int | None:
        if self.voyage is None:
            return None
        distances = np.hypot(*(self.facing(view).place(self._steps) - (point.x(), point.y())).T)
        return int(distances.argmin()) if distances.min() <= _REACH else None

    def paint_cursor(self, painter: QPainter, area: QRectF, palette: Palette, index: int) -> None:
        painter.setPen(pen(palette.text, 2))
        painter.setBrush(NO_BRUSH)
        painter.drawEllipse(self.point_of(area, index), 8, 8)

    def point_of(self, area: QRectF, index: int) -> QPointF:
        return QPointF(*self._view(area).place(self._steps[index]))

    def step_at(self, area: QRectF, palette: Palette, point: QPointF) -> int | None:
        return self.step_near(self._view(area), point)

    @cached_property
    def _outline(self) -> Floats:
        return _line(self.route.legs, self.route.waypoints[0].lon) if self.route.legs else self.waypoints

    @cached_property
    def _steps(self) -> Floats:
        steps = self.voyage.passage.steps if self.voyage else ()
        return _projected([(step.lat, step.lon) for step in steps], self.route.waypoints[0].lon)

    @cached_property
    def _stays(self) -> dict[int, str]:
        """The worst verdict of each stay, by the leg that follows it."""
        stopped = (step for step in (self.voyage.passage.steps if self.voyage else ()) if step.is_stopped)
        return {step.leg: step.verdict for step in sorted(stopped, key=lambda step: -WORST_FIRST.index(step.verdict))}

    @cached_property
    def _lines(self) -> list[tuple[str, Floats]]:
        if self.voyage is None:
            return [("unknown", self._outline)]
        lines, passage = [], self.voyage.passage
        for stretch in passage.stretches:
            points = self._steps[stretch.first : stretch.first + len(stretch.steps) + 1]
            for look, alike in groupby(enumerate(_looks_of(stretch)), lambda each: each[1]):
                indices = [n for n, _ in alike]
                lines.append((look, points[indices[0] : indices[-1] + 2]))
            for is_marginal, run in groupby(enumerate(stretch.steps), lambda each: each[1].verdict == "marginal"):
                if is_marginal and (indices := [n for n, _ in run]):
                    lines.append(("marginal", points[indices[0] : indices[-1] + 2]))
            detours = [each for each in self.voyage.remedies.get(stretch.first, ()) if each.change == "course"]
            lines += [("remedy", _line(each.legs, points[0, 0])) for each in detours]
        return lines

    def _view(self, area: QRectF) -> MapView:
        return self.fitted(area.adjusted(1, 1, -1, -FOOT))

    def fitted(self, frame: QRectF, others: Sequence["TrackChart"] = ()) -> MapView:
        """A view that holds all of it, and of the others."""
        parts = [each for _, each in self._lines]
        for other in others:
            parts.append(other._outline + np.array([360 * round((parts[0][0, 0] - other._outline[0, 0]) / 360), 0]))
        points = np.concatenate(parts)
        low, high = points.min(axis=0), points.max(axis=0)
        room = np.maximum([frame.width() - 2 * _ROOM, frame.height() - 2 * _ROOM], 1.0)
        return MapView(frame, (low + high) / 2, float((room / np.maximum(1.15 * (high - low), LEAST_SPAN_DEG)).min()))

    def _paint_marks(self, painter: QPainter, view: MapView, palette: Palette) -> None:
        points = view.place(self.waypoints)
        painter.setPen(pen(palette.text, 1.2))
        painter.setBrush(QColor(palette.panel))
        shown = np.full(2, np.inf)
        for point in points:
            if np.hypot(*(point - shown)) > 16:
                painter.drawEllipse(QPointF(*point), 3, 3)
                shown = point
        lines = sorted(self._lines, key=lambda each: each[0] == "avoid")
        signs = [(name, view.place(line[len(line) // 2])) for name, line in lines if name in ("over", "avoid")]
        is_taken = any(np.hypot(*(at - points[-1])) < 40 for _, at in signs)  # the place above the arrival
        ends = (("Departure", points[0], 1), ("Arrival", points[-1], 1 if is_taken else -1))[: len(points)]
        for text, point, side in ends[self.route.waypoints[0].name == HER_POSITION :]:
            paint_tag(painter, QPointF(point[0], point[1] + 19 * side), text, palette)
        for name, (x, y) in signs:
            draw_symbol(painter, QRectF(x - 8, y - 24, 16, 16), name, palette)
        for n, step in enumerate(self.voyage.passage.steps if self.voyage else ()):
            is_doubtful = step.verdict in ("marginal", "unknown") and not step.is_exempt
            if step.is_stopped and is_doubtful and step.verdict == self._stays[step.leg]:
                x, y = view.place(self._steps[n])  # a stay has no line to show its verdict
                draw_symbol(painter, QRectF(x + 8, y - 8, 16, 16), step.verdict, palette)


def paint_tag(painter: QPainter, at: QPointF, text: str, palette: Palette, across: float = 0.5) -> None:
    """Words that can be read on any ground."""
    face = font(SMALL_PX, bold=True)
    painter.fillRect(text_box(at, text, face, across).adjusted(-3, 0, 3, 0), faded(palette.panel, 0.8))
    draw_text(painter, at, text, palette.text, face, across)


def paint_key(painter: QPainter, area: QRectF, looks: Collection[str], palette: Palette) -> None:
    """Along the foot of the area, with the chart's credit."""
    x, y, face = area.left() + 10, area.bottom() - FOOT / 2, font(SMALL_PX)
    for name in _LOOKS:
        if name in looks:
            _take_pen(painter, name, palette)
            painter.drawLine(QLineF(x, y, x + 22, y))
            draw_text(painter, QPointF(x + 30, y), caption := CAPTIONS.get(name, name), palette.text, face, 0)
            x += 44 + text_box(QPointF(), caption, face).width()
    if text_box(at := QPointF(area.right() - 8, y), CREDIT, font(11), 1).left() > x:
        draw_text(painter, at, CREDIT, palette.secondary, font(11), 1)


def _take_pen(painter: QPainter, name: str, palette: Palette) -> None:
    stroke = pen(palette.text if name in ("remedy", "other") else palette.tone_colour(name), _LOOKS[name][0])
    stroke.setStyle(_LOOKS[name][1])
    if name == "over":
        stroke.setDashPattern([1.2, 1.8])
    painter.setPen(stroke)
