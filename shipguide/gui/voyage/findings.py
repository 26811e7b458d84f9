"""The pages beside the chart: stretches with their remedies, other departures, the chosen hour, and notes."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from shipguide.gui.charts.figure import FigureWidget
from shipguide.gui.drawing import tone_of
from shipguide.gui.polar.chart import Chart
from shipguide.gui.polar.views import RISK
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Card, Symbol, button, label
from shipguide.guidance.advice import Advice
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.passage import Step, Stretch
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.wording import describe_sea, describe_source

MAX_CARDS = 60


class _Page(QScrollArea):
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


class StretchesPage(_Page):
    chosen = Signal(int)  # a step

    def show_voyage(self, voyage: Voyage | None) -> None:
        column = self._afresh()
        if voyage is None:
            return
        doubtful = [each for each in voyage.passage.stretches if not each.acceptable]
        for stretch in sorted(doubtful, key=lambda each: each.acceptable is None)[:MAX_CARDS]:
            column.addWidget(self._card(voyage, stretch))
        if len(doubtful) > MAX_CARDS:
            column.addWidget(label(f"{len(doubtful) - MAX_CARDS} more are in the PDF."))
        if not doubtful:
            column.addWidget(label("No stretch is to be avoided, and none is unknown.", wrap=True))
        if any(voyage.remedies.values()):
            column.addWidget(label(wording.REMEDY_CAVEAT, "quiet", wrap=True))

    def _card(self, voyage: Voyage, stretch: Stretch) -> Card:
        card, head = Card(), QHBoxLayout()
        head.addWidget(Symbol(self._theme, 22, tone_of(stretch.acceptable)))
        head.addWidget(label(f"{wording.word_for(stretch)} {wording.span(stretch)}", wrap=True), 1)
        lines = wording.remedy_lines(voyage, stretch)
        if stretch.acceptable is False:
            head.addWidget(polar := button("Polar"))
            polar.clicked.connect(partial(self._choose, stretch.first + stretch.steps.index(stretch.worst)))
            lines = lines or ["No remedy has been looked for yet."]
        column = QVBoxLayout(card)
        column.addLayout(head)
        column.addWidget(label(wording.describe_stretch(stretch), "quiet", wrap=True))
        for line in lines:
            column.addWidget(label(line, "small", wrap=True))
        return card

    def _choose(self, index: int) -> None:
        self.chosen.emit(index)


class DeparturesPage(_Page):
    chosen = Signal(str)  # a departure, as it would be typed
    wanted = Signal()

    def show_voyage(self, voyage: Voyage | None, is_finished: bool) -> None:
        column = self._afresh()
        if voyage is None:
            return
        if not is_finished:
            column.addWidget(label("Later departures come when the check has finished.", "quiet"))
        elif not voyage.departures:
            column.addWidget(scan := button("Try departures up to two days later"))
            scan.clicked.connect(self.wanted)
        else:
            column.addWidget(label(wording.scan_summary(voyage), wrap=True))
            column.addLayout(self._table(voyage))

    def _table(self, voyage: Voyage) -> QGridLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        for n, heading in enumerate(wording.SCAN_HEADINGS[:-1], 1):
            grid.addWidget(label(heading, "heading"), 0, n, Qt.AlignmentFlag.AlignHCenter)
        for row, passage in enumerate(voyage.departures, 1):
            departure, *figures, _ = wording.scan_row(passage)
            grid.addWidget(Symbol(self._theme, 20, tone_of(passage.acceptable)), row, 0)
            grid.addWidget(take := button(departure), row, 1)
            take.clicked.connect(partial(self._choose, f"{passage.departure:%Y-%m-%d %H:%M}"))
            for n, text in enumerate(figures, 2):
                grid.addWidget(label(text, "small"), row, n, Qt.AlignmentFlag.AlignHCenter)
        return grid

    def _choose(self, departure: str) -> None:
        self.chosen.emit(departure)


class NotesPage(_Page):
    def show_voyage(self, voyage: Voyage | None) -> None:
        column = self._afresh()
        if voyage is not None:
            for name, text in wording.facts(voyage).items():
                column.addWidget(label(f"{name}: {text}", "small", wrap=True))
            column.addWidget(label("Warnings and assumptions", "heading"))
            for warning in voyage.warnings:
                column.addWidget(label(warning, "small", wrap=True))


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
        column.setSpacing(3)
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
            self.heading.setText("Click an hour on the timeline or on the track.")
            self.words.clear()
            return
        where = f"{wording.moment(step.time)} UTC, {wording.position(step.lat, step.lon)}"
        self.symbol.show_tone(tone_of(step.acceptable))
        self.heading.setText(f"{wording.word_for(step)} {where}")
        self.words.setText(wording.describe_step(step) if step.sea else step.unknown_reason or "")
        self.source.setText(f"{describe_sea(step.sea)}. Working out the polar…" if step.sea else "")

    def show_advice(self, advice: Advice) -> None:
        self.polar.set_figure(Chart.of(advice, RISK))
        self.source.setText(f"{describe_sea(advice.situation.sea)}. Source: {describe_source(advice)}.")

    def _dress(self) -> None:
        self.polar.set_palette(self._theme.palette)
