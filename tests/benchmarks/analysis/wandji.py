"""Wandji's study in one command: its time and memory. Linux and macOS only."""

import time

from tests.benchmarks.common import show
from tests.benchmarks.memory import peak_mb

STUDY = ("examine", "c11", "--sea", "4.5,12.5,180", "--course", "0", "--speed", "0", "--level", "20")


def main() -> None:
    peak_mb(*STUDY, "--runs", "8")  # compiles the kernels, if they are new
    for runs, target in ((100, ""), (1000, " (at most 120 s and 1,000 MB)")):
        start = time.perf_counter()
        peak = peak_mb(*STUDY, "--runs", str(runs))
        figures = f"{time.perf_counter() - start:.1f} s, {peak:.0f} MB"
        show(f"`examine c11`: {runs:,} runs of 3 h and their twin{target}", figures)
