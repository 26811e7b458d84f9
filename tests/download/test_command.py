import pytest

from tests.cli.conftest import run  # noqa: F401
from tests.download.mock import Mock

ROUTE = "lat,lon\n40,-40\n40,-39\n"


@pytest.fixture
def mock():
    with Mock() as server:
        yield server


@pytest.fixture
def download(run, mock):  # noqa: F811
    return lambda line, *more: run(f"download --server {mock.address} {line}", *more)


def test_a_routes_forecast_is_fetched_and_read(download, run, tmp_path):  # noqa: F811
    (route := tmp_path / "route.csv").write_text(ROUTE)
    outcome = download("--hours 6 --around 60 --json --route", route, "--out", out := tmp_path / "sea.grib2")
    assert "4 steps, about" in outcome.err
    assert (outcome.json["steps"], outcome.json["bytes"]) == (4, out.stat().st_size)
    assert outcome.json["area"] == {"south": 39, "north": 41, "west": -42, "east": -37}
    assert len(run("inspect --json --at=40,-40", out).json["systems"]) == 3
    assert "would be overwritten" in download("--hours 6 --route", route, "--out", route).refusal


def test_the_size_and_the_mail_need_no_network(download, mock):
    assert "82 steps, about 64 MB" in download("--area=25,65,-80,0 --hours 240 --size-only").out
    assert download("--area=25,65,-80,0 --hours 240 --saildocs").out.startswith("send ww3:65N,25N,80W,0W|")
    assert mock.asked == []


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--hours 6", "either --area"),
        ("--area=1,2,3 --hours 6", "SOUTH,NORTH,WEST,EAST"),
        ("--area=1,2,3,4 --hours 900", "from 0 to 360"),
        ("--area=1,2,3,4 --hours 6 --every 5", "3, 6 or 12"),
        ("--area=1,2,3,4 --hours 6", "--out"),
    ],
)
def test_bad_input(download, mock, line, words):
    assert words in download(line).refusal
    assert mock.asked == []


def test_a_failure_is_one_message_and_status_1(download, mock, tmp_path):
    mock.always = 404
    outcome = download("--area=1,2,3,4 --hours 6 --json --out", tmp_path / "sea.grib2")
    assert (outcome.status, outcome.out, list(tmp_path.iterdir())) == (1, "", [])
    assert outcome.err.splitlines()[-1].startswith(f"Error: no forecast from {mock.address}: the server does not have")
