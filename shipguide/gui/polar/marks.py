"""What is drawn over the field: rings, bearings, wave arrows, own ship and the alternatives."""

import math
from collections.abc import Sequence
from functools import cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from shipguide.gui.drawing import NO_BRUSH, NO_PEN, draw_text, pen, polygon, text_box
from shipguide.gui.palette import SMALL_PX, Palette, faded, font
from shipguide.gui.polar.dial import MARGIN_X, Dial
from shipguide.guidance.wording import bearing
from shipguide.sea.waves import Sea

ARROW_LENGTH = 36.0
RING_GAP = 22.0  # the least between two rings, so that each has room for its label
LABEL_SPOKES = (0, 180, 330, 30, 210, 150, 315, 45, 225, 135)  # steep enough for the labels to stack


def _apart_deg(one: float, other: float) -> float:
    return abs((one - other + 180.0) % 360.0 - 180.0)


def _ring_speeds(dial: Dial) -> range:
    least = max(dial.top_speed_kn / 7, RING_GAP / (dial.radius_at(1.0) - dial.radius_at(0.0)))
    step = next((step for step in (1, 2, 5) if step >= least), 10)
    return range(step, int(dial.top_speed_kn) + 1, step)


def paint_grid(painter: QPainter, dial: Dial, sea: Sea | None, palette: Palette) -> None:
    """Rings, spokes and bearings. A wave arrow takes the place of a bearing that it would cover."""
    hub = dial.radius_at(0.0)
    painter.setBrush(NO_BRUSH)
    painter.setPen(pen(faded(palette.text, 0.2)))
    for speed in _ring_speeds(dial):
        painter.drawEllipse(dial.centre, dial.radius_at(speed), dial.radius_at(speed))
    for course in range(0, 360, 30):
        painter.drawLine(dial.towards(course, hub), dial.towards(course, dial.radius))
    painter.setPen(pen(palette.secondary, 1.2))
    for radius in (hub, dial.radius):
        painter.drawEllipse(dial.centre, radius, radius)
    for course in range(0, 360, 5):
        length = 7 if course % 30 == 0 else 4 if course % 10 == 0 else 2
        painter.drawLine(dial.towards(course, dial.radius), dial.towards(course, dial.radius + length))
    arrows = [system.from_deg for system in sea.systems] if sea else []
    for course in range(0, 360, 30):
        if all(math.radians(_apart_deg(course, arrow)) * dial.radius > 22 for arrow in arrows):
            at = dial.towards(course, dial.radius + 18 + 7 * abs(math.sin(math.radians(course - dial.up_deg))))
            draw_text(painter, at, f"{course:03d}", palette.text, font(14, bold=course % 90 == 0))
    draw_text(painter, dial.centre, "0 kn", palette.text, font(12))


def speed_labels(dial: Dial, spoke_deg: float) -> list[tuple[QRectF, str]]:
    """Along a spoke, counted from the top. They lie inside the rim, and one that would touch another is left out."""
    labels: list[tuple[QRectF, str]] = []
    across, down = abs(math.sin(math.radians(spoke_deg))), abs(math.cos(math.radians(spoke_deg)))
    face = font(12)
    for speed in _ring_speeds(dial):
        text = f"{speed} kn"
        box = text_box(QPointF(), text, face).adjusted(-3, 0, 3, 0)
        inside = dial.radius - 3 - (across * box.width() + down * box.height()) / 2
        box.moveCenter(dial.towards(spoke_deg + dial.up_deg, min(dial.radius_at(speed), inside)))
        if not (labels and box.intersects(labels[-1][0])):
            labels.append((box, text))
    return labels


def paint_speeds(painter: QPainter, dial: Dial, keep_clear: list[tuple[QPainterPath, int]], palette: Palette) -> None:
    """The rings' labels, along the spoke where they cover the least weight of `keep_clear`."""
    face = font(12)

    @cache
    def covered(spoke: int) -> int:
        labels = speed_labels(dial, spoke)
        left_out = len(_ring_speeds(dial)) - len(labels)
        return left_out + sum(weight for box, _ in labels for path, weight in keep_clear if path.intersects(box))

    clear = next((spoke for spoke in LABEL_SPOKES if not covered(spoke)), None)
    for box, text in speed_labels(dial, min(LABEL_SPOKES, key=covered) if clear is None else clear):
        painter.setPen(NO_PEN)
        painter.setBrush(faded(palette.panel, 0.9))
        painter.drawRoundedRect(box, 4, 4)
        draw_text(painter, box.center(), text, palette.text, face)


def paint_stamp(painter: QPainter, top_left: QPointF, text: str, palette: Palette) -> QRectF:
    """That the polar is not the present one. Returns the room taken."""
    face = font(16, bold=True)
    box = text_box(QPointF(), text, face).adjusted(-7, -2, 7, 2)
    box.moveTopLeft(top_left)
    is_dark = QColor(palette.panel).lightness() < 128  # where a filled one would outshine an alarm
    painter.setPen(pen(palette.warning, 2.0))
    painter.setBrush(QColor(palette.panel if is_dark else palette.warning))
    painter.drawRoundedRect(box, 5, 5)
    draw_text(painter, box.center(), text, palette.text if is_dark else "black", face)
    return box


