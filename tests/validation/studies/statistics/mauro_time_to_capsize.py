"""Mauro and Vassalos's tables 3 to 5, and fits to samples drawn from their distributions."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.stats import binom

from shipguide.assessment.time_to_capsize import PERCENTILES, TRANSIENT_S, CapsizeRuns, CapsizeStudy, study_capsizes
from shipguide.base.constants import Floats
from shipguide.statistics.censored import Lifetimes
from shipguide.statistics.mixture import Mixture, Weibull
from tests.validation.page import image, plot, table

MEDIAN_LIMIT, TAIL_LIMIT_S, R_SQUARED_LIMIT = 0.01, 2.0, 0.99
REPRODUCIBLE = (1, 2, 4, 5)
SAMPLES = 25


class Published(NamedTuple):
    t_max_s: float
    rows: tuple[tuple[float, float, float, float], ...]  # η, β, γ, w: stationary, progressive, transient
    ttc_s: tuple[float, float, float]  # table 5

    @property
    def mixture(self) -> Mixture:
        return Mixture(tuple(Weibull(*row) for row in self.rows))

    def percentiles_s(self) -> Floats:
        return np.array([self.t_max_s - self.mixture.quantile(p) for p in PERCENTILES])

    def draw_s(self, seed: int, count: int = 100) -> Floats:
        """The slow modes' tails reach past t_max, to a capsize before the damage. Such values are passed over."""
        ttc_s = self.t_max_s - self.mixture.draw(2 * count, np.random.default_rng(seed))
        return ttc_s[ttc_s > 0][:count]


# fmt: off
TESTS = {
    1: Published(2005.16, ((245.871, 1.862, 7.367, 0.415), (75.971, 1.617, 670.429, 0.455),
                           (48.998, 4.588, 1900.001, 0.130)), (1306.34, 56.94, 50.11)),
    2: Published(1762.77, ((178.918, 1.896, 39.744, 0.342), (310.997, 5.179, 336.769, 0.439),
                           (931.325, 208.191, 776.948, 0.219)), (1160.87, 51.77, 50.05)),
    3: Published(1617.21, ((374.252, 0.950, 67.988, 0.467), (88.412, 1.997, 536.251, 0.382),
                           (24.393, 55.903, 1479.750, 0.151)), (1023.01, 51.38, 48.36)),
    4: Published(1402.98, ((253.183, 0.985, 27.708, 0.352), (120.585, 1.100, 429.318, 0.444),
                           (630.454, 137.533, 721.063, 0.204)), (900.02, 50.25, 48.30)),
    5: Published(1661.53, ((355.162, 1.644, 1.001, 0.653), (229.838, 6.955, 353.779, 0.278),
                           (109.304, 16.361, 1500.004, 0.069)), (1223.78, 61.08, 51.95)),
    6: Published(2423.21, ((288.142, 1.788, 1.000, 0.892), (142.517, 0.702, 818.822, 0.103),
                           (46.456, 108.267, 1123.096, 0.005)), (2492.09, 1814.34, 1576.99)),
    7: Published(2423.68, ((277.574, 1.615, 1.000, 0.917), (140.762, 0.802, 825.970, 0.079),
                           (430.847, 5.270, 1020.743, 0.004)), (2505.77, 1840.81, 1709.62)),
}
# fmt: on


@cache
def refit(test: int, seed: int) -> CapsizeStudy:
    ttc_s = TESTS[test].draw_s(1000 * test + seed)
    return study_capsizes(CapsizeRuns(f"test {test}", Lifetimes(ttc_s, np.full(len(ttc_s), True))), TESTS[test].t_max_s)


def finds_transient(study: CapsizeStudy) -> bool:
    """Whether the transient components weigh what the capsizes of the first 3 min do, within 0.03."""
    weight = sum(mode.weibull.weight for mode in study.modes if mode.name == "transient")
    return weight > 0 and abs(weight - (study.runs.times.time <= TRANSIENT_S).mean()) <= 0.03


def coverage() -> Floats:
    """How often each interval holds the true percentile, for 100 capsizes. Its ends are ranks, so this is exact."""
    shares = 1 - np.array(PERCENTILES)
    low, high = Lifetimes(np.arange(1.0, 101), np.full(100, True)).intervals(shares).T
    return binom.cdf(high - 1, 100, shares) - binom.cdf(low - 1, 100, shares)


def _refits(test: int) -> tuple[object, ...]:
    studies = [refit(test, seed) for seed in range(SAMPLES)]
    r_squared = [each.fit.r_squared for each in studies]
    covered = [
        sum(each.percentiles[n].low_s <= true_s <= each.percentiles[n].high_s for each in studies)
        for n, true_s in enumerate(TESTS[test].percentiles_s())
    ]
    found = sum(map(finds_transient, studies))
    return test, f"{min(r_squared):.4f}", f"{np.median(r_squared):.4f}", found, ", ".join(map(str, covered))


def section(data: Path, figures: Path) -> str:
    path = figures / "mauro-time-to-capsize.png"
    with plot(path, 1, len(REPRODUCIBLE)) as axes:
        for panel, test in zip(axes, REPRODUCIBLE, strict=True):
            study, time_s = refit(test, 0), np.linspace(0, TESTS[test].t_max_s, 1000)
            panel.plot(*study.runs.times.positions(), "C7o", label="drawn")
            panel.plot(time_s, 1 - TESTS[test].mixture.cdf(study.t_max_s - time_s), "C1--", label="published")
            panel.plot(time_s, 1 - study.fit.mixture.cdf(study.t_max_s - time_s), "C0", label="fitted")
            panel.set(title=f"test {test}: share capsized", xlabel="time [s]")
    rows = [
        (test, *(f"{ours:.1f} / {theirs:.1f}" for ours, theirs in zip(each.percentiles_s(), each.ttc_s, strict=True)))
        for test, each in TESTS.items()
    ]
    heads = ("Test", "Lowest R²", "Median R²", "Transient mode found", "True 0.5, 0.95, 0.98 inside the interval")
    return f"""## Time to capsize against Mauro and Vassalos

The percentiles of the mixtures in tables 3 and 4 of Mauro and Vassalos (Ocean Engineering, 2024), computed here, beside
their table 5. This checks the statistics. The paper's runs are not public, and no flooding is simulated.

{table(("Test", *(f"p = {p:g}: here / paper [s]" for p in PERCENTILES)), rows)}

Tests 1, 2, 4 and 5 are held to {MEDIAN_LIMIT:.0%} in the median and {TAIL_LIMIT_S:g} s in the tail. The paper's tables
disagree with each other in the tail of test 3, and in tests 6 and 7, whose published medians exceed their own t_max.

Next, {SAMPLES} samples of 100 times are drawn from each mixture and fitted. R² is held above {R_SQUARED_LIMIT}. The
transient mode counts as found if its weight is within 0.03 of the sample's share of capsizes in the first 3 min. The
last two columns count samples. In the long run the three 95 % intervals hold the true value in
{", ".join(f"{each:.0%}" for each in coverage())} of samples, by the binomial law. The last falls short because no
resampling reaches below the earliest capsize, and the program warns of that.

{table(heads, map(_refits, REPRODUCIBLE))}

{image(path, "The first sample of each test, with the published and the fitted mixture")}
"""
