import pytest
from scipy.stats import binom

from tests.validation.studies.statistics import chi_square_size as study


@pytest.mark.parametrize(
    ("trial", "trials"), [(study.gaussian_record, 100), (study.poisson_records, 60), (study.maxima, 60)]
)
def test_about_one_true_sample_in_twenty_is_rejected(trial, trials):
    low, high = binom.interval(0.98, trials, 0.05)
    for name, rejected in study.rejections(trial, trials).items():
        assert max(low, 1) <= rejected <= high, name


def test_correlated_samples_would_be_rejected_far_too_often():
    (rejected,) = study.rejections(study.every_sample, 20).values()
    assert rejected >= 5
