"""What is left of a route from where the ship is."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from shipguide.base.angles import turn_deg
from shipguide.base.errors import InputError, require_range
from shipguide.guidance.voyage import amending
from shipguide.guidance.voyage.route import MAX_LATITUDE_DEG, SAME_PLACE_NM, Leg, Position, Route, Waypoint, wrapped_deg
from shipguide.sea.forecast import utc
from shipguide.sea.places import distances_nm

ON_ROUTE_NM = 30.0
HER_POSITION = "Her position"  # the name of the waypoint at which a route is cut
_SAMPLES = 33  # along a part of a leg, which each pass narrows down to two of them
_PASSES = 4


def route_from(
    route: Route, position: Position, time: datetime, course_deg: float | None = None, within_nm: float = ON_ROUTE_NM
) -> Route:
    """The rest of the route, leaving the position at that time. Its speeds, stays and stated ETDs are kept.

    Raises `InputError` if she is further from it than `within_nm`, or at its end.
    """
    require_range("the latitude of her position", position[0], -MAX_LATITUDE_DEG, MAX_LATITUDE_DEG)
    require_range("the longitude of her position", position[1], -360.0, 360.0)
    position = position[0], wrapped_deg(position[1])
    legs, (why,) = rest_of_route(route, position, course_deg, within_nm)
    if not legs:
        raise InputError(f"{why[0].lower()}{why[1:-1]}")
    passed = legs[0].number - 1
    moved = amending.moved(route, passed, position)
    ahead = Waypoint(*position, HER_POSITION, etd=utc(time)), *moved.waypoints[passed + 1 :]
    return replace(moved, name=route.name, waypoints=ahead)


def with_astern(whole: Route, rest: Route, changed: Route) -> Route:
    """`changed`, which takes the place of the `rest` of the `whole` route, after the waypoints that she has passed."""
    count = len(whole.waypoints) - len(rest.waypoints) + 1
    *astern, towards = amending.changed(whole, 0).waypoints[: count + 1]
    if Leg((astern[-1].lat, astern[-1].lon), rest.legs[0].start).length_nm < SAME_PLACE_NM:
        towards = astern.pop()
    if not (astern and changed.legs):
        return changed
    joint, *ahead = changed.waypoints
    sailed = (*astern[1:], replace(joint, great_circle=towards.great_circle, speed_kn=towards.speed_kn, etd=None))
    timed = (replace(each, speed_kn=each.speed_kn or changed.legs[0].speed_kn) for each in sailed)
    return replace(changed, waypoints=(astern[0], *timed, *ahead))


def rest_of_route(
    route: Route, position: Position, course_deg: float | None, within_nm: float = ON_ROUTE_NM
) -> tuple[tuple[Leg, ...], tuple[str, ...]]:
    """From the position to the end of the nearest leg, and on. If she is not on the route: no legs, and why.

    Where a route doubles back, her course tells which way she is going.
    """
    near = []
    for index, leg in enumerate(route.legs):
        if _distance_nm(position, [leg.start])[0] <= 1.01 * leg.length_nm + within_nm:
            off_nm, run_nm = _nearest(leg, position)
            is_against = course_deg is not None and abs(turn_deg(course_deg, leg.at(run_nm)[2])) > 90
            if off_nm <= within_nm:
                near.append((round(off_nm + ON_ROUTE_NM * is_against, 1), index, leg.length_nm - run_nm))
    if not near:
        return (), (f"She is more than {within_nm:g} NM from the route '{route.name}'.",)
    _, index, left_nm = min(near)
    first, *rest = route.legs[index + (left_nm < 100 * SAME_PLACE_NM) :] or (None,)
    if first is None:
        return (), (f"She has reached the end of the route '{route.name}'.",)
    legs = (replace(first, start=position, wait_h=0.0), *rest)
    return legs, (f"She is taken to steer for waypoint {first.number + 1} of '{route.name}', and to follow it on.",)


def _distance_nm(position: Position, others: list[Position]) -> np.ndarray:
    return distances_nm(position, *np.array(others).T)


def _nearest(leg: Leg, position: Position) -> tuple[float, float]:
    """How far off the leg it is, and where along it."""
    low, high = 0.0, leg.length_nm
    for _ in range(_PASSES):
        runs = np.linspace(low, high, _SAMPLES)
        off = _distance_nm(position, [leg.at(run)[:2] for run in runs.tolist()])
        best = int(off.argmin())
        low, high = runs[max(best - 1, 0)], runs[min(best + 1, _SAMPLES - 1)]
    return float(off[best]), float(runs[best])