def paint_waves(
    painter: QPainter, dial: Dial, sea: Sea, palette: Palette, area: QRectF | None = None, others: Sequence[QRectF] = ()
) -> None:
    """An arrow for each system, on the bearing that it comes from and pointing the way that it travels."""
    face = font(SMALL_PX, bold=True)
    taken = list(others)  # by other labels
    for system in sea.systems:
        painter.save()
        painter.translate(dial.towards(system.from_deg, dial.radius + 3))
        painter.rotate(system.from_deg - dial.up_deg)
        painter.setPen(pen(palette.panel, 1.0))
        painter.setBrush(QColor(palette.accent))
        tail = -ARROW_LENGTH
        painter.drawPolygon(polygon((0, 0), (12, -18), (4, -16), (4, tail), (-4, tail), (-4, -16), (-12, -18)))
        painter.restore()
        east = math.sin(math.radians(system.from_deg - dial.up_deg))
        side = 1 if east >= 0 else -1
        gap = "\n" if abs(east) > 0.7 else " "
        height = [f"{round(system.hs_m, 1):g} m"] if len(sea.systems) > 1 else []
        text = gap.join(
            ("waves" if system.is_standard or sea.has_spectrum else "swell", *height, "FROM", bearing(system.from_deg))
        )
        at = dial.towards(system.from_deg, dial.radius + ARROW_LENGTH) + QPointF(side * 10, 0)
        box = text_box(at, text, face, (1 - side) / 2)
        if area is not None and box.right() > area.right() - 4 and gap == " ":  # two lines keep clear of the legend
            text = text.replace(" FROM", "\nFROM")
            box = text_box(at, text, face, (1 - side) / 2)
        if area is not None:
            box.moveLeft(max(box.left(), area.left()))
            box.moveTop(min(max(box.top(), area.top()), area.bottom() - box.height()))
        way = -1 if area is not None and box.bottom() > area.bottom() - 3 * box.height() else 1
        while any(box.intersects(other) for other in taken):
            box.translate(0, 4 * way)
        taken.append(box)
        draw_text(painter, box.center(), text, palette.accent, face)


def paint_wind(painter: QPainter, dial: Dial, sea: Sea, palette: Palette, area: QRectF) -> None:
    """In the corner, since on the rim it would mostly cover the arrow of the waves that it raises."""
    if sea.wind is None:
        return
    at = QPointF(dial.centre.x() + dial.radius + MARGIN_X - 18, area.bottom() - 20)
    text = f"wind {sea.wind.speed_kn:.0f} kn\nFROM {bearing(sea.wind.from_deg)}"
    if sea.wind_origin == "assumed":
        draw_text(painter, at - QPointF(20, 24), "assumed", palette.secondary, font(SMALL_PX), 1)
    draw_text(painter, at - QPointF(20, 0), text, palette.secondary, font(SMALL_PX, bold=True), 1)
    painter.save()
    painter.translate(at)
    painter.rotate(sea.wind.from_deg - dial.up_deg)
    painter.setPen(pen(palette.secondary, 2.0))
    painter.drawLine(0, -13, 0, 13)
    painter.drawPolyline(polygon((-5, 6), (0, 13), (5, 6)))
    painter.restore()


def paint_own_ship(painter: QPainter, dial: Dial, course_deg: float, speed_kn: float, palette: Palette) -> None:
    """At her course and speed; just outside the rim if she is faster than the polar goes."""
    at = dial.towards(course_deg, min(dial.radius_at(speed_kn), dial.radius + 20))
    painter.setPen(pen(faded(palette.text, 0.7), 1.5))
    painter.drawLine(dial.point(course_deg, 0.0), at)
    paint_hull(painter, at, course_deg - dial.up_deg, 1.0, palette)


def paint_hull(painter: QPainter, at: QPointF, course_deg: float, size: float, palette: Palette) -> None:
    hull = QPainterPath(QPointF(0, -19))
    hull.cubicTo(6, -13, 7.5, -8, 7.5, -3)
    hull.lineTo(7, 16)
    hull.lineTo(-7, 16)
    hull.lineTo(-7.5, -3)
    hull.cubicTo(-7.5, -8, -6, -13, 0, -19)
    painter.save()
    painter.translate(at)
    painter.rotate(course_deg)
    painter.scale(size, size)
    painter.setPen(pen(palette.panel, 2.0))
    painter.setBrush(QColor(palette.text))
    painter.drawPath(hull)
    painter.setPen(pen(palette.panel, 4.5))
    painter.drawPoint(QPointF())
    painter.restore()


def paint_reach(painter: QPainter, fence: QPainterPath, palette: Palette) -> None:
    """The highest speed that she can make. It is a line and no tint, so that it hides no verdict."""
    painter.strokePath(fence, pen(palette.accent, 1.6))


def paint_alternative(painter: QPainter, at: QPointF, palette: Palette) -> None:
    painter.setPen(pen(palette.panel, 2.0))
    painter.setBrush(QColor(palette.accent))
    painter.drawPolygon(polygon((0, -9), (9, 0), (0, 9), (-9, 0)).translated(at))


def paint_least_bad(painter: QPainter, at: QPointF, palette: Palette) -> None:
    """A hollow triangle, which cannot be taken for the diamond of a safe alternative."""
    painter.setPen(pen(palette.text, 2.0))
    painter.setBrush(QColor(palette.panel))
    painter.drawPolygon(polygon((0, -8), (8, 7), (-8, 7)).translated(at))


def paint_cursor(painter: QPainter, at: QPointF, palette: Palette) -> None:
    painter.setBrush(NO_BRUSH)
    for colour, width in ((palette.panel, 5.0), (palette.text, 2.0)):
        painter.setPen(pen(colour, width))
        painter.drawEllipse(at, 10, 10)
