from tests.validation.studies.guidance import chicago_express as study


def test_the_keels_could_explain_the_reported_roll_and_the_roll_period_cannot():
    assert study.expected_roll_deg(roll_period_s=12.2) < 0.6 * study.REPORTED_DEG
    assert study.expected_roll_deg(keel_share=0.0) > 0.9 * study.REPORTED_DEG
