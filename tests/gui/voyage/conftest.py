"""A Voyage tab with the real engine and database, on a short passage over the date line."""

import math
from datetime import UTC, datetime, timedelta

import pytest
from PySide6.QtWidgets import QAbstractButton

START = datetime(2026, 1, 10, tzinfo=UTC)


def height_m(lat, lon, hours):
    """A storm that lies on the route at 180°, and dies away on the second day."""
    away = ((lat - 40) / 1.2) ** 2 + ((lon - 180) / 1.6) ** 2
    return round(2 + 6 * math.exp(-away) * min(max((42 - hours) / 12, 0), 1), 2)


def heading(tab):
    """The banner's word, and what stands under it: "AVOID (DANGER)"."""
    return f"{tab.banner.word.text()} ({tab.banner.qualifier.text()})".removesuffix(" ()")


@pytest.fixture(scope="session")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("voyage")
    (folder / "route.csv").write_text(
        "Name,Lat,Lon,Speed,ETD\nWest,40,177,,2026-01-10T00:00Z\nMid,40,179,12,\nEast,40,-177,12,\n"
    )
    rows = (
        f"{START + timedelta(hours=hours):%Y-%m-%dT%H:%MZ},{lat},{lon},{height_m(lat, lon, hours)},12,270\n"
        for hours in range(0, 97, 6)
        for lat in range(37, 44)
        for lon in range(176, 185)
    )
    (folder / "sea.csv").write_text("Time,Lat,Lon,Hs,Tp,From\n" + "".join(rows))
    return folder / "route.csv", folder / "sea.csv"


@pytest.fixture
def start(opened, advisor, until):
    """Opens a window on its Voyage tab. Only the bridge has the synthetic advisor."""

    def make(ship="c11"):
        window = opened(lambda: advisor)
        window.resize(1366, 720)
        window.context.set_ship(ship)
        until(lambda: window.context.state.condition)
        return window.open_tab("Voyage")

    return make


@pytest.fixture
def checked(until):
    def wait(tab, *, whole=False):
        until(lambda: tab.voyage is not None and (tab.banner.bar.isHidden() or not whole))
        return tab.voyage

    return wait


@pytest.fixture
def tab(start, files, until):
    """With its verdict. Remedies and departures are still on their way."""
    tab = start()
    tab.open_files(list(files))
    until(lambda: tab.voyage)
    return tab


@pytest.fixture
def buttons():
    """Those of a page as it stands, by their text."""
    return lambda page, text: [each for each in page.widget().findChildren(QAbstractButton) if each.text() == text]
