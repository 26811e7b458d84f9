"""What can be laid over the polar: the three cautions, the surf-riding zone, and the zones of MSC.1/Circ.1228."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from shipguide.base.constants import Floats
from shipguide.gui.polar.surface import STEPS, inner_stretches, outlines, refined, steps_for
from shipguide.guidance import surf_riding
from shipguide.guidance.advice import Advice
from shipguide.guidance.cautions import HEIGHT_FIELDS, KINDS
from shipguide.guidance.circular_1228 import zones

CAUTIONS = KINDS
CIRCULAR = "MSC.1/Circ.1228 zones"
NAMES = (*CAUTIONS, CIRCULAR)

_DASHES = ((0.5, 2.5), (6.0, 3.0), (6.0, 3.0, 0.5, 3.0), (2.5, 2.5))
_SHORT = {
    "surf-riding": "1228 surf",
    "successive high waves": "high waves",
    "synchronous roll": "synchronous",
    "parametric roll": "parametric",
}
_SURF_DASHES = (1.0, 1.8)
_ZONE_RINGS, _ZONE_RAYS = 12, 45  # each is cut into STEPS

Lines = list[tuple[Floats, Floats]]  # of courses and speeds


@dataclass(frozen=True, eq=False)
class Layer:
    label: str
    is_caution: bool
    dashes: tuple[float, ...]
    areas: Lines
    edges: Lines


def layers_of(advice: Advice, names: Collection[str]) -> list[Layer]:
    """Those of the named layers that cover anything. The surf-riding zone is part of the verdict, and always shown."""
    layers, speeds, steps = [], advice.speeds_kn, steps_for(len(advice.courses_deg))
    for kind, field, dashes in zip(CAUTIONS, HEIGHT_FIELDS, _DASHES, strict=False):
        excess = _excess(advice, field)
        if kind in names and (excess > 0).any():
            label = kind.replace("acceleration", "acc.")
            layers.append(Layer(label, True, dashes, *_lines(refined(excess, steps), speeds, steps)))
    if ((zone := surf_riding_excess(advice)) > 0).any():
        layers.append(Layer(surf_riding.CAUSE, False, _SURF_DASHES, *_lines(zone, speeds, steps)))
    if CIRCULAR in names:
        layers += _zones(advice)
    return layers


@lru_cache(maxsize=2)
def surf_riding_excess(advice: Advice) -> Floats:
    """On the refined grid. Each ring takes the next one's speed, so that the zone is never drawn too small."""
    steps = steps_for(len(advice.courses_deg))
    if not hasattr(advice.situation, "condition"):  # from the log, which keeps the cells but not the ship
        return refined(_excess(advice, "surf_riding_max_hs_m"), steps)
    rings = np.arange((len(advice.speeds_kn) - 1) * steps + 1)
    speeds = np.interp((rings + 1) / steps, np.arange(len(advice.speeds_kn)), advice.speeds_kn)
    courses = advice.courses_deg[0] + np.linspace(0.0, 360.0, len(advice.courses_deg) * steps + 1)
    return surf_riding.excess(advice.situation, courses, speeds[:, None])


def _excess(advice: Advice, field: str) -> Floats:
    """Positive where the sea is above that height of the cells."""
    return np.nan_to_num(advice.situation.sea.hs_m / np.maximum(advice.grid(field), 0.01) - 1, nan=-1.0)


def _zones(advice: Advice) -> list[Layer]:
    top_kn = advice.speeds_kn[-1]
    rings_kn = np.linspace(0.0, top_kn, _ZONE_RINGS + 1).tolist()
    courses, speeds = np.meshgrid(
        np.linspace(0.0, 360.0, _ZONE_RAYS * STEPS + 1), np.linspace(0.0, top_kn, _ZONE_RINGS * STEPS + 1)
    )
    return [
        Layer(_SHORT.get(name, name), False, _DASHES[n % len(_DASHES)], *_lines(inside - 0.5, rings_kn, STEPS))
        for n, (name, inside) in enumerate(zones(advice.situation, advice.roll_period_s, courses, speeds).items())
        if inside.any()
    ]


def _lines(fine: Floats, rings_kn: Sequence[float], steps: int) -> tuple[Lines, Lines]:
    """The loops around the positive part of a refined array, and their stretches inside the polar."""
    rows, columns = ((size - 1) / steps for size in fine.shape)
    loops = outlines(fine, steps)
    edges = [part for loop in loops for part in inner_stretches(loop, rows, columns)]

    def placed(parts: list[Floats]) -> Lines:
        return [(part[:, 1] * 360.0 / columns, np.interp(part[:, 0], range(len(rings_kn)), rings_kn)) for part in parts]

    return placed(loops), placed(edges)
