"""Use a release under way, with every field filled in, and keep the data folder that it leaves.

    python -m tests.stored_formats.write_under_way RELEASED_TREE tests/stored_formats/data_folders/RELEASE-under-way

RELEASED_TREE is a checkout of commit 45dc44d for 0.1.0, or of fc04b33 for 0.2.0. This is the record of how the folders
came about: they are never made again.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from datetime import UTC, datetime
from pathlib import Path

from tests.download.mock import grib_step

HERE = Path(__file__).resolve().parent
DOWNLOAD = """
import sys
from shipguide.cli import main
from tests.download.mock import Mock  # the release's own server on loopback

with Mock() as mock:
    order = ("--area=35,37,-74,-72", "--hours", "18", "--every", "6", "--server", mock.address)
    sys.exit(main(["download", *order, "--out", sys.argv[1]]))
"""
WINDOW = """
import sys, time
from datetime import UTC, datetime
from pathlib import Path
from PySide6.QtWidgets import QApplication
from shipguide.formats.forecasts import read_forecasts
from shipguide.gui.window import MainWindow

application, window, files = QApplication([]), MainWindow(), (Path(sys.argv[1]),)
context, inputs, forecast = window.context, window.bridge.inputs, read_forecasts(files)

def enter(group, **texts):
    for key, text in texts.items():
        group.fields[key].edit.setText(text)

context.set_ship("post-panamax", "low-gm")
context.offer_forecast(forecast, files)
context.set_reading(forecast.at(36.0, -73.0, datetime.now(UTC)))
context.steer(45, 14)
enter(inputs.limits, acceleration="0.45", roll="18", vertical="0.6", green_water="3", slamming="4", r2="2e-11")
inputs.limits.climate.setCurrentIndex(inputs.limits.climate.findData("worldwide"))
window.bridge.display.head_up.setChecked(True)
window._feed = "udp:10110"  # as the sensors' dialog leaves it
window.bridge.ask()
while not any(each.kind == "advice" and each.course_deg == 45 for each in context.logbook.entries()):
    application.processEvents()
    time.sleep(0.05)
context.logbook.record_event("alert", "Roll is near the limit.")
context.logbook.record_event("acknowledgement", "Seen by Søren.")

enter(inputs.loading, fore="12.1", aft="12.6", gm="1,3", roll_period="29")
if hasattr(inputs, "wind"):
    enter(inputs.wind, **{"speed": "35", "from": "300"})
inputs.sea.may_be_off.setChecked(True)
editor = window.open_tab("Ship").editor
editor.replace(editor.document | {"name": "Ægir II"})
editor.keep()
application.aboutToQuit.emit()
window.shut_down()
window.wait()
"""


def main(released: Path, out: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        # A relative data folder keeps this machine's paths out of what is stored.
        own = {"PYTHONPATH": str(released), "SHIPGUIDE_HOME": "home", "QT_QPA_PLATFORM": "offscreen"}

        def python(*words: object) -> None:
            subprocess.run([sys.executable, *map(str, words)], cwd=scratch, env=os.environ | own, check=True)

        Path(scratch, "home", "scenarios").mkdir(parents=True)
        shutil.copy(HERE / "scenario-1.toml", Path(scratch, "home", "scenarios", "veering.toml"))
        shutil.copytree(released / "precomputed", Path(scratch, "home", "databases"))  # the log names what answered
        if (released / "shipguide" / "download").is_dir():
            Path(scratch, "home", "forecasts").mkdir()
            forecast = "home/forecasts/gfs-wave.grib2"
            python("-c", DOWNLOAD, forecast)
        else:
            forecast, cycle = "by-mail.grib2", datetime.now(UTC).replace(hour=0)
            steps = (grib_step((35, 37, -74, -72), cycle, hours, hours) for hours in (0, 24))
            Path(scratch, forecast).write_bytes(b"".join(steps))
        python("-c", WINDOW, forecast)
        shutil.copytree(Path(scratch, "home"), out, ignore=shutil.ignore_patterns("cache", "databases"))


if __name__ == "__main__":
    main(*(Path(each).resolve() for each in sys.argv[1:]))
