"""One loading's response to any sea, depth, course, speed and wind, by regression. It needs no compiler."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shipguide.base.constants import HEEL_RANGE_DEG, Floats, Integers
from shipguide.base.workers import use_serial_algebra
from shipguide.guidance.rates import variances
from shipguide.guidance.rates.features import SPEED_STEP_KN, ChannelTable, Variances
from shipguide.guidance.rates.ladder import KINDS, LEVELS, MAX_HS_M
from shipguide.guidance.rates.response import (
    THREE_HOUR_RATE_PER_S,
    LevelPlace,
    LimitCurves,
    Rates,
    Response,
    WorseOf,
    level_reached,
)
from shipguide.motion.layout import NO_CAUSE
from shipguide.sea.mixture import Seas
from shipguide.sea.waves import Sea
from shipguide.statistics.curves import LIKELY, RATES_PER_S, heights_at
from shipguide.statistics.regression import Regression

POWER = 0.75  # the regression gives the danger Hs^−POWER, which is nearly linear in its inputs
HIGHEST_M = 2 * MAX_HS_M  # heights are cut off here
INPUT_POWER = 0.375  # of the sums, which are variances
RUNGS = len(RATES_PER_S)
MOST_GAMMA, MOST_SPREADING = 12.0, 60.0  # the narrowest wave system that is trained on
_SEEN_RUNG = list(RATES_PER_S).index(1e-5)  # a training sea shows a few events at this rate,
_COUNTED_RUNG = list(RATES_PER_S).index(1e-4)  # and over ten at this one
_TRIFLING_ENERGY = 0.02  # a system with less of the sea's may lie outside the trained periods and shapes


@dataclass(frozen=True, eq=False)
class KindFit:
    """All levels and rates of one kind of limit. Each `to_` array is [1 + latent, output]: a constant, then slopes."""

    regression: Regression
    to_danger: Floats  # by level, then rung
    to_causes: Floats  # by level, then cause
    to_doubt: Floats  # the logarithm of the fit's standard deviation, as a share of the mean danger
    to_less_damped: Floats  # by level: the logarithm of the ratio of the dangers
    margin: Floats  # [2, level]: so many of those deviations, and this share of the danger itself
    reach: Floats  # the farthest that a case may lie from a centre


@dataclass(frozen=True, eq=False)
class Found:
    """The database's answer for some cases. Where `inside` is false the rates are unknown."""

    rates: Rates
    less_damped: Rates
    vertical_moments: Floats
    inside: np.ndarray


@dataclass(frozen=True, eq=False)
class AnySea:
    channels: ChannelTable
    scale: Floats  # [input]
    most: Floats  # [input]: the largest that is answered, after scaling
    fits: dict[str, KindFit]
    periods_s: tuple[float, float]  # the peak periods that were trained on

    def with_period(self, stretch: float) -> "AnySea":
        """For a roll period a few per cent off, at the same GM. In her own time she is the same ship in other waves."""
        return self if stretch == 1 else replace(self, channels=replace(self.channels, stretch=stretch))

    def rough(self) -> "AnySea":
        """Quicker, with heights that are off by up to about 0.5 %. It serves only `in_seas`, and no verdict."""
        fits = {kind: replace(fit, regression=fit.regression.rough()) for kind, fit in self.fits.items()}
        return replace(self, fits=fits, channels=self.channels.thinned())

    def in_sea(
        self,
        sea: Sea,
        courses_deg: Floats,
        speeds_kn: Floats,
        heels_deg: Floats,
        heed: Callable[[], None] = lambda: None,
    ) -> Found:
        """One sea, on many courses and speeds. `heed` is called often, by the rates too, and may raise."""
        patches, covered = variances.in_one_sea(sea, courses_deg), np.array(self.covers(sea))
        return self._found(patches, speeds_kn, heels_deg, sea.depth_m or np.inf, covered, heed)

    def in_seas(self, seas: Seas, courses_deg: Floats, speeds_kn: Floats, heels_deg: Floats) -> Found:
        """A sea for each case."""
        patches = variances.in_own_seas(seas, courses_deg, self.channels.stride)
        return self._found(patches, speeds_kn, heels_deg, seas.depth_m, self._covers(seas))

    def covers(self, sea: Sea) -> bool:
        """Whether its systems are of the periods and shapes that were trained on."""
        return bool(self._covers(Seas.of([sea.alone()]))[0])

    def _covers(self, seas: Seas) -> np.ndarray:
        beyond = (seas.gamma > MOST_GAMMA) | (seas.spreading > MOST_SPREADING)
        beyond |= (seas.tp_s < self.periods_s[0]) | (seas.tp_s > self.periods_s[1])
        return (beyond * seas.hs_m**2).sum(axis=-1) <= _TRIFLING_ENERGY * (seas.hs_m**2).sum(axis=-1)

    def _found(
        self,
        patches: Variances,
        speeds_kn: Floats,
        heels_deg: Floats,
        depths_m: Floats | float,
        covered: np.ndarray,
        heed: Callable[[], None] = lambda: None,
    ) -> Found:
        def heeding(cases: Integers, side: int) -> Floats:
            heed()
            return patches(cases, side)

        use_serial_algebra()
        top = float(self.channels.speeds_kn[-1])
        covered = covered & (speeds_kn >= 0) & (speeds_kn <= top + SPEED_STEP_KN / 2)
        speeds = np.nan_to_num(speeds_kn).clip(0.0, top)
        sums = self.channels.sums(heeding, speeds, heels_deg, depths_m)
        calm = Predicted.of(self, scaled(sums.calm, self.scale), np.zeros(len(speeds)), covered, heed)
        if not heels_deg.any():
            return Found(calm, calm.less_damped(), sums.vertical_moments, calm.inside)
        windy = Predicted.of(self, scaled(sums.heeled, self.scale), heels_deg, covered, heed)
        less_damped = WorseOf(calm.less_damped(), windy.less_damped())
        return Found(WorseOf(calm, windy), less_damped, sums.vertical_moments, calm.inside & windy.inside)


