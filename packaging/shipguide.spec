# PyInstaller's recipe, run by build_bundle.py. It makes one folder and never one file: Qt's LGPL asks that the user
# can replace its libraries, and one file would be unpacked again at every start.
import hashlib
import json
import sys
import tomllib
from importlib.util import find_spec
from pathlib import Path

import PyInstaller
from packaging.requirements import Requirement
from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, copy_metadata

ROOT, WORK = Path(SPECPATH).parent, Path(workpath).parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]

# readline and gdbm are under the GPL. The others are for developers or for clusters, and only optional imports reach them.
LEFT_OUT = """readline _gdbm _dbm tkinter _tkinter distributed tornado IPython pytest _pytest hypothesis mypy pip
    setuptools pkg_resources PyInstaller pypdf PySide6.QtNetwork PySide6.QtTest PySide6.QtUiTools""".split()


def modules_of(package):
    """By their files: many are imported by name, and importing them here would start Qt."""
    folder = ROOT / package if package == "shipguide" else Path(find_spec(package).origin).parent
    paths = (file.relative_to(folder.parent).with_suffix("") for file in sorted(folder.rglob("*.py")))
    return [".".join(path.parts).removesuffix(".__init__") for path in paths]


source = hashlib.sha256(b"".join(file.read_bytes() for file in sorted((ROOT / "shipguide").rglob("*.py"))))
(WORK / "build.txt").write_text(source.hexdigest()[:12], encoding="ascii")

datas = [(str(ROOT / name), f"shipguide/data/{name}") for name in ("resources", "precomputed")]
datas += [(str(WORK / "build.txt"), "."), *collect_data_files("wavespectra")]
for requirement in PROJECT["dependencies"] + PROJECT["optional-dependencies"]["forecasts"]:
    datas += copy_metadata(Requirement(requirement).name, recursive=True)

# ecCodes' definitions are compiled into one of its libraries. On Windows they are all in `eccodes` itself.
eccodes = [name for name in ("eccodes", "eccodeslib", "eckitlib") if find_spec(name)]
binaries = [library for name in eccodes for library in collect_dynamic_libs(name, search_patterns=["*.dll", "*.dylib", "lib*.so*"])]

analysis = Analysis(
    [str(ROOT / "packaging" / "entry.py")],
    pathex=[str(ROOT)],
    binaries=binaries,
    datas=datas,
    hiddenimports=[*modules_of("shipguide"), *modules_of("wavespectra"), *modules_of("serial"), *eccodes, "netCDF4"],
    excludes=LEFT_OUT,
    hooksconfig={"matplotlib": {"backends": ["Agg"]}},
    hookspath=[str(ROOT / "packaging" / "hooks")],
    # numba's cache and code_digest need shipguide's source files, and wavespectra finds its readers by listing its own.
    module_collection_mode={"shipguide": "py", "wavespectra": "pyz+py"},
)
archive = PYZ(analysis.pure)
consoles = {"shipguide": True, "shipguide-window": False} if sys.platform == "win32" else {"shipguide": True}
icon = str(WORK / "shipguide.ico") if sys.platform == "win32" else None
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in consoles.items()
]
COLLECT(*programs, analysis.binaries, analysis.datas, name="shipguide", upx=False)

collected = (*analysis.scripts, *analysis.pure, *analysis.binaries, *analysis.datas)
origins = {origin for _, origin, kind in collected if kind != "SYMLINK" and origin}
origins.add(PyInstaller.__file__)  # for the launcher, which is in every program
(WORK / "origins.json").write_text(json.dumps(sorted(origins)), encoding="utf-8")
