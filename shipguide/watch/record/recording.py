"""Keeping the record of her motions, beside what the bridge predicted for them."""

import math
import time
from collections import deque
from collections.abc import Callable, Generator
from typing import NamedTuple

import numpy as np

from shipguide.base.angles import turn_deg
from shipguide.base.constants import Floats
from shipguide.guidance import wording
from shipguide.guidance.question import Situation
from shipguide.live.alerts import NOT_RECORDED, NOT_RESTORED
from shipguide.live.monitor import Monitor
from shipguide.store.half_hours import STEP_S, Judged
from shipguide.store.motions import MotionRecord, Stretch
from shipguide.watch.bridge import Bridge
from shipguide.watch.tasks import Cancelled, Run, Task, cause_of, run_at_once

WRITE_EVERY_S = 5.0
MAX_DRIFT_S = 5.0  # between the count of samples and the clock
MAX_WAITING = 720  # writes, which is an hour of them, while the disk takes none
ALIKE_DEG, ALIKE_KN, ALIKE_SHARE = 10.0, 2.0, 0.1  # within which an earlier prediction serves


class _Predicted(NamedTuple):
    largest_deg: float | None = None
    std_deg: float | None = None


class _Write(NamedTuple):
    stretches: list[Stretch]
    is_practice: bool
    is_first: bool  # of this feed as practice
    span: tuple[float, float] | None  # in which the log is not hers


