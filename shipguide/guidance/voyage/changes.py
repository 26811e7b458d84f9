"""Another course and speed, sailed on from the time to act: how long it lasts, and how much margin it keeps."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from shipguide.base.angles import turn_deg
from shipguide.guidance.advice import Alternative, Cell, Verdicts
from shipguide.guidance.grounds import Reason
from shipguide.guidance.question import Places, Rules
from shipguide.guidance.routing.waters import ClosedArea
from shipguide.guidance.voyage.lookout import within_waters
from shipguide.guidance.voyage.navigator import Navigator
from shipguide.guidance.voyage.passage import Step, Stretch
from shipguide.guidance.wording import course_and_speed, grade
from shipguide.sea.waves import Sea

_ON_THE_WAY = np.linspace(0.0, 1.0, 10)[1:-1]  # the shares of a change at which it is judged


@dataclass(frozen=True)
class Change:
    """A course and speed to hold from the outlook's `act_by`. It is judged at what she can hold of that speed."""

    to: Alternative
    last: Step  # the last moment that is acceptable
    then: Step | None  # the first that is not, or None if the outlook ends first
    clears: bool  # it is known to outlast the danger, and leads into no other
    tightest: Step  # the acceptable moment with the least margin
    is_marginal: bool  # at any time until `last`
    is_thin: bool  # likewise, with less than half of the margin
    passes: Cell | None  # the worst that she passes through as she turns or changes speed, if that is to be avoided

    @property
    def least_margin_m(self) -> float:
        return self.tightest.margin_m or 0.0

    @property
    def meets_coast(self) -> bool:
        return self.then is not None and self.then.unknown_kind in ("land", Reason.CROSSES_LAND)

    @property
    def meets_danger(self) -> bool:
        return self.then is not None and self.then.acceptable is False

    @property
    def merit(self) -> tuple[tuple[bool, ...], bool, datetime, float]:
        """Only those that are level in the first part are offered together."""
        is_through_danger = self.passes is not None and self.passes.danger
        level = (True, not is_through_danger, not self.is_marginal, not self.is_thin) if self.clears else (False,)
        return level, self.passes is None, self.last.time, self.least_margin_m * self.is_marginal


def change_to(
    cell: Alternative,
    start: Step,
    danger: Stretch,
    end: datetime,
    navigator: Navigator,
    closed: tuple[ClosedArea, ...],
    verdicts: Callable[[Rules, Sea, Places], Verdicts],
) -> Change | None:
    """None if it is not acceptable even at first. It ends before the coast and before a closed area."""
    assert start.sea is not None
    hours = (end - start.time) / timedelta(hours=1)
    moments = list(navigator.steer((start.lat, start.lon), cell.course_deg, cell.speed_kn, start.time, hours))
    good, then = [], None
    for step in navigator.in_turn(within_waters(moments, closed)):
        if not step.acceptable:
            then = step
            break
        good.append(step)
    if not good:
        return None
    clears = then is None or (then.acceptable is None and good[-1].time >= danger.moments[-1].time)
    tightest = min(good, key=lambda step: step.margin_m or 0.0)
    courses = (start.course_deg + _ON_THE_WAY * turn_deg(start.course_deg, cell.course_deg)) % 360.0
    speeds = start.speed_kn + _ON_THE_WAY * (good[0].speed_kn - start.speed_kn)
    way = verdicts(
        navigator.rules.at(start.time), start.sea, list(zip(courses.tolist(), speeds.tolist(), strict=True))
    ).cells
    worse = [each for each in way if each.acceptable is False and (start.acceptable or each.danger > start.danger)]
    passes = min(worse, key=lambda each: (not each.danger, each.max_hs_m or 0.0), default=None)
    is_marginal = any(step.verdict == "marginal" for step in good)
    is_thin = not all(step.has_margin(navigator.rules.margin / 2) for step in good)
    warnings = (
        f"The way there passes {course_and_speed(passes)} ({grade(passes)}). Do not linger in it." if passes else "",
        "Part of the time is marginal." * is_marginal,
    )
    to = replace(cell, warning=" ".join(filter(None, warnings)) or None)
    return Change(to, good[-1], then, clears, tightest, is_marginal, is_thin, passes)
