"""Routes between the main container ports in a calm: whether they keep off the land, and how long they are."""

import random
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
from geographiclib.geodesic import Geodesic

from shipguide.guidance.routing.costs import Aim
from shipguide.guidance.routing.geography.narrows import all_narrows
from shipguide.guidance.routing.track import Router
from shipguide.guidance.routing.waters import Bounds
from shipguide.guidance.voyage.route import Leg
from shipguide.sea.coast import PER_DEGREE, is_land
from shipguide.sea.places import distances_nm
from tests.validation.page import table

SIZE, PILOTAGE_NM = (275.0, 40.0, 11.5), 30.0
PORTS = {  # off each, about where the pilot boards
    "Shanghai": (31.1, 122.5),
    "Singapore": (1.2, 103.85),
    "Ningbo": (29.75, 122.35),
    "Hong Kong": (22.15, 114.25),
    "Busan": (35.0, 129.1),
    "Qingdao": (35.98, 120.45),
    "Tianjin": (38.9, 118.1),
    "Kaohsiung": (22.53, 120.25),
    "Tokyo": (35.15, 139.75),
    "Port Klang": (2.82, 101.22),
    "Laem Chabang": (13.05, 100.8),
    "Colombo": (6.95, 79.8),
    "Nhava Sheva": (18.85, 72.72),
    "Jebel Ali": (25.15, 54.9),
    "Piraeus": (37.9, 23.6),
    "Valencia": (39.42, -0.25),
    "Rotterdam": (52.0, 3.8),
    "Antwerp": (51.42, 2.75),
    "Hamburg": (54.0, 8.1),
    "New York": (40.45, -73.8),
    "Savannah": (31.93, -80.65),
    "Los Angeles": (33.67, -118.23),
    "Santos": (-24.05, -46.33),
    "Durban": (-29.85, 31.1),
    "Melbourne": (-38.37, 144.55),
}
PAIRS = random.Random(27).sample(list(combinations(PORTS, 2)), 40)
# In that order, by the network of searoute 1.6.0.
SEAROUTE_NM = (
    *(1182, 10879, 5708, 9271, 6742, 1607, 1303, 5401, 9666, 1190, 10508, 9813, 648, 11364),
    *(11037, 8789, 5671, 9722, 8567, 9135, 6811, 2529, 6356, 4873, 557, 6628, 1119, 11211),
    *(4983, 7803, 391, 744, 9155, 8410, 10216, 11119, 7783, 10329, 4638, 3933),
)


def calm(lats, lons, hours, courses, speeds):
    return np.full_like(lats, 9.0), speeds, speeds**3


def in_a_calm(start, end, bounds):
    """The waypoints as they would be written."""
    work = Router(start, end, bounds).search(calm, Aim(20.0, 4.0))
    try:
        while True:
            next(work)
    except StopIteration as done:
        return list(zip(done.value.lats.round(4).tolist(), done.value.lons.round(4).tolist(), strict=True))


def length_nm(places):
    return sum(Leg(*pair).length_nm for pair in pairwise(places))


def samples(places):
    """Every 0.1 NM or closer, on the passage check's rhumb lines and not on the search's plane."""
    lats, lons = np.array([place for pair in pairwise(places) for place in Leg(*pair).points(10.0)]).T
    at, numbers = np.arange(0, len(lats) - 1, 0.01), np.arange(len(lats))
    return np.interp(at, numbers, lats), np.interp(at, numbers, np.unwrap(lons, period=360.0))


def ashore(places):
    """The samples on land, outside the pilotage at the ends and more than a mile from a canal."""
    lats, lons = samples(places)
    lats, lons = (each[is_land(lats, lons)] for each in (lats, lons))
    canals = [samples(each.way[each.canal[0] : each.canal[1] + 1]) for each in all_narrows() if each.canal]
    ends, canals = np.array([places[0], places[-1]]).T, np.hstack(canals)
    return [
        place
        for place in zip(lats.tolist(), lons.tolist(), strict=True)
        if distances_nm(place, *ends).min() > PILOTAGE_NM and distances_nm(place, *canals).min() > 1
    ]


def off_land_nm(places, most_nm):
    """To the centre of the nearest cell of land, by looking at every cell around."""
    found = []
    for lat, lon in places:
        reach = int(2.1 * most_nm / np.cos(np.radians(lat))) + 2
        rows, columns = np.mgrid[-reach : reach + 1, -reach : reach + 1] + 0.5
        lats, lons = ((np.floor(own * PER_DEGREE) + more) / PER_DEGREE for own, more in ((lat, rows), (lon, columns)))
        lats, lons = (each[is_land(lats, lons)] for each in (lats, lons))
        nearest = distances_nm((lat, lon), lats, lons).argmin() if len(lats) else None
        found.append(
            np.inf if nearest is None else Geodesic.WGS84.Inverse(lat, lon, lats[nearest], lons[nearest])["s12"] / 1852
        )
    return np.array(found)


def section(data: Path, figures: Path) -> str:
    routes = [in_a_calm(PORTS[one], PORTS[other], Bounds(size=SIZE)) for one, other in PAIRS]
    shares = np.array(list(map(length_nm, routes))) / SEAROUTE_NM
    rows = [
        ("Routes that cross land, outside canals and pilotage", str(sum(bool(ashore(each)) for each in routes))),
        ("Within 5 % of searoute's distance", str(sum(abs(shares - 1) <= 0.05))),
        (
            "Distance over searoute's: least, median, most",
            ", ".join(f"{x:.3f}" for x in np.quantile(shares, (0, 0.5, 1))),
        ),
    ]
    return f"""## Routes between ports

Routes in a calm between {len(PAIRS)} seeded pairs of {len(PORTS)} main container ports, for a ship of {SIZE[0]:g} m by
{SIZE[1]:g} m and {SIZE[2]:g} m draught. Each is sampled every 0.1 NM on the land at 1 km. The distances are set
beside those of searoute 1.6.0, whose coarse network is no chart either.
Depths and fairways are not validated.

{table(("", "Result"), rows)}
"""
