"""The inversion scene, the pole, the algorithm's panel, presentation and help."""

import re
from itertools import combinations

import numpy as np
import pytest
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QImage
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QTextBrowser

from sphcov_gui.engine.recursion.inversion import invert
from sphcov_gui.engine.recursion.nodes import Node
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Source
from sphcov_gui.model.walk.steps import Stage
from sphcov_gui.scene.figures.teaching.inversion import distance_product
from sphcov_gui.scene.lesson_cameras import facing_camera, wide_camera
from tests.ui.driver import wait_until


def test_a_product_is_called_equal_to_one_only_if_it_is():
    assert [distance_product(near, 1 / near) for near in (1.6, 0.04216)] == ["1.6 × 0.625 = 1", "0.0422 × 23.7 ≈ 1"]


def rerun(ui):
    recheck = ui.window.teach.pole.recheck
    wait_until(lambda: not recheck.waiting)
    ui.settle()
    return recheck.line.text() if recheck.line.isVisible() else ""


@pytest.mark.parametrize("file", ["one_hole.csv", "circle_gap.csv"])
def test_watch_the_inversion_and_drag_the_point_and_the_pole(ui, file):
    session, controls, left = ui.session, ui.window.teach.inversion, ui.left
    ui.open_example(file)
    session.set_look(lamp=False)
    ui.click("view.inversion")
    frames = []
    for tick in (0, 50, 100):
        controls.slider.setValue(tick)
        ui.settle()
        frames.append(ui.pixels(left))
    assert all((np.abs(frames[1] - other).max(axis=2) > 30).mean() > 0.01 for other in frames[::2])

    start = ui.position(left, left.view.figure.ray_point())
    ui.drag(left, start, start + QPointF(30, 110))
    ui.settle()
    near = np.linalg.norm(session.probe - session.pole)
    assert distance_product(near, 1 / near) in ui.labels(left) and near > 0.8
    assert f"point, distance {near:.3g}" in ui.labels(left)
    start = ui.position(left, invert(session.probe, session.pole))
    ui.drag(left, start, start + QPointF(50, 0))
    assert (ui.position(left, invert(session.probe, session.pole)) - start).x() == pytest.approx(50, abs=1)
    before = ui.position(ui.right, session.probe).x()
    ui.key("Alt+Shift+Left")
    assert ui.position(ui.right, session.probe).x() < before - 3

    pole, top = session.pole, ui.position(left, session.pole)
    ui.drag(left, top, top + QPointF(-70, 40))
    ui.settle()
    assert session.pole @ pole < 0.95 and not session.modified
    assert (ui.position(left, session.pole) - top).manhattanLength() < 1  # the scene has righted itself

    session.set_look(animate=True)
    ui.click("inversion.play")
    wait_until(lambda: 0.02 < session.look.progress < 1)
    controls.slider.setValue(0)
    assert not controls.animator.running
    session.set_look(animate=False)
    ui.key("Shift+I")
    assert session.look.progress == 1


