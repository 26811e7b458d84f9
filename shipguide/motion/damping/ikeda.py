"""The parts of Ikeda's roll damping that follow from main particulars, and the simplified formula for the rest.

The simulation takes friction, lift and the effects of speed from here, and the other parts from the hull's sections
(`damping`). `IkedaShip.parts` is the simplified formula of Kawahara, Maekawa and Ikeda (2009), which needs no hull.
The one-letter names are the paper's. Each part is the equivalent linear coefficient B44 [N m s] at one amplitude.
"""

import math
from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import GRAVITY, WATER_DENSITY

VISCOSITY = 1.14e-6  # m²/s, as in the authors' program

# What the regression covers. A ship beyond it is treated as one on its edge.
_RANGES = {
    "the block coefficient": (0.5, 0.85),
    "breadth over draught": (2.5, 4.5),
    "the midship coefficient": (0.90, 0.99),
    "(draught − KG) over draught": (-1.5, 0.2),
    "the reduced roll frequency": (0.0, 1.0),
    "bilge keel breadth over ship breadth": (0.01, 0.06),
    "bilge keel length over ship length": (0.05, 0.4),
}

# The wave part's polynomials, highest power first.
_WAVE = {
    "a1": (-0.002222, 0.040871, -0.286866, 0.599424),
    "a2": (0.010185, -0.161176, 0.904989, -1.641389),
    "a3": (-0.015422, 0.220371, -1.084987, 1.834167),
    "b1": (-0.0628667, 0.4989259, 0.52735, -10.7918672, 16.616327),
    "b2": (0.1140667, -0.8108963, -2.2186833, 25.1269741, -37.7729778),
    "b3": (-0.0589333, 0.2639704, 3.1949667, -21.8126569, 31.4113508),
    "b4": (0.0107667, 0.0018704, -1.2494083, 6.9427931, -10.2018992),
    "c1": (0.192207, -2.787462, 12.507855, -14.764856),
    "c2": (-0.350563, 5.222348, -23.974852, 29.007851),
    "c3": (0.237096, -3.535062, 16.368376, -20.539908),
    "c4": (-0.067119, 0.966362, -4.407535, 5.894703),
    "d1": (17.945, -166.294, 489.799, -493.142),
    "d2": (-25.507, 236.275, -698.683, 701.494),
    "d3": (9.077, -84.332, 249.983, -250.787),
    "e1": (-16.872, 156.399, -460.689, 463.848),
    "e2": (24.015, -222.507, 658.027, -660.665),
    "e3": (-8.56, 79.549, -235.827, 236.579),
    "A2": (-1.402, 7.189, -10.993, 9.45),
    "g1": (-7686.0287, 30131.5678, -49048.9664, 42480.7709, -20665.147, 5355.2035, -577.8827),
    "g2": (61639.9103, -241201.0598, 392579.5937, -340629.4699, 166348.6917, -43358.7938, 4714.7918),
    "g3": (-130677.4903, 507996.2604, -826728.7127, 722677.104, -358360.7392, 95501.4948, -10682.8619),
    "g4": (-110034.6584, 446051.22, -724186.4643, 599411.9264, -264294.7189, 58039.7328, -4774.6414),
    "g5": (709672.0656, -2803850.2395, 4553780.5017, -3888378.9905, 1839829.259, -457313.6939, 46600.823),
    "g6": (-822735.9289, 3238899.7308, -5256636.5472, 4500543.147, -2143487.3508, 538548.1194, -55751.1528),
    "g7": (299122.8727, -1175773.1606, 1907356.1357, -1634256.8172, 780020.9393, -196679.7143, 20467.0904),
    "h1": (-0.3767, 3.39, -10.356, 11.588),
    "h2": (-17.102, 41.495, -33.234, 8.8007),
    "h3": (36.566, -89.203, 71.8, -18.108),
    "h4": (-0.0727, 0.7, -1.2818),
    "h5": (-1.05584, 12.688, -63.70534, 172.84571, -274.05701, 257.68705, -141.40915, 44.13177, -7.1654, 0),
    "h6": (-0.0495, 0.4518, -0.61655),
}


