"""The mean true wind and the depth of water, from an anemometer and an echo sounder."""

import cmath
import math
from collections import deque
from statistics import median

from shipguide.formats.nmea.measurements import Sounding, WindReading
from shipguide.sea.wind import MAX_WIND_KN, Wind

WIND_MEAN_S, DEPTH_MEDIAN_S = 600.0, 60.0
LEAST_READINGS = 3
LIFE_S = 30.0
MAX_KEPT = 6000


class Surroundings:
    def __init__(self) -> None:
        self._winds = deque[tuple[float, complex]](maxlen=MAX_KEPT)
        self._depths = {has_offset: deque[tuple[float, float]](maxlen=MAX_KEPT) for has_offset in (True, False)}

    def take_wind(self, found: WindReading, now_s: float, steering: tuple[float, float] | None) -> None:
        """One that is measured from the bow needs her heading and speed."""
        wind = cmath.rect(found.kn, math.radians(found.from_deg))
        if found.reference != "true":
            if steering is None:
                return
            wind = (wind - steering[1] * (found.reference == "apparent")) * cmath.rect(1.0, math.radians(steering[0]))
        self._winds.append((now_s, wind))

    def take_sounding(self, found: Sounding, now_s: float, draught_m: float) -> None:
        """A transducer whose depth is not stated is taken to be at the keel."""
        offset_m = found.offset_m or 0.0
        if found.m > 0:  # a sounder that has lost the bottom sends nought
            self._depths[bool(offset_m)].append((now_s, found.m + offset_m + draught_m * (offset_m <= 0)))

    def wind(self, now_s: float) -> Wind | None:
        if not (winds := _recent(self._winds, now_s, WIND_MEAN_S)):
            return None
        speed_kn = min(sum(map(abs, winds)) / len(winds), MAX_WIND_KN)
        return Wind(round(speed_kn), round(math.degrees(cmath.phase(sum(winds)))))

    def depth_m(self, now_s: float) -> float | None:
        """A sounder often sends each depth twice, and only once with its transducer's place. That one is used."""
        depths = next(filter(None, (_recent(each, now_s, DEPTH_MEDIAN_S) for each in self._depths.values())), None)
        return median(depths) if depths else None


def _recent(kept: deque, now_s: float, span_s: float) -> list:
    while kept and now_s - kept[0][0] > span_s:
        kept.popleft()
    return [value for _, value in kept] if len(kept) >= LEAST_READINGS and now_s - kept[-1][0] <= LIFE_S else []
