"""The bridge's state as the words of a handover: the present, the coming hours, and what to do by when."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from shipguide.formats.results.advice_csv import computed_for
from shipguide.guidance import wording
from shipguide.guidance.grounds import Withheld
from shipguide.guidance.voyage import outlook_wording
from shipguide.guidance.voyage import wording as passage_wording
from shipguide.guidance.voyage.outlook import Outlook
from shipguide.guidance.voyage.passage import WORST_FIRST, Step
from shipguide.live.alerts import Alert
from shipguide.watch import coming
from shipguide.watch.banner import Banner, banner_of
from shipguide.watch.state import State

HOURS = 12
HOUR_HEADINGS = ("Hours [UTC]", *passage_wording.STEP_HEADINGS[2:])


class Hour(NamedTuple):
    row: list[str]  # under `HOUR_HEADINGS`
    worst: Step


class Handover(NamedTuple):
    heading: str  # such as "ACCEPTABLE until 14:20 UTC"
    reason: str
    facts: dict[str, str]
    to_do: list[str]  # the soonest first
    ahead: list[str]  # what comes, or why that is not known
    hours: list[Hour]


def handover_of(state: State) -> Handover:
    """The outlook is given only beside a verdict, and none of it is acceptable while that is withheld."""
    banner, outlook = banner_of(state), state.outlook if state.advice else None
    heading = f"{wording.heading(banner.word, banner.qualifier)} {banner.until}".strip()
    present = heading, f"{banner.reason} {banner.ahead}".strip(), _facts(state, banner)
    to_do = _to_do_now(state, banner)
    if outlook is None:
        why = state.outlook_problem or f"No outlook: {'it is being worked out' if state.advice else 'no verdict'}."
        return Handover(
            *present, [*to_do, "Judge the coming hours by other means. Do not take them as safe."], [why], []
        )
    to_do += _to_do_later(state, outlook)
    return Handover(*present, to_do or ["No change is called for."], _ahead(state, outlook), _hours(state, outlook))


def _facts(state: State, banner: Banner) -> dict[str, str]:
    advice = state.advice
    inputs = computed_for(advice) if advice else {}
    steering = wording.course_and_speed(advice.present) if advice and advice.present else ""
    facts = {
        "Time": f"{state.minute:%Y-%m-%d %H:%M} UTC",
        "Sensors": "A REPLAY OR AN EXERCISE, and not her own" * state.is_practice,
        "Position": state.position or "not known",
        "Steering": steering and f"{steering}, {'by the sensors' if state.is_sensed else 'as entered'}",
        "Margin": banner.margin,
        "Motion": "" if banner.offers or banner.ahead else banner.detail,
        "Sea": inputs.get("Sea", ""),
        "Loading": inputs.get("Loading", ""),
        "Limits": wording.describe_limits(advice.situation.applied_limits) if advice else "",
        "Alerts": "\n".join(map(_alert, state.alerts)) or "none",
        "Warnings": "\n".join(advice.warnings) if advice else "",
    }
    return {label: text for label, text in facts.items() if text}


def _alert(alert: Alert) -> str:
    ended = "" if alert.is_active else "ended, "
    return f"{alert.text} ({ended}{'acknowledged' if alert.is_acknowledged else 'not acknowledged'})"


def _to_do_now(state: State, banner: Banner) -> list[str]:
    lines = [f"Now: {state.withheld.text}"] if state.withheld else []
    if state.advice is None or state.advice.present is None:
        return lines or [f"Now: {banner.reason}"]
    if banner.offers and not banner.ahead:
        offers = " or ".join(map(wording.course_and_speed, banner.offers))
        order = banner.detail if banner.detail.startswith("Now") else f"Now: {banner.detail}"
        return [*lines, f"{order} {offers}. {banner.note}".strip()]
    if state.advice.present.acceptable:
        return lines
    return lines or [f"Now: do not take this course and speed as safe. {banner.detail}".strip()]


def _to_do_later(state: State, outlook: Outlook) -> list[str]:
    """As on the banner, the outlook's changes are offered only to a ship whose present verdict is acceptable."""
    if state.advice and state.advice.present and state.advice.present.acceptable:
        return outlook_wording.what_to_do(outlook) + [outlook_wording.CHANGE_CAVEAT] * bool(outlook.changes)
    is_later = outlook.danger and outlook.act_by and outlook.danger.first > 0
    return [coming.alert_text(outlook, state.minute)] if is_later else []


def _ahead(state: State, outlook: Outlook) -> list[str]:
    lines = outlook_wording.what_comes(outlook) if outlook.trouble or not state.withheld else []
    if state.withheld:
        lines.insert(0, f"No hour is known to be safe while the verdict is withheld ({state.withheld.reason.value}).")
    if (end := outlook.passage.moments[-1].time) < state.minute + timedelta(hours=HOURS):
        lines.append(f"The outlook ends at {outlook_wording.clock(end, outlook)}.")
    age = passage_wording.age(outlook.passage, state.minute, outlook.is_hindcast)
    return list(filter(None, (*lines, age, *outlook.notes)))


def _hours(state: State, outlook: Outlook) -> list[Hour]:
    """Each hour by its worst moment, with the moments on either side of it, so that no short danger is missed."""
    moments, now = outlook.passage.moments, state.minute
    times = [step.time for step in moments]
    whole = now.replace(minute=0, second=0, microsecond=0)
    ends = [whole + timedelta(hours=n + 1) for n in range(HOURS + (whole < now))]
    hours = []
    for start, end in pairwise([now, *ends]):
        if start < times[-1]:
            within = moments[max(bisect_right(times, start) - 1, 0) : bisect_left(times, end) + 1]
            worst = min((_as_shown(step, state.withheld) for step in within), key=_gravity)
            hours.append(Hour([_span(start, min(end, times[-1])), *passage_wording.step_row(worst)[2:]], worst))
    return hours


def _as_shown(step: Step, withheld: Withheld | None) -> Step:
    if withheld is None or not step.acceptable:
        return step
    return replace(step, cell=None, withheld=withheld, unknown_kind=withheld.reason)


def _gravity(step: Step) -> tuple[int, bool, bool, float]:
    """The least for the worst. Of moments that are unknown, that is the one with the highest sea."""
    is_free = not (step.cell and step.cell.cautions)
    return WORST_FIRST.index(step.verdict), not step.danger, is_free, (step.max_hs_m or 0.0) - (step.hs_m or 0.0)


def _span(start: datetime, end: datetime) -> str:
    return f"{start:%H:%M}–{end:%H:%M}"
