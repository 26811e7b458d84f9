"""How much the rules beyond r·f restrict in everyday seas, and what the density of a mixed sea costs."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from shipguide import Advisor, Condition, Sea, Situation, WaveSystem, read_ship
from shipguide.guidance.decision import RollingLimit
from shipguide.guidance.question import COURSES_DEG
from shipguide.guidance.rates.sources import Effort
from shipguide.sea.waves import steepest_hs_m
from tests.validation.page import table
from tests.validation.studies.guidance.database import LOADINGS, RESTRICTING_M


@dataclass(frozen=True)
class Judged:
    """By cell. The plain rule is r·f alone, with the f of the whole sea."""

    is_newly_avoided: np.ndarray
    is_marginal: np.ndarray
    lowering: np.ndarray  # of the maximum Hs, where the plain rule restricts at all


def everyday_sea(random: np.random.Generator, is_mixed: bool) -> Sea:
    hs, share = random.uniform(1, 3), random.uniform(0.3, 0.9) if is_mixed else 1.0
    while steepest_hs_m(tp := random.uniform(5, 10 if is_mixed else 16)) < 1.5 * hs * share:
        pass
    first = WaveSystem(hs * share, tp, random.uniform(0, 360))
    if not is_mixed:
        return Sea((first,))
    return Sea((first, WaveSystem.swell(hs * (1 - share**2) ** 0.5, random.uniform(9, 17), random.uniform(0, 360))))


def judged(name: str, loading: str | None, is_mixed: bool, seas: int) -> Judged:
    ship, advisor, random, parts = read_ship(name), Advisor(), np.random.default_rng(0), []
    condition = Condition(ship, ship.loading(loading))
    for _ in range(seas):
        situation = Situation(condition, everyday_sea(random, is_mixed))
        sea, places = situation.sea, [(course, speed) for speed in situation.speeds_kn for course in COURSES_DEG]
        *_, motions = advisor.sources.motions(situation.rules, sea, *np.transpose(places), Effort())
        verdicts = advisor.verdicts(situation.rules, sea, places, neighbours=False)
        plain = RollingLimit(motions.rates, situation.applied_limits, situation.standard, sea.tz_s).max_hs_m
        words, heights = (np.array([getattr(cell, key) for cell in verdicts.cells]) for key in ("verdict", "max_hs_m"))
        parts.append(
            (
                (words == "avoid") & (plain >= sea.hs_m),
                words == "marginal",
                (1 - heights / plain)[plain < RESTRICTING_M],
            )
        )
    return Judged(*map(np.concatenate, zip(*parts, strict=True)))


def section(data: Path, figures: Path) -> str:
    groups = {
        f"`{name}` {loading or ''}".strip(): [judged(name, loading, is_mixed, 40) for is_mixed in (False, True)]
        for name, loading in LOADINGS
    }
    groups["All"] = [
        Judged(*map(np.concatenate, zip(*(vars(each).values() for each in kind), strict=True)))
        for kind in zip(*groups.values(), strict=True)
    ]
    rows = []
    for name, (single, mixed) in groups.items():
        shares = [each.mean() for kind in (single, mixed) for each in (kind.is_newly_avoided, kind.is_marginal)]
        rows.append((name, *(f"{100 * each:.1f} %" for each in (*shares, *np.quantile(mixed.lowering, [0.5, 0.95])))))
    header = (
        "",
        "One system: avoided",
        "Marginal",
        "Mixed: avoided",
        "Marginal",
        "Lower as a rule",
        "In one of twenty",
    )
    return f"""## Everyday seas

Each loading's 168 cells are judged in 40 single systems and in 40 pairs
of wind sea and swell, with Hs from 1 to 3 m. *Avoided* counts the cells that r·f alone would accept, with the f of the
whole sea, and that the severe cautions or [the f of a mixed sea](method.md#several-wave-systems) forbid. The aim is
under 2 % over all the ships. The last two columns give by how much those rules lower the maximum Hs in the mixed seas,
where it is under {RESTRICTING_M:g} m.

{table(header, rows)}
"""
