"""Qt for pictures and reports that are drawn with no window."""

import os
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication


def ensure_application() -> None:
    """Start Qt without a display, unless it runs already. Fonts cannot be measured before."""
    if QApplication.instance() is None:
        if sys.platform == "win32":  # where the offscreen platform finds no fonts by itself
            os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts"))
        QApplication(["shipguide", "-platform", "offscreen"])
