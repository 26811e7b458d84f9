"""The record of motions: its size on the disk, and the memory while it is written."""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

from shipguide.store.half_hours import CHANNELS, STEP_S, Judged
from shipguide.store.motions import KEPT_S, MotionRecord, Stretch
from shipguide.watch.record.recording import WRITE_EVERY_S
from tests.benchmarks.common import show

JUDGED = Judged("ACCEPTABLE", 9.0, 18.0, 5.0, 4.0, "s" * 200, "a ship", "l" * 60)


def main(days: float = 33, kept_s: float = KEPT_S) -> None:
    """Noise in every channel, which packs worst, in stretches as long as the recorder's."""
    random, count, hours = np.random.default_rng(1), round(WRITE_EVERY_S / STEP_S), round(24 * days)
    with tempfile.TemporaryDirectory() as folder:
        record, sizes, memory = MotionRecord(Path(folder) / "motions.sqlite", kept_s=kept_s), [], []

        def stretch(start_s):
            return Stretch(start_s, random.normal(size=(count, len(CHANNELS))), JUDGED)

        for hour in range(hours):
            if is_traced := hour in (1, hours - 1):
                tracemalloc.start()
            # The latest first, so that they are not joined and an hour's writes need only one commit.
            record.add([stretch(each) for each in 3600 * hour + np.arange(0, 3600, WRITE_EVERY_S)[::-1]])
            sizes.append(record.path.stat().st_size)
            if is_traced:
                memory.append(tracemalloc.get_traced_memory()[1])
                tracemalloc.stop()
        began_s = time.perf_counter()
        record.add([stretch(3600 * hours - WRITE_EVERY_S)])
        show("One write, at the end of a half hour", f"{1000 * (time.perf_counter() - began_s):.0f} ms")
    full = min(round(kept_s / 3600), hours) - 1
    show("Growth in an hour", f"{(sizes[full] - sizes[0]) / full / 1e3:.0f} kB")
    show(f"The file after {full + 1} h, and after {hours} h", f"{sizes[full] / 1e6:.1f} MB, {sizes[-1] / 1e6:.1f} MB")
    show("Peak memory in the last hour, over that in the second", f"{memory[1] / memory[0]:.2f}")
