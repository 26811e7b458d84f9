"""The parts of packaging/ that can be tried without building anything."""

import os
import runpy
import shlex
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import numpy
import pytest

from shipguide.gui import warming

FOLDER = Path(__file__).parent.parent / "packaging"


@pytest.fixture(scope="module")
def notices():
    return runpy.run_path(str(FOLDER / "notices.py"))


def test_the_folder_does_not_shadow_the_package_of_its_name():
    import packaging.version

    assert FOLDER not in Path(packaging.version.__file__).parents


@pytest.mark.parametrize(
    ("licence", "is_gpl"),
    [
        ("AGPL-3.0-or-later", True),
        ("GNU General Public License v3 or later (GPLv3+)", True),
        ("MIT AND GPL-2.0-only", True),
        ("LGPL-3.0-only OR GPL-2.0-only OR GPL-3.0-only", False),
        ("GNU Lesser General Public License v3 (LGPLv3)", False),
        ("GPL-3.0-or-later WITH GCC-exception-3.1", False),
        ("BSD-3-Clause", False),
    ],
)
def test_the_gpl_is_told_from_its_relatives(notices, licence, is_gpl):
    assert notices["is_gpl"](licence) is is_gpl


def test_notices_cover_what_was_copied_and_readline_is_reported(notices):
    found = notices["gather"]([numpy.__file__, "/lib/libreadline.so.8"])
    text = notices["document"](found)
    assert f"numpy {numpy.__version__}" in text
    assert "NumPy Developers" in text
    assert not any(notice.name.startswith("scipy") for notice in found)
    assert [each.split()[0] for each in notices["under_gpl"](found)] == ["libreadline.so.8"]


def files_of(*packages):
    return [str(file.locate()) for package in packages for file in metadata.files(package)]


def test_qt_and_python_have_their_licences_though_their_folders_lack_them(notices, monkeypatch, tmp_path):
    monkeypatch.setitem(notices["document"].__globals__, "COMMON_LICENCES", tmp_path)  # as on Windows
    text = notices["document"](notices["gather"](files_of("shiboken6", "pyserial")))
    for words in ("The Qt Company", "GNU LESSER GENERAL PUBLIC LICENSE", "Chris Liechti", "Expat maintainers"):
        assert words in text
    assert "holds no licence text" not in text


@pytest.mark.skipif(sys.platform != "linux", reason="the index is of the wheels for Linux")
def test_a_library_in_a_wheel_gets_its_own_notice_or_is_reported(notices, monkeypatch):
    def found():
        return {notice.name: notice for notice in notices["gather"](files_of("netCDF4"))}

    assert "The HDF Group" in "".join(found()["HDF5"].texts)
    monkeypatch.delitem(notices["INDEX"]["part"], "hdf5")
    assert any(name.startswith("libhdf5") and not notice.texts for name, notice in found().items())


def test_the_data_and_fonts_of_others_have_a_credit_for_the_notices():
    folders = {file.parent for kind in ("npz", "ttf") for file in FOLDER.parent.glob(f"resources/**/*.{kind}")}
    assert folders
    assert folders <= {credit.parent for credit in FOLDER.parent.glob("resources/*/CREDIT.txt")}


def test_the_index_and_the_kept_texts_agree(notices):
    kept = {path.stem for path in (FOLDER / "licences").glob("*.txt") if path.name[0].islower()}
    assert kept == set(notices["INDEX"]["part"])


@pytest.mark.skipif(sys.platform != "linux", reason="the menu is that of Linux desktops")
def test_the_menu_entry_names_the_program_where_it_is(tmp_path):
    bundle = tmp_path / "à bord & 100%"
    shutil.copytree(FOLDER, bundle)
    (bundle / "shipguide.svg").touch()
    subprocess.run(["sh", bundle / "add-to-menu.sh"], env=os.environ | {"XDG_DATA_HOME": str(tmp_path)}, check=True)
    entry = (tmp_path / "applications" / "shipguide.desktop").read_text(encoding="utf-8")
    (command,) = (line.removeprefix("Exec=") for line in entry.splitlines() if line.startswith("Exec="))
    assert shlex.split(command % ()) == [str(bundle / "shipguide")]


def test_a_bundle_warms_its_kernels_through_its_own_program(monkeypatch, tmp_path):
    (tmp_path / "build.txt").write_text("abc")
    monkeypatch.setattr(os, "environ", {"NUMBA_CACHE_DIR": str(tmp_path)})
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "_MEIPASS", str(tmp_path), raising=False)
    entry, warmed = runpy.run_path(str(FOLDER / "entry.py")), []
    entry["prepare"]()
    parents_marker = warming._marker()
    monkeypatch.setattr(warming, "warm", lambda: warmed.append(warming._marker()))
    monkeypatch.setattr(subprocess, "Popen", lambda command, **_: monkeypatch.setattr(sys, "argv", command))
    warming.KernelCompiler().start()
    assert entry["start"]() == 0
    assert warmed == [parents_marker]
    assert parents_marker.parent.name.endswith("-abc")
