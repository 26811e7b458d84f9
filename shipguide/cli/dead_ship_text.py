"""Dead-ship results as text."""

from shipguide.assessment.dead_ship import wording
from shipguide.assessment.dead_ship.long_term import HEIGHTS_M, PERIODS_S, LongTerm, Sweep
from shipguide.assessment.dead_ship.simulation import Outcome
from shipguide.cli import output
from shipguide.cli.result_header import describe_condition
from shipguide.ship.condition import Condition

_SWEPT = {"gm_m": "GM [m]", "slope_coefficient": "Slope coefficient"}
_METHODS = ("Monte Carlo", "Peaks over threshold")


def result_text(condition: Condition, result: Outcome | LongTerm) -> str:
    one = isinstance(result, Outcome)
    lines = {
        "Ship": describe_condition(condition),
        "Model": wording.describe_model(result.ship),
        "Sea": wording.describe_weather(result.weather)
        if isinstance(result, Outcome)
        else wording.describe_climate(result),
        "Runs": f"{result.settings.runs:,} of {wording.exposure(result.settings)}{'' if one else ' in each sea'}",
        _METHODS[0]: wording.with_interval(result.monte_carlo),
        _METHODS[1]: wording.over_threshold(result)
        if isinstance(result, Outcome)
        else wording.with_interval(result.over_threshold),
    }
    parts = [wording.headline(result), f"{output.figures(lines)}\nIntervals and bounds are at 95 %."]
    if isinstance(result, Outcome):
        return "\n\n".join([*parts, "Peaks over other thresholds", _thresholds(result)])
    tables = (
        f"{_METHODS[0]}: probability in each sea, by Tz [s]. A dot is no capsize; a blank is too steep to occur.",
        _grid(result, fitted=False),
        f"{_METHODS[1]}. A dot is too few peaks to fit and no capsize; a star is counted, not fitted.",
        _grid(result, fitted=True),
    )
    return "\n\n".join([*parts, *tables])


def sweep_text(sweep: Sweep) -> str:
    rows = zip(sweep.values, sweep.monte_carlo, sweep.over_threshold, strict=True)
    cells = ([f"{value:g}", *map(wording.with_interval, both)] for value, *both in rows)
    return output.table([_SWEPT[sweep.quantity], *_METHODS], cells)


def _grid(result: LongTerm, *, fitted: bool) -> str:
    columns, known = range(len(PERIODS_S)), result.outcomes
    rows = (
        [
            f"{hs:g}",
            *(wording.table_entry(known[row, each], fitted) if (row, each) in known else "" for each in columns),
        ]
        for row, hs in enumerate(HEIGHTS_M)
    )
    return output.table(["Hs [m]", *(f"{tz:g}" for tz in PERIODS_S)], rows)


def _thresholds(outcome: Outcome) -> str:
    rows = []
    for each in outcome.diagnostics:
        fit, mean = ["-"] * 3, f"{each.mean_excess.value:.2f}" if len(each.peaks) > 1 else "-"
        if tail := each.tail:
            shape = f"{tail.shape.value:.2f} ({tail.shape.lower:.2f} to {tail.shape.upper:.2f})"
            chance = wording.with_interval(each.probability(outcome.settings.exposure_s))
            fit = [shape, f"{tail.modified_scale:.1f}", chance]
        rows.append([f"{each.threshold:.1f}", f"{len(each.peaks):,}", mean, *fit])
    return output.table(
        ["Threshold [°]", "Peaks", "Mean excess [°]", "Shape", "Modified scale [°]", "Probability"], rows
    )
