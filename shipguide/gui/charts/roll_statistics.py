"""The plots of Wandji's paper, for a study of roll records. Theory is dashed, and the twin's marks are rings."""

from collections.abc import Callable

import numpy as np

from shipguide.assessment import roll_wording as wording
from shipguide.assessment.roll_study import RollStudy
from shipguide.base.constants import Floats
from shipguide.gui.charts.axis import Axis
from shipguide.gui.charts.series import Line, Points, Series, level
from shipguide.gui.charts.xy import XYChart
from shipguide.statistics.process.analysis import Analysis
from shipguide.statistics.process.clusters import envelope
from shipguide.statistics.process.links import DURATION_S, exceedance_by_link
from shipguide.statistics.process.maxima import Gumbel
from shipguide.statistics.process.survey import CORRELATION_LEVEL
from shipguide.statistics.process.waits import Waits

_CYCLES_SHOWN, _SAMPLES_SHOWN, _POINTS_SHOWN = 100, 4000, 150
_LINKS: dict[str, tuple[str, str]] = {  # colour and dash
    "first_event": ("accent", "solid"),
    "upcrossing": ("text", "solid"),
    "between_events": ("text", "dotted"),
    "amplitudes": ("warning", "solid"),
    "form": ("warning", "dotted"),
    "gumbel": ("accent", "dotted"),
    "gaussian": ("secondary", "dashed"),
}


def links_chart(found: Analysis, title: str = "Every statistic, brought to the three-hour maximum") -> XYChart:
    links, heights = exceedance_by_link(found), found.heights
    series: list[Series] = [
        Line(heights, links[name], wording.LINKS[name], colour=colour, dash=dash)
        for name, (colour, dash) in _LINKS.items()
    ]
    series += [Points(heights, links["maxima"], wording.LINKS["maxima"], colour="accent"), _level(found)]
    notes = []
    if found.survey.duration_s < 10 * DURATION_S:
        notes = [f"From {wording.span(found.survey.duration_s)} of records: only the fit and the theory reach further."]
    least = _floor(*(links[name] for name in ("maxima", "first_event", "upcrossing")), top=0.01)
    reach = found.heights[-1]
    if notes:  # the counted curves all lie near 1, so the two that can be carried on are
        more, blocks = np.linspace(reach, 1.8 * reach, 30), DURATION_S / found.maxima.duration_s
        theory = found.survey.gaussian.maximum_exceedance(more, DURATION_S, found.level.signs)
        series.append(Line(more, theory, colour="secondary", dash="dashed"))
        if found.gumbel:
            series.append(Line(more, found.gumbel.exceedance(more, blocks), colour="accent", dash="dotted"))
    return XYChart(
        _height(found), Axis("Probability of passing it", log=True, low=least, high=1.3), series, title, notes
    )


