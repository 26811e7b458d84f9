"""The decision rule.

The maximum allowed Hs is the lowest height at which r·f reaches R2 or r reaches 1e-6/s, and a sea is acceptable
only at or below it. The paper's r·f < R2 alone would accept the worst storms, because f vanishes in them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.base.workers import use_serial_algebra
from shipguide.guidance.advice import Cell
from shipguide.guidance.rates.ladder import MAX_HS_M
from shipguide.guidance.rates.response import LimitCurves, Response
from shipguide.guidance.standard import MAX_RATE_PER_S, Limits, Standard
from shipguide.motion.layout import CAUSES
from shipguide.sea.waves import Sea
from shipguide.statistics.curves import LIKELY, LOWER, UPPER, heights_at, rates_at, reach

_TRIED_M = np.arange(1, round(100 * MAX_HS_M) + 1) / 100


@dataclass(frozen=True, eq=False)
class Allowance:
    """The maximum Hs of each cell, by the limit that governs there. NaN is unknown."""

    max_hs_m: Floats
    likely_m: Floats  # by the best estimate of the rate
    kind: np.ndarray  # of the governing limit
    curves: LimitCurves


def allowed_rates(standard: Standard, hs_m: Floats, tz_s: float) -> Floats:
    """The highest acceptable rate at each height."""
    return standard.r2 / np.maximum(standard.climate.density(hs_m, tz_s), standard.r2 / MAX_RATE_PER_S)


def max_hs_m(ladder_m: Floats, standard: Standard, tz_s: float) -> Floats:
    """The highest sea, in whole centimetres, up to which curves [cell, rung] stay under the allowed rate."""
    use_serial_algebra()
    fails = reach(ladder_m, _TRIED_M, allowed_rates(standard, _TRIED_M, tz_s))
    found = np.where(fails.any(axis=1), fails.argmax(axis=1) / 100, MAX_HS_M)
    return np.where(np.isnan(ladder_m).any(axis=1), np.nan, found)


def allowance(response: Response, limits: Limits, standard: Standard, tz_s: float) -> Allowance:
    """Judge each limit, and let the worst govern."""
    given = {"roll": limits.roll_deg, "acceleration": limits.acceleration_g}
    curves = {kind: response.for_limit(kind, limit) for kind, limit in given.items() if limit is not None}
    heights = np.array([max_hs_m(each.heights_m[:, UPPER], standard, tz_s) for each in curves.values()])
    # Of two limits that both allow the highest sea, the nearer one governs.
    nearness = np.array([heights_at(each.heights_m[:, UPPER], MAX_RATE_PER_S) for each in curves.values()])
    worst = np.argmin(np.nan_to_num(heights + 1e-6 * nearness), axis=0)
    governing = LimitCurves(
        *(_pick([vars(each)[name] for each in curves.values()], worst) for name in vars(curves["acceleration"]))
    )
    likely = max_hs_m(governing.heights_m[:, LIKELY], standard, tz_s)
    return Allowance(heights.min(axis=0), likely, np.array(list(curves))[worst], governing)


def judge(
    response: Response,
    places: Sequence[tuple[float, float]],
    sea: Sea,
    limits: Limits,
    standard: Standard,
    hs_m: float | None = None,
) -> tuple[Cell, ...]:
    """The verdict on each (course, speed) of a response to this sea's shape, at its own height or another."""
    hs, tz = sea.hs_m if hs_m is None else hs_m, sea.unit().tz_s
    allowed = allowance(response, limits, standard, tz)
    rates = rates_at(allowed.curves.heights_m, hs)
    density = float(standard.climate.density(hs, tz))
    by_r2 = allowed_rates(standard, allowed.max_hs_m + 0.01, tz) < 0.999 * MAX_RATE_PER_S
    roll, acceleration = (response.three_hour_maximum(kind, hs) for kind in ("roll", "acceleration"))
    cells = []
    for n, (course, speed) in enumerate(places):
        highest, bounded = float(allowed.max_hs_m[n]), bool(allowed.curves.bounded[n])
        if np.isnan(highest):
            cells.append(Cell(course, speed))
            continue
        unlimited = highest >= MAX_HS_M
        in_this_sea = {
            "rate_per_s": float(rates[n, UPPER]),
            "rate_lower_per_s": float(rates[n, LOWER]) if rates[n, LOWER] > 1e-90 else 0.0,
            "rf": float(rates[n, UPPER]) * density,
            "basis": "counted" if hs >= allowed.curves.counted_from_m[n] else "bounded" if bounded else "extrapolated",
            "expected_roll_deg": round(float(roll[n]), 2),
            "expected_acceleration_g": round(float(acceleration[n]), 4),
        }
        cells.append(
            Cell(
                course,
                speed,
                acceptable=None if unlimited and hs > MAX_HS_M else hs <= highest,
                max_hs_m=highest,
                max_hs_at_least=bounded or unlimited,
                max_hs_likely_m=float(allowed.likely_m[n]),
                governed_by="range" if unlimited else "r2" if by_r2[n] else "rate",
                limit=str(allowed.kind[n]),
                cause=CAUSES[allowed.curves.cause[n]],
                **(in_this_sea if hs <= MAX_HS_M else {}),  # type: ignore[arg-type]
            )
        )
    return tuple(cells)


def _pick(arrays: list[np.ndarray], which: Integers) -> np.ndarray:
    return np.array(arrays)[which, np.arange(len(which))]
