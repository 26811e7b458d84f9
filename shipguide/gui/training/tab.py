"""The Training tab. It has its own ship, sea and advisor, and shares only the palette with the bridge."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from shipguide.formats.nmea.address import Address
from shipguide.formats.scenario.file import FIRST_SCENARIO, scenario_titles
from shipguide.formats.scenario.run import Run, write_run
from shipguide.gui.context import Context
from shipguide.gui.jobs import Priority
from shipguide.gui.reports.debrief import save_debrief
from shipguide.gui.training import work
from shipguide.gui.training.console import KEYS, Console
from shipguide.gui.training.debrief_page import DebriefPage
from shipguide.gui.training.guidance_card import GuidanceCard
from shipguide.gui.training.instructor_dialog import InstructorDialog
from shipguide.gui.training.limit_alarm import LimitAlarm
from shipguide.gui.training.link_dialog import LinkDialog
from shipguide.gui.training.player import Player, words_for
from shipguide.gui.training.traces import Trace
from shipguide.gui.training.view import ShipView
from shipguide.gui.widgets.controls import Choice, Switch, button, column_of, label
from shipguide.gui.widgets.file_dialog import OpenDialog, SaveDialog
from shipguide.guidance.judge import Judge
from shipguide.training import wording
from shipguide.training.debrief import debrief_of
from shipguide.training.scenario import Scenario

PACES = {f"{pace}×": float(pace) for pace in (1, 3, 10, 30)}
TRACES_EVERY_S, FIGURES_EVERY_S = 0.08, 0.25


class TrainingTab(QWidget):
    def __init__(self, context: Context, make_advisor: Callable[[], Judge] | None = None) -> None:
        super().__init__()
        self._context, theme = context, context.theme
        self.player = Player(context, make_advisor or context.compiler.new_advisor, self)
        self._debriefer = context.jobs.channel("debrief")
        self._saver = context.jobs.channel("training export", Priority.QUICK)
        self._traces_s = self._figures_s = 0.0
        self.scenarios, self.paces, self.clock = Choice(theme, "Scenario"), Switch(PACES, "chip"), label(role="figure")
        self.open, self.start, self.restart = button("Open…"), button("Start", "alternative"), button("Restart")
        self.replay, self.camera, self.link = button("Replay"), button("View", "chip"), button("Link…", "chip")
        self.show_polar, self.show_debrief = button("Polar", "chip"), button("Debrief", "chip")
        self.briefing, self.view, self.console = label(wrap=True), ShipView(theme), Console()
        self.roll = Trace(theme, "roll_deg", "Roll", "°", 20.0)
        self.acceleration = Trace(theme, "acceleration_g", "Lateral acceleration", " g", 0.5)
        self.guidance, self.debrief, self.link_dialog = GuidanceCard(theme), DebriefPage(theme), LinkDialog(self)
        self.alarm, self._pages = LimitAlarm(theme), QStackedWidget()
        self.instructor, self.instructor_dialog = button("Instructor…", "chip"), InstructorDialog(theme, self)
        self._scenario: Scenario | None = None
        self._trainee = ""
        for name, title in scenario_titles().items():
            self.scenarios.addItem(title, name)
        self._lay_out()
        self._connect()
        self.player.load(FIRST_SCENARIO)

    def begin(
        self, run: Run, speed_up: float = 1.0, source: Address | None = None, target: Address | None = None
    ) -> None:
        """Make this ready to start. With a link, it starts at once."""
        for name, pace in PACES.items():
            if pace <= speed_up:
                self.paces.select(name)
        self.player.speed_up = speed_up
        if source or target:
            self.link_dialog.source.setText(str(source or ""))
            self.link_dialog.target.setText(str(target or ""))
            self.player.connect_link(source, target)
        self.player.load(run, play=bool(source or target))

    def open_files(self, paths: list[Path]) -> None:
        """Files that were dropped on the tab."""
        self.player.load(str(paths[0]))

    def hideEvent(self, event: QHideEvent) -> None:
        """Nobody is at the helm, unless another simulator is."""
        if self.player.link is None:
            self.player.play(False)

    def _lay_out(self) -> None:
        top, left, traces, sea = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(), QHBoxLayout()
        second = QHBoxLayout()
        second.addWidget(self.briefing, 1)
        top.addWidget(self.scenarios, 1)
        for control in (self.open, self.start, self.restart, self.replay, self.paces, self.clock):
            top.addWidget(control)
        for control in (self.camera, self.show_polar, self.instructor, self.link, self.show_debrief):
            second.addWidget(control)
        top.setSpacing(6)
        second.setSpacing(6)
        self.start.setMinimumWidth(96)
        self.clock.setMinimumWidth(128)
        self.briefing.setMinimumSize(1, 42)
        self.briefing.setProperty("role", "small")
        self.briefing.setMaximumHeight(84)  # an instructor's own may be longer than two lines
        for toggle in (self.show_polar, self.show_debrief):
            toggle.setCheckable(True)
        self.show_polar.setChecked(True)
        for control, tip in ((self.start, "Key: P"), (self.camera, "Key: V, or drag the picture")):
            control.setToolTip(tip)
        traces.addWidget(self.roll)
        traces.addWidget(self.acceleration)
        left.addWidget(self.view, 5)
        left.addLayout(traces, 2)
        sea.setSpacing(6)
        sea.addLayout(left, 5)
        sea.addWidget(self.guidance, 4)
        sailing = QWidget()
        column_of(sailing, sea, self.console).setStretch(0, 1)
        self._pages.addWidget(sailing)
        self._pages.addWidget(self.debrief)
        column_of(self, top, second, self._pages).setStretch(2, 1)
        over_the_sky = column_of(self.view, self.alarm)  # where it moves nothing
        over_the_sky.setContentsMargins(6, 76, 6, 6)  # under the picture's own words
        over_the_sky.addStretch()

    def _connect(self) -> None:
        player = self.player
        for signal, slot in (
            (player.changed, self._show_state),
            (player.loaded, self._show_loaded),
            (player.moved, self._show_frame),
            (player.advised, self._show_state),
            (player.advised, self._make_debrief),
            (player.ended, self._show_end),
            (self.scenarios.activated, self._choose),
            (self.paces.selected, self._set_pace),
            (self.open.clicked, self._browse),
            (self.start.clicked, self._start_or_pause),
            (self.restart.clicked, self._restart),
            (self.replay.clicked, self._replay),
            (self.camera.clicked, self.view.next_view),
            (self.instructor.clicked, self._instruct),
            (self.instructor_dialog.applied, self._take_instructions),
            (self.link.clicked, self.link_dialog.open),
            (self.link_dialog.chosen, player.connect_link),
            (self.show_polar.toggled, self.guidance.setVisible),
            (self.show_debrief.toggled, self._turn_page),
            (self.console.stepped, player.step),
            (self.guidance.chosen, player.order),
            (self.debrief.pdf.clicked, partial(self._ask_where, "PDF (*.pdf)", "debrief.pdf")),
            (self.debrief.keep.clicked, partial(self._ask_where, "Saved run (*.json)", "run.json")),
            (self._debriefer.produced, self.debrief.show_debrief),
            (self._debriefer.failed, self._tell_fault),
            (self._saver.produced, self._tell),
            (self._saver.failed, self._tell_fault),
        ):
            signal.connect(slot)
        keys: dict[str, Callable[[], None]] = {"P": self._start_or_pause, "V": self.view.next_view}
        for key, action in (keys | {key: partial(player.step, *step) for key, step in KEYS.items()}).items():
            QShortcut(QKeySequence(key), self.view).activated.connect(action)

    def _choose(self) -> None:
        self.player.load(self.scenarios.currentData())

    def _set_pace(self, name: str) -> None:
        self.player.speed_up = PACES[name]

    def _browse(self) -> None:
        dialog = OpenDialog(self, "Open a scenario or a saved run", "Scenarios and runs (*.toml *.json)")
        dialog.ask(lambda path: self.open_files([path]))

    def _instruct(self) -> None:
        if session := self.player.session:
            self.instructor_dialog.open_for(session)

    def _take_instructions(self) -> None:
        if (session := self.player.session) and not session.is_replay:
            self._trainee = session.exercise.trainee
        self._show_state()
        self._make_debrief()

    def _start_or_pause(self) -> None:
        self.show_debrief.setChecked(False)
        self.player.play(not self.player.is_playing)

    def _restart(self) -> None:
        if session := self.player.session:
            self.player.load(Run(session.scenario))

    def _replay(self) -> None:
        if session := self.player.session:
            self.player.load(session.run if session.is_replay else Run.of(session.exercise), play=True)

    def _show_loaded(self) -> None:
        if session := self.player.session:
            scenario = session.scenario
            if not session.is_replay:  # he stays for the next exercise
                session.exercise.trainee = self._trainee = session.run.trainee or self._trainee
            if self.scenarios.findText(scenario.title) < 0:
                self.scenarios.addItem(scenario.title)
            self.scenarios.setCurrentText(scenario.title)
            if self.scenarios.currentData() is None:
                self.scenarios.setItemData(self.scenarios.currentIndex(), Run(scenario))
            if self._scenario is not scenario:  # a restart or a replay keeps the instructor's choice
                self.show_polar.setChecked(scenario.show_polar)
            self._scenario = scenario
            self.roll.set_limit(scenario.goal.limits.roll_deg)
            self.acceleration.set_limit(scenario.goal.limits.acceleration_g)

    def _show_state(self) -> None:
        player, session = self.player, self.player.session
        self.view.session = session
        if session is None:
            self.show_debrief.setChecked(False)
            self.instructor_dialog.reject()
            self.clock.clear()
            self.alarm.reset()
            self.guidance.show_advice(None, None)
        self.setWindowTitle(f"Training: {session.scenario.condition.ship.name}" if session else "Training")
        has_begun = session is not None and session.exercise.time_s > 0
        self.start.setText("Pause" if player.is_playing else "Go on" if has_begun else "Start")
        self.start.setEnabled(session is not None and not session.is_over and not player.trouble)
        for control in (self.restart, self.replay, self.show_debrief):
            control.setEnabled(has_begun or (session is not None and player.is_playing))
        self.instructor.setEnabled(session is not None)
        self.console.allow(session is not None and session.takes_orders)
        task = f"{session.scenario.briefing}\n{wording.goal(session.scenario)}".strip() if session else ""
        self.briefing.setText(player.trouble or player.link_trouble or task)
        self._traces_s = self._figures_s = 0.0
        self._show_frame()

    def _show_frame(self) -> None:
        """The picture moves with every frame, and the rest as often as the eye can use."""
        session, now_s = self.player.session, time.monotonic()
        self.view.words = self._words()
        self.view.update()
        if session is None:
            return
        self.alarm.watch(session.exercise.track, session.scenario.goal.limits, session.shown_s)
        if now_s - self._traces_s >= TRACES_EVERY_S:
            self._traces_s = now_s
            for trace in (self.roll, self.acceleration):
                trace.show_track(session.exercise.track, session.shown_s)
        if now_s - self._figures_s >= FIGURES_EVERY_S:
            self._figures_s = now_s
            self.clock.setText(f"{wording.clock(session.shown_s)} / {wording.clock(session.end_s)}")
            self.console.show_helm(*self.player.ordered, session.now, session.exercise.attainable_kn)
            advice = session.coach.bulletin_at(session.shown_s)
            unsettled = session.coach.heard_at(session.shown_s).unsettled
            self.guidance.show_advice(advice, session.now, self.player.advice_trouble, unsettled)

    def _words(self) -> str:
        player, session = self.player, self.player.session
        if session is None or player.trouble:
            return "No exercise" if player.trouble else "Making the ship ready…"
        if session.is_over:
            return "Capsized" if session.exercise.capsized else "The exercise is over"
        if not player.is_playing:
            return "Paused" if session.shown_s else "Press Start. The arrow keys give orders."
        if session.exercise.helm.engine_stopped:
            return "The engine has stopped"
        return "Replay" if session.is_replay else " ".join(player.link.warnings()) if player.link else ""

    def _show_end(self) -> None:
        self.show_debrief.setChecked(True)

    def _turn_page(self, to_debrief: bool) -> None:
        self._pages.setCurrentIndex(int(to_debrief))
        self.debrief.show_debrief(None)
        self._debriefer.submit(None)
        if to_debrief:
            self.player.play(False)
            self._make_debrief()

    def _make_debrief(self) -> None:
        if (session := self.player.session) and self.show_debrief.isChecked():
            exercise, differences = session.exercise, session.run.differences
            make = lambda: debrief_of(exercise, session.coach, differences(exercise))  # noqa: E731
            self._debriefer.submit(partial(work.errand, make))

    def _ask_where(self, kinds: str, name: str) -> None:
        save = self.save_pdf if name.endswith(".pdf") else self.save_run
        SaveDialog(self, "Save", kinds, name).ask(lambda path: save(str(path)))

    def save_pdf(self, name: str) -> None:
        if debrief := self.debrief.debrief:
            self._save(partial(save_debrief, debrief, Path(name)), name)

    def save_run(self, name: str) -> None:
        if session := self.player.session:
            self._save(partial(write_run, Path(name), Run.of(session.exercise)), name)

    def _save(self, write: Callable[[], None], name: str) -> None:
        def saved() -> str:
            write()
            return f"Saved {name}."

        self._saver.submit(partial(work.errand, saved))

    def _tell(self, words: str) -> None:
        self._context.notify(words)

    def _tell_fault(self, error: Exception) -> None:
        self._tell(words_for(error))
