"""What must not be exceeded, and how often it may be."""

import math
from dataclasses import dataclass, field, replace

from shipguide.base.constants import GRAVITY
from shipguide.base.errors import require_range
from shipguide.base.rounding import rounded_down
from shipguide.sea.climate import NORTH_ATLANTIC, Climate
from shipguide.ship.condition import Condition
from shipguide.ship.model import Loading
from shipguide.ship.vanishing import safe_roll_deg

DEFAULT_ACCELERATION_LIMIT_G = 0.5  # Shigunov, section 6
PAPER_R2 = 1e-10  # 1/(m s²), Shigunov, section 7
DEFAULT_R2 = 1e-11  # it meets 0.02 a year under the rule on every example ship
R2_RANGE = (1e-16, 1e-4)
MAX_RATE_PER_S = 1e-6  # MSC.1/Circ.1627, 4.5.4.2 (second-hand); it guards the seas too rare for r·f
TRUSTED_HS_M = 15.0  # above it linear waves, heave and pitch are not trusted, and nothing is acceptable
ROLL_LIMIT_RANGE_DEG = (1.0, 90.0)
ACCELERATION_LIMIT_RANGE_G = (0.01, 3.0)
HS_CEILING_RANGE_M, WIND_CEILING_RANGE_KN = (0.5, 30.0), (5.0, 150.0)
WAVE_CEILING, WIND_CEILING = "wave ceiling", "wind ceiling"  # as the causes of a cell
MOST_CLASS_ROLL_DEG = 25.0


class _NotGiven(float):
    """The default acceleration limit, which gives way to a loading's own."""


_NOT_GIVEN_G = _NotGiven(DEFAULT_ACCELERATION_LIMIT_G)


def class_roll_deg(condition: Condition) -> float:
    """The design roll angle of the class rules for lashings, at most 25°, rounded down to a tenth.

    It follows two programs that cite BV NR625 and the IACS common rules, and is not verified against either.
    """
    ship = condition.ship
    period_s = 2.3 * math.pi * 0.35 * ship.breadth_m / math.sqrt(GRAVITY * condition.gm_m)
    angle_deg = max(9000 * (1.25 - 0.025 * period_s) / math.pi, 1862) / (ship.breadth_m + 75)
    has_keels = ship.bilge_keel.length_m > 0 and ship.bilge_keel.breadth_m > 0
    return float(rounded_down(min((1.0 if has_keels else 1.2) * angle_deg, MOST_CLASS_ROLL_DEG)))


@dataclass(frozen=True)
class Limits:
    """The lateral acceleration and the roll angle at which cargo is taken as lost, and the company's ceilings.

    What is not given is the loading's or the ship's, and the roll limit else the class rule's. A `roll_deg` of
    `math.inf` is no roll limit.
    """

    acceleration_g: float = _NOT_GIVEN_G
    roll_deg: float | None = None
    max_hs_m: float | None = None
    max_wind_kn: float | None = None
    roll_origin: str = field(default="given", kw_only=True)  # or "loading", "class rule", "none" or "tightened"

    def __post_init__(self) -> None:
        if self.roll_deg == math.inf:
            object.__setattr__(self, "roll_deg", None)
            object.__setattr__(self, "roll_origin", "none")
        require_range("the acceleration limit", self.acceleration_g, *ACCELERATION_LIMIT_RANGE_G, "g")
        for name, value, (low, high), unit in (
            ("the roll limit", self.roll_deg, ROLL_LIMIT_RANGE_DEG, "degrees"),
            ("the ceiling on Hs", self.max_hs_m, HS_CEILING_RANGE_M, "m"),
            ("the ceiling on the wind", self.max_wind_kn, WIND_CEILING_RANGE_KN, "kn"),
        ):
            if value is not None:
                require_range(name, value, low, high, unit)

    @classmethod
    def of(cls, loading: Loading, roll_deg: float | None = None, acceleration_g: float | None = None) -> "Limits":
        """The loading's own limits, with any that are given in their place."""
        if acceleration_g is None or isinstance(acceleration_g, _NotGiven):
            acceleration_g = loading.acceleration_limit_g or DEFAULT_ACCELERATION_LIMIT_G
        if roll_deg is None:
            return cls(acceleration_g, loading.roll_limit_deg, roll_origin="loading")
        return cls(acceleration_g, roll_deg)

    def within(self, condition: Condition) -> "Limits":
        """The limits that apply in a condition. The roll limit is kept short of the angle of vanishing stability."""
        ship, own = condition.ship, Limits.of(condition.loading, None, self.acceleration_g)
        roll_deg, origin = self.roll_deg, self.roll_origin
        if roll_deg is None and origin != "none":
            roll_deg, origin = (own.roll_deg, "loading") if own.roll_deg else (class_roll_deg(condition), "class rule")
        if roll_deg is not None:
            roll_deg = min(roll_deg, safe_roll_deg(condition) or roll_deg)
        ceilings = self.max_hs_m or ship.max_hs_m, self.max_wind_kn or ship.max_wind_kn
        return Limits(own.acceleration_g, roll_deg, *ceilings, roll_origin=origin)

    def tightened(self, ratio: float) -> "Limits":
        """For a ship that rolls so many times what is predicted."""
        if ratio <= 1:
            return self
        acceleration_g = max(math.floor(100 * self.acceleration_g / ratio + 1e-9) / 100, ACCELERATION_LIMIT_RANGE_G[0])
        roll_deg = self.roll_deg and max(float(rounded_down(self.roll_deg / ratio)), ROLL_LIMIT_RANGE_DEG[0])
        origin = "tightened" if roll_deg else self.roll_origin
        return replace(self, acceleration_g=acceleration_g, roll_deg=roll_deg, roll_origin=origin)


@dataclass(frozen=True)
class Standard:
    """The short-term standard R2 [1/(m s²)] and the climate whose density f it is meant for."""

    r2: float = DEFAULT_R2
    climate: Climate = NORTH_ATLANTIC
    origin: str = field(default="default", compare=False)  # of R2: "default", "saved" or "given"
    warnings: tuple[str, ...] = field(default=(), compare=False)  # to be shown with any advice that rests on it

    def __str__(self) -> str:
        return f"R2 {self.r2:.3g} ({self.origin}), {self.climate.name}"

    def __post_init__(self) -> None:
        require_range("the standard R2", self.r2, *R2_RANGE, "1/(m s²)")
