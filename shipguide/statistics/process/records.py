"""Records of a random process, and the level whose crossings are events."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import Floats


@dataclass(frozen=True, eq=False)
class Record:
    """Samples at even steps. Records are taken to be independent runs of one stationary process."""

    values: Floats
    step_s: float
    settling_steps: int = 0  # at the start, not yet stationary; they serve only to tell an early first event
    failed: bool = False  # it left the range that can be followed, and so passed every level at its last sample
    lost_steps: int = 0  # that a failed record would have gone on for

    @property
    def steady(self) -> Floats:
        return np.asarray(self.values[self.settling_steps :], dtype=float)

    @property
    def steady_s(self) -> float:
        return max(len(self.values) - self.settling_steps - 1, 0) * self.step_s


# Gives the same records each time that it is called. They are gone through twice, and never held together.
Source = Callable[[], Iterable[Record]]


@dataclass(frozen=True)
class Level:
    """Measured from zero, not from the mean. A negative level is passed downward."""

    value: float
    both_sides: bool = False  # an event is then a crossing of |x|

    @property
    def height(self) -> float:
        return abs(self.value)

    @property
    def signs(self) -> tuple[int, ...]:
        """Events are upcrossings of the height by the record times each of these."""
        return (1, -1) if self.both_sides else (-1,) if self.value < 0 else (1,)

    def reach(self, values: Floats) -> Floats:
        """How far the values go towards the level."""
        return np.abs(values) if self.both_sides else self.signs[0] * values
