"""The few sums through which any sea, course and speed reach the roll equation.

Every input of that equation is linear in the sea. What counts is the energy with which the lever changes near once
and twice the roll frequency, and that of the wave moment near once. Each is a sum over the sea's patches: the patch's
variance, times a channel's square, times a narrow window in encounter frequency. The channels change slowly with
speed and depth, and are tabled. The encounter frequency is worked out at much finer steps of both, because the
resonances astern are narrow in them.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import pairwise

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.guidance.rates import depths
from shipguide.guidance.rates.interpolation import cubic_weights
from shipguide.motion.patches import ANGLES_DEG, STARBOARD, crossing_squares, encounters_rad_s
from shipguide.motion.stations import RESPONSES

SPEED_STEP_KN = 0.05  # to which speeds are rounded, so that many cases share their weights

# The channels: the change of the lever at a small and a large heel, over GM sin(heel); the wave moment; then the
# slope and amplitude of the water level, sway and yaw; then the vertical motions.
LEVER, HIGH_LEVER, MOMENT, PLAIN, VERTICAL = 0, 1, 2, slice(3, 7), slice(7, 7 + RESPONSES)
CHANNELS = VERTICAL.stop
LEVER_HEELS_DEG = (12.0, 28.0)

# (centre, width) in the logarithm of encounter frequency over roll frequency. They leave no gap, since a swell from
# astern could fall into one whole.
_LEVER_WINDOWS = [(centre, 0.05) for centre in (0.92, 1.08, 1.45, 1.6, 1.72, 1.85, 2.15, 2.32, 2.55, 2.8)]
_LEVER_WINDOWS += [(2, 0.035), (1.25, 0.07), (3.15, 0.08), (1, 0.15), (2, 0.2), (4, 0.2)]
_HIGH_WINDOWS = [(1.0, 0.15), (2.0, 0.2)]
_MOMENT_WINDOWS = [
    (0.78, 0.07),
    (0.9, 0.06),
    (1, 0.035),
    (1.08, 0.05),
    (1.18, 0.06),
    (1.33, 0.06),
    (1, 0.2),
    (1.7, 0.2),
]
_SLOW = 0.6  # of the roll frequency: below it the ship follows the waves as she would a steady load

# Each list of windows gives two more sums: that over all frequencies, and that over the slow ones.
_BANDS = len(_MOMENT_WINDOWS) + 2
_SUMS = len(_LEVER_WINDOWS) + 2 + len(_HIGH_WINDOWS) + 2 + PLAIN.stop - PLAIN.start + _BANDS
_OF_MOMENT, _OF_VERTICAL = slice(_SUMS - _BANDS, _SUMS), slice(_SUMS, _SUMS + 2 * RESPONSES)
_BROAD = [_MOMENT_WINDOWS.index((1, 0.2)), len(_MOMENT_WINDOWS)]  # of the moment's bands: near resonance, and all
_OF_LEVEL = [len(_LEVER_WINDOWS), _OF_MOMENT.start - 3]  # the whole of the lever's change, and of the amplitude
_EVEN_PARTS = [
    len(_LEVER_WINDOWS) + 2,
    _OF_MOMENT.start - PLAIN.stop + PLAIN.start,
    _OF_MOMENT.start,
    _SUMS,
    _OF_VERTICAL.stop,
]
_STRIDE = 2  # of a thinned table. A longer one, or to leave out angles, would cost several per cent
_CASES_AT_ONCE = 64  # their variances then stay in the processor's cache
_NEGLIGIBLE = 1e-15  # products of smaller numbers would be subnormal, which is very slow

# For some of the cases, the variance of each starboard patch at Hs = 1 m, with its mirror image's added (side 1) or
# taken away (side −1), as float32 [case, patch].
Variances = Callable[[Integers, int], Floats]


def flushed(values: Floats) -> Floats:
    """As float32, with what is negligible set to zero."""
    return _flush(values.astype(np.float32))


def _flush(values: Floats) -> Floats:
    """In place."""
    values *= (values >= _NEGLIGIBLE) | (values <= -_NEGLIGIBLE)
    return values


@dataclass(frozen=True, eq=False)
class Sums:
    """Of some cases. `calm` and `heeled` are the regression's inputs: variances, then the speed and the heel."""

    calm: Floats
    heeled: Floats
    vertical_moments: Floats  # [case, response, (m0, m2)]


