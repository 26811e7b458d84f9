"""Sailing legs through a forecast, and judging the steps. Sailing is cheap; judging may need a simulation."""

import math
from bisect import bisect_right
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import partial

from shipguide.base.errors import CancelledError, InputError, require_range
from shipguide.guidance.advice import Situation
from shipguide.guidance.cautions import CautionLimits
from shipguide.guidance.standard import Limits, Standard
from shipguide.guidance.verdicts import Verdicts
from shipguide.guidance.voyage.judging import Judge, judge_moment, judged_moments, places_of, with_verdicts
from shipguide.guidance.voyage.passage import IN_PORT, PILOTAGE, Passage, Step
from shipguide.guidance.voyage.route import Leg, Position, rhumb_end
from shipguide.guidance.voyage.speed_loss import attainable_speed_kn, power_kw
from shipguide.sea.forecast import Forecast, NoForecastError
from shipguide.sea.sampling import for_passage
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition

MOMENT_EVERY_H = 0.25  # at which she is sailed, whatever is listed
JUDGED_EVERY_H = 3.0  # at the least
STEP_RANGE_H = (MOMENT_EVERY_H, 6.0)
MAX_STEPS = 20_000
MAX_HOURS = MAX_STEPS * MOMENT_EVERY_H
MAX_PILOTAGE_NM = 200.0
_INSTANT_H = 1e-6
_LAST_LATITUDE_DEG = 89.5

_Place = Callable[[float, datetime], Step]  # the ship at a distance run and a time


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


class _Clock:
    """The hours after a departure at which the ship is looked at: at even intervals, and at the forecast's steps."""

    def __init__(self, departure: datetime, every_h: float, forecast: Forecast) -> None:
        self._departure, self._every_h = departure, every_h
        self._steps_h = [(time - departure) / timedelta(hours=1) for time in getattr(forecast, "times", ())]

    def time(self, hours: float) -> datetime:
        return self._departure + timedelta(hours=hours)

    def next_h(self, hours: float) -> float:
        even_h = (math.floor((hours + _INSTANT_H) / self._every_h) + 1) * self._every_h
        return min(even_h, self._step_after_h(hours + _INSTANT_H))

    def must_be_judged(self, hours: float) -> bool:
        return _is_multiple(hours, JUDGED_EVERY_H) or self._step_after_h(hours - _INSTANT_H) < hours + _INSTANT_H

    def _step_after_h(self, hours: float) -> float:
        index = bisect_right(self._steps_h, hours)
        return self._steps_h[index] if index < len(self._steps_h) else math.inf


def _is_multiple(hours: float, of_h: float) -> bool:
    return abs(math.remainder(hours, of_h)) < _INSTANT_H


