"""The maximum Hs on hulls generated from main particulars, against that on the real DTC and KCS."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from shipguide.base.constants import Floats
from shipguide.guidance.standard import Limits
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition
from tests.validation.page import image, plot, table
from tests.validation.references import condition
from tests.validation.studies.ship.generated_hull import LOADINGS, generated_twin
from tests.validation.verdicts import FROM_DEG, verdicts

PERIODS_S = (10.0, 14.0)
PLACES = tuple((float(angle), speed) for speed in (0.0, 8.0, 16.0, 24.0) for angle in range(0, 181, 30))
LIMITS = Limits(roll_deg=20.0)
ORDINARY_HS_M = 12.0  # cells that allow more on both hulls seldom decide anything


@dataclass(frozen=True, eq=False)
class Comparison:
    real_m: Floats
    other_m: Floats

    @property
    def errors(self) -> Floats:
        """Relative, in the cells that matter. Positive is unsafe."""
        return (self.other_m / self.real_m - 1)[np.minimum(self.real_m, self.other_m) <= ORDINARY_HS_M]

    @classmethod
    def joined(cls, parts: Sequence["Comparison"]) -> "Comparison":
        return cls(np.concatenate([p.real_m for p in parts]), np.concatenate([p.other_m for p in parts]))


def max_heights(
    loaded: Condition, periods_s: Sequence[float], places: Sequence[tuple[float, float]], seed: int = 0
) -> Floats:
    seas = (Sea.of(1.0, period, FROM_DEG) for period in periods_s)
    return np.array([cell.max_hs_m for sea in seas for cell in verdicts(loaded, sea, places, LIMITS, seed)])


def _row(name: str, comparison: Comparison) -> tuple[object, ...]:
    errors = comparison.errors
    spread = (f"{round(100 * error):+d}%" for error in np.quantile(errors, (0, 0.05, 0.5, 0.95, 1)))
    return (name, len(errors), *spread, f"{np.mean(np.abs(errors) <= 0.1):.0%}")


def section(data: Path, figures: Path) -> str:
    path, twins, repeats = figures / "generated-polar.png", {}, []
    for name, loading in LOADINGS:
        real = condition(data, name, loading)
        heights = max_heights(real, PERIODS_S, PLACES)
        twins[f"{real.ship.name} {loading}"] = Comparison(heights, max_heights(generated_twin(real), PERIODS_S, PLACES))
        repeats.append(Comparison(heights, max_heights(real, PERIODS_S, PLACES, seed=1)))
    with plot(path, 1, len(twins)) as axes:
        for panel, (title, twin) in zip(axes, twins.items(), strict=True):
            panel.plot(twin.real_m, twin.other_m, "o", label="one cell")
            panel.plot((0, 20), (0, 20), "k", linewidth=0.7, label="equal")
            panel.set(title=title, xlabel="maximum Hs, real hull [m]", ylabel="generated hull [m]")
    totals = {"All": Comparison.joined(list(twins.values())), "Real hulls, another seed": Comparison.joined(repeats)}
    rows = [_row(*named) for named in (twins | totals).items()]
    header = ("Ship", "Cells", "Least", "5 %", "Median", "95 %", "Most", "Within 10 %")
    return f"""## Maximum Hs on generated hulls

The same ships, with the same GM, on their real hulls and on hulls generated from the block coefficient alone. The
generator was shaped with these two hulls in view, so **expect larger errors on other ships.**

The cells are wave angles every 30°, speeds every 8 kn up to 24 kn, and
standard seas of Tp {" and ".join(f"{period:g}" for period in PERIODS_S)} s, with limits of {LIMITS.roll_deg:g}° and
{LIMITS.acceleration_g:g} g. Those where either hull allows at most {ORDINARY_HS_M:g} m are counted.

The table gives the excess of the generated hull's maximum Hs over the real one's: **positive is unsafe**. Its last row
is the scatter of the simulation alone.

{table(header, rows)}

{image(path, "Maximum Hs on generated against real hulls")}
"""
