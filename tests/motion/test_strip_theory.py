import numpy as np
import pytest

from shipguide.motion.strip_theory import HEAVE, PITCH, SWAY, StripTheory
from shipguide.sea.dispersion import encounter_frequency
from tests.shapes import BREADTH, LENGTH, barge


@pytest.fixture(scope="module")
def theory():
    return StripTheory(barge())


def test_encounter_frequency_in_head_beam_and_overtaken_seas():
    assert encounter_frequency(np.ones(3), np.radians([180, 90, 0]), 2 * 9.81) == pytest.approx([3, 1, -1])


def test_slow_motion_meets_the_waterplanes_stiffness(theory):
    impedance = theory.impedance(np.array([1e-3]), 0.0)[0].real
    assert impedance[HEAVE, HEAVE] == pytest.approx(1025 * 9.81 * LENGTH * BREADTH, rel=1e-3)
    assert impedance[PITCH, PITCH] == pytest.approx(1025 * 9.81 * LENGTH**3 * BREADTH / 12, rel=2e-3)


def test_at_rest_the_impedance_is_symmetric_and_takes_energy(theory):
    for impedance in theory.impedance(np.array([0.4, 0.8]), 0.0):
        size = np.sqrt(np.abs(np.diag(impedance)))
        assert np.abs((impedance - impedance.T) / np.outer(size, size)).max() < 0.02
        assert (np.diag(impedance).imag > 0).all()


def test_a_negative_frequency_gives_the_conjugate(theory):
    ahead, astern = theory.impedance(np.array([0.5, -0.5]), 6.0)
    assert astern == pytest.approx(ahead.conj())


@pytest.mark.parametrize("motion", [SWAY, HEAVE])
def test_beam_sea_force_and_damping_obey_haskinds_relation(theory, motion):
    """Per metre of a symmetric section, damping = ω |force|² / (ρ g²)."""
    omega = theory.strips.omega_rad_s[[15, 18, 21]]
    force = theory.forces(omega, np.full(3, np.pi / 2), omega, 0.0)[:, motion] / LENGTH
    damping = theory.impedance(omega, 0.0)[:, motion, motion].imag / omega / LENGTH
    assert damping == pytest.approx(omega * np.abs(force) ** 2 / (1025 * 9.81**2), rel=0.03)
