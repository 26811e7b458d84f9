"""`shipguide-window`: the program when it may have no console, as from a shortcut on Windows."""

import io
import logging
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress

from shipguide.cli import program

KEPT_CHARACTERS = 2_000


class _Tail(io.TextIOBase):
    """A stream that keeps only its end, since the window may be open for weeks."""

    text = ""

    def write(self, more: str) -> int:
        self.text = (self.text + more)[-KEPT_CHARACTERS:]
        return len(more)


def main(arguments: Sequence[str] | None = None) -> int:
    """Without a console Python's streams are None, and a failure to start would go unseen."""
    if sys.stdout is not None and sys.stderr is not None:
        return program.main(arguments)
    errors = _Tail()
    with redirect_stdout(sys.stdout or _Tail()), redirect_stderr(errors):
        status = program.main(arguments)
    if status in (program.FAILED, program.BAD_INPUT):
        _report(errors.text.strip())
    return status


def _report(message: str) -> None:
    """In the error log, and in a box of Windows' own, because it may be Qt that failed."""
    from shipguide.base.error_log import start_error_log

    start_error_log()
    logging.getLogger(__name__).error(message)
    if sys.platform == "win32":
        import ctypes

        with suppress(OSError):
            ctypes.windll.user32.MessageBoxW(None, message, "shipguide", 0x10)  # MB_ICONERROR
