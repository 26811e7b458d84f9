"""The bridge screen: lays out the widgets and joins them to the controller."""

import time
from contextlib import suppress
from datetime import UTC, datetime
from typing import cast

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from shipguide.base.errors import InputError
from shipguide.gui.advice.controller import Controller, Phase, State
from shipguide.gui.ahead import words
from shipguide.gui.ahead.lookout import Lookout
from shipguide.gui.ahead.strip import Strip
from shipguide.gui.bridge import aside
from shipguide.gui.bridge.banner import UNKNOWN, Banner, Standing
from shipguide.gui.bridge.blackout import BlackoutLine
from shipguide.gui.bridge.display import Display
from shipguide.gui.bridge.preview import Preview
from shipguide.gui.bridge.readout import Readout
from shipguide.gui.bridge.risk_plot import RiskPlot
from shipguide.gui.bridge.trial_mark import TrialMark
from shipguide.gui.charts.figure import FigureWidget
from shipguide.gui.context import Context
from shipguide.gui.inputs.panel import InputPanel
from shipguide.gui.widgets.controls import Card, column_of
from shipguide.gui.widgets.warning_list import WarningList

LEFT_WIDTH, RIGHT_WIDTH, GAP = 290, 304, 8
LEAST_POLAR_HEIGHT = 285
GRACE_MS = 100  # a database answers within it, and the screen then need not flash grey between two answers
_TYPED_WIND = "The typed wind holds for the present only. The coming hours have the forecast's, if it gives one."


