"""The geography of one request: what is kept of a planned route, the router, and the route and notes that result."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from shipguide.base.errors import InputError
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.geography.narrows import all_narrows
from shipguide.guidance.routing.geography.shore import shore
from shipguide.guidance.routing.request import Request
from shipguide.guidance.routing.track import Router, Track
from shipguide.guidance.routing.waters import Bounds, ClosedArea
from shipguide.guidance.voyage.route import SAME_PLACE_NM, Leg, Position, Route, Waypoint
from shipguide.guidance.voyage.trespass import narrows_of, trespasses_of
from shipguide.sea.forecast import position_text
from shipguide.ship.condition import Condition

USUAL_CLEARANCE_NM = 5.0
OVERALL_SHARE = 1.05  # of the length between perpendiculars
CONFINED = ((100.0, 5.0), (40.0, 12.0))  # a planned leg that is no longer than this, and comes so near to land [NM]
SHORTEST_OCEAN_NM = 60.0  # less open water than this between confined legs, or after them, is kept with them
FEWEST_LEGS = 3  # of a confined part on the way that is not in known narrows. Fewer only pass a cape or an island
NEAR_NARROWS_NM = 30.0
_WORTH_KEEPING_OFF = 1.2  # times the shortest way


class Layout:
    def __init__(self, request: Request, condition: Condition, cancelled: Callable[[], bool]) -> None:
        self._request, self._cancelled = request, cancelled
        ship, loading = condition.ship, condition.loading
        size = OVERALL_SHARE * ship.lpp_m, ship.breadth_m, loading.draught_m + abs(loading.trim_m) / 2
        clearance_nm = USUAL_CLEARANCE_NM if request.clearance_nm is None else request.clearance_nm
        bounds = Bounds(clearance_nm, request.pilotage_nm, request.closed, request.polar_waters, size)
        self._kept = kept_runs(request.planned, request.start, request.end, bounds) if request.planned else []
        self.router = Router(request.start, request.end, bounds, cancelled, self._kept)

    def keeping_off(self, router: Router, places: list[Position]) -> Router:
        """With circles closed round places where the forecast has land, unless that leaves no way, or a long one."""
        circles = tuple(ClosedArea.circle(*place, 5.0) for place in places[:: 1 + len(places) // 12])
        try:
            bounds = replace(router.bounds, closed=router.bounds.closed + circles)
            other = Router(self._request.start, self._request.end, bounds, self._cancelled, self._kept)
        except InputError:
            return router
        return other if other.roadmap.length_nm < _WORTH_KEEPING_OFF * self.router.roadmap.length_nm else router

    def route_of(self, track: Track, router: Router) -> Route:
        """The planned route's own waypoints stand wherever its legs are kept, and at its ends."""
        request, fairway, planned = self._request, router.fairway, self._request.planned
        between = zip(track.lats[1:-1].round(4).tolist(), track.lons[1:-1].round(4).tolist(), strict=True)
        points = [Waypoint(*place, f"WP {n}") for n, place in enumerate(between, 1)]
        points = [Waypoint(*request.start, "Start"), *points, Waypoint(*request.end, "End")]
        if planned and _has_ends(planned, request.start, request.end):
            points[0], points[-1] = (replace(planned.waypoints[n], great_circle=False, stay_h=0.0) for n in (0, -1))
            at, last_kept = 0, None
            for index, leg in fairway.kept.items():
                at += track.points[at:].tolist().index(fairway.points[index])
                if at:
                    arrival = planned.waypoints[leg.number - 1]
                    is_curved = at == last_kept and points[at].great_circle
                    points[at] = replace(arrival, great_circle=is_curved, stay_h=leg.wait_h)
                points[at + 1], last_kept = replace(planned.waypoints[leg.number], stay_h=0.0), at + 1
        speeds = zip(points, [None, *track.speeds_kn.tolist()], strict=True)
        waypoints = tuple(replace(each, speed_kn=kn, eta=None, etd=None, keeps_etd=False) for each, kn in speeds)
        return Route("Found route", waypoints, rtz=planned.rtz if planned else "")

    def notes(self, legs: Sequence[Leg]) -> list[str]:
        """What the user should know of the found route with these legs."""
        fairway, bounds, planned = self.router.fairway, self.router.bounds, self._request.planned
        passed = [each for each in narrows_of(planned.legs) if each in bounds.too_small] if planned else []
        notes = [each.refusal(bounds.size) for each in dict.fromkeys((*fairway.too_small, *passed))]
        notes += [
            f"The {each.name} is taken to last {each.hours:g} h, without any wait for a convoy or a lock."
            for each in narrows_of(legs)
            if each.canal
        ]
        if self._kept:
            spans = ", ".join(f"{run[0].number} to {run[-1].number + 1}" for run in self._kept)
            notes.append(f"The planned route is kept in confined waters: waypoints {spans}.")
        notes += [
            f"The {what} seems to be ashore. The {miles:.1f} NM between it and the water are drawn straight, and may "
            "cross land."
            for what, miles in zip(("start", "destination"), fairway.ashore_nm, strict=True)
            if miles
        ]
        if places := self._unknown_narrows(legs):
            notes.append(
                f"Less than {bounds.clearance_nm:g} NM is kept from land near {' and '.join(places[:4])}"
                f"{' and elsewhere' * (len(places) > 4)}. Nothing is known of the fairway there."
            )
        return notes

    def _unknown_narrows(self, legs: Sequence[Leg]) -> list[str]:
        """A place in each stretch that lacks the clearance, outside pilotage, the known narrows and the kept legs."""
        bounds, kept = self.router.bounds, {(leg.start, leg.end) for run in self._kept for leg in run}
        points = plane.line_through([legs[0].start, *(leg.end for leg in legs)])
        is_narrow = ~shore().is_clear(points[:-1], points[1:], 0.98 * bounds.clearance_nm)
        middles = plane.in_space((points[:-1] + points[1:]) / 2)[:, None]
        is_narrow &= plane.apart_nm(middles, plane.in_space(points[[0, -1]])).min(axis=1) > bounds.waived_nm
        ways = np.concatenate([plane.points_along(each.points[:-1], each.points[1:], 20.0) for each in all_narrows()])
        is_narrow &= plane.apart_nm(middles, plane.in_space(ways)).min(axis=1) > NEAR_NARROWS_NM
        is_narrow &= [(leg.start, leg.end) not in kept for leg in legs]
        return [position_text(*legs[run[0]].end) for run in _runs(is_narrow)]


