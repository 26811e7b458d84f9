"""All of Wandji's statistics of a set of records, gathered one record at a time."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shipguide.base.constants import Floats
from shipguide.statistics.counting import rate_interval
from shipguide.statistics.process.amplitudes import Cycles, Values
from shipguide.statistics.process.clusters import Clusters
from shipguide.statistics.process.maxima import Gumbel, Maxima, block_duration_s
from shipguide.statistics.process.pearson import ChiSquare
from shipguide.statistics.process.records import Level, Record, Source
from shipguide.statistics.process.survey import Survey, survey_of
from shipguide.statistics.process.upcrossings import Crossings

CLUSTERED_ABOVE = 1.2  # crossings for each rise of the envelope
EVENTS_TO_JUDGE = 10  # with fewer, independence is never affirmed
_RUNGS = 60  # at most


@dataclass(frozen=True)
class Rate:
    """With its two-sided 95 % interval."""

    events: int
    exposure_s: float
    rate_per_s: float
    rate_lower_per_s: float
    rate_upper_per_s: float

    @classmethod
    def of(cls, events: int, exposure_s: float, group_size: float = 1.0) -> "Rate":
        """Events that come in groups tell only as much as the groups do."""
        lower, upper = rate_interval(np.array(events / group_size), np.array(exposure_s / group_size))
        return cls(int(events), float(exposure_s), events / (exposure_s or math.nan), float(lower), float(upper))


@dataclass(frozen=True, eq=False)
class Analysis:
    level: Level
    survey: Survey
    values: Values
    crossings: Crossings
    clusters: Clusters
    cycles: Cycles
    maxima: Maxima
    example: Record  # the first with a steady part

    @property
    def heights(self) -> Floats:
        """Round heights up to the largest value, and the level's, which is at `crossings.rung`."""
        return self.crossings.heights

    @property
    def upcrossing(self) -> Rate:
        """The interval is widened for clustering."""
        events = int(self.crossings.counts[self.crossings.rung])
        return Rate.of(events, self.crossings.exposure_s, self.clusters.dispersion)

    @property
    def first_event(self) -> Rate:
        events, exposure_s = self.crossings.first_counts.evidence()
        return Rate.of(int(events[self.crossings.rung]), float(exposure_s[self.crossings.rung]))

    @property
    def early_events(self) -> int:
        """Records that passed the level while they were settling."""
        return int(self.crossings.first_counts.early[self.crossings.rung])

    @property
    def declustered(self) -> Rate:
        return Rate.of(self.clusters.groups, self.crossings.exposure_s)

    @property
    def gaussian_rate_per_s(self) -> float:
        return float(self.survey.gaussian.upcrossing_rate(self.heights, self.level.signs)[self.crossings.rung])

    @cached_property
    def gumbel(self) -> Gumbel | None:
        return Gumbel.by_least_squares(self.maxima.values)

    @cached_property
    def tests(self) -> dict[str, ChiSquare | None]:
        """None where the sample is too small."""
        return {
            "instantaneous": self.values.chi_square(),
            "first_event": self.crossings.first.chi_square(),
            "first_event_from_start": self.crossings.first_from_start.chi_square(),
            "between_events": self.crossings.between.chi_square(),
            "declustered": self.clusters.quiet.chi_square(),
            "amplitudes": self.cycles.chi_square(),
            "maxima": self.maxima.chi_square(),
            "gumbel": self.maxima.gumbel_chi_square(),
        }

    @property
    def independent(self) -> bool | None:
        """Whether the level's crossings may be taken for independent events. None if they are too few to say."""
        crossings, test = self.upcrossing, self.tests["between_events"]
        close = crossings.events > 1 and crossings.rate_per_s * self.survey.correlation_time_s > 1
        if close or crossings.events > CLUSTERED_ABOVE * self.clusters.rises or (test and test.rejected):
            return False
        return True if crossings.events >= EVENTS_TO_JUDGE else None


def analyse(source: Source, level: Level, duration_s: float | None = None) -> Analysis:
    """`duration_s` is that of the maxima, and is chosen to suit the records if it is not given."""
    survey = survey_of(source())
    heights = _ladder(survey, level)
    values, cycles = Values(survey, heights, level), Cycles(survey, heights, level)
    crossings, maxima = Crossings(heights, level), Maxima(survey, level, duration_s or block_duration_s(survey))
    clusters, example = Clusters(level, survey.gaussian.mean, survey.correlation_time_s), None
    for record in source():
        clusters.add(record, crossings.add(record))
        for each in (values, cycles, maxima):
            each.add(record)
        if example is None and record.steady_s:
            example = record
    if example is None:
        raise ValueError("the source gave no records the second time")
    return Analysis(level, survey, values, crossings, clusters, cycles, maxima, example)


def _ladder(survey: Survey, level: Level) -> Floats:
    top = max(abs(survey.lowest), abs(survey.highest))
    power = 10.0 ** math.floor(math.log10(top / _RUNGS))
    step = next(each * power for each in (1, 2, 5, 10) if each * power * _RUNGS >= top * 0.999)
    return np.union1d(np.round(step * np.arange(1, math.ceil(top / step) + 1), 12), [level.height])
