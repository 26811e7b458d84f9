"""The mean added resistance in waves from any direction, by the semi-empirical SNNM method, on an even keel.

It is the sum of a part due to the ship's motions and a part due to reflection at the bow and the stern.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import GRAVITY, WATER_DENSITY, Floats
from shipguide.motion.powering import Form, Values
from shipguide.ship.condition import Condition

FULL_BREADTH = 0.99  # the entrance and the run end where the waterline has this share of its breadth
MIN_BREADTH_PER_DRAUGHT = 1.5  # the motion part divides by the logarithm of this ratio


@dataclass(frozen=True)
class Snnm:
    """The particulars that the method needs."""

    length_m: float
    breadth_m: float
    draught_m: float
    block: float
    pitch_gyradius_per_length: float
    entrance_m: float
    run_m: float

    @classmethod
    def of(cls, condition: Condition) -> "Snnm":
        """The entrance and the run are measured on the hull's waterline."""
        form, hull = Form.of(condition), condition.ship.hull
        half = hull.half_breadths_at(condition.waterline_m)
        wet, full = np.flatnonzero(half > 0), np.flatnonzero(half >= FULL_BREADTH * half.max())
        aft, fore = hull.x_m[max(wet[0] - 1, 0)], hull.x_m[min(wet[-1] + 1, len(half) - 1)]
        entrance, run = (
            max(float(m), 0.01 * form.length_m) for m in (fore - hull.x_m[full[-1]], hull.x_m[full[0]] - aft)
        )
        gyradius = condition.pitch_gyradius_m / form.length_m
        return cls(form.length_m, form.breadth_m, form.draught_m, form.block, gyradius, entrance, run)

    def resistance_n_m2(self, omega_rad_s: Values, off_bow_deg: Values, speed_m_s: Values) -> Floats:
        """Per square of the wave's amplitude."""
        scale = WATER_DENSITY * GRAVITY * self.breadth_m**2 / self.length_m
        return scale * self.coefficient(omega_rad_s, off_bow_deg, speed_m_s)

    def coefficient(self, omega_rad_s: Values, off_bow_deg: Values, speed_m_s: Values) -> Floats:
        """R / (ρ g ζ² B² / L) in a regular wave of its own frequency ω. The angle is 0 in head seas, 180 following."""
        omega, speed = np.asarray(omega_rad_s, float), np.asarray(speed_m_s, float)
        alpha = np.radians(np.abs((np.asarray(off_bow_deg) + 180.0) % 360.0 - 180.0))
        return self._motion(omega, alpha, speed) + self._reflection(omega, alpha, speed)

    def _froude(self, speed: Floats) -> Floats:
        return speed / math.sqrt(GRAVITY * self.length_m)

    def _motion(self, omega: Floats, alpha: Floats, speed: Floats) -> Floats:
        length, breadth, block, gyradius = self.length_m, self.breadth_m, self.block, self.pitch_gyradius_per_length
        froude, group = self._froude(speed), GRAVITY / (2 * omega)
        shallow = math.log(max(breadth / self.draught_m, MIN_BREADTH_PER_DRAUGHT))

        def by_angle(fn: Values, angle: Values) -> Floats:
            return (0.87 / block) ** ((1 + fn) * np.cos(angle)) * (1 + 2 * np.cos(angle)) / (3 * shallow)

        def by_speed(fn: Values) -> Floats:
            return np.where(np.less(fn, 0.12), 0.0072 + 0.1676 * fn, fn**1.5 * np.exp(-3.5 * fn))

        # In following seas it matters whether she overtakes the waves' energy.
        overtakes, excess, share = speed > group, self._froude(np.maximum(speed - group, 0.0)), 2 * speed / group - 1
        a1_astern = np.where(overtakes, by_angle(excess, 0.0), by_angle(0.0, 0.0) * share)
        a2_astern = np.where(
            overtakes, by_speed(excess), by_speed(froude) + (by_speed(0.0) - by_speed(froude)) * np.abs(share)
        )
        abaft = np.maximum(2 * alpha / math.pi - 1, 0.0)
        a1 = (1 - abaft) * by_angle(froude, np.minimum(alpha, math.pi / 2)) + abaft * a1_astern
        a2 = (1 - abaft) * by_speed(froude) + abaft * a2_astern
        tuning = (
            2.142
            * gyradius ** (1 / 3)
            * omega
            * math.sqrt(length / (2 * math.pi * GRAVITY))
            * (block / 0.65) ** 0.17
            * (1 - 0.111 / block * math.log(breadth / (2.75 * self.draught_m)))
            * ((1.157 * froude - 1.377 * froude**2) * np.abs(np.cos(alpha)) + 0.618 * (13 + np.cos(2 * alpha)) / 14)
        ).clip(1e-3)
        b = np.where(tuning < 1, 11.0, -8.5)
        d = np.where(tuning < 1, 566 * (length * block / breadth) ** -2.66, -2264 * (length / breadth) ** -2.66)
        return 3859.2 * block**1.34 * gyradius**2 * a1 * a2 * tuning**b * np.exp(b / d * (1 - tuning**d))

    def _reflection(self, omega: Floats, alpha: Floats, speed: Floats) -> Floats:
        bow, stern = (math.atan(0.495 * self.breadth_m / each) for each in (self.entrance_m, self.run_m))

        def side(end: float, angle: Floats, is_lit: NDArray[np.bool_]) -> Floats:
            advance = 2 * omega * speed / GRAVITY * (np.cos(alpha) - math.cos(end) * np.cos(angle))
            return np.where(is_lit, np.sin(angle) ** 2 + advance, 0.0)

        def reflected(draught: Values) -> Floats:
            per_wave_length = omega**2 / (2 * math.pi * GRAVITY)
            return np.maximum(1 - np.exp(-4 * math.pi * draught * (per_wave_length - 0.4 / self.length_m)), 0.0)

        power = np.where(alpha <= bow, (1 + 4 * np.sqrt(self._froude(speed))) * np.cos(alpha), 0.0)
        n = 4 if self.block <= 0.75 else 2
        draught_aft = self.draught_m * (n + np.sqrt(np.abs(np.cos(alpha)))) / (n + 1)
        fore = side(bow, bow + alpha, alpha <= math.pi - bow) + side(bow, bow - alpha, alpha <= bow)
        aft = side(stern, stern - alpha, alpha >= stern) + side(stern, stern + alpha, alpha >= math.pi - stern)
        both = reflected(self.draught_m) * (0.87 / self.block) ** power * fore - reflected(draught_aft) * aft
        return 0.5625 * self.length_m / self.breadth_m * both
