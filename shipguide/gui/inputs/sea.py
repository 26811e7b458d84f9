"""The sea: typed as waves and up to three swells, or handed in whole from elsewhere."""

import time
from collections.abc import Mapping
from dataclasses import astuple, replace
from datetime import UTC, datetime
from typing import Any

from PySide6.QtWidgets import QCheckBox, QGridLayout

from shipguide.base.errors import InputError
from shipguide.formats.sea_json import restored_system, saved_system
from shipguide.gui.inputs.group import Group
from shipguide.gui.widgets.controls import NumberField, Switch, button, column_of, label
from shipguide.guidance import forecast_error as doubt
from shipguide.guidance import wording
from shipguide.sea.forecast import Reading, utc
from shipguide.sea.waves import TP_RANGE_S, Sea, WaveSystem
from shipguide.sea.wind import Wind

NAMES = ("Waves", "Swell 1", "Swell 2", "Swell 3")
ERRORS = (
    f"Judge by the worst of Hs +{100 * (doubt.HS_FACTOR - 1):.0f} %, Tp ±{doubt.TP_ERROR_S:g} s, "
    f"direction ±{doubt.DIRECTION_ERROR_DEG:g}° and roll period ±{100 * doubt.ROLL_PERIOD_ERROR:g} %."
)


class SystemInput(Group):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        self.hs = NumberField("the wave height Hs", 0.5, (0.5, 20.0))
        self.tp = NumberField("the peak period Tp", 0.5, TP_RANGE_S)
        self.wave_from = NumberField("the wave direction", 5.0, (0.0, 360.0), bearing=True)
        column_of(
            self,
            self.row("hs", "Height &Hs", self.hs, "m"),
            self.row("tp", "Period &Tp", self.tp, "s"),
            self.row("from", "&FROM", self.wave_from, "°T"),
        )

    def value(self) -> WaveSystem:
        is_swell = self._name != NAMES[0]
        try:
            figures = self.hs.required(), self.tp.required(), self.wave_from.required()
            return WaveSystem.swell(*figures) if is_swell else WaveSystem(*figures)
        except InputError as error:
            if is_swell:
                raise InputError(f"{self._name}: {error}") from error
            raise

    def set_value(self, *figures: float) -> None:
        for field, figure in zip(self.fields.values(), figures, strict=True):
            field.set_value(figure)


def _saved_forecast(sea: Sea, reading: Reading) -> dict[str, Any]:
    times = [each and each.isoformat() for each in (reading.time, reading.issued)]
    return {"source": sea.source, "notes": list(sea.notes), "times": times, "withheld": sea.withheld}


