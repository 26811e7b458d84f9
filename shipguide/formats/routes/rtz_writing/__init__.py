"""A route as RTZ. One that came from RTZ is written into the user's own document, so all that is still true stays."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from shipguide.base.errors import InputError
from shipguide.formats.routes.rtz import rtz_route
from shipguide.formats.routes.rtz_writing.document import BLANK, add_extension, child, take_extension, verbatim
from shipguide.formats.routes.rtz_writing.schedules import rewrite_schedules
from shipguide.formats.routes.rtz_writing.versions import VERSIONS, as_version
from shipguide.formats.routes.rtz_writing.waypoints import rewrite_waypoints
from shipguide.formats.routes.schedule import scheduled
from shipguide.formats.routes.xml import parse_xml
from shipguide.guidance.voyage.route import Route, Waypoint, split_mark

MAX_STATUS = 128  # characters

_ORIGIN = "the RTZ that the route comes from"
_VERDICT = re.compile(r"(ACCEPTABLE|MARGINAL|AVOID|UNKNOWN)( \(.*\))? for ")


def rtz_document(route: Route, name: str, remark: str, version: str | None) -> Element:
    """`name` is the file's, without its suffix."""
    if version not in (None, *VERSIONS):
        raise InputError(f"'{version}' is no version of RTZ; choose from {', '.join(VERSIONS)}")
    source = parse_xml((route.rtz or BLANK).encode(), _ORIGIN)
    former = scheduled(rtz_route(source, _ORIGIN)).waypoints
    root, old, new = verbatim(route.rtz or BLANK), _version(source), version or _version(source)
    with as_version(root, old, new):
        info, holder = child(root, "routeInfo", "waypoints"), child(root, "waypoints", "schedules")
        old_ids = [each.get("id", "") for each in holder.findall("waypoint")]
        written = rewrite_waypoints(holder, route.waypoints, former)
        for each in written if new != old else ():
            each.attrib.setdefault("revision", "0")
        ids = [each.attrib["id"] for each in written]
        is_same_track = ids == old_ids and _track(route.waypoints) == _track(former)
        # 1.0 has no stay of a day or more, but the route's own schedule can give that by its times.
        loses_stay = new != old and any(each.stay_h >= 24 for each in former)
        if remark or loses_stay or not is_same_track or _passage(route.waypoints) != _passage(former):
            rewrite_schedules(root, route, ids, new, is_same_track=is_same_track)
        _describe(info, name, split_mark(route.name)[0], remark, is_same_track=is_same_track)
    return root


def _track(points: Sequence[Waypoint]) -> list[tuple[float, float, bool]]:
    return [(each.lat, each.lon, each.great_circle and n > 0) for n, each in enumerate(points)]


def _passage(points: Sequence[Waypoint]) -> list[Waypoint]:
    return [replace(each, name="", rtz_index=None) for each in points]


def _version(source: Element) -> str:
    return stated if (stated := source.get("version", "")) in VERSIONS else VERSIONS[-1]


def _describe(info: Element, name: str, mark: str, remark: str, *, is_same_track: bool) -> None:
    """The name and the status. The user's own go into an extension, with the whole remark. An older verdict goes."""
    earlier = take_extension(info, "verdict")
    before = {} if earlier is None else earlier.attrib
    status = info.attrib.pop("routeStatus", "")
    if status == before.get("status") or split_mark(status)[0] or _VERDICT.match(status):
        status, is_same_track = before.get("formerStatus", ""), False
    whole = ": ".join(filter(None, (mark * (not remark.startswith(mark)), remark)))
    former_name = before.get("formerName") or info.get("routeName", "")
    info.set("routeName", name)
    if shown := _shortened(whole) or status * is_same_track:
        info.set("routeStatus", shown)
    kept = {
        "status": shown if whole else "",
        "remark": whole,
        "formerStatus": status * (shown != status) or before.get("formerStatus", ""),
        "formerName": former_name * (former_name != name),
    }
    if any(kept.values()):
        add_extension(info, "verdict").attrib |= {key: text for key, text in kept.items() if text}


def _shortened(text: str) -> str:
    """Whole sentences, unless even the first is too long."""
    if len(text) <= MAX_STATUS:
        return text
    return text[: text.rfind(". ", 0, MAX_STATUS + 1) + 1] or textwrap.shorten(text, MAX_STATUS, placeholder="...")
