"""The Voyage tab. It shows a `Planning`'s state, and passes on what the user does."""

import math
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication, QTimer
from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QStackedWidget, QVBoxLayout, QWidget

from shipguide.gui.context import Context
from shipguide.gui.controller import ChannelRunner
from shipguide.gui.jobs import Priority
from shipguide.gui.voyage.ballast import BallastPage
from shipguide.gui.voyage.banner import VoyageBanner
from shipguide.gui.voyage.compare import ComparePage
from shipguide.gui.voyage.editor import CLOSE, EXTEND, NEW_ROUTE, RouteChart, Tools
from shipguide.gui.voyage.finder import FindPage
from shipguide.gui.voyage.findings import DeparturesPage, NotesPage, PolarPage, StretchesPage
from shipguide.gui.voyage.form import VoyageForm
from shipguide.gui.voyage.slider import TimeSlider
from shipguide.gui.voyage.timeline import Timeline
from shipguide.gui.voyage.track import TrackChart
from shipguide.gui.voyage.viewer import StepViewer
from shipguide.gui.voyage.waypoints import WaypointsPage
from shipguide.gui.widgets.controls import Switch, column_of
from shipguide.guidance.voyage.passage import IncompleteSeaError
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.remedies import Remedy
from shipguide.guidance.voyage.route import Route
from shipguide.store.voyage import TYPED
from shipguide.watch.state import State
from shipguide.watch.tasks import cause_of
from shipguide.watch.voyage.planning import Planning
from shipguide.watch.voyage.state import VoyageState, tone_of_voyage

if TYPE_CHECKING:
    from shipguide.gui.inputs.download_dialog import DownloadDialog

TYPING_PAUSE_MS, EDITING_PAUSE_MS = 400, 120
CLOCK_MS = 1000
SIDE_PX = 604  # at the least, for the row of pages
FIND = "Find a route"


