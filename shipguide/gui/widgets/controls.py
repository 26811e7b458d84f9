"""Small controls, sized for a trackball."""

import math
from collections.abc import Iterable, Sequence
from html import escape

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QStyledItemDelegate,
    QVBoxLayout,
    QWidget,
)

from shipguide.base.errors import InputError
from shipguide.gui.drawing import draw_symbol, pen, polygon
from shipguide.gui.palette import BODY_PX, SMALL_PX, font
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.caret import Caret
from shipguide.watch.entries import typed_number

TARGET_PX = 34


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """A label that never reads its text as markup. `role` picks its look in the theme."""
    result = QLabel()
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setText(text)
    result.setProperty("role", role)
    result.setWordWrap(wrap)
    return result


def button(text: str, role: str = "") -> QPushButton:
    result = QPushButton(text)
    result.setProperty("role", role)
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return result


def text_field(name: str, empty: str, width: int) -> QLineEdit:
    """`empty` is shown faintly while nothing is typed."""
    result = QLineEdit()
    Caret(result)
    result.setAccessibleName(name)
    result.setPlaceholderText(empty)
    result.setFixedWidth(width)
    return result


def field_row(name: str, field: QWidget, unit: str) -> QHBoxLayout:
    """A caption, a field and its unit. An ampersand in the name marks the field's Alt key."""
    caption, suffix, row = label(name), label(unit, "quiet"), QHBoxLayout()
    caption.setBuddy(field.focusProxy() or field)
    suffix.setFixedWidth(20)
    row.setSpacing(4)
    row.addWidget(caption, 1)
    row.addWidget(field)
    row.addWidget(suffix)
    return row


def column_of(owner: QWidget, *parts: QWidget | QLayout) -> QVBoxLayout:
    """Lay the parts out one under another, with no margin."""
    column = QVBoxLayout(owner)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(3)
    for part in parts:
        if isinstance(part, QWidget):
            column.addWidget(part)
        else:
            column.addLayout(part)
    return column


class Elided(QLabel):
    """One line of plain text that takes the room there is, and ends in dots if that is too little."""

    def __init__(self, role: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), text)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            self.setToolTip(f"<p>{escape(self.text())}</p>" if self.text() else "")
        return super().event(event)


class Fitted(QLabel):
    """Plain text that takes the room there is, in the largest of these sizes of type at which it is whole."""

    def __init__(self, sizes_px: Sequence[int] = (BODY_PX, SMALL_PX), *, bold: bool = False) -> None:
        super().__init__()
        self._fonts = [font(size, bold=bold) for size in sizes_px]
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def setText(self, text: str) -> None:
        super().setText(text)
        self.setToolTip(f"<p>{escape(text)}</p>" if text else "")
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        fitting = (each for each in self._fonts if text_height(self.text(), each, self.width()) <= self.height())
        self.setFont(next(fitting, self._fonts[-1]))


def text_height(text: str, face: QFont, width: int) -> int:
    """That of wrapped text."""
    return QFontMetrics(face).boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, text).height() if text else 0


