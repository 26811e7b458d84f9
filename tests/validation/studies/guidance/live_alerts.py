"""The listener against simulated roll: the closed loop, the growth alert's misses and false alerts, and the period."""

import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from shipguide import Condition, Sea, Situation, advise, read_ship, simulate
from shipguide.formats.nmea.measurements import Roll
from shipguide.formats.scenario.run import open_run
from shipguide.guidance.standard import Limits
from shipguide.live.alerts import GROWTH, NEAR_LIMIT
from shipguide.live.monitor import Monitor
from shipguide.live.period import estimate_period
from shipguide.live.record import KEPT_S, STEP_S
from shipguide.live.roll_watch import roll_limit_deg
from shipguide.motion.vessel import Vessel
from shipguide.training.exercise import Exercise
from tests.validation.page import table

PERIOD_LIMIT = 0.05
SEEDS = range(101, 141)
SHIPS = (("c11", None), ("post-panamax", "low-gm"), ("post-panamax", "high-gm"), ("feeder", None), ("ro-pax", None))
SEAS = ((3.0, 9.0), (4.0, 11.0), (5.0, 13.0), (6.0, 15.0))
HOURS_EACH = 100 / (len(SHIPS) * len(SEAS))
WARNING_HEADINGS = (
    "Case",
    "Runs past the limit",
    "Misses",
    "Without the near-limit alert too",
    "Least warning",
    "First decile",
    "Median",
)
PERIOD_HEADINGS = (
    "Confidence",
    "Estimates",
    "Within 5 %",
    "Median error",
    "Largest error",
    "False warnings on the loading",
)
RESONANT = """
format_version = 1
title = "Resonant beam sea"
ship = "post-panamax"
loading = "high-gm"
course_deg = 0
speed_kn = 8
minutes = 20
seed = 1
[goal]
roll_limit_deg = 25
[[sea]]
hs_m = 4
tp_s = 17
from_deg = 90
"""


def closed_loop(scenario: str, *listening: str) -> dict:
    """One process trains and serves TCP on this computer; another listens, and its JSON is returned."""
    program, text = [sys.executable, "-m", "shipguide"], {"encoding": "utf-8", "errors": "replace"}
    training = ["train", scenario, "--no-advice", "--speed-up", "10000", "--nmea-out", "tcp:0"]
    with subprocess.Popen([*program, *training], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, **text) as trainer:
        try:
            address = next(found[0] for line in trainer.stderr if (found := re.search(r"tcp:127\.0\.0\.1:\d+", line)))
            command = [
                *program,
                "listen",
                *listening,
                "--nmea",
                address,
                "--until-closed",
                "--seconds",
                "600",
                "--json",
            ]
            return json.loads(subprocess.run(command, capture_output=True, check=True, **text).stdout)
        finally:
            trainer.kill()


def resonant_loop() -> tuple[dict, float]:
    """Also the true period. The listener is given the wrong loading."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "resonant.toml").write_text(RESONANT, encoding="utf-8")
        heard = closed_loop(str(path), "post-panamax", "--loading", "medium-gm", "--sea", "4,17,90")
    return heard, loaded("post-panamax", "high-gm")[1]


def parametric_loop() -> tuple[dict, float | None]:
    """Also the warning in seconds."""
    limit = f"{open_run('following-swell').scenario.goal.limits.roll_deg:g}"
    heard = closed_loop("following-swell", "post-panamax", "--loading", "low-gm", "--roll-limit", limit)
    passed_s = heard["limit_passed_s"] or 0.0
    before = [each["time_s"] for each in heard["alerts"] if each["kind"] == GROWTH and each["time_s"] < passed_s]
    return heard, passed_s - before[-1] if before else None


@cache
def loaded(name: str, loading: str | None) -> tuple[Condition, float, float]:
    """With her roll period and her limit."""
    ship = read_ship(name)
    condition = Condition(ship, ship.loading(loading))
    period_s = Vessel(condition).roll_period_s
    return condition, period_s, roll_limit_deg(condition, Limits.of(condition.loading), period_s)


@dataclass(frozen=True)
class Heard:
    events: list
    passed_s: float | None

    def count(self, kind: str) -> int:
        return sum(each.what == "alert" and each.kind == kind for each in self.events)

    def warning_s(self, kind: str) -> float | None:
        """For how long the alert had stood when the limit was first passed."""
        before = [each for each in self.events if each.kind == kind and each.record_s < self.passed_s]
        return self.passed_s - before[-1].record_s if before and before[-1].what == "alert" else None


def hear(time_s: np.ndarray, roll_deg: np.ndarray, limit_deg: float) -> Heard:
    """Twice a second, with 0.1° of noise."""
    times = np.arange(0.0, time_s[-1], STEP_S)
    rolls = np.interp(times, time_s, roll_deg) + np.random.default_rng(0).normal(0, 0.1, len(times))
    monitor = Monitor(lambda: 0.0, limit_deg)
    for at_s, roll in zip(times.tolist(), rolls.tolist(), strict=True):
        monitor.take([Roll(round(roll, 2), "PASHR", at_s)], at_s)
    return Heard(monitor.take_events(), monitor.limit_passed_s)


def dangerous(name: str, loading: str | None, sea: Sea, speed_kn: float, seeds: range = SEEDS) -> list[Heard]:
    condition, _, limit_deg = loaded(name, loading)
    motions = (simulate(condition, sea, 0, speed_kn, 0.75, seed=seed) for seed in seeds)
    return [hear(each.time_s, each.roll_deg, limit_deg) for each in motions]


def trained() -> list[Heard]:
    scenario, heard = open_run("following-swell").scenario, []
    vessel = Vessel(scenario.condition)
    for seed in SEEDS:
        exercise = Exercise(replace(scenario, seed=seed), vessel=vessel)
        exercise.advance_to(scenario.duration_s)
        heard.append(
            hear(exercise.track.column("time_s"), exercise.track.column("roll_deg"), scenario.goal.limits.roll_deg)
        )
    return heard


def acceptable_hours(roughest: bool) -> tuple[list[Heard], list[tuple[float, object]]]:
    """100 hours on acceptable cells. Also each half hour's true period and estimate."""
    random, heard, periods = np.random.default_rng(7), [], []
    for name, loading in SHIPS:
        condition, period_s, limit_deg = loaded(name, loading)
        for hs_m, tp_s in SEAS:
            sea = Sea.of(hs_m, tp_s, 0)
            cells = [cell for cell in advise(Situation(condition, sea)).cells if cell.acceptable]
            cell = (
                max(cells, key=lambda each: each.expected_roll_deg) if roughest else cells[random.integers(len(cells))]
            )
            motion = simulate(condition, sea, cell.course_deg, cell.speed_kn, HOURS_EACH, seed=SEEDS[0])
            heard.append(hear(motion.time_s, motion.roll_deg, limit_deg))
            for start_s in np.arange(0, motion.time_s[-1] - KEPT_S + 1, KEPT_S):
                record = np.interp(start_s + np.arange(0, KEPT_S, STEP_S), motion.time_s, motion.roll_deg)
                periods.append((period_s, estimate_period(record, sea, cell.course_deg, cell.speed_kn)))
    return heard, periods


