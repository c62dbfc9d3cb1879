"""The dialog in which the user picks a built-in example from thumbnails. `make pictures` generates the thumbnails."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QIcon
from PyQt6.QtWidgets import QDialog, QDialogButtonBox, QListView, QListWidget, QListWidgetItem, QWidget

from sphcov_gui.model.examples import Example, examples
from sphcov_gui.resources import ASSETS
from sphcov_gui.ui.shared.icons import icon
from sphcov_gui.ui.shared.widgets import column, tooltip

_PICTURE, _TILE = QSize(124, 124), QSize(172, 184)


def thumbnail(name: str, dark: bool) -> QIcon:
    """Return the thumbnail of a built-in example, or a plain icon if the example has none.

    `name` is the example's file name without its suffix.
    """
    path = ASSETS / "thumbnails" / f"{name}-{'dark' if dark else 'light'}.jpg"
    if not path.is_file():
        return icon("circle-dashed")
    picture = QIcon(str(path))
    picture.addFile(str(path), mode=QIcon.Mode.Selected)  # or Qt would tint it
    return picture


class Gallery(QDialog):
    def __init__(self, parent: QWidget, dark: bool, chosen: Callable[[Example], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Examples")
        self.list = tiles = QListWidget()
        tiles.setAccessibleName("Examples")
        tiles.setObjectName("gallery")
        tiles.setViewMode(QListView.ViewMode.IconMode)
        tiles.setMovement(QListView.Movement.Static)
        tiles.setResizeMode(QListView.ResizeMode.Adjust)
        tiles.setIconSize(_PICTURE)
        tiles.setGridSize(_TILE)
        tiles.setWordWrap(True)
        for example in examples():
            item = QListWidgetItem(thumbnail(Path(example.file).stem, dark), example.title, tiles)
            item.setSizeHint(_TILE - QSize(6, 4))
            item.setTextAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
            item.setToolTip(tooltip(f"{example.group}. {example.about}"))
        tiles.setCurrentRow(0)
        buttons = QDialogButtonBox(self)
        buttons.setStandardButtons(QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        tiles.itemClicked.connect(self.accept)
        self.accepted.connect(lambda: chosen(examples()[tiles.currentRow()]))
        self.setLayout(column(tiles, buttons, margins=(10, 10, 10, 10)))
        self.resize(6 * _TILE.width() + 50, 650)
