"""The steady heel of a ship under way, and what is said about it."""

from collections.abc import Sequence

import numpy as np

from shipguide.base.constants import HEEL_RANGE_DEG, KNOT, Floats
from shipguide.sea.waves import Sea
from shipguide.sea.wind import beam_wind_m_s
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
    """Where the wind would blow her over, or its heel rests on an assumed windage."""
    return wind_warnings_by_sea(condition, calm_gz_m, [sea])[0]


def wind_warnings_by_sea(condition: Condition, calm_gz_m: Floats, seas: Sequence[Sea]) -> list[tuple[str, ...]]:
    """The same for each of many."""
    windage, winds_kn = Windage.of(condition), np.array([sea.wind.speed_kn if sea.wind else 0.0 for sea in seas])
    over = ("On the beam this wind would blow her over.",)
    return [
        over * (heel >= HEEL_RANGE_DEG) + windage.assumed if heel > NOTABLE_HEEL_DEG else ()
        for heel in windage.heel_deg(calm_gz_m, winds_kn * KNOT).tolist()
    ]
