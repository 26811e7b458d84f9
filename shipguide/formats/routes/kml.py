"""KML 2: lines, tracks and points. A coordinate is longitude first."""

import re
from xml.etree.ElementTree import Element

from shipguide.base.errors import InputError
from shipguide.formats.routes import values
from shipguide.formats.routes.shapes import Shape, routes_of
from shipguide.guidance.voyage.route import Position, Route

_NO_ROUTES = ("polygon", "groundoverlay", "networklink")


def kml_routes(root: Element, origin: str) -> list[Route]:
    shapes = []
    for number, mark in enumerate(root.iter("placemark"), 1):
        place, properties = f"{origin}: placemark {number}", _properties(mark)
        if mark.find(".//placemark") is not None:
            raise InputError(f"{place}: holds another placemark")
        for part in mark.iter():
            if part.tag in ("linestring", "point"):
                tuples = re.sub(r" ?, ?", ",", " ".join(part.findtext("coordinates", "").split())).split()
                shapes.append(Shape(_positions([each.split(",") for each in tuples], place), properties))
            elif part.tag == "track":
                positions = _positions([(each.text or "").split() for each in part.findall("coord")], place)
                shapes.append(
                    Shape(positions, properties, [(each.text or "").strip() for each in part.findall("when")])
                )
    unused = [f"{count} {tag}(s)" for tag in _NO_ROUTES if (count := len(list(root.iter(tag))))]
    return routes_of(shapes, origin, "KML", unused)


def _properties(mark: Element) -> dict[str, str]:
    found = {
        "name": mark.findtext("name"),
        "time": mark.findtext("timestamp/when"),
        "eta": mark.findtext("timespan/begin" if mark.find("point") is not None else "timespan/end"),
        "etd": mark.findtext("timespan/end" if mark.find("point") is not None else "timespan/begin"),
        "description": mark.findtext("description"),
        **{each.get("name", ""): each.findtext("value") for each in mark.findall("extendeddata/data")},
        **{each.get("name", ""): each.text for each in mark.findall("extendeddata/schemadata/simpledata")},
    }
    return {key: value.strip()[:200] for key, value in found.items() if value and value.strip()}


def _positions(tuples: list[list[str]], place: str) -> list[Position]:
    values.require_count(len(tuples), place)
    for number, parts in enumerate(tuples, 1):
        if len(parts) not in (2, 3):
            raise InputError(f"{place}, point {number}: '{','.join(parts)[:40]}' is not longitude,latitude")
    return [values.position(lat, lon, f"{place}, point {n}") for n, (lon, lat, *_) in enumerate(tuples, 1)]
