"""GPX 1.0 and 1.1, with OpenCPN's planned speeds and times."""

from xml.etree.ElementTree import Element

from shipguide.base.errors import InputError
from shipguide.formats.routes import values
from shipguide.guidance.voyage.route import Route, Waypoint


def gpx_routes(root: Element, origin: str) -> list[Route]:
    """The routes; failing those the tracks; failing those the loose waypoints, in their order."""
    for holders, path in ((root.findall("rte"), "rtept"), (root.findall("trk"), "trkseg/trkpt"), ([root], "wpt")):
        if filled := [(holder, points) for holder in holders if (points := holder.findall(path))]:
            return [_route(holder, points, origin) for holder, points in filled]
    raise InputError(f"{origin}: holds no route, track or waypoints")


def _route(holder: Element, points: list[Element], origin: str) -> Route:
    values.require_count(len(points), origin)
    assumed = {"GPX states no kind of leg: all are taken as rhumb lines."}
    usual_speed = values.speed_kn(holder.findtext("extensions/planned_speed", "").strip(), origin)
    departure = values.iso_time(holder.findtext("extensions/planned_departure"), origin, assumed)
    # On a route's point, <time> is mostly when the mark was made. Only a track's says when the ship is there.
    is_track, waypoints = holder.tag == "trk", []
    for number, point in enumerate(points, 1):
        place, found = f"{origin}: point {number}", point.find("extensions/rte_properties")
        planned = {} if found is None else found.attrib
        etd = values.iso_time(point.findtext("time") if is_track else planned.get("etd"), place, assumed)
        waypoints.append(
            Waypoint(
                *values.position(point.get("lat", ""), point.get("lon", ""), place),
                name=point.findtext("name", "").strip(),
                speed_kn=values.speed_kn(planned.get("planned_speed"), place) or usual_speed,
                etd=etd or (departure if number == 1 else None),
            )
        )
    return Route(holder.findtext("name", "").strip(), tuple(waypoints), tuple(sorted(assumed)))
