"""Vertical acceleration, green water and slamming (Shigunov, section 3), from the linear motions by Rice's formula.

They are cautions: they are shown and no alternative leads into one, but they do not lower the maximum Hs.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import GRAVITY, HOUR, Floats
from shipguide.base.errors import require_range
from shipguide.base.rounding import rounded_down
from shipguide.guidance.rates.ladder import MAX_HS_M
from shipguide.guidance.rates.response import THREE_HOUR_RATE_PER_S
from shipguide.motion.stations import ACCELERATIONS, DECK_EDGES, SLAM, STATIONS
from shipguide.ship.condition import Condition

SLAM_VELOCITY_FROUDE = 0.093  # Ochi's threshold, over √(g L); quoted from the literature and unverified
KINDS = ("vertical acceleration", "green water", "slamming")
HEIGHT_FIELDS = ("vertical_acceleration_max_hs_m", "green_water_max_hs_m", "slamming_max_hs_m")  # of a cell, for each


@dataclass(frozen=True)
class CautionLimits:
    """The defaults are this project's choice. No rule sets them."""

    vertical_acceleration_g: float = 0.5  # the largest expected in three hours, without gravity
    green_water_per_hour: float = 5.0
    slams_per_hour: float = 5.0

    def __post_init__(self) -> None:
        require_range("the vertical acceleration limit", self.vertical_acceleration_g, 0.01, 3.0, "g")
        require_range("the green water limit", self.green_water_per_hour, 0.001, 100.0, "an hour")
        require_range("the slamming limit", self.slams_per_hour, 0.001, 100.0, "an hour")


def caution_figures(moments: Floats, condition: Condition, hs_m: float, limits: CautionLimits) -> dict[str, Floats]:
    """A cell's fields for each cell of `moments` [cell, response, (m0, m2)], which are for Hs = 1 m."""
    ship, loading = condition.ship, condition.loading
    m0, m2 = np.maximum(moments, 1e-30).transpose(2, 0, 1)
    cycles_per_s = np.sqrt(m2 / m0) / (2 * math.pi)
    draughts = loading.draught_m + loading.trim_m * (0.5 - STATIONS)
    # The exponent of Rice's formula at Hs = 1 m, for each deck edge and then the forefoot.
    clearances = np.append((ship.depth_m - draughts)[DECK_EDGES], draughts[SLAM])
    exponents = clearances**2 / (2 * m0[:, : SLAM + 1])
    exponents[:, SLAM] += SLAM_VELOCITY_FROUDE**2 * GRAVITY * ship.lpp_m / (2 * m2[:, SLAM])
    cycles = HOUR * cycles_per_s[:, : SLAM + 1]
    per_hour = cycles * np.exp(-exponents / hs_m**2)
    allowed = np.append(np.full(SLAM, limits.green_water_per_hour), limits.slams_per_hour)
    heights = np.sqrt(exponents / np.maximum(np.log(cycles / allowed), 1e-9))
    peaks = np.maximum(2 * cycles_per_s[:, ACCELERATIONS] / THREE_HOUR_RATE_PER_S, math.e)  # up and down
    g_per_m = np.sqrt(2 * m0[:, ACCELERATIONS] * np.log(peaks)).max(axis=1)

    def stated(heights_m: Floats) -> Floats:
        return rounded_down(np.minimum(heights_m, MAX_HS_M), 2)

    return {
        "vertical_acceleration_g": (g_per_m * hs_m).round(4),
        "green_water_per_hour": per_hour[:, DECK_EDGES].max(axis=1).round(4),
        "slams_per_hour": per_hour[:, SLAM].round(4),
        "vertical_acceleration_max_hs_m": stated(limits.vertical_acceleration_g / g_per_m),
        "green_water_max_hs_m": stated(heights[:, DECK_EDGES].min(axis=1)),
        "slamming_max_hs_m": stated(heights[:, SLAM]),
    }


def over_limits(figures: Mapping[str, float], hs_m: float) -> tuple[str, ...]:
    """The kinds whose highest sea, among a cell's fields, is below this one."""
    return tuple(kind for kind, name in zip(KINDS, HEIGHT_FIELDS, strict=True) if hs_m > figures[name])