@dataclass(frozen=True)
class DampingParts:
    """B44 [N m s] by origin."""

    friction: float
    wave: float
    eddy: float
    keel: float
    lift: float


@dataclass(frozen=True)
class IkedaShip:
    """What the method knows of a ship rolling at one frequency."""

    length_m: float
    breadth_m: float
    draught_m: float
    block_coefficient: float
    midship_coefficient: float
    kg_m: float
    omega_rad_s: float
    keel_length_m: float
    keel_breadth_m: float

    @property
    def unit_nms(self) -> float:
        """B44 per unit of the paper's dimensionless coefficient."""
        volume = self.block_coefficient * self.length_m * self.breadth_m * self.draught_m
        return WATER_DENSITY * volume * self.breadth_m**2 / math.sqrt(self.breadth_m / (2 * GRAVITY))

    def outside_range(self, on_sections: bool = False) -> list[str]:
        """Each ratio that the regression does not cover. A ship with no bilge keels is covered.

        The regression was made from runs of the full method. `on_sections` names only what lies beyond those runs and
        matters to that method too: it takes the hull's fullness from the sections, and small keels do little in it.
        """
        has_keel = self.keel_length_m > 0 and self.keel_breadth_m > 0
        return [
            f"{name} is {value:.3g} (range {low:g} to {high:g})"
            for (name, (low, high)), value in zip(_RANGES.items(), self._ratios(), strict=True)
            if not low - 5e-4 * abs(low) <= value <= high * 1.0005 and (has_keel or "keel" not in name)
            if not (on_sections and ("coefficient" in name or ("keel" in name and value < low)))
        ]

    def parts(self, amplitude_rad: float, speed_m_s: float = 0.0) -> DampingParts:
        ratios = self._ratios()
        c, x, m, o, w, u, v = (min(max(r, low), high) for r, (low, high) in zip(ratios, _RANGES.values(), strict=True))
        small_keel = min(ratios[5] / u, 1.0) * min(ratios[6] / v, 1.0)  # the formula does not vanish with the keel
        return DampingParts(
            friction=self.friction(speed_m_s),
            wave=self.unit_nms * _wave(c, x, m, o, w) * self.wave_speed_factor(speed_m_s),
            eddy=self.unit_nms * _eddy(c, x, m, o) * w * amplitude_rad * self.eddy_speed_factor(speed_m_s),
            keel=self.unit_nms * _keel(c, x, m, o, u, v, math.degrees(amplitude_rad)) * w * small_keel,
            lift=self.lift(speed_m_s),
        )

    def wave_speed_factor(self, speed_m_s: float) -> float:
        """The wave part at speed over that at rest."""
        xi = self.omega_rad_s**2 * self.draught_m / GRAVITY
        n1, n2 = 1 + xi**-1.2 * math.exp(-2 * xi), 0.5 + math.exp(-2 * xi) / xi

        def factor(tau: float) -> float:
            hump = (2 * n1 - n2 - 1) * math.exp(-150 * (tau - 0.25) ** 2)
            return 0.5 * (n2 + 1 + (n2 - 1) * math.tanh(20 * (tau - 0.3)) + hump)

        return factor(speed_m_s * self.omega_rad_s / GRAVITY) / factor(0.0)

    def eddy_speed_factor(self, speed_m_s: float) -> float:
        """The eddy part at speed over that at rest."""
        return 1 / (1 + (speed_m_s / (0.04 * self.omega_rad_s * self.length_m)) ** 2)

    def friction(self, speed_m_s: float, wetted_draughts: float = 1.75) -> float:
        """Kato's laminar friction, in which the amplitude cancels. The wetted girth is `wetted_draughts` d + Cb B."""
        c, d, omega = self.block_coefficient, self.draught_m, self.omega_rad_s
        radius = ((0.887 + 0.145 * c) * (1.7 * d + c * self.breadth_m) - 2 * (d - self.kg_m)) / math.pi
        surface = self.length_m * (wetted_draughts * d + c * self.breadth_m)
        reynolds = 3.22 * radius**2 * omega / (2 * math.pi * VISCOSITY)
        at_rest = 4 / (3 * math.pi) * WATER_DENSITY * surface * radius**3 * omega * 1.328 / reynolds**0.5
        return at_rest * (1 + 4.1 * speed_m_s / (omega * self.length_m))

    def lift(self, speed_m_s: float) -> float:
        """The hull as a wing of low aspect ratio."""
        length, d, og = self.length_m, self.draught_m, self.draught_m - self.kg_m
        kappa = 0.0 if self.midship_coefficient <= 0.92 else 0.1 if self.midship_coefficient <= 0.97 else 0.3
        slope = 2 * math.pi * d / length + kappa * (4.1 * self.breadth_m / length - 0.045)
        l0, lr = 0.3 * d, 0.5 * d
        return max(0.5 * WATER_DENSITY * speed_m_s * length * d * slope * (l0 * lr - 1.4 * og * l0 + 0.7 * og**2), 0.0)

    def _ratios(self) -> tuple[float, ...]:
        return (
            self.block_coefficient,
            self.breadth_m / self.draught_m,
            self.midship_coefficient,
            1 - self.kg_m / self.draught_m,
            self.omega_rad_s * math.sqrt(self.breadth_m / (2 * GRAVITY)),
            self.keel_breadth_m / self.breadth_m,
            self.keel_length_m / self.length_m,
        )


