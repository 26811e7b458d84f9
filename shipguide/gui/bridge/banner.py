"""The verdict in words, with the nearest safe alternatives."""

from datetime import UTC, datetime
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout

from shipguide.base.constants import HOUR
from shipguide.gui.advice.controller import Phase, State
from shipguide.gui.drawing import cell_tone
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Symbol, button, label, set_tone
from shipguide.guidance import wording
from shipguide.guidance.advice import Advice, Alternative, Cell
from shipguide.sea.forecast import CURRENT_WITHIN, Reading, time_text

HEIGHT = 84
MAX_ALTERNATIVES = 3
MAX_ERROR_LENGTH = 200
OLD_SEA_S = 6 * HOUR  # the usual interval between forecasts
CLOCK_SLACK_S = 600.0  # if the clock is set back further, the age of the sea is not known
UNKNOWN, ALTERING, TRIAL = "UNKNOWN", "ALTERING", "TRIAL"  # why a verdict is not for what the sensors show

NOT_NOW = ("OLD SEA", "OLD FORECAST", "LATER SEA")  # the words for a sea that is not the present one

_CHANGES = {"speed": "Speed: ", "course": "Turn: ", "both": "Both: "}


class Summary(NamedTuple):
    tone: str
    word: str
    reason: str
    detail: str = ""  # before the buttons
    offers: tuple[Alternative, ...] = ()
    margin: str = ""


def is_old(sea_age_s: float) -> bool:
    return not -CLOCK_SLACK_S <= sea_age_s <= OLD_SEA_S


def _summary(state: State, sea_age_s: float, reading: Reading | None = None) -> Summary:
    if state.phase is Phase.REFUSED:
        return Summary("fault", "NO VERDICT", _sentence(state.message))
    if state.phase is Phase.FAILED:
        detail = " ".join(state.message.split())[:MAX_ERROR_LENGTH]
        return Summary("fault", "NO VERDICT", "The calculation failed. Take no course or speed as safe.", detail)
    advice = state.advice
    if advice is None:
        if state.phase is Phase.WORKING:
            return Summary("unknown", "WORKING", "No verdict yet for these inputs.")
        return Summary("unknown", "UNKNOWN", "Stopped before there was a result for these inputs.")
    cell, sea = advice.present, advice.situation.sea
    if reading is not None and reading.time is not None:
        now, there = datetime.now(UTC), f"In that sea: {wording.verdict(advice)}"
        there = "Open a forecast that covers the present, or enter the sea." if sea.withheld else there
        if why := reading.not_current(now):
            return Summary("fault", "OLD FORECAST", why, there)
        if reading.time - now > CURRENT_WITHIN:
            return Summary("unknown", "LATER SEA", f"This sea is for {time_text(reading.time)}, not for now.", there)
    if is_old(sea_age_s):
        age = f"{wording.duration(sea_age_s)} old" if sea_age_s > 0 else "of unknown age, as the clock was set back"
        reason = f"This sea is {age}. Enter the present one, or confirm that it still holds."
        return Summary("fault", "OLD SEA", reason, f"In the old sea: {wording.verdict(advice)}")
    if advice.situation.course_deg is None:
        return Summary(
            "unknown", "NO COURSE", "Enter own course and speed, or click the polar.", wording.overview(advice)
        )
    if cell is None:
        return Summary("unknown", "UNKNOWN", "This course and speed have no result. Do not take them as safe.")
    word = "CAUTION" if cell.verdict == "acceptable" and cell.cautions else wording.verdict_word(cell)
    reason = f"{wording.reason(cell, sea)} {wording.cautions(cell)}".strip()
    offers = advice.alternatives or ((advice.least_bad,) if advice.least_bad else ())
    margin = "" if cell.acceptable is None else wording.margin(cell, sea)
    return Summary(cell_tone(cell), word, reason, _second_line(advice, cell), offers, margin)


def _second_line(advice: Advice, cell: Cell) -> str:
    coarse = "First estimate, on the cautious side. " if advice.progress < 1.0 else ""
    if advice.alternatives:
        return f"{coarse}Nearest safe:"
    if advice.least_bad:
        wanting = "free of cautions" if advice.least_bad.acceptable else "safe"
        return f"Nothing within reach is {wanting}. Least bad:"
    if not cell.acceptable:
        return coarse + wording.overview(advice)
    meeting = wording.encounter(cell.course_deg, advice.situation.sea.dominant.from_deg).capitalize()
    return f"{coarse}{meeting}. Largest roll to expect in three hours: {wording.expected_roll(cell)}."


