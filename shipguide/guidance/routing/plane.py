"""Mercator's plane of the WGS 84 ellipsoid, on which a rhumb line is straight.

A point is a complex number: longitude [rad], which runs on past the date line, plus i times the isometric latitude.
"""

from collections.abc import Sequence

import numpy as np
from geographiclib.geodesic import Geodesic

from shipguide.base.angles import signed_deg
from shipguide.base.constants import Complexes, Floats
from shipguide.guidance.voyage.route import MILE_M, Position
from shipguide.sea.coast import divided

_E2 = Geodesic.WGS84.f * (2 - Geodesic.WGS84.f)
_EQUATOR_NM = Geodesic.WGS84.a / MILE_M
_MEAN_RADIUS_NM = 3440.07
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


def to_plane(lats: Floats, lons: Floats) -> Complexes:
    sines = np.sin(np.radians(np.clip(lats, -89.0, 89.0)))
    return np.radians(lons) + 1j * (np.arctanh(sines) - _E2**0.5 * np.arctanh(_E2**0.5 * sines))


def positions(points: Complexes) -> tuple[Floats, Floats]:
    """Latitudes, and longitudes from −180 to 180."""
    return np.degrees(_latitudes(points)), signed_deg(np.degrees(points.real))


def scale_nm(points: Complexes) -> Floats:
    """The miles in one unit of the plane."""
    cosines = 1 / np.cosh(points.imag)  # of the conformal latitude
    return _EQUATOR_NM * cosines * (1 - _E2 / 2 * (1 - cosines**2))


def lengths_nm(starts: Complexes, ends: Complexes) -> Floats:
    """By rhumb line."""
    along = starts[..., None] + (ends - starts)[..., None] * (_NODES + 1) / 2
    return np.abs(ends - starts) * (scale_nm(along) @ _WEIGHTS) / 2


def on_great_circle(starts: Complexes, ends: Complexes, shares: Floats) -> Complexes:
    """About so far along the way from each start to its end. Longitudes run on from the start's."""
    first, last = in_space(starts), in_space(ends)
    x, y, z = np.moveaxis(first + shares[..., None] * (last - first), -1, 0)
    lons = np.degrees(starts.real) + signed_deg(np.degrees(np.arctan2(y, x) - starts.real))
    return to_plane(np.degrees(np.arctan2(z, (1 - _E2) * np.hypot(x, y))), lons)


def beside(points: Complexes, others: Complexes | complex) -> Complexes:
    """The points, moved by whole turns round the earth to lie nearest to the others."""
    return points - 2 * np.pi * np.round((points - others).real / (2 * np.pi))


def line_through(places: Sequence[Position]) -> Complexes:
    """With each step the shorter way round."""
    lats, lons = np.array(places, float).T
    return to_plane(lats, np.unwrap(lons, period=360.0))


def nearest_on(points: Complexes, starts: Complexes, ends: Complexes) -> Complexes:
    """The point of each line that is nearest on the plane."""
    spans = ends - starts
    return starts + spans * (((points - starts) * spans.conj()).real / (np.abs(spans) ** 2 + 1e-30)).clip(0.0, 1.0)


def between(starts: Complexes, ends: Complexes, other_starts: Complexes, other_ends: Complexes) -> Floats:
    """The distance on the plane from each line to the other, which is 0 where they cross."""
    gaps, do_cross = [], np.ones(len(starts), bool)
    for (first, last), tips in (
        ((starts, ends), (other_starts, other_ends)),
        ((other_starts, other_ends), (starts, ends)),
    ):
        gaps += [np.abs(tip - nearest_on(tip, first, last)) for tip in tips]
        do_cross &= np.prod([((tip - first) * (last - first).conj()).imag for tip in tips], axis=0) < 0
    return np.where(do_cross, 0.0, np.min(gaps, axis=0))


def courses_deg(starts: Complexes, ends: Complexes) -> Floats:
    return (90.0 - np.degrees(np.angle(ends - starts))) % 360.0


def in_space(points: Complexes) -> Floats:
    """As [point, (x, y, z)] in miles from the earth's centre."""
    lats = _latitudes(points)
    normal = _EQUATOR_NM / np.sqrt(1 - _E2 * np.sin(lats) ** 2)
    across = normal * np.cos(lats)
    return np.stack([across * np.cos(points.real), across * np.sin(points.real), normal * (1 - _E2) * np.sin(lats)], -1)


def apart_nm(places: Floats, other: Floats) -> Floats:
    """Between places in space, by great circle to within about half a per cent."""
    chords = np.sqrt(np.square(places - other).sum(axis=-1))
    return 2 * _MEAN_RADIUS_NM * np.arcsin(np.minimum(chords / (2 * _MEAN_RADIUS_NM), 1.0))


def points_along(starts: Complexes, ends: Complexes, spacing_nm: float) -> Complexes:
    """The ends of each line, and points between them that are no further apart than the spacing."""
    lines, shares = divided(np.ceil(longest_nm(starts, ends) / spacing_nm).astype(int).clip(1))
    return starts[lines] * (1 - shares) + ends[lines] * shares


def longest_nm(starts: Complexes, ends: Complexes) -> Floats:
    """What each line would measure at the largest scale along it."""
    lowest = np.where(starts.imag * ends.imag < 0, 0.0, np.minimum(np.abs(starts.imag), np.abs(ends.imag)))
    return np.abs(ends - starts) * scale_nm(1j * lowest)


def _latitudes(points: Complexes) -> Floats:
    conformal = np.arctan(np.sinh(points.imag))
    first, second = _E2 / 2 + 5 * _E2**2 / 24 + _E2**3 / 12, 7 * _E2**2 / 48 + 29 * _E2**3 / 240
    return conformal + first * np.sin(2 * conformal) + second * np.sin(4 * conformal)
