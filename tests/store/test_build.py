import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from shipguide import CancelledError, InputError, Sea
from shipguide.store import writer
from shipguide.store.blocks import Task, compute_block, model_of
from shipguide.store.build import build, on_threads
from shipguide.store.cluster import on_cluster
from shipguide.store.database import connected, read_database
from shipguide.store.library import Library, file_name, user_folder
from shipguide.store.verify import verify
from tests.store.small import BLOCKS, feeder, figures, jobs_for


def test_a_killed_build_resumes_to_the_same_figures(undisturbed, tmp_path):
    path, root = tmp_path / "killed.sqlite", Path(__file__).parents[2]
    with subprocess.Popen([sys.executable, "-m", "tests.store.small", path], stdout=subprocess.PIPE, cwd=root) as child:
        assert all(child.stdout.readline() for _ in range(5))
        child.kill()
    assert "% built" in Library(path).find(feeder()).reason
    with pytest.raises(InputError, match="incomplete"):
        verify(read_database(path))
    left = jobs_for(path)
    assert 0 < len(left) <= BLOCKS - 5
    list(build(left, on_threads(1)))
    assert figures(path) == figures(undisturbed)
    assert jobs_for(path) == []


def test_a_build_keeps_no_transfer_functions_of_the_speeds_that_it_has_done(undisturbed):
    settings = read_database(undisturbed).entries[0].loading.settings
    compute_block(feeder(), Task(*settings.grid[0], settings))
    assert model_of(feeder())._speeds == {}


def test_a_build_that_is_killed_before_its_fit_is_fitted_by_the_next(undisturbed, copy):
    with connected(copy) as db, db:
        db.execute("delete from regressions")
    assert Library(copy).find(feeder()).entry is None
    assert jobs_for(copy) == []
    assert figures(copy) == figures(undisturbed)


def test_a_cluster_that_loses_a_worker_gives_the_same_figures(undisturbed, tmp_path):
    distributed = pytest.importorskip("distributed")
    path, options = tmp_path / "cluster.sqlite", {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(2, threads_per_worker=1, local_directory=str(tmp_path), **options) as cluster:
        shares = build(jobs_for(path), on_cluster(cluster.scheduler_address))
        next(shares), next(shares)
        victim = cluster.workers[0].process.process._process
        victim.kill()
        assert list(shares)[-1] == 1
        assert victim.exitcode not in (None, 0)
    assert figures(path) == figures(undisturbed)


def test_a_loading_is_added_and_the_others_are_kept(copy):
    before, stiffer = figures(copy), feeder().changed(gm_m=1.6)
    list(build(jobs_for(copy, stiffer, (10.0,))))
    assert [entry.loading.figures.gm_m for entry in read_database(copy).entries] == [0.9, 1.6]
    assert set(before["blocks"]) < set(figures(copy)["blocks"])
    assert Library(copy).find(stiffer, Sea.of(3, 10, 0)).entry.id == 2


def test_a_full_disk_loses_nothing(copy, monkeypatch):
    before, jobs = figures(copy), jobs_for(copy, feeder().changed(gm_m=1.6), (10.0,))

    @contextmanager
    def full(path):
        with connected(path) as db:
            db.execute("pragma max_page_count = 1")  # SQLite takes that as the present size
            yield db

    monkeypatch.setattr(writer, "connected", full)
    with pytest.raises(OSError, match=r"disk is full.*is kept"):
        list(build(jobs))
    assert figures(copy)["blocks"] == before["blocks"]
    assert Library(copy).find(feeder()).entry is not None


def test_cancelling_keeps_what_was_built(tmp_path):
    path = tmp_path / "cancelled.sqlite"
    with pytest.raises(CancelledError):
        list(build(jobs_for(path), cancelled=lambda: True))
    assert len(jobs_for(path)) == BLOCKS - 1


def test_a_file_that_is_something_else_is_left_alone(tmp_path):
    path = tmp_path / "notes.sqlite"
    path.write_text("the master's notes")
    with pytest.raises(InputError, match=r"not a shipguide database.*left as it is"):
        jobs_for(path)
    assert path.read_text() == "the master's notes"


def test_the_users_own_damaged_database_is_set_aside_and_begun_again(undisturbed, tmp_path, monkeypatch):
    monkeypatch.setattr("shipguide.store.library.data_folder", lambda: tmp_path)
    path = user_folder() / file_name(feeder().ship)
    path.parent.mkdir()
    path.write_bytes(undisturbed.read_bytes()[:20_000])
    assert len(jobs_for(None)) == BLOCKS
    assert path.with_suffix(".damaged").stat().st_size == 20_000
