"""What a recorded log holds."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from shipguide.formats.nmea.log import read_log
from shipguide.formats.nmea.sentences import Heading, MagneticHeading, Measurement, Position, Reader, Roll, Speed, Time
from shipguide.live.period import PeriodEstimate, estimate_period
from shipguide.live.record import RollBuffer
from shipguide.live.sensors import HEADING_SOURCES, ROLL_SOURCES


@dataclass(frozen=True)
class LogSummary:
    """The first value of each quantity. The roll is that of the best source alone; its period, of the last 30 min."""

    accepted: int
    rejected: int
    kinds: dict[str, int]
    duration_s: float | None
    utc: datetime | None
    heading: Heading | None
    magnetic: MagneticHeading | None
    water: Speed | None
    ground: Speed | None
    position: Position | None
    roll_source: str | None
    roll_samples: int
    roll_mean_deg: float | None
    roll_std_deg: float | None
    period: PeriodEstimate | None


def summarise_log(path: Path) -> LogSummary:
    log, reader = read_log(path), Reader()
    rolls: dict[str, list[float]] = {}
    records = {source: RollBuffer() for source in ROLL_SOURCES}
    firsts: dict[tuple[type, str, bool], Measurement] = {}
    for line, time_s in zip(log.lines, log.times_s, strict=True):
        for found in reader.line(line):
            firsts.setdefault((type(found), found.source, getattr(found, "through_water", False)), found)
            if isinstance(found, Roll):
                rolls.setdefault(found.source, []).append(found.deg)
                records[found.source].add(time_s if found.of_day_s is None else found.of_day_s, found.deg, found.source)
    first, source = firsts.values(), next((each for each in ROLL_SOURCES if each in rolls), None)
    headings = (each for each in first if isinstance(each, Heading))
    return LogSummary(
        reader.accepted,
        reader.rejected,
        dict(reader.kinds.most_common()),
        log.times_s[-1] if log.is_timed else None,
        next((each.utc for each in first if isinstance(each, Time) and each.utc), None),
        min(headings, key=lambda each: HEADING_SOURCES.index(each.source), default=None),
        next((each for each in first if isinstance(each, MagneticHeading)), None),
        next((each for each in first if isinstance(each, Speed) and each.through_water), None),
        next((each for each in first if isinstance(each, Speed) and not each.through_water), None),
        next((each for each in first if isinstance(each, Position)), None),
        source,
        len(rolls[source]) if source else 0,
        float(np.mean(rolls[source])) if source else None,
        float(np.std(rolls[source])) if source else None,
        estimate_period(records[source].values()) if source and log.is_timed else None,
    )
