"""The search on analytic fields. The plane cases lie on the equator at a tenth of their size and speed."""

import math
from itertools import pairwise

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

from shipguide.base.errors import CancelledError, InputError
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.costs import Aim
from shipguide.guidance.routing.geography.narrows import is_sheltered
from shipguide.guidance.routing.track import Router
from shipguide.guidance.routing.waters import Bounds, ClosedArea
from shipguide.guidance.voyage.route import Leg
from shipguide.sea.coast import crosses_coast
from tests.validation.studies.guidance.sea_routes import off_land_nm

X_PER_DEG, Y_PER_DEG = 601.077, 597.054  # tenths of a mile on WGS 84
USUAL, SHIP = Bounds(), Aim(20.0, 4.0)


def finished(work):
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


def calm(lats, lons, hours, courses, speeds):
    return np.full_like(lats, 9.0), speeds, speeds**3


def on_plane(end, margin=lambda x, y, t: 9.0, most=lambda y: np.inf, top=20.0, **aim):
    def field(lats, lons, hours, courses, speeds):
        x, y = lons * X_PER_DEG, lats * Y_PER_DEG
        made = np.minimum(speeds, most(y) / 10)
        return margin(x, y, hours) + 0 * x, made, made**3

    router = Router((0, 0), (end[1] / Y_PER_DEG, end[0] / X_PER_DEG), USUAL)
    return finished(router.search(field, Aim(top / 10, 0.4, speed_step_kn=0.01, **aim)))


def resailed(track, most=lambda y: np.inf):
    """x, y and time at many points, worked out apart from the engine."""
    shares, xs, ys = np.linspace(0, 1, 4001) ** 2, track.lons * X_PER_DEG, track.lats * Y_PER_DEG
    x, y = (np.array([a + (b - a) * shares for a, b in pairwise(each)]) for each in (xs, ys))
    speeds = np.minimum(10 * track.speeds_kn[:, None], most((y[:, 1:] + y[:, :-1]) / 2))
    return x[:, 1:].ravel(), y[:, 1:].ravel(), (np.hypot(np.diff(x), np.diff(y)) / speeds).cumsum()


def points_of(track, spacing_nm=0.5):
    ends = list(zip(track.lats.tolist(), track.lons.tolist(), strict=True))
    return [point for a, b in pairwise(ends) for point in Leg(a, b).points(spacing_nm)]


def great_circle_nm(start, end):
    return Geodesic.WGS84.Inverse(*start, *end)["s12"] / 1852


@pytest.mark.parametrize(
    ("end", "most", "hours"),
    [
        ((100 * math.pi, 200), lambda y: 20 * np.sqrt(y.clip(0) / 200), 10 * math.pi),
        ((1000, 0), lambda y: (10 + 0.02 * y).clip(0), 50 * math.acosh(3)),
    ],
    ids=["cycloid", "arc"],
)
def test_the_quickest_curve(end, most, hours):
    track = on_plane(end, most=most)
    assert [track.hours, resailed(track, most)[2][-1]] == pytest.approx([hours, hours], rel=0.01)
    assert len(track.lats) <= 12


def test_round_a_banned_disc():
    track = on_plane((1000, 0), lambda x, y, t: np.hypot(x - 500, y) - 200)
    x, y, _ = resailed(track)
    assert np.hypot(x - 500, y).min() > 199.9
    assert (10 * track.length_nm, track.troubles) == (pytest.approx(1081.12, rel=0.01), ())


def test_a_marginal_disc_is_gone_round_and_a_marginal_wall_is_crossed():
    track = on_plane((1000, 0), lambda x, y, t: np.where(np.hypot(x - 500, y) < 200, -0.01, 9.0), band=0.2)
    x, y, _ = resailed(track)
    assert np.hypot(x - 500, y).min() > 195
    track = on_plane((1000, 0), lambda x, y, t: np.where(abs(x - 500) < 100, -0.1, 9.0), band=0.2)
    assert (10 * track.length_nm, track.troubles) == (pytest.approx(1000, rel=0.01), ())


@pytest.mark.parametrize("lifts_h", [40, 150])
def test_she_waits_for_a_wall_to_lift(lifts_h):
    """At 150 h her least speed is too much, so she must stand off."""
    track = on_plane((1000, 0), lambda x, y, t: np.where((x > 500) & (x < 600) & (t < lifts_h), -1.0, 9.0))
    x, _, t = resailed(track)
    assert t[x > 500].min() > 0.995 * lifts_h
    assert (track.hours, track.troubles) == (pytest.approx(lifts_h + 25, rel=0.01), ())


def test_margin_is_preferred_only_where_it_is_cheap():
    def thin_within(width):
        return on_plane((1000, 0), lambda x, y, t: np.where((abs(x - 500) < 100) & (abs(y) < width), 0.4, 9.0))

    assert thin_within(20).least_margin == 9
    assert thin_within(200).hours == pytest.approx(50, rel=1e-3)


def test_an_arrival_is_kept_at_an_even_speed_or_told_to_be_missed():
    track = on_plane((1000, 0), arrive_h=80)
    assert 79 < track.hours <= 80
    assert track.energy_kwh == pytest.approx(80 * 1.25**3, rel=0.02)
    late = on_plane((1000, 0), arrive_h=45)
    assert ([each.kind for each in late.troubles], late.hours) == (["late"], pytest.approx(50, rel=1e-3))


