"""The least GM that meets the general criteria of the IS Code 2008, part A, 2.2, at a loading's waterline.

No opening is known, so the angle of down-flooding is taken as over 40°. The weather criterion (2.3), damage stability
and the criteria of particular types of ship are not checked.
"""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from shipguide.base.constants import Floats
from shipguide.ship.condition import Condition
from shipguide.ship.intact_criteria import intact_criteria

HEELS_DEG = np.arange(0.0, 61.0)
OWN_MINIMUM = "the loading's own minimum"


class LeastGm(NamedTuple):
    """In whole centimetres, with the criterion that fails just under it. It is infinite if no GM meets them all."""

    gm_m: float
    criterion: str


def least_gm(condition: Condition) -> LeastGm:
    """By the hull's GZ curve or the booklet's, and the loading's own minimum if it states one."""
    from shipguide.ship.stability import stability  # which brings the compiler

    gz_m = np.append(0.0, stability(condition, heel_deg=HEELS_DEG[1:]).gz_m)
    found = least_gm_of_curve(gz_m, condition.gm_m, condition.km_m)
    own_m = math.ceil(100 * (condition.loading.min_gm_m or 0.0) - 1e-6) / 100
    return LeastGm(own_m, OWN_MINIMUM) if own_m > found.gm_m else found


def least_gm_of_curve(gz_m: Floats, gm_m: float, km_m: float) -> LeastGm:
    """From the curve at `HEELS_DEG` for one GM. Lowering G adds a sine to it, which helps every criterion."""

    def failed(cm: int) -> str:
        return _failed(cm / 100, gz_m + (cm / 100 - gm_m) * np.sin(np.radians(HEELS_DEG)))

    possible = range(math.ceil(100 * km_m))
    cm = bisect_left(possible, True, key=lambda each: not failed(each))
    return LeastGm(cm / 100 if cm in possible else math.inf, failed(cm - 1))


def _failed(gm_m: float, gz_m: Floats) -> str:
    """The first criterion that is not met, or nothing."""
    criteria = {name: has >= least for name, (least, has) in intact_criteria(gz_m, gm_m).items()}
    criteria["the largest GZ at 25° or more"] = bool(HEELS_DEG[gz_m.argmax()] >= 25)
    return next((f"IS Code 2008 A 2.2: {name}" for name, is_met in criteria.items() if not is_met), "")
