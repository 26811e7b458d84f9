"""The bottom line: the source and why, long work, the age of the sea, and the standing of the advice."""

from datetime import UTC, datetime

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from shipguide.gui.widgets.controls import TARGET_PX, Elided, button, column_of, label
from shipguide.guidance import wording
from shipguide.sea.forecast import Reading
from shipguide.sea.forecast_text import age_text
from shipguide.watch.state import Phase, State

NOTICE_MS = 15_000


def _describe(state: State) -> str:
    if state.advice is not None:
        source = f"Source: {wording.describe_source(state.advice)}"
        if state.advice.source == "database":
            return source
        source += ", refining" if state.phase is Phase.WORKING and state.advice.progress >= 1.0 else ""
        return f"{source} ({state.advice.source_note})" if state.advice.source_note else source
    if state.phase is not Phase.WORKING:
        return "No result"
    if state.condition is None:
        return "Reading the ship…"
    if state.polar:
        return "Checking this course…"
    return "Working…" if state.is_prepared else "Simulating… The very first run takes longer."


def _sea_age(state: State) -> str:
    grounds, validity = state.grounds, state.grounds.forecast
    if grounds.is_example:
        return "The sea is an example"
    if validity and validity.time:
        return age_text(state.reading or Reading("", validity.time, validity.issued), datetime.now(UTC))
    return f"Sea {wording.age(grounds.sea_age_s)}"


def _bar() -> QProgressBar:
    bar = QProgressBar()
    bar.setTextVisible(False)
    bar.setFixedWidth(90)
    return bar


class StatusLine(QWidget):
    cancelled = Signal()
    resumed = Signal()

    def __init__(self, blackout: QWidget) -> None:
        super().__init__()
        self._blackout, self._bridge, self.ship = blackout, QWidget(), Elided("small")
        self._working, self._gap = False, Elided()
        self.source, self.progress, self.action = Elided("small"), _bar(), button("")
        self.notice, self.age = Elided("notice"), Elided("small")
        self.preparing, self._prepared, self.stop = label(role="small"), _bar(), button("Stop")
        self._expiry = QTimer(self, singleShot=True, interval=NOTICE_MS)
        self._expiry.timeout.connect(lambda: self.show_notice(""))
        self.action.clicked.connect(self._act)
        self.setFixedHeight(TARGET_PX)
        row, bridge = QHBoxLayout(self), QHBoxLayout(self._bridge)
        row.setContentsMargins(4, 0, 4, 0)
        bridge.setContentsMargins(0, 0, 0, 0)
        facts, building = QWidget(), QWidget()
        column_of(facts, self.source, self.age).setSpacing(0)
        column_of(building, self.preparing, self._prepared).setSpacing(0)
        self._prepared.setFixedHeight(8)
        self._preparing_parts = (building, self.preparing, self._prepared, self.stop)
        for layout, parts in (
            (bridge, (self.action, self.progress, facts, blackout)),
            (row, (self._bridge, self.ship, self._gap, self.notice, building, self.stop)),
        ):
            layout.setSpacing(12)
            for widget in parts:
                layout.addWidget(widget, int(isinstance(widget, Elided) or widget in (facts, self._bridge)))
        disclaimer = label(wording.DISCLAIMER.replace(". ", ".\n", 1), "quiet")
        disclaimer.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        row.addWidget(disclaimer)
        self.show_notice("")
        self.show_bridge(True)
        self.show_preparing(None, "")

    def show_bridge(self, is_open: bool, *, names_ship: bool = False) -> None:
        """The source, the sea and the blackout are the bridge's. A tab that uses its ship names her."""
        self._bridge.setVisible(is_open)
        self.ship.setVisible(names_ship)
        self._gap.setVisible(not (is_open or names_ship))

    def show_state(self, state: State) -> None:
        condition = state.condition
        named = f"{condition.ship.name}, {wording.describe_loading(condition)}" if condition else "no ship"
        self.ship.setText(f"Chosen on the bridge: {named}")
        self._working = state.phase is Phase.WORKING
        is_instant = state.advice is not None and state.advice.source == "database"
        self.source.setText(_describe(state))
        self.progress.setMaximum(0 if self._working and state.advice is None else 100)
        self.progress.setValue(int(100 * state.advice.progress) if state.advice else 0)
        self.progress.setVisible(self._working and not is_instant)
        is_refining = self._working and not is_instant and state.advice is not None and state.advice.progress >= 1.0
        self.action.setVisible(is_refining or state.phase is Phase.FAILED)
        self.action.setText("Stop refining" if self._working else "Try again")
        self.age.setText(_sea_age(state))
        self._make_room()

    def show_preparing(self, share: float | None, words: str) -> None:
        self.preparing.setText(words)
        self._prepared.setValue(int(100 * (share or 0.0)))
        for widget in self._preparing_parts:
            widget.setVisible(share is not None)
        self._make_room()

    def show_notice(self, words: str) -> None:
        self.notice.setText(words)
        self.notice.setVisible(bool(words))
        self._make_room()
        if words:
            self._expiry.start()

    def _make_room(self) -> None:
        """The blackout line gives way to a notice, and to two bars of progress at once."""
        is_crowded = not (self.progress.isHidden() or self.stop.isHidden())
        self._blackout.setVisible(self.notice.isHidden() and not is_crowded)

    def _act(self) -> None:
        (self.cancelled if self._working else self.resumed).emit()
