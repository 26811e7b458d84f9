"""A checked voyage and an outlook as JSON and CSV, for scripts and spreadsheets."""

from pathlib import Path

from shipguide.base.files import replacing
from shipguide.base.folders import shipped
from shipguide.formats.results.condition_json import condition_document, limits_document, standard_document
from shipguide.formats.strict_json import iso_text, to_json
from shipguide.formats.tables.safe_csv import Value, write_csv
from shipguide.guidance.question import Rules
from shipguide.guidance.voyage import outlook_wording, wording
from shipguide.guidance.voyage.outlook import Outlook
from shipguide.guidance.voyage.passage import Passage, Step, Stretch
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.remedies import Remedy
from shipguide.guidance.voyage.route import Route

FORMAT_VERSION = 1
EXAMPLE_ROUTE = shipped("resources") / "voyage" / "example-route.rtz"
EXAMPLE_FORECAST = shipped("resources") / "voyage" / "example-forecast.csv"
_OF_THE_CELL = ("max_hs_at_least", "cause", "rate_per_s", "expected_roll_deg", "expected_acceleration_g")


def route_document(route: Route) -> dict[str, object]:
    """What was read. A waypoint has the figures of the leg that leads to it."""
    legs, waypoints = {leg.number: leg for leg in route.legs}, []
    for n, point in enumerate(route.waypoints):
        leg = legs.get(n)
        waypoints.append(
            {
                "name": point.name,
                "lat": point.lat,
                "lon": point.lon,
                "leg": leg and ("great circle" if leg.great_circle else "rhumb line"),
                "distance_nm": leg and leg.length_nm,
                "course_deg": leg and leg.at(0.0)[2],
                "speed_kn": leg and leg.speed_kn,
                "eta": iso_text(point.eta),
                "etd": iso_text(point.etd),
                "stay_h": point.stay_h,
            }
        )
    about = {"name": route.name, "distance_nm": route.length_nm, "departure": iso_text(route.departure)}
    return {**about, "assumed": list(route.assumed), "unused": list(route.unused), "waypoints": waypoints}


def or_example(path: Path, example: Path) -> Path:
    """The word "example" names the shipped file, unless there is a file of that name."""
    return example if path == Path("example") and not path.exists() else path


def voyage_document(voyage: Voyage) -> dict[str, object]:
    passage = voyage.passage
    return {
        "format_version": FORMAT_VERSION,
        "verdict": wording.verdict(voyage),
        "hindcast": voyage.is_hindcast,
        "route": voyage.plan.route.name,
        **rules_document(voyage.rules),
        "sources": voyage.sources,
        **totals_document(passage),
        **lashing_roll_document(voyage),
        "warnings": list(voyage.warnings),
        "not_judged": list(voyage.not_judged),
        "steps": [_step(step) for step in passage.steps],
        "stretches": [_stretch(voyage, each) for each in passage.stretches if not each.acceptable],
        "departures": [totals_document(each) for each in voyage.departures],
    }


def outlook_document(outlook: Outlook) -> dict[str, object]:
    passage, route = outlook.passage, outlook.watch.route
    changes = [
        {
            "course_deg": each.to.course_deg,
            "speed_kn": each.to.speed_kn,
            "change": each.to.change,
            "acceptable_until": iso_text(each.last.time),
            "then": each.then and each.then.verdict,
        }
        for each in outlook.changes or ()
    ]
    return {
        "format_version": FORMAT_VERSION,
        "verdict": " ".join((outlook_wording.headline(outlook), *outlook_wording.what_comes(outlook))),
        "hindcast": outlook.is_hindcast,
        "route": route.name if route and passage.legs else None,
        **rules_document(outlook.rules),
        "sources": passage.sources,
        **totals_document(passage),
        "acceptable_until": iso_text(outlook.acceptable_until),
        "then": outlook.trouble and outlook.trouble.steps[0].verdict,
        "act_by": iso_text(outlook.act_by.time if outlook.act_by else None),
        "what_to_do": outlook_wording.what_to_do(outlook),
        "changes": changes,
        "warnings": list(outlook.warnings),
        "steps": [_step(step) for step in passage.steps],
    }


def write_json(voyage: Voyage, path: Path) -> None:
    with replacing(path) as scratch:
        scratch.write_text(to_json(voyage_document(voyage)), encoding="ascii")


def write_steps(voyage: Voyage, path: Path) -> None:
    """One row for each step, under one line of headings. What is unknown is empty."""
    about = {"ship": voyage.rules.condition.ship.name, "route": voyage.plan.route.name}
    passage = voyage.passage
    whole = {"passage_verdict": wording.word_for(passage), "passage_withheld": totals_document(passage)["withheld"]}
    rows = [
        _step(step)
        | {"verdict": wording.word_for(step), "marginal": step.verdict == "marginal"}
        | about
        | {"hindcast": voyage.is_hindcast, "format_version": FORMAT_VERSION}
        | whole
        for step in voyage.passage.steps
    ]
    last = (
        "stopped",
        "acceptable_headings_deg",
        "confirmed",
        "marginal",
        "hindcast",
        "power_kw",
        "withheld",
        "members_avoiding",
        *whole,
        *("danger", "depth_m", "wind_kn", "wind_from_deg", "wind_origin"),
    )  # older columns keep their places
    headings = [*dict.fromkeys(("time", "verdict", *(name for name in rows[0] if name not in last))), *last]
    write_csv(path, [headings, *([csv_cell(row[name]) for name in headings] for row in rows)])


