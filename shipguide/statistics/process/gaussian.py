"""What a stationary Gaussian process does (Wandji, equations 1, 4 and 6 to 8), with its mean allowed for."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from shipguide.base.constants import Floats
from shipguide.statistics.crossings import crossing_rate, probability_within, rayleigh_exceedance


@dataclass(frozen=True)
class Gaussian:
    """`signs` are those of a `Level`."""

    mean: float
    std: float
    tz_s: float  # 2π σ / σ', the mean period between upcrossings of the mean

    def below(self, values: Floats) -> Floats:
        """The share of the time spent below each value (equation 1)."""
        return ndtr((values - self.mean) / self.std)

    def amplitude_exceedance(self, amplitudes: Floats) -> Floats:
        """Rayleigh's law for crests above the mean (the integral of equation 6)."""
        return rayleigh_exceedance(amplitudes, self.std)

    def upcrossing_rate(self, heights: Floats, signs: tuple[int, ...] = (1,)) -> Floats:
        """Rice's formula [1/s] (equation 4)."""
        rate_deviation = 2 * np.pi * self.std / self.tz_s
        return np.sum([crossing_rate(heights - s * self.mean, self.std, rate_deviation) for s in signs], axis=0)

    def maximum_exceedance(self, heights: Floats, duration_s: float, signs: tuple[int, ...] = (1,)) -> Floats:
        """The probability that the maximum passes each height, if cycles are independent (one minus equation 7)."""
        with np.errstate(divide="ignore"):
            spared = np.sum([np.log1p(-self.amplitude_exceedance(heights - s * self.mean)) for s in signs], axis=0)
        return -np.expm1(spared * duration_s / self.tz_s)

    def maximum_exceedance_limit(self, heights: Floats, duration_s: float, signs: tuple[int, ...] = (1,)) -> Floats:
        """Likewise for very many cycles (one minus equation 8)."""
        per_cycle = np.sum([self.amplitude_exceedance(heights - s * self.mean) for s in signs], axis=0)
        return probability_within(per_cycle / self.tz_s, duration_s)
