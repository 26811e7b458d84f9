"""What any installed copy must do away from the checkout: answer a crossing sea from a database, and find a route."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

CROSSING_SEA = ("--sea", "4,9,240", "--swell", "3,13,310")
# Round Cape Inubo in the example forecast: the straight line crosses land, so the coastline must be there.
PASSAGE = ("--from=34.7,140.3", "--to=36.6,141.0", "--depart", "2026-01-10T00:00", "--speed", "18", "--scan", "0")

Shipguide = Callable[..., dict]  # runs a command, and gives its JSON


def faults(shipguide: Shipguide, installed: Path, home: Path) -> Iterator[str]:
    """`installed` holds the program with its databases, and `home` takes what is written."""
    examples = shipguide("ships", "list")["examples"]
    if not examples:
        yield "it holds no example ship"
    yield from _polar_faults(shipguide, examples, installed)
    picture, route = home / "polaire été.png", home / "route trouvée.rtz"
    shipguide("advise", "c11", *CROSSING_SEA, "--png", picture)
    if not picture.read_bytes().startswith(b"\x89PNG"):
        yield "no picture was drawn"
    found = shipguide("route", "c11", "--forecast", "example", *PASSAGE, "--out", route)
    if found["acceptable"] is not True or len(found["waypoints"]) < 3:
        yield f"no acceptable route round the land was found: {found['verdict']}, {len(found['waypoints'])} waypoints"
    if route.read_text(encoding="utf-8").count("<position ") != len(found["waypoints"]):
        yield "the route's file does not hold its waypoints"


def _polar_faults(shipguide: Shipguide, ships: Iterable[str], installed: Path) -> Iterator[str]:
    for ship in ships:
        advice = shipguide("advise", ship, *CROSSING_SEA)
        if advice["source"] != "database" or str(installed.resolve()) not in advice["source_note"]:
            yield f"{ship} is not answered from her installed database: {advice['source_note']}"
        if not advice["cells"] or any(cell["acceptable"] is None for cell in advice["cells"]):
            yield f"{ship}'s polar for a crossing sea is not whole"
