"""The cheapest ways through a net of legs. It does without SciPy's, whose import takes longer than the search."""

from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import Floats, Integers

_BATCH = 400  # of the most promising nodes, which are left at once


@dataclass(frozen=True, eq=False)
class Graph:
    """The legs from node n are those from `first[n]` up to `first[n + 1]`."""

    first: Integers
    targets: Integers
    costs: Floats

    @classmethod
    def of(cls, count: int, ones: Integers, others: Integers, costs: Floats) -> "Graph":
        """Each leg may be sailed either way."""
        sources = np.concatenate([ones, others])
        order, first = np.argsort(sources, kind="stable"), np.append(0, np.bincount(sources, minlength=count).cumsum())
        return cls(first, np.concatenate([others, ones])[order], np.concatenate([costs, costs])[order])

    def costs_from(self, origins: Integers | list[int]) -> Floats:
        """To every node, from the nearest of these."""
        return self._spread(np.asarray(origins), np.zeros(len(self.first) - 1), None)[0]

    def way(self, origin: int, goal: int, least_to_go: Floats) -> tuple[Integers, float]:
        """Its nodes and its cost, by A*. If there is none, no nodes and an infinite cost."""
        costs, before = self._spread(np.array([origin]), least_to_go, goal)
        chain = [goal] if np.isfinite(costs[goal]) else []
        while chain and chain[-1] != origin:
            chain.append(before[chain[-1]])
        return np.array(chain[::-1], int), float(costs[goal])

    def _spread(self, waiting: Integers, least_to_go: Floats, goal: int | None) -> tuple[Floats, Integers]:
        """A node that is reached more cheaply after it was left is left again."""
        costs, before = np.full(len(least_to_go), np.inf), np.full(len(least_to_go), -1)
        is_waiting, by_try = np.zeros(len(costs), bool), np.zeros(len(costs), int)
        costs[waiting], is_waiting[waiting] = 0.0, True
        while len(waiting):
            hopes = costs[waiting] + least_to_go[waiting]
            if goal is not None and hopes.min() >= costs[goal]:
                break
            is_next = hopes <= np.partition(hopes, last := min(_BATCH + len(hopes) // 8, len(hopes) - 1))[last]
            nodes, waiting = waiting[is_next], waiting[~is_next]
            is_waiting[nodes] = False
            counts = self.first[nodes + 1] - self.first[nodes]
            legs = np.arange(counts.sum()) + np.repeat(self.first[nodes] - counts.cumsum() + counts, counts)
            sources, targets = np.repeat(nodes, counts), self.targets[legs]
            offers = costs[sources] + self.costs[legs]
            better = np.flatnonzero(offers < costs[targets])
            np.minimum.at(costs, targets[better], offers[better])
            best = better[offers[better] == costs[targets[better]]]
            before[targets[best]] = sources[best]
            by_try[targets[best]] = best  # so that of equal offers only one counts
            new = targets[best[(by_try[targets[best]] == best) & ~is_waiting[targets[best]]]]
            is_waiting[new], waiting = True, np.concatenate([waiting, new])
        return costs, before