def record_chart(study: RollStudy) -> XYChart:
    found, record = study.roll, study.roll.example
    mean, values = found.survey.gaussian.mean, record.steady
    count = min(round(_CYCLES_SHOWN * found.survey.gaussian.tz_s / record.step_s) + 2, len(values))
    shown = slice(0, count, -(-count // _SAMPLES_SHOWN))
    time_s, around = record.step_s * np.arange(count)[shown], envelope(values[: 2 * count] - mean)[shown]
    series: list[Series] = [
        Line(time_s, values[shown], "Roll", colour="accent", width=1.2),
        Line(time_s, mean + found.level.signs[0] * around, "Envelope", colour="text", width=1.0),
    ]
    if study.twin and study.twin.example.step_s == record.step_s and len(study.twin.example.steady) >= count:
        series.insert(0, Line(time_s, study.twin.example.steady[shown], "Linear twin", colour="warning", width=0.7))
    series += [level(y=s * found.level.height, label="" if n else "Level") for n, s in enumerate(found.level.signs)]
    return XYChart(Axis("Time", "s"), Axis("Roll", "°"), series, "The start of the first record")


def values_chart(study: RollStudy) -> XYChart:
    def density(found: Analysis) -> tuple[Floats, Floats]:
        samples = found.survey.duration_s / found.example.step_s
        return found.values.all.density(40 if samples > 20_000 else 120)

    survey = study.roll.survey
    edges = np.linspace(survey.lowest, survey.highest, 121)
    gauss = np.diff(survey.gaussian.below(edges)) / np.diff(edges)
    series = [_theory((edges[1:] + edges[:-1]) / 2, gauss, "Gaussian"), *_both(study, density)]
    up = Axis("Density", "1/°", log=True, low=_floor(density(study.roll)[1]))
    return XYChart(Axis("Roll", "°"), up, series, "Instantaneous values", _verdicts(study, "instantaneous"))


def crossings_chart(study: RollStudy) -> XYChart:
    found, heights = study.roll, study.roll.heights
    series = [
        _theory(heights, found.survey.gaussian.upcrossing_rate(heights, found.level.signs), "Rice"),
        Line(heights, _seen(found.values.form_rates_per_s), "FORM", colour="text", dash="dotted"),
        Line(heights, _seen(found.crossings.first_rates_per_s), "First events", colour="accent"),
        *_both(study, lambda each: (each.heights, each.crossings.rates_per_s)),
        _level(found),
    ]
    up = Axis("Rate", "1/s", log=True, low=_floor(found.crossings.rates_per_s))
    return XYChart(_height(found), up, series, "Upcrossing rate")


def waits_chart(study: RollStudy, name: str) -> XYChart:
    """`name` is "first_event", "between_events" or "declustered"."""

    def waits(found: Analysis) -> Waits:
        crossings = found.crossings
        return {"first_event": crossings.first, "between_events": crossings.between}.get(name, found.clusters.quiet)

    time_s, survival = waits(study.roll).survival()
    ends_s = np.array([0.0, time_s[-1] if len(time_s) else 1.0])
    law = _theory(ends_s, np.exp(-waits(study.roll).rate_per_s * ends_s), "Exponential")
    series = [law, *_both(study, lambda each: waits(each).survival())]
    up = Axis("Share that wait longer", log=True, low=_floor(survival), high=1.3)
    title = wording.TESTS[name].partition(":")[0]
    return XYChart(Axis("Time", "s", low=0.0), up, series, title, _verdicts(study, name))


def amplitudes_chart(study: RollStudy) -> XYChart:
    amplitudes, exceedance = study.roll.cycles.all.exceedance(40)
    law = _theory(amplitudes, study.roll.survey.gaussian.amplitude_exceedance(amplitudes), "Rayleigh")
    series = [law, *_both(study, lambda each: each.cycles.all.exceedance(40))]
    up = Axis("Share of cycles above it", log=True, low=_floor(exceedance), high=1.3)
    return XYChart(Axis("Crest above the mean", "°"), up, series, "Cycle amplitudes", _verdicts(study, "amplitudes"))


def maxima_chart(study: RollStudy) -> XYChart:
    def ranked(found: Analysis) -> tuple[Floats, Floats]:
        values = found.maxima.values
        return values[np.isfinite(values)], (np.arange(len(values), 0, -1) / (len(values) + 1))[np.isfinite(values)]

    found, (maxima, shares) = study.roll, ranked(study.roll)
    known = maxima if len(maxima) else found.heights
    margin = 0.3 * np.ptp(known) + 0.1 * found.survey.gaussian.std
    heights = np.linspace(known[0] - margin / 3, known[-1] + margin, 100)
    theory = found.survey.gaussian.maximum_exceedance(heights, found.maxima.duration_s, found.level.signs)
    series = [_theory(heights, theory, "Gaussian"), *_both(study, ranked)]
    for fit, text, dash in (
        (found.gumbel, "Gumbel, least squares", "solid"),
        (Gumbel.by_moments(found.maxima.values), "Gumbel, moments", "dotted"),
    ):
        series += [Line(heights, fit.exceedance(heights), text, colour="text", dash=dash, width=1.5)] if fit else []
    failed = len(found.maxima.values) - len(maxima)
    title = f"Maxima over {wording.span(found.maxima.duration_s)}" + f"; {failed} more capsized" * bool(failed)
    notes = [
        f"Gaussian form: {wording.verdict(found.tests['maxima'])}",
        f"Gumbel: {wording.verdict(found.tests['gumbel'])}",
    ]
    up = Axis("Share of maxima above it", log=True, low=_floor(shares, top=0.01), high=1.3)
    return XYChart(_height(found), up, series, title, notes)


def spectrum_chart(study: RollStudy) -> XYChart:
    survey = study.roll.survey
    bands = int(np.clip(survey.duration_s / survey.gaussian.tz_s, 30, 400))  # each holds a few Fourier bins at least
    edges = np.linspace(0.0, 5 * np.pi / survey.gaussian.tz_s, bands + 1)
    series = [
        Line(edges[1:] - edges[1] / 2, each.survey.spectrum.variances(edges / (2 * np.pi)) / edges[1], text, colour=hue)
        for each, text, hue in ((study.twin, "Linear twin", "warning"), (study.roll, "Records", "accent"))
        if each
    ]
    return XYChart(Axis("Frequency", "rad/s"), Axis("Density", "°² s/rad"), series, "Spectrum")


def correlation_chart(study: RollStudy) -> XYChart:
    survey = study.roll.survey
    lags_s, correlation = survey.autocorrelation
    shown = np.flatnonzero(lags_s <= 2 * survey.correlation_time_s + survey.gaussian.tz_s)
    shown = shown[:: -(-len(shown) // _SAMPLES_SHOWN)]
    series = [
        Line(lags_s[shown], correlation[shown], colour="accent", width=1.2),
        level(y=CORRELATION_LEVEL, label=f"±{CORRELATION_LEVEL:g}"),
        level(y=-CORRELATION_LEVEL),
        level(x=survey.correlation_time_s, label=f"Dies out after {survey.correlation_time_s:.4g} s", colour="text"),
    ]
    return XYChart(Axis("Lag", "s"), Axis("Correlation", low=-1, high=1), series, "Autocorrelation")


def _both(study: RollStudy, curve: Callable[[Analysis], tuple[Floats, Floats]]) -> list[Series]:
    series: list[Series] = []
    for found, text, colour, marker in (
        (study.twin, "Linear twin", "warning", "ring"),
        (study.roll, "Records", "accent", "disc"),
    ):
        if found:
            x, y = curve(found)
            kept = np.arange(len(x))
            if len(x) > _POINTS_SHOWN:  # thinned, but not in the tail
                kept = len(x) - np.unique(np.geomspace(1, len(x), _POINTS_SHOWN).round().astype(int))
                kept = np.union1d(kept, np.linspace(0, len(x) - 1, 40).astype(int))
            series.append(Points(x[kept], _seen(y[kept]), text, colour=colour, marker=marker, size=2.2))
    return series


def _verdicts(study: RollStudy, name: str) -> list[str]:
    named = (("Records", study.roll), ("Twin", study.twin))
    return [f"{text}: {wording.verdict(found.tests[name])}" for text, found in named if found]


def _theory(x: Floats, y: Floats, text: str) -> Series:
    return Line(x, y, text, colour="secondary", dash="dashed")


def _level(found: Analysis) -> Series:
    return level(x=found.level.height, label="Level")


def _height(found: Analysis) -> Axis:
    return Axis("|Roll|" if found.level.both_sides else "−Roll" if found.level.value < 0 else "Roll", "°")


def _seen(values: Floats) -> Floats:
    return np.where(values > 0, values, np.nan)


def _floor(*curves: Floats, top: float = 0.1) -> float:
    """The power of ten below what was counted, so that the theory's tail does not squeeze it."""
    values = np.concatenate(curves)
    return float(10 ** np.floor(np.log10(values[values > 0].min(initial=top))))
