"""The chart on the screen: its view, and the sea, land, tracks and ship that are drawn in it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPixmap, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from shipguide.base.constants import Floats
from shipguide.gui.charts.mercator import MapView, northing, paint_graticule, paint_land
from shipguide.gui.drawing import NO_BRUSH, draw_text, pen, polygon
from shipguide.gui.jobs import Channel
from shipguide.gui.palette import SMALL_PX, Palette, faded, font, mixed
from shipguide.gui.polar.fill import paint_unknown
from shipguide.gui.polar.marks import paint_hull
from shipguide.gui.theme import NIGHT, Theme
from shipguide.gui.voyage import waves
from shipguide.gui.voyage.track import FOOT, TrackChart, paint_key, paint_tag
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.passage import Step
from shipguide.guidance.voyage.route import Position, Route, wrapped_deg
from shipguide.guidance.wording import bearing
from shipguide.sea.forecast import Forecast
from shipguide.sea.sampled.sampling import SampledForecast
from shipguide.store.voyage import Closed
from shipguide.watch.state import OwnShip

MOST_SCALE = 1500.0  # pixels to a degree; the coastline is far too coarse for more
REST_MS = 90  # for which the view must stand before land and sea are drawn anew for it
_FARTHEST_NORTHING = float(northing(80.0))


class SeaChart(QWidget):
    """The waves are read on a thread. Until those of a new time come, the last ones stay, under their own time."""

    failed = Signal(object)

    def __init__(self, theme: Theme, runner: Channel) -> None:
        super().__init__()
        self._theme, self._runner, self._sampler = theme, runner, waves.Sampler()
        self.figure: TrackChart | None = None
        self.others: dict[str, TrackChart] = {}
        self.closed: Sequence[Closed] = ()
        self.ship: Step | None = None  # at the time that is looked at
        self.own_ship: OwnShip | None = None  # now
        self._astern: TrackChart | None = None
        self.field: waves.WaveField | None = None
        self.view = MapView(QRectF(0, 0, 360, 200), np.array([0.0, 20.0]), 1.0)
        self.pointer: QPointF | None = None
        self._forecast: Forecast | None = None
        self._time: datetime | None = None
        self._land: tuple[MapView, Palette, QPixmap] | None = None
        self._ground: tuple[tuple[object, ...], QPixmap] | None = None
        self._follows_route, self._is_reading = True, False
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self._read_sea)
        self._rest.timeout.connect(self.update)
        self.setAccessibleName("Chart")
        self.setMinimumSize(560, 240)
        runner.produced.connect(self._take_field)
        runner.failed.connect(self._fail)
        theme.changed.connect(self.update)

    @property
    def is_drawn(self) -> bool:
        """Whether the waves are those of the forecast, the time and the view as they stand."""
        field = self.field
        return self._forecast is None or (field is not None and field.time == self._time and field.view is self.view)

    def show_figure(self, figure: TrackChart | None) -> None:
        before, self.figure = self.figure, figure
        if self._follows_route and figure is not None and (before is None or before.route != figure.route):
            self.fit()
        self.update()

    def show_others(self, others: dict[str, TrackChart]) -> None:
        self.others = others
        self.update()

    def show_own_ship(self, own_ship: OwnShip | None, astern: Route | None) -> None:
        self.own_ship, self._astern = own_ship, TrackChart(astern) if astern else None
        self.update()

    def show_closed(self, closed: Sequence[Closed]) -> None:
        self.closed = closed
        self.update()

    def show_forecast(self, forecast: Forecast | None) -> None:
        if forecast is not self._forecast:
            self._runner.submit(None)
            self._forecast, self.field, self._is_reading = forecast, None, False
            if self._follows_route and self.figure is None and forecast is not None:
                self.fit()
            self._rest.start()
            self.update()

    def show_time(self, time: datetime | None, ship: Step | None) -> None:
        self._time, self.ship = time, ship
        self._read_sea()
        self.update()

    def fit(self) -> None:
        """Show the whole route, or else the forecast's area, and go on doing so until the view is moved."""
        frame = QRectF(self.rect()).adjusted(1, 1, -1, -FOOT - waves.KEY_HEIGHT)
        view = MapView(frame, np.array([0.0, 20.0]), 0.0)
        if self.figure is not None and self.figure.route.legs:
            view = self.figure.fitted(frame, list(self.others.values()))
        elif isinstance(self._forecast, SampledForecast) and self._forecast.extents:
            south, north, west, east = self._forecast.extents[0]
            low, high = np.array([[west, east], northing(np.clip([south, north], -70, 70))]).T
            scales = np.array([frame.width(), frame.height()]) / np.maximum(1.1 * (high - low), 2.0)
            view = MapView(frame, (low + high) / 2, float(scales.min()))
        self._look(view)
        self._follows_route = True

    def hold_view(self) -> None:
        self._follows_route = False

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """The place under `about` stays there."""
        view, about = self.view, about or self.view.frame.center()
        scale, fixed = self._bounded(view.scale * factor, view.frame), self.projected(about)
        self._look(MapView(view.frame, fixed + (view.centre - fixed) * view.scale / scale, scale))

    def pan(self, by: QPointF) -> None:
        """Slide the chart by so many pixels."""
        self._look(replace(self.view, centre=self.projected(self.view.frame.center() - by)))

    def projected(self, point: QPointF) -> Floats:
        offset = point - self.view.frame.center()
        return self.view.centre + np.array([offset.x(), -offset.y()]) / self.view.scale

    def place_at(self, point: QPointF) -> Position:
        lon, y = self.projected(point)
        return float(waves.latitude(y)), wrapped_deg(float(lon))

    def point_of(self, place: Position) -> QPointF:
        lon = self.view.centre[0] + wrapped_deg(place[1] - self.view.centre[0])
        return QPointF(*self.view.place(np.array([lon, northing(place[0])])))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._follows_route:
            self.fit()
        else:
            self._look(replace(self.view, frame=QRectF(self.rect()).adjusted(1, 1, -1, -FOOT - waves.KEY_HEIGHT)))

    def showEvent(self, event: QShowEvent) -> None:
        self._rest.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, area, view, card = self._theme.palette, QRectF(self.rect()), self.view, QPainterPath()
        card.addRoundedRect(area.adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
        ground = self._ground_picture(palette)
        with QPainter(self) as painter:
            painter.setClipPath(card)
            painter.drawPixmap(0, 0, ground)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_keys(painter, area, palette)
            painter.setClipRect(view.frame, Qt.ClipOperation.IntersectClip)
            self._paint_closed(painter, palette)
            for name, other in self.others.items():
                other.paint_as_other(painter, view, palette, name, self._time)
            if self._astern is not None:
                self._astern.paint_as_sailed(painter, view, palette)
            if self.figure is not None:
                self.figure.paint_track(painter, view, palette)
            self._paint_handles(painter, palette)
            self._paint_own_ship(painter, palette)
            if self.ship is not None:
                paint_hull(painter, self.point_of((self.ship.lat, self.ship.lon)), self.ship.course_deg, 0.75, palette)
            paint_tag(painter, view.frame.topRight() + QPointF(-10, 14), self._stamp(), palette, 1)
            painter.setClipping(False)
            painter.strokePath(card, pen(palette.secondary if self.hasFocus() else palette.frame))

    def _paint_handles(self, painter: QPainter, palette: Palette) -> None:
        """For whatever can be taken hold of. It lies over the track and under the ship."""

    def _look(self, view: MapView) -> None:
        scale = self._bounded(view.scale, view.frame)
        reach = max(_FARTHEST_NORTHING - view.frame.height() / 2 / scale, 0.0)
        centre = np.array([wrapped_deg(view.centre[0]), np.clip(view.centre[1], -reach, reach)])
        self.view, self._follows_route = MapView(view.frame, centre, scale), False
        self._runner.submit(None)
        self._is_reading = False
        self._rest.start()
        self.update()

    def _bounded(self, scale: float, frame: QRectF) -> float:
        return min(max(scale, frame.width() / 360), MOST_SCALE)

    def _read_sea(self) -> None:
        """One at a time: were each withdrawn by the next, nothing would be drawn while the slider moves."""
        forecast, view, time = self._forecast, self.view, self._time
        if forecast and not (self.is_drawn or self._is_reading or self._rest.isActive()) and self.isVisible():
            self._is_reading = True
            self._runner.submit(partial(self._sampler.field, forecast, view, time))

    def _take_field(self, field: waves.WaveField) -> None:
        self.field, self._is_reading = field, False
        self._read_sea()
        self.update()

    def _fail(self, error: Exception) -> None:
        self.field, self._is_reading = None, False
        self.failed.emit(error)
        self.update()

    def _stamp(self) -> str:
        if self.field is None:
            return "No forecast is open" if self._forecast is None else "The waves are not drawn yet"
        when = f" at {wording.moment(self.field.time)} UTC" if self.field.time else ""
        return f"Waves{when}" if np.isfinite(self.field.hs_m).any() else f"The sea is unknown here{when}"

    def _blank(self) -> QPixmap:
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(Qt.GlobalColor.transparent)
        return picture

    def _ground_picture(self, palette: Palette) -> QPixmap:
        """While the view moves, the land is the last picture of it, shifted and stretched."""
        view, land = self.view, self._land
        if land is None or land[1] is not palette or (land[0] is not view and not self._rest.isActive()):
            self._land = land = view, palette, self._blank()
            with QPainter(land[2]) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setClipRect(view.frame)
                paint_land(painter, view, _with_buff_land(palette))
        parts = (view, land, self.field)
        if self._ground is None or any(old is not new for old, new in zip(self._ground[0], parts, strict=True)):
            self._ground = parts, self._blank()
            with QPainter(self._ground[1]) as painter:
                painter.fillRect(self.rect(), QColor(palette.panel))
                painter.setClipRect(view.frame)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                everywhere = QPainterPath()
                everywhere.addRect(view.frame)
                paint_unknown(painter, everywhere, palette)
                if self.field is not None:
                    self.field.paint(painter, view, palette)
                frame, ratio = land[0].frame, land[2].devicePixelRatio()
                source = QRectF(frame.topLeft() * ratio, frame.size() * ratio)
                painter.drawPixmap(waves.box_of(land[0], view), land[2], source)
                paint_graticule(painter, view, palette)
        return self._ground[1]

    def _paint_keys(self, painter: QPainter, area: QRectF, palette: Palette) -> None:
        looks = (self.figure.looks if self.figure else set()) | ({"other"} if self.others else set())
        looks |= {look for each in self.others.values() for look in each.looks & {"over", "avoid", "unknown"}}
        paint_key(painter, area, looks, palette)
        y = self.view.frame.bottom() + waves.KEY_HEIGHT / 2 + 3
        waves.paint_key(painter, area.left() + 10, y, palette)
        if self.pointer is not None and self.view.frame.contains(self.pointer):
            sea = self.field and self.field.at(self.projected(self.pointer))
            words = f"{sea[0]:.1f} m, {sea[1]:.0f} s FROM {bearing(sea[2])}" if sea else "sea unknown"
            words = f"{wording.position(*self.place_at(self.pointer))}  {words}"
            draw_text(painter, QPointF(area.right() - 8, y), words, palette.text, font(SMALL_PX), 1)

    def _paint_own_ship(self, painter: QPainter, palette: Palette) -> None:
        """Two rings and a heading line, as on an ECDIS."""
        if self.own_ship is None:
            return
        at, steering = self.point_of(self.own_ship.position), self.own_ship.steering
        heading = QLineF.fromPolar(36 if steering else 0, 90 - (steering[0] if steering else 0)).translated(at)
        painter.setBrush(NO_BRUSH)
        for colour, width in ((palette.panel, 4.5), (palette.text, 2.0)):
            painter.setPen(pen(colour, width))
            painter.drawEllipse(at, 17, 17)
            painter.drawEllipse(at, 7, 7)
            painter.drawLine(heading)
        paint_tag(painter, at + QPointF(0, 30), "Own ship", palette)

    def _paint_closed(self, painter: QPainter, palette: Palette) -> None:
        for _, corners in self.closed:
            lats, lons = np.array(corners).reshape(-1, 2).T
            lons = np.unwrap(lons, period=360)
            lons += 360 * round((self.view.centre[0] - lons.mean()) / 360)
            outline = polygon(*self.view.place(np.column_stack([lons, northing(lats)])).tolist())
            painter.setPen(pen(palette.warning, 2))
            painter.setBrush(faded(palette.warning, 0.25))
            painter.drawPolygon(outline)
            painter.setBrush(NO_BRUSH)
            paint_tag(painter, outline.boundingRect().center(), "closed", palette)


def _with_buff_land(palette: Palette) -> Palette:
    """Grey land would be taken for an unknown sea."""
    return palette if palette.name == NIGHT else replace(palette, frame=mixed(palette.frame, palette.caution, 0.4))
