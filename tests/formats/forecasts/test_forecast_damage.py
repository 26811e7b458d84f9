"""Damaged files give a sea or a clear refusal, and soon."""

import random
from pathlib import Path

import pytest

from shipguide.base.errors import InputError
from shipguide.formats.forecasts import read_forecasts
from tests.forecast_files import write_netcdf

CASES = Path(__file__).parent / "cases"
PIECES = [*',;\n"-:/.()[]{}%0', "", "1e999", "nan", "-9", "null", "9" * 30, "²", "JST", "Lat", "Wind"]


@pytest.mark.parametrize(
    ("name", "byte", "value", "words"),
    [
        ("member0.grib2", 126, 255, "no known unit"),  # ecCodes would never return
        ("member0.grib2", 127, 127, "years from its issue"),
        ("total-with-windsea.grb", 122, 48, "damaged GRIB message"),  # ecCodes would crash
        ("scan-alternate-mercator.grb2", 75, 142, "names a latitude"),
        ("partition-axis.nc", 518, 1, "header is damaged"),  # the library would set aside room for what is claimed
        ("partition-axis.nc", 12, 127, "header is damaged"),
    ],
)
def test_a_damaged_count_is_refused_before_the_library_believes_it(tmp_path, name, byte, value, words):
    data = bytearray((CASES / name).read_bytes())
    data[byte] = value
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=words):
        read_forecasts(tmp_path / name)


@pytest.mark.parametrize("kind", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"])
def test_a_sound_header_of_each_classic_format_passes(tmp_path, kind):
    forecast = read_forecasts(write_netcdf(tmp_path / "a", {"swh": ({"units": "m", "valid_max": 30.0}, 4)}, kind=kind))
    assert forecast.at(50, 180, forecast.times[0]).hs_m == 4


@pytest.mark.parametrize(
    "name", ["open-meteo.csv", "open-meteo.json", "swan-table.tab", "swan-1d.sp1", "table-erddap.csv"]
)
def test_random_edits(tmp_path, name):
    chance, whole, refused = random.Random(1), (CASES / name).read_text(encoding="utf-8"), 0
    for _ in range(40):
        start = chance.randrange(len(whole))
        (tmp_path / name).write_text(whole[:start] + chance.choice(PIECES) + whole[start + 2 :], encoding="utf-8")
        try:
            forecast = read_forecasts(tmp_path / name)
            reading = forecast.at(*next(iter(forecast.positions), (0, 0)), next(iter(forecast.times), None))
            assert 0 < reading.sea.hs_m <= 60
        except InputError:
            refused += 1
    assert 0 < refused < 40
