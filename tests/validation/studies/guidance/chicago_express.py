"""Why the roll computed for Chicago Express is less than that reported: the unknown inputs, changed in turn."""

from dataclasses import replace
from pathlib import Path

from shipguide.guidance.question import Rules
from shipguide.guidance.standard import Limits, Standard
from shipguide.ship.condition import Condition
from tests.validation.page import table
from tests.validation.studies.guidance.accidents import CHICAGO_EXPRESS, judged, loaded
from tests.validation.verdicts import model

REPORTED_DEG = 35.0
WORST_SEA = {"roll_period_s": 12.2, "hs_m": 8.5, "angle_deg": 120.0, "swell": True}
CHANGES: dict[str, dict[str, float]] = {
    "As in the last section": {},
    "Roll period 11 s": {"roll_period_s": 11.0},
    "Roll period 12.2 s, the waves' peak period": {"roll_period_s": 12.2},
    "Roll period 15 s": {"roll_period_s": 15.0},
    "GM 7.6 m": {"gm_m": 7.6},
    "GM 7.8 m": {"gm_m": 7.8},
    "Hs 8.5 m": {"hs_m": 8.5},
    "Waves at 120°": {"angle_deg": 120.0},
    "Waves on the beam": {"angle_deg": 90.0},
    "A narrow swell of 8.5 m at 120°, and a roll period of 12.2 s": WORST_SEA,
    "Bilge keels half as long": {"keel_share": 0.5},
    "No bilge keels": {"keel_share": 0.0},
    "That swell and period, with keels half as long": {**WORST_SEA, "keel_share": 0.5},
}


def expected_roll_deg(keel_share: float = 1.0, **changes: float) -> float:
    """The largest in three hours. `keel_share` is of the assumed keels' length."""
    inputs = replace(CHICAGO_EXPRESS.inputs, **changes)  # type: ignore[arg-type]
    condition = loaded(CHICAGO_EXPRESS, inputs.gm_m).changed(roll_period_s=inputs.roll_period_s)
    keel = replace(condition.ship.bilge_keel, length_m=keel_share * condition.ship.bilge_keel.length_m)
    condition = Condition(replace(condition.ship, bilge_keel=keel), condition.loading)
    cell = judged(Rules(condition, Limits(roll_deg=CHICAGO_EXPRESS.roll_limit_deg), Standard()), inputs.sea, inputs)
    assert cell.expected_roll_deg is not None
    return cell.expected_roll_deg


def section(data: Path, figures: Path) -> str:
    rows = [(name, f"{expected_roll_deg(**changes):.0f}") for name, changes in CHANGES.items()]
    vessel = model(loaded(CHICAGO_EXPRESS, CHICAGO_EXPRESS.inputs.gm_m)).vessel
    return f"""## The roll of Chicago Express

She rolled more than {REPORTED_DEG:g}°, and shipguide expects {rows[0][1]}°. Her roll period, her bilge keels and
the sea at that moment are unknown, so each row changes one or more of them.

{table(("Changed", "Expected three-hour roll [°]"), rows)}

- **The roll period and GM do not explain it.** She is already near resonance, and her GM is so large that an error of a
  decimetre does nothing.
- **A worse sea could explain it**: waves nearer the beam, or a narrow swell at her own period.
- **The damping could explain most of it.** Her breadth is {vessel.ikeda.breadth_m / vessel.ikeda.draught_m:.1f} times
  her draught, which is beyond the range of Ikeda's method and of the ships by which it is
  [reduced](#bilge-keels-at-large-angles).

The case cannot tell too much damping from a worse sea, or from a rare group of waves. **The roll of a stiff ship at
a shallow draught may be underestimated by a third.** The warning is given all the same.
"""
