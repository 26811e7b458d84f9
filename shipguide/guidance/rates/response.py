"""How often a ship passes each level, at every height of one shape of sea. It holds no limit, standard or climate."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Protocol

import numpy as np

from shipguide.base.constants import HEEL_RANGE_DEG, HOUR, Floats, Integers
from shipguide.guidance.rates.ladder import KINDS, LEVELS, steady_level
from shipguide.motion.layout import LOSS_OF_STABILITY, NO_CAUSE
from shipguide.statistics.curves import LIKELY, RATES_PER_S, UPPER, heights_at

# The mean of a Gumbel distribution is passed exp(−Euler's constant) times on average.
THREE_HOUR_RATE_PER_S = np.exp(-np.euler_gamma) / (3 * HOUR)
_TELLING_RUNG = list(RATES_PER_S).index(1e-7)  # about where a maximum Hs lies
_NO_ROOM = 1e-4  # of the lowest level: what stands in for a limit that the wind has used up


@dataclass(frozen=True, eq=False)
class LimitCurves:
    """One limit's rate curves. Arrays are [cell, ...]."""

    heights_m: Floats  # [cell, (UPPER, LIKELY, LOWER), rung of statistics.curves]; NaN for an unknown cell
    counted_from_m: Floats
    bounded: np.ndarray
    cause: Integers


class Rates(Protocol):
    """What the decision rule asks of a response, however it is held."""

    def for_limit(self, kind: str, limit: float) -> LimitCurves: ...

    def three_hour_maximum(self, kind: str, hs_m: Floats | float) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Response:
    """Arrays are [cell, level, ...], and mean what they do in `LimitCurves`. Levels lie beyond each cell's heel."""

    heights_m: Floats
    counted_from_m: Floats
    bounded: np.ndarray
    cause: Integers
    heel_deg: Floats | float = 0.0

    @classmethod
    def unknown(cls, cells: int = 1) -> "Response":
        shape = (cells, len(LEVELS))
        heights = np.full((*shape, 3, len(RATES_PER_S)), np.nan)
        return cls(heights, np.full(shape, np.inf), np.ones(shape, bool), np.full(shape, NO_CAUSE))

    @classmethod
    def joined(cls, parts: Sequence["Response"]) -> "Response":
        return cls(*map(np.concatenate, zip(*(part._arrays() for part in parts), strict=True)))

    def __getitem__(self, cells: slice | Integers) -> "Response":
        return Response(*(array[cells] for array in self._arrays()))

    def _arrays(self) -> tuple[np.ndarray, ...]:
        return self.heights_m, self.counted_from_m, self.bounded, self.cause, np.full(len(self.cause), self.heel_deg)

    def for_limit(self, kind: str, limit: float) -> LimitCurves:
        """Heights are linear in the limit between levels and below them. Above them the highest level stands in."""
        cells, where = np.arange(len(self.cause)), LevelPlace.of(kind, limit, np.full(len(self.cause), self.heel_deg))
        arrays = self._arrays()[:4]
        at = (KINDS[kind].start + level for level in (where.low, where.high))
        return where.between(*(LimitCurves(*(array[cells, level] for array in arrays)) for level in at))

    def three_hour_maximum(self, kind: str, hs_m: Floats | float) -> Floats:
        """The expected largest roll [deg] or acceleration [g] of each cell. It stops at the highest level."""
        heights = heights_at(self.heights_m[:, KINDS[kind], LIKELY], THREE_HOUR_RATE_PER_S)
        return level_reached(kind, heights, self.heel_deg, hs_m)


@dataclass(frozen=True, eq=False)
class LevelPlace:
    """Where the part of a limit that the wind leaves lies among the levels of its kind, for each cell."""

    low: Integers
    high: Integers
    share: Floats  # of the way from the one to the other
    scale: Floats  # of the heights, below the lowest level

    @classmethod
    def of(cls, kind: str, limit: float, heel_deg: Floats) -> "LevelPlace":
        levels = LEVELS[KINDS[kind]]
        room = np.where(np.abs(heel_deg) < HEEL_RANGE_DEG, limit - steady_level(kind, heel_deg), 0.0)
        place = np.interp(room, levels, np.arange(len(levels)))
        scale = np.clip(room / levels[0], _NO_ROOM, 1.0)
        return cls(np.floor(place).astype(int), np.ceil(place).astype(int), place % 1, scale)

    def between(self, low: LimitCurves, high: LimitCurves) -> LimitCurves:
        share, is_used_up = self.share[:, None, None], self.scale <= _NO_ROOM
        return LimitCurves(
            self.scale[:, None, None] * ((1 - share) * low.heights_m + share * high.heights_m),
            self.scale * np.maximum(low.counted_from_m, high.counted_from_m),
            (low.bounded | high.bounded) & ~is_used_up,
            np.where(is_used_up, LOSS_OF_STABILITY, low.cause),
        )


def level_reached(kind: str, heights_m: Floats, heel_deg: Floats | float, hs_m: Floats | float) -> Floats:
    """The roll or acceleration in a sea, from the heights [cell, level] that reach each level."""
    heights = np.hstack([np.zeros((len(heights_m), 1)), heights_m])
    levels, cells = np.append(0.0, LEVELS[KINDS[kind]]), np.arange(len(heights))
    above = (heights <= np.reshape(hs_m, (-1, 1))).sum(axis=1).clip(1, len(levels) - 1)
    low, high = heights[cells, above - 1], heights[cells, above]
    share = np.clip((hs_m - low) / np.maximum(high - low, 1e-12), 0.0, 1.0)
    reached = levels[above - 1] + share * np.diff(levels)[above - 1] + steady_level(kind, heel_deg)
    return np.minimum(reached, levels[-1])


@dataclass(frozen=True, eq=False)
class WorseOf:
    """The same cells with the wind and without it. Wind can detune a resonance, and must never clear a course."""

    calm: Rates
    windy: Rates

    def for_limit(self, kind: str, limit: float) -> LimitCurves:
        calm, windy = self.calm.for_limit(kind, limit), self.windy.for_limit(kind, limit)
        by_wind = ~(windy.heights_m[:, UPPER, _TELLING_RUNG] >= calm.heights_m[:, UPPER, _TELLING_RUNG])
        rest = (np.where(by_wind, getattr(windy, each.name), getattr(calm, each.name)) for each in fields(calm)[1:])
        return LimitCurves(np.minimum(calm.heights_m, windy.heights_m), *rest)

    def three_hour_maximum(self, kind: str, hs_m: Floats | float) -> Floats:
        return np.maximum(self.calm.three_hour_maximum(kind, hs_m), self.windy.three_hour_maximum(kind, hs_m))


@dataclass(frozen=True, eq=False)
class Patched:
    """Rates in which some cells are taken from another source."""

    most: Rates
    some: Rates
    cells: Integers  # which those are

    def for_limit(self, kind: str, limit: float) -> LimitCurves:
        both = (vars(each.for_limit(kind, limit)).values() for each in (self.most, self.some))
        return LimitCurves(*(patched(most, some, self.cells) for most, some in zip(*both, strict=True)))

    def three_hour_maximum(self, kind: str, hs_m: Floats | float) -> Floats:
        return patched(self.most.three_hour_maximum(kind, hs_m), self.some.three_hour_maximum(kind, hs_m), self.cells)


def patched(most: np.ndarray, some: np.ndarray, cells: Integers) -> np.ndarray:
    result = most.copy()
    result[cells] = some
    return result