def _eddy(c: float, x: float, m: float, o: float) -> float:
    """Per reduced frequency and radian. The regression turns negative near c = 0.84, where it is cut off."""
    size = (0.0155 - 0.0182 * c) * (x - 1.8) ** 3 + float(np.polyval((-79.414, 215.695, -215.883, 93.894, -14.848), c))
    e1 = (1.6 - 0.2 * x) * (3.98 * c - 5.1525) * o * ((0.9717 * c**2 - 1.55 * c + 0.723) * o + 0.04567 * c + 0.9408)
    e2 = (0.25 * o + 0.95) * o - 219.2 * c**3 + 443.7 * c**2 - 283.3 * c + 59.6
    e3 = (46.5 - 15 * x) * c + 11.2 * x - 28.6
    return max(4 / (3 * math.pi * c * x**3) * size * math.exp(e1 + e2 * m**e3), 0.0)


def _keel(c: float, x: float, m: float, o: float, u: float, v: float, degrees: float) -> float:
    """Per reduced frequency."""
    f1 = (0.3907 - 0.3651 * c) * (x - 2.83) ** 2 - 2.21 * c + 2.632
    f2 = 0.00255 * degrees**2 + 0.122 * degrees + 0.4794
    f3 = -(0.8913 * u**2 + 0.0733 * u) * v**2 + (5.2857 * u**2 - 0.01185 * u + 0.00189) * v
    k1 = (5 * u + 0.3 * x - 0.2 * v + 0.00125 * degrees**2 - 0.0425 * degrees - 1.86) * o
    k2 = -15 * u + 1.2 * c - 0.1 * x - 0.0657 * o**2 + 0.0586 * o + 1.6164
    return f1 * f2 * f3 * math.exp(k1 + k2 * m ** (2.5 * o + 15.75))


def _wave(c: float, x: float, m: float, o: float, w: float) -> float:
    def at(name: str, value: float) -> float:
        return float(np.polyval(_WAVE[name], value))

    def nested(letter: str, count: int, inner: float, outer: float) -> float:
        return float(np.polyval([at(f"{letter}{n + 1}", inner) for n in range(count)], outer))

    z = 1 - o
    a1 = nested("a", 3, x, c) * z**2 + nested("b", 4, x, c) * z + nested("c", 4, x, c)
    a1 *= 1 + o * (nested("d", 3, x, c) * m + nested("e", 3, x, c))
    a3 = nested("g", 7, c, z) + at("h1", x) * (at("h2", c) * z + at("h3", c)) * (
        at("h5", z - at("h4", x)) + at("h6", x)
    )
    return max(a1 / w * math.exp(-at("A2", z) * (math.log(w) - a3) ** 2 / 1.44), 0.0)
