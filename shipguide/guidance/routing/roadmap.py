"""The shortest way by sea, and round it the net of legs on which the weather is searched."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import Delaunay, KDTree

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.base.errors import CancelledError, InputError
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.waters import CLEARANCE_RANGE_NM, MAX_LATITUDE_DEG, Bounds, Waters

CELLS = 24  # along the shortest way
REACH = 2.3  # of a leg, in cells: about sixteen courses from each node
DETOUR = 1.45  # the longest way that is searched, over the shortest
_WELL_INSIDE = 0.85  # of the span that is searched: water that reaches no further is shut in


class NoWayError(InputError):
    """Land or closed areas lie between the ends, whatever the weather."""


class ShutInError(NoWayError):
    """One end lies in water that has no way out."""


@dataclass(frozen=True, eq=False)
class Roadmap:
    """Node 0 is the start and node 1 the end. The legs from node n are those from `first[n]` up to `first[n + 1]`."""

    waters: Waters
    shortest: Complexes
    cell_nm: float
    nodes: Complexes
    first: Integers
    targets: Integers
    lengths_nm: Floats
    from_start_nm: Floats
    to_go_nm: Floats

    @classmethod
    def of(cls, ends: Complexes, bounds: Bounds, cancelled: Callable[[], bool]) -> "Roadmap":
        waters, shortest = _shortest(ends, bounds, cancelled)
        length_nm = float(plane.lengths_nm(shortest[:-1], shortest[1:]).sum())
        if waters.span_nm < DETOUR * length_nm:
            waters = Waters(ends, bounds, DETOUR * length_nm + 1)
        cell_nm, way = length_nm / CELLS, plane.points_along(shortest[:-1], shortest[1:], length_nm / CELLS)
        way = way[np.append(True, way[1:] != way[:-1])]
        grid = _grid(waters, cell_nm, DETOUR * length_nm)
        grid = grid[KDTree(plane.in_space(way)).query(plane.in_space(grid))[0] > cell_nm / 2]
        nodes = np.concatenate([ends, way[1:-1], grid])
        pairs = _clear(waters, nodes, KDTree(plane.in_space(nodes)).query_pairs(REACH * cell_nm, output_type="ndarray"))
        chain = np.array([0, *range(2, len(way)), 1])
        pairs = np.concatenate([pairs, np.column_stack([chain[:-1], chain[1:]])])
        sources, targets = np.unique(np.concatenate([pairs, pairs[:, ::-1]]), axis=0).T
        lengths = plane.lengths_nm(nodes[sources], nodes[targets])
        distances = dijkstra(coo_array((lengths, (sources, targets)), (len(nodes),) * 2).tocsr(), indices=[0, 1])
        first = np.searchsorted(sources, np.arange(len(nodes) + 1))
        return cls(waters, way, cell_nm, nodes, first, targets, lengths, *distances)

    @property
    def length_nm(self) -> float:
        return self.cell_nm * CELLS


def _shortest(ends: Complexes, bounds: Bounds, cancelled: Callable[[], bool]) -> tuple[Waters, Complexes]:
    """The great circle if it is clear, and otherwise a way round the capes, which is sought ever further afield."""
    direct_nm = float(plane.apart_nm(*plane.in_space(ends)))
    waters, circle = Waters(ends, bounds, 1.06 * direct_nm + 2 * bounds.clearance_nm), _great_circle(ends)
    if waters.is_clear(circle[:-1], circle[1:]).all():
        return waters, circle
    found, shut_in = None, ""
    for span_nm in (waters.span_nm, 1.6 * direct_nm + 100, 2.5 * direct_nm + 600, 2.5 * direct_nm + 4000):
        if cancelled():
            raise CancelledError
        if span_nm > waters.span_nm:
            waters = Waters(ends, bounds, span_nm)
        rim = np.exp(2j * math.pi * np.arange(32) / 32) * np.linspace(0.25, 1.0, 4)[:, None] * bounds.waived_nm
        near = (ends[:, None] + rim.ravel() / plane.scale_nm(ends)[:, None]).ravel()
        others = [near[waters.room_nm(near) > 0], _grid(waters, waters.span_nm / 40, waters.span_nm), waters.corners()]
        nodes = np.concatenate([ends, np.setdiff1d(np.concatenate([*others, circle]), ends)])
        triangles = Delaunay(np.column_stack([nodes.real, nodes.imag]), qhull_options="QJ").simplices
        sides = np.concatenate([triangles[:, [0, 1]], triangles[:, [1, 2]], triangles[:, [0, 2]]])
        close = KDTree(plane.in_space(nodes)).query(plane.in_space(nodes), min(6, len(nodes)))[1]
        sides = np.concatenate([sides, np.column_stack([np.repeat(close[:, 0], close.shape[1]), close.ravel()])])
        sides = np.column_stack(np.divmod(np.unique(np.sort(sides).astype(np.int64) @ [len(nodes), 1]), len(nodes)))
        sides = _clear(waters, nodes, sides)
        if (way := _way(nodes, sides, 1)) is not None:
            way = _pulled_tight(waters, _pulled_tight(waters, way))
            found = waters, way
            if plane.lengths_nm(way[:-1], way[1:]).sum() < 1.1 * span_nm:  # nothing much shorter can lie outside
                break
        elif shut_in := _shut_in(waters, nodes, sides):
            break
    if found:
        return found
    less = " less clearance, or" * (bounds.clearance_nm > CLEARANCE_RANGE_NM[0])
    raise (ShutInError if shut_in else NoWayError)(
        f"no way by sea was found that keeps {bounds.clearance_nm:g} NM from land"
        f"{' and out of the closed areas' * bool(bounds.closed)}, beyond {bounds.waived_nm:g} NM from the ends"
        f"{f': {shut_in} is shut in' * bool(shut_in)}. Rivers and narrow channels are not known. "
        f"Try{less} an end in more open water, such as the pilot station."
    )


def _shut_in(waters: Waters, nodes: Complexes, pairs: Integers) -> str:
    """The end, if any, from which no way leads to the rim of these waters. Wider ones would not help."""
    graph = coo_array((np.ones(len(pairs)), pairs.T), (len(nodes),) * 2)
    seas, places = connected_components(graph, directed=False)[1], plane.in_space(nodes)
    spans_nm = plane.apart_nm(places, places[0]) + plane.apart_nm(places, places[1])
    for sea, name in zip(seas, ("the start", "the destination"), strict=False):
        if spans_nm[seas == sea].max() < _WELL_INSIDE * waters.span_nm:
            return name
    return ""


def _great_circle(ends: Complexes) -> Complexes:
    start, end = plane.in_space(ends)
    x, y, z = (start + np.linspace(0.0, 1.0, 9)[:, None] * (end - start)).T
    lons = np.unwrap(np.append(ends[0].real, np.arctan2(y, x)))[1:]
    points = plane.to_plane(np.degrees(np.arctan2(z, 0.9933056 * np.hypot(x, y))), np.degrees(lons))  # 1 − e²
    return np.concatenate([ends[:1], points[1:-1], ends[1:]])


def _grid(waters: Waters, cell_nm: float, span_nm: float) -> Complexes:
    """Rows of points a cell apart, where there is room."""
    middle_lat, reach_deg = plane.positions(waters.ends)[0].mean(), span_nm / 60
    lats = middle_lat + np.arange(-reach_deg, reach_deg, cell_nm / 60)
    lats = lats[np.abs(lats) < MAX_LATITUDE_DEG]
    rows = plane.to_plane(lats, np.full_like(lats, np.degrees(waters.ends.real.mean())))
    count = math.ceil(span_nm / cell_nm)
    east = np.arange(-count, count + 1) * cell_nm / plane.scale_nm(rows)[:, None]
    points = (rows[:, None] + east)[np.abs(east) < math.pi]
    points = points[sum(plane.apart_nm(plane.in_space(points), end) for end in plane.in_space(waters.ends)) < span_nm]
    return points[waters.room_nm(points) > 0]


def _clear(waters: Waters, nodes: Complexes, pairs: Integers) -> Integers:
    pairs = pairs[nodes[pairs[:, 0]] != nodes[pairs[:, 1]]]
    return pairs[waters.is_clear(*nodes[pairs.T])]


def _way(nodes: Complexes, pairs: Integers, last: int) -> Complexes | None:
    """The shortest from node 0."""
    graph = coo_array((plane.lengths_nm(*nodes[pairs.T]), pairs.T), (len(nodes),) * 2).tocsr()
    before, chain = dijkstra(graph, False, 0, True)[1], [last]
    while chain[-1] > 0:
        chain.append(before[chain[-1]])
    return nodes[chain[::-1]] if chain[-1] == 0 else None


def _pulled_tight(waters: Waters, way: Complexes) -> Complexes:
    pairs = np.column_stack(np.triu_indices(len(way), 1))
    gaps = pairs[:, 1] - pairs[:, 0]
    cuts = _clear(waters, way, pairs[np.isin(gaps, (2, 3, 4, 6, 8, 12, 16))])
    tight = _way(way, np.concatenate([pairs[gaps == 1], cuts]), len(way) - 1)
    return way if tight is None else tight
