"""The search over place and time: A* on the roadmap, with the speed as a choice, in batches.

A ban that moves can make a later arrival the better one, so a node keeps its cheapest arrival in each span of time.
A leg is sailed only when it is among the most promising, and could still improve on the arrival that it leads to.
"""

from collections.abc import Generator

import numpy as np

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.guidance.routing.costs import TIME_SHARE, LegCosts, cheapest_by_key
from shipguide.guidance.routing.roadmap import Roadmap

BATCH = 700  # legs
WIDEST = 1.06  # of the hopes in a batch, over the best. Worse tries would read steps that may never be needed
NEAR = 12 * BATCH
SAMPLES_PER_CELL = 2.0
SPANS = 20  # of the time of arrival at a node; the later ones are longer
PATIENCE = 250_000  # evaluations, after which a node keeps only its cheapest arrival
CURABLE = 0.15  # of margin: what a leg of the net may lack, and a refined one near it still be safe

_ARRIVAL = np.dtype(
    [("node", int), ("span", int), ("time", float), ("cost", float), ("before", int), ("speed", float), ("most", float)]
)
_TRY = np.dtype([("arrival", int), ("leg", int), ("speed", float), ("span", int), ("cost", float), ("hope", float)])


def searched(roadmap: Roadmap, leg_costs: LegCosts, start_h: float) -> Generator[float, None, tuple[Complexes, Floats]]:
    """Yields the share done. Returns the cheapest way's points and ordered speeds, be it safe or only the least bad."""
    search, share = _Search(roadmap, leg_costs, start_h, -np.inf, PATIENCE), 0.0
    while search.advance():
        reached = 1 - roadmap.to_go_nm[search.arrivals["node"]].min() / roadmap.to_go_nm[0]
        yield (share := max(share, 0.7 * reached + 0.3 * min(leg_costs.evaluations / PATIENCE, 1.0)))
    chain = [search.best]
    while chain[-1]:
        chain.append(search.arrivals["before"][chain[-1]])
    way = search.arrivals[chain[::-1]]
    return roadmap.nodes[way["node"]], way["speed"][1:]


