import math
import sys
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.formats.forecasts import read_forecasts
from shipguide.formats.forecasts.grib.index import Place
from shipguide.formats.forecasts.grib.unpacking import unpack, unpack_plain
from shipguide.sea.forecast import NoForecastError
from tests.forecast_files import write_grib, write_netcdf

SWH, MWD, PP1D, MWP = 140229, 140230, 140231, 140232  # ECMWF's parameters


def at(hour):
    return datetime(2026, 3, 14, hour, tzinfo=UTC)


def sea(hs, direction=270.0, step=0, **keys):
    return [
        ({"paramId": n, "step": step, **keys}, v * np.ones((2, 2)))
        for n, v in ((SWH, hs), (PP1D, 10), (MWD, direction))
    ]


@pytest.mark.parametrize("edition", [1, 2])
def test_between_nodes_and_steps_across_greenwich(tmp_path, edition):
    fields = sea(np.array([[2, 4], [4, 6]]), 350) + sea(6, 10, step=6)
    forecast = read_forecasts(write_grib(tmp_path / "any.name", fields, edition=edition))
    assert forecast.times == (at(0), at(6))
    assert forecast.at(50, 1, at(0)).hs_m == pytest.approx(3.5, abs=0.01)
    middle = forecast.at(49, 0, at(3))
    assert (middle.hs_m, math.cos(math.radians(middle.from_deg))) == pytest.approx((5, 1), abs=0.001)
    assert middle.issued == at(0)


def test_land_outside_before_and_after_differ(tmp_path):
    forecast = read_forecasts(write_grib(tmp_path / "a", sea(np.array([[np.nan, 4], [0, 6]]), step=6)))
    asked = {"land": (50, -2, 6), "outside": (50, 3, 6), "before": (50, 2, 5), "after": (50, 2, 7)}
    for kind, (lat, lon, hour) in [*asked.items(), ("land", (48, -2, 6))]:
        with pytest.raises(NoForecastError, match={"after": "past the last"}.get(kind, kind)) as caught:
            forecast.at(lat, lon, at(hour))
        assert caught.value.kind == kind
    assert forecast.at(50, 1).hs_m == pytest.approx(4)  # land does not count as calm water


def test_the_seam_of_a_global_grid(tmp_path):
    path = write_grib(tmp_path / "a", [({"paramId": SWH}, [[2, 9, 9, 4]] * 2)], lats=(-10, 10), lons=(0, 270))
    assert read_forecasts(path).at(0, -45).hs_m == pytest.approx(3, abs=0.01)


def test_wmo_codes_of_edition_1(tmp_path):
    keys = {"centre": 7, "table2Version": 2}
    fields = [({**keys, "indicatorOfParameter": n}, np.full((2, 2), v)) for n, v in ((100, 3), (108, 11), (107, 200))]
    reading = read_forecasts(write_grib(tmp_path / "a", fields, edition=1)).at(49, 0)
    assert (reading.hs_m, reading.tp_s, reading.from_deg) == (3, 11, 200)


def test_edition_2_codes_mean_what_eccodes_says(tmp_path):
    figures = {"swh": 5, "mwp": 9, "mwd": 10, "swh1": 3, "mwp1": 14, "mwd1": 200, "swh2": 4, "mwp2": 8, "mwd2": 20}
    path = write_grib(tmp_path / "a", [({"shortName": name}, np.full((2, 2), v)) for name, v in figures.items()])
    parts = read_forecasts(path).at(49, 0).systems
    assert [(part.hs_m, round(part.from_deg), round(part.tp_s)) for part in parts] == [(3, 200, 15), (4, 20, 9)]


def test_files_join_by_step_area_quantity_and_issue(tmp_path):
    files = [write_grib(tmp_path / f"q{n}", [field]) for n, field in enumerate(sea(2))]
    files += [write_grib(tmp_path / "later", sea(4, step=6)), write_grib(tmp_path / "east", sea(7), lons=(10, 14))]
    joined = read_forecasts(files)
    assert joined.at(49, 0, at(3)).sea.hs_m == pytest.approx(3)
    assert joined.at(49, 12, at(0)).hs_m == pytest.approx(7)
    with pytest.raises(NoForecastError, match="past the last step"):
        joined.at(49, 12, at(3))
    newer = write_grib(tmp_path / "newer", sea(5, dataTime=600))
    assert read_forecasts([*files, newer]).at(49, 0, at(6)).hs_m == pytest.approx(5)


def test_a_file_that_is_replaced_is_not_misread(tmp_path):
    forecast = read_forecasts(write_grib(tmp_path / "a", sea(2)))
    write_grib(tmp_path / "a", sea(5) + sea(6, step=6))
    with pytest.raises(InputError, match="has changed"):
        forecast.at(49, 0)


def test_netcdf_by_standard_names_across_the_date_line(tmp_path):
    variables = {
        "a": ({"standard_name": "sea_surface_wave_significant_height", "units": "ft"}, [10, 20]),
        "b": ({"standard_name": "sea_surface_wave_to_direction", "units": "degree"}, 90),
        "fp": ({"units": "s-1"}, 0.125),
        "t2": ({"long_name": "2 metre temperature", "units": "K"}, 28),
    }
    forecast = read_forecasts(write_netcdf(tmp_path / "a", variables))
    reading = forecast.at(49.5, 180, at(3))
    assert (reading.hs_m, reading.tp_s, reading.from_deg) == pytest.approx((4.572, 8, 270))
    with pytest.raises(NoForecastError, match="outside"):
        forecast.at(49.5, 0, at(3))


def test_a_missing_library_gives_the_install_command(tmp_path, monkeypatch):
    path = write_grib(tmp_path / "a", sea(2))
    monkeypatch.setitem(sys.modules, "eccodes", None)
    with pytest.raises(InputError, match=r"-m pip install eccodes netCDF4 wavespectra$") as caught:
        read_forecasts(path)
    assert sys.executable in str(caught.value)


