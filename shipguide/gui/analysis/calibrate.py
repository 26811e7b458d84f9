"""The page that calibrates R2, and shows how often a limit is passed under each R2 that she could have."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from shipguide.base.errors import InputError
from shipguide.gui.analysis.page import AnalysisPage, Progress, Report, Work
from shipguide.gui.bridge.database_build import build_database
from shipguide.gui.charts.figure import Figure
from shipguide.gui.context import Context
from shipguide.gui.polar.views import power_of_ten
from shipguide.gui.widgets.controls import button, label
from shipguide.guidance.saved_standard import reset_standard, save_standard
from shipguide.guidance.standard import DEFAULT_R2, Limits, Standard
from shipguide.ship.condition import Condition

if TYPE_CHECKING:
    from shipguide.guidance.standard_seas.calibration import LongTerm

TARGET_PER_YEAR, PER_CENT_AT_SEA = 0.02, 50.0  # as in `shipguide calibrate`
_DEFAULT, _SAVED, _CALIBRATED = "Default", "Saved", "Calibrated"
_ROWS: dict[str, Callable[[LongTerm], str]] = {
    "R2 [1/(m s²)]": lambda each: power_of_ten(each.r2),
    "A limit is passed, times a year": lambda each: f"{each.rate_per_year:.2g}",
    "   by this program's stricter rule": lambda each: f"{each.rule_rate_per_year:.2g}",
    "   if no storm is avoided": lambda each: f"{each.caught_rate_per_year:.2g}",
    "Restricted, of the time at sea": lambda each: f"{100 * each.restricted_share:.1f} %",
    "   with no way out": lambda each: f"{100 * each.no_way_out_share:.2f} %",
}


def _typed_limits(context: Context) -> Limits | None:
    """Not those of the state's rules: with a damaged standard there are none, and this page is what mends it."""
    try:
        return context.bridge.limits.limits()
    except InputError:
        return None


class CalibratePage(AnalysisPage):
    """Its report's `result` is the calibrated standard, or None if no R2 meets the target."""

    picture_name = "calibration.png"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._limits = _typed_limits(context)
        self.target = self.add_number("Target", "the target", "/yr", 0.01, (0.01, 1.0), TARGET_PER_YEAR)
        self.at_sea = self.add_number("At sea", "the time at sea", "%", 5.0, (5.0, 100.0), PER_CENT_AT_SEA)
        about = (
            "The target is how often a limit may be passed in the long term. It is for all the loadings of her ship "
            "file, with the bridge's limits. Any that is not prepared is prepared first."
        )
        self.add_input(label(about, "quiet", wrap=True))
        self.use, self.reset = button("Use the calibrated R2"), button("Use the default R2")
        for control in (self.use, self.reset):
            self.add_input(control).setEnabled(False)
        self.use.clicked.connect(lambda: self._adopt(self.report.result if self.report else None))
        self.reset.clicked.connect(lambda: self._adopt(Standard()))
        self.reported.connect(self._enable)
        context.changed.connect(self._follow_limits)

    def work(self) -> Work:
        if self._limits is None:
            raise InputError(self.context.state.message or "mend the inputs on the Bridge tab")
        target, at_sea = self.target.value(), self.at_sea.value()
        service = TARGET_PER_YEAR if target is None else target, (PER_CENT_AT_SEA if at_sea is None else at_sea) / 100
        return partial(self._answer, self.condition, self._limits, *service)

    def _answer(
        self,
        shown: Condition,
        typed: Limits,
        target_per_year: float,
        time_at_sea: float,
        progress: Progress,
    ) -> Report:
        from shipguide.gui.charts.paper import calibration_chart  # these are slow to import
        from shipguide.gui.charts.roll_sheet import Tables
        from shipguide.guidance.standard_seas.calibration import Service, calibrate
        from shipguide.store.calibrating import cases_of, sailed_conditions, standard_to_replace, unprepared

        ship, present = shown.ship, standard_to_replace(shown.ship)
        service, conditions = Service(target_per_year, time_at_sea, present.climate), sailed_conditions(ship)
        for each in conditions:
            each.require_no_slips("on the bridge, under SHIP AND LOADING")
        limits = [typed.within(each) for each in conditions]
        for n, each in enumerate(missing := unprepared(conditions)):
            for share, _ in build_database(self.context.compiler, each, lambda: False):
                progress((n + share) / len(missing))
        cases, warnings = cases_of(conditions, limits)
        others = {_DEFAULT: DEFAULT_R2} | ({_SAVED: present.r2} if present.origin == "saved" else {})
        result = calibrate(cases, service, tuple(others.values()))
        columns = dict(zip(others, result.others, strict=True)) | (
            {_CALIBRATED: result.chosen} if result.target_met else {}
        )
        in_use = _SAVED if _SAVED in columns else _DEFAULT
        headings = ["", *(f"{name} (in use)" if name == in_use else name for name in columns)]
        rows = [[name, *map(figure, columns.values())] for name, figure in _ROWS.items()]
        figures: dict[str, Figure] = {
            "Under each R2": Tables([(headings, rows)]),
            "Curve": calibration_chart(result, service, ship.name),
        }
        if shown.loading not in ship.loadings:
            warnings.append("The loading that is typed on the bridge takes no part: only those of the ship file do.")
        rate = columns[in_use].rate_per_year
        side = "more often than" if rate > target_per_year else "within"
        headline = (
            f"With the R2 in use she passes a limit {rate:.2g} times a year, {side} the target of {target_per_year:g}."
        )
        way = (
            "stricter"
            if result.chosen.r2 < present.r2
            else "less strict"
            if result.chosen.r2 > present.r2
            else "the same"
        )
        found = f"The calibrated R2 meets the target, and is {way}." if result.target_met else "No R2 meets the target."
        return Report(
            headline,
            f"{found} Without guidance it would be {float(f'{result.unguided_rate_per_year:.2g}'):g} times a year. "
            f"Climate: {service.climate.name}.",
            "caution" if rate > target_per_year else "info",
            figures,
            tuple(dict.fromkeys((*result.warnings, *present.warnings, *warnings))),
            Standard(result.chosen.r2, service.climate, "saved") if result.target_met else None,
        )

    def _adopt(self, standard: object) -> None:
        if not isinstance(standard, Standard):
            return
        try:
            if standard.origin == "saved":
                save_standard(self.condition.ship, standard)
            else:
                reset_standard(self.condition.ship)
        except InputError as error:
            self.context.notify(str(error))
            return
        situation = self.context.state.situation
        overruled = (
            ", but the R2 typed under LIMITS overrules it" if situation and situation.standard.origin == "given" else ""
        )
        self.context.notify(f"Her standard is now R2 = {power_of_ten(standard.r2)}{overruled}.")
        self.context.refresh()
        self.restart()

    def _enable(self, report: Report | None) -> None:
        self.use.setEnabled(report is not None and report.result is not None)
        self.reset.setEnabled(report is not None)

    def _follow_limits(self) -> None:
        if (limits := _typed_limits(self.context)) != self._limits:
            self._limits = limits
            self.restart()
