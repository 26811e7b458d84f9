"""The verdict in words, with the nearest safe alternatives."""

from datetime import UTC, datetime
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout

from shipguide.base.constants import HOUR
from shipguide.gui.advice.controller import Phase, State
from shipguide.gui.drawing import cell_tone
from shipguide.gui.palette import SMALL_PX
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Symbol, button, label, set_tone
from shipguide.guidance import wording
from shipguide.guidance.advice import Advice, Alternative, Cell
from shipguide.sea.forecast import LATER_AFTER, Reading, time_text

if TYPE_CHECKING:
    from shipguide.gui.ahead.words import Coming

HEIGHT = 96
MAX_ALTERNATIVES = 3
MAX_ERROR_LENGTH = 200
OLD_SEA_S = 6 * HOUR  # the usual interval between forecasts
CLOCK_SLACK_S = 600.0  # if the clock is set back further, the age of the sea is not known
UNKNOWN, ALTERING = "UNKNOWN", "ALTERING"  # why a verdict is not for what the sensors show

EXAMPLE, OLD_LOADING = "EXAMPLE", "OLD LOADING"
NOT_NOW = ("OLD SEA", "OLD FORECAST", "LATER SEA", EXAMPLE)  # the words for a sea that is not the present one

_CHANGES = {"speed": "Speed: ", "course": "Turn: ", "both": "Both: "}


class Summary(NamedTuple):
    tone: str
    word: str
    reason: str
    detail: str = ""  # before the buttons
    offers: tuple[Alternative, ...] = ()
    margin: str = ""
    until: str = ""
    note: str = ""
    is_verdict: bool = False
    ahead: str = ""  # the zone to avoid that is coming


class Standing(NamedTuple):
    """What else bears on the verdict."""

    is_example: bool = False  # the sea is the invented one of the first start
    stale_loading: str = ""  # why
    coming: "Coming | None" = None
    is_looking: bool = False  # for what is coming
    danger_lasts: str = ""  # until when, if she is in a zone to avoid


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
            return Summary("fault", "OLD FORECAST", why, note=there)
        if reading.time - now > LATER_AFTER:
            tone = "avoid" if cell and cell.acceptable is False else "unknown"
            return Summary(tone, "LATER SEA", f"This sea is for {time_text(reading.time)}, not for now.", note=there)
    if is_old(sea_age_s):
        age = f"{wording.duration(sea_age_s)} old" if sea_age_s > 0 else "of unknown age, as the clock was set back"
        reason = f"This sea is {age}. Enter the present one, or confirm that it still holds."
        return Summary("fault", "OLD SEA", reason, f"In the old sea: {wording.verdict(advice)}")
    if advice.situation.course_deg is None:
        reason = "Enter own course and speed, or click the polar and press Adopt."
        return Summary("unknown", "NO COURSE", reason, wording.overview(advice), is_verdict=True)
    if cell is None:
        return Summary("unknown", "UNKNOWN", "This course and speed have no result. Do not take them as safe.")
    word = "CAUTION" if cell.verdict == "acceptable" and cell.cautions else wording.verdict_word(cell)
    reason = f"{wording.reason(cell, sea)} {wording.cautions(cell)}".strip()
    offers = advice.alternatives or ((advice.least_bad,) if advice.least_bad else ())
    margin = "" if cell.acceptable is None else wording.margin(cell, sea)
    if bounds := wording.edge(cell).partition(": ")[2].rstrip("."):  # height to spare is no comfort there
        margin = "danger close by" if "," in bounds else bounds
    is_verdict = cell.acceptable is not None
    return Summary(cell_tone(cell), word, reason, _second_line(advice, cell), offers, margin, is_verdict=is_verdict)


