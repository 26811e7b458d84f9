"""The land, the table of canals and straits, and the shortest ways that they give."""

import json
import tomllib
import zlib
from itertools import pairwise

import numpy as np
import pytest

from shipguide.base.errors import InputError
from shipguide.base.folders import shipped
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.fairway import Fairway
from shipguide.guidance.routing.geography.graph import Graph
from shipguide.guidance.routing.geography.narrows import all_narrows, narrows_named
from shipguide.guidance.routing.geography.shore import NET_FILE, land, shore
from shipguide.guidance.routing.waters import Bounds, ClosedArea, narrows_on
from shipguide.guidance.voyage.route import Leg
from shipguide.guidance.voyage.trespass import trespasses_of
from shipguide.sea.coast import is_land
from tests.validation.studies.guidance import sea_routes as study

MAAS, YANGTZE, AMBROSE = (52.0, 3.8), (31.1, 122.5), (40.45, -73.8)
FEEDER = (140.0, 21.0, 7.3)


def shortest(start, end, closed=(), **bounds):
    bounds = Bounds(closed=tuple(map(ClosedArea.named, closed)), **{"size": study.SIZE} | bounds)
    fairway = Fairway.of(start, end, (), bounds, lambda: False)
    places = list(zip(*(each.round(4).tolist() for each in plane.positions(fairway.points)), strict=True))
    return fairway, places, [each.name for each in narrows_on(fairway.points)]


def over_land(places):
    legs = [Leg(*pair, number=n) for n, pair in enumerate(pairwise(places), 1)]
    return sorted({n for each in trespasses_of(legs, ()).by_leg for n in each.legs_over_land})


def test_small_islands_are_land():
    islands = {"Helgoland": (54.183, 7.885), "Lampedusa": (35.513, 12.58), "Pitcairn": (-25.07, -130.1)}
    waters = {"Dover Strait": (51.0, 1.5), "the Caspian": (42.0, 51.0), "by the date line": (40.0, 180.0)}
    assert is_land(*np.array([*islands.values(), *waters.values()]).T).tolist() == [True] * 3 + [False] * 3


def test_distances_from_land_are_those_of_a_look_at_every_cell():
    draw = np.random.default_rng(1)
    boxes = [(36, 24), (61, 3.5), (-17.5, 179), (-54, -74)]
    places = np.concatenate([corner + draw.uniform(0, 2, (40, 2)) for corner in boxes])
    to_centres = np.minimum(study.off_land_nm(places, 9.0), 8.0)
    to_edges = land().distances_nm(plane.to_plane(*places.T), 8.0).clip(max=8.0)
    assert (to_centres < 8).sum() > 60
    assert (to_centres - to_edges).min() > -0.03
    assert (to_centres - to_edges).max() < 0.4 + 0.5  # half a cell's diagonal, and a row across the date line


def test_the_net_was_made_from_these_banks():
    banks = tomllib.loads((shipped("resources") / "waters" / "banks.toml").read_text(encoding="utf-8"))["banks"]
    with np.load(NET_FILE) as stored:
        assert stored["banks_crc"] == zlib.crc32(json.dumps(list(banks.values())).encode())


def test_the_cheapest_way_is_scipys():
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import dijkstra

    draw = np.random.default_rng(2)
    ones, others = np.unique(np.sort(draw.integers(0, 3000, (2, 6000)), axis=0), axis=1)
    costs = draw.integers(1, 5, len(ones)).astype(float)
    expected = dijkstra(coo_array((costs, (ones, others)), (3000, 3000)).tocsr(), False, 0)
    graph = Graph.of(3000, ones, others, costs)
    assert graph.costs_from([0]).tolist() == expected.tolist()
    assert [graph.way(0, goal, np.zeros(3000))[1] for goal in range(1, 9)] == expected[1:9].tolist()


@pytest.mark.parametrize("narrows", all_narrows(), ids=lambda each: each.name)
def test_a_passage_is_shut_from_shore_to_shore_and_its_way_takes_it(narrows):
    assert not shore().distances_nm(plane.line_through(narrows.across), 1.0).any()
    assert narrows_named(narrows.name.upper()) is narrows
    if narrows.way:
        assert narrows in narrows_on(narrows.points)
        assert narrows.sheltered or not is_land(*study.samples(narrows.way)).any()


def test_a_name_is_taken_as_people_write_it_or_the_known_ones_are_listed():
    names = [narrows_named(each).name for each in ("suez", " RED  sea", "Bab-el-Mandeb", "øresund", "rio de la plata")]
    assert names == ["Suez Canal", "Red Sea", "Bab el Mandeb", "The Sound", "Río de la Plata"]
    with pytest.raises(InputError, match=r"'sewage'.*Panama Canal.*Suez Canal"):
        narrows_named("sewage")


@pytest.mark.parametrize(
    ("start", "end", "closed", "by", "miles"),
    [  # by searoute 1.6.0
        (MAAS, YANGTZE, (), "Suez Canal", 10_490),
        (MAAS, YANGTZE, ("red sea",), "Sunda Strait", 13_470),
        (AMBROSE, YANGTZE, (), "Panama Canal", 10_600),
        ((25.75, -80.05), (19.9, -73.9), (), "Old Bahama Channel", 515),
        ((38.47, 15.85), (37.9, 23.6), (), "Strait of Messina", 500),
    ],
)
def test_the_usual_way_is_taken(start, end, closed, by, miles):
    _, places, names = shortest(start, end, closed)
    assert by in names
    assert study.length_nm(places) == pytest.approx(miles, rel=0.05)
    assert (study.ashore(places), over_land(places)) == ([], [])


