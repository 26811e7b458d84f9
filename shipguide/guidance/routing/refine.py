"""From the roadmap's zigzag to a navigator's route: waypoints are shifted and dropped, and speeds are tuned.

Each round offers a few choices at every waypoint, and takes the best chain of them by dynamic programming over place
and time. The route as it stands is always one of the chains.
"""

from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.costs import LegCosts, Sailed, cheapest_by_key
from shipguide.guidance.routing.roadmap import Roadmap

WAYPOINT_SHARE = 6e-4  # of the passage's time: what a waypoint must save
SKIP = 6  # the most legs that become one in a round
WORTH_ANOTHER = 1e-3  # of the cost: a round that gains so much is repeated
LEAST_GAIN_H = 0.01  # for which waypoints are moved or speeds changed
LONGEST_CELLS = 3.0  # of a leg that has been split
HEEDED_H = 24.0  # after the field's end, for which its last state is still kept out of
_FREE = 1.00001  # the price of an hour, up to which the weather costs nothing
_ALIKE, _ALIKE_FIXED = 1.002, 1.05  # the ratio of prices that are as good as equal: in open water, and on a fixed leg
_BESIDE = 0.02  # of a leg: so near to its end, no waypoint is added
_HELD = 0.999  # of the ordered speed, if nothing holds her back


class _Round(NamedTuple):
    shift: float  # in cells
    spacing: float  # of the samples, likewise
    is_along: bool = False  # the track, and not across it
    price: float = 0.0  # the share of their price at which waypoints are dropped afterwards
    splits: bool = False  # long legs, beforehand
    is_for_energy: bool = False  # made only with an arrival to keep: it saves the quickest passage only minutes


