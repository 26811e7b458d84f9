"""The general criteria of the IS Code 2008, part A, 2.2, that grow with the righting lever. They are second-hand."""

import math

import numpy as np

from shipguide.base.constants import Floats

_LEAST_GM_M, _LEAST_GZ_M = 0.15, 0.2
_LEAST_AREAS_M_RAD = {(0, 30): 0.055, (0, 40): 0.09, (30, 40): 0.03}


def intact_criteria(gz_m: Floats, gm_m: float) -> dict[str, tuple[float, float]]:
    """What each asks for and what she has, by its name. The lever is given at every degree from upright."""
    found = {f"a GM of {_LEAST_GM_M} m": (_LEAST_GM_M, gm_m)}
    for (low, high), least in _LEAST_AREAS_M_RAD.items():
        span = f"from {low}° to {high}°" if low else f"up to {high}°"
        area = float(np.trapezoid(gz_m[low : high + 1], dx=math.radians(1)))
        found[f"an area of {least} m·rad under GZ {span}"] = least, area
    return found | {f"a GZ of {_LEAST_GZ_M} m at 30° or more": (_LEAST_GZ_M, float(gz_m[30:].max()))}
