"""A voyage in words, the same for the window, the PDF and the command line. Times are UTC."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import groupby

from shipguide.base.rounding import rounded_down
from shipguide.guidance import wording
from shipguide.guidance.question import COURSES_DEG, Rules
from shipguide.guidance.standard import DEFAULT_R2
from shipguide.guidance.voyage.lashing_roll import LashingRoll
from shipguide.guidance.voyage.passage import IN_PORT, PILOTAGE, WORST_FIRST, Passage, Step, Stretch
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.remedies import Remedy
from shipguide.guidance.voyage.rest_of_route import HER_POSITION
from shipguide.sea.forecast import AGE_SHOWN_AFTER, span_text

REMEDY_CAVEAT = (
    "Each remedy is for its own stretch, with the rest of the plan unchanged. A change of course is checked against "
    "the land only, and no depths: lay it off on the chart."
)
BALLAST_HINT = "By ballast: another GM may clear it. Try those in reach with Ballast."
LASHING_ROLL = "1 % roll"
STEP_HEADINGS = ("Time [UTC]", "Position", "Course", "Speed [kn]", "Hs [m]", "Tp [s]", "From", "Allowed Hs", "Verdict")
SCAN_HEADINGS = ("Departure [UTC]", "Arrival [UTC]", "To avoid", "Unknown", "Least margin", "Verdict")
_MORE_UNKNOWN_H = 1.5  # by which a departure may be less known than the planned one, and still be named
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_UNKNOWN = {
    "land": "land or ice in the forecast",
    "ice": "ice in the forecast",
    "outside": "outside the forecast's area",
    "before": "before the forecast begins",
    "after": "after the forecast ends",
    "unplaced": "the file is the sea at one place, which it does not name, and no forecast for a passage",
    PILOTAGE: "pilotage, in a canal or where the forecast has land",
    IN_PORT: "a stay in port",
}


def day(time: datetime) -> str:
    return f"{time.day:02d} {_MONTHS[time.month - 1]}"


def moment(time: datetime) -> str:
    """Such as "05 Jan 18:00", to the nearest minute."""
    time += timedelta(seconds=30)
    return f"{day(time)} {time:%H:%M}"


def as_typed(time: datetime) -> str:
    """Such as "2026-01-05 18:00"."""
    return f"{time:%Y-%m-%d %H:%M}"


def position(lat: float, lon: float) -> str:
    """Such as "47°34'N 052°42'W"."""
    north, east = round(60 * abs(lat)), round(60 * abs(lon))
    return f"{north // 60:02d}°{north % 60:02d}'{'NS'[lat < 0]} {east // 60:03d}°{east % 60:02d}'{'EW'[lon < 0]}"


def duration(hours: float) -> str:
    """What is not nothing is never shown as nothing."""
    return f"{hours:.0f} h" if hours >= 10 or not hours else f"{max(round(hours, 1), 0.1):g} h"


def word_for(judged: Step | Stretch | Passage) -> str:
    """ACCEPTABLE, MARGINAL, AVOID, UNKNOWN or NOT JUDGED."""
    if isinstance(judged, Stretch):
        judged = min(judged.moments or judged.steps, key=lambda step: WORST_FIRST.index(step.verdict))
    return "NOT JUDGED" if isinstance(judged, Step) and judged.is_exempt else judged.verdict.upper()


def grade(step: Step) -> str:
    """As `wording.grade`."""
    return wording.grade(step.cell) if step.cell else ""


def qualifier(passage: Passage) -> str:
    """What stands beside a passage's word, or nothing."""
    worst = min(passage.unsafe, key=lambda each: not each.danger).worst.cell if passage.unsafe else None
    return wording.qualifier(worst, passage.withheld)


def heading(passage: Passage) -> str:
    """Such as "UNKNOWN (CROSSES LAND)"."""
    return wording.heading(word_for(passage), qualifier(passage))


