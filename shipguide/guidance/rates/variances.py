"""The variance in each patch for many cases at once: one sea met on many courses, or a sea for each case."""

from functools import cache

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.guidance.rates.features import Variances, flushed
from shipguide.motion.patches import ANGLES_DEG, OMEGA_RAD_S, OMEGA_WIDTHS, STARBOARD, patch_variances
from shipguide.sea.mixture import Seas
from shipguide.sea.waves import Sea, jonswap_per_variance

_ANGLE_STEP_DEG = float(ANGLES_DEG[1])
_LEAST_COSINE = 1e-6


def in_one_sea(sea: Sea, courses_deg: Floats) -> Variances:
    """Courses that differ by whole patches share one spectrum, which is only turned."""
    courses, which = np.unique(courses_deg.round(6) % 360.0, return_inverse=True)
    spectrum = cache(lambda course: flushed(patch_variances(sea, course)))
    turns, rests = np.divmod(courses, _ANGLE_STEP_DEG)
    turned = np.array([np.roll(spectrum(rest), int(turn), 0) for turn, rest in zip(turns, rests.round(6), strict=True)])
    by_side = cache(lambda side: _folded(turned, side).reshape(len(courses), -1))
    return lambda cases, side: by_side(side)[which[cases]]


def in_own_seas(seas: Seas, courses_deg: Floats, stride: int = 1) -> Variances:
    """A system's spectrum is one of frequency times one of direction, and systems add up. `stride` is the table's."""
    energies = seas.hs_m**2 + 1e-18  # a flat calm has a shape too
    shares = energies / energies.sum(axis=1, keepdims=True) / 16
    omega, widths = OMEGA_RAD_S[::stride].astype(np.float32), stride * OMEGA_WIDTHS[::stride].astype(np.float32)
    off = np.radians(courses_deg[:, None] - 180.0 - seas.from_deg).astype(np.float32)
    angles = np.radians(ANGLES_DEG, dtype=np.float32)[:, None]
    kept: dict[bytes, tuple[Floats, Floats]] = {}

    def factors(cases: Integers) -> tuple[Floats, Floats]:
        tp, gamma, spreading, share = (
            each[cases, :, None].astype(np.float32) for each in (seas.tp_s, seas.gamma, seas.spreading, shares)
        )
        cosine = np.maximum(np.cos(off[cases, None] - angles), _LEAST_COSINE)
        by_angle = np.exp(np.maximum(spreading.swapaxes(1, 2) * np.log(cosine), -18))
        by_frequency = share * widths * jonswap_per_variance(omega, tp, gamma)
        return by_angle / by_angle.sum(axis=1, keepdims=True), np.maximum(by_frequency, 1e-12, dtype=np.float32)

    def variances(cases: Integers, side: int) -> Floats:
        if (key := cases.tobytes()) not in kept:  # the same cases are asked for twice running, once for each side
            kept.clear()
            kept[key] = factors(cases)
        by_angle, by_frequency = kept[key]
        return (_folded(by_angle, side) @ by_frequency).reshape(len(cases), -1)

    return variances


def _folded(by_angle: Floats, side: int) -> Floats:
    """[case, angle, ...] from all round to the starboard half, with the port half added or taken away."""
    half = by_angle[:, :STARBOARD].copy()
    half[:, 1:-1] += side * by_angle[:, : STARBOARD - 1 : -1]
    return half
