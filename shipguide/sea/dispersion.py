"""How gravity ties lengths to frequencies and speeds in deep water."""

import math
from typing import TypeVar

import numpy as np

from shipguide.base.constants import GRAVITY, Floats

Frequency = TypeVar("Frequency", float, Floats, Floats | float)


def wave_number_per_m(omega_rad_s: Frequency) -> Frequency:
    """The dispersion relation, k = ω²/g."""
    return omega_rad_s**2 / GRAVITY


def unit_froude_speed_m_s(length_m: float) -> float:
    """√(g L). A speed over it is the Froude number."""
    return math.sqrt(GRAVITY * length_m)


def encounter_frequency(omega_rad_s: Floats, angle_rad: Floats, speed_m_s: float) -> Floats:
    """ω − k U cos μ [rad/s], which is negative when the ship overtakes the waves."""
    return omega_rad_s - wave_number_per_m(omega_rad_s) * speed_m_s * np.cos(angle_rad)