def age(passage: Passage, now: datetime, is_hindcast: bool) -> str:
    """What must stand beside a verdict that is not from a fresh forecast, or nothing."""
    if is_hindcast:
        return f"HINDCAST: it began {span_text(now - passage.departure)} ago."
    issued = min((step.issued for step in passage.moments if step.issued and not step.withheld), default=now)
    return f"The forecast was issued {span_text(now - issued)} ago." if now - issued > AGE_SHOWN_AFTER else ""


def conclusion(voyage: Voyage) -> str:
    """`summary`, with the age of the forecast if that matters."""
    return f"{summary(voyage.passage)} {age(voyage.passage, voyage.checked, voyage.is_hindcast)}".rstrip()


def verdict(voyage: Voyage) -> str:
    """The passage's word and its `conclusion`."""
    return f"{heading(voyage.passage)} {conclusion(voyage)}"


def headings(good_deg: Sequence[float]) -> str:
    """Some of the polar's courses as sectors, clockwise: "075° to 105°, 255° to 285°"."""
    if len(good_deg) in (0, len(COURSES_DEG)):
        return "all" if good_deg else "none"
    gap, sectors = COURSES_DEG[1], []
    for first in (each for each in good_deg if (each - gap) % 360 not in good_deg):
        last = first
        while (last + gap) % 360 in good_deg:
            last = (last + gap) % 360
        sectors.append(" to ".join(dict.fromkeys(map(wording.bearing, (first, last)))))
    return ", ".join(sectors)


def summary(passage: Passage) -> str:
    """The sentences that follow the passage's verdict."""
    if passage.withheld and not passage.unsafe:
        return f"{passage.withheld.text} Do not take the passage as safe."
    return f"{_summary(passage)} {passage.withheld.text if passage.withheld else ''}".rstrip()


def _summary(passage: Passage) -> str:
    count, unknown = len(passage.unsafe), duration(passage.hours_judged(None))
    gaps = [step for step in passage.steps if step.acceptable is None and not step.is_exempt]
    if passage.acceptable:
        kinds = {step.unknown_kind for step in passage.steps}
        left = [text for kind, text in ((PILOTAGE, "pilotage"), (IN_PORT, "stays in port")) if kind in kinds]
        thin = " Part of it is marginal." * any(step.verdict == "marginal" for step in passage.moments)
        but = f" Not judged: {' and '.join(left)}." if left else ""
        every = "Every judged step" if left else "Every step"
        return f"{every} is acceptable, with at least {least_margin(passage)} to spare.{thin}{but}"
    if all(step.acceptable is None for step in passage.steps):
        return f"No step could be judged: {why_unknown((gaps or passage.steps)[0])}. Do not take the passage as safe."
    instant = "The arrival" if gaps and gaps[0] is passage.steps[-1] else "A moment"
    rest = f"{unknown if passage.hours_judged(None) else instant} could not be judged"
    if not count:
        return f"{rest}; do not take that as safe. The other steps are acceptable."
    how_long = duration(hours) if (hours := passage.hours_judged(False)) else "A few minutes"
    avoid = f"{how_long} to avoid, in {count} stretch{'es' * (count > 1)}."
    if passage.danger and hours - passage.danger_h > 0.05:
        avoid += f" Of that, {duration(passage.danger_h or 0.1)} is danger, and the rest only over the standard."
    return f"{avoid} {rest}." if gaps else avoid


def least_margin(passage: Passage) -> str:
    margin = passage.least_margin_m
    return "unknown" if margin is None else f"{rounded_down(margin):.1f} m"


def lashing_roll(roll: LashingRoll) -> str:
    """Such as "17.4°", "at least 17.4°" or "over 50°"."""
    if roll.angle_deg is None:
        return "unknown"
    return f"over {roll.angle_deg:g}°" if roll.is_beyond else f"{'at least ' * roll.is_partial}{roll.angle_deg:.1f}°"


