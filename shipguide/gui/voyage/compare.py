"""Voyages side by side: other routes, departures or loadings against the one on the chart."""

from collections.abc import Mapping
from datetime import datetime
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QWidget

from shipguide.gui.theme import Theme
from shipguide.gui.voyage.findings import Page
from shipguide.gui.voyage.marks import graded
from shipguide.gui.widgets.controls import Card, Choice, Symbol, button, label
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.wording import describe_loading
from shipguide.watch.voyage.planning import Planning
from shipguide.watch.voyage.state import tone_of_voyage

CURRENT = "On the chart"
_HELP = "Keep this voyage, then change the route, the departure, or the loading on Bridge. Or choose a loading here."
_NOTE = "Energy is an estimate at the propeller. Unknown hours count in it as calm, and not in the least margin."


def figures(voyage: Voyage) -> dict[str, str]:
    """What is compared, by the name of its row."""
    from shipguide.guidance.routing.wording import COMPARISON_HEADINGS, comparison_row

    passage, rules = voyage.passage, voyage.rules
    return {
        "Departure": wording.moment(passage.departure),
        "Arrival": wording.moment(passage.arrival),
        **dict(zip(COMPARISON_HEADINGS[1:-1], comparison_row("", voyage)[1:-1], strict=True)),
        "Unknown": wording.duration(passage.hours_judged(None)),
        wording.LASHING_ROLL: wording.lashing_roll(voyage.lashing_roll),
        "Route": voyage.plan.route.name[:60],
        "Loading": describe_loading(rules.condition),
        "Ship": rules.condition.ship.name[:60],
        "Limits": wording.limits_in_words(rules) + "; forecast errors allowed for" * rules.may_be_off,
    }


def side_by_side(theme: Theme, voyages: Mapping[str, Voyage | str], now: datetime, *, with_routes: bool = True) -> Card:
    """A column for each. A text stands for one that has no result. Of the inputs, only those that differ are shown."""
    card, known = Card(), {name: figures(each) for name, each in voyages.items() if isinstance(each, Voyage)}
    rows = [
        row
        for row in next(iter(known.values()), {})
        if row not in ("Route", "Loading", "Ship", "Limits")
        or (len({each[row] for each in known.values()}) > 1 and (with_routes or row != "Route"))
    ]
    grid, top = QGridLayout(card), Qt.AlignmentFlag.AlignTop
    grid.setVerticalSpacing(3)
    grid.setHorizontalSpacing(9)
    for n, row in enumerate(rows, 2):
        grid.addWidget(label(row, "quiet"), n, 0, top)
    for column, (name, voyage) in enumerate(voyages.items(), 1):
        grid.setColumnStretch(column, 1)
        grid.addWidget(label(name, "heading"), 0, column)
        if isinstance(voyage, str):
            grid.addWidget(label(voyage, "small", wrap=True), 1, column, len(rows) + 1, 1, top)
            continue
        grid.addLayout(verdict := QHBoxLayout(), 1, column)
        verdict.setSpacing(3)
        verdict.addWidget(Symbol(theme, 16, graded(tone_of_voyage(voyage, now), voyage.passage)))
        verdict.addWidget(label(wording.heading(voyage.passage), "small", wrap=True), 1)
        for n, row in enumerate(rows, 2):
            grid.addWidget(cell := label(known[name][row], "small", wrap=True), n, column)
            cell.setAlignment(top)
            cell.setMinimumWidth(60)
            cell.setAccessibleName(f"{name}: {row}")
    return card


class ComparePage(Page):
    def __init__(self, theme: Theme, planning: Planning) -> None:
        super().__init__(theme)
        self._planning = planning

    def showEvent(self, event: QShowEvent) -> None:
        self.fill()

    def fill(self) -> None:
        if not self.isVisible():
            return
        column, state = self._afresh(), self._planning.state
        voyage, kept = state.voyage, state.kept
        column.addWidget(self._buttons(voyage))
        column.addWidget(side_by_side(self._theme, {CURRENT: voyage or "No result yet.", **kept}, state.minute))
        column.addLayout(drops := QHBoxLayout())
        drops.addStretch(1)
        for name in kept:
            drops.addWidget(drop := button(f"Drop {name}", "chip"))
            drop.clicked.connect(partial(self._planning.drop, name))
        column.addWidget(label(_NOTE if kept else _HELP, "quiet", wrap=True))

    def _buttons(self, voyage: Voyage | None) -> QWidget:
        row = QHBoxLayout(holder := QWidget())
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(keep := button("Keep this voyage"))
        row.addWidget(loadings := Choice(self._theme, "a loading to compare with"), 1)
        loadings.setPlaceholderText("Compare with the loading…")
        holder.setEnabled(voyage is not None)
        if voyage is not None:
            loadings.addItems([each.name for each in voyage.rules.condition.ship.loadings])
            keep.clicked.connect(partial(self._planning.keep, voyage))
            loadings.activated.connect(partial(self._planning.keep_with_loading, voyage))
        return holder
