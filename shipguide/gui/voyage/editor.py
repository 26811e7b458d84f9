"""Working on the chart with a mouse, a trackball or the keys, and the row of tools above it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.formats.routes.values import MAX_WAYPOINTS
from shipguide.gui.drawing import NO_BRUSH, pen
from shipguide.gui.jobs import Channel
from shipguide.gui.palette import Palette, faded
from shipguide.gui.theme import Theme
from shipguide.gui.voyage.chart import SeaChart
from shipguide.gui.voyage.track import TrackChart, paint_tag
from shipguide.gui.widgets.controls import TARGET_PX, button
from shipguide.guidance.voyage import amending
from shipguide.guidance.voyage.route import Position, Route

EXTEND, CLOSE = "extend", "close"  # the tools that take over a click
ZOOM_STEP = 1.5
WHOLE_ROUTE = "Whole route"
NEW_ROUTE = Route("New route", ())
_REACH_PX, _SLIP_PX, _PAN_PX, _NUDGE_PX = 13.0, 5.0, 60.0, 4.0
_LEAST_LEG_PX, _MOST_HANDLES = 44.0, 400
_WAYS: dict[int, QPointF] = {
    Qt.Key.Key_Left: QPointF(-1, 0),
    Qt.Key.Key_Right: QPointF(1, 0),
    Qt.Key.Key_Up: QPointF(0, -1),
    Qt.Key.Key_Down: QPointF(0, 1),
}
_HINTS = {
    EXTEND: "Click each next waypoint. Esc or Extend ends it.",
    CLOSE: "Click two opposite corners of the area. Esc gives up.",
}


@dataclass
class _Grip:
    """What the left button came down on: a waypoint, the middle of the leg that leads to one, or the chart."""

    last: QPointF
    index: int | None = None
    is_middle: bool = False
    has_moved: bool = False


class RouteChart(SeaChart):
    """It only proposes a route, with `edited`; what it shows comes back through `show_figure`."""

    chosen = Signal(int)  # a step
    edited = Signal(object, bool)  # the Route, and whether it goes on with the last edit, as in one drag
    boxed = Signal(float, float, float, float)  # south, north, west and east
    refused = Signal(str)
    selection_changed = Signal()
    tool_changed = Signal()

    def __init__(self, theme: Theme, runner: Channel) -> None:
        super().__init__(theme, runner)
        self.selected: int | None = None
        self.tool = ""
        self.first_speed_kn: float | None = None  # for a route that is drawn from nothing
        self._grip: _Grip | None = None
        self._corner: Position | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)

    @property
    def route(self) -> Route:
        return self.figure.route if self.figure else NEW_ROUTE

    def show_figure(self, figure: TrackChart | None) -> None:
        super().show_figure(figure)
        if self.selected is not None and self.selected >= len(self.route.waypoints):
            self.select(None)
        if self._grip and (self._grip.index or 0) >= len(self.route.waypoints):
            self._grip = None

    def select(self, index: int | None) -> None:
        if index != self.selected:
            self.selected = index
            self.selection_changed.emit()
            self.update()

    def use_tool(self, tool: str) -> None:
        self.tool, self._corner = tool, None
        self.tool_changed.emit()
        self.update()
        if tool:
            self.setFocus()

    def add_waypoint(self) -> None:
        """In the middle of the leg after the selected waypoint, or else of the longest. At first, near the centre."""
        if not (legs := self.route.legs):
            count = len(self.route.waypoints)
            self._insert(count, self.place_at(self.view.frame.center() + QPointF(_PAN_PX * count, 0)))
            return
        leg = max(legs, key=lambda each: each.length_nm)
        if self.selected is not None:
            leg = next((each for each in legs if each.number > self.selected), legs[-1])
        self._insert(leg.number, leg.at(leg.length_nm / 2)[:2])

    def remove_waypoint(self) -> None:
        if self.selected is not None and self._propose(partial(amending.removed, self.route, self.selected)):
            self.select(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 240), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._grip = self._grip_at(event.position())
        elif event.button() == Qt.MouseButton.RightButton:  # with a trackball that is easier than a drag
            self.pan(self.view.frame.center() - event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointer, grip = (at := event.position()), self._grip
        self.update()
        if grip is None:
            shapes, is_on_handle = Qt.CursorShape, self._grip_at(at).index is not None
            self.setCursor(shapes.SizeAllCursor if is_on_handle else shapes.CrossCursor)
        elif grip.has_moved or (at - grip.last).manhattanLength() > _SLIP_PX:
            if grip.index is None:
                self.pan(at - grip.last)
            elif grip.is_middle:
                grip.index, grip.is_middle = grip.index if self._insert(grip.index, self.place_at(at)) else None, False
            else:
                self.select(grip.index)
                self._move(grip.index, at, goes_on=grip.has_moved)
            grip.last, grip.has_moved = at, True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        grip, self._grip = self._grip, None
        if grip is None or grip.has_moved or not self.view.frame.contains(event.position()):
            return
        if self.tool:
            self._apply_tool(event.position())
            return
        self.select(None if grip.is_middle else grip.index)
        step = self.figure.step_near(self.view, event.position()) if self.figure else None
        if self.selected is None and step is not None:
            self.chosen.emit(step)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or self.tool:
            return
        grip = self._grip_at(event.position())
        if grip.index is None:
            self.zoom(ZOOM_STEP, event.position())
        elif grip.is_middle:
            self.select(grip.index - 1)
            self.add_waypoint()

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, keys = event.key(), Qt.Key
        actions: dict[int, Callable[[], None]] = {
            keys.Key_Plus: lambda: self.zoom(ZOOM_STEP),
            keys.Key_Equal: lambda: self.zoom(ZOOM_STEP),
            keys.Key_Minus: lambda: self.zoom(1 / ZOOM_STEP),
            keys.Key_Home: self.fit,
            keys.Key_PageDown: lambda: self._select_next(1),
            keys.Key_PageUp: lambda: self._select_next(-1),
            keys.Key_Insert: self.add_waypoint,
            keys.Key_Delete: self.remove_waypoint,
            keys.Key_Escape: lambda: self.use_tool("") if self.tool else self.select(None),
            keys.Key_Return: lambda: self._apply_tool(self.view.frame.center()),
        }
        if key in actions:
            actions[key]()
        elif key not in _WAYS:
            super().keyPressEvent(event)
        elif not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.pan(_WAYS[key] * -_PAN_PX)
        elif self.selected is not None:
            point = self.route.waypoints[self.selected]
            to = self.point_of((point.lat, point.lon)) + _WAYS[key] * _NUDGE_PX
            self._move(self.selected, to, goes_on=event.isAutoRepeat())

    def _select_next(self, way: int) -> None:
        if points := self.route.waypoints:
            index = (min(way, 0) if self.selected is None else self.selected + way) % len(points)
            self.select(index)
            if not self.view.frame.contains(at := self.point_of((points[index].lat, points[index].lon))):
                self.pan(self.view.frame.center() - at)

    def _apply_tool(self, at: QPointF) -> None:
        place = self.place_at(at)
        if self.tool == EXTEND:
            self._insert(len(self.route.waypoints), place)
        elif self.tool == CLOSE and self._corner is None:
            self._corner = place
        elif self.tool == CLOSE and self._corner is not None:
            west, east = sorted((self._corner, place), key=lambda each: self.point_of(each).x())
            self.use_tool("")
            self.boxed.emit(*sorted((west[0], east[0])), west[1], east[1])

    def _insert(self, index: int, place: Position) -> bool:
        if len(self.route.waypoints) >= MAX_WAYPOINTS:
            self.refused.emit(f"a route has at most {MAX_WAYPOINTS:,} waypoints")
            return False
        self._propose(lambda: amending.inserted(self.route, index, place, self.first_speed_kn))
        self.select(index)
        return True

    def _move(self, index: int, to: QPointF, *, goes_on: bool) -> None:
        frame = self.view.frame
        to = QPointF(min(max(to.x(), frame.left()), frame.right()), min(max(to.y(), frame.top()), frame.bottom()))
        self._propose(lambda: amending.moved(self.route, index, self.place_at(to)), goes_on=goes_on)

    def _propose(self, edit: Callable[[], Route], *, goes_on: bool = False) -> bool:
        try:
            route = edit()
        except InputError as error:
            self.refused.emit(str(error))
            return False
        self.hold_view()
        self.edited.emit(route, goes_on)
        return True

    def _handles(self) -> tuple[Floats, dict[int, Floats]]:
        """On the screen: the waypoints, and the middles of the legs that are long enough, by their numbers."""
        if self.figure is None:
            return np.empty((0, 2)), {}
        view, legs = self.figure.facing(self.view), self.route.legs
        points = view.place(self.figure.waypoints)
        if len(legs) > _MOST_HANDLES:
            return points, {}
        lengths = np.hypot(*np.diff(points, axis=0).T)
        middles = zip(legs, view.place(self.figure.middles), strict=True)
        return points, {leg.number: at for leg, at in middles if lengths[leg.number - 1] >= _LEAST_LEG_PX}

    def _grip_at(self, at: QPointF) -> _Grip:
        (points, middles), here = self._handles(), np.array([at.x(), at.y()])
        if self.tool != CLOSE and len(points):
            if (distances := np.hypot(*(points - here).T)).min() <= _REACH_PX:
                is_selected = self.selected is not None and distances[self.selected] <= distances.min() + 2
                return _Grip(at, self.selected if is_selected else int(distances.argmin()))
            for number, middle in middles.items():
                if np.hypot(*(middle - here)) <= _REACH_PX:
                    return _Grip(at, number, is_middle=True)
        return _Grip(at)

    def _paint_handles(self, painter: QPainter, palette: Palette) -> None:
        (points, middles), frame = self._handles(), self.view.frame
        painter.setBrush(faded(palette.panel, 0.85))
        for x, y in middles.values():
            painter.setPen(pen(palette.secondary, 1))
            painter.drawRect(QRectF(x - 5, y - 5, 10, 10))
            painter.drawLines([QLineF(x - 2.5, y, x + 2.5, y), QLineF(x, y - 2.5, x, y + 2.5)])
        painter.setPen(pen(palette.text, 1.6))
        painter.setBrush(QColor(palette.panel))
        seen = [at for x, y in points.tolist() if frame.contains(at := QPointF(x, y))]
        for at in seen if len(seen) <= _MOST_HANDLES else ():
            painter.drawEllipse(at, 5, 5)
        if self.selected is not None:
            painter.setBrush(QColor(palette.accent))
            painter.drawEllipse(QPointF(*points[self.selected]), 8, 8)
        if self.tool:
            middle = frame.center()
            painter.drawLines([QLineF(middle - way, middle + way) for way in (QPointF(7, 0), QPointF(0, 7))])
            if self._corner is not None:
                painter.setPen(pen(palette.warning, 2))
                painter.setBrush(NO_BRUSH)
                painter.drawRect(QRectF(self.point_of(self._corner), self.pointer or middle).normalized())
            paint_tag(painter, frame.topLeft() + QPointF(48, 14), _HINTS[self.tool], palette, 0)


class Tools(QWidget):
    """`new`, `start`, `undo` and `redo` are for the owner to connect."""

    def __init__(self, chart: RouteChart) -> None:
        super().__init__()
        self._chart = chart
        tips = {
            "New route": "Draw one on the chart, from nothing",
            "Extend": "Each click on the chart adds a last waypoint",
            "Add": "A waypoint after the selected one (Insert)",
            "Remove": "The selected waypoint (Delete)",
            WHOLE_ROUTE: "Judge the whole route from its beginning, or only what is left of it",
            "Undo": "Ctrl+Z",
            "Redo": "Ctrl+Y",
            "−": "Zoom out",
            "+": "Zoom in",
            "Fit": "Show the whole route (Home)",
        }
        row, buttons = QHBoxLayout(self), [button(name, "chip") for name in tips]
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(4)
        for each, tip in zip(buttons, tips.values(), strict=True):
            each.setToolTip(tip)
            each.setMinimumWidth(TARGET_PX + 6)
            if each.text() in (WHOLE_ROUTE, "Undo", "−"):
                row.addStretch(1)
            row.addWidget(each)
        self.new, self.extend, self.add, self.remove, self.start = buttons[:5]
        self.undo, self.redo, self.out, self.closer, self.fit = buttons[5:]
        self.start.setFixedWidth(144)  # for either of its names
        self.start.hide()
        self.extend.setCheckable(True)
        self.extend.clicked.connect(lambda is_down: chart.use_tool(EXTEND * is_down))
        self.add.clicked.connect(chart.add_waypoint)
        self.remove.clicked.connect(chart.remove_waypoint)
        self.out.clicked.connect(lambda: chart.zoom(1 / ZOOM_STEP))
        self.closer.clicked.connect(lambda: chart.zoom(ZOOM_STEP))
        self.fit.clicked.connect(chart.fit)
        chart.selection_changed.connect(self._follow)
        chart.tool_changed.connect(self._follow)
        self._follow()

    def show_start(self, is_under_way: bool, is_from_her_position: bool) -> None:
        self.start.setVisible(is_under_way)
        self.start.setText(WHOLE_ROUTE if is_from_her_position else "From her position")

    def _follow(self) -> None:
        self.extend.setChecked(self._chart.tool == EXTEND)
        self.remove.setEnabled(self._chart.selected is not None)
