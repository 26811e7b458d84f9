"""The schedule at which a route was judged, and those of the user's that are still true."""

from collections.abc import Sequence
from datetime import timedelta
from xml.etree.ElementTree import Element

from shipguide.formats.routes.rtz import MANUFACTURER
from shipguide.formats.routes.rtz_writing.document import add, child, fresh_ids
from shipguide.formats.routes.rtz_writing.versions import duration
from shipguide.formats.strict_json import iso_text
from shipguide.guidance.voyage.route import Route, Waypoint, marked, split_mark


def rewrite_schedules(root: Element, route: Route, ids: Sequence[str], version: str, *, is_same_track: bool) -> None:
    """The route's own comes first, under its mark. Beside another track the user's go, and leave only their notes."""
    holder = child(root, "schedules")
    old = holder.findall("schedule")
    stale = [each for each in old if not is_same_track or split_mark(each.get("name", ""))[1] == MANUFACTURER]
    entered = [each for schedule in old[:1] if schedule in stale for each in schedule.findall("manual/*[@Note]")]
    notes = {each.get("waypointId", ""): each.attrib["Note"] for each in entered}
    for each in stale:
        holder.remove(each)
    schedule = Element("schedule", id=next(fresh_ids(old)), name=marked(MANUFACTURER, split_mark(route.name)[0]))
    manual, calculated = Element("manual"), Element("calculated")
    for n, (point, number) in enumerate(zip(route.waypoints, ids, strict=True)):
        ordered = _ordered(point, version, is_first=not n) | {"Note": notes.get(number)}
        if any(ordered.values()):
            add(manual, "scheduleElement", waypointId=number, **ordered)
        if point.eta:
            add(calculated, "scheduleElement", waypointId=number, eta=iso_text(point.eta))
        elif not n and point.etd and any(each.eta for each in route.waypoints):
            add(calculated, "scheduleElement", waypointId=number, etd=iso_text(point.etd))
    schedule.extend(part for part in (manual, calculated) if len(part))
    if len(schedule):
        holder.insert(0, schedule)
    if not len(holder):
        root.remove(holder)


def _ordered(point: Waypoint, version: str, *, is_first: bool) -> dict[str, str | None]:
    """The departure, the speeds and the stays are what is ordered. The times of arrival follow from them."""
    speed = f"{point.speed_kn:g}" if point.speed_kn and not is_first else None
    etd = point.etd if is_first or point.keeps_etd or not (speed or point.stay_h) else None
    if not point.stay_h:
        return {"etd": iso_text(etd), "speed": speed}
    stay, span = duration(point.stay_h, version), timedelta(hours=point.stay_h)
    eta = point.eta or (point.etd and point.etd - span)
    if eta and (stay is None or version == "1.1"):  # 1.1's schema and its programs differ on how a stay is written
        return {"eta": iso_text(eta), "etd": iso_text(eta + span), "speed": speed}
    hours, minutes = divmod(round(60 * point.stay_h), 60)
    return {"etd": iso_text(etd), "stay": stay or f"{hours // 24:02}.{hours % 24:02}.{minutes:02}", "speed": speed}
