"""Whether the sensors are sound, under own course and speed."""

from PySide6.QtWidgets import QGridLayout, QWidget

from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Elided, Symbol
from shipguide.live.wording import Line

NAMES = ("heading", "speed", "position", "link")  # the gravest first
ROWS, ROW_PX = 2, 17


def without_sender(line: Line) -> str:
    return line.text.partition(" · ")[0]


class SensorLines(QWidget):
    """Only what is amiss is named. It keeps its height, so that a lost sensor moves nothing."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.texts, self.symbols = [Elided("small") for _ in range(ROWS)], [Symbol(theme, 14) for _ in range(ROWS)]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(1, 1)
        for row, (symbol, text) in enumerate(zip(self.symbols, self.texts, strict=True)):
            grid.addWidget(symbol, row, 0)
            grid.addWidget(text, row, 1)
        self.setFixedHeight(ROWS * ROW_PX)
        self.hide()

    def show_lines(self, lines: dict[str, Line]) -> None:
        faults = [without_sender(lines[name]) for name in NAMES if not lines[name].is_sound]
        shown = [faults[0], f"{len(faults) - 1} more: see Sensors…"] if faults[ROWS:] else faults
        for symbol, text, words in zip(self.symbols, self.texts, [*(shown or ["Sensors live"]), ""], strict=False):
            text.setText(words)
            symbol.show_tone("fault" if faults else "acceptable")
            symbol.setVisible(bool(words))
