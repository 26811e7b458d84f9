"""The headings of a list of loadings. Words in brackets are part of the name: `GM (required)` is not GM."""

import re
import unicodedata
from collections.abc import Iterable

from shipguide.formats.hulls.offsets_grid import LENGTH_UNITS
from shipguide.formats.tables.table import Column

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
# Also those that no column takes, so that they are refused and not passed over.
_UNITS = {*LENGTH_UNITS, "metre", "meter", "in", "inch", "inches", "m2", "m3", "ft2", "s", "sec", "percent", "-"}
_UNITS |= {"deg", "degrees", "°", "rad", "1/rad", "g", "m/s2", "t", "mt", "lt", "tonnes", "tons", "kg", "kn"}
_FREE_SURFACE = r"(fs[cem]?|free surfaces?)( (corr|correction|effects?))?\b"
_SPELLINGS = (
    (r"\bg ?[0o1v] ?m(t?)\b|\bgm ?(o|fl?|c)\b|\bgm?['’′]m?", "gm fluid "),
    (r"\b(kg|vcg) ?[0o1vfc]\b|\b(kg|vcg)['’′]", "kg fluid "),
    (r"[^\w/]+|_", " "),
    (r"\b(gm|kg|vcg|km) t\b", r"\1"),
    (rf"\b(no|not corrected for|uncorrected for|without|w/o|excl|excluding|before) {_FREE_SURFACE}", "solid"),
    (rf"\b((corr|corrected) (for|by|with)|with|incl|including|after) {_FREE_SURFACE}", "fluid"),
    (rf"\b{_FREE_SURFACE} (corrected|incl|included|applied)\b", "fluid"),
    (r"\b(un|not )corr(ected)?\b", "solid"),
    (r"\b(corrected|corr|liquid|effective|eff|virtual)\b", "fluid"),
    (r"\b(moulded|molded|mld|actual|attained|transverse|trans|(above|from|abv) (bl|base|baseline|keel))\b", ""),
)
_HEIGHT = re.compile(r"\b(gm(?!l)|kg|vcg)")
_NOT_HERS = re.compile(
    r"\b(solid|dry|req\w*|min\w*|max\w*|lim\w*|allow\w*|perm\w*|crit\w*|margin|long\w*|l|light\w*)\b"
)


def plain_heading(heading: str) -> str:
    """In lower case and one spelling, with nothing in brackets but its unit: `gm fluid [m]` for `G0M (m, corr.)`."""
    units = []

    def opened(bracket: re.Match[str]) -> str:
        words = [word for word in re.split(r"[\s,;]+", bracket[1]) if word]
        found = [word for word in words if word.rstrip(".") in _UNITS]
        units.extend(found)
        return " " + " ".join(word for word in words if word not in found) + " "

    name = _BRACKETS.sub(opened, unicodedata.normalize("NFKC", heading[:200]).lower().replace("%", " percent"))
    name = name.replace("°", " deg").replace("_", " ")
    for pattern, spelling in _SPELLINGS:
        name = re.sub(pattern, spelling, name)
    return " ".join([*dict.fromkeys(name.split()), *(f"[{unit}]" for unit in units[-1:])])


def may_be_fluid(plain: str) -> bool:
    """Whether a heading is of some GM or KG that is not known to be solid, or a limit."""
    return bool(_HEIGHT.search(plain)) and not _NOT_HERS.search(plain)


def draught_column(*places: str) -> Column:
    return _length(
        f"{a} {b}" for place in places for word in ("draught", "draft", "T", "d") for a, b in _both(word, place)
    )


def height_column(*names: str) -> Column:
    """A fluid figure comes before a plain one."""
    return _length([*(f"{a} {b}" for name in names for a, b in _both(name, "fluid")), *names])


def _both(first: str, second: str) -> tuple[tuple[str, str], ...]:
    return (first, second), (second, first)


def _length(names: Iterable[str]) -> Column:
    return Column(*(name.strip() for name in names), units=LENGTH_UNITS)
