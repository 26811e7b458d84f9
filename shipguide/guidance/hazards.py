"""The rule as arrays: the height at which each hazard begins, the lowest of them, and the cells that follow.

The maximum Hs is the lowest height at which rolling passes the standard, another hazard turns severe, or the model is
no longer trusted. A sea is acceptable only at or below it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.rounding import rounded_down
from shipguide.guidance import cautions, edges, surf_riding
from shipguide.guidance.advice import Cell, has_margin
from shipguide.guidance.decision import RollingLimit, density
from shipguide.guidance.question import Rules
from shipguide.guidance.rates.any_sea import AnySea
from shipguide.guidance.rates.ladder import MAX_HS_M
from shipguide.guidance.rates.response import Rates
from shipguide.guidance.rates.sources import Motions
from shipguide.guidance.rates.wind_heel import heels_in_wind_deg
from shipguide.guidance.standard import TRUSTED_HS_M, WAVE_CEILING, WIND_CEILING
from shipguide.guidance.witness.findings import DANGER, HEAVY, HEAVY_ROLL, HeavyRoll
from shipguide.motion.layout import CAUSES
from shipguide.sea.mixture import Mixture, Seas
from shipguide.sea.waves import Sea
from shipguide.statistics.curves import LOWER, UPPER, rates_at

# When cases are joined, heights are the lowest and motions the largest. What describes a hazard goes with its height.
_HEIGHTS = (
    *("rolling_max_hs_m", "rolling_likely_m", "rolling_less_damped_m", "rolling_danger_m", "other_max_hs_m"),
    *("severe_max_hs_m", "surf_riding_max_hs_m", *cautions.HEIGHT_FIELDS),
)
_MOTIONS = (
    *("expected_roll_deg", "expected_acceleration_g"),
    *("vertical_acceleration_g", "green_water_per_hour", "slams_per_hour"),
)
_OF_ROLLING = ("rolling_by", "rolling_cause", "is_bounded", "limit", "rate_per_s", "rate_lower_per_s", "rf", "basis")
_BLANK_CELL = vars(Cell(0.0, 0.0))
_CELL_FIELDS = {each.name for each in fields(Cell)}


def other_hazards_m(
    rules: Rules, vertical_moments: Floats, surf_riding_m: Floats, wind_kn: Floats | float = 0.0
) -> dict[str, Floats]:
    """The height at which each hazard but rolling begins, by its name. "range" is the end of the model's."""
    limits, everywhere = rules.applied_limits, np.ones(len(surf_riding_m))
    return {
        WIND_CEILING: everywhere * np.where(np.greater(wind_kn, limits.max_wind_kn or np.inf), 0.0, np.inf),
        WAVE_CEILING: everywhere * (limits.max_hs_m or np.inf),
        "range": everywhere * TRUSTED_HS_M,
        **cautions.severe_heights_m(vertical_moments, rules.condition),
        surf_riding.CAUSE: surf_riding_m,
    }


def max_hs_by_row_m(
    rules: Rules, database: AnySea, seas: Seas, course_deg: Floats, speed_kn: Floats, wind_kn: Floats, wind_from: Floats
) -> Floats:
    """A cell's `max_hs_m` for rows that each have their own sea. NaN is unknown, and a wind of NaN is assumed."""
    condition = rules.condition
    usable = seas.is_known & np.isfinite(course_deg + speed_kn)
    if not usable.all():
        seas = Seas(*(np.where(usable, each.T, 1.0).T for each in vars(seas).values()))
        course_deg, speed_kn = np.where(usable, course_deg, 0.0), np.where(usable, speed_kn, 0.0)
    wind_kn, wind_from = np.where(np.isnan(wind_kn + wind_from), seas.assumed_wind(), (wind_kn, wind_from))
    heels = heels_in_wind_deg(condition, database.channels.calm_gz_m, wind_kn, wind_from, course_deg, speed_kn)
    found = database.in_seas(seas, course_deg, speed_kn, heels)
    mixture = Mixture.of_systems(seas.hs_m, seas.tz_s)
    zone_m = surf_riding.max_hs_by_row_m(condition, seas, course_deg, speed_kn)
    others_m = other_hazards_m(rules, found.vertical_moments, zone_m, wind_kn).values()
    return np.where(usable, np.min([_rolling(rules, found.rates, mixture).max_hs_m, *others_m], axis=0), np.nan)


