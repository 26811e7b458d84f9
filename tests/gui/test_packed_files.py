import pytest
from PySide6.QtWidgets import QFileSystemModel, QListView, QWidget

from shipguide.gui.widgets.file_dialog import TABLES, OpenDialog, SaveDialog


@pytest.fixture
def parent(qtbot):
    qtbot.addWidget(widget := QWidget())
    return widget


def test_a_dialog_for_opening_lists_packed_files(parent, qtbot, tmp_path):
    for name in ("a.csv", "b.csv.gz", "c.csv.bz2", "d.zip", "e.pdf"):
        (tmp_path / name).write_bytes(b"1")
    dialog = OpenDialog(parent, "Open", TABLES)
    dialog.setDirectory(str(tmp_path))
    dialog.open()
    view = dialog.findChild(QListView, "listView")
    model = dialog.findChild(QFileSystemModel)

    def listed():
        return sorted(model.index(n, 0, view.rootIndex()).data() for n in range(model.rowCount(view.rootIndex())))

    qtbot.waitUntil(lambda: listed() == ["a.csv", "b.csv.gz", "c.csv.bz2", "d.zip"])
    assert dialog.nameFilters()[-1] == "All files (*)"
    dialog.reject()


def test_a_dialog_for_saving_offers_no_packing(parent):
    assert SaveDialog(parent, "Save", "CSV (*.csv)", "log.csv").nameFilters() == ["CSV (*.csv)"]
