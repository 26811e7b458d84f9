"""From the figures that a forecast gives, for the whole sea and its partitions, to wave systems.

`Values` are keyed by (part, quantity). A part is `TOTAL`, `WIND`, `SWELL` (all swell together) or "swell 1" and so on.
A quantity is "hs" [m]; "tp", "te" (T0m1), "t1" or "tz" [s]; or "from" (mean) or "peak from" [degrees true].
The whole sea may also have the heights of `bands.BANDS`, and "ice", the share of it that ice covers.
The wind itself is the part `AIR`, with "speed" and "from", or "u" and "v" towards east and north [m/s].
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shipguide.base.errors import InputError
from shipguide.base.frozen import copied
from shipguide.sea import bands, waves
from shipguide.sea.waves import HS_RANGE_M, MAX_SYSTEMS, TP_RANGE_S, Sea, WaveSystem

TOTAL, WIND, SWELL, REST = "total", "wind sea", "swell", "rest"
AIR = "wind"
ICE = (TOTAL, "ice")
MAX_ICE = 0.3  # of the surface: in more, ECMWF's wave model gives no waves, and other models damp them
NONE_INVENTED = "and none is invented"
PERIODS = ("tp", "te", "t1", "tz")  # the first that a file has is used: the later ones depend more on the tail
DIRECTIONS = ("from", "peak from")
ENOUGH_SHARE = 0.9  # of Hs: partitions that make up so much stand for the whole sea
SMALL_M, SMALL_SHARE = 0.75, 0.3  # below either, an impossible period is mended and not refused
ROUNDING_M, ROUNDING_SHARE = 0.3, 0.2  # by both together a producer's partition may exceed its total

Values = Mapping[tuple[str, str], float]

_MEAN_PERIODS = {"te": (-1, "energy period T0m1"), "t1": (1, "mean period T1"), "tz": (2, "zero-crossing period Tz")}


@dataclass(frozen=True)
class Part:
    """A wave system as far as it is known."""

    name: str
    hs_m: float
    tp_s: float | None = None
    from_deg: float | None = None


@dataclass(frozen=True)
class Composed:
    """The fields of `forecast.Reading` that follow from the values."""

    hs_m: float | None
    tp_s: float | None
    from_deg: float | None
    systems: tuple[Part, ...]
    partitions: tuple[Part, ...]
    assumed: tuple[str, ...]
    missing: tuple[str, ...] = ()
    problem: str | None = None
    known_sea: Sea | None = None


def mean_direction_deg(weighted_deg: Iterable[tuple[float, float]]) -> float:
    """The direction of the sum of vectors, each a direction and a weight."""
    east = north = 0.0
    for direction, weight in weighted_deg:
        angle = math.radians(direction)
        east, north = east + weight * math.sin(angle), north + weight * math.cos(angle)
    return round(math.degrees(math.atan2(east, north)), 6) % 360.0


def first_of(values: Values, part: str, quantities: Sequence[str]) -> float | None:
    for each in quantities:
        if (part, each) in values:
            return values[part, each]
    return None


def require_consistent(values: Values, place: str) -> None:
    """For figures as a file gives them. Between nodes a partition may well be higher than the total."""
    total_m = values.get((TOTAL, "hs"), math.inf)
    for (name, quantity), hs_m in values.items():
        if quantity == "hs" and hs_m > total_m * (1 + ROUNDING_SHARE) + ROUNDING_M:
            raise InputError(
                f"{place}: the {name} ({hs_m:.2f} m) is higher than the whole sea ({total_m:.2f} m), and a part cannot "
                "exceed the whole; if the lower height is the wind sea's, name it so"
            )


def compose(values: Values) -> Composed:
    """The partitions if they are whole, and otherwise the total. The sea is never lower than the total Hs."""
    swells = _band_swells(values)
    made = _compose({**values, **swells} if swells else values)
    if swells:
        note = "The swell is taken from the file's bands of period. They have no direction: it gets the whole sea's."
        return copied(made, assumed=(note, *made.assumed))
    return made


def _band_swells(values: Values) -> Values:
    """The swells that the bands show, unless the file has swells of its own."""
    given = {band: np.array([values[TOTAL, band]]) for band in bands.BANDS if (TOTAL, band) in values}
    if not given or any(name != TOTAL and key == "hs" for name, key in values):
        return {}
    total = _part(values, TOTAL)
    if not total.hs_m or total.tp_s is None or total.from_deg is None:
        return {}
    heights, periods = bands.swells(np.array([total.hs_m]), np.array([total.tp_s]), given)
    return {
        (f"{SWELL} {n}", quantity): float(value)
        for n, (hs_m, tp_s) in enumerate(zip(heights[:, 0], periods[:, 0], strict=True), 1)
        for quantity, value in (("hs", hs_m), ("tp", tp_s), ("from", total.from_deg))
        if hs_m
    }


def _compose(values: Values) -> Composed:
    names = sorted({name for name, quantity in values if quantity == "hs"} - {TOTAL}, key=lambda n: (n != WIND, n))
    read = tuple(_part(values, name) for name in names if values[name, "hs"] >= HS_RANGE_M[0])
    parts, total, notes = _without_overlap(read), _part(values, TOTAL), list[str]()
    hs_m: float | None = values.get((TOTAL, "hs"))
    if hs_m is None and WIND in names and len(names) > 1:
        hs_m = max(_height(parts), _height([each for each in read if each.name in (WIND, SWELL)]))
        notes.append("The file has no total height: it is taken as that of the wind sea and swell together.")
    if hs_m is None:
        lacking = ("height", *_lacking(total))
        problem = f"gives only {' and '.join(names) or 'periods or directions'}, and not the height of the whole sea"
        problem += ": swell alone is not the sea" if names and WIND not in names else ""
        return Composed(None, total.tp_s, total.from_deg, parts, read, (), lacking, problem)
    total = copied(total, hs_m=max(hs_m, HS_RANGE_M[0]))
    highest_m = max(_height(parts), max((each.hs_m for each in read), default=0.0))
    if highest_m > 1.05 * hs_m + 0.05 and highest_m > _height(_usable(parts, total)):
        notes.append(f"The partitions make Hs {highest_m:.2f} m, the total is {hs_m:.2f} m: the higher figure is used.")
        hs_m, total = highest_m, copied(total, hs_m=highest_m)
    chosen = _chosen(parts, total, notes)
    heightless = sorted({name for name, _ in values} - {TOTAL, AIR, *names})
    if chosen:
        notes += (
            f"The {name} has no height in the file, so its period and direction are not used." for name in heightless
        )
    if chosen and chosen[0].name != TOTAL:
        mean = mean_direction_deg((each.from_deg or 0.0, each.hs_m**2) for each in chosen)
        peak = values.get((TOTAL, "tp"), max(chosen, key=lambda each: each.hs_m).tp_s)
        total = copied(total, tp_s=peak, from_deg=mean if total.from_deg is None else total.from_deg)
    notes += filter(
        None, (_conversion(values, TOTAL if each.name == REST else each.name) for each in chosen or [total])
    )
    known = Composed(hs_m, total.tp_s, total.from_deg, chosen or (total,), read, tuple(notes))
    if not chosen:
        problem = f"gives Hs {hs_m:.2f} m but no wave {' or '.join(_lacking(total))}, {NONE_INVENTED}"
        problem += "".join(_alone(_part(values, name)) for name in (*heightless, *(each.name for each in parts))[:3])
        return copied(known, missing=_lacking(total), problem=problem)
    try:
        sea = Sea(tuple(_system(each) for each in chosen))
    except InputError as error:
        return copied(known, problem=str(error))
    shapes = "JONSWAP with γ 3.3 and cos² spreading"
    shapes += ", and for swell γ 7 and cos¹⁴" if any(each.name.startswith(SWELL) for each in chosen) else ""
    return copied(known, known_sea=sea, assumed=(*notes, f"The file has no spectrum: it is taken as {shapes}."))


def _alone(part: Part) -> str:
    figures = [f"{part.tp_s:.1f} s"] if part.tp_s else []
    figures += [] if part.from_deg is None else [f"{round(part.from_deg) % 360:03}°"]
    verb = "are" if len(figures) > 1 else "is"
    return f"; {' and '.join(figures)} {verb} the {part.name}'s alone" if figures else ""


def per_peak_period(kind: str, name: str) -> float:
    """A part's period of this kind over its peak period."""
    return waves.mean_period_per_tp(_MEAN_PERIODS[kind][0], _gamma(name)) if kind in _MEAN_PERIODS else 1.0


