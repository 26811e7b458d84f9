"""Simulating one course and speed, and what has been counted there so far."""

from dataclasses import dataclass, replace

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.guidance.rates.ladder import ACCELERATION_LEVELS_G, HEIGHTS_M, LEVELS, ROLL_LEVELS_DEG
from shipguide.motion.equation import RollEquation
from shipguide.motion.layout import BATCH, LANES, NO_CAUSE
from shipguide.motion.records import RecordSource
from shipguide.motion.roll import first_passages
from shipguide.statistics.counting import Counts

ALL_HEIGHTS = slice(0, len(HEIGHTS_M))
_SURVEY_FIRST, _SURVEY_EVERY = 2, 8  # the batches that run more heights than are asked for, and note the causes


@dataclass(frozen=True, eq=False)
class Tally:
    """Counts are [level, height]."""

    counts: Counts
    runs: Integers  # [height]
    causes: Integers  # [height, cause]: why the largest roll of each run came about
    batches: int = 0

    @classmethod
    def empty(cls) -> "Tally":
        shape = (len(LEVELS), len(HEIGHTS_M))
        counts = Counts(np.zeros(shape, int), np.zeros(shape), np.zeros(shape, int), np.zeros(shape))
        return cls(counts, np.zeros(len(HEIGHTS_M), int), np.zeros((len(HEIGHTS_M), NO_CAUSE), int))

    @classmethod
    def after(cls, batches: int) -> "Tally":
        """An empty one that goes on from so many batches."""
        return replace(cls.empty(), batches=batches)

    def __add__(self, other: "Tally") -> "Tally":
        """With the batches that follow its own, counted apart from `Tally.after` them."""
        return Tally(self.counts + other.counts, self.runs + other.runs, self.causes + other.causes, other.batches)

    def extended(
        self, equation: RollEquation, source: RecordSource, seed: tuple[int, ...], batches: int, heights: slice
    ) -> "Tally":
        """This tally with more batches of records. The heights must fill whole lanes."""
        tally = self
        for batch in range(self.batches, self.batches + batches):
            survey = batch < _SURVEY_FIRST or batch % _SURVEY_EVERY == _SURVEY_EVERY - 1
            where = heights
            if survey:  # the lowest heights serve only the smallest levels, and get the first batch alone
                where = slice(0, ALL_HEIGHTS.stop if batch == 0 or heights.stop > 2 * LANES else 2 * LANES)
            tally = tally.with_batch(equation, source.batch((*seed, batch)), where, survey)
        return tally

    def with_batch(self, equation: RollEquation, records: Floats, heights: slice, with_causes: bool) -> "Tally":
        """This tally with one more batch of records, run at heights that fill whole lanes."""
        counts = Counts(*(array.copy() for array in self.counts.arrays))
        runs, causes, heel = self.runs.copy(), self.causes.copy(), abs(equation.heel_rad)
        levels = (np.radians(ROLL_LEVELS_DEG) + heel, ACCELERATION_LEVELS_G + np.sin(heel))
        times, why = first_passages(equation, records, HEIGHTS_M[heights], *levels, with_causes)
        added = Counts.of(times, equation.settling_s, equation.duration_s)
        for total, more in zip(counts.arrays, added.arrays, strict=True):
            total[:, heights] += more
        runs[heights] += BATCH
        if with_causes:
            causes[heights] += (why[:, :, None] == np.arange(NO_CAUSE)).sum(axis=0)
        return Tally(counts, runs, causes, self.batches + 1)
