"""The window's advisor. It is imported on the worker thread."""

from shipguide.api import Advisor
from shipguide.gui.warming import Warmer


class PatientAdvisor(Advisor):
    """Before it simulates, it waits for the kernels instead of compiling them beside the window."""

    def __init__(self, warmer: Warmer) -> None:
        super().__init__(before_simulating=warmer.wait)
