"""Short-crested wave systems and the sea that they make together."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from shipguide.base.constants import GRAVITY, Floats
from shipguide.base.errors import InputError, require_range
from shipguide.base.frozen import copied
from shipguide.sea.spectrum import Spectrum
from shipguide.sea.validity import Validity
from shipguide.sea.wind import Wind, wind_raising_kn

STANDARD_GAMMA, STANDARD_SPREADING = 3.3, 2.0  # JONSWAP with cos² spreading (Shigunov, section 6)
SWELL_GAMMA, SWELL_SPREADING = 7.0, 14.0
MAX_STEEPNESS = 1 / 12  # Hs over the peak wave length
HS_RANGE_M = (0.01, 40.0)
TP_RANGE_S = (2.0, 30.0)
TIMED_PERIOD_RANGE_S = (2.0, 24.0)
DEPTH_RANGE_M = (1.0, 12_000.0)
MAX_SYSTEMS = 8

_OF_THE_READING = ("source", "notes", "validity", "is_hindcast", "members")
_RELATIVE_FREQUENCIES = np.geomspace(0.3, 300.0, 6000)  # ω/ωp, over which moments are integrated


def _jonswap_shape(ratio: Floats, gamma: Floats | float) -> Floats:
    off_peak = np.minimum(np.maximum((1.0 - ratio) / 0.07, (ratio - 1.0) / 0.09), 12.0)
    fourth = 1 / np.square(np.square(ratio))
    return fourth / ratio * np.exp(np.log(gamma) * np.exp(-0.5 * off_peak**2) - 1.25 * fourth)


@cache
def _shape_moment(order: int, gamma: float) -> float:
    ratio = _RELATIVE_FREQUENCIES
    return float(np.trapezoid(ratio**order * _jonswap_shape(ratio, gamma), ratio))


@cache
def _variance_by_gamma() -> tuple[Floats, Floats]:
    gammas = np.geomspace(1.0, 20.0, 60)
    return gammas, np.array([_shape_moment(0, each) for each in gammas.tolist()])


def jonswap_per_variance(omega_rad_s: Floats, tp_s: Floats, gamma: Floats) -> Floats:
    """S(ω) / m0 [s/rad], for arrays of systems that broadcast with the frequencies."""
    peak = 2 * math.pi / tp_s
    scale = (peak * np.interp(gamma, *_variance_by_gamma())).astype(omega_rad_s.dtype)
    return _jonswap_shape(np.maximum(omega_rad_s / peak, 0.4), gamma) / scale


@cache
def mean_period_per_tp(order: int, gamma: float = STANDARD_GAMMA) -> float:
    """A JONSWAP spectrum's mean period over its peak period: order 2 gives Tz, 1 gives T1 and −1 gives T0m1."""
    return (_shape_moment(0, gamma) / _shape_moment(order, gamma)) ** (1 / order)


def steepest_hs_m(tp_s: float) -> float:
    """The highest sea that can have this peak period."""
    return MAX_STEEPNESS * GRAVITY * tp_s**2 / (2 * math.pi)


def relative_angle_deg(course_deg: float, wave_from_deg: float) -> float:
    """Where the waves go, anticlockwise from the bow: 0 following, 90 from starboard, 180 head, 270 from port."""
    return (course_deg - wave_from_deg - 180.0) % 360.0


@dataclass(frozen=True)
class WaveSystem:
    """A JONSWAP spectrum, spread as cos^`spreading` within 90° of the true direction that it comes from."""

    hs_m: float
    tp_s: float
    from_deg: float
    gamma: float = STANDARD_GAMMA
    spreading: float = STANDARD_SPREADING

    def __post_init__(self) -> None:
        require_range("the wave height Hs", self.hs_m, *HS_RANGE_M, "m")
        require_range("the peak period Tp", self.tp_s, *TP_RANGE_S, "s")
        require_range("the wave direction", self.from_deg, -360.0, 360.0, "degrees")
        require_range("the peak enhancement gamma", self.gamma, 1.0, 20.0)
        require_range("the spreading exponent", self.spreading, 1.0, 200.0)
        if self.hs_m > steepest_hs_m(self.tp_s):
            raise InputError(
                f"Hs {self.hs_m:g} m with Tp {self.tp_s:g} s is steeper than waves can be: at that period Hs is at "
                f"most {steepest_hs_m(self.tp_s):.1f} m. Check that height and period are not swapped."
            )
        object.__setattr__(self, "from_deg", self.from_deg % 360.0)

    @classmethod
    def swell(cls, hs_m: float, tp_s: float, from_deg: float) -> "WaveSystem":
        """A system known to be swell, which is narrower in period and direction."""
        return cls(hs_m, tp_s, from_deg, SWELL_GAMMA, SWELL_SPREADING)

    @classmethod
    def observed(cls, hs_m: float, period_s: float, from_deg: float) -> "WaveSystem":
        """A standard system from the period that is timed between crests, which is a mean period.

        An observer passes over the smallest waves, so it is taken midway between Tz and T1: 0.81 Tp.
        """
        per_tp = (mean_period_per_tp(1) + mean_period_per_tp(2)) / 2
        require_range("the period timed between crests", period_s, *TIMED_PERIOD_RANGE_S, "s")
        return cls(hs_m, round(period_s / per_tp, 1), from_deg)

    @property
    def is_standard(self) -> bool:
        return (self.gamma, self.spreading) == (STANDARD_GAMMA, STANDARD_SPREADING)

    @property
    def tz_s(self) -> float:
        return self.tp_s * mean_period_per_tp(2, self.gamma)

    def spectrum(self, omega_rad_s: Floats) -> Floats:
        """S(ω) [m² s/rad], with m0 = Hs²/16."""
        peak = 2 * math.pi / self.tp_s
        return self.hs_m**2 / 16 / peak * _jonswap_shape(omega_rad_s / peak, self.gamma) / _shape_moment(0, self.gamma)

    def spread(self, from_deg: Floats) -> Floats:
        """D(θ) [1/rad], which integrates to one."""
        half = self.spreading / 2
        scale = math.exp(math.lgamma(half + 1) - math.lgamma(half + 0.5)) / math.sqrt(math.pi)
        return scale * np.maximum(np.cos(np.radians(from_deg - self.from_deg)), 0.0) ** self.spreading

    def density(self, omega_rad_s: Floats, from_deg: Floats) -> Floats:
        """[m² s/rad²] as [direction, frequency]."""
        return np.outer(self.spread(from_deg), self.spectrum(omega_rad_s))

    @property
    def t1_s(self) -> float:
        return self.tp_s * mean_period_per_tp(1, self.gamma)

    def sectors(self) -> tuple[Floats, Floats]:
        """As `Spectrum.sectors`, with all of the variance in the mean direction."""
        return np.array([self.from_deg]), np.array([self.hs_m**2 / 16])


