"""The headings of a route's table."""

import re

from shipguide.base.constants import KNOT
from shipguide.formats.tables.table import Column
from shipguide.formats.tables.zones import zone_in

_LOCAL = re.compile(r"local|ship'?s? ?(?=time)|\blt\b", re.IGNORECASE)


def _spellings(names: str, endings: str) -> list[str]:
    return [f"{name} {ending}".strip() for ending in ("", *endings.split()) for name in names.split(",")]


class _TimeColumn(Column):
    """Its heading may name any zone, as in `ETA UTC+9` or `local time`."""

    def match(self, heading: str) -> tuple[int, str] | None:
        zone = zone_in(heading)
        bare = _LOCAL.sub("", heading if _LOCAL.match(zone) else heading.replace(zone, ""))
        found = super().match(heading) or super().match(bare)
        # Of the same time in two zones, UTC goes first and local time last.
        return found and (3 * found[0] + (0 if zone.lower() in ("utc", "gmt") else 1 if not zone else 2), found[1])


LAT = Column(*_spellings("latitude,lat,breite", "deg degrees dd n"))
LON = Column(*_spellings("longitude,lon,long,lng,länge", "deg degrees dd e"))
NAME = Column("name", "waypoint name", "wp name", "wpt name", "waypoint", "wp", "wpt", "title")
LEG = Column("leg type", "geometry", "geometry type", "sailing", "sail", "rl/gc", "gc/rl")
SPEED_UNITS = {
    **dict.fromkeys(("kn", "kt", "kts", "knot", "knots", "nm/h"), 1.0),
    **dict.fromkeys(("m/s", "m s-1", "mps", "m/sec"), 1 / KNOT),
    **dict.fromkeys(("km/h", "km h-1", "kph", "km/hr"), 1 / 1.852),
    "mph": 1.609344 / 1.852,
}
STAY_UNITS = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "hh:mm"), 1.0),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 1 / 60),
    **dict.fromkeys(("s", "sec", "seconds"), 1 / 3600),
    **dict.fromkeys(("d", "day", "days"), 24.0),
}
SPEED = Column("speed", "planned speed", "plan speed", "leg speed", "spd", "stw", "sog", units=SPEED_UNITS)
SPEED_UNIT = Column("speed unit", "speed units", "speed uom", "unit of speed")
ETA = _TimeColumn(*_spellings("eta,arrival", "time datetime"), "date time", "time", "timestamp")
ETD = _TimeColumn(*_spellings("etd,departure,planned departure", "time datetime"))
STAY = Column("stay", "wait", "stay time", "waiting time", "stop", units=STAY_UNITS)
ETA_DATE = _TimeColumn("eta date", "arrival date", "eta day", "date")
ETD_DATE = _TimeColumn("etd date", "departure date", "etd day", "date")
PERHAPS_LEG = Column("leg", "type", "track")  # which may as well hold numbers or remarks

_BEARING = re.compile(
    r"time|date|zeit|datum|arriv|depart|stay|wait|delay|speed|zone|route|geometry|sail|"
    r"(?<![a-z])(eta|etd|day|spd|sog|stw|kn|kts?|knots|utc|lat|lon)(?![a-z])"
)
_NO_BEARING = re.compile(r"(?<![a-z])(min|max)(?![a-z)\]])|wind|current|radius|circle|print|creat|modif")


def bears_on_passage(name: str) -> bool:
    """Whether something unused of this name may say where the ship is, or when."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    return bool(_BEARING.search(words)) and not _NO_BEARING.search(words)
