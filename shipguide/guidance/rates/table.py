"""One loading's response to the standard sea over speed, wave angle and period, and the way between its points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.guidance.rates.interpolation import cubic_weights
from shipguide.guidance.rates.ladder import KINDS
from shipguide.guidance.rates.response import LimitCurves, Response
from shipguide.motion.layout import NO_CAUSE
from shipguide.sea.waves import Sea, relative_angle_deg

ANGLES_DEG = tuple(float(angle) for angle in range(0, 181, 15))
# Steps of 8 %, which is the width of a JONSWAP peak: no resonance can hide between two.
PERIODS_S = tuple(np.geomspace(5.0, 25.0, 22).round(2).tolist())


@dataclass(frozen=True, eq=False)
class ResponseTable:
    """`at_period(n)` is the response at `periods_s[n]`: all of `ANGLES_DEG` at the first speed, and so on."""

    speeds_kn: tuple[float, ...]
    periods_s: tuple[float, ...]
    at_period: Callable[[int], Response]
    moments: Floats | None = None  # of the vertical motions, as [period, speed, angle, response, (m0, m2)]

    def why_not(self, sea: Sea, speed_kn: float = 0.0) -> str | None:
        """What keeps the table from answering, if anything."""
        if sea.wind is not None and sea.wind.speed_kn > 0:
            return "it holds no wind"
        if len(sea.systems) > 1:
            return "it holds no crossing seas"
        if not sea.systems[0].is_standard:
            return "it holds only the standard spectrum and spreading"
        if not self.periods_s[0] <= sea.systems[0].tp_s <= self.periods_s[-1]:
            return f"it holds only peak periods from {self.periods_s[0]:g} to {self.periods_s[-1]:g} s"
        return f"it holds only speeds up to {self.speeds_kn[-1]:g} kn" if speed_kn > self.speeds_kn[-1] else None

    def response(self, sea: Sea, places: Sequence[tuple[float, float]]) -> Response:
        """The response at each (course, speed). Nothing outside the table is answered."""
        if reason := self.why_not(sea, max(speed for _, speed in places)):
            raise ValueError(f"the table cannot answer: {reason}")
        (system,) = sea.systems
        courses, speeds = np.array(places).T
        rings, ring = np.unique(speeds, return_inverse=True)
        periods, by_period = _used(*cubic_weights(np.log(self.periods_s), np.log([system.tp_s])))
        rows, by_speed = _used(*cubic_weights(np.array(self.speeds_kn), rings))
        columns, (near, *by_angle) = _used(*_angle_weights(courses, system.from_deg))
        cells = (rows[:, None] * len(ANGLES_DEG) + columns).ravel()
        slabs = _Danger.stacked([self.at_period(int(n))[cells] for n in periods])
        grid = slabs.between(*by_period).reshaped(len(rows), len(columns))
        on_rings = grid.between(*by_speed).reshaped(len(rings) * len(columns))
        return on_rings.between(ring[:, None] * len(columns) + near, *by_angle).response()

    def vertical_moments(self, sea: Sea, places: Sequence[tuple[float, float]]) -> Floats:
        """At each place that `response` answers for. Their logarithms are smooth, and go by cubics."""
        if self.moments is None:
            raise ValueError("the table holds no vertical motions")
        courses, speeds = np.array(places).T
        period, _, by_period = cubic_weights(np.log(self.periods_s), np.log([sea.dominant.tp_s]))
        speed, _, by_speed = cubic_weights(np.array(self.speeds_kn), speeds)
        angle, _, by_angle = _angle_weights(courses, sea.dominant.from_deg)
        logs = np.tensordot(by_period[0], np.log(self.moments[period[0]]), 1)[speed[:, :, None], angle[:, None]]
        return np.exp(np.einsum("ps,pa,psarm->prm", by_speed, by_angle, logs))


@dataclass(frozen=True, eq=False)
class _Danger:
    """A response with any leading axes, and with 1/Hs for its heights: that goes as the roll per metre of sea."""

    inverse: Floats
    counted_from_m: Floats
    bounded: np.ndarray
    cause: Integers

    @classmethod
    def stacked(cls, responses: Sequence[Response]) -> "_Danger":
        heights, *rest = (np.array([getattr(each, field.name) for each in responses]) for field in fields(LimitCurves))
        return cls(1 / heights, *rest)

    def reshaped(self, *shape: int) -> "_Danger":
        leading = self.cause.ndim - 1
        return _Danger(*(array.reshape(*shape, *array.shape[leading:]) for array in vars(self).values()))

    def between(self, near: Integers, linear: Floats, cubic: Floats) -> "_Danger":
        """Interpolate along the first axis, by whichever of a line and a cubic is the more cautious.

        The cubic finds a peak of danger between two points, and the line does not trust a dip.
        """
        values = self.inverse[near]
        weights = np.stack([linear, cubic], axis=1).astype(values.dtype)
        inverse = (weights @ values.reshape(*near.shape, -1)).max(axis=1).reshape(len(near), *values.shape[2:])
        rows, first = np.arange(len(near)), (linear > 0).argmax(axis=1)
        below, above = near[rows, first], near[rows, first + (linear > 0).sum(axis=1) - 1]
        nearest = near[rows, linear.argmax(axis=1)]
        other = below + above - nearest
        return _Danger(
            inverse,
            np.maximum(self.counted_from_m[nearest], self.counted_from_m[other]),
            self.bounded[nearest] | self.bounded[other],
            np.where(self.cause[nearest] == NO_CAUSE, self.cause[other], self.cause[nearest]),
        )

    def response(self) -> Response:
        """Order that a cubic has disturbed is restored by lowering heights."""
        inverse = self.inverse.copy()
        for rung in range(1, inverse.shape[-1]):
            np.maximum(inverse[..., rung], inverse[..., rung - 1], out=inverse[..., rung])
        for kind in KINDS.values():
            for level in range(kind.stop - 2, kind.start - 1, -1):
                np.maximum(inverse[:, level], inverse[:, level + 1], out=inverse[:, level])
        for bound in (1, 0):
            np.maximum(inverse[:, :, bound], inverse[:, :, bound + 1], out=inverse[:, :, bound])
        return Response(1 / inverse.astype(float), self.counted_from_m, self.bounded, self.cause)


def _used(near: Integers, linear: Floats, cubic: Floats) -> tuple[Integers, tuple[np.ndarray, Floats, Floats]]:
    """The points that are needed, and the weights with `near` counting among those alone."""
    if (linear.max(axis=1) == 1).all():  # all on the grid
        near, linear, cubic = near[linear == 1][:, None], np.ones((len(near), 1)), np.ones((len(near), 1))
    used = np.unique(near)
    return used, (np.searchsorted(used, near), linear, cubic)


def _angle_weights(courses_deg: Floats, wave_from_deg: float) -> tuple[Integers, Floats, Floats]:
    """Port and starboard are alike, so the table goes on beyond each end as its own mirror image."""
    angles = 180.0 - np.abs(180.0 - np.array([relative_angle_deg(course, wave_from_deg) for course in courses_deg]))
    mirrored = np.array([1, *range(len(ANGLES_DEG)), len(ANGLES_DEG) - 2])
    near, linear, cubic = cubic_weights(
        np.array([-ANGLES_DEG[1], *ANGLES_DEG, 360.0 - ANGLES_DEG[-2]]), angles.round(6)
    )
    return mirrored[near], linear, cubic
