"""Declustering: crossings under one rise of the envelope are one event (Wandji, section 10)."""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from shipguide.base.constants import Floats
from shipguide.statistics.process.records import Level, Record
from shipguide.statistics.process.waits import Waits

_WINDOW = 4  # autocorrelation times, over which counts are nearly independent
_MIN_WINDOWS = 5


def envelope(deviations: Floats) -> Floats:
    """The modulus of the analytic signal, of values about their mean."""
    steps = next_fast_len(len(deviations) + len(deviations) // 8, real=True)
    return np.hypot(deviations, irfft(-1j * rfft(deviations, steps), steps)[: len(deviations)])


class Clusters:
    """A group ends when the envelope has fallen below the level, and the autocorrelation time has gone by.

    The envelope alone is not enough: it wavers about the level, so that its own crossings come in clusters.
    """

    def __init__(self, level: Level, mean: float, correlation_time_s: float) -> None:
        self._height = min(level.height - sign * mean for sign in level.signs)
        self._mean, self._apart_s = mean, correlation_time_s
        self.rises = 0  # of the envelope above the level, with a crossing under them
        self.groups = 0
        self._sizes = np.zeros(2)  # of the groups: their sum and that of their squares
        self._windows = np.zeros(3)  # their number, the sum of their counts and that of the squares
        self.quiet = Waits()  # from the end of a group to the next

    def add(self, record: Record, events_s: Floats) -> None:
        """`events_s` are the crossings, from the start of the steady part."""
        windows = int(record.steady_s / (_WINDOW * self._apart_s))
        counts = np.bincount((events_s / (_WINDOW * self._apart_s)).astype(int), minlength=windows)[:windows]
        self._windows += np.array([windows, counts.sum(), counts @ counts])
        if not len(events_s):
            return
        dips = np.cumsum(envelope(record.steady - self._mean) < self._height)
        after = np.minimum(np.ceil(events_s / record.step_s - 1e-9).astype(int), len(dips) - 1)
        fell, gaps_s = np.diff(dips[after]) > 0, np.diff(events_s)
        starts = np.flatnonzero(fell & (gaps_s > self._apart_s))
        self.rises += 1 + int(fell.sum())
        self.groups += 1 + len(starts)
        self._sizes += len(events_s), np.sum(np.diff(starts + 1, prepend=0, append=len(events_s)) ** 2)
        self.quiet.add(gaps_s[starts] - self._apart_s)
        if (left_s := record.steady_s - events_s[-1] - self._apart_s) > 0:
            self.quiet.add(left_s, censored=True)

    @property
    def dispersion(self) -> float:
        """The variance of the count of crossings over its mean: 1 for independent events, and never taken as less.

        It is that of a compound Poisson count, unless events are so frequent that the groups run together.
        """
        (events, squared_sizes), (windows, counted, squared_counts) = self._sizes, self._windows
        if windows >= _MIN_WINDOWS and counted > windows:
            return max(float((squared_counts / counted - counted / windows) * windows / (windows - 1)), 1.0)
        return float(squared_sizes / events) if events else 1.0
