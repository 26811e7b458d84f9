"""A rough shortest way by sea, on the shipped net of legs with the canals and straits, and with the ends' harbours."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.base.errors import CancelledError, InputError
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.geography.graph import Graph
from shipguide.guidance.routing.geography.harbour import Harbours
from shipguide.guidance.routing.geography.narrows import Narrows, all_narrows
from shipguide.guidance.routing.geography.shore import NET_FILE, STEPS_NM, cell_centres, shore
from shipguide.guidance.routing.waters import Bounds, ClosedArea, narrows_on

USUAL_KN = 18.0  # at which a canal's hours are counted as miles
WAY_SPACING_NM = 1.0  # of the places at which a way through narrows can be joined from a harbour
LINKS = 10  # from an end, a waypoint of the narrows or a closed area's corner, to the net and to others of their kind
_FAR_NM = 4500.0  # between ends, from which all the world is searched at once
_ALL_THE_WORLD_NM = 25_000.0  # as a span
_LINKED_WITHIN = 0.06  # on the plane


class NoWayError(InputError):
    """Land, ice or closed areas lie between the ends, whatever the weather."""


class Legs(NamedTuple):
    ones: Integers
    others: Integers
    costs: Floats

    def where(self, which: NDArray[np.bool_]) -> "Legs":
        return Legs(self.ones[which], self.others[which], self.costs[which])


@dataclass(frozen=True, eq=False)
class RoughWay:
    """By leg, `is_given` tells those that follow the table's waypoints, or join an end that is ashore to the water."""

    points: Complexes
    is_given: NDArray[np.bool_]
    ashore_nm: Floats  # at each end
    too_small: tuple[Narrows, ...]  # for her, which would have given a shorter way


def rough_way(ends: Complexes, names: tuple[str, str], bounds: Bounds, cancelled: Callable[[], bool]) -> RoughWay:
    """It is sought first near the direct way, and then as far afield as a cheaper one could lie."""
    direct_nm = float(plane.apart_nm(*plane.in_space(ends)))
    span_nm, is_near_land = 1.3 * direct_nm + 150 if direct_nm < _FAR_NM else np.inf, ~bounds.has_room(ends)
    while True:
        if cancelled():
            raise CancelledError
        way, cost = _Net(ends, names, bounds, span_nm, is_near_land).cheapest()
        if way and (cost <= 1.02 * span_nm or span_nm > _ALL_THE_WORLD_NM):
            return way
        if span_nm <= _ALL_THE_WORLD_NM:
            span_nm = cost if way else 3 * span_nm + 1000
        elif is_near_land.all():
            raise NoWayError(_no_way(bounds))
        else:
            is_near_land[:] = True


def dearness(kept_nm: Floats, clearance_nm: float) -> Floats:
    """The miles that are gone round to spare one that lacks clearance, outside pilotage and the known narrows."""
    lack = (1 - kept_nm / clearance_nm).clip(0.0)
    return 1 + 30 * lack + 100 * lack**2


