"""The middle of the bridge screen: the polar in its views, the view by period and the table."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QMenu, QStackedWidget

from shipguide.gui.bridge import height_table, period_view
from shipguide.gui.bridge.examine import ExamineButton
from shipguide.gui.context import Context
from shipguide.gui.polar import layers
from shipguide.gui.polar.chart import Chart
from shipguide.gui.polar.views import RISK, VIEWS, View
from shipguide.gui.polar.widget import PolarWidget
from shipguide.gui.widgets.controls import Card, Elided, Switch, button, column_of
from shipguide.guidance import circular_1228
from shipguide.watch.state import State

BY_PERIOD, TABLE = "By period", "Table"
_VIEWS = {view.name: view for view in VIEWS}


class Display(Card):
    arranged = Signal()  # the user has changed how things are shown

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._state = State()
        self.stamp = ""  # written on the polar, from the next state on
        self.views = Switch([*_VIEWS, BY_PERIOD, TABLE], "small chip")
        self.polar, self.table = PolarWidget(context.theme), height_table.HeightTable(context.theme)
        self.by_period = period_view.PeriodView(context)
        self.head_up, self.layers_button, menu = (
            button("Head up", "small chip"),
            button("Layers…", "small chip"),
            QMenu(self),
        )
        self.head_up.setCheckable(True)
        for view in VIEWS:
            self.views.buttons[view.name].setToolTip(f"{view.explanation}. Click the dial to try a course and speed.")
        self.layers_button.setMenu(menu)
        self.layers = {name: menu.addAction(name[0].upper() + name[1:]) for name in layers.NAMES}
        for name, action in self.layers.items():
            action.setCheckable(True)
            action.setChecked(name in layers.CAUTIONS)
            action.toggled.connect(self._rearrange)
        self._pages, self.explanation = QStackedWidget(), Elided("quiet")
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for page in (self.polar, self.by_period, self.table):
            self._pages.addWidget(page)
        self.examine = ExamineButton(context, self.polar)
        self.examine.setProperty("role", "small chip")
        top = QHBoxLayout()
        top.setSpacing(4)
        for each in (*self.views.buttons.values(), self.examine, self.layers_button, self.head_up):
            each.setMinimumWidth(each.fontMetrics().horizontalAdvance(each.text()) + 6)  # so a wide font still fits
        top.addWidget(self.views)
        top.addStretch()
        top.addWidget(self.examine)
        top.addWidget(self.layers_button)
        top.addWidget(self.head_up)
        column_of(self, top, self._pages, self.explanation).setContentsMargins(8, 5, 8, 2)
        self.views.selected.connect(self._rearrange)
        self.head_up.toggled.connect(self._rearrange)
        self.polar.chosen.connect(context.try_out)
        self.table.chosen.connect(context.try_out)

    @property
    def shows_risk(self) -> bool:
        """r·f is for those who ask for it: its figure and its curve go with that view."""
        return self.views.current == RISK.name

    @property
    def notes(self) -> tuple[str, ...]:
        """What has to be said of the layers that are shown."""
        return (circular_1228.NOTE,) * self.layers[layers.CIRCULAR].isChecked()

    def show_state(self, state: State) -> None:
        self._state, name = state, self.views.current
        self.by_period.show_advice(state.advice if name == BY_PERIOD else None)
        self.table.show_advice(state.polar if name == TABLE else None)
        self.polar.show_chart(self._chart(_VIEWS.get(name, VIEWS[0])))
        for control in (self.layers_button, self.head_up):
            control.setVisible(name in _VIEWS)
        self._pages.setCurrentWidget({BY_PERIOD: self.by_period, TABLE: self.table}.get(name, self.polar))
        explanation = {TABLE: self.table.explanation, BY_PERIOD: period_view.EXPLANATION}.get(name, "")
        self.explanation.setText(explanation)
        self.explanation.setVisible(bool(explanation))

    def saved(self) -> dict[str, Any]:
        return {"view": self.views.current, "head_up": self.head_up.isChecked(), "layers": sorted(self._layer_names())}

    def restore(self, saved: Mapping[str, Any]) -> None:
        self.views.select(saved["view"])
        self.head_up.setChecked(bool(saved["head_up"]))
        for name, action in self.layers.items():
            action.setChecked(name in saved["layers"])

    def _layer_names(self) -> frozenset[str]:
        return frozenset(name for name, action in self.layers.items() if action.isChecked())

    def _rearrange(self) -> None:
        self.show_state(self._state)
        self.arranged.emit()

    def _chart(self, view: View) -> Chart:
        state, situation, own_ship = self._state, self._state.situation, None
        if (
            situation
            and situation.course_deg is not None
            and situation.speed_kn is not None
            and situation.speed_kn >= 0
        ):
            own_ship = (situation.course_deg, situation.speed_kn)
        top_speed_kn = state.condition.ship.service_speed_kn if state.condition else None
        offers = (state.advice.alternatives, state.advice.least_bad) if state.advice else ((), None)
        sea = situation.sea if situation else None
        return Chart(
            view,
            state.polar,
            top_speed_kn,
            sea,
            own_ship,
            *offers,
            self._layer_names(),
            self.head_up.isChecked(),
            self.stamp,
        )