class Navigator:
    """Asks for one course and speed in each sea, and never twice for the same.

    `step_h` only says which moments are listed, and is rounded to a quarter of an hour. Land in the forecast within
    `pilotage_nm` of either end of a passage is pilotage, and is not judged. With `holds_speed` the ship makes the
    speed that she is given, whatever the sea. With `as_present` each moment is judged as `advise` judges the present
    course and speed, which is marginal beside a zone to avoid.
    """

    def __init__(
        self,
        rules: Rules,
        forecast: Forecast,
        judge: Judge,
        step_h: float = 3.0,
        cancelled: Callable[[], bool] = lambda: False,
        *,
        pilotage_nm: float = 0.0,
        holds_speed: bool = False,
        as_present: bool = False,
    ) -> None:
        require_range("the step", step_h, *STEP_RANGE_H, "hours")
        require_range("the pilotage", pilotage_nm, 0.0, MAX_PILOTAGE_NM, "NM")
        self.rules, self.step_h = rules, round(step_h / MOMENT_EVERY_H) * MOMENT_EVERY_H
        self._forecast, self._judge, self._cancelled = for_passage(forecast), judge, cancelled
        self._pilotage_nm, self._holds_speed, self._as_present = pilotage_nm, holds_speed, as_present
        self.now = datetime.now(UTC)  # against which the forecast's age is told
        self._verdicts: dict[tuple[object, ...], Verdicts] = {}

    def sail(
        self, legs: Sequence[Leg], departure: datetime, every_h: float = MOMENT_EVERY_H, until_h: float = math.inf
    ) -> Iterator[Step]:
        """Unjudged moments, up to the arrival or to `until_h` after the departure.

        There is one every `every_h`, one at each step of the forecast, and one at each end of every leg and stay.
        """
        clock, length_nm = _Clock(departure, every_h, self._forecast), sum(leg.length_nm for leg in legs)
        planned_h = sum(leg.wait_h + leg.length_nm / (leg.speed_kn or math.inf) for leg in legs)
        if min(planned_h, until_h) > MAX_HOURS:
            raise InputError(f"the passage takes more than {MAX_HOURS:,.0f} hours, which is the limit")
        clock_h, before_nm = 0.0, 0.0
        for leg in legs:
            wait_h = leg.wait_from(clock.time(clock_h))
            if wait_h and leg is legs[0]:
                clock_h, why = min(wait_h, until_h), "the stay is at the first waypoint"
                yield replace(_stopped(leg, 0.0, departure), hours=clock_h, unknown_kind=IN_PORT, unknown_reason=why)
            elif wait_h:
                end_h = min(clock_h + wait_h, until_h)
                clock_h = yield from self._run(partial(self._at_stay, leg, before_nm), clock, clock_h, end_h)
                if clock_h >= until_h:
                    return
            place = partial(self._on_leg, leg, before_nm, length_nm)
            clock_h = yield from self._run(place, clock, clock_h, until_h, leg.length_nm)
            if clock_h >= until_h:
                return
            before_nm += leg.length_nm

    def steer(
        self, start: Position, course_deg: float, speed_kn: float, time: datetime, hours: float
    ) -> Iterator[Step]:
        """As `sail`, on one course for so many hours. The speed may be zero. It ends short of a pole."""
        if north_kn := speed_kn * math.cos(math.radians(course_deg)):
            hours = min(hours, 60 * (math.copysign(_LAST_LATITUDE_DEG, north_kn) - start[0]) / north_kn)

        def place(run_nm: float, at: datetime) -> Step:
            lat, lon = rhumb_end(start, course_deg, run_nm) if run_nm else start
            return self._in_its_sea(Step(at, lat, lon, run_nm, 1, course_deg % 360, speed_kn, speed_kn, 0.0))

        yield from self._run(place, _Clock(time, MOMENT_EVERY_H, self._forecast), 0.0, hours)

    def passage(self, legs: Sequence[Leg], moments: Iterable[Step]) -> Passage:
        """Judge what `sail` or `steer` gives."""
        return Passage.of(legs, list(judged_moments(list(moments), self.judged)))

    def judged(self, step: Step) -> Step:
        """With its power, and its verdict if it has a sea."""
        step = replace(step, power_kw=power_kw(self.rules.condition, step.sea, step.course_deg, step.speed_kn))
        if step.sea is None:
            return step
        places = places_of(step, step.sea)
        if (key := (step.sea, *places)) not in self._verdicts:
            self._heed_cancellation()
            situation = self.rules.situation(step.sea, *(places[0] if self._as_present and len(places) == 1 else ()))
            self._verdicts[key] = judge_moment(self._judge, situation, places, self._cancelled)
        return with_verdicts(step, self._verdicts[key])

    def _run(
        self, place: _Place, clock: _Clock, start_h: float, end_h: float, length_nm: float = math.inf
    ) -> Generator[Step, None, float]:
        """Until the hour or the distance is reached. Returns the hour."""
        now_h, run_nm, has_ended = start_h, 0.0, False
        while not has_ended:
            if now_h > MAX_HOURS:
                raise InputError(f"the passage takes more than {MAX_HOURS:,.0f} hours, which is the limit")
            step, next_h = place(run_nm, clock.time(now_h)), clock.next_h(now_h)
            arrival_h = now_h + (length_nm - run_nm) / step.speed_kn if step.speed_kn else math.inf
            if has_ended := min(arrival_h, end_h) <= next_h + _INSTANT_H:
                next_h = min(arrival_h, end_h)
            yield replace(
                step,
                hours=next_h - now_h,
                is_listed=now_h == start_h or _is_multiple(now_h, self.step_h),
                is_always_judged=now_h == start_h or clock.must_be_judged(now_h),
            )
            run_nm = length_nm if next_h == arrival_h else run_nm + (next_h - now_h) * step.speed_kn
            now_h = next_h
        yield replace(place(run_nm, clock.time(now_h)), is_listed=False)
        return now_h

    def _on_leg(self, leg: Leg, before_nm: float, whole_nm: float, run_nm: float, time: datetime) -> Step:
        if not leg.speed_kn:
            raise InputError(f"the route gives no speed for leg {leg.number}; give a speed for the passage")
        (lat, lon, course), speed = leg.at(run_nm), leg.speed_kn
        step = Step(time, lat, lon, before_nm + run_nm, leg.number, round(course, 1) % 360, speed, speed, 0.0)
        step = self._in_its_sea(step)
        is_near_an_end = self._pilotage_nm and min(step.run_nm, whole_nm - step.run_nm) <= self._pilotage_nm
        return replace(step, unknown_kind=PILOTAGE) if is_near_an_end and step.unknown_kind == "land" else step

    def _at_stay(self, leg: Leg, before_nm: float, _: float, time: datetime) -> Step:
        step = self._in_its_sea(_stopped(leg, before_nm, time))
        return replace(step, unknown_kind=IN_PORT) if step.unknown_kind == "land" else step

    def _in_its_sea(self, step: Step) -> Step:
        self._heed_cancellation()
        condition = self.rules.condition
        if not self._holds_speed:
            step = replace(step, speed_kn=min(step.speed_kn, condition.ship.service_speed_kn))
        try:
            reading = self._forecast.at(step.lat, step.lon, step.time)
            sea = reading.sea
        except NoForecastError as error:
            return replace(step, unknown_kind=error.kind, unknown_reason=str(error))
        except InputError as error:
            return replace(step, unknown_kind="unusable", unknown_reason=str(error))
        speed = step.speed_kn
        if speed and not self._holds_speed:
            speed = min(speed, round(attainable_speed_kn(condition, sea, step.course_deg), 2))
        return replace(step, sea=sea, speed_kn=speed, notes=reading.labelled_sea(self.now).notes, issued=reading.issued)

    def _heed_cancellation(self) -> None:
        if self._cancelled():
            raise CancelledError


def _stopped(leg: Leg, run_nm: float, time: datetime) -> Step:
    return Step(time, *leg.start, run_nm, leg.number, round(leg.at(0.0)[2], 1) % 360, 0.0, 0.0, 0.0, is_stopped=True)
