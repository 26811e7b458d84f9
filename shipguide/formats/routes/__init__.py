"""Routes from RTZ 1.0 to 1.2, RTZP, GPX, RT3, KML, GeoJSON and tables. The content says which, not the suffix."""

from dataclasses import replace
from pathlib import Path

from shipguide.base.errors import InputError
from shipguide.formats.archives import MAX_MEMBERS, plain_name
from shipguide.formats.routes import values
from shipguide.formats.routes.geojson import geojson_routes, is_json
from shipguide.formats.routes.gpx import gpx_routes
from shipguide.formats.routes.kml import kml_routes
from shipguide.formats.routes.rt3 import rt3_route
from shipguide.formats.routes.rtz import rtz_route
from shipguide.formats.routes.schedule import scheduled
from shipguide.formats.routes.table import member_route
from shipguide.formats.routes.xml import is_xml, parse_xml, xml_text
from shipguide.formats.text import MEGABYTE, Member, read_members
from shipguide.guidance.voyage.route import Route

MAX_ROUTE_BYTES = 20 * MEGABYTE  # also of the routes in an archive, once unpacked
MAX_ARCHIVE_ENTRIES = MAX_MEMBERS
ROUTE_SUFFIXES = (".rtz", ".rtzp", ".gpx", ".rt3", ".rte", ".kml", ".kmz", ".geojson")


def read_route(path: Path, name: str | None = None) -> Route:
    """The route of that name or number (from 1), or else the file's first."""
    return chosen_route(read_routes(path), path, name)


def chosen_route(routes: list[Route], path: Path, name: str | None = None) -> Route:
    """The same, from the routes that were read from `path`."""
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
    members, notes = read_members(path, MAX_ROUTE_BYTES, ROUTE_SUFFIXES)
    stem = Path(plain_name(path.name)).stem
    members.sort(key=lambda member: Path(member.name).stem.casefold() != stem.casefold())  # RTZP's main route
    routes: list[Route] = []
    for member in members:
        own = stem if len(members) == 1 else Path(member.name).stem
        routes += [replace(route, name=route.name or own) for route in _routes(member)]
        values.require_routes(len(routes), str(path))
    if empty := next((route for route in routes if not route.waypoints), None):
        raise InputError(
            f"{path}: the route '{empty.name[:40]}' has no waypoints; a route needs at least two waypoints"
        )
    return [scheduled(replace(route, assumed=(*route.assumed, *notes))) for route in routes]


def _routes(member: Member) -> list[Route]:
    if is_json(member.data):
        return geojson_routes(member.data, member.origin)
    if not is_xml(member.data):
        return [member_route(member)]
    root = parse_xml(member.data, member.origin)
    if root.tag == "route":
        return [rtz_route(root, member.origin, xml_text(member.data, member.origin))]
    if root.tag == "tsh_route":
        return [rt3_route(root, member.origin)]
    if root.tag in ("gpx", "kml"):
        return (gpx_routes if root.tag == "gpx" else kml_routes)(root, member.origin)
    raise InputError(
        f"{member.origin}: is XML, but not RTZ, GPX, RT3 or KML: it begins with <{root.tag[:40]}>; export it as RTZ"
    )
