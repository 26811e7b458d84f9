"""The sea: typed as waves and up to three swells, or handed in whole from elsewhere."""

from contextlib import suppress
from typing import Any

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QWidget

from shipguide.base.errors import InputError
from shipguide.gui.context import Context
from shipguide.gui.inputs.group import Group
from shipguide.gui.widgets.controls import NumberField, Switch, button, column_of, label
from shipguide.guidance import variants as doubt
from shipguide.guidance import wording
from shipguide.sea.waves import TP_RANGE_S, Sea
from shipguide.watch.entries import SYSTEM_NAMES as NAMES

TIMED = "Timed between crests"
ERRORS = (
    f"Judge by the worst of Hs +{100 * (doubt.HS_FACTOR - 1):.0f} %, Tp ±{doubt.TP_ERROR_S:g} s, "
    f"direction ±{doubt.DIRECTION_ERROR_DEG:g}° and roll period ±{100 * doubt.ROLL_PERIOD_ERROR:g} %."
)


def _in_lines(sea: Sea) -> str:
    """Each wave system, if the heading does not already give it, and the file."""
    systems = [wording.describe_system(each, 1) for each in sea.systems] if sea.systems[1:] else []
    return "\n".join([*systems, sea.source.partition(", ")[0]]).strip()


class SystemInput(Group):
    def __init__(self, context: Context, index: int) -> None:
        super().__init__(context, context.bridge.sea.systems[0])
        self._index = index
        self.hs = NumberField("the wave height Hs", 0.5, (0.5, 20.0))
        self.tp = NumberField("the peak period Tp", 0.5, TP_RANGE_S)
        self.wave_from = NumberField("the wave direction", 5.0, (0.0, 360.0), bearing=True)
        self.timed = QCheckBox(TIMED)
        self.timed.setToolTip("Time the crests past a patch of foam, not past the ship. Tp is then worked out.")
        self.timed.clicked.connect(self._time)
        period: Any = self.row("tp", "Period &Tp", self.tp, "s")
        self._period_caption = period.itemAt(0).widget()
        column_of(
            self,
            self.row("hs", "Height &Hs", self.hs, "m"),
            period,
            self.timed,
            self.row("from", "&FROM", self.wave_from, "°T"),
        )

    def show_entry(self) -> None:
        for system in self.context.bridge.sea.systems[self._index : self._index + 1]:
            self.show_texts(system.texts)
            self.timed.setChecked(system.is_timed)
            self._period_caption.setText("&Timed period" if system.is_timed else "Period &Tp")
            words = TIMED
            with suppress(InputError):
                words = f"Timed, so Tp is {system.value(NAMES[self._index]).tp_s:g} s" if system.is_timed else words
            self.timed.setText(words)

    def enter(self, key: str, text: str) -> None:
        self.context.bridge.sea.type(self._index, **{key: text})

    def _time(self, is_timed: bool) -> None:
        self.context.bridge.sea.time_period(self._index, is_timed)
        self.context.update()


class SeaInput(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._entry = context, context.bridge.sea
        self.from_file, self.download = button("Forecast…", "small chip"), button("Download…", "small chip")
        self.systems = [SystemInput(context, index) for index in range(len(NAMES))]
        self.which = Switch(NAMES, "small chip")
        self.add, self.remove = button("Add swell", "small chip"), button("Remove", "small chip")
        self._description, self.retype = label(role="small", wrap=True), button("Type…", "small chip")
        self.retype.setToolTip("Type a sea in place of the forecast's.")
        self.may_be_off = QCheckBox("Forecast may be &off")
        actions = QHBoxLayout()
        actions.setSpacing(3)
        for action in (self.from_file, self.download, self.add, self.retype):
            actions.addWidget(action)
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
            self.remove,
            self.may_be_off,
            errors,
        )
        self.which.selected.connect(self.show_entry)
        self.add.clicked.connect(self._add)
        self.remove.clicked.connect(self._remove)
        self.retype.clicked.connect(lambda: context.set_sea(None))
        self.may_be_off.toggled.connect(self._doubt)

    def show_entry(self) -> None:
        entry, count, sea = self._entry, len(self._entry.systems), self._context.state.sea
        typed, current = not (entry.given or self._context.bridge.forecast.choice), self.which.current
        self.which.setVisible(typed and count > 1)
        for index, (name, system) in enumerate(zip(NAMES, self.systems, strict=True)):
            self.which.buttons[name].setVisible(index < count)
            system.setVisible(typed and name == current)
            system.show_entry()
        self.add.setVisible(typed and count < len(NAMES))
        self.remove.setVisible(typed and current != NAMES[0])
        self._description.setText("" if typed else _in_lines(sea) if sea else "The forecast's")
        self._description.setVisible(not typed)
        self.retype.setVisible(not typed)
        self.may_be_off.setChecked(entry.may_be_off)

    def _add(self) -> None:
        self._entry.add_swell()
        self.which.select(NAMES[len(self._entry.systems) - 1])
        self._context.update()

    def _remove(self) -> None:
        index = NAMES.index(self.which.current)
        self._entry.remove_swell(index)
        self.which.select(NAMES[index - 1])
        self._context.update()

    def _doubt(self, may_be_off: bool) -> None:
        if may_be_off != self._entry.may_be_off:
            self._entry.may_be_off = may_be_off
            self._context.update()
