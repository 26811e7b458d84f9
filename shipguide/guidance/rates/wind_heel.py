"""The steady heel of a ship under way, and what is said about it."""

import math

import numpy as np

from shipguide.base.constants import HEEL_RANGE_DEG, KNOT, Floats
from shipguide.sea.waves import Sea
from shipguide.sea.wind import beam_wind_m_s, mean_wind_m_s
from shipguide.ship.condition import Condition
from shipguide.ship.windage import Windage

NOTABLE_HEEL_DEG = 2.0


def wind_heels_deg(
    condition: Condition, calm_gz_m: Floats, sea: Sea, course_deg: Floats | float, speed_kn: Floats | float
) -> Floats:
    """Positive to starboard, and zero where the sea has no wind."""
    if sea.wind is None:
        return np.zeros(np.broadcast(course_deg, speed_kn).shape)
    return heels_in_wind_deg(condition, calm_gz_m, sea.wind.speed_kn, sea.wind.from_deg, course_deg, speed_kn)


def heels_in_wind_deg(
    condition: Condition,
    calm_gz_m: Floats,
    wind_kn: Floats | float,
    wind_from_deg: Floats | float,
    course_deg: Floats | float,
    speed_kn: Floats | float,
) -> Floats:
    """The same for arrays of winds."""
    beam = beam_wind_m_s(wind_kn, wind_from_deg, course_deg, speed_kn)
    return Windage.of(condition).heel_deg(calm_gz_m, beam).round(2) + 0.0


def wind_warnings(condition: Condition, calm_gz_m: Floats, sea: Sea) -> tuple[str, ...]:
    """Where a wind that is not given would matter, or one that is rests on an assumed windage."""
    windage = Windage.of(condition)
    wind_m_s = float(mean_wind_m_s(sea.hs_m)) if sea.wind is None else sea.wind.speed_kn * KNOT
    heel = float(windage.heel_deg(calm_gz_m, wind_m_s))
    if heel <= NOTABLE_HEEL_DEG:
        return ()
    effect = "blow her over" if heel >= HEEL_RANGE_DEG else f"heel her {math.ceil(10 * heel) / 10:g}°"
    if sea.wind is None:
        return (
            f"No wind is given, so none is allowed for. The {wind_m_s / KNOT:.0f} kn that would raise this sea would "
            f"{effect} on the beam.",
        )
    return ((f"On the beam this wind would {effect}.",) if heel >= HEEL_RANGE_DEG else ()) + windage.assumed
