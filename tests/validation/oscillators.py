"""Roll equations with known answers, and the example ships, made ready for the compiled kernel."""

import math
from functools import cache

import numpy as np

from shipguide.formats.ship.file import read_ship
from shipguide.guidance.rates.model import Model
from shipguide.motion.equation import RollEquation
from shipguide.motion.vessel import STEPS_PER_PERIOD
from shipguide.ship.condition import Condition
from shipguide.ship.lever import HEEL_TERMS, POWERS, RANGE_RAD

PERIOD_S = 20.0
OMEGA_RAD_S = 2 * math.pi / PERIOD_S


def oscillator(damping_ratio: float, quadratic: float = 0.0, cubic: float = 0.0) -> RollEquation:
    """φ'' + 2ζω φ' + quadratic φ'|φ'| + ω² (φ + cubic φ³), at the longest time step that a ship gets."""
    restoring = np.zeros((len(POWERS), HEEL_TERMS))
    restoring[0, :2] = OMEGA_RAD_S**2 * RANGE_RAD, OMEGA_RAD_S**2 * cubic * RANGE_RAD**3
    linear = 2 * damping_ratio * OMEGA_RAD_S
    return RollEquation(restoring, linear, quadratic, np.zeros((1, 2)), PERIOD_S, PERIOD_S / STEPS_PER_PERIOD)


@cache
def example(gm_m: float | None = None, step_share: float = 1.0) -> Model:
    """The example C11 container ship, laden, with its own GM or another."""
    ship = read_ship("c11")
    return Model(Condition(ship, ship.loading()).changed(gm_m=gm_m), step_share=step_share)
