"""The statistics of roll records as a JSON document."""

from dataclasses import asdict

import numpy as np

from shipguide.assessment.roll_study import RollStudy
from shipguide.statistics.process.analysis import Analysis
from shipguide.statistics.process.links import DURATION_S, exceedance_by_link
from shipguide.statistics.process.maxima import Gumbel
from shipguide.statistics.process.waits import Waits

_COARSER = 40  # of the histograms' fine bins


def study_document(study: RollStudy) -> dict[str, object]:
    """The twin's statistics have the same keys as the records' own."""
    level = study.roll.level
    return {
        "level_deg": level.value,
        "sides": "both" if level.both_sides else "one",
        **_analysis(study.roll),
        "twin": study.twin and _analysis(study.twin),
        "warnings": study.warnings,
    }


def _analysis(found: Analysis) -> dict[str, object]:
    survey, gaussian, crossings, rung = found.survey, found.survey.gaussian, found.crossings, found.crossings.rung
    tests = {
        name: test and {**asdict(test), "p_value": test.p_value, "rejected": test.rejected}
        for name, test in found.tests.items()
    }
    links, maxima, moments = exceedance_by_link(found), found.maxima, Gumbel.by_moments(found.maxima.values)
    angles, density = found.values.all.density(_COARSER)
    edges = found.values.all.edges[::_COARSER]
    amplitudes, exceedance = found.cycles.all.exceedance(_COARSER)
    indices = found.values.form_indices.min(axis=0)
    return {
        "records": len(survey.shapes),
        "capsized": survey.failures,
        "duration_s": survey.duration_s,
        "mean_deg": gaussian.mean,
        "std_deg": gaussian.std,
        "tz_s": gaussian.tz_s,
        "autocorrelation_time_s": survey.correlation_time_s,
        "upcrossing_rate_per_s": found.upcrossing.rate_per_s,
        "gaussian_upcrossing_rate_per_s": found.gaussian_rate_per_s,
        "first_event_rate_per_s": found.first_event.rate_per_s,
        "between_events_rate_per_s": crossings.between.rate_per_s,
        "declustered_rate_per_s": found.declustered.rate_per_s,
        "form_index": indices[rung],
        "form_rate_per_s": found.values.form_rates_per_s[rung] or None,
        "independent": found.independent,
        "three_hour_probability": {name: each[rung] for name, each in links.items()},
        "instantaneous": {
            "skewness": survey.skewness,
            "kurtosis": survey.kurtosis,
            "lowest_deg": survey.lowest,
            "highest_deg": survey.highest,
            "chi_square": tests["instantaneous"],
            "roll_deg": angles,
            "density_per_deg": density,
            "gaussian_density_per_deg": np.diff(gaussian.below(edges)) / np.diff(edges),
        },
        "upcrossing": asdict(found.upcrossing),
        "first_event": {
            **_waits(crossings.first, tests["first_event"]),
            **asdict(found.first_event),
            "early": found.early_events,
            "from_start": _waits(crossings.first_from_start, tests["first_event_from_start"]),
        },
        "between_events": _waits(crossings.between, tests["between_events"]),
        "declustered": {
            **asdict(found.declustered),
            "envelope_rises": found.clusters.rises,
            "quiet": _waits(found.clusters.quiet, tests["declustered"]),
        },
        "amplitudes": {
            "cycles": found.cycles.count,
            "mean_deg": found.cycles.summed / (found.cycles.count or np.nan),
            "chi_square": tests["amplitudes"],
            "amplitude_deg": amplitudes,
            "exceedance": exceedance,
            "rayleigh_exceedance": gaussian.amplitude_exceedance(amplitudes),
        },
        "maxima": {"duration_s": maxima.duration_s, "chi_square": tests["maxima"], "roll_deg": maxima.values},
        "gumbel": {
            "least_squares": found.gumbel and _gumbel(found.gumbel),
            "moments": moments and _gumbel(moments),
            "chi_square": tests["gumbel"],
        },
        "by_level": {
            "level_deg": found.heights,
            "upcrossing_rate_per_s": crossings.rates_per_s,
            "gaussian_upcrossing_rate_per_s": gaussian.upcrossing_rate(found.heights, found.level.signs),
            "first_event_rate_per_s": crossings.first_rates_per_s,
            "between_events_rate_per_s": crossings.between_rates_per_s,
            "form_index": indices,
            "duration_s": DURATION_S,
            "three_hour_probability": links,
        },
    }


def _waits(waits: Waits, test: object) -> dict[str, object]:
    figures = {name: getattr(waits, name) for name in ("events", "censored", "exposure_s", "rate_per_s")}
    return {**figures, "chi_square": test}


def _gumbel(fit: Gumbel) -> dict[str, float]:
    return {"location_deg": fit.location, "scale_deg": fit.scale}