_ROUNDS = (
    _Round(0.5, 0.5, price=0.2, splits=True),
    _Round(0.25, 0.5, splits=True),
    _Round(0.6, 0.4, is_along=True),
    _Round(0.12, 0.25, price=0.5, is_for_energy=True),
    _Round(0.25, 0.25, is_along=True, is_for_energy=True),
    _Round(0.1, 0.15, price=1.0),
    _Round(0.6, 0.15, is_for_energy=True),
    _Round(0.05, 0.15),
    _Round(0.02, 0.12, is_for_energy=True),
)
_CHAIN = np.dtype(
    [(name, int) for name in ("place", "stage", "before", "kind")]
    + [(name, float) for name in ("time", "cost", "speed", "fastest", "length")]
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
        return self.through(np.append(0.0, (legs + shares)[shares > 0]))

    def through(self, at: Floats) -> "Way":
        """With its waypoints at these numbers, of which a fraction lies along a leg."""
        numbers, legs = np.arange(len(self.points)), at[:-1].astype(int)
        points, times = np.interp(at, numbers, self.points), np.interp(at, numbers, self.times_h)
        return Way(points, self.ordered_kn[legs], times, self.fastest_kn[legs], self.gain)


@dataclass(frozen=True)
class _Link:
    """Legs from any place of one stage to any of another. Between neighbours, the first speed is the present one."""

    first: int
    last: int
    speeds_kn: Floats


@dataclass(frozen=True)
class _Choices:
    """Those of one round. The lengths are by link, as [place at its start, place at its end], and infinite if barred.

    At each place a chain is kept that is early, on time and late by `span_h`. A waypoint costs `price`.
    """

    places: Sequence[Complexes]
    links: Sequence[_Link]
    lengths_nm: Sequence[Floats]
    spacing_nm: float
    span_h: float
    price: float


@dataclass(frozen=True)
class _Survey:
    """The way as it stands, by leg. The legs near a plain one are not sailed, but taken to be like it."""

    plain_kn: Floats  # the most that she makes: infinite if nothing holds her back, and 0 unless it is plain
    prices: Floats  # of an hour
    most_prices: Floats  # beyond which a leg near it is not like it after all
    cost: float  # of the whole, which another chain must beat


class Refiner:
    def __init__(self, roadmap: Roadmap, leg_costs: LegCosts) -> None:
        self._map, self._leg_costs = roadmap, leg_costs

    def refined(self, way: Way) -> Generator[float, None, Way]:
        """Yields the share done."""
        is_stuck = False
        rounds = [each for each in _ROUNDS if self._leg_costs.aim.arrive_h is not None or not each.is_for_energy]
        for done, (shift, spacing, is_along, price, splits, _) in enumerate(rounds):
            shift_nm, spacing_nm = shift * self._map.cell_nm, spacing * self._map.cell_nm
            if splits:
                is_fixed = self._map.is_fixed(way.points)
                way = way.split(np.where(is_fixed[:-1] & is_fixed[1:], np.inf, LONGEST_CELLS * self._map.cell_nm))
            for _ in range(4):
                yield done / len(rounds)
                way = self.shifted(way, shift_nm, spacing_nm, is_along)
                if way.gain < WORTH_ANOTHER:
                    break
            if way.is_unsafe and not is_stuck:  # what closer samples have found may need a larger shift
                way = self.shifted(way, 4 * shift_nm, spacing_nm)
                is_stuck = way.gain < WORTH_ANOTHER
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
            is_open = (np.abs(np.arange(len(lengths))[:, None] + 1 - way.times_h.searchsorted(around_h)) <= 1).any(
                axis=1
            )
        for n, (ordered, fastest, change) in enumerate(zip(way.ordered_kn, way.fastest_kn, changes, strict=True)):
            others = aim.ordered(np.array([fastest - change, ordered + change]), change).tolist() if is_open[n] else []
            links.append(_Link(n, n + 1, np.array([*dict.fromkeys([ordered, *others])])))
        counts = np.where(self._map.is_fixed(way.points[1:-1]) | ~(is_open[:-1] & is_open[1:]), 1, 3)
        places = [way.points[:1], *(each[:count] for each, count in zip(moved, counts, strict=True)), way.points[-1:]]
        return self._best(way, places, links, spacing_nm, shift_nm / self._leg_costs.even_kn, 0.0)

    def bent(self, way: Way, shift_nm: float, spacing_nm: float, around_h: Floats) -> Way:
        """As `shifted`, with one more waypoint on each leg that she is on at those times, if that is of use."""
        numbers, is_fixed = np.arange(len(way.points)), self._map.is_fixed(way.points)
        at = np.interp(around_h, way.times_h, numbers)
        at = at[np.abs(at - at.round()) > _BESIDE]
        legs, first = np.unique(at.astype(int), return_index=True)
        at = np.union1d(numbers, at[first[~(is_fixed[legs] & is_fixed[legs + 1])]])
        new = self.shifted(split := way.through(at), shift_nm, spacing_nm, around_h=around_h)
        turns = np.angle(np.diff(new.points)[1:] / np.diff(new.points)[:-1])
        is_idle = (at[1:-1] % 1 > 0) & (np.abs(turns) < 1e-6) & (np.diff(new.ordered_kn) == 0)
        return (
            new.through(np.delete(np.arange(len(split.points)), 1 + np.flatnonzero(is_idle)))
            if new.gain
            else replace(way, gain=0.0)
        )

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
        """Where the result belies that a leg is plain, the round is made again, and those near it are sailed."""
        choices = _Choices(places, links, self._lengths_nm(places, links), spacing_nm, span_h, price)
        survey = self._survey(way, choices)
        while True:
            new, steps = self._chained(way, choices, survey)
            firsts, most_prices = steps["stage"], survey.most_prices[steps["stage"]]
            if not len(rows := np.flatnonzero(steps["is_guessed"] & (most_prices < np.inf))):
                return new
            legs = new.points[rows], new.points[rows + 1], new.times_h[rows], new.ordered_kn[rows]
            sailed = self._leg_costs.sail(*legs, spacing_nm, new.fastest_kn[rows])
            is_slower = _HELD * sailed.hours > np.diff(new.times_h)[rows]
            is_belied = is_slower | (sailed.costs > most_prices[rows] * sailed.hours)
            if not is_belied.any():
                return new
            for row in rows[is_belied]:
                survey.plain_kn[max(firsts[row] - 1, 0) : np.append(firsts, len(places))[row + 1] + 1] = 0.0

    def _survey(self, way: Way, choices: _Choices) -> _Survey:
        """A leg is plain if, early or late, an hour costs an hour, or if it is fixed and as safe and dear as ever.

        So is one that lies long after the field's end.
        """
        aim, lengths_nm, hours = self._leg_costs.aim, way.lengths_nm, np.diff(way.times_h)
        plain_kn, prices, most_prices = np.zeros(len(hours)), np.ones(len(hours)), np.full(len(hours), np.inf)
        if aim.arrive_h is not None:
            return _Survey(plain_kn, prices, most_prices, np.inf)
        count = max(int(way.times_h[:-1].searchsorted(aim.until_h + HEEDED_H)), 1)
        times_h = (way.times_h[:count] + choices.span_h * np.array([[0], [-1], [1]])).clip(0.0).ravel()
        legs = np.tile(np.arange(count), 3)
        asked = way.points[legs], way.points[legs + 1], times_h, way.ordered_kn[legs]
        sailed = self._leg_costs.sail(*asked, choices.spacing_nm, way.fastest_kn[legs], passes=2)
        spans_h, own = sailed.hours.reshape(3, -1), (sailed.costs / sailed.hours).reshape(3, -1)
        is_free = ((lengths_nm[:count] / spans_h > _HELD * way.ordered_kn[:count]) & (own < _FREE)).all(axis=0)
        is_steady = np.isclose(spans_h, spans_h[0]).all(axis=0) & (own.max(axis=0) < _ALIKE_FIXED * own.min(axis=0))
        is_safe = np.bincount(legs[sailed.legs], sailed.margins < 0) == 0
        is_fixed = self._map.is_fixed(way.points[:count]) & self._map.is_fixed(way.points[1 : count + 1])
        hours[:count], prices[:count] = spans_h[0], own[0]
        most_prices[:count] = own[0] * np.where(is_fixed, _ALIKE_FIXED, _ALIKE)
        plain_kn = np.where(lengths_nm / hours > _HELD * way.ordered_kn, np.inf, lengths_nm / hours)
        plain_kn[:count][~(is_free | (is_fixed & is_steady & is_safe))] = 0.0
        is_in_step = np.abs(way.times_h[0] + hours.cumsum() - way.times_h[1:]).max() < choices.span_h / 2
        cost = prices @ hours + choices.price * (_dearness(sailed)[:count].sum() + len(hours) - count)
        return _Survey(plain_kn, prices, most_prices, cost if is_in_step else np.inf)

    def _least_to_go(self, choices: _Choices, survey: _Survey) -> list[Floats]:
        """The least cost from each place of each stage to the end."""
        top_kn, is_plain = self._leg_costs.aim.top_kn, survey.plain_kn > 0
        per_nm = np.where(is_plain, survey.prices, 1.0) / np.where(is_plain, survey.plain_kn, top_kn).clip(max=top_kn)
        least = [np.full(len(each), np.inf) for each in choices.places[:-1]] + [np.zeros(1)]
        for link, lengths_nm in sorted(zip(choices.links, choices.lengths_nm, strict=True), key=lambda x: -x[0].first):
            costs = lengths_nm * per_nm[link.first : link.last].min() + choices.price + least[link.last]
            least[link.first] = np.minimum(least[link.first], costs.min(axis=1))
        return least

    def _chained(self, way: Way, choices: _Choices, survey: _Survey) -> tuple[Way, np.ndarray]:
        """The best way, and its legs as `_CHAIN`. The old chain is always kept, and no other that cannot beat it."""
        leg_costs, runs_nm = self._leg_costs, np.append(0.0, way.lengths_nm.cumsum())
        places, span_h, least_to_go = choices.places, choices.span_h, self._least_to_go(choices, survey)
        stages = [np.array([(0, 0, 0, 0, way.times_h[0], 0.0, 0.0, 0.0, 0.0, True, False, False)], _CHAIN)]
        for stage in range(1, len(places)):
            parts, starts = [], []
            for link, lengths_nm in zip(choices.links, choices.lengths_nm, strict=True):
                if link.last != stage:
                    continue
                chains, count, spanned = stages[link.first], len(link.speeds_kn), slice(link.first, stage)
                before, place = (np.repeat(each, count) for each in np.nonzero(lengths_nm[chains["place"]] < np.inf))
                part = chains[before]
                starts.append(places[link.first][part["place"]])
                part["length"], part["kind"] = lengths_nm[part["place"], place], 3 * link.first + part["place"]
                part["place"], part["stage"], part["before"] = place, link.first, before
                part["speed"] = np.tile(link.speeds_kn, len(part) // count)
                part["is_old"] &= (place == 0) & (part["speed"] == link.speeds_kn[0]) & (link.first == stage - 1)
                pace = (runs_nm[stage] - runs_nm[link.first]) / (way.times_h[stage] - way.times_h[link.first])
                is_held_back = pace < 0.99 * way.ordered_kn[spanned].min()
                part["is_guessed"] = plain_kn = survey.plain_kn[spanned].min()
                part["fastest"] = np.minimum(part["speed"], plain_kn or (pace if is_held_back else np.inf))
                parts.append(part)
            new, firsts = np.concatenate(parts), np.concatenate(starts)
            lasts, kind, hours = places[stage][new["place"]], new["kind"], new["length"] / new["fastest"]
            costs, times = hours * np.where(new["is_guessed"], survey.prices[new["stage"]], 1.0), new["time"] + hours
            least = new["cost"] + costs * np.where(new["is_guessed"], 1.0, new["fastest"] / new["speed"])
            could_win = new["is_old"] | (least + choices.price + least_to_go[stage][new["place"]] < survey.cost)
            # Of the chains that would reach one place from another at about one time, only the cheapest is sailed.
            keys = 9 * kind + 3 * new["place"] + _spans(times, times[new["is_old"]], span_h)
            is_unmoved = (kind % 3 == 0) & (new["place"] == 0)
            hopes = new["cost"] + leg_costs.least_to_come(new["time"], new["length"])
            tried = cheapest_by_key(np.where(is_unmoved, -1 - np.arange(len(new)), keys), hopes)
            tried, dearness = tried[could_win[tried]], np.ones(len(new))
            if len(rows := tried[~new["is_guessed"][tried]]):
                legs = firsts[rows], lasts[rows], new["time"][rows], new["speed"][rows]
                sailed = leg_costs.sail(*legs, choices.spacing_nm, new["fastest"][rows], passes=2)
                hours[rows], costs[rows], new["fastest"][rows] = sailed.hours, sailed.costs, sailed.fastest_kn
                dearness[rows] = _dearness(sailed)
                new["is_unsafe"][rows[sailed.legs[~(sailed.margins >= 0)]]] = True
            new["time"], new["cost"] = new["time"] + hours, new["cost"] + costs + choices.price * dearness
            new = new[(new["is_guessed"] & could_win) | (np.bincount(tried, minlength=len(new)) > 0)]
            spans = _spans(new["time"], new["time"][new["is_old"]], span_h)
            if stage == len(places) - 1:
                new["cost"] += leg_costs.least_to_come(new["time"], 0.0) + ~new["is_old"] * (
                    0.0 if choices.price else LEAST_GAIN_H
                )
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
        return found, steps[1:]

    def _lengths_nm(self, places: Sequence[Complexes], links: Sequence[_Link]) -> list[Floats]:
        """As in `_Choices`. A leg of the way as it stands is never barred."""
        pairs = [np.broadcast_arrays(places[link.first][:, None], places[link.last]) for link in links]
        starts, ends = (np.concatenate([pair[side].ravel() for pair in pairs]) for side in (0, 1))
        firsts, is_clear = np.cumsum([0, *(pair[0].size for pair in pairs[:-1])]), np.zeros(len(starts), bool)
        is_clear[firsts] = [link.last == link.first + 1 for link in links]
        new = np.flatnonzero(~is_clear & (np.abs(ends - starts) > 1e-6))
        is_clear[new] = self._map.bounds.is_clear(starts[new], ends[new])
        parts = np.split(np.where(is_clear, plane.lengths_nm(starts, ends), np.inf), firsts[1:])
        return [part.reshape(pair[0].shape) for part, pair in zip(parts, pairs, strict=True)]


def _dearness(sailed: Sailed) -> Floats:
    """Where nothing is known an hour costs far more, and a waypoint must still save its share of the time."""
    return np.where(np.bincount(sailed.legs, np.isfinite(sailed.margins)) > 0, 1.0, sailed.costs / sailed.hours)


def _spans(times_h: Floats, old_h: Floats, span_h: float) -> Integers:
    """0 if she is early, 1 if on time and 2 if late."""
    return ((times_h - old_h) / span_h).round().clip(-1, 1).astype(int) + 1