def scaled(inputs: Floats, scale: Floats) -> Floats:
    """The regression's inputs from those of `Sums`, whose last two, the speed and the heel, are no variances."""
    result = (inputs / scale).astype(np.float32)
    result[:, :-2] **= INPUT_POWER
    return result


@dataclass(frozen=True, eq=False)
class Predicted:
    """`Rates` that are worked out only for the limits asked."""

    source: AnySea
    latents: dict[str, Floats]  # [cell, 1 + latent]
    heel_deg: Floats
    inside: np.ndarray
    heed: Callable[[], None]
    is_less_damped: bool = False

    @classmethod
    def of(
        cls, source: AnySea, inputs: Floats, heel_deg: Floats, covered: np.ndarray, heed: Callable[[], None]
    ) -> "Predicted":
        is_over = np.abs(heel_deg) >= HEEL_RANGE_DEG  # nothing is left of any limit, whatever the waves
        inside, latents, inputs = covered & (inputs <= source.most).all(axis=1), {}, np.minimum(inputs, source.most)
        for kind, fit in source.fits.items():
            heed()
            latents[kind] = np.ones((len(inputs), 1 + fit.regression.weights.shape[1]), np.float32)
            latents[kind][:, 1:], nearest = fit.regression.at(inputs)
            inside &= nearest <= fit.reach
        return cls(source, latents, heel_deg, inside | (covered & is_over), heed)

    def less_damped(self) -> "Predicted":
        return replace(self, is_less_damped=True)

    def for_limit(self, kind: str, limit: float) -> LimitCurves:
        # Where she rolls faster than was simulated, the part of the acceleration that is due to it grows.
        limit *= min(self.source.channels.stretch, 1.0) ** 2 if kind == "acceleration" else 1.0
        where = LevelPlace.of(kind, limit, self.heel_deg)
        if not where.share.any():
            return where.between(low := self.at_level(kind, where.low), low)
        both = vars(self.at_level(kind, np.array([where.low, where.high]))).values()
        return where.between(*(LimitCurves(*arrays) for arrays in zip(*both, strict=True)))

    def three_hour_maximum(self, kind: str, hs_m: Floats | float) -> Floats:
        heights = heights_at(self._dangers(kind) ** (-1 / POWER), THREE_HOUR_RATE_PER_S).T
        return np.where(self.inside, level_reached(kind, heights.astype(float), self.heel_deg, hs_m), np.nan)

    def at_level(self, kind: str, level: np.ndarray) -> LimitCurves:
        """Of one level for each cell, or of several as [..., cell]."""
        fit, latent, cells = self.source.fits[kind], self.latents[kind], np.arange(len(self.inside))
        danger = self._dangers(kind)[level, cells]
        mean = fit.to_danger[0].reshape(-1, RUNGS)[level]
        margin = fit.margin[0, level, None] * np.exp(latent @ fit.to_doubt) * mean + fit.margin[1, level, None] * danger
        bounds = np.stack([danger + margin, danger, danger**2 / (danger + margin)], axis=-2)
        heights = (bounds ** (-1 / POWER)).astype(float)
        for rung in range(1, RUNGS):
            np.minimum(heights[..., rung], heights[..., rung - 1], out=heights[..., rung])
        heights[..., ~self.inside, :, :] = np.nan
        unseen = ~(heights[..., LIKELY, _SEEN_RUNG] <= MAX_HS_M)
        causes = (latent @ fit.to_causes).reshape(len(cells), -1, NO_CAUSE)[cells, level].argmax(axis=-1)
        counted_from = np.where(unseen, np.inf, heights[..., LIKELY, _COUNTED_RUNG])
        return LimitCurves(heights, counted_from, unseen, np.where(unseen, NO_CAUSE, causes))

    @cached_property
    def _kept(self) -> dict[str, Floats]:
        return {}

    def _dangers(self, kind: str) -> Floats:
        """[level, cell, rung]. Order that the fit has disturbed is restored by lowering heights."""
        self.heed()
        if kind not in self._kept:
            fit, latent = self.source.fits[kind], self.latents[kind]
            danger = (fit.to_danger.T @ latent.T).reshape(-1, RUNGS, len(latent))
            np.maximum(danger, HIGHEST_M**-POWER, out=danger)
            if self.is_less_damped:
                danger *= np.exp(np.maximum(fit.to_less_damped.T @ latent.T, 0))[:, None]
            for rung in range(1, RUNGS):
                np.maximum(danger[:, rung], 1.001 * danger[:, rung - 1], out=danger[:, rung])
            for level in range(len(danger) - 2, -1, -1):
                np.maximum(danger[level], danger[level + 1], out=danger[level])
            self._kept[kind] = danger.swapaxes(1, 2)
        return self._kept[kind]

    def response(self) -> Response:
        """Every level at once."""
        levels = [(kind, n) for kind, span in KINDS.items() for n in range(len(LEVELS[span]))]
        curves = [vars(self.at_level(kind, np.full(len(self.inside), n))).values() for kind, n in levels]
        heights, counted_from, bounded, cause = (np.stack(arrays, axis=1) for arrays in zip(*curves, strict=True))
        return Response(heights, counted_from, bounded, cause, self.heel_deg)
