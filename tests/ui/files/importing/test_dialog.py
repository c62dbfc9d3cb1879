import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

from sphcov_gui.ui.files.importing.dialog import ImportDialog
from tests.formats import samples
from tests.formats.samples import IDS, KM, LAT, NAMES, NOISE, POINTS, WEST
from tests.ui.driver import LEFT
from tests.ui.files.errands import dialog, no_dialog


def asked(ui, path, text):
    path.write_text(text)
    ui.window.files.open_path(path)
    asking = dialog(ImportDialog)
    ui.settle()
    return asking


def pick(ui, menu, title):
    """Open the menu, and go to the entry with the keys."""
    menu.showPopup()
    QTest.keyClick(menu.view(), Qt.Key.Key_Home)
    for _ in range(menu.count()):
        if menu.view().currentIndex().data() != title:
            QTest.keyClick(menu.view(), Qt.Key.Key_Down)
    QTest.keyClick(menu.view(), Qt.Key.Key_Return)
    ui.settle()
    assert menu.currentText() == title


def roles(asking):
    return [menu.currentText() for menu in asking.table.menus]


def test_roles_and_units_are_chosen_and_remembered(ui, tmp_path):
    asking = asked(ui, tmp_path / "masts.txt", samples.table("", IDS, NAMES, 80 * NOISE[0], LAT, WEST, 2 * KM))
    assert roles(asking) == ["Ignore", "Label", "Ignore", "Latitude", "Longitude", "Ignore"]

    pick(ui, asking.table.menus[2], "x")  # which cannot stand beside angles, nor alone
    assert roles(asking) == ["Ignore", "Label", "x", "Ignore", "Ignore", "Ignore"]
    assert not asking.open_button.isEnabled() and not asking.questions
    pick(ui, asking.table.menus[4], "Longitude")
    assert "must be a latitude" in asking.notes.toPlainText()
    pick(ui, asking.table.menus[3], "Latitude")
    assert np.allclose(asking.loaded.document.centers, POINTS)

    pick(ui, asking.table.menus[5], "Cap size")
    assert "very large for degrees" in asking.questions[0].doubt.question
    pick(ui, asking.form.lists["angle_unit"], "Kilometres")
    QTest.keyClicks(asking.form.boxes["body_radius"], "3185.5044")
    ui.settle()
    assert not asking.questions
    QTest.mouseClick(asking.open_button, LEFT)

    ui.window.files.new()
    ui.menu("File", "Recent files", "1")
    ui.settle()
    document = ui.session.document
    assert no_dialog() and np.allclose(document.centers, POINTS) and np.allclose(document.degrees, 4)
    assert (document.labels, document.terms.pair, document.terms.unit) == (tuple(NAMES), "lon-lat", "km")


def test_an_origin_and_euler_angles_have_controls(ui, tmp_path):
    asking = asked(ui, tmp_path / "room.txt", samples.ASK["off the origin"].text)
    assert np.allclose(asking.loaded.document.centers, POINTS)
    QTest.keyClicks(asking.form.boxes["origin"], "500,500,-1e9")
    ui.settle()
    assert not asking.questions and np.allclose(asking.loaded.document.centers, [0, 0, 1], atol=1e-6)
    QTest.keyClick(asking, Qt.Key.Key_Escape)

    asking = asked(ui, tmp_path / "turns.txt", samples.ASK["Euler angles"].text)
    pick(ui, asking.form.lists["layout"], "Euler angles z, x, z (Bunge)")
    assert roles(asking) == ["Euler angle 1", "Euler angle 2", "Euler angle 3"]
    QTest.keyClick(asking, Qt.Key.Key_Return)
    ui.settle()
    found = ui.session.document.caps.centers
    assert np.allclose((found @ np.roll(samples.QUATERNIONS, 1, axis=1).T).max(axis=1), 1) and len(found) == 48


def test_a_column_that_may_be_the_size_is_asked_about_before_an_angle_is_fitted(ui, tmp_path):
    text = samples.csv("name,lat,lon,Footprint (km)", NAMES, LAT, WEST, KM)
    asking = asked(ui, tmp_path / "towns.csv", text)
    assert "Footprint (km)" in asking.questions[0].doubt.question and np.allclose(asking.loaded.document.degrees, 1)
    asking.questions[0].buttons[1].click()
    ui.settle()
    assert asking.loaded.needs_angle
    QTest.mouseClick(asking.open_button, LEFT)
    ui.settle()
    assert no_dialog() and ui.banner[0].startswith("Covering radius")