def csv_cell(value: object) -> Value:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return float(f"{value:.8g}")
    return None if value is None else "; ".join(map(str, value)) if isinstance(value, list) else str(value)


def rules_document(rules: Rules) -> dict[str, object]:
    return {
        **condition_document(rules.condition),
        **limits_document(rules.applied_limits),
        "caution_limits": vars(rules.caution_limits),
        **standard_document(rules.standard),
        "may_be_off": rules.may_be_off,
    }


def _where(step: Step) -> dict[str, object]:
    return {"time": iso_text(step.time), "lat": step.lat, "lon": step.lon}


def _step(step: Step) -> dict[str, object]:
    wind = step.sea and step.sea.wind
    return {
        **_where(step),
        "hs_m": step.hs_m,
        "max_hs_m": step.max_hs_m,
        "acceptable": step.acceptable,
        "verdict": step.verdict,
        "confirmed": bool(step.cell and step.cell.confirmed),
        "hours": step.hours,
        "run_nm": step.run_nm,
        "leg": step.leg,
        "course_deg": step.course_deg,
        "speed_kn": step.speed_kn,
        "planned_speed_kn": step.ordered_kn,
        "slowed": step.is_slowed,
        "tp_s": step.sea and step.sea.dominant.tp_s,
        "from_deg": step.sea and step.sea.dominant.from_deg,
        **{name: step.cell and getattr(step.cell, name) for name in _OF_THE_CELL},
        "cautions": list(step.cell.cautions if step.cell else ()),
        "source": step.source,
        "unknown_kind": step.unknown_kind,
        "unknown_reason": step.unknown_reason,
        "stopped": step.is_stopped,
        "acceptable_headings_deg": list(step.acceptable_headings_deg) if step.is_stopped and step.cell else None,
        "power_kw": step.power_kw,
        "withheld": step.withheld and step.withheld.reason.value,
        "members_avoiding": step.cell and step.cell.members_avoiding,
        "danger": step.danger,
        "depth_m": step.sea and step.sea.depth_m,
        "wind_kn": wind and wind.speed_kn,
        "wind_from_deg": wind and wind.from_deg,
        "wind_origin": step.sea and step.sea.wind_origin,
    }


def totals_document(passage: Passage) -> dict[str, object]:
    return {
        "departure": iso_text(passage.departure),
        "arrival": iso_text(passage.arrival),
        "distance_nm": passage.length_nm,
        "hours": passage.hours,
        "acceptable": passage.acceptable,
        "passage_verdict": passage.verdict,
        "danger": passage.danger,
        "withheld": passage.withheld and passage.withheld.reason.value,
        "members": max(
            (1 + len(step.sea.members) for step in passage.steps if step.sea and step.sea.members), default=None
        ),
        "avoid_h": passage.hours_judged(False),
        "unknown_h": passage.hours_judged(None),
        "least_margin_m": passage.least_margin_m,
        "energy_mwh": passage.energy_mwh,
    }


def lashing_roll_document(voyage: Voyage) -> dict[str, object]:
    roll = voyage.lashing_roll
    return {"lashing_roll_deg": roll.angle_deg, "lashing_roll_at_least": roll.is_at_least}


def _stretch(voyage: Voyage, stretch: Stretch) -> dict[str, object]:
    remedies = voyage.remedies.get(stretch.first)
    return {
        "acceptable": stretch.acceptable,
        "danger": stretch.danger,
        "start": _where(stretch.steps[0]),
        "end": _where(stretch.until),
        "hours": stretch.hours,
        "text": wording.describe_stretch(stretch),
        "counts": not stretch.is_exempt,
        "acceptable_headings_deg": stretch.acceptable_headings_deg,
        "remedies": None if remedies is None else [_remedy(each, voyage.passage) for each in remedies],
    }


def _remedy(remedy: Remedy, planned: Passage) -> dict[str, object]:
    waypoints = [remedy.legs[0].start, *(leg.end for leg in remedy.legs)]
    return {
        "change": remedy.change,
        "speed_kn" if remedy.change == "speed" else "turn_deg": remedy.size,
        "cost_h": remedy.cost_h,
        "text": wording.describe_remedy(remedy, planned),
        "start": _where(remedy.start),
        "waypoints": [{"lat": lat, "lon": lon} for lat, lon in waypoints],
        "passage": totals_document(remedy.passage),
    }