def _gamma(name: str) -> float:
    return waves.SWELL_GAMMA if name.startswith(SWELL) else waves.STANDARD_GAMMA


def _period_kind(values: Values, name: str) -> str | None:
    for kind in PERIODS:
        if values.get((name, kind), 0.0) > 0:
            return kind
    return None


def _part(values: Values, name: str) -> Part:
    kind, from_deg = _period_kind(values, name), first_of(values, name, DIRECTIONS)
    tp_s = None if kind is None else values[name, kind]
    if tp_s is not None and kind is not None:
        tp_s /= per_peak_period(kind, name)
    return Part(name, values.get((name, "hs"), 0.0), tp_s, None if from_deg is None else from_deg % 360.0)


def _conversion(values: Values, name: str) -> str | None:
    if (kind := _period_kind(values, name)) not in _MEAN_PERIODS:
        return None
    order, words = _MEAN_PERIODS[kind]
    factor, whose = 1 / waves.mean_period_per_tp(order, _gamma(name)), "" if name == TOTAL else f" of the {name}"
    return f"The peak period{whose} is taken as {factor:.2f} times the file's {words}, as in a JONSWAP spectrum."


def _lacking(part: Part) -> tuple[str, ...]:
    return ("period",) * (part.tp_s is None) + ("direction",) * (part.from_deg is None)


