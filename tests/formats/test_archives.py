import bz2
import gc
import gzip
import io
import lzma
import struct
import tarfile
import tracemalloc
import zipfile
import zlib

import pytest

from shipguide.base.errors import InputError
from shipguide.formats.tables.table import read_table
from shipguide.formats.text import MEGABYTE, inner_name, read_bytes, read_heads, read_members
from shipguide.formats.unpacked import Unpacked
from tests.packing import PACKINGS, zipped

CSV = b"time,roll\n0,1.5\n1,-2.5\n"


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="input"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return saved


def tarred(files):
    with tarfile.open(fileobj=(whole := io.BytesIO()), mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return whole.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        gzip.compress(CSV),
        gzip.compress(CSV[:9]) + gzip.compress(CSV[9:]),
        bz2.compress(CSV),
        zipped({"a.csv": CSV}, zipfile.ZIP_STORED),
        zipped({"a.csv": CSV}, zipfile.ZIP_BZIP2),
        zipped({"d/": b"", "d/a.csv": CSV, "__MACOSX/d/._a.csv": b"x", "README.txt": b"Dear Captain"}),
        gzip.compress(zipped({"a.csv.bz2": bz2.compress(CSV)})),
        gzip.compress(tarred({"./a.csv": CSV})),
    ],
    ids=range(9),
)
def test_any_packing_gives_the_same_bytes(saved, content):
    path = saved(content)
    assert read_bytes(path, MEGABYTE) == CSV
    assert [head.data for head in read_heads(path, 4, MEGABYTE)] == [b"time"]
    files = Unpacked(path)
    assert [each.read_bytes() for each in files.paths] == [CSV]


@pytest.mark.parametrize("suffix", PACKINGS)
def test_a_packed_workbook(saved, suffix):
    import openpyxl

    book = openpyxl.Workbook()
    for row in (("time", "roll"), (0, 1.5), (1, -2.5)):
        book.active.append(row)
    book.save(plain := io.BytesIO())
    path = saved(PACKINGS[suffix]("a.xlsx", plain.getvalue()), f"a.xlsx{suffix}")
    assert read_table(path).numbers(1).tolist() == [1.5, -2.5]
    assert inner_name(path) == "a.xlsx"


def test_several_files_are_all_given_or_named(saved):
    path = saved(zipped({"a.csv": CSV, "b.gpx": b"<gpx/>", "chart.png": b"x", "c.csv": b""}), "x.zip")
    members, notes = read_members(path, MEGABYTE)
    assert [member.origin for member in members] == [f"{path}, a.csv", f"{path}, b.gpx"]
    assert notes == ("In x.zip, these files are not read: chart.png, c.csv.",)
    assert [member.name for member in read_members(path, MEGABYTE, (".gpx",))[0]] == ["b.gpx"]
    with pytest.raises(InputError, match=r"holds 2 files \(a.csv, b.gpx\)"):
        read_bytes(path, MEGABYTE)


def test_real_files_stay_in_their_folder_are_named_as_the_user_knows_them_and_go(saved):
    path = saved(zipped({"../../a.nc": b"1", "/x/a.nc": b"2", "C:\\y\\con.nc": b"3"}), "x.zip")
    files = Unpacked(path)
    paths = files.paths
    assert [each.read_bytes() for each in paths] == [b"1", b"2", b"3"]
    assert all(paths[0].parent in each.parents for each in paths)
    assert paths[0].parent.name.startswith("shipguide-unpacked-")
    with pytest.raises(InputError) as refusal, files.naming():
        raise InputError(f"{paths[1]}: is bad")
    assert str(refusal.value) == f"{path}, /x/a.nc: is bad"
    del files, refusal
    gc.collect()
    assert not paths[0].parent.exists()
    assert path.exists()


def with_password():
    content = bytearray(zipped({"a.csv": CSV}))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    return bytes(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(CSV)[:-9], "gzip file is damaged or cut short"),
        (bz2.compress(CSV)[:-9], "bzip2 file is damaged or cut short"),
        (zipped({"a.csv": CSV})[:-9], "ZIP file is damaged or cut short"),
        (zipped({"a.csv": CSV}, zipfile.ZIP_STORED).replace(b"1.5", b"7.5"), "a.csv: the ZIP file is damaged"),
        (gzip.compress(b""), "is empty"),
        (zipped({}), "no file in it"),
        (with_password(), "password"),
        (lzma.compress(CSV), "packed with xz"),
        (zipped({"a.csv": CSV}, zipfile.ZIP_LZMA), "unusual way"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(CSV)))), "more than 3 times over"),
        (zipped({f"{n}.csv": b"1" for n in range(1001)}), "more than 1,000 files"),
        (zipped({f"{n}.zip": zipped({f"{m}": b"1" for m in range(600)}) for m, n in enumerate("ab")}), "1,000 files"),
        (zipped({f"{n}{'x' * 60_000}": b"" for n in range(20)}), "limit of 1,000 files"),
    ],
    ids=range(13),
)
def test_refusals(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_bytes(saved(content), 5 * MEGABYTE)


def lying_zip(name):
    """It declares 10 bytes, with their right checksum, and holds 1 GB."""
    packer = zlib.compressobj(wbits=-15)
    piece = packer.compress(bytes(MEGABYTE)) + packer.flush(zlib.Z_FULL_FLUSH)
    content = bytearray(zipped({name: piece * 1000 + packer.flush()}, zipfile.ZIP_STORED))
    entry = content.rindex(b"PK\x01\x02")
    struct.pack_into("<H", content, entry + 10, zipfile.ZIP_DEFLATED)
    struct.pack_into("<I", content, entry + 16, zlib.crc32(bytes(10)))
    struct.pack_into("<I", content, entry + 24, 10)
    return bytes(content)


BOMBS = {
    "gzip": lambda: gzip.compress(gzip.compress(bytes(MEGABYTE)) * 10_000),
    "bzip2": lambda: bz2.compress(bytes(MEGABYTE)) * 10_000,
    "zip": lambda: gzip.compress(lying_zip("a.csv")),
    "workbook": lambda: gzip.compress(lying_zip("[Content_Types].xml")),
}


@pytest.mark.parametrize("kind", BOMBS)
@pytest.mark.parametrize("read", [read_table, Unpacked])
def test_a_bomb_is_refused_in_little_memory(saved, kind, read):
    path = saved(BOMBS[kind]())
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to more than 200 times its size"):
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 25 * MEGABYTE
    finally:
        tracemalloc.stop()
