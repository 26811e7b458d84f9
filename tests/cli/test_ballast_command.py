"""`shipguide ballast`, on an hour's passage in head seas."""

import csv

import pytest

from shipguide.store.library import stored_files


@pytest.fixture
def passage(tmp_path):
    (route := tmp_path / "route.csv").write_text("Lat,Lon,Speed,ETD\n40,-150,,2026-01-10T00:00Z\n40,-150.2,8,\n")
    (sea := tmp_path / "sea.csv").write_text(
        "Time,Hs,Tp,From\n2026-01-10T00:00Z,5.5,13,270\n2026-01-10T12:00Z,5.5,13,270\n"
    )
    return "--route", route, "--forecast", sea


def test_a_gm_with_no_database_agrees_with_voyage_and_stores_nothing(run, passage):
    stored = stored_files()
    found = run("ballast c11 --gm-range 3.6,3.6 --json", *passage).json
    (option,), voyage = found["options"], run("voyage c11 --gm 3.6 --no-remedies --json", *passage).json
    least_m = min(step["max_hs_m"] for step in voyage["steps"])
    assert voyage["sources"] == ["simulation"]
    assert option["least_max_hs_m"] == pytest.approx(least_m, rel=0.1)
    assert option["least_margin_m"] == pytest.approx(voyage["least_margin_m"], abs=0.1 * least_m)
    assert option["hours_to_avoid"] == pytest.approx(voyage["avoid_h"])
    assert option["lashing_roll_deg"] == pytest.approx(voyage["lashing_roll_deg"], rel=0.15)
    assert abs(found["present"]["least_max_hs_m"] - least_m) > 0.2 * least_m  # so GM did count
    assert (found["best_gm_m"], found["withheld"], option["roll_limit_deg"]) == (3.6, None, 25)
    assert stored_files() == stored


def test_the_present_gm_is_the_voyages_own_in_text_csv_and_pdf(run, passage, tmp_path):
    files = "--csv", tmp_path / "out.csv", "--pdf", tmp_path / "out.pdf"
    text = run("ballast c11 --gm-range 2.75,2.75 --position 40,-150.1 --depart 2026-01-10T01:00", *passage, *files).out
    voyage = run("voyage c11 --no-remedies --json --position 40,-150.1 --depart 2026-01-10T01:00", *passage).json
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    for name in ("least_margin_m", "lashing_roll_deg", "distance_nm"):
        assert float(row[name]) == pytest.approx(voyage[name])
    assert "Keep the present GM of 2.75 m" in text
    assert "The loading computer must confirm" in text
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")


def test_no_gm_under_the_intact_minimum_is_offered(run, passage):
    found = run("ballast c11 --gm-range 0.05,0.3 --json", *passage).json
    assert (found["options"], found["best_gm_m"]) == ([], None)
    assert found["least_gm_m"] > 0.3


def test_a_range_the_wrong_way_round_is_refused(run, passage):
    assert "is above the highest" in run("ballast c11 --gm-range 3,2", *passage).refusal


def test_the_remedies_name_ballast_only_where_none_clears_a_stretch(run, passage):
    assert "By ballast" in run("voyage c11 --roll-limit 1", *passage).out
    assert "By ballast" not in run("voyage c11 --roll-limit 1 --no-remedies", *passage).out
