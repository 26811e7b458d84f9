"""What any installed copy must do away from the checkout.

It gives a polar in shallow water, finds a route through Suez, reads a GRIB file and writes a report.
"""

import math
import runpy
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import reduce
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CROSSING_SEA = ("--sea", "4,9,240", "--swell", "3,13,310")
NORTH_SEA, ITS_DEPTHS_M = "54,4", (25, 55)  # the Oyster Ground
PASSAGE = ("--from=33.0,30.0", "--to=26.0,35.2")  # from the Levantine Sea to the Red Sea
CANAL_LATS_DEG, CANAL_LONS_DEG = (30.1, 31.1), (32.2, 32.65)

Shipguide = Callable[..., dict]  # runs a command, and gives its JSON


def faults(shipguide: Shipguide, package: Path, home: Path) -> Iterator[str]:
    """`package` is the installed folder `shipguide`, and `home` takes what is written."""
    yield from _missing_files(package)
    yield from _polar_faults(shipguide, package, home)
    yield from _route_faults(shipguide, home)
    yield from _grib_faults(shipguide, home)
    yield from _report_faults(shipguide, home)


def _missing_files(package: Path) -> Iterator[str]:
    for file in (*ROOT.glob("resources/**/*"), *ROOT.glob("precomputed/*")):
        name = file.relative_to(ROOT)
        if file.is_file() and "__pycache__" not in name.parts and not (package / "data" / name).is_file():
            yield f"it lacks {name}"


def _polar_faults(shipguide: Shipguide, package: Path, home: Path) -> Iterator[str]:
    picture = home / "polaire été.png"
    shallow = {
        ship: shipguide("advise", ship, *CROSSING_SEA, "--at", NORTH_SEA, *["--png", picture] * (ship == "c11"))
        for ship in shipguide("ships", "list")["examples"]
    }
    for ship, advice in shallow.items():
        if advice["source"] != "database" or str(package.resolve()) not in advice["source_note"]:
            yield f"{ship} is not answered from her installed database: {advice['source_note']}"
        if not ITS_DEPTHS_M[0] <= (advice["depth_m"] or 0) <= ITS_DEPTHS_M[1]:
            yield f"{ship} is judged in a depth of {advice['depth_m']} m in the North Sea"
        if not advice["cells"] or any(cell["acceptable"] is None for cell in advice["cells"]):
            yield f"{ship}'s polar in shallow water is not whole"
    if _heights_m(shallow["c11"]) == _heights_m(shipguide("advise", "c11", *CROSSING_SEA)):
        yield "the polar in shallow water is that of deep water"
    if not picture.read_bytes().startswith(b"\x89PNG"):
        yield "no picture was drawn"


def _heights_m(advice: dict) -> list[float]:
    return [cell["max_hs_m"] for cell in advice["cells"]]


def _route_faults(shipguide: Shipguide, home: Path) -> Iterator[str]:
    calm, route, now = home / "calm.csv", home / "route trouvée.rtz", datetime.now(UTC)
    rows = (f"{now + timedelta(hours=hours):%Y-%m-%d %H:%M},1,8,270\n" for hours in range(-6, 96, 6))
    calm.write_text("Time [UTC],Hs [m],Tp [s],Direction from\n" + "".join(rows), encoding="ascii")
    plan = ("--depart", "now", "--speed", "20", "--scan", "0")
    found = shipguide("route", "c11", "--forecast", calm, *PASSAGE, *plan, "--out", route)
    if found["acceptable"] is not True:
        yield f"no acceptable route was found in a calm: {found['verdict']}"
    if "Suez" not in str(found["passages"]) or not any(map(_is_in_canal, found["waypoints"])):
        yield f"the route to the Red Sea does not go through Suez: {found['passages']}"
    if route.read_text(encoding="utf-8").count("<position ") != len(found["waypoints"]):
        yield "the route's file does not hold its waypoints"


def _is_in_canal(waypoint: dict) -> bool:
    (south, north), (west, east) = CANAL_LATS_DEG, CANAL_LONS_DEG
    return south < waypoint["lat"] < north and west < waypoint["lon"] < east


def _grib_faults(shipguide: Shipguide, home: Path) -> Iterator[str]:
    """The program leaves every GRIB file to a child process, which a bundle must start through its own program."""
    write_grib = runpy.run_path(str(ROOT / "tests" / "forecast_files.py"))["write_grib"]
    values = {3: [[3.0, 4.0], [3.0, 4.0]], 34: [[11.0] * 2] * 2, 14: [[250.0] * 2] * 2}  # by WMO's table 4.2-10-0
    fields = [({"discipline": 10, "parameterCategory": 0, "parameterNumber": n}, each) for n, each in values.items()]
    path = write_grib(home / "mer agitée.grib2", fields, lats=(46, 44), lons=(330, 332))
    sea = shipguide("advise", "c11", "--forecast", path, "--at=46,-28", "--time", "2026-03-14T00:00")["sea"]
    read = [round(sea["systems"][0][key], 1) for key in ("hs_m", "tp_s", "from_deg")]
    if read != [4.0, 11.0, 250.0]:
        yield f"a GRIB file's sea of 4 m and 11 s from 250° is read as {read}"


def _report_faults(shipguide: Shipguide, home: Path) -> Iterator[str]:
    """Two minutes in which she rolls 6° to either side are replayed."""
    log, pdf, bodies = home / "capteurs.nmea", home / "rapport été.pdf", []
    for time_s in (n / 2 for n in range(241)):
        clock, roll = f"00{time_s // 60:02.0f}{time_s % 60:06.3f}", 6 * math.sin(2 * math.pi * time_s / 20)
        bodies += ["HEHDT,270.0,T", "VWVHW,,T,,M,12.0,N,,K", f"PASHR,{clock},270.00,T,{roll:.2f},0.00,0.00,,,,1,1"]
    log.write_text("".join(f"${each}*{reduce(int.__xor__, each.encode()):02X}\n" for each in bodies), encoding="ascii")
    shipguide("listen", "c11", "--nmea", f"log:{log}@1000")
    report = shipguide("report", "--practice", "--pdf", pdf)
    largest = max((abs(peak["largest_roll_deg"]) for peak in report["peaks"]), default=0.0)
    if abs(largest - 6) > 0.1 or abs(report["roll_recorded_s"] - 120) > 2:
        yield f"120 s of rolling to 6° are reported as {report['roll_recorded_s']} s to {largest}°"
    if not (content := pdf.read_bytes()).startswith(b"%PDF") or b"DejaVuSans" not in content:
        yield "the report is no PDF with text in the shipped font"
