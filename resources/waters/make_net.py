"""Makes net.npz from land.npz and banks.toml: python make_net.py

It holds the banks as runs of cells, the least distance from the shore of each block of cells, and a net of short legs
over all the seas, each with the clearance that it keeps. The net is fine near the shore and coarse far from it.
"""

import json
import tomllib
import zlib
from pathlib import Path

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from shipguide.guidance.routing import plane
from shipguide.guidance.routing.geography.shore import (
    BLOCK,
    COLUMN_NM,
    NET_FILE,
    ROW_NM,
    STEPS_NM,
    Shore,
    cell_centres,
    least_between_nm,
)
from shipguide.sea import coast

FORMAT_VERSION = 1
LEAST_NM = np.array([0, 2, 4, 5, 7, 9, 11, 14, 17, 21, 26, 32, 40, 50, 64, 80, 105, 140], np.uint8)  # rounded down to
# The spacing of nodes in cells, the distance from the shore [NM] up to which it serves, and the reach of legs over it.
LEVELS = ((12, 7.5, 1.9), (24, 20.0, 2.0), (48, 50.0, 2.3), (96, 110.0, 2.35), (144, np.inf, 3.2))
NEAREST_NM = 0.7  # of a node to the shore
FINE_LATITUDES = (-56.0, 71.5)  # beyond them there are no nodes of the first level
SMALLEST_SEA = 200  # nodes


def bank_edges(banks: dict) -> np.ndarray:
    """As `coast.shores`, for what the banks cover of the sea."""
    cells = []
    for corners in banks.values():
        rows, columns = coast.in_cells(*np.array([*corners, corners[0]], float).T)
        y, x = np.mgrid[int(rows.min()) : int(rows.max()) + 1, int(columns.min()) : int(columns.max()) + 1] + 0.5
        inside = np.zeros(y.shape, bool)
        for y0, x0, y1, x1 in zip(rows, columns, rows[1:], columns[1:], strict=False):
            inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0 + 1e-12))
        cells.append(y[inside].astype(np.int32) * coast.COLUMNS + x[inside].astype(np.int32))
    wet = np.sort(np.concatenate(cells))
    wet = wet[(np.diff(wet, prepend=0) > 0) & (np.searchsorted(coast.shores(), wet, "right") % 2 == 0)]
    return np.sort(np.append(wet[np.diff(wet, prepend=0) > 1], wet[np.diff(wet, append=0) != 1] + 1)).astype(np.int32)


