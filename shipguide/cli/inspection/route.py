"""A route: RTZ, RTZP, GPX, or a table of positions with no waves in it."""

import re

from shipguide.base.errors import InputError
from shipguide.cli import output
from shipguide.cli.inspection.kind import Report, Request
from shipguide.formats.routes import MAX_ROUTE_BYTES, ROUTE_SUFFIXES, read_route
from shipguide.formats.routes.table import LAT, LON
from shipguide.formats.routes.xml import is_xml
from shipguide.formats.tables.table import read_table
from shipguide.guidance.voyage import wording
from shipguide.guidance.wording import bearing

_OF_WAVES = re.compile(r"(?<![a-z])(hs|hm0|hsig|swh|wvht|vhm0|htsgw|tp|tz)(?![a-z])|wave|swell|height", re.IGNORECASE)


def recognises(request: Request) -> bool:
    if is_xml(request.head) or any(head.name.lower().endswith(ROUTE_SUFFIXES) for head in request.heads):
        return True
    if request.head.startswith((b"GRIB", b"CDF", b"\x89HDF")):
        return False
    if not request.head.startswith(b"PK") and not re.search("(?i)lat|breite", request.head_text):
        return False
    try:
        headings = read_table(request.path, [LAT, LON], max_bytes=MAX_ROUTE_BYTES).headings
    except InputError:
        return False
    return any(map(LAT.match, headings)) and not any(map(_OF_WAVES.search, headings))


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
    }
    table = output.table(("", "Waypoint", "Position", "Leg to it", "Course", "NM", "Speed [kn]"), rows)
    return Report("route", route_document(route), f"{output.figures(facts)}\n\n{table}", route.assumed)
