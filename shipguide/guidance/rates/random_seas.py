"""The random seas on which a database is trained, and what simulation finds in them."""

import math
from dataclasses import dataclass, fields, replace
from functools import cache, partial

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.base.workers import parallel_map
from shipguide.guidance.rates import depths, features
from shipguide.guidance.rates.any_sea import MOST_GAMMA, MOST_SPREADING
from shipguide.guidance.rates.features import ChannelTable, Layer
from shipguide.guidance.rates.fitting import response_of
from shipguide.guidance.rates.ladder import HEIGHTS_M, LESS_DAMPING
from shipguide.guidance.rates.model import Encounter, Model
from shipguide.guidance.rates.resonance import resonant_speeds_kn
from shipguide.guidance.rates.tally import Tally
from shipguide.motion import layout
from shipguide.motion.depth import least_depth_m
from shipguide.motion.layout import LANES
from shipguide.motion.patches import STARBOARD
from shipguide.motion.transfer import Transfer
from shipguide.sea.mixture import Seas
from shipguide.sea.waves import Sea, WaveSystem, steepest_hs_m
from shipguide.statistics.curves import LIKELY

TABLED_SPEEDS = 13
CHECK_EFFORT = 6  # a sea that checks the fit gets so many times the runs of one that trains it
DAMPING_RUNG = 5  # 3e-5/s, which few runs fix well
_LESS_DAMPED_EVERY = 8
_MOST_SYSTEMS = 3
_USUAL_PERIODS_S = (5.0, 22.0)
_WITH_WIND = 0.45
_SHALLOW = 0.4  # the share of the seas


@dataclass(frozen=True, eq=False)
class SimulatedSeas:
    """Simulated cases on course 000. Arrays are [case, ...]."""

    systems: Floats  # [case, system, (hs, tp, from, gamma, spreading)]; one that is absent has no height
    speed_kn: Floats
    heel_deg: Floats
    depth_m: Floats  # infinite in deep water
    is_check: np.ndarray  # it is left out of the fit, and simulated for longer
    heights_m: Floats  # [case, level, rung], by the best estimate of the rate
    cause: Integers  # [case, level]
    less_damped_m: Floats  # [case, level]: with less damping, the height at `DAMPING_RUNG`; NaN if not simulated

    @classmethod
    def joined(cls, parts: list["SimulatedSeas"]) -> "SimulatedSeas":
        return cls(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(cls)))

    def __getitem__(self, cases: np.ndarray) -> "SimulatedSeas":
        return SimulatedSeas(*(array[cases] for array in vars(self).values()))

    @property
    def possible_m(self) -> Floats:
        """The Hs at which the first of a sea's systems is as steep as waves can be."""
        seas = self.seas
        shares = np.maximum(seas.hs_m, 1e-9) / seas.whole_hs_m[:, None]
        return (steepest_hs_m(1.0) * seas.tp_s**2 / shares).min(axis=1)

    @property
    def seas(self) -> Seas:
        return Seas.of_arrays(*np.moveaxis(self.systems, -1, 0), depth_m=self.depth_m)  # type: ignore[misc]


def simulate_random_seas(
    model: Model,
    speed_kn: float,
    count: int,
    batches: int,
    periods_s: tuple[float, float],
    most_heel_deg: float,
    seed: int,
    shallow_m: float,
) -> SimulatedSeas:
    """So many seas to train on, and one more to check by. The same arguments give the same samples.

    Some are in water of the depth `shallow_m`, and the others in deep water.
    """
    random = np.random.default_rng([seed % 2**64, round(100 * speed_kn)])
    period = model.vessel.roll_period_s
    depths_m = np.where(random.random(count + 1) < _SHALLOW, shallow_m, np.inf)
    systems, heels = np.zeros((count + 1, _MOST_SYSTEMS, 5)), np.zeros(count + 1)
    tallies, less_damped = [], dict[int, Tally]()
    for n in range(count + 1):
        depth_m = shallow_m if depths_m[n] == shallow_m else None
        is_resonant = min(abs(each - speed_kn) for each in resonant_speeds_kn(period, depth_m)) < 1.5
        drawn = _random_systems(random, periods_s, 0.65 if is_resonant else 0.45)
        systems[n, : len(drawn)] = drawn
        heels[n] = round(
            most_heel_deg * random.choice([-1, 1]) * random.random() ** 1.5 * (random.random() < _WITH_WIND), 2
        )
        encounter = Encounter(
            Sea(tuple(WaveSystem(*each) for each in drawn), depth_m=depth_m), speed_kn, float(heels[n])
        )
        shares = (1.0, LESS_DAMPING) if n % _LESS_DAMPED_EVERY == 0 and n < count else (1.0,)
        tally, *others = tallies_of(model, encounter, batches * (CHECK_EFFORT if n == count else 1), shares, seed)
        tallies.append(tally)
        if others:
            less_damped[n] = others[0]
    response = response_of([*tallies, *less_damped.values()], period)
    heights, other = response.heights_m[:, :, LIKELY], np.full(response.cause[: count + 1].shape, np.nan)
    other[list(less_damped)] = heights[count + 1 :, :, DAMPING_RUNG]
    found = (heights[: count + 1], response.cause[: count + 1], other)
    is_check = np.arange(count + 1) == count
    return SimulatedSeas(systems, np.full(count + 1, speed_kn), heels, depths_m, is_check, *found)


