"""The panel beside the banner, for what is not the verdict: a trial, a later hour, or a question to the officer."""

from datetime import UTC, datetime
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout

from shipguide.gui.bridge.preview import Preview
from shipguide.gui.palette import SMALL_PX
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Fitted, Symbol, button, column_of
from shipguide.guidance import wording
from shipguide.guidance.voyage.passage import Step
from shipguide.watch.banner import tone_of_cell

ADOPT, BACK, BACK_TO_NOW = "Adopt", "Back", "Back to now"
SET_UP, HOLDS, CHANGE = "Set up my ship…", "It still holds", "Change it…"


class Remark(NamedTuple):
    tone: str
    title: str
    text: str
    actions: tuple[str, ...]


EXAMPLE_SHIP = Remark("", "This is an example ship", "Her figures say nothing of yours.", (SET_UP,))


def later_text(step: Step) -> str:
    return f"{step.time:%H:%M} UTC, in {wording.time_left(step.time - datetime.now(UTC))}"


def loading_remark(why: str) -> Remark:
    return Remark("fault", "Is the loading still right?", why, (HOLDS, CHANGE))


def preview_remark(preview: Preview, *, can_adopt: bool, doubt: str) -> Remark:
    """Only a trial in the present sea gets the tick of acceptable. `doubt` is the banner's, such as OLD SEA."""
    cell, step, trial = preview.cell, preview.step, preview.trial
    if cell is None:
        tone, text = "unknown", preview.problem or "Working…"
    else:
        word = wording.heading(wording.verdict_word(cell), wording.qualifier(cell, None))
        tone = "unknown" if cell.acceptable and (step or doubt) else tone_of_cell(cell)
        hazard = ", ".join(cell.cautions) if cell.acceptable else wording.cause(cell)
        text = f"{word}{f': {hazard}' if hazard else ''}. {wording.edge(cell)}".strip()
        if step:
            text = f"{'Trial ' * bool(trial)}{wording.course_and_speed(cell)} then: {text}"
        elif doubt and cell.acceptable is None:
            text = f"Would be {wording.heading(word, doubt)}."
        else:
            text = f"In that sea only: {text}" if doubt else f"Would be {text}"
    if step:
        return Remark(tone, f"LATER: {later_text(step)}", text, (BACK_TO_NOW,))
    assert trial is not None
    title = f"TRIAL: {wording.bearing(trial[0])} at {round(trial[1], 1):g} kn, not steered"
    return Remark(tone, title, text, (ADOPT, BACK) if can_adopt else (BACK,))


class Aside(QFrame):
    pressed = Signal(str)  # one of the actions

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.setObjectName("aside")
        self._theme = theme
        self.symbol, self.title, self.text = (
            Symbol(theme, 18),
            Fitted((SMALL_PX, 12), bold=True),
            Fitted((SMALL_PX, 12)),
        )
        self.title.setFixedHeight(18)
        self.buttons = {name: button(name) for name in (ADOPT, BACK, BACK_TO_NOW, SET_UP, HOLDS, CHANGE)}
        top, row = QHBoxLayout(), QHBoxLayout()
        top.setSpacing(5)
        row.setSpacing(6)
        top.addWidget(self.symbol)
        top.addWidget(self.title, 1)
        for name, each in self.buttons.items():
            row.addWidget(each, 1)
            each.clicked.connect(lambda _=False, name=name: self.pressed.emit(name))
        column = column_of(self, top, self.text, row)
        column.setContentsMargins(8, 3, 8, 4)
        column.setSpacing(1)
        column.setStretch(1, 1)
        theme.changed.connect(self._dress)
        self._dress()

    def show_remark(self, remark: Remark | None) -> None:
        self.setVisible(remark is not None)
        if remark is not None:
            self.symbol.show_tone(remark.tone)
            self.symbol.setVisible(bool(remark.tone))
            self.title.setText(remark.title)
            self.text.setText(remark.text)
            for name, each in self.buttons.items():
                each.setVisible(name in remark.actions)

    def _dress(self) -> None:
        p = self._theme.palette
        self.setStyleSheet(f"#aside {{ background: {p.panel}; border: 2px dashed {p.secondary}; border-radius: 8px; }}")
