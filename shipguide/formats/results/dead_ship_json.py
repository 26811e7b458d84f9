"""Dead-ship results as they appear in JSON."""

import math
from dataclasses import asdict

from shipguide.assessment.dead_ship.blackout import Blackout
from shipguide.assessment.dead_ship.long_term import HEIGHTS_M, PERIODS_S, LongTerm, Sweep
from shipguide.assessment.dead_ship.model import DeadShip
from shipguide.assessment.dead_ship.request import STANDARD
from shipguide.assessment.dead_ship.simulation import Outcome, threshold_deg
from shipguide.statistics.peaks import OverThreshold
from shipguide.statistics.proportion import Estimate

Document = dict[str, object]


def result_document(result: Outcome | LongTerm) -> Document:
    """`short_term` lists the seas; `long_term` is null for a single one."""
    settings = result.settings
    model = _model(result.ship) | {"threshold_deg": threshold_deg(result.ship, settings)}
    head: Document = {"model": model, "runs": settings.runs, "exposure_s": settings.exposure_s, "seed": settings.seed}
    if isinstance(result, Outcome):
        thresholds = [_peaks(each, settings.exposure_s) for each in result.diagnostics]
        return head | {"short_term": [_outcome(result)], "long_term": None, "thresholds": thresholds}
    cells = [
        _outcome(outcome) | {"hs_m": HEIGHTS_M[row], "tz_s": PERIODS_S[column], "share": result.shares[row, column]}
        for (row, column), outcome in result.outcomes.items()
    ]
    total = {"climate": result.climate.name, "standard": STANDARD, "meets_standard": result.meets_standard}
    return head | {"short_term": cells, "long_term": total | _both(result.monte_carlo, result.over_threshold)}


def sweep_document(sweep: Sweep) -> list[Document]:
    rows = zip(sweep.values, sweep.monte_carlo, sweep.over_threshold, strict=True)
    return [{sweep.quantity: value} | _both(counted, fitted) for value, counted, fitted in rows]


def blackout_document(blackout: Blackout) -> Document:
    outcome = blackout.outcome
    return _probability(outcome.monte_carlo) | {
        "capsizes": outcome.capsizes,
        "runs": outcome.settings.runs,
        "exposure_s": outcome.settings.exposure_s,
        "wind_m_s": outcome.weather.wind_m_s,
        "expected_roll_deg": blackout.roll_deg,
        "text": blackout.line,
        "warnings": outcome.ship.warnings,
    }


def _model(ship: DeadShip) -> Document:
    return {
        "roll_period_s": ship.roll_period_s,
        "linear_damping_per_s": ship.linear_per_s,
        "quadratic_damping_per_rad": ship.quadratic_per_rad,
        "slope_coefficient": ship.slope_coefficient,
        "max_gz_m": float(ship.gz_m.max()),
        "max_gz_deg": ship.max_gz_deg,
        "failure_deg": ship.failure_deg,
        "windage_area_m2": ship.windage.area_m2,
        "windage_arm_m": ship.windage.arm_m,
        "windage_assumed": bool(ship.windage.assumed),
    }


def _probability(estimate: Estimate) -> Document:
    return {"probability": estimate.value, "lower": estimate.lower, "upper": estimate.upper}


def _both(counted: Estimate, fitted: Estimate) -> Document:
    return {"monte_carlo": _probability(counted), "peaks_over_threshold": _probability(fitted)}


def _outcome(outcome: Outcome) -> Document:
    weather = outcome.weather
    heel = outcome.ship.steady_heel_rad(weather.wind_m_s)
    return {
        "hs_m": weather.sea.hs_m,
        "tz_s": weather.sea.tz_s,
        "wind_m_s": weather.wind_m_s,
        "steady_heel_deg": None if heel is None else math.degrees(heel),
        "monte_carlo": _probability(outcome.monte_carlo) | {"capsizes": outcome.capsizes},
        "peaks_over_threshold": _peaks(outcome.peaks, outcome.settings.exposure_s),
    }


def _peaks(peaks: OverThreshold, exposure_s: float) -> Document:
    tail = peaks.tail
    return _probability(peaks.probability(exposure_s)) | {
        "fitted": tail is not None,
        "threshold_deg": peaks.threshold,
        "peaks": len(peaks.peaks),
        "peak_rate_per_s": peaks.cluster_rate_per_s,
        "mean_excess_deg": peaks.mean_excess.value,
        "shape": tail and asdict(tail.shape),
        "scale_deg": tail and tail.scale,
        "modified_scale_deg": tail and tail.modified_scale,
    }
