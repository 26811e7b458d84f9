"""The time for eight GMs on a passage of ten days, over that to build a database. The aim is at most 2."""

import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

from shipguide import (
    Advisor,
    CancelledError,
    Condition,
    Plan,
    Rules,
    Sea,
    find_ballast,
    read_forecasts,
    read_route,
    read_ship,
)
from shipguide.formats.results.voyage_files import EXAMPLE_FORECAST, EXAMPLE_ROUTE
from shipguide.guidance.ballast.study import study_ballast
from shipguide.store import build
from tests.benchmarks.common import show

GM_RANGE_M = (1.5, 3.6)


def main() -> None:
    ship = read_ship("c11")
    rules = Rules(Condition(ship, ship.loading()).changed(gm_m=2.4))  # none of the eight has a database
    plan, forecast = Plan(read_route(EXAMPLE_ROUTE)), read_forecasts([EXAMPLE_FORECAST])
    Advisor().verdicts(rules, Sea.of(3, 10, 0), [(0, 10)])  # compiles the kernels

    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        list(build.build(build.plan([rules.condition], Path(folder) / "ship.sqlite")[1]))
        build_s = time.perf_counter() - start
    show("One loading's database", f"{build_s:.0f} s")

    start, shown_s = time.perf_counter(), {}
    for trying in study_ballast(rules, plan, forecast, Advisor(), GM_RANGE_M):
        shown_s.setdefault(len(trying.ballast.options), time.perf_counter() - start)
    options, whole_s = trying.ballast.options, time.perf_counter() - start
    assert len(options) == 8
    assert options[0].passage.hours >= 240
    show("Eight GMs on ten days, and that over the database's time", f"{whole_s:.0f} s, {whole_s / build_s:.2f}")
    show("Each GM is on the plot after", ", ".join(f"{shown_s[n]:.0f}" for n in range(1, 9)) + " s")

    waits_s = []
    for share in (0.1, 0.4, 0.7, 0.9):  # of the first GM's time
        threading.Timer(share * shown_s[1], (stop := threading.Event()).set).start()
        start = time.perf_counter()
        with suppress(CancelledError):
            find_ballast(rules, plan, forecast, gm_range_m=GM_RANGE_M, cancelled=stop.is_set)
        waits_s.append(time.perf_counter() - start - share * shown_s[1])
    show("The longest of four waits for a cancelled study to end", f"{max(waits_s):.2f} s")
