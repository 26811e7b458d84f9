"""Several feeds at once, a shared port and multicast. Nothing here leaves the loopback interface."""

import queue
import socket
import sys
import time

import pytest

from shipguide.base.errors import InputError
from shipguide.formats.nmea import udp, writer
from shipguide.formats.nmea.address import LOOPBACK, parse_feeds
from shipguide.formats.nmea.links import Receiver
from shipguide.formats.nmea.measurements import sender_of

PATIENCE_S = 20  # only ever used up by a failing test
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="broadcast and multicast on the loopback interface")


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@pytest.fixture
def listen():
    """Gives a receiver, and a function that gives the sender and the angle of its next measurement."""
    receivers, found = [], queue.Queue()

    def start(*texts):
        def take(new, _):
            for each in new:
                found.put((sender_of(each), each.deg))

        receivers.append(Receiver(parse_feeds(*texts), take, 0.01).start())
        return receivers[-1], lambda: found.get(timeout=PATIENCE_S)

    yield start
    for receiver in receivers:
        receiver.close(PATIENCE_S)


def test_a_list_of_feeds_is_read_back_from_its_text():
    feeds = parse_feeds("udp:10110 + serial:COM3", "IEC450:navd, satd@127.0.0.1", "udp:10110")
    assert str(feeds) == (
        "udp:127.0.0.1:10110 + serial:COM3@4800 + udp:239.192.0.4:60004@127.0.0.1 + udp:239.192.0.3:60003@127.0.0.1"
    )
    assert parse_feeds(str(feeds)) == feeds
    assert [each.number for each in parse_feeds("iec450:").feeds] == [60001, 60003, 60004, 60008]
    assert parse_feeds("log:gyro + roll.log").place == "gyro + roll.log"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("log:a + udp:1", "replayed alone"),
        ("iec450:NAV", "'NAV' is not a group"),
        ("iec450:NAVD@eth0", "IPv4 address"),
        ("udp:10110@127.0.0.1", "only a multicast group"),
        (" + ".join(f"udp:{port}" for port in range(17)), "at most 16"),
    ],
)
def test_bad_lists_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_feeds(text)


def test_feeds_are_kept_apart_and_one_outlives_another(listen):
    with socket.create_server((LOOPBACK, 0)) as server, socket.socket(type=socket.SOCK_DGRAM) as out:
        server.settimeout(PATIENCE_S)
        receiver, take = listen("udp:0", f"tcp:{server.getsockname()[1]}")
        until(lambda: receiver.is_open)
        out.connect((LOOPBACK, receiver.port))
        with server.accept()[0] as link:
            link.sendall(writer.heading(1) + writer.heading(2)[:9])
            assert take() == ("HEHDT@FEED2", 1)
            out.send(writer.heading(3))
            assert take() == ("HEHDT@FEED1", 3)
            link.sendall(writer.heading(2)[9:])
            assert take() == ("HEHDT@FEED2", 2)
            server.close()
        until(lambda: receiver.trouble.startswith("feed 2: "))
        out.send(writer.heading(4))
        assert take() == ("HEHDT@FEED1", 4)
        assert (receiver.is_open, receiver.reader.accepted, receiver.reader.rejected) == (False, 4, 0)


@on_linux
@pytest.mark.parametrize("option", ["SO_REUSEADDR", "SO_REUSEPORT"])
def test_a_chart_program_on_the_same_port_hears_the_broadcast_too(listen, option):
    with socket.socket(type=socket.SOCK_DGRAM) as chart, socket.socket(type=socket.SOCK_DGRAM) as out:
        chart.setsockopt(socket.SOL_SOCKET, getattr(socket, option), 1)
        chart.bind(("127.255.255.255", 0))
        chart.settimeout(PATIENCE_S)
        receiver, take = listen("udp:{}:{}".format(*chart.getsockname()))
        until(lambda: receiver.is_open)
        out.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        out.sendto(writer.heading(5), chart.getsockname())
        assert (take(), chart.recv(100)) == (("HEHDT", 5), writer.heading(5))


def test_a_feed_to_another_program_on_this_computer_is_not_taken_from_it(listen):
    with socket.socket(type=socket.SOCK_DGRAM) as chart:
        chart.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        chart.bind((LOOPBACK, 0))
        receiver, _ = listen(f"udp:{chart.getsockname()[1]}")
        until(lambda: receiver.trouble or receiver.is_open)
        assert not receiver.is_open
        assert "in use by another program" in receiver.trouble


@on_linux
@pytest.mark.parametrize("options", [("SO_REUSEADDR",), ("SO_REUSEPORT",), ("SO_REUSEADDR", "SO_REUSEPORT")])
@pytest.mark.parametrize("is_first", [False, True])
def test_what_is_sent_to_this_computer_stays_the_chart_programs(listen, monkeypatch, options, is_first):
    """127.0.0.2 stands for its address on the ship's network. Each sender has its own port, by which Linux deals."""
    monkeypatch.setattr(udp, "LOOK_S", 0.3)
    monkeypatch.setattr(udp, "QUIET_S", 0.1)
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.2", 0))
        place = probe.getsockname()
    with socket.socket(type=socket.SOCK_DGRAM) as chart:
        if is_first:
            receiver, take = listen("udp:{}:{}".format(*place))
            until(lambda: receiver.is_open)
        for option in options:
            chart.setsockopt(socket.SOL_SOCKET, getattr(socket, option), 1)
        chart.bind(place)
        chart.settimeout(PATIENCE_S)
        if not is_first:
            receiver, take = listen("udp:{}:{}".format(*place))
        until(lambda: "nothing is broadcast there" in receiver.trouble)
        assert "another program" in receiver.never_opened[0]
        for deg in range(20):
            with socket.socket(type=socket.SOCK_DGRAM) as out:
                out.sendto(writer.heading(deg), place)
            assert chart.recv(100) == writer.heading(deg)
    with socket.socket(type=socket.SOCK_DGRAM) as out:
        out.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        out.sendto(writer.heading(99), ("127.255.255.255", place[1]))
    assert take() == ("HEHDT", 99)
    assert (receiver.is_open, receiver.trouble) == (True, "")


@on_linux
def test_only_the_group_that_was_asked_for_is_heard(listen):
    receiver, take = listen(f"udp:239.192.0.4:0@{LOOPBACK}")
    until(lambda: receiver.is_open)
    with socket.socket(type=socket.SOCK_DGRAM) as out:
        out.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(LOOPBACK))
        out.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 0)
        for host, deg in ((LOOPBACK, 1), ("239.192.0.3", 2), ("239.192.0.4", 3)):
            out.sendto(b"UdPbC\0\\s:GY0002,n:7*2C\\" + writer.heading(deg), (host, receiver.port))
    assert take() == ("HEHDT@GY0002", 3)
    assert (receiver.reader.accepted, receiver.reader.rejected) == (1, 0)
