"""Vertical acceleration, green water and slamming (Shigunov, section 3), from the linear motions by Rice's formula.

They are cautions at first: they are shown, and no alternative leads into one. Once severe, they lower the maximum Hs.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import compress, product

import numpy as np

from shipguide.base.constants import GRAVITY, HOUR, Floats
from shipguide.base.errors import require_range
from shipguide.base.rounding import rounded_down
from shipguide.guidance.rates.ladder import MAX_HS_M
from shipguide.guidance.rates.response import THREE_HOUR_RATE_PER_S
from shipguide.motion.stations import ACCELERATIONS, DECK_EDGES, SLAM, STATIONS
from shipguide.ship.condition import Condition
from shipguide.ship.model import SevereLevels, Ship

SLAM_VELOCITY_FROUDE = 0.093  # Ochi's threshold, over √(g L); quoted from the literature and unverified
KINDS = ("vertical acceleration", "green water", "slamming")
HEIGHT_FIELDS = ("vertical_acceleration_max_hs_m", "green_water_max_hs_m", "slamming_max_hs_m")  # of a cell, for each

_BOW = int(STATIONS[DECK_EDGES].argmax())
_COMBINATIONS = [tuple(compress(KINDS, chosen)) for chosen in product((False, True), repeat=len(KINDS))]


@dataclass(frozen=True)
class CautionLimits:
    """The defaults are this project's choice. No rule sets them."""

    vertical_acceleration_g: float | None = None  # the largest in three hours, without gravity; None goes by her length
    green_water_per_hour: float = 5.0
    slams_per_hour: float = 5.0

    def __post_init__(self) -> None:
        if self.vertical_acceleration_g is not None:
            require_range("the vertical acceleration limit", self.vertical_acceleration_g, 0.01, 3.0, "g")
        require_range("the green water limit", self.green_water_per_hour, 0.001, 100.0, "an hour")
        require_range("the slamming limit", self.slams_per_hour, 0.001, 100.0, "an hour")

    def of_ship(self, ship: Ship) -> "CautionLimits":
        return replace(self, vertical_acceleration_g=self.vertical_acceleration_g or vertical_caution_g(ship))


def vertical_caution_g(ship: Ship) -> float:
    """Four times NORDFORSK's limit on the rms at the bow, which falls with her length, and at most 0.5 g."""
    return round(min(4 * float(np.interp(ship.lpp_m, (100.0, 330.0), (0.275, 0.05))), 0.5), 2)


def severe_levels(ship: Ship) -> SevereLevels:
    """Her own, with a vertical acceleration of twice the caution's and at most 0.75 g if she states none."""
    own = ship.severe
    return replace(own, vertical_acceleration_g=own.vertical_acceleration_g or min(2 * vertical_caution_g(ship), 0.75))


def bow_height_m(ship: Ship) -> float:
    """Above the keel: as stated, or else a standard forecastle on the deck, and at least the least bow height.

    The bow height is the Load Line Convention's, as in 46 CFR 42.20-70. The forecastle (its regulation 33) is quoted
    from memory and unverified.
    """
    length = min(ship.lpp_m, 250.0)
    forecastle, least = float(np.interp(length, (75.0, 125.0), (1.8, 2.3))), 0.056 * length * (1 - length / 500)
    least *= 1.36 / (max(ship.block_coefficient, 0.68) + 0.68)
    deck, at_stem = float(ship.deck_m()), float(ship.deck_m(ship.lpp_m))
    return ship.bow_height_m or max(deck + forecastle, at_stem, ship.design_draught_m + least)


@dataclass(frozen=True, eq=False)
class _Events:
    """Rice's formula for each cell. `cycles` and `exponents` are [cell, each deck edge and then the forefoot]."""

    cycles: Floats  # in an hour
    exponents: Floats  # at Hs = 1 m
    g_per_m: Floats  # the largest vertical acceleration in three hours

    @classmethod
    def of(cls, moments: Floats, condition: Condition) -> "_Events":
        ship, loading = condition.ship, condition.loading
        m0, m2 = np.maximum(moments, 1e-30).transpose(2, 0, 1)
        cycles_per_s = np.sqrt(m2 / m0) / (2 * math.pi)
        draughts = loading.draught_m + loading.trim_m * (0.5 - STATIONS)
        freeboards = np.maximum(ship.deck_m(STATIONS * ship.lpp_m) - draughts, 0.01)
        clearances = np.append(freeboards[DECK_EDGES], draughts[SLAM])
        clearances[_BOW] = bow_height_m(ship) - draughts[_BOW]
        exponents = clearances**2 / (2 * m0[:, : SLAM + 1])
        exponents[:, SLAM] += SLAM_VELOCITY_FROUDE**2 * GRAVITY * ship.lpp_m / (2 * m2[:, SLAM])
        peaks = np.maximum(2 * cycles_per_s[:, ACCELERATIONS] / THREE_HOUR_RATE_PER_S, math.e)  # up and down
        g_per_m = np.sqrt(2 * m0[:, ACCELERATIONS] * np.log(peaks)).max(axis=1)
        return cls(HOUR * cycles_per_s[:, : SLAM + 1], exponents, g_per_m)

    def heights_m(self, levels: CautionLimits | SevereLevels, decks: slice) -> list[Floats]:
        """At which each kind reaches its level, in whole centimetres."""
        allowed = np.append(np.full(SLAM, levels.green_water_per_hour), levels.slams_per_hour)
        heights = np.sqrt(self.exponents / np.maximum(np.log(self.cycles / allowed), 1e-9))
        assert levels.vertical_acceleration_g is not None
        found = levels.vertical_acceleration_g / self.g_per_m, heights[:, decks].min(axis=1), heights[:, SLAM]
        return [rounded_down(np.minimum(each, MAX_HS_M), 2) for each in found]


def caution_figures(
    moments: Floats, condition: Condition, hs_m: Floats | float, limits: CautionLimits
) -> dict[str, Floats]:
    """A cell's fields for each cell of `moments` [cell, response, (m0, m2)], which are for Hs = 1 m."""
    events = _Events.of(moments, condition)
    per_hour = events.cycles * np.exp(-events.exponents / np.reshape(hs_m**2, (-1, 1)))
    return {
        "vertical_acceleration_g": (events.g_per_m * hs_m).round(4),
        "green_water_per_hour": per_hour[:, DECK_EDGES].max(axis=1).round(4),
        "slams_per_hour": per_hour[:, SLAM].round(4),
        **dict(zip(HEIGHT_FIELDS, events.heights_m(limits.of_ship(condition.ship), DECK_EDGES), strict=True)),
    }


def severe_heights_m(moments: Floats, condition: Condition) -> dict[str, Floats]:
    """The highest sea in which each kind is not severe. Of green water, only that over the bow counts."""
    heights = _Events.of(moments, condition).heights_m(severe_levels(condition.ship), slice(_BOW, _BOW + 1))
    return dict(zip(KINDS, heights, strict=True))


def over_limits(figures: Mapping[str, Floats], hs_m: Floats | float) -> list[tuple[str, ...]]:
    """For each place, the kinds whose highest sea in `figures` is below this one."""
    over = [(hs_m > figures[name]).astype(int) for name in HEIGHT_FIELDS]
    return [_COMBINATIONS[n] for n in np.ravel_multi_index(over, (2,) * len(KINDS)).tolist()]