def test_every_frame_is_right_as_the_pole_crosses_a_rim(ui):
    """Each pixel is taken back to the sphere and tested there, near the one place where a chart's axes spin."""
    session, views = ui.session, ui.window.view_pair.views
    center, angle = np.array([0.25, -0.25, -0.93]), 30
    session.open(Document.of([center], angle), Source(), pole=np.array([-0.7, 0.5, -0.5]))
    center = session.document.centers[0]
    session.set_look(labels=False)
    ui.settle()
    views.restore(facing_camera(views.left, center), wide_camera(session, 2.5))
    grid = np.stack(np.meshgrid(np.arange(-200, 200, 16), np.arange(-200, 200, 16)), -1).reshape(-1, 2)
    seen = []

    def check():
        ui.settle()
        figure, picture = views.right.figure, views.right.blank()
        points = np.array([figure.under(picture, pixel) for pixel in grid])
        depth = np.degrees(np.arccos(points @ center)) - angle
        at = (grid * [1, -1] + picture.half) * ui.right.devicePixelRatioF()
        red = ui.red(ui.right)[at[:, 1].astype(int), at[:, 0].astype(int)]
        assert np.mean((red == (depth > 0))[np.abs(depth) > 1]) > 0.98
        assert (picture.camera.span, *picture.camera.center) == (2.5, 0, 0, 0)
        across = session.level.node.chart.axes @ center @ picture.camera.axes[:2, :2].T
        seen.append((bool(session.level.node.images.is_exterior[0]), across / np.linalg.norm(across)))

    start, end = ui.position(ui.left, session.pole), ui.position(ui.left, center)
    ui.drag(ui.left, start, start + (end - start) * 0.85, each_move=check, moves=14)
    outside = [each for each, _ in seen]
    assert outside == sorted(outside) and outside[-1] and not outside[0]
    assert min(bearing @ seen[0][1] for _, bearing in seen) > 0.995  # the image does not swing round

    aside = session.pole - (session.pole @ center) * center
    for miss in (1e-3, 1e-7, 0, -1e-12, -1e-7, -1e-3):
        turn = np.radians(angle) + miss
        ui.window.teach.pole.drag_to(np.cos(turn) * center + np.sin(turn) * aside / np.linalg.norm(aside))
        check()


def test_the_verdict_is_run_again_from_each_new_pole(ui, monkeypatch):
    session = ui.session
    home = session.pole
    assert rerun(ui) == ""
    before = ui.position(ui.left, home)
    ui.key("Alt+Right")
    assert ui.position(ui.left, session.pole).x() > before.x() + 3
    assert rerun(ui) == "Tried 2 poles: the hole remains"
    ui.menu("View", "Pole", "Reset the pole")
    assert session.pole == pytest.approx(home) and rerun(ui) == ""

    ui.open_example("circle_covered.csv")
    start = ui.position(ui.left, session.pole)
    goal = ui.position(ui.left, [-session.pole[1], session.pole[0]])
    ui.drag(ui.left, start, goal)
    assert (ui.position(ui.left, session.pole) - goal).manhattanLength() < 2
    assert "covered from each" in rerun(ui)
    monkeypatch.setattr(Node, "covered", lambda *_: False)
    ui.key("Alt+Left")
    assert "the verdicts differ" in rerun(ui)


def test_turn_the_three_sphere_and_take_the_pole_into_a_ball(ui):
    session, right = ui.session, ui.right.view
    ui.open_example("cell24_47.csv")
    session.select(0)
    ui.click("pole.turning")
    ui.settle()
    panel, document = ui.window.teach.pole.rotation_panel, session.document
    points = np.random.default_rng(0).normal(size=(5, 4))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    for control, plane in zip(panel.planes, [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]], strict=True):
        turned = points.copy()
        turned[:, plane] = points[:, plane] @ [[np.cos(np.pi / 6), 0.5], [-0.5, np.cos(np.pi / 6)]]
        expected = right.figure.place(turned) @ right.camera.axes.T
        control.setValue(30)
        assert right.figure.place(points) @ right.camera.axes.T == pytest.approx(expected, abs=1e-5)
        control.setValue(0)

    radii = []
    for tick in (-120, -40, -5, 0, 5, 40, 180):
        panel.across.setValue(tick)
        ui.settle()
        images = session.level.node.images
        radii.append(images.radii[0])
        assert tick == 0 or images.is_exterior[0] == (tick > 0) == ("inside" in panel.where.text())
    assert np.all(np.diff(radii[:4]) > 0) and np.all(np.diff(radii[3:]) < 0) and radii[3] > 1e3
    assert "covered from each" in rerun(ui) and session.document is document
    ui.open_example("one_hole.csv")
    assert not panel.isVisible()


