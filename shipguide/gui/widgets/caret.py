"""A text cursor in the palette's colour."""

from PySide6.QtCore import QEvent, QObject, QRect
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QLineEdit


class Caret(QObject):
    """Paints over a line edit's own cursor, which inverts the background and so blinks white at night."""

    def __init__(self, edit: QLineEdit) -> None:
        super().__init__(edit)
        edit.installEventFilter(self)

    def eventFilter(self, edit: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QPaintEvent) and isinstance(edit, QLineEdit)):
            return False
        if edit.window().focusWidget() is not edit:  # not hasFocus: Qt draws its cursor before a dialog is active
            return False
        edit.paintEvent(event)
        around = edit.cursorRect()
        with QPainter(edit) as painter:
            stroke = QRect(around.center().x(), around.top(), 2, around.height())
            painter.fillRect(stroke, QApplication.palette().highlight())
        return True
