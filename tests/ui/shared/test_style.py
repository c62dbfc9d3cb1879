import pytest
from PyQt6.QtWidgets import QFileDialog, QToolButton

from tests.ui.files.errands import dialog


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_the_arrows_of_the_file_dialog_stand_out_from_the_background(ui, theme):
    ui.menu("View", "Appearance", theme)
    ui.click("file.open")
    chooser = dialog(QFileDialog)
    background = chooser.palette().base().color().lightnessF()
    for name in ("backButton", "forwardButton", "toParentButton"):
        image = chooser.findChild(QToolButton, name).icon().pixmap(16, 16).toImage()
        colors = [image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height())]
        contrasts = [abs(color.lightnessF() - background) * color.alphaF() for color in colors]
        assert sum(contrast > 0.3 for contrast in contrasts) >= 8, name
    chooser.reject()
