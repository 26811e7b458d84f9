"""A made-up ocean: a depression that runs east along 47°N, with a swell across it."""

import numpy as np


def storm_fields(lats, lons, hours, *, peak_m=12.0, start=(47.0, -52.0), east_deg_h=0.3, radius_nm=330.0):
    """GFS-Wave's fields by name, so many hours after the storm was at `start`. The arguments broadcast."""
    lats, lons = np.broadcast_arrays(lats, lons)
    north = 60 * (lats - start[0])
    east = 60 * np.cos(np.radians(lats)) * ((lons - start[1] - east_deg_h * hours + 180) % 360 - 180)
    strength = np.exp(-(north**2 + east**2) / radius_nm**2)
    wind_sea = 1.5 + (peak_m - 1.5) * strength
    period, wind_from = 4.0 * np.sqrt(wind_sea) + 1.5, 265 + 35 * np.tanh(-east / radius_nm) * np.sqrt(strength)
    swell, old_swell = 1.5 + 2.5 * np.sqrt(strength), np.where(lats < 45, 0.8, np.nan)
    wind, even = 6.5 * np.sqrt(wind_sea), np.ones_like(wind_sea)
    is_windy = wind_sea >= swell
    return {
        "UGRD": -wind * np.sin(np.radians(wind_from)),
        "VGRD": -wind * np.cos(np.radians(wind_from)),
        "HTSGW": np.sqrt(wind_sea**2 + swell**2 + np.nan_to_num(old_swell) ** 2),
        "PERPW": np.where(is_windy, period, 14.0),
        "DIRPW": np.where(is_windy, wind_from, 330.0),
        "WVHGT": wind_sea,
        "WVPER": period,
        "WVDIR": wind_from,
        "SWELL": (swell, old_swell, np.nan * even),
        "SWPER": (14.0 * even, 11.0 + 0 * old_swell, np.nan * even),
        "SWDIR": (330.0 * even, 190.0 + 0 * old_swell, np.nan * even),
    }
