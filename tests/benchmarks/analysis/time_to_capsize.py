"""The time to fit the mixture to 100 times to capsize, with the bootstrap. The target is 3 s."""

import time

from tests.benchmarks.common import show
from tests.validation.studies.statistics import mauro_time_to_capsize as study


def main() -> None:
    for test in study.REPRODUCIBLE:
        start = time.perf_counter()
        found = study.refit(test, 0)
        took_s, transient = time.perf_counter() - start, "found" if study.finds_transient(found) else "MISSED"
        show(f"100 times from test {test}: R² {found.fit.r_squared:.4f}, transient mode {transient}", f"{took_s:.2f} s")
