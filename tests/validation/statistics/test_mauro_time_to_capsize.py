import pytest

from tests.validation.studies.statistics import mauro_time_to_capsize as study


@pytest.mark.parametrize("test", study.REPRODUCIBLE)
def test_tables_3_and_4_give_table_5(test):
    ours, theirs = study.TESTS[test].percentiles_s(), study.TESTS[test].ttc_s
    assert ours[0] == pytest.approx(theirs[0], rel=study.MEDIAN_LIMIT)
    assert ours[1:] == pytest.approx(theirs[1:], abs=study.TAIL_LIMIT_S)


@pytest.mark.parametrize("test", study.REPRODUCIBLE)
def test_a_fit_to_100_drawn_times_finds_the_transient_mode(test):
    found = study.refit(test, 0)
    assert found.fit.r_squared > found.fit.adjusted_r_squared > study.R_SQUARED_LIMIT
    assert study.finds_transient(found)
    assert [mode.name for mode in found.modes] == ["transient", "progressive", "stationary"]
    assert found.percentiles[2].ttc_s == pytest.approx(study.TESTS[test].ttc_s[2], abs=15)
