"""Sailing legs through a forecast, and judging the steps. Sailing is cheap; judging may need a simulation."""

import math
from bisect import bisect_right
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

from shipguide.base.errors import CancelledError, InputError, require_range
from shipguide.base.frozen import copied
from shipguide.guidance.advice import Verdicts
from shipguide.guidance.grounds import Grounds, why_withheld
from shipguide.guidance.judge import Confirm, Judge, is_close
from shipguide.guidance.question import Places, Rules
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.geography.narrows import Narrows, is_sheltered
from shipguide.guidance.routing.waters import ClosedArea
from shipguide.guidance.voyage.judging import judged_moments, places_of, unlikeness, with_verdicts
from shipguide.guidance.voyage.passage import IN_PORT, PILOTAGE, Passage, Step
from shipguide.guidance.voyage.route import Leg, Position, rhumb_end
from shipguide.guidance.voyage.speed_loss import attainable_speed_kn, power_kw
from shipguide.guidance.voyage.trespass import canal_ahead, is_in_port, narrows_of, trespasses_of
from shipguide.sea.forecast import Forecast, NoForecastError
from shipguide.sea.sampled.sampling import for_passage
from shipguide.sea.waves import Sea

MOMENT_EVERY_H = 0.25  # at which she is sailed, whatever is listed
JUDGED_EVERY_H = 3.0  # at the least
STEP_RANGE_H = (MOMENT_EVERY_H, 6.0)
MAX_STEPS = 20_000
MAX_HOURS = MAX_STEPS * MOMENT_EVERY_H
MAX_PILOTAGE_NM = 200.0
# A simulation's correction of the database serves for moments so near in time, and no more unlike.
_CONFIRMED_FOR, _ALIKE = timedelta(hours=6), 0.5
_CARRIED_ERROR = 0.03  # of the maximum Hs, by which such a correction may be wrong, and is lowered
_BESIDE = timedelta(hours=1.5)  # between two simulated moments so near, the lower correction serves as it is
_NEVER = datetime.max.replace(tzinfo=UTC)
_INSTANT_H = 1e-6
_LAST_LATITUDE_DEG = 89.5

_SOUND = Grounds()

