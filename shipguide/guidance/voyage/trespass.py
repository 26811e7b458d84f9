"""Where a route's legs cross land or enter a closed area, and which canals and straits they take.

Land at 1 km has most rivers, docks and canals as land, and is out by a cell here and there. So some crossings are not
judged: along a canal or river, on the way in or out of a harbour, and close to the water in a narrow fairway.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Complexes, Floats
from shipguide.guidance.grounds import Grounds
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.geography.narrows import Narrows, all_narrows, on_sheltered_way
from shipguide.guidance.routing.geography.shore import land
from shipguide.guidance.routing.waters import ClosedArea, enters, narrows_on
from shipguide.guidance.voyage.route import Leg, Position
from shipguide.sea.coast import is_land, samples_along

APPROACH_NM = 30.0  # from an end in a harbour, within which land is not judged on any leg
CONFINED_LEG_NM = 30.0  # a leg that is no longer may have been laid in confined waters
LONGEST_RIVER_NM = 130.0  # of such legs over land from a harbour, beside the rivers that are known
HARBOUR_NM, OFFING_NM = 1.0, 2.5  # from land: an end so near is in a harbour, which she has left once she is so far off
IN_PORT_NM = 5.0  # from land, for a stay at either end
FAIRWAY_LEG_NM, FAIRWAY_ERROR_NM = 12.0, 0.8  # in a narrow fairway: the longest leg, and how far inland it may seem
_AROUND_NM, _HEMMED_IN = 2.5, 0.35  # a fairway has land on at least this share of a circle round it; an islet has less
_UNRESOLVED_NM = 0.5  # a known way that comes so near to land is too narrow there for the land's cells
_BEND_DEG = 5.0
_CANAL_DEG = 2.0  # of latitude, more than any canal spans
_PIECE_NM = 30.0  # of a leg, which is then as good as straight in latitude and longitude


@dataclass(frozen=True)
class Trespasses:
    by_leg: tuple[Grounds, ...]
    closed: tuple[str, ...]  # the names of the areas that are entered
    confined: tuple[int, ...]  # the numbers of the legs that cross land where it is not judged, outside known narrows


def trespasses_of(legs: Sequence[Leg], closed: tuple[ClosedArea, ...]) -> Trespasses:
    on_land, unjudged = _over_land(tuple((leg.start, leg.end, leg.great_circle) for leg in legs))
    entered = [_entered(leg.start, leg.end, leg.great_circle, closed) if closed else () for leg in legs]
    numbers = tuple(dict.fromkeys(leg.number for leg, crosses in zip(legs, on_land, strict=True) if crosses))
    names = tuple(dict.fromkeys(name for each in entered for name in each))
    by_leg = (
        Grounds(legs_over_land=numbers * crosses, closed_areas=names * bool(each))
        for crosses, each in zip(on_land, entered, strict=True)
    )
    confined = (leg.number for leg, each in zip(legs, unjudged, strict=True) if each)
    return Trespasses(tuple(by_leg), names, tuple(dict.fromkeys(confined)))


def narrows_of(legs: Sequence[Leg]) -> list[Narrows]:
    """The canals and straits that they take, in order."""
    places = (place for leg in legs for place in (leg.points(60.0)[1:] if leg.great_circle else [leg.end]))
    return narrows_on(plane.line_through([legs[0].start, *places]))


def canal_ahead(canals: Sequence[Narrows], place: Position, leg: Leg, run_nm: float) -> Narrows | None:
    """The one of these that she is in, at this place on the leg, and is not just leaving."""
    for each in canals:
        if (
            abs(place[0] - each.way[0][0]) < _CANAL_DEG
            and each.is_in_canal(plane.line_through([leg.at(run_nm + 0.1)[:2]]))[0]
        ):
            return each
    return None


def is_in_port(place: Position) -> bool:
    """Whether it lies ashore, or as near to land as a berth or an anchorage does."""
    return bool(_off_nm(plane.line_through([place]), IN_PORT_NM)[0] < IN_PORT_NM)


@lru_cache(maxsize=256)
def _over_land(legs: tuple[tuple[Position, Position, bool], ...]) -> tuple[list[bool], list[bool]]:
    """By leg: whether it crosses land, and whether it does so only where that is not judged."""
    shapes = [_shape(*leg) for leg in legs]
    if not any(len(ashore) for _, ashore, _ in shapes):
        return [False] * len(legs), [False] * len(legs)
    lengths_nm = np.array([length_nm for length_nm, _, _ in shapes])
    before_nm = lengths_nm.cumsum() - lengths_nm
    owners = np.repeat(np.arange(len(legs)), [len(ashore) for _, ashore, _ in shapes])
    points = np.concatenate([ashore for _, ashore, _ in shapes])
    runs_nm = before_nm[owners] + np.concatenate([runs for _, _, runs in shapes])
    is_unknown = np.isnan(abreast := on_sheltered_way(points))
    is_unknown[~is_unknown] = _off_nm(abreast[~is_unknown], HARBOUR_NM) > _UNRESOLVED_NM
    for each in all_narrows():
        if each.canal:
            is_unknown &= ~each.is_in_canal(points)
    owners, points, runs_nm = owners[is_unknown], points[is_unknown], runs_nm[is_unknown]
    is_short = lengths_nm[owners] <= CONFINED_LEG_NM
    is_excused = _follow_a_canal(legs, lengths_nm, np.bincount(owners, minlength=len(legs)) > 0)[owners]
    backwards = [(end, start, great_circle) for start, end, great_circle in reversed(legs)]
    for outwards, away_nm in ((legs, runs_nm), (backwards, lengths_nm.sum() - runs_nm)):
        is_inside = away_nm <= _harbour_nm(outwards) if len(points) else is_excused
        is_river = lengths_nm[list(set(owners[is_inside & is_short].tolist()))].sum() <= LONGEST_RIVER_NM
        is_excused |= is_inside & ((away_nm <= APPROACH_NM) | (is_short & is_river))
    some = ~is_excused & (lengths_nm[owners] <= FAIRWAY_LEG_NM)
    is_excused[some] = (_land_round(points[some], FAIRWAY_ERROR_NM) < 1) & (
        _land_round(points[some], _AROUND_NM) >= _HEMMED_IN
    )
    crosses, touches = (np.bincount(each, minlength=len(legs)) > 0 for each in (owners[~is_excused], owners))
    return crosses.tolist(), (touches & ~crosses).tolist()


@lru_cache(maxsize=4096)
def _shape(start: Position, end: Position, great_circle: bool) -> tuple[float, Complexes, Floats]:
    """A leg's length, its samples that are ashore, and how far along it they are."""
    length_nm, lats, lons, runs_nm = _samples(start, end, great_circle)
    ashore = is_land(lats, lons)
    return length_nm, plane.to_plane(lats[ashore], lons[ashore]), runs_nm[ashore]