def may_be_safe(roadmap: Roadmap, leg_costs: LegCosts) -> bool:
    """Whether a short search finds a way that keeps out of what is clearly unsafe."""
    search = _Search(roadmap, leg_costs, 0.0, -leg_costs.aim.band - CURABLE, PATIENCE // 5)
    while search.advance() and not search.best:
        pass
    return bool(search.best)


class _Search:
    def __init__(
        self, roadmap: Roadmap, leg_costs: LegCosts, start_h: float, least_margin: float, patience: int
    ) -> None:
        self._least_margin, self._patience = least_margin, patience
        self._map, self._leg_costs, self._start_h, aim = roadmap, leg_costs, start_h, leg_costs.aim
        speeds = np.linspace(aim.least_kn, aim.top_kn, 5)
        if aim.arrive_h is not None:
            speeds = np.append(speeds[::2], leg_costs.even_kn * np.array([0.8, 1.02, 1.2]))
        self._speeds = np.unique(aim.ordered(speeds))
        self._cheapest = np.full((len(roadmap.nodes), SPANS), np.inf)
        self.arrivals = np.zeros(0, _ARRIVAL)
        # The queue is in two parts, so that each batch need look only at the tries that hope for less than a bound.
        self._near, self._far, self._near_hope = np.zeros(0, _TRY), list[np.ndarray](), np.inf
        self.best, self._best_cost = 0, np.inf
        self._keep(np.array([(0, 0, start_h, 0.0, 0, 0.0, np.inf)], _ARRIVAL))

    def advance(self) -> bool:
        """Sail one batch, if anything is left that could be better."""
        batch = self._next()
        if not len(batch):
            return False
        roadmap, before, new = self._map, self.arrivals[batch["arrival"]], np.zeros(len(batch), _ARRIVAL)
        new["node"], new["before"], new["speed"] = roadmap.targets[batch["leg"]], batch["arrival"], batch["speed"]
        legs = roadmap.nodes[before["node"]], roadmap.nodes[new["node"]]
        spacing_nm = roadmap.cell_nm / SAMPLES_PER_CELL
        sailed = self._leg_costs.sail(*legs, before["time"], batch["speed"], spacing_nm, before["most"], passes=2)
        new["time"], new["cost"] = before["time"] + sailed.hours, before["cost"] + sailed.costs
        new["most"] = np.where(
            sailed.fastest_kn < 0.99 * batch["speed"], sailed.fastest_kn.clip(self._speeds[0]), np.inf
        )
        new["span"] = self._spans(new["node"], new["time"])
        new = np.delete(new, sailed.legs[sailed.margins < self._least_margin])
        new = new[cheapest_by_key(new["node"] * SPANS + new["span"], new["cost"])]
        self._keep(new[new["cost"] < self._to_beat(new["node"], new["span"])])
        return True

    def _next(self) -> np.ndarray:
        """The most promising tries, and of those that lead to the same arrival only a few."""
        near = self._open(self._near)
        if len(near) < 2 * BATCH and self._far:
            tries = np.concatenate([near, self._open(np.concatenate(self._far))])
            self._near_hope = np.quantile(tries["hope"], NEAR / len(tries)) if len(tries) > NEAR else np.inf
            is_near = tries["hope"] <= self._near_hope
            near, self._far = tries.compress(is_near), [] if is_near.all() else [tries.compress(~is_near)]
        first = np.argsort(near["hope"])[: 4 * BATCH]
        first = first[near["hope"][first] <= WIDEST * near["hope"].min(initial=np.inf)]
        keys = self._map.targets[near["leg"][first]] * SPANS + near["span"][first]
        chosen = first[np.sort(cheapest_by_key(keys, near["hope"][first], 3))[:BATCH]]
        is_left = np.ones(len(near), bool)
        is_left[chosen] = False
        self._near = near.compress(is_left)
        return near.take(chosen)

    def _open(self, tries: np.ndarray) -> np.ndarray:
        """Those that can still gain something."""
        is_current = self.arrivals["cost"] <= self._to_beat(self.arrivals["node"], self.arrivals["span"])
        could_win = tries["cost"] < self._to_beat(self._map.targets[tries["leg"]], tries["span"])
        return tries.compress(could_win & is_current[tries["arrival"]] & (tries["hope"] < self._best_cost))

    def _to_beat(self, nodes: Integers, spans: Integers) -> Floats:
        if self._leg_costs.evaluations > self._patience:
            return self._cheapest.min(axis=1)[nodes]
        return self._cheapest[nodes, spans]

    def _spans(self, nodes: Integers, times_h: Floats) -> Integers:
        roadmap, pace_kn = self._map, self._leg_costs.even_kn
        cells_late = ((times_h - self._start_h) * pace_kn - roadmap.from_start_nm[nodes]) / roadmap.cell_nm
        early = 0 if self._leg_costs.aim.arrive_h is None else SPANS // 3
        return (early + np.sign(cells_late) * 8 * np.log1p(np.abs(cells_late) / 8)).astype(int).clip(0, SPANS - 1)

    def _keep(self, new: np.ndarray) -> None:
        """Store these arrivals, and list the legs that lead on from them."""
        roadmap, leg_costs, numbers = self._map, self._leg_costs, len(self.arrivals) + np.arange(len(new))
        self.arrivals = np.concatenate([self.arrivals, new])
        self._cheapest[new["node"], new["span"]] = new["cost"]
        is_there = new["node"] == 1
        totals = np.where(is_there, new["cost"] + leg_costs.least_to_come(new["time"], 0.0), np.inf)
        if totals.min(initial=np.inf) < self._best_cost:
            self.best, self._best_cost = numbers[totals.argmin()], totals.min()
        new, numbers = new[~is_there], numbers[~is_there]
        counts = np.diff(roadmap.first)[new["node"]]
        owner = np.repeat(np.arange(len(new)), counts)
        legs = np.arange(len(owner)) + (roadmap.first[new["node"]] - counts.cumsum() + counts)[owner]
        owner, legs = (np.repeat(each, len(self._speeds)) for each in (owner, legs))
        tries, nodes = np.zeros(len(legs), _TRY), roadmap.targets[legs]
        tries["arrival"], tries["leg"], tries["speed"] = numbers[owner], legs, np.resize(self._speeds, len(legs))
        hours = roadmap.lengths_nm[legs] / tries["speed"]
        times, price = new["time"][owner] + hours, np.ones(len(legs))
        if leg_costs.aim.arrive_h is not None:
            price = TIME_SHARE + 0.9 * (1 - TIME_SHARE) * (tries["speed"] / leg_costs.even_kn) ** 3
        tries["span"], tries["cost"] = self._spans(nodes, times), new["cost"][owner] + 1.0001 * price * hours
        tries["hope"] = tries["cost"] + leg_costs.least_to_come(times, roadmap.to_go_nm[nodes])
        tries = self._open(tries)
        is_near = tries["hope"] <= self._near_hope
        self._near = np.concatenate([self._near, tries.compress(is_near)])
        self._far.append(tries.compress(~is_near))
        if len(self._near) > 2 * NEAR:
            self._near, self._far = self._near[:0], [*self._far, self._near]
