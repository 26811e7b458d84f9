import gc
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin on the other worker's core
# Set before anything imports the package, so that no test touches the user's data. Compiled kernels are kept
# between runs: their folder is named after their source.
_home = tempfile.TemporaryDirectory(prefix="shipguide-tests-", ignore_cleanup_errors=True)
os.environ["SHIPGUIDE_HOME"] = _home.name
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(__file__).parent.parent / ".pytest_cache" / "kernels"))
# The first process of a run chooses it, and its workers inherit it.
SHARED = Path(os.environ.setdefault("SHIPGUIDE_TESTS_SHARED", str(Path(_home.name) / "shared")))
LONGEST_FILES = (
    "released_manual/test_commands.py",
    "test_docs.py",
    "routing/test_planner.py",
    "watch/test_voyage_planning.py",
    "voyage/test_planning.py",
    "voyage/test_editing.py",
    "test_database_in_unseen_seas.py",
    "test_default_standard.py",
)


def pytest_configure(config):
    from tests.sharing import share_hulls

    gc.set_threshold(20_000)  # the default costs a tenth of the run
    share_hulls(SHARED, Path(_home.name) / "cache")
    if config.getoption("numprocesses", None) and not hasattr(config, "workerinput"):
        _compile_kernels()


def _compile_kernels():
    """Before the workers start, or each would compile them for itself."""
    from shipguide.gui.warming import KernelCompiler

    for training in (False, True):
        KernelCompiler(training=training).wait(lambda: False)


def pytest_collection_modifyitems(items):
    """Workers take whole files in this order, so the longest go first and none is left to run alone at the end."""
    items.sort(key=lambda item: not item.path.as_posix().endswith(LONGEST_FILES))


def pytest_collection_finish():
    from tests.sharing import share_wave_forces

    if strip_theory := sys.modules.get("shipguide.motion.strip_theory"):  # a run without it need not load numba
        share_wave_forces(SHARED, strip_theory)
    gc.freeze()  # the modules and the tests stay to the end, so no collection need look at them


@pytest.fixture
def own_cache(monkeypatch):
    """That of the test's data folder, and not the one that all tests share."""
    monkeypatch.setattr("shipguide.base.cache.cache_folder", import_module("shipguide.base.folders").cache_folder)


@pytest.fixture
def few_runs(monkeypatch):
    """Simulations are rough, for a test of what is done with their figures and not of the figures."""
    from shipguide.guidance.rates.precision import FINE, ON_BOARD

    for precision, runs in ((ON_BOARD, 8), (FINE, 64)):
        monkeypatch.setitem(vars(precision), "min_runs", runs)
        monkeypatch.setitem(vars(precision), "max_runs", runs)


@pytest.fixture(scope="module")
def standard_rates_kept():
    """Calibrations of one loading under other targets and climates take its rates from the first."""
    from shipguide.guidance.identity import LoadingFigures
    from shipguide.guidance.standard_seas import calibration

    find, kept = calibration._rates, {}

    def rates(case, tp_s, winds_of_m):
        key = case.table.source, LoadingFigures.of(case.condition), case.limits, tuple(tp_s), tuple(winds_of_m)
        if key not in kept:
            kept[key] = find(case, tp_s, winds_of_m)
        return kept[key].copy()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(calibration, "_rates", rates)
        yield


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("SHIPGUIDE_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("SHIPGUIDE_REFERENCE_DATA does not name the folder of third-party reference data")
    return Path(folder)