def kept_runs(planned: Route, start: Position, end: Position, bounds: Bounds) -> list[list[Leg]]:
    """The planned route's runs of legs in confined waters. None if it has other ends.

    A leg is never kept that crosses land or is shut to her. If one is shut, she may have to go quite another way, so
    then only the runs at the ends are kept.
    """
    if not _has_ends(planned, start, end):
        return []
    legs = planned.legs
    points = plane.line_through([legs[0].start, *(leg.end for leg in legs)])
    starts, ends, lengths_nm = points[:-1], points[1:], np.array([leg.length_nm for leg in legs])
    is_confined = np.zeros(len(legs), bool)
    for longest_nm, near_nm in CONFINED:
        some = (lengths_nm <= longest_nm) & ~is_confined
        is_confined[some] = ~shore().is_clear(starts[some], ends[some], near_nm)
    for run in _runs(~is_confined) if is_confined.any() else ():
        is_confined[run] = lengths_nm[run].sum() < SHORTEST_OCEAN_NM
    grounds = trespasses_of(legs, bounds.closed).by_leg
    is_shut = np.array([bool(each.closed_areas) for each in grounds])
    is_shut |= [any(each in bounds.too_small for each in narrows_of([leg])) for leg in legs]
    is_wrong = is_shut | [bool(each.legs_over_land) for each in grounds]
    is_confined &= ~is_wrong & bounds.is_open(starts, ends)
    runs = [[legs[n] for n in run] for run in _runs(is_confined)]
    shut = {legs[n].number for n in np.flatnonzero(is_shut)}

    def is_kept(run: list[Leg]) -> bool:
        if shut & {run[0].number - 1, run[-1].number + 1}:  # a dead end
            return False
        if run[0] is legs[0] or run[-1] is legs[-1]:
            return True
        return not is_wrong.any() and (len(run) >= FEWEST_LEGS or bool(narrows_of(run)))

    return list(filter(is_kept, runs))


def _runs(where: np.ndarray) -> list[list[int]]:
    return [list(run) for is_so, run in groupby(range(len(where)), where.__getitem__) if is_so]


def _has_ends(planned: Route, start: Position, end: Position) -> bool:
    pairs = ((start, planned.legs[0].start), (end, planned.legs[-1].end)) if planned.legs else ()
    return bool(pairs) and all(Leg(*pair).length_nm < SAME_PLACE_NM for pair in pairs)
