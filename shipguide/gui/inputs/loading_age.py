"""How old the loading is, and when to ask whether it still holds."""

import time
from collections.abc import Mapping
from typing import Any

from shipguide.base.constants import HOUR
from shipguide.guidance import wording

OLD_LOADING_S = 14 * 24 * HOUR
PORT_CALL_S, PORT_SPEED_KN = 6 * HOUR, 1.0
_CLOCK_SLACK_S = 600.0


class LoadingAge:
    """`dated_s` is when the loading was last entered or confirmed, as a Unix time, or None if that is not known."""

    def __init__(self) -> None:
        self.dated_s: float | None = time.time()
        self._slow_since_s: float | None = None
        self._has_called = False

    @property
    def text(self) -> str:
        if (age_s := self._age_s) is None:
            return "Loading of unknown age"
        return f"Loading {wording.duration(age_s)} old" if age_s >= 120 else "Loading just entered"

    @property
    def why_stale(self) -> str:
        """Why no verdict of acceptable may rest on it, or nothing."""
        if self._has_called:
            return f"She has lain {PORT_CALL_S / HOUR:g} h under {PORT_SPEED_KN:g} kn, as in port."
        age_s = self._age_s or 0.0
        return f"The loading is {wording.duration(age_s)} old." if age_s >= OLD_LOADING_S else ""

    @property
    def why_ask(self) -> str:
        return self.why_stale or ("When it was entered is not known." if self._age_s is None else "")

    def renew(self) -> None:
        """If she stays in port, the question comes again."""
        self.dated_s, self._has_called = time.time(), False
        self._slow_since_s = self._slow_since_s and self.dated_s

    def note_speed(self, speed_kn: float | None) -> None:
        """A speed that is not known neither begins nor ends a stay."""
        now_s = time.time()
        if self._slow_since_s is not None and now_s - self._slow_since_s >= PORT_CALL_S:
            self._has_called = True
        if speed_kn is not None:
            self._slow_since_s = (self._slow_since_s or now_s) if abs(speed_kn) < PORT_SPEED_KN else None

    def saved(self) -> dict[str, Any]:
        return {"dated_s": self.dated_s, "slow_since_s": self._slow_since_s, "has_called": self._has_called}

    def restore(self, saved: Mapping[str, Any]) -> None:
        times = (saved.get("dated_s"), saved.get("slow_since_s"))
        self.dated_s, self._slow_since_s = (None if each is None else float(each) for each in times)
        self._has_called = bool(saved.get("has_called"))

    @property
    def _age_s(self) -> float | None:
        age_s = None if self.dated_s is None else time.time() - self.dated_s
        return None if age_s is None or age_s < -_CLOCK_SLACK_S else age_s
