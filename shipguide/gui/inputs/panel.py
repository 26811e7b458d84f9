"""Own ship, and under her four sections of which one is open. A closed one still says what it holds."""

import math
from functools import partial
from typing import cast

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QPainter, QPaintEvent, QShortcut
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from shipguide.gui.context import Context
from shipguide.gui.drawing import pen, polygon
from shipguide.gui.inputs.depth import DepthInput
from shipguide.gui.inputs.limits import LimitsInput
from shipguide.gui.inputs.loading import LoadingInput
from shipguide.gui.inputs.own_ship import OwnShipInput
from shipguide.gui.inputs.sea import SeaInput
from shipguide.gui.inputs.wind import WindInput
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Card, Elided, button, column_of, label
from shipguide.guidance import wording
from shipguide.watch.state import State

COMPARE, CALIBRATE = "Compare loadings", "Calibrate"
_STANDARDS = {"saved": " · her standard", "given": " · typed standard"}


class Header(QPushButton):
    def __init__(self, theme: Theme, title: str, body: QWidget) -> None:
        super().__init__()
        self._theme, self.summary, self.age = theme, Elided("small"), Elided("quiet")
        self.age.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setProperty("role", "section")
        self.setAccessibleName(title)
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        top = QHBoxLayout()
        top.addWidget(label(title, "heading"))
        top.addWidget(self.age, 1)
        column = column_of(self, top, self.summary)
        column.setContentsMargins(0, 4, 16, 4)
        column.setSpacing(0)
        body.hide()
        self.toggled.connect(body.setVisible)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        points = ((-5, -2), (0, 3), (5, -2)) if self.isChecked() else ((-2, -5), (3, 0), (-2, 5))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(self._theme.palette.secondary, 1.8))
            painter.drawPolyline(polygon(*points).translated(self.width() - 8, self.height() / 2))


class InputPanel(Card):
    page_wanted = Signal(str)  # of Analysis

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.own_ship, self.sea, self.wind = OwnShipInput(context), SeaInput(context), WindInput(context)
        self.loading, self.limits = LoadingInput(context), LimitsInput(context)
        self.water, wind_and_depth = DepthInput(context), QWidget()
        column_of(wind_and_depth, self.wind, self.water).setSpacing(8)
        self.compare, self.calibrate = button("Compare…", "chip"), button("Calibrate…", "chip")
        self._offer_pages()
        self.headers: dict[str, Header] = {}
        page, scroll, exclusive = QWidget(), QScrollArea(), QButtonGroup(self)
        column = QVBoxLayout(page)
        column.setContentsMargins(13, 7, 11, 0)
        column.setSpacing(0)
        column.addWidget(self.own_ship)
        column.addSpacing(4)
        sections = (
            ("sea", "SEA", self.sea),
            ("wind", "WIND AND DEPTH", wind_and_depth),
            ("loading", "SHIP AND LOADING", self.loading),
            ("limits", "LIMITS", self.limits),
        )
        for key, title, group in sections:
            self.headers[key] = Header(context.theme, title, group)
            group.setContentsMargins(0, 0, 0, 4)
            exclusive.addButton(self.headers[key])
            column.addWidget(self.headers[key])
            column.addWidget(group)
        column.addStretch()
        scroll.setWidgetResizable(True)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(page)
        column_of(self, scroll)
        self._keys: dict[QShortcut, list[QWidget]] = {}
        for key, _, group in sections:
            self._add_keys(self.headers[key], group)
        self.headers["sea"].setChecked(True)
        context.entered.connect(self.show_entries)
        context.changed.connect(self.show_entries)
        self.show_entries()

    def show_entries(self) -> None:
        for group in (self.own_ship, self.sea, self.wind, self.water, self.loading, self.limits):
            group.show_entry()
        self._enable_keys()

    def show_state(self, state: State) -> None:
        condition, rules = state.condition, state.rules
        for group in (self.own_ship, self.wind, self.water, self.loading, self.limits):
            group.show_state(state)
        self.calibrate.setEnabled(bool(state.is_prepared))
        summaries = dict.fromkeys(self.headers, "") | {"wind": state.wind}
        if state.sea:
            sea = state.sea
            several = f"{len(sea.systems)} systems, together Hs {sea.hs_m:.1f} m"
            summaries["sea"] = several if len(sea.systems) > 1 else wording.describe_system(sea.dominant, 1)
        if state.situation and (depth_m := state.situation.sea.depth_m):
            summaries["wind"] = f"{state.wind.rpartition(': ')[2]} · depth {depth_m:.0f} m"
        if condition:
            ship = self.loading.ships.currentText()
            summaries["loading"] = f"GM {condition.gm_m:.2f} m · {condition.loading.name} · {ship}"
        if rules:
            limits, standard = rules.applied_limits, _STANDARDS.get(rules.standard.origin, "")
            roll = "" if limits.roll_deg is None else f" · roll {limits.roll_deg:g}°"
            roll += " (class)" * (limits.roll_origin == "class rule" and not standard)
            summaries["limits"] = f"{limits.acceleration_g:g} g{roll}{standard}"
        age_s = state.grounds.loading_age_s
        self.headers["loading"].age.setText("age unknown" if math.isinf(age_s) else wording.age(age_s))
        for key, text in summaries.items():
            self.headers[key].summary.setText(text)

    def _add_keys(self, header: Header, group: QWidget) -> None:
        """Qt heeds an underlined letter only while it is shown. The figure would else land in the last field."""
        marked: dict[str, list[QWidget]] = {}
        captions = [(each.text(), each.buddy()) for each in group.findChildren(QLabel)]
        for text, field in (*captions, *((each.text(), each) for each in group.findChildren(QCheckBox))):
            if field and (keys := QKeySequence.mnemonic(text).toString()):
                marked.setdefault(keys, []).append(field)
        for keys, fields in marked.items():
            shortcut = QShortcut(QKeySequence(keys), self)
            shortcut.activated.connect(partial(self._reach, header, fields))
            self._keys[shortcut] = fields
        header.toggled.connect(self._enable_keys)

    def _enable_keys(self) -> None:
        for shortcut, fields in self._keys.items():
            shortcut.setEnabled(not any(each.isVisibleTo(self) for each in fields))

    def _reach(self, header: Header, fields: list[QWidget]) -> None:
        """A forecast's sea has no fields, and the section's title then takes the keyboard."""
        header.setChecked(True)
        next((each for each in fields if each.isVisible()), header).setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _offer_pages(self) -> None:
        self.compare.setToolTip("See another loading beside this one, in the same sea.")
        self.calibrate.setToolTip("Find this ship's own standard R2. It needs a prepared loading.")
        self.compare.clicked.connect(lambda: self.page_wanted.emit(COMPARE))
        self.calibrate.clicked.connect(lambda: self.page_wanted.emit(CALIBRATE))
        row = QHBoxLayout()
        row.addWidget(self.compare)
        row.addWidget(self.calibrate)
        cast(QVBoxLayout, self.loading.layout()).addLayout(row)
