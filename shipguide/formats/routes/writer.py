"""Writing a route as RTZ with its schedule, or as GPX 1.1 with OpenCPN's planned speeds and times."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, register_namespace, tostring

from shipguide.base.errors import InputError
from shipguide.base.files import replacing
from shipguide.formats.routes.rtz_writing import rtz_document
from shipguide.formats.routes.rtz_writing.document import add
from shipguide.formats.routes.rtz_writing.waypoints import position_attributes
from shipguide.formats.strict_json import iso_text
from shipguide.guidance.voyage.route import Route
from shipguide.version import __version__

GREAT_CIRCLE_NM = 150.0  # GPX has no such leg, so it gets points no further apart

_OPENCPN = "http://www.opencpn.org"
_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def write_route(route: Route, path: Path, remark: str = "", rtz_version: str | None = None) -> None:
    """The suffix chooses the format. The remark is for whoever opens the file, such as the verdict.

    An RTZ is named as its file is, and has the route's mark and the remark as its status. Unless `rtz_version` is
    given, it has the version of the file that the route comes from, or else 1.2.
    """
    root = rtz_document(route, path.stem, remark, rtz_version) if format_for(path) == "RTZ" else _gpx(route, remark)
    indent(root)
    text = _NOT_XML.sub(" ", tostring(root, "unicode"))
    with replacing(path) as scratch:
        scratch.write_text(f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n', encoding="utf-8")


def format_for(path: Path) -> str:
    """RTZ or GPX. Raises `InputError` for a name that shows neither."""
    if (kind := path.suffix[1:].upper()) not in ("RTZ", "GPX"):
        raise InputError(f"{path}: a route is written as RTZ or GPX; end the name in .rtz or .gpx")
    return kind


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
            point, is_own = add(holder, "rtept", **position_attributes(lat, lon)), n == len(between)
            if is_own and each.name:
                SubElement(point, "name").text = each.name
            etd = iso_text(each.etd) if is_own else None
            if speed or etd:
                add(SubElement(point, "extensions"), f"{{{_OPENCPN}}}rte_properties", planned_speed=speed, etd=etd)
    return root
