"""Maxima over a duration (Wandji, section 8), and Gumbel's law fitted to them (Shigunov, section 8)."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares

from shipguide.base.constants import Floats
from shipguide.statistics.process.pearson import ChiSquare, Histogram, chi_square
from shipguide.statistics.process.records import Level, Record
from shipguide.statistics.process.survey import Survey

MIN_MAXIMA = 5  # for a fit
ENOUGH_MAXIMA = 10  # McTaggart asks for 10 to 50
_DURATIONS_S = (10_800.0, 3600.0, 1800.0, 1200.0, 600.0, 300.0, 120.0, 60.0, 30.0, 10.0, 5.0, 2.0, 1.0)


@dataclass(frozen=True)
class Gumbel:
    """F(x) = exp(−exp(−(x − location) / scale))."""

    location: float
    scale: float

    @classmethod
    def by_moments(cls, maxima: Floats) -> "Gumbel | None":
        """None if the maxima are too few, or if one is infinite."""
        if len(maxima) < MIN_MAXIMA or not np.isfinite(maxima).all() or not np.ptp(maxima):
            return None
        scale = float(np.std(maxima, ddof=1)) * math.sqrt(6) / math.pi
        return cls(float(np.mean(maxima)) - np.euler_gamma * scale, scale)

    @classmethod
    def by_least_squares(cls, maxima: Floats) -> "Gumbel | None":
        """Fitted to the observed distribution function, i / (n + 1). Infinite maxima count by their rank only."""
        known = np.sort(maxima[np.isfinite(maxima)])
        start = cls.by_moments(known)
        if start is None:
            return None
        shares = np.arange(1, len(known) + 1) / (len(maxima) + 1)
        fit = least_squares(lambda by: 1 - start.changed(by).exceedance(known) - shares, np.zeros(2), bounds=(-20, 20))
        return start.changed(fit.x)

    def changed(self, by: Floats) -> "Gumbel":
        return Gumbel(self.location + float(by[0]) * self.scale, self.scale * math.exp(by[1]))

    def exceedance(self, heights: Floats, blocks: float = 1.0) -> Floats:
        """Of the largest of so many maxima."""
        return -np.expm1(-blocks * np.exp(np.minimum((self.location - heights) / self.scale, 100.0)))


def block_duration_s(survey: Survey) -> float:
    """The longest round duration, up to three hours, that gives ten maxima. It spans two autocorrelation times."""
    lengths_s = survey.lengths_s
    possible = [each for each in _DURATIONS_S if each <= lengths_s.max() * (1 + 1e-6)] or [float(lengths_s.max())]
    possible = [each for each in possible if each >= 2 * survey.correlation_time_s] or possible[:1]
    return next((each for each in possible if np.floor(lengths_s / each + 1e-6).sum() >= ENOUGH_MAXIMA), possible[-1])


class Maxima:
    """Of whole blocks that do not overlap. That of a block in which its record failed is infinite."""

    def __init__(self, survey: Survey, level: Level, duration_s: float) -> None:
        self._survey, self._level, self.duration_s = survey, level, duration_s
        self._found: list[float] = []

    def add(self, record: Record) -> None:
        reach, steps = self._level.reach(record.steady), max(self.duration_s / record.step_s, 1.0)
        blocks = math.floor(max(len(reach) - record.failed, 0) / steps + 1e-6)
        if blocks:
            edges = np.round(steps * np.arange(blocks + 1)).astype(int)
            self._found += np.maximum.reduceat(reach[: edges[-1]], edges[:-1]).tolist()
        planned = (len(reach) + record.lost_steps) / steps + 1e-6
        if record.failed and planned >= blocks + 1:  # an odd end is left out whether it fails or not
            self._found.append(math.inf)

    @property
    def values(self) -> Floats:
        """In ascending order."""
        return np.sort(self._found)

    def exceedance(self, heights: Floats) -> Floats:
        """NaN if there is no whole block."""
        return (len(self._found) - np.searchsorted(self.values, heights)) / (len(self._found) or np.nan)

    def chi_square(self) -> ChiSquare | None:
        """Against equation 8. Its σ is fitted, since the records' own is not independent of their maxima."""
        gaussian = self._survey.gaussian

        def law(heights: Floats, by: Floats) -> Floats:
            fitted = replace(gaussian, std=gaussian.std * math.exp(by[0]))
            return 1 - fitted.maximum_exceedance_limit(heights, self.duration_s, self._level.signs)

        # Cells are laid out where the maxima are, however far that is from the theory.
        if len(known := self.values[np.isfinite(self.values)]) < MIN_MAXIMA:
            return None
        scales = np.linspace(-2, 2, 201)
        start = scales[np.argmin([abs(law(np.array([np.median(known)]), each[None])[0] - 0.5) for each in scales])]
        return chi_square(self._histogram(), lambda heights, by: law(heights, by + start), 1)

    def gumbel_chi_square(self) -> ChiSquare | None:
        fit = Gumbel.by_least_squares(self.values)
        if fit is None:
            return None
        return chi_square(self._histogram(), lambda x, by: 1 - fit.changed(by).exceedance(x), 2)

    def _histogram(self) -> Histogram:
        """With failures it ends where the records do, so that no cell's edge lies among them."""
        survey = self._survey
        ends = self._level.reach(np.array([survey.lowest, survey.highest]))
        histogram = Histogram(
            min(ends.min(), 0.0), float(ends.max()) + (0.0 if survey.failures else survey.gaussian.std)
        )
        histogram.add(self.values)
        return histogram
