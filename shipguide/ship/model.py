"""A ship and its loadings, as the ship file describes them."""

from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.ship.booklet import Booklet
from shipguide.ship.hull import LOW_DECK_SHARE, Hull
from shipguide.ship.hydrostatics import upright

_SHEER_PER_DEPTH = 0.03  # tops that differ by less are level


@dataclass(frozen=True)
class BilgeKeel:
    """The keel on each side. A length or breadth of zero means none."""

    length_m: float
    breadth_m: float


@dataclass(frozen=True)
class Propulsion:
    """Resistance and propeller, as far as they are given. `motion.powering` estimates the rest."""

    speeds_kn: tuple[float, ...] = ()
    resistance_kilonewtons: tuple[float, ...] = ()  # in calm water, at the design draught
    propeller_count: int = 1
    propeller_diameter_m: float | None = None
    thrust_coefficients: tuple[float, ...] = ()  # KT = k0 + k1 J + k2 J²
    wake_fraction: float | None = None
    thrust_deduction: float | None = None


@dataclass(frozen=True)
class SevereLevels:
    """Beyond these a caution counts in the verdict. The defaults are this project's choice."""

    vertical_acceleration_g: float | None = None  # the largest in three hours, without gravity; None goes by her length
    green_water_per_hour: float = 30.0  # over the bow
    slams_per_hour: float = 30.0


@dataclass(frozen=True)
class Point:
    """A place where accelerations are judged, on both sides of the ship."""

    name: str
    x_m: float
    z_m: float
    y_m: float = 0.0


@dataclass(frozen=True)
class Loading:
    """One loading condition. It has `kg_m` or `gm_m` (both fluid), and at most one of roll period and gyradius."""

    name: str
    draught_m: float  # midway between the perpendiculars
    trim_m: float = 0.0  # draught aft minus draught forward
    kg_m: float | None = None
    gm_m: float | None = None
    roll_period_s: float | None = None  # at small amplitude, in calm water
    roll_gyradius_m: float | None = None  # dry
    pitch_gyradius_m: float | None = None  # dry; also used for yaw
    probability: float | None = None  # share of the time at sea
    roll_limit_deg: float | None = None
    acceleration_limit_g: float | None = None
    linear_damping: float | None = None  # share of critical, at zero speed, from a decay test
    quadratic_damping: float | None = None  # b2 / (I + A) [1/rad], from the same test
    windage_area_m2: float | None = None
    windage_height_m: float | None = None  # centre above the waterline
    booklet: Booklet | None = None
    confirmed: str | None = None  # `Condition.seal` of figures that look like a slip of the pen, and are right
    min_gm_m: float | None = None  # the least fluid GM that her stability booklet allows at this draught


@dataclass(frozen=True)
class Ship:
    """A ship with everything filled in. `assumed` says, a sentence each, what the file did not give."""

    name: str
    lpp_m: float
    breadth_m: float
    depth_m: float
    design_draught_m: float
    service_speed_kn: float
    hull: Hull
    bilge_keel: BilgeKeel
    points: tuple[Point, ...]
    loadings: tuple[Loading, ...]
    assumed: tuple[str, ...] = ()
    example: bool = False  # shipped for illustration, and no real ship
    origin: str = ""  # the file or example name, for messages
    propulsion: Propulsion = Propulsion()
    bow_height_m: float | None = None  # above the keel, at the stem. If it is not given, `guidance.cautions` assumes it
    severe: SevereLevels = SevereLevels()
    max_hs_m: float | None = None  # the company's ceilings
    max_wind_kn: float | None = None

    @cached_property
    def block_coefficient(self) -> float:
        """At the design draught."""
        volume_m3 = upright(self.hull, self.lpp_m, self.design_draught_m).volume_m3
        return volume_m3 / (self.lpp_m * self.breadth_m * self.design_draught_m)

    @cached_property
    def shows_deck(self) -> bool:
        """Whether the hull's sections end at her deck, as sheer, a step or a lid shows.

        Sections that were only drawn up to some waterline end level and open, or far under `depth_m`.
        """
        tops, draught = self.hull.tops_at(self.lpp_m * np.linspace(0.05, 0.95, 91)), self.design_draught_m
        is_deck = self.hull.decked or np.ptp(tops) > _SHEER_PER_DEPTH * self.depth_m
        return bool(
            is_deck
            and tops.min() > draught
            and self.hull.z_m.max(where=self.hull.half_breadth_m > 0, initial=0.0) >= (draught + self.depth_m) / 2
        )

    @property
    def has_own_deck(self) -> bool:
        """Whether that deck lies well under `depth_m` amidships, so that it stands in for the depth."""
        return self.hull.top_m < LOW_DECK_SHARE * self.depth_m and self.shows_deck

    def deck_m(self, x_m: Floats | float | None = None) -> Floats:
        """The deck's height, amidships by default: `depth_m`, unless the hull has a lower deck of its own."""
        x_m = self.lpp_m / 2 if x_m is None else x_m
        return self.hull.tops_at(x_m) if self.has_own_deck else np.full(np.shape(x_m), self.depth_m)

    def loading(self, name: str | None = None) -> Loading:
        """The loading of that name, in any letter case, or the first."""
        if name is None:
            return self.loadings[0]
        for loading in self.loadings:
            if loading.name.casefold() == name.strip().casefold():
                return loading
        names = [loading.name for loading in self.loadings]
        hint = "".join(f" Did you mean '{match}'?" for match in get_close_matches(name, names, n=1))
        raise InputError(f"{self.origin or self.name}: no loading '{name}'; it has {', '.join(names)}.{hint}")
