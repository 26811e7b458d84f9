from dataclasses import replace

import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.formats.ship.file import example_names, read_ship
from shipguide.ship import lever as module
from shipguide.ship.condition import Condition
from shipguide.ship.lever import RANGE_RAD, REACH, fit_lever, shapes
from shipguide.ship.projection import shape_projection
from tests.shapes import DRAUGHT, GM, LENGTH, barge, wall_sided_gz

HEELS_RAD = np.radians([5.0, 10.0, 20.0, 25.0])


@pytest.fixture(scope="module")
def box():
    return fit_lever(barge())


def test_in_calm_water_the_slope_is_gm_and_a_box_is_wall_sided(box):
    assert box.gz_m(np.array(1e-4)) / 1e-4 == pytest.approx(GM, rel=1e-5)
    assert box.gz_m(HEELS_RAD) == pytest.approx(wall_sided_gz(HEELS_RAD), abs=0.01)


@pytest.mark.parametrize("immersion_m", [-1.5, 1.5])
def test_immersion_acts_as_a_change_of_draught(box, immersion_m):
    expected = wall_sided_gz(HEELS_RAD, DRAUGHT + immersion_m)
    assert box.gz_m(HEELS_RAD, np.array([immersion_m, 0.0, 0.0])) == pytest.approx(expected, abs=0.02)


def test_the_lever_is_odd_in_heel_and_held_beyond_its_range(box):
    edge = REACH * box.scales_m * np.array([0.6, 0.0, -0.8])
    assert box.gz_m(-HEELS_RAD, edge) == pytest.approx(-box.gz_m(HEELS_RAD, edge))
    assert box.gz_m(HEELS_RAD, 50 * edge) == pytest.approx(box.gz_m(HEELS_RAD, edge))
    assert box.gz_m(np.array(3.0)) == box.gz_m(np.array(RANGE_RAD))


def test_a_crest_amidships_weakens_a_container_ship_and_a_trough_stiffens_it():
    ship = read_ship("c11")
    lever = fit_lever(Condition(ship, ship.loading()))
    crest, calm, trough = (lever.gz_m(HEELS_RAD, np.array([0.0, 0.0, amplitude])) for amplitude in (3.0, 0.0, -3.0))
    assert (crest < calm).all()
    assert (calm < trough).all()


def assert_fits_from_ballast_to_laden(ship):
    ballast = replace(ship.loading(), draught_m=0.55 * ship.design_draught_m, gm_m=4.0, kg_m=None)
    for loading in (*ship.loadings, ballast):
        assert 0 < fit_lever(Condition(ship, loading)).fit_error_m <= 0.002 * ship.breadth_m


@pytest.mark.parametrize("name", example_names())
def test_the_examples_fit(name):
    assert_fits_from_ballast_to_laden(read_ship(name))


@pytest.mark.parametrize("name", ["dtc", "kcs"])
def test_the_benchmark_hulls_fit(reference_data, name):
    assert_fits_from_ballast_to_laden(read_ship(reference_data / "ships" / f"{name}.toml"))


def test_a_poor_fit_gives_no_guidance(box, monkeypatch):
    monkeypatch.setattr(module, "MAX_FIT_ERROR_PER_BREADTH", 1e-9)
    with pytest.raises(InputError, match="cannot be fitted"):
        fit_lever(barge())


def test_on_a_prism_the_amplitude_is_grims_effective_wave():
    """2 Q sin Q / (π² − Q²) for Q = kL/2 from 1 to 5."""
    amplitude = shape_projection(barge()).of_waves(2 * np.arange(1, 6) / LENGTH, LENGTH / 2)[:, 2]
    assert amplitude == pytest.approx([0.189743, 0.619665, 0.973684, 0.987607, 0.633773], abs=3e-4)


def test_a_level_made_of_the_three_shapes_is_recovered_on_a_ship():
    ship = read_ship("c11")
    projection = shape_projection(Condition(ship, ship.loading()))
    assert projection.weights @ shapes(projection.x_m, ship.lpp_m).T == pytest.approx(np.eye(3), abs=1e-9)
