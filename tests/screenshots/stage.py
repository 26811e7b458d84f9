"""A real window to take pictures of."""

import time

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from shipguide.gui.advice.controller import Phase
from shipguide.gui.palette import palettes
from shipguide.gui.window import MainWindow

SIZES = ((1366, 768), (1920, 1080))


def pause(milliseconds):
    """Run the event loop, and leave the interpreter to the workers meanwhile."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


class Stage:
    def __enter__(self):
        self._application = QApplication.instance() or QApplication(["shipguide"])
        QApplication.setStyle("Fusion")
        self.window = MainWindow()
        self.context, self.bridge = self.window.context, self.window.bridge
        self.window.resize(*SIZES[0])
        self.window.show()
        self.bridge.ask()
        return self

    def __exit__(self, *error):
        self.window.close()
        self.window.wait()

    def until(self, condition, patience_s=600):
        deadline = time.monotonic() + patience_s
        while not condition():
            if time.monotonic() > deadline:
                raise TimeoutError
            pause(5)

    def settle(self):
        self.until(lambda: self.context.state.phase is not Phase.WORKING)

    def save(self, widget, path):
        self.settle()
        if focused := self.window.focusWidget():
            focused.clearFocus()
        pause(20)
        if not widget.grab().save(str(path)):
            raise OSError(f"{path} cannot be written")


def review(folder):
    folder.mkdir(parents=True, exist_ok=True)
    with Stage() as stage:
        display = stage.bridge.display
        stage.settle()
        for width, height in SIZES:
            stage.window.resize(width, height)
            for palette in palettes():
                stage.window.palettes.select(palette)
                for index, view in enumerate(display.views.buttons):
                    display.views.select(view)
                    stage.until(lambda: getattr(display.by_period.figure, "text", "") != "Working…")
                    stage.save(stage.window, folder / f"{width}-{palette}-{index}.png")
