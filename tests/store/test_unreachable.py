"""A database that is packed, or cannot be reached, is not thereby damaged."""

import sqlite3
from pathlib import PureWindowsPath

import pytest

from shipguide.base.errors import InputError
from shipguide.store import database
from tests.packing import PACKINGS


def test_the_address_of_a_windows_share_has_no_host():
    assert database._address(PureWindowsPath(r"\\nas\bridge\a b.sqlite")) == "file:////nas/bridge/a%20b.sqlite"
    assert database._address(PureWindowsPath(r"C:\ships\a#.sqlite")) == "file:///C:/ships/a%23.sqlite"


def test_sqlite_opens_an_address_of_that_form(copy, monkeypatch):
    _, first, second, *rest = copy.resolve().parts
    as_share = PureWindowsPath(f"//{first}/{second}", *rest)  # POSIX reads //tmp/x as /tmp/x
    if copy.drive:
        pytest.skip("needs a path without a drive")
    address = database._address(as_share)
    monkeypatch.setattr(database, "_address", lambda path: address)
    assert database.read_database(copy).entries


@pytest.mark.parametrize("fault", ["address", sqlite3.SQLITE_IOERR_READ, sqlite3.SQLITE_PERM, sqlite3.SQLITE_LOCKED])
def test_only_proven_damage_is_called_so(copy, monkeypatch, fault):
    def fail(*_):
        error = sqlite3.OperationalError("it failed")
        error.sqlite_errorcode = fault
        raise error

    if fault == "address":  # which SQLite refuses before it opens anything
        monkeypatch.setattr(database, "_address", lambda path: "file://nas/bridge/a.sqlite")
    else:
        monkeypatch.setattr(database, "_contents", fail)
    with pytest.raises(InputError, match="cannot be read now") as refusal:
        database.read_database(copy)
    assert not isinstance(refusal.value, database.DamagedDatabaseError)


@pytest.mark.parametrize("suffix", PACKINGS)
def test_a_packed_database_is_read_and_never_written(copy, suffix):
    packed = copy.with_name(f"rates{suffix}")
    packed.write_bytes(PACKINGS[suffix]("rates.sqlite", copy.read_bytes()))
    found = database.read_database(packed)
    assert (found.path, found.entries[0].blocks) == (packed, database.read_database(copy).entries[0].blocks)
    with database.connected(packed) as connection, pytest.raises(sqlite3.OperationalError, match="readonly"):
        connection.execute("delete from blocks")
