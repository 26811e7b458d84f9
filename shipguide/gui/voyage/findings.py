"""The pages beside the chart: stretches with their remedies, other departures, the chosen hour, and notes."""

from dataclasses import replace
from functools import partial
from itertools import zip_longest

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from shipguide.gui.charts.figure import FigureWidget
from shipguide.gui.drawing import tone_of
from shipguide.gui.polar.views import MAX_HS
from shipguide.gui.ship.keys import in_words
from shipguide.gui.theme import Theme
from shipguide.gui.voyage.marks import graded, word_of
from shipguide.gui.voyage.narrow_polar import NarrowPolar
from shipguide.gui.widgets.controls import Card, Symbol, button, label
from shipguide.guidance.advice import Advice
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.passage import Passage, Step, Stretch
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.remedies import Remedy
from shipguide.guidance.wording import describe_depth, describe_source, describe_system
from shipguide.sea.sampled.samples import Doubt
from shipguide.sea.waves import Sea
from shipguide.watch.banner import tone_of_cell
from shipguide.watch.voyage.state import VoyageState

MAX_CARDS = 60
_UNDER_WAY = (
    "She is under way, so there is no departure to put off. To meet the weather later, enter a lower speed, "
    "or use Find a route."
)


class Page(QScrollArea):
    """One that scrolls, and is filled anew for each result."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def _afresh(self) -> QVBoxLayout:
        """An empty column, whose parts stay at the top."""
        if old := self.takeWidget():
            old.deleteLater()  # one of its buttons may be in the middle of a click
        content, column = QWidget(), QVBoxLayout()
        outer = QVBoxLayout(content)
        outer.setContentsMargins(0, 0, 4, 0)
        outer.addLayout(column)
        outer.addStretch(1)
        self.setWidget(content)
        return column


class StretchesPage(Page):
    chosen = Signal(int)  # a step
    applied = Signal(object)  # a Remedy
    ballast_wanted = Signal()

    def show_voyage(self, voyage: Voyage | None) -> None:
        column = self._afresh()
        if voyage is None:
            column.addWidget(label("Whatever is to be avoided is listed here, with its remedies.", "quiet", wrap=True))
            return
        column.addWidget(label(f"Roll: {wording.lashing_roll_and_limit(voyage)}.", "small", wrap=True))
        doubtful = [each for each in voyage.passage.stretches if not each.acceptable]
        for stretch in sorted(doubtful, key=lambda each: each.acceptable is None)[:MAX_CARDS]:
            column.addWidget(self._card(voyage, stretch))
        if len(doubtful) > MAX_CARDS:
            column.addWidget(label(f"{len(doubtful) - MAX_CARDS} more are in the PDF."))
        if not doubtful:
            column.addWidget(label("No stretch is to be avoided, and none is unknown.", wrap=True))
        for line in wording.marginal_spans(voyage.passage)[:MAX_CARDS]:
            column.addLayout(row := QHBoxLayout())
            row.addWidget(Symbol(self._theme, 18, "marginal"))
            row.addWidget(label(line, "small", wrap=True), 1)
        if any(voyage.remedies.values()):
            column.addWidget(label(wording.REMEDY_CAVEAT, "quiet", wrap=True))

    def _card(self, voyage: Voyage, stretch: Stretch) -> Card:
        card, head = Card(), QHBoxLayout()
        head.addWidget(Symbol(self._theme, 22, graded(tone_of(stretch.acceptable), stretch)))
        head.addWidget(label(f"{word_of(stretch)} {wording.span(stretch)}", wrap=True), 1)
        lines = wording.remedy_lines(voyage, stretch)
        if stretch.acceptable is False:
            head.addWidget(polar := button("Polar"))
            polar.clicked.connect(partial(self._choose, stretch.first + stretch.steps.index(stretch.worst)))
            lines = lines or ["The search for a remedy has not finished."]
        column = QVBoxLayout(card)
        column.addLayout(head)
        column.addWidget(label(wording.describe_worst(stretch), "quiet", wrap=True))
        for line, remedy in zip_longest(lines, voyage.remedies.get(stretch.first, ())):
            column.addLayout(row := QHBoxLayout())
            row.addWidget(label(line, "small", wrap=True), 1)
            if remedy is not None:
                row.addWidget(apply := button("Apply", "alternative"))
                apply.setAccessibleName(f"Apply the change of {remedy.change}")
                apply.clicked.connect(partial(self._apply, remedy))
            elif line == wording.BALLAST_HINT:
                row.addWidget(ballast := button("Ballast", "alternative"))
                ballast.clicked.connect(self.ballast_wanted)
        return card

    def _apply(self, remedy: Remedy) -> None:
        self.applied.emit(remedy)

    def _choose(self, index: int) -> None:
        self.chosen.emit(index)


class DeparturesPage(Page):
    chosen = Signal(str)  # a departure, as it would be typed
    compared = Signal(object)  # the Voyage of one departure
    wanted = Signal()

    def show_state(self, state: VoyageState) -> None:
        place, column = self.verticalScrollBar().value(), self._afresh()
        voyage, scanned = state.voyage, state.scanned
        if state.is_from_her_position:
            column.addWidget(label(_UNDER_WAY, wrap=True))
            return
        if scanned is not None:
            column.addWidget(label(wording.scan_summary(scanned), wrap=True))
            column.addLayout(self._table(scanned, wording.as_typed(voyage.passage.departure) if voyage else ""))
            self.verticalScrollBar().setValue(place)
        if voyage is not None and not voyage.departures:
            if state.checking is None:
                column.addWidget(scan := button("Try departures up to two days later"))
                scan.clicked.connect(self.wanted)
            elif scanned is None:
                column.addWidget(label("Later departures come when the check has finished.", "quiet"))

    def _table(self, voyage: Voyage, current: str) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(3)
        for n, heading in enumerate(wording.SCAN_HEADINGS[:-1], 1):
            grid.addWidget(label(heading.replace(" ", "\n"), "heading"), 0, n, Qt.AlignmentFlag.AlignHCenter)
        for row, passage in enumerate(voyage.departures, 1):
            departure, *figures, word = wording.scan_row(passage)
            grid.addWidget(symbol := Symbol(self._theme, 20, passage.verdict), row, 0)
            symbol.setToolTip(word)
            symbol.setAccessibleName(word)
            grid.addWidget(take := button(departure, "chip"), row, 1)
            take.setCheckable(current == wording.as_typed(passage.departure))
            take.setChecked(take.isCheckable())
            take.clicked.connect(partial(self._choose, take, wording.as_typed(passage.departure)))
            for n, text in enumerate(figures, 2):
                grid.addWidget(label(text, "small"), row, n, Qt.AlignmentFlag.AlignHCenter)
            grid.addWidget(compare := button("Compare", "small chip"), row, len(figures) + 2)
            compare.clicked.connect(partial(self._compare, voyage, passage))
        return grid

    def _choose(self, pressed: QPushButton, departure: str) -> None:
        pressed.setChecked(pressed.isCheckable())
        self.chosen.emit(departure)

    def _compare(self, voyage: Voyage, passage: Passage) -> None:
        plan = replace(voyage.plan, departure=passage.departure)
        self.compared.emit(Voyage(voyage.rules, plan, passage, checked=voyage.checked))


class NotesPage(Page):
    def show_voyage(self, voyage: Voyage | None) -> None:
        """The warnings come first, and what was only assumed of the forecast last."""
        column = self._afresh()
        if voyage is None:
            return
        of_sea = {note for step in voyage.passage.moments if step.sea for note in step.sea.notes}
        assumed = [each for each in voyage.warnings if each in of_sea and not isinstance(each, Doubt)]
        facts = wording.facts(voyage) | {"Limits": wording.limits_in_words(voyage.rules)}
        for heading, role, lines in (
            ("Warnings", "small", [in_words(each) for each in voyage.warnings if each not in assumed]),
            ("This voyage", "small", [f"{name}: {text}" for name, text in facts.items()]),
            ("Notes on the forecast", "quiet", assumed),
        ):
            if lines:
                column.addWidget(label(heading, "heading"))
            for line in lines:
                column.addWidget(label(line, role, wrap=True))


class PolarPage(Card):
    """The polar of one step. It leaves the bridge's own sea, course and speed as they are."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.symbol, self.heading = Symbol(theme, 22), label(wrap=True)
        self.words, self.source, self.polar = (
            label("", "small", wrap=True),
            label("", "quiet", wrap=True),
            FigureWidget(),
        )
        head, column = QHBoxLayout(), QVBoxLayout(self)
        head.addWidget(self.symbol)
        head.addWidget(self.heading, 1)
        column.setSpacing(2)
        column.setContentsMargins(9, 4, 9, 3)
        column.addLayout(head)
        column.addWidget(self.words)
        column.addWidget(self.polar, 1)
        column.addWidget(self.source)
        theme.changed.connect(self._dress)
        self._dress()
        self.show_step(None)

    def show_step(self, step: Step | None) -> None:
        self.polar.set_figure(None)
        self.source.clear()
        self.symbol.setVisible(step is not None)
        if step is None:
            self.heading.setText("Move the slider, or click an hour on the timeline or on the track.")
            self.words.clear()
            return
        where = f"{wording.moment(step.time)} UTC, {wording.position(step.lat, step.lon)}"
        self.symbol.show_tone(tone_of_cell(step.cell))
        self.heading.setText(f"{word_of(step)} {where}")
        self.words.setText(wording.describe_step(step) if step.sea else step.unknown_reason or "")
        self.source.setText(f"{_sea_in_words(step.sea)}. Working out the polar…" if step.sea else "")

    def show_advice(self, advice: Advice | str) -> None:
        """A text says why there is none."""
        if isinstance(advice, str):
            self.source.setText(advice or self.source.text())
            return
        self.polar.set_figure(NarrowPolar.of(advice, MAX_HS))
        self.source.setText(f"{_sea_in_words(advice.situation.sea)}. Source: {describe_source(advice)}.")

    def _dress(self) -> None:
        self.polar.set_palette(self._theme.palette)


def _sea_in_words(sea: Sea) -> str:
    """The wind is on the polar, and the place and time are above it."""
    depth = [describe_depth(sea)] if sea.depth_m else []
    return "; ".join([describe_system(each, 1) for each in sea.systems] + depth)
