import os
import queue
import socket
import sys
import time
from contextlib import closing
from datetime import UTC, datetime
from functools import reduce

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pynmeagps import NMEAReader

from shipguide.base.errors import InputError
from shipguide.formats.nmea import writer as nmea_writer
from shipguide.formats.nmea.address import Address, parse_address
from shipguide.formats.nmea.links import Receiver
from shipguide.formats.nmea.log import read_log
from shipguide.formats.nmea.measurements import Heading, Heave, MagneticHeading, Pitch, Position, Roll, Speed, Time
from shipguide.formats.nmea.sender import Sender
from shipguide.formats.nmea.sentences import MAX_LINE_BYTES, Reader

PATIENCE_S = 20  # only ever used up by a failing test


def framed(content):
    return f"${content}*{reduce(lambda total, letter: total ^ ord(letter), content, 0):02X}\r\n".encode()


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("HEHDT,360.0,T", [Heading(0, "HDT")]),
        ("HEHDT,,T", []),
        ("HEHDT,75.0,M", [MagneticHeading(75, "HDT")]),
        ("HETHS,75.5,A", [Heading(75.5, "THS")]),
        ("HETHS,75.5,V", []),
        ("HCHDM,75.0,M", [MagneticHeading(75, "HDM")]),
        ("HCHDG,75.0,,,,", [MagneticHeading(75, "HDG")]),
        ("HCHDG,5.0,2.0,E,10.0,W", [MagneticHeading(5, "HDG"), Heading(357, "HDG + variation")]),
        ("VWVHW,,T,80.0,M,,N,18.52,K", [MagneticHeading(80, "VHW"), Speed(pytest.approx(10), True, "VHW")]),
        ("VDVBW,-1.5,0.1,A,2.0,0.0,V", [Speed(-1.5, True, "VBW")]),
        ("VDVBW,11.0,0.1,V,12.0,0.0,A", [Speed(12, False, "VBW")]),
        ("GPVTG,10.0,T,,M,9.4,N,,K,N", []),
        ("GPGLL,3812.00,S,17430.00,W,120000,A", [Position(-38.2, -174.5, "GLL")]),
        ("GPGGA,120000,3812.00,S,17430.00,W,0,00,,,M,,M,,", []),
        ("GPRMC,120000,V,3812.00,S,17430.00,W,9.0,10.0,010326,,", []),
        ("GPZDA,000130.50,01,03,2026,,", [Time(90.5, datetime(2026, 3, 1, 0, 1, 30, 500_000, UTC), "ZDA")]),
        ("IIXDR,A,2.0,D,PTCH,A,-7.5,D,Roll", [Pitch(2, "XDR"), Roll(-7.5, "XDR")]),
        ("IIXDR,C,C,10.7,C,AIRTEMP,A,0.5,D,HEEL,A,-1.-4,D,TRIM", [Roll(0.5, "XDR")]),
        ("IIXDR,A,,D,HEEL,A,12.0,D,RUDDER", []),
        ("IIHRM,-12.5,20.1,15.0,14.0,A,,,,,", [Roll(-12.5, "HRM")]),
        ("IIHRM,-12.5,20.1,15.0,14.0,V,,,,,", []),
        ("PASHR,,,T,+03.25,-00.79,,,,,1,0", [Roll(3.25, "PASHR"), Pitch(-0.79, "PASHR")]),
        ("PASHR,POS,0,10,12.0,3.0", []),
        (
            "PSXN,23,0.58,-1.09,218.83,0.78",
            [Roll(0.58, "PSXN,23"), Heading(218.83, "PSXN,23"), Pitch(-1.09, "PSXN,23"), Heave(-0.78, "PSXN,23")],
        ),
        ("PRDID,-1.09,+4.50,218.83", [Roll(4.5, "PRDID"), Pitch(-1.09, "PRDID")]),
        ("GPXTE,A,A,0.1,L,N", []),
    ],
)
def test_sound_sentences(content, expected):
    reader = Reader()
    assert reader.feed(framed(content)) == expected
    assert (reader.accepted, reader.rejected) == (1, 0)


@pytest.mark.parametrize(
    "data",
    [
        b"$HEHDT,76.0,T*1D\r\n",
        b"$HEHDT,75.0,T\r\n",
        b"$HEHDT,7\xff.0,T*1D\r\n",
        b"noise\r\n",
        b"$PRDID,-1.09,+4.5\r\n",
        b"$" * (MAX_LINE_BYTES + 1),
        *map(framed, ("HEHDT,nan,T", "HEHDT,400,T", "HEHDT,1e1,T", "IIXDR,A,-1.-3,D,HEEL", "IIHRM,5")),
        *map(framed, ("GPGLL,3872.00,S,17430.00,W", "GPGLL,3812.00,,17430.00,W", "PSXN,23,5.0,0,999,0")),
    ],
    ids=lambda data: repr(data[:30]),
)
def test_corrupt_sentences_are_counted_and_dropped(data):
    reader = Reader()
    assert reader.feed(data) == []
    assert reader.feed(framed("HEHDT,75.0,T")) == [Heading(75, "HDT")]
    assert (reader.accepted, reader.rejected) == (1, 1)


