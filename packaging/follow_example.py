"""Follow docs/reference/worked-example.md word for word with an installed shipguide, as a new user in an empty folder.

Run it with the Python of .venv, which serves a made-up storm on loopback. The download goes there, never to NOAA.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "reference" / "worked-example.md"
_FILE = re.compile(r"as `([\w.]+)`:\n\n```\w+\n(.*?)^```", re.MULTILINE | re.DOTALL)
_COMMAND = re.compile(r"^    shipguide ([^\n]+)\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*(?:e-?\d+)?")
TOLERANCE = 0.25  # the storm's hour and the processor's rounding move the figures


@dataclass(frozen=True)
class Step:
    words: tuple[str, ...]
    shown: tuple[str, ...]  # the lines of its output that the page quotes

    def arguments(self, server: str) -> list[str]:
        return [*self.words, *(("--server", server) if self.words[0] == "download" else ())]

    def faults(self, printed: str, folder: Path) -> list[str]:
        """Where the page is not borne out by what the command printed and wrote."""
        lines = printed.splitlines()
        faults = [f"it did not print: {line}" for line in self.shown if not any(_alike(line, each) for each in lines)]
        files = [folder / name for flag, name in pairwise(self.words) if flag in ("--out", "--png", "--pdf")]
        return faults + [
            f"it did not write {file.name}" for file in files if not (file.is_file() and file.stat().st_size)
        ]


def steps() -> list[Step]:
    found = _COMMAND.findall(PAGE.read_text(encoding="utf-8"))
    return [Step(tuple(shlex.split(line)), tuple(shown.splitlines())) for line, shown in found]


def files() -> dict[str, str]:
    """Those that the page tells its reader to save."""
    return dict(_FILE.findall(PAGE.read_text(encoding="utf-8")))


def save_files(folder: Path) -> None:
    for name, text in files().items():
        (folder / name).write_text(text, encoding="utf-8")


def _alike(shown: str, printed: str) -> bool:
    """The same words, and nearly the same figures."""
    if _NUMBER.sub("#", shown).split() != _NUMBER.sub("#", printed).split():
        return False
    figures = ([float(each.replace(",", "")) for each in _NUMBER.findall(line)] for line in (shown, printed))
    return all(abs(found - stated) <= TOLERANCE * stated for stated, found in zip(*figures, strict=True))


def follow(program: str, folder: Path) -> list[str]:
    """Show each command with its output, and return the faults."""
    sys.path.insert(0, str(ROOT))
    from tests.download.mock import Mock

    kept = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "NUMBA"))}
    environment = kept | {"SHIPGUIDE_HOME": str(folder / "data"), "PYTHONIOENCODING": "utf-8"}
    save_files(folder)
    faults = []
    with Mock() as mock:
        for step in steps():
            arguments, start = step.arguments(mock.address), time.monotonic()
            print(f"\n$ shipguide {shlex.join(arguments)}", flush=True)
            done = subprocess.run([program, *arguments], cwd=folder, env=environment, stdout=subprocess.PIPE)
            printed = done.stdout.decode("utf-8", errors="replace")
            print(f"{printed}({time.monotonic() - start:.0f} s)", flush=True)
            if done.returncode:
                return [*faults, f"{step.words[0]}: it ended with status {done.returncode}"]
            faults += [f"{step.words[0]}: {fault}" for fault in step.faults(printed, folder)]
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the installed `shipguide`, with the extra `forecasts`, or the bundle's")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="work in this new folder, and leave it to look at")
    arguments = parser.parse_args()
    program = shutil.which(arguments.program)
    if program is None:
        parser.error(f"{arguments.program} is not a program")
    if arguments.keep and arguments.keep.exists():
        parser.error(f"{arguments.keep} exists already")
    with tempfile.TemporaryDirectory(prefix="shipguide-example-") as scratch:
        folder = (arguments.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        faults = follow(str(Path(program).absolute()), folder)
    if faults:
        sys.exit("\n  ".join(["\nfollow_example: the page and the program differ.", *faults]))
    print(f"\nfollow_example: all {len(steps())} commands gave what the page says.")


if __name__ == "__main__":
    main()
