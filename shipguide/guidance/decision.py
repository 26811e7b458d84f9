"""The decision rule for rolling: the lowest height at which r·f reaches R2, or r reaches 1e-6/s.

The paper's r·f < R2 alone would accept the worst storms, because f vanishes in them.
"""

from functools import cached_property, lru_cache

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.base.rounding import rounded_down
from shipguide.guidance.rates.ladder import MAX_HS_M
from shipguide.guidance.rates.response import LimitCurves, Rates
from shipguide.guidance.standard import MAX_RATE_PER_S, Limits, Standard
from shipguide.sea.climate import Climate
from shipguide.sea.mixture import Mixture
from shipguide.statistics.curves import LIKELY, RATES_PER_S, UPPER, heights_at

_RUNGS = slice(int(np.flatnonzero(RATES_PER_S >= MAX_RATE_PER_S)[-1]), None)  # no allowed rate lies above these
_RARITIES = -np.log(RATES_PER_S[_RUNGS])
_RARITY_STEPS = np.diff(_RARITIES)
_NEVER_CM = round(100 * MAX_HS_M) + 1
_SCANNED = 20  # heights before halving, since r·f can pass R2 and fall under it again
_ROWS_AT_ONCE = 2048  # which fit a processor's cache
_CLIMATE_HS_M, _CLIMATE_TZ_S = np.linspace(0.0, MAX_HS_M, 201), np.geomspace(1.0, 30.0, 300)


def density(standard: Standard, hs_m: Floats | float, mixture: Mixture) -> Floats:
    """The f of r·f. In a mixed sea it is that of the commonest sea that could be a part of it.

    Any one of the systems may be what rolls the ship, and the others must not excuse it by making the whole rare.
    """
    whole = standard.climate.density(hs_m, mixture.tz_s)
    if not np.any(mixture.mixed):
        return whole
    shorter, longer = _commonest(standard.climate)
    row = np.minimum(np.ceil(np.divide(hs_m, _CLIMATE_HS_M[1])), len(_CLIMATE_HS_M) - 1).astype(int)
    first, last = (np.searchsorted(_CLIMATE_TZ_S[1:-1], each) for each in (mixture.shortest_s, mixture.longest_s))
    floored = np.maximum(whole, standard.r2 / MAX_RATE_PER_S)
    gain = np.maximum(np.minimum(shorter[row, last + 1], longer[row, first]) / floored, 1.0)
    return np.where(mixture.mixed > 0, floored * gain**mixture.mixed, whole)


def allowed_rates(standard: Standard, hs_m: Floats, tz_s: float | Mixture) -> Floats:
    """The highest acceptable rate at each height. A period stands for a single system."""
    return standard.r2 / np.maximum(density(standard, hs_m, _mixture(tz_s)), standard.r2 / MAX_RATE_PER_S)


