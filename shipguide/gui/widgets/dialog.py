"""Dialogs that do without the desktop's title bar at night, since no palette dims it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QMessageBox, QWidget

from shipguide.gui.theme import NIGHT, PALETTE_PROPERTY


def frame_for_palette(dialog: QDialog) -> None:
    """Call it while the dialog is hidden."""
    owner: QWidget | None = dialog
    while owner is not None and owner.property(PALETTE_PROPERTY) is None:
        owner = owner.parentWidget()
    is_night = owner is not None and owner.property(PALETTE_PROPERTY) == NIGHT
    if dialog.isHidden() and is_night != bool(dialog.windowFlags() & Qt.WindowType.FramelessWindowHint):
        dialog.setWindowFlag(Qt.WindowType.FramelessWindowHint, is_night)


class Dialog(QDialog):
    """It needs a button that closes it."""

    def open(self) -> None:
        frame_for_palette(self)
        super().open()


def question_box(parent: QWidget, title: str, words: str) -> QMessageBox:
    """With no buttons yet, and without the stock icons, which are bright."""
    box = QMessageBox(QMessageBox.Icon.NoIcon, title, words, parent=parent)
    box.setOption(QMessageBox.Option.DontUseNativeDialog)
    box.setTextFormat(Qt.TextFormat.PlainText)
    frame_for_palette(box)
    return box
