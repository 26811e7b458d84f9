"""The commands, flags and JSON keys that the manual of release 0.2.0 shows still work."""

import json
import re
import shlex
import shutil
import socket
import subprocess
import sys
import tomllib
from contextlib import ExitStack
from itertools import pairwise
from pathlib import Path

import pytest

from shipguide import read_ship
from shipguide.base.folders import cache_folder, shipped
from shipguide.cli import main
from shipguide.cli.checking import cases
from shipguide.store.library import file_name, user_folder
from tests.download.mock import Mock
from tests.released_manual import own_files
from tests.store.small import rough
from tests.test_docs import COMMANDS, OUTPUT_FLAGS, flags_of, resolved

HERE = Path(__file__).parent
MANUAL = tomllib.loads((HERE / "manual.toml").read_text(encoding="utf-8"))
ENTRIES = tomllib.loads((HERE / "commands.toml").read_text(encoding="utf-8"))["command"]


def line_of(entry):
    return entry.get("line") or entry["synopsis"]


def sequences():
    """The commands that share a folder."""
    found = []
    for entry in ENTRIES:
        if entry.get("follows"):
            found[-1].append(entry)
        else:
            found.append([entry])
    return [pytest.param(each, id=line_of(each[0])) for each in found]


class Addresses(dict):
    """Servers and ports on loopback, each made when a command first names it."""

    def __init__(self, stack):
        self.stack = stack

    def __missing__(self, name):
        self[name] = getattr(self, name)()
        return self[name]

    def server(self):
        return self.stack.enter_context(Mock()).address

    def scheduler(self):
        options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "local_directory": "."}
        cluster = pytest.importorskip("distributed").LocalCluster(1, threads_per_worker=2, processes=False, **options)
        return self.stack.enter_context(cluster).scheduler_address

    def own_udp(self):
        own = self.stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        own.bind(("127.0.0.1", 0))
        return f"udp:{own.getsockname()[1]}"

    def free_udp(self):
        with ExitStack() as stack:
            return Addresses(stack).own_udp()

    def start_trainer(self, words):
        pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "encoding": "utf-8", "errors": "replace"}
        trainer = self.stack.enter_context(subprocess.Popen([sys.executable, "-m", "shipguide", *words], **pipes))
        self.stack.callback(trainer.kill)
        self["trainer"] = next(found[0] for line in trainer.stderr if (found := re.search(r"tcp:[\d.]+:\d+", line)))
        return trainer


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A data folder for all, in which the trainer's own process finds the hulls that other tests have solved."""
    folder = tmp_path_factory.mktemp("home")
    shutil.copytree(cache_folder(), folder / "cache", symlinks=True)
    return folder


@pytest.fixture
def addresses(home, tmp_path, monkeypatch, few_runs):
    monkeypatch.setenv("SHIPGUIDE_HOME", str(home))
    monkeypatch.setenv("PYTHONPATH", str(HERE.parents[1]))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cases, "CASES", {"box_barge": cases.CASES["box_barge"]})  # test_check.py runs them all
    with ExitStack() as stack:
        yield Addresses(stack)


def objects_at(document, path):
    """The objects under a path of keys, through any lists. The path "." is the document."""
    found = [document]
    for key in filter(None, path.split(".")):
        values = [each[key] for each in found]
        found = [each for value in values for each in (value if isinstance(value, list) else [value]) if each]
    return found


def check_keys(document, keys):
    assert isinstance(document["warnings"], list)
    for path, names in keys.items():
        assert set(names.split()) - set().union(*objects_at(document, path)) == set(), path


@pytest.mark.parametrize("entries", sequences())
def test_a_command_runs_and_has_its_keys(entries, addresses, capsys):
    trainer = None
    if entries[0].get("stand_in"):
        Path("aurora.toml").write_text(own_files.c11_named("Aurora"), encoding="utf-8")
        user_folder().mkdir(exist_ok=True)
        shutil.copy(next(shipped("precomputed").glob("*-c11-*")), user_folder() / file_name(read_ship("aurora.toml")))
    else:  # the roughest database that can be fitted
        addresses.stack.enter_context(rough(speeds=12, seas_each=44))
    for entry in entries:
        words = shlex.split(f"{line_of(entry)} {entry.get('add', '').format_map(addresses)}")
        own_files.write(words, MANUAL["files"])
        words = [each for word in words for each in (sorted(map(str, Path().glob(word))) if "*" in word else [word])]
        if entry.get("serves"):
            trainer = addresses.start_trainer(words)
            continue
        status, printed = main([*words, *["--json"] * ("keys" in entry)]), capsys.readouterr()
        assert (status, bool(printed.out)) == (0, True), f"{line_of(entry)}\n{printed.err}"
        for flag, name in pairwise(words):
            if flag in ("--png", "--pdf", *OUTPUT_FLAGS) and flag != "--save":
                assert Path(name).stat().st_size
        if "keys" in entry:
            check_keys(json.loads(printed.out), entry["keys"])
    assert trainer is None or trainer.wait(60) == 0


def test_every_example_is_listed():
    assert {entry["line"] for entry in ENTRIES if "line" in entry} == set(MANUAL["examples"])


@pytest.mark.parametrize("line", [entry["line"] for entry in ENTRIES if "add" in entry])
def test_an_example_that_is_made_smaller_is_valid_as_it_was_written(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command, words = resolved(shlex.split(line))
    own_files.write(words, MANUAL["files"])
    assert command.make_context(line, words).params  # it raises for an unknown or missing flag, or a bad value


@pytest.mark.parametrize("name", MANUAL["flags"])
def test_a_command_keeps_its_flags(name):
    assert set(MANUAL["flags"][name].split()) - flags_of(COMMANDS[tuple(name.split())]) == set()
