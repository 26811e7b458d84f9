"""The times and places of a NetCDF file, by the CF conventions, and a source that reads its nodes on demand."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import Any

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.formats.forecasts.access import MAX_NODES, MAX_STEPS
from shipguide.formats.forecasts.rows import RowSource
from shipguide.sea.forecast import Position
from shipguide.sea.places import Anywhere, Grid, Places, Scattered
from shipguide.sea.sampling import Sample, Source

MAX_STATIONS = 5_000  # more nodes than this in one list are an unstructured grid
KEPT_SAMPLES = 4_096

Index = dict[str, int]  # by dimension
Fetch = Callable[[list[Index]], list[Sample | None]]


def attribute(variable: Any, name: str) -> str:
    return str(variable.getncattr(name)).strip() if name in variable.ncattrs() else ""


def floats(values: Any) -> Floats:
    """With NaN for what is masked."""
    return np.ma.filled(np.ma.asarray(values).astype(float), np.nan)


@dataclass(frozen=True, eq=False)
class Axes:
    """Times and nodes are counted along their dimensions, the last of which runs fastest."""

    times: list[datetime]
    time_shape: dict[str, int]
    place_shape: dict[str, int]
    places: Places
    track: Floats | None  # [step, node, (lat, lon)], if the nodes move
    issued: datetime | None

    @classmethod
    def of(cls, dataset: Any, variable: Any, to_dates: Callable[..., Any]) -> "Axes":
        """The times and places on which a variable of the dataset is given."""

        def find(*names: str) -> Any:
            fitting = [each for each in dataset.variables.values() if set(each.dimensions) <= set(variable.dimensions)]
            fitting += [each for each in dataset.variables.values() if each.size == 1]
            named = (each for name in names for each in fitting if name in (each.name.lower(), _standard(each)))
            return next(named, None)

        def dates(of: Any) -> list[datetime]:
            if of.size > MAX_STEPS:
                raise InputError(f"has more than {MAX_STEPS:,} steps, which is the limit")
            values, units = floats(of[...]).ravel(), attribute(of, "units")
            if "since" not in units or not np.isfinite(values).all():
                raise InputError(f"variable '{of.name}' has missing times, or no unit such as 'hours since 1950-01-01'")
            calendar = attribute(of, "calendar") or "standard"
            found = to_dates(values, units, calendar, only_use_cftime_datetimes=False, only_use_python_datetimes=True)
            return [_to_second(each) for each in found]

        time, issue = find("valid_time", "time", "wavetime"), find("forecast_reference_time", "reftime")
        lat, lon = (
            find("latitude", "lat", "nav_lat", "gpslatitude"),
            find("longitude", "lon", "nav_lon", "gpslongitude"),
        )
        times, time_shape = ([], {}) if time is None else (dates(time), _shape(time))
        issued = dates(issue)[0] if issue is not None and issue is not time and issue.size == 1 else None
        if time is not None and not times:
            raise InputError("has no time steps")
        if lat is None or lon is None:
            return cls(times, time_shape, {}, Anywhere(), None, issued)
        shape = {name: size for name, size in (_shape(lat) | _shape(lon)).items() if name not in time_shape}
        if max(lat.size, lon.size, math.prod(shape.values())) > MAX_NODES:
            raise InputError(f"has a grid of more than {MAX_NODES:,} nodes, which is the limit")
        lats, lons, track = floats(lat[...]), floats(lon[...]), None
        if moving := [n for n, name in enumerate(lat.dimensions) if name in time_shape]:
            lats, lons = (np.moveaxis(each, moving[0], 0).reshape(len(times), -1) for each in (lats, lons))
            if np.ptp(lats, axis=0).any() or np.ptp(lons, axis=0).any():
                track = np.stack([lats, lons], axis=-1)
            lats, lons = lats[0], lons[0]
        places: Places
        if lat.ndim == lon.ndim == 1 and lat.dimensions != lon.dimensions and lats.size * lons.size > 1:
            places = Grid(lats, lons)
        else:
            places = Scattered(lats, lons, is_grid=lats.ndim > 1 or lats.size > MAX_STATIONS)
        return cls(times, time_shape, shape, places, track, issued)

    def index(self, step: int, node: int) -> Index:
        return _unravelled(step, self.time_shape) | _unravelled(node, self.place_shape)

    def source(self, origin: str, kind: str, fetch: Fetch) -> Source:
        if self.track is None:
            return _NodeSource(origin, kind, self, fetch)
        count = self.track.shape[1]
        times = [time for time in self.times for _ in range(count)]
        positions = self.track.reshape(-1, 2)
        return RowSource(
            origin, kind, times, positions, lambda row: fetch([self.index(*divmod(row, count))])[0], len(times)
        )


class _NodeSource(Source):
    def __init__(self, origin: str, kind: str, axes: Axes, fetch: Fetch) -> None:
        self.origin, self.kind, self.issued, self._places = origin, kind, axes.issued, axes.places
        self.area, self.positions, self.needs_position = axes.places.area, axes.places.positions, axes.places.count > 1
        steps = {time: step for step, time in enumerate(axes.times)}
        self.times = sorted(steps)

        @lru_cache(KEPT_SAMPLES)
        def samples(step: int, nodes: tuple[int, ...]) -> list[Sample | None]:
            return fetch([axes.index(steps[self.times[step]] if steps else 0, node) for node in nodes])

        self._samples = samples

    def sample(self, position: Position | None, step: int) -> Sample:
        weights = self._places.require(position, self.origin)
        samples = self._samples(step, tuple(node for node, _ in weights))
        return self._places.blended(position, weights, samples, self.origin)


def _standard(variable: Any) -> str:
    return attribute(variable, "standard_name").lower()


def _shape(variable: Any) -> dict[str, int]:
    return dict(zip(variable.dimensions, variable.shape, strict=True))


def _unravelled(number: int, shape: dict[str, int]) -> Index:
    return dict(zip(shape, map(int, np.unravel_index(number, tuple(shape.values()))), strict=True)) if shape else {}


def _to_second(time: datetime) -> datetime:
    time += timedelta(seconds=0.5)
    return datetime(time.year, time.month, time.day, time.hour, time.minute, time.second, tzinfo=UTC)