@pytest.mark.parametrize(
    "by_hand",
    [
        [(2.8, 101.0), (1.9, 102.3), (1.2, 103.45), (1.13, 103.73), (1.28, 104.3), (1.4, 104.5), (5.0, 106.5)],
        [(6.95, 79.8), (6.05, 80.0), (5.8, 80.6), (6.3, 81.85), (7.1, 82.0), (7.8, 81.85), (13.1, 80.35)],
    ],
    ids=["Singapore Strait", "round Sri Lanka"],
)
def test_a_short_way_is_as_long_as_one_laid_off_by_hand(by_hand):
    _, places, _ = shortest(by_hand[0], by_hand[-1])
    assert study.length_nm(places) == pytest.approx(study.length_nm(by_hand), rel=0.02)
    assert not is_land(*study.samples(places)).any()


@pytest.mark.parametrize("number", [1, 2, 4, 5])  # for the first, searoute takes the Corinth Canal
def test_routes_between_main_ports_cross_no_land(number):
    places = study.in_a_calm(*map(study.PORTS.get, study.PAIRS[number]), Bounds(size=study.SIZE))
    assert (study.ashore(places), over_land(places)) == ([], [])
    assert study.length_nm(places) == pytest.approx(study.SEAROUTE_NM[number], rel=0.05)


def test_gibraltar_lowers_the_clearance_only_there():
    _, places, _ = shortest((30.0, -12.0), (36.5, -4.0))
    along = [each for pair in pairwise(places) for each in Leg(*pair).points(3.0)]
    lons = np.array(along)[study.off_land_nm(along, 5.0) < 5.0, 1]
    assert -6.0 < lons.min() < lons.max() < -5.15


def test_a_ship_that_is_too_large_goes_another_way():
    ends = (54.0, 8.1), (54.6, 18.9)
    assert "Kiel Canal" in shortest(*ends, size=FEEDER)[2]
    assert shortest(*ends, ["kiel"], size=FEEDER)[2] == ["The Sound"]
    fairway, _, names = shortest(*ends)
    assert (names, [each.name for each in fairway.too_small]) == (["Great Belt"], ["Kiel Canal", "The Sound"])


def test_polar_waters_are_entered_only_if_they_are_allowed():
    ends = (58.5, -10.0), (50.0, -59.0)  # the Strait of Belle Isle is on the great circle
    by_cabot, by_belle_isle = (shortest(*ends, polar_waters=allowed)[1] for allowed in (False, True))
    assert min(lat for lat, _ in by_cabot) < 47 < min(lat for lat, _ in by_belle_isle)


@pytest.mark.parametrize(
    ("quay", "offing", "by"),
    [((53.535, 9.92), MAAS, ["Elbe"]), ((59.89, 10.75), (57.5, 8.0), []), ((35.61, 139.78), (34.0, 141.0), [])],
    ids=["Hamburg", "Oslo", "Tokyo"],
)
def test_from_a_quay_she_follows_the_water_out(quay, offing, by):
    fairway, places, names = shortest(quay, offing)
    assert (names, over_land(places), places[0]) == (by, [], quay)
    assert fairway.ashore_nm[0] < 1


def test_from_a_place_at_sea_the_pilotage_takes_her_over_no_island():
    fairway, places, _ = shortest((38.45, -28.63), (38.7, -28.75), waived_nm=200.0)  # Faial lies between
    assert fairway.ashore_nm == (0, 0)
    assert not is_land(*study.samples(places)).any()


@pytest.mark.parametrize(
    ("places", "legs"),
    [
        ([(35.513, 11.5), (35.513, 13.5)], [1]),
        ([(35.513, 12.4), (35.513, 12.75)], [1]),
        ([(-25.07, -130.5 + 0.06 * n) for n in range(14)], [7]),
        ([(21.5, -158.65 + 0.3 * n) for n in range(5)], [2, 3]),
        ([(1.25, 103.0), (0.9, 105.0)], [1]),
        ([(36.5, -4.0), (35.99, -5.4), (35.94, -5.6), (35.9, -7.0)], []),
        (
            [(32.0, 32.0), (31.26, 32.31), (30.6, 32.31), (30.25, 32.53), (29.95, 32.58), (29.58, 32.55), (29.2, 32.8)],
            [],
        ),
        (
            [
                (42.0, -70.3),
                (41.79, -70.47),
                (41.77, -70.53),
                (41.775, -70.56),
                (41.74, -70.62),
                (41.66, -70.69),
                (41.55, -70.8),
            ],
            [],
        ),
        ([(46.3, -2.5), (45.63, -1.3), (45.58, -1.0), (45.4, -0.8), (45.1, -0.68), (45.0, -0.54), (44.86, -0.55)], []),
    ],
    ids=[
        "Lampedusa",
        "it near the ends",
        "an islet",
        "Oahu",
        "Riau",
        "Gibraltar",
        "Suez",
        "Cape Cod Canal",
        "Bordeaux",
    ],
)
def test_any_route_over_an_island_crosses_land_but_none_by_a_canal_or_up_a_river(places, legs):
    assert over_land(places) == legs


def test_real_routes_cross_no_land(reference_data):
    from shipguide.formats.routes import read_routes

    routes = [route for file in (reference_data / "routes").iterdir() for route in read_routes(file)]
    assert len(routes) >= 5
    assert not any(each.legs_over_land for route in routes for each in trespasses_of(route.legs, ()).by_leg)
