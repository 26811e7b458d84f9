"""Where a course and speed lie on the screen."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from shipguide.base.constants import Floats

HUB_SHARE = 0.19  # of the radius. Zero speed is a ring, since a stopped ship still has a heading.
MARGIN_X, MARGIN_Y = 96.0, 40.0  # for the bearings and the wave arrows

Speed = TypeVar("Speed", float, Floats)


@dataclass(frozen=True)
class Dial:
    """The angle is the course and the radius is the speed. The true bearing `up_deg` is at the top."""

    centre: QPointF
    radius: float
    top_speed_kn: float
    up_deg: float = 0.0

    @classmethod
    def within(cls, area: QRectF, top_speed_kn: float, up_deg: float = 0.0) -> "Dial":
        radius = min(area.width() / 2 - MARGIN_X, area.height() / 2 - MARGIN_Y)
        return cls(area.center(), max(radius, 20.0), top_speed_kn, up_deg)

    def radius_at(self, speed_kn: Speed) -> Speed:
        return self.radius * (HUB_SHARE + (1 - HUB_SHARE) * speed_kn / self.top_speed_kn)

    def towards(self, bearing_deg: float, radius: float) -> QPointF:
        angle = math.radians(bearing_deg - self.up_deg)
        return self.centre + QPointF(radius * math.sin(angle), -radius * math.cos(angle))

    def point(self, course_deg: float, speed_kn: float) -> QPointF:
        return self.towards(course_deg, self.radius_at(speed_kn))

    def points(self, courses_deg: Floats, speeds_kn: Floats) -> Floats:
        """The places of many courses and speeds, as [point, (x, y)]."""
        angles, radii = np.radians(courses_deg - self.up_deg), self.radius_at(speeds_kn)
        across, down = self.centre.x() + radii * np.sin(angles), self.centre.y() - radii * np.cos(angles)
        return np.column_stack([across, down])

    def courses_and_speeds(self, right: Floats, down: Floats) -> tuple[Floats, Floats]:
        """At these offsets from the centre. The speed is negative inside the hub."""
        share = (np.hypot(right, down) / self.radius - HUB_SHARE) / (1 - HUB_SHARE)
        return (np.degrees(np.arctan2(right, -down)) + self.up_deg) % 360.0, share * self.top_speed_kn

    def course_and_speed(self, point: QPointF, reach: float = 12.0) -> tuple[float, float] | None:
        """At a point on the dial, or within `reach` pixels of it."""
        offset = point - self.centre
        if not self.radius_at(0.0) - reach <= math.hypot(offset.x(), offset.y()) <= self.radius + reach:
            return None
        course, speed = self.courses_and_speeds(np.array(offset.x()), np.array(offset.y()))
        return float(course), min(max(float(speed), 0.0), self.top_speed_kn)
