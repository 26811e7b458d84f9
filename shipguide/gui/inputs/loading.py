"""The ship and her loading: picked from the list, or typed as the loading computer prints it."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout

from shipguide.base.errors import InputError
from shipguide.gui.advice.worker import Fleet, Loaded, ShipChoice, TypedLoading
from shipguide.gui.inputs.group import Group
from shipguide.gui.inputs.loading_age import LoadingAge
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Choice, NumberField, button, column_of
from shipguide.gui.widgets.file_dialog import OpenDialog
from shipguide.ship.condition import MIN_GM_M, ROLL_PERIOD_RANGE_S, Condition
from shipguide.ship.model import Ship


class LoadingInput(Group):
    """An empty field takes the picked loading's figure. Picking another loading or ship empties them."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._choice, self.age = ShipChoice(), LoadingAge()
        self._name: str | None = None
        self.ships, self.loadings = Choice(theme, "Ship"), Choice(theme, "Loading")
        self.open_button, self.prepare = button("Open…"), button("Prepare this loading")
        self.prepare.setToolTip("Work out every sea in the background, so that answers then come at once.")
        self.confirm = button("These figures are right")
        self.confirm.setToolTip("Confirm a loading that looks like a slip of the pen. It holds until a figure changes.")
        self.confirm.hide()
        self._shown: Condition | None = None
        self._confirmed: str | None = None
        self.fore = NumberField("the draught forward", 0.1, (0.1, 30.0))
        self.aft = NumberField("the draught aft", 0.1, (0.1, 30.0))
        self.gm = NumberField("GM", 0.1, (MIN_GM_M, 30.0))
        self.roll_period = NumberField("the roll period", 0.5, ROLL_PERIOD_RANGE_S)
        for field in (self.fore, self.aft, self.gm, self.roll_period):
            field.changed.connect(self._lapse)
        for field in (self.fore, self.aft, self.gm):
            field.changed.connect(self._renew)
        self._dialog: OpenDialog | None = None
        ship = QHBoxLayout()
        ship.addWidget(self.ships, 1)
        ship.addWidget(self.open_button)
        column_of(
            self,
            ship,
            self.loadings,
            self.row("fore", "Draught fore", self.fore, "m"),
            self.row("aft", "Draught aft", self.aft, "m"),
            self.row("gm", "GM, fluid", self.gm, "m"),
            self.row("roll_period", "Roll period", self.roll_period, "s"),
            self.confirm,
            self.prepare,
        )
        self.ships.currentIndexChanged.connect(self._ship_picked)
        self.loadings.currentIndexChanged.connect(self._loading_picked)
        self.open_button.clicked.connect(self.browse)
        self.confirm.clicked.connect(self._confirm)

    @property
    def picked(self) -> Loaded:
        """Without what is typed."""
        return Loaded(self._choice, self._name)

    def value(self) -> Loaded:
        typed = TypedLoading(*(field.value() for field in self.fields.values()))
        return Loaded(self._choice, self._name, typed, self._confirmed)

    def set_ship(self, source: str, loading: str | None = None) -> None:
        """An example's name or a file, which is read again."""
        with QSignalBlocker(self.ships), QSignalBlocker(self.loadings):
            if self.ships.findData(source) < 0:
                self.ships.addItem(Path(source).name, source)
            self.ships.setCurrentIndex(self.ships.findData(source))
            self.loadings.clear()
        self._choice = ShipChoice(source)
        self.set_loading(loading)

    def set_loading(self, name: str | None, typed: TypedLoading | None = None) -> None:
        self._name, self._confirmed = name, None
        self.age.renew()
        with self.as_one_change(), QSignalBlocker(self.loadings):
            self._show_name()
            for field, figure in zip(self.fields.values(), typed or TypedLoading(), strict=True):
                field.edit.setText("" if figure is None else f"{figure:g}")

    def show_ships(self, fleet: Fleet) -> None:
        with QSignalBlocker(self.ships):
            for index, (name, source) in enumerate(fleet.ships):
                if (found := self.ships.findData(source)) < 0:
                    self.ships.insertItem(index, name, source)
                else:
                    self.ships.setItemText(found, name)

    def show_ship(self, ship: Ship) -> None:
        if not self.loadings.count():
            with QSignalBlocker(self.loadings):
                self.loadings.addItems([loading.name for loading in ship.loadings])
                self._show_name()

    def show_condition(self, condition: Condition | None, roll_period_s: float | None) -> None:
        self._shown = condition
        self.confirm.setVisible(bool(condition and condition.unconfirmed_slips()))
        if condition is None:
            for field in self.fields.values():
                field.edit.setPlaceholderText("")
            return
        figures = TypedLoading.of(condition)
        for field, figure in zip((self.fore, self.aft, self.gm), figures, strict=False):
            field.set_default(round(figure or 0.0, 2), 0.0)
        if period := figures.roll_period_s or roll_period_s:
            self.roll_period.set_default(round(period, 1), 0.0)
        else:
            self.roll_period.edit.setPlaceholderText("")

    def browse(self) -> None:
        if self._dialog is None:
            self._dialog = OpenDialog(self, "Open a ship file", "Ship files (*.toml);;All files (*)")
            self._dialog.fileSelected.connect(self.set_ship)
        self._dialog.open()

    def saved(self) -> dict[str, Any]:
        picked = {"ship": self._choice.source, "loading": self._name}
        return {**picked, "confirmed": self._confirmed, "age": self.age.saved(), **super().saved()}

    def restore(self, saved: Mapping[str, Any]) -> None:
        if saved["ship"] is not None:
            self.set_ship(str(saved["ship"]))
        self.set_loading(None if saved["loading"] is None else str(saved["loading"]))
        super().restore(saved)
        self._confirmed = str(saved["confirmed"]) if saved.get("confirmed") else None
        self.age.restore(dict(saved.get("age", {})))

    def _confirm(self) -> None:
        """A loading of a ship file keeps the confirmation there. Typed figures keep it with the window's inputs."""
        from shipguide.store.ships import save_confirmation

        if (condition := self._shown) is None:
            return
        self._confirmed = condition.seal
        if self._choice.source and condition.loading in condition.ship.loadings:
            with suppress(InputError):  # a file that cannot be written is confirmed as typed figures are
                save_confirmation(self._choice.source, condition)
                self._choice = ShipChoice(self._choice.source)
        self.changed.emit()

    def _renew(self) -> None:
        self.age.renew()

    def _lapse(self) -> None:
        self._confirmed = None

    def _show_name(self) -> None:
        """A name that the ship does not have leaves the list blank."""
        names = [self.loadings.itemText(index).casefold() for index in range(self.loadings.count())]
        wanted = None if self._name is None else self._name.strip().casefold()
        self.loadings.setCurrentIndex(0 if wanted is None else names.index(wanted) if wanted in names else -1)

    def _ship_picked(self) -> None:
        self.set_ship(self.ships.currentData())

    def _loading_picked(self) -> None:
        self.set_loading(self.loadings.currentText())
