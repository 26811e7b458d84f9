"""Seas that are judged together get the verdicts that each gets alone."""

import random
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from shipguide import Advisor, Sea
from shipguide.guidance.question import Rules
from shipguide.guidance.witness.findings import HeavyRoll, Witness
from shipguide.sea.validity import Validity
from shipguide.sea.waves import WaveSystem
from shipguide.sea.wind import Wind


def random_sea(draw, rivals=0):
    wind_sea = WaveSystem(draw.uniform(1, 7), draw.uniform(9, 13), draw.uniform(0, 360))
    swell = WaveSystem.swell(draw.uniform(0.02, 4), draw.uniform(10, 18), draw.uniform(0, 360))
    return Sea(
        draw.choice([(wind_sea,), (swell,), (wind_sea, swell)]),
        wind=draw.choice([None, Wind(draw.uniform(0, 60), draw.uniform(0, 360))]),
        depth_m=draw.choice([None, None, 90.0]),
        rivals=tuple(random_sea(draw) for _ in range(rivals)),
    )


@pytest.mark.parametrize(
    ("ship", "count", "options"),
    [("c11", 24, {}), ("feeder", 16, {}), ("c11", 4, {"may_be_off": True}), ("c11", 4, {"witness": Witness(1.08)})],
)
def test_together_as_alone(example, ship, count, options):
    draw, rules, judge = random.Random(count), Rules(example(ship), **options), Advisor()
    speeds = (6.0, rules.condition.ship.service_speed_kn)
    cases = [
        (random_sea(draw, rivals=n % 3 == 0), [(draw.uniform(0, 360), draw.choice(speeds)) for _ in range(1 + n % 2)])
        for n in range(count)
    ]
    cases[0] = replace(cases[0][0], validity=Validity(uncovered="It has ended.")), cases[0][1]
    together = judge.verdicts_in_seas(rules, cases)
    assert together[0].withheld and together[0].cells[0].acceptable is not True
    for (sea, places), found in zip(cases, together, strict=True):
        alone = judge.verdicts(rules, sea, places, less_damping=False)
        assert vars(found) | {"cells": ()} == vars(alone) | {"cells": ()}
        for one, other in zip(found.cells, alone.cells, strict=True):
            for name, value in vars(other).items():
                expected = pytest.approx(value, rel=1e-3, abs=0.011) if isinstance(value, float) else value
                assert getattr(one, name) == expected, name
            assert (one.rate_per_s or 0) == pytest.approx(other.rate_per_s or 0, rel=0.05, abs=1e-30)


def test_what_rows_cannot_stand_for_is_left_unanswered(example):
    rules, sea, now = Rules(example("c11")), Sea.of(3, 12, 0), datetime.now(UTC)
    unfit = [
        (replace(sea, members=(sea,)), [(0, 10)]),
        (Sea((WaveSystem(3, 12, 0, gamma=18),)), [(0, 10)]),
        (sea, [(0, 10), (0, 30)]),
    ]
    *left, plain = Advisor().verdicts_in_seas(rules, [*unfit, (sea, [(0, 10)])])
    assert left == [None] * 3 and plain.source == "database"
    rolled = replace(rules, witness=Witness(rolls=(HeavyRoll(24, 25, now, now, 0, 10),)))
    assert Advisor().verdicts_in_seas(rolled, [(sea, [(0, 10)])]) == [None]
    assert Advisor().verdicts_in_seas(Rules(example("c11").changed(gm_m=3.3)), [(sea, [(0, 10)])]) == [None]
