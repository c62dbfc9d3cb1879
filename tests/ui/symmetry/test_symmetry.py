import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QToolButton
from scipy.spatial.transform import Rotation

from sphcov_gui import formats
from sphcov_gui.engine import shapes
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import ReadOptions
from sphcov_gui.model.editing.cap_rows import Column
from sphcov_gui.model.storage.loading import Request
from sphcov_gui.ui.files.importing.dialog import ImportDialog
from sphcov_gui.ui.panels.notes import FileNotes
from sphcov_gui.ui.symmetry.dialog import SymmetryDialog
from sphcov_gui.ui.tools.generate import GenerateDialog
from tests.ui.driver import LEFT
from tests.ui.editor.helpers import page
from tests.ui.files.errands import answer, choose_file, dialog, opened

CUBIC = Symmetry.of_rotations("O")


def bunge(quaternions, comment=""):
    angles = Rotation.from_quat(np.roll(quaternions, -1, axis=1)).as_euler("ZXZ", degrees=True) % 360
    return comment + "phi1,Phi,phi2\n" + "".join(",".join(map(repr, row)) + "\n" for row in angles.tolist())


def zone(count=150):
    return CUBIC.fold(shapes.random_centers(4, count, 0))


def test_a_grid_of_one_zone_is_offered_its_group_which_is_applied_only_on_a_click(ui, tmp_path):
    session, notice = ui.session, ui.window.symmetries.suggestion_bar.notice
    opened(ui, tmp_path / "zone.csv", bunge(zone()))
    assert session.document.symmetry.is_antipodal and notice.isVisible()
    offered = notice.text.text()
    QTest.mouseClick(notice.button, LEFT)
    ui.settle()
    radius = 2 * session.analysis.covering_radius_deg
    assert session.document.symmetry == CUBIC and f"{radius:.4g}° with O on the right" in offered
    assert not notice.isVisible() and "of rotation" in ui.banner[1] and "symmetry O" in ui.banner[1]
    ui.type_angle(f"{radius - 0.5:.2f}")
    assert ui.banner[0] == "NOT COVERED" and session.document.angle == pytest.approx(radius / 2 - 0.25, abs=0.01)
    assert "×24" in page(ui, "holes").rows.index(0, 0).data()
    numbers = [int(text) for widget in (ui.left, ui.right) for text in ui.labels(widget) if text.isdecimal()]
    assert numbers and max(numbers) <= 150
    model = page(ui, "caps").model
    assert model.rowCount() == 150 and model.setData(model.index(0, Column.CENTER + 1), "12°")
    assert session.document.terms.to_rotation(session.document.centers[0])[1] == pytest.approx(12)


def test_a_named_group_that_fits_is_offered_alone_and_without_flags(ui, tmp_path):
    opened(ui, tmp_path / "zone.csv", bunge(zone(), "# Symmetry: m-3m, on the right\n"))
    assert [fit.symmetry.name for fit in ui.window.symmetries.suggestion_bar.offers.fits] == ["m-3m"]
    assert ui.window.findChild(FileNotes).text.text().endswith("To apply it, use Edit > Symmetry.")


@pytest.mark.parametrize(("given", "typed", "shown"), [(None, "50", "50"), (25.0, "", "50")])
def test_the_import_dialog_takes_an_angle_of_rotation(ui, tmp_path, given, typed, shown):
    path = tmp_path / "turns.csv"
    path.write_text(bunge(shapes.random_centers(4, 12, 0)))
    ui.window.files.opener.ask_how(Request(path, angle=given))
    importing = dialog(ImportDialog)
    box = importing.form.boxes["angle"]
    QTest.keyClicks(box, typed)
    ui.settle()
    assert (box.accessibleName(), box.text()) == ("Rotation angle (°)", shown)
    assert importing.loaded.document.angle == pytest.approx(25)
    importing.reject()


def test_generate_starts_from_the_open_rotations(ui, tmp_path):
    opened(ui, tmp_path / "zone.csv", bunge(zone(20)))
    ui.session.set_symmetry(Symmetry.of_rotations("D6", "left"))
    ui.menu("Tools", "Generate")
    ui.settle()
    form = dialog(GenerateDialog)
    assert form.kind.currentText().startswith("Rotations") and "D6 on the left" in form.summary.text()
    form.reject()


