"""The distribution of a damaged ship's time to capsize, TTC, from repeated runs (Mauro and Vassalos 2024).

The mixture is of TTC* = t_max − TTC, so the percentile p is the time that a share p of the runs outlasts.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shipguide.assessment.capsize_criteria import Criterion
from shipguide.assessment.fatalities import Consequences
from shipguide.base.errors import InputError, require_range
from shipguide.statistics.censored import CONFIDENCE, Lifetimes
from shipguide.statistics.mixture import Weibull
from shipguide.statistics.mixture_fit import POINTS_NEEDED, MixtureFit, fit_mixture

PERCENTILES = (0.5, 0.95, 0.98)
MODES = ("transient", "progressive", "stationary")
TRANSIENT_S, PROGRESSIVE_S = 180.0, 720.0  # the paper's rough ends of the first two modes
CUSTOMARY_RUNS = 5
ADVISED_RUNS = 100  # as in the paper
MAX_RUNS = 100_000
MAX_TIME_S = 1e9
POOR_R_SQUARED = 0.99


@dataclass(frozen=True)
class CapsizeRuns:
    """Seconds from the damage to the capsize, or to the end of a run that she survived, in the order of the runs."""

    origin: str
    times: Lifetimes
    criterion: Criterion | None = None  # if the times were found in roll traces
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Mode:
    """A component of the mixture. Its median is None if that lies outside the time that the runs cover."""

    name: str
    weibull: Weibull
    median_ttc_s: float | None


@dataclass(frozen=True)
class Percentile:
    """Whatever the runs cannot give is None, and `basis` then says why."""

    p: float
    ttc_s: float | None
    low_s: float | None
    high_s: float | None
    basis: str  # "mixture", "runs", "too few runs" or "too few capsizes"


@dataclass(frozen=True)
class CapsizeStudy:
    runs: CapsizeRuns
    t_max_s: float
    fit: MixtureFit | None
    modes: tuple[Mode, ...]  # the earliest first
    percentiles: tuple[Percentile, ...]
    consequences: Consequences
    warnings: tuple[str, ...]

    @property
    def capsizes(self) -> int:
        return int(self.runs.times.happened.sum())

    @property
    def mean_of_five_s(self) -> float | None:
        """The customary figure, from the first five runs. There is none if one of them survived."""
        times = self.runs.times
        return float(times.time[:CUSTOMARY_RUNS].mean()) if times.happened[:CUSTOMARY_RUNS].all() else None

    @property
    def capsizes_by_time(self) -> dict[str, int]:
        """How many came within 3 min, within 12 min, and later."""
        stages = np.searchsorted([TRANSIENT_S, PROGRESSIVE_S], self.runs.times.steps()[0])
        return dict(zip(MODES, np.bincount(stages, minlength=len(MODES)).tolist(), strict=True))

    def fatality_rate(self, ttc_s: float | None) -> float | None:
        return None if ttc_s is None else float(self.consequences.fatality_rate(ttc_s))

    @property
    def mean_fatality_rate(self) -> tuple[float, float]:
        """Over all runs: if the survivors never capsize, and if each does so as its run ends."""
        times = self.runs.times
        rates = self.consequences.fatality_rate(times.time)
        return float((rates * times.happened).mean()), float(rates.mean())


def study_capsizes(
    runs: CapsizeRuns,
    t_max_s: float | None = None,
    consequences: Consequences | None = None,
    *,
    most_modes: int = 3,
    seed: int = 0,
    cancelled: Callable[[], bool] = lambda: False,
) -> CapsizeStudy:
    """Runs are followed to `t_max_s`, which is the longest of them unless it is given."""
    _require_enough(runs)
    require_range("the number of modes", most_modes, 1, len(MODES))
    if t_max_s is None:
        t_max_s = float(runs.times.time.max())
    require_range(f"{runs.origin}: the length of the runs (t-max)", t_max_s, 1e-3, MAX_TIME_S, "s")
    times, warnings = runs.times.cut_at(t_max_s), list(runs.warnings)
    if late := int(runs.times.happened.sum() - times.happened.sum()):
        warnings.append(
            f"{late} capsize(s) come after t-max, {t_max_s:g} s, and count as runs that survived until then."
        )
    ttc_s, capsized = times.positions()
    fit = fit_mixture(t_max_s - ttc_s, 1 - capsized, most_modes, seed, cancelled)
    percentiles = _percentiles(times, t_max_s, fit, seed)
    warnings += _doubts(times, fit, percentiles)
    modes = _modes(fit, t_max_s, float(times.time.max())) if fit else ()
    if (early := int((ttc_s <= TRANSIENT_S).sum())) and not any(mode.name == MODES[0] for mode in modes):
        warnings.append(f"{early} run(s) capsize within 3 min, though no transient mode is fitted to them.")
    if consequences and consequences.curve:
        warnings += consequences.curve.warnings
    followed = CapsizeRuns(runs.origin, times, runs.criterion, runs.warnings)
    return CapsizeStudy(followed, t_max_s, fit, modes, percentiles, consequences or Consequences(), tuple(warnings))


def _require_enough(runs: CapsizeRuns) -> None:
    count, time = len(runs.times), runs.times.time
    if count < CUSTOMARY_RUNS:
        raise InputError(
            f"{runs.origin}: {count} run(s) are too few; {CUSTOMARY_RUNS} are needed, and {ADVISED_RUNS} advised"
        )
    if count > MAX_RUNS:
        raise InputError(f"{runs.origin}: holds more than {MAX_RUNS:,} runs, which is the limit")
    for extreme in (time.min(), time.max()):
        require_range(f"{runs.origin}: a time to capsize", float(extreme), 0, MAX_TIME_S, "s")


def _modes(fit: MixtureFit, t_max_s: float, longest_s: float) -> tuple[Mode, ...]:
    """Transient goes by the clock. Of the slower ones only the last can be stationary, as in the paper's tables."""
    modes = []
    for rank, weibull in enumerate(fit.mixture.components):
        median_s = t_max_s - weibull.quantile(0.5)
        stage = 0 if median_s <= TRANSIENT_S else 2 if rank == 0 and median_s > PROGRESSIVE_S else 1
        modes.append(Mode(MODES[stage], weibull, median_s if 0 <= median_s <= longest_s else None))
    return tuple(reversed(modes))


