"""The maximum Hs at the usual time step and at half of it."""

from dataclasses import dataclass
from pathlib import Path

from shipguide.guidance.decision import max_hs_m
from shipguide.guidance.rates.model import Encounter
from shipguide.guidance.rates.simulation import Precision, Simulator
from shipguide.guidance.standard import Limits, Standard
from shipguide.motion.layout import CAUSES
from shipguide.sea.waves import Sea
from shipguide.statistics.extrapolation import UPPER
from tests.validation.oscillators import example
from tests.validation.page import table

STIFF_GM_M = 8.0


@dataclass(frozen=True)
class Case:
    """The course is 000."""

    name: str
    gm_m: float | None
    tp_s: float
    from_deg: float
    speed_kn: float
    kind: str
    limit: float


CASES = (
    Case("following", None, 12.5, 180.0, 0.0, "roll", 25.0),
    Case("head, slow", None, 14.0, 0.0, 5.0, "acceleration", 0.5),
    Case("long beam sea", None, 20.0, 90.0, 5.0, "roll", 15.0),
    Case("head, at speed", None, 17.0, 0.0, 20.0, "acceleration", 0.2),
    Case("stiff, beam", STIFF_GM_M, 14.0, 90.0, 5.0, "acceleration", 0.5),
    Case("stiff, head, at speed", STIFF_GM_M, 10.0, 0.0, 20.0, "acceleration", 0.2),
)


def maximum_hs(case: Case, step_share: float, runs: int, seed: int = 0) -> tuple[float, str]:
    """With its cause. Records of one seed and duration share their Fourier coefficients, whatever the step."""
    simulator = Simulator(example(case.gm_m, step_share), seed, threads=1)
    cells, standard = [Encounter.of(Sea.of(1.0, case.tp_s, case.from_deg), 0.0, case.speed_kn)], Standard()
    limits = Limits(1.5, case.limit) if case.kind == "roll" else Limits(case.limit)
    for _ in simulator.run(cells, limits, standard, Precision(margin=1.0, min_runs=runs, max_runs=runs)):
        pass
    curves = simulator.response(cells).for_limit(case.kind, case.limit)
    return float(max_hs_m(curves.heights_m[:, UPPER], standard, cells[0].sea.tz_s)[0]), CAUSES[curves.cause[0]]


def section(data: Path, figures: Path) -> str:
    rows, runs = [], 1024
    for case in CASES:
        (usual, cause), (halved, _) = (maximum_hs(case, share, runs) for share in (1.0, 0.5))
        limit = f"{case.limit:g}{'°' if case.kind == 'roll' else ' g'}"
        heights = (f"{usual:.2f}", f"{halved:.2f}", f"{halved / usual - 1:+.1%}")
        rows.append((case.name, f"{case.tp_s:g}", f"{case.speed_kn:g}", limit, cause, *heights))
    header = ("Case", "Tp [s]", "Speed [kn]", "Limit", "Cause", "Maximum Hs [m]", "At half the step", "Change")
    usual, stiff = (example(gm_m).at_speed(5.0)[0] for gm_m in (None, STIFF_GM_M))
    return f"""## Halving the time step

The example C11 has a roll period of {usual.period_s:.1f} s and a time step of {usual.step_s:.2f} s. Made stiff, with
GM {STIFF_GM_M:g} m, it has {stiff.period_s:.1f} s and {stiff.step_s:.2f} s. Each maximum Hs comes from {runs} runs.
Both steps meet the same waves, which lessens the sampling noise but does not remove it. The aim is a change under 2 %.

{table(header, rows)}
"""
