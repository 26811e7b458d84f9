"""Pearson's chi-square test of independent values against a law whose parameters are not known."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares
from scipy.special import chdtrc

from shipguide.base.constants import Floats

SIGNIFICANCE = 0.05
MIN_EXPECTED = 5  # in a cell
MAX_CELLS = 20
FINE_BINS = 2400

Law = Callable[[Floats, Floats], Floats]  # the probability below values, given changes to its parameters


@dataclass(frozen=True)
class ChiSquare:
    statistic: float
    degrees_of_freedom: int
    samples: int

    @property
    def p_value(self) -> float:
        return float(chdtrc(self.degrees_of_freedom, self.statistic))

    @property
    def rejected(self) -> bool:
        return self.p_value < SIGNIFICANCE


class Histogram:
    """Counts in fine, even bins. The first and last are open, so that no value is lost."""

    def __init__(self, low: float, high: float) -> None:
        self.edges = np.linspace(low, high, FINE_BINS + 1)
        self.counts = np.zeros(FINE_BINS)

    def add(self, values: Floats, weight: float = 1.0) -> None:
        places = (values - self.edges[0]) * (FINE_BINS / (self.edges[-1] - self.edges[0]))
        self.counts += weight * np.bincount(np.clip(places, 0, FINE_BINS - 1).astype(np.intp), minlength=FINE_BINS)

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    def exceedance(self, every: int) -> tuple[Floats, Floats]:
        """Every so many edges, and the share of the values above each: NaN if there are no values."""
        above = np.cumsum(self.counts[::-1])[::-1]
        return self.edges[:-1:every], above[::every] / (self.total or np.nan)

    def density(self, every: int) -> tuple[Floats, Floats]:
        """The centres of bins so many times wider, and the probability density in them."""
        edges = self.edges[::every]
        shares = self.counts.reshape(-1, every).sum(axis=1) / (self.total or np.nan)
        return (edges[1:] + edges[:-1]) / 2, shares / np.diff(edges)


def cell_count(samples: float) -> int:
    """Moore's 2 n^0.4, as far as the cells stay filled."""
    return int(min(2 * samples**0.4, samples / MIN_EXPECTED, MAX_CELLS))


def chi_square(sample: Histogram, law: Law, parameters: int) -> ChiSquare | None:
    """None if the values are too few. The cells are about equally likely under the law with no changes.

    The parameters are fitted to the cells' counts, by least chi-square. Only then does each cost exactly one degree
    of freedom: estimates from the raw values would reject too often (Chernoff and Lehmann).
    """
    total, cells, unchanged = sample.total, cell_count(sample.total), np.zeros(parameters)
    if cells < parameters + 2:
        return None
    below = law(sample.edges[1:-1], unchanged)
    cuts = np.unique(np.searchsorted(below, np.arange(1, cells) / cells)) + 1
    cuts = cuts[cuts < FINE_BINS]
    if len(cuts) <= parameters:
        return None
    observed = np.add.reduceat(sample.counts, np.append(0, cuts))

    def residuals(changes: Floats) -> Floats:
        expected = np.maximum(total * np.diff(law(sample.edges[cuts], changes), prepend=0.0, append=1.0), 1e-9)
        return (observed - expected) / np.sqrt(expected)

    least = least_squares(residuals, unchanged, bounds=(-5, 5), ftol=1e-4).fun if parameters else residuals(unchanged)
    return ChiSquare(float(least @ least), len(cuts) - parameters, round(total))
