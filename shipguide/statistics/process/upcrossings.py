"""Upcrossings of a ladder of heights: their rate, the first in each record and the times between them."""

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.statistics.counting import Counts
from shipguide.statistics.process.records import Level, Record
from shipguide.statistics.process.waits import Waits


def upcrossings(record: Record, heights: Floats, signs: tuple[int, ...]) -> tuple[Integers, Floats]:
    """For every crossing, the index of its height and its time from the record's start [s], in no order.

    A crossing goes from below a height to it or above. A failed record ends by crossing all that are left.
    """
    rungs, times = [], []
    for sign in signs:
        values = sign * np.asarray(record.values, dtype=float)
        passed = np.searchsorted(heights, values, side="right")
        steps = np.flatnonzero(passed[1:] > passed[:-1])
        climbs = passed[steps + 1] - passed[steps]
        at = np.repeat(steps, climbs)
        rung = passed[at] + np.arange(len(at)) - np.repeat(np.cumsum(climbs) - climbs, climbs)
        rungs.append(rung)
        times.append(at + (heights[rung] - values[at]) / (values[at + 1] - values[at]))
    if record.failed:
        rungs.append(np.flatnonzero(heights > max(sign * record.values[-1] for sign in signs)))
        times.append(np.full(len(rungs[-1]), len(record.values) - 1.0))
    return np.concatenate(rungs), record.step_s * np.concatenate(times)


class Crossings:
    """Arrays run over the heights. The distributions of the waits are kept for the level alone."""

    def __init__(self, heights: Floats, level: Level) -> None:
        self.heights, self.level, self.rung = heights, level, int(np.searchsorted(heights, level.height))
        self.counts, self.exposure_s = np.zeros(len(heights), dtype=int), 0.0
        self.first_counts = Counts.of(np.empty((0, len(heights))), 0.0, 0.0)
        self._repeats, self._after_first_s = np.zeros((2, len(heights)))
        self.first = Waits()  # from the end of the settling time, of the records that had no event in it
        self.first_from_start = Waits()  # settling time and all, as Wandji counts
        self.between = Waits()
        self.began_above = 0

    def add(self, record: Record) -> Floats:
        """Returns the times of the level's crossings in the steady part, from the start of that [s]."""
        rungs, times_s = upcrossings(record, self.heights, self.level.signs)
        start_s, end_s = record.settling_steps * record.step_s, (len(record.values) - 1) * record.step_s
        first_s = self._earliest(rungs, times_s)
        self.first_counts += Counts.of(first_s[None], start_s, max(end_s, start_s))
        mine_s = first_s[self.rung]
        self.first_from_start.add(min(mine_s, end_s), censored=mine_s > end_s)
        if min(mine_s, end_s) >= start_s:
            self.first.add(min(mine_s, end_s) - start_s, censored=mine_s > end_s)
        self.began_above += bool(self.level.reach(record.values[:1])[0] >= self.level.height)

        rungs, times_s = rungs[times_s >= start_s], times_s[times_s >= start_s]
        counts = np.bincount(rungs, minlength=len(self.heights))
        self.counts += counts
        self.exposure_s += record.steady_s
        self._repeats += np.maximum(counts - 1, 0)
        self._after_first_s += np.maximum(end_s - self._earliest(rungs, times_s), 0.0)
        events_s = np.sort(times_s[rungs == self.rung])
        self.between.add(np.diff(events_s))
        self.between.add(end_s - events_s[-1:], censored=True)
        return events_s - start_s

    @property
    def rates_per_s(self) -> Floats:
        return self.counts / self.exposure_s

    @property
    def first_rates_per_s(self) -> Floats:
        """As in `Counts.evidence`, events in the settling time count only where they outnumber the others."""
        return _ratio(*self.first_counts.evidence())

    @property
    def between_rates_per_s(self) -> Floats:
        """The time from a record's last event to its end is censored."""
        return _ratio(self._repeats, self._after_first_s)

    def _earliest(self, rungs: Integers, times_s: Floats) -> Floats:
        earliest_s = np.full(len(self.heights), np.inf)
        np.minimum.at(earliest_s, rungs, times_s)
        return earliest_s


def _ratio(events: Floats | Integers, exposure_s: Floats) -> Floats:
    return events / np.where(exposure_s > 0, exposure_s, np.nan)
