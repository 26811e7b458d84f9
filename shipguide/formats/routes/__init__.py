"""Routes from RTZ 1.0 to 1.2, RTZP, GPX and tables. The content says which it is, not the suffix."""

from dataclasses import replace
from pathlib import Path

from shipguide.base.errors import InputError
from shipguide.formats.archives import MAX_MEMBERS, plain_name
from shipguide.formats.routes.gpx import gpx_routes
from shipguide.formats.routes.rtz import rtz_route
from shipguide.formats.routes.table import table_route
from shipguide.formats.routes.xml import is_xml, parse_xml
from shipguide.formats.text import MEGABYTE, read_members
from shipguide.guidance.voyage.route import Route

MAX_ROUTE_BYTES = 20 * MEGABYTE  # also of the routes in an archive, once unpacked
MAX_ARCHIVE_ENTRIES = MAX_MEMBERS
ROUTE_SUFFIXES = (".rtz", ".gpx")


def read_route(path: Path, name: str | None = None) -> Route:
    """The route of that name or number (from 1), or else the file's first."""
    routes = read_routes(path)
    names = ", ".join(f"{n} '{route.name}'" for n, route in enumerate(routes, 1))[:300]
    if name is None and len(routes) > 1:
        note = f"The file holds {len(routes)} routes ({names}); the first is used."
        route = replace(routes[0], assumed=(note, *routes[0].assumed))
    else:
        chosen = [each for each in routes if name is None or each.name.casefold() == name.casefold()]
        chosen += [each for n, each in enumerate(routes, 1) if name == str(n)]
        if not chosen:
            raise InputError(f"{path}: has no route '{name}'; it has {names}")
        route = chosen[0]
    if not route.legs:
        raise InputError(f"{path}: a route needs at least two waypoints, in different places")
    return route


def read_routes(path: Path) -> list[Route]:
    """Every route in the file: at least one."""
    members, _ = read_members(path, MAX_ROUTE_BYTES, ROUTE_SUFFIXES)
    stem = Path(plain_name(path.name)).stem
    members.sort(key=lambda member: Path(member.name).stem.casefold() != stem.casefold())  # RTZP's main route
    routes = []
    for member in filter(lambda member: is_xml(member.data), members):
        root = parse_xml(member.data, member.origin)
        if root.tag not in ("route", "gpx"):
            raise InputError(f"{member.origin}: is XML, but neither RTZ nor GPX: it begins with <{root.tag[:40]}>")
        routes += [rtz_route(root, member.origin)] if root.tag == "route" else gpx_routes(root, member.origin)
    return [replace(each, name=each.name or stem) for each in routes or [table_route(path, MAX_ROUTE_BYTES)]]
