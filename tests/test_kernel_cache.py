import importlib.util
import sys

import numba
import pytest

from shipguide.base import compiler  # it sets the cache's folder, which is then moved


@pytest.fixture
def started(tmp_path, monkeypatch):
    """Loads a kernel afresh, as a new process would. Gives its result, and whether it came from the cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "kernels"))

    def start(factor=2):
        source = tmp_path / "trial.py"
        text = f"from shipguide.base.compiler import kernel\n@kernel\ndef times(x):\n    return {factor} * x\n"
        if not source.exists() or source.read_text() != text:
            source.write_text(text)
        spec = importlib.util.spec_from_file_location("trial", source)
        monkeypatch.setitem(sys.modules, "trial", module := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(module)
        return module.times(21), bool(module.times.stats.cache_hits)

    return start


def test_a_damaged_kernel_is_compiled_again(started, tmp_path):
    assert [started(), started()] == [(42, False), (42, True)]
    for file in (tmp_path / "kernels").rglob("*.*"):
        file.write_bytes(file.read_bytes()[:40])
    assert [started(), started()] == [(42, False), (42, True)]


def test_an_edited_kernel_is_compiled_again(started):
    assert [started(2), started(10)] == [(42, False), (210, False)]


def test_a_full_disk_does_not_stop_a_kernel(started):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        results = [started(), started()]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert results == [(42, False)] * 2


def test_recompiling_empties_the_cache(started, tmp_path):
    started()
    (file,) = (tmp_path / "kernels").rglob("*.kernel")
    other = file.with_name(file.name.replace(file.suffixes[-2], ".0123456789ab"))  # of another signature
    other.write_bytes(b"")
    sys.modules["trial"].times.recompile()
    assert not other.exists()
    assert started() == (42, True)


def test_numbas_own_cache_serves_once_its_internals_have_moved(started, tmp_path, monkeypatch):
    monkeypatch.delitem(sys.modules, "shipguide.base.kernel_cache", raising=False)
    monkeypatch.delattr("numba.core.caching.FunctionCache")
    monkeypatch.delitem(sys.modules, "shipguide.base.compiler")
    monkeypatch.setattr("shipguide.base.compiler", compiler)  # to be put back
    importlib.import_module("shipguide.base.compiler")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "kernels"))
    assert [started(), started()] == [(42, False), (42, True)]
    assert list((tmp_path / "kernels").rglob("*.nbi"))
