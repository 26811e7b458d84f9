"""Hulls generated from main particulars against the real DTC and KCS."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from shipguide.base.constants import Floats
from shipguide.ship.condition import Condition
from shipguide.ship.generator import generate_hull
from shipguide.ship.hydrostatics import upright
from shipguide.ship.stability import StillWave, stability
from tests.validation.page import image, plot, table
from tests.validation.references import condition, ship

SWING_LIMIT = 0.20
LOADINGS = (("dtc", "laden"), ("dtc", "part-laden"), ("kcs", "design"))
STEEPNESSES = (0.0167, 0.0334)  # those of the Level 1 checks for parametric roll and for pure loss of stability
HEELS_DEG = np.arange(0.0, 41.0, 5.0)
CRESTS = np.arange(10) / 10  # shares of the length


@dataclass(frozen=True, eq=False)
class Behaviour:
    km_m: float
    gz_m: Floats  # in calm water, at HEELS_DEG
    gm_m: Floats  # [steepness, crest], in a wave one ship long


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    given: str
    real: Behaviour
    generated: Behaviour

    @property
    def swing_errors(self) -> Floats:
        """Relative, for each steepness."""
        return np.ptp(self.generated.gm_m, axis=1) / np.ptp(self.real.gm_m, axis=1) - 1

    def gz_error_m(self, up_to_deg: float) -> float:
        return float(max((self.generated.gz_m - self.real.gz_m)[up_to_deg >= HEELS_DEG], key=abs))


def generated_twin(real: Condition, all_coefficients: bool = False) -> Condition:
    """The same ship and GM on a hull generated from its block coefficient, or from all three coefficients."""
    built = real.ship
    lpp, breadth, draught = built.lpp_m, built.breadth_m, built.design_draught_m
    design = upright(built.hull, lpp, draught)
    others = (design.midship_coefficient, design.waterplane_area_m2 / (lpp * breadth)) if all_coefficients else ()
    hull = generate_hull(lpp, breadth, built.depth_m, draught, design.volume_m3 / (lpp * breadth * draught), *others)
    return Condition(replace(built, hull=hull), replace(real.loading, gm_m=real.gm_m, kg_m=None))


def _behaviour(loaded: Condition) -> Behaviour:
    lpp = loaded.ship.lpp_m
    gm = [
        [stability(loaded, StillWave(steepness * lpp, lpp, crest * lpp), np.empty(0)).gm_m for crest in CRESTS]
        for steepness in STEEPNESSES
    ]
    return Behaviour(loaded.upright.km_m, stability(loaded, None, HEELS_DEG).gz_m, np.array(gm))


@cache
def cases(data: Path) -> list[Case]:
    found = []
    for name, loading in LOADINGS:
        real = condition(data, name, loading)
        behaviour = _behaviour(real)
        for given, all_coefficients in (("Cb", False), ("Cb, Cm, Cwp", True)):
            twin = _behaviour(generated_twin(real, all_coefficients))
            found.append(Case(f"{ship(data, name).name} {loading}", given, behaviour, twin))
    return found


def section(data: Path, figures: Path) -> str:
    path, found = figures / "generated-hull.png", cases(data)
    with plot(path, 2, 3) as axes:
        for (lever, swing), plain, full in zip(axes.reshape(2, 3).T, found[::2], found[1::2], strict=True):
            hulls = (
                ("real", plain.real),
                (f"from {plain.given}", plain.generated),
                (f"from {full.given}", full.generated),
            )
            for (label, hull), style in zip(hulls, ("k", "C0--", "C1--"), strict=True):
                lever.plot(HEELS_DEG, hull.gz_m, style, label=label)
                swing.plot(CRESTS, hull.gm_m[0], style)
            lever.set(title=plain.name, xlabel="heel [°]", ylabel="GZ [m]")
            swing.set(xlabel="crest's place, share of the length from aft", ylabel=f"GM [m], H/L = {STEEPNESSES[0]}")
    rows = [
        (c.name, c.given, f"{c.generated.km_m - c.real.km_m:+.2f}", f"{c.gz_error_m(20):+.2f}",
         f"{c.gz_error_m(40):+.2f}", *(f"{error:+.0%}" for error in c.swing_errors))
        for c in found
    ]  # fmt: skip
    swings = [f"GM swing, H/L {steepness}" for steepness in STEEPNESSES]
    header = ("Ship", "Given", "KM [m]", "GZ to 20° [m]", "GZ to 40° [m]", *swings)
    s175 = condition(data, "s175")
    km = [loaded.upright.km_m for loaded in (generated_twin(s175), generated_twin(s175, True), s175)]
    return f"""## Generated hulls against the real ones

**This is a fit, not independent validation:** the generator's constants were chosen with the lines of DTC and KCS in
view, and other hulls will show larger errors. Its regressions for the coefficients are quoted second-hand.

Each generated hull has the real one's GM. The table gives generated minus real. The GM swing is the range of GM as a
wave one ship long passes, and its limit is {SWING_LIMIT:.0%}.

{table(header, rows)}

{image(path, "GZ and GM in waves of real and generated hulls")}

On a third hull KM is far less sure. Generated from its block coefficient alone, S175 has a KM of
{km[0]:.2f} m, and from all three coefficients {km[1]:.2f} m, against the real {km[2]:.2f} m. With a generated hull,
therefore, give the loading's `gm_m` and not its `kg_m`.
"""
