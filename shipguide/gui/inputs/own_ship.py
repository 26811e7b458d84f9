"""Own course and speed."""

from shipguide.gui.inputs.group import Group
from shipguide.gui.widgets.controls import NumberField, column_of


class OwnShipInput(Group):
    def __init__(self) -> None:
        super().__init__()
        self.course = NumberField("the course", 5.0, (0.0, 360.0), bearing=True)
        self.speed = NumberField("the speed", 1.0, (0.0, 40.0))
        column_of(
            self,
            self.row("course", "Own &course", self.course, "°T"),
            self.row("speed", "Own &speed", self.speed, "kn"),
        )
        self.steer(75, 12)

    def value(self) -> tuple[float, float] | tuple[None, None]:
        """Both or neither."""
        if self.course.value() is None and self.speed.value() is None:
            return None, None
        return self.course.required(), self.speed.required()

    def steer(self, course_deg: float, speed_kn: float) -> None:
        with self.as_one_change():
            self.course.set_value(course_deg)
            self.speed.set_value(speed_kn)
