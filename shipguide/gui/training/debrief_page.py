"""The debrief on the screen."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QVBoxLayout

from shipguide.gui.charts.figure import FigureWidget
from shipguide.gui.drawing import tone_of
from shipguide.gui.reports.debrief import debrief_charts
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Card, Symbol, button, label
from shipguide.training import wording
from shipguide.training.debrief import Debrief


class DebriefPage(Card):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.debrief: Debrief | None = None
        self.symbol, self.outcome, self.words = Symbol(theme, 40), label(role="verdict", wrap=True), label(wrap=True)
        self.charts, self.pdf, self.keep = FigureWidget(), button("Save as PDF…"), button("Save the run…")
        self.words.setAlignment(Qt.AlignmentFlag.AlignTop)
        scroll, top, foot, left = QScrollArea(widgetResizable=True), QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        scroll.setWidget(self.words)
        top.addWidget(self.symbol)
        top.addWidget(self.outcome, 1)
        foot.addWidget(self.pdf)
        foot.addWidget(self.keep)
        foot.addStretch()
        left.addLayout(top)
        left.addWidget(scroll, 1)
        left.addLayout(foot)
        row = QHBoxLayout(self)
        row.addLayout(left, 2)
        row.addWidget(self.charts, 3)
        theme.changed.connect(self._dress)
        self._dress()

    def show_debrief(self, debrief: Debrief | None) -> None:
        self.debrief = debrief
        self.pdf.setEnabled(debrief is not None)
        self.symbol.show_tone(tone_of(debrief.goal_met if debrief else None))
        self.outcome.setText(wording.outcome(debrief) if debrief else "Working…")
        self.charts.set_figure(debrief_charts(debrief, 2) if debrief else None)
        self.words.setText(_text(debrief) if debrief else "")

    def _dress(self) -> None:
        self.charts.set_palette(self._theme.palette)


def _text(debrief: Debrief) -> str:
    blocks = [
        [f"{check.what}: {check.result}, {wording.MARKS[check.met]}" for check in debrief.checks],
        [f"{name}: {value}" for name, value in wording.figures(debrief).items()],
        [debrief.scenario.lesson],
        ["  ".join(event) for event in wording.events(debrief)],
        debrief.warnings,
    ]
    return "\n\n".join("\n".join(lines) for lines in blocks if any(lines))