def _percentiles(times: Lifetimes, t_max_s: float, fit: MixtureFit | None, seed: int) -> tuple[Percentile, ...]:
    shares, found = [1 - p for p in PERCENTILES], []
    capsizes_s = times.steps()[0]
    ceiling_s = math.inf  # the two sources must not put the percentiles out of order
    for p, own_s, ends in zip(PERCENTILES, times.quantiles(shares), times.intervals(shares, seed), strict=True):
        low_s, high_s = (float(each) if math.isfinite(each) else None for each in ends)
        if len(times) < runs_needed(p):
            found.append(Percentile(p, None, None, None, "too few runs"))
        elif math.isinf(own_s):
            found.append(Percentile(p, None, low_s, None, "too few capsizes"))
        else:
            fitted_s = t_max_s - fit.mixture.quantile(p) if fit else math.nan
            # Late is the unsafe side, so there the mixture may differ from the runs by one capsize only.
            next_s = capsizes_s[min(int(np.searchsorted(capsizes_s, own_s, "right")), len(capsizes_s) - 1)]
            borne_out = ends[0] <= fitted_s <= min(ends[1], next_s)
            ceiling_s = min(ceiling_s, fitted_s if borne_out else float(own_s))
            found.append(Percentile(p, ceiling_s, low_s, high_s, "mixture" if borne_out else "runs"))
    return tuple(found)


def runs_needed(p: float) -> int:
    """With fewer, the percentile would lie before the earliest capsize."""
    return round(1 / (1 - p))


def _doubts(times: Lifetimes, fit: MixtureFit | None, percentiles: tuple[Percentile, ...]) -> list[str]:
    count, survivors, doubts = len(times), int((~times.happened).sum()), []
    if count < ADVISED_RUNS:
        doubts.append(f"Only {count} runs: a rare, early capsize may have been missed. {ADVISED_RUNS} are advised.")
    if survivors:
        unseen = " The mixture says nothing of later times, and its weights are uncertain." if fit else ""
        doubts.append(f"{survivors} of {count} runs ended without a capsize, which may yet have come.{unseen}")
    if fit is None:
        doubts.append(f"No mixture is fitted: that takes capsizes at {POINTS_NEEDED[0]} different times.")
    elif fit.r_squared < POOR_R_SQUARED:
        doubts.append(f"The mixture follows the runs poorly: R² is {fit.r_squared:.3f}.")
    for each in percentiles:
        name, missed = f"The {each.p:g} percentile", each.p**count
        if each.basis == "too few runs":
            doubts.append(f"{name} is unknown: it takes {runs_needed(each.p)} runs.")
        elif each.basis == "too few capsizes":
            doubts.append(f"{name} is unknown: the runs end before {1 - each.p:.0%} have capsized.")
        elif missed > (1 - CONFIDENCE) / 2:
            doubts.append(
                f"{name} may lie below its interval: {missed:.0%} of sets of {count} runs have none so early."
            )
    return doubts
