"""The shortest way by sea between two places: the great circle, or else the net's rough way pulled tight."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from shipguide.base.constants import Complexes, Floats
from shipguide.base.errors import InputError
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.geography.net import RoughWay, rough_way
from shipguide.guidance.routing.geography.shore import TOLERANCE_NM, land, shore
from shipguide.guidance.routing.waters import Bounds

WAYPOINT_NM = 0.5  # what a waypoint must save
LONGEST_NM = 500.0  # of a leg in open water, so that the legs can follow a great circle
_GAPS = np.array([2, 3, 4, 6, 8, 12, 16, 24, 40, 64])  # the numbers of legs that may become one
_GIVEN = -1.0  # as the clearance of a leg that stays as it is


def shortest_way(ends: Complexes, names: tuple[str, str], bounds: Bounds, cancelled: Callable[[], bool]) -> RoughWay:
    """Its `is_given` tells every leg that lacks the clearance. `names` are those of the ends, for a refusal."""
    for end, name in zip(ends, names, strict=True):
        for area in bounds.closed:
            if area.holds(end):
                raise InputError(f"{name} lies in the closed area{f' {area.name!r}' * bool(area.name)}")
        if bounds.is_icy(np.array([end]))[0]:
            raise InputError(f"{name} lies in polar waters or where ice is usual. Allow polar waters to go there")
    circle = np.concatenate([ends[:1], plane.on_great_circle(ends[:1], ends[1:], np.arange(1, 8) / 8), ends[1:]])
    if bounds.is_clear(circle[:-1], circle[1:]).all():
        return RoughWay(circle, np.zeros(len(circle) - 1, bool), np.zeros(2), ())
    rough = rough_way(ends, names, bounds, cancelled)
    points, kept_nm = rough.points, _clearances_nm(rough, bounds)
    for _ in range(2):
        points, kept_nm = _cut_short(points, kept_nm, bounds)
        points, kept_nm = _pulled(points, kept_nm, bounds)
    points, kept_nm = _cut_short(points, kept_nm, bounds)
    return replace(rough, points=points, is_given=kept_nm < bounds.clearance_nm)


def _clearances_nm(way: RoughWay, bounds: Bounds) -> Floats:
    starts, ends = way.points[:-1], way.points[1:]
    is_clear = shore().is_clear(starts, ends, bounds.clearance_nm)
    kept_nm = np.where(is_clear, bounds.clearance_nm, _GIVEN)
    narrow = ~is_clear & ~way.is_given
    kept_nm[narrow] = shore().clearances_nm(
        starts[narrow], ends[narrow], np.full(narrow.sum(), bounds.clearance_nm - 0.01)
    )
    return kept_nm


def _cut_short(points: Complexes, kept_nm: Floats, bounds: Bounds) -> tuple[Complexes, Floats]:
    """A short cut keeps the least clearance of the legs that it replaces, and does not spread a lack of it far."""
    count = len(points)
    first, gaps = np.nonzero(np.arange(count)[:, None] + _GAPS < count)
    last, runs_nm = first + _GAPS[gaps], np.append(0.0, plane.lengths_nm(points[:-1], points[1:]).cumsum())
    spans, padded = np.column_stack([first, last]).ravel(), np.append(kept_nm, 0.0)
    least, most = (each.reduceat(padded, spans)[::2] for each in (np.minimum, np.maximum))
    is_waived = np.minimum(runs_nm[last], runs_nm[-1] - runs_nm[first]) <= bounds.waived_nm
    is_short = runs_nm[last] - runs_nm[first] < 6 + 4 * least
    is_local = (least == most) | (is_short & (is_waived | (most < bounds.clearance_nm)))
    is_tried = (least >= 0) & is_local
    first, last, least = first[is_tried], last[is_tried], least[is_tried]
    starts, ends = points[first], points[last]
    is_cut = bounds.is_open(starts, ends)
    for wanted_nm in set(least.tolist()):
        some = np.flatnonzero(is_cut & (least == wanted_nm))
        is_cut[some] = (shore() if wanted_nm else land()).is_clear(
            starts[some], ends[some], wanted_nm + 2 * TOLERANCE_NM
        )
    first, last = np.append(np.arange(count - 1), first[is_cut]), np.append(np.arange(1, count), last[is_cut])
    least, costs = np.append(kept_nm, least[is_cut]), plane.lengths_nm(points[first], points[last]) + WAYPOINT_NM
    totals, by = np.append(0.0, np.full(count - 1, np.inf)), np.zeros(count, int)
    for leg in np.argsort(first, kind="stable").tolist():
        if totals[first[leg]] + costs[leg] < totals[last[leg]]:
            totals[last[leg]], by[last[leg]] = totals[first[leg]] + costs[leg], leg
    chain = [by[-1]]
    while first[chain[-1]]:
        chain.append(by[first[chain[-1]]])
    return points[np.append(0, last[chain[::-1]])], least[chain[::-1]]


def _pulled(points: Complexes, kept_nm: Floats, bounds: Bounds) -> tuple[Complexes, Floats]:
    """Every other waypoint in open water is drawn towards the great circle between its neighbours, by turns."""
    lengths_nm = plane.lengths_nm(points[:-1], points[1:])
    legs, shares = plane.divided(np.where(kept_nm < bounds.clearance_nm, 1, 1 + lengths_nm // LONGEST_NM).astype(int))
    points = np.interp(np.append(0.0, (legs + shares)[shares > 0]), np.arange(len(points)), points)
    kept_nm = kept_nm[legs[shares > 0]]
    free = 1 + np.flatnonzero(np.minimum(kept_nm[:-1], kept_nm[1:]) >= bounds.clearance_nm)
    for turn in range(4):
        some = free[free % 2 == turn % 2]
        before, here, after = points[some - 1], points[some], points[some + 1]
        so_far, to_go = plane.lengths_nm(before, here), plane.lengths_nm(here, after)
        pull = plane.on_great_circle(before, after, so_far / (so_far + to_go)) - here
        tries = here + pull * np.array([[1.0], [0.5], [0.2], [0.05]])
        neighbours = np.broadcast_to(np.array([before, after])[:, None], (2, *tries.shape))
        is_clear = bounds.is_clear(neighbours.ravel(), np.tile(tries.ravel(), 2)).reshape(2, *tries.shape).all(axis=0)
        points[some] = np.where(is_clear.any(axis=0), tries[is_clear.argmax(axis=0), np.arange(len(some))], here)
    return points, kept_nm
