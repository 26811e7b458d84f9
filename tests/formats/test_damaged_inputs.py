"""A damaged file gives a result or an `InputError`, and nothing else. SHIPGUIDE_FUZZ_S sets seconds for each reader."""

import gzip
import io
import json
import os
import re
import time
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import openpyxl
import pytest

from shipguide.base.errors import InputError
from shipguide.base.folders import shipped
from shipguide.cli.inspection import route as inspection
from shipguide.cli.inspection.kind import Request
from shipguide.formats.records.capsize_runs import read_capsize_runs
from shipguide.formats.records.evacuation_curve import read_evacuation_curve
from shipguide.formats.records.roll_files import RollFiles
from shipguide.formats.routes import read_routes
from shipguide.formats.scatter_table import read_scatter_table
from shipguide.formats.scenario.file import read_scenario
from shipguide.formats.scenario.orders import read_orders
from shipguide.formats.strict_json import to_json
from shipguide.formats.tables.table import Column, read_table
from shipguide.formats.text import MEGABYTE, read_members
from shipguide.formats.unpacked import Unpacked
from tests.packing import PACKINGS, zipped

HERE = Path(__file__).parent
SECONDS = float(os.environ.get("SHIPGUIDE_FUZZ_S", "0"))
ROUNDS = 60
JUNK = [
    *(
        b"",
        b" ",
        b"\n",
        b"\t",
        b",",
        b";",
        b'"',
        b"#",
        b"\0",
        b"\xff",
        b"\x1f",
        b"-",
        b":",
        b"[]",
        b"{}",
        b"null",
        b"true",
    ),
    *(b"0", b"-1", b"1e308", b"-1e308", b"1e-320", b"1e19", b"nan", b"inf", b"9" * 30, b"9" * 5000, b"-99.9", b"359.9"),
    *(
        b"n/a",
        b"***",
        b"N",
        b"W",
        b"time",
        b"roll",
        b"run",
        b"lat",
        b"ETA",
        b"Stay",
        b"Time Zone",
        b"JST",
        b"[ms]",
        b"P9D",
    ),
    *(
        b"0001-01-01T00:00+14:00",
        b"9999-12-31T23:59-14:00",
        b"1900-01-01",
        b"2200-12-31 24:00",
        b"12:00:00",
        b"\\ud800",
    ),
    *("²".encode(), "٣".encode(), "İ".encode(), "ß".encode(), b"Asia/Tokyo", b"Total", b"sep=;\n"),
]


def damaged(data, random):
    for _ in range(random.choice((1, 1, 2, 4))):
        parts = re.split(random.choice((rb"(\n)", rb'([\s,;"<>=\[\]]+)', rb'([\s,;"<>=\[\]]+)', rb"(\W)")), data)
        at, other = (random.randrange(0, min(len(parts), random.choice((20, len(parts)))), 2) for _ in range(2))
        match random.randrange(8):
            case 0:
                parts[at], parts[other] = parts[other], parts[at]
            case 1:
                parts[at] = parts[other]
            case 2:
                del parts[at + 1 : at + random.choice((3, 9, len(parts)))]
            case 3:
                parts[at] += random.choice(JUNK)
            case 4:
                data = bytearray(data or b"0")
                data[random.randrange(len(data))] = random.randrange(256)
                parts = [bytes(data)]
            case _:
                parts[at] = random.choice(JUNK)
        data = b"".join(parts)
    return data


def heads(folder, lines):
    return [b"\n".join(path.read_bytes().split(b"\n")[:lines]) for path in sorted(folder.iterdir())]


def workbook():
    book = openpyxl.Workbook()
    for row in (("time", "roll"), (0, 1.5), (1, -2.5)):
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def routes(path):
    inspection.recognises(Request(path))
    for route in read_routes(path):
        assert all(0 < leg.length_nm < 13_000 and leg.wait_h >= 0 for leg in route.legs)
    to_json(inspection.report(Request(path)).document)


def records(path):
    assert all(np.isfinite(record.values).all() and record.step_s > 0 for record in RollFiles([path])())


def tables(path):
    table = read_table(path, [Column("time"), Column("lat")])
    table.unread([0])
    for column in range(table.width):
        with suppress(InputError):
            assert len(table.numbers(column, allow_missing=True)) == len(table)


def archives(path):
    with suppress(InputError):
        files = Unpacked(path, MEGABYTE)
        assert all(each.exists() for each in files.paths)
    assert read_members(path, MEGABYTE)[0]
    tables(path)


