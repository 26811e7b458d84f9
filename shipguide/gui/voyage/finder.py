"""The page that finds a route between the ends of the one on the chart."""

from __future__ import annotations

from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QVBoxLayout, QWidget

from shipguide.gui.theme import Theme
from shipguide.gui.voyage.compare import side_by_side
from shipguide.gui.voyage.findings import Page
from shipguide.gui.voyage.form import ROUTES, VoyageForm
from shipguide.gui.voyage.marks import graded
from shipguide.gui.widgets.controls import Choice, Elided, Symbol, button, column_of, label
from shipguide.gui.widgets.file_dialog import OpenDialog
from shipguide.guidance.routing.geography.narrows import all_narrows
from shipguide.guidance.routing.waters import ClosedArea
from shipguide.guidance.voyage.plan import Voyage
from shipguide.watch.voyage.planning import Planning
from shipguide.watch.voyage.state import VoyageState, tone_of_voyage

if TYPE_CHECKING:
    from shipguide.guidance.routing.request import Routing

_HELP = (
    "It finds the quickest acceptable passage between the ends of the route on the chart, at no more than its speed. "
    "With a time of arrival it finds the gentlest speeds instead."
)


class FindPage(QWidget):
    taken = Signal(object)  # the Voyage
    box_wanted = Signal()

    def __init__(self, theme: Theme, form: VoyageForm, planning: Planning) -> None:
        super().__init__()
        self._form, self._planning = form, planning
        self.start, self.use = button("Find a route", "alternative"), button("Use this route", "alternative")
        self.draw, self.from_file = button("Draw a box", "chip"), button("From a file…", "chip")
        self.narrows, self.polar_waters = (
            Choice(theme, "a canal or strait to close"),
            button("Allow polar waters", "chip"),
        )
        self.bar, self.doing = QProgressBar(textVisible=False), Elided("quiet")
        self.caveat, self.results = label("", "notice", wrap=True), _Results(theme)
        self._lay_out()
        self.start.clicked.connect(self._start_or_cancel)
        self.use.clicked.connect(self._use)
        self.draw.clicked.connect(self.box_wanted)
        self.from_file.clicked.connect(self._ask_for_areas)
        self.narrows.activated.connect(self._close_narrows)
        self.polar_waters.clicked.connect(lambda allowed: planning.editor.amend(polar_waters=allowed))
        self.results.taken.connect(self.taken)
        self.results.opened.connect(self._reopen)

    def show_work(self, state: VoyageState) -> None:
        work = state.searching
        self.start.setText("Cancel" if work else "Find a route")
        self.bar.setVisible(work is not None)
        self.bar.setValue(work.percent if work else 0)
        self.doing.setText(f"{work.doing}…" if work else "")
        self.use.setVisible(state.routing is not None)
        self.polar_waters.setChecked(state.draft.polar_waters)

    def showEvent(self, event: QShowEvent) -> None:
        from shipguide.guidance.routing.wording import CAVEAT

        self.caveat.setText(CAVEAT)

    def _start_or_cancel(self) -> None:
        (self._planning.cancel_search if self._planning.state.searching else self._planning.find_route)()

    def _use(self) -> None:
        if routing := self._planning.state.routing:
            self.taken.emit(routing.found)

    def _reopen(self, index: int) -> None:
        closed = self._planning.state.draft.closed
        self._planning.editor.amend(closed=closed[:index] + closed[index + 1 :])

    def _close_narrows(self, index: int) -> None:
        area, closed = ClosedArea.named(self.narrows.itemText(index)), self._planning.state.draft.closed
        self.narrows.setCurrentIndex(-1)
        if (area.name, area.corners) not in closed:
            self._planning.editor.amend(closed=(*closed, (area.name, area.corners)))

    def _ask_for_areas(self) -> None:
        OpenDialog(self, "Open the corners of closed areas", ROUTES).ask(self._planning.close_from)

    def _lay_out(self) -> None:
        form, rows = self._form, [QHBoxLayout() for _ in range(3)]
        parts: tuple[tuple[QWidget | None, ...], ...] = (
            (label("Arrive by"), form.arrival, label("UTC", "quiet"), None, label("Off land"), form.clearance),
            (label("Closed"), self.narrows, self.draw, self.from_file, self.polar_waters),
            (self.start, self.doing, self.bar, self.use),
        )
        for row, widgets in zip(rows, parts, strict=True):
            row.setSpacing(5)
            for each in widgets:
                if each is None:
                    row.addStretch(1)
                else:
                    row.addWidget(each, int(each in (self.doing, self.bar, self.narrows)))
        rows[0].addWidget(label("NM", "quiet"))
        self.narrows.setPlaceholderText("Canal or strait")
        self.narrows.addItems(sorted(each.name for each in all_narrows()))
        self.narrows.view().setMinimumWidth(240)
        self.polar_waters.setCheckable(True)
        self.polar_waters.setToolTip("Allow polar waters, and those where ice is usual")
        self.start.setMinimumWidth(124)
        column_of(self, *rows, self.results, self.caveat).setSpacing(4)


class _Results(Page):
    taken = Signal(object)
    opened = Signal(int)  # a closed area is so no longer

    def show_state(self, state: VoyageState) -> None:
        column, routing = self._afresh(), state.routing
        words = state.search_message or _HELP * (not routing and not state.searching)
        if words:
            column.addWidget(label(words, "quiet" if words == _HELP else "", wrap=True))
        if routing is not None:
            self._add_routing(column, routing, state.minute)
        for index, (name, _) in enumerate(state.draft.closed):
            column.addLayout(row := QHBoxLayout())
            row.addWidget(caption := Elided("small"), 1)
            caption.setText(f"Closed: {name}")
            row.addWidget(reopen := button("Remove", "chip"))
            reopen.clicked.connect(partial(self._open, index))

    def _add_routing(self, column: QVBoxLayout, routing: Routing, now: datetime) -> None:
        from shipguide.guidance.routing import wording

        column.addLayout(head := QHBoxLayout())
        head.addWidget(Symbol(self._theme, 24, graded(tone_of_voyage(routing.found, now), routing.found.passage)))
        head.addWidget(label(wording.headline(routing), "small", wrap=True), 1)
        voyages = {"Planned": routing.planned, "Found": routing.found, "Leaving later": routing.later}
        column.addWidget(
            side_by_side(self._theme, {k: each for k, each in voyages.items() if each}, now, with_routes=False)
        )
        if routing.later is not None:
            column.addWidget(later := button("Use the later departure and its route", "alternative"))
            later.clicked.connect(partial(self._take, routing.later))
        facts = wording.facts(routing)
        for line in (*wording.findings(routing), *routing.notes):
            column.addWidget(label(line, "small", wrap=True))
        for name in ("Roll", "Aim", "By way of", "Keeps", "Energy"):
            column.addWidget(label(f"{name}: {facts[name]}.", "quiet", wrap=True))

    def _take(self, voyage: Voyage) -> None:
        self.taken.emit(voyage)

    def _open(self, index: int) -> None:
        self.opened.emit(index)
