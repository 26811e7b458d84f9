"""Six known cases of heavy rolling, on generated hulls: would shipguide have warned?"""

import math
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from shipguide.api import Advisor
from shipguide.guidance.advice import Cell
from shipguide.guidance.question import Rules
from shipguide.guidance.standard import PAPER_R2, Limits, Standard
from shipguide.sea.waves import Sea, WaveSystem, Wind
from shipguide.ship.condition import Condition
from shipguide.ship.generator import generate_hull
from shipguide.ship.lever import RANGE_DEG
from shipguide.ship.model import BilgeKeel, Loading, Point, Ship
from tests.validation.page import table
from tests.validation.references import evidence_ship
from tests.validation.verdicts import FROM_DEG, model

ROLL_LIMIT_DEG = 20.0  # where the lashing limit is not known
KEEL_LENGTH_PER_LPP, KEEL_BREADTH_M = 0.25, 0.4
BRIDGE_HEIGHT_PER_BREADTH = 0.6  # above the deck, at a quarter of the length


@dataclass(frozen=True)
class Particulars:
    lpp_m: float
    breadth_m: float
    depth_m: float
    design_draught_m: float
    block_coefficient: float


@dataclass(frozen=True)
class Inputs:
    draught_m: float
    gm_m: float
    roll_period_s: float | None  # None: from the customary radius of gyration
    hs_m: float
    tp_s: float
    angle_deg: float
    speed_kn: float
    swell: bool = False
    depth_m: float | None = None  # of the water

    @property
    def sea(self) -> Sea:
        system = (WaveSystem.swell if self.swell else WaveSystem)(self.hs_m, self.tp_s, FROM_DEG)
        return Sea((system,), depth_m=self.depth_m)


@dataclass(frozen=True, eq=False)
class Accident:
    name: str
    reported_roll: str
    particulars: Particulars | str  # or the name of her ship file in `evidence`
    inputs: Inputs
    tried: dict[str, tuple[float, ...]]  # other values of each input, taken one at a time
    roll_limit_deg: float = ROLL_LIMIT_DEG


APL_CHINA = Accident(
    "APL China, 1998",
    "35 to 40",
    Particulars(262.0, 40.0, 24.45, 11.5, 0.56),
    Inputs(12.3, 2.0, 25.7, 14.0, 15.5, 180.0, 3.0),
    {"gm_m": (1.6, 2.4), "hs_m": (13, 15), "tp_s": (15, 16), "angle_deg": (150,), "speed_kn": (0, 6, 10)},
)
CHICAGO_EXPRESS = Accident(
    "Chicago Express, 2008",
    "over 35",
    Particulars(320.0, 42.8, 24.5, 13.0, 0.66),
    Inputs(8.1, 7.7, None, 7.5, 12.2, 135.0, 3.0),
    {"gm_m": (7, 8.4), "hs_m": (6.5, 8.5), "tp_s": (9.5, 13), "angle_deg": (120, 150, 180), "speed_kn": (2, 4, 10)},
)
MAERSK_ESSEN = Accident(
    "Maersk Essen, 2021",
    "25 to 30",
    Particulars(350.0, 48.2, 29.8, 14.5, 0.68),
    Inputs(14.0, 1.0, 40.0, 5.0, 16.5, 30.0, 10.5, swell=True),
    {"gm_m": (0.8, 1.3), "hs_m": (4, 6), "tp_s": (15, 18), "angle_deg": (0, 45, 60), "speed_kn": (10, 11)},
    roll_limit_deg=19.18,
)
TOPTIER = Accident(
    "TopTier model test",
    "26",
    Particulars(240.0, 32.2, 19.0, 11.0, 0.65),
    Inputs(11.0, 0.7, 32.0, 5.0, 12.5, 0.0, 8.0),
    {"gm_m": (0.5, 1), "tp_s": (10, 16), "angle_deg": (30,), "speed_kn": (0, 4, 12, 16)},
)
MSC_ZOE = Accident(
    "MSC Zoe, 2019",
    "16",
    "msc-zoe",
    Inputs(12.4, 9.0, None, 6.5, 12.4, 90.0, 10.0, depth_m=24.0),
    {"gm_m": (8, 10), "hs_m": (5.5,), "tp_s": (11, 14.5), "angle_deg": (60, 120), "depth_m": (21, 26, 1000)},
)
MR_TANKER = Accident(
    "MR tanker, 2026",
    "22",
    "mr-tanker",
    Inputs(11.5, 1.6, 18.3, 4.4, 16.0, 45.0, 12.0, swell=True),
    {"hs_m": (3.5, 6.3), "tp_s": (14, 18), "angle_deg": (30, 60, 75), "speed_kn": (8, 14)},
)
ACCIDENTS = (APL_CHINA, CHICAGO_EXPRESS, MAERSK_ESSEN, TOPTIER, MSC_ZOE, MR_TANKER)
LABELS = {
    "gm_m": "GM [m]",
    "hs_m": "Hs [m]",
    "tp_s": "Tp [s]",
    "angle_deg": "Wave angle [°]",
    "speed_kn": "Speed [kn]",
    "depth_m": "Depth of water [m]",
}


