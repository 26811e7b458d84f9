"""A database's figures for many seas in one go, since a sea by itself costs far more in calls than in arithmetic."""

from collections.abc import Sequence

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.guidance import surf_riding
from shipguide.guidance.hazards import Figures
from shipguide.guidance.question import Rules
from shipguide.guidance.rates.sources import Effort, Stored, from_database_by_row
from shipguide.guidance.variants import Variant, variants_of
from shipguide.sea.mixture import Mixture, Seas
from shipguide.sea.waves import Sea


def is_plain(sea: Sea) -> bool:
    """Whether rows of wave systems hold all that is judged of it: it has no ensemble and no spectrum."""
    return not (sea.members or any(each.has_spectrum for each in (sea, *sea.rivals)))


def figures_in_seas(
    rules: Rules, stored: Stored, seas: Sequence[Sea], owners: Integers, courses: Floats, speeds: Floats, effort: Effort
) -> tuple[Figures, np.ndarray]:
    """The worst of all variants at places that each lie in one of the seas, and which of them the database answers.

    The seas are plain, and have the same number of rivals.
    """
    by_sea = [variants_of(sea, rules.may_be_off, rules.least_depth_m, rules.witness.period_share) for sea in seas]
    hs_m, cases, inside = np.array([sea.hs_m for sea in seas])[owners], [], np.ones(len(owners), bool)
    for variants in zip(*by_sea, strict=True):
        for turn_deg in variants[0].turns_deg:
            effort.heed()
            figures, answered = _in_variants(rules, stored, variants, owners, (courses + turn_deg) % 360.0, speeds)
            own_m = np.array([each.hs_m for each in variants])[owners]
            if len(other := np.flatnonzero(own_m != hs_m)):
                figures = figures.patched(other, figures[other].scaled(hs_m[other] / own_m[other]))
            cases.append(figures)
            inside &= answered
    return Figures.worst_of(cases), inside


def _in_variants(
    rules: Rules, stored: Stored, variants: Sequence[Variant], owners: Integers, courses: Floats, speeds: Floats
) -> tuple[Figures, np.ndarray]:
    condition, seas = rules.condition, [each.sea for each in variants]
    winds = np.array([(sea.wind.speed_kn, sea.wind.from_deg) if sea.wind else (np.nan, np.nan) for sea in seas])[owners]
    rows, shapes = Seas.of(seas)[owners], Seas.of([sea.unit() for sea in seas])[owners]
    share = variants[0].period_share
    motions, inside = from_database_by_row(stored, condition, rows, courses, speeds, np.nan_to_num(winds), share)
    zone_m = np.full(len(owners), np.inf)
    for n in range(len(seas)) if np.isfinite(surf_riding.critical_speed_kn(condition.ship.lpp_m)) else ():
        own = owners == n
        zone_m[own] = surf_riding.max_hs_m(condition, seas[n], courses[own], speeds[own])
    hs_m, mixture = np.array([each.hs_m for each in variants])[owners], Mixture.of_systems(shapes.hs_m, shapes.tz_s)
    return Figures.by_place(rules, mixture, hs_m, winds[:, 0], zone_m, motions), inside
