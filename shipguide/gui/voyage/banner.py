"""The verdict on the passage, with the progress of its check and the menu that saves it."""

import re
from collections.abc import Generator
from functools import partial
from pathlib import Path

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QProgressBar, QVBoxLayout

from shipguide.gui.context import Context
from shipguide.gui.jobs import Priority
from shipguide.gui.palette import BODY_PX, SMALL_PX, font
from shipguide.gui.voyage.marks import graded
from shipguide.gui.widgets.controls import Card, Elided, Fitted, Symbol, button, label, set_tone, text_height
from shipguide.gui.widgets.file_dialog import SaveDialog
from shipguide.guidance.voyage import amending, wording
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.route import MARKS, marked
from shipguide.watch.voyage.planning import Planning
from shipguide.watch.voyage.state import VoyageState

ROUTE_KINDS = ("RTZ", "RTZ 1.0", "RTZ 1.2", "GPX")
KINDS = {
    "RTZ": "Route with its schedule, for the ECDIS",
    "RTZ 1.0": "The same, for an older ECDIS",
    "RTZ 1.2": "The same, in the newest version",
    "GPX": "Route for a chart plotter",
    "PDF": "Report for the ship",
    "CSV": "Steps for a spreadsheet",
    "JSON": "Everything, for a script",
}
_MAX_NAME = 60  # characters
_HEIGHT, _WORD_PX = 72, 192


class VoyageBanner(Card):
    """Many words are set smaller, so that it keeps its size. It grows only if they would else be cut off."""

    def __init__(self, context: Context, planning: Planning) -> None:
        super().__init__()
        self._planning, self._notify, self._status = planning, context.notify, ""
        self._on_bridge = context.bridge.forecast
        self._writer = context.jobs.channel("voyage export", Priority.QUICK)
        self._writer.produced.connect(self._tell)
        self._writer.failed.connect(lambda error: self._tell(f"NOT SAVED: {error}"))
        self.symbol, self.word = Symbol(context.theme, 40), label("", "verdict")
        self.qualifier = label(wrap=True)
        self.summary, self.status = Fitted(), Elided("quiet")
        self.bar, self.stop_button = QProgressBar(textVisible=False), button("Stop")
        self.save_button, menu = button("Save as…"), QMenu(self)
        self.exports = {kind: menu.addAction(f"{title} ({kind})…") for kind, title in KINDS.items()}
        self.save_button.setMenu(menu)
        self.stop_button.clicked.connect(lambda: planning.stop())
        for kind, action in self.exports.items():
            action.triggered.connect(partial(self._ask_where, kind))
        self._lay_out()

    def show_state(self, state: VoyageState) -> None:
        (tone, word, text), work, voyage = state.banner, state.checking, state.voyage
        qualifier = wording.qualifier(voyage.passage) if voyage else ""
        if voyage:
            tone, word = graded(tone, voyage.passage), wording.word_for(voyage.passage)
            if self._on_bridge.choice and set(self._on_bridge.files) != set(state.draft.forecast_files):
                text += " Bridge uses another forecast."
        self.symbol.show_tone(tone)
        set_tone(self, tone)
        self.word.setText(word)
        self.word.setVisible(bool(word))
        self.qualifier.setText(qualifier)
        self.qualifier.setFont(font(SMALL_PX if "," in qualifier else BODY_PX, bold=True))
        self.qualifier.setVisible(bool(qualifier))
        self.summary.setText(text)
        self._fit()
        self.bar.setVisible(work is not None)
        self.bar.setValue(work.percent if work else 0)
        self.stop_button.setVisible(work is not None)
        self.save_button.setEnabled(voyage is not None)
        is_whole = voyage is not None and (work is None or len(voyage.remedies) == len(voyage.passage.unsafe))
        for kind, action in self.exports.items():
            action.setEnabled(is_whole or (voyage is not None and kind in ROUTE_KINDS))
        status = f"{work.doing}…" if work and work.doing else ""
        if voyage and not work:
            status = "Arrives {Arrival}.".format_map(wording.facts(voyage))
        if status != self._status:  # so that word of an export stays
            self._status = status
            self.status.setText(status)

    def save(self, kind: str, path: Path) -> None:
        """Write the voyage as one of `KINDS`."""
        self._planning.update()
        if (voyage := (state := self._planning.state).voyage) is None:
            self._tell(f"NOT SAVED: {state.message}")
        else:
            self._notify(f"Writing {path}…")
            self._writer.submit(lambda _: _written(voyage, state.draft.forecast_files, kind, path))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        if layout := self.layout():
            layout.activate()
        height = text_height(self.summary.text(), font(SMALL_PX), self.summary.width()) if self.isVisible() else 0
        self.summary.setMinimumHeight(min(height, 2 * _HEIGHT))

    def _lay_out(self) -> None:
        row, verdict, words, work = QHBoxLayout(self), QVBoxLayout(), QVBoxLayout(), QVBoxLayout()
        row.addStrut(_HEIGHT - 6)  # within the border and the margins
        self.bar.setFixedSize(64, 8)
        self.stop_button.setFixedWidth(64)
        for each in (self.word, self.qualifier):
            each.setFixedWidth(_WORD_PX)
        for part in (self.stop_button, self.bar):
            policy = part.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            part.setSizePolicy(policy)
        for column, parts in ((verdict, (self.word, self.qualifier)), (work, (self.stop_button, self.bar))):
            column.setSpacing(0 if column is verdict else 3)
            column.addStretch()
            for widget in parts:
                column.addWidget(widget)
            column.addStretch()
        work.insertSpacing(1, 11)  # as the bar takes, so that the buttons are level
        words.setSpacing(0)
        words.addWidget(self.summary, 1)
        words.addWidget(self.status)
        row.setContentsMargins(12, 0, 10, 2)
        row.setSpacing(10)
        row.addWidget(self.symbol)
        row.addLayout(verdict)
        row.addLayout(words, 1)
        row.addLayout(work)
        row.addWidget(self.save_button)

    def _ask_where(self, kind: str) -> None:
        suffix, what = kind.split()[0].lower(), "route" if kind in ROUTE_KINDS else "voyage"
        voyage = self._planning.state.voyage
        name = proposed_name(voyage) if voyage and kind in ROUTE_KINDS else what
        dialog = SaveDialog(self, f"Save the {what} as {kind}", f"{kind} (*.{suffix})", f"{name}.{suffix}")
        dialog.ask(partial(self.save, kind))

    def _tell(self, words: str) -> None:
        self.status.setText(words)
        self._notify(words)


def proposed_name(voyage: Voyage) -> str:
    """For the route's file: the mark of this verdict and of no other, and the name in letters that any disk takes."""
    name = " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", amending.unmarked(voyage.plan.route.name)).split())
    return marked(name[:_MAX_NAME].strip(". ") or "route", MARKS[voyage.passage.verdict], " - ")


def _written(voyage: Voyage, forecasts: tuple[Path, ...], kind: str, path: Path) -> Generator[str, None, None]:
    from shipguide.formats.results.voyage_files import write_json, write_steps
    from shipguide.formats.routes.writer import write_route
    from shipguide.gui.reports.voyage import save_voyage
    from shipguide.guidance.routing.wording import remark

    if kind in ROUTE_KINDS:
        write_route(amending.scheduled(voyage), path, remark(voyage), kind.partition(" ")[2] or None)
    elif kind == "PDF":
        save_voyage(voyage, forecasts, path)
    else:
        (write_steps if kind == "CSV" else write_json)(voyage, path)
    yield "Check the route in the ECDIS before it is used. " * (kind in ROUTE_KINDS) + f"Wrote {path}"
