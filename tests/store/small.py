"""A coarse database of few periods, which takes seconds to build. Run as a program, it builds the file named."""

import sqlite3
import sys
from contextlib import closing
from functools import cache
from pathlib import Path

from shipguide import Condition, read_ship
from shipguide.guidance.rates.precision import Precision
from shipguide.store.build import build, plan

PERIODS_S = (10.0, 11.0)
BLOCKS = 25


@cache
def feeder():
    ship = read_ship("feeder")
    return Condition(ship, ship.loading())


def jobs_for(path, condition=None, periods_s=PERIODS_S):
    return plan([condition or feeder()], path, periods_s=periods_s, precision=Precision(0.5, 8, 8))[1]


def figures(path):
    with closing(sqlite3.connect(path)) as connection:
        return {
            name: sorted(connection.execute(f"select * from {name}"))
            for name in ("loadings", "blocks", "fits", "channels", "regressions")
        }


if __name__ == "__main__":
    for share in build(jobs_for(Path(sys.argv[1]))):
        print(share, flush=True)