class Card(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")


def set_tone(frame: QFrame, tone: str) -> None:
    """Tint a banner: "acceptable", "marginal", "over", "avoid", "caution" or "fault". Any other leaves it plain."""
    if tone != frame.property("tone"):
        frame.setProperty("tone", tone)
        frame.style().unpolish(frame)
        frame.style().polish(frame)
        frame.update()


class Symbol(QWidget):
    """The shape that goes with a verdict's colour."""

    def __init__(self, theme: Theme, size: int, tone: str = "unknown") -> None:
        super().__init__()
        self._theme, self.tone = theme, tone
        self.setFixedSize(size, size)

    def show_tone(self, tone: str) -> None:
        self.tone = tone
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_symbol(painter, QRectF(self.rect()), self.tone, self._theme.palette)


class Switch(QWidget):
    """A row of buttons, of which one is down."""

    selected = Signal(str)

    def __init__(self, names: Iterable[str], role: str = "") -> None:
        super().__init__()
        self.buttons = {name: button(name, role) for name in names}
        row, group = QHBoxLayout(self), QButtonGroup(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(4)
        for each in self.buttons.values():
            each.setCheckable(True)
            group.addButton(each)
            row.addWidget(each)
        group.buttons()[0].setChecked(True)
        group.buttonToggled.connect(self._toggled)

    @property
    def current(self) -> str:
        return next(name for name, each in self.buttons.items() if each.isChecked())

    def select(self, name: object) -> None:
        """A name that it does not have is ignored."""
        if isinstance(name, str) and name in self.buttons:
            self.buttons[name].setChecked(True)

    def _toggled(self, which: QPushButton, down: bool) -> None:
        if down:
            self.selected.emit(next(name for name, each in self.buttons.items() if each is which))


class Choice(QComboBox):
    """A drop-down list that a stray turn of the wheel does not change."""

    def __init__(self, theme: Theme, name: str) -> None:
        super().__init__()
        self._theme = theme
        self.setAccessibleName(name)
        self.setItemDelegate(QStyledItemDelegate(self))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(self._theme.palette.secondary, 1.8))
            painter.drawPolyline(polygon((-5, -2), (0, 3), (5, -2)).translated(self.width() - 16, self.height() / 2))


class NumberField(QWidget):
    """A number between a minus and a plus button.

    A spin box would silently clamp or ignore what is typed, and leave a verdict beside a figure that it is not for.
    Here the text is the value, and bad text is an error. `span` bounds only the buttons and the arrow keys.
    """

    changed = Signal()

    def __init__(self, name: str, step: float, span: tuple[float, float], *, bearing: bool = False) -> None:
        super().__init__()
        self._name, self._step, self.span, self._bearing = name, step, span, bearing
        self._start = span[0]
        self.edit = text_field(name, "", 62)
        self.edit.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.edit.textChanged.connect(self.changed)
        self.minus, self.plus = self._stepper("−"), self._stepper("+")
        self.minus.clicked.connect(self._step_down)
        self.plus.clicked.connect(self._step_up)
        self.setFocusProxy(self.edit)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        for widget in (self.minus, self.edit, self.plus):
            row.addWidget(widget)

    def value(self) -> float | None:
        """None if the field is empty. A decimal comma is understood."""
        return typed_number(self._name, self.edit.text())

    def required(self) -> float:
        number = self.value()
        if number is None:
            raise InputError(f"enter {self._name}")
        return number

    def set_value(self, number: float) -> None:
        self.edit.setText(f"{round(number, 2) % 360:03g}" if self._bearing else f"{round(number, 2):g}")

    def set_default(self, default: float | None, start: float, nothing: str = "none") -> None:
        """Show what applies while the field is empty. With no default, the buttons step from `start`."""
        self._start = start if default is None else default
        self.edit.setPlaceholderText(nothing if default is None else f"{default:g}")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Up:
            self._step_up()
        elif event.key() == Qt.Key.Key_Down:
            self._step_down()
        else:
            super().keyPressEvent(event)

    def _stepper(self, sign: str) -> QPushButton:
        result = button(sign, "step")
        result.setFixedWidth(TARGET_PX)
        result.setAutoRepeat(True)
        result.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return result

    def _step_up(self) -> None:
        self._move(1)

    def _step_down(self) -> None:
        self._move(-1)

    def _move(self, direction: int) -> None:
        """To the next multiple of the step."""
        try:
            now = self.value()
        except InputError:
            now = None
        steps = direction * min(max(self._start if now is None else now, -1e6), 1e6) / self._step
        number = direction * (math.floor(steps + 1e-6) + 1) * self._step
        self.set_value(number if self._bearing else min(max(number, self.span[0]), self.span[1]))