def test_a_small_file_that_claims_a_huge_grid_is_refused(tmp_path):
    import netCDF4

    with netCDF4.Dataset(tmp_path / "a", "w") as dataset:
        for name in ("lat", "lon"):
            dataset.createDimension(name, 10**8)
            dataset.createVariable(name, "f4", (name,), chunksizes=(10,))
        dataset.createVariable("swh", "f4", ("lat", "lon"), chunksizes=(10, 10))
    with pytest.raises(InputError, match="limit"):
        read_forecasts(tmp_path / "a")


@pytest.mark.parametrize("shared_bitmap", [False, True])
def test_every_field_of_a_grib_message_with_several_is_read(tmp_path, shared_bitmap):
    import eccodes

    land = np.array([[np.nan, 1], [1, 1]])
    fields = [(keys, values * land) for keys, values in sea(4.5, 200) + sea(7, 250, step=6)]
    apart, together = write_grib(tmp_path / "apart", fields), tmp_path / "together"
    with apart.open("rb") as file, together.open("wb") as out:
        joined = eccodes.codes_grib_multi_new()
        while message := eccodes.codes_grib_new_from_file(file):
            if shared_bitmap:
                start, length = (eccodes.codes_get(message, key) for key in ("offsetSection6", "section6Length"))
                bitmap = eccodes.codes_get_message(message)[start : start + length]
            eccodes.codes_grib_multi_append(message, 4, joined)
            eccodes.codes_release(message)
        eccodes.codes_grib_multi_write(joined, out)
        eccodes.codes_grib_multi_release(joined)
    eccodes.codes_grib_multi_support_off()  # writing turned it on
    if shared_bitmap:
        head, *rest = together.read_bytes().split(bitmap)
        data = head + bitmap + b"\0\0\0\6\6\xfe".join(rest)
        together.write_bytes(data[:8] + len(data).to_bytes(8) + data[16:])
    assert together.read_bytes().count(b"GRIB") == 1
    forecast = read_forecasts(together)
    seas = [forecast.at(48, 2, time) for time in (at(0), at(6))]
    assert [(each.hs_m, each.from_deg) for each in seas] == [pytest.approx((4.5, 200)), pytest.approx((7, 250))]
    with pytest.raises(NoForecastError, match="land"):
        forecast.at(50, -2, at(6))


@pytest.mark.parametrize("masked", [0.0, 0.3])
@pytest.mark.parametrize(("bits", "decimals"), [(1, 0), (7, 1), (10, 2), (13, -1), (16, 0), (24, 0)])
def test_values_picked_from_simple_packing_are_those_of_eccodes(tmp_path, bits, decimals, masked):
    import eccodes

    chance = np.random.default_rng(bits)
    values = np.where(chance.random(35 * 43) < masked, 9999, chance.uniform(-3, 30, 35 * 43))
    message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
    keys = {"Ni": 35, "Nj": 43, "bitmapPresent": int(masked > 0), "decimalScaleFactor": decimals, "bitsPerValue": bits}
    for key, value in keys.items():
        eccodes.codes_set(message, key, value)
    eccodes.codes_set_values(message, values)
    (tmp_path / "a").write_bytes(data := eccodes.codes_get_message(message))
    expected, nodes = eccodes.codes_get_values(eccodes.codes_new_from_message(data)), chance.permutation(len(values))
    (found,) = unpack(tmp_path / "a", [Place(0, len(data), 0)], len(values), nodes)
    assert found.at(slice(None)).clip(max=9999) == pytest.approx(expected[nodes], rel=1e-12, abs=1e-12)
    (whole,) = unpack(tmp_path / "a", [Place(0, len(data), 0)], len(values), None)
    assert whole.at(slice(None)).clip(max=9999) == pytest.approx(expected, rel=1e-12, abs=1e-12)


@pytest.mark.parametrize("stored", [None, np.array([7, 0, 1504, 3])], ids=["whole", "some"])
def test_a_constant_field_needs_no_library(tmp_path, stored):
    import eccodes

    values, message = np.resize([9999, 2.5, 2.5], 35 * 43), eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
    for key, value in {"Ni": 35, "Nj": 43, "bitmapPresent": 1}.items():
        eccodes.codes_set(message, key, value)
    eccodes.codes_set_values(message, values)
    assert eccodes.codes_get(message, "bitsPerValue") == 0
    (tmp_path / "a").write_bytes(data := eccodes.codes_get_message(message))
    (found,) = unpack_plain(tmp_path / "a", [Place(0, len(data), 0)], len(values), stored, ())
    assert found.at(slice(None)).clip(max=9999).tolist() == (values if stored is None else values[stored]).tolist()


def test_steps_that_share_a_header_keep_their_own_times(tmp_path):
    import eccodes

    leads = [(1, 0, 0), (1, 3, 3), (1, 300, 300), (0, 90, 1.5), (0, 30, 0.5), (2, 2, 48), (11, 3, 18)]  # table 4.4
    message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
    keys = {"discipline": 10, "parameterCategory": 0, "parameterNumber": 3, "dataDate": 20280228, "dataTime": 1800}
    with (tmp_path / "a").open("wb") as file:
        for unit, count, _ in leads:
            for key, value in (keys | {"indicatorOfUnitOfTimeRange": unit, "forecastTime": count}).items():
                eccodes.codes_set_long(message, key, value)
            file.write(eccodes.codes_get_message(message))
    issued = datetime(2028, 2, 28, 18, tzinfo=UTC)
    assert read_forecasts(tmp_path / "a").times == tuple(sorted(issued + timedelta(hours=h) for *_, h in leads))
