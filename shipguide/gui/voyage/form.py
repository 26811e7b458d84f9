"""The row in which the route, the forecast, the departure and the speed are entered."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from shipguide.base.errors import InputError
from shipguide.formats.results.voyage_files import EXAMPLE_FORECAST, EXAMPLE_ROUTE
from shipguide.formats.text import inner_name
from shipguide.gui.theme import Theme
from shipguide.gui.voyage.work import Opened, Request
from shipguide.gui.widgets.controls import Choice, Elided, NumberField, button, label, text_field
from shipguide.gui.widgets.file_dialog import OpenDialog

_ROUTE_SUFFIXES = (".rtz", ".rtzp", ".gpx", ".xml", ".rt3", ".kml", ".kmz", ".geojson", ".rte")
_TABLE_SUFFIXES = (".csv", ".xlsx", ".txt")  # a route or a forecast
_ROUTES = "Routes (*.rtz *.rtzp *.gpx *.rt3 *.kml *.kmz *.geojson *.rte *.csv *.xlsx *.txt *.xml *.zip);;All files (*)"


class VoyageForm(QWidget):
    changed = Signal()

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.route_file: Path | None = None
        self.forecast_files: tuple[Path, ...] = ()
        self.route_button, self.forecast_button = button("Route…"), button("Forecast…")
        self.example_button = button("Example")
        self.routes, self.forecast_names = Choice(theme, "the route in the file"), Elided("small")
        self.departure = text_field("the departure", "YYYY-MM-DD hh:mm", 180)
        self.speed = NumberField("the speed", 1.0, (1.0, 40.0))
        self.speed.set_default(None, 15.0)
        self.routes.setPlaceholderText("No route is open")
        self.routes.setEnabled(False)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.route_button)
        row.addWidget(self.routes, 3)
        row.addWidget(self.forecast_button)
        row.addWidget(self.forecast_names, 2)
        for part in (label("Departure"), self.departure, label("UTC", "quiet"), label("  Speed"), self.speed):
            row.addWidget(part)
        row.addWidget(label("kn  ", "quiet"))
        row.addWidget(self.example_button)
        self.route_button.clicked.connect(self._ask_for_route)
        self.forecast_button.clicked.connect(self._ask_for_forecasts)
        self.example_button.clicked.connect(self.open_example)
        for signal in (self.departure.textChanged, self.speed.changed, self.routes.currentIndexChanged):
            signal.connect(self.changed)

    def request(self, scan: bool) -> Request | None:
        """Nothing without a route. Raises `InputError` if the speed is not a number."""
        if self.route_file is None:
            return None
        number, departure = max(self.routes.currentIndex(), 0) + 1, self.departure.text().strip()
        try:
            return Request(self.route_file, number, self.forecast_files, departure, self.speed.value(), scan)
        except InputError as error:
            raise InputError(f"{error}; leave it empty for the route's own speeds") from error

    def open_route(self, path: Path) -> None:
        self.route_file = path
        self._list_routes([path.name])
        self.changed.emit()

    def open_forecasts(self, paths: Sequence[Path]) -> None:
        self.forecast_files = tuple(paths)
        self.forecast_names.setText(", ".join(path.name for path in paths))
        self.changed.emit()

    def open_files(self, paths: Sequence[Path]) -> None:
        """A route, forecasts or both. While there is no route, a table is taken for one."""
        kinds = [_ROUTE_SUFFIXES, _TABLE_SUFFIXES] if self.route_file is None else [_ROUTE_SUFFIXES]
        route = next((path for kind in kinds for path in paths if inner_name(path).lower().endswith(kind)), None)
        if route is not None:
            self.open_route(route)
        if forecasts := [path for path in paths if path != route]:
            self.open_forecasts(forecasts)

    def open_example(self) -> None:
        self.departure.clear()
        self.speed.edit.clear()
        self.open_route(EXAMPLE_ROUTE)
        self.open_forecasts([EXAMPLE_FORECAST])

    def show_opened(self, opened: Opened) -> None:
        """Empty fields show what applies in their place."""
        self._list_routes(opened.names, self.routes.currentIndex())
        departure = opened.route.departure
        self.departure.setPlaceholderText(f"{departure:%Y-%m-%d %H:%M}" if departure else "YYYY-MM-DD hh:mm")
        self.speed.edit.setPlaceholderText("route" if opened.route.legs[0].speed_kn else "none")

    def _list_routes(self, names: Sequence[str], current: int = 0) -> None:
        with QSignalBlocker(self.routes):
            self.routes.clear()
            self.routes.addItems(list(names))
            self.routes.setCurrentIndex(current)
        self.routes.setEnabled(True)

    def _ask_for_route(self) -> None:
        OpenDialog(self, "Open a route", _ROUTES).ask(self.open_route)

    def _ask_for_forecasts(self) -> None:
        OpenDialog(self, "Open one or more forecast files", "All files (*)").ask_for_several(self.open_forecasts)
