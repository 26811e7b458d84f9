from tests.validation.studies.motion import dtc_pdstrip as study


def test_five_motions_at_rest_and_under_way(reference_data):
    runs = study.runs(reference_data)
    assert [run.speed_kn for run in runs] == [0, 16]
    for run in runs:
        assert (run.mean_errors <= study.LIMIT).all(), run.speed_kn
