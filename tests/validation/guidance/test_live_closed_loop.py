import pytest

from shipguide import Sea, simulate
from shipguide.live.alerts import GROWTH
from tests.validation.studies.guidance.live_alerts import PERIOD_LIMIT, hear, loaded, parametric_loop, resonant_loop


def test_a_listener_finds_the_trainers_roll_period_against_a_wrong_loading():
    heard, true_s = resonant_loop()
    assert (heard["finding"], heard["rejected"]) == ("natural", 0)
    assert heard["roll_period_s"] == pytest.approx(true_s, rel=PERIOD_LIMIT)
    assert "GM may be" in heard["warnings"][0]


def test_a_listener_raises_the_growth_alert_before_the_trainer_passes_the_limit():
    heard, warning_s = parametric_loop()
    assert heard["limit_passed_s"] is not None
    assert warning_s > 0


def test_a_benign_hour_raises_at_most_one_false_alert():
    """False alerts do happen: the study counts them over 100 hours."""
    condition, _, limit_deg = loaded("post-panamax", "high-gm")
    motion = simulate(condition, Sea.of(4, 13, 90), 0, 12, 1.0, seed=101)
    assert abs(motion.roll_deg).max() > 4
    assert hear(motion.time_s, motion.roll_deg, limit_deg).count(GROWTH) <= 1
