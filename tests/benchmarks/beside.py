"""Running a benchmark in two checkouts, one after the other, and dividing the figures."""

import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.benchmarks.common import LABEL_WIDTH, show

_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?")


def compare(name: str, ours: Path, theirs: Path) -> None:
    """Each checkout runs its own benchmark. Rows are paired by their words, whatever numbers those hold."""
    other = _rows(name, theirs)
    for key, (what, figure) in _rows(name, ours).items():
        show(what, figure)
        if key in other:
            beside = other[key][1]
            show(f"    in {theirs.name}", f"{beside}   ratio {_ratios(figure, beside)}")
        else:
            show(f"    in {theirs.name}", "no such row")


def _ratios(figure: str, beside: str) -> str:
    if _NUMBER.sub("#", figure) != _NUMBER.sub("#", beside):
        return "unknown: the units differ"
    ours, theirs = ([float(each.replace(",", "")) for each in _NUMBER.findall(text)] for text in (figure, beside))
    return ", ".join(f"{one / other:.2f}" if other else "-" for one, other in zip(ours, theirs, strict=True))


def _rows(name: str, checkout: Path) -> dict[tuple[str, int], tuple[str, str]]:
    """Its modules and kernels are compiled first, as in an installed copy, so that neither side is timed at that."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        kernels = Path(__file__).resolve().parents[2] / ".pytest_cache" / "kernels"
        environment = {"NUMBA_CACHE_DIR": str(kernels), **os.environ, "SHIPGUIDE_HOME": home}
        environment |= {"PYTHONPATH": str(checkout), "PYTHONUTF8": "1"}
        for module in (["compileall", "-q", "shipguide"], ["shipguide.gui.warming"], ["tests.benchmarks", name]):
            command = [sys.executable, "-m", *module]
            printed = subprocess.check_output(command, cwd=checkout, env=environment, encoding="utf-8")
    rows, seen = {}, Counter[str]()
    for line in printed.splitlines():
        if figure := line[LABEL_WIDTH:]:
            what = line[:LABEL_WIDTH].rstrip()
            seen[words := _NUMBER.sub("#", what)] += 1
            rows[words, seen[words]] = what, figure
    return rows
