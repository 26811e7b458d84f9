"""NMEA 0183: the sentences that a simulated ship sends. Roll is positive with the starboard side down."""

from pynmeagps import calc_checksum

DAY_S = 86_400


def sentence(*fields: str) -> bytes:
    """With its checksum and line end. The first field is the talker and kind, such as HEHDT."""
    content = ",".join(fields)
    return f"${content}*{calc_checksum(content)}\r\n".encode("ascii")


def heading(heading_deg: float) -> bytes:
    return sentence("HEHDT", _bearing(heading_deg), "T")


def speed(speed_kn: float) -> bytes:
    """Through the water."""
    return sentence("VWVHW", "", "T", "", "M", f"{speed_kn:.2f}", "N", "", "K")


def roll(roll_deg: float) -> bytes:
    return sentence("IIXDR", "A", f"{roll_deg:.2f}", "D", "ROLL")


def attitude(time_s: float, heading_deg: float, roll_deg: float, pitch_deg: float = 0.0) -> bytes:
    """PASHR, with pitch positive bow up. It carries its time, so a listener can follow a run at any pace."""
    minutes, milliseconds = divmod(round(1000 * time_s) % (1000 * DAY_S), 60_000)
    clock = f"{minutes // 60:02d}{minutes % 60:02d}{milliseconds / 1000:06.3f}"
    return sentence("PASHR", clock, _bearing(heading_deg), "T", f"{roll_deg:+.2f}", f"{pitch_deg:+.2f}", *[""] * 6)


def own_ship(time_s: float, heading_deg: float, speed_kn: float, roll_deg: float, pitch_deg: float = 0.0) -> bytes:
    """HDT, VHW, PASHR and XDR for one instant. `time_s` is the simulation's. Send two to ten a simulated second."""
    return heading(heading_deg) + speed(speed_kn) + attitude(time_s, heading_deg, roll_deg, pitch_deg) + roll(roll_deg)


def _bearing(deg: float) -> str:
    return f"{round(deg, 2) % 360:.2f}"