def test_turning_keeps_the_ball_readable_and_gives_the_view_back(ui):
    ui.open_example("four_D_85.csv")
    right = ui.right.view
    before = right.camera
    ui.key("T")
    assert right.picture().globe.radius > 0.3 * min(right.size) / 2
    ui.key("T")
    assert right.camera is before
    ui.key("T")
    sizes = []
    for tick in (-190, -140, -90, -40):
        ui.window.teach.pole.rotation_panel.across.setValue(tick)
        ui.settle()
        globe = right.picture().globe
        sizes.append(globe.radius)
        assert abs(np.linalg.norm(globe.center[:2]) - globe.radius) < min(right.size) / 2
    assert sizes == sorted(sizes) and sizes[0] > 60
    ui.key("T")
    assert right.camera.span == right.figure.home(right.blank()).span


def test_the_centres_overlay_goes_to_its_disc_and_overprints_nothing(ui):
    ui.session.select(0)
    ui.menu("View", "Show in", "Angle where")
    ui.menu("View", "Show in", "Centres")
    ui.settle()
    assert ui.session.level.node.images.radii[0] * ui.right.view.blank().scale > 120
    assert {"1", "centre of the disc", "image of the cap's centre"} <= set(ui.labels(ui.right))
    for widget in (ui.left, ui.right):
        for a, b in combinations(widget.view.picture().labels, 2):
            wide = 0.3 * (a.size * len(a.text) + b.size * len(b.text))
            assert abs(a.x - b.x) > wide or abs(a.y - b.y) > 0.55 * (a.size + b.size), (a.text, b.text)


def test_the_algorithm_follows_the_clicker_and_fits_a_presentation(ui):
    window, session = ui.window, ui.session
    ui.key("Ctrl+4")
    ui.key("F5")
    ui.settle()
    assert window.isFullScreen() and session.look.large
    assert not any(part.isVisible() for part in (window.menuBar(), window.levels, window.side_panel))
    ui.key("Ctrl+4")
    panel, lines, formulas = window.side_panel.page("algorithm"), [], set()
    while not session.walk.at_end:
        ui.key("PgDown")
        ui.settle()
        lines.append(panel.current)
        formulas.add(panel.formula.lines)
        assert window.minimumSizeHint().width() <= 1366 and window.minimumSizeHint().height() <= 768
    assert list(dict.fromkeys(lines)) == ["invert", "rim", "caps", "sweep", "lift", "point"]
    assert len(formulas) == len(lines)
    for theme, ink in (("dark", np.greater), ("light", np.less)):
        window.appearance.choose(theme)
        ui.settle()
        image = panel.formula.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
        grey = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
        assert 0.005 < ink(grey, 128).mean() < 0.3
    ui.key("PgUp")
    assert session.walk.step.stage is Stage.LIFT
    ui.key("Esc")
    ui.settle()
    assert not window.isFullScreen() and not session.look.large
    assert all(part.isVisible() for part in (window.menuBar(), window.statusBar(), window.levels, panel))


def test_help_lists_every_shortcut_and_credits_the_paper(ui):
    def read(title):
        ui.menu("Help", title)
        dialog = ui.window.teach.help.dialogs[title]
        wait_until(dialog.isVisible)
        text = dialog.findChild(QTextBrowser).toPlainText()
        QTest.keyClick(dialog, Qt.Key.Key_Escape)
        assert not dialog.isVisible()
        return text

    shortcuts = read("Shortcuts")
    assert all(each.title.replace("&", "") in shortcuts for each in ui.window.commands.table.values() if each.keys)
    assert "F5, F11" in shortcuts and "Drag the pole" in shortcuts
    terms = {"Margin", "Clearance", "Weak spot", "Constellation", "Antipodes", "Section", "Exterior", "Bead"}
    assert terms <= set(read("Glossary").splitlines())
    assert re.search(r"sphcov \d.*Latecki.*General Public License", read("About sphcov"), re.S)


def test_the_pole_is_dragged_in_the_whole_three_sphere(ui):
    ui.open_example("cell24_47.csv")
    ui.session.set_pole(ui.left.view.pick(np.array([60.0, 150.0]), ui.session.pole).point)
    ui.settle()
    start = ui.position(ui.left, ui.session.pole)
    ui.drag(ui.left, start, start + QPointF(25, 10))
    assert (ui.position(ui.left, ui.session.pole) - start - QPointF(25, 10)).manhattanLength() < 3