@cache
def loaded(accident: Accident, gm_m: float) -> Condition:
    """The ship at the time, with this GM and the roll period that follows from it."""
    size, inputs = accident.particulars, accident.inputs
    loading = Loading("at the time", inputs.draught_m, gm_m=inputs.gm_m, roll_period_s=inputs.roll_period_s)
    if isinstance(size, str):
        return Condition(replace(evidence_ship(size).ship, loadings=(loading,)), loading).changed(gm_m=gm_m)
    ship = Ship(
        accident.name, size.lpp_m, size.breadth_m, size.depth_m, size.design_draught_m,
        service_speed_kn=24.0,
        hull=generate_hull(**vars(size)),
        bilge_keel=BilgeKeel(KEEL_LENGTH_PER_LPP * size.lpp_m, KEEL_BREADTH_M),
        points=(Point("bridge", size.lpp_m / 4, size.depth_m + BRIDGE_HEIGHT_PER_BREADTH * size.breadth_m),),
        loadings=(loading,),
    )  # fmt: skip
    return Condition(ship, loading).changed(gm_m=gm_m)


def judged(rules: Rules, sea: Sea, inputs: Inputs) -> Cell:
    """The product's whole verdict, by simulation."""
    places = [(inputs.angle_deg, inputs.speed_kn)]
    return Advisor().verdicts(rules, sea, places, neighbours=False, simulate=True).cells[0]


def verdict(accident: Accident, *, default_limits: bool = False, **changes: float) -> Cell:
    """On the accident's inputs, with any that are given in their place."""
    inputs = replace(accident.inputs, **changes)  # type: ignore[arg-type]
    limits = None if default_limits else Limits(roll_deg=accident.roll_limit_deg)
    return judged(Rules(loaded(accident, inputs.gm_m), limits, Standard()), inputs.sea, inputs)


def papers_verdict(accident: Accident) -> Cell:
    """By 0.5 g alone, with Shigunov's R2 and no wind."""
    inputs = accident.inputs
    rules = Rules(loaded(accident, inputs.gm_m), Limits(roll_deg=math.inf), Standard(PAPER_R2))
    return judged(rules, replace(inputs.sea, wind=Wind(0.0, 0.0)), inputs)


def _height(cell: Cell) -> str:
    height = f"{'≥ ' * cell.max_hs_at_least}{cell.max_hs_m:.1f}"
    return f"**{height}**" if cell.acceptable else height


def _warning(cell: Cell) -> str:
    grade = f"**no** ({cell.verdict})" if cell.acceptable else "danger" if cell.danger else "over the standard"
    return f"{grade}, {'≥ ' * cell.max_hs_at_least}{cell.max_hs_m:.1f} m"


def _inputs(accident: Accident) -> dict[str, str]:
    inputs = accident.inputs
    condition = loaded(accident, inputs.gm_m)
    ship, values = condition.ship, {label: getattr(inputs, name) for name, label in LABELS.items()}
    return {
        "Lpp × breadth × depth [m]": f"{ship.lpp_m:g} × {ship.breadth_m:g} × {ship.depth_m:g}",
        "Design draught [m], Cb": f"{ship.design_draught_m:g}, {ship.block_coefficient:.2f}",
        "Draught [m]": f"{inputs.draught_m:g}",
        "Roll period [s]": f"{model(condition).vessel.roll_period_s:.1f}",
        "Roll limit [°]": f"{accident.roll_limit_deg:g}",
        "Default roll limit [°]": f"{Limits().within(condition).roll_deg:g}",
        "Spectrum": "swell" if inputs.swell else "standard",
        **{label: "deep" if value is None else f"{value:g}" for label, value in values.items()},
    }