def lashing_roll_and_limit(voyage: Voyage) -> str:
    """The roll that has a 1 % chance of being passed, beside the roll limit."""
    roll, limit_deg = voyage.lashing_roll, voyage.rules.stated_limits.roll_deg
    limit = "there is no roll limit" if limit_deg is None else f"the roll limit is {limit_deg:g}°"
    if roll.angle_deg is None:
        return f"that with a 1 % chance of being passed is unknown; {limit}"
    if limit_deg is not None and roll.angle_deg > limit_deg:
        limit = f"that is ABOVE the roll limit of {limit_deg:g}°"
    part = ", of which part is unknown" * roll.is_partial
    return f"{lashing_roll(roll)} has a 1 % chance of being passed on this passage{part}; {limit}"


def facts(voyage: Voyage) -> dict[str, str]:
    passage, plan = voyage.passage, voyage.plan
    speed = "the route's own speeds" if plan.speed_kn is None else f"{plan.speed_kn:g} kn"
    about = {
        "Route": f"{plan.route.name}: {len(plan.route.waypoints)} waypoints, {passage.length_nm:,.0f} NM at {speed}"
        + ", from her position" * _is_under_way(voyage),
        "Departure": f"{moment(passage.departure)} UTC, {passage.departure.year}" + " (hindcast)" * voyage.is_hindcast,
        "Arrival": f"{moment(passage.arrival)} UTC, after {duration(passage.hours)}",
        "Energy": f"about {passage.energy_mwh:,.0f} MWh at the propeller",
    }
    return facts_around(voyage.rules, passage, about | {"Roll": lashing_roll_and_limit(voyage)})


def _is_under_way(voyage: Voyage) -> bool:
    return voyage.plan.route.waypoints[0].name == HER_POSITION


def facts_around(rules: Rules, passage: Passage, about: dict[str, str]) -> dict[str, str]:
    """The ship before these facts, and her limits and the source after them."""
    ship = f"{rules.condition.ship.name}, {wording.describe_loading(rules.condition)}"
    return {
        "Ship": ship + wording.describe_trim(rules.condition),
        **about,
        "Limits": f"{wording.describe_limits(rules.applied_limits)}; R2 {rules.standard.r2:.3g}",
        "Source": (" and ".join(passage.sources) or "none") + ", allowing for forecast errors" * rules.may_be_off,
    }


def limits_in_words(rules: Rules) -> str:
    """The limits, and how the standard differs from the default one, if it does."""
    ratio = rules.standard.r2 / DEFAULT_R2
    times, how = max(ratio, 1 / ratio), "laxer" if ratio > 1 else "stricter"
    standard = f"; a standard {float(f'{times:.3g}'):,.10g} times {how} than the default" * (times >= 1.005)
    return wording.describe_limits(rules.applied_limits) + standard


def why_unknown(step: Step) -> str:
    if step.withheld and step.unknown_kind == step.withheld.reason:
        return step.withheld.reason.value
    return _UNKNOWN.get(step.unknown_kind or "") or (step.unknown_reason or "no result").rstrip(".")


def span(stretch: Stretch) -> str:
    first = stretch.steps[0]
    if not stretch.hours:
        return f"{'on arrival' if first is stretch.until else 'at a waypoint'}, {moment(first.time)}"
    return f"{moment(first.time)} to {moment(stretch.until.time)} ({duration(stretch.hours)})"


def describe_step(step: Step) -> str:
    if step.acceptable is None or step.cell is None or step.sea is None:
        return f"Not judged: {why_unknown(step)}."
    slowed = f"She cannot hold {step.ordered_kn:.3g} kn here." if step.is_slowed else ""
    is_level = step.acceptable and step.max_hs_m and round(step.sea.hs_m, 1) >= rounded_down(step.max_hs_m)
    level = "The sea is just under the limit." if is_level else ""
    parts = [wording.reason(step.cell, step.sea), level, slowed, wording.cautions(step.cell)]
    if step.is_stopped:
        parts.append(
            f"She is stopped, on her worst heading. Acceptable ones: {headings(step.acceptable_headings_deg)}."
        )
    return " ".join(filter(None, parts))


