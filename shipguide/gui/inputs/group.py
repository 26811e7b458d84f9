"""What the groups of inputs share."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from shipguide.gui.widgets.controls import NumberField, field_row


class Group(QWidget):
    """`changed` comes once for each change. What is saved is the text as typed, which is checked when restored."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.fields: dict[str, NumberField] = {}

    def row(self, key: str, caption: str, field: NumberField, unit: str) -> QHBoxLayout:
        self.fields[key] = field
        field.changed.connect(self.changed)
        return field_row(caption, field, unit)

    @contextmanager
    def as_one_change(self) -> Iterator[None]:
        with QSignalBlocker(self):
            yield
        self.changed.emit()

    def saved(self) -> dict[str, Any]:
        return {key: field.edit.text() for key, field in self.fields.items()}

    def restore(self, saved: Mapping[str, Any]) -> None:
        for key, field in self.fields.items():
            field.edit.setText(str(saved[key]))
