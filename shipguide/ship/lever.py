"""The righting lever in waves, as a polynomial in heel and three shapes of the water level.

The level relative to the hull is `immersion + slope ξ + amplitude cos(πξ)`, with ξ from −1 at the aft to +1 at the
forward perpendicular (see `projection`). The three are divided by their scales into a vector p, and the
polynomial is in q = p / √(1 + |p|²). That spends its accuracy on small waves and flattens as the lever itself does
once the ends are out of the water or under it. Beyond |p| = `REACH` the lever is held at its value there.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from shipguide.base.cache import Arrays, cached_arrays, code_digest, digest
from shipguide.base.constants import HEEL_RANGE_DEG, Floats
from shipguide.base.errors import InputError
from shipguide.ship.condition import Condition
from shipguide.ship.heeling import HeeledSections

RANGE_DEG = HEEL_RANGE_DEG
RANGE_RAD = math.radians(RANGE_DEG)
REACH = 1.4
HEEL_TERMS = 6  # odd powers of heel
DEGREE = 5  # in q
# Exponents of q's components, in order of total degree.
POWERS = np.array(sorted((p for p in itertools.product(range(DEGREE + 1), repeat=3) if sum(p) <= DEGREE), key=sum))
MAX_FIT_ERROR_PER_BREADTH = 0.002  # root mean square, in waves that the fit has not seen

_HEELS_RAD = np.radians([1.5, 4, 7, 10, 13, 16, 20, 24, 28, 32, 36, 40, 44, 47, 50])
_FITTED, _CHECKED = 900, 300  # waves
# At a light draught the bottom leaves the water within the reach, and no polynomial follows that. The scales of slope
# and amplitude are then cut to the first of these shares that fits.
_SCALE_SHARES = (1.0, 0.85, 0.7, 0.55)


@dataclass(frozen=True, eq=False)
class Lever:
    """GZ = Σ coefficients[term, j] · q^POWERS[term] · x^(2j + 1) [m], with x = heel / `RANGE_RAD`."""

    coefficients: Floats
    scales_m: Floats  # of immersion, slope and amplitude
    fit_error_m: float = 0.0  # root mean square against the sections

    def gz_m(self, heel_rad: Floats, shapes_m: Floats | None = None) -> Floats:
        """The lever for heels [...] and shapes [..., 3], or in calm water. Both are held within the fitted range."""
        terms = _wave_terms(np.zeros(3) if shapes_m is None else shapes_m / self.scales_m)
        return np.sum((terms @ self.coefficients) * _heel_terms(np.clip(heel_rad, -RANGE_RAD, RANGE_RAD)), axis=-1)


def shapes(x_m: Floats, lpp_m: float) -> Floats:
    """The three shapes at each x, as [3, x]."""
    along = 2 * x_m / lpp_m - 1
    return np.array([np.ones_like(along), along, np.cos(np.pi * along)])


def section_levers_m(condition: Condition, sections: HeeledSections, rise_m: Floats) -> Floats:
    """GZ [case, heel] from the sections, for a rise of the water [case, section] above the calm level.

    The hull keeps the volume and the centre of buoyancy's x that it has upright at that level. The first of the
    sections' heels must be zero.
    """
    return _cross_curves(condition, sections, rise_m) - condition.kg_m * np.sin(sections.heel_rad)


def fit_lever(condition: Condition) -> Lever:
    """Fit the lever to the hull's sections. Its slope in calm water is GM."""
    condition.require_whole_hull()
    ship = condition.ship
    key = digest(condition.waterline_key, ship.depth_m, ship.breadth_m, ship.has_own_deck, code_digest("ship/*.py"))
    stored = cached_arrays("levers", key, lambda: _fit_cross_curves(condition))
    error = float(stored["error"])
    if not error <= MAX_FIT_ERROR_PER_BREADTH * condition.ship.breadth_m:
        raise InputError(
            f"{condition.place}: the righting lever in waves cannot be fitted to this hull at this draught "
            f"(error {error:.2f} m), so no guidance is given"
        )
    coefficients = stored["coefficients"].copy()
    sine = [(-1) ** j * RANGE_RAD ** (2 * j + 1) / math.factorial(2 * j + 1) for j in range(HEEL_TERMS)]
    coefficients[0] -= condition.kg_m * np.array(sine)
    return Lever(coefficients, stored["scales"], error)


def _cross_curves(condition: Condition, sections: HeeledSections, rise_m: Floats) -> Floats:
    level = condition.waterline_m + rise_m
    return sections.balance(level, *sections.upright_buoyancy(level))[0]


def _wave_terms(scaled: Floats) -> Floats:
    size = np.linalg.norm(scaled, axis=-1, keepdims=True)
    held = np.minimum(size, REACH)
    q = scaled * held / np.maximum(size, 1e-12) / np.sqrt(1 + held**2)
    return np.prod(q[..., None, :] ** POWERS, axis=-1)


def _heel_terms(heel_rad: Floats) -> Floats:
    return (np.asarray(heel_rad)[..., None] / RANGE_RAD) ** (2 * np.arange(HEEL_TERMS) + 1)


def _fit_cross_curves(condition: Condition) -> Arrays:
    ship, draught = condition.ship, condition.loading.draught_m
    # At full reach the mean level stays between keel and deck, and a slope moves the ends by 0.42 of the depth.
    depth = ship.hull.top_m if ship.has_own_deck else ship.depth_m
    scales = np.array([0.6 * min(draught, depth - draught), 0.3 * depth, 0.2 * depth])
    sections = HeeledSections.of(ship.hull, np.concatenate([[0.0], _HEELS_RAD]))
    for share in _SCALE_SHARES:
        fit = _fit_at_scales(condition, sections, scales * [1.0, share, share])
        if fit["error"] <= MAX_FIT_ERROR_PER_BREADTH * ship.breadth_m:
            break
    return fit


def _fit_at_scales(condition: Condition, sections: HeeledSections, scales: Floats) -> Arrays:
    ship = condition.ship
    random = np.random.default_rng(0)
    waves = random.standard_normal((_FITTED + _CHECKED, 3))
    size = random.random((len(waves), 1))  # as a share of the reach
    waves *= REACH * size / np.linalg.norm(waves, axis=1, keepdims=True)
    waves[0] = 0.0
    kn = _cross_curves(condition, sections, (waves * scales) @ shapes(ship.hull.x_m, ship.lpp_m))[:, 1:]

    heel, terms = _heel_terms(_HEELS_RAD), _wave_terms(waves)
    weight = 1 / np.sqrt(_HEELS_RAD)  # between an even error in GZ and one in GZ per heel
    weighted = heel * weight[:, None]
    slope = condition.upright.km_m * RANGE_RAD
    calm = np.concatenate([[slope], np.linalg.lstsq(weighted[:, 1:], (kn[0] - slope * heel[:, 0]) * weight)[0]])
    afloat = np.flatnonzero(np.isfinite(kn).all(axis=1))
    fitted, checked = afloat[afloat < _FITTED], afloat[afloat >= _FITTED]
    by_heel = np.linalg.lstsq(weighted, ((kn[fitted] - kn[0]) * weight).T)[0].T
    care = (0.15 + size[fitted]) ** -1.5  # small waves decide whether parametric roll starts
    coefficients = np.vstack([calm, np.linalg.lstsq(terms[fitted, 1:] * care, by_heel * care)[0]])
    error = np.sqrt(np.mean((terms[checked] @ coefficients @ heel.T - kn[checked]) ** 2))
    return {
        "coefficients": coefficients,
        "scales": scales,
        "error": np.array(error if len(afloat) > 0.9 * len(waves) else np.inf),
    }
