"""The surf-riding zone, which counts in the verdict. It begins at the lower of two wave heights.

IMO's simplified guidance (MSC.1/Circ.1627, 4.5.6.2.4, known second-hand) has a ship under 200 m avoid a Froude number
of 0.3 or more in waves from within 45° of astern that are longer than 0.8 L and higher than 0.04 L. That speaks of one
wave system. To serve any spectrum it is put in terms of energy: a sea is in the zone when its Hs is above 0.04 L and it
has as much energy from astern, and as much of that in long waves, as a single system on the rule's border has.
So the zone holds all of IMO's, and widens beyond it as the sea rises.

At the same speeds, a sea is also in the zone once the equilibria of Belenky, Bassler and Spyrou last long enough to
count. That is the stricter of the two in short, steep seas.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from shipguide.base.constants import GRAVITY, KNOT, Floats
from shipguide.base.rounding import rounded_down
from shipguide.guidance import forecast_error as doubt
from shipguide.guidance.advice import Cell, Situation
from shipguide.guidance.rates.ladder import MAX_HS_M
from shipguide.sea.dispersion import unit_froude_speed_m_s, wave_number_per_m
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition

if TYPE_CHECKING:  # it brings scipy, which most ships' answers do without
    from shipguide.motion.surge import SurgeForce

CAUSE = "surf-riding"
MAX_LENGTH_M = 200.0
FROUDE_NUMBER = 0.3
SECTOR_DEG = 45.0  # on each side of astern
WAVE_LENGTH_SHARE, WAVE_HEIGHT_SHARE = 0.8, 0.04  # of the ship's length
LEAST_DURATION = 0.1  # of an equilibrium, in periods of surging about it

# A system from the sector's edge has half its energy inside, and at least exp(−1.25) of any JONSWAP spectrum lies in
# waves longer than its peak's. Both are taken a little lower, so that rounding never shrinks the zone.
_ASTERN_SHARE, _LONG_SHARE = 0.49, 0.28
_STEP_DEG = 2.0
_ABAFT_DEG = np.arange(-87.5, 90.0, 5.0)
_OMEGA_RAD_S = np.geomspace(0.1, 8.0, 220)


def critical_speed_kn(lpp_m: float) -> float:
    """The lowest speed of the zone. It is infinite for a ship that is too long to have one."""
    return FROUDE_NUMBER * unit_froude_speed_m_s(lpp_m) / KNOT if lpp_m < MAX_LENGTH_M else math.inf


def max_hs_m(condition: Condition, sea: Sea, course_deg: ArrayLike, speed_kn: ArrayLike) -> Floats:
    """The highest sea of this shape outside the zone, by courses and speeds that broadcast. Infinite if any sea is."""
    courses, speeds = np.broadcast_arrays(course_deg, speed_kn)
    fast, heights = speeds >= critical_speed_kn(condition.ship.lpp_m), np.full(courses.shape, np.inf)
    if fast.any():
        by_rule = by_imo_m(condition.ship.lpp_m, sea, courses[fast])
        lowest = np.minimum(by_rule, by_equilibria_m(condition, sea, courses[fast], speeds[fast]))
        heights[fast] = rounded_down(lowest, 2)
    return np.where(heights < MAX_HS_M, heights, np.inf)


def excess(situation: Situation, course_deg: Floats, speed_kn: Floats) -> Floats:
    """Hs over the zone's maximum, less one: positive inside. A forecast that may be off is raised and turned."""
    hs, turns = situation.sea.hs_m, [0.0]
    if situation.may_be_off:
        hs, turns = doubt.HS_FACTOR * hs, [course for course, _ in doubt.turned((0.0, 0.0))]
    courses = np.add.outer(turns, np.broadcast_arrays(course_deg, speed_kn)[0])
    return hs / max_hs_m(situation.condition, situation.sea, courses, speed_kn).min(axis=0) - 1


def applied(cells: Sequence[Cell], condition: Condition, sea: Sea, hs_m: float) -> tuple[Cell, ...]:
    """The cells, with surf-riding counted in a sea of this shape and height. An unknown cell stays unknown."""
    heights = max_hs_m(condition, sea, [cell.course_deg for cell in cells], [cell.speed_kn for cell in cells])
    return tuple(_lowered(cell, height, hs_m) for cell, height in zip(cells, heights.tolist(), strict=True))


