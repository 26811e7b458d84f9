"""A forecast as arrays, for a search that asks for a great many places and times.

It follows `Forecast.at` closely but not exactly, and gives no notes. No verdict rests on it.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from shipguide.base.angles import signed_deg
from shipguide.base.constants import KNOT, Floats, Integers
from shipguide.base.errors import InputError
from shipguide.sea import bands, waves
from shipguide.sea.depth import depths_at
from shipguide.sea.forecast import Forecast, NoForecastError
from shipguide.sea.mixture import Seas, systems_of
from shipguide.sea.partitions import AIR, DIRECTIONS, ENOUGH_SHARE, ICE, MAX_ICE, SWELL, TOTAL, WIND, per_peak_period
from shipguide.sea.places import Grid
from shipguide.sea.sampled.joining import MAX_FROM_STEP, MAX_GAP
from shipguide.sea.sampled.samples import ALIKE_DEG, ALIKE_PERIODS, Key, Source
from shipguide.sea.sampled.single import SingleForecast

MAX_VALUES = 8_000_000  # nodes times steps, of 41 bytes each; a finer forecast is thinned

_PARTS = (TOTAL, WIND, f"{SWELL} 1", f"{SWELL} 2", f"{SWELL} 3")  # and after them the wind, with its speed as a height
_IS_SWELL = np.array([False, False, True, True, True])
_UNREAD, _SEA, _LAND, _UNKNOWN = range(4)
_ON_NODE = 1e-3  # degrees or hours
_AHEAD = 4  # steps that the sources read while the search works
_TILE = 24  # nodes each way, which are laid together
_CORNERS = np.indices((2, 2, 2)).reshape(3, 8)


@dataclass(frozen=True, eq=False)
class Sampled:
    """By row. The heights are NaN where the sea is not known, and the wind where it is not."""

    seas: Seas
    wind_kn: Floats
    wind_from_deg: Floats
    is_land: NDArray[np.bool_]
    wet_share: Floats  # of the nodes around, by their weights

    def __getitem__(self, rows: Integers) -> "Sampled":
        return Sampled(*(each[rows] for each in vars(self).values()))


class Lattice:
    """Over the area that holds these places, from `start` on. It reads a tile or a node when it is first needed.

    A GRIB or NetCDF grid keeps its own nodes. Any other forecast is read at about `spacing_deg`.
    The longitudes run on past the date line. Before the first step and after the last, the sea stays as it is there.
    """

    def __init__(
        self, forecast: Forecast, lats: Floats, lons: Floats, start: datetime, spacing_deg: float, every_h: float
    ) -> None:
        self.start, self._forecast, self._middle_lon = start, forecast, (lons.min() + lons.max()) / 2
        self._times = _thinned(forecast.times, start, timedelta(hours=every_h)) or [start]
        self._hours = np.array([(time - start) / timedelta(hours=1) for time in self._times])
        self._step_hours = np.array([(time - start) / timedelta(hours=1) for time in forecast.times or [start]])
        sources = forecast.first_choice if isinstance(forecast, SingleForecast) else []
        heights = [each for each in sources if each.gives_heights]
        grids = [each.grid for each in heights if each.grid]
        # With several areas, what one lacks another may have, and only `at` knows which answers.
        self._is_one_area = len(grids) == len(heights) and len({each.area for each in grids}) == 1
        self._sources = sources if self._is_one_area and all(each.has_layers for each in heights) else []
        if self._is_one_area:
            own_lats, own_lons = grids[0].axes
            own_lons = np.unique(np.concatenate([own_lons + turn for turn in (-720, -360, 0, 360)]).round(6))
        else:
            own_lats = np.arange(-90.0, 90.0, spacing_deg)
            own_lons = np.arange(lons.min() - 5, lons.max() + 5, spacing_deg)
        axes = [_around(own_lats, lats), _around(own_lons, lons)]
        cells = [float(np.median(np.diff(each))) for each in axes]
        stride = math.ceil(math.sqrt(len(axes[0]) * len(axes[1]) * len(self._times) / MAX_VALUES))
        stride = max(stride, 1 if self._sources else int(spacing_deg / max(cells)))
        self._lats, self._lons = (np.union1d(each[::stride], each[-1:]) for each in axes)
        self._widest = [MAX_GAP / timedelta(hours=1), *(3 * stride * cell for cell in cells)]
        self._nodes: dict[Grid, Integers] = {}
        shape = (len(self._times), len(self._lats) * len(self._lons))
        # Height, peak period and direction, in the order of reading: memory that is not used costs nothing.
        self._values = np.zeros((1 + math.prod(shape), len(_PARTS) + 1, 3), np.float16)
        self._slots, self._used = np.zeros(shape, np.int32), 1
        self._kinds, self._has_sea = np.zeros(shape, np.int8), np.zeros(len(self._times), bool)
        side = _TILE if all(each.keeps_layers for each in self._sources) else shape[1]
        rows, columns = np.arange(len(self._lats)) // side, np.arange(len(self._lons)) // side
        self._tiles = (rows[:, None] * (columns[-1] + 1) + columns).ravel()  # by node
        self._in_tile = np.split(np.argsort(self._tiles, kind="stable"), np.bincount(self._tiles).cumsum()[:-1])
        self._is_foreseen = np.zeros(len(self._times), bool)
        self._is_laid = np.zeros((len(self._times), len(self._in_tile)), bool)

    def sample(self, lats: Floats, lons: Floats, hours: Floats) -> Sampled:
        lons, hours = (
            self._middle_lon + signed_deg(lons - self._middle_lon),
            hours.clip(self._hours[0], self._hours[-1]),
        )
        weights, is_outside, indices = np.ones((len(lats), 8), np.float32), np.zeros(len(lats), bool), []
        axes = (self._hours, self._lats, self._lons)
        for axis, asked, widest, upper in zip(axes, (hours, lats, lons), self._widest, _CORNERS, strict=True):
            low = (np.searchsorted(axis, asked) - 1).clip(0, max(len(axis) - 2, 0))
            width = axis.take(low + 1, mode="clip") - axis[low]
            share = (asked - axis[low]) / np.maximum(width, 1e-9)
            within = np.minimum(share, 1 - share) * np.maximum(width, 1e-9)
            is_outside |= np.where(width > widest, np.abs(within), -within) > _ON_NODE
            weights *= np.where(upper, share[:, None], 1 - share[:, None]).clip(0.0, 1.0)
            indices.append(np.minimum(low[:, None] + upper, len(axis) - 1))
        is_outside |= self._is_in_gap(hours)
        places = (indices[0] * len(self._lats) + indices[1]) * len(self._lons) + indices[2]
        self._read(places[~is_outside])
        kinds, rows, heaviest = self._kinds.take(places), np.arange(len(lats)), weights.argmax(axis=1)
        weights *= kinds == _SEA
        is_known = ~is_outside & (kinds[rows, heaviest] == _SEA) & (kinds != _UNKNOWN).all(axis=1)
        values = self._values.take(self._slots.take(places), axis=0).astype(np.float32)
        blend = _blended(values, weights, values[rows, heaviest])
        blend[~is_known] = np.nan
        is_land = ~is_outside & (kinds[rows, heaviest] == _LAND)
        seas = _composed(blend[:, :-1], depths_at(lats, lons))
        return Sampled(seas, blend[:, -1, 0], blend[:, -1, 2], is_land, weights.sum(axis=1))

    def _is_in_gap(self, hours: Floats) -> NDArray[np.bool_]:
        later = np.searchsorted(self._step_hours, hours)
        either = (np.abs(self._step_hours.take(each, mode="clip") - hours) for each in (later - 1, later))
        return np.minimum(*either) > MAX_FROM_STEP / timedelta(hours=1) + _ON_NODE

    def _read(self, places: Integers) -> None:
        places = places[self._kinds.take(places) == _UNREAD]
        if not len(places):
            return
        (steps, nodes), is_new = np.divmod(places, len(self._tiles)), np.zeros_like(self._is_laid)
        is_new[steps, self._tiles[nodes]] = True
        is_new &= ~self._is_laid
        for step in np.flatnonzero(is_new.any(axis=1)).tolist():
            for soon in (step + np.flatnonzero(~self._is_foreseen[step : step + 1 + _AHEAD])).tolist():
                self._is_foreseen[soon] = True
                for source, own_step, own in self._layers(soon):
                    source.foresee(own_step, np.maximum(own, 0))
            with suppress(InputError):  # a damaged step: `_ask` then finds each node unknown
                self._lay(step, np.concatenate([self._in_tile[tile] for tile in np.flatnonzero(is_new[step])]))
        self._is_laid |= is_new
        for place in np.unique(places[self._kinds.take(places) == _UNREAD]).tolist():
            self._ask(*divmod(place, len(self._tiles)))

    def _layers(self, step: int) -> Iterator[tuple[Source, int, Integers]]:
        """Each source that has this step, with its own number for it and for each node, which is −1 outside."""
        for source in self._sources:
            if source.grid and source.has_layers and self._times[step] in source.times:
                if source.grid not in self._nodes:
                    self._nodes[source.grid] = source.grid.nearest(self._lats, self._lons).ravel()
                yield source, source.times.index(self._times[step]), self._nodes[source.grid]

    def _lay(self, step: int, nodes: Integers) -> None:
        """Many nodes at once, where their sea is plain. The others are left for `_ask`."""
        fields: dict[Key, Floats] = {}
        for source, own_step, own in self._layers(step):
            outside = np.flatnonzero(own[nodes] < 0)
            for key, layer in source.layer(own_step, np.maximum(own[nodes], 0)).items():
                if key not in fields:
                    fields[key] = layer.astype(np.float32)
                    fields[key][outside] = np.nan
        if (TOTAL, "hs") not in fields or not isinstance(self._forecast, SingleForecast):
            return
        is_wet = (fields[TOTAL, "hs"] > 0) & (fields[TOTAL, "hs"] <= waves.HS_RANGE_M[1])
        is_icy = (fields[ICE] >= MAX_ICE) & (fields[ICE] <= 1.001) if ICE in fields else False
        wet = np.flatnonzero(is_wet & np.logical_not(is_icy))
        values = _in_parts({key: each.take(wet) for key, each in fields.items()}, *self._forecast.stand_ins)
        is_whole = np.isfinite(values[:-1].sum(axis=1))
        squares = (values[1:-1, 0] ** 2 * is_whole[1:]).sum(axis=0)
        slots = slice(self._used, self._used + len(wet))
        self._values[slots] = values.transpose(2, 0, 1)
        self._slots[step, nodes[wet]], self._used = np.arange(slots.start, slots.stop), slots.stop
        self._kinds[step, nodes[wet[is_whole[0] | (squares >= (ENOUGH_SHARE * values[0, 0]) ** 2)]]] = _SEA
        self._has_sea[step] |= is_wet.any()
        if self._has_sea[step] and self._forecast.has_one_run:
            self._kinds[step, nodes[~is_wet]] = _LAND

    def _ask(self, step: int, node: int) -> None:
        row, column = divmod(node, len(self._lons))
        position, time = (float(self._lats[row]), float(signed_deg(self._lons[column]))), self._times[step]
        try:
            if isinstance(self._forecast, SingleForecast):
                reading = self._forecast.read(position, time, with_members=False)
            else:
                reading = self._forecast.at(*position, time)
            sea = reading.sea
        except InputError as error:
            is_land = isinstance(error, NoForecastError) and error.kind == "land"
            self._kinds[step, node] = _LAND if is_land else _UNKNOWN
            return
        systems = sorted(systems_of(sea), key=lambda each: -each.hs_m)
        first = next((each for each in systems if each.is_standard or sea.has_spectrum), None)
        parts = [first, *(each for each in systems if each is not first and not each.is_standard), None, None, None][:4]
        last = [each for each in systems if each not in parts][:1] or systems  # the rest of the sea is of its kind
        if not self._slots[step, node]:
            self._slots[step, node], self._used = self._used, self._used + 1
        self._values[self._slots[step, node]] = [
            (sea.hs_m, last[0].tp_s, last[0].from_deg),
            *((each.hs_m, each.tp_s, each.from_deg) if each else (0.0, np.nan, np.nan) for each in parts),
            (sea.wind.speed_kn, 1.0, sea.wind.from_deg) if sea.wind else (np.nan,) * 3,
        ]
        self._kinds[step, node] = _SEA


def _thinned(times: tuple[datetime, ...], start: datetime, every: timedelta) -> list[datetime]:
    """From the last that is not after the start."""
    kept = [time for time in times if time <= start][-1:]
    for time in times:
        if time > start and (not kept or time - kept[-1] >= every or time == times[-1]):
            kept.append(time)
    return kept


def _around(axis: Floats, values: Floats) -> Floats:
    """The part of a rising axis that holds the values, and at least two of its entries."""
    low = min(max(int(np.searchsorted(axis, values.min())) - 2, 0), len(axis) - 2)
    return axis[low : max(int(np.searchsorted(axis, values.max())) + 2, low + 2)]


def _in_parts(fields: Mapping[Key, Floats], tp_s: float | None, from_deg: float | None) -> Floats:
    """As [part, (height, peak period, direction), node]. The user's period and direction fill the whole sea's gaps."""
    values = np.full((len(_PARTS) + 1, 3, len(fields[TOTAL, "hs"])), np.nan, np.float32)
    names = _PARTS if (_PARTS[2], "hs") in fields else (TOTAL, WIND, SWELL)
    for part, name in zip(values, names, strict=False):
        ways = [(0, "hs", 1.0, 0.0, waves.HS_RANGE_M[1])]
        ways += [(1, kind, 1 / per_peak_period(kind, name), 0.0, 60.0) for kind in ("tz", "t1", "te", "tp")]
        ways += [(2, kind, 1.0, -360.1, 360.5) for kind in reversed(DIRECTIONS)]
        for column, quantity, factor, low, high in ways:
            if (field := fields.get((name, quantity))) is not None:
                np.copyto(part[column], factor * field, "same_kind", (field > low) & (field <= high))
    values[:-1, 0] = np.fmax(values[:-1, 0], 0.0)
    for column, own in ((1, tp_s), (2, from_deg)):
        values[0, column, np.isnan(values[0, column])] = np.nan if own is None else own
    given = {band: np.where(each < 99, each, 0.0) for (_, band), each in fields.items() if band in bands.BANDS}
    if given and not any(name != TOTAL and quantity == "hs" for name, quantity in fields):
        for part, *swell in zip(values[2:-1], *bands.swells(values[0, 0], values[0, 1], given), strict=False):
            part[:, swell[0] > 0] = np.array([*swell, values[0, 2]])[:, swell[0] > 0]
    speed, direction = fields.get((AIR, "speed")), fields.get((AIR, "from"))
    if (speed is None or direction is None) and (AIR, "u") in fields and (AIR, "v") in fields:
        east, north = fields[AIR, "u"], fields[AIR, "v"]
        speed, direction = np.hypot(east, north), np.degrees(np.arctan2(-east, -north))
    if speed is not None and direction is not None:
        is_real = (speed < 200) & (np.abs(direction) <= 360.5)
        values[-1] = np.where(is_real, [speed / KNOT, np.ones_like(speed), direction], np.nan)
    return values


def _blended(values: Floats, weights: Floats, heaviest: Floats) -> Floats:
    """Of [row, corner, part, figure]. As in `samples.blend`, a partition is blended only with those like it."""
    heights, periods, directions = np.moveaxis(values, -1, 0)
    turns = directions - heaviest[:, None, :, 2]
    turns -= 360 * np.rint(turns / 360)
    ratios = periods / heaviest[:, None, :, 1].clip(0.1)
    is_alike = (np.abs(turns) <= ALIKE_DEG) & (ratios <= ALIKE_PERIODS) & (ratios >= 1 / ALIKE_PERIODS)
    is_alike[..., [0, -1]] = np.isfinite(turns[..., [0, -1]] + ratios[..., [0, -1]])
    shares = weights[..., None] * is_alike
    with np.errstate(invalid="ignore"):
        shares /= shares.sum(axis=1, keepdims=True)
        means = [np.einsum("rcp,rcp->rp", shares, np.where(is_alike, each, 0)) for each in (heights, periods, turns)]
        means[0][:, 0] = (weights * heights[..., 0]).sum(axis=1) / weights.sum(axis=1)
    return np.stack([means[0], means[1], heaviest[..., 2] + means[2]], axis=-1).astype(float)


def _composed(parts: Floats, depth_m: Floats) -> Seas:
    """As `partitions.compose`: the partitions are raised to the total, or what they leave is one more system."""
    total, heights = parts[:, 0, 0], np.nan_to_num(parts[..., 0])
    explained = np.sqrt((heights[:, 1:] ** 2).sum(axis=1))
    is_enough = (explained >= ENOUGH_SHARE * total) | np.isnan(parts[:, 0].sum(axis=1)) & (explained > 0)
    heights *= np.where(is_enough, np.maximum(total / np.maximum(explained, 1e-9), 1.0), 1.0)[:, None]
    heights[:, 0] = np.where(is_enough, 0.0, np.sqrt(np.maximum(total**2 - explained**2, 0.0)))
    used = (heights != 0).any(axis=0) | ~heights.any()
    gamma = np.where(_IS_SWELL, waves.SWELL_GAMMA, waves.STANDARD_GAMMA)[used]
    spreading = np.where(_IS_SWELL, waves.SWELL_SPREADING, waves.STANDARD_SPREADING)[used]
    periods = parts[:, used, 1].clip(*waves.TP_RANGE_S)
    return Seas.of_arrays(heights[:, used], periods, parts[:, used, 2] % 360.0, gamma, spreading, depth_m)
