"""GeoJSON (RFC 7946): lines and points. A position is longitude first."""

import json
import re
from collections.abc import Iterator
from typing import Any

from shipguide.base.errors import InputError
from shipguide.formats.routes import values
from shipguide.formats.routes.shapes import Shape, routes_of
from shipguide.formats.routes.xml import MAX_DEPTH
from shipguide.formats.tables.table import name_key
from shipguide.formats.text import decode
from shipguide.guidance.voyage.route import Position, Route

_CHILDREN = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_GEOMETRIES = (f"{multi}{name}" for name in ("Point", "LineString", "Polygon") for multi in ("", "Multi"))
_TYPES = {name.lower(): name for name in ("Feature", *_CHILDREN, *_GEOMETRIES)}
_TIMES = ("coordTimes", "times")  # as converters from GPX write a track's


def is_json(data: bytes) -> bool:
    """In any encoding."""
    return bool(re.match(rb'(\[\s*)?\{\s*"', data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")))


def geojson_routes(data: bytes, origin: str) -> list[Route]:
    text = decode(data, origin)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{origin}: is not well-formed JSON: {str(error)[:100]}") from error
    if isinstance(document, list):
        document = {"type": "FeatureCollection", "features": document}
    system = json.dumps(document["crs"].get("properties")) if isinstance(document.get("crs"), dict) else "4326"
    if not re.search(r"4326|CRS:?84", system, re.IGNORECASE):
        raise InputError(f"{origin}: its coordinates are in {system[:60]}; save it in WGS 84 (EPSG:4326)")
    unused: list[str] = []
    shapes = list(_shapes(document.get("feature", document), {}, origin, unused, 0))  # Signal K wraps a route
    return routes_of(shapes, origin, "GeoJSON", list(dict.fromkeys(unused)))


def _shapes(node: Any, properties: dict[str, Any], place: str, unused: list[str], depth: int) -> Iterator[Shape]:
    if depth > MAX_DEPTH:
        raise InputError(f"{place[:200]}: is nested more than {MAX_DEPTH} deep, which is the limit")
    if not isinstance(node, dict) or not isinstance(node.get("type"), str):
        raise InputError(f"{place}: is JSON but not GeoJSON: it has no 'type'")
    if (kind := _TYPES.get(name_key(node["type"]))) is None:
        raise InputError(f"{place}: '{node['type'][:40]}' is no type of GeoJSON, such as Point or LineString")
    if kind in _CHILDREN:
        for number, child in enumerate(_list(node.get(_CHILDREN[kind]), place), 1):
            yield from _shapes(child, properties, f"{place}: feature {number}", unused, depth + 1)
    elif kind == "Feature":
        own = node["properties"] if isinstance(node.get("properties"), dict) else {}
        if node.get("geometry") is not None:
            yield from _shapes(node["geometry"], own, place, unused, depth + 1)
    elif kind in ("Point", "MultiPoint", "LineString", "MultiLineString"):
        stated: list[Any] = next((properties[key] for key in _TIMES if isinstance(properties.get(key), list)), [])
        times = [str(time) for each in stated for time in (each if isinstance(each, list) else [each])]
        plain = {
            key: _cell(value)
            for key, value in properties.items()
            if value is not None and not (stated and key in _TIMES)
        }
        parts = _list(node.get("coordinates"), place)
        values.require_count(len(parts), place)
        start = 0
        for part in parts if kind.startswith("Multi") else [parts]:
            positions = _positions([part] if kind.endswith("Point") else _list(part, place), place)
            yield Shape(positions, plain, times[start : start + len(positions)] if kind.startswith("Multi") else times)
            start += len(positions)
    else:
        unused.append(f"a {kind}")


def _cell(value: Any) -> str:
    """A property as a table's cell. A quantity may be an object of its value and its unit."""
    parts = {name.lower().removesuffix("s"): each for name, each in value.items()} if isinstance(value, dict) else {}
    if isinstance(figure := parts.get("value"), int | float | str):
        value = f"{figure} {parts.get('unit') or parts.get('uom') or ''}".strip()
    return "…" if isinstance(value, list | dict) else str(value)[:200]


def _list(value: Any, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{place}: lacks its list of features or coordinates")
    return value


def _positions(points: list[Any], place: str) -> list[Position]:
    values.require_count(len(points), place)
    for number, point in enumerate(points, 1):
        if not isinstance(point, list) or len(point) < 2 or any(isinstance(each, list | dict) for each in point):
            raise InputError(f"{place}, point {number}: is not [longitude, latitude]")
    return [values.position(str(lat), str(lon), f"{place}, point {n}") for n, (lon, lat, *_) in enumerate(points, 1)]