_Place = Callable[[float, datetime], Step]  # the ship at a distance run and a time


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
    speed that she is given, whatever the sea. `confirm` is the judge's. She lies for `last_stay`'s hours at its place
    if a passage ends there. `grounds` are those of every step, beside its forecast and its leg.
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
        confirm: Confirm = "never",
        closed: tuple[ClosedArea, ...] = (),
        last_stay: tuple[Position, float] | None = None,
        grounds: Grounds = _SOUND,
    ) -> None:
        require_range("the step", step_h, *STEP_RANGE_H, "hours")
        require_range("the pilotage", pilotage_nm, 0.0, MAX_PILOTAGE_NM, "NM")
        self.rules, self.step_h = rules, round(step_h / MOMENT_EVERY_H) * MOMENT_EVERY_H
        self._forecast, self._judge, self._cancelled = for_passage(forecast), judge, cancelled
        self._pilotage_nm, self._holds_speed, self._confirm = pilotage_nm, holds_speed, confirm
        self._closed, self._last_stay, self._grounds = closed, last_stay, grounds
        self._avoided_from = _NEVER  # the first moment to avoid that has been found
        self._sailed: dict[tuple[object, ...], Step] = {}
        self._carried: set[tuple[object, ...]] = set()  # the verdicts that rest on another moment's simulation
        self._confirmed: list[tuple[Step, float]] = []
        self.now = datetime.now(UTC)  # against which the forecast's age is told
        self._verdicts: dict[tuple[object, ...], Verdicts] = {}
        self._has_database = False  # one has given a verdict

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
        clock_h, before_nm, canals = 0.0, 0.0, [each for each in narrows_of(legs) if each.canal]
        for leg, grounds in zip(legs, trespasses_of(legs, self._closed).by_leg, strict=True):
            wait_h = leg.wait_from(clock.time(clock_h))
            if wait_h and leg is legs[0] and is_in_port(leg.start):
                clock_h, why = min(wait_h, until_h), "the stay is at the first waypoint"
                yield copied(_stopped(leg, 0.0, departure), hours=clock_h, unknown_kind=IN_PORT, unknown_reason=why)
            elif wait_h:
                end_h = min(clock_h + wait_h, until_h)
                clock_h = yield from self._run(partial(self._at_stay, leg, before_nm), clock, clock_h, end_h)
                if clock_h >= until_h:
                    return
            place = partial(self._on_leg, leg, grounds, canals, before_nm, length_nm)
            clock_h = yield from self._run(place, clock, clock_h, until_h, leg.length_nm)
            if clock_h >= until_h:
                return
            before_nm += leg.length_nm
        end, stay_h = self._last_stay or (None, 0.0)
        if stay_h and end == legs[-1].end and not is_in_port(end):
            stay = partial(self._at_stay, replace(legs[-1], start=end, end=legs[-1].start, number=legs[-1].number + 1))
            yield from self._run(partial(stay, before_nm), clock, clock_h, min(clock_h + stay_h, until_h))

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
        return Passage.of(legs, self.all_judged(list(moments)))

    def all_judged(self, moments: Sequence[Step]) -> list[Step]:
        """As `judged_moments`. The last acceptable moment before the first danger gets a confirmation of its own."""
        judged = list(self.in_turn(moments))
        last = max((step.time for step in judged if step.time < self._avoided_from), default=None)
        if self._confirm != "close" or self._avoided_from == _NEVER:
            return judged
        moments = [copied(each, is_always_judged=True) if each.time == last else each for each in moments]
        return list(self.in_turn(moments))

    def in_turn(self, moments: Iterable[Step]) -> Iterator[Step]:
        """The `judged_moments`, as they come."""
        return judged_moments(moments, self.judged, self.foresee)

    def foresee(self, steps: Sequence[Step]) -> bool:
        """Have the database judge these all at once, ready for `judged`. It says whether that can be done."""
        if not self._has_database or self._confirm != "never":
            return False
        asked = (self._question(step) for step in steps if step.sea and not step.is_stopped)
        cases = {key: (sea, places) for key, rules, sea, places in asked if not rules.witness.rolls}
        if len(cases := {key: case for key, case in cases.items() if key not in self._verdicts}) > 1:
            rules = replace(self.rules, witness=replace(self.rules.witness, rolls=()))
            found = self._judge.verdicts_in_seas(rules, list(cases.values()), self._cancelled)
            self._verdicts.update((key, each) for key, each in zip(cases, found, strict=True) if each)
            return any(found)
        return True

    def judged(self, step: Step) -> Step:
        """With its power, and its verdict if it has a sea."""
        step = copied(step, power_kw=power_kw(self.rules.condition, step.sea, step.course_deg, step.speed_kn))
        if step.sea is None:
            return step
        key, rules, sea, places = self._question(step)
        if key not in self._verdicts or (step.is_always_judged and key in self._carried):
            self._carried.discard(key)
            self._heed_cancellation()
            ask = partial(self._judge.verdicts, rules, sea, places, less_damping=False, cancelled=self._cancelled)
            found = ask(confirm="always" if self._confirm == "always" else "never")
            if self._confirm == "close" and not step.is_stopped and is_close(found.cells[0], sea):
                found = self._with_confirmation(step, ask) if found.source == "database" else found
                if not found.cells[0].confirmed and not step.is_always_judged:
                    self._carried.add(key)
            self._verdicts[key] = found
            self._has_database |= found.source == "database"
        if any(cell.acceptable is False for cell in self._verdicts[key].cells):
            self._avoided_from = min(self._avoided_from, step.time)
        return with_verdicts(step, self._verdicts[key])

    def _question(self, step: Step) -> tuple[tuple[object, ...], Rules, Sea, Places]:
        """What the judge is asked for a step, after the key under which the answer is kept."""
        assert step.sea is not None
        sea = copied(step.sea, source="", notes=(), validity=None, is_hindcast=False)  # the step has its own grounds
        rules, places = self.rules.at(step.time) if self.rules.witness.rolls else self.rules, places_of(step, sea)
        return (sea, rules.witness.rolls, *places), rules, sea, places

    def _with_confirmation(self, step: Step, ask: Callable[..., Verdicts]) -> Verdicts:
        """Simulate it, or else take the most cautious correction found in moments like it, less their scatter.

        Until she first meets a zone to avoid, a moment that is always judged is simulated, and so is one that the
        correction could wrongly put in that zone. After that nothing hangs on a quarter of an hour.
        """
        alike = {
            known.time - step.time: share
            for known, share in self._confirmed
            if abs(known.time - step.time) <= _CONFIRMED_FOR and unlikeness(known, step) <= _ALIKE
        }
        is_later, beside = step.time > self._avoided_from, {lag: alike[lag] for lag in alike if abs(lag) <= _BESIDE}
        if alike and (is_later or not step.is_always_judged):
            if beside and min(beside) < timedelta() < max(beside):
                found = ask(rolling_share=min(beside.values()))
                if is_later or found.cells[0].acceptable:
                    return found
            found = ask(rolling_share=min(alike.values()) * (1 - _CARRIED_ERROR))
            if is_later or not -2 * _CARRIED_ERROR < (found.cells[0].max_hs_m or 0.0) / (step.hs_m or 1.0) - 1 < 0:
                return found
        if (found := ask(confirm="close")).rolling_share is not None:
            self._confirmed.append((step, found.rolling_share))
        return found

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
            yield copied(
                step,
                hours=next_h - now_h,
                is_listed=now_h == start_h or _is_multiple(now_h, self.step_h),
                is_always_judged=now_h == start_h or clock.must_be_judged(now_h),
            )
            run_nm = length_nm if next_h == arrival_h else run_nm + (next_h - now_h) * step.speed_kn
            now_h = next_h
        yield copied(place(run_nm, clock.time(now_h)), is_listed=False)
        return now_h

    def _on_leg(
        self,
        leg: Leg,
        grounds: Grounds,
        canals: list[Narrows],
        before_nm: float,
        whole_nm: float,
        run_nm: float,
        time: datetime,
    ) -> Step:
        """A canal is not judged, nor land in the forecast along sheltered narrows, unless the leg trespasses."""
        if not leg.speed_kn:
            raise InputError(f"the route gives no speed for leg {leg.number}; give a speed for the passage")
        (lat, lon, course), speed = leg.at(run_nm), leg.speed_kn
        if canal := canal_ahead(canals, (lat, lon), leg, run_nm):
            speed = min(speed, canal.canal_kn)
        step = Step(time, lat, lon, before_nm + run_nm, leg.number, round(course, 1) % 360, speed, speed, 0.0)
        if canal and grounds == _SOUND:
            return copied(step, unknown_kind=PILOTAGE, unknown_reason=f"in the {canal.name}")
        step = self._in_its_sea(step, grounds)
        if step.unknown_kind == "land" and grounds == _SOUND and is_sheltered(plane.line_through([(lat, lon)]))[0]:
            return copied(step, unknown_kind=PILOTAGE)
        is_near_an_end = self._pilotage_nm and min(step.run_nm, whole_nm - step.run_nm) <= self._pilotage_nm
        return copied(step, unknown_kind=PILOTAGE) if is_near_an_end and step.unknown_kind == "land" else step

    def _at_stay(self, leg: Leg, before_nm: float, _: float, time: datetime) -> Step:
        step = self._in_its_sea(_stopped(leg, before_nm, time))
        return copied(step, unknown_kind=IN_PORT) if step.unknown_kind == "land" else step

    def _in_its_sea(self, step: Step, route: Grounds = _SOUND) -> Step:
        """Each remedy sails the unchanged part of the passage again."""
        self._heed_cancellation()
        key = (step.time, step.lat, step.lon, step.course_deg, step.ordered_kn, route)
        if (known := self._sailed.get(key)) is None:
            if len(self._sailed) >= MAX_STEPS:
                self._sailed.clear()
            known = self._sailed[key] = self._with_sea(step, route)
        return copied(known, run_nm=step.run_nm, leg=step.leg, is_stopped=step.is_stopped)

    def _with_sea(self, step: Step, route: Grounds) -> Step:
        condition = self.rules.condition
        if not self._holds_speed:
            step = copied(step, speed_kn=min(step.speed_kn, condition.ship.service_speed_kn))
        if route != _SOUND:
            step = copied(step, withheld=why_withheld(route, self.now))
        missing: tuple[str, ...] = ()
        try:
            missing = (reading := self._forecast.at(step.lat, step.lon, step.time)).missing
            sea = self.rules.as_judged(self.rules.witness.applied_to(reading.labelled_sea(self.now), step.time))
        except NoForecastError as error:
            return copied(step, unknown_kind=error.kind, unknown_reason=str(error))
        except InputError as error:
            lacks = bool(missing) and "height" not in missing
            return copied(step, unknown_kind="unusable", unknown_reason=str(error), lacks_figures=lacks)
        speed = step.speed_kn
        if speed and not self._holds_speed:
            speed = min(speed, round(attainable_speed_kn(condition, sea, step.course_deg), 2))
        trespasses: dict[str, Any] = {"legs_over_land": route.legs_over_land, "closed_areas": route.closed_areas}
        withheld = why_withheld(copied(self._grounds, forecast=sea.validity, **trespasses), self.now)
        return copied(step, sea=sea, speed_kn=speed, notes=sea.notes, issued=reading.validity.issued, withheld=withheld)

    def _heed_cancellation(self) -> None:
        if self._cancelled():
            raise CancelledError


def _stopped(leg: Leg, run_nm: float, time: datetime) -> Step:
    return Step(time, *leg.start, run_nm, leg.number, round(leg.at(0.0)[2], 1) % 360, 0.0, 0.0, 0.0, is_stopped=True)
