"""What she did in a period, gathered from the record of motions and from the log."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np

from shipguide.base.errors import InputError
from shipguide.guidance.voyage.wording import position
from shipguide.guidance.wording import bearing
from shipguide.store.half_hours import HALF_HOUR_S, HalfHour, Measured
from shipguide.store.log_entry import ADVICE, LogEntry
from shipguide.store.logbook import Logbook
from shipguide.store.motions import FILE_NAME, MotionRecord, Samples
from shipguide.watch.sensor_feed import PRACTICE_MARKS

VERDICT, ALERT, ALTERATION, REMARK, EVENT = "verdict", "alert", "alteration", "remark", "event"
MOST_PEAKS, PEAKS_APART_S = 10, 300.0
TURN_DEG, CHANGE_KN = 10.0, 2.0  # the least that is an alteration
STEADY_SHARE = 0.4  # of those, from one minute to the next
MAX_REMARK = 10_000  # characters
_LOG_LAG_S = 3.0  # from a thing's being shown to its entry
_ALERT_KINDS = {"alert": "", "heavy roll": "", "alert ended": "Ended: ", "acknowledgement": "Acknowledged: "}


class Happening(NamedTuple):
    time_s: float
    kind: str
    text: str
    verdict: str = ""
    sea: str = ""
    course_deg: float | None = None
    speed_kn: float | None = None


@dataclass
class History:
    """Times are Unix times. `spans` are minutes, and half hours where the samples are no longer kept."""

    record: MotionRecord
    start_s: float
    end_s: float
    is_practice: bool
    remarks: str = ""
    half_hours: list[HalfHour] = field(default_factory=list)
    spans: list[Measured] = field(default_factory=list)
    happenings: list[Happening] = field(default_factory=list)
    peaks: list[Measured] = field(default_factory=list)  # the largest first
    around_peak: Samples | None = None
    ships: list[str] = field(default_factory=list)  # each with its loading
    warnings: list[str] = field(default_factory=list)

    @property
    def roll_s(self) -> float:
        """For how long roll was heard."""
        return sum(each.roll_s for each in self.spans)

    def of_kind(self, *kinds: str) -> list[Happening]:
        return [each for each in self.happenings if each.kind in kinds]

    def judged_at(self, time_s: float) -> HalfHour | None:
        """The half hour whose largest roll came then."""
        return next((each for each in self.half_hours if each.measured.at_s == time_s), None)

    def place_at(self, time_s: float) -> tuple[float, float] | None:
        """Her position, if the sensors gave one within two minutes."""
        after = bisect_right(self.spans, time_s, key=lambda each: each.at_s)
        for each in sorted(self.spans[max(after - 1, 0) : after + 1], key=lambda each: abs(each.at_s - time_s)):
            if abs(each.at_s - time_s) <= 120 and each.lat_deg is not None and each.lon_deg is not None:
                return each.lat_deg, each.lon_deg
        return None


def history_of(
    logbook: Logbook,
    start: datetime | None,
    end: datetime | None,
    *,
    is_practice: bool = False,
    remarks: str = "",
) -> History:
    """From the day before `end`, and up to now, unless they are given; of practice, the whole of the last run.

    The record is the one in the log's folder. What cannot be read is left out and named in `warnings`.
    Raises `InputError` if there is nothing to report.
    """
    if len(remarks) > MAX_REMARK:
        raise InputError(f"the remarks have {len(remarks):,} characters, and may have {MAX_REMARK:,}")
    hers = MotionRecord(logbook.path.parent / FILE_NAME)
    record = MotionRecord.of_practice(logbook.path.parent) if is_practice else hers
    end_s = (end or datetime.now(UTC)).timestamp()
    start_s = start.timestamp() if start else end_s - 24 * 3600
    if is_practice and (run := record.half_hours()):
        start_s = start_s if start else math.floor(run[0].measured.first_s)
        end_s = end_s if end else run[-1].measured.last_s + 2 * _LOG_LAG_S
    period = f"from {second_text(start_s)} to {second_text(end_s)} UTC"
    if start_s >= end_s:
        raise InputError(f"the period {period} does not begin before it ends")
    history, practice = History(record, start_s, end_s, is_practice, remarks.strip()), []
    try:
        practice = hers.practice()
        _add_motions(history)
    except InputError as error:
        history.warnings.append(f"Motions are missing from this report. {error}.")
    try:
        _add_log(history, logbook, practice)
    except InputError as error:
        history.warnings.append(f"Verdicts and alerts are missing from this report. {error}.")
    if not (history.spans or any(each.time_s >= start_s for each in history.happenings)):
        raise InputError(" ".join([f"nothing is recorded {period}.", *history.warnings]))
    if not any(each.time_s >= start_s for each in history.of_kind(VERDICT)):
        history.happenings += _recorded_verdicts(history)
    history.happenings = sorted([*history.happenings, *_alterations(history)], key=lambda each: each.time_s)
    history.peaks = _peaks(history.spans)
    history.ships += [f"{each.judged.ship}, {each.judged.loading}" for each in history.half_hours if each.judged.ship]
    history.ships = list(dict.fromkeys(history.ships))
    if history.peaks:
        at_s = history.peaks[0].at_s
        history.around_peak = record.samples(max(at_s - PEAKS_APART_S, start_s), min(at_s + PEAKS_APART_S, end_s))
    return history


def samples_of(history: History) -> Iterator[Samples]:
    """Those of each of its half hours."""
    for each in history.half_hours:
        start_s = each.measured.start_s
        yield history.record.samples(max(start_s, history.start_s), min(start_s + HALF_HOUR_S, history.end_s))


def steering_text(course_deg: float | None, speed_kn: float | None) -> str:
    return "" if course_deg is None or speed_kn is None else f"{bearing(course_deg)} at {speed_kn:.1f} kn"


def second_text(time_s: float) -> str:
    return f"{datetime.fromtimestamp(time_s, UTC):%Y-%m-%d %H:%M:%S}"


def roll_text(peak: Measured) -> str:
    roll_deg = peak.largest_roll_deg or 0.0
    return f"{abs(roll_deg):.1f}° to {'port' if roll_deg < 0 else 'starboard'}"


def place_text(peak: Measured) -> str:
    return "not known" if peak.lat_deg is None or peak.lon_deg is None else position(peak.lat_deg, peak.lon_deg)


def largest_roll(history: History) -> str:
    if not history.peaks:
        return "none is recorded"
    return f"{roll_text(peak := history.peaks[0])} at {second_text(peak.at_s)} UTC, position {place_text(peak)}"


def _add_motions(history: History) -> None:
    history.half_hours, damaged, summed = history.record.half_hours(history.start_s, history.end_s), 0, 0
    for half_hour, (times_s, values, unread) in zip(history.half_hours, samples_of(history), strict=True):
        whole, damaged = half_hour.measured, damaged + unread
        if history.start_s <= whole.at_s < history.end_s and whole.at_s not in times_s:
            history.spans.append(whole)
            summed += 1
        elif len(times_s):
            for run in np.split(np.arange(len(times_s)), np.flatnonzero(np.diff(times_s // 60)) + 1):
                history.spans.append(Measured.of(int(times_s[run[0]] // 60) * 60, times_s[run], values[run]))
    if damaged:
        history.warnings.append(f"Stretches of samples that are damaged, and left out: {damaged}.")
    if summed:
        history.warnings.append(f"Half hours of which only the figures are kept, and not the samples: {summed}.")
    if (unheard_s := history.end_s - history.start_s - history.roll_s) > 60:
        history.warnings.append(f"No roll is recorded for {unheard_s / 3600:.2f} h of the period.")


def _entries(logbook: Logbook, start_s: float) -> Iterator[tuple[float, LogEntry]]:
    """The newest first, and a whole page beyond the start, since the clock may have been set back."""
    before = None
    while page := logbook.entries(before=before):
        times_s = [datetime.fromisoformat(each.time_utc).timestamp() for each in page]
        yield from zip(times_s, page, strict=True)
        if max(times_s) < start_s:
            return
        before = page[-1].id


def _add_log(history: History, logbook: Logbook, practice: list[tuple[float, float]]) -> None:
    """With the last verdict before the period, which stood as it began."""
    left_out, has_earlier = 0, False
    for time_s, entry in _entries(logbook, history.start_s):
        is_earlier = time_s < history.start_s
        if time_s >= history.end_s or (is_earlier and (has_earlier or entry.kind != ADVICE)):
            continue
        in_span = any(start_s - _LOG_LAG_S <= time_s <= end_s + _LOG_LAG_S for start_s, end_s in practice)
        if (in_span or entry.text.startswith(PRACTICE_MARKS)) != history.is_practice:
            left_out += not is_earlier
            continue
        has_earlier |= is_earlier
        if entry.kind == ADVICE:
            own = entry.course_deg, entry.speed_kn
            happening = Happening(time_s, VERDICT, entry.text, entry.verdict, entry.sea, *own)
            if (ship := f"{entry.ship}, {entry.loading}") not in history.ships and not history.half_hours:
                history.ships.insert(0, ship)
        elif entry.kind in _ALERT_KINDS:
            happening = Happening(time_s, ALERT, _ALERT_KINDS[entry.kind] + entry.text)
        else:
            happening = Happening(time_s, EVENT, entry.text)
        history.happenings.append(happening)
    history.happenings.reverse()
    if left_out and not history.is_practice:
        history.warnings.append(f"Entries of the log from a replay or an exercise, which are left out: {left_out}.")


def _recorded_verdicts(history: History) -> Iterator[Happening]:
    for each in history.half_hours:
        if each.judged.sea and history.start_s <= each.measured.at_s < history.end_s:
            words = f"{each.judged.verdict} at the half hour's largest roll."
            yield Happening(each.measured.at_s, VERDICT, words, each.judged.verdict.split()[0], each.judged.sea)


def _alterations(history: History) -> Iterator[Happening]:
    """From her measured course and speed, and from those that were judged while none were measured."""
    points = [
        (each.at_s, each.course_deg, each.speed_kn, each.last_s - each.first_s < 60)
        for each in history.spans
        if each.course_deg is not None and each.speed_kn is not None
    ]
    measured = {each[0] // 600 for each in points}
    points += [
        (each.time_s, each.course_deg, each.speed_kn, False)
        for each in history.of_kind(VERDICT)
        if each.course_deg is not None and each.speed_kn is not None and each.time_s // 600 not in measured
    ]
    points.sort()

    def apart(one: int, other: int) -> float:
        turn_deg = abs((points[one][1] - points[other][1] + 180) % 360 - 180)
        return max(turn_deg / TURN_DEG, abs(points[one][2] - points[other][2]) / CHANGE_KN)

    held, began_s = 0, None
    for n, (time_s, course_deg, speed_kn, is_minute) in enumerate(points):
        if apart(n, held) < 1:
            began_s = None
            continue
        if began_s is None:
            began_s = points[n - 1][0] if is_minute and time_s - points[n - 1][0] < 120 else time_s
        if not is_minute or n + 1 == len(points) or apart(n, n + 1) < STEADY_SHARE:
            words = f"From {steering_text(*points[held][1:3])} to {steering_text(course_deg, speed_kn)}."
            yield Happening(began_s, ALTERATION, words, course_deg=course_deg, speed_kn=speed_kn)
            held, began_s = n, None


def _peaks(spans: list[Measured]) -> list[Measured]:
    peaks: list[Measured] = []
    for each in sorted(spans, key=lambda each: -abs(each.largest_roll_deg or 0.0)):
        if len(peaks) == MOST_PEAKS or not each.largest_roll_deg:
            break
        if all(abs(each.at_s - other.at_s) >= PEAKS_APART_S for other in peaks):
            peaks.append(each)
    return peaks
