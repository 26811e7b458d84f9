"""The time to a polar, with kernels and sections cached, and to a new draught."""

import os
import subprocess
import sys
import tempfile
import time
from unittest.mock import patch

from shipguide import Advisor, Sea, Situation, WaveSystem
from shipguide.guidance.rates.model import Model
from tests.benchmarks.common import first_loading, ship_file, show

SEAS = {
    "Hs 6 m, Tp 14 s, from 270°": Sea.of(6, 14, 270),
    "from 263°, where no two courses are mirror images": Sea.of(6, 14, 263),
    "crossing a swell": Sea((WaveSystem(4, 10, 270), WaveSystem.swell(4, 15, 200))),
}


def main() -> None:
    condition = first_loading()
    next(Advisor().answers(Situation(condition, Sea.of(1, 9, 0)), simulate=True))
    for name, sea in SEAS.items():
        start = time.perf_counter()
        times = [time.perf_counter() - start for _ in Advisor().answers(Situation(condition, sea), simulate=True)]
        show(f"First picture and full polar, {name}", f"{times[0]:.1f} s, {times[-1]:.1f} s")

    start = time.perf_counter()
    command = [sys.executable, "-m", "shipguide", "advise", ship_file(), "--sea", "6,14,270", "--simulate", "--json"]
    subprocess.run(command, check=True, capture_output=True)
    show("The whole `advise --simulate` command", f"{time.perf_counter() - start:.1f} s")

    with tempfile.TemporaryDirectory() as empty, patch.dict(os.environ, SHIPGUIDE_HOME=empty):
        Model(condition).at_speed(0.0)  # loads the kernels that only a new draught needs
        start = time.perf_counter()
        Model(condition.changed(draught_m=condition.loading.draught_m - 0.7)).at_speed(0.0)
        show("A new draught: strips, lever and linear motions", f"{time.perf_counter() - start:.1f} s")
