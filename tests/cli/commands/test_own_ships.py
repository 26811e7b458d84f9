import tomllib

import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.formats.ship.file import read_document
from shipguide.formats.ship.writer import ship_text
from shipguide.store.ships import Draft, save


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path / "home"))


def test_decay_of_the_kvlcc2_model(run, reference_data):
    found = run(
        "decay --column phi --radians --scale 68 --json", reference_data / "roll" / "kvlcc2_model_test_21337.csv"
    ).json
    assert found["roll_period_s"] == pytest.approx(20.94, rel=0.003)
    assert found["start_s"] == pytest.approx(26, abs=0.5)
    at_7_5_deg = found["linear_damping"] + 4 / (3 * np.pi) * found["quadratic_damping"] * np.radians(7.5)
    assert at_7_5_deg == pytest.approx(0.007, abs=0.0005)


def test_a_decay_is_saved_to_a_loading_and_the_comments_stay(run, ship_file, tmp_path):
    time, ship = np.arange(0, 200, 0.25), ship_file(extra="roll_gyradius_m = 8.0\nroll_limit_deg = 20  # lashings")
    np.savetxt(tmp_path / "roll.txt", np.c_[time, 12 * np.exp(-0.03 * time / 3) * np.cos(time / 3)])
    assert "Saved to" in run("decay", tmp_path / "roll.txt", "--save", ship).out
    (loading,) = tomllib.loads(ship.read_text())["loading"]
    assert (loading["roll_period_s"], loading["linear_damping"]) == pytest.approx((6 * np.pi, 0.03), rel=0.002)
    assert "roll_gyradius_m" not in loading
    assert "roll_limit_deg = 20  # lashings" in ship.read_text()


def test_own_ships_are_found_by_name_and_take_loadings(run, ship_file, tmp_path):
    assert run("ships add --json", ship_file("M/V Søren")).json["id"] == "m-v-søren"
    assert [each["name"] for each in run("ships list --json").json["ships"]] == ["M/V Søren"]
    table = tmp_path / "loadings.csv"
    table.write_text("name,draft,KG,KM\nballast,20,28,33\n")
    assert "--feet" in run("ships import-loadings m-v-søren", table).refusal
    assert run("ships import-loadings m-v-søren --feet", table).status == 0
    found = run("hydrostatics --loading ballast --json", "m/v søren").json
    assert (found["km_m"], found["gm_m"], found["loading"]["kg_m"]) == pytest.approx(0.3048 * np.array([33, 5, 28]))
    assert found["hull"]["km_m"] != found["km_m"]


def test_edits_keep_the_rest_of_the_text():
    _, _, text, document = read_document("post-panamax")
    assert ship_text(document, text) == text
    document["loading"] = [
        document["loading"][2],
        {"name": 'a "b"\\', "draught_m": 9.0, "gm_m": 2},
        document["loading"][0],
    ]
    document["midship_coefficient"] = 0.97
    del document["bilge_keel"]
    edited = ship_text(document, text)
    assert tomllib.loads(edited) == document
    assert edited.startswith(text[: text.index("format_version")])


def test_nothing_is_written_over_an_example_a_changed_file_or_by_a_bad_ship(ship_file):
    example = Draft.open("feeder")
    assert save(example).path.name == "example-fast-feeder.toml"
    assert save(example).path.name == "example-fast-feeder-2.toml"
    draft = Draft.open(ship_file())
    with pytest.raises(InputError, match="GM must be above 0"):
        save(draft.with_keys(0, {"gm_m": -1.0}))
    assert draft.path.read_text() == draft.text
    ship_file("Renamed meanwhile")
    with pytest.raises(InputError, match="another program has changed it"):
        save(draft)
