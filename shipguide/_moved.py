"""Released modules and names that have moved, and the importer that keeps them working.

The product itself uses the new names, since mypy and import-linter follow no alias.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# Old module: new module.
MODULES = {
    "assessment.windage": "ship.windage",
    "cli.heading": "cli.result_header",
    "formats.advice_csv": "formats.results.advice_csv",
    "formats.advice_json": "formats.results.advice_json",
    "formats.capsize_json": "formats.results.capsize_json",
    "formats.capsize_runs": "formats.records.capsize_runs",
    "formats.capsize_times": "formats.records.capsize_times",
    "formats.capsize_times_csv": "formats.results.capsize_times_csv",
    "formats.condition_json": "formats.results.condition_json",
    "formats.dead_ship_json": "formats.results.dead_ship_json",
    "formats.decay_record": "formats.records.decay_record",
    "formats.durations": "formats.records.durations",
    "formats.evacuation_curve": "formats.records.evacuation_curve",
    "formats.hull_check": "formats.hulls.check",
    "formats.loading_table": "formats.ship.loading_table",
    "formats.mesh": "formats.hulls.mesh",
    "formats.motion_csv": "formats.results.motion_csv",
    "formats.nmea_address": "formats.nmea.address",
    "formats.nmea_links": "formats.nmea.links",
    "formats.nmea_log": "formats.nmea.log",
    "formats.nmea_sender": "formats.nmea.sender",
    "formats.nmea_writer": "formats.nmea.writer",
    "formats.offsets_table": "formats.hulls.offsets_table",
    "formats.roll_files": "formats.records.roll_files",
    "formats.roll_record": "formats.records.roll_record",
    "formats.roll_study_json": "formats.results.roll_study_json",
    "formats.safe_csv": "formats.tables.safe_csv",
    "formats.scenario_file": "formats.scenario.file",
    "formats.scenario_json": "formats.results.scenario_json",
    "formats.scenario_orders": "formats.scenario.orders",
    "formats.scenario_run": "formats.scenario.run",
    "formats.scenario_schema": "formats.scenario.schema",
    "formats.ship_faults": "formats.ship.faults",
    "formats.ship_file": "formats.ship.file",
    "formats.ship_schema": "formats.ship.schema",
    "formats.ship_writer": "formats.ship.writer",
    "formats.shipx": "formats.hulls.shipx",
    "formats.table": "formats.tables.table",
    "formats.table_numbers": "formats.tables.numbers",
    "formats.table_sheet": "formats.tables.sheet",
    "formats.voyage_files": "formats.results.voyage_files",
    "formats.vulnerability_json": "formats.results.vulnerability_json",
    "gui.banner": "gui.bridge.banner",
    "gui.blackout": "gui.bridge.blackout",
    "gui.caret": "gui.widgets.caret",
    "gui.consultant": "gui.advice.worker",
    "gui.controller": "gui.advice.controller",
    "gui.controls": "gui.widgets.controls",
    "gui.dialog": "gui.widgets.dialog",
    "gui.display": "gui.bridge.display",
    "gui.examine": "gui.bridge.examine",
    "gui.file_dialog": "gui.widgets.file_dialog",
    "gui.forecast_dialog": "gui.inputs.forecast_dialog",
    "gui.forecast_drop": "gui.widgets.file_drop",
    "gui.forecast_spectrum": "gui.charts.forecast_spectrum",
    "gui.height_table": "gui.bridge.height_table",
    "gui.keeper": "gui.advice.autosave",
    "gui.patient_advisor": "gui.advice.patient_advisor",
    "gui.period_view": "gui.bridge.period_view",
    "gui.preparer": "gui.advice.database_build",
    "gui.readout": "gui.bridge.readout",
    "gui.risk_plot": "gui.bridge.risk_plot",
    "gui.warning_list": "gui.widgets.warning_list",
    "guidance.direct": "guidance.rates.direct",
    "guidance.doubt": "guidance.forecast_error",
    "guidance.fitting": "guidance.rates.fitting",
    "guidance.ladder": "guidance.rates.ladder",
    "guidance.model": "guidance.rates.model",
    "guidance.precision": "guidance.rates.precision",
    "guidance.response": "guidance.rates.response",
    "guidance.route": "guidance.voyage.route",
    "guidance.simulation": "guidance.rates.simulation",
    "guidance.speed_loss": "guidance.voyage.speed_loss",
    "guidance.table": "guidance.rates.table",
    "guidance.tally": "guidance.rates.tally",
    "motion.decay": "motion.damping.decay",
    "motion.ikeda": "motion.damping.ikeda",
    "statistics.amplitudes": "statistics.process.amplitudes",
    "statistics.analysis": "statistics.process.analysis",
    "statistics.clusters": "statistics.process.clusters",
    "statistics.gaussian": "statistics.process.gaussian",
    "statistics.links": "statistics.process.links",
    "statistics.maxima": "statistics.process.maxima",
    "statistics.pearson": "statistics.process.pearson",
    "statistics.records": "statistics.process.records",
    "statistics.survey": "statistics.process.survey",
    "statistics.twin": "statistics.process.twin",
    "statistics.upcrossings": "statistics.process.upcrossings",
    "statistics.waits": "statistics.process.waits",
}
# Module: {old name: "module:name"}. Under "*" stands a module that has taken over many of its names.
NAMES = {
    "formats.forecasts.table": {"degrees_of": "formats.forecasts.table_axes:degrees_of"},
    "formats.nmea": {"*": "formats.nmea.sentences"},
    "formats.nmea.sentences": {
        **{
            name: f"formats.nmea.measurements:{name}"
            for name in ("CORRECTED_COMPASS", "Heading", "MagneticHeading", "Position", "Roll", "Speed", "Time")
        },
        **{name: f"formats.nmea.decoders:{name}" for name in ("KM_H_PER_KN", "MAX_ROLL_DEG", "MAX_SPEED_KN")},
    },
    "formats.ship.faults": {"syntax_fault": "formats.strict_toml:syntax_fault"},
    "formats.ship.file": {"MAX_KEY_PARTS": "formats.strict_toml:MAX_KEY_PARTS"},
    "formats.ship.schema": {"Table": "formats.ship.schema:StrictTable"},
    "gui.advice.worker": {"Adviser": "gui.advice.worker:AdviceSource"},
    "gui.bridge": {"*": "gui.bridge.tab"},
    "gui.live.helm": {"Helm": "gui.live.helm:OwnShipFeed"},
    "gui.polar.views": {"scientific": "gui.polar.views:power_of_ten"},
    "live.record": {"RollRecord": "live.record:RollBuffer"},
    "sea.sampling": {name: f"sea.samples:{name}" for name in ("ALIKE_DEG", "ALIKE_PERIODS", "blend")},
    "motion.strip_theory": {"encounter_frequency": "sea.dispersion:encounter_frequency"},
    "motion.transfer": {"*": "motion.patches"},
    "statistics.process.survey": {"Spectrum": "statistics.process.survey:RecordSpectrum"},
}
_PACKAGE = "shipguide."


class _Alias(Loader):
    """Makes the old name stand for the new module itself, not for a copy."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(_PACKAGE + MODULES[module.__name__.removeprefix(_PACKAGE)])


