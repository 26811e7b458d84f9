"""What happened in an exercise, and whether its goal was met."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from shipguide.base.constants import HOUR, KNOT, Floats
from shipguide.guidance.advice import Advice
from shipguide.guidance.wording import describe_sea
from shipguide.sea.waves import Sea
from shipguide.training.changes import Change, EngineChange
from shipguide.training.coach import Coach, allowed_m
from shipguide.training.decisions import grace_s, unheeded_s
from shipguide.training.helm import Order
from shipguide.training.scenario import Scenario
from shipguide.training.track import STEP_S, Track

if TYPE_CHECKING:  # it brings the compiler, which is slow to import
    from shipguide.training.exercise import Exercise

NAUTICAL_MILE_M = KNOT * HOUR
UNJUDGED = "It was sailed without guidance, so the decisions are not judged."


@dataclass(frozen=True)
class Peak:
    value: float
    time_s: float
    passed_s: float | None  # when the limit was first passed


@dataclass(frozen=True)
class Check:
    """One part of the goal. `met` is None if it cannot be told."""

    what: str
    result: str
    met: bool | None


@dataclass(frozen=True, eq=False)
class Debrief:
    scenario: Scenario
    track: Track
    sailed_s: float
    capsized: bool
    roll_deg: Peak
    acceleration_g: Peak
    made_good_nm: float
    avoid_spans_s: tuple[tuple[int, int], ...]
    unknown_s: int  # with no verdict
    orders: tuple[Order, ...]
    advice: tuple[tuple[int, Advice], ...]  # each with its time
    warnings: tuple[str, ...]
    margins_m: Floats  # for each second: the maximum Hs less the sea of the advice, or NaN
    unheeded_s: int | None = None  # in an avoid zone and not leaving it; None if it was sailed without guidance
    changes: tuple[Change, ...] = ()  # the instructor's, which the true sea of `scenario` includes
    wrong_forecast: tuple[int, Sea] | None = None  # when its Hs was furthest from the true sea's, and what it said
    trainee: str = ""

    @property
    def avoid_s(self) -> int:
        return sum(end - start for start, end in self.avoid_spans_s)

    @property
    def kept_limits(self) -> bool:
        return not self.capsized and (self.roll_deg.passed_s, self.acceleration_g.passed_s) == (None, None)

    @property
    def decisions(self) -> Check | None:
        """By the instructor's bound on the time in avoid zones, or else by how long the advice went unheeded."""
        if (minutes := self.scenario.goal.avoid_minutes) is not None:
            what, spent_s, most_s = f"At most {minutes:g} min in avoid zones", self.avoid_s, 60 * minutes
        elif self.unheeded_s is not None:
            spent_s, most_s = self.unheeded_s, grace_s(self.scenario)
            what = f"At most {round(most_s / 60, 1):g} min in avoid zones without acting on the advice"
        else:
            return None
        is_sure = self.sailed_s >= self.scenario.duration_s and spent_s + self.unknown_s <= most_s
        return Check(
            what, f"{spent_s / 60:.1f} min" if self.advice else "unknown", spent_s <= most_s and (is_sure or None)
        )

    @property
    def checks(self) -> list[Check]:
        """An exercise that was stopped early can have failed, but not passed."""
        goal, roll, lateral = self.scenario.goal, self.roll_deg, self.acceleration_g
        so_far = True if self.sailed_s >= self.scenario.duration_s else None
        checks = [Check("Stay upright", "capsized", False)] if self.capsized else []
        if goal.limits.roll_deg is not None:
            what = f"Roll under {goal.limits.roll_deg:g}°"
            checks.append(Check(what, f"{roll.value:.1f}°", roll.passed_s is None and so_far))
        what = f"Lateral acceleration under {goal.limits.acceleration_g:g} g"
        checks.append(Check(what, f"{lateral.value:.2f} g", lateral.passed_s is None and so_far))
        if goal.made_good_nm is not None:
            met = so_far and self.made_good_nm >= goal.made_good_nm
            checks.append(Check(f"Make good {goal.made_good_nm:g} nm", f"{self.made_good_nm:.1f} nm", met))
        return [*checks, *filter(None, [self.decisions])]

    @property
    def goal_met(self) -> bool | None:
        results = {check.met for check in self.checks}
        return False if False in results else None if None in results else True


