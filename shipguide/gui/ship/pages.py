"""The forms on the left of the tab. Each edits the editor's document in place."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLayout, QPlainTextEdit, QVBoxLayout, QWidget

from shipguide.base.constants import WATER_DENSITY
from shipguide.gui.ship import keys
from shipguide.gui.ship.editor import Editor
from shipguide.gui.ship.fields import Fields, Key, Table, shown, typed_number
from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Choice, Switch, button, column_of, label


def row_of(*widgets: QWidget) -> QHBoxLayout:
    """The first takes the room that is left."""
    row = QHBoxLayout()
    for index, widget in enumerate(widgets):
        row.addWidget(widget, int(index == 0))
    return row


def _hint(text: str) -> QWidget:
    return label(text, "quiet", wrap=True)


class Page(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self.fields: dict[tuple[str, str], QWidget] = {}  # by table and key; the particulars' table is ""

    def form(self, table: str, wanted: Sequence[Key]) -> Fields:
        editor = self.editor
        fields = Fields(wanted, partial(editor.table, table) if table else lambda: editor.document)
        fields.edited.connect(editor.edited)
        editor.replaced.connect(fields.load)
        self.fields |= {(table, key): edit for key, edit in fields.edits.items()}
        return fields

    def lay_out(self, *parts: QWidget | QLayout) -> None:
        column = column_of(self, *parts)
        column.setContentsMargins(0, 4, 4, 0)
        column.setSpacing(6)
        column.addStretch(1)


class Entries(QWidget):
    """Chooses one of the loadings or points, and adds and removes them."""

    def __init__(self, editor: Editor, theme: Theme, table: str, least: int | None = None) -> None:
        """At least `least` entries stay. With None there are no buttons."""
        super().__init__()
        self._editor, self._table, self._least = editor, table, least or 0
        self.choice, self.add, self.remove = Choice(theme, table), button("Add"), button("Remove")
        row = row_of(self.choice, *([] if least is None else [self.add, self.remove]))
        row.setContentsMargins(0, 0, 0, 0)
        self.setLayout(row)
        self.choice.activated.connect(self._choose)
        self.add.clicked.connect(self._add)
        self.remove.clicked.connect(self._remove)
        editor.edited.connect(self._list)

    def _list(self) -> None:
        entries = self._editor.document.get(self._table, [])
        self.choice.clear()
        self.choice.addItems([str(each.get("name", "(no name)")) for each in entries])
        self.choice.setCurrentIndex(self._editor.current[self._table])
        self.remove.setEnabled(len(entries) > self._least)

    def _choose(self, index: int) -> None:
        self._editor.replace(None, **{self._table: index})

    def _add(self) -> None:
        entries = self._editor.document.setdefault(self._table, [])
        taken = {str(each.get("name")).casefold() for each in entries}
        names = (f"{self._table} {number}" for number in range(len(entries) + 1, 2 * len(entries) + 2))
        limits = {key: value for key, value in self._editor.table(self._table).items() if "_limit_" in key}
        entries.append({"name": next(name for name in names if name not in taken)} | limits)
        self._choose(len(entries) - 1)

    def _remove(self) -> None:
        del self._editor.document[self._table][self._editor.current[self._table]]
        self._editor.replace()


class ParticularsPage(Page):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._typed: Table = {}
        self.particulars = self.form("", keys.PARTICULARS)
        self.displacement = Fields(keys.DESIGN_DISPLACEMENT, lambda: self._typed)
        self.displacement.edited.connect(self._edited)
        self.particulars.edited.connect(self._edited)
        editor.replaced.connect(self._forget_displacement)
        keels = self.form("bilge_keel", keys.BILGE_KEEL)
        keel_title, pitching = label("Bilge keels, each side; 0 for none", "heading"), self.form("", keys.PITCHING)
        stow, ceilings = self.form("", keys.STOW), self.form("", keys.CEILINGS)
        further = (label("Pitching", "heading"), pitching, label("The company's ceilings", "heading"), ceilings)
        self.lay_out(self.particulars, self.displacement, stow, keel_title, keels, *further)

    def _forget_displacement(self) -> None:
        self._typed.clear()
        self.displacement.load()

    def _edited(self, key: str) -> None:
        document = self.editor.document
        if key == "name" and document.pop("example", None):  # under her own name she is the user's ship
            self.editor.edited.emit()
        if key == "block_coefficient":
            self._forget_displacement()
        figures = [self._typed.get("displacement_t"), *map(document.get, ("lpp_m", "breadth_m", "design_draught_m"))]
        numbers = [each for each in figures if isinstance(each, float | int) and 1e-3 < each < 1e7]
        if len(numbers) == len(figures):
            tonnes, length, breadth, draught = numbers
            document["block_coefficient"] = round(1000 * tonnes / WATER_DENSITY / (length * breadth * draught), 4)
            self.particulars.edits["block_coefficient"].setText(shown(document["block_coefficient"]))
            self.editor.edited.emit()


class HullPage(Page):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.source, self.choose, self.generate = label(wrap=True), button("From a file…"), button("Generate")
        self.coefficients, self.placing = self.form("", keys.FORM), self.form("hull", keys.HULL)
        self.axes = {"x_axis": Switch(("forward", "aft")), "z_axis": Switch(("up", "down"))}
        self.turning = QWidget()
        turning = QVBoxLayout(self.turning)
        turning.setContentsMargins(0, 0, 36, 0)
        for key, switch in self.axes.items():
            turning.addLayout(row_of(label(keys.caption("hull", key)), switch))
            switch.selected.connect(partial(self._turn, key))
        self.generate.clicked.connect(partial(self.take_file, None))
        editor.replaced.connect(self._load)
        kinds = "A file may be a mesh (STL, OBJ), a table of offsets (CSV, xlsx) or ShipX offsets (mgf)."
        buttons = row_of(QWidget(), self.choose, self.generate)
        self.lay_out(self.source, buttons, _hint(kinds), self.coefficients, self.turning, self.placing)

    def take_file(self, path: Path | None, *_: object) -> None:
        self.editor.document["hull"] = {"file": path.absolute().as_posix()} if path else {}
        self.editor.replace()

    def _load(self) -> None:
        hull = dict(self.editor.table("hull"))
        self.source.setText(f"From {Path(str(hull.get('file'))).name}" if hull else "Generated from the particulars.")
        self.coefficients.setVisible(not hull)
        for widget in (self.placing, self.turning, self.generate):
            widget.setVisible(bool(hull))
        for key, switch in self.axes.items():
            switch.blockSignals(True)
            switch.select(hull.get(key, next(iter(switch.buttons))))
            switch.blockSignals(False)

    def _turn(self, key: str, way: str) -> None:
        hull = self.editor.table("hull")
        hull[key] = way
        if way == next(iter(self.axes[key].buttons)):
            del hull[key]
        self.editor.edited.emit()


class PointsPage(Page):
    def __init__(self, editor: Editor, theme: Theme) -> None:
        super().__init__(editor)
        self.entries, self.place = Entries(editor, theme, "point", 0), self.form("point", keys.POINT)
        editor.replaced.connect(self._load)
        hint = (
            "Lateral acceleration is judged at these places, on both sides. Give the bridge and the highest cargo "
            "forward and aft. With none, three such places are assumed."
        )
        self.lay_out(_hint(hint), self.entries, self.place)

    def _load(self) -> None:
        self.place.setVisible(bool(self.editor.document.get("point")))


class LoadingsPage(Page):
    def __init__(self, editor: Editor, theme: Theme) -> None:
        super().__init__(editor)
        self.entries = Entries(editor, theme, "loading", 1)
        self.read, self.feet = button("Import a list…"), QCheckBox("The list is in feet")
        main = self.form("loading", keys.LOADING + keys.LIMITS)
        further = self.form("loading", keys.FURTHER)
        self.proposal = label(role="quiet", wrap=True)
        importing = row_of(self.feet, self.read)
        self.lay_out(self.entries, main, self.proposal, importing, label("If known", "heading"), further)

    def propose(self, roll_deg: float | None) -> None:
        """Say which roll limit applies while none is typed."""
        angle = f", {roll_deg:g}°," if roll_deg else ""
        self.proposal.setText(f"With no roll limit typed, the class rule's{angle} applies until you type one.")


class BookletPage(Page):
    def __init__(self, editor: Editor, theme: Theme) -> None:
        super().__init__(editor)
        self.curve = QPlainTextEdit()
        self.curve.setAccessibleName("GZ curve")
        self.curve.setPlaceholderText("10  0.21")
        self.curve.setTabChangesFocus(True)
        self.curve.setMinimumHeight(210)
        self.curve.textChanged.connect(self._store)
        editor.replaced.connect(self._load)
        self.lay_out(
            _hint("From the stability booklet or the loading computer, for this loading. Each is optional."),
            Entries(editor, theme, "loading"),
            self.form("loading", keys.BOOKLET),
            label("GZ curve, corrected for free surfaces", "heading"),
            _hint("On each line, the heel in degrees and GZ in metres. You can paste two columns."),
            self.curve,
        )
        self.fields |= {("loading", key): self.curve for key in ("booklet_heel_deg", "booklet_gz_m")}

    def _load(self) -> None:
        loading = self.editor.table("loading")
        pairs = zip(loading.get("booklet_heel_deg", []), loading.get("booklet_gz_m", []), strict=False)
        self.curve.blockSignals(True)
        self.curve.setPlainText("\n".join(f"{shown(heel)}\t{shown(gz)}" for heel, gz in pairs))
        self.curve.blockSignals(False)

    def _store(self) -> None:
        lines = [line.strip() for line in self.curve.toPlainText().replace("°", " ").splitlines() if line.strip()]
        if lines and not re.search(r"\d", lines[0]):  # pasted headings
            del lines[0]
        pairs = [[*re.split(r",?[\s;]+" if re.search(r"[\s;]", line) else ",", line, maxsplit=1), ""] for line in lines]
        loading = self.editor.table("loading")
        for column, key in enumerate(("booklet_heel_deg", "booklet_gz_m")):
            loading[key] = [typed_number(pair[column]) for pair in pairs]
            if not pairs:
                del loading[key]
        self.editor.edited.emit()


class PowerPage(Page):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.lay_out(
            _hint("For surf-riding, and for the speed that she can hold in a sea. Each is optional."),
            self.form("propulsion", keys.PROPULSION),
            _hint("Give one resistance for each speed, at the design draught. KT = k0 + k1 J + k2 J²."),
        )


class DecayPage(Page):
    def __init__(self, editor: Editor, theme: Theme) -> None:
        super().__init__(editor)
        self.options: Table = {}
        self.settings, self.unit = Fields(keys.DECAY, lambda: self.options), Switch(("as stated", "degrees", "radians"))
        self.choose, self.take = button("Open a record…"), button("Use in this loading")
        self.take.setEnabled(False)
        self.result = label(wrap=True)
        self.lay_out(
            _hint("A record of roll dying away in calm water gives the ship's own roll period and damping."),
            Entries(editor, theme, "loading"),
            self.settings,
            row_of(label("Unit"), self.unit),
            row_of(QWidget(), self.choose, self.take),
            self.result,
        )
