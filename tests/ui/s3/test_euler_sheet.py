"""The zone and the Euler sheet under real clicks."""

import numpy as np
import pytest

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import Terms
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Source
from tests.ui.files.errands import choose_file


def test_the_sheet_is_linked_to_the_zone_and_can_be_exported(ui, tmp_path):
    session, terms = ui.session, Terms(kind="rotations", rotation="euler-zxz")
    document = Document.of(np.random.default_rng(0).normal(size=(40, 4)), None, terms=terms)
    session.open(document.with_symmetry(Symmetry.of_rotations("O")), Source())
    ui.settle()
    ui.click("view.euler")
    ui.settle()
    assert [view.kind.name for view in ui.window.view_pair.views.both] == ["zone", "euler"]

    # The worst gap has the yellow of the end of the colour bar.
    gap = ui.position(ui.right, session.analysis.selected_hole.point)
    x, y = (gap * ui.right.devicePixelRatioF()).toPoint().x(), (gap * ui.right.devicePixelRatioF()).toPoint().y()
    red, green, blue = ui.pixels(ui.right)[y, x]
    assert red > 170 and green > 190 and blue < 120

    # Near a rotation on the sheet, the mouse picks that rotation, and the zone shows the same point.
    near = ui.position(ui.right, session.document.centers[7])
    ui.move(ui.right, near)
    ui.settle()
    assert session.document.numbering.table_row(session.hovered) == 7
    assert session.document.symmetry.zone.contains(session.cursor)
    assert ui.right.view.pixel_of(session.cursor) == pytest.approx(ui.right.view.pixel_of(session.document.centers[7]))
    ui.click_at(ui.right, near)
    ui.settle()
    assert session.selected_row == 7 and "8" in ui.labels(ui.left)

    ui.menu("File", "Export", "Save the right view")
    choose_file(tmp_path / "sheet.svg")
    ui.settle()
    assert "φ2 = 85°" in (tmp_path / "sheet.svg").read_text("utf-8")
    ui.menu("File", "Export", "Save every level")
    choose_file(tmp_path / "levels.pdf")
    ui.settle()
    assert (tmp_path / "levels.pdf").read_bytes().startswith(b"%PDF")