def test_the_dialog_lists_known_names_for_an_unknown_one_and_applies_a_typed_one(ui, tmp_path):
    opened(ui, tmp_path / "beams.csv", "x,y,z\n0.1,0.3,0.9\n0.5,0.1,0.8\n")
    ui.menu("Edit", "Symmetry")
    asking = dialog(SymmetryDialog)
    for text, expected in (("cubic", "m-3m"), ("m-3m", "48 caps. The covering radius would be")):
        asking.group.lineEdit().selectAll()
        QTest.keyClicks(asking.group, text)
        ui.settle()
        assert expected in asking.outcome.text() and ui.session.document.symmetry is None
    QTest.keyClick(asking.group, Qt.Key.Key_Return)
    ui.settle()
    assert len(ui.session.document.caps) == 96 and ui.session.history.undo_name == "symmetry"


def test_the_import_dialog_takes_a_group_and_the_other_side_is_then_offered(ui, tmp_path):
    path = tmp_path / "inverses.csv"
    angles = Rotation.random(300, random_state=0).as_euler("ZXZ", degrees=True) % [60, 360, 360]  # C6 on the left
    path.write_text(bunge(np.roll(Rotation.from_euler("ZXZ", angles, degrees=True).as_quat(), 1, axis=1)))
    ui.window.files.opener.ask_how(Request(path))
    importing = dialog(ImportDialog)
    QTest.keyClicks(importing.form.boxes["symmetry"], "C6")
    ui.settle()
    assert importing.summary.text() == "300 rotations, with symmetry C6 on the right"
    QTest.mouseClick(importing.open_button, LEFT)
    ui.settle()
    assert ui.session.document.symmetry == Symmetry.of_rotations("C6")
    assert "far better on the left" in ui.window.symmetries.suggestion_bar.notice.text.text()


def test_a_local_grid_is_offered_its_ball_and_a_named_group_is_offered_too(ui, tmp_path):
    notice = ui.window.symmetries.suggestion_bar.notice
    near = np.array([0.6, 0, 0.8, 0]) + 0.05 * np.random.default_rng(0).uniform(-1, 1, (60, 4))
    opened(ui, tmp_path / "local.csv", bunge(near))
    assert "local grid" in notice.text.text() and ui.session.document.region is None
    QTest.mouseClick(notice.button, LEFT)
    ui.settle()
    assert ui.session.analysis.covering_radius_deg < 5
    ui.session.undo()
    opened(ui, tmp_path / "named.csv", "# symmetry: 6/mmm\nx,y,z\n0.1,0.3,0.9\n0.5,0.1,0.8\n")
    assert notice.isVisible() and "names the symmetry 6/mmm" in notice.text.text() and not ui.session.document.symmetry


def test_save_as_writes_one_row_for_each_rotation_and_refuses_other_suffixes(ui, tmp_path):
    opened(ui, tmp_path / "set.csv", bunge(shapes.random_centers(4, 40, 0)))
    centers = ui.session.document.centers
    for name, kind, layout in (("m.csv", "Rotation matrices", "rotation-matrix"), ("r.star", None, "euler-zyz")):
        ui.key("Ctrl+Shift+S")
        choose_file(tmp_path / name, kind)
        ui.settle()
        again = formats.read(tmp_path / name, ReadOptions())
        assert again.terms.rotation == layout and again.degrees is None
        assert np.allclose(np.abs(np.sum(again.table.centers * centers, axis=1)), 1)
    ui.key("Ctrl+Shift+S")
    choose_file(tmp_path / "set.ang")
    assert "cannot write" in answer("OK") and not list(tmp_path.glob("set.ang*"))


def test_the_dialog_takes_a_file_of_matrices(ui, tmp_path):
    (tmp_path / "shift.json").write_text(str([np.roll(np.eye(3), 1, axis=0).tolist()]))
    ui.menu("Edit", "Symmetry")
    asking = dialog(SymmetryDialog)
    QTest.mouseClick(next(each for each in asking.findChildren(QToolButton) if "Matrices" in each.text()), LEFT)
    choose_file(tmp_path / "shift.json")
    ui.settle()
    QTest.keyClick(dialog(SymmetryDialog).group, Qt.Key.Key_Return)
    ui.settle()
    assert ui.session.document.symmetry.order == 3 and tmp_path / "shift.json" in ui.window.context.dialogs.inputs
