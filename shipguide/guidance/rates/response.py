"""How often a ship passes each level, at every height of one shape of sea. It holds no limit, standard or climate."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from shipguide.base.constants import HOUR, Floats, Integers
from shipguide.guidance.rates.ladder import KINDS, LEVELS
from shipguide.motion.layout import NO_CAUSE
from shipguide.statistics.curves import LIKELY, RATES_PER_S, heights_at

# The mean of a Gumbel distribution is passed exp(−Euler's constant) times on average.
THREE_HOUR_RATE_PER_S = np.exp(-np.euler_gamma) / (3 * HOUR)


@dataclass(frozen=True, eq=False)
class LimitCurves:
    """One limit's rate curves. Arrays are [cell, ...]."""

    heights_m: Floats  # [cell, (UPPER, LIKELY, LOWER), rung of statistics.curves]; NaN for an unknown cell
    counted_from_m: Floats
    bounded: np.ndarray
    cause: Integers


@dataclass(frozen=True, eq=False)
class Response:
    """Arrays are [cell, level, ...], and mean what they do in `LimitCurves`."""

    heights_m: Floats
    counted_from_m: Floats
    bounded: np.ndarray
    cause: Integers

    @classmethod
    def unknown(cls, cells: int = 1) -> "Response":
        shape = (cells, len(LEVELS))
        heights = np.full((*shape, 3, len(RATES_PER_S)), np.nan)
        return cls(heights, np.full(shape, np.inf), np.ones(shape, bool), np.full(shape, NO_CAUSE))

    @classmethod
    def joined(cls, parts: Sequence["Response"]) -> "Response":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def __getitem__(self, cells: slice | Integers) -> "Response":
        return Response(*(getattr(self, field.name)[cells] for field in fields(self)))

    def for_limit(self, kind: str, limit: float) -> LimitCurves:
        """Heights are linear in the limit between levels and below them. Above them the highest level stands in."""
        levels = LEVELS[KINDS[kind]]
        place = float(np.interp(limit, levels, np.arange(len(levels))))
        low, high = (KINDS[kind].start + int(bound(place)) for bound in (np.floor, np.ceil))
        share, scale = place % 1, min(limit / levels[0], 1.0)
        return LimitCurves(
            scale * ((1 - share) * self.heights_m[:, low] + share * self.heights_m[:, high]),
            scale * np.maximum(self.counted_from_m[:, low], self.counted_from_m[:, high]),
            self.bounded[:, low] | self.bounded[:, high],
            self.cause[:, low],
        )

    def three_hour_maximum(self, kind: str, hs_m: float) -> Floats:
        """The expected largest roll [deg] or acceleration [g] of each cell. It stops at the highest level."""
        heights = heights_at(self.heights_m[:, KINDS[kind], LIKELY], THREE_HOUR_RATE_PER_S)
        levels = np.append(0.0, LEVELS[KINDS[kind]])
        from_calm = np.hstack([np.zeros((len(heights), 1)), heights])
        return np.array([np.interp(hs_m, row, levels) if row[1] > 0 else np.nan for row in from_calm])
