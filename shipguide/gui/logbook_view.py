"""The dialog in which the log is browsed and exported."""

from collections.abc import Callable, Generator
from datetime import UTC, datetime
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QScrollArea,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from shipguide.base.errors import InputError
from shipguide.gui.jobs import Channel
from shipguide.gui.palette import mixed
from shipguide.gui.polar.chart import Chart
from shipguide.gui.polar.views import MAX_HS
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import button, label
from shipguide.gui.widgets.dialog import Dialog
from shipguide.gui.widgets.file_dialog import SaveDialog
from shipguide.guidance.wording import bearing
from shipguide.store.log_entry import LogEntry
from shipguide.store.logbook import Logbook

PAGE = 200  # entries


class _PastPolar(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.chart: Chart | None = None
        self.setMinimumSize(600, 400)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.chart is not None:
            with QPainter(self) as painter:
                self.chart.paint(painter, QRectF(self.rect()), self._theme.palette)


class LogbookDialog(Dialog):
    """Give it the window as its parent, whose palette it follows. It lists the log as it is when it is made."""

    def __init__(self, theme: Theme, logbook: Logbook, export: Channel, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Log")
        self._logbook, self._theme, self._export = logbook, theme, export
        self._entries: list[LogEntry] = []
        self.list = QTreeWidget()
        self.list.setHeaderLabels(["Time (UTC)", "Entry", "Course, speed", "Sea or event"])
        self.list.setRootIsDecorated(False)
        self.list.setAccessibleName("Entries of the log, the newest first")
        for column, width in enumerate((175, 150, 120)):
            self.list.setColumnWidth(column, width)
        self.title, self.details, self.polar = label("", "figure"), label("", "small", wrap=True), _PastPolar(theme)
        self.message = label(logbook.problem or logbook.notice or "", wrap=True)
        self.older, self.export_button, self.close_button = button("Show older"), button("Export CSV…"), button("Close")
        self.report_button = button("Report…")
        self._lay_out()
        self.list.currentItemChanged.connect(self._show_entry)
        self.older.clicked.connect(self._list_more)
        self.export_button.clicked.connect(self._choose_file)
        self.close_button.clicked.connect(self.accept)
        export.produced.connect(self.message.setText)
        export.failed.connect(self._export_failed)
        theme.changed.connect(self._dress)
        self._dress()
        self._list_more()
        self.export_button.setEnabled(bool(self._entries))
        if (newest := self.list.topLevelItem(0)) is not None:
            self.list.setCurrentItem(newest)
        elif not self.message.text():
            self.message.setText("Nothing is logged yet. Each piece of advice is logged as it is shown.")

    def give_way(self) -> None:
        """Close for an alarm, which it would cover, unless a dialog of its own is being filled in."""
        if not any(each.isVisible() for each in self.findChildren(QDialog)):
            self.reject()

    def export_to(self, path: str) -> None:
        """Write the whole log as CSV in the background. `message` says how it went."""
        logbook = self._logbook

        def job(_: Callable[[], bool]) -> Generator[object, None, None]:
            yield f"Exported to {path}. Entries: {logbook.export(Path(path))}."

        self.message.setText("Exporting…")
        self._export.submit(job)

    def _dress(self) -> None:
        """A whole row in the accent colour would glare at night."""
        palette = self._theme.palette
        selected = f"background: {mixed(palette.panel, palette.accent, 0.25)}; color: {palette.text};"
        self.list.setStyleSheet(f"QTreeView::item {{ height: 32px; }} QTreeView::item:selected {{ {selected} }}")
        self.update()

    def _lay_out(self) -> None:
        scroll = QScrollArea()
        scroll.setWidgetResizable(True)
        scroll.setWidget(self.details)
        scroll.setFixedHeight(140)
        entry, body, foot, page = QVBoxLayout(), QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        entry.addWidget(self.title)
        entry.addWidget(scroll)
        entry.addWidget(self.polar, 1)
        body.setSpacing(16)
        body.addWidget(self.list, 1)
        body.addLayout(entry, 1)
        foot.addWidget(self.message, 1)
        for each in (self.older, self.report_button, self.export_button, self.close_button):
            each.setAutoDefault(False)
            foot.addWidget(each)
        page.addLayout(body, 1)
        page.addLayout(foot)
        self.resize(1280, 660)

    def _list_more(self) -> None:
        try:
            page = self._logbook.entries(PAGE + 1, before=self._entries[-1].id if self._entries else None)
        except InputError as error:
            self.message.setText(str(error))
            page = []
        self.older.setEnabled(len(page) > PAGE)
        self._entries += page[:PAGE]
        self.list.addTopLevelItems([QTreeWidgetItem(_columns(entry)) for entry in page[:PAGE]])

    def _show_entry(self, item: QTreeWidgetItem) -> None:
        entry = self._entries[self.list.indexOfTopLevelItem(item)]
        self.title.setText(f"Logged {_time(entry)} UTC. Not the present advice.")
        facts = {
            "Instead": " ".join(entry.alternatives.splitlines()),
            "Sea": entry.sea,
            "Ship": entry.ship and f"{entry.ship}, {entry.loading}",
            "Limits": entry.limits,
            "Source": entry.source,
            "Warnings": entry.warnings,
        }
        lines = [entry.text, *(f"{name}: {text}" for name, text in facts.items() if text)]
        self.polar.chart = None
        try:
            if (advice := self._logbook.advice(entry.id)) is not None:
                self.polar.chart = Chart.of(advice, MAX_HS)
        except InputError as error:
            lines.insert(0, str(error))
        self.details.setText("\n".join(lines))
        self.polar.update()

    def _choose_file(self) -> None:
        dialog = SaveDialog(self, "Export the log", "CSV (*.csv)", f"shipguide-log-{datetime.now(UTC):%Y%m%d-%H%M}.csv")
        dialog.ask(lambda path: self.export_to(str(path)))

    def _export_failed(self, error: object) -> None:
        self.message.setText(f"Not exported. {error}")


def _time(entry: LogEntry) -> str:
    return entry.time_utc.replace("T", " ").removesuffix("Z")


def _columns(entry: LogEntry) -> list[str]:
    course, speed = entry.course_deg, entry.speed_kn
    place = "" if course is None or speed is None else f"{bearing(course)}, {round(speed, 1):g} kn"
    return [_time(entry), entry.verdict or entry.kind, place, " ".join((entry.sea or entry.text).split())]
