"""The angle of vanishing stability in calm water, and the roll that is safely short of it."""

import math
from functools import lru_cache

import numpy as np

from shipguide.base.constants import Floats
from shipguide.ship.condition import Condition

SAFE_SHARE = 0.8  # of the vanishing angle: a crest lessens it, and she has little to right her just before it
_HEELS_DEG = np.arange(5.0, 66.0, 5.0)  # so that the safe roll reaches the 50° that are simulated


@lru_cache(maxsize=16)
def vanishing_angle_deg(condition: Condition) -> float | None:
    """Where GZ first falls to zero. None if that is beyond 65°, or if the hull is not known up to the deck."""
    if not condition.has_whole_hull:
        return None
    if (booklet := condition.loading.booklet) and booklet.gz_m:
        from shipguide.ship.stability import stability  # which brings the compiler

        heels = np.arange(1.0, _HEELS_DEG[-1] + 1)
        gz = stability(condition, heel_deg=heels).gz_m
    else:
        heels, gz = _HEELS_DEG, _hull_gz_m(condition, np.radians(_HEELS_DEG))
    if (gz > 0).all():
        return None
    heels, ratio = np.append(0.0, heels), np.append(condition.gm_m, gz / np.sin(np.radians(heels)))
    past = int(np.argmin(ratio > 0))
    return float(np.interp(0.0, ratio[[past, past - 1]], heels[[past, past - 1]]))


def safe_roll_deg(condition: Condition) -> float | None:
    """The highest roll limit that she may have, in whole degrees, if her stability sets one."""
    angle = vanishing_angle_deg(condition)
    return None if angle is None else max(float(math.floor(SAFE_SHARE * angle)), 1.0)


def _hull_gz_m(condition: Condition, heel_rad: Floats) -> Floats:
    """As `stability.hull_stability` in calm water, but without the compiler, which a database answer never loads."""
    hull, calm = condition.ship.hull, condition.upright
    y = np.hstack([hull.half_breadth_m, -hull.half_breadth_m[:, ::-1], hull.half_breadth_m[:, :1]])
    z = np.hstack([hull.z_m, hull.z_m[:, ::-1], hull.z_m[:, :1]])
    modes = np.array([np.ones_like(hull.x_m), (hull.x_m - calm.lcb_m) / condition.ship.lpp_m])  # sinkage and trim
    weights, wanted, reach = modes * hull.dx_m, np.array([calm.volume_m3, 0.0]), 0.15 * condition.ship.depth_m
    level, levers = condition.waterline_m, []
    for heel in heel_rad:
        across, up = y * math.cos(heel) + z * math.sin(heel), z * math.cos(heel) - y * math.sin(heel)
        rise = np.diff(up)
        lean = np.divide(np.diff(across), rise, out=np.zeros_like(rise), where=np.abs(rise) > 1e-9)
        for _ in range(30):
            wet, is_under = np.minimum(up, level[:, None]), up < level[:, None]
            start, end = (across[:, :-1] + lean * (each - up[:, :-1]) for each in (wet[:, :-1], wet[:, 1:]))
            lack = wanted - weights @ np.sum(np.diff(wet) * (start + end) / 2, axis=1)
            if np.abs(lack).max() < 1e-4 * calm.volume_m3:
                break
            width = np.sum(end * (is_under[:, :-1] > is_under[:, 1:]) - start * (is_under[:, :-1] < is_under[:, 1:]), 1)
            step = np.linalg.lstsq(weights * width @ modes.T, lack)[0] @ modes
            level = level + step * reach / max(np.abs(step).max(), reach)
        moment = hull.dx_m @ np.sum(np.diff(wet) * (start**2 + start * end + end**2) / 6, axis=1)
        levers.append(moment / calm.volume_m3 - condition.kg_m * math.sin(heel))
    return np.array(levers)
