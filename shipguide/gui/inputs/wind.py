"""The true wind: the forecast's, or typed."""

import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from shipguide.base.constants import HOUR
from shipguide.base.errors import InputError
from shipguide.gui.inputs.group import Group
from shipguide.gui.widgets.controls import NumberField, column_of, label
from shipguide.guidance.wording import bearing
from shipguide.sea.waves import Sea
from shipguide.sea.wind import Wind

FIRST_SPEED_KN = 20.0  # where the buttons start
HOLDS_H = 6  # a typed wind, against the forecast's
_CLOCK_SLACK_S = 600.0


def _describe(wind: Wind) -> str:
    return f"{wind.speed_kn:.0f} kn from {bearing(wind.from_deg)}"


class WindInput(Group):
    """An empty field takes the forecast's figure, which it shows faintly. `summary` says whose wind was last used."""

    def __init__(self) -> None:
        super().__init__()
        self.summary = ""
        self._typed_s = time.time()
        self.speed = NumberField("the wind speed", 5.0, (0.0, 120.0))
        self.wind_from = NumberField("the wind direction", 10.0, (0.0, 360.0), bearing=True)
        for field in (self.speed, self.wind_from):
            field.changed.connect(self._renew)  # before the change is passed on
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
        is_old = not -_CLOCK_SLACK_S <= time.time() - self._typed_s <= HOLDS_H * HOUR
        old = f"The typed wind is over {HOLDS_H} h old"
        if given is not None and is_old:
            self.summary = f"The forecast's: {_describe(given)}"
            return replace(sea, notes=(f"{old}, so the forecast's is used. Type it anew, or empty it.", *sea.notes))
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
        return replace(sea, wind=wind, notes=notes + (f"{old}. Check it.",) * is_old + sea.notes)

    def saved(self) -> dict[str, Any]:
        return {**super().saved(), "typed_s": self._typed_s}

    def restore(self, saved: Mapping[str, Any]) -> None:
        super().restore(saved)
        self._typed_s = float(saved.get("typed_s", 0.0))

    def _renew(self) -> None:
        self._typed_s = time.time()
