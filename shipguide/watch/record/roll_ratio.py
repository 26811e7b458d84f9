"""Whether she has rolled more than predicted for days, by her own record."""

import math
import time
from collections.abc import Callable, Generator, Mapping, Sequence
from typing import Any

import numpy as np

from shipguide.base.constants import HOUR
from shipguide.base.errors import require_range
from shipguide.store.half_hours import HALF_HOUR_S, HalfHour
from shipguide.store.motions import MotionRecord
from shipguide.watch.tasks import Cancelled, Run, Task

LEAST_STD_DEG = 1.0  # measured or predicted, for a half hour to count
LEAST_HALF_HOURS, MOST_HALF_HOURS = 48, 192  # the latest that count
LEAST_SPAN_S, LOOKS_BACK_S = 48 * HOUR, 90 * 24 * HOUR
RATIO_RANGE = (1.3, 2.0)  # of the median. Beyond twice, each half hour is judged in a higher sea as well
LEAST_QUARTILE = 1.1


def roll_ratio(half_hours: Sequence[HalfHour]) -> float | None:
    """The median of measured over predicted roll if it is too high throughout, else 1. None with too few days.

    Only half hours with pitch and heave count. Their prediction is for the sea that those showed, so the miss is not
    the forecast's.
    """
    rows = [
        (measured.start_s, measured.roll_std_deg or 0.0, max(predicted_deg, 0.01))
        for each in half_hours
        if (predicted_deg := each.judged.predicted_roll_std_deg) is not None
        and None not in ((measured := each.measured).pitch_std_deg, measured.heave_std_m)
        and measured.roll_s >= HALF_HOUR_S * 2 / 3
        and max(measured.roll_std_deg or 0.0, predicted_deg) >= LEAST_STD_DEG
    ][-MOST_HALF_HOURS:]
    if len(rows) < LEAST_HALF_HOURS or rows[-1][0] - rows[0][0] < LEAST_SPAN_S:
        return None
    _, rolled, predicted = np.array(rows).T
    quartile, median = np.percentile(rolled / predicted, [25, 50]).round(1).tolist()
    return min(median, RATIO_RANGE[1]) if median >= RATIO_RANGE[0] and quartile >= LEAST_QUARTILE else 1.0


class RollRatios:
    """Each ship's, by her name. One stands until newer half hours clear her, or the master undoes it."""

    def __init__(self, run: Run, changed: Callable[[], None]) -> None:
        self._task: Task[float | None] = Task("roll ratio", run, changed)
        self._ratios: dict[str, float] = {}
        self._undone_s: dict[str, float] = {}

    def of(self, ship: str, now_s: float) -> float:
        """The record is read again every half hour."""
        found = self._task.want(_from_record, (ship, self._undone_s.get(ship, -math.inf)), now_s // HALF_HOUR_S)
        if found is not None:
            self._ratios[ship] = found
        return self._ratios.get(ship, 1.0)

    def undo(self, ship: str, now_s: float) -> None:
        """Only what she does from now on can tighten her limits again."""
        self._undone_s[ship] = now_s
        self._ratios.pop(ship, None)

    def saved(self) -> dict[str, Any]:
        return {"ratios": dict(self._ratios), "undone_s": dict(self._undone_s)}

    def restore(self, saved: Mapping[str, Any]) -> None:
        for ship, ratio in saved.get("ratios", {}).items():
            require_range("the ratio of her roll to the predicted one", ratio, 1.0, RATIO_RANGE[1])
            self._ratios[ship] = float(ratio)
        self._undone_s = {ship: float(time_s) for ship, time_s in saved.get("undone_s", {}).items()}


def _from_record(ship: str, since_s: float, cancelled: Cancelled) -> Generator[float | None, None, None]:
    recent = MotionRecord().half_hours(max(since_s, time.time() - LOOKS_BACK_S))
    yield roll_ratio([each for each in recent if each.judged.ship == ship and each.measured.first_s >= since_s])
