"""Makes land.npz from the mask of the package global-land-mask: python convert.py globe_combined_mask_compressed.npz

The mask has every lake as land, and lacks some islands. So the Caspian Sea and the islands that it lacks are taken from
the chart's outlines, and the smallest from islets.toml.
"""

import sys
import tomllib
from pathlib import Path

import numpy as np
from matplotlib.path import Path as Outline

from shipguide.sea.coast import COLUMNS, PER_DEGREE, in_cells, land_rings

FORMAT_VERSION = 1
ROWS_AT_ONCE = 600
IN_THE_CASPIAN = (51.0, 42.0)
ISLAND_POINTS = 200  # of an outline, at the most
MARGIN = 3  # cells round an outline, in which the mask's land is the same island
HERE = Path(__file__).parent


def cells_round(ring: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rows and columns of the box round it, and which of them it holds."""
    corners = (ring * [1, -1] + [180, 90]) * PER_DEGREE
    (west, north), (east, south) = corners.min(axis=0).astype(int) - MARGIN, corners.max(axis=0).astype(int) + MARGIN
    rows, columns = np.mgrid[north : south + 1, west : east + 1].reshape(2, -1)
    return rows, columns % COLUMNS, Outline(corners).contains_points(np.column_stack([columns, rows]) + 0.5)


def mend(is_sea: np.ndarray) -> None:
    caspian = min((each for each in land_rings() if Outline(each).contains_point(IN_THE_CASPIAN)), key=len)
    rows, columns, inside = cells_round(caspian)
    is_sea[rows[inside], columns[inside]] = True
    for ring in land_rings():
        if len(ring) <= ISLAND_POINTS and np.abs(ring[:, 1]).max() < 60:
            rows, columns, inside = cells_round(ring)
            if is_sea[rows, columns].all():
                is_sea[rows[inside], columns[inside]] = False
    islets = tomllib.loads((HERE / "islets.toml").read_text(encoding="utf-8"))["islets"]
    for row, column in np.array(in_cells(*np.array(list(islets.values())).T), int).T:
        is_sea[row - 1 : row + 2, column - 1 : column + 2] = False


def main(source: str) -> None:
    with np.load(source) as globe:
        is_sea = globe["mask"]  # [row from 90°N, column from 180°W]
    mend(is_sea)
    edges, before = [], True
    for row in range(0, len(is_sea), ROWS_AT_ONCE):
        cells = is_sea[row : row + ROWS_AT_ONCE].ravel()
        edges.append(row * COLUMNS + np.flatnonzero(np.diff(cells, prepend=before)))
        before = cells[-1]
    runs = np.diff(np.concatenate(edges), prepend=0).astype("<u4")  # of sea and of land by turns, row after row
    np.savez_compressed(
        HERE / "land.npz", version=FORMAT_VERSION, run_bytes=runs.view(np.uint8).reshape(-1, 4).T.copy()
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
