"""Writing a route as RTZ 1.2 with its schedule, or as GPX 1.1 with OpenCPN's planned speeds and times."""

import re
from collections.abc import Callable
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, register_namespace, tostring

from shipguide.base.errors import InputError
from shipguide.base.files import replacing
from shipguide.formats.strict_json import iso_text
from shipguide.guidance.voyage.route import Route, Waypoint, wrapped_deg
from shipguide.version import __version__

GREAT_CIRCLE_NM = 150.0  # GPX has no such leg, so it gets points no further apart

_OPENCPN = "http://www.opencpn.org"
_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def write_route(route: Route, path: Path, remark: str = "") -> None:
    """The suffix chooses the format. The remark is for whoever opens the file, such as the verdict."""
    root = format_for(path)(route, remark)
    indent(root)
    text = _NOT_XML.sub(" ", tostring(root, "unicode"))
    with replacing(path) as scratch:
        scratch.write_text(f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n', encoding="utf-8")


def format_for(path: Path) -> Callable[[Route, str], Element]:
    """Raises `InputError` for a name that shows no format."""
    formats = {".rtz": _rtz, ".gpx": _gpx}
    if path.suffix.lower() not in formats:
        raise InputError(f"{path}: a route is written as RTZ or GPX; end the name in .rtz or .gpx")
    return formats[path.suffix.lower()]


def _rtz(route: Route, remark: str) -> Element:
    """The departure and the speeds are what is ordered. The times of arrival follow from them, and are `calculated`."""
    root = Element("route", xmlns="http://www.cirm.org/RTZ/1/2", version="1.2")
    _add(root, "routeInfo", routeName=route.name or "Route", routeAuthor="shipguide", routeStatus=remark)
    points, schedule = SubElement(root, "waypoints"), Element("schedule", id="1")
    manual, calculated = Element("manual"), Element("calculated")
    for number, each in enumerate(route.waypoints, 1):
        point = _add(points, "waypoint", id=str(number), revision="0", name=each.name)
        _add(point, "position", **_position(each.lat, each.lon))
        if number > 1:
            _add(point, "leg", geometryType="Orthodrome" if each.great_circle else "Loxodrome")
        speed = _speed(each) if number > 1 else None
        stay = f"PT{round(60 * each.stay_h)}M" if each.stay_h else None
        etd = iso_text(each.etd) if number == 1 or each.keeps_etd or not (speed or stay) else None
        if speed or stay or etd:
            _add(manual, "scheduleElement", waypointId=str(number), etd=etd, stay=stay, speed=speed)
        if each.eta:
            _add(calculated, "scheduleElement", waypointId=str(number), eta=iso_text(each.eta))
    schedule.extend(part for part in (manual, calculated) if len(part))
    if len(schedule):
        SubElement(root, "schedules").append(schedule)
    return root


def _gpx(route: Route, remark: str) -> Element:
    register_namespace("opencpn", _OPENCPN)
    root = Element("gpx", xmlns="http://www.topografix.com/GPX/1/1", version="1.1", creator=f"shipguide {__version__}")
    holder, legs = SubElement(root, "rte"), {leg.number: leg for leg in route.legs}
    SubElement(holder, "name").text, SubElement(holder, "desc").text = route.name, remark
    if route.departure:
        SubElement(SubElement(holder, "extensions"), f"{{{_OPENCPN}}}planned_departure").text = iso_text(
            route.departure
        )
    for number, each in enumerate(route.waypoints):
        leg = legs.get(number)
        between = leg.points(GREAT_CIRCLE_NM)[1:-1] if leg and leg.great_circle else []
        speed = f"{leg.speed_kn:g}" if leg and leg.speed_kn else None
        for n, (lat, lon) in enumerate([*between, (each.lat, each.lon)]):
            point, is_own = _add(holder, "rtept", **_position(lat, lon)), n == len(between)
            if is_own and each.name:
                SubElement(point, "name").text = each.name
            etd = iso_text(each.etd) if is_own else None
            if speed or etd:
                _add(SubElement(point, "extensions"), f"{{{_OPENCPN}}}rte_properties", planned_speed=speed, etd=etd)
    return root


def _add(parent: Element, tag: str, **attributes: str | None) -> Element:
    return SubElement(parent, tag, {name: value for name, value in attributes.items() if value})


def _position(lat: float, lon: float) -> dict[str, str]:
    """Both schemas have longitudes from −180 up to, but not including, 180."""
    east = round(wrapped_deg(lon), 6)
    return {"lat": f"{lat:.6f}", "lon": f"{-180.0 if east == 180 else east:.6f}"}


def _speed(point: Waypoint) -> str | None:
    return f"{point.speed_kn:g}" if point.speed_kn else None