@dataclass(frozen=True, eq=False)
class Figures:
    """What decides the verdict on some courses and speeds, as an array for each name. NaN is unknown.

    Rolling and the other hazards are kept apart until `cells`, so that cases can be joined and rolling be corrected.
    """

    columns: dict[str, np.ndarray]

    @classmethod
    def of(
        cls, rules: Rules, sea: Sea, hs_m: float, course_deg: Floats, speed_kn: Floats, motions: Motions
    ) -> "Figures":
        """In a sea of this shape, at a height that need not be its own."""
        zone_m = surf_riding.max_hs_m(rules.condition, sea, course_deg, speed_kn)
        return cls.by_place(rules, Mixture.of(sea), hs_m, sea.wind.speed_kn if sea.wind else np.nan, zone_m, motions)

    @classmethod
    def by_place(
        cls,
        rules: Rules,
        mixture: Mixture,
        hs_m: Floats | float,
        wind_kn: Floats | float,
        zone_m: Floats,
        motions: Motions,
    ) -> "Figures":
        """In one sea, or in a sea for each place. A wind of NaN is none, and `zone_m` is that of surf-riding."""
        condition, nothing = rules.condition, np.full(len(zone_m), np.nan)
        rolling = _rolling(rules, motions.rates, mixture)
        others = other_hazards_m(rules, motions.vertical_moments, zone_m, wind_kn)
        others_m, curves = np.array(list(others.values())), rolling.curves
        less_damped = motions.less_damped and _rolling(rules, motions.less_damped, mixture)
        rates, is_extreme = rates_at(curves.heights_m, np.reshape(hs_m, (-1, 1))), hs_m > MAX_HS_M
        in_this_sea = {
            "rate_per_s": rates[:, UPPER],
            "rate_lower_per_s": np.where(rates[:, LOWER] > 1e-90, rates[:, LOWER], 0.0),
            "rf": rates[:, UPPER] * density(rules.standard, hs_m, mixture),
            "expected_roll_deg": motions.rates.three_hour_maximum("roll", hs_m).round(2),
            "expected_acceleration_g": motions.rates.three_hour_maximum("acceleration", hs_m).round(4),
        }
        bases = np.where(hs_m >= curves.counted_from_m, "counted", np.where(curves.bounded, "bounded", "extrapolated"))
        columns = {
            "rolling_max_hs_m": rolling.max_hs_m,
            "rolling_likely_m": rolling.likely_m,
            "rolling_less_damped_m": less_damped.max_hs_m if less_damped else nothing,
            "rolling_danger_m": rolling.danger_m,
            "rolling_by": np.where(rolling.is_by_r2, "r2", "rate"),
            "rolling_cause": np.array(CAUSES)[curves.cause],
            "is_bounded": curves.bounded,
            "limit": rolling.kind,
            "other_max_hs_m": others_m.min(axis=0),
            "other_hazard": np.array(list(others))[others_m.argmin(axis=0)],
            "severe_max_hs_m": np.min([others[kind] for kind in cautions.KINDS], axis=0),
            "surf_riding_max_hs_m": zone_m,
            **cautions.caution_figures(motions.vertical_moments, condition, hs_m, rules.caution_limits),
            **{name: np.where(is_extreme, np.nan, column) for name, column in in_this_sea.items()},
            "basis": np.where(is_extreme, np.array(None), bases.astype(object)),
            "confirmed": motions.is_simulated,
            "wind_heel_deg": np.where(np.isnan(wind_kn), np.nan, motions.heel_deg),
            "is_partial": np.isnan(rolling.max_hs_m + others_m.min(axis=0)),
        }
        return cls(columns)

    def __getitem__(self, places: slice | np.ndarray) -> "Figures":
        return Figures({name: column[places] for name, column in self.columns.items()})

    @property
    def max_hs_m(self) -> Floats:
        return np.minimum(self.columns["rolling_max_hs_m"], self.columns["other_max_hs_m"])

    def is_acceptable(self, hs_m: Floats | float) -> np.ndarray:
        return (hs_m <= self.max_hs_m) & ~self.columns["is_partial"]

    def changed(self, **columns: np.ndarray) -> "Figures":
        return Figures(self.columns | columns)

    def scaled(self, share: Floats | float, prefix: str = "") -> "Figures":
        """With the heights whose names begin so multiplied, and rounded down to centimetres."""
        names = (name for name in _HEIGHTS if name.startswith(prefix))
        return self.changed(**{name: rounded_down(self.columns[name] * share, 2) for name in names})

    def after(self, roll: HeavyRoll, hs_m: float, course_deg: Floats, speed_kn: Floats) -> "Figures":
        """Around a heavy roll she allows only the sea that would have kept it under the share of the limit."""
        own, is_near = self.columns, roll.covers(course_deg, speed_kn)
        heavy_m, danger_m = (hs_m * share * roll.limit_deg / roll.peak_deg for share in (HEAVY, DANGER))
        heavy_m = max(float(rounded_down(min(heavy_m, hs_m - 0.01), 2)), 0.0)
        danger_m = min(danger_m, hs_m - 0.01) if roll.is_danger else danger_m
        lower = dict.fromkeys(("rolling_max_hs_m", "rolling_likely_m", "rolling_less_damped_m"), heavy_m)
        lower["rolling_danger_m"] = danger_m
        return self.changed(
            **{name: np.where(is_near, np.fmin(own[name], height), own[name]) for name, height in lower.items()},
            rolling_by=np.where(is_near, HEAVY_ROLL, own["rolling_by"]),
            is_bounded=own["is_bounded"] & ~is_near,
            expected_roll_deg=np.fmax(own["expected_roll_deg"], np.where(is_near, round(roll.peak_deg), np.nan)),
        )

    def patched(self, places: np.ndarray, other: "Figures") -> "Figures":
        """With these places taken from figures of them alone."""
        columns = dict(self.columns)
        for name, column in other.columns.items():
            columns[name] = columns[name].astype(np.result_type(columns[name], column))
            columns[name][places] = column
        return Figures(columns)

    @classmethod
    def worst_of(cls, cases: Sequence["Figures"]) -> "Figures":
        """The same places in several cases. One that is unknown leaves them unknown, unless another avoids them."""
        if len(cases) == 1:
            return cases[0]
        stack = {name: np.array([case.columns[name] for case in cases]) for name in cases[0].columns}
        columns = {name: np.fmin.reduce(stack[name]) for name in _HEIGHTS}
        columns |= {name: stack[name].max(axis=0) for name in (*_MOTIONS, "is_partial")}
        for height, names in (("rolling_max_hs_m", _OF_ROLLING), ("other_max_hs_m", ("other_hazard",))):
            worst = np.nan_to_num(stack[height], nan=np.inf).argmin(axis=0)
            columns |= {name: stack[name][worst, np.arange(len(worst))] for name in names}
        return cases[0].changed(**columns, confirmed=stack["confirmed"].min(axis=0))

    def cells(
        self, course_deg: Floats, speed_kn: Floats, hs_m: Floats | float, margin: float, bounds: Floats
    ) -> tuple[Cell, ...]:
        """The verdicts in a sea of this height. `bounds` are those of `edges`."""
        own, max_hs_m, good = self.columns, self.max_hs_m, self.is_acceptable(hs_m)
        other_m, hazard, zone_m = own["other_max_hs_m"], own["other_hazard"], own["surf_riding_max_hs_m"]
        is_rolling = np.where(hazard == "range", max_hs_m < other_m, own["rolling_max_hs_m"] <= other_m)
        bounds = np.where(good, bounds, np.nan)
        is_clear = has_margin(hs_m, max_hs_m, margin) & np.isnan(bounds).all(axis=0)
        arrays = {name: column for name, column in own.items() if name in _CELL_FIELDS} | {
            "course_deg": course_deg,
            "speed_kn": speed_kn,
            "acceptable": good,
            "verdict": np.where(good, np.where(is_clear, "acceptable", "marginal"), "avoid"),
            "danger": hs_m > (danger_m := np.minimum(own["rolling_danger_m"], other_m)),
            "danger_hs_m": danger_m,
            "max_hs_m": max_hs_m,
            "max_hs_at_least": own["is_bounded"] & is_rolling,
            "max_hs_likely_m": np.minimum(own["rolling_likely_m"], other_m),
            "max_hs_less_damping_m": np.minimum(own["rolling_less_damped_m"], max_hs_m),
            "governed_by": np.where(is_rolling, own["rolling_by"], hazard),
            "cause": np.where(is_rolling | (hazard == "range"), own["rolling_cause"], hazard),
            "surf_riding_max_hs_m": np.where(np.isinf(zone_m), np.nan, zone_m),
            **dict(zip(edges.FIELDS, bounds, strict=True)),
        }
        columns = {name: _listed(array) for name, array in arrays.items()}
        columns["cautions"] = cautions.over_limits(own, hs_m)
        is_known = (good | (hs_m > max_hs_m)).tolist()
        rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
        return tuple(
            _cell(row) if known else Cell(row["course_deg"], row["speed_kn"])
            for known, row in zip(is_known, rows, strict=True)
        )


def _rolling(rules: Rules, rates: Rates, mixture: Mixture) -> RollingLimit:
    return RollingLimit(rates, rules.applied_limits, rules.standard, mixture)


def _listed(array: np.ndarray) -> list:
    """With None for NaN."""
    if array.dtype.kind == "f" and (is_nan := np.isnan(array)).any():
        array = np.where(is_nan, None, array)  # type: ignore[call-overload]
    return array.tolist()


def _cell(row: dict[str, object]) -> Cell:
    """A frozen dataclass sets its fields one by one, which would take most of a fine polar's time."""
    cell = object.__new__(Cell)
    vars(cell).update(_BLANK_CELL | row)
    return cell
