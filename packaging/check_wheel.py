"""Install shipguide outside the checkout, make it read-only, and use it from a path with spaces and accents.

Run it with the Python of .venv. It tries the wheel and the git URL of the last commit. Each gets its own copy of every
dependency, and must pass trial.py and `shipguide check`. The git URL is first checked without the extra `forecasts`.
"""

import argparse
import json
import os
import shutil
import stat
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

import trial

ROOT = Path(__file__).resolve().parent.parent
PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")


def require(condition: object, failure: str) -> None:
    if not condition:
        sys.exit(f"check_wheel: {failure}")


def run(*command: object, **how: object) -> str:
    words = list(map(str, command))
    done = subprocess.run(words, capture_output=True, encoding="utf-8", errors="replace", **how)
    require(done.returncode == 0, f"{' '.join(words)} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def ordinary_user(needs: list[str]) -> tuple[str, dict[str, object]]:
    """A Python, and the user to run it as. Nothing is read-only for root, so root hands over to `nobody` if it can."""
    if os.name != "posix" or os.geteuid() != 0:
        return sys.executable, {}
    import pwd

    account = pwd.getpwnam("nobody")
    nobody = {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}
    probe = "import os, sys, venv; [os.listdir(folder) for folder in sys.argv[1:]]"
    for python in filter(
        None, (sys.executable, shutil.which("python{}.{}".format(*sys.version_info), path=os.defpath))
    ):
        try:
            if subprocess.run([python, "-c", probe, *needs], cwd="/", capture_output=True, **nobody).returncode == 0:
                return python, nobody
        except OSError:
            continue
    print("check_wheel: `nobody` cannot reach Python here, so this runs as root and only looks for changed files")
    return sys.executable, {}


def contents(folder: Path) -> dict[Path, int]:
    return {
        path: path.lstat().st_mtime_ns
        for path in folder.rglob("*")
        if "__pycache__" not in path.parts and path.is_file()
    }


def make_read_only(folder: Path) -> None:
    for path in (folder, *folder.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o555 if path.is_dir() or path.stat().st_mode & stat.S_IXUSR else 0o444)


def try_out(source: str, place: Path, *, quick: bool, wheels: Path | None) -> None:
    start, installed, home = time.monotonic(), place / "Program Files é", place / "Søren Ångström"
    borrowed = sorted({sysconfig.get_path("purelib"), sysconfig.get_path("platlib")}) if quick else []
    base_python, user = ordinary_user(borrowed)
    run(base_python, "-m", "venv", "--without-pip", installed)
    programs = installed / ("Scripts" if os.name == "nt" else "bin")
    python = shutil.which("python", path=programs)
    index = ("--no-index", "--find-links", wheels) if wheels else ()
    site = Path(run(python, "-X", "utf8", "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip())
    home.mkdir()
    if user:
        os.chown(home, user["user"], user["group"])
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "NUMBA", "XDG_"))}
    environment = kept | {"HOME": str(home), "SHIPGUIDE_HOME": str(home / "données"), "PYTHONIOENCODING": "utf-8"}

    def install(*wanted: object) -> None:
        run(*PIP, "--python", python, "install", *index, *wanted, cwd=place)

    def shipguide(*arguments: object) -> dict:
        program = shutil.which("shipguide", path=programs)
        return json.loads(run(program, *arguments, "--json", cwd=home, env=environment, **user))

    def check(skipped: list[str]) -> None:
        others = [case["name"] for case in shipguide("check")["cases"] if case["status"] != "passed"]
        require(others == skipped, f"the cases skipped are {others}")

    if quick:
        install("--no-deps", source)
        # Their own .pth files are not followed, so the checkout stays out of reach.
        (site / "borrowed.pth").write_text("\n".join(borrowed), encoding="utf-8")
    else:
        if source.startswith("git+"):
            install(source)
            check(skipped=["grib"])
        with_host = source.replace("git+file://", "git+file://localhost")  # which pip 23 needs after a name
        install(f"shipguide[forecasts] @ {with_host}")
    make_read_only(installed)
    before = contents(installed)
    require(shutil.which("shipguide-window", path=programs), "the program without a console is not installed")
    faults = list(trial.faults(shipguide, site / "shipguide", home))
    require(not faults, "; ".join(faults))
    if not quick:
        check(skipped=[])
    require(contents(installed) == before, "the program wrote into its own folder")
    who = " as nobody" if user else ""
    print(f"check_wheel: {source} works{who} ({time.monotonic() - start:.0f} s)", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--wheel", action="store_true", help="only the wheel")
    only.add_argument("--git", action="store_true", help="only the git URL")
    only.add_argument("--quick", action="store_true", help="only the wheel, on .venv's packages and without `check`")
    parser.add_argument("--wheels", type=Path, metavar="FOLDER", help="take dependencies from here, with no index")
    arguments = parser.parse_args()
    os.umask(0o022)
    with tempfile.TemporaryDirectory(prefix="shipguide-wheel-") as name:
        scratch = Path(name)
        scratch.chmod(0o755)
        sources = [] if arguments.wheel or arguments.quick else [f"git+{ROOT.as_uri()}"]
        if not arguments.git:
            isolation = ["--no-build-isolation"] if arguments.quick else []
            run(*PIP, "wheel", "--no-deps", *isolation, "--wheel-dir", scratch, ROOT)
            sources.insert(0, next(scratch.glob("*.whl")).as_uri())
        for number, source in enumerate(sources):
            (place := scratch / str(number)).mkdir()
            try_out(source, place, quick=arguments.quick, wheels=arguments.wheels and arguments.wheels.resolve())


if __name__ == "__main__":
    main()
