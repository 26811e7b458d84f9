"""A first pass over records: their moments, spectrum and autocorrelation."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.statistics.process.gaussian import Gaussian
from shipguide.statistics.process.records import Record

CORRELATION_LEVEL = 0.05  # Wandji, section 10
MIN_SAMPLES = 8
_EDGES_HZ = np.append(0.0, np.geomspace(1e-6, 1e5, 16_000))  # bands 0.16 % wide, which suit records of any step
_TAPERED = 0.05  # of a record, at each end
_LAGS_PER_CYCLE, _MOST_CYCLES = 32, 400


@dataclass(frozen=True, eq=False)
class RecordSpectrum:
    """One-sided, kept as the variance below each of a fixed set of frequencies."""

    variance_below: Floats

    def variances(self, edges_hz: Floats) -> Floats:
        """Between neighbouring frequencies."""
        return np.maximum(np.diff(np.interp(edges_hz, _EDGES_HZ, self.variance_below)), 0.0)

    def fourier_variances(self, steps: int, step_s: float) -> Floats:
        """In each bin of a real FFT."""
        return self.variances((np.arange(steps // 2 + 2) - 0.5) / (steps * step_s))


@dataclass(frozen=True, eq=False)
class Survey:
    """Of the steady parts of all the records together."""

    gaussian: Gaussian  # with the records' mean, variance and variance of the rate of change
    skewness: float
    kurtosis: float  # 3 for a Gaussian process
    lowest: float
    highest: float
    duration_s: float
    spectrum: RecordSpectrum
    shapes: list[tuple[int, float, int]]  # each record's planned steps, its step [s] and its settling steps
    failures: int
    spread_of_stds: float  # the largest standard deviation of a long record over the smallest

    @property
    def lengths_s(self) -> Floats:
        """Of the steady parts, as planned. A sample stands for one step."""
        return np.array([max(steps - settling, 0) * step_s for steps, step_s, settling in self.shapes])

    @cached_property
    def autocorrelation(self) -> tuple[Floats, Floats]:
        """Lags [s] and the correlation at them."""
        step_s, steps = self.gaussian.tz_s / _LAGS_PER_CYCLE, 2 * _LAGS_PER_CYCLE * _MOST_CYCLES
        variances = self.spectrum.fourier_variances(steps, step_s)
        variances[0] *= 2  # the inverse transform counts every other bin twice
        covariance = irfft(variances, steps)[: min(steps // 2, math.ceil(self.lengths_s.max() / step_s) + 1)]
        return step_s * np.arange(len(covariance)), covariance / covariance[0]

    @cached_property
    def correlation_time_s(self) -> float:
        """When the autocorrelation has fallen below 0.05 for a whole cycle, and does not come back in a beat.

        Short records cannot resolve 0.05. The level is then one and a half of the estimate's standard errors.
        """
        lags_s, correlation = self.autocorrelation
        size = np.abs(correlation)
        noise = np.sqrt(2 * np.cumsum(size**2) * lags_s[1] / self.duration_s)  # Bartlett's formula
        above = np.flatnonzero(size >= np.clip(1.5 * noise, CORRELATION_LEVEL, 0.3))
        for end in above[np.append(np.diff(above) > _LAGS_PER_CYCLE, True)]:
            if not np.any(size[end + 1 : 3 * end] > max(CORRELATION_LEVEL, 4 * noise[end])):
                break
        return float(lags_s[end] + lags_s[1])


def survey_of(records: Iterable[Record]) -> Survey:
    """Each sample weighs as much as its step. Raises `InputError` if there is nothing to analyse."""
    sums, variance_below, shapes, stds = np.zeros(5), np.zeros(len(_EDGES_HZ)), [], []
    origin, lowest, highest, slopes, duration_s, intervals, failures = None, math.inf, -math.inf, 0.0, 0.0, 0, 0
    for record in records:
        shapes.append((len(record.values) + record.lost_steps, record.step_s, record.settling_steps))
        failures += record.failed
        values = record.steady
        if len(values) < 2:
            continue
        origin = float(values.mean()) if origin is None else origin
        offset = values - origin
        square = offset * offset
        sums += record.step_s * np.array([len(values), offset.sum(), square.sum(), square @ offset, square @ square])
        slopes += float(np.sum(np.diff(values) ** 2)) / record.step_s
        duration_s, intervals = duration_s + record.steady_s, intervals + len(values) - 1
        lowest, highest = min(lowest, values.min()), max(highest, values.max())
        if len(values) >= MIN_SAMPLES:
            variance_below += record.steady_s * _variance_below(values, record.step_s)
            stds.append((record.steady_s, values.std()))
    if origin is None or not stds:
        if failures:
            raise InputError("every run capsized while it was still settling, so there is no steady motion to analyse")
        raise InputError(f"no record has {MIN_SAMPLES} samples in a row, after any time that is skipped")
    _, m1, m2, m3, m4 = sums / sums[0]
    variance = m2 - m1**2
    if not (slopes > 0 and variance > 1e-18 and variance_below[-1] > 0):
        raise InputError("the values never change, so they have no statistics")
    # Differences understate the rate of change; the arcsine undoes that for a narrow spectrum.
    step_s = duration_s / intervals
    tz_s = math.pi * step_s / math.asin(min(0.5 * step_s * math.sqrt(slopes / duration_s / variance), 1.0))
    long = [std for length_s, std in stds if length_s > 50 * tz_s] or [1.0]
    return Survey(
        Gaussian(origin + m1, math.sqrt(variance), tz_s),
        skewness=(m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5,
        kurtosis=(m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2,
        lowest=float(lowest),
        highest=float(highest),
        duration_s=duration_s,
        spectrum=RecordSpectrum(variance_below * variance / variance_below[-1]),
        shapes=shapes,
        failures=failures,
        spread_of_stds=max(long) / max(min(long), 1e-12),
    )


def _variance_below(values: Floats, step_s: float) -> Floats:
    """From the periodogram. The ends are tapered, since a jump there would leak into every frequency."""
    tapered, edge = values - values.mean(), max(round(_TAPERED * len(values)), 1)
    ramp = np.sin(np.pi / 2 * (np.arange(edge) + 0.5) / edge) ** 2
    tapered[:edge] *= ramp
    tapered[-edge:] *= ramp[::-1]
    steps = next_fast_len(2 * len(values), real=True)
    below = np.cumsum(np.abs(rfft(tapered, steps)) ** 2)
    tops_hz = (np.arange(len(below)) + 0.5) / (steps * step_s)
    return np.interp(_EDGES_HZ, tops_hz, below, left=0.0) * (values.var() / max(below[-1], 1e-300))
