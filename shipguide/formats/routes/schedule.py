"""A route's times, turned into speeds and stays. A time that cannot be kept is named in a warning."""

from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

from shipguide.formats.routes.values import MAX_SPEED_KN, MAX_STAY_H
from shipguide.guidance.voyage.route import Leg, Route, Waypoint
from shipguide.sea.forecast import time_text

# Planned speeds are rounded, and chart systems differ in their figure of the earth.
_SLACK_H, _SLACK_SHARE = 0.25, 0.005
_CREEPING_KN = 1.0


def scheduled(route: Route) -> Route:
    """Stated speeds govern, and legs with none share the time that is left between two stated times."""
    notes: list[str] = []
    legs = {leg.number: leg for leg in route.legs}
    points = _in_order(list(route.waypoints), notes)
    timed = [n for n, point in enumerate(points) if point.eta or point.etd]
    for start, end in pairwise(timed):
        _share_time(points, legs, start, end, notes)
    if timed:
        _keep_times(points, legs, timed[0], notes)
    return replace(route, waypoints=tuple(points), assumed=(*route.assumed, *notes))


def _hours(span: timedelta) -> float:
    return span.total_seconds() / 3600


def _arrives(point: Waypoint) -> datetime | None:
    return point.eta or (point.etd and point.etd - timedelta(hours=point.stay_h))


def _leaves(point: Waypoint) -> datetime | None:
    return point.etd or (point.eta and point.eta + timedelta(hours=point.stay_h))


def _in_order(points: list[Waypoint], notes: list[str]) -> list[Waypoint]:
    """Without the times that lie before an earlier one."""
    latest, wrong = None, []
    for n, point in enumerate(points):
        for key in ("eta", "etd"):
            if (time := getattr(point, key)) and latest and time < latest:
                wrong.append(f"the {key.upper()} at waypoint {n + 1}, {time_text(time)}")
                points[n] = replace(points[n], **{key: None})  # type: ignore[arg-type]
            else:
                latest = time or latest
    if wrong:
        more = f", and {len(wrong) - 1} more" * (len(wrong) > 1)
        notes.append(f"Times that lie before an earlier one in the route are not used: {wrong[0]}{more}.")
    return points


def _share_time(points: list[Waypoint], legs: dict[int, Leg], start: int, end: int, notes: list[str]) -> None:
    left, arrived = _leaves(points[start]), _arrives(points[end])
    numbers = [n for n in range(start + 1, end + 1) if n in legs]
    free = [n for n in numbers if points[n].speed_kn is None]
    if not (free and left and arrived):
        return
    hours = _hours(arrived - left) - sum(point.stay_h for point in points[start + 1 : end])
    hours -= sum(legs[n].length_nm / speed for n in numbers if (speed := points[n].speed_kn))
    miles = sum(legs[n].length_nm for n in free)
    if hours * MAX_SPEED_KN < miles:
        _note_once(notes, "The times leave no time to sail", f" leg {free[0]}, so they give it no speed.")
        return
    if miles < _CREEPING_KN * hours:
        _note_once(notes, "The times give less than 1 kn", f" on leg {free[0]}: is a stay or a wrong date among them?")
    for n in free:
        points[n] = replace(points[n], speed_kn=miles / hours)


def _note_once(notes: list[str], start: str, rest: str) -> None:
    if not any(note.startswith(start) for note in notes):
        notes.append(start + rest)


def _sailing_h(points: list[Waypoint], legs: dict[int, Leg]) -> list[float | None]:
    """To each waypoint from the one before. A leg with no speed keeps the last; at the start there may be none."""
    hours, speed = list[float | None](), None
    for n, point in enumerate(points):
        if n in legs:
            speed = point.speed_kn or speed
            hours.append(speed and legs[n].length_nm / speed)
        else:  # a repeated waypoint, at which she lies as long as its times say
            left, arrived = n and _leaves(points[n - 1]), _arrives(point)
            hours.append(max(_hours(arrived - left), 0.0) if left and arrived else 0.0)
    return hours


def _keep_times(points: list[Waypoint], legs: dict[int, Leg], first: int, notes: list[str]) -> None:
    """Sail the route at its speeds: wait where an ETD is still to come, and compare each other time."""
    sailing, zero, reached = _sailing_h(points, legs), _leaves(points[first]), _arrives(points[first])
    if zero is None or reached is None:
        return
    if first:
        before_h = sum(each or 0.0 for each in sailing[: first + 1]) + sum(each.stay_h for each in points[1:first])
        if None in sailing[: first + 1] or before_h > MAX_STAY_H:
            notes.append(f"The route states no departure, so its times from waypoint {first + 1} on may not be kept.")
        else:
            points[0] = replace(points[0], etd=reached - timedelta(hours=before_h))
            notes.append(f"The route states no departure: it is worked back from the time at waypoint {first + 1}.")
    clock_h, since_h, missed = 0.0, 0.0, []
    for n in range(first + 1, len(points)):
        point, hours = points[n], sailing[n]
        if hours is None:
            return  # the voyage asks for a speed
        clock_h += hours
        slack_h = _SLACK_H + _SLACK_SHARE * (clock_h - since_h)
        if point.eta and abs(off_h := _hours(point.eta - zero) - clock_h) > slack_h:
            missed.append((abs(off_h), off_h, "ETA", n))
        clock_h += point.stay_h
        if point.etd and point.etd != point.eta:
            off_h = _hours(point.etd - zero) - clock_h
            if slack_h < off_h <= MAX_STAY_H - point.stay_h and n < len(points) - 1:
                points[n] = replace(point, stay_h=point.stay_h + off_h, keeps_etd=not point.stay_h)
                clock_h = since_h = clock_h + off_h
            elif abs(off_h) > slack_h and not point.eta:
                missed.append((abs(off_h), off_h, "ETD", n))
    if missed:
        size_h, off_h, what, n = max(missed)
        notes.append(
            f"The {what} at waypoint {n + 1} is {size_h:.1f} h {'later' if off_h > 0 else 'earlier'} than the route's "
            "speeds bring her there. The speeds are used."
            + f" {len(missed) - 1} more of its times differ by less."
            * (len(missed) > 1)
        )