def max_hs_m(
    ladder_m: Floats, standard: Standard, tz_s: float | Mixture, matters_to_m: Floats | float = np.inf
) -> Floats:
    """The highest sea, in whole centimetres, up to which curves [cell, rung] stay under the allowed rate.

    Where that is surely above `matters_to_m`, a height between the two is given.
    """
    mixture, found = _mixture(tz_s), np.full(len(ladder_m), np.nan)
    enough_cm = np.broadcast_to(100 * matters_to_m + 1.5, found.shape)
    for first in range(0, len(found), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        found[rows] = _last_passing_cm(ladder_m[rows], standard, mixture[rows], enough_cm[rows]) / 100
    return np.where(np.isnan(ladder_m).any(axis=1), np.nan, found)


class RollingLimit:
    """The maximum Hs of each place by roll and lateral acceleration alone. The worse governs, and NaN is unknown."""

    def __init__(self, rates: Rates, limits: Limits, standard: Standard, tz_s: float | Mixture) -> None:
        given = {"roll": limits.roll_deg, "acceleration": limits.acceleration_g}
        self._curves = {kind: rates.for_limit(kind, limit) for kind, limit in given.items() if limit is not None}
        self._standard, self._mixture = standard, _mixture(tz_s)
        ladders = np.array([each.heights_m[:, UPPER] for each in self._curves.values()])
        first_m = max_hs_m(ladders[0], standard, tz_s)
        self._heights_m = np.array([first_m, *(max_hs_m(each, standard, tz_s, first_m) for each in ladders[1:])])
        self._ladders = ladders
        self.max_hs_m: Floats = self._heights_m.min(axis=0)

    @cached_property
    def _at_cap_m(self) -> Floats:
        return heights_at(self._ladders, MAX_RATE_PER_S)

    @cached_property
    def _worst(self) -> Integers:
        """Of two limits that both allow the highest sea, the nearer one governs."""
        return np.argmin(np.nan_to_num(self._heights_m + 1e-6 * self._at_cap_m), axis=0)

    @property
    def kind(self) -> np.ndarray:
        """The limit that governs: "roll" or "acceleration"."""
        return np.array(list(self._curves))[self._worst]

    @cached_property
    def curves(self) -> LimitCurves:
        """The rate curves of the limit that governs."""
        by_field = zip(*(vars(each).values() for each in self._curves.values()), strict=True)
        return LimitCurves(*(np.array(arrays)[self._worst, np.arange(len(self._worst))] for arrays in by_field))

    @cached_property
    def likely_m(self) -> Floats:
        """The maximum Hs by the best estimate of the rate, where `max_hs_m` has its upper bound."""
        return max_hs_m(self.curves.heights_m[:, LIKELY], self._standard, self._mixture)

    @property
    def danger_m(self) -> Floats:
        """The highest sea in which r stays under its cap, for every limit."""
        at_cap_m = np.maximum(rounded_down(self._at_cap_m.min(axis=0), 2), self.max_hs_m)
        return np.where(self.is_by_r2, at_cap_m, self.max_hs_m)

    @cached_property
    def is_by_r2(self) -> np.ndarray:
        """Whether r·f reaches R2 before r reaches its cap."""
        above_m = np.nan_to_num(self.max_hs_m) + 0.01
        return allowed_rates(self._standard, above_m, self._mixture) < 0.999 * MAX_RATE_PER_S


def _last_passing_cm(ladder_m: Floats, standard: Standard, mixture: Mixture, enough_cm: Floats) -> Floats:
    """It lies between the heights at which a curve reaches the lowest and the highest rate that is ever allowed."""
    inverse = np.nan_to_num(ladder_m[:, _RUNGS] ** -2.0, nan=1.0, posinf=1e9)
    inverse, rows = np.maximum.accumulate(inverse, axis=1).ravel(), np.arange(len(ladder_m))

    def reached_cm(rates_per_s: Floats | float) -> Floats:
        rarity = -np.log(rates_per_s)
        rung = np.searchsorted(_RARITIES[1:-1], rarity)
        share, at = (rarity - _RARITIES[rung]) / _RARITY_STEPS[rung], rows * len(_RARITIES) + rung
        return 100 / np.sqrt(np.maximum(inverse[at] * (1 - share) + inverse[at + 1] * share, 1e-12))

    def fails(cm: Floats) -> np.ndarray:
        return (cm >= high) | (
            (cm > low) & (cm >= reached_cm(allowed_rates(standard, np.maximum(cm, 1) / 100, mixture)))
        )

    strictest = min(standard.r2 / (2 * _commonest(standard.climate)[0][-1, -1]), MAX_RATE_PER_S)
    high = np.clip(np.ceil(reached_cm(MAX_RATE_PER_S)), 1, _NEVER_CM)
    found = np.clip(np.floor(reached_cm(strictest)) - 1, 0, high - 1)
    if not len(rows := np.flatnonzero((high - found > 1) & ~(found > enough_cm))):
        return found
    low, high, mixture, each = found[rows], high[rows], mixture[rows], np.arange(len(rows))
    tried = np.ceil(low + (high - low) * np.arange(_SCANNED + 1)[:, None] / _SCANNED)
    first = np.vstack([fails(tried[1:-1]), np.ones(len(rows), bool)]).argmax(axis=0)
    low, high = tried[first, each], tried[first + 1, each]
    while (high - low > 1).any():
        middle = (low + high) // 2
        failed = fails(middle)
        low, high = np.where(failed, low, middle), np.where(failed, middle, high)
    found[rows] = low
    return found


@lru_cache(maxsize=8)
def _commonest(climate: Climate) -> tuple[Floats, Floats]:
    """The largest f [height, period] among seas that are no higher: of those no longer, and of those no shorter."""
    lower = np.maximum.accumulate(climate.density(np.maximum(_CLIMATE_HS_M, 0.01)[:, None], _CLIMATE_TZ_S), axis=0)
    return np.maximum.accumulate(lower, axis=1), np.maximum.accumulate(lower[:, ::-1], axis=1)[:, ::-1]


def _mixture(tz_s: float | Mixture) -> Mixture:
    return tz_s if isinstance(tz_s, Mixture) else Mixture.single(tz_s)
