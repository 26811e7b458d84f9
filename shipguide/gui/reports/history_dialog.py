"""The dialog that asks for a report's period and the officer's remarks."""

from collections.abc import Callable, Generator
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFormLayout, QHBoxLayout, QLineEdit, QPlainTextEdit, QVBoxLayout, QWidget

from shipguide.base.errors import InputError
from shipguide.formats.forecasts.times import parse_time
from shipguide.gui.jobs import Channel
from shipguide.gui.reports.history import save_history
from shipguide.gui.widgets.caret import Caret
from shipguide.gui.widgets.controls import button, label
from shipguide.gui.widgets.dialog import Dialog
from shipguide.gui.widgets.file_dialog import SaveDialog
from shipguide.store.logbook import Logbook
from shipguide.watch.record.history import history_of
from shipguide.watch.record.history_csv import write_history


def _time(name: str, edit: QLineEdit) -> datetime | None:
    try:
        return parse_time(edit.text().strip())[0] if edit.text().strip() and edit.isEnabled() else None
    except ValueError as error:
        raise InputError(f"{name}: {error}.") from error


class HistoryDialog(Dialog):
    def __init__(self, logbook: Logbook, channel: Channel, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self._logbook, self._channel = logbook, channel
        self.start, self.end = QLineEdit(f"{datetime.now(UTC) - timedelta(days=1):%Y-%m-%d %H:%M}"), QLineEdit()
        self.end.setPlaceholderText("now")
        Caret(self.start)
        Caret(self.end)
        self.remarks, self.practice = QPlainTextEdit(), QCheckBox("The last replay or exercise instead")
        self.remarks.setTabChangesFocus(True)
        self.message = label("A PDF, and a CSV of the same name beside it.", wrap=True)
        self.message.setMinimumHeight(80)
        self.remarks.setMinimumHeight(80)
        self.save_button, close = button("Save report…"), button("Close")
        form, foot, page = QFormLayout(), QHBoxLayout(), QVBoxLayout(self)
        for name, widget in (("From (UTC)", self.start), ("To (UTC)", self.end), ("", self.practice)):
            form.addRow(name, widget)
        form.addRow("Remarks", self.remarks)
        foot.addStretch()
        foot.addWidget(self.save_button)
        foot.addWidget(close)
        page.addWidget(label("Report of motions and advice", "figure"))
        page.addLayout(form, 1)
        page.addWidget(self.message)
        page.addLayout(foot)
        self.resize(720, 500)
        self.practice.toggled.connect(self.start.setDisabled)
        self.practice.toggled.connect(self.end.setDisabled)
        self.save_button.clicked.connect(self._choose_file)
        close.clicked.connect(self.accept)
        channel.produced.connect(self.message.setText)
        channel.failed.connect(self._fail)

    def save_to(self, path: Path) -> None:
        """In the background. `message` says how it went."""
        is_practice, table = self.practice.isChecked(), path.with_suffix(".csv")
        try:
            if table == path or (table.exists() and not path.exists()):
                raise InputError(f"The CSV would replace {table.name}. Choose another name.")
            period = _time("From", self.start), _time("To", self.end)
        except InputError as error:
            self._fail(error)
            return
        remarks = self.remarks.toPlainText()
        gather = partial(history_of, self._logbook, *period, is_practice=is_practice, remarks=remarks)

        def job(_: Callable[[], bool]) -> Generator[object, None, None]:
            save_history(history := gather(), path)
            write_history(history, table)
            yield " ".join([f"Saved {path} and {table.name}.", *history.warnings])

        self.message.setText("Making the report…")
        self._channel.submit(job)

    def _choose_file(self) -> None:
        SaveDialog(self, "Save the report", "PDF (*.pdf)", f"report-{datetime.now(UTC):%Y%m%d-%H%MZ}.pdf").ask(
            self.save_to
        )

    def _fail(self, error: object) -> None:
        self.message.setText(f"Not saved: {error}")