def test_a_seapath_that_says_its_roll_is_invalid_is_believed():
    found = Reader().feed(framed("PSXN,20,0,0,0,2") + framed("PSXN,23,5.0,0,10.0,0"))
    assert found == [Heading(10, "PSXN,23")]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.binary(max_size=40), st.integers(1, 30))
def test_neither_noise_nor_splitting_costs_a_sentence(noise, size):
    stream, reader = (
        noise + b"\n" + b"\\s:gyro*4F\\" + framed("HEHDT,75.0,T") + b"$PRDID,-1.09,+4.50,218.83\r\n",
        Reader(),
    )
    found = [each for start in range(0, len(stream), size) for each in reader.feed(stream[start : start + size])]
    assert found == [Heading(75, "HDT"), Roll(4.5, "PRDID"), Pitch(-1.09, "PRDID")]


def test_what_is_written_is_understood_by_pynmeagps():
    hdt, vhw, pashr, xdr = map(NMEAReader.parse, nmea_writer.own_ship(90_061.25, 359.999, 12.5, -3.25).splitlines())
    assert (hdt.headingT, vhw.spdN, pashr.roll, xdr.data_01) == (0, 12.5, -3.25, -3.25)
    assert pashr.utctime.isoformat() == "01:01:01.250000"


def test_addresses_default_to_this_computer():
    assert parse_address("UDP:10110") == Address("udp", "127.0.0.1", 10110)
    assert parse_address("serial:COM3") == Address("serial", "COM3", 4800)
    assert parse_address(r"log:C:\a@b.log@20") == Address("log", r"C:\a@b.log", 20)
    for text, cause in (("10110", "not an NMEA address"), ("tcp:70000", "the port is"), ("log:a@0", "the pace is")):
        with pytest.raises(InputError, match=cause):
            parse_address(text)


@pytest.fixture
def listen():
    """Gives a receiver, and a queue of what it measures."""
    receivers = []

    def start(address, **options):
        found = queue.Queue()
        receivers.append(Receiver(parse_address(address), lambda new, _: list(map(found.put, new)), 0.01, **options))
        return receivers[-1].start(), lambda: found.get(timeout=PATIENCE_S)

    yield start
    for receiver in receivers:
        receiver.close(PATIENCE_S)
        assert receiver.ended.is_set()


def send_split_and_corrupt(write, receiver, take):
    whole = framed("HEHDT,75.0,T")
    write(framed("HEHDT,1.0,T") + whole[:9])
    assert take() == Heading(1, "HDT")
    write(whole[9:] + whole.replace(b"75", b"76") + whole[:9] + framed("HEHDT,2.0,T"))
    assert [take().deg, take().deg] == [75, 2]
    assert (receiver.reader.accepted, receiver.reader.rejected) == (3, 2)


def test_udp(listen):
    receiver, take = listen("udp:0")
    until(lambda: receiver.port)
    with socket.socket(type=socket.SOCK_DGRAM) as out:
        out.connect(("127.0.0.1", receiver.port))
        send_split_and_corrupt(out.send, receiver, take)
        out.send(framed("HEHDT,3.0,T").strip())
        assert take().deg == 3


def test_tcp_waits_for_its_server_and_comes_back_after_a_break(listen):
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        server.settimeout(PATIENCE_S)
        receiver, take = listen(f"tcp:{server.getsockname()[1]}")
        until(lambda: receiver.trouble)
        server.listen()
        with server.accept()[0] as first:
            send_split_and_corrupt(first.sendall, receiver, take)
            first.sendall(b"$HEHDT,7")
        with server.accept()[0] as second:
            second.sendall(b"5.0,T*1D\r\n" + framed("HEHDT,4.0,T"))
            assert take().deg == 4  # the halves from two connections are not joined
            assert (receiver.openings, receiver.trouble) == (2, "")


def test_a_silent_connection_is_made_anew(listen):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE_S)
        receiver, _ = listen(f"tcp:{server.getsockname()[1]}", dead_s=0.05)
        with server.accept()[0], server.accept()[0]:
            until(lambda: receiver.openings >= 2)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")
