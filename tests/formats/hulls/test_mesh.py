import gzip
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.formats.hulls import mesh
from shipguide.formats.hulls.check import Particulars
from shipguide.formats.hulls.mesh import read_mesh
from shipguide.ship.slicing import slice_triangles

STATED = Particulars(lpp_m=100, breadth_m=20, depth_m=10, design_draught_m=5)


def volume(hull, draught_m=5.0):
    return hull.immersed(draught_m)[0] @ hull.dx_m


def text_stl(triangles):
    loops = ("".join(f"vertex {x} {y} {z}\n" for x, y, z in corners) for corners in triangles)
    facets = "".join(f"facet normal 0 0 0\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
    return f"solid Kjøl\n{facets}endsolid Kjøl\n".encode()


def obj(triangles):
    """With a texture and a material that do not exist, and faces that count back from the last vertex."""
    blocks = ("".join(f"v {x} {y} {z}\n" for x, y, z in corners) + "f -3/1 -2/1 -1/1\n" for corners in triangles)
    return ("mtllib absent.mtl\nusemtl steel\nvt 0 0\n" + "".join(blocks)).encode()


def surface(half_breadth):
    """Both sides of a hull 100 m long and 10 m deep."""
    x, z = np.meshgrid(np.linspace(0, 100, 61), np.linspace(0, 10, 61), indexing="ij")
    grid = np.stack([x, half_breadth(x, z), z], axis=-1)
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    port = np.concatenate([np.stack(corners, axis=2).reshape(-1, 3, 3) for corners in ((a, b, c), (a, c, d))])
    return np.concatenate([port, port * [1, -1, 1]])


def wigley():
    return surface(lambda x, z: 10 * (1 - (x / 50 - 1) ** 2) * (1 - (1 - np.minimum(z / 5, 1)) ** 2))


def transom_stern():
    return surface(lambda x, z: 10 * (1 - (x / 100) ** 4) * (1 - (1 - np.minimum(z / 5, 1)) ** 4))


@pytest.fixture
def read(tmp_path, binary_stl):
    def read(content, name="hull.stl", stated=STATED, **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else binary_stl(content))
        return read_mesh(tmp_path / name, stated, **options)

    return read


def test_wigley_hull_has_its_analytical_volume_and_centre(read):
    hull = read(wigley())
    assert volume(hull) == pytest.approx(4 / 9 * 100 * 20 * 5, rel=2e-3)
    assert hull.immersed(5.0)[1] @ hull.dx_m / volume(hull) == pytest.approx(5 / 8 * 5, rel=1e-3)
    assert (np.diff(hull.z_m, axis=1) >= 0).all()


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("kind", ["binary", "text", "capitals", "two solids", "obj"])
def test_every_format_gives_the_box(read, box, binary_stl, kind, packed):
    name, content = {
        "binary": ("hull.stl", binary_stl(box)),
        "text": ("hull.stl", text_stl(box)),
        "capitals": ("HULL.STL", text_stl(box).upper().replace(b"\n", b"\r\n")),
        "two solids": ("hull.stl", text_stl(box[:3]) + text_stl(box[3:])),
        "obj": ("hull.obj", obj(box)),
    }[kind]
    hull = read(gzip.compress(content), name + ".gz") if packed else read(content, name)
    assert volume(hull) == pytest.approx(10_000, rel=1e-3)
    assert hull.half_breadth_m == pytest.approx(10)


def test_obj_faces_may_have_four_corners(read):
    corners = [(x, y, z) for y in (-10, 10) for x, z in ((0, 0), (100, 0), (100, 10), (0, 10))]
    text = "".join(f"v {x} {y} {z}\n" for x, y, z in corners) + "f 1 2 3 4\nf 5 6 7 8\nf 1 2 6 5\n"
    assert volume(read(text.encode(), "hull.obj")) == pytest.approx(10_000, rel=1e-3)


@pytest.mark.parametrize("side", [1, -1])
def test_half_a_mesh_gives_the_whole_hull(prism, side):
    half = prism([(0, 0), (10 * side, 0), (10 * side, 10), (0, 10)], 0, 100)
    assert volume(slice_triangles(half, 10)) == pytest.approx(10_000, rel=1e-3)


def test_twin_skegs_keep_their_own_area(prism):
    port = [(0, 3), (4, 3), (4, 0), (6, 0), (6, 3), (10, 3), (10, 10)]
    hull = slice_triangles(prism(port + [(-y, z) for y, z in reversed(port)], 0, 100), 10)
    assert hull.half_breadths_at(1.5) == pytest.approx(2)
    assert hull.half_breadths_at(5.0) == pytest.approx(10)


def test_the_gap_above_a_bulb_is_empty(prism):
    bulb = prism([(0, 1), (2, 3), (0, 5), (-2, 3)], 0, 10)
    flare = prism([(0, 7), (3, 10), (-3, 10)], 0, 10)
    hull = slice_triangles(np.concatenate([bulb, flare]), 10)
    assert hull.z_m[:, 0] == pytest.approx(1)
    assert hull.half_breadths_at(6.0) == pytest.approx(0)
    assert hull.immersed(10.0)[0] == pytest.approx(8 + 9, rel=0.01)


def test_doubled_faces_and_a_stray_one_change_nothing(box):
    stray = [[(10, 4, 1), (90, 4, 1), (50, 4, 9)]]
    hull = slice_triangles(np.concatenate([box, box[:, ::-1], stray]), 10)
    assert hull.half_breadth_m == pytest.approx(10)


def test_what_is_above_the_deck_is_left_out(box, prism):
    overhang = prism([(-5, 9), (5, 9), (0, 12)], 100, 110)
    hull = slice_triangles(np.concatenate([box, overhang]), 8)
    assert hull.top_m == pytest.approx(8)
    assert hull.x_m[-1] == pytest.approx(100, abs=0.05)


def test_a_rudder_may_reach_below_the_baseline(read, box, prism):
    rudder = prism([(-0.5, -2), (0.5, -2), (0.5, -0.5), (-0.5, -0.5)], 0, 10)
    assert volume(read(np.concatenate([box, rudder]))) == pytest.approx(10_015, rel=1e-3)


def test_options_scale_turn_and_move_the_mesh(read):
    model = (transom_stern() - [50, 0, 10]) * [-1, 1, -1] / 40
    hull = read(model, scale=40, x_axis="aft", z_axis="down", x_offset_m=50, z_offset_m=10)
    area = hull.immersed(5.0)[0]
    assert volume(hull) == pytest.approx(0.8 * 0.8 * 10_000, rel=3e-3)
    assert area * hull.x_m @ hull.dx_m / volume(hull) == pytest.approx(100 * 5 / 12, rel=1e-3)


@pytest.mark.parametrize(
    ("factors", "offsets", "message"),
    [
        (1000, 0, "100000 m long .* lpp_m is 100.* millimetres: set scale = 0.001"),
        (1 / 0.3048, 0, "feet: set scale = 0.3048"),
        (1 / 40, 0, "set scale = 40 "),
        ([1, 1, -1], 0, "upside down"),
        ([1, 1, -1], [0, 0, 10], "upside down"),
        ([-1, 1, 1], [100, 0, 0], "back to front"),
        ([-1, 1, 1], 0, "back to front"),
        (1, [-50, 0, 0], "add about 50.0 to x_offset_m"),
        (1, [0, 0, -2], "Add 2.00 to z_offset_m"),
        (1, [0, 0, 2], "Add -2.00 to z_offset_m"),
        ([1, 1.1, 1], 0, "22.00 m broad .* breadth_m is 20"),
        ([0.92, 1, 1], 0, "92.0 m long, but lpp_m is 100"),
    ],
)
def test_a_hull_that_does_not_match_is_refused_with_the_fix(read, factors, offsets, message):
    with pytest.raises(InputError, match=message):
        read(transom_stern() * factors + offsets)


def test_swapped_axes_are_refused(read, box):
    with pytest.raises(InputError, match="length along x"):
        read(box[:, :, [1, 0, 2]])


def test_a_cached_hull_is_checked_against_new_particulars(read):
    read(wigley(), stated=replace(STATED, block_coefficient=0.445))
    with pytest.raises(InputError, match=r"0\.444, but block_coefficient is 0\.6"):
        read(wigley(), stated=replace(STATED, block_coefficient=0.6))


def test_damaged_files_are_refused(read, box, binary_stl):
    for name, content, cause in [
        ("a.stl", binary_stl(box)[:-60], "announces 8 triangles"),
        ("a.stl", text_stl(box)[:-60], "cut short"),
        ("a.stl", text_stl(box).replace(b"100.0", b"1oo", 1), "damaged"),
        ("a.stl", binary_stl(box * [1, np.nan, 1]), "not a number"),
        ("a.stl", b"Dear Captain,\n", "no triangles"),
        ("a.stl.gz", gzip.compress(text_stl(box))[:-20], "gzip file is damaged"),
        ("a.obj", b"v 0 0 0\nv 1 0 0\nv 0 1\nf 1 2 3\n", "line 3"),
        ("a.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n", "damaged"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(content, name)


def test_limits_on_size_and_triangles(read, box, monkeypatch):
    monkeypatch.setattr(mesh, "MAX_MESH_BYTES", 5000)
    monkeypatch.setattr(mesh, "MAX_TRIANGLES", 7)
    moved = box + np.array([0.25, 0, 0])  # so that no other test has cached it
    for content, name, cause in [
        (b" " * 5001, "a.stl", "too large"),
        (gzip.compress(b" " * 5001), "a.stl.gz", "unpacks to more"),
        (moved, "a.stl", "limit is 7"),
        (text_stl(moved), "a.stl", "limit is 7"),
        (obj(moved), "a.obj", "limit is 7"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(content, name)


def test_a_second_load_imports_neither_trimesh_nor_numba(read, box, tmp_path, own_cache):
    first = read(box)
    script = (
        "import sys, pathlib; from shipguide.formats.ship.file import Particulars, read_mesh;"
        f"hull = read_mesh(pathlib.Path(sys.argv[1]), {STATED!r});"
        "print(hull.fingerprint, 'trimesh' in sys.modules, 'numba' in sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", script, tmp_path / "hull.stl"], text=True)
    assert output.split() == [first.fingerprint, "False", "False"]


def test_an_edited_file_is_sliced_again(read, box):
    assert volume(read(box)) == pytest.approx(10_000, rel=1e-3)
    assert volume(read(box * [1, 0.98, 1])) == pytest.approx(9800, rel=1e-3)