class SeaInput(Group):
    """`dated_s` is when the sea was last entered or confirmed, as a Unix time.

    `reading` dates a sea that came from a forecast. The typed sea keeps its own date while another is in use.
    """

    def __init__(self) -> None:
        super().__init__()
        self.dated_s, self.origin = time.time(), ""
        self._count = 1
        self._typed_s: float | None = self.dated_s
        self._is_invented = False  # the typed one
        self.reading: Reading | None = None
        self.from_file, self.download = button("Forecast…", "chip"), button("Download…", "chip")
        self._given: Sea | None = None
        self.systems = [SystemInput(name) for name in NAMES]
        self.systems[0].set_value(6, 14, 270)
        self.which = Switch(NAMES, "small chip")
        self.add, self.remove = button("Add swell", "chip"), button("Remove", "chip")
        self._description, self.retype = label(role="small", wrap=True), button("Type a sea instead")
        self.may_be_off = QCheckBox("Forecast may be &off")
        actions = QGridLayout()
        actions.setSpacing(3)
        for n, action in enumerate((self.add, self.remove, self.from_file, self.download)):
            actions.addWidget(action, *divmod(n, 2))
        errors = label(ERRORS, "quiet", wrap=True)
        errors.hide()
        self.may_be_off.setToolTip(ERRORS)
        self.may_be_off.toggled.connect(errors.setVisible)
        column_of(
            self,
            self.which,
            *self.systems,
            self._description,
            actions,
            self.retype,
            self.may_be_off,
            errors,
        )
        for system in self.systems:
            system.changed.connect(self.confirm)
        self.which.selected.connect(self._arrange)
        self.add.clicked.connect(self._add)
        self.remove.clicked.connect(self._remove)
        self.retype.clicked.connect(self._retype)
        self.may_be_off.toggled.connect(self.changed)
        self._arrange()

    @property
    def is_example(self) -> bool:
        return self._is_invented and self._given is None

    def mark_as_example(self) -> None:
        """The typed sea is nobody's, until it is changed or confirmed."""
        self._is_invented = True

    def value(self) -> Sea:
        return self._given or Sea(tuple(system.value() for system in self.systems[: self._count]))

    def set_sea(self, sea: Sea, origin: str, dated_s: float | None = None) -> None:
        """Use this sea exactly, in place of the typed one. `origin` says where it comes from."""
        self._given, self.origin, self.dated_s = sea, origin, time.time() if dated_s is None else dated_s
        self.reading = None
        self._arrange()
        self.changed.emit()

    def set_reading(self, reading: Reading) -> None:
        """Use a forecast's sea. It ages from the time for which it is valid."""
        now = datetime.now(UTC)
        with self.as_one_change():
            self.set_sea(reading.labelled_sea(now), "Forecast", min(reading.time or now, now).timestamp())
            self.reading = reading

    def confirm(self) -> None:
        """Take the sea as it stands for the present one."""
        self.dated_s = time.time()
        if self._given is None:
            self._typed_s, self._is_invented = self.dated_s, False
        self.changed.emit()

    def saved(self) -> dict[str, Any]:
        return {
            "typed": [system.saved() for system in self.systems[: self._count]],
            "given": self._given and [saved_system(system) for system in self._given.systems],
            "forecast": self._given and self.reading and _saved_forecast(self._given, self.reading),
            "wind": self._given and self._given.wind and astuple(self._given.wind),
            "origin": self.origin,
            "dated_s": self.dated_s,
            "typed_s": self._typed_s,
            "is_invented": self._is_invented,
            "may_be_off": self.may_be_off.isChecked(),
        }

    def restore(self, saved: Mapping[str, Any]) -> None:
        for system, typed in zip(self.systems, saved["typed"], strict=False):
            system.restore(typed)
        self._count = min(max(len(saved["typed"]), 1), len(NAMES))
        self._given, self.reading = Sea(tuple(map(restored_system, saved["given"]))) if saved["given"] else None, None
        if self._given and (forecast := saved.get("forecast")):
            notes, withheld = tuple(map(str, forecast["notes"])), str(forecast.get("withheld", ""))
            self._given = Sea(self._given.systems, str(forecast["source"]), notes, withheld=withheld)
            valid, issued = (None if each is None else utc(datetime.fromisoformat(each)) for each in forecast["times"])
            self.reading = Reading(self._given.source, valid, issued)
        if self._given and (wind := saved.get("wind")):
            self._given = replace(self._given, wind=Wind(*wind))
        self.may_be_off.setChecked(bool(saved["may_be_off"]))
        self.origin, self.dated_s = str(saved["origin"]), float(saved["dated_s"])
        typed_s = saved.get("typed_s") if self._given else self.dated_s
        self._typed_s, self._is_invented = None if typed_s is None else float(typed_s), bool(saved.get("is_invented"))
        self._arrange()

    def _add(self) -> None:
        with self.as_one_change():
            self.systems[self._count].set_value(2, 16, (225, 315, 180)[self._count - 1])
            self._count += 1
            self.which.select(NAMES[self._count - 1])
            self.confirm()

    def _remove(self) -> None:
        with self.as_one_change():
            first = NAMES.index(self.which.current)
            for system, following in zip(self.systems[first:], self.systems[first + 1 :], strict=False):
                system.restore(following.saved())
            self._count -= 1
            self.which.select(NAMES[first - 1])
            self.confirm()

    def _retype(self) -> None:
        """The typed sea comes back no younger than it was, nor than the one that it replaces."""
        with self.as_one_change():
            dated_s = self.dated_s
            if self._typed_s is None:  # of unknown age
                self._count = 1
                self.which.select(NAMES[0])
                self.systems[0].restore(dict.fromkeys(self.systems[0].fields, ""))
            self.dated_s = self._typed_s = dated_s if self._typed_s is None else min(dated_s, self._typed_s)
            self._given, self.origin, self.reading = None, "", None
            self._arrange()

    def _arrange(self) -> None:
        typed, current = self._given is None, self.which.current
        self.which.setVisible(typed and self._count > 1)
        for index, (name, system) in enumerate(zip(NAMES, self.systems, strict=True)):
            self.which.buttons[name].setVisible(index < self._count)
            system.setVisible(typed and name == current)
        self.add.setVisible(typed and self._count < len(NAMES))
        self.remove.setVisible(typed and current != NAMES[0])
        self._description.setText(f"{self.origin}\n{wording.describe_sea(self._given)}" if self._given else "")
        self._description.setVisible(not typed)
        self.retype.setVisible(not typed)
