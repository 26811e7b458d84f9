"""What was entered under Voyage, kept over a restart. No result is stored: the passage is judged anew."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from shipguide.base.errors import InputError, require_range
from shipguide.base.files import set_aside
from shipguide.base.folders import data_folder, shipped
from shipguide.guidance.voyage.route import Position, Route, Waypoint
from shipguide.sea.forecast import utc
from shipguide.store.session import StateFile, load_state, save_state

VERSION = 1
MAX_BYTES = 80_000_000  # it may hold a route's whole file, escaped
TYPED = ("departure", "speed", "pilotage", "period", "direction", "arrival", "clearance")
_SHIPPED = "shipped:"  # before the name of an example, which moves with each installation

Closed = tuple[str, tuple[Position, ...]]  # an area's name and corners

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Draft:
    """An `edited` route stands in for the file's. The texts are as they were typed, and may be wrong."""

    route_file: Path | None = None
    route_number: int = 1
    edited: Route | None = None
    forecast_files: tuple[Path, ...] = ()
    closed: tuple[Closed, ...] = ()
    departure: str = ""
    speed: str = ""
    pilotage: str = ""
    period: str = ""
    direction: str = ""
    arrival: str = ""
    clearance: str = ""
    polar_waters: bool = False


def voyage_file() -> StateFile:
    return StateFile(data_folder() / "voyage.json", VERSION, MAX_BYTES)


def save_draft(draft: Draft, file: StateFile) -> bool:
    """Whole or not at all. It says whether that worked."""
    route = draft.edited
    state = {
        "route_file": draft.route_file and _path_text(draft.route_file),
        "route_number": draft.route_number,
        "edited": route
        and {
            "name": route.name,
            "assumed": route.assumed,
            "waypoints": list(map(_point_document, route.waypoints)),
            "rtz": route.rtz,
        },
        "forecast_files": list(map(_path_text, draft.forecast_files)),
        "closed": [{"name": name, "corners": corners} for name, corners in draft.closed],
        "polar_waters": draft.polar_waters,
        "typed": {name: getattr(draft, name) for name in TYPED},
    }
    return save_state(state, file)


def load_draft(file: StateFile) -> Draft | None:
    """An empty one if none was stored. None if what is there cannot be used; that is set aside."""
    was_there = file.path.exists()
    if (found := load_state(file)) is None:
        return None if was_there else Draft()
    try:
        return _draft(found[0])
    except (LookupError, TypeError, ValueError, OverflowError, AttributeError, InputError) as error:
        _log.warning("The voyage in %s was not restored: %r", file.path, error)
        with suppress(OSError):
            set_aside(file.path, "damaged")
        return None


def _draft(state: Mapping[str, Any]) -> Draft:
    if route := state["edited"]:
        points, assumed = tuple(map(_point, route["waypoints"])), tuple(map(str, route["assumed"]))
        route = Route(str(route["name"]), points, assumed, rtz=str(route.get("rtz", "")))
    return Draft(
        _path(state["route_file"]) if state["route_file"] else None,
        max(int(state["route_number"]), 1),
        route or None,
        tuple(map(_path, state["forecast_files"])),
        tuple((str(each["name"]), tuple(_place(*at) for at in each["corners"])) for each in state["closed"]),
        **{name: str(state["typed"][name]) for name in TYPED},
        polar_waters=state.get("polar_waters") is True,
    )


def _point_document(point: Waypoint) -> dict[str, object]:
    return {name: value.isoformat() if isinstance(value, datetime) else value for name, value in vars(point).items()}


def _point(stored: Mapping[str, Any]) -> Waypoint:
    eta, etd = (utc(datetime.fromisoformat(stored[name])) if stored[name] else None for name in ("eta", "etd"))
    speed_kn, stay_h = None if stored["speed_kn"] is None else float(stored["speed_kn"]), float(stored["stay_h"])
    if min(speed_kn or 0.0, stay_h) < 0:
        raise ValueError("a speed or a stay is negative")
    (lat, lon), name, great_circle = _place(stored["lat"], stored["lon"]), str(stored["name"]), stored["great_circle"]
    index = None if stored.get("rtz_index") is None else int(stored["rtz_index"])
    return Waypoint(lat, lon, name, bool(great_circle), speed_kn, eta, etd, stay_h, bool(stored["keeps_etd"]), index)


def _place(lat: float, lon: float) -> Position:
    require_range("the latitude", float(lat), -90.0, 90.0)
    require_range("the longitude", float(lon), -360.0, 360.0)
    return float(lat), float(lon)


def _path_text(path: Path) -> str:
    return _SHIPPED + path.name if path.parent == shipped("resources") / "voyage" else str(path.absolute())


def _path(text: str) -> Path:
    return shipped("resources") / "voyage" / text.removeprefix(_SHIPPED) if text.startswith(_SHIPPED) else Path(text)