def describe_stretch(stretch: Stretch) -> str:
    """`describe_worst`, after the grade of an AVOID."""
    graded = grade(stretch.worst).capitalize() if stretch.acceptable is not None else ""
    return f"{graded}. {describe_worst(stretch)}" if graded else describe_worst(stretch)


def describe_worst(stretch: Stretch) -> str:
    """Where and why it is at its worst, or why it is unknown."""
    worst = stretch.worst
    if stretch.acceptable is None:
        return f"From {position(worst.lat, worst.lon)}: {why_unknown(worst)}."
    return f"Worst at {moment(worst.time)}, {position(worst.lat, worst.lon)}, on {describe_step(worst)}"


def marginal_spans(passage: Passage) -> list[str]:
    """A line for each unbroken marginal time, with its moment of least margin."""
    lines, moments = [], passage.moments
    for is_marginal, run in groupby(range(len(moments)), lambda n: moments[n].verdict == "marginal"):
        if is_marginal:
            indices = list(run)
            first, until = moments[indices[0]], moments[min(indices[-1] + 1, len(moments) - 1)]
            least = min((moments[n] for n in indices), key=lambda step: step.margin_m or 0.0)
            hours = (until.time - first.time) / timedelta(hours=1)
            when = moment(first.time) + f" to {moment(until.time)} ({duration(hours)})" * bool(hours)
            lines.append(f"MARGINAL {when}. {_least_of_span(least)}")
    return lines


def _least_of_span(step: Step) -> str:
    """Where there is height to spare, it may be a zone to avoid close by that makes it marginal."""
    spare_m, cell = rounded_down(step.margin_m or 0.0), step.cell
    spare = f"{spare_m:.1f} m" if spare_m > 0 else "under 0.1 m"
    more = (wording.edge(cell) * bool(spare_m > 0), wording.cautions(cell)) if cell else ()
    return " ".join(filter(None, (f"Least to spare: {spare}, at {moment(step.time)}.", *more)))


def describe_remedy(remedy: Remedy, planned: Passage) -> str:
    end = position(remedy.end.lat, remedy.end.lon)
    if remedy.change == "speed":
        order = f"make {remedy.size:g} kn as far as {end}"
    else:
        out, back = (f"{wording.bearing(leg.at(0.0)[2])} for {leg.length_nm:.0f} NM" for leg in remedy.legs)
        order = f"steer {out} to {position(*remedy.legs[0].end)}, then {back} to rejoin at {end}"
    text = f"From {moment(remedy.start.time)} {order}. {'Costs' if remedy.cost_h >= 0 else 'Saves'} "
    text += f"{duration(abs(remedy.cost_h))}."
    held = remedy.held
    if is_over := any(step.acceptable is False for step in held):
        text += " It leaves the danger, but is still to be avoided as over the standard."
    elif held:
        text += f" Least margin {rounded_down(min(step.margin_m or 0.0 for step in held)):.1f} m."
    text += " Part of it is marginal." * (not is_over and any(step.verdict == "marginal" for step in held))
    if cautions := sorted({each for step in held if step.cell for each in step.cell.cautions}):
        text += f" Caution: {', '.join(cautions)}."
    if remedy.passage.unsafe:
        text += (
            f" {duration(remedy.passage.hours_judged(False))} {'in all' if is_over else 'elsewhere'} remain to avoid."
        )
    if (more := remedy.passage.hours_judged(None) - planned.hours_judged(None)) > 0.05:
        text += f" A further {duration(more)} then cannot be judged."
    return text


