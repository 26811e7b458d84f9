"""The statistics of roll records in words and tables, for the command line and the window alike."""

import math

import numpy as np

from shipguide.assessment.roll_study import RollStudy
from shipguide.base.constants import HOUR
from shipguide.statistics.process.analysis import Analysis, Rate
from shipguide.statistics.process.links import exceedance_by_link
from shipguide.statistics.process.maxima import Gumbel
from shipguide.statistics.process.pearson import ChiSquare
from shipguide.statistics.process.records import Level

LINKS = {
    "maxima": "Counted maxima",
    "first_event": "Time to first event",
    "upcrossing": "Upcrossing rate",
    "between_events": "Time between events",
    "amplitudes": "Cycle amplitudes",
    "form": "FORM",
    "gumbel": "Gumbel fit",
    "gaussian": "Gaussian theory",
}
TESTS = {
    "instantaneous": "Values: Gaussian",
    "amplitudes": "Amplitudes: Rayleigh",
    "first_event": "Time to first event: exponential",
    "first_event_from_start": "The same, from the very start",
    "between_events": "Time between events: exponential",
    "declustered": "Time between groups: exponential",
    "maxima": "Maxima: Gaussian form",
    "gumbel": "Maxima: Gumbel",
}

Table = tuple[list[str], list[list[str]]]  # headings and rows


def describe_level(level: Level) -> str:
    if level.both_sides:
        return f"|Roll| passes {level.height:g}°, to either side"
    return f"Roll passes {level.value:+g}° {'downward' if level.value < 0 else 'upward'}, on that side only"


def span(seconds: float) -> str:
    if seconds >= HOUR:
        return f"{round(seconds / HOUR, 1 if seconds < 100 * HOUR else 0):,g} h"
    return f"{seconds / 60:.3g} min" if seconds >= 300 else f"{seconds:.3g} s"


def verdict(test: ChiSquare | None) -> str:
    if test is None:
        return "too few to test"
    chance = "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.2g}"
    return f"{'rejected' if test.rejected else 'passes'}, {chance}"


def _how_often(study: RollStudy) -> str:
    events = study.roll.upcrossing.events
    times = {0: "never", 1: "once"}.get(events, f"{events:,} times")
    return f"{times} in {span(study.roll.survey.duration_s)}"


def headline(study: RollStudy) -> str:
    return f"{describe_level(study.roll.level)}: {_how_often(study)}"


def finding(study: RollStudy) -> str:
    """The headline as a plain sentence."""
    level = study.roll.level
    angle = f"{level.height:g}° to either side" if level.both_sides else f"{level.value:+g}°, on that side only,"
    if not study.roll.upcrossing.events:
        return f"She never rolled past {angle} in {span(study.roll.survey.duration_s)}."
    return f"She rolled past {angle} {_how_often(study)}."


def summary(study: RollStudy) -> str:
    roll, records = study.roll, len(study.roll.survey.shapes)
    capsized = f", of which {roll.survey.failures:,} capsized" * bool(roll.survey.failures)
    dependence = {True: " Events are independent.", False: " Events are NOT independent.", None: ""}[roll.independent]
    first = f"First events per second: {_rate(roll.first_event)}."
    return f"{records:,} record{'s' * (records > 1)}{capsized}. {first}{dependence}"


def tables(study: RollStudy) -> list[Table]:
    """The motion, the rates, the tests and the links, each with a column for the twin if there is one."""
    columns = {"Records": study.roll} | ({"Linear twin": study.twin} if study.twin else {})
    parts = {
        "Motion": _motion,
        "Events per second (95 % interval)": _rates,
        "Chi-square test at 5 %": _tests,
        "Probability of an event in 3 h, by": _links,
    }
    found = {title: [part(each) for each in columns.values()] for title, part in parts.items()}
    return [
        ([title, *columns], [[name, *(column[name] for column in each)] for name in each[0]])
        for title, each in found.items()
    ]


def _motion(found: Analysis) -> dict[str, str]:
    survey, gaussian, maxima, cycles = found.survey, found.survey.gaussian, found.maxima.values, found.cycles
    median = float(np.median(maxima)) if len(maxima) else math.nan
    rayleigh = gaussian.std * math.sqrt(math.pi / 2)
    fits = {"least squares": found.gumbel, "moments": Gumbel.by_moments(maxima)}
    return {
        "Mean, standard deviation": f"{round(gaussian.mean, 2) + 0.0:.2f}°, {gaussian.std:.3g}°",
        "Lowest, highest": f"{survey.lowest:.3g}°, {survey.highest:.3g}°",
        "Kurtosis (Gaussian: 3)": f"{survey.kurtosis:.2f}",
        "Upcrossing period Tz": f"{gaussian.tz_s:.3g} s",
        "Autocorrelation time": f"{survey.correlation_time_s:.4g} s",
        "Mean amplitude (Rayleigh's)": f"{_figure(cycles.summed / (cycles.count or math.nan), '°')} ({rayleigh:.3g}°)",
        f"Median maximum in {span(found.maxima.duration_s)}": (
            f"{'capsized' if math.isinf(median) else _figure(median, '°')}, of {len(maxima):,}"
        ),
        **{
            f"Gumbel location, scale: {name}": f"{fit.location:.3g}°, {fit.scale:.3g}°" if fit else "no fit"
            for name, fit in fits.items()
        },
        "FORM index of the level": _figure(found.values.form_indices[:, found.crossings.rung].min()),
    }


def _rates(found: Analysis) -> dict[str, str]:
    return {
        "Upcrossings": _rate(found.upcrossing),
        "Gaussian theory (Rice)": _figure(found.gaussian_rate_per_s),
        "FORM": _figure(found.values.form_rates_per_s[found.crossings.rung] or math.nan),
        "First events": _rate(found.first_event),
        "Between events": _figure(found.crossings.between.rate_per_s or math.nan),
        "Groups, by the envelope": _rate(found.declustered),
        "Events are independent": {True: "yes", False: "NO", None: "unknown"}[found.independent],
    }


def _tests(found: Analysis) -> dict[str, str]:
    settles = any(settling for _, _, settling in found.survey.shapes)
    return {text: verdict(found.tests[name]) for name, text in TESTS.items() if settles or "start" not in name}


def _links(found: Analysis) -> dict[str, str]:
    links = exceedance_by_link(found)
    return {text: _figure(links[name][found.crossings.rung]) for name, text in LINKS.items()}


def _figure(value: float, unit: str = "") -> str:
    return f"{value:.3g}{unit}" if math.isfinite(value) else "unknown"


def _rate(rate: Rate) -> str:
    if not math.isfinite(rate.rate_per_s):
        return "unknown"
    if not rate.events:
        return f"none seen (below {rate.rate_upper_per_s:.2g})"
    return f"{rate.rate_per_s:.3g} ({rate.rate_lower_per_s:.3g} to {rate.rate_upper_per_s:.3g})"
