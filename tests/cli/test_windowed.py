"""The program with no console, as pythonw.exe starts it."""

import sys
import tomllib
from pathlib import Path
from pkgutil import resolve_name

import pytest

PROJECT = tomllib.loads((Path(__file__).parent.parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
main = resolve_name(PROJECT["gui-scripts"]["shipguide-window"])

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="a failure would wait there for its box to be closed")


@pytest.fixture
def without_console(monkeypatch, tmp_path):
    """Runs the program with this in place of the window. Gives its status and the error log."""
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path))
    monkeypatch.delenv("SHIPGUIDE_DEBUG", raising=False)
    monkeypatch.setattr("logging.root.handlers", [])

    def start(window):
        with monkeypatch.context() as patch:
            patch.setattr("shipguide.cli.program.open_window", window)
            patch.setattr(sys, "stdout", None)
            patch.setattr(sys, "stderr", None)
            status = main([])
        return status, "".join(log.read_text(encoding="utf-8") for log in tmp_path.glob("errors.log"))

    return start


def test_a_library_may_write_to_either_stream(without_console):
    def window():
        for stream in (sys.stdout, sys.stderr):
            stream.write("25° to port\n")
            stream.flush()
        return 0

    assert without_console(window) == (0, "")


def test_a_failure_to_start_is_kept_in_the_error_log(without_console):
    def window():
        sys.stderr.write("chatter\n" * 100_000)
        raise OSError("the disk is gone")

    status, log = without_console(window)
    assert (status, "the disk is gone" in log, len(log) < 3000) == (1, True, True)


def test_with_a_console_it_is_the_ordinary_program(capsys):
    assert main(["no-such-command"]) == 2
    assert "no-such-command" in capsys.readouterr().err
