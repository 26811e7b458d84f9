"""Build the self-contained folder `shipguide` for this system, and check it. It has been run on Linux only."""

import argparse
import compileall
import json
import os
import py_compile
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import notices
import trial

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
ICON = ROOT / "resources" / "icons" / "shipguide.svg"


def write_windows_icon(path: Path) -> None:
    from PySide6.QtGui import QImage

    if not QImage(str(ICON)).save(str(path)):
        sys.exit(f"Qt cannot turn {ICON} into {path}")


def freeze(out: Path, work: Path) -> Path:
    write_windows_icon(work / "shipguide.ico")
    places = ("--distpath", out, "--workpath", work)
    if subprocess.call([sys.executable, "-m", "PyInstaller", "--noconfirm", *places, HERE / "shipguide.spec"]):
        sys.exit("PyInstaller failed; its message is above.")
    bundle = out / "shipguide"
    # A read-only folder could not keep these, and copying it changes the dates by which they are usually checked.
    by_content = py_compile.PycInvalidationMode.CHECKED_HASH
    compileall.compile_dir(bundle / "_internal" / "shipguide", ddir="shipguide", quiet=1, invalidation_mode=by_content)
    return bundle


def add_papers(bundle: Path, work: Path) -> list[str]:
    """Returns the reasons why it must not be distributed."""
    shutil.copytree(ROOT / "docs", bundle / "docs")
    for page in ("README.md", "CHANGELOG.md", "CONTRIBUTING.md"):  # the first has the manual's table of contents
        shutil.copy(ROOT / page, bundle)
    if sys.platform == "linux":
        for file in (ICON, HERE / "shipguide.desktop", HERE / "add-to-menu.sh"):
            shutil.copy(file, bundle)
    origins = json.loads((work / "origins.json").read_text(encoding="utf-8"))
    found = notices.gather(origins)
    credits = sorted(ROOT.glob("resources/*/CREDIT.txt"))
    (bundle / "THIRD-PARTY-NOTICES.txt").write_text(notices.document(found, credits), encoding="utf-8")
    print(f"{len(found)} notices gathered.", flush=True)
    lacking = [f"{notice.name} has no licence text" for notice in found if not notice.texts]
    return [*lacking, *(f"{name} is under the GPL or AGPL" for name in notices.under_gpl(found))]


def check(bundle: Path) -> None:
    """As a new user, away from the checkout. The bundle holds every optional part, so no case may be skipped."""
    with tempfile.TemporaryDirectory() as home:
        kept = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "NUMBA"))}
        environment = kept | {"SHIPGUIDE_HOME": home}

        def shipguide(*arguments: object) -> dict:
            command = [bundle / "shipguide", *map(str, arguments), "--json"]
            done = subprocess.run(command, cwd=home, env=environment, capture_output=True)
            if not done.stdout or (done.returncode and arguments != ("check",)):
                sys.exit(f"{bundle} fails in `shipguide {arguments[0]}`:\n{done.stderr.decode(errors='replace')}")
            return json.loads(done.stdout)

        # The window would not notice that its compiling child fails: it would only stutter.
        subprocess.run([bundle / "shipguide", "--warm-kernels"], cwd=home, env=environment)
        if not any(Path(home).glob("cache/kernels/*/warm-*")):
            sys.exit(f"{bundle} cannot compile its kernels in a child process.")
        outcome = shipguide("check")
        for case in outcome["cases"]:
            print(f"{case['status']:<8} {case['title']} {case['message']}", flush=True)
        if not outcome["ok"] or {case["status"] for case in outcome["cases"]} != {"passed"}:
            sys.exit(f"{bundle} does not pass `shipguide check`.")
        if faults := list(trial.faults(shipguide, bundle / "_internal" / "shipguide", Path(home))):
            sys.exit(f"{bundle} does not work: {'; '.join(faults)}.")
    print("It gives a polar in shallow water, finds a route through Suez, reads a GRIB file and writes a report.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py bundle", description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="the folder to put it in (default: dist)")
    out = parser.parse_args().out.resolve()
    earlier = out / "shipguide"
    if earlier.exists() and not (earlier / "_internal").is_dir():  # PyInstaller would delete it
        parser.error(f"{earlier} exists, and is not an earlier bundle. Choose another --out.")
    with tempfile.TemporaryDirectory(prefix="shipguide-bundle-") as work:
        bundle = freeze(out, Path(work))
        faults = add_papers(bundle, Path(work))
    check(bundle)
    if faults:
        sys.exit("\n  ".join([f"Do not distribute {bundle}. See packaging/licences/index.toml.", *faults]))
    print(f"Built and checked: {bundle}")


if __name__ == "__main__":
    main()
