"""From the roadmap's zigzag to a navigator's route: waypoints are shifted and dropped, and speeds are tuned.

Each round offers a few choices at every waypoint, and takes the best chain of them by dynamic programming over place
and time. The route as it stands is always one of the chains.
"""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.costs import LegCosts, cheapest_by_key
from shipguide.guidance.routing.roadmap import Roadmap

WAYPOINT_SHARE = 6e-4  # of the passage's time: what a waypoint must save
SKIP = 6  # the most legs that become one in a round
WORTH_ANOTHER = 1e-3  # of the cost: a round that gains so much is repeated
LONGEST_CELLS = 3.0  # of a leg that has been split
_FREE = 1.00001  # the price of an hour, up to which the weather costs nothing
_HELD = 0.999  # of the ordered speed, if nothing holds her back


class _Round(NamedTuple):
    shift: float  # in cells
    spacing: float  # of the samples, likewise
    is_along: bool = False  # the track, and not across it
    price: float = 0.0  # the share of their price at which waypoints are dropped afterwards
    splits: bool = False  # long legs, beforehand


_ROUNDS = (
    _Round(0.5, 0.5, price=0.2, splits=True),
    _Round(0.25, 0.5, splits=True),
    _Round(0.6, 0.4, is_along=True),
    _Round(0.12, 0.25, price=0.5),
    _Round(0.25, 0.25, is_along=True),
    _Round(0.1, 0.15, price=1.0),
    _Round(0.6, 0.15),
    _Round(0.05, 0.15),
    _Round(0.02, 0.12),
)
_CHAIN = np.dtype(
    [(name, int) for name in ("place", "stage", "before")]
    + [(name, float) for name in ("time", "cost", "speed", "fastest")]
    + [("is_old", bool), ("is_unsafe", bool), ("is_guessed", bool)]
)


@dataclass(frozen=True)
class Way:
    """`times_h` are at the points. The speeds are by leg: that ordered, and the highest made."""

    points: Complexes
    ordered_kn: Floats
    times_h: Floats
    fastest_kn: Floats
    gain: float = 0.0  # of the round that made it, as a share of the cost
    is_unsafe: bool = False  # or unknown, at one of that round's samples

    @classmethod
    def of(cls, points: Complexes, ordered_kn: Floats, start_h: float) -> "Way":
        """Timed as in a calm."""
        hours = plane.lengths_nm(points[:-1], points[1:]) / ordered_kn
        return cls(points, ordered_kn, start_h + np.append(0.0, hours.cumsum()), ordered_kn)

    @property
    def lengths_nm(self) -> Floats:
        return plane.lengths_nm(self.points[:-1], self.points[1:])

    def split(self, longest_nm: Floats) -> "Way":
        """The same track, with more waypoints."""
        legs, shares = plane.divided(np.ceil(self.lengths_nm / longest_nm).astype(int).clip(1))
        legs, at, numbers = legs[shares > 0], np.append(0.0, (legs + shares)[shares > 0]), np.arange(len(self.points))
        points, times = np.interp(at, numbers, self.points), np.interp(at, numbers, self.times_h)
        return Way(points, self.ordered_kn[legs], times, self.fastest_kn[legs])


@dataclass(frozen=True)
class _Link:
    """Legs from any place of one stage to any of another. Between neighbours, the first speed is the present one."""

    first: int
    last: int
    speeds_kn: Floats


