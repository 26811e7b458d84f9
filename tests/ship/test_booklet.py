import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.formats.ship.file import read_document, ship_of
from shipguide.guidance.identity import LoadingFigures
from shipguide.motion.vessel import Vessel
from shipguide.ship.condition import Condition
from shipguide.ship.stability import StillWave, stability

HEELS = np.arange(5.0, 61.0, 5.0)


def curve(heel_deg, gm_m=0.9):
    """A smooth curve that is not the hull's."""
    heel = np.radians(heel_deg)
    return np.sin(heel) * (gm_m + 0.8 * heel**2 - 1.6 * heel**4)


def loaded(heels=None, gz=None, **keys):
    document = read_document("feeder")[3]
    if heels is not None:
        keys |= {
            "booklet_heel_deg": list(map(float, heels)),
            "booklet_gz_m": (curve(heels) if gz is None else gz).tolist(),
        }
    document["loading"] = [{key: value for key, value in (document["loading"][0] | keys).items() if value is not None}]
    ship = ship_of(document, Path(), "feeder")
    return Condition(ship, ship.loading())


def test_calm_water_is_the_booklets_and_the_change_in_waves_the_hulls():
    plain, booked, wave = loaded(), loaded(HEELS), StillWave(4, 130, 65)
    assert np.abs(stability(plain).gz_m[1:] - curve(HEELS)).max() > 0.2
    assert stability(booked).gz_m[1:] == pytest.approx(curve(HEELS), abs=1e-6)
    changes = [stability(each, wave).gz_m - stability(each).gz_m for each in (plain, booked)]
    assert changes[1] == pytest.approx(changes[0], abs=1e-6)
    own, simulated = Vessel(plain).lever, Vessel(booked).lever
    between = np.arange(1.0, 50.0, 3.0)
    assert simulated.gz_m(np.radians(between)) == pytest.approx(curve(between), abs=0.02)
    assert np.array_equal(simulated.coefficients[1:], own.coefficients[1:])
    assert not any("booklet" in note for note in booked.notes())


def test_a_new_gm_moves_the_curve_and_a_new_draught_takes_only_shortfalls():
    assert stability(loaded(HEELS).changed(gm_m=1.5)).gz_m[1:] == pytest.approx(curve(HEELS, 1.5), abs=1e-6)
    generous = loaded(HEELS, np.sin(np.radians(HEELS)) * (0.9 + 4 * np.radians(HEELS) ** 2)).changed(draught_m=6.5)
    assert (stability(generous).gz_m <= stability(loaded().changed(draught_m=6.5)).gz_m + 1e-9).all()
    assert any("are for a draught of 7.3 m" in note for note in generous.notes())


@pytest.mark.parametrize(
    ("of_gm_m", "used_gm_m", "words"), [(1.3, 0.9, "is lowered"), (0.6, 0.6, "lower curve is used")]
)
def test_of_a_curve_and_a_gm_that_differ_the_lower_is_used(of_gm_m, used_gm_m, words):
    condition = loaded(HEELS, curve(HEELS, of_gm_m))
    assert stability(condition).gz_m[1:] == pytest.approx(curve(HEELS, used_gm_m), abs=0.003)
    assert any(words in note for note in condition.notes())
    heels = np.arange(10.0, 50.0, 5.0)
    assert Vessel(condition).lever.gz_m(np.radians(heels)) == pytest.approx(curve(heels, used_gm_m), abs=0.03)


def test_a_short_curve_never_rises_after_its_end():
    condition = loaded(HEELS[:5])
    assert (np.diff(stability(condition).gz_m[5:]) <= 1e-9).all()
    assert any("ends at 25°" in note for note in condition.notes())


def test_gm_comes_from_the_booklets_km():
    hull_km_m = loaded().upright.km_m
    condition = loaded(gm_m=None, kg_m=hull_km_m - 1.5, booklet_km_m=hull_km_m - 0.5, booklet_displacement_t=11_000)
    assert (condition.gm_m, condition.stated_kg_m, condition.displacement_t) == pytest.approx(
        (1, hull_km_m - 1.5, 11_000)
    )
    assert stability(condition, heel_deg=np.array([1.0])).gz_m[0] == pytest.approx(np.radians(1), rel=0.03)
    assert any("displacement is 11,000 t" in note for note in condition.notes())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"heels": HEELS, "gz": curve(HEELS, 10)}, "not KN"),
        ({"heels": HEELS, "gz": curve(HEELS[1:])}, "11 levers for 12 angles"),
        ({"heels": HEELS[::-1]}, "must rise"),
        ({"heels": np.radians(HEELS[1::2])}, "the last at least 20"),
        ({"booklet_km_m": 33.0}, "Check the unit"),
    ],
)
def test_figures_that_cannot_be_this_loadings(arguments, words):
    with pytest.raises(InputError, match=words):
        loaded(**arguments)


def test_no_stored_result_of_another_curve_applies():
    plain, one, other = map(LoadingFigures.of, (loaded(), loaded(HEELS), loaded(HEELS, 0.99 * curve(HEELS))))
    assert len({each.fingerprint for each in (plain, one, other)}) == len({plain, one, other}) == 3
    assert [one.distance(each, 17.0) for each in (one, plain, other)] == [0, np.inf, np.inf]
    assert plain.distance(one, 17.0) == np.inf
    assert LoadingFigures.from_document(json.loads(json.dumps(one.document()))) == one
    assert "booklet" not in plain.document()
    condition = loaded(HEELS)
    assert LoadingFigures.of(Condition(condition.ship, replace(condition.loading, **vars(one)))) == one
