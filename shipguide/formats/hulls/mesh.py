"""Hull meshes: STL (text or binary) and OBJ."""

import io
import re
from pathlib import Path
from typing import Literal

import numpy as np

from shipguide.base.cache import Arrays, cached_arrays, code_digest, digest
from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.formats.hulls.check import Particulars, check_extent, check_hull, sane
from shipguide.formats.text import MEGABYTE, decode, inner_name, read_bytes, read_stored
from shipguide.ship.hull import Hull
from shipguide.ship.slicing import slice_triangles

MESH_SUFFIXES = (".stl", ".obj", ".stl.gz", ".obj.gz")
MAX_MESH_BYTES = 200 * MEGABYTE  # on disk, and again once decompressed
MAX_TRIANGLES = 1_000_000

_STL_HEADER_BYTES = 84  # ends with the number of triangles
_STL_TRIANGLE_BYTES = 50
_SOURCES = ("formats/hulls/mesh.py", "formats/text.py", "ship/slicing.py")


def read_mesh(
    path: Path,
    stated: Particulars,
    *,
    scale: float = 1.0,
    x_axis: Literal["forward", "aft"] = "forward",
    z_axis: Literal["up", "down"] = "up",
    x_offset_m: float = 0.0,
    z_offset_m: float = 0.0,
) -> Hull:
    """The hull in a mesh file, scaled, turned and moved in that order, and checked against its particulars."""
    data = read_stored(path, MAX_MESH_BYTES)  # a cached hull is not unpacked
    is_obj = inner_name(path).lower().endswith(".obj")
    factors = scale * np.array([1.0 if x_axis == "forward" else -1.0, 1.0, 1.0 if z_axis == "up" else -1.0])
    offsets = np.array([x_offset_m, 0.0, z_offset_m])

    def sliced() -> Arrays:
        content = read_bytes(path, MAX_MESH_BYTES)
        triangles = (_obj_triangles if is_obj else _stl_triangles)(path, content) * factors + offsets
        box = np.array([triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))])
        check_extent(path, box[0], box[1], stated, scale)
        try:
            hull = slice_triangles(triangles, stated.depth_m)
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
        return {
            "x_m": hull.x_m,
            "z_m": hull.z_m,
            "half_breadth_m": hull.half_breadth_m,
            "box": box,
            "decked": np.array(hull.decked),
        }

    key = digest(data, is_obj, factors, offsets, stated.depth_m, code_digest(*_SOURCES))
    arrays = cached_arrays("hulls", key, sliced)
    hull = Hull(arrays["x_m"], arrays["z_m"], arrays["half_breadth_m"], decked=bool(arrays["decked"]))
    check_extent(path, arrays["box"][0], arrays["box"][1], stated, scale)  # the particulars are not in the key
    check_hull(path, hull, stated)
    return hull


def _stl_triangles(path: Path, data: bytes) -> Floats:
    # Binary files may begin with "solid" too, so the length decides.
    declared = int.from_bytes(data[_STL_HEADER_BYTES - 4 : _STL_HEADER_BYTES], "little")
    binary_bytes = _STL_HEADER_BYTES + _STL_TRIANGLE_BYTES * declared
    if 0 <= len(data) - binary_bytes < _STL_TRIANGLE_BYTES:
        _require_count(path, declared)
        return _parsed(path, data[:binary_bytes], "stl")
    try:
        text = decode(data, path).lower()
    except InputError as error:
        raise InputError(
            f"{path}: is damaged or no STL file: its header announces {declared:,} triangles, which take "
            f"{binary_bytes:,} bytes, and it has {len(data):,}"
        ) from error
    _require_count(path, text.count("endfacet"))
    if text.rfind("endsolid") < text.rfind("endfacet"):
        raise InputError(f"{path}: the file is cut short: it does not close with 'endsolid'")
    # Names may hold anything, keywords included, and several solids make one hull.
    facets = re.sub(r"solid[^\n]*", "", text).replace("\nend\n", "\n")
    facets = facets.replace("normal", "")  # they are not used, and some programs write -1.#IND
    return _parsed(path, f"solid\n{facets}\nendsolid\n".encode("ascii", "replace"), "stl")


def _obj_triangles(path: Path, data: bytes) -> Floats:
    text = decode(data, path).replace("\\\n", " ")
    _require_count(path, text.count("\nf ") + text.count("\nf\t"))
    # Only the shape is passed on, so that no material or texture file is looked for.
    lines, vertices, triangles = [], 0, 0
    for match in re.finditer(r"^[ \t]*([vf])[ \t]+([^#\n]*)", text, re.MULTILINE):
        words = match[2].split()
        if match[1] == "v":
            vertices += 1
            if len(words) < 3:
                raise _bad_obj_line(path, match, "a vertex needs x, y and z")
            lines.append("v " + " ".join(words[:3]))
            continue
        try:
            corners = [int(word.partition("/")[0]) for word in words]
        except ValueError:
            corners = []
        if len(corners) < 3 or 0 in corners or min(corners) < -vertices:
            raise _bad_obj_line(path, match, "a face needs three or more vertex numbers")
        triangles += len(corners) - 2
        _require_count(path, triangles)
        # A negative number counts back from the vertices read so far.
        lines.append("f " + " ".join(str(corner if corner > 0 else vertices + 1 + corner) for corner in corners))
    return _parsed(path, "\n".join([*lines, ""]).encode("ascii", "replace"), "obj")


def _bad_obj_line(path: Path, match: re.Match[str], cause: str) -> InputError:
    line = match.string.count("\n", 0, match.start()) + 1
    return InputError(f"{path}, line {line}: {cause}")


def _require_count(path: Path, triangles: int) -> None:
    if triangles == 0:
        raise InputError(f"{path}: holds no triangles; is it a mesh?")
    if triangles > MAX_TRIANGLES:
        raise InputError(
            f"{path}: has at least {triangles:,} triangles, and the limit is {MAX_TRIANGLES:,}. Export a coarser mesh."
        )


def _parsed(path: Path, data: bytes, file_type: str) -> Floats:
    import trimesh  # slow to import, and not needed once the sections are cached

    try:
        with np.errstate(all="ignore"):
            mesh = trimesh.load_mesh(io.BytesIO(data), file_type=file_type, process=False)
            triangles = np.array(mesh.triangles, dtype=float)
    except Exception as error:  # trimesh passes on whatever its parsers raise
        raise InputError(f"{path}: the {file_type.upper()} file is damaged: {error}") from error
    _require_count(path, len(triangles))
    finite = np.isfinite(triangles).all(axis=(1, 2))
    if not finite.all():
        raise InputError(f"{path}: triangle {np.argmin(finite) + 1} has a coordinate that is not a number")
    return sane(path, triangles)
