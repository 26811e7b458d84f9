"""The wave heights that are simulated and the levels whose passage is noted. Neither depends on the forecast Hs.

Levels are counted from the steady heel of the wind, so that the height which reaches one changes smoothly with it.
"""

import numpy as np

from shipguide.base.constants import HEEL_RANGE_DEG, Floats
from shipguide.guidance.standard import Limits
from shipguide.motion.layout import LANES
from shipguide.ship.condition import Condition
from shipguide.ship.vanishing import safe_roll_deg, vanishing_angle_deg

LESS_DAMPING = 0.7  # the share of the roll damping with which a result is tried, to show how much it rests on that
MAX_HS_M = 20.0
HEIGHTS_M = MAX_HS_M * 1.09 ** -np.arange(3.0 * LANES)

ROLL_LEVELS_DEG = np.array([1, 2, 3.5, 5, 7.5, 10, 12.5, 15, 17.5, 20, 22.5, 25, 30, 35, 40, HEEL_RANGE_DEG])
ACCELERATION_LEVELS_G = np.array([0.03, 0.07, 0.12, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.85, 1.0, 1.5])

# Where each kind lies along an axis of levels.
ROLL = slice(0, len(ROLL_LEVELS_DEG))
ACCELERATION = slice(ROLL.stop, ROLL.stop + len(ACCELERATION_LEVELS_G))
LEVELS = np.concatenate([ROLL_LEVELS_DEG, ACCELERATION_LEVELS_G])
KINDS = {"roll": ROLL, "acceleration": ACCELERATION}
# The levels that a database also writes out as plain rows.
LISTED_LEVELS = {"roll": (20.0, 25.0, 30.0), "acceleration": (0.5,)}


def steady_level(kind: str, heel_deg: Floats | float) -> Floats:
    """The part of a roll [deg] or acceleration [g] limit that a steady heel uses up."""
    return np.abs(heel_deg) if kind == "roll" else np.sin(np.radians(np.abs(heel_deg)))


def limit_warnings(limits: Limits, condition: Condition | None = None) -> tuple[str, ...]:
    """Where a limit lies above the highest level, or is as high as the condition's stability allows."""
    warnings = []
    if condition and limits.roll_deg is not None and limits.roll_deg == safe_roll_deg(condition):
        warnings.append(
            f"Her stability vanishes at {vanishing_angle_deg(condition):.0f}° of heel in calm water, so the roll limit "
            f"is lowered to {limits.roll_deg:g}°."
        )
    if (limits.roll_deg or 0.0) > HEEL_RANGE_DEG:
        warnings.append(
            f"Roll is followed up to {HEEL_RANGE_DEG:g}°, so that stands in for the limit of {limits.roll_deg:g}°."
        )
    if limits.acceleration_g > ACCELERATION_LEVELS_G[-1]:
        warnings.append(f"An acceleration limit above {ACCELERATION_LEVELS_G[-1]:g} g may be judged as that.")
    return tuple(warnings)
