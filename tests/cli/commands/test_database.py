from shipguide.base.folders import shipped
from tests.store.small import BLOCKS, rough


@rough()
def test_a_fleet_is_built_described_verified_and_used(run, ship_file, tmp_path):
    ship, folder = ship_file(), tmp_path / "fleet"
    built = run("database build c11", ship, "--periods", "5,5", "--out", folder, "--json")
    assert built.json["blocks_built"] == 2 * BLOCKS  # a block for each speed of each ship
    assert "100 %, about 0 min 0 s left" in built.err
    path = built.json["databases"][1]["file"]
    assert run("database build", ship, "--periods", "5,5", "--out", path, "--json").json["blocks_built"] == 0
    assert run("database info --json", path).json["loadings"][0]["share_built"] == 1
    assert "Test ship" in run("database info", path).out
    assert run("database verify --json", path, "--ship", ship).json["ok"]
    assert run("advise --sea 2,5,10 --json", ship, "--database", path).json["source"] == "database"
    assert "another ship" in run("advise c11 --sea 2,5,10 --database", path).refusal


def test_an_example_answers_from_its_database_without_the_compiler(run_apart):
    outcome = run_apart("advise c11 --sea 5,12,270 --json", python=("-X", "importtime", "-m", "shipguide"))
    assert outcome.json["source"] == "database"
    assert "llvmlite" not in outcome.err


def test_unfit_files_are_refused(run, tmp_path):
    cut = tmp_path / "cut.sqlite"
    cut.write_bytes(next(shipped("precomputed").glob("*.sqlite")).read_bytes()[:100_000])
    assert "truncated" in run("database verify", cut).refusal
    assert "no such file" in run("database info", tmp_path / "none.sqlite").refusal
    assert "name a folder" in run("database build c11 feeder --out", tmp_path / "both.sqlite").refusal
