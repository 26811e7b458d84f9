"""Slips of the pen: figures that are within their ranges, and that a real ship would hardly have.

The bounds are this product's own. They lie wide of real ships, since a check that cries wolf is confirmed unread.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from shipguide.base.constants import FOOT
from shipguide.ship.hydrostatics import Upright
from shipguide.ship.model import Loading, Ship

FULL_FORM = 0.72  # the block coefficient from which she may carry ore or steel, low in her holds
LOWEST_KG_PER_DEPTH = {True: 0.22, False: 0.36}  # of a full and of a fine ship
# A fine ship is only as stiff as this when she is light, or so shallow and broad that her G is high too.
LADEN_DRAUGHT_SHARE, LADEN_GM_PER_BREADTH, LADEN_KG_PER_DEPTH = 0.9, 0.22, 0.5
# Radii of gyration with added inertia, of the breadth. Real ships have 0.35 to 0.48.
USUAL_GYRADIUS, POSSIBLE_GYRADIUS = (0.25, 0.60), (0.20, 0.72)
MOST_LINEAR_DAMPING, MOST_QUADRATIC_DAMPING = 0.1, 2.0
MOST_LPP_M, MOST_BREADTH_M, MOST_FINE_DRAUGHT_M = 410.0, 72.0, 19.0
MOST_DEPTH_PER_BREADTH, MOST_LPP_PER_BREADTH = 1.35, 13.0
STUBBY_LPP_PER_BREADTH, STUBBY_LPP_M = 2.8, 100.0  # only tugs and the like are so broad
BROAD_KEEL_M, NARROW_KEEL_M, BROAD_KEEL_PER_BREADTH, LONG_KEEL_PER_LPP = 0.9, 0.6, 0.03, 0.6
HIGH_POINT_PER_BREADTH = 1.6  # above the deck
OTHER_GM_FACTOR, LIKE_DRAUGHT_SHARE = 5.0, 0.15


@dataclass(frozen=True)
class Slip:
    """What looks wrong, in sentences. One that `bars` guidance does so until it is mended or confirmed."""

    words: str
    bars: bool = True


def find_slips(ship: Ship, loading: Loading, upright: Upright, gm_m: float, kg_m: float) -> tuple[Slip, ...]:
    """For a loading that floats as `upright`, with this GM and KG, whichever of them it states."""
    # A hull is finer at a light draught, by about a tenth at half the design draught.
    block = upright.volume_m3 / (ship.lpp_m * ship.breadth_m * loading.draught_m)
    is_full = block * (ship.design_draught_m / loading.draught_m) ** 0.15 >= FULL_FORM
    stability = [*_low_centre(ship, loading, gm_m, kg_m, is_full), *_period(ship, loading, gm_m)]
    stability = stability or list(_unlike_the_others(ship, loading, gm_m, kg_m))
    return (*_sizes(ship, is_full), *stability, *_damping(loading), *_fittings(ship))


def _low_centre(ship: Ship, loading: Loading, gm_m: float, kg_m: float, is_full: bool) -> Iterator[Slip]:
    is_laden = loading.draught_m >= LADEN_DRAUGHT_SHARE * ship.design_draught_m
    depth_m = float(ship.deck_m())
    is_stiff = gm_m > LADEN_GM_PER_BREADTH * ship.breadth_m and kg_m < LADEN_KG_PER_DEPTH * depth_m
    if kg_m >= LOWEST_KG_PER_DEPTH[is_full] * depth_m and (is_full or not (is_laden and is_stiff)):
        return
    fault = f"GM {gm_m:.2f} m and KG {kg_m:.2f} m fit no ship of her kind, with a depth of {depth_m:.4g} m."
    if loading.gm_m is None:
        yield Slip(f"{fault} Was GM typed as KG?")
    else:
        yield Slip(f"{fault} Was KG typed as GM, or is {gm_m / 10:.3g} m meant, or is it in feet?")


def _period(ship: Ship, loading: Loading, gm_m: float) -> Iterator[Slip]:
    if loading.roll_period_s is None:
        return
    share = loading.roll_period_s * math.sqrt(gm_m) / (2 * ship.breadth_m)  # T = 2πk/√(g GM), π ≈ √g
    if not USUAL_GYRADIUS[0] <= share <= USUAL_GYRADIUS[1]:
        yield Slip(
            f"A roll period of {loading.roll_period_s:.1f} s with GM {gm_m:.2f} m means a radius of "
            f"gyration of {share:.2f} of the breadth, which real ships do not have. Check both.",
            bars=not POSSIBLE_GYRADIUS[0] <= share <= POSSIBLE_GYRADIUS[1],
        )


def _unlike_the_others(ship: Ship, loading: Loading, gm_m: float, kg_m: float) -> Iterator[Slip]:
    others = [
        other.gm_m or gm_m + kg_m - (other.kg_m or 0.0)
        for other in ship.loadings
        if other != loading and abs(other.draught_m / loading.draught_m - 1) <= LIKE_DRAUGHT_SHARE
    ]
    others = [each for each in others if each > 0]
    if others and not min(others) / OTHER_GM_FACTOR <= gm_m <= max(others) * OTHER_GM_FACTOR:
        nearest = min(others, key=lambda each: abs(each - gm_m))
        words = f"GM {gm_m:.2f} m is far from her other loadings' at such a draught: the nearest is {nearest:.2f} m."
        yield Slip(f"{words} Check it.", bars=False)


def _damping(loading: Loading) -> Iterator[Slip]:
    linear, quadratic = loading.linear_damping or 0.0, loading.quadratic_damping or 0.0
    if linear > MOST_LINEAR_DAMPING:
        yield Slip(
            f"A linear damping of {linear:g} is {100 * linear:g} % of critical, far more than ships have. "
            f"If {linear:g} % is meant, give {linear / 100:g}."
        )
    if quadratic > MOST_QUADRATIC_DAMPING:
        yield Slip(
            f"A quadratic damping of {quadratic:g} per radian is far more than ships have. "
            f"If it is in per cent, give {quadratic / 100:g}."
        )


def _sizes(ship: Ship, is_full: bool) -> Iterator[Slip]:
    length, breadth = ship.lpp_m, ship.breadth_m
    is_stubby = length > STUBBY_LPP_M and length < STUBBY_LPP_PER_BREADTH * breadth
    suspects = {
        "length": (length, length > min(MOST_LPP_M, MOST_LPP_PER_BREADTH * breadth)),
        "breadth": (breadth, breadth > MOST_BREADTH_M or is_stubby),
        "depth": (ship.depth_m, ship.depth_m > MOST_DEPTH_PER_BREADTH * breadth),
        "design draught": (ship.design_draught_m, ship.design_draught_m > MOST_FINE_DRAUGHT_M and not is_full),
    }
    if found := {name: size for name, (size, is_suspect) in suspects.items() if is_suspect}:
        sizes = " and ".join(f"a {name} of {size:g} m" for name, size in found.items())
        metres = " and ".join(f"{size * FOOT:.2f} m" for size in found.values())
        yield Slip(f"No ship of her form has {sizes}. If her sizes are in feet, give them in metres: {metres}.")


def _fittings(ship: Ship) -> Iterator[Slip]:
    keel, found = ship.bilge_keel, []
    if keel.length_m and keel.breadth_m > min(
        BROAD_KEEL_M, max(NARROW_KEEL_M, BROAD_KEEL_PER_BREADTH * ship.breadth_m)
    ):
        found.append(("The bilge keel is unusually broad, and damps the roll accordingly", keel.breadth_m))
    if keel.breadth_m and keel.length_m > LONG_KEEL_PER_LPP * ship.lpp_m:
        found.append(("The bilge keel is unusually long, and damps the roll accordingly", keel.length_m))
    highest_m = ship.depth_m + HIGH_POINT_PER_BREADTH * ship.breadth_m
    found += [(f"The point '{each.name}' is unusually high", each.z_m) for each in ship.points if each.z_m > highest_m]
    for fault, size in found:
        yield Slip(f"{fault}: {size:g} m. If that is in feet, give {size * FOOT:.2f}.", bars=False)
