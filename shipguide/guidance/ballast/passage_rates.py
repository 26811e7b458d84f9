"""A small database of one loading for one passage. It is held in memory, and never stored.

It is the regression of a whole database, trained only on seas, courses and speeds round those that the passage meets.
As with any database, the judge simulates a case that is unlike all of them.
"""

import copy
import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from shipguide.base.constants import HEEL_RANGE_DEG, Floats
from shipguide.base.workers import parallel_results
from shipguide.guidance.edges import REACH_KN
from shipguide.guidance.judge import Judge
from shipguide.guidance.question import Rules
from shipguide.guidance.rates import depths, variances
from shipguide.guidance.rates.any_sea import MOST_GAMMA, MOST_SPREADING, scaled
from shipguide.guidance.rates.features import ChannelTable, Layer
from shipguide.guidance.rates.fitting import response_of
from shipguide.guidance.rates.learning import learn
from shipguide.guidance.rates.model import Encounter
from shipguide.guidance.rates.precision import RANDOM_SEAS
from shipguide.guidance.rates.random_seas import DAMPING_RUNG, SimulatedSeas, channel_table, tallies_of
from shipguide.guidance.rates.sources import Effort, Stored
from shipguide.guidance.rates.tally import Tally
from shipguide.guidance.rates.wind_heel import heels_in_wind_deg
from shipguide.guidance.voyage.lashing_roll import cases_of, winds_of
from shipguide.guidance.voyage.passage import Step
from shipguide.motion.layout import BATCH
from shipguide.sea.mixture import Seas
from shipguide.sea.waves import HS_RANGE_M, TP_RANGE_S, Sea, WaveSystem
from shipguide.ship.condition import Condition
from shipguide.statistics.curves import LIKELY

_NOTE = "simulations of this passage's seas"
_LEAST_SEAS, _SEAS_PER_HOUR, _MOST_SEAS = 48, 1.0, 600
_DRAWN = 5000  # cases, among which the extremes of each input are looked for
_CANDIDATES_EACH = 6  # of those, for each other sea that is simulated
_LEAST_H = 0.02  # so that a moment at a waypoint is drawn too
_OUTLYING = 0.5  # the share of the simulated seas that are chosen for being unlike the others
# How far a drawn case may lie from a moment: a little beyond the neighbours that the judge asks about.
_OFF_KN, _OFF_DEG, _OFF_PERIOD, _OFF_HEIGHT, _OFF_HEEL = 1.4, 8.0, 0.04, 0.1, 0.25
_SPEED_STEP_KN = 0.25  # seas of one speed share their linear response
_MOST_HEEL_DEG = 0.6 * HEEL_RANGE_DEG
_SPECTRUM_SHAPES = (1.0, 7.0), (1.5, 20.0)  # the γ and spreading that stand for a part of a measured spectrum
# Seas that lie so close together give a narrower margin than a whole database has. This share is added to it, so that
# a GM does not seem better for having no database, and lies between a database's figure and a simulation's.
_LEAN = 0.045


@dataclass(frozen=True, eq=False)
class Draws:
    """Cases round a passage's own, on course 000, that serve every GM. Arrays are [case, ...]."""

    systems: Floats  # as those of `SimulatedSeas`
    speed_kn: Floats
    depth_m: Floats
    wind_kn: Floats  # nothing in half of them, since she is judged both with the wind's heel and without
    wind_from_deg: Floats
    span_kn: tuple[float, float]  # of every speed that is drawn, or that the judge may ask about
    wanted: int  # so many are to be simulated

    @classmethod
    def around(cls, rules: Rules, moments: Sequence[Step], seed: int) -> "Draws | None":
        """More are drawn where the sea is high. None if no moment has a sea."""
        if not (steps := [step for step in moments if step.sea]):
            return None
        random = np.random.default_rng(seed % 2**64)
        hours = np.array([step.hours for step in steps]) + _LEAST_H
        count, wanted = _DRAWN, min(_LEAST_SEAS + math.ceil(_SEAS_PER_HOUR * hours.sum()), _MOST_SEAS)
        weights = np.cumsum(hours * np.array([step.hs_m for step in steps]))
        drawn = np.searchsorted(weights, (np.arange(count) + 0.5) / count * weights[-1])
        cases = []
        for n, times in zip(*np.unique(drawn, return_counts=True), strict=True):
            own = list(cases_of(rules, steps[n]))
            cases += [own[each] for each in random.integers(len(own), size=times)]
        cases = [cases[n] for n in random.permutation(count)]
        seas = Seas.of([each.variant.sea for each in cases])

        def off(most: float, columns: int = 1) -> Floats:
            return random.triangular(-most, 0.0, most, (count, columns))

        # A longer roll period is the same ship in quicker waves, and at a lower speed.
        courses, speeds, stretch = np.array([(*each[-2:], each.variant.period_share) for each in cases]).T[:, :, None]
        courses, parts = courses + off(_OFF_DEG), seas.hs_m.shape[1]
        heights = seas.hs_m * np.exp(off(_OFF_HEIGHT, parts))
        heights = 0.5 * heights / np.linalg.norm(heights, axis=1, keepdims=True)
        periods = np.clip(seas.tp_s / stretch * np.exp(off(_OFF_PERIOD, parts)), *TP_RANGE_S)
        is_spectrum = np.array([each.variant.sea.has_spectrum for each in cases])[:, None]
        shapes = (
            np.where(is_spectrum, span[0] * (span[1] / span[0]) ** random.random(heights.shape), np.minimum(own, most))
            for own, most, span in zip(
                (seas.gamma, seas.spreading), (MOST_GAMMA, MOST_SPREADING), _SPECTRUM_SHAPES, strict=True
            )
        )
        systems = np.stack(
            [heights * (heights >= HS_RANGE_M[0]), periods, (seas.from_deg - courses) % 360, *shapes], -1
        )
        speeds = _SPEED_STEP_KN * np.rint((speeds / stretch + off(_OFF_KN))[:, 0] / _SPEED_STEP_KN)
        deeper, share = depths.steps_around(seas.depth_m, rules.least_depth_m)
        with np.errstate(divide="ignore"):
            depth_m = rules.least_depth_m / depths.STEPS[deeper + (random.random(count) < share)]
        wind_kn, wind_from_deg = winds_of(cases)
        wind_kn = wind_kn * np.exp(off(_OFF_HEEL)[:, 0] / 2) * (random.random(count) < 0.5)
        top_kn = rules.condition.ship.service_speed_kn
        speeds, sailed = speeds.clip(0.0, top_kn), np.array([step.speed_kn for step in steps])
        span_kn = min(speeds.min(), sailed.min() - REACH_KN), max(speeds.max(), sailed.max() + REACH_KN)
        return cls(systems, speeds, depth_m, wind_kn, wind_from_deg - courses[:, 0], span_kn, wanted)