def _height(parts: Iterable[Part]) -> float:
    return math.hypot(*[part.hs_m for part in parts])


def _without_overlap(parts: tuple[Part, ...]) -> tuple[Part, ...]:
    """All swell together and its numbered partitions are the same waves."""
    numbered = [part for part in parts if part.name.startswith(f"{SWELL} ")]
    together = [part for part in parts if part.name == SWELL]
    whole = [part for part in numbered if not _lacking(part)]
    if together and (not whole or (not _lacking(together[0]) and _height(whole) < ENOUGH_SHARE * _height(together))):
        return tuple(part for part in parts if part not in numbered)
    return tuple(part for part in parts if part not in together)


def _usable(parts: tuple[Part, ...], total: Part) -> list[Part]:
    whole = [part for part in parts if not _lacking(part) and (_is_small(part, total) or _possible(part) is part)]
    if len(whole) < MAX_SYSTEMS:
        return whole
    return [part for part in whole if part in sorted(whole, key=lambda each: -each.hs_m)[: MAX_SYSTEMS - 1]]


def _chosen(parts: tuple[Part, ...], total: Part, notes: list[str]) -> tuple[Part, ...]:
    """The systems to simulate, or none if too little is known."""
    usable = _usable(parts, total)
    share = _height(usable) / total.hs_m
    if share >= ENOUGH_SHARE:
        if abs(share - 1) > 0.02:
            outcome = "they are raised to it" if share < 1 else "the higher figure is used"
            notes.append(f"The partitions make Hs {_height(usable):.2f} m, the total is {total.hs_m:.2f} m: {outcome}.")
        chosen = [copied(part, hs_m=part.hs_m / min(share, 1.0)) for part in usable]
    elif _lacking(total):
        return ()
    elif usable:
        chosen = [*usable, copied(total, name=REST, hs_m=max(total.hs_m * math.sqrt(1 - share**2), HS_RANGE_M[0]))]
        notes.append(
            f"The partitions leave Hs {chosen[-1].hs_m:.2f} m unexplained: it is given the period and direction of "
            "the whole sea."
        )
    else:
        chosen = [total]
        if parts:
            notes.append("The partitions have no usable period or direction, so the sea is taken as one system.")
    mended = [_possible(part) if part.name not in (TOTAL, REST) or part.hs_m < SMALL_M else part for part in chosen]
    for old, new in zip(chosen, mended, strict=True):
        if new is not old:
            notes.append(f"The period of the {old.name} ({old.tp_s:.1f} s) is out of range: {new.tp_s:.1f} s is used.")
    return tuple(mended)


def _is_small(part: Part, total: Part) -> bool:
    return part.hs_m < max(SMALL_M, SMALL_SHARE * total.hs_m)


def _possible(part: Part) -> Part:
    """With the nearest period that waves of its height can have."""
    shortest = max(TP_RANGE_S[0], 1.000001 * math.sqrt(part.hs_m / waves.steepest_hs_m(1.0)))
    tp_s = min(max(part.tp_s or 0.0, shortest), TP_RANGE_S[1])
    return part if tp_s == part.tp_s else copied(part, tp_s=tp_s)


def _system(part: Part) -> WaveSystem:
    make = WaveSystem.swell if part.name.startswith(SWELL) else WaveSystem
    return make(part.hs_m, part.tp_s or 0.0, part.from_deg or 0.0)
