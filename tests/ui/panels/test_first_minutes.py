"""What a new user meets: the start page, the toolbar, the verdict with its notes, the legend and the View menu."""

import numpy as np
import pytest
from PyQt6.QtGui import QGuiApplication
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QFileDialog, QMenu, QToolButton

from sphcov_gui.engine import shapes
from sphcov_gui.formats import ReadOptions
from sphcov_gui.model.examples import examples
from sphcov_gui.ui.files.gallery import Gallery
from sphcov_gui.ui.shared.icons import ICONS
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import Notice
from tests.ui.driver import LEFT, wait_until


def opened(ui, path, rows):
    np.savetxt(path, rows, delimiter=",", header="x,y,z", comments="")
    ui.window.files.open_path(path)
    ui.settle()


def press(holder, name):
    button = next(
        each for each in holder.findChildren(QToolButton) if each.accessibleName() == name and each.isVisible()
    )
    QTest.mouseClick(button, LEFT)


def test_the_start_page_offers_three_ways_and_recent_files_beside_the_hole(ui, tmp_path):
    window, page = ui.window, ui.window.files.start_page
    opened(ui, tmp_path / "<b>mine.csv", shapes.octahedron())
    window.files.start(None, ReadOptions(), None)
    ui.settle()
    assert page.panel.isVisible() and (ui.session.document.dimension, ui.banner[0]) == (4, "NOT COVERED")
    assert all(view.width() > 450 and ui.red_near(view, ui.session.level.point) for view in (ui.left, ui.right))
    press(page.panel, "<b>mine.csv")
    ui.settle()
    assert ui.session.source.name == "<b>mine.csv" and not page.panel.isVisible() and window.levels.isVisible()

    ui.click("view.start")
    ui.settle()
    press(page.panel, "Open a file")
    window.findChild(QFileDialog).reject()
    press(page.panel, "Explore an example")
    tiles = window.findChild(Gallery).list
    ui.settle()
    QTest.mouseClick(tiles.viewport(), LEFT, pos=tiles.visualItemRect(tiles.item(4)).center())
    ui.settle()
    assert ui.session.source.name == examples()[4].title
    ui.click("view.start")
    ui.settle()
    press(page.panel, "Learn inversion")
    wait_until(lambda: ui.session.in_lesson)
    assert not page.panel.isVisible()


def test_icons_exist_tips_name_their_keys_and_view_is_short_with_radio_items(ui):
    commands = ui.window.commands
    for name, command in commands.table.items():
        picture = command.icon() if callable(command.icon) else command.icon
        assert not picture or (ICONS / f"{picture}.svg").is_file(), name
    for button in ui.window.toolbar.findChildren(QToolButton) + ui.window.step_bar.findChildren(QToolButton):
        assert not button.icon().pixmap(18).isNull(), button.objectName()
        if (command := commands.table.get(button.objectName())) and command.keys:
            assert f"({commands.key_of(command.name)})" in button.toolTip()
    assert len([action for action in commands.menus["View"].actions() if not action.isSeparator()]) <= 13
    for example in ("one_hole.csv", "four_D_85.csv"):
        ui.open_example(example)
        for choice in ("views", "page", "picture", "coloring", "theme"):
            actions = [commands.action(name) for name, command in commands.table.items() if command.choice == choice]
            assert sum(commands.table[action.objectName()].checked() for action in actions) == 1, choice
            assert all(action.actionGroup().isExclusive() for action in actions)
    for menu in ui.window.findChildren(QMenu):
        letters = [text[text.index("&") + 1].lower() for action in menu.actions() if "&" in (text := action.text())]
        assert len(letters) == len(set(letters)), menu.title()


def test_with_no_angle_the_radius_leads_and_notes_take_no_room_from_the_views(ui, tmp_path):
    notes, banner, height = ui.window.notes, ui.window.banner, ui.left.height()
    opened(ui, tmp_path / "near.csv", shapes.icosahedron() * 0.9999993)
    assert ui.banner[0] == "Covering radius 37.37737°" and banner.headline.property("verdict") == "radius"
    assert not notes.text.isVisible() and notes.button.text() == "Notes: 2"
    ui.click("view.notes")
    assert "unit length" in notes.popup.text
    notes.popup.hide()
    ui.type_angle("37")
    assert ui.banner == ("NOT COVERED", "The sphere has 20 holes, the worst 0.377° deep between caps 1, 3 and 9.")
    ui.click("view.details")
    assert "37.3773681°" in banner.popup.text
    press(banner.popup, "Copy the verdict and these details")
    assert "Holes: 20" in QGuiApplication.clipboard().text() and not banner.popup.isVisible()

    ui.session.mark_saved(ui.session.source, ui.session.document)
    opened(ui, tmp_path / "uneven.csv", shapes.icosahedron() * np.arange(1, 13)[:, None])
    assert notes.text.isVisible() and "from 1 to 12" in notes.text.text() and ui.left.height() == height
    heights = []
    for text in ("one", "two"):
        ui.window.context.places.add(Place.UNDER_VERDICT, notice := Notice("Dismiss"))
        notice.offer(text, "Do it", print)
        ui.settle()
        heights.append(ui.left.height())
    assert heights[0] == heights[1]


def test_either_view_fills_the_window_and_a_survey_opens_in_one(ui):
    width = ui.left.width()
    for side, view, other in (("right", ui.right, ui.left), ("left", ui.left, ui.right)):
        press(ui.window.view_pair, f"Let the {side} view fill the window")
        ui.settle()
        assert view.width() > 2.2 * width and not other.isVisible() and ui.red_near(view, ui.session.level.point)
        ui.key("Alt+0")
        ui.settle()
        assert ui.left.width() == width
    ui.open_example("survey.csv")
    assert ui.left.width() > 2.2 * width and not ui.right.isVisible()
    ui.key("Right")
    ui.settle()
    assert ui.right.isVisible()


@pytest.mark.parametrize(
    ("example", "left", "right"),
    [("one_hole.csv", {"red", "pole"}, {"red", "hatched"}), ("four_D_85.csv", {"bead", "red", "pole"}, {"red"})],
)
def test_the_legend_explains_what_is_drawn(ui, example, left, right):
    def symbols():
        return [{entry.symbol for entry in legend.boxes()} for legend in ui.window.view_pair.legends]

    ui.open_example(example)
    assert left <= symbols()[0] and right <= symbols()[1]
    ui.type_angle("60")
    assert "red" not in symbols()[0] | symbols()[1]
    ui.menu("View", "Show in", "Legend")
    assert not ui.window.view_pair.legends[0].isVisible()


def test_a_model_is_saved_from_the_file_menu(ui, tmp_path):
    ui.menu("File", "Export", "Save a 3D model")
    dialog = ui.window.findChild(QFileDialog)
    dialog.selectFile(str(tmp_path / "caps.glb"))
    dialog.accept()
    ui.settle()
    assert (tmp_path / "caps.glb").read_bytes()[:4] == b"glTF"
