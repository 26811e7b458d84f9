"""Sparing the database the cases that are nearly the same as one that was far enough from its limit.

Most of an ocean is far from any limit, and the search passes the same places many times. No verdict rests on this.
"""

from collections.abc import Callable

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.sea.lattice import Sampled

# Cases are alike within these steps.
_PERIOD_SHARE, _ANGLE_DEG, _HEIGHT_SHARE, _SPEED_KN, _WIND_KN = 0.04, 6.0, 0.1, 0.5, 5.0
_WORTH_A_CALL = 100  # cases, which take the database about as long as being asked once more


class Memory:
    """The lowest maximum Hs that each kind of case has had, for one loading under one set of rules. 0 is unknown."""

    def __init__(self) -> None:
        self._lowest_m: dict[int, float] = {}

    def max_hs_m(self, kinds: Integers, doubtful_m: Floats, ask: Callable[[Integers], Floats]) -> Floats:
        """What is remembered if that is outside `doubtful_m` [(low, high), row], or else what `ask` gives."""
        heights, is_asked = self._recalled(kinds), np.zeros(len(kinds), bool)

        def learn(rows: Integers) -> None:
            heights[rows], is_asked[rows] = ask(rows), True
            for kind, height in zip(kinds[rows].tolist(), np.nan_to_num(heights[rows]).tolist(), strict=True):
                self._lowest_m[kind] = min(height, self._lowest_m.get(kind, height))

        new = np.flatnonzero(np.isnan(heights))
        samples = new[np.unique(kinds[new], return_index=True)[1]]
        if len(new) - len(samples) > _WORTH_A_CALL:
            learn(samples)
            heights[~is_asked] = self._recalled(kinds[~is_asked])
        will_do = (heights >= doubtful_m[1]) | ((heights > 0) & (heights <= doubtful_m[0]))
        if len(rest := np.flatnonzero(~is_asked & ~will_do)):
            learn(rest)
        return heights

    def _recalled(self, kinds: Integers) -> Floats:
        return np.array([self._lowest_m.get(kind, np.nan) for kind in kinds.tolist()], float)


def kinds_of(found: Sampled, courses_deg: Floats, speeds_kn: Floats, fineness: int = 1) -> Integers:
    """A number for each case, from the shape of its sea as the ship meets it, her speed, the wind and the depth.

    `fineness` divides the steps within which cases are alike.
    """
    seas = found.seas
    shares = (seas.hs_m / np.maximum(seas.whole_hs_m, 0.01)[:, None] * (fineness / _HEIGHT_SHARE)).round()
    periods, angles = np.log(np.maximum(seas.tp_s, 0.1)), (seas.from_deg - courses_deg[:, None]) % 360.0
    systems = _mixed(shares, periods * fineness / _PERIOD_SHARE, angles * fineness / _ANGLE_DEG, seas.gamma)
    wind = found.wind_kn * np.exp(1j * np.radians(found.wind_from_deg - courses_deg)) * fineness / _WIND_KN
    others = _mixed(speeds_kn * fineness / _SPEED_KN, wind.real, wind.imag, seas.depth_m)  # the depth has few steps
    return (systems * (shares > 0)).sum(axis=1) + others + fineness


def _mixed(*figures: Floats) -> Integers:
    """A hash of the rounded figures, scrambled so that a sum of hashes is one too."""
    mixed, stacked = np.ones(figures[0].shape, np.int64), np.array(figures)
    for each in np.where(np.isfinite(stacked), stacked.round(), 0).astype(np.int64):
        mixed = (mixed + each) * 6364136223846793005
        mixed ^= mixed >> 29
    return mixed
