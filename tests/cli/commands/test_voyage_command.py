import csv

import pytest
from pypdf import PdfReader


@pytest.fixture
def files(tmp_path):
    (tmp_path / "=1+1.csv").write_text("Lat,Lon\n0,179\n0,-179\n")
    for name, hours in (("a.csv", (0, 3)), ("b.csv", (6,))):
        (tmp_path / name).write_text("Time,Hs,Tp,From\n" + "".join(f"2026-01-10T0{h}:00Z,4,12,270\n" for h in hours))
    return "--route", tmp_path / "=1+1.csv", "--forecast", tmp_path / "a.csv", tmp_path / "b.csv"


def test_a_voyage_agrees_with_advise_and_is_written(run, files, tmp_path):
    outputs = ("--csv", tmp_path / "out.csv", "--pdf", tmp_path / "out.pdf")
    found = run("voyage c11 --depart 2026-01-10T02:00+02:00 --speed 15 --json", *files, *outputs).json
    present = run("advise c11 --sea 4,12,270 --course 90 --speed 15 --json").json["present"]
    assert [step["acceptable"] for step in found["steps"]] == [True, True, True, None, None]
    assert found["steps"][3]["time"] == "2026-01-10T06:15:00Z"  # the first moment after the forecast
    assert found["steps"][1]["max_hs_m"] == present["max_hs_m"]
    assert (found["steps"][2]["time"], found["acceptable"]) == ("2026-01-10T06:00:00Z", None)
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert (rows[-1]["verdict"], rows[-1]["hs_m"], rows[-1]["route"]) == ("UNKNOWN", "", "'=1+1")
    assert "after the forecast ends" in " ".join(PdfReader(tmp_path / "out.pdf").pages[0].extract_text().split())


def test_what_is_missing_is_asked_for(run, files):
    assert "no time of departure" in run("voyage c11 --speed 15", *files).refusal
    assert "--depart" in run("voyage c11 --speed 15 --depart soon", *files).refusal
    assert "overwritten" in run("voyage c11", *files, "--csv", files[1]).refusal


def test_inspect_tells_a_route_from_a_forecast(run, files):
    assert [each["lon"] for each in run("inspect --json", files[1]).json["waypoints"]] == [179, -179]
    assert run("inspect --json", files[4]).json["hs_m"] == 4
