"""The Voyage tab. Any change of its inputs takes the result away at once, and starts a new check."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QStackedWidget, QVBoxLayout, QWidget

from shipguide.base.errors import InputError
from shipguide.gui.advice.controller import State
from shipguide.gui.context import Context
from shipguide.gui.drawing import tone_of
from shipguide.gui.voyage.findings import DeparturesPage, NotesPage, PolarPage, StretchesPage
from shipguide.gui.voyage.form import VoyageForm
from shipguide.gui.voyage.timeline import Timeline
from shipguide.gui.voyage.track import TrackChart
from shipguide.gui.voyage.viewer import StepViewer
from shipguide.gui.voyage.work import Opened, Worker, export
from shipguide.gui.widgets.controls import Card, Elided, Switch, Symbol, button, label, set_tone
from shipguide.gui.widgets.file_dialog import SaveDialog
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.navigator import Rules
from shipguide.guidance.voyage.plan import Progress, Voyage
from shipguide.guidance.voyage.route import Route

TYPING_PAUSE_MS = 400
SIDE_PX = 560


class VoyageTab(QWidget):
    """It judges by the ship, limits and standard of the bridge. A hidden tab checks again when it is shown.

    The check, the polar of a step and an export each have a thread, so that none withdraws another.
    """

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, theme = context, context.theme
        self.voyage: Voyage | None = None
        self._rules: Rules | None = None
        self._route: Route | None = None
        self._scan = self._is_due = False
        self._doing = ""
        self._checker, self._polar_worker = Worker(context.warmer), Worker(context.warmer)
        self.checks, self.polars, self.exports = (context.new_runner() for _ in range(3))
        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)

        self.form, self.symbol, self._banner = VoyageForm(theme), Symbol(theme, 40), Card()
        self.word, self.summary, self.status = label("", "verdict"), label(wrap=True), Elided("quiet")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMaximumWidth(120)
        self.stop_button = button("Stop")
        self.export_buttons = {kind: button(kind) for kind in ("PDF", "CSV", "JSON")}
        self.chart, self.timeline = StepViewer(theme, "Track", 200), StepViewer(theme, "Timeline", 190)
        self.stretches, self.departures = StretchesPage(theme), DeparturesPage(theme)
        self.polar, self.notes = PolarPage(theme), NotesPage(theme)
        self._pages = {
            "Stretches": self.stretches,
            "Departures": self.departures,
            "Polar": self.polar,
            "Warnings": self.notes,
        }
        self.switch, self._stack = Switch(self._pages, "chip"), QStackedWidget()
        self._lay_out()
        self._connect()
        context.changed.connect(self._follow)
        context.forecast_opened.connect(lambda: self.form.open_forecasts(context.forecast_files))
        if context.forecast_files:
            self.form.open_forecasts(context.forecast_files)
        self._follow(context.state)
        self._start()

    def open_files(self, paths: list[Path]) -> None:
        """Files that were dropped on the tab."""
        self.form.open_files(paths)

    def choose_step(self, index: int) -> None:
        """Open the polar of this step."""
        if self.voyage is None or not 0 <= index < len(self.voyage.passage.steps):
            return
        step = self.voyage.passage.steps[index]
        self.chart.show_cursor(index)
        self.timeline.show_cursor(index)
        self.polar.show_step(step)
        self.switch.select("Polar")
        situation = step.sea and self.voyage.rules.situation(step.sea, step.course_deg, step.speed_kn)
        self.polars.submit(partial(self._polar_worker.polar, situation) if situation else None)

    def export(self, kind: str, path: Path) -> None:
        if (voyage := self.voyage) is not None:
            files = self.form.forecast_files
            self.status.setText(f"Writing {path}…")
            self.exports.submit(lambda _: export(voyage, files, kind, path))

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_due:
            self._start()

    def _lay_out(self) -> None:
        banner, words, figures, side, body = self._banner, QVBoxLayout(), QVBoxLayout(), QVBoxLayout(), QHBoxLayout()
        words.setSpacing(0)
        words.addWidget(self.summary)
        words.addWidget(self.status)
        row = QHBoxLayout(banner)
        row.setContentsMargins(12, 8, 10, 8)
        row.setSpacing(10)
        row.addWidget(self.symbol)
        row.addWidget(self.word)
        row.addLayout(words, 1)
        for part in (self.bar, self.stop_button, label("Save as", "quiet"), *self.export_buttons.values()):
            row.addWidget(part)
        figures.addWidget(self.chart, 4)
        figures.addWidget(self.timeline, 3)
        for page in self._pages.values():
            self._stack.addWidget(page)
        self._stack.setFixedWidth(SIDE_PX)
        side.addWidget(self.switch)
        side.addWidget(self._stack, 1)
        body.addLayout(figures, 1)
        body.addLayout(side)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.form)
        column.addWidget(banner)
        column.addLayout(body, 1)

    def _connect(self) -> None:
        self.stop_button.clicked.connect(self._stop)
        self.form.changed.connect(self._changed)
        self._pause.timeout.connect(self._start)
        self.switch.selected.connect(self._turn_to)
        self.checks.produced.connect(self._take)
        self.checks.failed.connect(self._fail)
        self.checks.finished.connect(self._end)
        self.polars.produced.connect(self.polar.show_advice)
        self.polars.failed.connect(lambda error: self.polar.source.setText(f"No polar: {error}"))
        self.exports.produced.connect(lambda path: self.status.setText(f"Wrote {path}"))
        self.exports.failed.connect(lambda error: self.status.setText(f"NOT SAVED: {error}"))
        for source in (self.chart, self.timeline, self.stretches):
            source.chosen.connect(self.choose_step)
        self.departures.chosen.connect(self.form.departure.setText)
        self.departures.wanted.connect(self._want_scan)
        for kind, each in self.export_buttons.items():
            each.clicked.connect(partial(self._ask_where, kind))

    def _follow(self, state: State) -> None:
        try:
            asked = state.question.about(state.condition) if state.question and state.condition else None
        except InputError:
            asked = None
        rules = Rules.of(asked) if asked else None
        if rules != self._rules:
            self._rules = rules
            self._changed()

    def _stop(self) -> None:
        """What has been found stays."""
        self.checks.submit(None)
        self._end()
        if self.voyage is None:
            self._say("unknown", "", "The check was stopped. Change an input to start it again.")

    def _show_busy(self, busy: bool) -> None:
        self.bar.setVisible(busy)
        self.stop_button.setVisible(busy)

    def _turn_to(self, name: str) -> None:
        self._stack.setCurrentWidget(self._pages[name])

    def _want_scan(self) -> None:
        self._scan = True
        self._start()

    def _changed(self) -> None:
        self._withdraw()
        self._scan, self._is_due = False, True
        self._say("unknown", "", "Checking…")
        if self.isVisible():
            self._pause.start()

    def _withdraw(self) -> None:
        for runner in (self.checks, self.polars):
            runner.submit(None)
        for viewer in (self.chart, self.timeline):
            viewer.show_cursor(None)
        self.polar.show_step(None)
        self.status.clear()
        self._show_busy(False)
        self._show(None)

    def _start(self) -> None:
        self._withdraw()
        self._pause.stop()
        self._is_due, self._doing = False, ""
        try:
            request = self.form.request(self._scan)
        except InputError as error:
            self._fail(error)
            return
        if request is None:
            self._say("unknown", "", "Open a route and a forecast, drop their files here, or try the example.")
            return
        lacking = (
            "Complete the inputs on Bridge."
            if self._rules is None
            else ""
            if request.forecast_files
            else "Open a forecast."
        )
        self._say("unknown", "", lacking or "Checking…")
        self._route = None
        self.bar.setValue(0)
        self._show(None)
        self._show_busy(True)
        self.checks.submit(partial(self._checker.check, request, self._rules))

    def _take(self, result: Opened | Progress) -> None:
        if isinstance(result, Opened):
            self._route = result.route
            self._context.offer_route(result.route)
            self.form.show_opened(result)
            self._show(None)
            return
        self.bar.setValue(round(100 * result.share))
        if result.doing != self._doing:  # so that word of an export stays
            self._doing = result.doing
            self.status.setText(f"{result.doing}…")
        if result.voyage is not None and result.voyage is not self.voyage:
            self._show(result.voyage)

    def _end(self) -> None:
        self._show_busy(False)
        self.status.clear()
        self.departures.show_voyage(self.voyage, is_finished=True)
        for each in self.export_buttons.values():
            each.setEnabled(self.voyage is not None)
        if self.voyage is not None:
            facts = wording.facts(self.voyage)
            self.status.setText(f"Arrives {facts['Arrival']}. {facts['Ship']}.")

    def _fail(self, error: Exception) -> None:
        self._withdraw()
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        self._say("fault", "NO RESULT", cause[:400])

    def _show(self, voyage: Voyage | None) -> None:
        self.voyage = voyage
        self.chart.show_figure(TrackChart(self._route, voyage) if self._route else None)
        self.timeline.show_figure(Timeline(voyage.passage) if voyage else None)
        self.stretches.show_voyage(voyage)
        self.departures.show_voyage(voyage, is_finished=False)
        self.notes.show_voyage(voyage)
        self.switch.buttons["Warnings"].setText(f"Warnings ({len(voyage.warnings)})" if voyage else "Warnings")
        for each in self.export_buttons.values():
            each.setEnabled(voyage is not None and len(voyage.remedies) == len(voyage.passage.unsafe))
        if voyage is not None:
            verdict = voyage.passage.acceptable
            self._say(tone_of(verdict), wording.verdict_word(verdict), wording.conclusion(voyage))

    def _say(self, tone: str, word: str, text: str) -> None:
        self.symbol.show_tone(tone)
        set_tone(self._banner, tone)
        self.word.setText(word)
        self.word.setVisible(bool(word))
        self.summary.setText(text)

    def _ask_where(self, kind: str) -> None:
        suffix = kind.lower()
        dialog = SaveDialog(self, f"Save the voyage as {kind}", f"{kind} (*.{suffix})", f"voyage.{suffix}")
        dialog.ask(partial(self.export, kind))