def debrief_of(exercise: Exercise, coach: Coach | None = None, notes: tuple[str, ...] = ()) -> Debrief:
    """Of the exercise so far. The time that the coach has not covered counts as unknown."""
    scenario, track, changes = exercise.scenario_at(math.inf), exercise.track, tuple(exercise.changes)
    end, limits, course = track.at(track.end_s), scenario.goal.limits, math.radians(scenario.course_deg)
    bulletins = coach.in_force() if coach else []
    margins, orders = _margins_m(track, bulletins), tuple(exercise.orders)
    edges = np.flatnonzero(np.diff(margins < 0, prepend=False, append=False)).reshape(-1, 2)
    notes += scenario.notes if coach else (*scenario.notes, UNJUDGED)
    warnings = (*notes, *exercise.vessel.warnings(), *(each for _, advice in bulletins for each in advice.warnings))
    return Debrief(
        scenario,
        track,
        end.time_s,
        exercise.capsized,
        _peak(track.column("roll_deg"), limits.roll_deg),
        _peak(track.column("acceleration_g"), limits.acceleration_g),
        (end.east_m * math.sin(course) + end.north_m * math.cos(course)) / NAUTICAL_MILE_M,
        tuple((int(start), int(stop)) for start, stop in edges),
        int(np.isnan(margins).sum()),
        orders,
        tuple((span.start, advice) for span, advice in bulletins),
        tuple(dict.fromkeys(warnings)),
        margins,
        unheeded_s(scenario, orders, bulletins, _under_power(margins, changes)) if coach else None,
        changes,
        _wrong_forecast(exercise, int(end.time_s)),
        exercise.trainee,
    )


def _under_power(margins: Floats, changes: tuple[Change, ...]) -> Floats:
    """The margins, but zero while the engine is stopped: that time is not held against the trainee."""
    is_stopped = np.zeros(len(margins), bool)
    for change in changes:
        if isinstance(change, EngineChange):
            is_stopped[change.time_s :] = change.stopped
    return np.where(is_stopped, 0.0, margins)


def _wrong_forecast(exercise: Exercise, end_s: int) -> tuple[int, Sea] | None:
    wrong = []
    for time_s in (*range(0, end_s, 60), end_s):
        scenario = exercise.scenario_at(time_s)
        told, sea = scenario.forecast_at(time_s), scenario.sea_at(time_s)
        if describe_sea(told) != describe_sea(sea):
            wrong.append((round(abs(told.hs_m - sea.hs_m), 2), time_s, told))
    return max(wrong, key=lambda each: each[:2])[1:] if wrong else None


def _margins_m(track: Track, bulletins: list[tuple[slice, Advice]]) -> Floats:
    """For each second, the maximum Hs on her heading and speed less the sea of the advice in force, or NaN."""
    seconds = int(track.end_s)
    headings, speeds = (track.column(name)[:: round(1 / STEP_S)][:seconds] for name in ("heading_deg", "speed_kn"))
    margins = np.full(seconds, np.nan)
    for span, advice in bulletins:
        if len(headings[span]):
            margins[span] = allowed_m(advice, headings[span], speeds[span]) - advice.situation.sea.hs_m
    return margins


def _peak(values: Floats, limit: float | None) -> Peak:
    sizes = np.abs(values)
    over = np.flatnonzero(sizes > (limit or math.inf))
    return Peak(float(sizes.max()), STEP_S * int(sizes.argmax()), STEP_S * int(over[0]) if len(over) else None)
