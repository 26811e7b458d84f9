"""The speed that the engine can hold in a sea. Slowing down by choice is no part of it.

Added resistance is Kreitner's formula, as in the ITTC's procedure for speed trials (7.5-04-01-01.2, 2005):
R = 0.64 Hs² B² Cb ρ g / L. The brake power stays at that of the service speed in calm water, and the propulsive
efficiency is taken as constant. It knows no wave period, and is an estimate, not a prediction for a given ship.
"""

from functools import lru_cache

import numpy as np

from shipguide.base.constants import GRAVITY, KNOT, WATER_DENSITY, Floats
from shipguide.motion.powering import resistance_n
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition

KREITNER = 0.64
# The share of the head-sea resistance by relative wave angle, after the direction factors of Townsin and Kwon (1983)
# at Beaufort 6 to 7: following, beam, bow and head seas.
_ANGLES_DEG = (0.0, 90.0, 135.0, 180.0)
_SHARES = (0.15, 0.45, 0.8, 1.0)


def attainable_speed_kn(condition: Condition, sea: Sea, course_deg: float) -> float:
    """The highest speed through the water on this course. The resistances of crossing seas add up."""
    return float(attainable_by_course_kn(condition, sea, np.array([course_deg]))[0])


def attainable_by_course_kn(condition: Condition, sea: Sea, courses_deg: Floats) -> Floats:
    """The same for many courses."""
    from_deg, variances = np.hstack([system.sectors() for system in sea.systems])
    squares = _head_sea_square(4 * np.sqrt(variances), courses_deg[:, None] - from_deg - 180.0)
    return _speed_kn(condition, squares.sum(axis=1))


def attainable_speeds_kn(condition: Condition, hs_m: Floats | float, wave_angle_deg: Floats | float) -> Floats:
    """The same for single systems, by heights and relative angles (180 is head seas) that broadcast."""
    return _speed_kn(condition, _head_sea_square(hs_m, wave_angle_deg))


def _head_sea_square(hs_m: Floats | float, wave_angle_deg: Floats | float) -> Floats:
    """Hs² of the head sea that resists as much."""
    return np.square(hs_m) * np.interp(180.0 - np.abs(180.0 - np.mod(wave_angle_deg, 360.0)), _ANGLES_DEG, _SHARES)


def _speed_kn(condition: Condition, hs_squared: Floats) -> Floats:
    ship, draught, volume = condition.ship, condition.loading.draught_m, condition.upright.volume_m3
    block = volume / (ship.lpp_m * ship.breadth_m * draught)
    added = KREITNER * hs_squared * ship.breadth_m**2 * block * WATER_DENSITY * GRAVITY / ship.lpp_m
    # Equal power gives x³ + a x = 1 for the share x of the service speed, with a = added / calm. Cardano solves it.
    third = added / _service_resistance_n(condition) / 3
    root = np.cbrt(0.5 + np.sqrt(0.25 + third**3))
    return ship.service_speed_kn * (root - third / root)


@lru_cache(maxsize=16)
def _service_resistance_n(condition: Condition) -> float:
    """In calm water. Below the service speed it is taken to fall with the speed's square."""
    return float(resistance_n(condition, condition.ship.service_speed_kn * KNOT))
