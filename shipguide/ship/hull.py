"""The hull as half-breadths on transverse sections."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shipguide.base.cache import digest
from shipguide.base.constants import Floats

LOW_DECK_SHARE = 0.85  # of the depth: a deck that is lower amidships is not the one that the depth is measured to
_BODY_SHARE = 0.35  # of the greatest breadth


@dataclass(frozen=True, eq=False)
class Hull:
    """A hull that is symmetric about its centre plane, up to the watertight deck.

    Section `i` lies at `x_m[i]`, forward of the aft perpendicular and ascending. Its outline runs from the centre
    plane at its lowest point through the points (`half_breadth_m[i, j]`, `z_m[i, j]`) and back to the centre plane
    at its highest. `z_m` is above the baseline and never descends along a row. A half-breadth of zero is a gap, as
    above a bulb. The first and last sections are the hull's ends.
    """

    x_m: Floats
    z_m: Floats
    half_breadth_m: Floats
    approximate: bool = False  # generated from main particulars
    decked: bool = False  # its file shows a deck on top of the sections
    notes: tuple[str, ...] = ()  # what its reader assumed or left out

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal shapes, whatever the platform's rounding."""
        return digest(*(np.rint(a * 100.0 + 0.123).astype("<i4") for a in (self.x_m, self.z_m, self.half_breadth_m)))

    @cached_property
    def dx_m(self) -> Floats:
        """The length that each section stands for in the trapezoidal rule."""
        return np.diff(np.concatenate([self.x_m[:1], 0.5 * (self.x_m[1:] + self.x_m[:-1]), self.x_m[-1:]]))

    @property
    def top_m(self) -> float:
        """The height up to which the shape is known amidships."""
        return float(self.z_m[np.searchsorted(self.x_m, 0.5 * (self.x_m[0] + self.x_m[-1])), -1])

    def tops_at(self, x_m: Floats | float) -> Floats:
        """The height of the sections' tops at any x. A bulb or a rudder beyond the hull's body does not count."""
        broad = self.half_breadth_m.max(axis=1) >= _BODY_SHARE * self.half_breadth_m.max()
        return np.asarray(np.interp(x_m, self.x_m[broad], self.z_m[broad, -1]))

    def half_breadths_at(self, level_m: Floats | float) -> Floats:
        """Each section's half-breadth at a height above the baseline (one for all, or one each)."""
        levels = np.broadcast_to(level_m, self.x_m.shape)
        rows = zip(levels, self.z_m, self.half_breadth_m, strict=True)
        return np.array([np.interp(level, z, y, left=0.0, right=0.0) for level, z, y in rows])

    def immersed(self, level_m: Floats | float) -> tuple[Floats, Floats]:
        """Each upright section's area [m²] below a level, and that area's moment about the baseline [m³]."""
        z0, z1 = self.z_m[:, :-1], self.z_m[:, 1:]
        y0, y1 = self.half_breadth_m[:, :-1], self.half_breadth_m[:, 1:]
        top = np.clip(np.broadcast_to(level_m, self.x_m.shape)[:, None], z0, z1)
        height = top - z0
        y_top = y0 + (y1 - y0) * height / np.maximum(z1 - z0, 1e-12)
        area = height * (y0 + y_top)
        moment = height * (y0 * (2 * z0 + top) + y_top * (z0 + 2 * top)) / 3
        return area.sum(axis=1), moment.sum(axis=1)
