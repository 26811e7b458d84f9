"""What heels a ship: the wind on her side, and the slope of the waves."""

import math
from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import GRAVITY, HEEL_RANGE_DEG, Floats
from shipguide.sea.dispersion import wave_number_per_m
from shipguide.ship.condition import Condition

AIR_DENSITY = 1.222  # kg/m³
HEELING_COEFFICIENT = 1.22
# Where a loading gives no windage, the side is taken to reach this share of the breadth above the deck: the
# containers or superstructure of the ships that wind troubles most. It is too much for a tanker or bulk carrier.
UPPERWORKS_PER_BREADTH = 0.5
_LEAST_BOX_GM_PER_BREADTH = 0.02
CALM_HEELS_DEG = np.linspace(0.0, HEEL_RANGE_DEG, 201)  # at which a calm-water lever is tabled


@dataclass(frozen=True)
class Windage:
    """The side above the water. `assumed` says, a sentence each, what the loading did not give."""

    area_m2: float
    height_m: float  # of its centre above the waterline
    arm_m: float  # from half the draught, where the water resists the drift, to that centre
    weight_n: float  # by the booklet's displacement, where there is one
    assumed: tuple[str, ...] = ()

    @classmethod
    def of(cls, condition: Condition) -> "Windage":
        ship, loading = condition.ship, condition.loading
        side_m = ship.depth_m - loading.draught_m + UPPERWORKS_PER_BREADTH * ship.breadth_m
        area = loading.windage_area_m2 or ship.lpp_m * side_m
        height = loading.windage_height_m or area / ship.lpp_m / 2
        assumed = []
        if loading.windage_area_m2 is None:
            assumed.append(f"The windage area is assumed to be {area:.0f} m². Give windage_area_m2.")
        if loading.windage_height_m is None:
            assumed.append(
                f"The centre of the windage is assumed to be {height:.1f} m above the water. Give windage_height_m."
            )
        weight_n = 1000 * condition.displacement_t * GRAVITY
        return cls(area, height, height + loading.draught_m / 2, weight_n, tuple(assumed))

    def steady_lever_m(self, wind_m_s: Floats | float) -> Floats:
        """The mean wind's heeling moment over the ship's weight (Hu et al., equation 5, first term)."""
        return 0.5 * self.gust_lever_s(wind_m_s) * wind_m_s

    def heel_deg(self, calm_gz_m: Floats, beam_wind_m_s: Floats | float) -> Floats:
        """Where the lever at `CALM_HEELS_DEG` first balances the wind's, with the wind's sign.

        If it never does, she is blown over, and the heel is the end of the lever's range.
        """
        lever, most = self.steady_lever_m(np.abs(beam_wind_m_s)), np.maximum.accumulate(calm_gz_m)
        above = np.searchsorted(most, lever).clip(1, len(most) - 1)
        share = (lever - calm_gz_m[above - 1]) / np.maximum(calm_gz_m[above] - calm_gz_m[above - 1], 1e-12)
        heel = CALM_HEELS_DEG[above - 1] + share * CALM_HEELS_DEG[1]
        return np.sign(beam_wind_m_s) * np.where(lever > most[-1], HEEL_RANGE_DEG, heel)

    def gust_lever_s(self, wind_m_s: Floats | float) -> Floats:
        """The further lever [m] for each m/s of gust (second term)."""
        return np.multiply(wind_m_s, AIR_DENSITY * HEELING_COEFFICIENT * self.area_m2 * self.arm_m / self.weight_n)


def effective_wave_slope(condition: Condition, period_s: float) -> float:
    """γ: the wave moment over W GM times the wave slope, in beam waves of this period (usually the roll period).

    It is the Froude-Krylov moment on a rectangle of the ship's breadth and mean section, as in IMO's Level 1 check
    for excessive acceleration. It tends to 1 in long waves, and is taken as 1 where the rectangle is barely stable.
    """
    breadth, draught = condition.ship.breadth_m, condition.loading.draught_m
    depth, rise = condition.upright.volume_m3 / (condition.ship.lpp_m * breadth), condition.kg_m - draught
    box_gm = breadth**2 / (12 * depth) - depth / 2 - rise
    if box_gm < _LEAST_BOX_GM_PER_BREADTH * breadth:
        return 1.0
    k = wave_number_per_m(2 * math.pi / period_s)
    b, t = k * breadth / 2, k * depth
    beta, tau = math.sin(b) / b, math.exp(-t) / t
    moment = beta * (tau + tau * t - 1 / t) / k + tau * (beta - math.cos(b)) / k + rise * beta * (tau - 1 / t)
    return abs(moment / box_gm)