System = WaveSystem | Spectrum


@dataclass(frozen=True)
class Sea:
    """One or more wave systems at once."""

    systems: tuple[System, ...]
    source: str = ""  # the forecast that it was read from, with its time and place
    notes: tuple[str, ...] = ()  # what that reading assumed, for the warnings of a result
    wind: Wind | None = None  # None if it is not known
    validity: Validity | None = None  # if it was read from a forecast
    is_hindcast: bool = False  # it was read for a time that is past
    wind_origin: str = field(default="given", compare=False)  # or "forecast", "measured" or "assumed"
    depth_m: float | None = None  # of the water; None is deep
    depth_origin: str = "given"  # or "measured", or "grid" for that of her position
    rivals: tuple["Sea", ...] = ()  # other readings of this moment, such as another centre's: the worst governs
    members: tuple["Sea | None", ...] = ()  # the ensemble around this control; None where a member has no sea

    def __post_init__(self) -> None:
        if not 1 <= len(self.systems) <= MAX_SYSTEMS:
            raise InputError(f"a sea has from 1 to {MAX_SYSTEMS} wave systems, not {len(self.systems)}")
        if self.depth_m is not None:
            require_range("the depth of water", self.depth_m, *DEPTH_RANGE_M, "m")

    @classmethod
    def of(cls, hs_m: float, tp_s: float, from_deg: float) -> "Sea":
        """A single standard system."""
        return cls((WaveSystem(hs_m, tp_s, from_deg),))

    @property
    def hs_m(self) -> float:
        return math.hypot(*(system.hs_m for system in self.systems))

    @property
    def tz_s(self) -> float:
        return self.hs_m / math.hypot(*(system.hs_m / system.tz_s for system in self.systems))

    @property
    def dominant(self) -> System:
        """The highest system."""
        return max(self.systems, key=lambda system: system.hs_m)

    @property
    def has_spectrum(self) -> bool:
        return any(isinstance(system, Spectrum) for system in self.systems)

    def alone(self) -> "Sea":
        """Its own waves, wind and depth, without its source, rivals or members."""
        return copied(self, source="", notes=(), validity=None, is_hindcast=False, rivals=(), members=())

    def highest_first(self) -> "Sea":
        """The same readings, with the highest as the sea that is named and the others as its rivals."""
        highest = max(self.rivals, key=lambda each: each.hs_m, default=self)
        if highest.hs_m <= self.hs_m:
            return self
        rivals = (self.alone(), *(each for each in self.rivals if each is not highest))
        return replace(highest, **{name: getattr(self, name) for name in _OF_THE_READING}, rivals=rivals)

    def in_each_reading(self, change: Callable[["Sea"], "Sea"]) -> "Sea":
        """With the same change to itself, its rivals and its members."""
        if not (self.rivals or self.members):
            return change(self)
        members = tuple(change(each) if each else None for each in self.members)
        return replace(change(self), rivals=tuple(map(change, self.rivals)), members=members)

    def with_wind(self, wind: Wind | None, origin: str = "given") -> "Sea":
        return self.in_each_reading(lambda each: replace(each, wind=wind, wind_origin=origin))

    def with_depth(self, depth_m: float | None, origin: str = "given") -> "Sea":
        return self.in_each_reading(lambda each: replace(each, depth_m=depth_m, depth_origin=origin))

    def with_assumed_wind(self) -> "Sea":
        """Where no wind is known, the one that raises the highest wind sea. A swell has none."""

        def assumed(sea: Sea) -> Sea:
            if sea.wind is not None:
                return sea
            raised = [each for each in sea.systems if getattr(each, "gamma", 1.0) < SWELL_GAMMA]
            highest = max(raised, key=lambda each: each.hs_m, default=None)
            wind = Wind(float(wind_raising_kn(highest.hs_m)), highest.from_deg) if highest else None
            return copied(sea, wind=wind, wind_origin="assumed")

        return self.in_each_reading(assumed)

    def unit(self) -> "Sea":
        """The same shape and depth at Hs = 0.5 m, which no period makes too steep. Seas of one shape are equal."""
        shares = (max(round(0.5 * system.hs_m / self.hs_m, 9), HS_RANGE_M[0]) for system in self.systems)
        systems = (replace(system, hs_m=share) for system, share in zip(self.systems, shares, strict=True))
        return Sea(tuple(systems), depth_m=self.depth_m)

    def density(self, omega_rad_s: Floats, from_deg: Floats) -> Floats:
        """The directional spectrum [m² s/rad²] as [direction, frequency]."""
        return np.sum([system.density(omega_rad_s, from_deg) for system in self.systems], 0)
