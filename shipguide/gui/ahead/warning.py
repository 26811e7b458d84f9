"""The warning that a zone to avoid is coming."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from PySide6.QtCore import QObject

from shipguide.gui.ahead.lookout import Lookout
from shipguide.gui.context import Context
from shipguide.gui.live.alert_bar import AlertBar
from shipguide.live.alerts import Alert

KIND = "danger ahead"


@dataclass(frozen=True)
class _Warning(Alert):
    @property
    def is_alarm(self) -> bool:
        return False


class EarlyWarning(QObject):
    """It stands while a new outlook is worked out, and must be acknowledged anew as the time to act comes nearer."""

    def __init__(self, context: Context, lookout: Lookout, bar: AlertBar, log: Callable[[str, str], None]) -> None:
        super().__init__(context)
        self._lookout, self._bar, self._log = lookout, bar, log
        self._alert: Alert | None = None
        self._stage = 0
        lookout.changed.connect(self.review)
        context.theme.changed.connect(self._show)
        bar.acknowledged.connect(self._acknowledge)

    def review(self) -> None:
        outlook, now, stage, text = self._lookout.outlook, datetime.now(UTC), 0, ""
        if self._lookout.is_looking:
            return
        if outlook is not None:
            from shipguide.gui.ahead import words  # brings the voyage's engine

            stage = words.stage(outlook, now)
            text = words.alert_text(outlook, now) if stage else ""
        if stage > self._stage:
            self._alert = None
            self._show()  # so that it sounds again
            self._alert = _Warning(KIND, text)
            self._log("alert", text)
        elif stage and self._alert:
            self._alert = replace(self._alert, text=text)
        elif self._alert:
            self._log("alert ended", self._alert.text)
            self._alert = None
        self._stage = max(stage, self._stage) if stage else 0
        self._show()

    def _acknowledge(self, kind: str) -> None:
        if kind == KIND and self._alert:
            self._alert = replace(self._alert, is_acknowledged=True)
            self._log("acknowledgement", self._alert.text)
            self._show()

    def _show(self) -> None:
        self._bar.show_alerts([self._alert] if self._alert else [], KIND)
