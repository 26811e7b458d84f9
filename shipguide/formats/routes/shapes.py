"""Routes from the lines and marks of a map, as KML and GeoJSON hold them. Their properties are read as a table's."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from shipguide.base.errors import InputError
from shipguide.formats.routes import values
from shipguide.formats.routes.columns import ETA, ETD, LAT, LEG, LON, NAME, SPEED, SPEED_UNIT, bears_on_passage
from shipguide.formats.routes.table import route_in
from shipguide.formats.tables.sheet import sheet_of_cells
from shipguide.formats.tables.table import Table
from shipguide.guidance.voyage.route import Position, Route

MAX_PROPERTIES = 100
_SAME_DIGITS = 4  # of degrees: about 10 m

Properties = dict[str, str]


@dataclass(frozen=True)
class Shape:
    """A line, or a mark if it has one position. `times` are those of its positions, if it is a track."""

    positions: list[Position]
    properties: Properties
    times: Sequence[str] = field(default_factory=list)


def routes_of(shapes: list[Shape], origin: str, what: str, unused: Sequence[str]) -> list[Route]:
    """A route for each run of lines that join end to start; failing lines, the marks in their order."""
    lines = [shape for shape in shapes if len(shape.positions) > 1]
    marks = [shape for shape in shapes if len(shape.positions) == 1]
    if not lines and not marks:
        raise InputError(f"{origin}: is {what} with no line and no point in it")
    if not lines:
        route = _route([(mark.positions[0], mark.properties) for mark in marks], origin, what)
        note = f"The {what} file has no line: its points are joined in the order in which they are written."
        return [replace(route, assumed=(note, *route.assumed), unused=(*route.unused, *unused))]
    runs: list[list[Shape]] = []
    for line in lines:
        if runs and _key(runs[-1][-1].positions[-1]) == _key(line.positions[0]):
            runs[-1].append(line)
        else:
            runs.append([line])
    values.require_routes(len(runs), origin)
    marked: dict[Position, list[Shape]] = {}
    for mark in marks:
        marked.setdefault(_key(mark.positions[0]), []).append(mark)
    return [_along(run, marked, origin, what, unused) for run in runs]


def _key(position: Position) -> Position:
    return round(position[0], _SAME_DIGITS), round(position[1], _SAME_DIGITS) % 360.0


def _along(
    run: list[Shape], marks: dict[Position, list[Shape]], origin: str, what: str, unused: Sequence[str]
) -> Route:
    """A line's speed and kind are those of all its legs, its ETD is its start's, and its ETA its end's."""
    points: list[tuple[Position, Properties]] = [(run[0].positions[0], {})]
    idle, name = dict[str, None](), ""
    for line in run:
        start = len(points) - 1
        points += [(position, {}) for position in line.positions[1:]]
        own = [properties for _, properties in points[start:]]
        if line.times and len(line.times) != len(own):
            raise InputError(f"{origin}: a track has {len(own)} positions and {len(line.times)} times")
        for properties, time in zip(own, line.times, strict=False):
            properties["etd" if properties.get("eta", time) != time else "eta"] = time
        for key, value in _few(line.properties, origin).items():
            is_end = ETA.match(key) and key.lower().startswith(("eta", "arr"))
            taking = (
                own[1:]
                if SPEED.match(key) or SPEED_UNIT.match(key) or LEG.match(key)
                else own[:1]
                if ETD.match(key)
                else own[-1:] * bool(is_end)
            )
            for properties in taking:
                properties[key] = value
            if NAME.match(key):
                name = name or value
            elif not taking and not (line.times and key == "time"):
                idle[key] = None
    values.require_count(len(points), origin)
    taken: dict[Position, int] = {}
    for position, properties in points:  # a round trip has two marks in one place
        spot = _key(position)
        if (count := taken.get(spot, 0)) < len(marks.get(spot, [])):
            properties.update(marks[spot][count].properties)
            taken[spot] = count + 1
    route = _route(points, origin, what)
    notes = values.unused_notes([key[:40] for key in idle if bears_on_passage(key)])
    if off := sum(map(len, marks.values())) - sum(taken.values()):
        notes.append(f"{off} point(s) in the file are no corner of the route's line, and are not used.")
    idle_names = [key[:40] for key in idle if not bears_on_passage(key)]
    return replace(route, name=name, assumed=(*route.assumed, *notes), unused=(*route.unused, *idle_names, *unused))


def _few(properties: Properties, origin: str) -> Properties:
    if len(properties) > MAX_PROPERTIES:
        raise InputError(f"{origin}: has more than {MAX_PROPERTIES} kinds of property, which is the limit")
    return properties


def _route(points: list[tuple[Position, Properties]], origin: str, what: str) -> Route:
    values.require_count(len(points), origin)
    keys = _few(
        {key: "" for _, each in points for key in each if key and not LAT.match(key) and not LON.match(key)}, origin
    )
    headings = ("lat", "lon", *keys)
    rows = [[f"{lat:.9f}", f"{lon:.9f}", *(each.get(key) for key in keys)] for (lat, lon), each in points]
    sheet = sheet_of_cells(origin, [headings, *rows])
    table = Table(sheet, headings, len(headings), range(1, len(sheet)), (), ())
    return route_in(table, what=f"{what} file")
