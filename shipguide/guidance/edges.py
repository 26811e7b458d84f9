"""A course and speed is marginal if one to avoid lies within a knot or five degrees of it."""

import numpy as np

from shipguide.base.constants import Floats
from shipguide.guidance.advice import Cell
from shipguide.guidance.question import MAX_SPEED_SHARE

REACH_KN, REACH_DEG = 1.0, 5.0
FIELDS = ("not_below_kn", "not_above_kn", "not_port_of_deg", "not_starboard_of_deg")  # of a cell

# Half knots too, since a resonance astern can be narrower than a knot.
_STEPS_KN = REACH_KN * np.array([-1.0, -0.5, 0.5, 1.0, 0.0, 0.0])
_STEPS_DEG = REACH_DEG * np.array([0.0, 0.0, 0.0, 0.0, -1.0, 1.0])
NEIGHBOURS = len(_STEPS_KN)
_APART = 2000.0  # between lines laid end to end on one axis
_SLACK = 1e-4


def around(course_deg: Floats, speed_kn: Floats, service_speed_kn: float) -> tuple[Floats, Floats]:
    """The neighbours' courses and speeds [neighbour, place]. She does not pass her service speed by chance."""
    top = np.where(speed_kn <= service_speed_kn, 1.0, MAX_SPEED_SHARE) * service_speed_kn
    turned = np.where(_STEPS_DEG[:, None] == 0, course_deg, (course_deg + _STEPS_DEG[:, None]) % 360.0)
    return turned, np.clip(speed_kn + _STEPS_KN[:, None], 0.0, top)


def is_near_edge(cell: Cell) -> bool:
    return any(getattr(cell, name) is not None for name in FIELDS)


def bounds_among(course_deg: Floats, speed_kn: Floats, good: np.ndarray) -> Floats:
    """`FIELDS` as [field, place] for places that are one another's neighbours, as a polar's are. NaN is no bound."""
    if good.all() or not good.any():
        return np.full((len(FIELDS), len(good)), np.nan)
    courses = course_deg % 360.0
    rings, turns = np.tile(speed_kn, 3), np.concatenate([courses, courses - 360.0, courses + 360.0])
    by_speed = [sign * _last_good(courses, sign * speed_kn, good, REACH_KN) for sign in (-1, 1)]
    by_course = [
        sign * _last_good(rings, sign * turns, np.tile(good, 3), REACH_DEG)[: len(good)] % 360 for sign in (-1, 1)
    ]
    return np.where(good, by_speed + by_course, np.nan).round(4) + 0.0


def bounds_beside(course_deg: Floats, speed_kn: Floats, speeds_around_kn: Floats, good_around: np.ndarray) -> Floats:
    """The same for places that each have the neighbours of `around`."""
    slowest, slower, faster, fastest, port, starboard = ~good_around
    bounds = [
        np.select([slower, slowest], [speed_kn, speeds_around_kn[1]], np.nan),
        np.select([faster, fastest], [speed_kn, speeds_around_kn[2]], np.nan),
        *(np.where(side, course_deg % 360.0, np.nan) for side in (port, starboard)),
    ]
    return np.round(bounds, 4) + 0.0


def _last_good(line: Floats, along: Floats, good: np.ndarray, reach: float) -> Floats:
    """Going up each place's line, the last place before a bad one within reach. NaN if there is no such one."""
    position = np.unique(line.round(4), return_inverse=True)[1] * _APART + along
    order, bad = np.argsort(position), np.append(np.sort(position[~good]), np.inf)
    next_bad = bad[np.searchsorted(bad, position + _SLACK)]
    last = order[np.searchsorted(position[order], next_bad - _SLACK / 2) - 1]
    return np.where(next_bad - position <= reach + _SLACK, along[last], np.nan)
