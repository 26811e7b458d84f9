"""A route: RTZ, GPX, RT3, KML, GeoJSON, or a table of positions that is no forecast."""

import re

from shipguide.base.errors import InputError
from shipguide.cli import output
from shipguide.cli.inspection.kind import Report, Request
from shipguide.formats.routes import MAX_ROUTE_BYTES, ROUTE_SUFFIXES, read_route, read_routes
from shipguide.formats.routes.geojson import is_json
from shipguide.formats.routes.layout import waypoint_table
from shipguide.formats.routes.xml import is_xml
from shipguide.formats.tables.sheet import member_sheet
from shipguide.formats.text import read_members
from shipguide.guidance.voyage import wording
from shipguide.guidance.wording import bearing

_OF_FORECASTS = re.compile(r"(?<![a-z])(hs|hm0|hsig|swh|wvht|vhm0|htsgw|tp|tz)(?![a-z])", re.IGNORECASE)
_OF_WAVES = re.compile(rf"{_OF_FORECASTS.pattern}|wave|swell|height|hgt", re.IGNORECASE)
_OF_POSITIONS = re.compile(r"(?i:lat|breite)|\d\W{0,3}[NS]\b|\b[NS]\W?\d")
_OF_ROUTES = re.compile(r"\b(name|wpt?|waypoint|et[ad]|route|passage)\b", re.IGNORECASE)
_OF_PLANS = re.compile(r"(?<![a-z])(wpt?|waypoint|et[ad]|leg)(?![a-z])", re.IGNORECASE)


def recognises(request: Request) -> bool:
    text = request.head_text
    if is_json(request.head):  # a forecast service may answer in GeoJSON too, for one point
        is_shape = re.search(r'"type"\s*:\s*"(Feature|(Multi)?Point|GeometryCollection)', text)
        points = set(re.findall(r'"coordinates"\s*:\s*(\[[^\]]*)', text))
        is_plain = is_shape and (len(points) > 1 or not _OF_WAVES.search(text))
        return 'LineString"' in text or bool(is_plain) or _has_legs(request)
    if is_xml(request.head) or any(head.name.lower().endswith(ROUTE_SUFFIXES) for head in request.heads):
        return True
    if request.head.startswith((b"GRIB", b"CDF", b"\x89HDF")):
        return False
    if not request.head.startswith(b"PK") and not _OF_POSITIONS.search(text):
        return False
    try:
        table = waypoint_table(member_sheet(read_members(request.path, MAX_ROUTE_BYTES)[0][0]))
    except InputError:  # if it is meant as a route, the route's reader says best what is wrong
        return bool(_OF_POSITIONS.search(text)) and not _OF_WAVES.search(text) and bool(_OF_ROUTES.search(text))
    is_bare = table.headings == ("Name", "Lat", "Lon")  # so any headings are among its titles
    below = table.sheet.cells(table.rows[1]) if len(table) > 1 else []  # a place may stand above a forecast's header
    is_header = not any(re.match(r"\W*\d", cell) for cell in below)
    headings = *table.headings, *table.titles[-1:] * is_bare, *below * is_header
    is_plan = any(map(_OF_PLANS.search, headings)) and not any(map(_OF_FORECASTS.search, headings))
    return not any(map(_OF_WAVES.search, headings)) or (is_plan and not _is_forecast(request))


def _has_legs(request: Request) -> bool:
    """Whether it reads as a route between different places."""
    try:
        return any(route.legs for route in read_routes(request.path))
    except InputError:
        return False


def _is_forecast(request: Request) -> bool:
    from shipguide.formats.forecasts import read_forecasts

    try:
        read_forecasts(request.path)
    except InputError:
        return False
    return True


def report(request: Request) -> Report:
    from shipguide.formats.results.voyage_files import route_document
    from shipguide.sea.forecast import time_text

    route, rows = read_route(request.path), []
    legs = {leg.number: leg for leg in route.legs}
    for n, point in enumerate(route.waypoints):
        figures = [""] * 4
        if leg := legs.get(n):
            kind, speed = "GC" if leg.great_circle else "RL", f"{leg.speed_kn:.1f}" if leg.speed_kn else "–"
            figures = [kind, bearing(leg.at(0.0)[2]), f"{leg.length_nm:.1f}", speed]
        rows.append([str(n + 1), point.name[:40], wording.position(point.lat, point.lon), *figures])
    facts = {
        "Route": route.name,
        "Length": f"{route.length_nm:,.1f} NM, {len(route.waypoints)} waypoints",
        "Departure": time_text(route.departure) if route.departure else "not stated",
        **({"Not used": ", ".join(route.unused)[:400]} if route.unused else {}),
    }
    table = output.table(("", "Waypoint", "Position", "Leg to it", "Course", "NM", "Speed [kn]"), rows)
    return Report("route", route_document(route), f"{output.figures(facts)}\n\n{table}", route.assumed)
