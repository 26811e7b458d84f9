import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.formats.records.roll_record import read_roll_records


@pytest.fixture
def read(tmp_path):
    def read(text, *column, **options):
        (tmp_path / "roll.csv").write_text(text, encoding="utf-8")
        return read_roll_records(tmp_path / "roll.csv", *column, **options)

    return read


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time_s,wave_m,roll_deg\n0,9,1.5\n0.5,9,-2\n1,9,3\n", {}),
        ("Trial 4\nt [ms];Roll rate;Roll [°]\n0;7;1,5\n500;7;-2\n1000;7;3\n", {}),
        ("0 1.5\n0.5 -2\n1 3\n", {}),
        ("Pitch,Rolling\n1,1.5\n1,-2\n1,3\n", {"rate_hz": 2}),
        ("time,phi (rad)\n0,0.02617994\n0.5,-0.03490659\n1,0.05235988\n", {}),
        ("time,heel\n23:59:59.5,1.5\n00:00:00,-2\n00:00:00.5,3\n", {}),
        ("time,heel\n1,3\n0.5,-2\n0,1.5\n", {}),
        ("a,b,c\n1.5,0,8\n-2,0.5,8\n3,1,8\n", {"column": "A", "time_column": "2"}),
    ],
)
def test_forms_of_one_record(read, text, options):
    (record,) = read(text, **options)
    assert record.time_s == pytest.approx([0, 0.5, 1])
    assert record.roll_deg == pytest.approx([1.5, -2, 3])


@pytest.mark.parametrize(
    "text",
    [
        "time,roll_1,roll_2\n0,1,3\n1,2,4\n2,,5\n",
        "time,roll\n0,1\n1,2\n0,3\n1,4\n2,5\n",
        "run,time,roll\nb,0,1\na,0,3\nb,1,2\na,1,4\na,2,5\n",
    ],
)
def test_many_records(read, text):
    assert [list(record.roll_deg) for record in read(text)] == [[1, 2], [3, 4, 5]]


def test_a_gap_is_not_bridged_and_steps_are_evened(read):
    (record,) = read("t,roll\n" + "".join(f"{t},{2 * t}\n" for t in (0, 1, 2.2, 3, 4, 20, 21, 22)))
    first, second = record.stretches()
    assert first.roll_deg == pytest.approx(2 * np.arange(5))
    assert list(second.time_s) == [20, 21, 22]
    assert "1 gap(s), 16 s" in record.assumed[-1]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("roll\n1\n2\n", {}, "no time column"),
        ("t,roll\n0,1\n1,2\n1,3\n", {}, "line 4.*repeats"),
        ("t,roll\n0,1\n1,-999\n", {}, "line 3.*no roll angle"),
        ("t,roll_deg\n0,1\n1,2\n", {"radians": True}, "not in radians"),
        ("t,pitch,yaw\n0,1,1\n1,2,2\n", {}, "name the column"),
        ("t,pitch\n0,1\n1,2\n", {}, "name the column"),
    ],
)
def test_refusals(read, text, options, words):
    with pytest.raises(InputError, match=words):
        read(text, **options)


def test_hakusan(reference_data):
    (record,) = read_roll_records(reference_data / "roll" / "hakusan.csv", rate_hz=1)
    assert (record.roll_deg.mean(), record.roll_deg.std()) == pytest.approx((2.35, 2.70), abs=0.005)
