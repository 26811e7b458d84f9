"""Which courses and speeds keep the cargo on board in the forecast sea.

docs/reference/python-api.md describes these names. They are imported on first use, so that the command line and the
window start at once.
"""

from importlib import import_module
from typing import Any

from shipguide.version import __version__

_HOMES = {
    "Advice": "guidance.advice",
    "Advisor": "api",
    "Ballast": "guidance.ballast.study",
    "CancelledError": "base.errors",
    "CautionLimits": "guidance.cautions",
    "Cell": "guidance.advice",
    "ClosedArea": "guidance.routing.waters",
    "Condition": "ship.condition",
    "Forecast": "sea.forecast",
    "InputError": "base.errors",
    "Limits": "guidance.standard",
    "Passage": "guidance.voyage.passage",
    "Plan": "guidance.voyage.plan",
    "Request": "guidance.routing.request",
    "Route": "guidance.voyage.route",
    "Routing": "guidance.routing.request",
    "Rules": "guidance.question",
    "Sea": "sea.waves",
    "Seas": "sea.mixture",
    "Situation": "guidance.question",
    "Standard": "guidance.standard",
    "Voyage": "guidance.voyage.plan",
    "WaveSystem": "sea.waves",
    "Waypoint": "guidance.voyage.route",
    "Wind": "sea.wind",
    "advise": "api",
    "check_passage": "api",
    "count_rate": "guidance.rates.direct",
    "find_ballast": "api",
    "find_route": "api",
    "read_capsize_runs": "formats.records.capsize_runs",
    "read_forecasts": "formats.forecasts",
    "read_route": "formats.routes",
    "read_ship": "formats.ship.file",
    "route_from": "guidance.voyage.rest_of_route",
    "simulate": "guidance.rates.direct",
    "standard_of": "guidance.saved_standard",
    "study_capsizes": "assessment.time_to_capsize",
    "write_route": "formats.routes.writer",
}
__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'shipguide' has no attribute '{name}'")
    return getattr(import_module(f"shipguide.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
