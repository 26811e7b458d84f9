"""Positions, speeds and times as routes give them. `place` starts the message about a bad one."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import groupby

from shipguide.base.errors import InputError, require_range
from shipguide.formats.forecasts.times import YEARS, parse_time
from shipguide.formats.routes.columns import SPEED_UNITS, STAY_UNITS
from shipguide.formats.tables.degrees import degrees_of
from shipguide.formats.tables.numbers import MISSING
from shipguide.formats.tables.table import name_key
from shipguide.guidance.voyage.route import MAX_LATITUDE_DEG, Position, Waypoint, wrapped_deg
from shipguide.sea.forecast import utc

MAX_WAYPOINTS = 10_000
MAX_ROUTES = 1_000
MAX_SPEED_KN = 100.0
MAX_STAY_H = 24.0 * 365
_LEAST_SPEED_KN = 1e-3
NO_ZONE = "The route's times state no zone, and are taken as UTC."

KINDS_OF_LEG = {
    **dict.fromkeys(("orthodrome", "greatcircle", "gc"), True),
    **dict.fromkeys(("loxodrome", "rhumbline", "rhumb", "rl", ""), False),
}


def require_count(count: int, origin: str) -> None:
    if count > MAX_WAYPOINTS:
        raise InputError(f"{origin}: has more than {MAX_WAYPOINTS:,} waypoints, which is the limit")


def require_routes(count: int, origin: str) -> None:
    if count > MAX_ROUTES:
        raise InputError(f"{origin}: has more than {MAX_ROUTES:,} routes, which is the limit")


def is_blank(cell: str) -> bool:
    """Empty, or a chart system's mark for no value, such as *** or --.-"""
    return cell.casefold() in MISSING or not cell.strip("*-–—_.,?:/ ")


def unused_notes(names: Sequence[str]) -> list[str]:
    return [f"Not used, though they may give speeds or times: {', '.join(names)[:300]}."] if names else []


def leading_notes(waypoints: Sequence[Waypoint]) -> list[str]:
    """For a format that does not say whether a waypoint's leg leads to it or from it, if that matters."""
    speeds = {point.speed_kn for point in waypoints} if waypoints and waypoints[0].speed_kn else set()
    if len({point.great_circle for point in waypoints}) > 1 or len(speeds) > 1:
        return ["Each waypoint's speed and kind of leg are taken as those that lead to it."]
    return []


def position(lat: str, lon: str, place: str) -> Position:
    """Decimal degrees, or degrees with minutes and seconds; with a sign or a hemisphere. Longitudes may run to 360."""
    north, east = _angle(lat, "latitude", "NS", place), _angle(lon, "longitude", "EW", place)
    require_range(f"{place}: the latitude", north, -MAX_LATITUDE_DEG, MAX_LATITUDE_DEG, "degrees")
    require_range(f"{place}: the longitude", east, -360.0, 360.0, "degrees")
    return north, wrapped_deg(east)


def _angle(written: str, what: str, hemispheres: str, place: str) -> float:
    if not written.strip():
        raise InputError(f"{place}: has no {what}")
    try:
        return degrees_of(written, hemispheres)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from error


def is_great_circle(text: str, place: str) -> bool:
    key = name_key(text)
    if key not in KINDS_OF_LEG:
        raise InputError(f"{place}: '{text[:40]}' is no kind of leg; write RL (rhumb line) or GC (great circle)")
    return KINDS_OF_LEG[key]


def split_unit(text: str, units: Mapping[str, float], place: str) -> tuple[str, float | None]:
    """The figure, and the factor of the unit that follows it, if one does."""
    if not (found := re.fullmatch(r"([\d.,+-]{1,30})\s*[(\[]?((?![eE][\d+-])(?:%|[^\W\d]).{0,30})", text.strip())):
        return text, None
    factors = {name_key(unit): factor for unit, factor in units.items()}
    if name_key(found[2]) not in factors:
        known = ", ".join(next(same) for _, same in groupby(units, units.get))
        raise InputError(f"{place}: '{text[:40]}' is not in a unit that is known; use {known}")
    return found[1], factors[name_key(found[2])]


def speed_kn(value: str | float | None, place: str) -> float | None:
    """Chart systems write zero where no speed is planned."""
    figure, factor = split_unit(value, SPEED_UNITS, place) if isinstance(value, str) else (str(value or 0), None)
    try:
        speed = float(figure.replace(",", ".") or 0) * (factor or 1.0)
    except ValueError as error:
        raise InputError(f"{place}: the speed '{str(value)[:40]}' is not a number") from error
    require_range(f"{place}: the speed", speed, 0.0, MAX_SPEED_KN, "kn")
    return speed if speed >= _LEAST_SPEED_KN else None


def iso_time(text: str | None, place: str, assumed: set[str]) -> datetime | None:
    """In UTC. A time with no zone leaves a note in `assumed`."""
    if not text or not text.strip():
        return None
    try:
        time = datetime.fromisoformat(text.strip().upper())
    except ValueError as error:
        raise InputError(f"{place}: '{text[:40]}' is not a time such as 2026-01-31T18:00Z") from error
    if not YEARS[0] <= time.year <= YEARS[1]:
        if time.year not in (1, 1601, 1899, 9999):  # which some programs write for none
            assumed.add(f"Times outside the years {YEARS[0]} to {YEARS[1]} are not used.")
        return None
    if time.tzinfo is None:
        assumed.add(NO_ZONE)
    return utc(time)


def stay_h(text: str | None, eta: datetime | None, etd: datetime | None, place: str) -> float:
    """From an ISO 8601 duration, RTZ 1.0's dd.hh.mm or hh:mm:ss, or figures with units; or else from the two times."""
    count = r"(\d{1,9}(?:\.\d+)?)"
    if not text:
        hours = max((etd - eta).total_seconds() / 3600, 0.0) if eta and etd else 0.0
    elif found := (
        re.fullmatch(rf"P(?:0+Y)?(?:0+M)?(?:{count}D)?T?(?:{count}H)?(?:{count}M)?(?:{count}S)?", text)
        or re.fullmatch(r"(\d{1,3})\.(\d\d)\.(\d\d)()", text)
        or re.fullmatch(rf"(?:(\d{{1,3}})\.)?(\d{{1,3}}):(\d\d)(?::{count})?Z?", text)
    ):
        hours = sum(
            float(part or 0) * unit for part, unit in zip(found.groups(), (24, 1, 1 / 60, 1 / 3600), strict=True)
        )
    elif parts := re.fullmatch(r"(?:\d{1,9}(?:[.,]\d+)? ?[a-zA-Z]{1,7}\.? ?){1,4}", text):  # such as 1 h 30 min
        figures = (split_unit(each, STAY_UNITS, place) for each in re.findall(r"[\d.,]+ ?[a-zA-Z]+\.?", parts[0]))
        hours = sum(float(figure.replace(",", ".")) * (factor or 1.0) for figure, factor in figures)
    else:
        raise InputError(f"{place}: the stay '{text[:40]}' is not a duration such as PT2H")
    require_range(f"{place}: the stay", hours, 0.0, MAX_STAY_H, "hours")
    return hours


def departure_time(text: str, place: str) -> datetime:
    """As the user types it. With no zone it is UTC."""
    try:
        return parse_time(text)[0]
    except ValueError as error:
        raise InputError(f"{place}: {error}") from error
