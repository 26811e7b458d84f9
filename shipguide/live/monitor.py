"""Measurements in; sensor values, the roll record and alerts out. Any thread may call it, and it queues no input."""

import threading
import time
from collections.abc import Callable, Iterable

from shipguide.base.constants import Floats
from shipguide.formats.nmea.sentences import Measurement, Roll
from shipguide.live.alerts import AVOID, GROWTH, KINDS, LOST, NEAR_LIMIT, Alert, Alerts, Event
from shipguide.live.record import STEP_S, RollBuffer
from shipguide.live.roll_watch import RollWatch
from shipguide.live.sensors import Readings, Sensors

AVOID_CLEARS_S = 30.0
LOST_CLEARS_S = 10.0


class Monitor:
    """Call `check` a few times a second. Without `limit_deg` there are no roll alerts."""

    def __init__(self, clock: Callable[[], float] = time.monotonic, limit_deg: float | None = None) -> None:
        self.clock, self.limit_deg = clock, limit_deg
        self.roll_samples, self.largest_roll_deg = 0, 0.0
        self.limit_passed_s: float | None = None  # the first time, in the record
        self._lock = threading.Lock()
        self._sensors, self._record, self._watch, self._alerts = Sensors(), RollBuffer(), RollWatch(), Alerts()
        self._unsafe_s = self._lost_s = clock()
        self._lost: set[str] = set()

    @property
    def record_s(self) -> float:
        return STEP_S * self._record.steps

    def take(self, measurements: Iterable[Measurement], log_time_s: float | None = None) -> None:
        with self._lock:
            now_s = self.clock()
            for found in measurements:
                if self._sensors.take(found, now_s) and isinstance(found, Roll):
                    heard_s = now_s if log_time_s is None else log_time_s
                    self._take_roll(found, heard_s if found.of_day_s is None else found.of_day_s)

    def check(self) -> Readings:
        """The values as they stand. It raises the alert for those that have expired."""
        with self._lock:
            now_s = self.clock()
            readings = self._sensors.readings(now_s)
            if lost := readings.lost:
                if not self._lost.issuperset(lost):  # one more: an earlier acknowledgement does not cover it
                    self._alerts.end(LOST, self.record_s)
                self._lost_s, self._lost = now_s, self._lost.union(lost)
                self._alerts.begin(LOST, f"Lost from the sensors: {', '.join(lost)}.", self.record_s)
            elif now_s - self._lost_s >= LOST_CLEARS_S:
                self._lost.clear()
                self._alerts.end(LOST, self.record_s)
            return readings

    def judge(self, acceptable: bool | None, words: str) -> None:
        """The verdict on the measured course and speed. An unknown one neither raises the alert nor ends it."""
        with self._lock:
            now_s = self.clock()
            if acceptable is False:
                self._unsafe_s = now_s
                self._alerts.begin(AVOID, f"Entered an avoid zone. {words}", self.record_s)
            elif acceptable and now_s - self._unsafe_s >= AVOID_CLEARS_S:
                self._alerts.end(AVOID, self.record_s)

    def end_alerts(self, kinds: Iterable[str] = KINDS) -> None:
        """As when they are no longer watched for."""
        with self._lock:
            for kind in kinds:
                self._alerts.end(kind, self.record_s)

    def acknowledge(self, kind: str) -> None:
        with self._lock:
            self._alerts.acknowledge(kind, self.record_s)

    def alerts(self) -> list[Alert]:
        with self._lock:
            return self._alerts.standing

    def take_events(self) -> list[Event]:
        with self._lock:
            return self._alerts.take_events()

    def roll_deg(self) -> Floats:
        """The record, at steps of `STEP_S`."""
        with self._lock:
            return self._record.values()

    def _take_roll(self, roll: Roll, time_s: float) -> None:
        self.roll_samples += 1
        self.largest_roll_deg = max(self.largest_roll_deg, abs(roll.deg))
        steps, watch, limit_deg = self._record.add(time_s, roll.deg, roll.source), self._watch, self.limit_deg
        if limit_deg is None:
            return
        for index, roll_deg in enumerate(steps):
            at_s, was_near, was_growing = self.record_s - STEP_S * (len(steps) - index), watch.is_near, watch.is_growing
            watch.step(roll_deg, limit_deg)
            if self.limit_passed_s is None and abs(roll_deg) > limit_deg:
                self.limit_passed_s = at_s
            if watch.is_growing and not was_growing:
                swings = ", ".join(f"{each:.0f}°" for each in watch.amplitudes_deg)
                text = f"Roll is growing cycle upon cycle, as parametric roll does: {swings}. Limit {limit_deg:.0f}°."
                self._alerts.begin(GROWTH, text, at_s)
            elif was_growing and not watch.is_growing:
                self._alerts.end(GROWTH, at_s)
            if watch.is_near and not was_near:
                self._alerts.begin(NEAR_LIMIT, f"Roll is near the limit of {limit_deg:.0f}°, or beyond it.", at_s)
            elif was_near and not watch.is_near:
                self._alerts.end(NEAR_LIMIT, at_s)
