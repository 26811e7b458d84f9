"""From what was counted to the response."""

from collections.abc import Sequence

import numpy as np

from shipguide.guidance.rates.ladder import HEIGHTS_M, KINDS
from shipguide.guidance.rates.response import THREE_HOUR_RATE_PER_S, Response
from shipguide.guidance.rates.tally import Tally
from shipguide.motion.layout import NO_CAUSE
from shipguide.statistics.curves import LIKELY, heights_at, ladder_heights
from shipguide.statistics.extrapolation import Extrapolation, extrapolate


def fit_tallies(tallies: Sequence[Tally], period_s: float) -> Extrapolation:
    """The extrapolation of each tally and level."""
    events, exposure = zip(*(tally.counts.evidence() for tally in tallies), strict=True)
    return extrapolate(HEIGHTS_M, np.array(events), np.array(exposure), period_s)


def response_of(tallies: Sequence[Tally], period_s: float) -> Response:
    """A cell for each tally."""
    fit = fit_tallies(tallies, period_s)
    heights = ladder_heights(HEIGHTS_M, fit.log_rates)
    for kind in KINDS.values():  # a higher level is never passed more often
        heights[:, kind] = np.maximum.accumulate(heights[:, kind], axis=1)
    # The largest roll of a run is about at the level where that is passed once in three hours.
    telling = heights_at(heights[:, :, LIKELY], THREE_HOUR_RATE_PER_S).clip(HEIGHTS_M[-1], HEIGHTS_M[0])
    nearness = np.exp(-((np.log(telling[..., None] / HEIGHTS_M) / 0.12) ** 2))
    votes = nearness @ np.array([tally.causes for tally in tallies])
    passed = np.array([(tally.counts.events + tally.counts.early).any(axis=1) for tally in tallies])
    return Response(heights, fit.counted_from_m, np.isnan(fit.a), np.where(passed, votes.argmax(axis=-1), NO_CAUSE))
