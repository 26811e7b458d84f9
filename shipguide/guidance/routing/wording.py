"""A found route in words, the same for the window and the command line."""

from shipguide.guidance.routing.request import Routing
from shipguide.guidance.routing.track import SLIP_SHARE
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.wording import bearing

CAVEAT = (
    "This is no chart: it knows the land to 1 km and the main banks, but no depths or traffic schemes. "
    "Check the route in the ECDIS before it is used."
)
WAYPOINT_HEADINGS = ("Waypoint", "Position", "Time [UTC]", "Then course", "Speed [kn]", "Leg [NM]")
COMPARISON_HEADINGS = ("", "Distance", "Time", "Energy", "Least margin", "To avoid", "Verdict")
_GAPS = {
    "before": "She leaves before the forecast begins. Leave later, or add an earlier forecast.",
    "after": "The forecast ends first. Fetch a longer one, or find the route again on the way.",
    "land": "The forecast has land or ice on the way. Try more clearance, a longer pilotage or a finer forecast.",
    "outside": "The forecast does not cover the whole way, and the route may be bent to stay in it. Fetch a wider one.",
}


def headline(routing: Routing) -> str:
    start = "No safe passage was found, and this is only the least bad. " * (routing.acceptable is False)
    start = "It was found for other inputs: search again for the best. " if routing.is_judged_again else start
    return f"{wording.heading(routing.found.passage)}: {start}{wording.conclusion(routing.found)}"


def remark(voyage: Voyage) -> str:
    """For a route's file."""
    about = f"{voyage.rules.condition.ship.name}, loading {voyage.rules.condition.loading.name}"
    verdict = f"{wording.heading(voyage.passage)} for {about}, at these times and speeds only."
    return f"{verdict} {wording.conclusion(voyage)} {CAVEAT}"


def findings(routing: Routing) -> list[str]:
    """Where and why it is not acceptable or not judged, and what else could be done."""
    passage = routing.found.passage
    stretches = (each for each in passage.stretches if not each.acceptable)
    lines = [f"{wording.word_for(each)} {wording.span(each)}. {wording.describe_stretch(each)}" for each in stretches]
    lines += [text for kind, text in _GAPS.items() if any(step.unknown_kind == kind for step in passage.steps)]
    lines += [wording.BALLAST_HINT] * bool(passage.unsafe)
    if routing.planned and not routing.has_planned_ends:
        lines.append("The planned route has other ends, so its figures do not compare.")
    if routing.planned_enters_closed:
        lines.append("The planned route enters a closed area.")
    if routing.late_h:
        lines.append(f"No way was found to arrive in time: she is {wording.duration(routing.late_h)} late.")
    if routing.later:
        later, due = routing.later.passage, routing.request.arrival
        late = ", after the time that was asked for" * bool(due and later.arrival > due)
        lines.append(
            f"Leaving at {wording.moment(later.departure)} there is an acceptable passage "
            f"of {later.length_nm:,.0f} NM, which arrives at {wording.moment(later.arrival)}{late}."
        )
    elif routing.later_tried:
        lines.append(f"None was found for leaving at {' or '.join(map(wording.moment, routing.later_tried))} either.")
    elif passage.unsafe and routing.request.scan_h and not routing.is_judged_again:
        lines.append("No later departure was tried: the forecast does not reach its arrival.")
    return lines


def facts(routing: Routing) -> dict[str, str]:
    request, passage = routing.request, routing.found.passage
    aim = f"the gentlest speeds that arrive by {wording.moment(request.arrival)}" if request.arrival else "the quickest"
    closed = f"; out of {len(request.closed)} closed area(s)" * bool(request.closed)
    closed += "; polar waters are allowed" * request.polar_waters
    own = wording.facts(routing.found)
    top_kn = min(request.speed_kn, routing.found.rules.condition.ship.service_speed_kn)
    about = {
        "Aim": f"{aim}, at up to {top_kn:g} kn",
        "By way of": ", ".join(routing.passages) or "no canal or strait that is known by name",
        "Keeps": f"{routing.clearance_nm:g} NM from land, except in narrows and within {request.pilotage_nm:g} NM of "
        f"the ends{closed}",
        **{name: own[name] for name in ("Departure", "Arrival")},
        "Energy": energy(routing),
        "Roll": own["Roll"],
    }
    return wording.facts_around(routing.found.rules, passage, about)


def energy(routing: Routing) -> str:
    """Where the sea is not known the energy is that in a calm, which would flatter that route in a comparison."""
    own, name, other = routing.found.passage.energy_mwh, "shortest way", routing.shortest.energy_kwh / 1000
    if _lacks_sea(routing.found):
        return f"about {own:,.0f} MWh at the propeller, as if it were calm where the sea is not known"
    if routing.is_judged_again and not routing.has_planned_ends:
        return f"about {own:,.0f} MWh at the propeller"
    gaps = (each for each in routing.shortest.troubles if each.kind in ("unknown", "field ends"))
    is_known = all(each.share < SLIP_SHARE for each in gaps)
    if routing.planned and routing.has_planned_ends:
        name, other, is_known = "planned route", routing.planned.passage.energy_mwh, not _lacks_sea(routing.planned)
    name += "" if is_known else ", whose sea is not all known"
    change = round(100 * (own / other - 1))
    against = f"{abs(change)} % {'more' if change > 0 else 'less'} than" if change else "the same as"
    return f"about {own:,.0f} MWh at the propeller, {against} on the {name}"


def _lacks_sea(voyage: Voyage) -> bool:
    return any(step.sea is None and not step.is_exempt for step in voyage.passage.moments)


def waypoint_rows(voyage: Voyage) -> list[list[str]]:
    """Under `WAYPOINT_HEADINGS`. Each has the leg that leads on from it."""
    route, rows = voyage.plan.route, []
    legs = {leg.number: leg for leg in route.legs}
    for number, point in enumerate(route.waypoints, 1):
        time, leg = point.etd or point.eta, legs.get(number)
        onward = [bearing(leg.at(0.0)[2]), f"{leg.speed_kn or 0:.1f}", f"{leg.length_nm:,.1f}"] if leg else [""] * 3
        rows.append([point.name, wording.position(point.lat, point.lon), wording.moment(time) if time else "", *onward])
    return rows


def comparison_rows(routing: Routing) -> list[list[str]]:
    """Under `COMPARISON_HEADINGS`."""
    voyages = {"Found route": routing.found, "Leaving later": routing.later, "Planned route": routing.planned}
    rows, shortest = [comparison_row(name, each) for name, each in voyages.items() if each], routing.shortest
    figures = _figures(shortest.length_nm, shortest.hours, shortest.energy_kwh / 1000)
    if _lacks_sea(routing.found):  # the search fills the gaps in another way than the passage check
        figures[1:] = "–", "–"
    is_unsafe = any(each.kind == "unsafe" for each in shortest.troubles)
    return [*rows, ["Shortest way", *figures, "–", "–", "seems unsafe" if is_unsafe else "not judged"]]


def comparison_row(name: str, voyage: Voyage) -> list[str]:
    """Under `COMPARISON_HEADINGS`."""
    passage = voyage.passage
    figures = _figures(passage.length_nm, passage.hours, passage.energy_mwh)
    judged = [wording.least_margin(passage), wording.duration(passage.hours_judged(False))]
    return [name, *figures, *judged, wording.heading(passage)]


def _figures(length_nm: float, hours: float, energy_mwh: float) -> list[str]:
    return [f"{length_nm:,.0f} NM", f"{hours:.1f} h", f"{energy_mwh:,.0f} MWh"]
