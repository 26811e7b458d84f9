"""Real producers' files, against the values that ecCodes, xarray and wavespectra read in them."""

import math
from datetime import datetime
from pathlib import Path

import pytest

from shipguide.base.errors import InputError
from shipguide.formats.forecasts import read_forecasts
from shipguide.sea.forecast import NoForecastError

GFS = "gfswave.t18z.atlocn.0p16.f001.grib2"


@pytest.mark.parametrize(
    ("name", "lat", "lon", "time", "hs", "tp", "direction"),
    [
        (GFS, 36, -73, "2023-08-23 19:00", 2.00, 7.28, 41),
        ("aifs-single-wave.grib2", 50, -30, "2026-06-28 06:00", 3.29, None, None),
        ("meteofrance.mfwam.arome-SWELL.grib2", 46, -5, "2025-08-06 01:00", None, None, None),
        ("reduced_latlon_surface.grib2", 50.04, -30.28, "2008-02-06 12:00", 2.63, None, None),
        ("CMEMS_DutchCoast_2017-10-28.nc", 54, 4, "2017-10-28", 2.18, 7.16, 313),
        ("ERA5_DutchCoast.nc", 54, 4, "2017-10-28", 2.17, 6.58, 302),
        ("ww3file.nc", 19.95, 92.1, "2014-12-01", 0.75, 13.7, 210),
        ("swanfile.spec", None, None, "2016-10-11", 1.72, 13.6, 250),
        ("era5file.nc", 36, -144, "2019-12-01", 8.37, 13.5, 330),
        ("octopusfile.oct", None, None, "2018-03-11", 1.10, 12.0, 230),
        ("spotter_20180214.json", None, None, "2018-02-14 01:27", 1.62, 10.2, 349),
        ("41010.data_spec", None, None, "2020-06-01 00:50", 0.82, 8.3, 95),
        ("41010.swr2", None, None, "2020-06-01 00:50", 0.82, 8.3, 95),
        ("41010.spec", None, None, "2020-06-08 03:40", 1.1, 5.6, 196),
        ("46097h201908qc.txt", None, None, "2019-08-01 00:10", 1.07, 8.3, 295),
        ("single_year_hindcast_multiparam.csv", None, None, "1995-01-01 01:00", 2.48, 14.66, 15),
    ],
)
def test_the_whole_sea(reference_data, name, lat, lon, time, hs, tp, direction):
    reading = read_forecasts(reference_data / "forecasts" / name).at(lat, lon, datetime.fromisoformat(time))
    assert reading.hs_m == pytest.approx(hs, abs=0.005)
    assert reading.tp_s == pytest.approx(tp, abs=0.05)
    assert reading.from_deg == pytest.approx(direction, abs=0.5)
    assert (reading.known_sea is None) == (tp is None)


def test_noaa_partitions_and_mask(reference_data):
    forecast = read_forecasts(reference_data / "forecasts" / GFS)
    found = [(round(s.hs_m, 2), round(s.tp_s, 2), round(s.from_deg)) for s in forecast.at(36, -73).partitions]
    assert found == [(1.99, 7.28, 46), (0.12, 12.22, 73)]
    with pytest.raises(NoForecastError, match="unknown, not calm"):
        forecast.at(40, -60)


def test_swell_alone_is_not_the_sea(reference_data):
    reading = read_forecasts(reference_data / "forecasts" / "meteofrance.mfwam.arome-SWELL.grib2").at(46, -5)
    assert [(part.name, round(part.hs_m, 2)) for part in reading.systems] == [("swell", 2.0)]
    with pytest.raises(InputError, match="swell alone is not the sea"):
        _ = reading.sea


def test_ndbc_partitions_with_compass_points(reference_data):
    reading = read_forecasts(reference_data / "forecasts" / "41010.spec").at(time=datetime(2020, 6, 8, 3, 40))
    assert [(s.hs_m, s.tp_s, s.from_deg) for s in reading.sea.systems] == [(0.5, 3.6, 135), (1.0, 5.6, 202.5)]


@pytest.mark.parametrize("name", [GFS, "ERA5_DutchCoast.nc", "ww3file.nc", "swanfile.spec", "octopusfile.oct"])
def test_a_broken_download_is_refused(reference_data, tmp_path, name):
    whole = (reference_data / "forecasts" / name).read_bytes()
    (tmp_path / "cut").write_bytes(whole[: int(0.9 * len(whole))])
    with pytest.raises(InputError, match="cut: "):
        read_forecasts(tmp_path / "cut")


def test_an_octopus_file_of_several_sites_is_not_read_as_its_first(reference_data, tmp_path):
    path = tmp_path / "two.oct"
    path.write_bytes(2 * (reference_data / "forecasts" / "octopusfile.oct").read_bytes())
    with pytest.raises(InputError, match=r"two\.oct.*2 sites"):
        read_forecasts([path])


def test_noaas_wind_is_that_of_its_components(reference_data):
    """The file has both a speed with a direction, which are read, and u and v."""
    import eccodes

    nearest = {}
    with (reference_data / "forecasts" / GFS).open("rb") as file:
        while message := eccodes.codes_grib_new_from_file(file):
            if (name := eccodes.codes_get(message, "shortName")) in ("u", "v"):
                nearest[name] = eccodes.codes_grib_find_nearest(message, 36, 287)[0].value
            eccodes.codes_release(message)
    wind = read_forecasts(reference_data / "forecasts" / GFS).at(36, -73).wind
    speed, towards = wind.speed_kn * 1852 / 3600, math.radians(wind.from_deg + 180)
    assert {"u": speed * math.sin(towards), "v": speed * math.cos(towards)} == pytest.approx(nearest, abs=0.03)


def test_a_buoys_wind_comes_from_rows_with_no_waves(reference_data):
    forecast = read_forecasts(reference_data / "forecasts" / "46097h201908qc.txt")
    time = datetime(2019, 8, 1, 0, 20)
    line = next(
        each for each in Path(forecast.origin).read_text().splitlines() if each.startswith(f"{time:%Y %m %d %H %M}")
    )
    wind = forecast.at(time=time).wind
    assert (wind.from_deg, wind.speed_kn * 1852 / 3600) == pytest.approx(tuple(map(float, line.split()[5:7])))
