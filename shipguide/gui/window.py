"""The main window: the tabs, what they share, and the lines above and below them."""

import time
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QHoverEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QDialog, QHBoxLayout, QMainWindow, QStackedWidget, QWidget

from shipguide.formats.text import inner_name
from shipguide.gui.bridge.database_build import DatabaseBuild, build_database
from shipguide.gui.bridge.tab import GAP, BridgeScreen
from shipguide.gui.context import Context
from shipguide.gui.controller import Controller
from shipguide.gui.exports import ExportMenu
from shipguide.gui.jobs import JobService, Priority
from shipguide.gui.live.alert_bar import AlertBar
from shipguide.gui.palette import palettes
from shipguide.gui.status import StatusLine
from shipguide.gui.tabs import TABS, WITH_BRIDGES_SHIP, Factory
from shipguide.gui.theme import Theme
from shipguide.gui.warming import KernelCompiler
from shipguide.gui.widgets.controls import Switch, button, column_of
from shipguide.gui.widgets.file_drop import dropped_files
from shipguide.guidance import wording
from shipguide.watch.autosave import Autosave
from shipguide.watch.banner import outlook_record
from shipguide.watch.files import last_route
from shipguide.watch.record.recording import Recorder

if TYPE_CHECKING:
    from shipguide.gui.inputs.download_dialog import DownloadDialog
    from shipguide.gui.inputs.forecast_dialog import ForecastDialog
    from shipguide.gui.live.panel import SensorPanel
    from shipguide.guidance.judge import Judge

FIRST_SIZE = (1366, 720)
BRIDGE = "Bridge"
OUTLOOK = "outlook"  # a kind of entry in the log
CLOCK_MS = 700
FIRST_STEERING = (75.0, 12.0)