def test_a_serial_port_that_is_unplugged_and_plugged_in_again(listen, tmp_path):
    device, receiver = tmp_path / "ttyUSB0", None
    for opening in (1, 2):
        ours, theirs = os.openpty()
        device.symlink_to(os.ttyname(theirs))
        if receiver is None:
            receiver, take = listen(f"serial:{device}@38400")
        until(lambda receiver=receiver, opening=opening: receiver.openings == opening)
        if opening == 1:
            send_split_and_corrupt(lambda data, ours=ours: os.write(ours, data), receiver, take)
        os.write(ours, framed("HEHDT,9.0,T"))
        assert take().deg == 9
        device.unlink()
        os.close(theirs)
        os.close(ours)
        until(lambda receiver=receiver: not receiver.is_open)


def test_the_sender_serves_tcp_and_outlives_its_client(listen):
    with closing(Sender(parse_address("tcp:0"))) as sender:
        with pytest.raises(InputError, match="cannot be opened"):
            Sender(parse_address(f"tcp:{sender.port}"))
        receiver, take = listen(f"tcp:{sender.port}")
        until(sender.clients)
        sender.send(nmea_writer.roll(-4.0))
        assert take() == Roll(-4, "XDR")
        receiver.close(PATIENCE_S)
        until(lambda: sender.send(nmea_writer.roll(0.0)) or not sender.clients())


def test_a_log_is_timed_by_its_sentences_over_midnight_and_replayed_to_its_end(tmp_path, listen):
    path, roll = tmp_path / "a.log", framed("IIXDR,A,1.0,D,ROLL")
    times = [framed(f"GPZDA,{clock},01,03,2026,,") for clock in ("235959", "000000", "000001")]
    path.write_text("# costs $5\n" + roll.join(times).decode(), encoding="utf-16")
    assert read_log(path).times_s == [0, 0.5, 1, 1.5, 2]
    receiver, _ = listen(f"log:{path}@1000")
    assert receiver.ended.wait(PATIENCE_S)
    assert (receiver.reader.accepted, receiver.reader.rejected) == (5, 0)


def test_a_capture_with_line_noise_is_read(tmp_path):
    (tmp_path / "a.log").write_bytes(framed("HEHDT,1.0,T") + b"\0\xfe" + framed("HEHDT,2.0,T"))
    assert [Reader().line(line)[0].deg for line in read_log(tmp_path / "a.log").lines] == [1, 2]


@pytest.mark.parametrize("stamp", ["2014-08-01T00:00:0{}.5Z ", "140685120{}500;N;", "140685120{}.5 "])
def test_a_log_is_timed_by_its_stamps(tmp_path, stamp):
    (tmp_path / "a.log").write_bytes(b"".join(stamp.format(s).encode() + framed("HEHDT,1.0,T") for s in (0, 1, 4)))
    assert read_log(tmp_path / "a.log").times_s == [0, 1, 4]


def test_a_sentence_cut_short_is_not_taken_for_one_from_a_sender_without_checksums():
    reader = Reader()
    assert [each.deg for each in reader.feed(b"$HEHDT,270.0,T\n" * 4 + b"$HEHDT,2\n")] == [270, 270]
    assert reader.feed(framed("GPHDT,270.0,T") + b"$GPHDT,27,\n" * 5) == [Heading(270, "HDT")]


@pytest.mark.parametrize(
    ("stamps", "times_s", "is_warned"),
    [
        ([100, 102, 101, 103], [0, 2, 2.5, 3], False),
        ([100, 101, 9000, 103], [0, 1, 2, 3], True),
        ([9000, 101, 102, 103], [0, 0, 1, 2], True),
        ([100, 101, 10, 11], [0, 1, 1, 2], True),
        ([100, 101, 9000, 9001], [0, 1, 8900, 8901], False),
    ],
    ids=["overtaken", "stray", "stray first", "set back", "a real gap"],
)
def test_an_unsteady_clock_does_not_lengthen_a_log(tmp_path, stamps, times_s, is_warned):
    after = (framed("HEHDT,1.0,T").strip() + b",%d\n" % (1_800_000_000 + each) for each in stamps)
    (tmp_path / "a.log").write_bytes(b"".join(after))
    log = read_log(tmp_path / "a.log")
    assert (log.times_s, bool(log.warnings)) == (times_s, is_warned)


def test_a_seapath_that_says_only_its_heave_is_invalid_is_believed():
    found = Reader().feed(framed("PSXN,20,0,2,0,0") + framed("PSXN,23,5.0,1.0,10.0,3.0"))
    assert found == [Roll(5, "PSXN,23"), Heading(10, "PSXN,23"), Pitch(1, "PSXN,23")]


def test_a_senders_small_letters_mean_the_same():
    for content in ("WIMWV,30.0,R,12.5,M,A", "WIMWV,30.0,R,12.5,M,V", "PHTRH,1.81,M,1.69,B,0.16,O"):
        assert Reader().feed(framed(content.lower())) == Reader().feed(framed(content))
