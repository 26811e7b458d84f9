"""The figures for one course and speed: those under the cursor, or else own ship's."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from shipguide.gui.polar.views import power_of_ten
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Elided, Symbol, label
from shipguide.guidance import wording
from shipguide.guidance.advice import Advice, Cell
from shipguide.guidance.witness.findings import HEAVY_ROLL
from shipguide.sea.waves import Sea
from shipguide.watch.banner import tone_of_cell

NOTHING = "–"
ROWS = ("Maximum Hs", "Margin", "Largest in 3 h", "Rolls past a limit", "Hazard", "Cautions", "Risk r·f")
_BASES = {"bounded": "upper bound"}
_LEAST_RF = 1e-20  # a smaller figure is all extrapolation


def _risk(rf: float) -> str:
    return power_of_ten(rf) if rf >= _LEAST_RF else f"< {power_of_ten(_LEAST_RF)}"


def _how_often(cell: Cell) -> str:
    if cell.governed_by == HEAVY_ROLL:
        return "may at any time"  # she has belied the model's rate
    if tone_of_cell(cell) == "over" and cell.rate_per_s is not None:
        return f"{wording.chance_in_three_hours(cell.rate_per_s).replace('under', '<')} in 3 h"
    return wording.once_in(cell.rate_per_s).replace("less than once", "< once")


def _figures(cell: Cell, sea: Sea) -> tuple[str, ...]:
    basis = f", {_BASES.get(cell.basis, cell.basis)}" if cell.basis else ""
    return (
        wording.allowed_height(cell),
        wording.margin(cell, sea),
        wording.expected_roll(cell) + f", {wording.expected_acceleration(cell)}" * (cell.governed_by != HEAVY_ROLL),
        _how_often(cell),
        wording.cause(cell) or ("none seen" if cell.cause == "none" else NOTHING),
        ", ".join(cell.cautions).replace("acceleration", "acc.") or "none",
        NOTHING if cell.rf is None else _risk(cell.rf) + basis,
    )


def _confirmation(cell: Cell, advice: Advice, is_pointed: bool) -> str:
    """Which of a database's figures a simulation has confirmed."""
    if advice.source != "database":
        return ""
    if is_pointed:
        return "From the database. Click to have it simulated."
    said = "✓ Confirmed by simulation." if cell.confirmed else "Not yet confirmed by simulation."
    if cell is not advice.present or not advice.alternatives:
        return said
    if all(each.confirmed for each in advice.alternatives):
        return f"{said} So are the alternatives." if cell.confirmed else said
    return f"{said} {'Alternatives: not yet.' if cell.confirmed else 'Nor are the alternatives.'}"


class Readout(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.heading, self.place = label(role="heading"), label(role="figure")
        self.verdict, self.is_brief = Elided("small"), False
        self.symbol = Symbol(theme, 30)
        self.values = {name: Elided("small") for name in ROWS}
        names = QVBoxLayout()
        names.setSpacing(0)
        names.addWidget(self.place)
        names.addWidget(self.verdict)
        top = QHBoxLayout()
        top.setSpacing(10)
        top.addWidget(self.symbol)
        top.addLayout(names, 1)
        self._names = {name: label(name, "quiet") for name in ROWS}
        self.details = label(role="small", wrap=True)
        grid = QVBoxLayout()
        grid.setSpacing(2)
        for name, value in self.values.items():
            grid.addLayout(row := QHBoxLayout())
            row.addWidget(self._names[name])
            row.addWidget(value, 1)
            value.setAlignment(Qt.AlignmentFlag.AlignRight)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addWidget(self.heading)
        column.addLayout(top)
        column.addLayout(grid)
        column.addWidget(self.details)

    def show_details(self, cell: Cell | None, advice: Advice | None, *, is_pointed: bool = False) -> None:
        """The wind's heel, the damping and the confirmation, which are also the tool tip."""
        more, confirmation = [], ""
        if cell and advice and cell.acceptable is not None:
            more = [wording.wind_heel(cell), wording.damping(cell, advice.situation.condition.loading)]
            confirmation = _confirmation(cell, advice, is_pointed)
        self.details.setText("\n".join(filter(None, [*more, confirmation])))
        self.setToolTip(self.details.text())

    def show_risk(self, shown: bool) -> None:
        """The engineer's figures: r·f and, unless it `is_brief`, the details."""
        for widget in (self._names[ROWS[-1]], self.values[ROWS[-1]]):
            widget.setVisible(shown)
        self.details.setVisible(shown and not self.is_brief)

    def show_cell(self, cell: Cell | None, sea: Sea | None, *, under_cursor: bool, not_now: str = "") -> None:
        """`not_now` says why the sea is not the present one. Nothing then gets the tick of acceptable."""
        self.heading.setText(("UNDER THE CURSOR" if under_cursor else "OWN SHIP") + (not_now and f", {not_now}"))
        self.symbol.show_tone(tone_of_cell(cell))
        if not_now and cell and cell.acceptable:
            self.symbol.show_tone("unknown")
        if cell is None or sea is None:
            self.place.setText(NOTHING)
            self.verdict.setText("No result")
        else:
            meeting = wording.encounter(cell.course_deg, sea.dominant.from_deg).partition(",")[0]
            self.place.setText(wording.course_and_speed(cell))
            word = wording.verdict_word(cell).capitalize()
            words = f"{word}: {wording.grade(cell)}" if tone_of_cell(cell) == "over" else f"{word} · {meeting}"
            self.verdict.setText(f"{word} in that sea only" if not_now and cell.acceptable else words)
        figures = (
            (NOTHING,) * len(ROWS) if cell is None or sea is None or cell.acceptable is None else _figures(cell, sea)
        )
        for value, text in zip(self.values.values(), figures, strict=True):
            value.setText(text)
