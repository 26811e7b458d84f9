"""Starting, ending and failing."""

import os
import sys

import pytest

from shipguide.cli.commands import COMMANDS
from shipguide.formats.ship.file import example_names
from shipguide.version import __version__

LIST_IMPORTS = ("-X", "importtime", "-m", "shipguide")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")


def test_version(run):
    outcome = run("--version")
    assert (outcome.status, outcome.out) == (0, f"shipguide {__version__}\n")


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_each_command_has_help_and_one_that_takes_a_ship_names_the_examples(run, command):
    assert command.name in run("--help").out
    for below in getattr(command, "commands", [""]):
        outcome = run(f"{command.name} {below} --help")
        assert (outcome.status, outcome.err) == (0, "")
        assert "--json" in outcome.out
        if "SHIP" in outcome.out.splitlines()[0]:
            assert all(name in "".join(outcome.out.split()) for name in example_names())


def test_help_loads_no_engine(run_apart):
    outcome = run_apart("advise --help", python=LIST_IMPORTS)
    assert outcome.status == 0
    assert "click" in outcome.err
    assert not any(heavy in outcome.err for heavy in ("numpy", "numba", "pydantic", "PySide6"))


def test_text_commands_import_no_qt(run_apart):
    outcome = run_apart("rate feeder --sea 4,9,0 --course 90 --speed 10 --hours 1", python=LIST_IMPORTS)
    assert outcome.status == 0
    assert "numba" in outcome.err
    assert "PySide6" not in outcome.err


@linux_only
def test_without_a_display_the_way_to_a_picture_is_shown(run_apart):
    outcome = run_apart("")
    assert (outcome.status, outcome.out) == (1, "")
    assert "no display" in outcome.err
    assert "shipguide advise post-panamax --sea 6,14,270 --png polar.png" in outcome.err


@linux_only
def test_a_platform_that_qt_cannot_start_does_not_abort(run_apart):
    outcome = run_apart("", QT_QPA_PLATFORM="no-such-platform")
    assert outcome.status == 1
    assert "libxcb-cursor0" in outcome.err
    assert "--png" in outcome.err


@linux_only
@pytest.mark.parametrize("draws_picture", [False, True])
def test_a_missing_system_library_gets_the_line_that_installs_it(run_apart, tmp_path, draws_picture):
    (tmp_path / "PySide6.py").write_text("raise ImportError('libEGL.so.1: cannot open shared object file')")
    arguments = ("advise feeder --sea 4,9,0 --png", tmp_path / "polar.png") if draws_picture else ("",)
    outcome = run_apart(*arguments, PYTHONPATH=str(tmp_path), QT_QPA_PLATFORM="offscreen")
    assert (outcome.status, outcome.out) == (1, "")
    assert "libEGL.so.1" in outcome.err
    assert "apt-get install libegl1" in outcome.err
    assert "Traceback" not in outcome.err


def test_the_windows_exit_status_is_the_programs(run, monkeypatch):
    monkeypatch.setattr("shipguide.gui.app.run", lambda: 7)
    assert run("").status == 7


def fail_with(monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.delenv("SHIPGUIDE_DEBUG", raising=False)
    monkeypatch.setattr("shipguide.formats.ship.file.read_ship", fail)


def test_an_unforeseen_failure_is_one_line(run, monkeypatch):
    fail_with(monkeypatch, ZeroDivisionError("first\nsecond"))
    outcome = run("hydrostatics feeder --json")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (1, "", 1)
    assert "ZeroDivisionError: first second" in outcome.err
    monkeypatch.setenv("SHIPGUIDE_DEBUG", "1")
    with pytest.raises(ZeroDivisionError):
        run("hydrostatics feeder")


def test_ctrl_c_is_quiet(run, monkeypatch):
    fail_with(monkeypatch, KeyboardInterrupt())
    outcome = run("hydrostatics feeder")
    assert (outcome.status, outcome.out, outcome.err) == (130, "", "")


def test_a_closed_pipe_is_quiet(run_apart):
    reader, writer = os.pipe()
    os.close(reader)
    outcome = run_apart("hydrostatics feeder", stdout=writer)
    os.close(writer)
    assert outcome.status == 1
    assert all(line.startswith("Warning: ") for line in outcome.err.splitlines())


def test_an_ascii_console_gets_plain_spellings(run_apart, ship_file):
    outcome = run_apart("hydrostatics", ship_file(name="Göta 海 5°"), PYTHONIOENCODING="ascii")
    assert outcome.status == 0
    assert outcome.out.startswith("Gota ? 5 deg, laden")
    assert " m3\n" in outcome.out


def test_names_are_never_markup(run, ship_file):
    name = "[/bold] [red]Star[/red] :smile:"
    assert name in run("hydrostatics", ship_file(name=name)).out
    assert "'[/x]'" in run("hydrostatics feeder --loading [/x]").refusal
