"""Makes example-forecast.csv: two made-up storms that cross the North Pacific. It knows no land."""

import math
from datetime import datetime, timedelta
from pathlib import Path

START = datetime(2026, 1, 10)
# Hour, latitude and longitude of the peak; degrees east an hour; added Hs [m] and Tp [s]; direction [degrees].
STORMS = ((66, 43, 163, 0.30, 8.7, 4.0, 265), (174, 50, 204, 0.25, 6.4, 3.5, 320))


def sea(hour: int, lat: int, lon: int) -> tuple[float, float, float]:
    hs, tp, east, north = 2.2, 9.0, -0.05, 0.03
    for peak, its_lat, its_lon, drift, height, period, direction in STORMS:
        away = ((lat - its_lat) / 8, (lon - its_lon - drift * (hour - peak)) / 10, (hour - peak) / 30)
        share = math.exp(-sum(each**2 for each in away))
        hs, tp = hs + height * share, tp + period * share
        east += share * math.sin(math.radians(direction))
        north += share * math.cos(math.radians(direction))
    return hs, tp, math.degrees(math.atan2(east, north)) % 360


def main() -> None:
    lines = ["# A made-up example, not a forecast of any real sea.", "Time (UTC),Lat,Lon,Hs [m],Tp [s],From [deg]"]
    for hour in range(0, 13 * 24 + 1, 12):
        for lat in range(30, 56, 5):
            for lon in range(140, 236, 5):
                hs, tp, direction = sea(hour, lat, lon)
                lines.append(
                    f"{START + timedelta(hours=hour):%Y-%m-%d %H:%M},{lat},{lon},{hs:.1f},{tp:.1f},{direction:.0f}"
                )
    Path(__file__).with_name("example-forecast.csv").write_text("\n".join(lines) + "\n", encoding="ascii")


if __name__ == "__main__":
    main()
