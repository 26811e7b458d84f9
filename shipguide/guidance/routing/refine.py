"""From the roadmap's zigzag to a navigator's route: waypoints are shifted and dropped, and speeds are tuned.

Each round offers a few choices at every waypoint, and takes the best chain of them.
"""

from collections.abc import Generator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shipguide.base.constants import Floats
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.chains import Chains, Link, Way
from shipguide.guidance.routing.costs import LegCosts
from shipguide.guidance.routing.roadmap import Roadmap

WAYPOINT_SHARE = 6e-4  # of the passage's time: what a waypoint must save
SKIP = 4  # the most legs that become one in a round
HARD_SEARCH = 50_000  # evaluations, beside which a thorough refinement costs little
WORTH_ANOTHER = 1e-3, 3e-3  # of the cost: a round that gains so much is repeated, if thorough, and if not
LONGEST_CELLS = 3.0  # of a leg that has been split
_BESIDE = 0.02  # of a leg: so near to its end, no waypoint is added


class _Round(NamedTuple):
    shift: float  # in cells
    spacing: float  # of the samples, likewise
    is_along: bool = False  # the track, and not across it
    price: float = 0.0  # the share of their price at which waypoints are dropped afterwards
    splits: bool = False  # long legs, beforehand
    is_thorough: bool = False  # it is left out of a quick refinement


_ROUNDS = (
    _Round(0.5, 0.5, price=0.2, splits=True),
    _Round(0.25, 0.5, splits=True),
    _Round(0.6, 0.4, is_along=True),
    _Round(0.12, 0.25, price=0.5, is_thorough=True),
    _Round(0.25, 0.25, is_along=True, is_thorough=True),
    _Round(0.1, 0.15, price=1.0),
    _Round(0.6, 0.15, is_thorough=True),
    _Round(0.05, 0.15, price=1.0),
    _Round(0.02, 0.12, is_thorough=True),
)


class Refiner:
    def __init__(self, roadmap: Roadmap, leg_costs: LegCosts) -> None:
        self._map, self._leg_costs = roadmap, leg_costs
        self._chains = Chains(roadmap, leg_costs)

    def refined(self, way: Way) -> Generator[float, None, Way]:
        """Yields the share done. It is thorough with an arrival to keep, and in weather that made the search hard."""
        is_stuck = False
        is_thorough = self._leg_costs.aim.arrive_h is not None or self._leg_costs.evaluations > HARD_SEARCH
        worth_another = WORTH_ANOTHER[0 if is_thorough else 1]
        rounds = [each for each in _ROUNDS if is_thorough or not each.is_thorough]
        for done, (shift, spacing, is_along, price, splits, _) in enumerate(rounds):
            shift_nm, spacing_nm = shift * self._map.cell_nm, spacing * self._map.cell_nm
            if splits:
                is_fixed = self._map.is_fixed(way.points)
                way = way.split(np.where(is_fixed[:-1] & is_fixed[1:], np.inf, LONGEST_CELLS * self._map.cell_nm))
            for _ in range(4):
                yield done / len(rounds)
                way = self.shifted(way, shift_nm, spacing_nm, is_along)
                if way.gain < worth_another:
                    break
            if way.is_unsafe and not is_stuck:  # what closer samples have found may need a larger shift
                way = self.shifted(way, 4 * shift_nm, spacing_nm)
                is_stuck = way.gain < worth_another
                way = way if is_stuck else self.shifted(way, shift_nm, spacing_nm)
            if price:
                way = self._thinned(way, price, spacing_nm)
        return way

    def shifted(
        self, way: Way, shift_nm: float, spacing_nm: float, is_along: bool = False, around_h: Floats | None = None
    ) -> Way:
        """Each waypoint may move either way by the shift, and each leg gain or lose the time that this takes.

        With `around_h`, only the legs that she is on at those times may change, and those next to them.
        """
        lengths, headings = way.lengths_nm, np.exp(1j * np.angle(np.diff(way.points)))
        along = np.exp(1j * np.angle(headings[:-1] + headings[1:]))
        reach = np.minimum(shift_nm, 0.4 * np.minimum(lengths[:-1], lengths[1:])) / plane.scale_nm(way.points[1:-1])
        moved = way.points[1:-1, None] + (reach * along * (1 if is_along else 1j))[:, None] * np.array([0, 1, -1])
        aim, links = self._leg_costs.aim, []
        changes = (way.fastest_kn * np.minimum(shift_nm / lengths, 0.3)).clip(aim.speed_step_kn)
        is_open = np.ones(len(lengths), bool)
        if around_h is not None:
            legs = way.times_h.searchsorted(around_h) - 1
            is_open = np.isin(np.arange(len(lengths)), [legs - 1, legs, legs + 1])
        for n, (ordered, fastest, change) in enumerate(zip(way.ordered_kn, way.fastest_kn, changes, strict=True)):
            others = aim.ordered(np.array([fastest - change, ordered + change]), change).tolist() if is_open[n] else []
            links.append(Link(n, n + 1, np.array([*dict.fromkeys([ordered, *others])])))
        counts = np.where(self._map.is_fixed(way.points[1:-1]) | ~(is_open[:-1] & is_open[1:]), 1, 3)
        places = [way.points[:1], *(each[:count] for each, count in zip(moved, counts, strict=True)), way.points[-1:]]
        return self._chains.best(way, places, links, spacing_nm, shift_nm / self._leg_costs.even_kn, 0.0)

    def bent(self, way: Way, shift_nm: float, spacing_nm: float, around_h: Floats) -> Way:
        """As `shifted`, with one more waypoint on each leg that she is on at those times, if that is of use."""
        numbers, is_fixed = np.arange(len(way.points)), self._map.is_fixed(way.points)
        at = np.interp(around_h, way.times_h, numbers)
        at = at[np.abs(at - at.round()) > _BESIDE]
        legs, first = np.unique(at.astype(int), return_index=True)
        at = np.union1d(numbers, at[first[~(is_fixed[legs] & is_fixed[legs + 1])]])
        new = self.shifted(way.through(at), shift_nm, spacing_nm, around_h=around_h)
        turns = np.angle(np.diff(new.points)[1:] / np.diff(new.points)[:-1])
        is_idle = (at[1:-1] % 1 > 0) & (np.abs(turns) < 1e-6) & (np.diff(new.ordered_kn) == 0)
        kept = np.delete(np.arange(len(at)), 1 + np.flatnonzero(is_idle))
        return new.through(kept.astype(float)) if new.gain else replace(way, gain=0.0)

    def _thinned(self, way: Way, price: float, spacing_nm: float) -> Way:
        links = [Link(n, n + 1, way.ordered_kn[n : n + 1]) for n in range(len(way.ordered_kn))]
        is_fixed = self._map.is_fixed(way.points)
        for first in range(len(way.points)):
            for last in range(first + 2, min(first + SKIP + 1, len(way.points))):
                if is_fixed[last - 1]:
                    break
                direct_nm = plane.lengths_nm(way.points[[first]], way.points[[last]])[0]
                speeds = [way.ordered_kn[first:last].max(), direct_nm / (way.times_h[last] - way.times_h[first])]
                links.append(Link(first, last, np.unique(self._leg_costs.aim.ordered(np.array(speeds)))))
        price *= WAYPOINT_SHARE * self._map.length_nm / self._leg_costs.even_kn
        return self._chains.best(
            way, list(way.points[:, None]), links, spacing_nm, spacing_nm / self._leg_costs.even_kn, price
        )
