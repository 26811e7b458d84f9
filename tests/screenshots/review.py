"""Every screen by day, dusk and night at two sizes, to be looked at. The manual's pictures are among them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

from shipguide.gui.guide import GuideDialog
from shipguide.gui.palette import palettes
from shipguide.live.alerts import NEAR_LIMIT
from shipguide.watch.state import Phase
from tests.gui.crowd import crowd, cut_off
from tests.screenshots.dead_ship_page import dead_ship
from tests.screenshots.ship_tab import ship
from tests.screenshots.stage import SIZES, pause
from tests.screenshots.training_tab import training
from tests.screenshots.voyage_tab import voyage


def first_start(stage):
    stage.context.bridge.sea.is_invented = True
    stage.context.refresh()
    return stage.window


def warned(stage):
    """The time to act is near, and the first offer is being tried."""
    stage.context.set_ship("c11")
    stage.context.steer(270, 8)
    stage.meet_storm(9)
    stage.bridge.banner.buttons[0].click()
    stage.until(lambda: stage.bridge.preview.cell)
    return stage.window


def crowded(stage):
    """Sensors, a roll alarm, a corrected sea and an outlook, all at once."""
    stage.context.set_ship("c11")
    stage.context.steer(270, 8)
    stage.meet_storm(16)
    return crowd(stage.window, stage.until)


def _crowded_tab(scene):
    def with_alarm(stage):
        widget = scene(stage)
        stage.context.bridge.alerts.begin(NEAR_LIMIT, "Roll of 21° is near the limit of 25°.", 0.0)
        stage.context.update()
        return widget

    return with_alarm


def guide(stage):
    stage.window.show_guide()
    return stage.window.findChild(GuideDialog)


def _view(name):
    def scene(stage):
        display = stage.bridge.display
        display.views.select(name)
        stage.settle()
        stage.until(lambda: getattr(display.by_period.figure, "text", "") != "Working…")
        return stage.window

    return scene


def _page(title, fill=lambda page: None):
    def scene(stage):
        stage.context.set_ship("c11")
        stage.settle()
        page = stage.window.open_tab("Analysis").open(title)
        fill(page)
        stage.until(lambda: page.phase is not Phase.WORKING)
        return stage.window

    return scene


def debrief(stage):
    training(stage)
    tab = stage.window.pages["Training"]
    tab.player.speed_up = 1000.0
    stage.until(lambda: tab.debrief.debrief)
    return stage.window


def forecast(stage):
    stage.meet_storm(40)
    stage.window.show_forecast(stage.context.forecast_files)
    dialog = stage.window.forecast_dialog
    stage.until(lambda: dialog.forecast)
    dialog.lat.setText("45.2")
    dialog.lon.setText("-35.3")
    stage.until(lambda: dialog.reading)
    return dialog


SCENES = {
    "first-start": first_start,
    "warned": warned,
    "crowded": crowded,
    "crowded-voyage": _crowded_tab(voyage),
    "crowded-ship": _crowded_tab(ship),
    "crowded-training": _crowded_tab(training),
    "crowded-analysis": _crowded_tab(dead_ship),
    "guide": guide,
    "risk": _view("Risk r·f"),
    "by-period": _view("By period"),
    "table": _view("Table"),
    "forecast": forecast,
    "debrief": debrief,
    "vulnerability": _page("Vulnerability"),
    "roll-statistics": _page("Roll statistics", lambda page: page.examine(90.0, 8.0)),
    "time-to-capsize": _page("Time to capsize", lambda page: page.example.click()),
    "compare": _page("Compare loadings", lambda page: page.gm.set_value(2.6)),
    "calibrate": _page("Calibrate"),
}


def save_all(stage, widget, stem):
    """A picture for each size and palette, and a contact sheet of them with a row for each size."""
    width, height = 960, 540
    sheet = QImage(width * len(palettes()), height * len(SIZES), QImage.Format.Format_RGB32)
    sheet.fill(Qt.GlobalColor.gray)
    for row, size in enumerate(SIZES):
        stage.window.resize(*size)
        for column, palette in enumerate(palettes()):
            stage.window.palettes.select(palette)
            pause(100)
            stage.save(widget, path := f"{stem}-{size[0]}-{palette.lower()}.png")
            for words in cut_off(widget) if column == 0 else ():
                print(f"{path}: cut off: {words}")
            if (stage.window.width(), stage.window.height()) != size:
                print(f"{path}: the window needs {stage.window.width()}×{stage.window.height()}")
            fitted = Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            with QPainter(sheet) as painter:
                painter.drawImage(column * width, row * height, QImage(path).scaled(width, height, *fitted))
    sheet.save(f"{stem}.png")
