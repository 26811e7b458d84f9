import numpy as np
import pytest

from shipguide.sea.mixture import Mixture, Seas, systems_of
from shipguide.sea.spectrum import Spectrum
from shipguide.sea.waves import Sea, WaveSystem

HERTZ, FROM_DEG = np.linspace(0.03, 0.6, 115), np.arange(0.0, 360.0, 10.0)
THREE = (WaveSystem(3, 7, 350), WaveSystem.swell(2.5, 15, 10), WaveSystem.swell(1.5, 11, 200))


def measured(systems, noise=0.0):
    density = Sea(systems).density(2 * np.pi * HERTZ, FROM_DEG) * 2 * np.pi * np.radians(1)
    scatter = np.exp(noise * np.random.default_rng(0).standard_normal(density.shape))
    return Sea((Spectrum.of(HERTZ, FROM_DEG, density * scatter),))


@pytest.mark.parametrize("noise", [0.0, 0.15])
@pytest.mark.parametrize("systems", [THREE[:1], THREE])
def test_a_spectrum_is_parted_into_the_systems_that_made_it(systems, noise):
    sea = measured(systems, noise)
    parts = systems_of(sea)
    assert Sea(parts).hs_m == pytest.approx(sea.hs_m)
    assert len([part for part in parts if part.hs_m > 0.1 * sea.hs_m]) == len(systems)
    for part, system in zip(parts, systems, strict=False):
        assert (part.hs_m, part.tp_s) == pytest.approx(
            (system.hs_m, system.tp_s), rel=0.1 if noise else 0.05
        )  # tails overlap
        assert part.from_deg == pytest.approx(system.from_deg, abs=3)
    assert Mixture.of(sea).mixed == (len(systems) > 1)


def test_a_spectrum_without_a_peak_or_with_one_bin_is_one_system():
    spike = np.zeros((len(FROM_DEG), len(HERTZ)))
    spike[0, 10] = 1.0
    for density in (spike, np.full(spike.shape, 0.001)):
        assert len(systems_of(Sea((Spectrum.of(HERTZ, FROM_DEG, density),)))) == 1


def test_arrays_give_the_periods_of_their_systems():
    seas = Seas.of_arrays([[3, 2.5, 0]], [[7, 15, np.nan]], 0, gamma=[3.3, 7, 7])
    mixture = Mixture.of_systems(seas.hs_m, seas.tz_s)
    expected = Sea(THREE[:2]).tz_s, THREE[0].tz_s, THREE[1].tz_s
    assert np.ravel([mixture.tz_s, mixture.shortest_s, mixture.longest_s]) == pytest.approx(expected)
