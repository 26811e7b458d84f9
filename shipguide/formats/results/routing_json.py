"""A found route as JSON."""

from shipguide.formats.results.condition_json import condition_document
from shipguide.formats.results.voyage_files import (
    lashing_roll_document,
    route_document,
    totals_document,
    voyage_document,
)
from shipguide.formats.strict_json import iso_text
from shipguide.guidance.routing import wording
from shipguide.guidance.routing.request import Routing
from shipguide.guidance.voyage.plan import Voyage

FORMAT_VERSION = 1


def routing_document(routing: Routing) -> dict[str, object]:
    shortest = routing.shortest
    return {
        "format_version": FORMAT_VERSION,
        **condition_document(routing.found.rules.condition),
        "verdict": wording.headline(routing),
        "findings": wording.findings(routing),
        "caveat": wording.CAVEAT,
        **_route(routing.found),
        "passages": list(routing.passages),
        "polar_waters": routing.request.polar_waters,
        "late_h": routing.late_h,
        "clearance_nm": routing.clearance_nm,
        "pilotage_nm": routing.request.pilotage_nm,
        "planned": routing.planned and _route(routing.planned),
        "shortest": {
            "distance_nm": shortest.length_nm,
            "hours": shortest.hours,
            "energy_mwh": shortest.energy_kwh / 1000,
        },
        "later": routing.later and _route(routing.later),
        "later_tried": [iso_text(each) for each in routing.later_tried],
        "warnings": [*routing.warnings, wording.CAVEAT],
        "passage": voyage_document(routing.found),
    }


def _route(voyage: Voyage) -> dict[str, object]:
    return {
        **totals_document(voyage.passage),
        **lashing_roll_document(voyage),
        "waypoints": route_document(voyage.plan.route)["waypoints"],
    }
