#!/usr/bin/env python3
"""Set up shipguide in .venv beside this file, and run it. Needs only Python's standard library.

python run.py                 open the window
python run.py COMMAND ...     run a shipguide command; --help lists them
python run.py test [...]      run the tests, with any further arguments passed to pytest
python run.py lint            check style, types and the layers of imports
python run.py validate [...]  regenerate docs/theory/validation.md, or only the studies named
python run.py benchmark [...] measure speed and memory, or only the benchmarks named
python run.py bundle [...]    build the self-contained program in dist/, or in --out FOLDER
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

# This comes before anything that an old Python cannot run.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"shipguide needs Python 3.11 or newer, and this is {sys.version_info[0]}.{sys.version_info[1]}. "
        "Install a newer one (https://www.python.org/downloads/) and start run.py with it."
    )

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"

# Each shared library, with the Debian package that holds it.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libfontconfig.so.1": "libfontconfig1",
}
WINDOW_LIBRARIES = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
DRAWING_COMMANDS = ("test", "benchmark", "booklet", "plot", "check")
DRAWING_FLAGS = ("--png", "--pdf")
DEVELOPER_MODULES = {"validate": "tests.validation.report", "benchmark": "tests.benchmarks"}
EXTRAS = {"bundle": "bundle", **dict.fromkeys(("test", "lint", *DEVELOPER_MODULES), "dev")}
ON_ALL_CORES = (
    "--numprocesses",
    "logical",
    "--maxprocesses",
    "4",
    "--dist",
    "loadfile",
    "--no-loadscope-reorder",
    "--durations",
    "20",
)
LINTERS = (("ruff", "check", "."), ("ruff", "format", "--check", "."), ("mypy",), ("lint-imports",))


class SetupError(Exception):
    """Set-up cannot go on. The message says what to do."""


def say(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)


def succeeds(*command: str, quiet: bool = False) -> bool:
    """Run a step of the set-up. Standard input and output are left to the product."""
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, cwd=ROOT) == 0
    except OSError:
        return False


def tool(name: str) -> str:
    """A program in the virtual environment."""
    return str(VENV / "Scripts" / f"{name}.exe" if os.name == "nt" else VENV / "bin" / name)


def install(extra: str | None) -> None:
    """Install the project in .venv, unless it is there already from this pyproject.toml and this folder.

    With no extra named, it gets `forecasts` where that can be had.
    """
    stamp = VENV / "shipguide-installed.txt"
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    python = tool("python")
    installed = stamp.read_text().split() if stamp.exists() and Path(python).exists() else []
    if state not in installed:
        installed = [state]
    elif extra in (None, *installed) and Path(tool("shipguide")).exists():
        return
    if not Path(python).exists():
        say(f"creating {VENV}")
        if not succeeds(sys.executable, "-m", "venv", "--without-pip", str(VENV)):
            raise SetupError(f"cannot create {VENV}. Check that the folder is writable, and delete any old .venv.")
    if not (succeeds(python, "-m", "pip", "--version", quiet=True) or succeeds(python, "-m", "ensurepip", quiet=True)):
        raise SetupError(
            f"cannot put pip into {VENV}. On Debian or Ubuntu, run: sudo apt-get install python3-venv. "
            "Otherwise delete that folder and try again."
        )
    say("installing shipguide and its dependencies; the first time takes a few minutes")
    pip = (python, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e")
    if not succeeds(*pip, f".[{extra or 'forecasts'}]"):
        if extra or not succeeds(*pip, "."):
            raise SetupError(
                "the installation failed; pip's message is above. It needs a connection to a package index, or a "
                "folder of wheels: see docs/reference/installation.md."
            )
        say(
            "the extra `forecasts` could not be installed, so shipguide is set up without it: it will not read GRIB, "
            f"NetCDF or spectrum files. To try again, delete {stamp}"
        )
    stamp.write_text(" ".join([*installed, extra] if extra else installed) + "\n")


def libraries_for(arguments: list[str]) -> dict[str, str]:
    """The system libraries that a command line needs: none if it only prints text."""
    if not arguments or arguments[0] == "bundle":  # which takes them along
        return QT_LIBRARIES | WINDOW_LIBRARIES
    draws = arguments[0] in DRAWING_COMMANDS or any(word.partition("=")[0] in DRAWING_FLAGS for word in arguments)
    return QT_LIBRARIES if draws and "--help" not in arguments else {}


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def provide_libraries(libraries: dict[str, str]) -> None:
    """Install what Qt lacks if that needs no password, or else say how. The product is started either way."""
    missing = [package for library, package in libraries.items() if not loads(library)]
    if not missing:
        return
    if not shutil.which("apt-get"):
        say(f"Qt needs system libraries. Install your system's equivalents of Debian's {' '.join(missing)}")
        return
    is_root = os.geteuid() == 0
    if is_root or succeeds("sudo", "-n", "true", quiet=True):
        say(f"installing Qt's system libraries: {' '.join(missing)}")
        apt = [*([] if is_root else ["sudo", "-n"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        succeeds(*apt, "update")  # one unreachable source fails this, and the packages may still be had
        if succeeds(*apt, "install", "-y", "--no-install-recommends", *missing):
            return
    sudo = "" if is_root else "sudo "
    say(f"Qt needs system libraries. Run:\n  {sudo}apt-get update && {sudo}apt-get install -y {' '.join(missing)}")


def lint() -> int:
    """Run every check, so that one pass shows all that is wrong."""
    failed = [" ".join(check) for check in LINTERS if subprocess.call([tool(check[0]), *check[1:]], cwd=ROOT)]
    if failed:
        say(f"failed: {'; '.join(failed)}")
    return 1 if failed else 0


def hand_over(*command: str) -> int:
    """Become the command where the system allows it, so that signals and the exit status are its own."""
    if os.name == "posix":
        os.execv(command[0], command)
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    command = arguments[0] if arguments else None
    try:
        install(EXTRAS.get(command))
        if sys.platform == "linux" and (libraries := libraries_for(arguments)):
            provide_libraries(libraries)
        if command == "lint":
            return lint()
        if command == "test":
            os.chdir(ROOT)
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
            return hand_over(tool("python"), "-m", "pytest", *(arguments[1:] or ON_ALL_CORES))
        if command == "bundle":
            return hand_over(tool("python"), str(ROOT / "packaging" / "build_bundle.py"), *arguments[1:])
        if command in DEVELOPER_MODULES:
            os.chdir(ROOT)
            return hand_over(tool("python"), "-m", DEVELOPER_MODULES[command], *arguments[1:])
        return hand_over(tool("shipguide"), *arguments)
    except (SetupError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