class PassageDatabase:
    """Call `simulate` to its end, and then ask for the `judge`."""

    def __init__(self, judge: Judge, condition: Condition, draws: Draws, seed: int, effort: Effort) -> None:
        self._sources, self._condition, self._seed, self._effort = judge.sources, condition, seed, effort
        self._model = model = judge.sources.simulator(condition, effort.cancelled).model
        table = channel_table(model, judge.sources.threads, draws.span_kn)

        def layer(n: int) -> Layer:
            effort.heed()
            return table.layer(n)

        self._channels = replace(table, layer=layer)
        heels = heels_in_wind_deg(condition, model.calm_gz_m, draws.wind_kn, draws.wind_from_deg, 0.0, draws.speed_kn)
        heels = heels.clip(-_MOST_HEEL_DEG, _MOST_HEEL_DEG)
        chosen = _chosen(self._channels, draws, heels)
        chosen = chosen[np.lexsort((draws.speed_kn[chosen], draws.depth_m[chosen]))]
        self._cases = draws.systems[chosen], draws.speed_kn[chosen], heels[chosen], draws.depth_m[chosen]
        self._tallies: list[Tally] = []

    def simulate(self) -> Iterator[float]:
        """Yields the share done."""
        cases = list(zip(*(each.tolist() for each in self._cases), strict=True))
        alike = [list(group) for _, group in groupby(cases, lambda case: (case[1], case[3]))]  # in speed and depth
        work = parallel_results(lambda group: [self._tally(*case) for case in group], alike, self._sources.threads)
        with closing(work) as groups:
            for tallies in groups:
                self._tallies += tallies
                yield len(self._tallies) / len(cases)

    def judge(self) -> Judge:
        """One that has this database for this loading. The effect of less damping is not simulated, and is unknown."""
        vessel = self._model.vessel
        response = response_of(self._tallies, vessel.roll_period_s)
        heights, is_check = response.heights_m[:, :, LIKELY], np.zeros(len(self._tallies), bool)
        samples = SimulatedSeas(*self._cases, is_check, heights, response.cause, heights[:, :, DAMPING_RUNG])
        learned, lean = learn(self._channels, samples, TP_RANGE_S), np.array([[0.0], [_LEAN]], np.float32)
        fits = {
            kind: replace(fit, to_less_damped=np.nan * fit.to_less_damped, margin=fit.margin + lean)
            for kind, fit in learned.fits.items()
        }
        stored = Stored(replace(learned, fits=fits), _NOTE, vessel.roll_period_s, vessel.model_warnings())
        own, others, sources = self._condition, self._sources.stored, copy.copy(self._sources)
        sources.stored = lambda condition, sea: stored if condition is own else others(condition, sea)
        return Judge(sources)

    def _tally(self, systems: list[list[float]], speed_kn: float, heel_deg: float, depth_m: float) -> Tally:
        self._effort.heed()
        waves = tuple(WaveSystem(*each) for each in systems if each[0])
        encounter = Encounter(Sea(waves, depth_m=depth_m if math.isfinite(depth_m) else None), speed_kn, heel_deg)
        return tallies_of(self._model, encounter, RANDOM_SEAS.min_runs // BATCH, (1.0,), self._seed)[0]


def _chosen(channels: ChannelTable, draws: Draws, heels_deg: Floats) -> np.ndarray:
    """Some as they were drawn, those with the largest of each input, and then each time the farthest from them all."""
    count = draws.wanted
    seas = Seas.of_arrays(*np.moveaxis(draws.systems, -1, 0), depth_m=draws.depth_m)  # type: ignore[misc]
    patches = variances.in_own_seas(seas, np.zeros(len(heels_deg)))
    sums = channels.sums(patches, draws.speed_kn, heels_deg, draws.depth_m).heeled
    inputs = scaled(sums, sums.max(axis=0) + 1e-30)
    chosen = list({*range(round((1 - _OUTLYING) * count)), *inputs.argmax(axis=0).tolist()})
    candidates = inputs[: _CANDIDATES_EACH * count]
    apart = np.min([np.square(candidates - inputs[n]).sum(axis=1) for n in chosen], axis=0)
    while len(chosen) < count:
        chosen.append(int(apart.argmax()))
        apart = np.minimum(apart, np.square(candidates - inputs[chosen[-1]]).sum(axis=1))
    return np.unique(chosen)