def least_nm(edges: np.ndarray) -> np.ndarray:
    """From each block to the nearest one that has any shore or land."""
    shape = coast.ROWS // BLOCK, coast.COLUMNS // BLOCK
    rows, columns = np.indices(shape, np.int32)
    taken = np.searchsorted(edges, (rows * coast.COLUMNS + columns) * BLOCK, "right") % 2 == 1
    for cells in (edges[::2], edges[1::2] - 1):
        taken[cells // coast.COLUMNS // BLOCK, cells % coast.COLUMNS // BLOCK] = True
    twice, at = np.tile(taken, 2), np.arange(2 * shape[1], dtype=np.int32)
    west = (at - np.maximum.accumulate(np.where(twice, at, -9999), axis=1))[:, shape[1] :]
    east = (np.minimum.accumulate(np.where(twice, at, 99999)[:, ::-1], axis=1)[:, ::-1] - at)[:, : shape[1]]
    gaps = (np.minimum(west, east) - 1).clip(0).astype(np.float32) * BLOCK
    widths, found = COLUMN_NM.reshape(-1, BLOCK).min(axis=1).astype(np.float32), np.full(shape, np.inf, np.float32)
    reach = int(LEAST_NM[-1] / ROW_NM / BLOCK) + 1
    for offset in range(-reach, reach + 1):
        others = (np.arange(shape[0]) + offset).clip(0, shape[0] - 1)
        across = gaps[others] * np.minimum(widths, widths[others])[:, None]
        np.minimum(found, across**2 + (max(abs(offset) - 1, 0) * BLOCK * ROW_NM) ** 2, out=found)
    return LEAST_NM[np.digitize(np.sqrt(found), LEAST_NM) - 1]


def nodes_of(shore: Shore) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Their cells, distances from the shore and reaches. Near the shore, each is the most open place of its square."""
    found, from_nm = [], NEAREST_NM
    for size, to_nm, reach in LEVELS:
        is_fine = size == LEVELS[0][0]
        south, north = FINE_LATITUDES if is_fine else (-78.5, 80.0)
        rows = np.arange((90 - north) * coast.PER_DEGREE, (90 - south) * coast.PER_DEGREE - size, size, np.int32)
        counts = (coast.COLUMNS * COLUMN_NM[rows] / ROW_NM / size).astype(int)
        row, shares = coast.divided(counts)
        cells = (rows[row] * coast.COLUMNS + (shares * coast.COLUMNS).astype(int))[shares < 1]
        widths = (coast.COLUMNS / counts)[row][shares < 1]
        is_near = shore.least_nm[cells // coast.COLUMNS // BLOCK, cells % coast.COLUMNS // BLOCK] < to_nm
        parts = (np.arange(count := 4 if is_fine else 2 if size < 48 else 1) + 0.5) / count
        down, along = (each.ravel() for each in np.meshgrid(parts, parts))
        cells = cells[is_near, None] + (size * down).astype(int) * coast.COLUMNS
        cells += (widths[is_near, None] * along).astype(int)
        is_wet, off_nm = np.searchsorted(shore.edges, cells, "right") % 2 == 0, np.zeros(cells.shape)
        off_nm[is_wet] = shore.distances_nm(cell_centres(cells[is_wet]), min(to_nm + 0.1, 110.1))
        cells, off_nm = cells[np.arange(len(cells)), off_nm.argmax(axis=1)], off_nm.max(axis=1)
        is_kept = (off_nm >= from_nm) & (off_nm < to_nm)
        found.append((cells[is_kept], off_nm[is_kept], np.full(is_kept.sum(), reach * size * ROW_NM)))
        from_nm = 0.85 * to_nm
    cells, off_nm, reaches_nm = map(np.concatenate, zip(*found, strict=True))
    cells, order = np.unique(cells, return_index=True)
    return cells, off_nm[order], reaches_nm[order]


def legs_of(shore: Shore, points: np.ndarray, off_nm: np.ndarray, reaches_nm: np.ndarray) -> tuple[np.ndarray, ...]:
    """Their first and last nodes, and the index of their clearance in `STEPS_NM`."""
    places, pairs = plane.in_space(points), []
    tree = KDTree(places)
    for reach_nm in np.unique(reaches_nm):
        own = np.flatnonzero(reaches_nm == reach_nm)
        near = KDTree(places[own]).sparse_distance_matrix(tree, reach_nm, output_type="ndarray")
        near = near[near["v"] <= 1.3 * reaches_nm[near["j"]]]
        pairs.append(np.sort([own[near["i"]], near["j"]], axis=0))
    first, last = np.divmod(np.unique([len(points), 1] @ np.hstack(pairs)), len(points))
    first, last = first[first != last], last[first != last]
    starts, ends = points[first], plane.beside(points[last], points[first])
    kept_nm = least_between_nm(off_nm[first], off_nm[last], plane.longest_nm(starts, ends))
    most_nm = np.minimum(off_nm[first], off_nm[last]).clip(0.0, 5.0)
    doubtful = np.flatnonzero(np.digitize(kept_nm, STEPS_NM) < np.digitize(most_nm, STEPS_NM))
    for some in np.array_split(doubtful, 20):
        kept_nm[some] = shore.clearances_nm(starts[some], ends[some], most_nm[some])
    steps = np.digitize(kept_nm, STEPS_NM) - 1
    return first[steps >= 0], last[steps >= 0], steps[steps >= 0]


def main() -> None:
    banks = tomllib.loads(Path(__file__).with_name("banks.toml").read_text(encoding="utf-8"))["banks"]
    edges = bank_edges(banks)
    shore = Shore.of(edges, least_nm(Shore.of(edges, LEAST_NM).edges))
    cells, off_nm, reaches_nm = nodes_of(shore)
    first, last, steps = legs_of(shore, cell_centres(cells), off_nm, reaches_nm)
    seas = connected_components(coo_array((np.ones(len(first)), (first, last)), (len(cells),) * 2), False)[1]
    is_kept = np.bincount(seas)[seas] >= SMALLEST_SEA
    numbers, legs = is_kept.cumsum() - 1, is_kept[first]
    first, last = numbers[first[legs]], numbers[last[legs]]
    np.savez_compressed(
        NET_FILE,
        version=FORMAT_VERSION,
        banks_crc=zlib.crc32(json.dumps(list(banks.values())).encode()),
        bank_runs=np.diff(edges, prepend=np.int32(0)),
        least_nm=shore.least_nm,
        cell_steps=np.diff(cells[is_kept], prepend=0).astype(np.int32),
        leg_counts=np.bincount(first, minlength=is_kept.sum()).astype(np.uint8),
        leg_spans=(last - first).astype(np.uint16),
        leg_steps=steps[legs].astype(np.uint8),
    )


if __name__ == "__main__":
    main()
