"""Real processes that die or run out of room in the middle of a write, or that write side by side."""

import multiprocessing
import os
import signal
import sys
import time

import numpy as np
import pytest

from shipguide.base import files
from shipguide.base.cache import cached_arrays
from shipguide.base.errors import InputError
from shipguide.guidance.saved_standard import save_standard, standard_path
from shipguide.guidance.standard import Standard
from shipguide.store.logbook import Logbook
from tests.store.writes import KINDS, REFUSED, SHIP, run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it forks, and limits the size of files")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path))
    return tmp_path


@pytest.fixture(scope="module")
def processes():
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["tests.store.writes"])
    return context


@pytest.fixture
def statuses(processes, home):
    def side_by_side(kind, *numbers, **mishap):
        start = processes.Barrier(len(numbers))
        children = [
            processes.Process(target=run, args=(home, kind, each), kwargs=mishap | {"start": start}) for each in numbers
        ]
        for step in ("start", "join"):
            for child in children:
                getattr(child, step)()
        return [child.exitcode for child in children]

    return side_by_side


def litter(home):
    return [file.name for file in home.rglob("*") if file.name.startswith(".") or file.name.endswith("-journal")]


@pytest.mark.parametrize("kind", KINDS)
def test_a_write_that_is_broken_off_loses_nothing_and_leaves_nothing(kind, statuses, home, own_cache):
    assert statuses(kind, [1]) == [0]
    # SQLite is stopped after its journal is written, when the file itself is half changed.
    room = sum(file.stat().st_size for file in home.glob("*.sqlite")) or 60
    assert statuses(kind, [2], room_bytes=room) == [REFUSED]
    assert (KINDS[kind].read(), litter(home)) == (1, [])
    assert statuses(kind, [3], room_bytes=room, dies=True) == [-signal.SIGXFSZ]
    assert litter(home)
    assert KINDS[kind].read() == 1
    assert statuses(kind, [4]) == [0]
    assert (KINDS[kind].read(), litter(home)) == (4, [])


@pytest.mark.parametrize("kind", ["Database", "Log"])
def test_two_processes_that_begin_one_file_keep_all_of_both(kind, statuses):
    assert statuses(kind, range(1, 9), range(9, 17)) == [0, 0]
    assert KINDS[kind].all() == list(range(1, 17))


def test_the_journal_of_a_removed_database_does_not_spoil_the_next(statuses, home):
    statuses("Database", [1, 2])
    statuses("Database", [3], room_bytes=(home / "rates.sqlite").stat().st_size, dies=True)
    (home / "rates.sqlite").unlink()
    assert statuses("Database", [4]) == [0]
    assert KINDS["Database"].all() == [4]


def test_a_scratch_file_is_left_to_its_living_writer_for_a_day(home):
    with files.replacing(home / "slow") as scratch:
        KINDS["Csv"].write(1)
        assert scratch.exists()
        os.utime(scratch, (0, time.time() - 25 * 3600))
        KINDS["Csv"].write(2)
        assert not scratch.exists()
        scratch.touch()


def test_a_new_file_never_takes_the_place_of_one_made_meanwhile(home):
    with pytest.raises(files.NameTakenError), files.replacing(home / "ship.toml", only_new=True):
        (home / "ship.toml").write_text("the other window's")
    assert (home / "ship.toml").read_text() == "the other window's"


def test_a_cache_with_any_byte_changed_is_computed_again(home, own_cache):

    def arrays():
        return {"a": np.arange(12.0), "b": np.ones(2)}

    cached_arrays("trial", "key", arrays)
    (file,) = home.rglob("*.npz")
    whole = file.read_bytes()
    for place in range(0, len(whole), 11):
        file.write_bytes(whole[:place] + bytes([whole[place] ^ 0x41]) + whole[place + 1 :])
        found = cached_arrays("trial", "key", arrays)
        assert {name: each.tolist() for name, each in found.items()} == {"a": list(range(12)), "b": [1, 1]}


@pytest.mark.parametrize(
    "damage", [(b"REFERENCES", b"\xd2EFERENCES"), (b"time_utc", b"time_utb")], ids=["byte", "name"]
)
def test_a_log_with_a_damaged_schema_is_set_aside(home, damage):
    book = Logbook()
    book.record_event("alert", "first")
    book.path.write_bytes(damaged := book.path.read_bytes().replace(*damage))
    with pytest.raises(InputError, match="cannot be read"):
        book.entries()
    assert book.record_event("alert", "second")
    assert [entry.kind for entry in book.entries()] == ["alert", "log"]
    assert [file.read_bytes() for file in home.glob("log.damaged-*")] == [damaged]


def test_a_newer_saved_standard_is_not_overwritten(home):
    path = save_standard(SHIP, Standard(1e-11))
    path.write_text('{"format_version": 99}')
    assert save_standard(SHIP, Standard(1e-12)) == standard_path(SHIP)
    assert [file.read_text() for file in path.parent.glob("*.newer-*")] == ['{"format_version": 99}']
