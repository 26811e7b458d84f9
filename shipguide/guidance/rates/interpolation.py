"""Weights for going between the points of a grid."""

import math
from bisect import bisect_left

import numpy as np

from shipguide.base.constants import Floats


def cubic_weights(grid: Floats, value: float) -> tuple[slice, Floats]:
    """The (up to) four nearest points, and their weights on a cubic."""
    count = min(len(grid), 4)
    first = min(max(bisect_left(grid, value) - 2, 0), len(grid) - count)
    points = grid[first : first + count].tolist()
    weights = [math.prod((value - other) / (own - other) for other in points if other != own) for own in points]
    return slice(first, first + count), np.array(weights)
