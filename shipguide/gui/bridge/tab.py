"""The bridge screen: lays out the widgets and joins them to the controller."""

from typing import cast

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from shipguide.gui.bridge import aside
from shipguide.gui.bridge.banner import HEIGHT as BANNER_HEIGHT
from shipguide.gui.bridge.banner import Banner
from shipguide.gui.bridge.blackout import BlackoutLine
from shipguide.gui.bridge.display import Display
from shipguide.gui.bridge.notes import notes_of
from shipguide.gui.bridge.preview import Preview
from shipguide.gui.bridge.readout import Readout
from shipguide.gui.bridge.risk_plot import RiskPlot
from shipguide.gui.bridge.strip import Strip
from shipguide.gui.bridge.trial_mark import TrialMark
from shipguide.gui.charts.figure import FigureWidget
from shipguide.gui.context import Context
from shipguide.gui.inputs.panel import InputPanel
from shipguide.gui.widgets.controls import Card, column_of
from shipguide.gui.widgets.warning_list import WarningList
from shipguide.guidance.grounds import why_loading_is_old
from shipguide.watch.state import Phase, State

LEFT_WIDTH, RIGHT_WIDTH, GAP = 290, 304, 8
LEAST_POLAR_HEIGHT = 270
GRACE_MS = 100  # a database answers within it, and the screen then need not flash grey between two answers
_TYPED_WIND = "The typed wind holds for the present only. The coming hours have the forecast's, if it gives one."