class Recorder:
    """Call `update` after each update of the bridge, and `close` at the end. Neither raises for the disk's sake.

    `tell` hears of trouble, as the bridge's alerts do. `logs_advice` is whether this face puts its advice in the log.
    """

    def __init__(
        self,
        bridge: Bridge,
        run: Run = run_at_once,
        *,
        tell: Callable[[str], None] = lambda words: None,
        logs_advice: bool = True,
        ticks: Callable[[], float] = time.monotonic,
    ) -> None:
        self._bridge, self._tell, self._logs_advice, self._ticks = bridge, tell, logs_advice, ticks
        self._task: Task[None] = Task("recording", run, self._review)
        self._hers, self._practice = MotionRecord(), MotionRecord.of_practice()
        self._waiting, self._gathered = deque[_Write](), list[Stretch]()
        self._written_s, self._writes, self._problem = ticks(), 0, ""
        self._predicted: tuple[Situation, _Predicted] | None = None
        self._follow(None)

    def update(self) -> None:
        sensors = self._bridge.sensors
        if (monitor := sensors.monitor if sensors.receiver else None) is not self._monitor:
            self._seal()
            self._follow(monitor)
        if monitor:
            self._gather(monitor)
        if self._ticks() - self._written_s >= WRITE_EVERY_S and not self._task.is_busy:
            self._seal()
            self._written_s = self._ticks()
            if self._waiting:
                self._writes += 1
                self._task.want(self._write, (), self._writes)

    def close(self) -> None:
        """Write what is outstanding before returning, once no job of it is running."""
        if self._monitor is self._bridge.sensors.monitor:
            self._gather(self._bridge.sensors.monitor)
        self._seal()
        self._follow(None)
        self._task = Task("recording", run_at_once, self._review)
        self._task.want(self._write, ())

    def _follow(self, monitor: Monitor | None) -> None:
        self._monitor, self._is_replay = monitor, self._bridge.sensors.is_replay
        self._steps, self._next_s, self._is_first = 0, -math.inf, True
        self._practice_since_s: float | None = None

    def _gather(self, monitor: Monitor) -> None:
        readings, motions = self._bridge.sensors.readings, monitor.motions()
        if self._practice_since_s is None and (self._is_replay or monitor.is_training):
            self._practice_since_s = time.time()
        heading, speed, position = readings.heading.fresh, readings.speed.fresh, readings.position.fresh
        count = min(motions.steps - self._steps, len(motions.roll_deg))
        now_s = self._bridge.clock() if self._is_replay else time.time()  # as in the log, whatever time is judged
        self._steps, moved = max(self._steps, motions.steps), list[Floats]()
        if count > 0:
            moved = [each[-count:] for each in (motions.roll_deg, motions.pitch_deg, motions.heave_m)]
            now_s -= readings.roll.age_s if readings.roll.fresh else 0.0
        elif not readings.roll.fresh and (heading or speed or position):  # her track is kept without an inclinometer
            late_s = now_s - self._next_s
            count = int(late_s / STEP_S) if abs(late_s) <= MAX_DRIFT_S else 1
            moved = [np.full(max(count, 0), np.nan)] * 3
        if count <= 0:
            return
        start_s = STEP_S * (round(now_s / STEP_S) - count)
        # Practice may run faster than the clock, and then keeps its own time.
        if start_s - self._next_s > MAX_DRIFT_S or (self._next_s - start_s > MAX_DRIFT_S and not self._is_practice):
            self._next_s = start_s
        own = [heading and heading.deg, speed and speed.kn, position and position.lat, position and position.lon]
        samples = np.column_stack([*moved, np.tile(np.array(own, float), (count, 1))])
        self._gathered.append(Stretch(self._next_s, samples, self._judged(monitor)))
        self._next_s += STEP_S * count

    @property
    def _is_practice(self) -> bool:
        return self._practice_since_s is not None

    def _judged(self, monitor: Monitor) -> Judged:
        state, condition = self._bridge.state, self._bridge.state.condition
        cell = state.advice.present if state.advice else None
        situation = None if state.grounds.is_example else state.situation
        sea = situation.sea if situation else None
        predicted = self._predicted_roll(situation) if situation else _Predicted()
        return Judged(
            wording.heading(wording.verdict_word(cell), wording.qualifier(cell, state.withheld)),
            predicted.largest_deg,
            monitor.limit_deg and round(monitor.limit_deg, 1),
            round(max(each.hs_m for each in (sea, *sea.rivals)), 2) if sea else None,
            round(state.sea.hs_m, 2) if sea and state.sea else None,
            ". ".join(filter(None, (wording.describe_sea(sea), state.shown))) if sea else "",
            condition.ship.name if condition else "",
            wording.describe_loading(condition) if condition else "",
            predicted.std_deg,
        )

    def _predicted_roll(self, situation: Situation) -> _Predicted:
        """One that owes nothing to the roll that it is to be compared with.

        A heavy roll withholds the bridge's figure or raises it, so the last one before serves while the case is alike.
        """
        from shipguide.guidance.witness.excess_roll import expected_roll_std_deg  # brings the judge

        advice, witness = self._bridge.state.advice, situation.witness
        if situation.course_deg is None or situation.speed_kn is None:
            return _Predicted()
        is_from_roll = witness.roll_on(situation.course_deg, situation.speed_kn) or any(
            each.origin == "roll" for each in witness.corrections
        )
        cell = advice.present if advice and advice.progress >= 1.0 and not is_from_roll else None
        if advice and cell and cell.expected_roll_deg is not None:
            period_s = advice.roll_period_s or situation.condition.rough_roll_period_s
            self._predicted = situation, _Predicted(cell.expected_roll_deg, expected_roll_std_deg(cell, period_s))
        return self._predicted[1] if self._predicted and _are_alike(self._predicted[0], situation) else _Predicted()

    def _seal(self) -> None:
        since_s, gathered, self._gathered = self._practice_since_s, self._gathered, []
        is_unmarked = self._logs_advice or not self._is_replay  # a replay's events say what they are
        span = (since_s, time.time()) if since_s is not None and is_unmarked else None
        if gathered or span:
            self._waiting.append(_Write(gathered, self._is_practice, self._is_first, span))
            self._is_first &= not (gathered and self._is_practice)

    def _write(self, cancelled: Cancelled) -> Generator[None, None, None]:
        """What the disk does not take waits for the next write."""
        while len(self._waiting) > MAX_WAITING:
            self._waiting.popleft()
        while self._waiting:
            stretches, is_practice, is_first, span = self._waiting[0]
            if span:
                self._hers.add([], practice=span)
            if stretches:
                (self._practice if is_practice else self._hers).add(stretches, afresh=is_practice and is_first)
            self._waiting.popleft()
        yield

    def _review(self) -> None:
        if self._task.is_busy:
            return
        alerts, error = self._bridge.alerts, self._task.error
        for record in (self._hers, self._practice):
            if notice := record.notice:
                record.notice = ""
                alerts.raise_again(NOT_RESTORED, notice, 0.0)
                self._tell(notice)
        problem = f"Her motions are not being recorded. {cause_of(error)}." if error else ""
        if not problem:
            alerts.end(NOT_RECORDED, 0.0)
        elif not self._problem:
            alerts.begin(NOT_RECORDED, problem, 0.0)
            self._tell(problem)
        self._problem = problem


def _are_alike(one: Situation, other: Situation) -> bool:
    sea, others = one.sea.dominant, other.sea.dominant
    return bool(
        one.condition == other.condition
        and abs(turn_deg(one.course_deg or 0.0, other.course_deg or 0.0)) <= ALIKE_DEG
        and abs((one.speed_kn or 0.0) - (other.speed_kn or 0.0)) <= ALIKE_KN
        and abs(turn_deg(sea.from_deg, others.from_deg)) <= ALIKE_DEG
        and math.isclose(one.sea.hs_m, other.sea.hs_m, rel_tol=ALIKE_SHARE)
        and math.isclose(sea.tp_s, others.tp_s, rel_tol=ALIKE_SHARE)
    )
