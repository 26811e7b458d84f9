"""The verdict in words, with the nearest safe alternatives."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout

from shipguide.gui.palette import BODY_PX, SMALL_PX, font
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import TARGET_PX, Symbol, button, label, set_tone, text_height
from shipguide.guidance import wording
from shipguide.guidance.advice import Alternative
from shipguide.watch.banner import banner_of
from shipguide.watch.state import State

HEIGHT = 106
MAX_ALTERNATIVES = 3

_EDGE_PX, _AIR_PX = 3, 8  # the widest border, and the room that is left free if it can be
# The type of the reason and of what is coming, in pixels: the first pair with which all the words fit.
_SIZES = ((18, 18), (BODY_PX, 18), (SMALL_PX, 18), (SMALL_PX, BODY_PX), (SMALL_PX, SMALL_PX))
_CHANGES = {"speed": "Speed: ", "course": "Turn: ", "both": "Both: "}


class Banner(QFrame):
    """Many words are set smaller, so that it keeps its height. It grows only if they would else be cut off."""

    chosen = Signal(float, float)  # course and speed
    confirmed = Signal()  # that an old sea still holds

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self.setFixedHeight(HEIGHT)
        self.symbol = Symbol(theme, 52)
        self.word, self.margin, self.until = label(role="verdict"), label(), label(role="figure")
        self.reason, self.detail, self.note = label(wrap=True), label(), label(role="small", wrap=True)
        self.qualifier, self.ahead = label(role="figure"), label(wrap=True)
        for text in (self.reason, self.ahead, self.note):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.detail.setMinimumSize(1, TARGET_PX)
        self.buttons = [button("", "alternative") for _ in range(MAX_ALTERNATIVES)]
        self.least_bad, self.confirm = button("", "least bad"), button("")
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
        verdict.addWidget(self.qualifier)
        verdict.addWidget(self.until)
        verdict.addWidget(self.margin)
        verdict.addStretch()
        lines.setSpacing(0)
        lines.addStretch()
        lines.addWidget(self.reason)
        lines.addWidget(self.ahead)
        lines.addLayout(second)
        lines.addWidget(self.note)
        lines.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(16, 0, 12, 0)
        row.setSpacing(14)
        self.word.setMinimumWidth(200)
        row.addWidget(self.symbol)
        row.addLayout(verdict)
        row.addLayout(lines, 1)

    def show_state(self, state: State) -> None:
        summary = banner_of(state)
        self.symbol.show_tone(summary.tone)
        self.word.setText(summary.word)
        is_apart = state.shown and not summary.ahead  # what she has shown then has a line of its own
        self.reason.setText(
            summary.reason.replace(f" {state.shown}", f"\n{state.shown}") if is_apart else summary.reason
        )
        for optional, text in (
            (self.ahead, summary.ahead),
            (self.detail, summary.detail),
            (self.until, summary.until),
            (self.margin, summary.margin),
            (self.qualifier, summary.qualifier),
            (self.note, summary.note),
            (self.confirm, summary.confirmation),
        ):
            optional.setText(text)
            optional.setVisible(bool(text))
        self._offers = summary.offers
        safe = () if summary.is_least_bad else summary.offers
        for index, each in enumerate(self.buttons):
            each.setVisible(index < len(safe))
        for each, cell in zip(self.buttons, safe, strict=False):
            each.setToolTip(f"Allows {wording.allowed_height(cell)}. {cell.warning or ''}")
        self.least_bad.setVisible(bool(summary.offers) and not safe)
        self.least_bad.setText(wording.course_and_speed(summary.offers[0]) if summary.offers else "")
        set_tone(self, summary.tone)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _name_offers(self, *, with_changes: bool) -> None:
        for each, cell in zip(self.buttons, self._offers, strict=False):
            change = _CHANGES.get(cell.change, "") * with_changes
            each.setText(f"{change}{wording.course_and_speed(cell)}{' ▲' if cell.warning else ''}")
        if layout := self.layout():
            layout.activate()

    def _fit(self) -> None:
        self._name_offers(with_changes=not self.ahead.text())
        if self.isVisible() and self.detail.width() < self.detail.sizeHint().width():
            self._name_offers(with_changes=False)
        width, has_row = self.reason.width(), bool(self._offers or self.detail.text() or self.confirm.text())
        rest = TARGET_PX * has_row + text_height(self.note.text(), font(SMALL_PX), width) + 2 * _EDGE_PX
        for reason_px, ahead_px in _SIZES[bool(self.ahead.text()) :]:  # what is coming has the stress
            faces = {self.reason: font(reason_px), self.ahead: font(ahead_px, bold=True)}
            height = rest + sum(text_height(each.text(), face, width) for each, face in faces.items())
            if height <= HEIGHT - _AIR_PX:
                break
        for each, face in faces.items():
            each.setFont(face)
        self.setFixedHeight(min(max(height, HEIGHT), 2 * HEIGHT) if self.isVisible() else HEIGHT)

    def _choose(self, index: int) -> None:
        cell = self._offers[index]
        self.chosen.emit(cell.course_deg, cell.speed_kn)
