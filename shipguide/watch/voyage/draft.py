"""What is entered for a voyage, with undo, and kept over a restart."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from shipguide.formats.results.voyage_files import EXAMPLE_FORECAST, EXAMPLE_ROUTE
from shipguide.formats.text import inner_name
from shipguide.store.voyage import Draft, load_draft, save_draft, voyage_file

MAX_UNDO = 200
_ROUTE_SUFFIXES = (".rtz", ".rtzp", ".gpx", ".xml", ".rt3", ".kml", ".kmz", ".geojson", ".rte")
_TABLE_SUFFIXES = (".csv", ".xlsx", ".txt")  # a route or a forecast


class DraftEditor:
    """It begins with the stored draft. `changed` is given the names in `Draft` of what has changed."""

    def __init__(self, changed: Callable[[frozenset[str]], None], notify: Callable[[str], None]) -> None:
        self._changed, self._file, self._lock = changed, voyage_file(), threading.Lock()
        if (stored := load_draft(self._file)) is None:
            notify(f"The last voyage could not be restored. Its file is kept in {self._file.path.parent}.")
        self.draft = self._written = stored or Draft()
        self.done: deque[dict[str, Any]] = deque(maxlen=MAX_UNDO)
        self.undone: deque[dict[str, Any]] = deque()

    def enter(self, **changes: Any) -> None:
        """Change parts of the draft, with no undo."""
        if names := frozenset(name for name, value in changes.items() if value != getattr(self.draft, name)):
            self.draft = replace(self.draft, **changes)
            self._changed(names)

    def amend(self, *, goes_on: bool = False, **changes: Any) -> None:
        """Change parts of the draft in a way that can be undone; with `goes_on`, together with the last change."""
        before = {name: getattr(self.draft, name) for name in changes}
        if before != changes:
            self.done.append(before | self.done.pop() if goes_on and self.done else before)
            self.undone.clear()
        self.enter(**changes)

    def undo(self) -> None:
        self._step(self.done, self.undone)

    def redo(self) -> None:
        self._step(self.undone, self.done)

    def open_route(self, path: Path) -> None:
        self.amend(route_file=path, route_number=1, edited=None)

    def open_forecasts(self, paths: Sequence[Path]) -> None:
        self.enter(forecast_files=tuple(paths))

    def offer_forecasts(self, paths: Sequence[Path]) -> None:
        """Open the bridge's, unless the stored voyage has its own that was saved later, as one downloaded for it."""
        with suppress(OSError):
            if _saved_s(self.draft.forecast_files) > _saved_s(paths):
                return
        if paths:
            self.open_forecasts(paths)

    def open_files(self, paths: Sequence[Path]) -> None:
        """A route, forecasts or both. While there is no route, a table is taken for one."""
        kinds = [_ROUTE_SUFFIXES] if self.draft.route_file or self.draft.edited else [_ROUTE_SUFFIXES, _TABLE_SUFFIXES]
        route = next((path for kind in kinds for path in paths if inner_name(path).lower().endswith(kind)), None)
        if route is not None:
            self.open_route(route)
        if forecasts := [path for path in paths if path != route]:
            self.open_forecasts(forecasts)

    def open_example(self) -> None:
        self.amend(**vars(Draft(EXAMPLE_ROUTE, forecast_files=(EXAMPLE_FORECAST,))))

    def write(self) -> bool:
        """Store what is outstanding, from any thread. It says whether that worked."""
        with self._lock:
            if (draft := self.draft) is not self._written and not save_draft(draft, self._file):
                return False
            self._written = draft
            return True

    def _step(self, source: deque[dict[str, Any]], target: deque[dict[str, Any]]) -> None:
        if source:
            changes = source.pop()
            target.append({name: getattr(self.draft, name) for name in changes})
            self.enter(**changes)


def _saved_s(paths: Sequence[Path]) -> float:
    return max((path.stat().st_mtime for path in paths), default=0.0)
