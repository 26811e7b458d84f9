"""The sea that a ship shows by her pitch and heave.

Candidates are drawn around the forecast, and weighed by how well her linear motions in each give the standard
deviations and mean frequencies of the record. Roll is kept out, so that it can test the roll model.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from shipguide.base.constants import Floats
from shipguide.guidance.judge import Judge
from shipguide.guidance.question import Rules
from shipguide.guidance.rates.sources import Cancelled, Effort
from shipguide.guidance.shown_sea import signature
from shipguide.guidance.shown_sea.signature import Record, Responses
from shipguide.guidance.variants import DIRECTION_ERROR_DEG, TP_ERROR_S
from shipguide.motion.depth import modelled_depth_m
from shipguide.sea.mixture import Seas
from shipguide.sea.waves import HS_RANGE_M, TP_RANGE_S, Sea, System, steepest_hs_m

HS_ERROR = 0.2  # of the logarithm of a system's height; half of its variance is common to all systems
GROSS_ERROR, GROSS_SHARE = 0.7, 0.03  # of the common part, and the share of forecasts that are so far off
MODEL_ERRORS = np.array([0.10, 0.03])  # of the logarithms of a standard deviation and of a mean frequency
LEAST_MISFIT = 1.5  # the forecast stands while each figure is within so many standard errors of the record's
LEAST_RISE = 1.1  # of Hs over the maximum Hs
CANDIDATES, JUDGED = 3000, 64

_LONGER_S = TP_ERROR_S * np.linspace(-3.0, 3.0, 13)
_TURNS = np.arange(-4, 5)  # in steps of `signature.TURN_DEG`
_SENSOR_SPAN = (-0.4, 0.4)  # where a heave sensor may seem to be, in lengths forward of G: makers differ on its sign
_BEYOND = 2.0  # standard errors: what she moves above the weighed candidates by more than this is added to their height
_HEIGHT_TOLERANCE = 0.05


@dataclass(frozen=True, eq=False)
class _Changes:
    """How some candidates differ from the forecast, as [candidate, system]."""

    log_heights: Floats
    longer_s: Floats
    turned_deg: Floats

    def __getitem__(self, rows: np.ndarray) -> "_Changes":
        return _Changes(*(each[rows] for each in vars(self).values()))

    def after_mean(self) -> "_Changes":
        return _Changes(*(np.vstack([each.mean(axis=0), each]) for each in vars(self).values()))

    def distances(self) -> Floats:
        """Squared, from the first, in errors of a forecast."""
        errors = zip(vars(self).values(), (HS_ERROR, TP_ERROR_S, DIRECTION_ERROR_DEG), strict=True)
        return np.sum([((each - each[0]) / error) ** 2 for each, error in errors], axis=(0, 2))

    def sea(self, told: Sea, row: int, factor: float = 1.0) -> Sea:
        changes = (factor * np.exp(self.log_heights[row])).tolist(), self.longer_s[row], self.turned_deg[row]
        return replace(told, systems=tuple(map(_changed, told.systems, *changes)))


def shown_sea(
    judge: Judge,
    rules: Rules,
    told: Sea,
    course_deg: float,
    speed_kn: float,
    pitch_deg: Floats,
    heave_m: Floats,
    step_s: float,
    cancelled: Cancelled = lambda: False,
) -> Sea | None:
    """One sea with the systems, wind and depth of `told`, whose Hs over the maximum Hs is that of the weighed set.

    The records end together, are of a steady course and speed, and have NaN for what was not heard. The result is None
    if they are too short, if the forecast explains them, or if the sea that they show is not worse on this course.
    Without a database, worse means higher.
    """
    record, told = Record.of(pitch_deg, heave_m, step_s), told.alone()
    if record is None or told.hs_m < HS_RANGE_M[0]:
        return None
    judged = rules.as_judged(told)
    vessel = judge.sources.simulator(rules.condition, cancelled).model.vessel
    responses = Responses(vessel, speed_kn, modelled_depth_m(rules.condition, judged.depth_m))
    Effort(cancelled).heed()
    if (weighed := _weighed(record, responses, told, course_deg, rules.condition.ship.lpp_m)) is None:
        return None
    changes = weighed.after_mean()
    seas = [changes.sea(replace(judged, wind=told.wind), row) for row in range(JUDGED + 1)]
    rises, heights = _log_rises(judge, rules, [judged, *seas], course_deg, speed_kn, cancelled)
    if (rise := rises[1:].mean()) < math.log(LEAST_RISE):
        return None
    # The mean of the candidates stands for them, unless it would have to be scaled far from their height to do so.
    off_height = heights + rise - rises - heights[1:].mean()
    best = int(np.argmin(changes.distances() + (off_height / _HEIGHT_TOLERANCE) ** 2))
    return changes.sea(told, best, math.exp(rise - rises[best]))


def _weighed(record: Record, responses: Responses, told: Sea, course_deg: float, length_m: float) -> _Changes | None:
    """Candidates of equal weight given the record, or None if the forecast explains it."""
    random, size = np.random.default_rng(0), (CANDIDATES, len(told.systems))
    longer = _nearest(_LONGER_S, TP_ERROR_S * random.standard_normal(size))
    turned = _nearest(_TURNS * signature.TURN_DEG, DIRECTION_ERROR_DEG * random.standard_normal(size))
    log_heights, log_priors = _drawn_heights(random, size)
    longer[0], turned[0], log_heights[0] = len(_LONGER_S) // 2, len(_TURNS) // 2, 0.0  # the forecast itself
    spectra = np.zeros((CANDIDATES, *signature.SHAPE), np.float32)
    for n, system in enumerate(told.systems):
        shapes = [_changed(replace(system, hs_m=HS_RANGE_M[0]), 1.0, each, 0.0) for each in _LONGER_S]
        squares = ((system.hs_m * np.exp(log_heights[:, n])) ** 2).astype(np.float32)
        spectra += squares[:, None, None] * responses.spectra(shapes, course_deg, _TURNS)[longer[:, n], turned[:, n]]

    figures, sampling = record.expected(spectra, length_m * random.uniform(*_SENSOR_SPAN, CANDIDATES))
    errors, above = np.hypot(sampling, MODEL_ERRORS), record.figures - figures
    if np.abs(above[0] / errors[0]).max() < LEAST_MISFIT:
        return None
    log_weights = log_priors - (0.5 * (above / errors) ** 2 + np.log(errors)).sum(axis=(1, 2))
    shares = np.cumsum(np.exp(log_weights - log_weights.max()))
    rows = np.searchsorted(shares, (np.arange(JUDGED) + 0.5) / JUDGED * shares[-1])
    lift = max(float((above - _BEYOND * errors)[rows, :, 0].mean()), 0.0)
    return _Changes(log_heights + lift, _LONGER_S[longer], signature.TURN_DEG * _TURNS[turned])[rows]


def _drawn_heights(random: np.random.Generator, size: tuple[int, int]) -> tuple[Floats, Floats]:
    """The logarithms of the factors and of the weights. Gross errors are drawn more often than they happen."""
    usual, drawn_share = HS_ERROR / math.sqrt(2), 0.25
    common = random.standard_normal(size[0]) * np.where(random.random(size[0]) < drawn_share, GROSS_ERROR, usual)
    densities = np.array([np.exp(-0.5 * (common / error) ** 2) / error for error in (usual, GROSS_ERROR)])
    prior, drawn = (np.array([1 - share, share]) @ densities for share in (GROSS_SHARE, drawn_share))
    return common[:, None] + usual * random.standard_normal(size), np.log(prior / drawn)


def _nearest(steps: Floats, values: Floats) -> np.ndarray:
    return np.searchsorted((steps[1:] + steps[:-1]) / 2, values)


def _changed(system: System, factor: float, longer_s: float, turned_deg: float) -> System:
    """A system that would be too steep to exist is lengthened."""
    hs_m = min(max(factor * system.hs_m, HS_RANGE_M[0]), HS_RANGE_M[1])
    shortest_s = max(1.001 * math.sqrt(hs_m / steepest_hs_m(1.0)), TP_RANGE_S[0])
    tp_s = min(max(system.tp_s + float(longer_s), shortest_s), TP_RANGE_S[1])
    return replace(system, hs_m=hs_m, tp_s=tp_s, from_deg=(system.from_deg + float(turned_deg)) % 360.0)


def _log_rises(
    judge: Judge, rules: Rules, seas: list[Sea], course_deg: float, speed_kn: float, cancelled: Cancelled
) -> tuple[Floats, Floats]:
    """Against the first sea, the logarithms of each other's Hs over its maximum Hs, and of its Hs.

    Where no database gives the maximum Hs, it is taken to be the first's.
    """
    heights, allowed = np.log([each.hs_m for each in seas]), np.zeros(len(seas))
    if judge.is_prepared(rules.condition):
        winds = np.array([(each.wind.speed_kn, each.wind.from_deg) if each.wind else (np.nan, 0.0) for each in seas])
        places = np.full(len(seas), course_deg, float), np.full(len(seas), speed_kn, float)
        found_m = judge.max_hs_by_row_m(rules, Seas.of(seas), *places, winds[:, 0], winds[:, 1], cancelled)
        allowed = np.log(np.maximum(found_m, 0.1))
    heights = heights[1:] - heights[0]
    return heights - np.nan_to_num(allowed[1:] - allowed[0]), heights
