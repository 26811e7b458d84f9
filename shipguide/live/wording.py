"""The sensors' values in words, each with its source."""

from typing import NamedTuple

from shipguide.formats.nmea.links import Receiver
from shipguide.formats.nmea.sentences import CORRECTED_COMPASS
from shipguide.guidance.wording import duration
from shipguide.live.following import MAX_STERNWAY_KN
from shipguide.live.sensors import Readings, Value
from shipguide.sea.forecast import position_text


class Line(NamedTuple):
    text: str
    is_sound: bool  # live, and no fallback


def _absent(name: str, value: Value) -> Line:
    if value.last is None:
        return Line(f"{name}: none received", False)
    return Line(f"{name}: LOST {duration(value.age_s)} ago · {value.last.source}", False)


def sensor_lines(readings: Readings) -> dict[str, Line]:
    lines = {
        name: _absent(name.capitalize(), getattr(readings, name)) for name in ("heading", "speed", "position", "roll")
    }
    if heading := readings.heading.fresh:
        is_gyro = heading.source != CORRECTED_COMPASS
        lines["heading"] = Line(f"Heading {heading.deg:05.1f}°T · {heading.source}", is_gyro)
    elif (magnetic := readings.magnetic.fresh) and readings.heading.last is None:
        lines["heading"] = Line(f"Only magnetic {magnetic.deg:05.1f}°: not used · {magnetic.source}", False)
    if speed := readings.speed.fresh:
        how = "through water" if speed.through_water else "OVER GROUND"
        lines["speed"] = Line(f"Speed {speed.kn:.1f} kn {how} · {speed.source}", speed.through_water)
    if position := readings.position.fresh:
        lines["position"] = Line(f"{position_text(position.lat, position.lon)} · {position.source}", True)
    if roll := readings.roll.fresh:
        lines["roll"] = Line(f"Roll {abs(roll.deg):.0f}° {'port' if roll.deg < 0 else 'stbd'} · {roll.source}", True)
    return lines


def why_unknown(readings: Readings) -> str:
    """Why the sensors give no course and speed to judge, or nothing."""
    speed = readings.speed.fresh
    if missing := [name for name, value in (("true heading", readings.heading.fresh), ("speed", speed)) if not value]:
        return f"No {' or '.join(missing)} from the sensors. Do not take her course and speed as safe."
    return "She is going astern, which is not judged." if speed and speed.kn < -MAX_STERNWAY_KN else ""


def link_text(receiver: Receiver) -> str:
    counts = f"{receiver.reader.accepted:,} sentences, {receiver.reader.rejected:,} corrupt"
    if receiver.ended.is_set():
        return f"{receiver.address} has ended: {counts}." if receiver.openings else receiver.trouble
    if not receiver.is_open:
        return f"{receiver.address}: {receiver.trouble}. Trying again…" if receiver.trouble else "Opening…"
    return f"{receiver.address}: {counts}."