def training_depth_m(model: Model, number: int) -> float:
    """The shallow water of the training speed with this number. Neighbouring speeds have very unlike depths."""
    golden = (number * (math.sqrt(5) - 1) / 2) % 1
    step = len(depths.STEPS) - 1 - int(golden**1.3 * (len(depths.STEPS) - 1))  # more of them where depth tells most
    return float(least_depth_m(model.vessel.condition) / depths.STEPS[step])


def tallies_of(model: Model, encounter: Encounter, batches: int, shares: tuple[float, ...], seed: int) -> list[Tally]:
    """One for each share of the damping, all in the same waves.

    Neighbouring heights tell nearly the same in one record, so the batches take the odd and the even ones by turns.
    """
    equation, source = model.inputs(encounter)
    equations, tallies = [equation.damped(share) for share in shares], [Tally.empty() for _ in shares]
    for batch in range(batches):
        records = source.batch((*encounter.seed(seed), batch))
        for n, each in enumerate(equations):
            tallies[n] = tallies[n].with_batch(each, records, slice(batch % 2, 2 * LANES, 2), batch < 2 and n == 0)
            counts = tallies[n].counts
            if batch == 0 and (counts.events + counts.early)[:, 2 * LANES - 2].max() >= layout.BATCH // 2:
                tallies[n] = tallies[n].with_batch(each, records, slice(2 * LANES, len(HEIGHTS_M)), False)
    return tallies


def _random_systems(random: np.random.Generator, periods_s: tuple[float, float], astern: float) -> list[list[float]]:
    """One to three systems. Many seas are led by one from astern, where the response is hardest to foresee."""
    low, high = max(periods_s[0], _USUAL_PERIODS_S[0]), min(periods_s[1], _USUAL_PERIODS_S[1])
    span = (low, high) if random.random() < 0.8 and low < high else periods_s

    def between(least: float, most: float) -> float:
        return math.exp(random.uniform(math.log(least), math.log(most)))

    def system(hs_m: float, from_deg: float) -> list[float]:
        tp_s, kind = between(*span), random.random()
        made = (WaveSystem.swell if kind < 0.7 and tp_s > 6 else WaveSystem)(hs_m, tp_s, from_deg % 360.0)
        if kind < 0.3:
            made = replace(made, gamma=between(1.0, MOST_GAMMA), spreading=between(1.5, MOST_SPREADING))
        return [round(each, 2) for each in vars(made).values()]

    if random.random() < astern:
        others = [system(random.uniform(0.05, 0.35), random.uniform(0, 360))] if random.random() < 0.35 else []
        return [system(0.5, random.normal(180.0, 30.0)), *others]
    count = random.choice(_MOST_SYSTEMS, p=[0.45, 0.4, 0.15]) + 1
    return [system(random.uniform(0.15, 0.5), random.uniform(0, 360)) for _ in range(count)]


def channel_table(
    model: Model, threads: int | None = None, span_kn: tuple[float, float] = (0.0, math.inf)
) -> ChannelTable:
    """The linear response from rest to service speed, or only round `span_kn`, at every depth that is modelled."""
    vessel, lever, condition = model.vessel, model.vessel.lever, model.vessel.condition
    slopes = []
    for heel_deg in features.LEVER_HEELS_DEG:
        heel, step = np.radians(np.full(3, heel_deg)), 0.15 * np.diag(lever.scales_m)
        by_shape = (lever.gz_m(heel, step) - lever.gz_m(heel, -step)) / 0.3
        slopes.append(np.append(by_shape, lever.gz_m(heel)[0]) / (condition.gm_m * math.sin(heel[0])))

    def at(depth_m: float | None, speed_kn: float) -> tuple[Floats, Floats]:
        transfer = Transfer.of(vessel, speed_kn, depth_m)
        channels = transfer.channels[:STARBOARD]
        low, high = (channels[..., : layout.HEAVE_ACCELERATION + 1] @ each for each in slopes)
        plain = [layout.MOMENT, layout.SLOPE, layout.AMPLITUDE, layout.SWAY_ACCELERATION, layout.YAW_ACCELERATION]
        squares = np.abs([low, high, *np.moveaxis(channels[..., plain], -1, 0)]) ** 2
        vertical = np.moveaxis(transfer.moments[:STARBOARD, ..., 0], -1, 0)
        return np.concatenate([squares, vertical]), np.angle(channels[..., layout.MOMENT] * low.conj())

    speeds = np.linspace(0.0, condition.ship.service_speed_kn, TABLED_SPEEDS)
    low, high = np.searchsorted(speeds, span_kn).tolist()
    speeds = speeds[min(max(low - 2, 0), TABLED_SPEEDS - 4) : max(high + 2, 4)]  # the points of the same cubics
    least_m = least_depth_m(condition)

    def layer(n: int) -> Layer:
        solved = parallel_map(partial(at, depths.depth_of(depths.TABLED[n], least_m)), speeds.tolist(), threads)
        return Layer(*(np.array(each, np.float32) for each in zip(*solved, strict=True)))

    return ChannelTable(speeds, cache(layer), least_m, vessel.omega_rad_s, condition.ship.breadth_m, model.calm_gz_m)
