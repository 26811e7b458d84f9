"""The time and memory to build one loading's database, beside an earlier release if its checkout is named."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.common import show

EARLIER = "SHIPGUIDE_EARLIER_CHECKOUT"
# The simulation first, so that the build finds its kernels compiled and its sections solved.
WARMING = "advise c11 --sea 3,10,0 --simulate"


def built(checkout: Path) -> tuple[float, float, float]:
    """Seconds, and the peak memory and the file's size in MB."""
    with tempfile.TemporaryDirectory() as folder:
        path, program = Path(folder) / "ship.sqlite", [sys.executable, "-m", "shipguide"]
        own = {"SHIPGUIDE_HOME": folder, "PYTHONPATH": str(checkout)}
        how = {"cwd": checkout, "env": os.environ | own, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        subprocess.run([*program, *WARMING.split()], check=True, **how)
        start = time.perf_counter()
        _, status, usage = os.wait4(
            subprocess.Popen([*program, "database", "build", "c11", "--out", path], **how).pid, 0
        )
        assert status == 0
        return time.perf_counter() - start, usage.ru_maxrss / 1024, path.stat().st_size / 1e6


def main() -> None:
    now = built(Path(__file__).parents[2])
    show("One loading's database, as a command", "{:.0f} s, {:.0f} MB of memory, a file of {:.1f} MB".format(*now))
    if earlier := os.environ.get(EARLIER):
        then = built(Path(earlier))[0]
        show(f"The same with {EARLIER}, and today's time as a share of that", f"{then:.0f} s, {now[0] / then:.2f}")
