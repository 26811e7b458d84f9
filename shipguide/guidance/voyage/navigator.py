"""Sailing legs through a forecast, and judging the steps. Sailing is cheap; judging may need a simulation."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from typing import Protocol

from shipguide.base.errors import CancelledError, InputError, require_range
from shipguide.guidance.advice import Situation
from shipguide.guidance.cautions import CautionLimits
from shipguide.guidance.standard import Limits, Standard
from shipguide.guidance.verdicts import Places, Verdicts
from shipguide.guidance.voyage.passage import Step
from shipguide.guidance.voyage.route import Leg
from shipguide.guidance.voyage.speed_loss import attainable_speed_kn
from shipguide.sea.forecast import Forecast, NoForecastError
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition

STEP_RANGE_H = (0.25, 6.0)
MAX_STEPS = 20_000
_MOMENT_H = 1e-6


class Judge(Protocol):
    """The part of `shipguide.api.Advisor` that a voyage uses."""

    def verdicts(
        self, situation: Situation, places: Places, *, cancelled: Callable[[], bool] = ...
    ) -> Iterator[Verdicts]: ...


@dataclass(frozen=True)
class Rules:
    """The ship and what she is judged by: a `Situation` without its sea, course and speed."""

    condition: Condition
    limits: Limits | None = None
    standard: Standard = field(default_factory=Standard)
    caution_limits: CautionLimits = field(default_factory=CautionLimits)
    may_be_off: bool = False

    @classmethod
    def of(cls, asked: Situation) -> "Rules":
        return cls(asked.condition, asked.limits, asked.standard, asked.caution_limits, asked.may_be_off)

    @property
    def applied_limits(self) -> Limits:
        return (self.limits or Limits.of(self.condition.loading)).within(self.condition)

    def situation(self, sea: Sea, course_deg: float | None = None, speed_kn: float | None = None) -> Situation:
        judged_by = (self.standard, self.caution_limits, self.may_be_off)
        return Situation(self.condition, sea, self.limits, course_deg, speed_kn, *judged_by)


class Navigator:
    """Asks for one course and speed in each sea, and never twice for the same."""

    def __init__(
        self,
        rules: Rules,
        forecast: Forecast,
        judge: Judge,
        step_h: float = 3.0,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> None:
        require_range("the step", step_h, *STEP_RANGE_H, "hours")
        self.rules, self.step_h = rules, step_h
        self._forecast, self._judge, self._cancelled = forecast, judge, cancelled
        self._now = datetime.now(UTC)  # against which the forecast's age is told
        self._verdicts: dict[tuple[Sea, float, float], Verdicts] = {}

    def sail(self, legs: Sequence[Leg], departure: datetime) -> Iterator[Step]:
        """Unjudged steps: one every `step_h` from the departure, one at the start of each leg, and the arrival."""
        clock_h, before_nm, count = 0.0, 0.0, 0
        for leg in legs:
            clock_h, run_nm = clock_h + leg.wait_h, 0.0
            while True:
                if (count := count + 1) > MAX_STEPS:
                    raise InputError(f"the passage has more than {MAX_STEPS:,} steps, which is the limit")
                step = self._step(leg, run_nm, before_nm, departure + timedelta(hours=clock_h))
                to_next_h = (math.floor((clock_h + _MOMENT_H) / self.step_h) + 1) * self.step_h - clock_h
                to_end_h = (leg.length_nm - run_nm) / step.speed_kn
                ends = to_end_h <= to_next_h + _MOMENT_H
                hours = to_end_h if ends else to_next_h
                yield replace(step, hours=hours)
                clock_h, run_nm = clock_h + hours, run_nm + hours * step.speed_kn
                if ends:
                    break
            if leg is legs[-1]:
                yield self._step(leg, leg.length_nm, before_nm, departure + timedelta(hours=clock_h))
            before_nm += leg.length_nm

    def judged(self, step: Step) -> Step:
        """With its verdict, if it has a sea."""
        if step.sea is None:
            return step
        key = (step.sea, step.course_deg, step.speed_kn)
        if key not in self._verdicts:
            self._heed_cancellation()
            answers = self._judge.verdicts(self.rules.situation(step.sea), [key[1:]], cancelled=self._cancelled)
            self._verdicts[key] = deque(answers, maxlen=1)[0]
        found = self._verdicts[key]
        step = replace(step, cell=found.cells[0], source=found.source, notes=step.notes + found.warnings)
        if step.acceptable is None:
            return replace(step, unknown_kind="no result", unknown_reason="this sea lies outside the model's range")
        return step

    def _step(self, leg: Leg, run_nm: float, before_nm: float, time: datetime) -> Step:
        self._heed_cancellation()
        if leg.speed_kn is None:
            raise InputError(f"the route gives no speed for leg {leg.number}; give a speed for the passage")
        (lat, lon, course), condition = leg.at(run_nm), self.rules.condition
        speed = min(leg.speed_kn, condition.ship.service_speed_kn)
        step = Step(time, lat, lon, before_nm + run_nm, leg.number, round(course, 1) % 360, leg.speed_kn, speed, 0.0)
        try:
            reading = self._forecast.at(lat, lon, time)
            sea = reading.sea
        except NoForecastError as error:
            return replace(step, unknown_kind=error.kind, unknown_reason=str(error))
        except InputError as error:
            return replace(step, unknown_kind="unusable", unknown_reason=str(error))
        speed = min(speed, round(attainable_speed_kn(condition, sea, course), 2))
        return replace(step, sea=sea, speed_kn=speed, notes=reading.labelled_sea(self._now).notes)

    def _heed_cancellation(self) -> None:
        if self._cancelled():
            raise CancelledError