@dataclass(frozen=True, eq=False)
class Layer:
    """The linear response at one depth. Arrays are [speed, ..., starboard angle, frequency]."""

    squares: Floats  # with an axis of channels
    phases_rad: Floats  # of the wave moment, against the change of the lever

    @cached_property
    def phasors(self) -> Floats:
        """With an axis of the phases' cosine and sine."""
        return np.stack([np.cos(self.phases_rad), np.sin(self.phases_rad)], axis=1)


@dataclass(frozen=True, eq=False)
class ChannelTable:
    """One loading's linear response. Threads may share it."""

    speeds_kn: Floats
    layer: Callable[[int], Layer]  # at each of `depths.TABLED`; deep water needs only the first
    least_depth_m: float
    roll_rad_s: float
    breadth_m: float
    calm_gz_m: Floats  # at `CALM_HEELS_DEG`
    stretch: float = 1.0  # of the roll period, for the windows alone
    stride: int = 1  # through the frequencies of the patches
    most_kept: int = 96  # sets of weights, of 1.3 MB each. The least recently used goes first
    _kept: dict[tuple[int, int], tuple[Floats, Floats]] = field(default_factory=dict, init=False, repr=False)
    _lock: threading.Lock = field(default_factory=threading.Lock, init=False, repr=False)

    def thinned(self) -> "ChannelTable":
        """With fewer frequencies, which takes as much less time and room."""

        def layer(n: int) -> Layer:
            whole = self.layer(n)
            return Layer(*(each[..., ::_STRIDE].copy() for each in (whole.squares, whole.phases_rad)))

        return replace(self, layer=cache(layer), stride=_STRIDE)

    def sums(
        self, variances: Variances, speeds_kn: Floats, heels_deg: Floats, depths_m: Floats | float = np.inf
    ) -> Sums:
        """A heeled ship feels the change of her lever as one more moment, which adds to the waves' by its phase.

        Too small a depth is taken as the least.
        """
        even, odd = self._weighted(variances, speeds_kn, np.broadcast_to(depths_m, speeds_kn.shape))
        lever, in_phase, across = even[:, -_BANDS:], odd[:, :_BANDS], odd[:, _BANDS:]

        def inputs(heels: Floats) -> Floats:
            push, moment = (np.radians(heels) * self.roll_rad_s**2)[:, None], even[:, _OF_MOMENT]
            heeled = (moment + push * (push * lever - 2 * in_phase)).clip(0.0)
            # The parts of that moment which keep step with the lever make her roll further to one side.
            per_lever = 1 / np.maximum(lever[:, _BROAD], 1e-12)
            in_step = [(in_phase - push * lever)[:, _BROAD] ** 2 * per_lever, across**2 * per_lever]
            sums = [even[:, : _OF_MOMENT.start], heeled, moment[:, _BROAD], *in_step, push**2 * even[:, _OF_LEVEL]]
            return np.column_stack([*sums, speeds_kn, np.abs(heels)])

        vertical = even[:, _OF_VERTICAL].reshape(-1, RESPONSES, 2)
        return Sums(inputs(np.zeros(len(speeds_kn))), inputs(heels_deg), vertical)

    def _weighted(self, variances: Variances, speeds_kn: Floats, depths_m: Floats) -> tuple[Floats, Floats]:
        """[case, sum] for both sets of `_weights`, on a line between the steps of depth on either side."""
        count, (deeper, share) = len(speeds_kn), depths.steps_around(depths_m, self.least_depth_m)
        even, odd = np.zeros((count, _OF_VERTICAL.stop + _BANDS)), np.zeros((count, _BANDS + len(_BROAD)))
        steps = np.rint(speeds_kn / SPEED_STEP_KN).astype(int) * len(depths.STEPS) + deeper
        steps, shares = np.append(steps, steps + 1), np.append(1 - share, share)
        order = np.flatnonzero(shares)[np.argsort(steps[shares > 0], kind="stable")]
        for first in range(0, len(order), _CASES_AT_ONCE):
            some = order[first : first + _CASES_AT_ONCE]
            cases, own, by = some % count, steps[some], shares[some, None]
            added, taken = variances(cases, 1), variances(cases, -1)
            for start, end in pairwise([0, *(np.flatnonzero(own[1:] != own[:-1]) + 1).tolist(), len(some)]):
                weights, group = self._weights(*divmod(int(own[start]), len(depths.STEPS))), slice(start, end)
                even[cases[group]] += by[group] * (weights[0] @ added[group].T).T
                odd[cases[group]] += by[group] * (weights[1] @ taken[group].T).T
        return even, odd

    def _interpolated(self, speed_kn: float, shallowness: float) -> tuple[Floats, Floats, Floats]:
        """The squares [channel, patch], and the cosine and sine of the phases, on cubics in speed and depth."""
        speeds, by_speed = cubic_weights(self.speeds_kn, speed_kn)
        (layers, by_depth), parts = cubic_weights(depths.TABLED, shallowness), []
        for n, share in enumerate(by_depth.tolist(), layers.start):
            if share:
                layer, cubic = self.layer(n), (share * by_speed).astype(np.float32)
                parts.append([cubic @ each[speeds].reshape(len(cubic), -1) for each in (layer.squares, layer.phasors)])
        squares, phasors = (sum(each[1:], each[0]) for each in zip(*parts, strict=True))
        cosine, sine = phasors.clip(-1.0, 1.0).reshape(2, -1)
        return np.maximum(squares, 0.0).reshape(CHANNELS, -1), cosine, sine

    def _weights(self, speed_step: int, depth_step: int) -> tuple[Floats, Floats]:
        """[sum, patch] of the sums that are alike on both sides of the ship, and of those that change sign."""
        with self._lock:
            if known := self._kept.pop((speed_step, depth_step), None):
                self._kept[speed_step, depth_step] = known
                return known
        speed, shallowness = speed_step * SPEED_STEP_KN, depths.STEPS[depth_step]
        squares, cosine, sine = self._interpolated(speed, shallowness)
        depth_m = depths.depth_of(shallowness, self.least_depth_m)
        encounter, width = encounters_rad_s(speed, ANGLES_DEG[:STARBOARD], depth_m)
        crossing = flushed(crossing_squares(encounter, self.breadth_m)[:, :: self.stride].ravel())
        encounter, width = encounter[:, :: self.stride], width[:, :: self.stride]
        frequency = np.maximum(np.abs(encounter), 1e-3 * self.roll_rad_s).ravel()
        ratio = flushed(frequency * self.stretch / self.roll_rad_s)
        blur = flushed((width.ravel() / frequency) ** 2 / 12)
        even = np.empty((_OF_VERTICAL.stop + _BANDS, len(ratio)), np.float32)
        lever, high, plain, moment, vertical, in_bands = np.split(even, _EVEN_PARTS)
        for windows, bands in ((_LEVER_WINDOWS, lever), (_HIGH_WINDOWS, high), (_MOMENT_WINDOWS, in_bands)):
            _fill_bands(windows, ratio, blur, bands)
        both, odd = np.sqrt(squares[LEVER] * squares[MOMENT]), in_bands[[*range(_BANDS), *_BROAD]]
        odd[:_BANDS] *= cosine * both
        odd[_BANDS:] *= sine * np.sign(flushed(encounter)).ravel() * both
        lever *= squares[LEVER]
        high *= squares[HIGH_LEVER]
        plain[:], vertical[::2], vertical[1::2] = squares[PLAIN], squares[VERTICAL], squares[VERTICAL] * crossing
        np.multiply(in_bands, squares[MOMENT], out=moment)
        in_bands *= squares[LEVER]
        even *= even >= _NEGLIGIBLE
        weights = even, _flush(odd)
        with self._lock:
            if len(self._kept) >= self.most_kept:
                del self._kept[next(iter(self._kept))]
            self._kept[speed_step, depth_step] = weights
        return weights


def _fill_bands(windows: list[tuple[float, float]], ratio: Floats, blur: Floats, bands: Floats) -> None:
    """As [band, patch]. A patch that spans much encounter frequency sees each window wider and lower."""
    centres, widths = np.array(windows, np.float32).T[:, :, None]
    spread, near = widths**2 + blur, bands[:-2]
    np.square(np.subtract(np.log(ratio), np.log(centres), out=near), out=near)
    near /= spread
    near *= -0.5
    np.exp(np.maximum(near, -30, out=near), out=near)
    near *= np.divide(widths, np.sqrt(spread, out=spread), out=spread)
    bands[-2], bands[-1] = 1.0, 1 / (1 + (ratio / _SLOW) ** 4)
