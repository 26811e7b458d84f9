"""Measured roll against the expected roll and the limit, and the period that it shows."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout

from shipguide.base.constants import Floats
from shipguide.gui.live.sensor_lines import without_sender
from shipguide.gui.palette import SMALL_PX, font
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Card, Elided, Symbol, button, column_of, label
from shipguide.live.period import PeriodEstimate
from shipguide.live.record import STEP_S
from shipguide.live.wording import Line

SHOWN_MIN = 5
SHOWN_STEPS = round(60 * SHOWN_MIN / STEP_S)


class RollPlot(pg.PlotWidget):
    """Starboard is up. The limit is solid and named above; the expected roll is dashed and named below."""

    def __init__(self, theme: Theme) -> None:
        super().__init__(enableMenu=False)
        self._theme, item = theme, self.getPlotItem()
        self.setFixedHeight(100)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName("Measured roll")
        item.setMouseEnabled(False, False)
        item.hideButtons()
        item.setXRange(-SHOWN_MIN, 0, padding=0.04)
        item.getAxis("left").setWidth(30)
        item.getAxis("bottom").setStyle(tickLength=3)
        item.getAxis("bottom").setTicks([[(-4, "−4 min"), (-2, "−2 min"), (0, "0")]])
        self.limits, self.expected = ([pg.InfiniteLine(angle=0) for _ in range(2)] for _ in range(2))
        self.limit_name, self.expected_name = pg.TextItem(anchor=(0, 0.9)), pg.TextItem(anchor=(0, 0.1))
        self.trace = pg.PlotCurveItem(connect="finite", antialias=True)
        for part in (*self.limits, *self.expected, self.trace, self.limit_name, self.expected_name):
            item.addItem(part, ignoreBounds=True)
        self._is_live, self._reach_deg = True, 0.0
        theme.changed.connect(self._dress)
        self._dress()

    def show_roll(self, roll_deg: Floats, expected_deg: float | None, limit_deg: float | None, is_live: bool) -> None:
        shown = roll_deg[-SHOWN_STEPS:]
        self.trace.setData((np.arange(len(shown)) + 1 - len(shown)) * STEP_S / 60, shown)
        largest = max(np.nanmax(np.abs(shown), initial=5.0), limit_deg or 0.0, expected_deg or 0.0)
        if (reach := 5 * np.ceil(largest / 5)) != self._reach_deg:
            self._reach_deg = reach
            self.getPlotItem().setYRange(-1.7 * reach, 1.7 * reach, padding=0)
            self.getPlotItem().getAxis("left").setTicks(
                [[(side * reach, f"{abs(side) * reach:g}°") for side in (-1, 0, 1)]]
            )
        for lines, name, deg, words, side in (
            (self.limits, self.limit_name, limit_deg, "— limit", 1),
            (self.expected, self.expected_name, expected_deg, "- - expected in 3 h:", -1),
        ):
            name.setText(f"{words} {'unknown' if deg is None else f'{np.ceil(deg) if side < 0 else deg:.0f}°'}")
            name.setPos(-SHOWN_MIN, side * reach)
            for line, sign in zip(lines, (1, -1), strict=True):
                line.setVisible(deg is not None)
                line.setValue(sign * (deg or 0.0))
        if is_live != self._is_live:
            self._is_live = is_live
            self._dress()

    def _dress(self) -> None:
        palette = self._theme.palette
        self.setBackground(palette.panel)
        for side in ("left", "bottom"):
            axis = self.getPlotItem().getAxis(side)
            axis.setPen(palette.frame)
            axis.setTextPen(palette.secondary)
            axis.setTickFont(font(SMALL_PX - 1))
        self.trace.setPen(pg.mkPen(palette.accent if self._is_live else palette.frame, width=1))
        for line in self.limits:
            line.setPen(pg.mkPen(palette.alarm, width=1.5))
        for line in self.expected:
            line.setPen(pg.mkPen(palette.secondary, style=Qt.PenStyle.DashLine))
        for name in (self.limit_name, self.expected_name):
            name.setColor(palette.secondary)
            name.setFont(font(SMALL_PX - 1))


class RollCard(Card):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.now, self.plot = Elided("small"), RollPlot(theme)
        self.now.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.period, self.adopt = label(role="small", wrap=True), button("", "alternative")
        self.symbol, self._lost = Symbol(theme, 16, "fault"), Symbol(theme, 14, "fault")
        self.period.setMinimumWidth(1)
        top, words = QHBoxLayout(), QHBoxLayout()
        top.addWidget(label("ROLL", "heading"))
        top.addWidget(self.now, 1)
        top.addWidget(self._lost)
        top.addWidget(self.adopt)
        words.setSpacing(5)
        words.addWidget(self.symbol)
        words.addWidget(self.period, 1)
        column = column_of(self, top, self.plot, words)
        column.setContentsMargins(14, 4, 8, 4)
        self.hide()

    def show_line(self, line: Line) -> None:
        self.now.setText(without_sender(line).removeprefix("Roll").lstrip(": "))
        self._lost.setVisible(not line.is_sound)

    def show_period(self, estimate: PeriodEstimate, warning: str) -> None:
        self.period.setText(f"She rolls in {estimate.period_s or 0:.1f} s. {warning}" if warning else estimate.text)
        self.symbol.setVisible(bool(warning))
        self.adopt.setVisible(bool(warning))
        self.adopt.setText(f"Adopt {estimate.period_s or 0:.1f} s")
