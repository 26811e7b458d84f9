"""What the bridge shows at one moment."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from shipguide.guidance.advice import Advice
from shipguide.guidance.grounds import Grounds, Withheld
from shipguide.guidance.question import Rules, Situation
from shipguide.guidance.risk_curves import RiskCurves
from shipguide.live.alerts import Alert
from shipguide.sea.forecast import Position, Reading
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition
from shipguide.ship.model import Ship
from shipguide.watch.entries import Steering
from shipguide.watch.files import Fleet

if TYPE_CHECKING:
    from shipguide.guidance.voyage.outlook import Outlook


class Phase(Enum):
    WORKING = auto()
    DONE = auto()
    CANCELLED = auto()  # never the bridge's own verdict
    REFUSED = auto()  # bad input
    FAILED = auto()  # an unexpected error


class OwnShip(NamedTuple):
    """Where she is, to about half a mile, and her course and speed if they are known."""

    position: Position
    steering: Steering | None
    words: str  # the position, with how it is known


@dataclass(frozen=True)
class State:
    """Everything in it belongs to the inputs as they stand, and is None until it is known for them.

    `advice` and `polar` have had `withheld` applied, so that no face has anything to decide.
    """

    phase: Phase = Phase.WORKING
    message: str = ""  # why it is refused, or has failed
    fleet: Fleet | None = None
    ship: Ship | None = field(default=None, compare=False)
    condition: Condition | None = None
    is_prepared: bool | None = None  # None also for a loading with an unconfirmed slip
    rules: Rules | None = None  # its limits are those that are typed, and no others
    situation: Situation | None = None
    advice: Advice | None = None
    # The advice whose polar is drawn. The polar does not depend on own course and speed, so it outlives a change of
    # those alone; its `present` and `alternatives` do not, and are to be read from `advice`.
    polar: Advice | None = None
    curves: RiskCurves | None = None
    grounds: Grounds = field(default_factory=Grounds)  # with ages in whole minutes
    withheld: Withheld | None = None
    sea: Sea | None = None  # with its own wind, not a typed one
    reading: Reading | None = None  # if the sea is the forecast's
    shown: str = ""  # what is judged beside what was told, in words
    wind: str = ""  # whose it is, in words
    sensed: Steering | None = None  # her course and speed, if they are the sensors'
    is_sensed: bool = False
    own_ship: OwnShip | None = None
    outlook: "Outlook | None" = None
    outlook_problem: str = ""  # why there is none. With neither, one is being worked out
    alerts: tuple[Alert, ...] = ()  # the gravest first
    minute: datetime = field(default_factory=lambda: datetime.now(UTC))
    is_practice: bool = False  # the sensors are a replayed log or the trainer

    @property
    def position(self) -> str:
        return self.own_ship.words if self.own_ship else ""
