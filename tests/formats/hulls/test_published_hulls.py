"""The benchmark hulls against their published hydrostatics."""

import pytest

from shipguide.formats.ship.file import read_ship


def hydrostatics(ship):
    """Volume, LCB, KB and KM at the design draught."""
    hull, draught = ship.hull, ship.design_draught_m
    area, moment = hull.immersed(draught)
    volume = area @ hull.dx_m
    kb = moment @ hull.dx_m / volume
    bm = 2 / 3 * hull.half_breadths_at(draught) ** 3 @ hull.dx_m / volume
    return volume, area * hull.x_m @ hull.dx_m / volume, kb, kb + bm


def test_dtc(reference_data):
    volume, lcb, _, _ = hydrostatics(read_ship(reference_data / "ships" / "dtc.toml"))
    assert volume == pytest.approx(173_400, rel=3e-3)
    assert lcb == pytest.approx(174.04, abs=0.2)


def test_kcs(reference_data):
    ship = read_ship(reference_data / "ships" / "kcs.toml")
    volume, lcb, _, km = hydrostatics(ship)
    assert volume == pytest.approx(52_030, rel=3e-3)
    assert lcb == pytest.approx(111.60, abs=0.2)
    assert km == pytest.approx(14.92, abs=0.1)
    assert ship.hull.z_m.max() == pytest.approx(19)


def test_s175_loads_although_its_offsets_end_below_the_deck(reference_data):
    ship = read_ship(reference_data / "ships" / "s175.toml")
    volume, _, kb, km = hydrostatics(ship)
    assert volume == pytest.approx(24_009, rel=3e-3)
    assert kb == pytest.approx(5.207, abs=0.02)
    assert km - 9.55 == pytest.approx(0.996, abs=0.03)
    assert ship.hull.top_m == pytest.approx(11)