class VoyageTab(QWidget):
    """No check begins while the tab is hidden, or before a pause in the typing."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, theme = context, context.theme
        self.planning = planning = Planning(context.compiler.new_advisor, ChannelRunner(context.jobs), context.notify)
        self.editor, planning.is_held = planning.editor, True
        self._shown: dict[str, object] = {}
        self._pause, self.clock = QTimer(self, singleShot=True), QTimer(self, interval=CLOCK_MS)
        self.form, self.banner = VoyageForm(theme, self.editor), VoyageBanner(context, planning)
        self.chart = RouteChart(theme, context.jobs.channel("wave map", Priority.QUICK))
        self.timeline = StepViewer(theme, "Timeline", 112)
        self.tools, self.slider = Tools(self.chart), TimeSlider(theme)
        self.stretches, self.departures, self.waypoints = StretchesPage(theme), DeparturesPage(theme), WaypointsPage()
        self.polar, self.notes = PolarPage(theme), NotesPage(theme)
        self.finder, self.compare = FindPage(theme, self.form, planning), ComparePage(theme, planning)
        self.ballast = BallastPage(theme, planning.ballast)
        self._pages: dict[str, QWidget] = {
            "Stretches": self.stretches,
            "Polar": self.polar,
            "Waypoints": self.waypoints,
            "Departures": self.departures,
            FIND: self.finder,
            "Ballast": self.ballast,
            "Compare": self.compare,
            "Warnings": self.notes,
        }
        self.switch, self._stack = Switch(self._pages, "small chip"), QStackedWidget()
        self._lay_out()
        self._connect()
        planning.on_entry, planning.on_state = self._entered, self._show
        self.editor.offer_forecasts(context.forecast_files)
        self._follow(context.state)
        self.clock.start()

    @property
    def voyage(self) -> Voyage | None:
        return self.planning.state.voyage

    @cached_property
    def download_dialog(self) -> "DownloadDialog":
        from shipguide.gui.inputs.download_dialog import DownloadDialog

        dialog = DownloadDialog(self._context, self)
        dialog.downloaded.connect(lambda path: self.editor.open_forecasts([path]))
        return dialog

    def open_files(self, paths: list[Path]) -> None:
        """Files that were dropped on the tab."""
        self.editor.open_files(paths)

    def choose_step(self, index: int) -> None:
        """Move the ship and the sea to this step, and open its polar. Without a passage it is the forecast's step."""
        if 0 <= index < len(self.slider.times):
            self.slider.choose(index)
            if self.voyage is not None and self.switch.current not in ("Polar", "Ballast", "Compare", FIND):
                self.switch.select("Polar")
            else:
                self._show_moment()

    def showEvent(self, event: QShowEvent) -> None:
        self._go_on()

    def hideEvent(self, event: QHideEvent) -> None:
        self.planning.is_held = True
        self.editor.write()

    def _lay_out(self) -> None:
        figures, side, body = QVBoxLayout(), QVBoxLayout(), QHBoxLayout()
        for part, stretch in ((self.tools, 0), (self.chart, 7), (self.slider, 0), (self.timeline, 2)):
            figures.addWidget(part, stretch)
        for page in self._pages.values():
            self._stack.addWidget(page)
        self._stack.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._stack.setMinimumWidth(SIDE_PX)
        self.switch.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.switch.layout().setSpacing(2)  # type: ignore[union-attr]
        self.switch.buttons["Warnings"].setFixedWidth(100)  # with its count or without
        side.addWidget(self.switch)
        side.addWidget(self._stack, 1)
        body.addLayout(figures, 3)
        body.addSpacing(6)
        body.addLayout(side, 2)
        column = column_of(self, self.form, self.banner)
        column.setSpacing(4)
        column.addLayout(body, 1)

    def _connect(self) -> None:
        context, planning, editor, chart = self._context, self.planning, self.editor, self.chart
        for signal, slot in (
            (context.changed, self._follow),
            (context.forecast_opened, lambda: editor.open_forecasts(context.forecast_files)),
            (self.form.download_button.clicked, self._download),
            (self._pause.timeout, self._go_on),
            (self.clock.timeout, planning.update),
            (self.clock.timeout, planning.save),
            (self.switch.selected, self._turn_to),
            (chart.chosen, self.choose_step),
            (chart.edited, lambda route, goes_on: planning.edit(route, goes_on=goes_on)),
            (chart.boxed, planning.close_box),
            (chart.refused, lambda why: context.notify(f"Not changed: {why}.")),
            (chart.failed, lambda error: context.notify(f"The waves cannot be drawn: {cause_of(error)}")),
            (chart.selection_changed, lambda: self.waypoints.select(chart.selected)),
            (self.tools.new.clicked, self._begin_route),
            (self.tools.start.clicked, self._switch_start),
            (self.tools.undo.clicked, editor.undo),
            (self.tools.redo.clicked, editor.redo),
            (self.slider.moved, self.choose_step),
            (self.timeline.chosen, self.choose_step),
            (self.stretches.chosen, self.choose_step),
            (self.stretches.applied, self._apply),
            (self.stretches.ballast_wanted, lambda: self.switch.select("Ballast")),
            (self.waypoints.selected, chart.select),
            (self.waypoints.edited, self._edit_in_table),
            (self.departures.chosen, lambda text: editor.amend(departure=text)),
            (self.departures.compared, planning.keep),
            (self.departures.compared, lambda: self.switch.select("Compare")),
            (self.departures.wanted, planning.scan),
            (self.finder.box_wanted, lambda: chart.use_tool(CLOSE)),
            (self.finder.taken, planning.use_found),
            (self.finder.taken, lambda: self.switch.select("Compare")),
        ):
            signal.connect(slot)
        for keys, action in (("Ctrl+Z", editor.undo), ("Ctrl+Y", editor.redo), ("Ctrl+Shift+Z", editor.redo)):
            QShortcut(QKeySequence(keys), self).activated.connect(action)
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(editor.write)

    def _begin_route(self) -> None:
        self.editor.amend(route_file=None, route_number=1, edited=NEW_ROUTE, departure="")
        self.chart.use_tool(EXTEND)

    def _switch_start(self) -> None:
        self.slider.rewind()
        self.chart.select(None)
        self.planning.start_from(her_position=not self.planning.state.is_from_her_position)
        self.chart.fit()

    def _edit_in_table(self, route: Route, has_own_speeds: bool) -> None:
        self.planning.edit(route, speed="" if has_own_speeds else self.editor.draft.speed)

    def _apply(self, remedy: Remedy) -> None:
        self.chart.hold_view()
        self.planning.apply(remedy)

    def _download(self) -> None:
        self.chart.use_tool("")
        dialog, route = self.download_dialog, self.planning.state.route
        if route is not None and route.legs and not dialog.is_busy:
            dialog.set_route(route)
            dialog.hours.set_value(min(24 * math.ceil(self.planning.forecast_hours(route) / 24), dialog.hours.span[1]))
        dialog.open()

    def _turn_to(self, name: str) -> None:
        self._stack.setCurrentWidget(self._pages[name])
        if name != "Waypoints":  # a later click on the chart is no longer meant for the tool
            self.chart.use_tool("")
        self._show_moment()
        self._show_others()

    def _follow(self, bridge: State) -> None:
        self.chart.first_speed_kn = bridge.ship.service_speed_kn if bridge.ship else None
        self.planning.follow(bridge)

    def _entered(self, names: frozenset[str]) -> None:
        self.planning.is_held = True
        self._pause.start(TYPING_PAUSE_MS if names.issubset(TYPED) else EDITING_PAUSE_MS)
        if names & {"route_file", "route_number"} and self.editor.draft.edited is not NEW_ROUTE:
            self.slider.rewind()
            self.chart.use_tool("")
            self.chart.select(None)
            self.chart.fit()

    def _go_on(self) -> None:
        self.planning.is_held = not self.isVisible()
        self.planning.update()

    def _show(self, state: VoyageState) -> None:
        """Only the parts whose share of the state is new."""
        voyage, route, forecast = state.voyage, state.route, state.forecast
        now = vars(state) | {
            "passage": voyage and voyage.passage,
            "is_checking": state.checking is not None,
            "is_searching": state.searching is not None,
            "tones": [tone_of_voyage(each, state.minute) for each in (voyage, *state.others().values()) if each],
        }
        new = {name for name, value in now.items() if (name, value) not in self._shown.items()}
        self._shown = now
        self.banner.show_state(state)
        self.finder.show_work(state)
        self.ballast.show_state(state)
        if new & {"draft", "route", "route_names"}:
            self.form.show_state(state)
            self.tools.undo.setEnabled(bool(self.editor.done))
            self.tools.redo.setEnabled(bool(self.editor.undone))
            self.chart.show_closed(state.draft.closed)
        if new & {"route", "is_under_way", "own_ship"}:
            self.tools.show_start(state.is_under_way, state.is_from_her_position)
            self.chart.show_own_ship(state.own_ship, state.astern)
        if "error" in new and isinstance(state.error, IncompleteSeaError):
            self.form.more_button.setChecked(True)
        if "forecast" in new:
            self.chart.show_forecast(forecast)
            self.slider.show_times(forecast.times if forecast else ())
        if new & {"route", "voyage"}:
            self.chart.show_figure(TrackChart(route, voyage) if route and route.waypoints else None)
            self.stretches.show_voyage(voyage)
        if new & {"route", "voyage", "scanned", "is_checking"}:
            self.departures.show_state(state)
        if new & {"route", "passage", "forecast"}:
            self._show_passage(voyage, route)
        if new & {"passage", "kept", "tones"}:
            self.compare.fill()
        if new & {"routing", "search_message", "is_searching", "draft", "tones"}:
            self.finder.results.show_state(state)
        if new & {"routing", "kept"}:
            self._show_others()
        if "routing" in new and state.routing is not None:
            self.chart.fit()
        if "polar" in new:
            self.polar.show_advice(state.polar)
        whole, is_read = state.whole_route, route or state.error or not state.draft.route_file
        if new & {"whole_route", "error", "draft"} and is_read:
            self._context.offer_route(whole if whole and whole.legs else None, state.draft.closed)

    def _show_passage(self, voyage: Voyage | None, route: Route | None) -> None:
        self.timeline.show_figure(Timeline(voyage.passage, is_low=True) if voyage else None)
        self.waypoints.show_route(route, self.planning.typed_speed_kn(), voyage)
        self.notes.show_voyage(voyage)
        self.switch.buttons["Warnings"].setText(f"Warnings ({len(voyage.warnings)})" if voyage else "Warnings")
        if voyage is not None:
            self.slider.show_times([step.time for step in voyage.passage.steps])
        self._show_moment()

    def _show_moment(self) -> None:
        """The polar is worked out only while it can be seen."""
        voyage, index = self.voyage, self.slider.index
        step = voyage.passage.steps[index] if voyage else None
        self.chart.show_time(self.slider.time, step)
        self.timeline.show_cursor(index if step else None)
        self.planning.look_at(index if step and self.switch.current == "Polar" else None)
        self.polar.show_step(step)
        self.polar.show_advice(self.planning.state.polar)

    def _show_others(self) -> None:
        others = self.planning.state.others(with_kept=self.switch.current == "Compare")
        self.chart.show_others({name: TrackChart(each.plan.route, each) for name, each in others.items()})
