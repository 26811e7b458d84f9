"""Transas and Wärtsilä routes (.rt3), whose positions are in minutes of arc."""

from xml.etree.ElementTree import Element

from shipguide.base.errors import InputError
from shipguide.formats.routes import values
from shipguide.formats.tables.numbers import parse_number
from shipguide.guidance.voyage.route import Route, Waypoint

_KINDS = {"0": "RL", "1": "GC"}


def rt3_route(root: Element, origin: str) -> Route:
    points, assumed = root.findall("waypoints/waypoint"), []
    values.require_count(len(points), origin)
    for holder in root.findall("waypoints")[:1]:
        if holder.get("wpcount", str(len(points))) != str(len(points)):
            assumed.append(f"The file announces {holder.attrib['wpcount'][:10]} waypoints, and holds {len(points)}.")
    schedules = root.findall("calculations/calculation")
    planned = [each.attrib for schedule in schedules[:1] for each in schedule.iter("waypointex")]
    if len(schedules) > 1:
        assumed.append(f"The route has {len(schedules)} schedules; its own speeds are the first's.")
    if planned and len(planned) != len(points):
        assumed.append(f"The schedule has {len(planned)} entries for {len(points)} waypoints, and is not used.")
        planned = []
    if times := [
        key.upper() for key in ("eta", "etd", "stay") if any(each.get(key, "").strip("0.") for each in planned)
    ]:
        assumed.append(
            f"RT3's times ({', '.join(times)}) are not read: give the departure, or export the route as RTZ."
        )
    waypoints = []
    for number, (point, entry) in enumerate(zip(points, planned or [{}] * len(points), strict=True), 1):
        place, kind = f"{origin}: waypoint {number}", point.get("legtype", "")
        position = values.position(_degrees(point, "lat", place), _degrees(point, "lon", place), place)
        leg = values.is_great_circle(_KINDS.get(kind, kind), place), values.speed_kn(entry.get("speed"), place)
        waypoints.append(Waypoint(*position, point.get("wpname", ""), *leg))
    return Route(root.get("rtname", ""), tuple(waypoints), (*assumed, *values.leading_notes(waypoints)))


def _degrees(point: Element, key: str, place: str) -> str:
    text = point.get(key, "")
    try:
        return f"{parse_number(text, ',' if ',' in text else '.') / 60:.9f}"
    except ValueError as error:
        raise InputError(f"{place}: {key.title()}: {error}") from error
