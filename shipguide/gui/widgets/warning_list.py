"""What is assumed, approximate or out of range in the result."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Card, Symbol, label


class WarningList(Card):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.heading = label(role="heading")
        self.lines: list[QLabel] = []
        page = QWidget()
        self._list = QVBoxLayout(page)
        self._list.setContentsMargins(0, 0, 4, 0)
        self._list.setSpacing(9)
        self._list.addStretch()
        self._symbol = Symbol(theme, 16, "fault")
        scroll = QScrollArea()
        scroll.setWidgetResizable(True)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(page)
        top = QHBoxLayout()
        top.addWidget(self._symbol)
        top.addWidget(self.heading, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 10, 8, 8)
        column.addLayout(top)
        column.addWidget(scroll)

    def show_warnings(self, warnings: tuple[str, ...]) -> None:
        self._symbol.setVisible(bool(warnings))
        self.heading.setText(f"WARNINGS ({len(warnings)})" if warnings else "WARNINGS")
        while len(self.lines) < len(warnings):
            self.lines.append(label(role="small", wrap=True))
            self.lines[-1].setMinimumWidth(1)
            self._list.insertWidget(len(self.lines) - 1, self.lines[-1])
        for index, line in enumerate(self.lines):
            line.setText(warnings[index] if index < len(warnings) else "")
            line.setVisible(index < len(warnings))
