"""The Python examples, names, members and arguments that the manual of release 0.2.0 shows still work.

`IkedaShip.parts` and `guidance.routing.planner.find_route` are not among them: see the changelog.
"""

import dataclasses
import inspect
import pkgutil
from pathlib import Path

import pytest

import shipguide
from shipguide.formats.scenario.run import open_run
from tests.released_manual import own_files
from tests.released_manual.test_commands import ENTRIES, MANUAL

# What may be given by position, in its order, and after a star what may only be given by name.
# Where the manual's word is not the argument's name, the examples show that it is taken.
ARGUMENTS = {
    "read_ship": "",
    "Condition": "ship loading",
    "Condition.changed": "draught_m trim_m gm_m roll_period_s",
    "Condition.confirmed": "",
    "WaveSystem": "hs_m tp_s from_deg",
    "WaveSystem.swell": "hs_m tp_s from_deg",
    "Sea": "systems * wind",
    "Sea.of": "hs_m tp_s from_deg",
    "Wind": "speed_kn from_deg",
    "Seas.of": "",
    "Seas.of_arrays": "hs_m tp_s from_deg",
    "Limits": "acceleration_g roll_deg",
    "Limits.of": "loading roll_deg acceleration_g",
    "CautionLimits": "vertical_acceleration_g green_water_per_hour slams_per_hour",
    "Standard": "r2 climate",
    "standard_of": "ship r2 climate",
    "Situation": "condition sea limits course_deg speed_kn standard caution_limits may_be_off polar",
    "advise": "situation * simulate seed threads database",
    "Advisor": "* seed threads database",
    "Advisor.answers": "situation * cancelled",
    "Advisor.max_hs_of": "condition seas course_deg speed_kn",
    "Advice.grid": "",
    "count_rate": "condition sea course_deg speed_kn hours",
    "simulate": "condition sea course_deg speed_kn hours",
    "read_capsize_runs": "paths * t_max_s",
    "study_capsizes": "runs * t_max_s",
    "sea.forecast:Forecast.at": "lat lon time",
    "statistics.process.analysis:analyse": "",
    "statistics.process.links:exceedance_by_link": "",
    "statistics.process.records:Level": "",
    "statistics.process.records:Record": "values * step_s",
}


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", MANUAL["python"])
def test_an_example_runs(page, capsys):
    own_files.write(["times.csv"], {})
    exec(MANUAL["python"][page], {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("name", ARGUMENTS)
def test_a_name_keeps_its_arguments(name):
    found = pkgutil.resolve_name(f"shipguide.{name}" if ":" in name else f"shipguide:{name}")
    taken = {key: each for key, each in inspect.signature(found).parameters.items() if key != "self"}
    by_position, _, by_name = (each.split() for each in ARGUMENTS[name].partition("*"))
    assert [key for key, each in taken.items() if each.kind != each.KEYWORD_ONLY][: len(by_position)] == by_position
    assert set(by_name) <= set(taken)


def test_the_errors_and_the_version_remain():
    assert issubclass(shipguide.InputError, ValueError)
    assert issubclass(shipguide.CancelledError, BaseException)
    assert shipguide.__version__[0].isdigit()


def test_a_cell_has_the_keys_of_the_json_as_members():
    (keys,) = (entry["keys"]["cells"] for entry in ENTRIES if "cells" in entry.get("keys", ()))
    assert [key for key in keys.split() if not hasattr(shipguide.Cell(0.0, 0.0), key)] == []
    assert {"present", "warnings"} <= {each.name for each in dataclasses.fields(shipguide.Advice)} | {
        *dir(shipguide.Advice)
    }


def test_the_files_that_the_manual_prints_are_read():
    for name, text in MANUAL["files"].items():
        Path(name).write_text(text, encoding="utf-8")
    assert shipguide.read_ship("ship-file.toml").loading("laden").roll_limit_deg == 22.0
    assert shipguide.read_ship("aurora.toml").loading("departure").booklet.km_m == 15.1
    assert open_run("scenario.toml").scenario.duration_s == 45 * 60
