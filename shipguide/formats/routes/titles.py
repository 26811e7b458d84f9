"""What the lines above a route's table say of the departure and the speed."""

import re
from dataclasses import replace
from datetime import UTC, datetime

from shipguide.base.errors import InputError
from shipguide.formats.routes import values
from shipguide.formats.routes.columns import SPEED_UNITS, bears_on_passage
from shipguide.formats.tables.sheet import sheet_of_cells
from shipguide.formats.tables.table import Table
from shipguide.formats.tables.zones import Zones
from shipguide.guidance.voyage.route import Route, Waypoint

_TIME = re.compile(
    r"\W*((?:etd|(?:planned )?departure|eta|arrival)(?: time)?(?: ?\([^)]*\))?)[ :=]+(\d.*)", re.IGNORECASE
)
_UNIT = "|".join(map(re.escape, SPEED_UNITS))
_SPEED = re.compile(
    rf"\W*(?:planned )?speed(?: ?[(\[]({_UNIT})[)\]])?[ :=]+(\d+(?:[.,]\d+)?) ?({_UNIT})?", re.IGNORECASE
)
_POSITION = re.compile(r"\d ?['′]? ?[NS]\b.*\d ?['′]? ?[EW]\b|\d\.\d+\W+\d+\.\d")
_PARTS = ("YEAR", "MONTH", "DAY", "HOUR", "MINUTE")


def is_furuno(table: Table) -> bool:
    """Its rows give the leg that follows each waypoint."""
    return any("ETDWPNO" in title.upper() for title in table.titles)


def with_titles(route: Route, table: Table) -> Route:
    """A title's time or speed counts where the rows give none. Other titles are named as unused."""
    points, assumed, unused = list(route.waypoints), list(route.assumed), list(route.unused)
    titles = [title for title in table.titles if title]
    if is_furuno(table):
        titles = _take_furuno(table, points, assumed, unused)
    for title in titles:
        if not (_take_time(title, table, points, assumed) or _take_speed(title, points, table.sheet.origin)):
            is_zone = re.search(r"(?i)\b(times|zone)\b", title)
            if _POSITION.search(title[:300]) or (
                bears_on_passage(title.lower().replace("route", "")) and re.search(r"\d", title) and not is_zone
            ):
                assumed.append(f"This line above the table is not used: '{title[:80]}'.")
            elif not is_zone:
                unused.append(f"the title '{title[:40]}'")
    return replace(route, waypoints=tuple(points), assumed=tuple(dict.fromkeys(assumed)), unused=tuple(unused))


def _take_time(title: str, table: Table, points: list[Waypoint], assumed: list[str]) -> bool:
    if not (found := _TIME.fullmatch(title)):
        return False
    alone = Table(
        sheet_of_cells("", [found.groups()[1:]]), (found[1],), 1, [0], tuple(t for t in table.titles if t != title), ()
    )
    try:
        (time,), is_zoned = Zones(alone).times([found[2]], 0)
    except InputError:
        return False
    n, key = (-1, "eta") if found[1].lower().startswith(("eta", "arr")) else (0, "etd")
    if stated := getattr(points[n], key) or points[n].eta or points[n].etd:
        return bool(stated == time)
    points[n] = replace(points[n], **{key: time})  # type: ignore[arg-type]
    assumed += [] if is_zoned else [values.NO_ZONE]
    return True


def _take_speed(title: str, points: list[Waypoint], origin: str) -> bool:
    if not (found := _SPEED.fullmatch(title)) or any(point.speed_kn or point.eta for point in points[1:]):
        return False
    speed_kn = values.speed_kn(f"{found[2]} {found[3] or found[1] or 'kn'}", origin)
    points[:] = [replace(point, speed_kn=speed_kn) for point in points]
    return True


def _take_furuno(table: Table, points: list[Waypoint], assumed: list[str], unused: list[str]) -> list[str]:
    """Rows of names, each over a row of values. Returns the titles that are not such."""
    settings, others, titles = dict[str, str](), [], list(table.titles)
    while titles:
        title = titles.pop(0)
        if titles and re.search(r"ETDWPNO|ETD_YEAR", title.upper()):
            settings |= dict(zip(title.upper().split(), titles.pop(0).split(), strict=False))
        else:
            others.append(title)
    for key in ("ETD", "ETA"):
        parts, number = [settings.pop(f"{key}_{part}", "0") for part in _PARTS], settings.pop(f"{key}WPNO", "0")
        if parts[0].strip("0"):
            try:
                year, month, day, hour, minute = map(int, parts)
                time = datetime(year, month, day, hour, minute, tzinfo=UTC)
                n = int(number) - 1 if int(number) > 0 else 0 if key == "ETD" else -1
                points[n] = replace(points[n], **{key.lower(): values.iso_time(time.isoformat(), "", set())})  # type: ignore[arg-type]
            except (ValueError, IndexError, OverflowError) as error:
                raise InputError(
                    f"{table.sheet.origin}: the {key} above the table, {' '.join(parts)[:40]} at waypoint "
                    f"{number[:10]}, is no time at a waypoint of the route"
                ) from error
            assumed.append(values.NO_ZONE)
    if "SPEED" in settings and _take_speed(f"speed {settings['SPEED']}", points, table.sheet.origin):
        del settings["SPEED"]
    unused += [f"the setting {name[:40]}" for name in settings]
    return others
