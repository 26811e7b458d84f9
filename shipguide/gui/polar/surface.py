"""Smoothing between the polar's cells that errs on the severe side. Arrays are [speed, course]; larger is worse."""

from itertools import pairwise

import numpy as np

from shipguide.base.constants import Floats

STEPS = 8  # fine points per cell of the standard polar
_POINTS_ROUND = 24 * STEPS


def steps_for(courses: int) -> int:
    """Fine points per cell. Smaller cells need fewer, so a fine polar is drawn about as quickly as a coarse one."""
    return min(max(round(_POINTS_ROUND / courses), 2), STEPS)


def _refined_rows(values: Floats, steps: int) -> Floats:
    """The larger of the straight line and the monotone cubic (Fritsch and Butland) between successive rows.

    It rounds the peaks, never dips under the straight line, and stays between the two rows' values.
    """
    rise = np.diff(values, axis=0)
    before, after = rise[:-1], rise[1:]
    inner = np.divide(2 * before * after, before + after, out=np.zeros_like(before), where=before * after > 0)
    slope = np.concatenate([rise[:1], inner, rise[-1:]])
    t = (np.arange(steps) / steps)[None, :, None]
    bulge = t * (1 - t) * ((1 - t) * (slope[:-1] - rise)[:, None] - t * (slope[1:] - rise)[:, None])
    fine = values[:-1, None] + t * rise[:, None] + np.maximum(bulge, 0.0)
    return np.concatenate([fine.reshape(-1, values.shape[1]), values[-1:]])


def refined(values: Floats, steps: int = STEPS) -> Floats:
    """`steps` points per cell each way. The last column repeats the first course, closing the circle."""
    wrapped = np.concatenate([values[:, -1:], values, values[:, :2]], axis=1)
    return _refined_rows(_refined_rows(wrapped.T, steps)[steps:-steps].T, steps)


def sampled(fine: Floats, rows: Floats, columns: Floats, steps: int = STEPS) -> Floats:
    """A refined array at fractional indices of the cells."""
    row, column = rows * steps, columns * steps
    i = np.clip(row.astype(int), 0, fine.shape[0] - 2)
    j = np.clip(column.astype(int), 0, fine.shape[1] - 2)
    u, v = row - i, column - j
    return (1 - u) * ((1 - v) * fine[i, j] + v * fine[i, j + 1]) + u * (
        (1 - v) * fine[i + 1, j] + v * fine[i + 1, j + 1]
    )


def inner_stretches(loop: Floats, last_row: float, last_column: float) -> list[Floats]:
    """The parts of a loop that run neither along the polar's edge nor along its seam."""
    on_edge = (loop == 0) | (loop == np.array([last_row, last_column]))
    breaks = np.flatnonzero((on_edge[:-1] & on_edge[1:]).any(axis=1)) + 1
    return [loop[start:end] for start, end in pairwise([0, *breaks.tolist(), len(loop)]) if end - start > 1]


def outlines(fine: Floats, steps: int = STEPS) -> list[Floats]:
    """Closed loops around the positive part of a refined array, as [point, (row, column)] in cell indices.

    Marching squares. Where a square is ambiguous, its positive corners are joined.
    """
    padded = np.pad(fine, 1, constant_values=-1.0)
    inside = padded > 0
    count = inside[:-1, :-1].astype(np.int8) + inside[:-1, 1:] + inside[1:, 1:] + inside[1:, :-1]
    width, size = padded.shape[1], padded.size
    first = np.ravel_multi_index(np.nonzero(count % 4), padded.shape)
    corners = first[:, None] + np.array([0, 1, width + 1, width] * 2)  # nodes, twice round each crossed square
    within = inside.ravel()[corners]
    square, k = np.nonzero(within[:, :4] & ~within[:, 1:5])
    m = k + 1 + within[square[:, None], k[:, None] + np.arange(1, 5)].argmax(axis=1)
    # A crossing is named by the nodes on either side of it, the positive one first.
    entries, exits = (corners[square, a] * size + corners[square, b] for a, b in ((k, k + 1), (m, m - 1)))
    following = dict(zip(entries.tolist(), exits.tolist(), strict=True))
    loops = []
    while following:
        chain = [next(iter(following))]
        while chain[-1] in following:
            chain.append(following.pop(chain[-1]))
        high, low = (np.column_stack(np.divmod(nodes, width)) for nodes in np.divmod(np.array(chain), size))
        above, below = padded[high[:, 0], high[:, 1]], padded[low[:, 0], low[:, 1]]
        points = high + (above / (above - below))[:, None] * (low - high) - 1
        loops.append(np.clip(points, 0, np.array(fine.shape) - 1) / steps)
    return loops
