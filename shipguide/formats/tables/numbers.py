"""Numbers as people write them in tables. `marks` holds the file's decimal marks: ".", ",", both or none."""

import math
import re
from collections.abc import Iterable

MISSING = frozenset({"", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"})
MAX_NUMBER = 1e100  # above any code for no value, and small enough that products stay finite

_PLAIN = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([ ',.])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)  # 1,234: a little over one, or over a thousand
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "E": "e"})


def _tidy(text: str) -> str:
    return text.strip().removeprefix("'").translate(_SPELLINGS)


def looks_numeric(text: str) -> bool:
    text = _tidy(text)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def decimal_marks(cells: Iterable[str]) -> str:
    """The marks in those cells that can be read in only one way."""
    seen = set()
    for text in map(_tidy, cells):
        if _PLAIN.fullmatch(text) and not _EITHER.fullmatch(text):
            seen |= set(text)
        elif grouped := _GROUPED.fullmatch(text):
            seen |= set(grouped[3] or "")
    return "".join(mark for mark in ".," if mark in seen)


def has_thousands_points(cells: Iterable[str]) -> bool:
    """Whether a column reads as 950, 8.100 and 11.900,5 do in a file of decimal commas: none of it is under 100."""
    texts = [text for text in map(_tidy, cells) if text.casefold() not in MISSING]
    large = r"[-+]?([1-9]\d{0,2}(\.\d{3})+|[1-9]\d\d)(,\d+)?|0"
    return any("." in text for text in texts) and all(re.fullmatch(large, text) for text in texts)


def parse_number(cell: str, marks: str = "") -> float:
    """A finite number. The `ValueError` says what is wrong, in words for the user."""
    text = _tidy(cell)
    if either := _EITHER.fullmatch(text):
        if either[1] == "," and marks == ".":
            text = text.replace(",", "")
        elif (either[1] == ",") != (marks == ","):
            raise ValueError(f"'{text}' may have a decimal mark or a thousands mark; write one kind of mark only")
    elif grouped := _GROUPED.fullmatch(text):
        text = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    if not _PLAIN.fullmatch(text) or not math.isfinite(number := float(text.replace(",", "."))):
        raise ValueError(f"'{cell.strip()[:40]}' is not a number" if text else "is empty, and a number is needed")
    if abs(number) > MAX_NUMBER:
        raise ValueError(f"'{cell.strip()[:40]}' is too large to be a measurement")
    return number
