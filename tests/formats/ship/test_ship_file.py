import re
from dataclasses import fields
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from shipguide.base.errors import InputError
from shipguide.formats.ship.file import example_names, read_ship
from shipguide.formats.ship.schema import TABLES, LoadingTable, ShipTable
from shipguide.ship.model import BilgeKeel, Loading, Point

DOCS = Path(__file__).parents[3] / "docs" / "reference" / "ship-file.md"
SHIP = """\
name = "Bøx"
lpp_m = 100
breadth_m = 20.0
depth_m = 10.0
design_draught_m = 5.0
service_speed_kn = 15.0
[hull]
file = "hulls/box.stl"
[[loading]]
name = "laden"
draught_m = 5.0
gm_m = 1.5
[[loading]]
name = "ballast"
draught_m = 3.0
kg_m = 6.0
roll_period_s = 9.0
"""


@pytest.fixture
def read(tmp_path, box, binary_stl):
    (tmp_path / "hulls").mkdir()
    (tmp_path / "hulls" / "box.stl").write_bytes(binary_stl(box))

    def read(text, encoding="utf-8"):
        (tmp_path / "ship.toml").write_bytes(text.encode(encoding))
        return read_ship(tmp_path / "ship.toml")

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_gives_its_figures(read, encoding):
    ship = read(SHIP, encoding)
    assert (ship.name, ship.lpp_m, ship.breadth_m, ship.depth_m, ship.example) == ("Bøx", 100, 20, 10, False)
    assert ship.loadings == (Loading("laden", 5, gm_m=1.5), Loading("ballast", 3, kg_m=6, roll_period_s=9))
    assert ship.hull.immersed(5.0)[0] == pytest.approx(100)


def test_a_name_with_a_no_break_space_can_be_typed(read):
    assert read(SHIP.replace("ballast", "in\u00a0ballast")).loading("in ballast").draught_m == 3


def test_a_windows_path_is_read_anywhere(read):
    assert read(SHIP.replace('"hulls/box.stl"', r"'hulls\box.stl'")).hull.top_m == pytest.approx(10)


def test_what_is_missing_is_assumed_and_said(read):
    ship = read(SHIP)
    assert ship.bilge_keel == BilgeKeel(25, 0.2)
    assert [point.y_m for point in ship.points] == [0, 10, 10]
    assert all(point.z_m > ship.depth_m for point in ship.points)
    keel, points = ship.assumed
    assert "25.0 m long and 0.20 m broad" in keel
    assert all(f"{point.z_m:g} m" in points and f"{point.x_m:g} m" in points for point in ship.points)


def test_what_is_given_is_not_assumed(read):
    ship = read(SHIP + "[bilge_keel]\nlength_m = 0\nbreadth_m = 0\n[[point]]\nname = 'mast'\nx_m = 40\nz_m = 30\n")
    assert (ship.bilge_keel, ship.points, ship.assumed) == (BilgeKeel(0, 0), (Point("mast", 40, 30),), ())


