"""A child process takes the crashes, the hangs and the greed of a library."""

import faulthandler
import os
import pickle
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from shipguide.base.errors import InputError
from shipguide.formats import isolation
from shipguide.formats.unpacked import Unpacked, clear_abandoned
from tests.packing import zipped


def refuse():
    raise InputError("no good")


def slow_pid():
    time.sleep(0.05)
    return os.getpid()


def test_a_crash_ends_only_that_call():
    with pytest.raises(isolation.StoppedError, match="crashes"):
        isolation.run(faulthandler._sigsegv)
    assert isolation.run(os.getpid) != os.getpid()


def test_a_refusal_comes_back_and_printing_does_no_harm():
    with pytest.raises(InputError, match="no good"):
        isolation.run(refuse)
    assert isolation.run(partial(os.write, 1, b"noise")) == 5


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS does not enforce the limit")
def test_memory_is_limited():
    with pytest.raises(RuntimeError, match="MemoryError"):
        isolation.run(partial(bytes, isolation.MEMORY_LIMIT_BYTES))


@pytest.mark.skipif((os.cpu_count() or 1) < 2, reason="one core")
def test_calls_are_shared_among_children_and_keep_their_order():
    assert isolation.run_each([partial(abs, -n) for n in range(50)], tuple) == list(range(50))
    assert any(len(set(isolation.run_each([slow_pid] * 4, tuple))) > 1 for _ in range(100))


def test_what_a_killed_program_unpacked_is_cleared_and_what_is_in_use_is_not(tmp_path, monkeypatch):
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path))
    (tmp_path / "a.zip").write_bytes(zipped({"a.csv": b"Hs\n2"}))
    own = Unpacked(tmp_path / "a.zip")
    program = (
        "import os, pathlib, sys; from shipguide.formats.unpacked import Unpacked; "
        "kept = Unpacked(pathlib.Path(sys.argv[1])); print(kept.paths[0], flush=True); os._exit(0)"
    )
    left = Path(subprocess.check_output([sys.executable, "-c", program, tmp_path / "a.zip"], text=True).strip())
    assert left.exists()
    clear_abandoned()
    assert (left.parent.exists(), own.paths[0].exists()) == (False, True)
    del own
    assert not list(left.parent.parent.iterdir())


def test_the_bundles_entry_serves_calls(tmp_path):
    (tmp_path / "build.txt").write_text("0")
    entry = Path(__file__).parents[2] / "packaging" / "entry.py"
    program = (
        f"import runpy, sys; sys._MEIPASS = {str(tmp_path)!r}; runpy.run_path({str(entry)!r}, run_name='__main__')"
    )
    command = [sys.executable, "-c", program, isolation.BUNDLE_FLAG]
    assert pickle.loads(subprocess.check_output(command, input=pickle.dumps(partial(abs, -3)))) == (3, None)


def test_a_child_that_was_started_early_gives_each_call_its_own_reply():
    isolation.end_children()
    isolation.start(refuse)
    assert [isolation.run(partial(abs, -n)) for n in (1, 2)] == [1, 2]
