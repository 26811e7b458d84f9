"""Seas as their systems: many seas in arrays, the systems within a spectrum, and how mixed a sea is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from shipguide.base.constants import Floats, Integers
from shipguide.sea import waves
from shipguide.sea.spectrum import Bins, Spectrum
from shipguide.sea.waves import Sea, System
from shipguide.sea.wind import wind_raising_kn

# As shares of the whole sea's Hs. A system below the first does not make a sea mixed, and one above the second does.
TRIFLING_SHARE, FULL_SHARE = 0.1, 0.25

_SHALLOW_SADDLE = 0.75  # of the lower of two peaks: above it they are one system
_LEAST_VARIANCE = 1e-3  # of a spectrum's, for a system of its own


@dataclass(frozen=True, eq=False)
class Mixture:
    """What the climate's density is taken from, for one sea or by row. Periods are Tz."""

    tz_s: Floats  # of the whole sea
    shortest_s: Floats  # of its systems
    longest_s: Floats
    mixed: Floats  # from 0 for a single system to 1

    @classmethod
    def single(cls, tz_s: ArrayLike) -> "Mixture":
        tz = np.asarray(tz_s, float)
        return cls(tz, tz, tz, np.zeros(tz.shape))

    @classmethod
    def of(cls, sea: Sea) -> "Mixture":
        """The same for every height of one shape."""
        systems = systems_of(sea.unit())
        return cls.of_systems(np.array([each.hs_m for each in systems]), np.array([each.tz_s for each in systems]))

    @classmethod
    def of_systems(cls, hs_m: Floats, tz_s: Floats) -> "Mixture":
        """From arrays [..., system]. A small system counts by degrees, so that nothing jumps as it grows."""
        energies = np.maximum(hs_m, 1e-9) ** 2
        energies /= energies.sum(axis=-1, keepdims=True)
        whole = (energies / tz_s**2).sum(axis=-1, keepdims=True) ** -0.5
        periods = whole + _weight(energies) * (tz_s - whole)
        tz = whole[..., 0]
        span = np.minimum(periods.min(axis=-1), tz), np.maximum(periods.max(axis=-1), tz)
        return cls(tz, *span, _weight(1 - energies.max(axis=-1)))

    def __getitem__(self, rows: slice | Integers) -> "Mixture":
        """One sea serves every row."""
        return Mixture(*(each[rows] for each in vars(self).values())) if np.ndim(self.tz_s) else self


@dataclass(frozen=True, eq=False)
class Seas:
    """A sea for each row. Arrays are [row, system], and a system that a row lacks has no height."""

    hs_m: Floats
    tp_s: Floats
    tz_s: Floats
    from_deg: Floats
    gamma: Floats
    spreading: Floats
    depth_m: Floats  # [row]: of the water, and infinite where it is deep

    @classmethod
    def of_arrays(
        cls,
        hs_m: ArrayLike,
        tp_s: ArrayLike,
        from_deg: ArrayLike,
        gamma: ArrayLike = waves.STANDARD_GAMMA,
        spreading: ArrayLike = waves.STANDARD_SPREADING,
        depth_m: ArrayLike | None = None,
    ) -> "Seas":
        """JONSWAP systems, from arrays that broadcast. Where Hs is zero, the period and direction may be NaN.

        `depth_m` is one depth, or one for each row. None or infinity is deep water, and NaN is unknown.
        """
        hs, tp, direction, gammas, spreadings = np.broadcast_arrays(
            *(np.asarray(each, float) for each in (hs_m, tp_s, from_deg, gamma, spreading))
        )
        tp, direction = np.where(hs == 0, 10.0, tp), np.where(hs == 0, 0.0, direction)
        gammas, spreadings = np.where(hs == 0, 1.0, gammas), np.where(hs == 0, 1.0, spreadings)
        kinds, which = np.unique(gammas.round(2), return_inverse=True)
        ratios = np.array([waves.mean_period_per_tp(2, each) for each in kinds.tolist()])
        depths = np.broadcast_to(np.ravel(np.inf if depth_m is None else depth_m).astype(float), hs.shape[:1])
        return cls(hs, tp, tp * ratios[which].reshape(hs.shape), direction, gammas, spreadings, depths)

    @classmethod
    def of(cls, seas: Sequence[Sea]) -> "Seas":
        """Each system of a spectrum keeps its height, periods and direction, and is given the standard shape.

        A sea that one row cannot stand for has NaN heights: one that no longer holds, or that has rivals or members.
        """
        rows = [systems_of(sea) for sea in seas]
        figures = np.tile([0.0, 10.0, 10.0, 0.0, 1.0, 1.0], (len(rows), max(map(len, rows), default=1), 1))
        for row, systems in zip(figures, rows, strict=True):
            for n, each in enumerate(systems):
                shape = (
                    getattr(each, "gamma", waves.STANDARD_GAMMA),
                    getattr(each, "spreading", waves.STANDARD_SPREADING),
                )
                row[n] = each.hs_m, each.tp_s, each.tz_s, each.from_deg, *shape
        now = datetime.now(UTC)
        unfit = [bool(sea.rivals or sea.members or (sea.validity and not sea.validity.holds(now))) for sea in seas]
        figures[np.array(unfit, bool), :, 0] = np.nan
        columns = (*np.moveaxis(figures, -1, 0), np.array([sea.depth_m or np.inf for sea in seas], float))
        return cls(*columns)

    def __getitem__(self, rows: slice | np.ndarray) -> "Seas":
        return Seas(*(each[rows] for each in vars(self).values()))

    @property
    def is_known(self) -> np.ndarray:
        """Whether each row's figures are those of a sea."""
        figures = self.hs_m + self.tp_s + self.tz_s + self.from_deg + self.gamma + self.spreading
        return (np.isfinite(figures) & (self.hs_m >= 0) & (self.tp_s > 0)).all(axis=1) & (self.depth_m > 0)

    @property
    def whole_hs_m(self) -> Floats:
        return np.sqrt((self.hs_m**2).sum(axis=-1))

    def assumed_wind(self) -> tuple[Floats, Floats]:
        """The speed [kn] and direction of `Sea.with_assumed_wind`, by row."""
        raised_m = np.where(self.gamma < waves.SWELL_GAMMA, self.hs_m, 0.0)
        return wind_raising_kn(raised_m.max(axis=1)), self.from_deg[np.arange(len(raised_m)), raised_m.argmax(axis=1)]