class BridgeScreen(QWidget):
    """`shown` is the state in the banner, which is always that of the present and of own course and speed.

    `drawn` is that of the polar, which may be a later hour's. The window puts `blackout` into its bottom line.
    """

    redrawn = Signal()

    def __init__(self, context: Context, controller: Controller, inputs: InputPanel) -> None:
        super().__init__()
        self._controller, self._theme, self.inputs = controller, context.theme, inputs
        self._context, self.shown = context, State()
        self.drawn = self.shown
        self.sensed_kn: float | None = None
        self._doubt: tuple[str, str] | None = None
        self._roll_card: QWidget | None = None
        self.lookout, self.preview = Lookout(context, inputs.sea), Preview(context)
        self.aside, self.strip = aside.Aside(self._theme), Strip(self._theme)
        self.banner, self.display = Banner(self._theme), Display(context)
        self.readout, self.risk_plot, self.warnings = Readout(self._theme), FigureWidget(), WarningList(self._theme)
        self.polar, self.blackout = self.display.polar, BlackoutLine(context)
        self.trial_mark = TrialMark(self._theme, self.polar)
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MS)
        self._lay_out()
        self._grace.timeout.connect(self.show_now)
        controller.changed.connect(self._take)
        controller.ships_listed.connect(inputs.loading.show_ships)
        controller.ship_read.connect(inputs.show_ship)
        inputs.changed.connect(self.ask)
        self.banner.chosen.connect(context.try_out)
        self.aside.pressed.connect(self._act)
        self.strip.chosen.connect(self.preview.look_at)
        self.lookout.changed.connect(self._take_outlook)
        self.preview.changed.connect(self._take_preview)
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
        self._note_speed()
        loaded = self.inputs.loading.picked
        try:
            loaded = self.inputs.loading.value()
            question = self.inputs.question()
        except InputError as error:
            self._controller.ask(loaded, error)
        else:
            self._controller.ask(loaded, question)

    def tick(self) -> None:
        """The clock has moved on."""
        self._note_speed()
        self.lookout.tick()
        self.preview.tick()
        self.show_now()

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
        self._roll_card = card

    def show_roll(self, is_shown: bool) -> None:
        """The measured roll takes the room of the plot of r·f and of the details, which go before it comes."""
        if self._roll_card is None or is_shown == self.readout.is_brief:
            return
        self._roll_card.hide()
        self.readout.is_brief = is_shown
        self._show_figures()
        for part in (self.readout, self.readout.parentWidget()):
            if part and (layout := part.layout()):
                layout.activate()  # or the window would grow
        self._roll_card.setVisible(is_shown)

    def show_now(self) -> None:
        self._grace.stop()
        self.shown = state = self._controller.state
        sea, lookout, step = self.inputs.sea, self.lookout, self.preview.step
        self.drawn = self.preview.state(state)
        coming = words.coming(lookout.outlook, datetime.now(UTC)) if lookout.outlook else None
        lasts = words.danger_lasts(lookout.outlook) if lookout.outlook else ""
        standing = Standing(sea.is_example, self.inputs.loading.age.why_stale, coming, lookout.is_looking, lasts)
        doubt = (UNKNOWN, lookout.sea_problem) if lookout.sea_problem else self._doubt
        self.banner.show_state(state, self.sea_age_s, sea.reading, doubt, standing)
        self.aside.show_remark(self._remark(is_sea_sure=not (self.banner.not_now or (doubt and doubt[0] == UNKNOWN))))
        self.blackout.show_age(self.sea_age_s)
        self._context.caveat, self._context.position = self.banner.caveat, lookout.position_text
        self.display.stamp = f"LATER\n{step.time:%H:%M} UTC" if step else self.banner.not_now
        self.display.show_state(self.drawn)
        self.trial_mark.show_place(self.preview.trial)
        self._show_strip()
        self.inputs.own_ship.show_facts(lookout.position_text, self.inputs.loading.age.text)
        self.inputs.show_state(state)
        self._show_figures()
        notes = state.condition.notes() if state.condition else ()
        if state.polar:
            notes = tuple(dict.fromkeys(state.polar.situation.standard.warnings + state.polar.warnings))
        if lookout.outlook:
            is_wind_typed = any(field.edit.text().strip() for field in self.inputs.wind.fields.values())
            notes = tuple(dict.fromkeys((*lookout.outlook.notes, *[_TYPED_WIND] * is_wind_typed, *notes)))
        self.warnings.show_warnings(notes)
        self.redrawn.emit()

    def _take(self, state: State) -> None:
        self._show_soon()

    def _take_preview(self) -> None:
        self._show_strip()
        self._show_soon()

    def _take_outlook(self) -> None:
        """The hour that is looked at stays chosen, on the new track."""
        outlook, step = self.lookout.outlook or self.lookout.sketch, self.preview.step
        if step and outlook:
            nearest = min(outlook.passage.steps, key=lambda each: abs(each.time - step.time))
            self.preview.look_at(None if nearest is outlook.passage.steps[0] else nearest, by_user=False)
        elif step and self.lookout.problem:
            self.preview.look_at(None)
        self._show_soon()

    def _show_soon(self) -> None:
        state = self._controller.state
        was_instant = self.shown.advice is not None and self.shown.advice.source == "database"
        is_awaited = (state.phase is Phase.WORKING and state.advice is None) or self.preview.is_drawing
        if not (was_instant and is_awaited):
            self.show_now()
        elif not self._grace.isActive():
            self._grace.start()

    def _show_strip(self) -> None:
        lookout, step = self.lookout, self.preview.step
        outlook, at = lookout.outlook or lookout.sketch, step.time if step else None
        self.strip.show_outlook(outlook, lookout.problem, at, is_judged=lookout.outlook is not None)

    def _remark(self, *, is_sea_sure: bool) -> aside.Remark | None:
        loading, condition = self.inputs.loading, self.shown.condition
        if self.preview.is_on:
            can_adopt = not self.inputs.own_ship.is_sensed
            return aside.preview_remark(self.preview, can_adopt=can_adopt, is_sea_sure=is_sea_sure)
        if why := loading.age.why_ask:
            return aside.loading_remark(why)
        is_first_ship = loading.picked.choice.source is None and (condition is None or condition.ship.example)
        return aside.EXAMPLE_SHIP if is_first_ship else None

    def _act(self, action: str) -> None:
        if action == aside.ADOPT:
            self.preview.adopt()
        elif action in (aside.BACK, aside.BACK_TO_NOW):
            self.preview.back()
        elif action == aside.SET_UP:
            self._context.set_up_wanted.emit()
        elif action == aside.CHANGE:
            self.inputs.headers["loading"].setChecked(True)
            self.inputs.loading.gm.setFocus()
        else:
            self.inputs.loading.age.renew()
            self._context.refresh()

    def _note_speed(self) -> None:
        speed_kn = self.sensed_kn
        if speed_kn is None:
            with suppress(InputError):
                speed_kn = self.inputs.own_ship.speed.value()
        self.inputs.loading.age.note_speed(speed_kn)

    def _show_figures(self) -> None:
        state, pointed, preview = self.drawn, self.polar.cursor_cell, self.preview
        own = state.advice.present if state.advice else None
        if own and pointed and (pointed.course_deg, pointed.speed_kn) == (own.course_deg, own.speed_kn):
            pointed = own  # a simulation may have confirmed it, and then governs
        cell = pointed or (preview.cell if preview.is_on else own)
        is_withheld = self._doubt or self.lookout.sea_problem or self.inputs.loading.age.why_stale
        if cell and cell.acceptable and not (pointed or preview.is_on) and is_withheld:
            cell = None
        sea = state.polar.situation.sea if state.polar else None
        self.readout.show_details(cell, state.advice or state.polar, is_pointed=bool(pointed) and pointed is not own)
        not_now = "LATER" if preview.step else self.banner.not_now
        self.readout.show_risk(self.display.shows_risk)
        self.risk_plot.setVisible(self.display.shows_risk and not self.readout.is_brief)
        self.readout.show_cell(cell, sea, under_cursor=bool(pointed), not_now=not_now)
        if preview.trial and not pointed:
            self.readout.heading.setText(f"TRIAL{not_now and f', {not_now}'}")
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
        self.aside.setFixedWidth(RIGHT_WIDTH)
        self.polar.setMinimumHeight(LEAST_POLAR_HEIGHT)
        top, middle, centre = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        top.addWidget(self.banner, 1)
        top.addWidget(self.aside)
        centre.addWidget(self.display, 5)
        centre.addWidget(self.strip, 1)
        middle.addWidget(self.inputs)
        middle.addLayout(centre, 1)
        middle.addLayout(right)
        page = column_of(self, top)
        page.setSpacing(GAP - 2)
        page.addLayout(middle, 1)
