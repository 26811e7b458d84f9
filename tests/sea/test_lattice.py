"""The arrays against `Forecast.at`, which the verdicts use."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from shipguide.formats.forecasts import read_forecasts
from shipguide.formats.results.voyage_files import EXAMPLE_FORECAST
from shipguide.sea.forecast import NoForecastError
from shipguide.sea.lattice import Lattice
from tests.download.mock import forecast_file, grib_step
from tests.download.storm import storm_fields
from tests.forecast_files import write_netcdf

START = datetime(2026, 3, 14, tzinfo=UTC)


def agreed(forecast, start, lats, lons, hours):
    """The kinds of place that were compared."""
    random = np.random.default_rng(0)
    lats, lons, hours = (random.uniform(*span, 60) for span in (lats, lons, hours))
    found, kinds = Lattice(forecast, lats, lons, start, 0.5, 3.0).sample(lats, (lons + 180) % 360 - 180, hours), set()
    for n, (lat, lon, hour) in enumerate(zip(lats, lons, hours, strict=True)):
        try:
            sea = forecast.at(lat, lon, start + timedelta(hours=hour)).sea
        except NoForecastError as absence:
            assert (np.isnan(found.seas.whole_hs_m[n]), found.is_land[n]) == (True, absence.kind == "land")
            kinds.add(absence.kind)
            continue
        own = np.array(
            [each[n] for each in (found.seas.hs_m, found.seas.tp_s, found.seas.from_deg, found.seas.gamma)]
        ).T
        expected = sorted((each.hs_m, each.tp_s, each.from_deg, each.gamma) for each in sea.systems)
        assert np.array(sorted(own[own[:, 0] > 0].tolist())) == pytest.approx(np.array(expected), rel=0.02)
        if sea.wind:
            wind = (found.wind_kn[n], found.wind_from_deg[n] % 360)
            assert wind == pytest.approx((sea.wind.speed_kn, sea.wind.from_deg), rel=0.01)
        kinds.add("windy" if sea.wind else "sea")
    return kinds


def test_grib_files_with_partitions_wind_and_land(tmp_path):
    files = [tmp_path / f"{step}.grib2" for step in (0, 3, 6)]
    for file in files:
        file.write_bytes(grib_step((42, 50, -58, -48), START, int(file.stem), int(file.stem), grid_deg=0.5))
    assert agreed(read_forecasts(files), START, (41, 50), (-58, -48), (0, 6)) == {"windy", "land", "outside"}


@pytest.mark.parametrize("whole_bytes", [0, 1e9], ids=["too large to keep", "kept"])
def test_a_grid_of_many_tiles_that_is_read_ahead(tmp_path, monkeypatch, whole_bytes):
    monkeypatch.setattr("shipguide.formats.forecasts.grib.source.WHOLE_LAYER_BYTES", whole_bytes)
    file = forecast_file(tmp_path / "sea.grib2", (40, 54, -62, -40), 42, grid_deg=0.25)
    lats, lons, hours = np.random.default_rng(1).uniform((40, -62, 0), (54, -40, 42), (40, 3)).T
    lattice, forecast = Lattice(read_forecasts(file), lats, lons, START, 0.5, 3.0), read_forecasts(file)
    for lat, lon, hour in zip(lats, lons, hours, strict=True):
        found = lattice.sample(*np.array([[lat], [lon], [hour]]))
        if found.is_land[0]:
            with pytest.raises(NoForecastError, match="is land"):
                forecast.at(lat, lon, START + timedelta(hours=hour))
        else:
            expected = forecast.at(lat, lon, START + timedelta(hours=hour)).sea.hs_m
            assert found.seas.whole_hs_m[0] == pytest.approx(expected, rel=0.02)


def test_reading_whole_steps_first_changes_no_reading(tmp_path):
    file = forecast_file(tmp_path / "sea.grib2", (42, 50, -58, -48), 6, grid_deg=0.5)
    searched, lats, lons = read_forecasts(file), np.array([43.1, 46.4, 49.3]), np.array([-57.2, -53.4, -49.9])
    Lattice(searched, lats, lons, START, 0.5, 3.0).sample(lats, lons, np.full(3, 2.0))
    for place in zip(lats.tolist(), lons.tolist(), strict=True):
        asked = (*place, START + timedelta(hours=2))
        assert searched.at(*asked).sea == read_forecasts(file).at(*asked).sea


def test_netcdf_across_the_date_line_with_a_mean_period(tmp_path):
    lats, lons = np.arange(50.0, 43, -1), np.array([176.0, 178, -180, -178, -176])
    fields = storm_fields(lats[:, None], lons, np.array([0, 6])[:, None, None], start=(47, 179))
    variables = {
        "swh": ({"units": "m"}, fields["WVHGT"]),
        "mwp": ({"units": "s"}, fields["WVPER"]),
        "mwd": ({"units": "degree"}, fields["WVDIR"]),
    }
    forecast = read_forecasts(write_netcdf(tmp_path / "sea.nc", variables, lats=lats, lons=lons))
    assert agreed(forecast, START, (44, 50), (176, 185), (0, 6)) == {"sea", "outside"}


def test_a_table():
    start = datetime(2026, 1, 12, 5, tzinfo=UTC)
    assert agreed(read_forecasts(EXAMPLE_FORECAST), start, (35, 50), (150, 190), (0, 30)) == {"sea"}