def _warning_row(case: str, runs: list[Heard]) -> tuple:
    passed = [each for each in runs if each.passed_s is not None]
    warned = [seconds for each in passed if (seconds := each.warning_s(GROWTH)) is not None]
    neither = sum(each.warning_s(GROWTH) is None and each.warning_s(NEAR_LIMIT) is None for each in passed)
    spread = [f"{seconds:.0f} s" for seconds in np.quantile(warned, (0, 0.1, 0.5))] if warned else ["–"] * 3
    return case, f"{len(passed)} of {len(runs)}", len(passed) - len(warned), neither, *spread


def _period_row(confidence: str, periods: list) -> tuple:
    chosen = [(true_s, found) for true_s, found in periods if found.confidence == confidence]
    errors = np.array([abs(found.period_s / true_s - 1) for true_s, found in chosen])
    figures = (f"{100 * np.median(errors):.1f} %", f"{100 * errors.max():.1f} %") if chosen else ("–", "–")
    wrongly = sum(found.contradicts(true_s) for true_s, found in chosen)
    return confidence, len(chosen), int((errors <= PERIOD_LIMIT).sum()), *figures, wrongly


def section(data: Path, figures: Path) -> str:
    (resonant, true_s), (_, warning_s) = resonant_loop(), parametric_loop()
    warnings = [
        _warning_row("Trainer: following-swell, holding on", trained()),
        _warning_row("c11, head sea 7 m, 13 s, 5 kn", dangerous("c11", None, Sea.of(7, 13, 0), 5)),
        _warning_row("c11, following sea 6 m, 13 s, 2 kn", dangerous("c11", None, Sea.of(6, 13, 180), 2)),
        _warning_row(
            "post-panamax high-gm, beam sea 10 m, 16 s, 4 kn (synchronous)",
            dangerous("post-panamax", "high-gm", Sea.of(10, 16, 90), 4),
        ),
    ]
    false, periods = [], []
    for case, roughest in (("Benign: acceptable cells at random", False), ("The roughest acceptable cells", True)):
        heard, found = acceptable_hours(roughest)
        counts = (sum(each.count(kind) for each in heard) for kind in (GROWTH, NEAR_LIMIT))
        false.append((case, 100, *counts, sum(each.passed_s is not None for each in heard)))
        periods += found
    rows = [_period_row(confidence, periods) for confidence in ("high", "medium", "low")]
    silent = ", ".join(f"{sum(f.finding == each for _, f in periods)} {each}" for each in ("calm", "unclear", "waves"))
    growth = "gave no growth alert" if warning_s is None else f"raised the growth alert {warning_s:.0f} s"
    return f"""## Live alerts and the measured roll period

The reference is shipguide's own simulated roll, **not measurements at sea**. The thresholds were chosen on the same
ships and seas with other seeds, and with other draws of the benign cells. Over those 800 benign hours there were 0.8
false growth alerts in 100 hours. Higher thresholds give fewer false alerts and a later warning.

**Closed loop.** One process runs `train` and sends NMEA over TCP; another runs `listen`. In a resonant beam sea, given
a loading with a period of {resonant["loading_roll_period_s"]:.1f} s, the listener found
{resonant["roll_period_s"]:.2f} s after 20 minutes. The true period is {true_s:.2f} s, so the error is
{100 * abs(resonant["roll_period_s"] / true_s - 1):.1f} % (limit 5 %). In the following swell it {growth} before the
roll limit was passed.

**Warning.** Each run is heard twice a second, with 0.1° of noise. A miss is a first passing of the limit
while the growth alert does not stand. The warning is how long it had stood.

{table(WARNING_HEADINGS, warnings)}

**False alerts.** Five loadings of the four example ships, in four seas from 3 m, 9 s to 6 m, 15 s, five hours each, on
a course and speed that the advice accepts. The roughest cell is the one with the largest expected roll. Every alert
there counts as false, though a growing group of rolls cannot be told from the start of parametric roll.

{table(("Case", "Hours", "Growth alerts", "Near-limit alerts", "Runs past the limit"), false)}

**Roll period**, from each of the {len(periods)} half hours of those runs. The others gave no period of her own:
{silent}.

{table(PERIOD_HEADINGS, rows)}
"""
