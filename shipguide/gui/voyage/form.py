"""The rows in which a voyage is entered."""

from functools import partial
from html import escape

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QStyleOptionComboBox, QWidget

from shipguide.gui.theme import Theme
from shipguide.gui.widgets.controls import Choice, Elided, NumberField, button, column_of, label, text_field
from shipguide.gui.widgets.file_dialog import OpenDialog
from shipguide.guidance.voyage.navigator import MAX_PILOTAGE_NM
from shipguide.guidance.voyage.wording import as_typed
from shipguide.sea.waves import TP_RANGE_S
from shipguide.watch.voyage.draft import DraftEditor
from shipguide.watch.voyage.state import VoyageState

ROUTES = "Routes (*.rtz *.rtzp *.gpx *.rt3 *.kml *.kmz *.geojson *.rte *.csv *.xlsx *.txt *.xml *.zip);;All files (*)"
_TIME = "YYYY-MM-DD hh:mm"


class _RouteChoice(Choice):
    """A name that is too long ends in dots."""

    def initStyleOption(self, option: QStyleOptionComboBox) -> None:
        super().initStyleOption(option)
        option.currentText = self.fontMetrics().elidedText(
            option.currentText, Qt.TextElideMode.ElideRight, self.width() - 40
        )


class VoyageForm(QWidget):
    """`arrival` and `clearance` are laid out by the page that finds a route."""

    def __init__(self, theme: Theme, editor: DraftEditor) -> None:
        super().__init__()
        self._editor = editor
        self.route_button, self.forecast_button = button("Route…", "chip"), button("Forecast…", "chip")
        self.download_button, self.example_button = button("Download…", "chip"), button("Example", "chip")
        self.more_button, self.more = button("More", "chip"), QWidget()
        self.routes, self.forecast_names = _RouteChoice(theme, "the route in the file"), Elided("small")
        self.departure, self.arrival = text_field("the departure", _TIME, 178), text_field("the arrival", _TIME, 178)
        self.speed = NumberField("the speed", 1.0, (1.0, 40.0))
        self.pilotage = NumberField("the pilotage", 10.0, (0.0, MAX_PILOTAGE_NM))
        self.period = NumberField("the assumed period", 0.5, TP_RANGE_S)
        self.direction = NumberField("the assumed direction", 5.0, (0.0, 360.0), bearing=True)
        self.clearance = NumberField("the clearance", 1.0, (1.0, 100.0))
        self._edits: dict[str, QLineEdit] = {"departure": self.departure, "arrival": self.arrival}
        for name, start in (("speed", 15), ("pilotage", 0), ("period", 10), ("direction", 270), ("clearance", 5)):
            getattr(self, name).set_default(None, start)
            self._edits[name] = getattr(self, name).edit
        self.clearance.set_default(5.0, 5.0)
        self.departure.setToolTip(f"{_TIME}. If it is empty: now if she is under way, or else the route's own, or now.")
        self.routes.setPlaceholderText("No route is open")
        self.routes.setEnabled(False)
        self._lay_out()
        self.route_button.clicked.connect(self._ask_for_route)
        self.forecast_button.clicked.connect(self._ask_for_forecasts)
        self.example_button.clicked.connect(lambda: editor.open_example())
        self.more_button.toggled.connect(self.more.setVisible)
        self.routes.currentIndexChanged.connect(lambda index: editor.amend(route_number=index + 1))
        for name, edit in self._edits.items():
            edit.textChanged.connect(partial(self._typed, name))

    def show_state(self, state: VoyageState) -> None:
        """Empty fields show what applies in their place."""
        draft, route = state.draft, state.route
        for name, edit in self._edits.items():
            if edit.text() != getattr(draft, name):
                with QSignalBlocker(edit):
                    edit.setText(getattr(draft, name))
        with QSignalBlocker(self.routes):
            self.routes.clear()
            self.routes.addItems(list(state.route_names) or [each.name for each in (draft.route_file,) if each])
            self.routes.setCurrentIndex(min(draft.route_number, self.routes.count()) - 1)
        self.routes.setEnabled(bool(self.routes.count()))
        self.routes.setToolTip(f"<p>{escape(name)}</p>" if (name := self.routes.currentText()) else "")
        self.forecast_names.setText(", ".join(path.name for path in draft.forecast_files))
        count = sum(bool(text.strip()) for text in (draft.pilotage, draft.period, draft.direction))
        self.more_button.setText(f"More ({count})" if count else "More")
        if route is not None:
            departure = route.departure if route.waypoints and not state.is_from_her_position else None
            self.departure.setPlaceholderText(as_typed(departure) if departure else "now")
            self.speed.edit.setPlaceholderText("route" if route.legs and route.legs[0].speed_kn else "none")

    def _typed(self, name: str, text: str) -> None:
        self._editor.enter(**{name: text})

    def _lay_out(self) -> None:
        row, more = QHBoxLayout(), QHBoxLayout(self.more)
        row.setSpacing(5)
        row.addWidget(self.route_button)
        row.addWidget(self.routes, 3)
        row.addWidget(self.forecast_button)
        row.addWidget(self.forecast_names, 2)
        for part in (self.download_button, label(" Departure"), self.departure, label("UTC", "quiet"), label(" Speed")):
            row.addWidget(part)
        for each in (self.speed, label("kn ", "quiet"), self.more_button, self.example_button):
            row.addWidget(each)
        more.setContentsMargins(0, 0, 0, 0)
        more.addStretch(1)
        for name, field, unit in (
            ("Pilotage within", self.pilotage, "NM of either end      "),
            ("Where the forecast has none, assume a peak period of", self.period, "s"),
            ("and waves FROM", self.direction, "°"),
        ):
            for each in (label(name), field, label(unit, "quiet")):
                more.addWidget(each)
        column_of(self, row, self.more)
        self.more_button.setCheckable(True)
        self.more_button.setFixedWidth(86)  # with its count or without
        self.more.hide()

    def _ask_for_route(self) -> None:
        OpenDialog(self, "Open a route", ROUTES).ask(self._editor.open_route)

    def _ask_for_forecasts(self) -> None:
        OpenDialog(self, "Open one or more forecast files", "All files (*)").ask_for_several(
            self._editor.open_forecasts
        )
