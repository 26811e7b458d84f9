"""The speed that the engine can hold in a sea, and the power that a speed takes.

The added resistance is SNNM's, summed over the sea's spectrum. The most power is that of the service speed in calm
water, and the propulsive efficiency is constant. Wind is left out. It is an estimate, not a prediction.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shipguide.base.angles import turn_deg
from shipguide.base.constants import KNOT, Floats, Integers
from shipguide.guidance.question import Situation
from shipguide.motion.added_resistance import Snnm
from shipguide.motion.powering import resistance_n
from shipguide.sea.waves import (
    STANDARD_GAMMA,
    STANDARD_SPREADING,
    SWELL_GAMMA,
    SWELL_SPREADING,
    TP_RANGE_S,
    Sea,
    System,
    WaveSystem,
)
from shipguide.ship.condition import Condition

PROPULSIVE_EFFICIENCY = 0.7  # towing power over the power at the propeller; usual for a merchant ship
REACH_COURSES_DEG = np.arange(0.0, 361.0, 5.0)

_SECTOR_DEG = 5.0
_SECTORS_DEG = np.arange(0.0, 360.0, _SECTOR_DEG)
_HALF = len(_SECTORS_DEG) // 2 + 1  # the sectors from ahead to astern
_OMEGA_EDGES = np.geomspace(0.12, 6.0, 101)
_OMEGAS = np.sqrt(_OMEGA_EDGES[1:] * _OMEGA_EDGES[:-1])
_PERIODS_S = np.geomspace(*TP_RANGE_S, 48)
_PERIOD_STEP = math.log(_PERIODS_S[1] / _PERIODS_S[0])
_SPEED_COUNT = 13
_SHAPES = ((STANDARD_GAMMA, STANDARD_SPREADING), (SWELL_GAMMA, SWELL_SPREADING))  # which have tables


def attainable_speed_kn(condition: Condition, sea: Sea, course_deg: float) -> float:
    """The highest speed through the water on this course. The resistances of crossing seas add up."""
    drive = drive_of(condition)
    return drive.one_attainable_kn(drive.added_on_course_n(sea, course_deg))


def attainable_by_course_kn(condition: Condition, sea: Sea, courses_deg: Floats) -> Floats:
    """The same for many courses."""
    drive = drive_of(condition)
    return drive.attainable_kn(drive.added_in_sea_n(sea, courses_deg))


def reach_kn(situation: Situation) -> tuple[float, ...]:
    """The same on `REACH_COURSES_DEG`, for the polar. A situation from the log has kept them in place of its ship."""
    if not hasattr(situation, "condition"):
        return getattr(situation, "reach_kn", ())
    return tuple(attainable_by_course_kn(situation.condition, situation.sea, REACH_COURSES_DEG).round(1).tolist())


def attainable_in_standard_seas_kn(
    condition: Condition, hs_m: ArrayLike, tp_s: ArrayLike, off_bow_deg: ArrayLike
) -> Floats:
    """The same in seas of one standard system, from arrays that broadcast. An angle of 0 is a head sea."""
    drive, cases = drive_of(condition), np.broadcast_arrays(hs_m, tp_s, off_bow_deg)
    hs, tp, off_bow = (each.reshape(-1, 1) for each in cases)
    return drive.attainable_kn(drive.added_n(hs, tp, off_bow, False)).reshape(cases[0].shape)


def power_kw(condition: Condition, sea: Sea | None, course_deg: float, speed_kn: float) -> float:
    """At the propeller. With no sea, it is that in calm water."""
    drive = drive_of(condition)
    added = np.zeros(_SPEED_COUNT) if sea is None else drive.added_on_course_n(sea, course_deg)
    return drive.one_power_kw(added, speed_kn)


class Drive:
    """A loading's resistance as tables. An added resistance is [case, each of `speeds_kn`].

    A passage asks for one case at a time, for which plain numbers are ten times as quick as arrays.
    """

    def __init__(self, condition: Condition) -> None:
        service = condition.ship.service_speed_kn
        self.speeds_kn, self._fine_kn = np.linspace(0.0, service, _SPEED_COUNT), np.linspace(0.0, service, 241)
        self._calm_n = resistance_n(condition, self._fine_kn * KNOT)
        self._calm_at_speeds_n = np.interp(self.speeds_kn, self._fine_kn, self._calm_n)
        half = 2 * Snnm.of(condition).resistance_n_m2(
            _OMEGAS[:, None], _SECTORS_DEG[:_HALF, None, None], self.speeds_kn * KNOT
        )
        self._per_variance = np.concatenate([half, half[-2:0:-1]])  # [sector off the bow, frequency, speed]
        tables = [self._table(make) for make in (WaveSystem, WaveSystem.swell)]
        self._per_hs2 = np.reshape(tables, (-1, _SPEED_COUNT)).astype(np.float32)

    def added_n(self, hs_m: Floats, tp_s: Floats, off_bow_deg: Floats, is_swell: NDArray[np.bool_] | bool) -> Floats:
        """Of standard systems and swells, as [case, system]. One that is absent has a height of 0 or NaN.

        The angle is the direction that the waves come from, less the course.
        """
        squares = np.nan_to_num(hs_m) ** 2
        periods = np.log(np.nan_to_num(tp_s).clip(*TP_RANGE_S) / TP_RANGE_S[0]) / _PERIOD_STEP
        period, up = _bracket(periods, len(_PERIODS_S))
        angle, aft = _bracket(np.abs((np.nan_to_num(off_bow_deg) + 180.0) % 360.0 - 180.0) / _SECTOR_DEG, _HALF)
        row = (np.multiply(is_swell, len(_PERIODS_S)) + period) * _HALF + angle
        corners = {0: (1 - up) * (1 - aft), 1: (1 - up) * aft, _HALF: up * (1 - aft), _HALF + 1: up * aft}
        added = np.zeros((len(row), _SPEED_COUNT), np.float32)
        for offset, weight in corners.items():
            added += np.einsum("cs,csv->cv", (squares * weight).astype(np.float32), self._per_hs2.take(row + offset, 0))
        return added

    def added_in_sea_n(self, sea: Sea, courses_deg: Floats) -> Floats:
        """Of any sea, spectra too, on many courses."""
        usual = [each for each in sea.systems if (getattr(each, "gamma", 0), getattr(each, "spreading", 0)) in _SHAPES]
        figures = np.array([(each.hs_m, each.tp_s, each.from_deg, each.is_standard) for each in usual]).reshape(-1, 4).T
        hs, tp, off_bow = np.broadcast_arrays(figures[0], figures[1], figures[2] - courses_deg[:, None])
        others = (self._added_by_system_n(each, courses_deg) for each in sea.systems if each not in usual)
        return sum(others, self.added_n(hs, tp, off_bow, figures[3] == 0))

    def added_on_course_n(self, sea: Sea, course_deg: float) -> Floats:
        """One case of `added_in_sea_n`."""
        rows, weights = list[int](), list[float]()
        for each in sea.systems:
            if not isinstance(each, WaveSystem) or (each.gamma, each.spreading) not in _SHAPES:
                return self.added_in_sea_n(sea, np.array([course_deg]))[0]
            period, up = _one_bracket(math.log(each.tp_s / TP_RANGE_S[0]) / _PERIOD_STEP, len(_PERIODS_S))
            angle, aft = _one_bracket(abs(turn_deg(course_deg, each.from_deg)) / _SECTOR_DEG, _HALF)
            row = ((not each.is_standard) * len(_PERIODS_S) + period) * _HALF + angle
            shorter, longer = (1 - up) * each.hs_m**2, up * each.hs_m**2
            rows += row, row + 1, row + _HALF, row + _HALF + 1
            weights += shorter * (1 - aft), shorter * aft, longer * (1 - aft), longer * aft
        return np.dot(weights, self._per_hs2.take(rows, 0))

    def one_attainable_kn(self, added_n: Floats) -> float:
        """One case of `attainable_kn`."""
        speeds, most = self.speeds_kn.tolist(), float(self._calm_n[-1] * self.speeds_kn[-1])
        excesses = ((added_n + self._calm_at_speeds_n) * self.speeds_kn - most).tolist()
        above = next((n for n, excess in enumerate(excesses) if excess > 0), len(speeds) - 1)
        low, high = speeds[above - 1], speeds[above]
        rise, speed = (excesses[above] - excesses[above - 1]) / speeds[1], high
        for _ in range(4):
            speed = min(max(speed - (self._resistance_n(added_n, speed) * speed - most) / rise, low), high)
        return speed

    def one_power_kw(self, added_n: Floats, speed_kn: float) -> float:
        """One case of `power_kw`."""
        return self._resistance_n(added_n, speed_kn) * speed_kn * KNOT / PROPULSIVE_EFFICIENCY / 1000

    def _resistance_n(self, added_n: Floats, speed_kn: float) -> float:
        """Beyond the service speed, that in calm water stays as it is there."""
        top_kn = self.speeds_kn.item(-1)
        return _along(self._calm_n, min(speed_kn / top_kn, 1.0)) + _along(added_n, speed_kn / top_kn)

    def attainable_kn(self, added_n: Floats) -> Floats:
        """The lowest speed at which the power runs out, and at most the service speed."""
        most = self._calm_n[-1] * self.speeds_kn[-1]
        beyond = (added_n + self._calm_at_speeds_n) * self.speeds_kn > most
        beyond[:, -1] = True
        above, cases = beyond.argmax(axis=1), np.arange(len(added_n))
        low, high, gap = self.speeds_kn[above - 1], self.speeds_kn[above], self.speeds_kn[1]
        first = added_n[cases, above - 1]
        slope = (added_n[cases, above] - first) / gap

        def excess(speed: Floats) -> Floats:
            return (np.interp(speed, self._fine_kn, self._calm_n) + first + slope * (speed - low)) * speed - most

        rise, speed = (excess(high) - excess(low)) / gap, high
        for _ in range(4):
            speed = (speed - excess(speed) / rise).clip(low, high)
        return speed

    def power_kw(self, added_n: Floats, speeds_kn: Floats) -> Floats:
        """At the propeller, for speeds up to the service speed."""
        (below, share), cases = _bracket(speeds_kn / self.speeds_kn[1], _SPEED_COUNT), np.arange(len(added_n))
        added = (1 - share) * added_n[cases, below] + share * added_n[cases, below + 1]
        resistance = np.interp(speeds_kn, self._fine_kn, self._calm_n) + added
        return resistance * speeds_kn * KNOT / PROPULSIVE_EFFICIENCY / 1000

    def _table(self, make: Callable[[float, float, float], WaveSystem]) -> Floats:
        """Per Hs², as [period, angle, speed]. The waves never count as a help."""
        height = 0.1  # which no period makes too steep
        spectra = np.array([make(height, tp, 0.0).spectrum(_OMEGAS) for tp in _PERIODS_S]) * np.diff(_OMEGA_EDGES)
        spreads = make(height, 10.0, 0.0).spread(_SECTORS_DEG - _SECTORS_DEG[:_HALF, None]) * math.radians(_SECTOR_DEG)
        by_period = np.tensordot(spectra, self._per_variance, (1, 1))
        return np.maximum(spreads @ by_period, 0.0) / height**2

    def _added_by_system_n(self, system: System, courses_deg: Floats) -> Floats:
        if not isinstance(system, WaveSystem):
            variances = system.variances(_OMEGA_EDGES, _SECTORS_DEG, _SECTOR_DEG)
        else:
            variances = system.density(_OMEGAS, _SECTORS_DEG) * np.diff(_OMEGA_EDGES) * math.radians(_SECTOR_DEG)
        below, share = np.divmod(courses_deg % 360.0 / _SECTOR_DEG, 1.0)
        turns, which = np.unique(np.concatenate([below, below + 1]).astype(int), return_inverse=True)
        turned = np.array([np.roll(variances, -turn, axis=0) for turn in turns])
        before, after = np.split(np.tensordot(turned, self._per_variance)[which], 2)
        return np.maximum(before + share[:, None] * (after - before), 0.0)


@lru_cache(maxsize=16)
def drive_of(condition: Condition) -> Drive:
    """Made once for a loading."""
    return Drive(condition)


def _bracket(position: Floats, count: int) -> tuple[Integers, Floats]:
    """The entry of a table below a position, and the share of the way to the next."""
    below = position.astype(int).clip(0, count - 2)
    return below, position - below


def _one_bracket(position: float, count: int) -> tuple[int, float]:
    below = min(max(int(position), 0), count - 2)
    return below, position - below


def _along(table: Floats, share: float) -> float:
    """The value at a share of the way through an even table."""
    below, up = _one_bracket(share * (len(table) - 1), len(table))
    return (1 - up) * table.item(below) + up * table.item(below + 1)
