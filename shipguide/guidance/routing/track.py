"""The best track through a field: the roadmap, the search and the refinement, and then a close look at the result."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Complexes, Floats
from shipguide.base.errors import InputError, require_range
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.chains import Way
from shipguide.guidance.routing.costs import Aim, Field, LegCosts
from shipguide.guidance.routing.fairway import Fairway
from shipguide.guidance.routing.refine import Refiner
from shipguide.guidance.routing.roadmap import Roadmap
from shipguide.guidance.routing.search import may_be_safe, searched
from shipguide.guidance.routing.waters import MAX_LATITUDE_DEG, Bounds
from shipguide.guidance.voyage.route import Leg, Position

MIN_DISTANCE_NM = 1.0
IN_HAND = 0.998  # of the time allowed, which leaves a little for the error of the timing
CLOSE_SAMPLES, CLOSE_FINEST = 600, 2.5  # along the result at the least, and their widest spacing in `Aim.finest_nm`
SLIP_SHARE = 0.02  # of the passage: a longer trouble did not slip between the samples, and a small shift is no cure
_IN_STEP = 0.1  # of the time between samples

Result = TypeVar("Result")
TroubleKind = Literal["unsafe", "unknown", "field ends", "late"]


@dataclass(frozen=True)
class Trouble:
    """The first moment of its kind. For "late" it is the arrival."""

    kind: TroubleKind
    lat: float
    lon: float
    hours: float
    share: float  # of the passage: the shortest stretch of this kind, or by how much she is late


@dataclass(frozen=True, eq=False)
class Track:
    """Rhumb lines between the waypoints. With `troubles`, it is only the least bad that was found."""

    points: Complexes
    times_h: Floats
    speeds_kn: Floats  # ordered, by leg
    length_nm: float
    energy_kwh: float
    least_margin: float  # NaN if none is known
    troubles: tuple[Trouble, ...]
    evaluations: int
    slips_h: Floats  # the times of what a small shift may cure

    @property
    def lats(self) -> Floats:
        return plane.positions(self.points)[0]

    @property
    def lons(self) -> Floats:
        return plane.positions(self.points)[1]

    @property
    def hours(self) -> float:
        return float(self.times_h[-1])


class Router:
    """Between two places. The sea's geography is worked out once, for any number of searches.

    She follows each run of legs in `kept`, in order.
    """

    def __init__(
        self,
        start: Position,
        end: Position,
        bounds: Bounds,
        cancelled: Callable[[], bool] = lambda: False,
        kept: Sequence[Sequence[Leg]] = (),
    ) -> None:
        for what, (lat, lon) in (("the start", start), ("the destination", end)):
            require_range(f"the latitude of {what}", lat, -MAX_LATITUDE_DEG, MAX_LATITUDE_DEG, "degrees")
            require_range(f"the longitude of {what}", lon, -360.0, 360.0, "degrees")
        if Leg(start, end).length_nm < MIN_DISTANCE_NM:
            raise InputError(f"the start and the destination are less than {MIN_DISTANCE_NM:g} NM apart")
        self.bounds, self.fairway = bounds, Fairway.of(start, end, kept, bounds, cancelled)
        self.roadmap = Roadmap.of(self.fairway, bounds)

    def search(
        self, field: Field, aim: Aim, cancelled: Callable[[], bool] = lambda: False
    ) -> Generator[float, None, Track]:
        """Yields the share done. Raises `CancelledError` once `cancelled()` is true."""
        roadmap = self.roadmap
        in_hand = aim if aim.arrive_h is None else replace(aim, arrive_h=IN_HAND * aim.arrive_h)
        leg_costs = LegCosts(self.fairway.governing(field, aim.comfort), in_hand, roadmap.shortest, cancelled)
        refiner = Refiner(roadmap, leg_costs)
        close_nm = min(roadmap.length_nm / CLOSE_SAMPLES, CLOSE_FINEST * aim.finest_nm or np.inf)
        points, speeds = yield from shared_out(searched(roadmap, leg_costs, 0.0), 0.0, 0.5)
        way = yield from shared_out(refiner.refined(Way.of(points, speeds, 0.0)), 0.5, 0.95)
        track = self._closely(way, leg_costs, aim, close_nm)
        for mend, shift in ((refiner.shifted, 2.0), (refiner.bent, 4.0), (refiner.shifted, 1.0)):
            if not len(track.slips_h):
                break
            yield 0.95
            way = mend(way, shift * close_nm, close_nm, around_h=track.slips_h)
            track = self._closely(way, leg_costs, aim, close_nm) if way.gain else track
        return track

    def may_be_safe(self, field: Field, aim: Aim, cancelled: Callable[[], bool]) -> bool:
        """Whether `search` has a hope of finding more than the least bad."""
        governed = self.fairway.governing(field, aim.comfort)
        return may_be_safe(self.roadmap, LegCosts(governed, aim, self.roadmap.shortest, cancelled))

    def shortest(self, field: Field, aim: Aim, cancelled: Callable[[], bool] = lambda: False) -> Track:
        """The shortest way whatever the weather, at the top speed or at the even one that would be in time."""
        points = self.roadmap.shortest
        leg_costs = LegCosts(self.fairway.governing(field, aim.comfort), aim, points, cancelled)
        way = Way.of(points, np.full(len(points) - 1, leg_costs.even_kn), 0.0)
        return self._closely(way, leg_costs, aim, self.roadmap.cell_nm / 4)

    def _closely(self, way: Way, leg_costs: LegCosts, aim: Aim, spacing_nm: float) -> Track:
        points, speeds = way.points, self.fairway.ordered_kn(way.points, way.ordered_kn)
        lengths_nm = plane.lengths_nm(points[:-1], points[1:])
        spans_h = np.maximum(np.diff(way.times_h), lengths_nm / speeds)
        for _ in speeds:  # all legs at once, until each begins when the one before it ends
            starts_h = spans_h.cumsum() - spans_h
            sailed = leg_costs.sail(points[:-1], points[1:], starts_h, speeds, spacing_nm, lengths_nm / spans_h, 4)
            spans_h, times = sailed.hours, np.append(0.0, sailed.hours.cumsum())
            if np.abs(times[:-1] - starts_h).max() < _IN_STEP * spacing_nm / aim.top_kn:
                break
        hours, margins = sailed.times_h + (times[:-1] - starts_h)[sailed.legs], sailed.margins
        lats, lons = plane.positions(sailed.points)
        is_told = hours <= aim.until_h
        is_late = (hours == hours[-1]) & (aim.arrive_h is not None and times[-1] > aim.arrive_h)
        moments = (is_told & (margins < -aim.band), is_told & np.isnan(margins), ~is_told, is_late)
        shares = [
            *(float(_shares(each).min(initial=1.0)) for each in moments[:-1]),
            1 - (aim.arrive_h or 0.0) / times[-1],
        ]
        troubles = [
            Trouble(kind, float(lats[where][0]), float(lons[where][0]), float(hours[where][0]), share)
            for kind, where, share in zip(get_args(TroubleKind), moments, shares, strict=True)
            if where.any()
        ]
        length_nm, energy = lengths_nm.sum(), sailed.energy_kwh.sum()
        figures = float(length_nm), float(energy), float(np.fmin.reduce(margins[is_told], initial=np.nan))
        is_slip = _in_slips(is_told & (margins < 0)) | _in_slips(moments[0]) | _in_slips(moments[1])
        is_slip |= is_late.any() and shares[-1] < SLIP_SHARE
        return Track(points, times, speeds, *figures, tuple(troubles), leg_costs.evaluations, hours[is_slip])


def _shares(where: NDArray[np.bool_]) -> Floats:
    """Of the whole, for each stretch."""
    edges = np.flatnonzero(np.diff(where, prepend=False, append=False))
    return (edges[1::2] - edges[::2]) / len(where)


def _in_slips(where: NDArray[np.bool_]) -> NDArray[np.bool_]:
    stretches = (np.diff(where, prepend=False) & where).cumsum()
    return where & (np.append(1.0, _shares(where))[stretches] < SLIP_SHARE)


def shared_out(work: Generator[float, None, Result], low: float, high: float) -> Generator[float, None, Result]:
    """The work, with its shares as a part of a larger one."""
    try:
        while True:
            yield low + (high - low) * next(work)
    except StopIteration as end:
        return end.value
