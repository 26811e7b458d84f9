"""What is asked of a dead-ship simulation: the weather, and how much to simulate."""

from dataclasses import dataclass

from shipguide.base.constants import HOUR, KNOT
from shipguide.base.errors import require_range
from shipguide.sea.waves import Sea, WaveSystem, mean_period_per_tp
from shipguide.sea.wind import WIND_RANGE_M_S, mean_wind_m_s

RUNS = 1600  # Hu et al., section 3.2
RUNS_RANGE = (16, 100_000)
HOURS_RANGE = (0.1, 3.0)
TZ_RANGE_S = (1.5, 21.0)  # within the range of a wave system's Tp
STANDARD = 0.04  # for the long-term probability (Hu et al., section 4)


@dataclass(frozen=True)
class Weather:
    """All the waves and the wind come from one beam."""

    sea: Sea
    wind_m_s: float

    def __post_init__(self) -> None:
        require_range("the mean wind", self.wind_m_s, *WIND_RANGE_M_S, "m/s")

    @classmethod
    def of(cls, sea: Sea, wind_m_s: float | None = None) -> "Weather":
        """Unless one is given, with the stronger of the sea's own wind and the one that goes with its Hs."""
        if wind_m_s is None:
            own_m_s = sea.wind.speed_kn * KNOT if sea.wind else 0.0
            wind_m_s = min(max(float(mean_wind_m_s(sea.hs_m)), own_m_s), WIND_RANGE_M_S[1])
        return cls(sea, wind_m_s)


def bretschneider(hs_m: float, tz_s: float) -> Sea:
    """The paper's two-parameter spectrum, which is JONSWAP without peak enhancement."""
    require_range("the period Tz", tz_s, *TZ_RANGE_S, "s")
    return Sea((WaveSystem(hs_m, tz_s / mean_period_per_tp(2, 1.0), 90.0, gamma=1.0),))


@dataclass(frozen=True)
class Settings:
    """The threshold for peaks is the angle of maximum GZ, unless one is given."""

    runs: int = RUNS
    exposure_s: float = HOUR
    seed: int = 0
    threshold_deg: float | None = None
    threads: int | None = None

    def __post_init__(self) -> None:
        require_range("the number of runs", self.runs, *RUNS_RANGE)
        require_range("the length of a run", self.exposure_s / HOUR, *HOURS_RANGE, "hours")
