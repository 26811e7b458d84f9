"""The field that the search sails through: a loading's database and her power, in a forecast."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.guidance import variants as doubt
from shipguide.guidance.judge import Judge
from shipguide.guidance.question import Rules
from shipguide.guidance.rates.depths import at_nearest_step_m
from shipguide.guidance.routing.memory import Memory, kinds_of
from shipguide.guidance.routing.witnessed import corrected, is_barred
from shipguide.guidance.voyage.route import Position
from shipguide.guidance.voyage.speed_loss import drive_of
from shipguide.guidance.witness.findings import Witness
from shipguide.sea.lattice import Lattice, Sampled
from shipguide.sea.places import distances_nm
from shipguide.sea.waves import SWELL_GAMMA, TP_RANGE_S

COMFORT = 0.2  # the margin that is worth having: the logarithm of the maximum Hs over the sea's
_DOUBTFUL = (-0.3, COMFORT + 0.05)  # beyond these margins, a like case that is remembered will do
# A case that is so many times more alike has its height within about 0.5 %, less than the reserve, and always will do.
_FINER, _CLOSELY_DOUBTFUL = 16, (0.0, 0.0)
_SPEED_STEP_KN = 0.2  # when she is held back or in shallow water: each distinct speed and depth costs the database time
_BARRED_MARGIN = -0.3  # where she has rolled heavily
_PILOTAGE_MARGIN = 0.3 * COMFORT  # allowed, but not sought as a shelter
_PILOTAGE_SHARE = 0.85  # of its distance, which the passage check measures along the track

_Ask = Callable[[Integers], Floats]  # the maximum Hs of some rows


@dataclass(frozen=True, eq=False)
class Seaway:
    """A `Field`. The departure is `delay_h` after the lattice's start, and `reserve` is taken off every margin."""

    rules: Rules
    judge: Judge  # as `rough_judge` gives it
    lattice: Lattice
    ends: tuple[Position, Position]
    pilotage_nm: float
    cancelled: Callable[[], bool]
    others: tuple[Lattice, ...] = ()  # rivals and members: wherever they have a sea, the worst governs
    delay_h: float = 0.0
    reserve: float = 0.0
    memory: Memory | None = None

    def __call__(
        self, lats: Floats, lons: Floats, hours: Floats, courses_deg: Floats, speeds_kn: Floats
    ) -> tuple[Floats, Floats, Floats]:
        found, drive = self.lattice.sample(lats, lons, hours + self.delay_h), drive_of(self.rules.condition)
        seas = found.seas
        added = drive.added_n(seas.hs_m, seas.tp_s, seas.from_deg - courses_deg[:, None], seas.gamma == SWELL_GAMMA)
        made = np.minimum(speeds_kn, drive.attainable_kn(added))
        judged_kn = np.where(made < speeds_kn, _in_steps(made), made)
        margins = self._margins(found, courses_deg, judged_kn)
        witness, since = self.rules.witness, (self.lattice.start, hours + self.delay_h)
        for rows, shown in corrected(witness, self._as_judged(found), *since) if witness != Witness() else ():
            margins[rows] = np.minimum(margins[rows], self._margins(shown, courses_deg[rows], judged_kn[rows]))
        margins[is_barred(witness, *since, courses_deg, made) & (margins > _BARRED_MARGIN)] = _BARRED_MARGIN
        for other in self.others:
            sampled = other.sample(lats, lons, hours + self.delay_h)
            theirs = self._margins(sampled, courses_deg, judged_kn)
            margins = np.where(np.isfinite(sampled.seas.whole_hs_m), np.minimum(margins, theirs), margins)
        # The forecast's land is coarser than the coast, and is not judged. This keeps her from cutting its corners.
        margins = np.minimum(margins, 2.5 * COMFORT * (found.wet_share - 0.5).clip(0.01))
        if found.is_land.any():
            away_nm = np.minimum(*(distances_nm(end, lats, lons) for end in self.ends))
            margins[found.is_land & (away_nm <= _PILOTAGE_SHARE * self.pilotage_nm)] = _PILOTAGE_MARGIN
        return margins, made, drive.power_kw(added, made)

    def _margins(self, found: Sampled, courses_deg: Floats, speeds_kn: Floats) -> Floats:
        found = self._as_judged(found)
        allowed_m = self._max_hs_m(found, courses_deg, speeds_kn)
        # A case that is remembered may have had just less wind.
        allowed_m[found.wind_kn > (self.rules.applied_limits.max_wind_kn or np.inf)] *= 0.0
        return np.log(allowed_m.clip(0.01) / found.seas.whole_hs_m.clip(0.01)) - self.reserve

    def _as_judged(self, found: Sampled) -> Sampled:
        """`Rules.as_judged`, by row."""
        seas, own = found.seas, (found.wind_kn, found.wind_from_deg)
        wind_kn, from_deg = np.where(np.isnan(np.add(*own)), seas.assumed_wind(), own)
        seas = replace(seas, depth_m=np.maximum(seas.depth_m, self.rules.least_depth_m))
        return replace(found, seas=seas, wind_kn=wind_kn, wind_from_deg=from_deg)

    def _max_hs_m(self, found: Sampled, courses_deg: Floats, speeds_kn: Floats) -> Floats:
        heights, hs_m = np.full(len(courses_deg), np.nan), found.seas.whole_hs_m
        known = np.flatnonzero(np.isfinite(hs_m))

        def recalled(rows: Integers, fineness: int, doubtful: tuple[float, float], ask: _Ask) -> Floats:
            if self.memory is None:
                return ask(rows)
            doubtful_m = hs_m[rows].clip(0.01) * np.exp(np.add(doubtful, self.reserve))[:, None]
            kinds = kinds_of(found[rows], courses_deg[rows], speeds_kn[rows], fineness)
            return self.memory.max_hs_m(kinds, doubtful_m, lambda some: ask(rows[some]))

        asked = partial(self._asked, found, courses_deg, speeds_kn)
        heights[known] = recalled(known, 1, _DOUBTFUL, lambda rows: recalled(rows, _FINER, _CLOSELY_DOUBTFUL, asked))
        return heights

    def _asked(self, found: Sampled, courses_deg: Floats, speeds_kn: Floats, known: Integers) -> Floats:
        """A forecast that may be off is tried with its errors of period and direction together."""
        rules = self.rules
        errors = np.array([(0, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)][: 5 if rules.may_be_off else 1])
        rows, (longer, turned) = np.tile(known, len(errors)), np.repeat(errors, len(known), axis=0).T
        seas = found.seas[rows]
        periods = (seas.tp_s + doubt.TP_ERROR_S * longer[:, None]).clip(*TP_RANGE_S)
        depths_m, speeds = at_nearest_step_m(seas.depth_m, rules.least_depth_m), speeds_kn[rows]
        each = self.judge.max_hs_by_row_m(
            rules,
            replace(seas, tp_s=periods, tz_s=seas.tz_s * periods / seas.tp_s, depth_m=depths_m),
            (courses_deg[rows] + doubt.DIRECTION_ERROR_DEG * turned) % 360.0,
            np.where(np.isfinite(depths_m), _in_steps(speeds), speeds),
            found.wind_kn[rows],
            found.wind_from_deg[rows],
            self.cancelled,
        )
        return each.reshape(len(errors), -1).min(axis=0) / (doubt.HS_FACTOR if rules.may_be_off else 1.0)


def rough_judge(judge: Judge, rules: Rules) -> Judge:
    """For a search, on which no verdict rests."""
    judge = copy(judge)
    judge.sources = judge.sources.for_search(rules.condition)
    return judge


def _in_steps(speeds_kn: Floats) -> Floats:
    return (speeds_kn / _SPEED_STEP_KN).round() * _SPEED_STEP_KN