CSV = b"time;roll\ns;deg\n0;1,5\n1;-2,5\n# gap\n2;1.000,5\nTotal;3\n"
MARK = {"type": "Feature", "properties": {"name": "A", "etd": "2027-01-10T00:00Z", "speed": 9}}
MAP = [
    MARK | {"geometry": {"type": "Point", "coordinates": [-29, 48]}},
    MARK | {"geometry": {"type": "MultiLineString", "coordinates": [[[-29, 48], [-26, 48]]]}},
]
READERS = {
    "routes": (
        routes,
        lambda: [
            *heads(HERE / "routes" / "cases", 99),
            json.dumps({"type": "FeatureCollection", "crs": {"properties": "CRS84"}, "features": MAP}).encode(),
            b"ETD: 2027-01-10 06:00\nLat,Lon,Speed,Stay,ETA,TZ\n1,2,,,,0\n2,2,9,2,,0\n3,3,,,2027-01-12 06:00,+9\n",
            b"<kml><Placemark><Track><when>2027-01-10</when><coord>1 2 0</coord><when>2027-01-11</when>"
            b"<coord>2 2 0</coord></Track></Placemark></kml>",
        ],
    ),
    "records": (
        records,
        lambda: [*heads(HERE / "records" / "cases", 90), b"run,time,roll\na,23:59:59,1\na,00:00:00,2\nb,00:00:01,3\n"],
    ),
    "capsizes": (
        lambda path: read_capsize_runs([path], t_max_s=1800),
        lambda: [
            b"run,ttc [min],capsized\n1,5.5,yes\n2,>30,no\n3,0:21:45,yes\n",
            b"t,roll 1,roll 2\n0,1,2\n1,50,3\n2,90,4\n",
        ],
    ),
    "evacuation": (read_evacuation_curve, lambda: [b"time [min],evacuated [%]\n0,0\n30,50\n60,100\n"]),
    "tables": (
        tables,
        lambda: [CSV, b'sep=,\n"a","b\nc"\n"1","2,5"\n', b"# t x\n0 1\n1 2\n", *heads(HERE / "routes" / "cases", 9)],
    ),
    "archives": (
        archives,
        lambda: [
            *(pack("a.csv", CSV) for pack in PACKINGS.values()),
            zipped({"a.csv.gz": gzip.compress(CSV, mtime=0), "d/readme": b"x"}, 12),
            workbook(),
        ],
    ),
    "scatter": (
        read_scatter_table,
        lambda: [b"Hs/Tz,4-5,5.5,6.5,Sum\n0.5,1,20,3,24\n1.5,4,,6,10\n2.5,0,1,2,3\nSum,5,21,11\n"],
    ),
    "scenarios": (read_scenario, lambda: heads(shipped("resources") / "scenarios", 999)),
    "orders": (None, lambda: [b"minutes,course,speed\n1,90,10\n2.5,,12\n3,100,\n"]),
}


@cache
def scenario():
    return read_scenario("hove-to")


def read_within_bounds(kind, path):
    read = READERS[kind][0] or (lambda path: read_orders(path, scenario()))
    with warnings.catch_warnings(), suppress(InputError):
        warnings.simplefilter("error", RuntimeWarning)  # numpy's, which would be printed to the user
        read(path)
        return True
    return False


@pytest.mark.parametrize("kind", READERS)
def test_damage_gives_a_result_or_a_refusal(kind, tmp_path):
    samples, path, random = READERS[kind][1](), tmp_path / "input.toml", Random(SECONDS)
    end, rounds, results, faults = time.process_time() + SECONDS, 0, 0, {}
    while rounds < ROUNDS or time.process_time() < end:
        path.write_bytes(content := damaged(random.choice(samples), random))
        rounds += 1
        try:
            results += read_within_bounds(kind, path)
        except Exception as error:
            faults.setdefault(repr(error)[:60], content[:700])
    print(f"{kind}: {rounds} files, {results} read")
    assert not faults, "\n".join(f"{fault}: {content!r}" for fault, content in faults.items())
    assert results


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("evacuation", b"time [min],evacuated [%]\n1e308,0\n60,100\n"),
        ("scatter", b"Hs/Tz,4.5,5.5\n0.5,1,20\n2.5,0,1e308\n"),
        ("orders", b"minutes,course,speed\n1,90,10\n-1e308,10,\n"),
    ],
)
def test_what_longer_runs_have_found_is_refused(kind, content, tmp_path):
    (tmp_path / "input").write_bytes(content)
    assert not read_within_bounds(kind, tmp_path / "input")
