"""A spectrum in place of a JONSWAP system."""

from dataclasses import replace

import numpy as np
import pytest

from shipguide.formats.ship.file import read_ship
from shipguide.guidance.rates.direct import count_rate
from shipguide.guidance.rates.model import Encounter
from shipguide.motion.patches import ANGLES_DEG, patch_variances
from shipguide.sea.spectrum import Spectrum, blend_spectra
from shipguide.sea.waves import Sea, WaveSystem
from shipguide.ship.condition import Condition


def tabled(*systems, ratio=1.03, step_deg=5.0):
    frequencies, directions = ratio ** np.arange(-40, 90) / systems[0].tp_s, np.arange(0.0, 360.0, step_deg)
    density = Sea(systems).density(2 * np.pi * frequencies, directions) * 2 * np.pi * np.pi / 180
    return Spectrum.of(frequencies, directions, density)


def test_a_tabled_jonswap_has_its_figures_and_patches():
    system = WaveSystem(6, 12, 250)
    spectrum = tabled(system)
    for name in ("hs_m", "tp_s", "from_deg", "tz_s", "t1_s"):
        assert getattr(spectrum, name) == pytest.approx(getattr(system, name), rel=0.004)
    ours, theirs = (patch_variances(Sea((each,)), 37.0) for each in (spectrum, system))
    assert np.abs(ours - theirs).sum() < 0.02 * theirs.sum()


@pytest.mark.parametrize("course", [0.0, 2.5, 123.4])
def test_a_bin_narrower_than_a_patch_keeps_its_energy(course):
    density = np.zeros((360, 3))
    density[359, 1] = 1.0
    spike = Spectrum.of(np.array([0.0999, 0.1, 0.1001]), np.arange(360.0), density)
    assert patch_variances(Sea((spike,)), course).sum() == pytest.approx(1 / 16)


def test_an_encounter_turns_a_lopsided_spectrum_and_never_mirrors_it():
    sea = Sea((tabled(WaveSystem(5, 10, 0), WaveSystem.swell(3, 16, 100)),))
    for course in (60.0, 300.0):
        met = patch_variances(Encounter.of(sea, course, 10).sea, 0.0)
        assert met == pytest.approx(patch_variances(sea, course), abs=1e-8)
        assert np.abs(met - met[-np.arange(len(ANGLES_DEG))]).sum() > 0.01
    higher = Sea((replace(sea.systems[0], hs_m=8.0),))
    assert Encounter.of(higher, 60, 10) == Encounter.of(sea, 60, 10)
    other = Sea((replace(sea.systems[0], bins=tabled(WaveSystem(5, 10, 0)).bins),))
    assert Encounter.of(other, 60, 10).seed(0) != Encounter.of(sea, 60, 10).seed(0)


def test_blending_keeps_both_seas():
    mean = blend_spectra([tabled(WaveSystem(4, 10, 350)), tabled(WaveSystem(4, 10, 10))], [1, 1])
    assert (mean.hs_m, np.cos(np.radians(mean.from_deg))) == pytest.approx((4, 1), abs=0.01)


def test_a_tabled_jonswap_gives_the_same_rate():
    ship, system = read_ship("post-panamax"), WaveSystem(5.5, 14, 180)
    condition = Condition(ship, ship.loading())
    theirs, ours = (
        count_rate(condition, Sea((each,)), 20, 6, 200, roll_limit_deg=20) for each in (system, tabled(system))
    )
    assert min(theirs.events, ours.events) > 100
    assert abs(np.log(ours.rate_per_s / theirs.rate_per_s)) < 3 * np.sqrt(1 / ours.events + 1 / theirs.events)
