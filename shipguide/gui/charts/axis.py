"""A chart's axis: its range, its ticks, and where a value lies on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shipguide.base.constants import Floats
from shipguide.gui.polar.views import power_of_ten

_FAR = 100.0  # axis lengths; what lies farther off is drawn there, since Qt's coordinates overflow


@dataclass(frozen=True)
class Axis:
    """An end that is not given is fitted to the data. `ticks` are (value, text), as for dates or categories."""

    label: str
    unit: str = ""
    log: bool = False
    low: float | None = None
    high: float | None = None
    ticks: Sequence[tuple[float, str]] | None = None

    @property
    def title(self) -> str:
        return f"{self.label} [{self.unit}]" if self.unit else self.label

    def fitted(self, values: Floats, most_ticks: float) -> "Ruler":
        """The range that holds the values, widened to round figures."""
        ends = np.array([self.low, self.high], float)
        known = _straightened(np.append(values, ends), self.log)
        known = known[np.isfinite(known)]
        low, high = (known.min(), known.max()) if len(known) else (0.0, 1.0)
        given = _straightened(ends, self.log)
        low, high = np.where(np.isfinite(given), given, (low, high)).tolist()
        if high - low <= 1e-12 * abs(high):
            high = low + (abs(low) or 1.0)
        rough = (high - low) / max(most_ticks, 2)
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(each * power for each in (1, 2, 5, 10) if each * power >= rough * 0.999)
        step = max(step, 1.0) if self.log else step
        if self.ticks is None:
            grain = 1.0 if self.log else step
            low = low if np.isfinite(given[0]) else math.floor(low / grain + 1e-9) * grain
            high = high if np.isfinite(given[1]) else math.ceil(high / grain - 1e-9) * grain
        places = [n * step for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
        if self.ticks is not None:
            ticks = list(self.ticks)
        elif self.log:
            plain = low >= -3 and high <= 4
            ticks = [(10**each, f"{10**each:g}" if plain or not each else power_of_ten(10**each)) for each in places]
        else:
            ticks = [(each, f"{each:.10g}".replace("-", "−")) for each in places]
        return Ruler(low, high, self.log, ticks)


@dataclass(frozen=True)
class Ruler:
    """A fitted axis. On a logarithmic one the ends are exponents."""

    low: float
    high: float
    log: bool
    ticks: list[tuple[float, str]]

    def share(self, values: ArrayLike) -> Floats:
        """From 0 at the low end to 1 at the high. What is infinitely far lies just outside, and NaN stays NaN."""
        share = (_straightened(values, self.log) - self.low) / (self.high - self.low)
        return np.clip(np.nan_to_num(share, nan=np.nan, posinf=1.1, neginf=-0.1), -_FAR, _FAR)


def _straightened(values: ArrayLike, log: bool) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log10(np.maximum(np.asarray(values, float), 0.0)) if log else np.asarray(values, float)
