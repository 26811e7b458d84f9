import pytest

from tests.validation.studies.ship import hydrostatics as study


@pytest.mark.parametrize("name", ["DTC", "KCS"])
def test_volume(reference_data, name):
    computed, published = study.volumes_m3(reference_data)[name]
    assert computed == pytest.approx(published, rel=study.VOLUME_LIMIT)


@pytest.mark.parametrize("name", ["DTC at 14 m", "DTC at 12 m", "KCS"])
def test_metacentre(reference_data, name):
    computed, reference = study.metacentres_m(reference_data)[name]
    assert computed == pytest.approx(reference, abs=study.KM_LIMIT_M)
