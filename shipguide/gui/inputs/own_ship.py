"""Own course and speed."""

from shipguide.gui.context import Context
from shipguide.gui.inputs.group import Group
from shipguide.gui.widgets.controls import Elided, NumberField, column_of
from shipguide.guidance.question import MAX_SPEED_SHARE
from shipguide.watch.entries import SteeringEntry
from shipguide.watch.state import State


class OwnShipInput(Group):
    """What the sensors give cannot be typed over."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, context.bridge.own_ship)
        self.course = NumberField("the course", 5.0, (0.0, 360.0), bearing=True)
        self.speed = NumberField("the speed", 1.0, (0.0, 40.0))
        self.position = Elided("small")
        self.position.hide()
        column_of(
            self,
            self.row("course", "Own &course", self.course, "°T"),
            self.row("speed", "Own &speed", self.speed, "kn"),
            self.position,
        )

    def show_entry(self) -> None:
        state, sensed = self.context.state, SteeringEntry()
        sensed.steer(*state.sensed or (None, None))
        self.show_texts((sensed if state.is_sensed else self.entry).texts)
        for field in self.fields.values():
            field.setEnabled(not state.is_sensed)

    def show_state(self, state: State) -> None:
        self.position.setText(state.position)
        self.position.setVisible(bool(state.position))
        if state.ship:
            self.speed.span = (0.0, MAX_SPEED_SHARE * state.ship.service_speed_kn)
