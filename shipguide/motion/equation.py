"""The roll equation at one speed."""

import math
from dataclasses import dataclass, replace

import numpy as np

from shipguide.base.constants import HEEL_RANGE_DEG, Floats
from shipguide.motion.layout import LANES, RAMP_PERIODS, RECORD_STEPS, SETTLING_PERIODS


@dataclass(frozen=True, eq=False)
class RollEquation:
    """φ'' + linear φ' + quadratic φ'|φ'| + (1 + heave acceleration / g) restoring = wave moment / inertia + steady.

    The lateral acceleration at a point is g sin φ − height φ'' + sway'' + distance yaw''.
    """

    restoring: Floats  # the lever's coefficients times m g / (I + A) [rad/s²]
    linear: float  # 1/s
    quadratic: float  # 1/rad
    arms_m: Floats  # [point, (distance forward of G, height above the roll axis)]
    period_s: float
    step_s: float
    steps: int = RECORD_STEPS  # in one record; a multiple of LANES
    heel_rad: float = 0.0  # at which a steady wind holds her in calm water; runs start there

    @property
    def steady(self) -> float:
        """The wind's moment over the inertia [rad/s²]."""
        heel = self.heel_rad / math.radians(HEEL_RANGE_DEG)
        return float(self.restoring[0] @ heel ** (2 * np.arange(self.restoring.shape[1]) + 1))

    @property
    def duration_s(self) -> float:
        return self.steps * self.step_s

    @property
    def settling_s(self) -> float:
        """The start of a run that is left out, in whole chunks."""
        chunk_s = LANES * self.step_s
        return math.ceil(SETTLING_PERIODS * self.period_s / chunk_s - 1e-9) * chunk_s

    def damped(self, share: float) -> "RollEquation":
        """With this share of the damping."""
        return replace(self, linear=share * self.linear, quadratic=share * self.quadratic)

    def ramp(self) -> Floats:
        """The share of their height that the waves have in the first steps."""
        steps = min(round(RAMP_PERIODS * self.period_s / self.step_s), self.steps)
        return np.sin(np.pi / 2 * np.arange(steps) / steps) ** 2