def warnings(cells: Sequence[Cell], situation: Situation) -> tuple[str, ...]:
    """If any of the cells lies in the zone."""
    if not any(situation.sea.hs_m > (cell.surf_riding_max_hs_m or math.inf) for cell in cells):
        return ()
    speed = rounded_down(critical_speed_kn(situation.condition.ship.lpp_m))
    return (f"Danger of surf-riding and broaching: keep below {speed:g} kn with this sea astern or on the quarter.",)


def _lowered(cell: Cell, height_m: float, hs_m: float) -> Cell:
    if math.isinf(height_m) or cell.max_hs_m is None:
        return cell
    rolling_m, likely = cell.max_hs_m, min(height_m, cell.max_hs_likely_m or cell.max_hs_m)
    cell = replace(cell, surf_riding_max_hs_m=height_m, max_hs_likely_m=likely)
    if height_m >= rolling_m:
        return cell
    return replace(
        cell, acceptable=hs_m <= height_m, max_hs_m=height_m, max_hs_at_least=False, governed_by=CAUSE, cause=CAUSE
    )


def by_imo_m(lpp_m: float, sea: Sea, courses_deg: Floats) -> Floats:
    """The height at which enough of this sea's energy comes from astern, on each course."""
    edges = np.arange(0.0, 360.0 + _STEP_DEG, _STEP_DEG)
    shortest = math.sqrt(2 * math.pi * GRAVITY / (WAVE_LENGTH_SHARE * lpp_m))
    omega = np.union1d(_OMEGA_RAD_S, [shortest])
    density, long = sea.density(omega, edges[1:] - _STEP_DEG / 2), omega <= shortest
    every, in_long = (np.asarray(np.trapezoid(density[:, part], omega[part])) for part in (omega > 0, long))

    def astern(energy: Floats) -> Floats:
        running = np.concatenate([[0.0], np.cumsum(np.tile(energy, 2))]) / every.sum()
        first = np.mod(courses_deg + 180.0 - SECTOR_DEG, 360.0) / _STEP_DEG
        start, end = (np.interp(first + n, np.arange(len(running)), running) for n in (0, 2 * SECTOR_DEG / _STEP_DEG))
        return (end - start) / _ASTERN_SHARE

    in_long_waves = astern(in_long) / _LONG_SHARE
    return WAVE_HEIGHT_SHARE * lpp_m / np.sqrt(np.clip(np.minimum(astern(every), in_long_waves), 1e-12, 1.0))


def by_equilibria_m(condition: Condition, sea: Sea, courses_deg: Floats, speeds_kn: Floats) -> Floats:
    """The height from which they last long enough. Only waves from abaft the beam count, about their mean direction."""
    from shipguide.motion.surge import WIDEST_ANGLE_DEG, Equilibria

    omega, (courses, which) = _OMEGA_RAD_S[::3], np.unique(courses_deg, return_inverse=True)
    number, angles = wave_number_per_m(omega), np.radians(_ABAFT_DEG)[:, None]
    along = np.cos(angles)
    gains = _surge_force(condition)(number, along) ** 2 * np.gradient(omega) * (angles[1] - angles[0]) / sea.hs_m**2
    density = sea.density(omega, np.mod(np.add.outer(courses + 180.0, _ABAFT_DEG), 360.0).ravel())
    weighted = (1.0, omega, along, np.sin(angles), omega**2, omega * number * along, (number * along) ** 2)
    sums = density.reshape(len(courses), -1) @ np.transpose([(gains * each).ravel() for each in weighted])
    # A floor of even spread stands in where no wave comes from astern, so that the means exist.
    variance, *moments = (sums + 1e-18 * np.array([np.sum(gains * each) for each in weighted]))[which].T
    frequency, ahead, aside, *square = np.array(moments) / variance
    speed, deviation, heading = speeds_kn * KNOT, np.sqrt(variance), ahead / np.hypot(ahead, aside)
    encounter = np.sqrt(np.abs(square[0] - 2 * speed * square[1] + speed**2 * square[2]))
    figures = (deviation, deviation * encounter, frequency)
    found = Equilibria.of(condition, figures, np.maximum(heading, np.cos(np.radians(WIDEST_ANGLE_DEG))), speed)
    low, step = np.zeros(len(speed)), MAX_HS_M
    for _ in range(13):  # halving, to a quarter of a centimetre
        low, step = np.where(found.last(low + step, LEAST_DURATION), low, low + step), step / 2
    return np.maximum(low, 0.01)


@lru_cache(maxsize=8)
def _surge_force(condition: Condition) -> "SurgeForce":
    from shipguide.motion.surge import SurgeForce

    return SurgeForce.of(condition)
