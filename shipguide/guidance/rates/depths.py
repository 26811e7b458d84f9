"""The depths at which a database holds the linear response, and at which it works out its sums.

A depth is given as its shallowness: the least depth of the loading over it, from 0 in deep water to 1. The square of a
long wave's slope is linear in that.
"""

import numpy as np

from shipguide.base.constants import Floats, Integers

TABLED = np.array([0.0, 0.25, 0.4, 0.55, 0.7, 0.85, 1.0]) ** 2
# Cases at many depths share the weights of these. A resonance astern moves by under its width from one to the next.
STEPS = np.append(0.0, np.linspace(0.2, 1.0, 21)) ** 2


def depth_of(shallowness: float, least_depth_m: float) -> float | None:
    """The depth [m], or None for deep water."""
    return float(least_depth_m / shallowness) if shallowness else None


def at_nearest_step_m(depths_m: Floats, least_depth_m: float) -> Floats:
    """The nearest depths that need the weights of only one step."""
    deeper, share = steps_around(depths_m, least_depth_m)
    with np.errstate(divide="ignore"):
        return least_depth_m / STEPS[deeper + (share > 0.5)]


def steps_around(depths_m: Floats, least_depth_m: float) -> tuple[Integers, Floats]:
    """For each depth, the nearest of `STEPS` on its deep side, and its share of the way to the next."""
    place = np.interp(least_depth_m / depths_m, STEPS, np.arange(len(STEPS))).round(3)
    return place.astype(int), place % 1
