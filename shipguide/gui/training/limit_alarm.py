"""The alarm for a passed limit. It sounds until it is acknowledged, and stays for the rest of the exercise."""

import time

import numpy as np
from PySide6.QtCore import QTimer

from shipguide.gui.live.alert_bar import FLASH_S, AlertBar
from shipguide.gui.theme import Theme
from shipguide.guidance.standard import Limits
from shipguide.live.alerts import NEAR_LIMIT, Alert
from shipguide.training.track import STEP_S, Track
from shipguide.training.wording import clock

AGAIN_AFTER_S = 60.0  # within the limits for so long, a further passing sounds anew


class LimitAlarm(AlertBar):
    _caption = "Acknowledge"  # Alt+A belongs to the ship's own alarm

    def __init__(self, theme: Theme) -> None:
        super().__init__(theme, time.monotonic)
        self._timer = QTimer(self, interval=round(500 * FLASH_S))  # it flashes on while the exercise is paused
        self._timer.timeout.connect(self._refresh)
        self.acknowledged.connect(self._silence)
        self.reset()

    def reset(self) -> None:
        self._passed: dict[str, tuple[float, float]] = {}  # by limit: when it was first passed, and the largest value
        self._seen_s, self._over_s, self._is_acknowledged = 0.0, -np.inf, False
        self._lines: dict[str, str] = {}
        self._timer.stop()
        self.show_alerts([])
        self.hide()

    def watch(self, track: Track, limits: Limits, shown_s: float) -> None:
        """Every sample up to this time, so that no pace is too fast for it."""
        start_s, self._seen_s = STEP_S * int(self._seen_s / STEP_S), shown_s
        for name, column, limit, form in (
            ("Roll", "roll_deg", limits.roll_deg, "{:.3g}°"),
            ("Acceleration", "acceleration_g", limits.acceleration_g, "{:.2f} g"),
        ):
            sizes = np.abs(track.column(column, start_s, shown_s))
            if limit is None or not len(over_s := start_s + STEP_S * np.flatnonzero(sizes > limit)):
                continue
            self._is_acknowledged &= bool(over_s[0] - self._over_s < AGAIN_AFTER_S)
            first_s, largest = self._passed.get(name, (float(over_s[0]), 0.0))
            self._passed[name], self._over_s = (first_s, max(largest, float(sizes.max()))), float(over_s[-1])
            self._lines[name] = (
                f"{name} limit of {form.format(limit)} passed at {clock(first_s)}, "
                f"up to {form.format(self._passed[name][1])}."
            )
            self._timer.start()
            self._refresh()

    def _silence(self) -> None:
        self._is_acknowledged = True
        self._refresh()

    def _refresh(self) -> None:
        """It is silent while another tab is open, where it could be taken for the ship's own."""
        if (owner := self.parentWidget()) is None or owner.isVisible():
            words = " ".join(["Exercise:", *self._lines.values()])
            self.show_alerts([Alert(NEAR_LIMIT, words, is_acknowledged=self._is_acknowledged)])
            self.show()
