"""The recent roll at even steps, whatever the sensor's rate."""

import math
from collections import deque

import numpy as np

from shipguide.base.constants import Floats
from shipguide.formats.nmea.writer import DAY_S

STEP_S = 0.5
KEPT_S = 1800.0
MAX_BRIDGED_S = 3.0  # a longer gap is left empty
MAX_GAP_S = 300.0  # after a longer one the record begins anew


class RollBuffer:
    def __init__(self) -> None:
        self.steps = 0  # since the first sample
        self._values: deque[float] = deque(maxlen=round(KEPT_S / STEP_S))
        self._last: tuple[float, float, str] | None = None
        self._due_s = 0.0  # from the last sample to the next step

    @property
    def last_s(self) -> float:
        """The time of the last sample, from the first."""
        return STEP_S * self.steps - self._due_s

    def add(self, time_s: float, roll_deg: float, source: str) -> list[float]:
        """Returns the steps that this sample completes, NaN in a gap. Each source may keep its own time."""
        last, self._last = self._last, (time_s, roll_deg, source)
        if last is None:
            return []
        passed_s = (time_s - last[0] + DAY_S / 2) % DAY_S - DAY_S / 2
        if source != last[2]:
            passed_s = 2 * MAX_BRIDGED_S
        elif -MAX_BRIDGED_S < passed_s <= 0:  # overtaken on the way
            self._last = last
            return []
        elif not 0 < passed_s <= MAX_GAP_S:
            self._values.clear()
            passed_s = 2 * MAX_BRIDGED_S
        slope, new = (roll_deg - last[1]) / passed_s if passed_s <= MAX_BRIDGED_S else math.nan, []
        while self._due_s <= passed_s:
            new.append(last[1] + slope * self._due_s)
            self._due_s += STEP_S
        self._due_s -= passed_s
        self._values.extend(new)
        self.steps += len(new)
        return new

    def values(self) -> Floats:
        return np.array(self._values)
