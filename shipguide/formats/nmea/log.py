"""A recorded NMEA log: its lines, and when each was heard."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from shipguide.base.errors import InputError
from shipguide.formats.nmea.decoders import DECODERS
from shipguide.formats.nmea.measurements import Time, sender_of
from shipguide.formats.nmea.sentences import TSS1, Reader
from shipguide.formats.nmea.stamps import over_midnight, stamp_times, steady
from shipguide.formats.text import MAX_TEXT_BYTES, decode, read_bytes

UNTIMED_LINES_PER_S = 10.0
MAX_STAMP_CHARACTERS = 100
_KINDS = "|".join(kind if kind.startswith("P") else f"[A-Z0-9]{{2}}{kind}" for kind in (*DECODERS, "PSXN"))
_SENTENCE = re.compile(
    r"[$!](?:[A-Z0-9]{2}[A-Z]{2,4}|P[A-Z0-9]{3,15}),[^\n*$!]*\*[0-9A-Fa-f]"
    rf"|^[^#\n]{{0,{MAX_STAMP_CHARACTERS}}}?(?:\$(?:{_KINDS}),|{TSS1})",
    re.MULTILINE,
)
_START = re.compile(rf"[$!]|{TSS1}")


@dataclass(frozen=True)
class Log:
    """`times_s` start at 0 and never fall. Unless `is_timed`, they are made up."""

    lines: list[bytes]
    times_s: list[float]
    is_timed: bool
    warnings: tuple[str, ...] = ()


def looks_like_log(text: str) -> bool:
    return _SENTENCE.search(text) is not None


def read_log(path: Path) -> Log:
    """Times come from a stamp beside each sentence, or else from the one sender whose clock moves most often."""
    data = read_bytes(path, MAX_TEXT_BYTES)
    try:
        text = decode(data, path)
    except InputError:  # noise on a serial line leaves zero bytes in a capture
        text = decode(data.replace(b"\0", b""), path)
    if not looks_like_log(text[:100_000]):
        raise InputError(f"{path}: is not an NMEA 0183 log: it has no sentence such as $HEHDT,75.0,T*1D")
    rows = [row for row in map(str.strip, text.split("\n")) if row and not row.startswith("#")]
    lines = [row.encode("ascii", errors="replace") for row in rows]
    stamps = {number: stamp for number, row in enumerate(rows) if (stamp := _beside(row))}
    marks = stamp_times(stamps)
    elapsed, faults = steady(marks if 2 * len(marks) >= len(rows) else {})
    if not any(elapsed.values()):
        elapsed, faults = _sentence_times(lines)
    if not any(elapsed.values()):
        example = f" ({next(iter(stamps.values()))[:40]!a} gives none)" if 2 * len(stamps) >= len(rows) > 0 else ""
        warning = (
            f"The log has no running time{example}, so its times are made up, at {UNTIMED_LINES_PER_S:g} lines a "
            "second. Its length, the roll period and the growth alert cannot be trusted."
        )
        return Log(lines, [number / UNTIMED_LINES_PER_S for number in range(len(lines))], False, (warning,))
    times_s, warnings = _spread(elapsed, len(lines))
    if faults:
        warnings += (
            f"The log's clock strays or is set back, first at {rows[faults[0]][:60]!a}. That step is left out.",
        )
    return Log(lines, times_s, True, warnings)


def _beside(row: str) -> str:
    """What stands before the sentence, and after its checksum."""
    if not (start := _START.search(row)):
        return ""
    after = row[start.end() :].partition("*")[2][2:]
    return f"{row[: start.start()]} {'' if _START.search(after) else after}".strip()[:MAX_STAMP_CHARACTERS]


def _sentence_times(lines: list[bytes]) -> tuple[dict[int, float], list[int]]:
    reader, by_sender = Reader(), dict[str, dict[int, Time]]()
    reader.preview(lines)
    for number, line in enumerate(lines):
        for found in reader.line(line):
            if isinstance(found, Time):
                by_sender.setdefault(sender_of(found), {})[number] = found
    clocks = []
    for times in by_sender.values():
        dated = {number: time.utc.timestamp() for number, time in times.items() if time.utc}
        of_day_s = {number: time.of_day_s for number, time in times.items()}
        clocks += [steady(dated)] if len(dated) == len(times) else []
        clocks.append(steady(over_midnight(of_day_s)))  # a date may turn late
    return max(clocks, key=lambda clock: (len(clock[0]), -len(clock[1])), default=({}, []))


def _spread(elapsed: dict[int, float], count: int) -> tuple[list[float], tuple[str, ...]]:
    """Lines that share a coarse time are spread over it. A long stretch with none, at either end, keeps the pace."""
    numbers, times_s = np.array(list(elapsed)), np.array(list(elapsed.values()))
    gaps, every = np.diff(numbers), np.arange(count)
    spread_s, per_line_s = np.interp(every, numbers, times_s), np.median(np.diff(times_s) / gaps)
    beyond = every - np.clip(every, numbers[0], numbers[-1])
    if np.abs(beyond).max() <= max(3 * np.median(gaps), 2 * UNTIMED_LINES_PER_S):
        return spread_s.tolist(), ()
    spread_s += per_line_s * beyond
    warning = f"{np.count_nonzero(beyond)} lines at the log's start or end have no time. Theirs are made up."
    return (spread_s - spread_s[0]).tolist(), (warning,)
