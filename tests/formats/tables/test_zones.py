from datetime import UTC, datetime

import pytest

from shipguide.base.errors import InputError
from shipguide.formats.tables.sheet import text_sheet
from shipguide.formats.tables.table import Column, table_of
from shipguide.formats.tables.zones import Zones


def first_time(text):
    table = table_of(text_sheet(text, "t.csv"), [Column("n")])
    times, is_zoned = Zones(table).times(table.texts(1), 1)
    return times[0], is_zoned


@pytest.mark.parametrize(
    "text",
    [
        "n,time (JST)\n1,2027-01-10 09:00",
        "n,time_jst\n1,2027-01-10 09:00",
        "n,time UTC+9\n1,2027-01-10 09:00",
        "n,time [+0900]\n1,2027-01-10 09:00",
        "n,local time (UTC+5.5)\n1,2027-01-10 05:30",
        "n,time\n1,2027-01-10 09:00 JST",
        "n,time\n1,2027-01-10 9:00 am (KST)",
        "n,time (JST)\n1,2027-01-10 00:00Z",
        "All times are in JST\nn,time\n1,2027-01-10 09:00",
        "n,time (LT),Time Zone\n1,2027-01-10 09:00,+09:00",
        "n,time,TZ\n1,2027-01-09 20:30,UTC-3:30",
        "n,time,ZD\n1,2027-01-10 09:00,-9",
        "n,time,Time Zone,,x\n1,2027-01-09 19:00,05:00,W,1",
        "n,time (UTC),Time Zone\n1,2027-01-10 00:00,+09:00",
    ],
)
def test_a_zone_counts_wherever_it_is_stated(text):
    assert first_time(text) == (datetime(2027, 1, 10, tzinfo=UTC), True)


def test_with_no_zone_it_is_utc_and_says_so():
    assert first_time("n,time,zone\n1,2027-01-10 00:00,ECA") == (datetime(2027, 1, 10, tzinfo=UTC), False)


@pytest.mark.parametrize(
    "text",
    [
        "n,time (CST)\n1,2027-01-10 09:00",
        "n,time LT\n1,2027-01-10 09:00",
        "n,time\n1,2027-01-10 09:00 LT",
        "Times are local\nn,time\n1,2027-01-10 09:00",
        "Printed at time 06:00 UTC\nn,time (local)\n1,2027-01-10 09:00",
        "n,time,tz\n1,2027-01-10 09:00,Narnia",
        "n,time,tz\n1,2027-01-10 09:00,\n2,2027-01-11 09:00,+9",
    ],
)
def test_a_zone_that_would_be_a_guess_is_refused(text):
    with pytest.raises(InputError, match="zone"):
        first_time(text)
