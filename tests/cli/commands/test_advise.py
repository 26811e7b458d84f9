"""The real polar once as JSON with a picture, and once as text. Cells of every kind are laid out by hand."""

import json
import math

import pytest

from shipguide.cli.advice_text import advice_text
from shipguide.formats.results.advice_json import advice_document
from shipguide.formats.ship.file import read_ship
from shipguide.formats.strict_json import to_json
from shipguide.guidance.advice import Advice, Alternative, Cell
from shipguide.guidance.question import Situation
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition

LINE = "advise feeder --sea 4,10,270 --roll-limit 20 --course 90 --speed 5 --simulate --seed 3 --r2 1e-10"
# The program, with few runs for each cell: two processes must agree however rough their figures are.
ROUGHLY = (
    "from shipguide.guidance.rates import precision; precision.ON_BOARD = precision.Precision(0.3, 8, 16);"
    "import runpy; runpy.run_module('shipguide', run_name='__main__')"
)
CELL_KEYS = {"course_deg", "speed_kn", "rate_per_s", "rf", "max_hs_m", "acceptable", "expected_roll_deg", "cause"}


@pytest.fixture(scope="module")
def picture(tmp_path_factory):
    return tmp_path_factory.mktemp("advise") / "polar.png"


@pytest.fixture(scope="module")
def answer(run_apart, picture):
    return run_apart(f"{LINE} --json --png", picture, python=("-c", ROUGHLY))


def rows_of(text):
    """The table's entries by course."""
    rows = [line.replace("X  ", "X").replace("X ", "X").split() for line in text.splitlines()]
    return {int(row[0]): row[2:] for row in rows if row and len(row[0]) == 3 and row[0].isdigit() and "of" not in row}


def test_json_holds_the_whole_polar(answer):
    advice = answer.json
    assert (advice["source"], advice["r2"], advice["roll_limit_deg"]) == ("simulation", 1e-10, 20)
    assert len({(cell["course_deg"], cell["speed_kn"]) for cell in advice["cells"]}) == 24 * 7
    assert {cell["acceptable"] for cell in advice["cells"]} == {True, False}
    for cell in (*advice["cells"], advice["present"]):
        assert cell.keys() >= CELL_KEYS
        assert cell["acceptable"] == (cell["max_hs_m"] >= 4)
    assert (advice["present"]["course_deg"], advice["present"]["speed_kn"]) == (90, 5)
    assert all(cell["acceptable"] for cell in advice["alternatives"])


def test_warnings_go_to_both_places(answer):
    warnings = answer.json["warnings"]
    assert any("example ship" in warning for warning in warnings)
    assert answer.err.splitlines() == [f"Warning: {warning}" for warning in warnings]


def test_the_picture_needs_no_display(answer, picture):
    assert answer.status == 0
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_text_gives_the_same_answer_verdict_first_and_without_qt(answer, run_apart):
    outcome = run_apart(LINE, "--threads", 3, python=("-X", "importtime", "-c", ROUGHLY))
    advice = answer.json
    assert outcome.out.splitlines()[0] == advice["verdict"]
    assert "PySide6" not in outcome.err
    rows = rows_of(outcome.out)
    for cell in advice["cells"]:
        entry = rows[cell["course_deg"]][advice["speeds_kn"].index(cell["speed_kn"])]
        assert entry.startswith("X") != cell["acceptable"]
        assert entry.startswith("XX") == cell["danger"]
        assert -1e-6 < cell["max_hs_m"] - float(entry.lstrip("X~!>=")) < 0.1


def laid_out(course_deg=None, speed_kn=None, **more):
    ship = read_ship("feeder")
    situation = Situation(Condition(ship, ship.loading()), Sea.of(4, 10, 270), None, course_deg, speed_kn)
    cells = (
        Cell(0, 0, True, 5.99),
        Cell(180, 0, False, 3.98, cause="parametric"),
        Cell(0, 10, True, 12.0, max_hs_at_least=True),
        Cell(180, 10, None, 9.0, rate_per_s=math.nan, rf=math.inf),
    )
    return Advice(situation, "simulation", (0, 180), (0, 10), cells, **more)


def test_the_table_marks_avoid_unknown_and_at_least_and_rounds_down():
    text = advice_text(laid_out())
    assert rows_of(text) == {0: ["5.9", ">=12.0"], 180: ["X3.9", "?"]}
    assert text.startswith("2 of 4 courses and speeds are acceptable; 1 is unknown.")
    assert "parametric rolling" in text


def test_alternatives_follow_the_verdict():
    text = advice_text(
        laid_out(180, 0, present=Cell(180, 0, False, 3.98), alternatives=(Alternative(0, 0, True, 5.99),))
    )
    assert text.startswith("AVOID")
    assert "  000° at 0 kn: allows 5.9 m" in text


def test_an_unknown_present_course_is_not_called_acceptable():
    assert advice_text(laid_out(180, 10, present=Cell(180, 10))).startswith("UNKNOWN")
    assert json.loads(to_json(advice_document(laid_out(180, 10))))["present"] is None


def test_what_is_not_finite_is_null():
    document = json.loads(to_json(advice_document(laid_out())))
    assert [document["cells"][3][key] for key in ("acceptable", "rate_per_s", "rf")] == [None, None, None]
    assert "present" not in document


def test_a_narrow_resonance_astern_is_to_be_avoided(run):
    found = run("advise post-panamax --loading low-gm --sea 6,9,270 --course 90 --speed 14.2 --json").json
    assert (found["source"], found["present"]["verdict"]) == ("database", "avoid")