def _outcome(accident: Accident) -> dict[str, str]:
    cell = verdict(accident)
    roll = cell.expected_roll_deg
    assert roll is not None
    return {
        "Warning and maximum Hs": _warning(cell),
        "With default limits": _warning(verdict(accident, default_limits=True)),
        f"By 0.5 g alone, R2 = {PAPER_R2:g} and no wind": _warning(papers_verdict(accident)),
        "Cause given": str(cell.cause),
        "Expected three-hour roll [°]": f"{'≥ ' * (roll >= RANGE_DEG)}{roll:.0f}",
        "Reported roll [°]": accident.reported_roll,
    }


def _variations(accident: Accident) -> dict[str, str]:
    cells = {name: {v: verdict(accident, **{name: v}) for v in accident.tried.get(name, ())} for name in LABELS}
    warned = [cell.acceptable is False for some in cells.values() for cell in some.values()]
    return {
        **{LABELS[name]: "; ".join(f"{v:g}: {_height(c)}" for v, c in some.items()) for name, some in cells.items()},
        "Warns in": f"{sum(warned)} of {len(warned)}",
    }


def _side_by_side(title: str, columns: tuple[dict[str, str], ...]) -> str:
    rows = [(key, *(column[key] for column in columns)) for key in columns[0]]
    return table((title, *(accident.name for accident in ACCIDENTS)), rows)


def section(data: Path, figures: Path) -> str:
    inputs, outcomes, variations = zip(*((_inputs(a), _outcome(a), _variations(a)) for a in ACCIDENTS), strict=True)
    return f"""## Accidents: would shipguide have warned?

**These are checks of plausibility, not validation.** Sizes and roll angles are second-hand, from summaries of the
reports. Loadings, speeds and seas are unverified, and the hulls are generated. No input was adjusted to the outcome.
For false alarms see [ordinary days](#ordinary-days). The verdicts have the default
R2 and the assumed wind.

{_side_by_side("Outcome", outcomes)}

**The MR tanker is a miss: no warning is given, and she rolled twice as far as is expected.** The cause is unknown.
MSC Zoe is warned of only because the depth of water is known. The size of the roll is far less sure than the warning.
It comes out too large for APL China and TopTier, where the simulation reaches the end of its range, and **too small in
all three cases of directly excited roll**: Chicago Express, MSC Zoe and the tanker. Shallow water and the keels'
reduction were modelled with these three in view, so they are no independent check of either.

{_side_by_side("Input", inputs)}

Assumed for every ship: depth, design draught, Cb, level trim and the estimated damping. The first four have bilge keels
{KEEL_BREADTH_M:g} m broad over {KEEL_LENGTH_PER_LPP:.0%} of the length, and a bridge {BRIDGE_HEIGHT_PER_BREADTH:g}
breadths above the deck, a quarter of the length from aft. The last two have a ship file's default keels and points.
Only Maersk Essen's roll limit is a reported one. Assumed besides:

- APL China: the speed, for "hove to".
- Chicago Express: Lpp, from a length of 336 m; the roll period, from the customary radius of gyration; the angle, for
  "bow quarter"; and that the reported period of 9 to 10 s is Tz. Tp 9.5 s below is the other reading. She is said to
  have been safer at a higher speed or with the sea dead ahead.
- Maersk Essen: Lpp, from a length of 366 m; breadth and draught; the angle, for "quartering"; no wind sea.
- TopTier: all but the length, the roll period, the following sea and its height. The waves are one ship long, and the
  speed puts their encounter period near half the roll period, as a test of parametric roll would.
- MSC Zoe: GM, draught and roll period. The water was 21 to 26 m deep. The reported roll may belong to a longer period.
- MR tanker, from a private study of a passage in Biscay (slmar.co): her size and speed; the angle, for "on the
  quarter"; and Hs, which is derived as 3.5 to 6.3 m.

Next, one input at a time is changed, and the roll period follows GM. Each entry is the value tried and the maximum Hs
[m] that results. **Bold** means that the sea is accepted, so no warning is given.

{_side_by_side("Changed", variations)}
"""
