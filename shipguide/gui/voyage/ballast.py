"""The page that tries the voyage at other GMs."""

from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QProgressBar, QWidget

from shipguide.gui.charts.ballast import BallastChart
from shipguide.gui.charts.figure import FigureWidget
from shipguide.gui.theme import Theme
from shipguide.gui.voyage.findings import Page
from shipguide.gui.voyage.marks import graded
from shipguide.gui.widgets.controls import Elided, Symbol, button, column_of, label, text_field
from shipguide.guidance.ballast import wording
from shipguide.guidance.ballast.study import Ballast
from shipguide.watch.voyage.ballast import BallastSearch
from shipguide.watch.voyage.state import BallastState, VoyageState, tone_of_voyage

_START = "Try GMs"
_HELP = (
    "Enter the lowest and the highest GM that you can reach. The voyage is then judged at up to eight GMs, with the "
    "roll period that follows each, and with the lashings as they are. It takes a minute or two."
)


class BallastPage(QWidget):
    def __init__(self, theme: Theme, search: BallastSearch) -> None:
        super().__init__()
        self._theme, self._search = theme, search
        self._state, self._shown = BallastState(), object()
        self.low, self.high = text_field("Lowest GM", "", 62), text_field("Highest GM", "", 62)
        self.start, self.bar, self.doing = (
            button(_START, "alternative"),
            QProgressBar(textVisible=False),
            Elided("quiet"),
        )
        self.chart, self.results = FigureWidget(), _Results(theme)
        row = QHBoxLayout()
        row.setSpacing(5)
        for part in (label("GM"), self.low, label("to"), self.high, label("m", "quiet"), self.start):
            row.addWidget(part)
        row.addWidget(self.doing, 1)
        row.addWidget(self.bar)
        self.bar.setFixedWidth(70)
        self.start.setMinimumWidth(96)
        self.chart.setAccessibleName("Hours to avoid and least margin against GM")
        column = column_of(self, row, self.chart, self.results, label(wording.CONFIRM, "notice", wrap=True))
        column.setStretch(1, 3)
        column.setStretch(2, 2)
        self.start.clicked.connect(lambda: (search.cancel if self._state.work else search.start)())
        for field in (self.low, self.high):
            field.textChanged.connect(lambda: search.enter_range(self.low.text(), self.high.text()))
            field.returnPressed.connect(search.start)
        theme.changed.connect(self._dress)
        self._dress()

    def show_state(self, voyage_state: VoyageState) -> None:
        self._state = state = voyage_state.ballast
        self.start.setText("Cancel" if state.work else _START)
        self.bar.setVisible(state.work is not None)
        self.bar.setValue(state.work.percent if state.work else 0)
        self.doing.setText(state.work.doing if state.work else "")
        for field, usual_m in zip((self.low, self.high), state.usual_range_m or (None, None), strict=True):
            field.setPlaceholderText("" if usual_m is None else f"{usual_m:.2f}")
        tones = [tone_of_voyage(each, voyage_state.minute) for each in (state.found.voyages if state.found else ())]
        if (shown := (state.found, state.message, state.work is None, tones)) != self._shown:
            self._shown = shown
            self.chart.set_figure(BallastChart(state.found) if state.found else None)
            self.chart.setVisible(state.found is not None)
            self.results.show_state(state, voyage_state.minute)

    def _dress(self) -> None:
        self.chart.set_palette(self._theme.palette)


class _Results(Page):
    def show_state(self, state: BallastState, now: datetime) -> None:
        column = self._afresh()
        if words := state.message or _HELP * (not state.found):
            column.addWidget(label(words, "quiet" if words == _HELP else "small", wrap=True))
        if (ballast := state.found) is None:
            return
        if headline := wording.headline(ballast):
            best = ballast.best
            column.addLayout(head := QHBoxLayout())
            head.addWidget(
                Symbol(self._theme, 24, graded(tone_of_voyage(best, now), best.passage) if best else "unknown")
            )
            head.addWidget(label(headline, "small", wrap=True), 1)
        column.addLayout(self._table(ballast, now))
        for line in wording.notes(ballast):
            column.addWidget(label(line, "small", wrap=True))
        column.addWidget(label(wording.NOT_CHECKED, "quiet", wrap=True))

    def _table(self, ballast: Ballast, now: datetime) -> QGridLayout:
        grid, centred = QGridLayout(), Qt.AlignmentFlag.AlignHCenter
        grid.setSpacing(2)
        for n, heading in enumerate(wording.HEADINGS[:-1], 1):
            grid.addWidget(label(heading, "quiet"), 0, n, centred)
        for row, voyage in enumerate(ballast.voyages, 1):
            gm, *figures, word = wording.row(voyage)
            grid.addWidget(
                symbol := Symbol(self._theme, 16, graded(tone_of_voyage(voyage, now), voyage.passage)), row, 0
            )
            symbol.setToolTip(word)
            symbol.setAccessibleName(word)
            mark = "best" if voyage is ballast.best else wording.mark(ballast, voyage)
            grid.addWidget(label(f"{gm} {mark}", "notice" if mark else "small"), row, 1)
            for n, text in enumerate(figures, 2):
                grid.addWidget(label(text.replace("at least ", "≥ "), "small"), row, n, centred)
        return grid
