"""The bridge screen: lays out the widgets and joins them to the controller."""

import time
from typing import cast

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from shipguide.base.errors import InputError
from shipguide.gui.advice.controller import Controller, Phase, State
from shipguide.gui.bridge.banner import TRIAL, Banner
from shipguide.gui.bridge.blackout import BlackoutLine
from shipguide.gui.bridge.display import Display
from shipguide.gui.bridge.readout import Readout
from shipguide.gui.bridge.risk_plot import RiskPlot
from shipguide.gui.charts.figure import FigureWidget
from shipguide.gui.context import Context
from shipguide.gui.inputs.panel import InputPanel
from shipguide.gui.widgets.controls import Card, column_of
from shipguide.gui.widgets.warning_list import WarningList

LEFT_WIDTH, RIGHT_WIDTH, GAP = 290, 304, 8
GRACE_MS = 100  # a database answers within it, and the screen then need not flash grey between two answers


class BridgeScreen(QWidget):
    """`shown` is the state on the screen. The window puts `blackout` into its bottom line."""

    redrawn = Signal()

    def __init__(self, context: Context, controller: Controller, inputs: InputPanel) -> None:
        super().__init__()
        self._controller, self._theme, self.inputs = controller, context.theme, inputs
        self._context, self.shown = context, State()
        self._doubt: tuple[str, str] | None = None
        self.banner, self.display = Banner(self._theme), Display(context)
        self.readout, self.risk_plot, self.warnings = Readout(self._theme), FigureWidget(), WarningList(self._theme)
        self.polar, self.blackout = self.display.polar, BlackoutLine(context)
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MS)
        self._lay_out()
        self._grace.timeout.connect(self.show_now)
        controller.changed.connect(self._take)
        controller.ships_listed.connect(inputs.loading.show_ships)
        controller.ship_read.connect(inputs.show_ship)
        inputs.changed.connect(self.ask)
        self.banner.chosen.connect(context.steer)
        self.banner.confirmed.connect(inputs.sea.confirm)
        self.polar.pointed.connect(self._show_figures)
        self.display.arranged.connect(self._show_figures)
        self._theme.changed.connect(self._dress)
        self._dress()
        self.show_now()

    @property
    def sea_age_s(self) -> float:
        return time.time() - self.inputs.sea.dated_s

    def ask(self) -> None:
        """Put the inputs, as they stand, to the controller."""
        loaded = self.inputs.loading.picked
        try:
            loaded = self.inputs.loading.value()
            question = self.inputs.question()
        except InputError as error:
            self._controller.ask(loaded, error)
        else:
            self._controller.ask(loaded, question)

    def set_doubt(self, doubt: tuple[str, str] | None) -> None:
        """A word and a reason, shown in place of a verdict that is not for what the sensors show."""
        if doubt != self._doubt:
            self._doubt = doubt
            self.show_now()

    def add_live(self, under_own_ship: QWidget, card: QWidget) -> None:
        cast(QVBoxLayout, self.inputs.own_ship.layout()).addWidget(under_own_ship)
        card.setFixedWidth(RIGHT_WIDTH)
        self._right.insertWidget(1, card, 6)
        self.warnings.setMinimumHeight(68)

    def show_now(self) -> None:
        self._grace.stop()
        self.shown = state = self._controller.state
        self.banner.show_state(state, self.sea_age_s, self.inputs.sea.reading, self._doubt)
        self.blackout.show_age(self.sea_age_s)
        self._context.caveat = self.banner.caveat
        self.display.stamp = self.banner.not_now
        self.display.show_state(state)
        self.inputs.show_state(state)
        self._show_figures()
        notes = state.condition.notes() if state.condition else ()
        if state.polar:
            notes = tuple(dict.fromkeys(state.polar.situation.standard.warnings + state.polar.warnings))
        self.warnings.show_warnings(notes)
        self.redrawn.emit()

    def _take(self, state: State) -> None:
        was_instant = self.shown.advice is not None and self.shown.advice.source == "database"
        if not (was_instant and state.phase is Phase.WORKING and state.advice is None):
            self.show_now()
        elif not self._grace.isActive():
            self._grace.start()

    def _show_figures(self) -> None:
        state, pointed = self.shown, self.polar.cursor_cell
        cell = pointed or (state.advice.present if state.advice else None)
        if cell and cell.acceptable and not pointed and self._doubt and self._doubt[0] != TRIAL:
            cell = None
        sea = state.polar.situation.sea if state.polar else None
        self.readout.show_details(cell, state.polar if pointed else state.advice)
        self.readout.show_risk(self.display.shows_risk)
        self.risk_plot.setVisible(self.display.shows_risk)
        self.readout.show_cell(cell, sea, under_cursor=bool(pointed), not_now=self.banner.not_now)
        is_instant = state.advice is not None and state.advice.source == "database"
        if is_instant and state.phase is Phase.WORKING and state.curves is None:
            return  # the curve follows within milliseconds, and the plot should not blink
        if (plot := RiskPlot(state.curves, cell)) != self.risk_plot.figure:
            self.risk_plot.set_figure(plot)

    def _dress(self) -> None:
        self.risk_plot.set_palette(self._theme.palette)

    def _lay_out(self) -> None:
        self.inputs.setFixedWidth(LEFT_WIDTH)
        self.risk_plot.setMinimumSize(200, 150)
        figures = Card()
        figures.setMaximumHeight(540)
        column = column_of(figures, self.readout)
        column.addWidget(self.risk_plot, 1)
        column.setContentsMargins(14, 10, 12, 4)
        column.setSpacing(8)
        self._right = right = QVBoxLayout()
        for card, share in ((figures, 0), (self.warnings, 2)):
            card.setFixedWidth(RIGHT_WIDTH)
            right.addWidget(card, share)
        middle = QHBoxLayout()
        middle.addWidget(self.inputs)
        middle.addWidget(self.display, 1)
        middle.addLayout(right)
        page = column_of(self, self.banner)
        page.setSpacing(GAP - 2)
        page.addLayout(middle, 1)
