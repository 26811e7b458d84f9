"""The true wind: the forecast's, or typed."""

from dataclasses import replace

from shipguide.base.errors import InputError
from shipguide.gui.inputs.group import Group
from shipguide.gui.widgets.controls import NumberField, column_of, label
from shipguide.guidance.wording import bearing
from shipguide.sea.waves import Sea
from shipguide.sea.wind import Wind

FIRST_SPEED_KN = 20.0  # where the buttons start


def _describe(wind: Wind) -> str:
    return f"{wind.speed_kn:.0f} kn from {bearing(wind.from_deg)}"


class WindInput(Group):
    """An empty field takes the forecast's figure, which it shows faintly. `summary` says whose wind was last used."""

    def __init__(self) -> None:
        super().__init__()
        self.summary = ""
        self.speed = NumberField("the wind speed", 5.0, (0.0, 120.0))
        self.wind_from = NumberField("the wind direction", 10.0, (0.0, 360.0), bearing=True)
        column_of(
            self,
            self.row("speed", "True &wind", self.speed, "kn"),
            self.row("from", "FROM", self.wind_from, "°T"),
            label("Its steady heel uses up part of the limits. Leave both empty for none.", "quiet", wrap=True),
        )

    def applied_to(self, sea: Sea) -> Sea:
        """The sea with the typed wind in place of its own. Raises `InputError` if that is bad or only half given."""
        given, self.summary = sea.wind, "Not complete"
        self.speed.set_default(round(given.speed_kn) if given else None, FIRST_SPEED_KN)
        self.wind_from.set_default(round(given.from_deg) if given else None, round(sea.dominant.from_deg))
        speed, direction = self.speed.value(), self.wind_from.value()
        if speed is None and direction is None:
            self.summary = f"The forecast's: {_describe(given)}" if given else "None given"
            return sea
        if given is not None:
            speed, direction = (
                given.speed_kn if speed is None else speed,
                given.from_deg if direction is None else direction,
            )
        if speed is None or (direction is None and speed):
            raise InputError(
                f"enter the wind {'speed' if speed is None else 'direction'} under WIND, or empty both fields"
            )
        wind = Wind(speed, direction or 0.0)
        self.summary = f"Typed: {_describe(wind)}"
        notes = (f"The typed wind is used in place of the forecast's, {_describe(given)}.",) if given else ()
        return replace(sea, wind=wind, notes=notes + sea.notes)
