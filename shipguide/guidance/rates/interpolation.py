"""Weights for going between the points of a grid."""

import numpy as np

from shipguide.base.constants import Floats, Integers


def cubic_weights(grid: Floats, values: Floats) -> tuple[Integers, Floats, Floats]:
    """For each value, the (up to) four nearest points and their weights on a line and on a cubic."""
    count = min(len(grid), 4)
    first = np.clip(np.searchsorted(grid, values) - 2, 0, len(grid) - count)
    near = first[:, None] + np.arange(count)
    points = grid[near]
    linear = np.array([np.interp(values, grid, row) for row in np.eye(len(grid))]).T
    cubic = np.ones_like(points)
    for i in range(count):
        for j in set(range(count)) - {i}:
            cubic[:, i] *= (values - points[:, j]) / (points[:, i] - points[:, j])
    return near, np.take_along_axis(linear, near, 1), cubic
