"""A file dialog in the theme's colours. The system's own would be bright at night."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QFileInfo, QSize, Qt
from PySide6.QtGui import QAbstractFileIconProvider, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QFileDialog,
    QFileIconProvider,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QSplitter,
    QToolButton,
    QWidget,
)

from shipguide.gui.drawing import NO_PEN, polygon
from shipguide.gui.widgets.caret import Caret
from shipguide.gui.widgets.dialog import frame_for_palette, question_box

TABLES = "Tables (*.csv *.tsv *.txt *.dat *.xlsx);;All files (*)"
_WORDS = {"backButton": "Back", "forwardButton": "Forward", "toParentButton": "Up"}


class _Icons(QFileIconProvider):
    """A folder has a mark in the palette's colour, and a file has none."""

    def __init__(self) -> None:
        super().__init__()
        picture = QPixmap(64, 64)
        picture.fill(Qt.GlobalColor.transparent)
        blank = QIcon(picture.copy())
        with QPainter(picture) as painter:
            painter.setPen(NO_PEN)
            painter.setBrush(QApplication.palette().placeholderText())
            painter.drawPolygon(polygon((4, 10), (26, 10), (32, 18), (60, 18), (60, 54), (4, 54)))
        self._folder, self._file = QIcon(picture), blank

    def icon(self, of: QAbstractFileIconProvider.IconType | QFileInfo) -> QIcon:
        return self._folder if isinstance(of, QFileInfo) and of.isDir() else self._file


class OpenDialog(QFileDialog):
    """It has words in place of the stock icons, which no palette dims."""

    def __init__(self, parent: QWidget, title: str, kinds: str) -> None:
        super().__init__(parent, title)
        self.setOptions(QFileDialog.Option.DontUseNativeDialog | QFileDialog.Option.ReadOnly)
        self.setFileMode(QFileDialog.FileMode.ExistingFile)
        self.setNameFilter(self._with_packed(kinds))
        self._icons = _Icons()
        self.setIconProvider(self._icons)
        self.setViewMode(QFileDialog.ViewMode.List)
        self.setLabelText(QFileDialog.DialogLabel.LookIn, f"{title}, in")  # at night it has no title bar
        self.setSizeGripEnabled(False)
        for button in self.findChildren(QPushButton):
            button.setIcon(QIcon())
            button.setIconSize(QSize(0, 0))
        self.resize(820, 500)
        for box in self.findChildren(QComboBox):
            box.setIconSize(QSize(0, 0))
        for splitter in self.findChildren(QSplitter):
            splitter.setSizes([150, 650])
        for edit in self.findChildren(QLineEdit):
            Caret(edit)
        for tool in self.findChildren(QToolButton):
            tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
            tool.setText(_WORDS.get(tool.objectName(), ""))
            tool.setFixedWidth(84)
            tool.setVisible(tool.objectName() in _WORDS)

    def _with_packed(self, kinds: str) -> str:
        """Whatever is read is also read packed."""
        patterns = "".join(f" *{suffix}" for suffix in (".gz", ".bz2", ".zip", ".tgz") if f"*{suffix}" not in kinds)
        return re.sub(r"(?<!\(\*)\)(?=;;|$)", f"{patterns})", kinds)

    def open(self) -> None:  # type: ignore[override]
        frame_for_palette(self)
        super().open()

    def ask(self, take: Callable[[Path], object]) -> None:
        """Open it, for this one time."""
        self._ask(lambda paths: take(paths[0]))

    def ask_for_several(self, take: Callable[[list[Path]], object]) -> None:
        self.setFileMode(QFileDialog.FileMode.ExistingFiles)
        self._ask(take)

    def _ask(self, take: Callable[[list[Path]], object]) -> None:
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.filesSelected.connect(lambda names: take([Path(name) for name in names]))
        self.open()


class SaveDialog(OpenDialog):
    """`name` is the one proposed; its suffix is added to a name that has none."""

    def __init__(self, parent: QWidget, title: str, kinds: str, name: str) -> None:
        super().__init__(parent, title, kinds)
        self.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        self.setFileMode(QFileDialog.FileMode.AnyFile)
        self.setOption(QFileDialog.Option.DontConfirmOverwrite)  # the stock question has a bright icon
        self.setDefaultSuffix(name.rpartition(".")[2])
        self.selectFile(name)
        for button in self.findChildren(QPushButton):
            button.setIconSize(QSize(0, 0))

    def _with_packed(self, kinds: str) -> str:
        return kinds

    def accept(self) -> None:
        chosen = self.selectedFiles()
        if chosen and Path(chosen[0]).is_file():
            answers = QMessageBox.StandardButton
            words = f"{Path(chosen[0]).name} exists. Replace it?"
            box = question_box(self, self.windowTitle(), words)
            box.setStandardButtons(answers.Yes | answers.No)
            for button in box.buttons():
                button.setIcon(QIcon())
            if box.exec() != answers.Yes:
                return
        super().accept()
