"""The simplified Ikeda formulas against the full method, and against their authors' program."""

import math
from functools import cache
from pathlib import Path

import numpy as np

from shipguide.base.constants import GRAVITY, Floats
from shipguide.motion.damping.ikeda import IkedaShip
from tests.validation.page import image, plot, table
from tests.validation.references import read_table

LIMIT = 0.10
PROGRAM_LIMIT = 1e-4  # its values have five figures
COLUMNS = {"eddy": "eddy", "keel": "bilge_keel", "wave": "wave"}

# From a port of the authors' program: the ship, the amplitude [°], and the friction, wave, eddy and keel parts.
_C11 = IkedaShip(262, 40, 11.5, 0.56, 0.96, 1.6 * 11.5, 2 * math.pi / 25.1, 0.292 * 262, 0.01 * 40)
_FULLER = IkedaShip(200, 32, 10, 0.65, 0.98, 1.2 * 10, 2 * math.pi / 15, 0.3 * 200, 0.02 * 32)
_PROGRAM = (
    (_C11, 5, (1.8589e-5, 1.8783e-5, 6.5188e-4, 1.7579e-3)),
    (_C11, 15, (1.8589e-5, 1.8783e-5, 1.9556e-3, 4.8817e-3)),
    (_C11, 25, (1.8589e-5, 1.8783e-5, 3.2594e-3, 8.2927e-3)),
    (_FULLER, 15, (2.1375e-5, 7.0335e-4, 1.7489e-3, 8.4397e-3)),
)


def program_errors() -> Floats:
    """Relative, as [case, part]."""
    errors = []
    for ship, degrees, expected in _PROGRAM:
        parts = ship.parts(math.radians(degrees))
        errors.append(np.array([parts.friction, parts.wave, parts.eddy, parts.keel]) / ship.unit_nms / expected - 1)
    return np.array(errors)


@cache
def figure_one(data: Path) -> tuple[np.ndarray, dict[str, Floats]]:
    """The paper's points, and each dimensionless part computed at them."""
    rows, breadth = read_table(data, "ikeda-kawahara"), 32.0
    length, draught = 6 * breadth, breadth / 4
    ships = [
        IkedaShip(length, breadth, draught, 0.65, 0.98, draught * (1 - og), omega, 0.2 * length, 0.025 * breadth)
        for og, omega in zip(rows["OG_d"], rows["w_hat"] * math.sqrt(2 * GRAVITY / breadth), strict=True)
    ]
    return rows, {p: np.array([getattr(s.parts(math.radians(10)), p) / s.unit_nms for s in ships]) for p in COLUMNS}


def relative_errors(data: Path, part: str) -> Floats:
    rows, computed = figure_one(data)
    return computed[part] / rows[COLUMNS[part]] - 1


def section(data: Path, figures: Path) -> str:
    path, (points, computed) = figures / "ikeda-kawahara.png", figure_one(data)
    heights = {f"OG/d = {og:g}": points["OG_d"] == og for og in np.unique(points["OG_d"])}
    with plot(path, 1, 3) as axes:
        for panel, (part, column) in zip(axes, COLUMNS.items(), strict=True):
            for colour, (label, own) in enumerate(heights.items()):
                panel.plot(points["w_hat"][own], computed[part][own], f"C{colour}", label=label)
                panel.plot(points["w_hat"][own], points[column][own], f"C{colour}o")
            panel.set(title=f"{part} part of dimensionless B44", xlabel="ω √(B/2g)")
    rows = [
        (part, *(f"{max(relative_errors(data, part)[own], key=abs):+.1%}" for own in heights.values()), f"{LIMIT:.0%}")
        for part in ("eddy", "keel")
    ]
    return f"""## The simplified damping formula

The simulation does not use this formula, which remains in the Python package as `IkedaShip.parts`.
It is compared here with the full method's points in figure 1 of Kawahara, Maekawa and Ikeda (STAB 2009), as
transcribed in Ryu0523/rowbot_sim. These are calculations, at rest.

{table(("Largest error", *heights, "Limit"), rows)}

{image(path, "Roll damping: lines simplified, dots full method")}

Sixteen values from a port of the authors' program are reproduced to a relative error of
{np.abs(program_errors()).max():.0e}. That checks the transcription of the formulas, and says nothing of the physics.
"""