def test_an_arrival_is_kept_by_hurrying_before_a_gate_shuts():
    track = on_plane((1000, 0), lambda x, y, t: np.where((x < 500) & (t > 30), -1.0, 9.0), arrive_h=100)
    assert track.troubles == ()
    assert track.energy_kwh == pytest.approx(30 * (50 / 30) ** 3 + 70 * (50 / 70) ** 3, rel=0.05)


def test_with_no_safe_way_the_least_bad_is_given_with_the_place():
    track = on_plane((1000, 0), lambda x, y, t: np.where(abs(x - 500) < 50, -0.2 - abs(y - 200) / 100, 9.0))
    (trouble,) = track.troubles
    assert (trouble.kind, trouble.lon * X_PER_DEG) == ("unsafe", pytest.approx(450, abs=5))
    assert track.least_margin > -0.4


def test_the_unknown_is_gone_round_and_the_fields_end_is_told():
    track = on_plane((1000, 0), lambda x, y, t: np.where(np.hypot(x - 500, y) < 100, np.nan, 9.0), until_h=45)
    (trouble,) = track.troubles
    assert (trouble.kind, trouble.hours) == ("field ends", pytest.approx(45, abs=0.2))
    assert np.hypot(resailed(track)[0] - 500, resailed(track)[1]).min() > 99.5


@pytest.mark.parametrize(
    ("start", "end"), [((49, -8), (40, -60)), ((35, 145), (45, -130)), ((-45, -170), (-38, 179.5))]
)
def test_a_calm_gives_the_great_circle_in_few_legs(start, end):
    track = finished(Router(start, end, Bounds()).search(calm, SHIP))
    assert 1 <= track.length_nm / great_circle_nm(start, end) < 1.005
    assert track.length_nm == pytest.approx(20 * track.hours, rel=1e-4)
    assert (track.lats[-1], track.lons[-1]) == pytest.approx(end)
    assert len(track.lats) <= 9


@pytest.mark.parametrize(
    ("start", "end", "bounds", "most_nm"),
    [
        ((62.5, -19), (67.5, -19), Bounds(12.0), 480),
        ((61.1, 5.6), (60, -3), Bounds(), 300),
        ((36, -9), (37, 0), Bounds(2.0), 465),
        ((51.95, 4.14), (49.5, -6), Bounds(), 440),
    ],
    ids=["Iceland", "Sognefjord", "Gibraltar", "Rotterdam"],
)
def test_she_keeps_clear_of_land(start, end, bounds, most_nm):
    router = Router(start, end, bounds)
    track = finished(router.search(calm, SHIP))
    points = points_of(track, 2.0)
    afloat = np.array([each for each in points if great_circle_nm(each, start) >= router.fairway.ashore_nm[0]])
    assert not crosses_coast(afloat[~is_sheltered(plane.line_through(afloat))])  # the land's cells lack the Maas
    at_sea = [each for each in points if min(great_circle_nm(each, start), great_circle_nm(each, end)) > 30.1]
    assert off_land_nm(at_sea, bounds.clearance_nm).min() > 0.995 * bounds.clearance_nm
    assert track.length_nm < most_nm
    assert len(track.lats) <= 12


def test_closed_areas_are_kept_out_of_across_the_date_line():
    closed = (ClosedArea.box(28, 33, 179, -179), ClosedArea.circle(27, -179.5, 70))
    track = finished(Router((30, 175), (30, -175), Bounds(closed=closed)).search(calm, SHIP))
    lats, lons = np.array(points_of(track, 2.0)).T
    assert lats[abs(lons) > 179].min() > 33
    assert track.length_nm < 1.01 * (2 * great_circle_nm((30, 175), (33, 179)) + 101)


@pytest.mark.parametrize(
    ("start", "bounds", "words"),
    [
        ((48, 5), Bounds(), "is on land"),
        ((40, -20), Bounds(closed=(ClosedArea.circle(40, -20.5, 50, "range"),)), "closed area 'range'"),
        ((45, -20), Bounds(), "less than 1 NM apart"),
        ((86, 0), Bounds(), "latitude of the start"),
        (
            (44, 33),
            Bounds(closed=(ClosedArea.named("Bosporus"),)),
            "no way by sea was found that keeps out of the closed",
        ),
        ((45.58, -73.51), Bounds(size=(300, 43, 13)), "too large for the St Lawrence River, with a draught of 13 m"),
        ((64, -53), Bounds(), "the start lies in polar waters"),
    ],
)
def test_an_impossible_request_is_refused(start, bounds, words):
    with pytest.raises(InputError, match=words):
        Router(start, (45, -20), bounds)


def test_progress_rises_and_it_can_be_cancelled():
    router = Router((0, 0), (0, -10), USUAL)
    shares = list(router.search(calm, SHIP))
    assert shares == sorted(shares)
    assert 0 <= shares[0] < 0.5 < shares[-1] <= 1
    with pytest.raises(CancelledError):
        list(router.search(calm, SHIP, lambda: True))
