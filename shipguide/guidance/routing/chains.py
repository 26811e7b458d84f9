"""One round of refinement: the best chain through a few choices at each waypoint, by dynamic programming.

Its states are place and time. The way as it stands is always one of the chains.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.costs import LegCosts, Sailed, cheapest_by_key
from shipguide.guidance.routing.roadmap import Roadmap

LEAST_GAIN_H = 0.01  # for which waypoints are moved or speeds changed
HEEDED_H = 24.0  # after the field's end, for which its last state is still kept out of
_FREE = 1.00001  # the price of an hour, up to which the weather costs nothing
_ALIKE, _ALIKE_FIXED = 1.002, 1.05  # the ratio of prices that are as good as equal: in open water, and on a fixed leg
_HELD = 0.999  # of the ordered speed, if nothing holds her back
# The last leg of a chain. It leaves from chain `before` of `stage`, and `kind` tells the place there.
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
class Link:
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
    links: Sequence[Link]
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


class Chains:
    def __init__(self, roadmap: Roadmap, leg_costs: LegCosts) -> None:
        self._map, self._leg_costs = roadmap, leg_costs

    def best(
        self,
        way: Way,
        places: Sequence[Complexes],
        links: Sequence[Link],
        spacing_nm: float,
        span_h: float,
        price: float,
    ) -> Way:
        """Where the result belies that a leg is plain, the round is made again, and those near it are sailed."""
        choices = _Choices(places, links, self._lengths_nm(places, links), spacing_nm, span_h, price)
        survey = self._survey(way, choices)
        for reach in (1, len(places)):  # in legs
            new, steps = self._chained(way, choices, survey)
            firsts, most_prices = steps["stage"], survey.most_prices[steps["stage"]]
            lasts = np.append(firsts[1:], len(places) - 1)
            if not len(rows := np.flatnonzero(steps["is_guessed"] & (most_prices < np.inf))):
                return new
            legs = new.points[rows], new.points[rows + 1], new.times_h[rows], new.ordered_kn[rows]
            sailed = self._leg_costs.sail(*legs, spacing_nm, new.fastest_kn[rows])
            is_slower = _HELD * sailed.hours > np.diff(new.times_h)[rows]
            is_belied = is_slower | (sailed.costs > most_prices[rows] * sailed.hours)
            if not is_belied.any():
                return new
            for first, last in zip(firsts[rows[is_belied]], lasts[rows[is_belied]], strict=True):
                near = slice(max(first - reach, 0), last + reach)
                survey.plain_kn[near][survey.most_prices[near] < np.inf] = 0.0
        return self._chained(way, choices, survey)[0]

    def _survey(self, way: Way, choices: _Choices) -> _Survey:
        """A leg is plain if, early or late, an hour costs an hour, or if it is fixed and as safe and dear as ever.

        So is one that lies long after the field's end.
        """
        aim, lengths_nm, hours = self._leg_costs.aim, way.lengths_nm, np.diff(way.times_h)
        prices, is_fixed = np.ones(len(hours)), self._map.is_fixed(way.points)
        if aim.arrive_h is not None:
            return _Survey(np.zeros(len(hours)), prices, prices, np.inf)

        def sailed_at(legs: Integers, later_h: Floats | float) -> Sailed:
            asked = way.points[legs], way.points[legs + 1], (way.times_h[legs] + later_h).clip(0.0)
            return self._leg_costs.sail(*asked, way.ordered_kn[legs], choices.spacing_nm, way.fastest_kn[legs], 2)

        is_heeded = way.times_h[:-1] <= max(aim.until_h, 0.0) + HEEDED_H
        is_fixed, sailed = is_fixed[:-1] & is_fixed[1:], sailed_at(np.flatnonzero(is_heeded), 0.0)
        hours[is_heeded], prices[is_heeded] = sailed.hours, sailed.costs / sailed.hours
        is_held, is_safe = lengths_nm / hours <= _HELD * way.ordered_kn, np.ones(len(hours), bool)
        is_safe[sailed.legs[sailed.margins < 0]] = False
        most_prices = np.where(is_heeded, prices * np.where(is_fixed, _ALIKE_FIXED, _ALIKE), np.inf)
        is_plain = ~is_heeded | (is_fixed & is_safe) | (~is_held & (prices < _FREE))
        if len(legs := np.flatnonzero(is_plain & is_heeded).repeat(2)):
            moved = sailed_at(legs, np.resize([-choices.span_h, choices.span_h], len(legs)))
            is_alike = np.isclose(moved.hours, hours[legs]) & (moved.costs < most_prices[legs] * moved.hours)
            is_plain[legs[~is_alike]] = False
        plain_kn = np.where(is_plain, np.where(is_held, lengths_nm / hours, np.inf), 0.0)
        is_in_step = np.abs(way.times_h[0] + hours.cumsum() - way.times_h[1:]).max() < choices.span_h / 2
        cost = prices @ hours + choices.price * (_dearness(sailed).sum() + (~is_heeded).sum())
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
                new["cost"] += leg_costs.least_to_come(new["time"], 0.0)
                new["cost"][~new["is_old"]] += 0.0 if choices.price else LEAST_GAIN_H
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

    def _lengths_nm(self, places: Sequence[Complexes], links: Sequence[Link]) -> list[Floats]:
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
