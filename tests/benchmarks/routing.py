"""The time and memory to route ten days across the Atlantic on a 0.25° forecast. The targets are 10 s and 1 GB."""

import json
import subprocess
import sys
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path

from tests.benchmarks.common import show
from tests.download.mock import grib_step

START = datetime(2026, 3, 14, tzinfo=UTC)
CHILD = """
import sys, time
from shipguide.cli import main
status = main(sys.argv[1:])
try:
    import resource
    peak = f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB"
except ImportError:
    peak = "memory not known"
print(f"{time.process_time():.1f} s CPU, {peak}", file=sys.stderr)
sys.exit(status)
"""
CASES = {
    "Westbound, against the storm": ["--from=49.3,-6", "--to=40.4,-73.5"],
    "Eastbound, with the storm": ["--from=40.4,-73.5", "--to=49.3,-6"],
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "atlantic.grib2"
        with file.open("wb") as stream:
            for step in range(0, 313, 3):
                stream.write(grib_step((25, 65, -80, 0), START, step, step, east_deg_h=0.2))
        show("The forecast: 105 steps of 17 fields", f"{file.stat().st_size / 1e6:.0f} MB")
        for name, ends in CASES.items():
            line = ["route", "post-panamax", *ends, "--forecast", str(file), "--depart", START.isoformat()]
            start = time.perf_counter()
            done = subprocess.run(
                [sys.executable, "-c", CHILD, *line, "--speed", "13", "--json"],
                capture_output=True,
                text=True,
                check=True,
            )
            seconds, found = time.perf_counter() - start, json.loads(done.stdout)
            assert found["acceptable"]
            what = f"{name}: the whole command, {found['distance_nm']:,.0f} NM in {found['hours']:.0f} h"
            show(what, f"{seconds:.1f} s ({done.stderr.splitlines()[-1]})")
