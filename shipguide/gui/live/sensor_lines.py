"""What the sensors say, under own course and speed."""

from PySide6.QtWidgets import QGridLayout, QWidget

from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Elided, Symbol
from shipguide.live.wording import Line

NAMES = ("heading", "speed", "position", "link")


class SensorLines(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.texts = {name: Elided("small") for name in NAMES}
        self.symbols = {name: Symbol(theme, 14) for name in NAMES}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 3, 0, 0)
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(1, 1)
        for row, name in enumerate(NAMES):
            grid.addWidget(self.symbols[name], row, 0)
            grid.addWidget(self.texts[name], row, 1)
        self.hide()

    def show_lines(self, lines: dict[str, Line]) -> None:
        for name in NAMES:
            self.texts[name].setText(lines[name].text)
            if (tone := "acceptable" if lines[name].is_sound else "fault") != self.symbols[name].tone:
                self.symbols[name].show_tone(tone)
