"""What is assumed, approximate or out of range in the result."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Card, Symbol, button, column_of, label
from shipguide.gui.widgets.dialog import Dialog

_GAP = 7


class WarningList(Card):
    """A warning is shown whole or not at all. A button says how many found no room, and opens them all.

    What is only assumed is to be read there, and takes no room.
    """

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.heading, self.more = label(role="heading"), button("", "small chip")
        self.lines: list[QLabel] = []
        self._warnings: tuple[str, ...] = ()
        self._assumed: tuple[str, ...] = ()
        self._page, self._symbol = QWidget(), Symbol(theme, 16, "fault")
        self._page.installEventFilter(self)
        policy = self.more.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.more.setSizePolicy(policy)
        self.more.hide()
        self.more.clicked.connect(self._open_all)
        top = QHBoxLayout()
        top.setSpacing(5)
        top.addWidget(self._symbol)
        top.addWidget(self.heading, 1)
        top.addWidget(self.more)
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 4, 8, 6)
        column.setSpacing(2)
        column.addLayout(top)
        column.addWidget(self._page, 1)

    def show_warnings(self, warnings: tuple[str, ...], assumed: tuple[str, ...] = ()) -> None:
        self._symbol.setVisible(bool(warnings))
        self.heading.setText(f"WARNINGS ({len(warnings)})" if warnings else "WARNINGS")
        if (warnings, assumed) == (self._warnings, self._assumed):
            return
        self._warnings, self._assumed = warnings, assumed
        while len(self.lines) < len(warnings):
            self.lines.append(label(role="small", wrap=True))
            self.lines[-1].setParent(self._page)
        for index, line in enumerate(self.lines):
            line.setText(warnings[index] if index < len(warnings) else "")
        self._fit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._fit()
        return False

    def _fit(self) -> None:
        top, left_out, width = 0, 0, self._page.width()
        for line in self.lines:
            line.ensurePolished()
            height = line.heightForWidth(width)
            line.setGeometry(0, top, width, height)
            fits = bool(line.text()) and not left_out and top + height <= self._page.height()
            line.setVisible(fits)
            top += fits * (height + _GAP)
            left_out += bool(line.text()) and not fits
        self.more.setText(f"Read {left_out} more…" if left_out else "Assumed…")
        self.more.setVisible(bool(left_out or self._assumed))

    def _open_all(self) -> None:
        dialog, scroll, close = Dialog(self), QScrollArea(widgetResizable=True), button("Close")
        text = label("\n\n".join((*self._warnings, *["ASSUMED"] * bool(self._assumed), *self._assumed)), wrap=True)
        text.setAlignment(Qt.AlignmentFlag.AlignTop)
        scroll.setWidget(text)
        close.clicked.connect(dialog.accept)
        column_of(dialog, label(self.heading.text(), "heading"), scroll, close).setContentsMargins(16, 12, 16, 12)
        dialog.setWindowTitle("Warnings")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.resize(680, 480)
        dialog.open()
