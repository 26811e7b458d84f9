"""Dates and times as people write them. A form that can be read in two ways is refused."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

YEARS = (1900, 2200)

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_ZONE = re.compile(r"\s*\(?(?:z|utc|gmt)?\s*(?:([-+])(\d\d?):?(\d\d)?)?\)?")
_CLOCK = re.compile(r"(?:[t_,\s]|at)*(\d\d?)(?:[:.h]?(\d\d)(?:[:.]?(\d\d)(?:[.,]\d+)?)?|h)?\s*(?:([ap])\.?m\.?)?")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?|[a-z]{3,9})[-/. ](\d\d?)|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)")
_DAY_NAME = re.compile(r"(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)")
_NAME_DAY = re.compile(r"([a-z]{3,9})[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4})")
_EXCEL_EPOCH = datetime(1899, 12, 30, tzinfo=UTC)


def day_comes_first(cells: Iterable[str]) -> bool | None:
    """Whether dates such as 03/04/2026 begin with the day, if any of them shows it."""
    dates = [match for cell in cells if (match := _YEAR_LAST.match(_tidy(cell)))]
    if any(int(date[1]) > 12 or date[2] == "." for date in dates):
        return True
    return False if any(int(date[3]) > 12 for date in dates) else None


def zone_offset(text: str) -> timedelta | None:
    """Of "Z", "UTC+2" or "-03:30"; None for anything else."""
    if not text.strip() or not (zone := _ZONE.fullmatch(_tidy(text))):
        return None
    offset = timedelta(hours=int(zone[2] or 0), minutes=int(zone[3] or 0))
    return None if offset > timedelta(hours=14) else -offset if zone[1] == "-" else offset


def parse_time(cell: str, day_first: bool | None = None, offset: timedelta = timedelta()) -> tuple[datetime, bool]:
    """The time in UTC, and whether it stated its zone. The `ValueError` says what is wrong, in words for the user."""
    text = _tidy(cell)
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):  # a spreadsheet's day number
        return _EXCEL_EPOCH + timedelta(seconds=round(86400 * float(text.replace(",", ".")))) - offset, False
    if re.fullmatch(r"1\d{9}(\d{3})?", text) and not text.startswith("19"):  # Unix time
        return datetime.fromtimestamp(int(text[:10]), UTC), True
    if re.fullmatch(r"\d{8}\.\d{1,6}", text):  # SWAN's, of which a spreadsheet drops the last zeros
        text = text.ljust(15, "0").replace(".", " ")
    wrong = ValueError(f"'{cell.strip()[:40]}' is not a date and time; write it as 2026-03-14 06:00")
    date, rest = _date(text, day_first)
    clock = _CLOCK.match(rest)
    rest = rest[clock.end() :] if clock else rest
    zone = zone_offset(rest)
    if date is None or (rest and zone is None) or not YEARS[0] <= date[0] <= YEARS[1]:
        raise wrong
    hour, minute, second = (int(each or 0) for each in clock.groups()[:3]) if clock else (0, 0, 0)
    if clock and clock[4]:
        hour = hour % 12 + 12 * (clock[4] == "p") if hour <= 12 else 99
    if (hour, minute, second) > (24, 0, 0) or minute > 59 or second > 60:
        raise wrong
    try:
        time = datetime(*date, tzinfo=UTC) + timedelta(hours=hour, minutes=minute, seconds=second)
    except ValueError:
        raise wrong from None
    return time - (offset if zone is None else zone), zone is not None


def _tidy(cell: str) -> str:
    return _WEEKDAY.sub("", " ".join(cell[:80].lower().replace("−", "-").split()).removeprefix("'"))


def _date(text: str, day_first: bool | None) -> tuple[tuple[int, int, int] | None, str]:
    if match := _YEAR_FIRST.match(text):
        year, month, day = (each for each in match.groups() if each)
    elif match := _YEAR_LAST.match(text):
        day, _, month, year = match.groups()
        if day_first is None:
            day_first = day_comes_first([text])
        if day_first is None and int(day) != int(month):
            raise ValueError(f"'{match[0]}' may begin with the day or the month; write dates as 2026-03-14")
        day, month = (day, month) if day_first else (month, day)
    elif match := _DAY_NAME.match(text):
        day, month, year = match.groups()
    elif match := _NAME_DAY.match(text):
        month, day, year = match.groups()
    else:
        return None, text
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1 if month[:3] in _MONTHS else 0
    century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
    return (century + int(year), number, int(day)), text[match.end() :]
