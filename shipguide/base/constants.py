"""Physical constants and unit factors."""

import numpy as np
from numpy.typing import NDArray

GRAVITY = 9.81  # m/s², as in the IMO stability criteria
WATER_DENSITY = 1025.0  # kg/m³, sea water
KNOT = 1852.0 / 3600.0  # m/s
FOOT = 0.3048  # m
HOUR = 3600.0  # s
YEAR = 365.25 * 24 * HOUR  # s

HEEL_RANGE_DEG = 50.0  # how far roll is followed; a run that gets there has passed every level

Floats = NDArray[np.floating]
Complexes = NDArray[np.complexfloating]
Integers = NDArray[np.integer]
