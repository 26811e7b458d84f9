"""The maximum Hs by course and speed, as a table."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from shipguide.gui.palette import SMALL_PX, Palette, font, mixed
from shipguide.gui.theme import Theme
from shipguide.guidance import wording
from shipguide.guidance.advice import COURSES_DEG, SPEED_COUNT, Advice, Cell

EXPLANATION = "Maximum Hs in metres.   × avoid    ! caution    ~ marginal    ≥ at least    ? unknown.   Click to try."


def _look(cell: Cell | None, palette: Palette) -> tuple[str, str]:
    """The text and the ground."""
    if cell is None or cell.acceptable is None:
        return "?", palette.unknown
    height = wording.allowed_height(cell).replace("at least ", "≥ ").removesuffix(" m")
    if not cell.acceptable:
        return f"×  {height}", palette.avoid_ramp[1]
    mark = "!" if cell.cautions else "~" if cell.verdict == "marginal" else ""
    return (f"{mark}  {height}", mixed(palette.panel, palette.caution, 0.3)) if mark else (height, palette.panel)


class HeightTable(QTableWidget):
    chosen = Signal(float, float)  # course and speed

    def __init__(self, theme: Theme) -> None:
        super().__init__(len(COURSES_DEG), SPEED_COUNT)
        self._theme = theme
        self._advice: Advice | None = None
        self.setAccessibleName("Maximum Hs by course and speed")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setStyleSheet(f"* {{ font-size: {SMALL_PX}px; }} QHeaderView::section {{ padding: 0 10px; }}")
        self.setFont(font(SMALL_PX))
        self.setVerticalHeaderLabels([wording.bearing(course) for course in COURSES_DEG])
        self.horizontalHeader().setMinimumHeight(22)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setMinimumSectionSize(SMALL_PX + 3)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self._items = [QTableWidgetItem() for _ in range(len(COURSES_DEG) * SPEED_COUNT)]
        for index, item in enumerate(self._items):
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            self.setItem(index % len(COURSES_DEG), index // len(COURSES_DEG), item)
        self.cellClicked.connect(self._choose)
        self.cellActivated.connect(self._choose)
        theme.changed.connect(self._fill)
        self._fill()

    def show_advice(self, advice: Advice | None) -> None:
        if advice is not self._advice:
            self._advice = advice
            self._fill()

    def _fill(self) -> None:
        advice = self._advice
        speeds = [f"{round(speed, 1):g} kn" for speed in advice.speeds_kn] if advice else [""] * SPEED_COUNT
        self.setHorizontalHeaderLabels(speeds)
        for index, item in enumerate(self._items):
            text, ground = _look(advice.cells[index] if advice else None, self._theme.palette)
            item.setText(text)
            item.setBackground(QColor(ground))

    def _choose(self, row: int, column: int) -> None:
        self.clearSelection()  # the selection's colour would hide the verdict's
        if self._advice is not None:
            self.chosen.emit(self._advice.courses_deg[row], self._advice.speeds_kn[column])