def systems_of(sea: Sea) -> tuple[System, ...]:
    """Its systems, with each spectrum parted into those that it holds."""
    return tuple(part for each in sea.systems for part in (_parts(each) if isinstance(each, Spectrum) else (each,)))


def _weight(energy_share: Floats) -> Floats:
    return np.clip((np.sqrt(np.abs(energy_share)) - TRIFLING_SHARE) / (FULL_SHARE - TRIFLING_SHARE), 0.0, 1.0)


def _parts(spectrum: Spectrum) -> list[Spectrum]:
    return [
        Spectrum(spectrum.hs_m * part.hs_m, spectrum.tp_s * part.tp_s, spectrum.from_deg + part.from_deg, part.bins)
        for part in _unit_parts(spectrum.bins)
    ]


@lru_cache(maxsize=256)
def _unit_parts(bins: Bins) -> tuple[Spectrum, ...]:
    """Of the spectrum with an Hs and a peak period of one, from north."""
    density = bins.shares / np.outer(np.diff(bins.direction_edges_deg), np.diff(bins.frequency_edges))
    basins = _basins(density)
    variances = np.bincount(basins.ravel(), bins.shares.ravel())
    kept = [n for n in np.argsort(-variances)[: waves.MAX_SYSTEMS] if variances[n] >= _LEAST_VARIANCE]
    if len(kept) < 2:
        return (Spectrum(1.0, 1.0, 0.0, bins),)
    basins = np.where(np.isin(basins, kept), basins, kept[0])
    edges, sectors, parts = bins.frequency_edges, bins.direction_edges_deg, []
    for basin in kept:
        shares = np.where(basins == basin, bins.shares, 0.0)
        column = int((shares.sum(axis=0) / np.diff(edges)).argmax())
        peak = float(edges[column] + edges[column + 1]) / 2
        mean = float(np.angle(shares.sum(axis=1) @ np.exp(1j * np.radians(sectors[1:] + sectors[:-1]) / 2), deg=True))
        shape = {"frequency_edges": edges / peak, "direction_edges_deg": sectors - mean}
        own = replace(bins, key=f"{bins.key}/{basin}", shares=shares / shares.sum(), **shape)
        parts.append(Spectrum(math.sqrt(shares.sum()), 1 / peak, mean, own))
    return tuple(parts)


def _basins(density: Floats) -> Integers:
    """A watershed: each bin of [direction, frequency] goes to the peak that the steepest way up leads to."""
    index = np.arange(density.size).reshape(density.shape)
    padded = np.pad(np.pad(index, ((1, 1), (0, 0)), "wrap"), ((0, 0), (1, 1)), "edge")
    around = np.lib.stride_tricks.sliding_window_view(padded, (3, 3)).reshape(density.size, 9)
    level = density.ravel()[around] @ (np.outer([1, 2, 1], [1, 2, 1]).ravel() / 16)  # a buoy's bins are noisy
    rank = level.argsort(kind="stable").argsort()
    peak = around[index.ravel(), rank[around].argmax(axis=1)]
    while (peak[peak] != peak).any():
        peak = peak[peak]
    bins, sides = np.nonzero((peak[around] < peak[:, None]) & (level[:, None] > 0))
    others = around[bins, sides]
    saddles = np.minimum(level[bins], level[others])
    order = np.argsort(-saddles)
    highest = order[np.sort(np.unique((peak[bins] * density.size + peak[others])[order], return_index=True)[1])]
    for n in highest:
        low, high = sorted((peak[bins[n]], peak[others[n]]), key=rank.__getitem__)
        if saddles[n] >= _SHALLOW_SADDLE * level[low]:
            peak[peak == low] = high
    return peak.reshape(density.shape)
