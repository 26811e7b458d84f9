"""Which GMs are offered, by what each is judged, and which is best."""

import math
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from shipguide import Ballast, Cell, Condition, InputError, Limits, Passage, Plan, Route, Rules, Sea, Voyage
from shipguide.guidance.ballast import wording
from shipguide.guidance.ballast.intact import HEELS_DEG, OWN_MINIMUM, LeastGm, least_gm, least_gm_of_curve
from shipguide.guidance.ballast.options import gm_range_m, gms_to_try_m, rules_at
from shipguide.guidance.ballast.study import gm_of
from shipguide.guidance.grounds import Reason, Withheld
from shipguide.guidance.standard import class_roll_deg
from shipguide.guidance.voyage.passage import Step
from shipguide.guidance.witness.findings import HeavyRoll, Witness

START, HEELS = datetime(2026, 1, 10, tzinfo=UTC), np.radians(HEELS_DEG)
COS_30, COS_40 = math.cos(math.radians(30)), math.cos(math.radians(40))


def wall_sided(bm_m):
    return np.sin(HEELS) * (1 + bm_m / 2 * np.tan(HEELS) ** 2)


def falling(by_m, from_deg):
    return np.sin(HEELS) - by_m * np.maximum(HEELS - math.radians(from_deg), 0)


@pytest.mark.parametrize(
    ("gz_m", "least_m", "criterion"),
    [
        (wall_sided(10), 0.15, "GM of 0.15"),
        (wall_sided(2), (0.055 - (1 / COS_30 + COS_30 - 2)) / (1 - COS_30), "up to 30°"),
        (falling(3, 30), (0.03 + 1.5 * math.radians(10) ** 2) / (COS_30 - COS_40), "30° to 40°"),
    ],
)
def test_the_least_gm_is_that_of_the_closed_form(gz_m, least_m, criterion):
    found = least_gm_of_curve(gz_m, 1.0, 12.0)
    assert least_m - 0.001 <= found.gm_m <= least_m + 0.011
    assert criterion in found.criterion


def test_a_curve_that_peaks_too_early_at_every_gm_has_no_least():
    found = least_gm_of_curve(falling(6, 15), 1.0, 5.0)
    assert math.isinf(found.gm_m)


def test_her_own_minimum_counts_only_where_it_is_higher(example):
    condition = example("c11")
    own = [least_gm(Condition(condition.ship, replace(condition.loading, min_gm_m=each))) for each in (1.234, 0.1)]
    assert own[0] == (1.24, OWN_MINIMUM)
    assert own[1].gm_m >= 0.15
    assert "IS Code" in own[1].criterion


def test_the_gms_span_the_range_and_begin_with_the_present_one(example):
    assert gm_range_m(example("c11")) == (1.75, 3.75)
    assert gm_range_m(example("c11"), (4.0, None)) == (4.0, 4.0)
    assert gms_to_try_m(1.0, 4.2, 2.2) == [2.2, 1.8, 2.7, 1.4, 3.2, 1.0, 3.7, 4.2]
    assert sorted(gms_to_try_m(1.0, 4.1, 1.1)) == [1.0, 1.1, 1.6, 2.1, 2.6, 3.1, 3.6, 4.1]
    assert gms_to_try_m(1.0, 4.5, 0.3) == [1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5]
    assert gms_to_try_m(3.0, 3.0, 2.0) == [3.0]
    assert gms_to_try_m(math.inf, 3.0, 2.0) == []


@pytest.mark.parametrize(("given", "words"), [((3, 2), "above the highest"), ((-1, 2), "lowest"), ((1, 30), "keel")])
def test_what_is_no_range_is_refused(example, given, words):
    with pytest.raises(InputError, match=words):
        gm_range_m(example("c11"), given)


