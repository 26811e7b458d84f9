"""Wandji's statistical study, repeated on the example C11."""

from pathlib import Path

import numpy as np

from shipguide.assessment import roll_wording as wording
from shipguide.assessment.roll_runs import SimulatedRuns
from shipguide.assessment.roll_study import RollStudy, study_roll
from shipguide.sea.waves import Sea
from shipguide.statistics.process.amplitudes import Cycles, Values
from shipguide.statistics.process.analysis import Analysis
from shipguide.statistics.process.links import exceedance_by_link
from shipguide.statistics.process.records import Level
from shipguide.statistics.process.twin import linear_twin
from tests.validation.page import image, plot, table
from tests.validation.studies.guidance.wandji_c11 import LARGE_DEG, RUN_HOURS, TP_S, c11

RUNS, TWINS = 1000, 20
HS_M = 3.4  # in the paper's 6 m most runs would end at 50°
PAPER = {  # his p for the parametric roll and for its twin, or his words
    "instantaneous": ("not Gaussian", "Gaussian"),
    "amplitudes": ("not Rayleigh", "p = 0.94"),
    "first_event": ("", ""),
    "first_event_from_start": ("p = 0.92", "p = 0.93"),
    "between_events": ("p = 0.0016", "p = 0.62"),
    "declustered": ("", ""),
    "maxima": ("", "p = 0.54"),
    "gumbel": ("", ""),
}


def study(runs: int = RUNS) -> RollStudy:
    source = SimulatedRuns(c11(), Sea.of(HS_M, TP_S, 180.0), 0.0, 0.0, runs, RUN_HOURS)
    return study_roll(source, Level(LARGE_DEG), twin=True)


def twin_p_values(twin: Analysis, roll: Analysis) -> np.ndarray:
    """Of the Gaussian and the Rayleigh test, as [twin, test], for twins of one seed after another."""
    found = []
    for seed in range(TWINS):
        parts = [kind(twin.survey, twin.heights, twin.level) for kind in (Values, Cycles)]
        for record in linear_twin(roll.survey, seed):
            for part in parts:
                part.add(record)
        found.append([part.chi_square().p_value for part in parts])
    return np.array(found)


def section(data: Path, figures: Path) -> str:
    found, path = study(), figures / "wandji-statistics.png"
    roll, twin = found.roll, found.twin
    with plot(path, 1, 2) as panels:
        for panel, each, title in zip(panels, (roll, twin), ("parametric roll", "linear twin"), strict=True):
            links = exceedance_by_link(each)
            for name in ("maxima", "first_event", "upcrossing", "amplitudes", "form", "gaussian"):
                panel.semilogy(each.heights, links[name], "o" if name == "maxima" else "-", label=wording.LINKS[name])
            panel.set(title=title, xlabel="roll [°]", ylabel="passed in 3 h", xlim=(30, 65), ylim=(5e-3, 1.3))
    tests = [
        (text, wording.verdict(roll.tests[name]), PAPER[name][0], wording.verdict(twin.tests[name]), PAPER[name][1])
        for name, text in wording.TESTS.items()
    ]
    links, rungs = exceedance_by_link(roll), np.searchsorted(roll.heights, (36, 40, 44, 48))
    by_link = [(text, *map(float, links[name][rungs])) for name, text in wording.LINKS.items()]
    chances = twin_p_values(twin, roll)
    rejected, medians = np.sum(chances < 0.05, axis=0), np.median(chances, axis=0)
    return f"""## Wandji's statistics of parametric roll

The reference is the findings of another program's records. Here are {RUNS:,} runs of three hours in the standard sea of
the section above, and their linear twin, with events at +{LARGE_DEG:g}°. The sea is lowered to Hs {HS_M:g} m, at which
she rolls about as far as in the paper. The roll has a standard deviation of
{roll.survey.gaussian.std:.1f}° and a median three-hour maximum of {np.median(roll.maxima.values):.1f}°;
{roll.survey.failures} runs reach 50°, where the simulation ends.

{table(("Test", "Parametric roll", "Wandji", "Linear twin", "Wandji"), tests)}

Of the twins of seeds 0 to {TWINS - 1}, the Gaussian law is rejected for {rejected[0]} and
Rayleigh's for {rejected[1]}, with median p of {medians[0]:.2f} and {medians[1]:.2f}.
Chance alone rejects one in twenty.

Three findings differ from the paper's.

- Time to first event is nearly exponential only in settled runs. {roll.early_events} runs pass the level within
  the first forty roll periods and are left out of that test. Timed from the upright start, as in the paper, the waits
  include the growth of the roll, and the law fits far worse.
- The twin's events are not independent either: {twin.upcrossing.events:,} crossings come in {twin.clusters.groups:,}
  groups. Its autocorrelation lasts {twin.survey.correlation_time_s:.0f} s, against the paper's 50 s, since the spectrum
  here is much narrower. The paper finds the same of its twin at 5°.
- For the same reason the twin's maxima are lower than equation 8 has them, which takes cycles to be independent.

The probability that the parametric roll passes an angle in three hours, by each link:

{table(("By", *(f"{roll.heights[rung]:g}°" for rung in rungs)), by_link)}

As in the paper, time to first event agrees with the counted maxima, and so do upcrossings and amplitudes from 44° up.
Below that they overstate the probability, since crossings come in clusters. At 48°
FORM **understates** it, and time between events is out by a factor of two.

{image(path, "The three-hour maximum by each link, for the parametric roll and its twin")}
"""
