import pytest

from shipguide import read_ship
from shipguide.guidance.saved_standard import standard_path
from shipguide.guidance.standard import DEFAULT_R2

ADVISE = "advise c11 --sea 6,12,270 --json"

pytestmark = pytest.mark.usefixtures("standard_rates_kept")


@pytest.fixture(autouse=True)
def _own_home_and_no_simulation(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise AssertionError("the database should have answered")

    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path))
    monkeypatch.setattr("shipguide.guidance.rates.sources.RateSources.simulator", refuse)
    monkeypatch.setattr("shipguide.store.build.plan", refuse)


def _heights(advice):
    return [cell["max_hs_m"] for cell in advice["cells"]]


def test_climate_r2_and_limits_change_without_simulation(run):
    plain = run(ADVISE).json
    assert (plain["r2"], plain["climate"]) == (DEFAULT_R2, "North Atlantic (IACS Rec. 34 Rev.1)")
    for change in ("--r2 1e-12", "--climate north-atlantic-rev2", "--roll-limit 12"):
        changed = run(f"{ADVISE} {change}").json
        assert changed["source"] == "database"
        assert _heights(changed) != _heights(plain)


def test_a_saved_standard_is_used_until_it_is_damaged_or_reset(run, tmp_path):
    table = tmp_path / "area.csv"
    table.write_text("Hs/Tp,8,11,14\n2,40,30,5\n5,3,12,6\n8,0,1,3\n")
    result = run("calibrate c11 --save --json --climate", table).json
    assert 0.0197 < result["rate_per_year"] <= 0.02
    table.unlink()
    advice = run(ADVISE).json
    assert (advice["r2"], advice["climate"]) == (result["r2"], "area.csv (own table, Tp)")
    assert "calibrated for area.csv" in run(f"{ADVISE} --climate worldwide").err

    path = standard_path(read_ship("c11"))
    whole = path.read_text()
    for damaged in (whole[:40], "[]", whole.replace(repr(result["r2"]), "1e-05")):
        path.write_text(damaged)
        assert "is damaged" in run(ADVISE).refusal
        assert "is damaged" in " ".join(run(f"{ADVISE} --r2 1e-11").json["warnings"])
    mended = run("calibrate c11 --save --json").json
    assert "is damaged" not in " ".join(mended["warnings"])
    assert run(ADVISE).json["r2"] == mended["r2"]
    path.write_text("[]")
    assert run("calibrate c11 --reset --json").json["removed"]
    assert not path.exists()


def test_a_target_that_cannot_be_met_is_not_saved(run):
    result = run("calibrate c11 --target-per-year 1e-9 --save --json").json
    assert (result["target_met"], result["r2"], result["saved_to"]) == (False, None, None)


@pytest.mark.parametrize(
    ("flags", "word"),
    [("--time-at-sea 50", "time at sea"), ("--target-per-year 0", "target"), ("--climate x", "world")],
)
def test_bad_flags(run, flags, word):
    assert word in run(f"calibrate c11 {flags}").refusal
