"""A coarse database of few periods, which takes seconds to build. Run as a program, it builds the file named."""

import sqlite3
import sys
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from unittest.mock import patch

from shipguide import Condition, read_ship
from shipguide.guidance.rates.precision import Precision
from shipguide.store.build import build, plan

PERIODS_S = (10.0, 11.0)
BLOCKS = 12


@cache
def feeder():
    ship = read_ship("feeder")
    return Condition(ship, ship.loading())


@contextmanager
def rough(speeds=27, seas_each=27):
    """What is planned meanwhile has few speeds, seas and runs. A narrow range of periods gets 45 % of these."""
    with (
        patch.dict(plan.__kwdefaults__, precision=Precision(0.5, 8, 8)),
        patch.multiple("shipguide.store.build", _SPEEDS=speeds, _SEAS_EACH=seas_each),
        patch("shipguide.guidance.rates.random_seas.TABLED_SPEEDS", 4),
    ):
        yield


def jobs_for(path, condition=None, periods_s=PERIODS_S):
    with rough():
        return plan([condition or feeder()], path, periods_s=periods_s)[1]


def figures(path):
    with closing(sqlite3.connect(path)) as connection:
        return {
            name: sorted(connection.execute(f"select * from {name}"))
            for name in ("loadings", "blocks", "fits", "channels", "regressions")
        }


if __name__ == "__main__":
    for share in build(jobs_for(Path(sys.argv[1]))):
        print(share, flush=True)
