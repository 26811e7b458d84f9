"""Smooth functions of many inputs, as sums of Matérn kernels around a few hundred centres."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from shipguide.base.constants import Floats

_ROWS_AT_ONCE = 48  # whose distances stay in the processor's cache


def distances(rows: Floats, centres: Floats) -> Floats:
    """√3 times the distance of each row from each centre, which is what `matern` takes."""
    squares = rows @ (-6 * centres.T)
    squares += 3 * (rows**2).sum(axis=1)[:, None]
    squares += 3 * (centres**2).sum(axis=1)
    return np.sqrt(np.maximum(squares, 0, out=squares), out=squares)


def matern(distance: Floats) -> Floats:
    """The kernel of smoothness 3/2. It overwrites its argument."""
    decay = np.negative(distance)
    np.exp(decay, out=decay)
    distance += 1
    distance *= decay
    return distance


@dataclass(frozen=True, eq=False)
class Regression:
    """Gives a few latent values, which the caller turns into its outputs."""

    origin: Floats  # [input]
    lengths: Floats  # [input]: over which the outputs change
    centres: Floats  # [centre, input], from the origin and in lengths
    weights: Floats  # [centre, latent]

    precision: ClassVar[type[np.floating]] = np.float64

    def at(self, inputs: Floats) -> tuple[Floats, Floats]:
        """The latent values [row, latent], and how far each row lies from the nearest centre.

        Large weights cancel, so in single precision a row's answer would move by 0.1 % with the rows beside it.
        """
        (centres, weights), rows = self._prepared, (inputs.astype(float) - self.origin) / self.lengths
        rows = np.column_stack([rows, (rows**2).sum(axis=1), np.ones(len(rows))]).astype(self.precision)
        latents, nearest = np.empty((len(rows), weights.shape[1])), np.empty(len(rows))
        for first in range(0, len(rows), _ROWS_AT_ONCE):
            some = slice(first, first + _ROWS_AT_ONCE)
            distance = rows[some] @ centres
            np.sqrt(np.abs(distance, out=distance), out=distance)
            nearest[some], latents[some] = distance.min(axis=1), matern(distance) @ weights
        return latents, nearest

    @cached_property
    def _prepared(self) -> tuple[Floats, Floats]:
        """The centres are in the form whose product with a row, its square and 1 is the square of `distances`."""
        centres = self.centres.astype(float).T
        centres = 3 * np.vstack([-2 * centres, np.ones(centres.shape[1]), (centres**2).sum(axis=0)])
        return centres.astype(self.precision), self.weights.astype(self.precision)

    def rough(self) -> "Regression":
        """In single precision, which takes less than half the time."""
        return _Rough(self.origin, self.lengths, self.centres, self.weights)


class _Rough(Regression):
    precision = np.float32
