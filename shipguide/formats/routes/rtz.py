"""RTZ 1.0 to 1.2 (IEC 61174). A waypoint's leg is the one that leads to it, and a default fills its gaps."""

from xml.etree.ElementTree import Element

from shipguide.formats.routes import values
from shipguide.guidance.voyage.route import Route, Waypoint


def rtz_route(root: Element, origin: str) -> Route:
    points, assumed = root.findall("waypoints/waypoint"), set[str]()
    values.require_count(len(points), origin)
    default, schedule = _attributes(root, "waypoints/defaultwaypoint/leg"), _schedule(root, assumed)
    waypoints: list[Waypoint] = []
    for number, point in enumerate(points, 1):
        place, where = f"{origin}: waypoint {number}", _attributes(point, "position")
        leg, planned = default | _attributes(point, "leg"), schedule.get(point.get("id", ""), {})
        eta, etd = (values.iso_time(planned.get(key), place, assumed) for key in ("eta", "etd"))
        speed = values.speed_kn(planned.get("speed"), place)
        if speed is None and number > 1 and not (eta and (waypoints[-1].etd or waypoints[-1].eta)):
            speed = values.speed_kn(leg.get("speedmax") or leg.get("planspeedmax"), place)
            if speed:
                assumed.add("Where the route schedules no speed, its own speed is the leg's highest.")
        lat, lon = values.position(where.get("lat", ""), where.get("lon", ""), place)
        great_circle = values.is_great_circle(leg.get("geometrytype", ""), place)
        stay_h = values.stay_h(planned.get("stay"), eta, etd, place)
        waypoints.append(Waypoint(lat, lon, point.get("name", ""), great_circle, speed, eta, etd, stay_h))
    return Route(_attributes(root, "routeinfo").get("routename", ""), tuple(waypoints), tuple(sorted(assumed)))


def _schedule(root: Element, assumed: set[str]) -> dict[str, dict[str, str]]:
    """The first schedule by waypoint. What was entered by hand goes before what was calculated."""
    schedules = [each for each in root.findall("schedules/schedule") if each.find("*/*[@waypointid]") is not None]
    if len(schedules) > 1:
        name = schedules[0].get("name") or schedules[0].get("id", "")
        assumed.add(f"The route has {len(schedules)} schedules; its own times and speeds are the first's ('{name}').")
    merged: dict[str, dict[str, str]] = {}
    for schedule in schedules[:1]:
        for entry in (*schedule.findall("calculated/*"), *schedule.findall("manual/*")):
            if entry.tag in ("scheduleelement", "sheduleelement") and "waypointid" in entry.attrib:  # 1.0's spelling
                merged.setdefault(entry.attrib["waypointid"], {}).update(entry.attrib)
    return merged


def _attributes(element: Element, path: str) -> dict[str, str]:
    found = element.find(path)
    return {} if found is None else {name: value for name, value in found.attrib.items() if value}