def _samples(start: Position, end: Position, great_circle: bool) -> tuple[float, Floats, Floats, Floats]:
    leg = Leg(start, end, great_circle)
    places = leg.points(_PIECE_NM)
    lats, lons, at = samples_along(places)
    return leg.length_nm, lats, lons, at * leg.length_nm / (len(places) - 1)


def _harbour_nm(legs: Sequence[tuple[Position, Position, bool]]) -> float:
    """How far she runs from a harbour until she has an offing. It is negative if she does not start in one."""
    if _off_nm(plane.line_through([legs[0][0]]), HARBOUR_NM)[0] >= HARBOUR_NM:
        return -1.0
    run_nm = 0.0
    for leg in legs:
        length_nm, lats, lons, runs_nm = _samples(*leg)
        if (is_out := _off_nm(plane.to_plane(lats[::5], lons[::5]), OFFING_NM) >= OFFING_NM).any():
            return run_nm + runs_nm[::5][is_out][0]
        run_nm += length_nm
    return run_nm


def _follow_a_canal(
    legs: Sequence[tuple[Position, Position, bool]], lengths_nm: Floats, touches: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """By leg. Short legs over land that bend at two or more waypoints ashore were laid along a canal or river."""
    points, found = plane.line_through([legs[0][0], *(end for _, end, _ in legs)]), np.zeros(len(legs), bool)
    turns_deg = np.abs(np.angle(np.diff(points)[1:] * np.diff(points)[:-1].conj(), deg=True))
    is_bend = (turns_deg > _BEND_DEG) & is_land(*plane.positions(points[1:-1]))
    touches = touches & (lengths_nm <= FAIRWAY_LEG_NM)
    for first, last in np.flatnonzero(np.diff(touches, prepend=False, append=False)).reshape(-1, 2):
        found[first:last] = lengths_nm[first:last].sum() <= LONGEST_RIVER_NM and is_bend[first : last - 1].sum() >= 2
    return found


def _land_round(points: Complexes, radius_nm: float) -> Floats:
    """The share of land on circles of this radius, and of half of it."""
    offsets = (np.exp(2j * np.pi * np.arange(16) / 16) * np.array([[0.5], [1.0]])).ravel()
    ashore = is_land(*plane.positions(points[:, None] + offsets * radius_nm / plane.scale_nm(points)[:, None]))
    return ashore.mean(axis=1)


def _off_nm(points: Complexes, most_nm: float) -> Floats:
    return land().distances_nm(points, most_nm)


@lru_cache(maxsize=4096)
def _entered(start: Position, end: Position, great_circle: bool, closed: tuple[ClosedArea, ...]) -> tuple[str, ...]:
    places = Leg(start, end, great_circle).points(60.0) if great_circle else [start, end]
    return tuple(area.name[:60] or "unnamed" for area in closed if enters((area,), places))
