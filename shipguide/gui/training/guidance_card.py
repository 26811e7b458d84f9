"""The polar and the advice in force, which the instructor can hide."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy

from shipguide.gui.polar.chart import Chart
from shipguide.gui.polar.marks import paint_own_ship
from shipguide.gui.polar.widget import PolarWidget
from shipguide.gui.theme import Theme
from shipguide.gui.training.work import chart_of
from shipguide.gui.widgets.controls import Card, Symbol, button, column_of, label
from shipguide.guidance import wording
from shipguide.guidance.advice import Advice, Cell, has_margin, withheld_cell
from shipguide.guidance.grounds import Reason, Withheld
from shipguide.training.coach import allowed_m
from shipguide.training.track import Moment
from shipguide.training.wording import untimed
from shipguide.watch.banner import tone_of_cell


class _Polar(PolarWidget):
    own_ship: tuple[float, float] | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.own_ship and self.chart.advice:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                paint_own_ship(painter, self.dial, *self.own_ship, self._theme.palette)


class GuidanceCard(Card):
    chosen = Signal(float, float)  # course and speed

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.polar, self.symbol = _Polar(theme), Symbol(theme, 36)
        self.verdict, self.note = label(wrap=True), label(role="small", wrap=True)
        self.offers = [button("", "alternative") for _ in range(3)]
        self._cells: tuple[Cell, ...] = ()
        self.polar.setMinimumSize(500, 300)
        self.polar.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the arrow keys are the helm
        self.polar.chosen.connect(self.chosen)
        for text, height in ((self.verdict, 56), (self.note, 40)):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            text.setFixedHeight(height)
        top, foot = QHBoxLayout(), QHBoxLayout()
        top.setSpacing(8)
        top.addWidget(self.symbol)
        top.addWidget(self.verdict, 1)
        for number, offer in enumerate(self.offers):
            offer.clicked.connect(partial(self._take, number))
            foot.addWidget(offer)
        foot.addStretch()
        column_of(self, top, foot, self.note, self.polar).setContentsMargins(10, 6, 10, 4)
        self.show_advice(None, None)

    def show_advice(self, advice: Advice | None, now: Moment | None, trouble: str = "", unsettled: str = "") -> None:
        """The verdict is for her heading and speed of the moment, between the polar's cells.

        While she is `unsettled` after a heavy roll, a verdict that accepts is withheld, as on the bridge.
        """
        if advice is not self.polar.chart.advice:
            self.polar.show_chart(chart_of(advice) if advice else Chart())
        self._cells = (advice.alternatives or tuple(filter(None, [advice.least_bad]))) if advice else ()
        for number, offer in enumerate(self.offers):
            offer.setVisible(number < len(self._cells))
            offer.setText(wording.course_and_speed(self._cells[number]) if number < len(self._cells) else "")
        if advice is None or now is None:
            self.symbol.show_tone("fault" if trouble else "unknown")
            self.verdict.setText(trouble or "No verdict yet: the advice for this sea is being worked out.")
            self.note.clear()
            return
        self.polar.own_ship, sea = (now.heading_deg % 360, now.speed_kn), advice.situation.sea
        self.polar.update()
        allowed = float(allowed_m(advice, np.array([now.heading_deg]), np.array([now.speed_kn]))[0])
        field = self.polar.chart.field
        nearest = field.cell_near(*self.polar.own_ship) if field else None
        acceptable = None if np.isnan(allowed) else allowed >= sea.hs_m
        cell = Cell(now.heading_deg, round(now.speed_kn), acceptable, allowed, cause=nearest.cause if nearest else None)
        cell = cell if has_margin(sea.hs_m, allowed, advice.situation.margin) else replace(cell, verdict="marginal")
        if field and nearest and acceptable is False:
            is_danger = field.is_danger_at(*self.polar.own_ship)
            cell = replace(cell, danger=is_danger, rate_per_s=nearest.rate_per_s, governed_by=nearest.governed_by)
        reason, withheld = wording.reason(cell, sea).replace(" Sea ", " Forecast "), None
        if unsettled and acceptable:
            withheld, reason = Withheld(Reason.SETTLING, unsettled), unsettled
        elif roll := advice.situation.witness.roll_on(*self.polar.own_ship):
            cell, reason = replace(cell, danger=cell.danger or roll.is_danger), f"{wording.rolled(roll)}."
        cell = withheld_cell(cell, withheld)
        self.symbol.show_tone(tone_of_cell(cell))
        heading = wording.heading(wording.verdict_word(cell), wording.qualifier(cell, withheld))
        self.verdict.setText(f"{heading}  {untimed(reason)}")
        warned = [f"{wording.course_and_speed(each)}: {each.warning}" for each in advice.alternatives if each.warning]
        offered = "Nearest safe: click one to order it." if advice.alternatives else ""
        self.note.setText(wording.least_bad(advice) or (warned[0] if warned else offered))

    def _take(self, number: int) -> None:
        if number < len(self._cells):
            self.chosen.emit(self._cells[number].course_deg, self._cells[number].speed_kn)