class _Net:
    """Of the sea whose distances from the two ends add up to at most `span_nm`. Nodes 0 and 1 are the ends."""

    def __init__(
        self, ends: Complexes, names: tuple[str, str], bounds: Bounds, span_nm: float, is_near_land: NDArray[np.bool_]
    ) -> None:
        self._bounds, self._foci, self._span_nm = bounds, plane.in_space(ends), span_nm
        self._points, self._legs = ends, list[Legs]()
        open_sea = self._add_open_sea()
        self._ways, self._waypoints = self._add_narrows()
        corners = [self._add_corners(area) for area in bounds.closed]
        self._link(np.concatenate([[0, 1], self._waypoints, *corners]), open_sea)
        self._ashore_nm = np.zeros(2)
        if is_near_land.any():
            self._add_harbours(np.flatnonzero(is_near_land), names, open_sea)

    def cheapest(self) -> tuple[RoughWay | None, float]:
        """A passage that is too small for her is shut only once she would take it, so that it can be named."""
        points, bounds, too_small = self._points, self._bounds, list[Narrows]()
        legs, is_icy = Legs(*map(np.concatenate, zip(*self._legs, strict=True))), bounds.is_icy(points)
        legs = legs.where(~(is_icy[legs.ones] | is_icy[legs.others]))
        starts = points[legs.ones]
        ends = plane.beside(points[legs.others], starts)
        is_shut, closing = bounds.meets_ice(starts, ends), list(bounds.closed)
        least_to_go = 0.99 * plane.apart_nm(plane.in_space(points), self._foci[1])
        while True:
            for area in closing:
                is_shut |= area.is_touched(starts, ends)
            chain, cost = Graph.of(len(points), *legs.where(~is_shut)).way(0, 1, least_to_go)
            if not len(chain):
                if too_small and self._span_nm > _ALL_THE_WORLD_NM:
                    raise NoWayError(
                        f"no way by sea was found. {' '.join(each.refusal(bounds.size) for each in too_small)}"
                    )
                return None, cost
            way = np.unwrap(points[chain].real) + 1j * points[chain].imag
            if not (met := [each for each in narrows_on(way) if each in bounds.too_small]):
                return self._rough(chain, way, tuple(too_small)), cost
            too_small += met
            closing = [bounds.too_small[each] for each in met]

    def _rough(self, chain: Integers, way: Complexes, too_small: tuple[Narrows, ...]) -> RoughWay:
        is_on_way = np.isin(chain, self._ways)
        is_given = is_on_way[:-1] & is_on_way[1:] & (np.abs(np.diff(chain)) == 1)
        is_needed = np.concatenate([[True], ~(is_given[:-1] & is_given[1:]), [True]]) | np.isin(chain, self._waypoints)
        is_given[0] |= self._ashore_nm[0] > 0
        is_given[-1] |= self._ashore_nm[1] > 0
        way, is_given = way[is_needed], is_given[is_needed[1:]]
        is_leg = np.abs(np.diff(way)) > 1e-6
        points = np.concatenate([way[:1], way[1:][is_leg][:-1], plane.beside(self._points[1:2], way[-1])])
        return RoughWay(points, is_given[is_leg], self._ashore_nm, too_small)

    def _added(self, points: Complexes) -> Integers:
        self._points = np.concatenate([self._points, points])
        return np.arange(len(self._points) - len(points), len(self._points))

    def _is_within(self, places: Floats) -> NDArray[np.bool_]:
        return plane.apart_nm(places, self._foci[0]) + plane.apart_nm(places, self._foci[1]) < self._span_nm

    def _lengths_nm(self, ones: Integers, others: Integers) -> Floats:
        return plane.lengths_nm(self._points[ones], plane.beside(self._points[others], self._points[ones]))

    def _add_open_sea(self) -> Integers:
        points, places, ones, others, steps = shipped_net()
        is_within = self._is_within(places)
        nodes, legs = self._added(points[is_within]), np.flatnonzero(is_within[ones] & is_within[others])
        ones, others, numbers = ones[legs], others[legs], is_within.cumsum() + 1
        chords = np.sqrt(sum((axis[ones] - axis[others]) ** 2 for axis in places.T.astype(np.float32)))
        costs = chords * dearness(STEPS_NM, self._bounds.clearance_nm)[steps[legs]]
        self._legs.append(Legs(numbers[ones], numbers[others], costs))
        return nodes

    def _add_narrows(self) -> tuple[Integers, Integers]:
        """The nodes along their ways, and those of them that are waypoints."""
        ways, waypoints = [np.zeros(0, int)], [np.zeros(0, int)]
        for each in all_narrows():
            if each.way and self._is_within(plane.in_space(each.points)).any():
                lengths_nm = plane.lengths_nm(each.points[:-1], each.points[1:])
                counts = np.ceil(lengths_nm / WAY_SPACING_NM).astype(int)
                legs, shares = plane.divided(counts)
                at = np.append(0.0, (legs + shares)[shares > 0])
                ways.append(nodes := self._added(np.interp(at, np.arange(len(each.points)), each.points)))
                waypoints.append(nodes[at % 1 == 0])
                if each.canal:
                    lengths_nm[slice(*each.canal)] *= USUAL_KN / each.canal_kn * (1 + each.wait_h / each.hours)
                self._legs.append(Legs(nodes[:-1], nodes[1:], np.repeat(lengths_nm / counts, counts)))
                self._added(each.points[-1:])  # so that the next way's nodes do not seem to follow on
        return np.concatenate(ways), np.concatenate(waypoints)

    def _add_corners(self, area: ClosedArea) -> Integers:
        corners = area.off_corners()
        nodes = self._added(corners[self._is_within(plane.in_space(corners))])
        self._add_measured(nodes, np.roll(nodes, 1))
        return nodes

    def _link(self, nodes: Integers, open_sea: Integers) -> None:
        """Ways that share a waypoint are joined there, even where it seems ashore."""
        for among in (open_sea, nodes):
            ones, others = _nearest(self._points[nodes], self._points[among])
            ones, others = nodes[ones], among[others]
            is_same = self._points[ones] == self._points[others]
            self._legs.append(Legs(ones, others, np.full(len(ones), 1e-6)).where(is_same))
            self._add_measured(ones[~is_same], others[~is_same])

    def _add_measured(self, ones: Integers, others: Integers) -> None:
        starts, clearance_nm = self._points[ones], self._bounds.clearance_nm
        ends = plane.beside(self._points[others], starts)
        most_nm = shore().distances_nm(np.concatenate([starts, ends]), clearance_nm).reshape(2, -1).min(axis=0)
        kept_nm = shore().clearances_nm(starts, ends, most_nm)
        kept_nm[kept_nm == STEPS_NM[clearance_nm >= STEPS_NM].max()] = clearance_nm
        costs = self._lengths_nm(ones, others) * dearness(kept_nm, clearance_nm)
        self._legs.append(Legs(ones, others, costs + 1e-6).where(kept_nm > 0))

    def _add_harbours(self, ends: Integers, names: tuple[str, str], open_sea: Integers) -> None:
        """The water round these ends cell by cell, where a lack of clearance costs little within the pilotage."""
        bounds, exits = self._bounds, np.concatenate([open_sea, self._ways])
        water = Harbours.of(self._points[ends], self._points[exits], bounds.waived_nm)
        cells, exact_nm = self._added(water.points), min(bounds.clearance_nm, 5.0)
        off_nm = shore().distances_nm(water.points, exact_nm)
        prices = dearness(np.where(off_nm < exact_nm, off_nm, bounds.clearance_nm), bounds.clearance_nm)
        prices = np.where(water.away_nm <= bounds.waived_nm, 1 + 3 * (1 - off_nm / exact_nm).clip(0.0) ** 4, prices)
        prices[off_nm == 0] *= 5  # on a bank
        ones, others, lengths_nm = water.steps
        self._legs.append(Legs(cells[ones], cells[others], lengths_nm * (prices[ones] + prices[others]) / 2))
        joined = exits[water.exits], cells[water.exit_cells]
        self._legs.append(Legs(*joined, self._lengths_nm(*joined) + 1e-6))
        afloat = np.concatenate([cells[water.is_sea], self._ways])
        for end in ends.tolist():
            nearest, away_nm = water.joining(self._points[end], self._points[afloat], names[end], bounds.waived_nm)
            self._ashore_nm[end] = away_nm
            self._legs.append(Legs(np.array([end]), afloat[[nearest]], np.array([away_nm + 1e-6])))