class Refiner:
    def __init__(self, roadmap: Roadmap, leg_costs: LegCosts) -> None:
        self._map, self._leg_costs = roadmap, leg_costs

    def refined(self, way: Way) -> Generator[float, None, Way]:
        """Yields the share done."""
        for done, (shift, spacing, is_along, price, splits) in enumerate(_ROUNDS):
            shift_nm, spacing_nm = shift * self._map.cell_nm, spacing * self._map.cell_nm
            if splits:
                is_fixed = self._map.is_fixed(way.points)
                way = way.split(np.where(is_fixed[:-1] & is_fixed[1:], np.inf, LONGEST_CELLS * self._map.cell_nm))
            for _ in range(4):
                yield done / len(_ROUNDS)
                way = self.shifted(way, shift_nm, spacing_nm, is_along)
                if way.gain < WORTH_ANOTHER:
                    break
            if way.is_unsafe:  # what closer samples have found may need a larger shift
                way = self.shifted(way, 4 * shift_nm, spacing_nm)
                way = self.shifted(way, shift_nm, spacing_nm) if way.gain else way
            if price:
                way = self._thinned(way, price, spacing_nm)
        return way

    def shifted(self, way: Way, shift_nm: float, spacing_nm: float, is_along: bool = False) -> Way:
        """Each waypoint may move either way by the shift, and each leg gain or lose the time that this takes."""
        lengths, headings = way.lengths_nm, np.exp(1j * np.angle(np.diff(way.points)))
        along = np.exp(1j * np.angle(headings[:-1] + headings[1:]))
        reach = np.minimum(shift_nm, 0.4 * np.minimum(lengths[:-1], lengths[1:])) / plane.scale_nm(way.points[1:-1])
        moved = way.points[1:-1, None] + (reach * along * (1 if is_along else 1j))[:, None] * np.array([0, 1, -1])
        aim, links = self._leg_costs.aim, []
        changes = (way.fastest_kn * np.minimum(shift_nm / lengths, 0.3)).clip(aim.speed_step_kn)
        for n, (ordered, fastest, change) in enumerate(zip(way.ordered_kn, way.fastest_kn, changes, strict=True)):
            others = np.setdiff1d(aim.ordered(np.array([fastest - change, ordered + change])), ordered)
            links.append(_Link(n, n + 1, np.append(ordered, others)))
        counts = np.where(self._map.is_fixed(way.points[1:-1]), 1, 3)
        places = [way.points[:1], *(each[:count] for each, count in zip(moved, counts, strict=True)), way.points[-1:]]
        return self._best(way, places, links, spacing_nm, shift_nm / self._leg_costs.even_kn, 0.0)

    def _thinned(self, way: Way, price: float, spacing_nm: float) -> Way:
        links = [_Link(n, n + 1, way.ordered_kn[n : n + 1]) for n in range(len(way.ordered_kn))]
        is_fixed = self._map.is_fixed(way.points)
        for first in range(len(way.points)):
            for last in range(first + 2, min(first + SKIP + 1, len(way.points))):
                if is_fixed[last - 1]:
                    break
                direct_nm = plane.lengths_nm(way.points[[first]], way.points[[last]])[0]
                speeds = [way.ordered_kn[first:last].max(), direct_nm / (way.times_h[last] - way.times_h[first])]
                links.append(_Link(first, last, np.unique(self._leg_costs.aim.ordered(np.array(speeds)))))
        price *= WAYPOINT_SHARE * self._map.length_nm / self._leg_costs.even_kn
        return self._best(
            way, list(way.points[:, None]), links, spacing_nm, spacing_nm / self._leg_costs.even_kn, price
        )

    def _best(
        self,
        way: Way,
        places: Sequence[Complexes],
        links: Sequence[_Link],
        spacing_nm: float,
        span_h: float,
        price: float,
    ) -> Way:
        """Near legs on which the weather costs nothing it is taken to cost nothing, unless the result belies that."""
        leg_costs, clear = self._leg_costs, self._clear(places, links)
        free_kn = self._free_kn(way, spacing_nm, span_h)
        new, is_guessed = self._chained(way, places, links, clear, free_kn, spacing_nm, span_h, price)
        if is_guessed.any():
            rows = np.flatnonzero(is_guessed)
            legs = new.points[rows], new.points[rows + 1], new.times_h[rows], new.ordered_kn[rows]
            sailed = leg_costs.sail(*legs, spacing_nm, new.fastest_kn[is_guessed])
            if (
                (sailed.costs > _FREE * sailed.hours) | (_HELD * sailed.hours > np.diff(new.times_h)[is_guessed])
            ).any():
                return self._chained(way, places, links, clear, np.zeros_like(free_kn), spacing_nm, span_h, price)[0]
        return new

    def _free_kn(self, way: Way, spacing_nm: float, span_h: float) -> Floats:
        """By leg: the speed made where an hour costs an hour, even if she is early or late. Elsewhere it is 0."""
        if self._leg_costs.aim.arrive_h is not None:
            return np.zeros(len(way.ordered_kn))
        legs = np.tile(way.points[:-1], 2), np.tile(way.points[1:], 2)
        times_h = np.append((way.times_h[:-1] - span_h).clip(0.0), way.times_h[:-1] + span_h)
        sailed = self._leg_costs.sail(*legs, times_h, np.tile(way.ordered_kn, 2), 2 * spacing_nm)
        made_kn, is_fixed = way.lengths_nm / sailed.hours.reshape(2, -1), self._map.is_fixed(way.points)
        is_steady = (made_kn > _HELD * way.ordered_kn) | (is_fixed[:-1] & is_fixed[1:] & np.isclose(*made_kn))
        is_free = (is_steady & (sailed.costs < _FREE * sailed.hours).reshape(2, -1)).all(axis=0)
        return np.where(is_free, np.where(made_kn[0] > _HELD * way.ordered_kn, np.inf, made_kn[0]), 0.0)

    def _chained(
        self,
        way: Way,
        places: Sequence[Complexes],
        links: Sequence[_Link],
        clear: Sequence[NDArray[np.bool_]],
        free_kn: Floats,
        spacing_nm: float,
        span_h: float,
        price: float,
    ) -> tuple[Way, NDArray[np.bool_]]:
        """The best way, and which of its legs were not sailed.

        At each place the cheapest chain is kept that is early, on time and late by `span_h`, and the old one.
        """
        leg_costs, runs_nm = self._leg_costs, np.append(0.0, way.lengths_nm.cumsum())
        stages = [np.array([(0, 0, 0, way.times_h[0], 0.0, 0.0, 0.0, True, False, False)], _CHAIN)]
        for stage in range(1, len(places)):
            parts, starts, likely, kinds = [], [], [], []
            for link, is_clear in ((link, each) for link, each in zip(links, clear, strict=True) if link.last == stage):
                chains, count = stages[link.first], len(link.speeds_kn)
                before, place = (np.repeat(each, count) for each in np.nonzero(is_clear[chains["place"]]))
                part = chains[before]
                starts.append(places[link.first][part["place"]])
                kinds.append(3 * link.first + part["place"])
                part["place"], part["stage"], part["before"] = place, link.first, before
                part["speed"] = np.resize(link.speeds_kn, len(part))
                part["is_old"] &= (place == 0) & (part["speed"] == link.speeds_kn[0]) & (link.first == stage - 1)
                pace = (runs_nm[stage] - runs_nm[link.first]) / (way.times_h[stage] - way.times_h[link.first])
                is_held_back = pace < 0.99 * way.ordered_kn[link.first : stage].min()
                part["is_guessed"] = free = free_kn[link.first : stage].min()
                likely.append(np.full(len(part), free or (pace if is_held_back else np.inf)))
                parts.append(part)
            new, firsts = np.concatenate(parts), np.concatenate(starts)
            likely_kn, kind = np.concatenate(likely), np.concatenate(kinds)
            lasts, new["fastest"] = places[stage][new["place"]], np.minimum(new["speed"], likely_kn)
            hours, dearness = plane.lengths_nm(firsts, lasts) / new["fastest"], np.ones(len(new))
            costs, times = hours.copy(), new["time"] + hours
            # Of the chains that would reach one place from another at about one time, only the cheapest is sailed.
            keys = 9 * kind + 3 * new["place"] + _spans(times, times[new["is_old"]], span_h)
            is_unmoved = (kind % 3 == 0) & (new["place"] == 0)
            hopes = new["cost"] + leg_costs.least_to_come(new["time"], hours * new["fastest"])
            tried = cheapest_by_key(np.where(is_unmoved, -1 - np.arange(len(new)), keys), hopes)
            if len(rows := tried[~new["is_guessed"][tried]]):
                legs = firsts[rows], lasts[rows], new["time"][rows], new["speed"][rows]
                sailed = leg_costs.sail(*legs, spacing_nm, likely_kn[rows], passes=2)
                hours[rows], costs[rows], new["fastest"][rows] = sailed.hours, sailed.costs, sailed.fastest_kn
                # Where nothing is known an hour costs far more, and a waypoint must still save its share of the time.
                is_known = np.bincount(sailed.legs, np.isfinite(sailed.margins)) > 0
                dearness[rows] = np.where(is_known, 1.0, sailed.costs / sailed.hours)
                new["is_unsafe"][rows[sailed.legs[~(sailed.margins >= 0)]]] = True
            new["time"], new["cost"] = new["time"] + hours, new["cost"] + costs + price * dearness
            new = new[new["is_guessed"] | (np.bincount(tried, minlength=len(new)) > 0)]
            spans = _spans(new["time"], new["time"][new["is_old"]], span_h)
            if stage == len(places) - 1:
                new["cost"] += leg_costs.least_to_come(new["time"], 0.0)
            stages.append(new[cheapest_by_key(np.where(new["is_old"], -1, 3 * new["place"] + spans), new["cost"])])
        last = stages[-1]
        chain = [(len(places) - 1, last[last["cost"].argmin()])]
        while chain[-1][0]:
            step = chain[-1][1]
            chain.append((step["stage"], stages[step["stage"]][step["before"]]))
        points = np.array([places[stage][each["place"]] for stage, each in reversed(chain)])
        steps = np.array([each for _, each in reversed(chain)])
        gain = 1 - last["cost"].min() / last["cost"][0]
        found = Way(points, steps["speed"][1:], steps["time"], steps["fastest"][1:], gain, steps["is_unsafe"][-1])
        return found, steps["is_guessed"][1:]

    def _clear(self, places: Sequence[Complexes], links: Sequence[_Link]) -> list[np.ndarray]:
        """For each link, as [place at its start, place at its end]."""
        pairs = [np.broadcast_arrays(places[link.first][:, None], places[link.last]) for link in links]
        starts, ends = (np.concatenate([pair[side].ravel() for pair in pairs]) for side in (0, 1))
        flat = self._map.bounds.is_clear(starts, ends) & (np.abs(ends - starts) > 1e-6)
        parts = np.split(flat, np.cumsum([pair[0].size for pair in pairs])[:-1])
        clear = [part.reshape(pair[0].shape) for part, pair in zip(parts, pairs, strict=True)]
        for link, each in zip(links, clear, strict=True):
            each[0, 0] |= link.last == link.first + 1
        return clear


def _spans(times_h: Floats, old_h: Floats, span_h: float) -> Integers:
    """0 if she is early, 1 if on time and 2 if late."""
    return ((times_h - old_h) / span_h).round().clip(-1, 1).astype(int) + 1