def test_the_period_follows_gm_and_what_she_has_shown_stays_behind(example):
    shown = Witness(1.1, (HeavyRoll(18, 25, START, START, 90, 12),), roll_ratio=1.25)
    changed = rules_at(Rules(example("c11"), witness=shown), 2.75 / 4)
    assert changed.condition.loading.roll_period_s == pytest.approx(2 * 25.1)
    assert changed.witness == Witness(roll_ratio=1.25)
    assert changed.applied_limits.roll_deg == 20


def test_the_roll_limit_never_rises_above_the_present_one(example):
    ship = example("c11").ship
    present = Condition(ship, replace(ship.loading(), roll_limit_deg=None))
    assert class_roll_deg(present.changed(gm_m=4.5)) > class_roll_deg(present) + 2
    for witness in (Witness(), Witness(roll_ratio=1.25)):
        rules = Rules(present, witness=witness)
        assert rules_at(rules, 4.5).applied_limits == rules.applied_limits
    assert rules_at(Rules(present), 1.5).applied_limits.roll_deg == class_roll_deg(present.changed(gm_m=1.5))
    assert rules_at(Rules(present, Limits(roll_deg=math.inf)), 4.5).applied_limits.roll_deg is None


def test_a_gm_that_fits_no_ship_is_left_out(example):
    with pytest.raises(InputError, match="fit no ship"):
        rules_at(Rules(example("c11")), 12.0)


@pytest.fixture
def study(example):
    """Of passages that are written an hour a letter: clear, marginal, over the standard, danger, unknown, withheld."""
    cells = {
        "c": Cell(0, 10, True, 9.0),
        "C": Cell(0, 10, True, 14.0),
        "m": Cell(0, 10, True, 5.1, verdict="marginal"),
        "o": Cell(0, 10, False, 4.5),
        "d": Cell(0, 10, False, 3.0, danger=True),
    }

    def voyage(gm_m, hours):
        old = Withheld(Reason.CROSSES_LAND, "A leg crosses land.")
        steps = [
            Step(START + timedelta(hours=n), 0, 0, n, 1, 0, 10, 10, 1, Sea.of(5, 12, 0), cells.get(letter))
            for n, letter in enumerate(hours + hours[-1])
        ]
        steps = [replace(step, withheld=old) for step in steps] if "w" in hours else steps
        return Voyage(Rules(example("c11").changed(gm_m=gm_m)), Plan(Route("", ())), Passage.of((), steps))

    def make(by_gm):
        voyages = {gm_m: voyage(gm_m, hours) for gm_m, hours in by_gm.items()}
        return Ballast(voyages[2].rules, (1, 4), LeastGm(0.15, ""), tuple(by_gm), (), voyages[2], (*voyages.values(),))

    return make


@pytest.mark.parametrize(
    ("by_gm", "best_m"),
    [
        ({1: "CCC", 2: "ccc", 3: "CCC"}, 2),
        ({2: "ooc", 3: "ccc", 4: "CCC"}, 3),
        ({2: "cmc", 3: "cmc", 4: "ccc"}, 4),
        ({1: "ooo", 2: "dcc"}, 1),
        ({1: "uuc", 2: "occ"}, 2),
        ({1: "uuu", 2: "ddd"}, 2),
        ({2: "oou", 3: "ccu"}, 3),
        ({2: "uuu", 3: "uuu"}, None),
        ({2: "ocw", 3: "ccw"}, None),
    ],
)
def test_the_best_is_the_smallest_change_among_those_that_serve_best(study, by_gm, best_m):
    ballast = study(by_gm)
    assert (ballast.best and gm_of(ballast.best)) == best_m
    assert wording.headline(ballast).startswith("No GM is called best") is (best_m is None)


def test_a_best_gm_with_unknown_hours_is_not_called_safe_and_an_unfinished_study_has_none(study):
    ballast = study({2: "oou", 3: "ccu"})
    assert "UNKNOWN: 1 h could not be judged; do not take that as safe" in wording.headline(ballast)
    assert replace(ballast, gms_m=(2, 3, 4)).best is None
    assert wording.row(study({2: "uu"}).present)[1:3] == ["unknown", "unknown"]
