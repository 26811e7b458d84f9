"""The waypoints of a changed route, each with what is still true of the user's.

A leg on the user's track keeps all. Any other is in water that the ECDIS has not checked: it keeps only the settings
to check it with, and says that it is new.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from xml.etree.ElementTree import Element, SubElement, tostring

from shipguide.formats.routes.rtz_writing.document import add_extension, child, fresh_ids, take_extension, whole
from shipguide.guidance.voyage.route import Leg, Position, Waypoint, wrapped_deg

NEW_LEG = "New or moved leg: check it in the ECDIS."
ON_TRACK_NM = 0.01  # what rounding a position may leave

_SETTINGS = ("safetyContour", "safetyDepth", "draughtForward", "draughtAft", "masthead")  # the higher, the stricter
_CORRIDOR = ("starboardXTD", "portsideXTD")
_SHARES = (0.0, 1.0, 0.25, 0.5, 0.75)  # of a leg, at which it is compared with another


def _place(point: Waypoint) -> Position:
    return point.lat, point.lon


def position_attributes(lat: float, lon: float) -> dict[str, str]:
    """RTZ and GPX have longitudes from −180 up to, but not including, 180."""
    east = round(wrapped_deg(lon), 6)
    return {"lat": f"{lat:.6f}", "lon": f"{-180.0 if east == 180 else east:.6f}"}


def _origins(points: Sequence[Waypoint], former: Sequence[Waypoint]) -> list[int | None]:
    """Which of the former waypoints each is: the one that it names, or else one in its place. None is used twice."""
    free, found = set(range(len(former))), list[int | None]()
    for point in points:
        found.append(point.rtz_index if point.rtz_index in free else None)
        free -= {point.rtz_index}
    there: dict[Position, list[int]] = {}
    for index in sorted(free):
        there.setdefault(_place(former[index]), []).append(index)
    for n, point in enumerate(points):
        if found[n] is None and (same := there.get(_place(point))):
            found[n] = same.pop(0)
    return found


def rewrite_waypoints(holder: Element, points: Sequence[Waypoint], former: Sequence[Waypoint]) -> list[Element]:
    """Replace the elements of the `former` waypoints, and return the new ones."""
    old, indices = holder.findall("waypoint"), _origins(points, former)
    default = holder.find("defaultWaypoint/leg")
    track = _Track(old, former, {} if default is None else default.attrib)
    fresh, used, written = fresh_ids(old), set[int | None]([None]), list[Element]()
    for n, (point, index) in enumerate(zip(points, indices, strict=True)):
        element = Element("waypoint", id="", revision="0") if index is None else deepcopy(old[index])
        if point.name != element.get("name", "").strip():
            element.set("name", point.name)
        position = child(element, "position", "leg")
        if index is None or _place(point) != _place(former[index]) or not _is_plain(position):
            position.attrib = position_attributes(point.lat, point.lon)
        if n:
            start = next((indices[k] for k in range(n - 1, -1, -1) if indices[k] is not None), None)
            end = next((indices[k] for k in range(n, len(points)) if indices[k] is not None), None)
            track.lead(element, Leg(_place(points[n - 1]), _place(point), point.great_circle), start, end, index)
        if index is not None and tostring(element) != tostring(old[index]):
            element.set("revision", str((whole(element.get("revision")) or 0) + 1))
        if whole(element.get("id")) in used:
            element.set("id", next(fresh))
        used.add(whole(element.get("id")))
        written.append(element)
    rest = [each for each in holder if each.tag != "waypoint"]
    holder[:] = [*(each for each in rest if each.tag != "extensions"), *written, *holder.findall("extensions")]
    return written


def _is_plain(position: Element) -> bool:
    """Whether it is written as the schema wants."""
    is_decimal = all(re.fullmatch(r"[+-]?[0-9]+\.?[0-9]*", position.get(name, "")) for name in ("lat", "lon"))
    return is_decimal and -180 <= float(position.attrib["lon"]) < 180


class _Track:
    """The legs of the user's file, each numbered by the waypoint that it leads to."""

    def __init__(self, old: list[Element], former: Sequence[Waypoint], default: dict[str, str]) -> None:
        self._old, self._former, self._default = old, former, default

    def lead(self, element: Element, leg: Leg, start: int | None, end: int | None, own: int | None) -> None:
        """Give a waypoint its leg, which lies between the user's waypoints `start` and `end`. It was itself `own`."""
        if own and leg == self._leg(own):
            return
        first, last = (own or 1) if start is None else start + 1, len(self._old) - 1 if end is None else end
        replaced, former = range(first, last + 1), element.find("leg")
        parts = ((number, self._part_of(number, leg)) for number in (*replaced[-1:], *replaced[:1]))
        number, new = next((each for each in parts if each[1] is not None), (None, None))
        if new is None:
            new = self._unchecked(replaced)
        if former is not None:
            element.remove(former)
            if (
                number != own
                and former.get("legInfo") != NEW_LEG
                and (len(former) or set(former.keys()) - {"geometryType"})
            ):
                take_extension(element, "formerLeg")
                SubElement(add_extension(element, "formerLeg"), "formerLeg", former.attrib).extend(former)
        written = child(element, "leg")
        written.attrib = new.attrib | {"geometryType": "Orthodrome" if leg.great_circle else "Loxodrome"}
        written.extend(new)

    def _leg(self, number: int) -> Leg:
        return Leg(_place(self._former[number - 1]), _place(self._former[number]), self._former[number].great_circle)

    def _element(self, number: int) -> Element:
        found = self._old[number].find("leg")
        return Element("leg") if found is None else found

    def _figure(self, number: int, name: str) -> float:
        with suppress(ValueError):
            return float(self._element(number).get(name) or self._default.get(name, ""))
        return 0.0

    def _part_of(self, number: int, leg: Leg) -> Element | None:
        """That leg's element, if this one runs well inside its corridor. The corridor narrows so as to stay inside."""
        whole_leg, limits = self._leg(number), {name: self._figure(number, name) for name in _CORRIDOR}
        runs, off_nm = [], 0.0
        for share in _SHARES:
            point = leg.at(share * leg.length_nm)[:2]
            runs.append(min(Leg(whole_leg.start, point, whole_leg.great_circle).length_nm, whole_leg.length_nm))
            off_nm = max(off_nm, Leg(whole_leg.at(runs[-1])[:2], point).length_nm)
            if off_nm > max(ON_TRACK_NM, min(limits.values()) / 2):
                return None
        element = deepcopy(self._element(number))
        if off_nm > ON_TRACK_NM:
            element.attrib |= {name: f"{(limit - off_nm) * 100 // 1 / 100:.2f}" for name, limit in limits.items()}
        return element if runs[0] <= runs[1] else None

    def _unchecked(self, replaced: range) -> Element:
        """With the strictest settings of the legs that it replaces."""
        element = Element("leg")
        for name in _SETTINGS if replaced else ():
            _, strictest = max((self._figure(number, name), number) for number in replaced)
            if text := self._element(strictest).get(name):
                element.set(name, text)
        if self._old:
            element.set("legInfo", NEW_LEG)
        return element