@cache
def shipped_net() -> tuple[Complexes, Floats, Integers, Integers, Integers]:
    """The nodes on the plane and in space, and each leg's two nodes and the index of its clearance in `STEPS_NM`."""
    with np.load(NET_FILE) as stored:
        points = cell_centres(stored["cell_steps"].cumsum())
        ones = np.repeat(np.arange(len(points)), stored["leg_counts"])
        return points, plane.in_space(points), ones, ones + stored["leg_spans"], stored["leg_steps"]


def _nearest(points: Complexes, among: Complexes) -> tuple[Integers, Integers]:
    """The indices of the pairs of a point and one of the few that are nearest to it."""
    order = np.argsort(among.imag, kind="stable")
    norths, easts, found = among.imag[order], among.real[order], [np.zeros((2, 0), int)]
    for n, point in enumerate(points.tolist()):
        low, high = np.searchsorted(norths, point.imag + _LINKED_WITHIN * np.cosh(point.imag) * np.array([-1, 1]))
        across = (easts[low:high] - point.real + np.pi) % (2 * np.pi) - np.pi
        squares = across**2 + (norths[low:high] - point.imag) ** 2
        near = np.argpartition(squares, LINKS)[:LINKS] if len(squares) > LINKS else np.arange(len(squares))
        near = near[squares[near] < (_LINKED_WITHIN * np.cosh(point.imag)) ** 2]
        found.append(np.array([np.full(len(near), n), order[low + near]]))
    ones, others = np.hstack(found)
    return ones, others


def _no_way(bounds: Bounds) -> str:
    shut = ["the closed areas"] * bool(bounds.closed) + ["polar waters"] * (not bounds.polar_waters)
    return (
        f"no way by sea was found{' that keeps out of ' * bool(shut)}{' and '.join(shut)}. Of rivers and narrow "
        "channels only a few are known. Try an end in more open water, such as the pilot station."
    )
