"""Sailing many legs at once through a field, and what each costs. Costs are in hours, or their worth."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.base.errors import CancelledError
from shipguide.guidance.routing import plane

# The price of an hour, beside the hour itself:
THIN = 0.1  # with no margin; it fades out at the comfortable one
BRINK, BRINK_SHARE = 1.5, 0.2  # more, within this share of the comfortable margin
MARGINAL, MARGINAL_AT_LIMIT = 4.0, 16.0  # more in the marginal band, and more again towards its foot
UNSAFE, UNSAFE_PER_MARGIN = 300.0, 1000.0  # below the band, and more for each comfortable margin that it lacks
UNKNOWN_LACK = 3.0  # an unknown margin counts as lacking so many, so that no route hides from a storm in the unknown
LATE = 30.0  # after the wanted arrival
# With an arrival to keep, an hour costs this and the rest is energy. Power that rises with the cube of the speed
# then makes the even speed the cheapest.
TIME_SHARE = 2 / 3


class Field(Protocol):
    def __call__(
        self, lats: Floats, lons: Floats, hours: Floats, courses_deg: Floats, speeds_kn: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """For ordered speeds, so many hours after the departure: the margin, the speed made and the power [kW].

        The margin is negative where that is marginal or worse (see `Aim.band`), and NaN where it is unknown.
        """


@dataclass(frozen=True)
class Aim:
    """The quickest passage, or with `arrive_h` the one of least energy that is in time.

    She never stops: she waits by slowing down to `least_kn` or by standing off, so that every moment has a course.
    """

    top_kn: float
    least_kn: float
    arrive_h: float | None = None
    until_h: float = math.inf  # the field's end, after which it is taken to stay as it was
    comfort: float = 1.0  # more margin than this is worth nothing
    band: float = 0.0  # a margin that is negative by no more than this is marginal, and still acceptable
    speed_step_kn: float = 0.1
    finest_nm: float = 0.0  # closer samples of the field would show nothing new

    def ordered(self, speeds_kn: Floats, leeway_kn: float = 0.0) -> Floats:
        """The nearest speeds that can be ordered.

        For the quickest passage they are as round as the leeway allows, since each distinct one takes time to judge.
        """
        steps = max(each for each in (1, 2, 4, 10) if each <= max(leeway_kn / self.speed_step_kn, 1))
        step_kn = self.speed_step_kn * (steps if self.arrive_h is None else 1)
        return ((speeds_kn / step_kn).round() * step_kn).round(6).clip(self.least_kn, self.top_kn)


@dataclass(frozen=True)
class Sailed:
    """By leg, and from `legs` on by sample."""

    hours: Floats
    costs: Floats
    energy_kwh: Floats
    fastest_kn: Floats
    legs: Integers
    points: Complexes
    times_h: Floats
    margins: Floats


class LegCosts:
    """The time, energy and cost of legs through a field.

    `even_kn` is the speed that would just be in time on the shortest way.
    """

    def __init__(self, field: Field, aim: Aim, shortest: Complexes, cancelled: Callable[[], bool]) -> None:
        self.aim, self.evaluations, self._field, self._cancelled = aim, 0, field, cancelled
        self.even_kn, self._even_kw = aim.top_kn, 1.0
        if aim.arrive_h is not None:
            lengths = plane.lengths_nm(shortest[:-1], shortest[1:])
            speeds = aim.ordered(np.full_like(lengths, lengths.sum() / aim.arrive_h))
            sailed = self.sail(shortest[:-1], shortest[1:], (lengths.cumsum() - lengths) / speeds, speeds, math.inf)
            self.even_kn, self._even_kw = speeds[0], max(np.quantile(sailed.energy_kwh / sailed.hours, 0.25), 1e-9)

    def sail(
        self,
        starts: Complexes,
        ends: Complexes,
        times_h: Floats,
        ordered_kn: Floats,
        spacing_nm: float,
        likely_kn: Floats | float = math.inf,
        passes: int = 1,
    ) -> Sailed:
        """Legs that begin at these times. The samples are timed by the speed that she is likely to make, and a leg on
        which that proves wrong is sailed again, in up to so many passes.
        """
        spacing_nm = max(spacing_nm, self.aim.finest_nm)
        counts = np.ceil(plane.lengths_nm(starts, ends) / spacing_nm).astype(int).clip(1)
        legs, shares = plane.divided(counts)
        points, first = starts[legs] + shares * (ends - starts)[legs], np.cumsum(counts + 1) - counts - 1
        scales = plane.scale_nm(points)
        runs_nm = (np.abs(ends - starts) / counts)[legs] * (scales + np.roll(scales, 1)) / 2 * (shares > 0)

        def timed(spans_h: Floats) -> Floats:
            clock = spans_h.cumsum()
            return clock + (times_h - clock[first])[legs]

        times, stale = timed(runs_nm / np.minimum(ordered_kn, likely_kn)[legs]), np.ones(len(legs), bool)
        asked = np.array([*plane.positions(points), times, plane.courses_deg(starts, ends)[legs], ordered_kn[legs]])
        margins, made, power = found = np.empty((3, len(legs)))
        for _ in range(passes):
            if self._cancelled():
                raise CancelledError
            asked[2] = np.minimum(times, self.aim.until_h)
            found[:, stale] = self._field(*asked[:, stale])
            self.evaluations += int(stale.sum())
            spans = runs_nm / np.maximum((made + np.roll(made, 1)) / 2, 1e-3 * self.aim.top_kn)
            guessed, times = times, timed(spans)
            wrong = np.maximum.reduceat(np.abs(times - guessed), first) > 0.3 * spacing_nm / self.aim.top_kn
            if not (stale := wrong[legs]).any():
                break
        weights = (spans + np.roll(spans, -1)) / 2
        sums = (np.add.reduceat(weights * each, first) for each in (1.0, self._prices(margins, power), power))
        hours, costs, energy = sums
        return Sailed(hours, costs, energy, np.maximum.reduceat(made, first), legs, points, times, margins)

    def least_to_come(self, times_h: Floats, to_go_nm: Floats | float) -> Floats:
        """About the least that the rest of the passage can cost. At the end it is the price of that time of arrival."""
        quickest_h = to_go_nm / self.aim.top_kn + 0 * times_h
        if self.aim.arrive_h is None:
            return quickest_h
        hours = np.maximum(self.aim.arrive_h - times_h, quickest_h)
        pace = np.maximum(to_go_nm / np.maximum(hours, 1e-9), self.aim.least_kn) / self.even_kn
        energy = 0.9 * pace**2 * to_go_nm / self.even_kn
        return TIME_SHARE * hours + (1 - TIME_SHARE) * energy + LATE * (times_h + hours - self.aim.arrive_h)

    def _prices(self, margins: Floats, power_kw: Floats) -> Floats:
        comfort, band = self.aim.comfort, self.aim.band
        spare = np.nan_to_num((margins + band) / comfort, nan=-UNKNOWN_LACK).clip(-20.0)
        kept = np.nan_to_num(margins / comfort).clip(0.0, 1.0)
        prices = THIN * (1 - kept) ** 2 + BRINK * (1 - kept / BRINK_SHARE).clip(0.0) ** 2
        if band:
            prices += np.where(margins < 0, MARGINAL + MARGINAL_AT_LIMIT * (margins / band).clip(-1.0) ** 2, 0.0)
        prices += np.where(spare < 0, UNSAFE - UNSAFE_PER_MARGIN * spare, 0.0)
        return prices + (1.0 if self.aim.arrive_h is None else TIME_SHARE + (1 - TIME_SHARE) * power_kw / self._even_kw)


def cheapest_by_key(keys: Integers, costs: Floats, count: int = 1) -> Integers:
    """The indices of the cheapest few of each key."""
    order = np.lexsort((costs, keys))
    return order[np.arange(len(order)) - np.searchsorted(keys[order], keys[order]) < count]