class _Forwarding(Loader):
    """Loads a module as usual, and gives it a `__getattr__` for the names that have left it."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def exec_module(self, module: Any) -> None:
        moved = NAMES[module.__name__.removeprefix(_PACKAGE)]

        def forward(name: str) -> Any:
            if name in moved:
                home, _, new_name = moved[name].partition(":")
                return getattr(import_module(_PACKAGE + home), new_name)
            if name.startswith("__"):
                raise AttributeError(name)
            # `from package import submodule` asks here first, and must not start another import.
            is_submodule = hasattr(module, "__path__") and find_spec(f"{module.__name__}.{name}")
            if "*" in moved and not is_submodule:
                return getattr(import_module(_PACKAGE + moved["*"]), name)
            raise AttributeError(f"module '{module.__name__}' has no attribute '{name}'")

        module.__loader__ = module.__spec__.loader = self._loader
        module.__getattr__ = forward
        self._loader.exec_module(module)


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if not name.startswith(_PACKAGE):
            return None
        if name.removeprefix(_PACKAGE) in MODULES:
            return ModuleSpec(name, _Alias())
        if name.removeprefix(_PACKAGE) in NAMES:
            for finder in sys.meta_path:
                if not isinstance(finder, _Finder) and (spec := finder.find_spec(name, path, target)):
                    spec.loader = _Forwarding(spec.loader)
                    return spec
        return None


def install() -> None:
    sys.meta_path.insert(0, _Finder())
