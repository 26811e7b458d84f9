"""Every statistic brought to one figure: the probability that the maximum over a duration passes each height.

These are the links of Wandji's section 9. All but the counted maxima and the time to first event assume that
crossings or cycles are independent, and can misjudge the probability where they are not.
"""

import numpy as np

from shipguide.base.constants import HOUR, Floats
from shipguide.statistics.crossings import probability_within
from shipguide.statistics.process.analysis import Analysis

DURATION_S = 3 * HOUR


def exceedance_by_link(analysis: Analysis, duration_s: float = DURATION_S) -> dict[str, Floats]:
    """Over `analysis.heights`. Where nothing was seen to pass a height the probability is unknown (NaN), not zero."""
    heights, signs, gaussian = analysis.heights, analysis.level.signs, analysis.survey.gaussian
    crossings, cycles, blocks = analysis.crossings, analysis.cycles, duration_s / analysis.maxima.duration_s

    def poisson(rates_per_s: Floats) -> Floats:
        return probability_within(rates_per_s, duration_s)

    def any_of(trials: float, probabilities: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return -np.expm1(trials * np.log1p(-probabilities))

    counted = {
        "maxima": any_of(blocks, analysis.maxima.exceedance(heights)),
        "first_event": poisson(crossings.first_rates_per_s),  # equation 10
        "upcrossing": poisson(crossings.rates_per_s),  # 9
        "between_events": poisson(crossings.between_rates_per_s),
        "amplitudes": any_of(  # 7
            cycles.count * duration_s / crossings.exposure_s, cycles.reaching / (cycles.count or np.nan)
        ),
        "form": poisson(analysis.values.form_rates_per_s),  # 11 and 12
    }
    # Below the mean, crossings grow rare because the record seldom comes back: they say nothing of the maximum.
    above_mean = heights >= max(sign * gaussian.mean for sign in signs)
    return {
        **{
            name: np.where((each > 0) & (above_mean | (name in ("maxima", "amplitudes"))), each, np.nan)
            for name, each in counted.items()
        },
        "gumbel": analysis.gumbel.exceedance(heights, blocks) if analysis.gumbel else np.full(len(heights), np.nan),
        "gaussian": gaussian.maximum_exceedance(heights, duration_s, signs),  # 7
        "gaussian_limit": gaussian.maximum_exceedance_limit(heights, duration_s, signs),  # 8
    }
