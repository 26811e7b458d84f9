"""What a verdict rests on, in words: the sea, the limits, the loading and the source of its figures."""

import math

from shipguide.base.constants import HEEL_RANGE_DEG
from shipguide.base.rounding import rounded_down
from shipguide.guidance.advice import Advice, Cell
from shipguide.guidance.cautions import bow_height_m, severe_levels
from shipguide.guidance.rates.ladder import LESS_DAMPING
from shipguide.guidance.standard import Limits
from shipguide.guidance.wording.figures import (
    bearing,
)
from shipguide.sea.spectrum import Spectrum
from shipguide.sea.waves import Sea, System
from shipguide.ship.condition import Condition
from shipguide.ship.model import Loading, Ship

_SOURCES = {"simulation": "onboard simulation", "database": "precomputed database"}


def describe_system(system: System, decimals: int = 2) -> str:
    """Such as "Hs 6 m, Tp 14 s, from 270°". `decimals` are those of the height."""
    kind = "spectrum " if isinstance(system, Spectrum) else "" if system.is_standard else "swell "
    height_m = round(system.hs_m, decimals)
    return f"{kind}Hs {height_m:g} m, Tp {round(system.tp_s, 1):g} s, from {bearing(system.from_deg)}"


def describe_sea(sea: Sea) -> str:
    """Each wave system, and the combined height if there are several."""
    systems = " + ".join(describe_system(system) for system in sea.systems)
    together = "" if len(sea.systems) == 1 else f" (together Hs {sea.hs_m:.1f} m)"
    wind = f"wind {describe_wind(sea)}" if sea.wind else ""
    depth = describe_depth(sea) if sea.depth_m else ""
    return "; ".join(filter(None, (systems + together, wind, depth, sea.source)))


def describe_wind(sea: Sea) -> str:
    """Such as "40 kn from 270° (assumed)"."""
    return f"{sea.wind.speed_kn:.0f} kn from {bearing(sea.wind.from_deg)} ({sea.wind_origin})" if sea.wind else "none"


def describe_depth(sea: Sea) -> str:
    """Such as "depth 30 m (by her position)"."""
    origin = "by her position" if sea.depth_origin == "grid" else sea.depth_origin
    return f"depth {sea.depth_m:.0f} m ({origin})" if sea.depth_m else "deep water"


def describe_limits(limits: Limits) -> str:
    """Such as "lateral acceleration 0.5 g, roll 16.3° (class rule)"."""
    origin = "the loading's" if limits.roll_origin == "loading" else limits.roll_origin
    parts = (
        f"lateral acceleration {limits.acceleration_g:g} g",
        "no roll limit" if limits.roll_deg is None else f"roll {limits.roll_deg:g}° ({origin})",
        limits.max_hs_m and f"Hs {limits.max_hs_m:g} m",
        limits.max_wind_kn and f"wind {limits.max_wind_kn:g} kn",
    )
    return ", ".join(map(str, filter(None, parts)))


def describe_severe(ship: Ship) -> str:
    """The levels from which the cautions count in the verdict."""
    levels, origin = severe_levels(ship), "" if ship.bow_height_m else "assumed to be "
    return (
        f"vertical acceleration {levels.vertical_acceleration_g:g} g, {levels.slams_per_hour:g} slams or "
        f"{levels.green_water_per_hour:g} seas an hour over a bow "
        f"{origin}{bow_height_m(ship):.1f} m above the keel"
    )


def describe_loading(condition: Condition) -> str:
    """Such as "laden: draught 14.0 m, GM 0.97 m"."""
    loading = condition.loading
    period = "" if loading.roll_period_s is None else f", roll period {loading.roll_period_s:.1f} s"
    return f"{loading.name}: draught {loading.draught_m:.1f} m, GM {condition.gm_m:.2f} m{period}"


def describe_trim(condition: Condition) -> str:
    """Such as ", trim 0.5 m by the stern", to follow `describe_loading`. Nothing on an even keel."""
    trim_m = round(condition.loading.trim_m, 2)
    return f", trim {abs(trim_m):g} m by the {'stern' if trim_m > 0 else 'head'}" if trim_m else ""


def damping_basis(loading: Loading) -> str:
    """Whether a decay test gives the roll damping: "measured", "partly measured" or "estimated"."""
    return ("measured", "partly measured", "estimated")[(loading.linear_damping, loading.quadratic_damping).count(None)]


def damping(cell: Cell, loading: Loading) -> str:
    """How far a cell rests on the roll damping."""
    known = f"Roll damping is {damping_basis(loading)}."
    if cell.max_hs_less_damping_m is None:
        return known
    lower = rounded_down(cell.max_hs_less_damping_m)
    return f"{known} With {100 * (1 - LESS_DAMPING):.0f} % less, the maximum Hs would be {lower:.1f} m."


def wind_heel(cell: Cell) -> str:
    """Empty if no wind is given."""
    if cell.wind_heel_deg is None:
        return ""
    if abs(cell.wind_heel_deg) >= HEEL_RANGE_DEG:
        return "The wind alone would blow her over."
    side = "" if abs(cell.wind_heel_deg) < 0.05 else " to starboard" if cell.wind_heel_deg > 0 else " to port"
    return f"The wind heels her {abs(cell.wind_heel_deg):.1f}°{side}."


def describe_source(advice: Advice) -> str:
    """Where the figures come from, and whether they are final."""
    source = _SOURCES.get(advice.source, advice.source)
    is_confirmed = advice.source == "database" and advice.present is not None and advice.present.confirmed
    source += ", present course confirmed by simulation" if is_confirmed else ""
    source += ", allowing for forecast errors" if advice.situation.may_be_off else ""
    return source if advice.progress >= 1.0 else f"{source}, {math.floor(100 * advice.progress)} % done"
