"""The tree stays readable, and released names keep working wherever they have moved."""

import pickle
import subprocess
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

from shipguide import _moved
from shipguide.base.cache import code_digest
from shipguide.guidance.rates.precision import Precision

ROOT = Path(__file__).parent.parent
MOST_MODULES = 20


def test_no_folder_is_crowded():
    files = [*ROOT.glob("shipguide/**/*.py"), *ROOT.glob("tests/**/*.py")]
    counts = Counter(file.parent.relative_to(ROOT).as_posix() for file in files)
    assert {folder for folder, count in counts.items() if count > MOST_MODULES} <= {"shipguide/cli/commands"}


def test_the_architecture_page_names_every_package():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    packages = [file.parent.relative_to(ROOT / "shipguide") for file in ROOT.glob("shipguide/*/**/__init__.py")]
    assert [package for package in packages if f"`{package.as_posix()}`" not in page] == []


def test_an_old_module_is_the_new_one():
    for old, new in _moved.MODULES.items():
        assert import_module(f"shipguide.{old}") is import_module(f"shipguide.{new}")


def test_old_names_work_in_a_fresh_program():
    script = """
from shipguide.formats.nmea import Heading
from shipguide.formats import ship_file
from shipguide.live.record import RollRecord
import shipguide.statistics.survey
print(Heading.__module__, ship_file.__name__, RollRecord.__name__, shipguide.statistics.survey.Spectrum.__name__)
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert printed == "shipguide.formats.nmea.measurements shipguide.formats.ship.file RollBuffer RecordSpectrum\n"


@pytest.mark.parametrize("module", ["formats.nmea", "live.record"])
def test_a_name_that_never_was_is_still_missing(module):
    assert not hasattr(import_module(f"shipguide.{module}"), "Nothing")


def test_an_old_pickle_loads():
    assert pickle.loads(b"cshipguide.guidance.precision\nPrecision\n.") is Precision


def test_the_product_imports_no_old_name():
    sources = {file: file.read_text(encoding="utf-8") for file in ROOT.glob("shipguide/**/*.py")}
    used = [(file, old) for file, text in sources.items() for old in _moved.MODULES if f"shipguide.{old} " in text]
    assert used == []


def test_a_digest_of_code_that_is_not_there_is_an_error():
    with pytest.raises(FileNotFoundError, match="formats/mesh"):
        code_digest("ship/*.py", "formats/mesh.py")
