"""Ikeda's eddy and bilge keel damping of single sections, at rest (ITTC 7.5-02-07-04.5, 2021, section 4.2.1).

Each part is the equivalent linear coefficient B44 per metre of length [N m s/m], for roll about G. The short names are
the procedure's. Three of its printed formulas are not followed, and a comment marks each.
"""

import math
from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import WATER_DENSITY, Floats


@dataclass(frozen=True, eq=False)
class Sections:
    """Immersed sections, one to each element."""

    breadth_m: Floats
    draught_m: Floats
    area_coefficient: Floats  # σ: the area over breadth times draught, at most 1
    og_m: Floats  # the depth of G below the waterline

    @property
    def bilge_radius_m(self) -> Floats:
        """Of the circular bilge that leaves the section its area."""
        radius = np.sqrt(2 * self.breadth_m * self.draught_m * (1 - self.area_coefficient) / (4 - math.pi))
        return np.minimum(radius, np.minimum(self.draught_m, self.breadth_m / 2))

    def lewis_form(self) -> tuple[Floats, Floats]:
        """a1 and a3 of the conformal map that has the section's breadth, draught and area."""
        h0, sigma = self.breadth_m / (2 * self.draught_m), self.area_coefficient
        h = (h0 - 1) / (h0 + 1)
        c = 3 + 4 * sigma / math.pi + (1 - 4 * sigma / math.pi) * h**2
        a3 = (3 - c + np.sqrt(9 - 2 * c)) / c
        return (1 + a3) * h, a3

    def eddy_coefficient(self) -> Floats:
        """CR, which is never negative."""
        d, sigma = self.draught_m, self.area_coefficient
        radius, gamma = self.fastest_flow()
        pressure = 0.5 * (0.87 * np.exp(-gamma) - 4 * np.exp(-0.187 * gamma) + 3)
        f1 = 0.5 * (1 + np.tanh(20 * (sigma - 0.7)))
        f2 = 0.5 * (1 - np.cos(math.pi * sigma)) - 1.5 * (1 - np.exp(-5 * (1 - sigma))) * np.sin(math.pi * sigma) ** 2
        m = f1 * self.bilge_radius_m / d
        # The procedure leaves m out of the second bracket. Ikeda (1978) has it, and it gives less damping.
        arms = (1 - m) * (1 - self.og_m / d - m) + f2 * (self.breadth_m / (2 * d) - m) ** 2
        return np.maximum(arms, 0.0) * np.maximum(pressure, 0.0) * (radius / d) ** 2

    def fastest_flow(self) -> tuple[Floats, Floats]:
        """The radius r [m] at which the eddy is shed, and γ, the speed of the flow there over the mean speed."""
        sigma, (a1, a3) = self.area_coefficient, self.lewis_form()
        scale = self.breadth_m / (2 * (1 + a1 + a3))
        cosine = np.divide(a1 * (1 + a3), 4 * a3, out=np.ones_like(a3), where=a3 != 0)
        angles = np.array([np.zeros_like(a3), 0.5 * np.arccos(np.clip(cosine, -1, 1))])
        radii = scale * np.hypot(
            (1 + a1) * np.sin(angles) - a3 * np.sin(3 * angles), (1 - a1) * np.cos(angles) + a3 * np.cos(3 * angles)
        )
        radius, psi = radii.max(axis=0), np.where(radii[1] > radii[0], angles[1], 0.0)
        h = 1 + a1**2 + 9 * a3**2 + 2 * a1 * (1 - 3 * a3) * np.cos(2 * psi) - 6 * a3 * np.cos(4 * psi)
        p, q = (
            -2 * a3 * wave(5 * psi)
            + a1 * (1 - a3) * wave(3 * psi)
            + ((6 + 3 * sign * a1) * a3**2 + (a1**2 + 3 * sign * a1) * a3 + a1**2) * wave(psi)
            for wave, sign in ((np.cos, -1), (np.sin, 1))
        )
        f3 = 1 + 4 * np.exp(-1.65e5 * (1 - sigma) ** 2)
        # The area below G vanishes on a shallow section, and γ would grow without bound: half the section is the least.
        mean_draught = sigma * self.draught_m
        area = self.breadth_m * np.maximum(mean_draught - self.og_m, mean_draught / 2)
        # The procedure closes the bracket before the root, which gives far less than Ikeda measured.
        fastest = radius + 2 * scale / np.maximum(h, 1e-9) * np.hypot(p, q)
        return radius, f3 * fastest * np.sqrt(math.pi / (2 * area))

    def eddy(self, omega_rad_s: float, amplitude_rad: float) -> Floats:
        """The bare section's vortices."""
        scale = 4 / (3 * math.pi) * WATER_DENSITY * omega_rad_s * amplitude_rad
        return scale * self.draught_m**4 * self.eddy_coefficient()

    def keels(self, keel_breadth_m: float, omega_rad_s: float, amplitude_rad: float) -> tuple[Floats, Floats]:
        """A pair of bilge keels: the force on the keels themselves, and the pressure that they raise on the hull."""
        b, d = keel_breadth_m, self.draught_m
        h0, o, m1 = self.breadth_m / (2 * d), self.og_m / d, self.bilge_radius_m / d
        arm = d * np.hypot(h0 - 0.2929 * m1, 1 - o - 0.2929 * m1)
        f = 1 + 0.3 * np.exp(-160 * (1 - self.area_coefficient))
        keulegan_carpenter = math.pi * arm * amplitude_rad * f / b
        drag = 22.5 / keulegan_carpenter + 2.4
        suction, push = _pressure_moments(h0, o, m1, b * (0.3 * keulegan_carpenter + 1.95) / d)
        scale = 4 / (3 * math.pi) * WATER_DENSITY * omega_rad_s * amplitude_rad * (arm * f) ** 2
        return 2 * scale * arm * b * drag, scale * d**2 * np.maximum(suction * (drag - 1.2) + 1.2 * push, 0.0)


def _pressure_moments(h0: Floats, o: Floats, m1: Floats, reach: Floats) -> tuple[Floats, Floats]:
    """A0 of the suction behind a keel, which acts over `reach` draughts of the girth, and B0 of the pressure ahead."""
    m3, m4 = 1 - m1 - o, h0 - m1
    m7 = np.maximum(reach - math.pi * m1 / 4, 0.0)
    m8 = np.where(m7 > 0, m7 + 0.414 * m1, 1.414 * m1 * (1 - np.cos(reach / np.maximum(m1, 1e-9))))
    u, v = h0 - 0.215 * m1, 1 - 0.215 * m1
    m5 = (0.414 * h0 + 0.0651 * m1**2 - (0.382 * h0 + 0.0106) * m1) / (u * v)
    m6 = (0.414 * h0 + 0.0651 * m1**2 - (0.382 + 0.0106 * h0) * m1) / (u * v)
    # The procedure has o² for m4³. Integrating the pressure over the bottom of a box gives m4³.
    push = m4**3 / (3 * u) + (1 - m1) ** 2 * (2 * m3 - o) / (6 * v) + m1 * (m3 * m5 + m4 * m6)
    return (m3 + m4) * m8 - m7**2, push