def test_without_a_hull_one_is_generated(read):
    hull = read(SHIP.replace('[hull]\nfile = "hulls/box.stl"', "block_coefficient = 0.65")).hull
    assert hull.approximate
    assert hull.immersed(5.0)[0] @ hull.dx_m == pytest.approx(6500, rel=0.01)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("lpp_m = 100", "lpp_m = nan", "line 2, lpp_m: is nan; it must be a finite number"),
        ("lpp_m = 100", "lpp_m = inf", "line 2, lpp_m: is inf"),
        ("lpp_m = 100", "lpp_m = true", "line 2, lpp_m: is true; it must be a number"),
        ("lpp_m = 100", 'lpp_m = "100"', "line 2, lpp_m: is '100'; it must be a number"),
        ("lpp_m = 100", "lpp_m = -100", "line 2, lpp_m: is -100; it must be at least 10 and at most 500"),
        ("lpp_m = 100", "lpp_m = 100,5", "Decimals take a point"),
        ("lpp_m = 100", "lpp_m = 100 m", "without its unit"),
        ("lpp_m = 100", "lpp_m = 100\nlpp_m = 90", "line 3: not valid TOML: the key is given twice"),
        ("lpp_m = 100", "", "lpp_m: is missing"),
        ("lpp_m = 100", "lpp = 100", "line 2, lpp: unknown key. Did you mean 'lpp_m'?"),
        ("lpp_m = 100", "lpp_m = 100\nformat_version = 2\nsails = 3", "format 2, newer than"),
        ('"Bøx"', "“Bøx”", "straight quotes"),
        ("design_draught_m = 5.0", "design_draught_m = 10", "line 5, design_draught_m: is 10, at or above depth_m"),
        ('[hull]\nfile = "hulls/box.stl"', "", "block_coefficient: is missing"),
        ("[hull]", "block_coefficient = 0.7\nmidship_coefficient = 0.6\n[hull]", "cannot be below block_coefficient"),
        ("[hull]", "[[hull]]", "must be a table under the heading [hull]"),
        ("[hull]", "[hul]", "line 7, hul: unknown key. Did you mean 'hull'?"),
        ("[hull]", "[hull]\nz_axis = 'Down'", "line 8, [hull], z_axis: is 'Down'; it must be 'up' or 'down'"),
        ("[hull]", "[hull]\nscale = 2", "set scale = 1 "),
        ("box.stl", "barge.stl", "barge.stl: no such file"),
        ("box.stl", "box.igs", "must end in .stl"),
        ('box.stl"', 'box.mgf"\nz_axis = "down"', "z_axis: is for meshes only"),
        ("hulls/box", r"hulls\box", "Windows path"),
        ("gm_m = 1.5", "", "line 9, [[loading]] 'laden': give kg_m or gm_m"),
        ("gm_m = 1.5", "gm_m = 0", "line 12, [[loading]] 'laden', gm_m: is 0; GM must be above 0"),
        ("gm_m = 1.5", "gm_m = 1.5\nkg_m = 6", "not both"),
        ("gm_m = 1.5", "gm_m = 1.5\ntrim_m = -10", "trim_m: makes the draught forward 10 m, at or above depth_m"),
        ("gm_m = 1.5", "gm_m = 1.5\npitch_gyradius_m = 0.25", "it must be from 15 to 40 m"),
        ("kg_m = 6.0", "kg_m = 6.0\nroll_gyradius_m = 8", "give roll_period_s or roll_gyradius_m, not both"),
        ("kg_m = 6.0", "kg_m = 6.0\nroll_limit_dg = 20", "'ballast', roll_limit_dg: unknown key. Did you mean 'roll_l"),
        ("kg_m = 6.0", "kg_m = 6.0\nexample = true", "belongs at the top of the file"),
        ("kg_m = 6.0", "kg_m = 6.0\nroll_limit_deg = 0.35", "at least 2 and at most 90"),
        ("kg_m = 6.0", "kg_m = 6.0\nacceleration_limit_g = 4.9", "at least 0.05 and at most 2"),
        ("draught_m = 3.0", "draught_m = 10", "line 15, [[loading]] 'ballast', draught_m: is 10, at or above depth_m"),
        ('"ballast"', '"Laden "', "line 14, [[loading]] 'Laden ', name: an earlier loading is also called"),
        ('name = "ballast"', "", "line 13, [[loading]] number 2, name: is missing"),
    ],
)
def test_a_fault_is_named_with_its_file_place_and_cause(read, old, new, message):
    with pytest.raises(InputError, match=r"ship\.toml.*" + re.escape(message)):
        read(SHIP.replace(old, new, 1))


VALUES = ["0", "-1", "1e308", "9" * 400, "nan", "true", "''", "'x'", "[]", "[1]", "[{}]", "{}", "{a = 1}", "2020-01-01"]
KEYS = sorted({key for table in (ShipTable, *TABLES.values()) for key in table.model_fields})


@settings(
    max_examples=200, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(line=st.integers(0, 16), key=st.none() | st.sampled_from(KEYS), value=st.sampled_from(VALUES))
def test_any_value_anywhere_gives_a_ship_or_a_one_line_message(read, line, key, value):
    lines = SHIP.splitlines()
    lines[line] = f"{key or lines[line].split()[0].strip('[]')} = {value}"
    try:
        ship = read("\n".join(lines))
    except InputError as error:
        assert re.fullmatch(r".*ship\.toml[,:].+", str(error))
    else:
        assert all(0 < loading.draught_m < ship.depth_m for loading in ship.loadings)


def test_examples_load_by_name():
    assert example_names()[0] == "post-panamax"
    assert {"c11", "feeder", "ro-pax"} < set(example_names())
    for name in example_names():
        ship = read_ship(name)
        assert ship.example
        assert ship.origin == name


def test_a_mistyped_example_suggests_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'post-panamax'"):
        read_ship("postpanamax")


def test_every_field_of_a_loading_is_a_key():
    assert {"booklet" if key.startswith("booklet_") else key for key in LoadingTable.model_fields} == {
        field.name for field in fields(Loading)
    }


def test_the_reference_page_lists_every_key_and_its_example_loads(read):
    page = DOCS.read_text(encoding="utf-8")
    assert [key for key in KEYS if key not in TABLES and f"`{key}`" not in page] == []
    assert read(page.split("```toml\n")[1].split("```")[0]).loadings[0].name == "laden"
