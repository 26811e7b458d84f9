"""Four known cases of heavy rolling, on generated hulls: would shipguide have warned?"""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from shipguide.guidance.advice import Cell
from shipguide.guidance.standard import Limits
from shipguide.sea.waves import Sea, WaveSystem
from shipguide.ship.condition import Condition
from shipguide.ship.generator import generate_hull
from shipguide.ship.lever import RANGE_DEG
from shipguide.ship.model import BilgeKeel, Loading, Point, Ship
from tests.validation.page import table
from tests.validation.verdicts import FROM_DEG, model, verdicts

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


@dataclass(frozen=True, eq=False)
class Accident:
    name: str
    reported_roll: str
    particulars: Particulars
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
ACCIDENTS = (APL_CHINA, CHICAGO_EXPRESS, MAERSK_ESSEN, TOPTIER)
LABELS = {"gm_m": "GM [m]", "hs_m": "Hs [m]", "tp_s": "Tp [s]", "angle_deg": "Wave angle [°]", "speed_kn": "Speed [kn]"}


@cache
def loaded(accident: Accident, gm_m: float) -> Condition:
    """The ship at the time, with this GM and the roll period that follows from it."""
    size, inputs = accident.particulars, accident.inputs
    loading = Loading("at the time", inputs.draught_m, gm_m=inputs.gm_m, roll_period_s=inputs.roll_period_s)
    ship = Ship(
        accident.name, size.lpp_m, size.breadth_m, size.depth_m, size.design_draught_m,
        service_speed_kn=24.0,
        hull=generate_hull(**vars(size)),
        bilge_keel=BilgeKeel(KEEL_LENGTH_PER_LPP * size.lpp_m, KEEL_BREADTH_M),
        points=(Point("bridge", size.lpp_m / 4, size.depth_m + BRIDGE_HEIGHT_PER_BREADTH * size.breadth_m),),
        loadings=(loading,),
    )  # fmt: skip
    return Condition(ship, loading).changed(gm_m=gm_m)


def verdict(accident: Accident, *, roll_limit: bool = True, **changes: float) -> Cell:
    """On the accident's inputs, with any that are given in their place."""
    inputs = replace(accident.inputs, **changes)  # type: ignore[arg-type]
    system = (WaveSystem.swell if inputs.swell else WaveSystem)(inputs.hs_m, inputs.tp_s, FROM_DEG)
    limits = Limits(roll_deg=accident.roll_limit_deg if roll_limit else None)
    return verdicts(loaded(accident, inputs.gm_m), Sea((system,)), [(inputs.angle_deg, inputs.speed_kn)], limits)[0]


def _height(cell: Cell) -> str:
    height = f"{'≥ ' * cell.max_hs_at_least}{cell.max_hs_m:.1f}"
    return f"**{height}**" if cell.acceptable else height


def _warning(cell: Cell) -> str:
    return f"{'**no**' if cell.acceptable else 'yes'}, maximum Hs {'≥ ' * cell.max_hs_at_least}{cell.max_hs_m:.1f} m"


def _inputs(accident: Accident) -> dict[str, str]:
    size, inputs = accident.particulars, accident.inputs
    period = model(loaded(accident, inputs.gm_m)).vessel.roll_period_s
    return {
        "Lpp × breadth × depth [m]": f"{size.lpp_m:g} × {size.breadth_m:g} × {size.depth_m:g}",
        "Design draught [m], Cb": f"{size.design_draught_m:g}, {size.block_coefficient:g}",
        "Draught [m]": f"{inputs.draught_m:g}",
        "Roll period [s]": f"{period:.1f}",
        "Roll limit [°]": f"{accident.roll_limit_deg:g}",
        "Spectrum": "swell" if inputs.swell else "standard",
        **{label: f"{getattr(inputs, name):g}" for name, label in LABELS.items()},
    }


def _outcome(accident: Accident) -> dict[str, str]:
    cell = verdict(accident)
    roll = cell.expected_roll_deg
    assert roll is not None
    return {
        "Warns": _warning(cell),
        "Cause given": str(cell.cause),
        "Warns with no roll limit, by 0.5 g alone": _warning(verdict(accident, roll_limit=False)),
        "Expected three-hour roll [°]": f"{'≥ ' * (roll >= RANGE_DEG)}{roll:.0f}",
        "Reported roll [°]": accident.reported_roll,
    }


def _variations(accident: Accident) -> dict[str, str]:
    cells = {name: {v: verdict(accident, **{name: v}) for v in accident.tried.get(name, ())} for name in LABELS}
    warned = [not cell.acceptable for some in cells.values() for cell in some.values()]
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
Four cases of heavy rolling say nothing of false alarms.

{_side_by_side("Outcome", outcomes)}

The size of the roll is far less sure than the warning. It comes out too large for APL China and TopTier, where the
simulation reaches the end of its range, and **too small for Chicago Express**, whose roll is directly excited.

{_side_by_side("Input", inputs)}

Assumed for every ship: depth, design draught, Cb, level trim, Ikeda's damping, bilge keels {KEEL_BREADTH_M:g} m broad
over {KEEL_LENGTH_PER_LPP:.0%} of the length, and a bridge {BRIDGE_HEIGHT_PER_BREADTH:g} breadths above the deck, a
quarter of the length from aft. Only Maersk Essen's roll limit is a reported one. Assumed besides:

- APL China: the speed, for "hove to".
- Chicago Express: Lpp, from a length of 336 m; the roll period, from the customary radius of gyration; the angle, for
  "bow quarter"; and that the reported period of 9 to 10 s is Tz. Tp 9.5 s below is the other reading. She is said to
  have been safer at a higher speed or with the sea dead ahead.
- Maersk Essen: Lpp, from a length of 366 m; breadth and draught; the angle, for "quartering"; no wind sea.
- TopTier: all but the length, the roll period, the following sea and its height. The waves are one ship long, and the
  speed puts their encounter period near half the roll period, as a test of parametric roll would.

Next, one input at a time is changed, and the roll period follows GM. Each entry is the value tried and the maximum Hs
[m] that results. **Bold** means that the sea is accepted, so no warning is given.

{_side_by_side("Changed", variations)}
"""