def _in_standing(summary: Summary, advice: Advice | None, standing: Standing) -> Summary:
    if advice is None:
        return summary
    if standing.is_example:
        reason = "This sea is invented, so this is no advice. Enter the sea, or open a forecast."
        return Summary("unknown", EXAMPLE, reason, note=f"In the example: {wording.verdict(advice)}")
    if not (summary.is_verdict and advice.present):
        return summary
    if not advice.present.acceptable:
        return summary._replace(until=standing.danger_lasts)
    if standing.stale_loading:
        reason = f"{standing.stale_loading} Enter the present loading, or confirm that it still holds."
        return Summary("fault", OLD_LOADING, reason, note=f"With that loading: {wording.verdict(advice)}")
    if (coming := standing.coming) is None:
        return summary._replace(until="now; looking ahead…" if standing.is_looking else "now; no outlook")
    tone = "caution" if coming.is_near and summary.tone == "acceptable" else summary.tone
    summary = summary._replace(tone=tone, until=coming.until, note=coming.note)
    if coming.is_calm:
        return summary._replace(reason=f"{summary.reason} {coming.line}")
    return summary._replace(ahead=coming.line, detail=coming.order, offers=coming.offers)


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
    return "  ".join(f"▲ {wording.course_and_speed(each)}: {each.warning}" for each in warned)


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
        self.word, self.margin, self.until = label(role="verdict"), label(), label(role="figure")
        self.reason, self.detail, self.note = label(role="reason", wrap=True), label(), label(role="small", wrap=True)
        self.ahead = label(role="figure", wrap=True)
        for text in (self.reason, self.ahead, self.note):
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
        second.addStretch()
        group.idClicked.connect(self._choose)
        self.confirm.clicked.connect(self.confirmed)
        verdict, lines = QVBoxLayout(), QVBoxLayout()
        verdict.setSpacing(0)
        verdict.addStretch()
        verdict.addWidget(self.word)
        verdict.addWidget(self.until)
        verdict.addWidget(self.margin)
        verdict.addStretch()
        lines.setSpacing(2)
        lines.addStretch()
        lines.addWidget(self.reason)
        lines.addWidget(self.ahead)
        lines.addLayout(second)
        lines.addWidget(self.note)
        lines.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(16, 4, 12, 4)
        row.setSpacing(14)
        self.word.setMinimumWidth(200)
        row.addWidget(self.symbol)
        row.addLayout(verdict)
        row.addLayout(lines, 1)

    def show_state(
        self,
        state: State,
        sea_age_s: float,
        reading: Reading | None = None,
        doubt: tuple[str, str] | None = None,
        standing: Standing | None = None,
    ) -> None:
        summary = _in_standing(_summary(state, sea_age_s, reading), state.advice, standing or Standing())
        self.not_now = summary.word if summary.word in NOT_NOW else ""
        if doubt and summary.tone != "fault" and (doubt[0], summary.tone) != (ALTERING, "avoid"):
            summary = Summary("fault" if doubt[0] == UNKNOWN else "unknown", *doubt)
        self.caveat = None if summary.is_verdict else (summary.word, summary.reason)
        self.symbol.show_tone(summary.tone)
        self.word.setText(summary.word)
        self.reason.setText(summary.reason)
        if (look := f"font-size: {SMALL_PX}px" if summary.ahead else "") != self.reason.styleSheet():
            self.reason.setStyleSheet(look)  # what is coming has the stress
        for optional, text in (
            (self.ahead, summary.ahead),
            (self.detail, summary.detail),
            (self.until, summary.until),
            (self.margin, summary.margin),
            (self.note, f"{_offer_note(state.advice, summary.offers)} {summary.note}".strip()),
        ):
            optional.setText(text)
            optional.setVisible(bool(text))
        self._offers = summary.offers
        safe = () if state.advice and state.advice.least_bad in summary.offers else summary.offers
        for index, each in enumerate(self.buttons):
            each.setVisible(index < len(safe))
        for each, cell in zip(self.buttons, safe, strict=False):
            change = "" if summary.ahead else _CHANGES.get(cell.change, "")
            each.setText(f"{change}{wording.course_and_speed(cell)}{' ▲' if cell.warning else ''}")
            each.setToolTip(f"Allows {wording.allowed_height(cell)}. {cell.warning or ''}")
        self.least_bad.setVisible(bool(summary.offers) and not safe)
        self.least_bad.setText(wording.course_and_speed(summary.offers[0]) if summary.offers else "")
        self.confirm.setVisible(summary.word == "OLD SEA")
        set_tone(self, summary.tone)

    def _choose(self, index: int) -> None:
        cell = self._offers[index]
        self.chosen.emit(cell.course_deg, cell.speed_kn)