def _offer_note(advice: Advice | None, offers: tuple[Alternative, ...]) -> str:
    if advice and advice.least_bad in offers and (cell := advice.least_bad):
        verdict = "" if cell.acceptable else f"Still to be avoided: it allows {wording.allowed_height(cell)}."
        return " ".join(part for part in (verdict, wording.cautions(cell), cell.warning) if part)
    warned = [each for each in offers if each.warning]
    return "\n".join(f"▲ {wording.course_and_speed(each)}: {each.warning}" for each in warned)


def _sentence(message: str) -> str:
    """A message may begin with a file's name, whose case has to be kept."""
    return message[0].upper() + message[1:] if message.startswith(("the ", "enter ")) else message


class Banner(QFrame):
    chosen = Signal(float, float)  # course and speed
    confirmed = Signal()  # that an old sea still holds

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self.setMinimumHeight(HEIGHT)
        self.symbol = Symbol(theme, 52)
        self.word, self.margin = label(role="verdict"), label()
        self.reason, self.detail, self.note = label(role="reason", wrap=True), label(), label(role="small", wrap=True)
        for text in (self.reason, self.note):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.detail.setMinimumSize(1, 34)
        self.buttons = [button("", "alternative") for _ in range(MAX_ALTERNATIVES)]
        self.least_bad, self.confirm = button("", "least bad"), button("The sea still holds")
        self.caveat: tuple[str, str] | None = None  # the word and the reason that stand in place of a verdict
        self.not_now = ""  # one of NOT_NOW, while it applies
        self._offers: tuple[Alternative, ...] = ()
        group, second = QButtonGroup(self), QHBoxLayout()
        second.setSpacing(8)
        for index, each in enumerate((*self.buttons, self.least_bad)):
            group.addButton(each, index % MAX_ALTERNATIVES)
        for part in (self.confirm, self.detail, *self.buttons, self.least_bad):
            second.addWidget(part)
        second.addWidget(self.note, 1)
        group.idClicked.connect(self._choose)
        self.confirm.clicked.connect(self.confirmed)
        verdict, lines = QVBoxLayout(), QVBoxLayout()
        verdict.setSpacing(0)
        verdict.addStretch()
        verdict.addWidget(self.word)
        verdict.addWidget(self.margin)
        verdict.addStretch()
        lines.setSpacing(4)
        lines.addWidget(self.reason)
        lines.addLayout(second)
        row = QHBoxLayout(self)
        row.setContentsMargins(16, 7, 12, 7)
        row.setSpacing(14)
        self.word.setMinimumWidth(214)
        row.addWidget(self.symbol)
        row.addLayout(verdict)
        row.addLayout(lines, 1)

    def show_state(
        self, state: State, sea_age_s: float, reading: Reading | None = None, doubt: tuple[str, str] | None = None
    ) -> None:
        summary = _summary(state, sea_age_s, reading)
        self.not_now = summary.word if summary.word in NOT_NOW else ""
        if doubt and summary.tone != "fault" and (doubt[0], summary.tone) != (ALTERING, "avoid"):
            tried = f"If steered: {wording.verdict(state.advice)}" if doubt[0] == TRIAL and state.advice else ""
            summary = Summary("fault" if doubt[0] == UNKNOWN else "unknown", *doubt, tried)
        is_verdict = summary.tone in ("acceptable", "avoid", "caution") or summary.word == "NO COURSE"
        self.caveat = None if is_verdict else (summary.word, summary.reason)
        self.symbol.show_tone(summary.tone)
        self.word.setText(summary.word)
        self.reason.setText(summary.reason)
        self.note.setText(_offer_note(state.advice, summary.offers))
        for optional, text in ((self.detail, summary.detail), (self.margin, summary.margin)):
            optional.setText(text)
            optional.setVisible(bool(text))
        self._offers = summary.offers
        safe = summary.offers if state.advice and state.advice.alternatives else ()
        for index, each in enumerate(self.buttons):
            each.setVisible(index < len(safe))
        for each, cell in zip(self.buttons, safe, strict=False):
            each.setText(f"{_CHANGES[cell.change]}{wording.course_and_speed(cell)}{' ▲' if cell.warning else ''}")
            each.setToolTip(f"Allows {wording.allowed_height(cell)}. {cell.warning or ''}")
        self.least_bad.setVisible(bool(summary.offers) and not safe)
        self.least_bad.setText(wording.course_and_speed(summary.offers[0]) if summary.offers else "")
        self.confirm.setVisible(summary.word == "OLD SEA")
        set_tone(self, summary.tone)

    def _choose(self, index: int) -> None:
        cell = self._offers[index]
        self.chosen.emit(cell.course_deg, cell.speed_kn)
