from dataclasses import replace

import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.formats.hulls.check import Particulars
from shipguide.formats.hulls.shipx import read_offsets

STATED = Particulars(lpp_m=100, breadth_m=20, depth_m=10, design_draught_m=5)
X_AFT_M = np.linspace(-50, 50, 21)


def offsets(point_order=-1, section_order=1):
    """A hull with a transom and parabolic sections: y = 10 (1 − (x/100)⁴)(1 − (1 − z/5)²), wall-sided above 5 m."""
    lines = ["Test hull", "", "", "", "100.0"]
    for number, x_aft in enumerate(X_AFT_M[::section_order], start=1):
        z = np.append(np.linspace(0, 5, 20 + number % 3), 10)[::point_order]
        y = 10 * (1 - (0.5 - x_aft / 100) ** 4) * (1 - (1 - np.minimum(z / 5, 1)) ** 2)
        lines += [str(number), f"{x_aft:.1f}", str(len(z)), *(f"{a:.4f} {b:.4f}" for a, b in zip(y, z, strict=True))]
    return "\n".join(lines) + "\n"


@pytest.fixture
def read(tmp_path):
    def read(text, stated=STATED, encoding="utf-8", **options):
        (tmp_path / "hull.mgf").write_bytes(text.encode(encoding))
        return read_offsets(tmp_path / "hull.mgf", stated, **options)

    return read


@pytest.mark.parametrize(("point_order", "section_order"), [(-1, 1), (1, -1)])
def test_volume_and_centre_are_the_analytical_ones(read, point_order, section_order):
    hull = read(offsets(point_order, section_order))
    volumes = hull.immersed(5.0)[0] * hull.dx_m
    assert volumes.sum() == pytest.approx(4 / 5 * 2 / 3 * 10_000, rel=2e-3)
    assert volumes @ hull.x_m / volumes.sum() == pytest.approx(100 * 5 / 12, rel=1e-3)


def test_the_files_sections_are_among_the_stations(read):
    hull = read(offsets())
    assert np.isin(50 - X_AFT_M, hull.x_m).all()
    assert 90 <= len(hull.x_m) <= 110


def test_sections_end_at_the_deck_or_at_their_own_top(read):
    assert read(offsets(), replace(STATED, depth_m=8)).top_m == pytest.approx(8)
    assert read(offsets(), replace(STATED, depth_m=14)).top_m == pytest.approx(10)


def test_scale(read):
    assert read(offsets(), Particulars(200, 40, 20, 10), scale=2).half_breadths_at(10.0)[0] == pytest.approx(20, 1e-3)


def test_a_file_saved_on_windows_gives_the_same_hull(read):
    windows = offsets().replace(" ", "\t").replace("\n", " \r\n") + "\r\n"
    assert read(windows, encoding="utf-16").fingerprint == read(offsets()).fingerprint


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("100.0\n", "103.0\n", "103 m, but lpp_m is 100"),
        ("100.0\n", "100,0\n", "line 5: .*decimals take a point"),
        ("-50.0\n", "nan\n", "line 7: expected the x of section 1"),
        ("-50.0\n22\n", "-50.0\n23\n", "line 31: expected y and z of point 23 of section 1"),
        ("-50.0\n22\n", "-50.0\n1e9\n", "line 8: .*must have 2 to"),
        ("-45.0\n", "-50.0\n", "line 32: .*like an earlier one"),
    ],
)
def test_a_fault_is_named_with_its_line(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(offsets().replace(old, new, 1))


def test_a_file_cut_short_is_refused(read):
    with pytest.raises(InputError, match=r"ends before y and z of point \d+ of section 21"):
        read("\n".join(offsets().split("\n")[:-4]))