class MainWindow(QMainWindow):
    """`make_advisor` is called once by each worker that needs one. Nothing is computed until `start`."""

    def __init__(
        self, make_advisor: Callable[[], "Judge"] | None = None, tabs: Sequence[tuple[str, Factory]] = TABS
    ) -> None:
        super().__init__()
        self.theme, jobs, compiler = Theme(self), JobService(self), KernelCompiler()
        self.controller = Controller(jobs, make_advisor or compiler.new_advisor, self)
        self.context = context = Context(self.theme, self.controller, jobs, compiler, self)
        context.bridge.steer(*FIRST_STEERING)
        self.bridge = BridgeScreen(context)
        self.status = StatusLine(self.bridge.blackout)
        building = jobs.channel("database build", Priority.BACKGROUND)
        self.database_build = DatabaseBuild(building, partial(build_database, compiler), self)
        self.autosave = Autosave(context.bridge, context.logbook, self.controller.run, self._look)
        self.recorder = Recorder(context.bridge, self.controller.run)
        self.exports, self.alert_bar = ExportMenu(context, self), AlertBar(self.theme, time.monotonic)
        self._factories, self._log_export = dict(tabs), jobs.channel("log export")
        self._reporting = jobs.channel("report")
        self.pages: dict[str, QWidget] = {BRIDGE: self.bridge}
        self.tabs, self.palettes = Switch([BRIDGE, *self._factories], "tab"), Switch(palettes(), "chip")
        self.save_button, self.log_button = button("Save…", "plain"), button("Log", "plain")
        self.guide_button, self.full_button = button("Guide  F1", "plain"), button("Full screen", "plain")
        self.sensors_button = button("Sensors…", "plain")
        self.live: SensorPanel | None = None
        self._logged_outlook = ""
        self._stack, self._clock = QStackedWidget(), QTimer(self, interval=CLOCK_MS)
        self._lay_out()
        self._connect()
        self._name_window()
        self._show_status()
        self.bridge.inputs.sea.systems[0].hs.setFocus()

    def restore(self) -> None:
        """Bring back the inputs and the look of the last run. Without one, the sea stays an example."""
        context, bridge = self.context, self.context.bridge
        if self.autosave.restore(self._apply_look):
            context.forecast_files = bridge.forecast.files
            if not (bridge.forecast.choice or bridge.sea.is_invented):
                context.notify(
                    f"The last inputs are back; the sea is {wording.age(bridge.sea.age.seconds())}. Check them."
                )
            routes = context.jobs.channel("last route", Priority.QUICK)  # the Voyage tab is made only when it is opened
            routes.produced.connect(lambda last: None if "Voyage" in self.pages else context.offer_route(*last))
            routes.failed.connect(lambda error: context.notify(f"The last route is not followed. {error}"))
            routes.submit(last_route)
            if bridge.sensors.receiver is not None:
                self.sensor_panel()
        context.entered.emit()

    def start(self) -> None:
        self._clock.start()
        self.context.update()

    def tick(self) -> None:
        """Bring all that ages up to the clock, and save what is new."""
        self.controller.update()
        self.bridge.preview.tick()
        self.recorder.update()
        self._log_outlook()
        self.autosave.write()

    def set_up_ship(self) -> None:
        from shipguide.gui.bridge.setup_dialog import SetupDialog

        dialog = SetupDialog(self.theme, self)
        dialog.answered.connect(self._begin_ship)
        self._open(dialog)

    def open_tab(self, title: str) -> QWidget:
        self.tabs.select(title)
        return self.pages[title]

    def show_guide(self) -> None:
        from shipguide.gui.guide import GuideDialog

        self._open(dialog := GuideDialog(self.theme, self))
        self.alert_bar.alarmed.connect(dialog.reject)  # it covers the alarm

    def show_log(self) -> None:
        from shipguide.gui.logbook_view import LogbookDialog

        dialog = LogbookDialog(self.theme, self.context.logbook, self._log_export, self)
        dialog.report_button.clicked.connect(lambda: self.show_report(dialog))
        self.alert_bar.alarmed.connect(dialog.give_way)
        self._open(dialog)

    def show_report(self, parent: QWidget) -> None:
        from shipguide.gui.reports.history_dialog import HistoryDialog

        self._open(HistoryDialog(self.context.logbook, self._reporting, parent))

    @cached_property
    def forecast_dialog(self) -> "ForecastDialog":
        from shipguide.gui.inputs.forecast_dialog import ForecastDialog

        return ForecastDialog(self.context, self)

    @cached_property
    def download_dialog(self) -> "DownloadDialog":
        from shipguide.gui.inputs.download_dialog import DownloadDialog

        dialog = DownloadDialog(self.context, self)
        dialog.downloaded.connect(lambda path: self.show_forecast([path]))
        return dialog

    def show_forecast(self, paths: Sequence[Path] = ()) -> None:
        """With these files, or else with the last ones."""
        self.forecast_dialog.open()
        if paths:
            self.forecast_dialog.open_files(paths)
        elif self.forecast_dialog.forecast is None:
            self.forecast_dialog.browse()

    def sensor_panel(self) -> "SensorPanel":
        """Made when it is first wanted. It opens no feed by itself."""
        if self.live is None:
            from shipguide.gui.live.panel import SensorPanel

            self.live = SensorPanel(self.context, self.bridge, self, self.alert_bar)
        return self.live

    def show_sensors(self) -> None:
        self.sensor_panel().dialog.open()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dropped_files(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        """A tab with an `open_files` takes them. Elsewhere a ship file is opened, and anything else as a forecast."""
        paths = dropped_files(event)
        if take := getattr(self._stack.currentWidget(), "open_files", None):
            take(paths)
        elif paths and inner_name(paths[0]).lower().endswith(".toml"):
            self.context.set_ship(str(paths[0]))
        else:
            self.show_forecast(paths)

    def toggle_full_screen(self) -> None:
        """It hides the desktop's own bars, which no palette dims."""
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

    def shut_down(self) -> None:
        """Withdraw all work and write what is outstanding."""
        was_running = self._clock.isActive()
        self._clock.stop()
        if self.live is not None:
            self.autosave.keep_sensors()
            self.live.close()
        self.context.jobs.close()
        self.context.compiler.close()
        for writing in filter(None, map(self.controller.run.channels.get, ("autosave", "recording"))):
            writing.wait()
        if was_running:
            self.recorder.close()
            self.autosave.close()

    def wait(self, timeout_s: float | None = None) -> bool:
        """Whether every worker has ended, after `shut_down`."""
        return self.context.jobs.wait(timeout_s)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.shut_down()
        super().closeEvent(event)

    def _lay_out(self) -> None:
        top, page = QHBoxLayout(), QWidget()
        top.addWidget(self.tabs)
        top.addStretch()
        for control in (self.save_button, self.sensors_button, self.log_button, self.guide_button, self.full_button):
            top.addWidget(control)
        top.addWidget(self.palettes)
        self.save_button.setMenu(self.exports)
        self._stack.addWidget(self.bridge)
        column = column_of(page, top, self.alert_bar, self._stack, self.status)
        column.setContentsMargins(GAP, 3, GAP, 0)
        column.setSpacing(3)
        self.setCentralWidget(page)
        self.setAcceptDrops(True)
        self.resize(*FIRST_SIZE)

    def _connect(self) -> None:
        loading = self.bridge.inputs.loading
        for signal, slot in (
            (self.controller.changed, self._name_window),
            (self.controller.changed, self.database_build.follow),
            (self.context.tab_wanted, self.tabs.select),
            (self.context.examine_wanted, self._examine),
            (self.bridge.inputs.page_wanted, self._open_analysis),
            (self.context.noticed, self.status.show_notice),
            (self.tabs.selected, self._show_tab),
            (self.palettes.selected, self.theme.select),
            (self.theme.changed, self._show_alerts),
            (self.controller.changed, self._show_alerts),
            (self.alert_bar.acknowledged, self._acknowledge),
            (self.bridge.redrawn, self._show_status),
            (self.sensors_button.clicked, self.show_sensors),
            (self.log_button.clicked, self.show_log),
            (self.bridge.inputs.sea.from_file.clicked, lambda: self.show_forecast()),
            (self.bridge.inputs.sea.download.clicked, lambda: self.download_dialog.open()),
            (self.guide_button.clicked, self.show_guide),
            (self.full_button.clicked, self.toggle_full_screen),
            (self.status.cancelled, self._stop_refining),
            (self.status.resumed, self.context.refresh),
            (self.status.stop.clicked, self.database_build.cancel),
            (loading.prepare.clicked, self._prepare),
            (self.database_build.changed, self._show_preparing),
            (self.database_build.ended, self.context.notify),
            (self.database_build.built, self.context.refresh),
            (self._clock.timeout, self.tick),
            (self.context.set_up_wanted, self.set_up_ship),
            (self.exports.aboutToHide, self._release_save),
        ):
            signal.connect(slot)
        for keys, action in (
            ("Esc", self.bridge.preview.back),
            ("Ctrl+O", loading.browse),
            ("Ctrl+S", self.save_button.showMenu),
            ("Ctrl+F", self.show_forecast),
        ):
            QShortcut(QKeySequence(keys), self.bridge).activated.connect(action)  # off while another tab is open
        for keys, action in (
            ("F11", self.toggle_full_screen),
            ("Ctrl+L", self.show_log),
            ("F1", self.show_guide),
        ):
            QShortcut(QKeySequence(keys), self).activated.connect(action)

    def _log_outlook(self) -> None:
        """A zone to avoid that is coming, and once that it no longer is."""
        state = self.context.state
        if state.outlook and (record := outlook_record(state)):
            coming = record if state.outlook.danger else ""
            if coming != self._logged_outlook:
                self._logged_outlook = coming
                self.context.bridge.events.append((OUTLOOK, record))

    def _stop_refining(self) -> None:
        self.context.bridge.stop_refining()
        self.context.update()

    def _show_alerts(self) -> None:
        self.alert_bar.show_alerts(self.context.state.alerts)

    def _acknowledge(self, kind: str) -> None:
        self.context.bridge.acknowledge(kind)
        self.context.update()

    def _release_save(self) -> None:
        """The menu takes the mouse, so the button never hears that it has left."""
        self.save_button.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
        QApplication.sendEvent(self.save_button, QHoverEvent(QEvent.Type.HoverLeave, QPointF(), QPointF(), QPointF()))
        self.save_button.update()

    def _begin_ship(self, document: dict[str, Any]) -> None:
        tab: Any = self.open_tab("Ship")  # its class is not imported before it is opened

        def begin() -> None:
            tab.editor.begin({"loading": []})
            tab.editor.replace(document)

        tab.settle(begin)

    def _name_window(self) -> None:
        """After the bridge's ship, unless the open tab has a title, as one with a ship of its own does."""
        page, condition = self._stack.currentWidget(), self.controller.state.condition
        name = (page.windowTitle() if page else "") or (condition.ship.name if condition else "")
        self.setWindowTitle(f"{name} – shipguide" if name else "shipguide")

    def _show_status(self) -> None:
        self.status.show_state(self.bridge.shown)
        self._show_preparing()

    def _show_preparing(self) -> None:
        state, prepare = self.bridge.shown, self.bridge.inputs.loading.prepare
        is_ready = bool(state.is_prepared)
        self.status.show_preparing(self.database_build.share, self.database_build.words)
        prepare.setText("This loading is prepared" if is_ready else "Prepare this loading")
        can_start = state.condition is not None and not state.condition.unconfirmed_slips()
        prepare.setEnabled(can_start and not is_ready and self.database_build.share is None)

    def _prepare(self) -> None:
        if (condition := self.controller.state.condition) is not None:
            self.database_build.start(condition)

    def _show_tab(self, title: str) -> None:
        if title not in self.pages:
            self.pages[title] = self._factories[title](self.context)
            self.pages[title].windowTitleChanged.connect(self._name_window)
            self._stack.addWidget(self.pages[title])
        self._stack.setCurrentWidget(self.pages[title])
        self._name_window()
        self.status.show_bridge(title == BRIDGE, names_ship=title in WITH_BRIDGES_SHIP)
        self.save_button.setVisible(title == BRIDGE)  # it saves the bridge's advice; the other tabs have their own

    def _examine(self, course_deg: float, speed_kn: float) -> None:
        if page := self._open_analysis("Roll statistics"):
            page.examine(course_deg, speed_kn)

    def _open_analysis(self, title: str) -> Any:
        self.tabs.select("Analysis")
        analysis: Any = self.pages.get("Analysis")  # its class is not imported before it is opened
        return analysis and analysis.open(title)

    def _open(self, dialog: QDialog) -> None:
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _look(self) -> dict[str, Any]:
        return {"display": self.bridge.display.saved(), "palette": self.palettes.current}

    def _apply_look(self, saved: Mapping[str, Any]) -> None:
        self.palettes.select(saved["palette"])
        self.bridge.display.restore(saved["display"])
