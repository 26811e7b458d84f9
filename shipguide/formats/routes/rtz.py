"""RTZ 1.0 to 1.2 (IEC 61174). A waypoint's leg is the one that leads to it, and a default fills its gaps.

eGlobe's .rte has the same outline under other names, and is read here too.
"""

from dataclasses import replace
from xml.etree.ElementTree import Element

from shipguide.formats.routes import values
from shipguide.formats.routes.columns import bears_on_passage
from shipguide.guidance.voyage.route import Route, Waypoint, marked, split_mark

MANUFACTURER = "shipguide"  # of its own extensions, and the name of its own schedule


def rtz_route(root: Element, origin: str, text: str = "") -> Route:
    """It carries the `text` that `root` was parsed from, if that is RTZ."""
    points, assumed = root.findall("waypoints/waypoint"), set[str]()
    values.require_count(len(points), origin)
    default, schedule = _attributes(root, "waypoints/defaultwaypoint/leg"), _schedule(root, assumed)
    if strays := schedule.keys() - {point.get("id", "") for point in points}:
        assumed.add(
            f"The schedule's entries for waypoints that the route lacks are not used: {', '.join(sorted(strays))[:80]}."
        )
    waypoints, highest = [], []
    for number, point in enumerate(points, 1):
        place, where = f"{origin}: waypoint {number}", _attributes(point, "position")
        leg, planned = default | _attributes(point, "leg"), schedule.get(point.get("id", ""), {})
        eta, etd = (values.iso_time(planned.get(key), place, assumed) for key in ("eta", "etd"))
        speed = values.speed_kn(planned.get("speed"), place)
        highest.append(leg.get("speedmax") or leg.get("planspeedmax"))
        lat, lon = where.get("lat") or where.get("latitude", ""), where.get("lon") or where.get("longitude", "")
        great_circle = values.is_great_circle(leg.get("geometrytype") or point.findtext("legtype", ""), place)
        stay_h = values.stay_h(planned.get("stay"), eta, etd, place)
        name, (north, east) = point.get("name", ""), values.position(lat, lon, place)
        waypoints.append(Waypoint(north, east, name, great_circle, speed, eta, etd, stay_h, rtz_index=number - 1))
    timed = [n for n, point in enumerate(waypoints) if point.eta or point.etd]
    last_eta = max((n for n in timed if waypoints[n].eta), default=0)
    for n, waypoint in enumerate(waypoints):
        is_open = n and waypoint.speed_kn is None and not (timed and timed[0] < n <= last_eta)
        if is_open and (speed := values.speed_kn(highest[n], f"{origin}: waypoint {n + 1}")):
            waypoints[n] = replace(waypoint, speed_kn=speed)
            assumed.add("Where the route schedules no speed, its own speed is the leg's highest.")
    if root.find("waypoints/waypoint/legtype") is not None:
        assumed.update(values.leading_notes(waypoints))
    others = {part.tag[:40] for point in points for part in point} - {"position", "leg", "legtype", "extensions"}
    others |= {name[:40] for point in points for name in point.attrib} - {"id", "name", "revision", "radius"}
    assumed.update(values.unused_notes(sorted(filter(bears_on_passage, others))))
    unused = sorted(name for name in others if not bears_on_passage(name))
    name = _attributes(root, "routeinfo").get("routename") or root.get("name", "")
    is_rtz = root.find("waypoints/waypoint/position[@lat]") is not None and root.find(".//waypoint/legtype") is None
    return Route(_with_mark(name, root), tuple(waypoints), tuple(sorted(assumed)), tuple(unused), text * is_rtz)


def _with_mark(name: str, root: Element) -> str:
    """The name, after the mark of the verdict with which it was written. An ECDIS may have replaced the status."""
    own = _attributes(root, f"routeinfo/extensions/extension[@manufacturer='{MANUFACTURER}'][@name='verdict']")
    said = _attributes(root, "routeinfo").get("routestatus", ""), own.get("remark", "")
    mark = next(filter(None, (split_mark(each)[0] for each in said)), "")
    return marked(name, mark) if mark else name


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
