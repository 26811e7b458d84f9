"""The statistics of roll records and of their linear twin, with what the reader must be warned of."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import HEEL_RANGE_DEG, YEAR
from shipguide.base.errors import InputError, require_range
from shipguide.statistics.process.analysis import Analysis, analyse
from shipguide.statistics.process.maxima import ENOUGH_MAXIMA
from shipguide.statistics.process.records import Level, Record, Source
from shipguide.statistics.process.twin import linear_twin

MAX_LEVEL_DEG = 180.0
_SAMPLES_PER_CYCLE = 10  # with fewer, a crest may be missed by 5 %
_UNLIKE = 2.0  # a ratio of standard deviations


@dataclass(frozen=True, eq=False)
class RollStudy:
    roll: Analysis
    twin: Analysis | None
    warnings: tuple[str, ...]


def roll_level(level_deg: float, both_sides: bool = False) -> Level:
    """Checked."""
    require_range("the level", level_deg, -MAX_LEVEL_DEG, MAX_LEVEL_DEG, "degrees")
    if both_sides and level_deg <= 0:
        raise InputError(f"the level is {level_deg:g} degrees; a level on both sides must be above zero")
    return Level(level_deg, both_sides)


def study_roll(
    source: Source,
    level: Level,
    *,
    duration_s: float | None = None,
    twin: bool = False,
    seed: int = 0,
    warnings: Sequence[str] = (),
    expected_records: int = 1,
    on_progress: Callable[[float], None] | None = None,
) -> RollStudy:
    """Records are in degrees. `on_progress` is called after each, and may raise to stop the work."""
    if duration_s is not None:
        require_range("the duration of the maxima", duration_s, 1.0, YEAR, "s")
    done, total = 0.0, expected_records * (2 + 0.6 * twin)

    def watched(records: Source, weight: float) -> Source:
        def each() -> Iterator[Record]:
            nonlocal done
            for record in records():
                yield record
                done += weight
                if on_progress:
                    on_progress(min(done / total, 1.0))

        return each

    roll, linear = analyse(watched(source, 1.0), level, duration_s), None
    if twin:
        linear = analyse(watched(lambda: linear_twin(roll.survey, seed), 0.3), level, roll.maxima.duration_s)
    return RollStudy(roll, linear, (*_event_warnings(roll), *_record_warnings(roll), *warnings))


def _event_warnings(roll: Analysis) -> Iterator[str]:
    survey, crossings, records = roll.survey, roll.upcrossing.events, len(roll.survey.shapes)
    if survey.failures:
        yield (
            f"{survey.failures} of {records} runs heeled to {HEEL_RANGE_DEG:g}°, where the simulation ends. Each "
            "counts as passing every level; the distributions of values and amplitudes lack what would have followed."
        )
    if roll.independent is False:
        yield (
            f"Events are not independent: {crossings:,} crossings come in {roll.clusters.groups:,} group(s). The "
            "upcrossing rate, time between events, amplitudes and FORM can then misjudge the probability of the "
            "maximum; go by the time to first event or the maxima."
        )
    elif not crossings and not roll.early_events and not roll.crossings.began_above:
        yield "The level was never crossed. The rate is not zero: only its upper bound is known."
    elif roll.independent is None:
        yield f"With {crossings} crossing(s), it cannot be told whether events are independent."
    if roll.crossings.began_above:
        yield f"{roll.crossings.began_above} record(s) begin beyond the level. Only a crossing from within is an event."
    if roll.early_events > roll.crossings.first.events:
        yield (
            f"{roll.early_events} of {records} records passed the level while they were still settling. They are "
            "counted in the rate of first events, which the true rate may exceed, and are not in its test."
        )
    if records < ENOUGH_MAXIMA:
        yield f"A record has one first event, so {records} record(s) give only a rough rate. See its interval."


def _record_warnings(roll: Analysis) -> Iterator[str]:
    survey, maxima, test = roll.survey, roll.maxima, roll.tests["gumbel"]
    if len(maxima.values) < ENOUGH_MAXIMA:
        yield f"There are {len(maxima.values)} maxima of {maxima.duration_s:g} s; a Gumbel fit needs 10 to 50."
    elif maxima.duration_s < 2 * survey.correlation_time_s:
        yield f"Blocks of {maxima.duration_s:g} s are too short for their maxima to be independent."
    if test and test.rejected:
        yield "Gumbel's law does not fit the maxima. Do not extrapolate with it."
    elif roll.gumbel and roll.level.height > np.max(maxima.values):
        yield "The level is beyond every maximum. Gumbel's and the Gaussian figures there know nothing of the GZ curve."
    if survey.gaussian.tz_s < _SAMPLES_PER_CYCLE * max(step_s for _, step_s, _ in survey.shapes):
        yield f"There are under {_SAMPLES_PER_CYCLE} samples to a cycle: the record is coarse, or noisy."
    if survey.spread_of_stds > _UNLIKE and not survey.failures:
        yield (
            f"One record's standard deviation is {survey.spread_of_stds:.3g} times another's. "
            "The statistics hold only if all are of one sea, course and loading."
        )
