"""The one object that says which palette is in use, and dresses the whole application in it."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from shipguide.gui.palette import SMALL_PX, Palette, font, mixed, palettes

NIGHT = "Night"
PALETTE_PROPERTY = "paletteName"  # of the window


class Theme(QObject):
    """Stock widgets follow through the style sheet; one that paints itself reads `palette` and heeds `changed`."""

    changed = Signal()

    def __init__(self, window: QWidget, name: str = "Day") -> None:
        super().__init__(window)
        self._window = window
        self.palette = palettes()[name]
        QApplication.setFont(font())
        self.select(name)

    def select(self, name: str) -> None:
        self.palette = palettes()[name]
        QApplication.setPalette(_qt_palette(self.palette))
        if hasattr(hints := QApplication.styleHints(), "setColorScheme"):  # Qt 6.8; title bars follow where they can
            hints.setColorScheme(Qt.ColorScheme.Light if name == "Day" else Qt.ColorScheme.Dark)
        QToolTip.setPalette(_qt_palette(self.palette))
        self._window.setProperty(PALETTE_PROPERTY, name)
        self._window.setStyleSheet(_style_sheet(self.palette))
        self.changed.emit()


def _qt_palette(p: Palette) -> QPalette:
    role = QPalette.ColorRole
    result = QPalette(QColor(p.panel), QColor(p.background))
    for colour, roles in (
        (p.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.BrightText)),
        (p.panel, (role.Base, role.AlternateBase, role.ToolTipBase)),
        (p.frame, (role.Light, role.Midlight, role.Mid, role.Dark, role.Shadow)),
        (p.accent, (role.Highlight, role.Link, role.Accent)),
        (p.on_accent, (role.HighlightedText,)),
        (p.secondary, (role.PlaceholderText,)),
    ):
        for each in roles:
            result.setColor(each, QColor(colour))
    return result


def _style_sheet(p: Palette) -> str:
    line, hover = mixed(p.background, p.frame, 0.55), mixed(p.panel, p.accent, 0.14)
    # At night a filled button would be the brightest thing on the screen.
    down, on_down = (mixed(p.panel, p.accent, 0.2), p.accent) if p.name == NIGHT else (p.accent, p.on_accent)
    return f"""
    QWidget {{ color: {p.text}; outline: none; }}
    QMainWindow, QDialog {{ background: {p.background}; }}
    QDialog {{ border: {2 * (p.name == NIGHT)}px solid {p.frame}; }}
    QScrollArea, QScrollArea > QWidget, QScrollArea > QWidget > QWidget {{ background: transparent; border: none; }}
    QFrame[role="card"] {{ background: {p.panel}; border: 1px solid {line}; border-radius: 8px; }}
    QFrame[role="banner"] {{ background: {p.panel}; border: 2px solid {p.frame}; border-radius: 8px; }}
    QFrame[tone="acceptable"] {{ background: {mixed(p.panel, p.accent, 0.10)}; border-color: {p.accent}; }}
    QFrame[tone="avoid"] {{ background: {mixed(p.panel, p.alarm, 0.12)}; border-color: {p.alarm}; }}
    QFrame[tone="over"] {{ background: {mixed(p.panel, p.over, 0.10)}; border-color: {p.over}; }}
    QFrame[tone="fault"] {{ background: {mixed(p.panel, p.warning, 0.12)}; border-color: {p.warning}; }}
    QFrame[tone="caution"] {{ background: {mixed(p.panel, p.caution, 0.16)}; border-color: {p.caution}; }}
    QFrame[tone="marginal"] {{ background: {mixed(p.panel, p.marginal, 0.5)}; border: 3px dashed {p.warning}; }}
    QLabel[role="heading"] {{ color: {p.secondary}; font-size: {SMALL_PX}px; font-weight: bold; }}
    QLabel[role="quiet"] {{ color: {p.secondary}; font-size: {SMALL_PX}px; }}
    QLabel[role="small"] {{ font-size: {SMALL_PX}px; }}
    QLabel[role="notice"] {{ color: {p.accent}; font-size: {SMALL_PX}px; font-weight: bold; }}
    QLabel[role="figure"] {{ font-size: 18px; font-weight: bold; }}
    QLabel[role="verdict"] {{ font-size: 26px; font-weight: bold; }}
    QLabel[role="reason"] {{ font-size: 18px; }}
    QPushButton, QToolButton, QLineEdit, QComboBox {{
        background: {p.panel}; border: 1px solid {p.frame}; border-radius: 6px; min-height: 32px; padding: 0 8px;
        selection-background-color: {down}; selection-color: {on_down};
    }}
    QLineEdit {{ placeholder-text-color: {mixed(p.panel, p.secondary, 0.8)}; }}
    QPushButton {{ padding: 0 14px; }}
    QPushButton:hover, QToolButton:hover, QComboBox:hover {{ background: {hover}; }}
    QPushButton:checked {{ background: {down}; border-color: {p.accent}; color: {on_down}; }}
    QPushButton:focus, QLineEdit:focus, QComboBox:focus {{ border: 2px solid {p.text}; min-height: 30px; }}
    QPushButton:disabled, QComboBox:disabled, QToolButton:disabled {{ color: {p.frame}; }}
    QLineEdit:disabled {{ background: {p.background}; border-color: {line}; font-weight: bold; }}
    QPushButton[role="step"] {{ padding: 0; font-size: 18px; border-color: {line}; background: {p.background}; }}
    QPushButton[role="step"]:hover {{ background: {hover}; }}
    QPushButton[role="alternative"] {{ border-color: {p.accent}; color: {p.accent}; font-weight: bold; }}
    QPushButton[role="least bad"] {{ border: 1px dashed {p.text}; }}
    QPushButton[role="plain"], QPushButton[role="tab"], QPushButton[role="section"] {{
        background: transparent; border-color: transparent; color: {p.secondary};
    }}
    QPushButton[role="tab"] {{ font-weight: bold; border-radius: 0; }}
    QPushButton[role="tab"]:checked {{ color: {p.text}; border-bottom: 3px solid {p.accent}; min-height: 30px; }}
    QPushButton[role="section"] {{ border-top-color: {line}; border-radius: 0; min-height: 40px; }}
    QPushButton[role="plain"]:hover, QPushButton[role="section"]:hover {{ background: {hover}; }}
    QPushButton[role="plain"]:focus, QPushButton[role="tab"]:focus {{ border-color: {p.text}; }}
    QPushButton[role="section"]:focus {{ border-color: {p.text}; min-height: 38px; }}
    QPushButton[role="chip"] {{ padding: 0 10px; }}
    QPushButton[role="small chip"] {{ padding: 0 4px; font-size: {SMALL_PX}px; }}
    QPushButton[role="small chip"]:checked {{ background: {hover}; color: {p.accent}; }}
    QPushButton::menu-indicator {{ image: none; width: 0; }}
    QCheckBox {{ min-height: 34px; spacing: 10px; }}
    QCheckBox:focus {{ text-decoration: underline; }}
    QCheckBox::indicator, QMenu::indicator {{
        width: 16px; height: 16px; border: 2px solid {p.secondary}; border-radius: 4px; background: {p.panel};
    }}
    QCheckBox::indicator:checked, QMenu::indicator:checked {{ background: {p.accent}; border-color: {p.accent}; }}
    QMenu::indicator {{ left: 8px; }}
    QMenu::item {{ padding: 9px 18px 9px 14px; }}
    QMenu::item:selected {{ background: {hover}; color: {p.text}; }}
    QMenu::item:disabled {{ color: {p.frame}; }}
    QTableView {{ gridline-color: {line}; }}
    QTableCornerButton::section {{ background: {p.background}; border: none; }}
    QComboBox {{ combobox-popup: 0; padding-right: 24px; }}
    QComboBox::drop-down {{ border: none; width: 0; }}
    QAbstractItemView, QMenu, QToolTip {{
        background: {p.panel}; color: {p.text}; border: 1px solid {p.frame};
        selection-background-color: {down}; selection-color: {on_down};
    }}
    QComboBox QAbstractItemView::item {{ min-height: 32px; padding: 0 6px; }}
    QSplitter::handle {{ background: {p.background}; }}
    QHeaderView::section {{ background: {p.background}; border: none; padding: 4px; }}
    QProgressBar {{ background: {line}; border: none; border-radius: 3px; max-height: 6px; }}
    QProgressBar::chunk {{ background: {p.accent}; border-radius: 3px; }}
    QScrollBar {{ background: {p.background}; border: none; }}
    QScrollBar:vertical {{ width: 12px; }}
    QScrollBar:horizontal {{ height: 12px; }}
    QScrollBar::handle {{ background: {p.frame}; border-radius: 5px; min-height: 28px; min-width: 12px; }}
    QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
    QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
    """
