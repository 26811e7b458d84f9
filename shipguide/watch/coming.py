"""What the banner and the alert say of an outlook."""

from datetime import datetime, timedelta
from typing import NamedTuple

from shipguide.base.rounding import rounded_down
from shipguide.guidance import wording
from shipguide.guidance.advice import Alternative
from shipguide.guidance.voyage import outlook_wording
from shipguide.guidance.voyage import wording as passage_wording
from shipguide.guidance.voyage.outlook import Outlook
from shipguide.guidance.witness.findings import HEAVY_ROLL

# An alert is raised so long before the time to act, and again at each later one.
WARNING_TIMES = (timedelta(hours=3), timedelta(minutes=30), timedelta())


class Coming(NamedTuple):
    until: str  # under the verdict's word
    line: str  # what comes
    order: str = ""  # before the offers
    offers: tuple[Alternative, ...] = ()
    note: str = ""
    is_near: bool = False
    is_calm: bool = False  # no zone to avoid is in sight


def stage(outlook: Outlook, now: datetime) -> int:
    """How many of the warning times have come. What is only over the standard is warned of once."""
    times = WARNING_TIMES if outlook.danger and outlook.danger.danger else WARNING_TIMES[:1]
    return sum(outlook.act_by.time - now <= each for each in times) if outlook.act_by else 0


def coming(outlook: Outlook, now: datetime) -> Coming:
    """For a ship whose present verdict is acceptable."""
    last, danger, trouble = outlook.acceptable_until, outlook.danger, outlook.trouble
    old = passage_wording.age(outlook.passage, now, False)
    until = "for now only" if last is None or last <= now else f"until {_clock(last, outlook)} UTC"
    if danger is None or outlook.act_by is None:
        if trouble is None:
            return Coming(
                until,
                f"Nothing to avoid in the next {wording.time_left(timedelta(hours=outlook.passage.hours))}.",
                note=old,
                is_calm=True,
            )
        line = f"Unknown from {_clock(trouble.steps[0].time, outlook)}."
        why = f"{passage_wording.why_unknown(trouble.steps[0]).capitalize()}."
        return Coming(
            until, line, note=" ".join([old, why, *outlook_wording.what_to_do(outlook)]).strip(), is_calm=True
        )
    line, is_near = _danger(outlook, now, with_span=True), stage(outlook, now) > 0
    lasting = [each for each in outlook.changes or () if each.clears]
    if not lasting:
        return Coming(until, line, "", (), " ".join([old, *outlook_wording.what_to_do(outlook)]).strip(), is_near)
    coast = [wording.course_and_speed(each.to) for each in lasting if each.meets_coast]
    least_m = rounded_down(min(each.least_margin_m for each in lasting))
    note = f"{old} At least {least_m:.1f} m to spare on the way."
    note += f" ▲ {' and '.join(coast)}: meets the coast." if coast else ""
    return Coming(until, line, f"{_deadline(outlook, now)} go to:", tuple(c.to for c in lasting), note.strip(), is_near)


def marginal_from(outlook: Outlook, now: datetime) -> str:
    """When the hours under "until" turn marginal, if they do."""
    first = outlook.passage.stretches[0]
    steps = (step for step in first.moments if first.acceptable and step.verdict == "marginal")
    return next((f"Marginal from {_clock(max(step.time, now), outlook)}." for step in steps), "")


def danger_lasts(outlook: Outlook, *, is_danger: bool) -> str:
    """For a ship that holds on in a zone to avoid: when it turns to danger, or else when she is known to be out."""
    if outlook.danger is None or outlook.danger.first != 0:
        return ""
    if not is_danger and (grave := next((step for step in outlook.danger.moments if step.danger), None)):
        return f"DANGER from {_clock(grave.time, outlook)}"
    return f"until {_clock(outlook.danger.until.time, outlook)} UTC" if outlook.danger.until.acceptable else ""


def alert_text(outlook: Outlook, now: datetime) -> str:
    return f"{_danger(outlook, now)} {_deadline(outlook, now)} alter course or speed."


def for_the_record(outlook: Outlook, now: datetime) -> str:
    """What the banner says of the coming hours, with no time to go, for the log and the page for the log book."""
    if outlook.danger is None or outlook.act_by is None:
        found = coming(outlook, now)
        return f"Acceptable {found.until}. {found.line}"
    offers = " or ".join(wording.course_and_speed(each.to) for each in outlook.changes or () if each.clears)
    return f"{_danger(outlook, now)} {_deadline(outlook, now)} go to {offers}." if offers else alert_text(outlook, now)


def _danger(outlook: Outlook, now: datetime, *, with_span: bool = False) -> str:
    """The span is for a ship whose clocks do not keep UTC."""
    assert outlook.danger is not None
    begins, worst = outlook.danger.steps[0].time, outlook.danger.worst.cell
    span = f", in {wording.time_left(begins - now)}" if with_span else ""
    at_once = "now" if worst and worst.governed_by == HEAVY_ROLL else "now, by the forecast"
    when = at_once if begins <= now else f"from {_clock(begins, outlook)}{span}"
    grave = next((step for step in outlook.danger.moments if step.danger), None)
    is_grave_at_once = grave is not None and grave.time <= max(begins, now)
    word = wording.heading("AVOID", "danger" if is_grave_at_once else "over the standard")
    later = f" Danger from {_clock(grave.time, outlook)}." if grave and not is_grave_at_once else ""
    return f"{word} {when}: {(worst and wording.cause(worst)) or 'too high a sea'}.{later}"


def _deadline(outlook: Outlook, now: datetime) -> str:
    assert outlook.act_by is not None
    return "Now" if outlook.act_by.time <= now else f"By {_clock(outlook.act_by.time, outlook)}"


_clock = outlook_wording.clock
