"""The world's coastlines at 1:50 million, from Natural Earth. They know no shoals and miss small islands."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from shipguide.base.angles import turn_deg
from shipguide.base.constants import Floats
from shipguide.base.folders import shipped


@cache
def land_rings() -> tuple[Floats, ...]:
    """Closed rings as [point, (longitude, latitude)]. Longitudes run on past ±180°, and a ring in a ring is water."""
    with np.load(shipped("resources") / "coastline" / "land.npz") as stored:
        points = np.cumsum(stored["steps"].T, axis=0) / stored["per_degree"]
        return tuple(np.split(points, np.cumsum(stored["counts"])[:-1]))


def crosses_coast(track: Sequence[tuple[float, float]]) -> bool:
    """Whether short straight lines through these (latitude, longitude) cut a coastline."""
    starts, spans = _edges()
    reach = np.abs(spans[1]) + 1e-9
    for (lat, lon), (next_lat, next_lon) in pairwise(track):
        east, north = turn_deg(lon, next_lon), next_lat - lat
        near = np.flatnonzero(np.abs(starts[1] - lat) <= reach + abs(north))
        x, y = turn_deg(lon, starts[0, near]), starts[1, near] - lat
        dx, dy = spans[:, near]
        with np.errstate(divide="ignore", invalid="ignore"):
            across = east * dy - north * dx
            on_track, on_edge = (x * dy - y * dx) / across, (x * north - y * east) / across
        if np.any((on_track >= 0) & (on_track <= 1) & (on_edge >= 0) & (on_edge <= 1)):
            return True
    return False


@cache
def _edges() -> tuple[Floats, Floats]:
    rings = land_rings()
    starts, spans = [ring[:-1] for ring in rings], [np.diff(ring, axis=0) for ring in rings]
    return np.concatenate(starts).T.copy(), np.concatenate(spans).T.copy()


def is_land(lats: Floats, lons: Floats) -> NDArray[np.bool_]:
    """For arrays of one shape. It is quickest where many places share a latitude."""
    (start_lons, start_lats), (easts, norths) = _edges()
    owners = np.repeat(np.arange(len(land_rings())), [len(ring) - 1 for ring in land_rings()])
    inside = np.zeros(np.shape(lats), bool)
    for lat in np.unique(lats):
        row, level = lats == lat, lat + 1e-7  # off the lattice on which the points are stored
        cut = np.flatnonzero((start_lats > level) != (start_lats + norths > level))
        crossings = start_lons[cut] + easts[cut] * (level - start_lats[cut]) / norths[cut]
        shores = crossings[np.lexsort((crossings, owners[cut]))].reshape(-1, 2)
        inside[row] = ((lons[row][:, None] - shores[:, 0]) % 360.0 < shores[:, 1] - shores[:, 0]).sum(axis=1) % 2
    return inside
