"""Own course and speed."""

from shipguide.gui.inputs.group import Group
from shipguide.gui.widgets.controls import Elided, NumberField, column_of


class OwnShipInput(Group):
    def __init__(self) -> None:
        super().__init__()
        self.course = NumberField("the course", 5.0, (0.0, 360.0), bearing=True)
        self.speed = NumberField("the speed", 1.0, (0.0, 40.0))
        self.is_sensed = False
        self.position, self.loading_age = Elided("small"), Elided("small")
        self.position.hide()
        column_of(
            self,
            self.row("course", "Own &course", self.course, "°T"),
            self.row("speed", "Own &speed", self.speed, "kn"),
            self.position,
            self.loading_age,
        )
        self.steer(75, 12)

    def value(self) -> tuple[float, float] | tuple[None, None]:
        """Both or neither."""
        if self.course.value() is None and self.speed.value() is None:
            return None, None
        return self.course.required(), self.speed.required()

    def set_sensed(self, is_sensed: bool) -> None:
        """What the sensors give cannot be typed over."""
        self.is_sensed = is_sensed
        for field in self.fields.values():
            field.setEnabled(not is_sensed)

    def show_facts(self, position: str, loading_age: str) -> None:
        self.position.setText(position)
        self.position.setVisible(bool(position))
        self.loading_age.setText(loading_age)

    def steer(self, course_deg: float, speed_kn: float) -> None:
        with self.as_one_change():
            self.course.set_value(course_deg)
            self.speed.set_value(speed_kn)
