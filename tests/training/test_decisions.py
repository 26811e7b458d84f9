"""Judging decisions, against a made-up polar: only courses from 150° to 210° are better than the rest."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from shipguide.formats.scenario.file import read_scenario
from shipguide.training import decisions
from shipguide.training.helm import Order


@pytest.mark.parametrize(
    ("orders", "inside_s", "best_m", "unheeded_s"),
    [
        ([], 1800, 99, 1800),
        ([Order(40, 170)], 400, 99, 40),
        ([Order(40, 100), Order(100, None, 5)], 1800, 99, 1800),
        ([Order(40, 170), Order(100, None, 5), Order(200, 90)], 300, 99, 140),
        ([Order(0, 170)], 1000, 99, 400),
        ([Order(40, 170)], 1800, 2, 40),
        ([], 1800, 2, 1800),
        ([], 0, 99, 0),
    ],
    ids=["holds on", "slow turn", "no better", "turns back", "lingers", "least bad", "not least bad", "never inside"],
)
def test_only_time_not_spent_getting_out_counts(monkeypatch, orders, inside_s, best_m, unheeded_s):
    monkeypatch.setattr(decisions, "allowed_m", lambda _, course, speed: np.where(abs(course - 180) <= 30, best_m, 1.0))
    scenario = replace(read_scenario("following-swell"), course_deg=90)
    sea, best = scenario.sea_at(1800), SimpleNamespace(course_deg=180, speed_kn=10, max_hs_m=best_m)
    offers = (best,) if best_m > sea.hs_m else ()
    advice = SimpleNamespace(situation=SimpleNamespace(sea=sea), alternatives=offers, least_bad=best)
    margins = np.where(np.arange(1800) < inside_s, -1.0, 1.0)
    assert decisions.unheeded_s(scenario, orders, [(slice(0, 1800), advice)], margins) == unheeded_s