def describe_stay(stretch: Stretch) -> str:
    """The headings on which she may lie, in a stretch to avoid."""
    if not (good := stretch.acceptable_headings_deg):
        return "No one heading is acceptable throughout the stay. Do not lie stopped here."
    return f"Acceptable headings throughout the stay: {headings(good)}. Stop here only if she can hold one."


def remedy_lines(voyage: Voyage, stretch: Stretch) -> list[str]:
    """Nothing, if the stretch has not been searched. For a stay, the headings on which she may lie."""
    if stretch.acceptable is False and stretch.acceptable_headings_deg is not None:
        return [describe_stay(stretch)] + [BALLAST_HINT] * (not stretch.acceptable_headings_deg)
    if stretch.first not in voyage.remedies:
        return []
    found = [f"By {r.change}: {describe_remedy(r, voyage.passage)}" for r in voyage.remedies[stretch.first]]
    other = "route" if _is_under_way(voyage) else "departure or route"
    lines = found or [f"No change of speed or of course alone was found to clear it. Try another {other}."]
    return lines + [BALLAST_HINT] * may_want_ballast(voyage, stretch)


def may_want_ballast(voyage: Voyage, stretch: Stretch) -> bool:
    """Whether a stretch has been searched, and no change of speed or course was found that clears it."""
    if (remedies := voyage.remedies.get(stretch.first)) is None:
        return False
    return not any(all(step.acceptable is not False for step in each.held) for each in remedies)


def step_row(step: Step) -> list[str]:
    """Under `STEP_HEADINGS`. A star marks a speed below the planned one."""
    sea, cell = step.sea, step.cell
    waves = ["–"] * 3
    if sea is not None:
        waves = [f"{sea.hs_m:.1f}", f"{sea.dominant.tp_s:.1f}", wording.bearing(sea.dominant.from_deg)]
    allowed = "–" if cell is None else wording.allowed_height(cell)
    if sea and step.acceptable and step.max_hs_m and round(sea.hs_m, 1) > rounded_down(step.max_hs_m):
        waves[0], allowed = f"{sea.hs_m:.2f}", f"{step.max_hs_m:.2f} m"  # tenths would show the sea as too high
    elif sea and step.max_hs_m and step.max_hs_m < sea.hs_m and round(sea.hs_m, 1) <= rounded_down(step.max_hs_m):
        waves[0] = f"{rounded_down(step.max_hs_m) + 0.1:.1f}"  # up, or it would not show as too high
    remark = step.unknown_kind or ("caution" if step.acceptable and cell and cell.cautions else "")
    remark = remark or ", ".join(filter(None, (grade(step), "stopped" * step.is_stopped)))
    return [
        moment(step.time),
        position(step.lat, step.lon),
        wording.bearing(step.course_deg),
        f"{'*' * step.is_slowed}{step.speed_kn:.1f}",
        *waves,
        allowed,
        word_for(step) + (f" ({remark})" if remark else ""),
    ]


def scan_row(passage: Passage) -> list[str]:
    """Under `SCAN_HEADINGS`."""
    hours = (duration(passage.hours_judged(verdict)) for verdict in (False, None))
    times = (moment(passage.departure), moment(passage.arrival))
    return [*times, *hours, least_margin(passage), heading(passage)]


def scan_summary(voyage: Voyage) -> str:
    """A departure is never called better for running out of the forecast."""
    if not voyage.departures:
        return ""
    unknown_h = voyage.passage.hours_judged(None) + _MORE_UNKNOWN_H
    for passage in voyage.departures:
        if passage.acceptable:
            return f"The first departure that is acceptable throughout is {moment(passage.departure)}."
    for passage in voyage.departures:
        if not passage.unsafe and passage.hours_judged(None) <= unknown_h and passage.least_margin_m is not None:
            return (
                f"The first departure with no step to avoid is {moment(passage.departure)}, "
                f"but {duration(passage.hours_judged(None))} of it cannot be judged."
            )
    return "None of the departures tried is known to be acceptable throughout."
