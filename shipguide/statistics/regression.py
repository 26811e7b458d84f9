"""Smooth functions of many inputs, as sums of Matérn kernels around a few hundred centres."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shipguide.base.constants import Floats


def distances(rows: Floats, centres: Floats) -> Floats:
    """√3 times the distance of each row from each centre, which is what `matern` takes."""
    squares = rows @ (-6 * centres.T)
    squares += 3 * (rows**2).sum(axis=1)[:, None]
    squares += 3 * (centres**2).sum(axis=1)
    return np.sqrt(np.maximum(squares, 0, out=squares), out=squares)


def matern(distance: Floats) -> Floats:
    """The kernel of smoothness 3/2. It overwrites its argument."""
    decay = np.exp(-distance)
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

    def at(self, inputs: Floats) -> tuple[Floats, Floats]:
        """The latent values [row, latent], and how far each row lies from the nearest centre.

        Large weights cancel, so in single precision a row's answer would move by 0.1 % with the rows beside it.
        """
        centres, weights = self._in_double
        distance = distances((inputs.astype(float) - self.origin) / self.lengths, centres)
        nearest = distance.min(axis=1)
        return matern(distance) @ weights, nearest

    @cached_property
    def _in_double(self) -> tuple[Floats, Floats]:
        return self.centres.astype(float), self.weights.astype(float)
