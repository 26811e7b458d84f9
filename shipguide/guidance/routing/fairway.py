"""The shortest way from end to end, with the legs of it that are fixed: in narrows, and kept from a planned route."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.costs import Field
from shipguide.guidance.routing.geography.narrows import Narrows, is_sheltered
from shipguide.guidance.routing.geography.shortest import shortest_way
from shipguide.guidance.routing.waters import Bounds, narrows_on
from shipguide.guidance.voyage.route import SAME_PLACE_NM, Leg, Position

_ON_LEG = 1e-6  # on the plane, and in degrees of course


@dataclass(frozen=True, eq=False)
class Fairway:
    """Rhumb lines through the `points`. The arrays after them are by leg, and `kept` has the planned ones by index.

    `ashore_nm` is the distance from each end to the nearest water, which a straight leg covers.
    """

    points: Complexes
    is_fixed: NDArray[np.bool_]
    kept: dict[int, Leg]
    ashore_nm: tuple[float, float]
    too_small: tuple[Narrows, ...]  # for her, which would have given a shorter way

    @classmethod
    def of(
        cls,
        start: Position,
        end: Position,
        kept: Sequence[Sequence[Leg]],
        bounds: Bounds,
        cancelled: Callable[[], bool],
    ) -> "Fairway":
        points, is_fixed, legs = plane.line_through([start]), list[bool](), dict[int, Leg]()
        ashore_nm, too_small, here = [0.0, 0.0], list[Narrows](), start
        for run in (*kept, ()):
            there = run[0].start if run else end
            if Leg(here, there).length_nm >= SAME_PLACE_NM:
                first = f"waypoint {legs[len(is_fixed) - 1].number + 1}" if legs else "the start"
                last = f"waypoint {run[0].number}" if run else "the destination"
                way = shortest_way(plane.line_through([here, there]), (first, last), bounds, cancelled)
                ashore_nm = [ashore_nm[0] if legs else way.ashore_nm[0], 0.0 if run else way.ashore_nm[1]]
                points, is_fixed = _joined(points, way.points), [*is_fixed, *way.is_given.tolist()]
                too_small += way.too_small
            if run:
                legs |= dict(enumerate(run, len(is_fixed)))
                points = _joined(points, plane.line_through([there, *(leg.end for leg in run)]))
                is_fixed, here = is_fixed + [True] * len(run), run[-1].end
        return cls(points, np.array(is_fixed), legs, (ashore_nm[0], ashore_nm[1]), tuple(dict.fromkeys(too_small)))

    def ordered_kn(self, points: Complexes, speeds_kn: Floats) -> Floats:
        """For the legs of a way: a canal's own speed, and on a kept leg no more than was planned."""
        lats, lons = plane.positions((points[:-1] + points[1:]) / 2)
        return self._limited(*self._on_fixed(lats, lons, plane.courses_deg(points[:-1], points[1:])), speeds_kn)

    def governing(self, field: Field, comfort: float) -> Field:
        """The field with those speeds, and with the planned stays. A canal is not judged, nor sheltered land."""
        if not self.is_fixed.any():
            return field

        def governed(
            lats: Floats, lons: Floats, hours: Floats, courses_deg: Floats, speeds_kn: Floats
        ) -> tuple[Floats, Floats, Floats]:
            rows, legs = self._on_fixed(lats, lons, courses_deg)
            speeds_kn = self._limited(rows, legs, speeds_kn)
            margins, made, power = field(lats, lons, hours, courses_deg, speeds_kn)
            is_canal = self._canal_kn[legs] > 0
            margins[rows[is_canal | (self._is_sheltered[legs] & np.isnan(margins[rows]))]] = comfort
            slowing = 1 + made[rows] * self._waits_h_per_nm[legs]
            made, power = made.copy(), power.copy()
            made[rows], power[rows] = made[rows] / slowing, power[rows] / slowing
            return margins, made, power

        return governed

    def _limited(self, rows: Integers, legs: Integers, speeds_kn: Floats) -> Floats:
        speeds_kn, canal_kn = speeds_kn.copy(), self._canal_kn[legs]
        speeds_kn[rows] = np.minimum(np.where(canal_kn > 0, canal_kn, speeds_kn[rows]), self._planned_kn[legs])
        return speeds_kn

    def _on_fixed(self, lats: Floats, lons: Floats, courses_deg: Floats) -> tuple[Integers, Integers]:
        """The rows that lie on a fixed leg and have its course, and those legs."""
        rows, legs = np.nonzero(np.abs(courses_deg[:, None] - self._courses_deg) < _ON_LEG)
        legs = np.flatnonzero(self.is_fixed)[legs]
        starts, ends = self.points[legs], self.points[legs + 1]
        places = plane.beside(plane.to_plane(lats[rows], lons[rows]), starts)
        is_on = np.abs(places - plane.nearest_on(places, starts, ends)) < _ON_LEG
        return rows[is_on], legs[is_on]

    @cached_property
    def _courses_deg(self) -> Floats:
        return plane.courses_deg(self.points[:-1], self.points[1:])[self.is_fixed]

    @cached_property
    def _middles(self) -> Complexes:
        return (self.points[:-1] + self.points[1:]) / 2

    @cached_property
    def _canal_kn(self) -> Floats:
        """0 outside a canal."""
        speeds = np.zeros(len(self.is_fixed))
        for each in narrows_on(self.points):
            if each.canal:
                speeds[each.is_in_canal(self._middles)] = each.canal_kn
        return speeds

    @cached_property
    def _is_sheltered(self) -> NDArray[np.bool_]:
        return is_sheltered(self._middles)

    @cached_property
    def _planned_kn(self) -> Floats:
        return np.array([((leg := self.kept.get(n)) and leg.speed_kn) or np.inf for n in range(len(self.is_fixed))])

    @cached_property
    def _waits_h_per_nm(self) -> Floats:
        """A stay is counted as a slow leg after it."""
        legs = map(self.kept.get, range(len(self.is_fixed)))
        return np.array([leg.wait_h / leg.length_nm if leg else 0.0 for leg in legs])


def _joined(points: Complexes, more: Complexes) -> Complexes:
    """`more` begins where the points end, though perhaps whole turns round the earth away."""
    return np.concatenate([points, more[1:] + (plane.beside(more[0], points[-1]) - more[0])])
