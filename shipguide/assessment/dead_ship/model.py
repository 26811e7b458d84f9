"""The roll equation of a ship that drifts beam on (Hu et al., equations 1 to 6)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError, require_range
from shipguide.motion.vessel import Vessel
from shipguide.ship.condition import Condition
from shipguide.ship.stability import stability
from shipguide.ship.windage import Windage, effective_wave_slope

SLOPE_COEFFICIENT_RANGE = (0.05, 3.0)
FAILURE_RANGE_DEG = (5.0, 90.0)
_HEELS_DEG = np.arange(1.0, FAILURE_RANGE_DEG[1] + 0.5)


@dataclass(frozen=True, eq=False)
class DeadShip:
    """φ'' + b1 φ' + b2 φ'|φ'| + ω² GZ(φ)/GM = ω² (γ Θ + wind lever/GM), with φ positive to leeward.

    GZ is odd and straight between its points, which run from upright to the angle that counts as capsize.
    """

    heel_rad: Floats
    gz_m: Floats
    gm_m: float
    roll_period_s: float
    linear_per_s: float  # b1, the paper's 2μ
    quadratic_per_rad: float  # b2, the paper's β
    slope_coefficient: float  # γ
    windage: Windage
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_range("the effective wave slope coefficient", self.slope_coefficient, *SLOPE_COEFFICIENT_RANGE)

    @classmethod
    def of(
        cls, condition: Condition, slope_coefficient: float | None = None, failure_deg: float | None = None
    ) -> "DeadShip":
        """She is lost at the angle of vanishing stability, or at `failure_deg` if that is less."""
        condition.require_whole_hull()
        vessel, windage = Vessel(condition), Windage.of(condition)
        heel_deg, gz_m, notes = _positive_range(condition, failure_deg)
        if slope_coefficient is None:
            slope_coefficient = float(
                np.clip(effective_wave_slope(condition, vessel.roll_period_s), *SLOPE_COEFFICIENT_RANGE)
            )
        return cls(
            np.radians(heel_deg),
            gz_m,
            condition.gm_m,
            vessel.roll_period_s,
            *vessel.damping(0.0),
            slope_coefficient,
            windage,
            (*vessel.warnings(), *windage.assumed, *notes),
        )

    @property
    def omega_rad_s(self) -> float:
        return 2 * math.pi / self.roll_period_s

    @property
    def failure_deg(self) -> float:
        return math.degrees(self.heel_rad[-1])

    @cached_property
    def _top(self) -> int:
        return int(np.argmax(self.gz_m))

    @property
    def max_gz_deg(self) -> float:
        return math.degrees(self.heel_rad[self._top])

    def steady_heel_rad(self, wind_m_s: float) -> float | None:
        """Where the mean wind alone holds her. None if it alone capsizes her."""
        lever = float(self.windage.steady_lever_m(wind_m_s))
        if lever >= self.gz_m[self._top]:
            return None
        after = int(np.argmax(self.gz_m > lever))
        return float(np.interp(lever, self.gz_m[after - 1 : after + 1], self.heel_rad[after - 1 : after + 1]))


def _positive_range(condition: Condition, failure_deg: float | None) -> tuple[Floats, Floats, tuple[str, ...]]:
    """The calm-water GZ curve from upright to the failure angle."""
    heel, gz = np.append(0.0, _HEELS_DEG), np.append(0.0, stability(condition, heel_deg=_HEELS_DEG).gz_m)
    lost = np.flatnonzero(gz[1:] <= 0) + 1
    end = float(np.interp(0.0, gz[[lost[0], lost[0] - 1]], heel[[lost[0], lost[0] - 1]])) if len(lost) else heel[-1]
    if end < FAILURE_RANGE_DEG[0]:
        raise InputError(f"{condition.place}: GZ vanishes at {end:.0f}° of heel, so she has no stability to assess")
    if failure_deg is not None:
        require_range("the failure angle", failure_deg, *FAILURE_RANGE_DEG, "degrees")
    notes: tuple[str, ...] = ()
    if failure_deg is not None and failure_deg < end:
        end = failure_deg
    else:
        angle = f"the vanishing angle, {end:.0f}°" if len(lost) else f"{end:.0f}°, where GZ is still positive"
        notes = (f"Capsize is counted at {angle}. Flooding through openings or shifting cargo can come sooner.",)
    kept = np.append(heel[heel < end - 1e-6], end)
    return kept, np.interp(kept, heel, gz), notes
