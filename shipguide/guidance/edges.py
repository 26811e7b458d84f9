"""A course and speed is marginal if one to avoid lies within a knot or five degrees of it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shipguide.base.constants import Floats
from shipguide.guidance.advice import MAX_SPEED_SHARE, Cell

REACH_KN, REACH_DEG = 1.0, 5.0
FIELDS = ("not_below_kn", "not_above_kn", "not_port_of_deg", "not_starboard_of_deg")  # of a cell

# Half knots too, since a resonance astern can be narrower than a knot.
_STEPS_KN = REACH_KN * np.array([-1.0, -0.5, 0.5, 1.0, 0.0, 0.0])
_STEPS_DEG = REACH_DEG * np.array([0.0, 0.0, 0.0, 0.0, -1.0, 1.0])
_APART = 2000.0  # between lines laid end to end on one axis
_SLACK = 1e-4


def around(course_deg: Floats, speed_kn: Floats, service_speed_kn: float) -> tuple[Floats, Floats]:
    """The courses and speeds [neighbour, place] that tell. She does not go faster than her service speed by chance."""
    top = np.where(speed_kn <= service_speed_kn, 1.0, MAX_SPEED_SHARE) * service_speed_kn
    turned = np.where(_STEPS_DEG[:, None] == 0, course_deg, (course_deg + _STEPS_DEG[:, None]) % 360.0)
    return turned, np.clip(speed_kn + _STEPS_KN[:, None], 0.0, top)


def neighbours(place: tuple[float, float], service_speed_kn: float) -> list[tuple[float, float]]:
    """The same for one place, each once and without the place itself."""
    found = around(np.array(place[:1]), np.array(place[1:]), service_speed_kn)
    courses, speeds = (each.ravel().tolist() for each in found)
    return [each for each in dict.fromkeys(zip(courses, speeds, strict=True)) if each != place]


def is_near_edge(cell: Cell) -> bool:
    return any(getattr(cell, name) is not None for name in FIELDS)


def marked(cells: Sequence[Cell]) -> tuple[Cell, ...]:
    """The cells, with each made marginal that has one among the others within reach that is not acceptable."""
    good = np.array([bool(cell.acceptable) for cell in cells])
    if good.all() or not good.any():
        return tuple(cells)
    courses, speeds = np.array([(cell.course_deg % 360.0, cell.speed_kn) for cell in cells]).T
    thrice = np.tile(speeds, 3), np.concatenate([courses, courses - 360.0, courses + 360.0]), np.tile(good, 3)
    bounds = np.array(
        [sign * _last_good(courses, sign * speeds, good, REACH_KN) for sign in (-1, 1)]
        + [sign * _last_good(thrice[0], sign * thrice[1], thrice[2], REACH_DEG)[: len(cells)] % 360 for sign in (-1, 1)]
    )
    result = list(cells)
    for n in np.flatnonzero(good & np.isfinite(bounds).any(axis=0)).tolist():
        found = {
            name: round(each, 4) + 0.0 for name, each in zip(FIELDS, bounds[:, n].tolist(), strict=True) if each == each
        }
        result[n] = replace(cells[n], verdict="marginal", **found)
    return tuple(result)


def marked_as_confirmed(simulated: Cell, stored: Cell, stored_beside: Sequence[Cell], hs_m: float) -> Cell:
    """Where a simulation clears what a database avoids, the neighbours are raised by the same share.

    Otherwise the database's margin alone would hem her in on every side. That margin is on rolling only, so a
    neighbour with a severe caution or surf-riding stays one to avoid.
    """
    if simulated.acceptable and not stored.acceptable and simulated.max_hs_m and stored.max_hs_m:
        needed_m = hs_m * stored.max_hs_m / simulated.max_hs_m

        def is_cleared(cell: Cell) -> bool:
            others = (cell.severe_max_hs_m, cell.surf_riding_max_hs_m)
            return (cell.max_hs_m or 0.0) >= needed_m and all(each is None or each >= hs_m for each in others)

        stored_beside = [replace(each, acceptable=is_cleared(each)) for each in stored_beside]
    return marked([simulated, *stored_beside])[0]


def _last_good(line: Floats, along: Floats, good: np.ndarray, reach: float) -> Floats:
    """Going up each place's line, the last place before a bad one within reach. NaN if there is no such one."""
    position = np.unique(line.round(4), return_inverse=True)[1] * _APART + along
    order, bad = np.argsort(position), np.append(np.sort(position[~good]), np.inf)
    next_bad = bad[np.searchsorted(bad, position + _SLACK)]
    last = order[np.searchsorted(position[order], next_bad - _SLACK / 2) - 1]
    return np.where(next_bad - position <= reach + _SLACK, along[last], np.nan)
