import errno
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from types import SimpleNamespace

import pytest

from shipguide.base import files
from shipguide.base.errors import CancelledError
from shipguide.download import link
from shipguide.download.area import Area
from shipguide.download.fetch import DownloadError, download
from shipguide.download.order import Order
from shipguide.download.service import Service
from shipguide.formats.forecasts import read_forecasts
from tests.download.mock import Mock

NOW, CYCLE = datetime(2026, 3, 14, 12, tzinfo=UTC), datetime(2026, 3, 14, 6, tzinfo=UTC)
ORDER = Order(Area.of(44, 48, -54, -50), 6)


@pytest.fixture
def mock(tmp_path, monkeypatch):
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path / "home"))
    with Mock(epoch=NOW) as server:
        yield server


@pytest.fixture
def target(tmp_path):
    (tmp_path / "sea.grib2").write_bytes(b"the last good one")
    return tmp_path / "sea.grib2"


@pytest.fixture
def fetch(mock, target):
    return lambda order=ORDER, **more: list(download(order, Service(mock.address), target, now=NOW, **more))[-1].result


def test_the_file_reads_as_wind_sea_and_swell(fetch, mock, target):
    done = fetch()
    assert mock.asked == [(CYCLE, 12), (CYCLE, 6), (CYCLE, 9)]
    assert (done.issued, done.size_bytes, done.warnings) == (CYCLE, target.stat().st_size, ())
    forecast = read_forecasts(target)
    assert forecast.times == done.times == tuple(NOW + timedelta(hours=h) for h in (0, 3, 6))
    assert [system.hs_m for system in forecast.at(47, -52, NOW).sea.systems] == pytest.approx([12, 4], abs=0.02)


@pytest.mark.parametrize(("west", "east", "lon"), [(178, -178, -179.1), (-2, 2, -1), (-180, 180, -0.1)])
def test_across_the_date_line_greenwich_and_all_round(fetch, target, west, east, lon):
    fetch(Order(Area.of(-41, -40, west, east), 0))
    assert read_forecasts(target).at(-40.5, lon, NOW).hs_m == pytest.approx(2.27, abs=0.02)


TROUBLES = {
    302: "throttling",
    429: "throttling",
    500: "HTTP 500",
    "html": "a web page",
    "empty": "is empty",
    "cut": "connection was cut",
    "short": "cut short",
    "old cycle": "is for the cycle",
    "wrong step": "is for the time",
    "small box": "does not cover",
    "no height": "no wave height",
}


def test_a_bad_reply_is_asked_for_again(fetch, mock, target):
    good = fetch().path.read_bytes()
    mock.troubles.extend([302, "html", "cut", None, "old cycle", "short", None, 429, "small box"])
    assert fetch().path.read_bytes() == good
    assert not mock.troubles


@pytest.mark.parametrize("trouble", TROUBLES)
def test_a_lasting_trouble_is_named_and_keeps_the_last_forecast(fetch, mock, target, trouble):
    mock.troubles.append(None)
    mock.always = trouble
    with pytest.raises(DownloadError, match=TROUBLES[trouble]):
        fetch(Order(Area.of(44, 45, -44, -42), 3))
    assert target.read_bytes() == b"the last good one"
    assert len(mock.asked) <= 13


def test_a_missing_cycle_falls_back_by_one_and_no_more(fetch, mock):
    mock.missing_cycles.add(CYCLE)
    done = fetch()
    assert (done.issued, done.times[0], done.times[-1]) == (CYCLE - timedelta(hours=6), NOW, NOW + timedelta(hours=6))
    assert "cycle before the newest" in done.warnings[0]
    mock.missing_cycles.add(done.issued)
    with pytest.raises(DownloadError, match="HTTP 404"):
        fetch()


def test_missing_partitions_are_told(fetch, mock):
    mock.always = "no swell"
    assert fetch().warnings == ("The server sent no swell for some or all steps.",)


def test_a_cancelled_download_goes_on_from_its_whole_steps(fetch, mock, target, tmp_path):
    with pytest.raises(CancelledError):
        fetch(cancelled=lambda: len(mock.asked) == 3)
    assert target.read_bytes() == b"the last good one"
    (damaged,) = (tmp_path / "home").rglob("012.grib2")
    damaged.write_bytes(damaged.read_bytes()[:-1])
    mock.asked.clear()
    assert fetch().resumed_steps == 1
    assert mock.asked == [(CYCLE, 12), (CYCLE, 9)]
    assert not list((tmp_path / "home").rglob("*.grib2"))


@pytest.mark.parametrize("writes", [1, 3])
def test_a_full_disk_keeps_the_last_forecast_and_the_steps(fetch, target, monkeypatch, writes):
    room = iter(range(writes))

    def fsync(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(files, "_sync_folder", lambda _: None)
        patch.setattr(files.os, "fsync", fsync)
        with pytest.raises(DownloadError, match="No space left"):
            fetch()
    assert target.read_bytes() == b"the last good one"
    assert not list(target.parent.rglob("*.part"))
    assert fetch().resumed_steps == writes


def test_the_pauses_of_a_distant_server(fetch, mock, monkeypatch):
    clock, asked_at, get = [0.0], [], link.Link._get
    time = SimpleNamespace(monotonic=lambda: clock[0], sleep=lambda s: clock.__setitem__(0, clock[0] + s + 1e-9))
    monkeypatch.setattr(link, "time", time)
    monkeypatch.setattr(Service, "pause_s", 10.0)
    monkeypatch.setattr(link.Link, "_get", lambda *given: asked_at.append(clock[0]) or get(*given))
    mock.troubles.extend([None, 429, 302])
    fetch()
    assert [b - a for a, b in pairwise(asked_at)] == pytest.approx([10, 45, 30, 10], abs=0.01)


def test_a_proxy_is_used_except_for_loopback(fetch, mock, monkeypatch):
    with Mock(epoch=NOW) as proxy:
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("http_proxy", proxy.address)
        fetch()
        assert (len(mock.asked), len(proxy.asked)) == (3, 0)
        monkeypatch.setattr(Service, "is_loopback", False)
        monkeypatch.setattr(Service, "pause_s", 0.0)
        fetch()
        assert (len(mock.asked), len(proxy.asked)) == (3, 3)