class BridgeScreen(QWidget):
    """`shown` is the state in the banner, which is always that of the present and of own course and speed.

    `drawn` is that of the polar, which may be a later hour's. The window puts `blackout` into its bottom line.
    """

    redrawn = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._theme, self.inputs = context, context.theme, InputPanel(context)
        self.shown = self.drawn = State()
        self._roll_card: QWidget | None = None
        self.preview = Preview(context)
        self.aside, self.strip = aside.Aside(self._theme), Strip(self._theme)
        self.banner, self.display = Banner(self._theme), Display(context)
        self.readout, self.risk_plot, self.warnings = Readout(self._theme), FigureWidget(), WarningList(self._theme)
        self.polar, self.blackout = self.display.polar, BlackoutLine(context)
        self.trial_mark = TrialMark(self._theme, self.polar)
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MS)
        self._lay_out()
        self._grace.timeout.connect(self.show_now)
        context.changed.connect(self._take)
        self.banner.chosen.connect(context.try_out)
        self.aside.pressed.connect(self._act)
        self.strip.chosen.connect(self.preview.look_at)
        self.preview.changed.connect(self._take_preview)
        self.banner.confirmed.connect(self._confirm_sea)
        self.polar.pointed.connect(self._show_figures)
        self.display.arranged.connect(self._show_figures)
        self.display.arranged.connect(self._show_warnings)
        self._theme.changed.connect(self._dress)
        self._dress()
        self.show_now()

    def add_live(self, under_own_ship: QWidget, card: QWidget) -> None:
        cast(QVBoxLayout, self.inputs.own_ship.layout()).addWidget(under_own_ship)
        card.setFixedWidth(RIGHT_WIDTH)
        self._right.insertWidget(1, card)
        self.warnings.setMinimumHeight(44)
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
        self.shown = state = self._context.state
        self.drawn, step = self.preview.state(state), self.preview.step
        self.banner.show_state(state)
        self.aside.show_remark(self._remark())
        self.display.stamp = f"LATER\n{step.time:%H:%M} UTC" if step else self._not_now
        self.display.show_state(self.drawn)
        self.trial_mark.show_place(self.preview.trial)
        self._show_strip()
        self.inputs.show_state(state)
        self._show_figures()
        self._show_warnings()
        self.redrawn.emit()

    def _show_warnings(self) -> None:
        warnings, assumed = notes_of(self.shown)
        is_wind_typed = any(field.edit.text().strip() for field in self.inputs.wind.fields.values())
        typed_wind = (_TYPED_WIND,) if is_wind_typed and self.shown.outlook else ()
        self.warnings.show_warnings((*warnings, *typed_wind, *self.display.notes), assumed)

    @property
    def _not_now(self) -> str:
        """Why the polar is no advice for the present, such as OLD SEA, or nothing."""
        withheld = self.shown.withheld
        return withheld.reason.upper() if withheld and not withheld.is_of_steering else ""

    def _take(self, state: State) -> None:
        """The hour that is looked at stays chosen, on a new outlook's track."""
        if (step := self.preview.step) and state.outlook and step not in state.outlook.passage.steps:
            nearest = min(state.outlook.passage.steps, key=lambda each: abs(each.time - step.time))
            self.preview.look_at(None if nearest is state.outlook.passage.steps[0] else nearest, by_user=False)
        elif step and state.outlook_problem:
            self.preview.look_at(None)
        self._show_soon()

    def _take_preview(self) -> None:
        self._show_strip()
        self._show_soon()

    def _confirm_sea(self) -> None:
        self._context.bridge.confirm_sea()
        self._context.update()

    def _show_soon(self) -> None:
        state = self._context.state
        was_instant = self.shown.advice is not None and self.shown.advice.source == "database"
        is_awaited = (state.phase is Phase.WORKING and state.advice is None) or self.preview.is_drawing
        if not (was_instant and is_awaited):
            self.show_now()
        elif not self._grace.isActive():
            self._grace.start()

    def _show_strip(self) -> None:
        state, step = self._context.state, self.preview.step
        self.strip.show_outlook(state.outlook, state.outlook_problem, step.time if step else None)

    def _remark(self) -> aside.Remark | None:
        state = self.shown
        if self.preview.is_on:
            return aside.preview_remark(self.preview, can_adopt=not state.is_sensed, doubt=self._not_now)
        if why := why_loading_is_old(state.grounds):
            return aside.loading_remark(why)
        is_first_ship = self._context.bridge.loading.ship is None and (state.ship is None or state.ship.example)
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
            self._context.bridge.loading.renew()
            self._context.update()

    def _show_figures(self) -> None:
        state, pointed, preview = self.drawn, self.polar.cursor_cell, self.preview
        own = state.advice.present if state.advice else None
        if own and pointed and (pointed.course_deg, pointed.speed_kn) == (own.course_deg, own.speed_kn):
            pointed = own  # a simulation may have confirmed it, and then governs
        cell = pointed or (preview.cell if preview.is_on else own)
        sea = state.polar.situation.sea if state.polar else None
        self.readout.show_details(cell, state.advice or state.polar, is_pointed=bool(pointed) and pointed is not own)
        not_now = "LATER" if preview.step else self._not_now
        self.readout.show_risk(self.display.shows_risk)
        self.risk_plot.setVisible(self.display.shows_risk and not self.readout.is_brief)
        self._right.setStretch(0, 0 if self.risk_plot.isHidden() else 8)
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
        self.risk_plot.setMinimumSize(200, 110)
        figures = Card()
        figures.setMaximumHeight(540)
        column = column_of(figures, self.readout)
        column.addWidget(self.risk_plot, 1)
        column.setContentsMargins(14, 7, 12, 6)
        column.setSpacing(8)
        self._right = right = QVBoxLayout()
        for card, share in ((figures, 0), (self.warnings, 2)):
            card.setFixedWidth(RIGHT_WIDTH)
            right.addWidget(card, share)
        self.aside.setFixedSize(RIGHT_WIDTH, BANNER_HEIGHT)
        self.polar.setMinimumHeight(LEAST_POLAR_HEIGHT)
        top, middle, centre = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        top.addWidget(self.banner, 1)
        top.addWidget(self.aside)
        centre.addWidget(self.display, 6)
        centre.addWidget(self.strip, 1)
        middle.addWidget(self.inputs)
        middle.addLayout(centre, 1)
        middle.addLayout(right)
        page = column_of(self, top)
        page.setSpacing(GAP - 2)
        page.addLayout(middle, 1)
