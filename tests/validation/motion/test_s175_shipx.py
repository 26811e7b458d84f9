from tests.validation.studies.motion import s175_shipx as study


def test_heave_and_pitch_at_every_speed_and_heading(reference_data):
    runs = study.runs(reference_data)
    assert len(runs) == 5
    for run in runs:
        assert (run.worst_heading <= study.LIMIT).all(), run.speed_kn
