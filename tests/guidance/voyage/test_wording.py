"""A passage in words: marginal spans, figures beside their limit, and the standard."""

from dataclasses import replace

import pytest

from shipguide.guidance.standard import DEFAULT_R2
from shipguide.guidance.voyage import wording
from tests.guidance.voyage.test_keeping_clear import judge_of
from tests.guidance.voyage.test_moments import EAST, check, forecast_of, rules_of


@pytest.fixture(scope="module")
def rules():
    return rules_of("c11")


def passage_in(rules, height_m, allowed_m):
    forecast = forecast_of(lambda _, __, hours: (height_m(hours), 12, 270))
    return check(rules, EAST, forecast, judge_of(lambda *_: allowed_m)).passage


def test_marginal_hours_are_grouped_into_spans_with_their_least_margin(rules):
    passage = passage_in(rules, lambda h: 4.8 if h == 5 else 4.5 if 1 <= h < 7 or 10 <= h < 11 else 2, 5)
    first, second = wording.marginal_spans(passage)
    assert first == "MARGINAL 10 Jan 01:00 to 10 Jan 07:00 (6 h). Least to spare: 0.2 m, at 10 Jan 05:00."
    assert second.startswith("MARGINAL 10 Jan 10:00 to 10 Jan 11:00 (1 h).")


@pytest.mark.parametrize("hs_m", [6.96, 7.01, 7.04])
def test_a_sea_within_a_tenth_of_its_limit_is_shown_on_the_side_of_its_verdict(rules, hs_m):
    step = passage_in(rules, lambda _: hs_m, 7.02).steps[0]
    row = dict(zip(wording.STEP_HEADINGS, wording.step_row(step), strict=True))
    assert (float(row["Hs [m]"]) > float(row["Allowed Hs"].removesuffix(" m"))) == (hs_m > 7.02)
    assert ("just under the limit" in wording.describe_step(step)) == (hs_m < 7.02)


@pytest.mark.parametrize(("times", "end"), [(1, ")"), (1000, "1,000 times laxer"), (0.4, "2.5 times stricter")])
def test_the_standard_is_named_only_where_it_is_not_the_default(rules, times, end):
    rules = replace(rules, standard=replace(rules.standard, r2=times * DEFAULT_R2))
    assert wording.limits_in_words(rules).removesuffix(" than the default").endswith(end)
