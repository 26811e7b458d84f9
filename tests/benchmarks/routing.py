"""The time and memory to route on a GRIB forecast: ten days across the Atlantic, and half round the world.

`--beside` gives the Atlantic's as ratios. The targets are a third of the time of release 0.2.0, and 1 GB.
"""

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
# The processor's time and the peak memory are those of the command and of the child that reads the file, together.
COMMAND = """
import sys
from shipguide.cli import main
from shipguide.formats.isolation import end_children
status = main(sys.argv[1:])
end_children()
try:
    import resource
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    cpu, peak = sum(each.ru_utime + each.ru_stime for each in both), sum(each.ru_maxrss for each in both)
    print(f"{cpu:.1f} s CPU, {peak / 1000:.0f} MB", file=sys.stderr)
except ImportError:
    print("memory not known", file=sys.stderr)
sys.exit(status)
"""
ATLANTIC = {
    "Westbound, against the storm": ["--from=49.3,-6", "--to=40.4,-73.5", "--speed=13"],
    "Eastbound, with the storm": ["--from=40.4,-73.5", "--to=49.3,-6", "--speed=13"],
}
ROTTERDAM_TO_SHANGHAI = ["--from=51.98,4.05", "--to=31.1,122.3", "--speed=20"]


def write_forecast(file, box, steps_h, grid_deg):
    with file.open("wb") as stream:
        for step in steps_h:
            stream.write(grib_step(box, START, step, step, grid_deg=grid_deg, east_deg_h=0.2))
    return f"{file.stat().st_size / 1e6:.0f} MB"


def routed(name, file, flags):
    line = ["route", "post-panamax", *flags, "--forecast", str(file), "--depart", START.isoformat(), "--json"]
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", COMMAND, *line], capture_output=True, text=True, check=True)
    seconds, found = time.perf_counter() - start, json.loads(done.stdout)
    what = f"{name}: the whole command, {found['distance_nm']:,.0f} NM in {found['hours']:.0f} h"
    show(what, f"{seconds:.1f} s ({done.stderr.splitlines()[-1]})")
    return found


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "forecast.grib2"
        show("The forecast: 105 steps of 17 fields", write_forecast(file, (25, 65, -80, 0), range(0, 313, 3), 0.25))
        for name, flags in ATLANTIC.items():
            assert routed(name, file, flags)["acceptable"]
        show("A global one at 0.5°, for 16 days", write_forecast(file, (-78, 78, -180, 179.5), range(0, 385, 6), 0.5))
        assert routed("Rotterdam to Shanghai", file, ROTTERDAM_TO_SHANGHAI)["distance_nm"] > 10_000
