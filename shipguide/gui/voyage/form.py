"""The rows in which a voyage is entered. They hold all that the user has given, and can undo a change of it."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from shipguide.base.errors import InputError
from shipguide.formats.results.voyage_files import EXAMPLE_FORECAST, EXAMPLE_ROUTE
from shipguide.formats.text import inner_name
from shipguide.gui.theme import Theme
from shipguide.gui.voyage.work import Opened, Request
from shipguide.gui.widgets.controls import Choice, Elided, NumberField, button, column_of, label, text_field
from shipguide.gui.widgets.file_dialog import OpenDialog
from shipguide.guidance.voyage.navigator import MAX_PILOTAGE_NM
from shipguide.sea.waves import TP_RANGE_S
from shipguide.store.voyage import Draft

MAX_UNDO = 200
FOR_THE_SEARCH = frozenset({"arrival", "clearance"})  # no check of a route depends on them
OF_THE_FORECAST = frozenset({"forecast_files", "period", "direction"})
ROUTES = "Routes (*.rtz *.rtzp *.gpx *.rt3 *.kml *.kmz *.geojson *.rte *.csv *.xlsx *.txt *.xml *.zip);;All files (*)"
_ROUTE_SUFFIXES = (".rtz", ".rtzp", ".gpx", ".xml", ".rt3", ".kml", ".kmz", ".geojson", ".rte")
_TABLE_SUFFIXES = (".csv", ".xlsx", ".txt")  # a route or a forecast
_TIME = "YYYY-MM-DD hh:mm"


class VoyageForm(QWidget):
    """`arrival` and `clearance` are laid out by the page that finds a route."""

    changed = Signal()  # what the check depends on
    amended = Signal(object)  # the names in `Draft` of all that has changed. It comes first

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.draft = Draft()
        self._done: deque[dict[str, Any]] = deque(maxlen=MAX_UNDO)
        self._undone: deque[dict[str, Any]] = deque()
        self.route_button, self.forecast_button = button("Route…", "chip"), button("Forecast…", "chip")
        self.download_button, self.example_button = button("Download…", "chip"), button("Example", "chip")
        self.more_button, self.more = button("More", "chip"), QWidget()
        self.routes, self.forecast_names = Choice(theme, "the route in the file"), Elided("small")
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
        self.departure.setToolTip(f"{_TIME}. If it is empty, the route's own departure applies, or else now.")
        self.routes.setPlaceholderText("No route is open")
        self.routes.setEnabled(False)
        self._lay_out()
        self.route_button.clicked.connect(self._ask_for_route)
        self.forecast_button.clicked.connect(self._ask_for_forecasts)
        self.example_button.clicked.connect(self.open_example)
        self.more_button.toggled.connect(self.more.setVisible)
        self.routes.currentIndexChanged.connect(lambda index: self.amend(route_number=index + 1))
        for name, edit in self._edits.items():
            edit.textChanged.connect(partial(self._typed, name))

    @property
    def route_file(self) -> Path | None:
        return self.draft.route_file

    @property
    def forecast_files(self) -> tuple[Path, ...]:
        return self.draft.forecast_files

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def request(self, scan: bool) -> Request | None:
        """Nothing without a route or a forecast. Raises `InputError` if a figure is not a number."""
        draft = self.draft
        if not (draft.route_file or draft.edited or draft.forecast_files):
            return None
        try:
            speed_kn = self.speed.value()
        except InputError as error:
            raise InputError(f"{error}; leave it empty for the route's own speeds") from error
        given = (draft.route_file, draft.route_number, draft.forecast_files, draft.departure.strip(), speed_kn, scan)
        more = (self.pilotage.value(), self.period.value(), self.direction.value())
        return Request(*given, draft.edited, *more, closed=draft.closed)

    def amend(self, *, goes_on: bool = False, **changes: Any) -> None:
        """Change parts of the `Draft` in a way that can be undone; with `goes_on`, together with the last change."""
        before = {name: getattr(self.draft, name) for name in changes}
        if before != changes:
            self._done.append(before | self._done.pop() if goes_on and self._done else before)
            self._undone.clear()
        self._apply(changes)

    def undo(self) -> None:
        self._step(self._done, self._undone)

    def redo(self) -> None:
        self._step(self._undone, self._done)

    def restore(self, draft: Draft) -> None:
        self._apply(vars(draft))

    def open_route(self, path: Path) -> None:
        self.amend(route_file=path, route_number=1, edited=None)

    def open_forecasts(self, paths: Sequence[Path]) -> None:
        self._apply({"forecast_files": tuple(paths)})

    def open_files(self, paths: Sequence[Path]) -> None:
        """A route, forecasts or both. While there is no route, a table is taken for one."""
        has_route = self.route_file is not None or self.draft.edited is not None
        kinds = [_ROUTE_SUFFIXES] if has_route else [_ROUTE_SUFFIXES, _TABLE_SUFFIXES]
        route = next((path for kind in kinds for path in paths if inner_name(path).lower().endswith(kind)), None)
        if route is not None:
            self.open_route(route)
        if forecasts := [path for path in paths if path != route]:
            self.open_forecasts(forecasts)

    def open_example(self) -> None:
        self.amend(**vars(Draft(EXAMPLE_ROUTE, forecast_files=(EXAMPLE_FORECAST,))))

    def show_opened(self, opened: Opened) -> None:
        """Empty fields show what applies in their place."""
        route = opened.route
        self._list_routes(opened.names, 0 if self.draft.edited else self.draft.route_number - 1)
        departure = route.departure if route.waypoints else None
        self.departure.setPlaceholderText(f"{departure:%Y-%m-%d %H:%M}" if departure else "now")
        self.speed.edit.setPlaceholderText("route" if route.legs and route.legs[0].speed_kn else "none")

    def _step(self, source: deque[dict[str, Any]], target: deque[dict[str, Any]]) -> None:
        if source:
            changes = source.pop()
            target.append({name: getattr(self.draft, name) for name in changes})
            self._apply(changes)

    def _typed(self, name: str, text: str) -> None:
        self._apply({name: text})

    def _apply(self, changes: dict[str, Any]) -> None:
        """A file that is named again counts as changed, since it may be."""
        names = {name for name, value in changes.items() if "_file" in name or value != getattr(self.draft, name)}
        self.draft = draft = replace(self.draft, **changes)
        for name, edit in self._edits.items():
            if edit.text() != getattr(draft, name):
                with QSignalBlocker(edit):
                    edit.setText(getattr(draft, name))
        if names & {"route_file", "edited"}:
            self._list_routes([each.name for each in (draft.edited or draft.route_file,) if each])
        self.forecast_names.setText(", ".join(path.name for path in draft.forecast_files))
        count = sum(bool(text.strip()) for text in (draft.pilotage, draft.period, draft.direction))
        self.more_button.setText(f"More ({count})" if count else "More")
        if names:
            self.amended.emit(frozenset(names))
        if names - FOR_THE_SEARCH:
            self.changed.emit()

    def _list_routes(self, names: Sequence[str], current: int = 0) -> None:
        with QSignalBlocker(self.routes):
            self.routes.clear()
            self.routes.addItems(list(names))
            self.routes.setCurrentIndex(current)
        self.routes.setEnabled(bool(names))

    def _lay_out(self) -> None:
        row, more = QHBoxLayout(), QHBoxLayout(self.more)
        row.setSpacing(5)
        row.addWidget(self.route_button)
        row.addWidget(self.routes, 2)
        row.addWidget(self.forecast_button)
        row.addWidget(self.forecast_names, 1)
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
        self.more.hide()

    def _ask_for_route(self) -> None:
        OpenDialog(self, "Open a route", ROUTES).ask(self.open_route)

    def _ask_for_forecasts(self) -> None:
        OpenDialog(self, "Open one or more forecast files", "All files (*)").ask_for_several(self.open_forecasts)
