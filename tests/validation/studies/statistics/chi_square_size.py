"""How often the chi-square tests reject samples that truly follow their laws."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.signal import butter, sosfilt

from shipguide.base.constants import Floats
from shipguide.statistics.process.amplitudes import Cycles, Values
from shipguide.statistics.process.gaussian import Gaussian
from shipguide.statistics.process.maxima import Maxima
from shipguide.statistics.process.pearson import ChiSquare, Histogram, chi_square
from shipguide.statistics.process.records import Level, Record
from shipguide.statistics.process.survey import survey_of
from shipguide.statistics.process.upcrossings import Crossings
from shipguide.statistics.proportion import proportion
from tests.validation.page import table

TRIALS = 1000
_BAND = butter(3, (0.045, 0.055), "bandpass", fs=1.0, output="sos")
_LEVEL, _HEIGHTS = Level(1.0), np.array([1.0])

Trial = Callable[[np.random.Generator], dict[str, ChiSquare | None]]


def narrow_band(random: np.random.Generator, samples: int) -> Floats:
    """Filtered noise at 1 Hz, with a period of 20 s and a standard deviation near 1. It owes nothing to the twin."""
    return 7.0 * sosfilt(_BAND, random.standard_normal(samples + 1000))[1000:]


def gaussian_record(random: np.random.Generator) -> dict[str, ChiSquare | None]:
    record = Record(2.0 + narrow_band(random, 21_600), 1.0)
    survey = survey_of([record])
    values, cycles = Values(survey, _HEIGHTS, _LEVEL), Cycles(survey, _HEIGHTS, _LEVEL)
    values.add(record)
    cycles.add(record)
    return {"Values: Gaussian": values.chi_square(), "Amplitudes: Rayleigh": cycles.chi_square()}


def every_sample(random: np.random.Generator) -> dict[str, ChiSquare | None]:
    """What the spacing of the samples prevents."""
    values, sample = narrow_band(random, 21_600), Histogram(-6.0, 6.0)
    sample.add(values)
    test = chi_square(sample, lambda x, by: Gaussian(by[0], np.exp(by[1]), 20.0).below(x), 2)
    return {"Values: Gaussian, if every sample were used": test}


def poisson_records(random: np.random.Generator) -> dict[str, ChiSquare | None]:
    """Spikes at random, in records of unequal length, four in ten of which have none."""
    crossings = Crossings(_HEIGHTS, _LEVEL)
    for length in random.integers(200, 800, 100):
        crossings.add(Record(2.0 * (random.random(length) < 0.002), 1.0))
    return {
        "Time to first event: exponential": crossings.first.chi_square(),
        "Time between events: exponential": crossings.between.chi_square(),
    }


def maxima(random: np.random.Generator) -> dict[str, ChiSquare | None]:
    def of(values: Floats) -> Maxima:
        record = Record(values, 1.0)
        found = Maxima(replace(survey_of([record]), gaussian=Gaussian(0.0, 1.0, 1 / 400)), _LEVEL, 1.0)
        found.add(record)
        return found

    equation_8 = np.sqrt(2 * np.log(400 / random.exponential(size=200)))
    return {
        "Maxima: Gaussian form": of(equation_8).chi_square(),
        "Maxima: Gumbel": of(random.gumbel(20.0, 2.0, 200)).gumbel_chi_square(),
    }


def rejections(trial: Trial, trials: int) -> dict[str, int]:
    random = np.random.default_rng(0)
    found = [trial(random) for _ in range(trials)]
    return {name: sum(each[name].rejected for each in found) for name in found[0]}


def section(data: Path, figures: Path) -> str:
    samples = {
        gaussian_record: "6 h of filtered noise",
        poisson_records: "100 records of Poisson events, 40 % with none",
        maxima: "200 drawn from the law",
        every_sample: "6 h of filtered noise",
    }
    rows = []
    for trial, sample in samples.items():
        trials = TRIALS // 10 if trial is every_sample else TRIALS
        for name, rejected in rejections(trial, trials).items():
            share = proportion(rejected, trials)
            rows.append((name, sample, trials, f"{share.value:.1%}", f"{share.lower:.1%} to {share.upper:.1%}"))
    return f"""## The chi-square tests on true samples

The reference is exact: a test at the 5 % level should reject 5 % of the samples that follow its law. The parameters
are estimated from each sample, as they are from a user's records.

{table(("Test", "Sample", "Trials", "Rejected", "95 % interval"), rows)}

The last row is not what shipguide does. It shows why values are tested an autocorrelation time apart.
"""
