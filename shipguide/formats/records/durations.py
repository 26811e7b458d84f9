"""Columns of durations whose heading names the unit: "TTC [min]", "ttc_s", "Time in minutes"."""

import re

from shipguide.base.errors import InputError
from shipguide.formats.tables.table import Column, Found, Table, name_key

_SPELLINGS = {
    1e-3: "ms",
    1.0: "s sec secs second seconds sek sekunden hh:mm:ss h:mm:ss",
    60.0: "min mins minute minutes minuten",
    3600.0: "h hr hrs hour hours",
}
SECONDS = {unit: factor for factor, units in _SPELLINGS.items() for unit in units.split()}
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d):((?:[0-5]\d|60)(?:[.,]\d+)?)")


def clock_s(text: str) -> float | None:
    """The seconds in "0:21:45", or None for any other form."""
    found = _CLOCK.fullmatch(text)
    return 3600 * int(found[1]) + 60 * int(found[2]) + float(found[3].replace(",", ".")) if found else None


def duration_column(name: str, *aliases: str) -> Column:
    return Column(name, *aliases, *(f"{each} in" for each in (name, *aliases)), units=SECONDS)


def duration_at(table: Table, index: int) -> Found:
    """The unit of a column with any heading. One in brackets that is not a time's is refused."""
    heading = table.headings[index] if table.headings else ""
    words = re.findall(r"h?h:mm:ss|[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold())
    if units := [word for word in words if word in SECONDS]:
        return Found(index, units[-1], SECONDS[units[-1]])
    if name_key("".join(re.findall(r"[(\[].*[)\]]", heading))):
        raise InputError(f"{table.sheet.origin}: column {index + 1} ({heading}): the unit is not s, min or h")
    return Found(index)
