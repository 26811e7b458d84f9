"""Use release 0.1.0 as a ship would, and keep the data folder that it leaves.

    python tests/stored_formats/write_data_folder.py RELEASED_TREE tests/stored_formats/data_folders/0.1.0

RELEASED_TREE is a checkout of commit 45dc44d. This is the record of how the folder came about: it is never made again.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
OFFSETS = """Station,BL,WL 1,WL 2,WL 4,WL 6,WL 8,WL 11.5
0,-,-,-,-,-,3.0,8.0
1,0.4,1.4,2.0,3.2,5.6,8.2,10.4
2,2.0,4.8,6.2,8.2,9.8,10.6,11.0
3,6.0,8.8,9.9,10.8,11.0,11.0,11.0
4,9.0,10.6,11.0,11.0,11.0,11.0,11.0
5,9.2,10.8,11.0,11.0,11.0,11.0,11.0
6,8.0,10.0,10.7,11.0,11.0,11.0,11.0
7,4.4,7.6,8.8,9.8,10.2,10.5,10.9
8,1.2,4.2,5.4,6.5,7.2,7.8,9.4
9,0.2,1.8,2.5,3.0,3.2,3.7,6.0
10,-,0.3,0.6,0.6,0.2,0.1,1.6
"""
WINDOW = """
import time
from PySide6.QtWidgets import QApplication
from shipguide import Sea
from shipguide.gui.window import MainWindow

application, window = QApplication([]), MainWindow()
window.palettes.select("Dusk")
window.context.set_ship("Ægir", "laden")
window.context.set_sea(Sea.of(5.0, 10.0, 270.0), "")
window.context.steer(200, 9)
window.bridge.ask()
while not window.context.logbook.entries():
    application.processEvents()
    time.sleep(0.05)
window.close()
window.wait()
"""


def main(released: Path, out: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        # A relative data folder keeps this machine's paths out of what is stored.
        environment = os.environ | {
            "PYTHONPATH": str(released),
            "SHIPGUIDE_HOME": "home",
            "QT_QPA_PLATFORM": "offscreen",
        }

        def python(*words: object) -> None:
            subprocess.run([sys.executable, *map(str, words)], cwd=scratch, env=environment, check=True)

        ship = (HERE / "ship-1.toml").read_text(encoding="utf-8").replace("block_coefficient = 0.66\n", "")
        ship = ship.replace("probability = 0.7", "probability = 1.0")  # so that the ballast loading needs no database
        Path(scratch, "aegir.toml").write_text(f'{ship}\n[hull]\nfile = "lines.csv"\n', encoding="utf-8")
        Path(scratch, "lines.csv").write_text(OFFSETS, encoding="utf-8")
        Path(scratch, "orders.csv").write_text("minutes,course,speed\n0.5,120,14\n", encoding="utf-8")
        python("-m", "shipguide", "ships", "add", "aegir.toml")
        python(
            "-m", "shipguide", "database", "build", "Ægir", "--loading", "laden", "--periods", "10,10"
        )  # to stay small
        (database,) = (each.relative_to(scratch) for each in Path(scratch).glob("home/databases/*.sqlite"))
        python("-m", "shipguide", "calibrate", "Ægir", "--database", database, "--target-per-year", "0.05", "--save")
        python("-c", WINDOW)
        python(
            "-m", "shipguide", "train", HERE / "scenario-1.toml", "--orders", "orders.csv", "--save", "home/run.json"
        )
        shutil.copytree(Path(scratch, "home"), out, ignore=shutil.ignore_patterns("cache"))


if __name__ == "__main__":
    main(*(Path(each).resolve() for each in sys.argv[1:]))
