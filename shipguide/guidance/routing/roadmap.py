"""The net of legs round the shortest way, on which the weather is searched."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.fairway import Fairway
from shipguide.guidance.routing.geography.graph import Graph
from shipguide.guidance.routing.waters import MAX_LATITUDE_DEG, Bounds

CELLS, LARGEST_CELL_NM = 24, 240.0  # along the shortest way
REACH = 2.3  # of a leg, in cells: about sixteen courses from each node
DETOUR, LONGEST_DETOUR_NM = 0.45, 2000.0  # by which a way that is searched may be longer than the shortest


@dataclass(frozen=True, eq=False)
class Roadmap:
    """Node 0 is the start and node 1 the end. The legs from node n are those from `first[n]` up to `first[n + 1]`.

    Every way through it follows the legs that are kept from a planned route.
    """

    bounds: Bounds
    shortest: Complexes
    fixed: Complexes  # the ends of the fairway's fixed legs
    length_nm: float
    cell_nm: float
    nodes: Complexes
    first: Integers
    targets: Integers
    lengths_nm: Floats
    from_start_nm: Floats
    to_go_nm: Floats

    @classmethod
    def of(cls, fairway: Fairway, bounds: Bounds) -> "Roadmap":
        points = fairway.points
        lengths_nm = plane.lengths_nm(points[:-1], points[1:])
        length_nm = float(lengths_nm.sum())
        cell_nm = min(length_nm / CELLS, LARGEST_CELL_NM)
        legs, shares = plane.divided(
            np.where(fairway.is_fixed, 1, np.ceil(lengths_nm / cell_nm - 0.1)).astype(int).clip(1)
        )
        legs, at = legs[shares > 0], np.append(0.0, (legs + shares)[shares > 0])
        way = np.interp(at, np.arange(len(points)), points)
        chain = np.array([0, *range(2, len(way)), 1])
        nodes, pairs = way[np.argsort(chain)], [np.array([chain[:-1], chain[1:]])]
        is_free = ~np.isin(legs, list(fairway.kept))
        for first, last in np.flatnonzero(np.diff(is_free, prepend=False, append=False)).reshape(-1, 2):
            grid = _grid(way[first : last + 1], cell_nm, bounds)
            own = np.append(chain[first : last + 1], len(nodes) + np.arange(len(grid)))
            nodes = np.append(nodes, grid)
            own = own[bounds.has_room(nodes[own])]
            pairs.append(own[_clear_pairs(nodes[own], REACH * cell_nm, bounds)])
        ones, others = np.divmod(
            np.array(sorted(set((np.array([len(nodes), 1]) @ np.sort(np.hstack(pairs), 0)).tolist()))), len(nodes)
        )
        graph = Graph.of(len(nodes), ones, others, plane.lengths_nm(nodes[ones], nodes[others]))
        from_start_nm, to_go_nm = graph.costs_from([0]), graph.costs_from([1])
        is_used = from_start_nm + to_go_nm <= length_nm + _detour_nm(length_nm) + 2 * cell_nm
        numbers, is_leg = is_used.cumsum() - 1, is_used[ones] & is_used[others]
        nodes, ones, others = nodes[is_used], numbers[ones[is_leg]], numbers[others[is_leg]]
        graph = Graph.of(len(nodes), ones, others, plane.lengths_nm(nodes[ones], nodes[others]))
        fixed = np.append(points[:-1][fairway.is_fixed], points[1:][fairway.is_fixed])
        distances = from_start_nm[is_used], to_go_nm[is_used]
        return cls(bounds, way, fixed, length_nm, cell_nm, nodes, graph.first, graph.targets, graph.costs, *distances)

    def is_fixed(self, points: Complexes) -> NDArray[np.bool_]:
        return (points[:, None] == self.fixed).any(axis=1)


def _detour_nm(length_nm: float) -> float:
    return min(DETOUR * length_nm, LONGEST_DETOUR_NM)


def _grid(way: Complexes, cell_nm: float, bounds: Bounds) -> Complexes:
    """Rows of points a cell apart, where there is room within a detour of this way, and not on it."""
    length_nm = float(plane.lengths_nm(way[:-1], way[1:]).sum())
    span_nm, on_way = length_nm + _detour_nm(length_nm), plane.in_space(way)
    lats = plane.positions(way[[0, -1]])[0].mean() + np.arange(-span_nm / 60, span_nm / 60, cell_nm / 60)
    lats = lats[np.abs(lats) < MAX_LATITUDE_DEG]
    rows = plane.to_plane(lats, np.full_like(lats, np.degrees(way.real.min() + way.real.max()) / 2))
    count = math.ceil(span_nm / cell_nm)
    east = np.arange(-count, count + 1) * cell_nm / plane.scale_nm(rows)[:, None]
    points = (rows[:, None] + east)[np.abs(east) < math.pi]
    points = points[sum(plane.apart_nm(plane.in_space(points), end) for end in on_way[[0, -1]]) < span_nm]
    points = points[bounds.has_room(points)]
    return points[_squares(plane.in_space(points), on_way).min(axis=1) > (cell_nm / 2) ** 2]


def _clear_pairs(points: Complexes, reach_nm: float, bounds: Bounds) -> Integers:
    """As [(first, second), pair]."""
    places = plane.in_space(points)
    pairs = np.array(np.nonzero(np.triu(_squares(places, places) < reach_nm**2, 1)))
    pairs = pairs[:, points[pairs[0]] != points[pairs[1]]]
    return pairs[:, bounds.is_clear(*points[pairs])]


def _squares(places: Floats, others: Floats) -> Floats:
    """Of the straight distances, as [place, other]."""
    return (places**2).sum(axis=1)[:, None] + (others**2).sum(axis=1) - 2 * places @ others.T
