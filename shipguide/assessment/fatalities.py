"""The fatality rate and the potential loss of life (Mauro and Vassalos 2024, equations 14 to 16)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError, require_range

NO_ESCAPE_MIN = 30.0
EVACUATION_MIN = 80.0  # the longer, and so the more cautious, of the usual 60 and 80
MAX_PERSONS = 100_000


@dataclass(frozen=True, eq=False)
class EvacuationCurve:
    """The share of those on board who have left, against the time since the damage. Both ascend."""

    origin: str
    time_s: Floats
    share: Floats
    warnings: tuple[str, ...] = ()  # of what its file holds besides


@dataclass(frozen=True)
class Consequences:
    """Who is on board and how quickly they can leave. A curve takes the place of equation 14."""

    persons: int | None = None
    flooding_probability: float = 1.0
    evacuation_min: float = EVACUATION_MIN  # n, the longest allowed evacuation
    curve: EvacuationCurve | None = None

    def __post_init__(self) -> None:
        if self.persons is not None:
            require_range("the number of persons on board", self.persons, 1, MAX_PERSONS)
        require_range("the probability of flooding", self.flooding_probability, 0, 1)
        if not NO_ESCAPE_MIN < self.evacuation_min <= 600:
            raise InputError(
                f"the evacuation time is {self.evacuation_min:g} min; it must be over 30 and up to 600 min"
            )

    @property
    def basis(self) -> str:
        if self.curve:
            return f"the evacuation curve {self.curve.origin}"
        return f"equation 14, with {self.evacuation_min:g} min to evacuate"

    def fatality_rate(self, ttc_s: ArrayLike) -> Floats:
        """The share of those on board who are lost. Nobody leaves before a curve's start, or after its end."""
        if self.curve:
            return 1 - np.interp(np.asarray(ttc_s, float), self.curve.time_s, self.curve.share, left=0.0)
        minutes = np.asarray(ttc_s, float) / 60  # the jump from 1 to 0.8 is as published
        return np.interp(minutes, [NO_ESCAPE_MIN, self.evacuation_min], [0.8, 0.0], left=1.0)

    def loss_of_life(self, fatality_rate: float | None) -> float | None:
        """PLL = p_f · FR · POB."""
        if fatality_rate is None or self.persons is None:
            return None
        return self.flooding_probability * fatality_rate * self.persons
