"""Saving the advice that is shown: a page for the log book, the handover, a picture, or the table."""

from collections.abc import Callable, Generator
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from shipguide.gui.bridge.notes import notes_of
from shipguide.gui.context import Context
from shipguide.gui.jobs import Priority
from shipguide.gui.widgets.file_dialog import SaveDialog
from shipguide.guidance.advice import Advice
from shipguide.watch.banner import outlook_record
from shipguide.watch.state import State


class Kind(NamedTuple):
    title: str
    module: str
    writer: str
    suffix: str
    name: str = "advice"  # with which the file's name begins


KINDS = {
    "pdf": Kind("Page for the log book (PDF)", "shipguide.gui.reports.advice_sheet", "save_pdf", "pdf"),
    "handover": Kind("Handover of the watch (PDF)", "shipguide.gui.reports.handover", "save_pdf", "pdf", "handover"),
    "png": Kind("Picture (PNG)", "shipguide.gui.picture", "save_png", "png"),
    "csv": Kind("Maximum Hs table (CSV)", "shipguide.formats.results.advice_csv", "write_table", "csv"),
}


def _write(
    kind: Kind, shown: Advice | State, more: dict[str, object], path: Path, cancelled: Callable[[], bool]
) -> Generator[str, None, None]:
    getattr(import_module(kind.module), kind.writer)(shown, path, **more)
    yield f"Saved {path}"


def _for_the_log_book(state: State) -> tuple[Advice, dict[str, object]]:
    """The advice with its gravest warnings first, and what the banner says beside it."""
    assert state.advice is not None
    (warnings, assumed), ahead = notes_of(state), outlook_record(state)
    alerts = [each.text for each in state.alerts if each.text in state.advice.warnings]
    remarks = [each for each in (state.shown, ahead and f"Ahead (UTC): {ahead}") if each]
    advice = replace(state.advice, warnings=(*alerts, *warnings, *assumed))
    return advice, {"position": state.position, "remarks": remarks}


class ExportMenu(QMenu):
    """What is saved is the advice at the moment of choosing from the menu."""

    def __init__(self, context: Context, parent: QWidget) -> None:
        super().__init__(parent)
        self._context = context
        self._runner = context.jobs.channel("export", Priority.QUICK)
        self._folder = Path.home()
        self._chosen: tuple[Kind, Advice | State, dict[str, object]] | None = None
        self.items = {key: self.addAction(f"{kind.title}…") for key, kind in KINDS.items()}
        for key, action in self.items.items():
            action.setData(key)
        self.triggered.connect(self._browse)
        self._runner.produced.connect(context.notify)
        self._runner.failed.connect(self._fail)
        context.changed.connect(self._enable)
        self._enable(context.state)

    def _enable(self, state: State) -> None:
        for action in self.items.values():
            action.setEnabled(state.advice is not None)

    def _browse(self, action: QAction) -> None:
        key, state, parent = action.data(), self._context.state, self.parentWidget()
        if state.advice is None or parent is None:
            return
        kind, shown = KINDS[key], state if key == "handover" else state.advice
        self._chosen = (kind, *_for_the_log_book(state)) if key == "pdf" else (kind, shown, {})
        name = str(self._folder / f"{kind.name}-{datetime.now(UTC):%Y%m%d-%H%MZ}.{kind.suffix}")
        SaveDialog(parent, f"Save the {kind.name}", f"{kind.suffix.upper()} (*.{kind.suffix})", name).ask(self._save)

    def _save(self, path: Path) -> None:
        if self._chosen is not None:
            self._folder = path.parent
            self._runner.submit(partial(_write, *self._chosen, path))

    def _fail(self, error: BaseException) -> None:
        self._context.notify(f"NOT SAVED. {error}")
