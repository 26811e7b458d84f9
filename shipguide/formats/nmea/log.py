"""A recorded NMEA log: its lines, and when each was heard."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from shipguide.base.errors import InputError
from shipguide.formats.nmea.sentences import Reader, Time
from shipguide.formats.nmea.writer import DAY_S
from shipguide.formats.text import MAX_TEXT_BYTES, decode, read_bytes

UNTIMED_LINES_PER_S = 10.0
_SENTENCE = re.compile(r"[$!][A-Z]{4,6},[^\n*]*\*[0-9A-Fa-f]{2}|\$PRDID,")
_ISO_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d([.,]\d+)?")
_UNIX_STAMP = re.compile(r"(?<!\d)(\d{10})(?:\.(\d+)|(\d{3}))?(?!\d)")  # in seconds or in milliseconds


@dataclass(frozen=True)
class Log:
    """`times_s` start at 0 and never fall. Unless `is_timed`, they are made up."""

    lines: list[bytes]
    times_s: list[float]
    is_timed: bool


def looks_like_log(text: str) -> bool:
    return _SENTENCE.search(text) is not None


def read_log(path: Path) -> Log:
    """Times come from a stamp before each sentence, or else from the kind of sentence that most often has a time."""
    data = read_bytes(path, MAX_TEXT_BYTES)
    try:
        text = decode(data, path)
    except InputError:  # noise on a serial line leaves zero bytes in a capture
        text = decode(data.replace(b"\0", b""), path)
    if not looks_like_log(text[:100_000]):
        raise InputError(f"{path}: is not an NMEA 0183 log: it has no sentence such as $HEHDT,75.0,T*1D")
    rows = [row for row in map(str.strip, text.split("\n")) if row and not row.startswith("#")]
    lines = [row.encode("ascii", errors="replace") for row in rows]
    marks = {number: stamp for number, row in enumerate(rows) if (stamp := _stamp(row)) is not None}
    if 2 * len(marks) < len(rows):
        marks = _sentence_times(lines)
    if len(marks) < 2:
        return Log(lines, [number / UNTIMED_LINES_PER_S for number in range(len(lines))], False)
    numbers, times = np.array(list(marks)), np.array(list(marks.values()))
    elapsed = np.concatenate([[0.0], np.cumsum(np.maximum(np.diff(times), 0.0))])
    first = np.concatenate([[True], np.diff(elapsed) > 0])  # lines that share a coarse time are spread over it
    return Log(lines, np.interp(np.arange(len(lines)), numbers[first], elapsed[first]).tolist(), True)


def _stamp(row: str) -> float | None:
    before = re.split(r"[$!]", row, maxsplit=1)[0]
    if before == row:
        return None
    if found := _ISO_STAMP.search(before):
        try:
            return datetime.fromisoformat(found[0]).replace(tzinfo=UTC).timestamp()
        except ValueError:
            return None
    found = _UNIX_STAMP.search(before)
    return float(f"{found[1]}.{found[2] or found[3] or 0}") if found else None


def _sentence_times(lines: list[bytes]) -> dict[int, float]:
    reader, by_source = Reader(), dict[str, dict[int, float]]()
    for number, line in enumerate(lines):
        for found in reader.line(line):
            if isinstance(found, Time):
                by_source.setdefault(found.source, {})[number] = found.of_day_s
    marks = max(by_source.values(), key=len, default={})
    return dict(zip(marks, np.unwrap(list(marks.values()), period=DAY_S).tolist(), strict=True))
