"""Instantaneous values and cycle amplitudes, against the Gaussian and Rayleigh laws (Wandji, sections 3 and 7).

Neighbouring values are correlated, and a test of them all would reject nearly every true record. The distributions
are drawn from all, and the tests take only values that are an autocorrelation time apart.
"""

import math

import numpy as np
from scipy.special import ndtri

from shipguide.base.constants import Floats
from shipguide.statistics.process.pearson import ChiSquare, Histogram, chi_square
from shipguide.statistics.process.records import Level, Record
from shipguide.statistics.process.survey import Survey

_TESTED_STDS = 4.0  # a test's cells span the law, and not only the values: an empty tail is evidence too


class Values:
    """The distribution of instantaneous values."""

    def __init__(self, survey: Survey, heights: Floats, level: Level) -> None:
        self._gaussian, self._apart_s = survey.gaussian, survey.correlation_time_s
        self._heights, self._signs = heights, level.signs
        mean, reach = survey.gaussian.mean, _TESTED_STDS * survey.gaussian.std
        self.all, self._spaced = Histogram(survey.lowest, survey.highest), Histogram(mean - reach, mean + reach)
        self._above_s = np.zeros((len(level.signs), len(heights)))

    def add(self, record: Record) -> None:
        values = record.steady
        self.all.add(values, record.step_s)
        self._spaced.add(values[:: math.ceil(self._apart_s / record.step_s)])
        for above_s, sign in zip(self._above_s, self._signs, strict=True):
            above_s += record.step_s * _reaching(sign * values, self._heights)

    @property
    def form_indices(self) -> Floats:
        """β [side, height], for which Φ(β) is the share of the time below the height (equation 12)."""
        return -ndtri(np.minimum(self._above_s / self.all.total, 1.0))

    @property
    def form_rates_per_s(self) -> Floats:
        """Equation 11."""
        return np.exp(-0.5 * self.form_indices**2).sum(axis=0) / self._gaussian.tz_s

    def chi_square(self) -> ChiSquare | None:
        mean, std = self._gaussian.mean, self._gaussian.std
        return chi_square(
            self._spaced, lambda x, by: self._gaussian.below(mean + (x - mean) * np.exp(by[0]) + by[1] * std), 2
        )


class Cycles:
    """A cycle runs between upcrossings of the mean. Its amplitude is its highest crest above the mean."""

    def __init__(self, survey: Survey, heights: Floats, level: Level) -> None:
        self._gaussian, self._heights, self._level = survey.gaussian, heights, level
        # Every so many cycles, and not the cycle at every so many seconds, which would favour long ones.
        self._apart = math.ceil(survey.correlation_time_s / survey.gaussian.tz_s) + 1
        mean = survey.gaussian.mean
        top = survey.highest - mean if level.signs[0] > 0 else mean - survey.lowest
        self.all, self._spaced = Histogram(0.0, top), Histogram(0.0, _TESTED_STDS * survey.gaussian.std)
        self.reaching = np.zeros(len(heights))  # cycles that reach each height
        self.summed = 0.0

    def add(self, record: Record) -> None:
        values = record.steady
        deviations = self._level.signs[0] * (values - self._gaussian.mean)
        starts = np.flatnonzero((deviations[:-1] < 0) & (deviations[1:] >= 0)) + 1
        if len(starts):
            amplitudes = np.maximum.reduceat(deviations, starts)[:-1]
            self.all.add(amplitudes)
            self._spaced.add(amplitudes[:: self._apart])
            self.summed += float(amplitudes.sum())
            self.reaching += _reaching(np.maximum.reduceat(self._level.reach(values), starts)[:-1], self._heights)
        if record.failed:  # its last cycle is never finished
            self.reaching += 1
            self.all.add(np.array([np.inf]))
            self.summed += abs(float(record.values[-1]) - self._gaussian.mean)

    @property
    def count(self) -> int:
        return round(self.all.total)

    def chi_square(self) -> ChiSquare | None:
        return chi_square(self._spaced, lambda x, by: 1 - self._gaussian.amplitude_exceedance(x * np.exp(by[0])), 1)


def _reaching(values: Floats, heights: Floats) -> Floats:
    """How many values are at each height or above."""
    return (len(values) - np.searchsorted(np.sort(values), heights)).astype(float)
