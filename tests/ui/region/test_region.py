import csv
import subprocess
import sys

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

from sphcov_gui import formats
from sphcov_gui.engine import Region
from sphcov_gui.formats import Terms
from sphcov_gui.model.editing.cap_rows import Column
from tests.ui.driver import LEFT, wait_until
from tests.ui.editor.helpers import CTRL, cells, click_cell, enter, page
from tests.ui.files.errands import answer, choose_file, opened

EARTH = Terms("lon-lat", "km")


def towns(reach=400):
    """Stations 5° apart. They cover their own box from 393 km."""
    rows = [f"=S{lat}/{lon},{lat},{lon},{reach}\n" for lat in range(0, 25, 5) for lon in range(10, 35, 5)]
    return "label,lat_deg,lon_deg,cap_radius_km\n" + "".join(rows)


def click(ui, button):
    assert button.isVisible() and button.isEnabled()
    QTest.mouseClick(button, LEFT)
    ui.settle()


def test_the_offer_is_taken_in_one_click_undone_and_kept_through_a_reload(ui, tmp_path):
    path, offer = opened(ui, tmp_path / "towns.csv", towns()), ui.window.regions.suggestion_bar.notice
    assert ui.session.document.region is None and ui.banner[0] == "NOT COVERED" and ui.red(ui.left).any()
    click(ui, offer.button)
    assert ui.banner[0] == "COVERED" and "region (hull of the centres)" in ui.banner[1] and not offer.isVisible()
    assert not ui.red(ui.left).any() and not ui.red(ui.right).any()
    ui.key("Ctrl+Z")
    ui.settle()
    assert ui.banner[0] == "NOT COVERED" and offer.isVisible()
    ui.key("Ctrl+Y")
    ui.settle()
    path.write_text(towns(380))
    wait_until(lambda: ui.banner[0] == "NOT COVERED", 30)
    assert "region (hull" in ui.banner[1] and " km deep between caps" in ui.banner[1] and "(=S" in ui.banner[1]


def test_the_page_sets_adds_removes_and_explains_what_it_refuses(ui, tmp_path):
    opened(ui, tmp_path / "towns.csv", towns())
    region = page(ui, "region")
    (west, east), (south, north) = region.form.bounds
    for entry, text in ((west, "10"), (east, "30 E"), (south, "20")):
        entry.setText(text)
    enter(ui, "0", north)
    assert "empty" in region.problem.text() and ui.session.document.region is None
    south.setText("0")
    enter(ui, "20", north)
    assert (
        ui.banner[0] == "COVERED" and "lat 0° to 20°, lon 10° to 30°" in ui.banner[1] and "km²" in region.summary.text()
    )

    region.shape.setCurrentText("Cap")
    region.form.center.setText("50 N, 20 E")
    region.form.radius.setText("100")
    click(ui, region.add)
    assert ui.banner[0] == "NOT COVERED" and "+ within 100 km of lat 50°, lon 20°" in ui.banner[1]
    click(ui, region.remove)
    assert ui.session.document.region == Region.box((10, 30), (0, 20))

    region.shape.setCurrentText("Polygon from a file")
    (tmp_path / "bow.csv").write_text("lon,lat\n10,0\n20,10\n20,0\n10,10\n")
    (tmp_path / "ell.csv").write_text("lon,lat\n12,2\n28,2\n28,8\n18,8\n18,18\n12,18\n")
    enter(ui, str(tmp_path / "bow.csv"), region.form.path)
    assert "cross" in region.problem.text() and "unchanged" in region.problem.text()
    click(ui, region.form.browse)
    choose_file(tmp_path / "ell.csv")
    wait_until(lambda: "polygon of 6 corners" in ui.banner[1], 30)

    ui.key("Ctrl+N")
    assert "as a project, to keep its region" in answer("Save")
    choose_file(tmp_path / "towns.sphcov")
    wait_until(lambda: not len(ui.session.document), 30)
    ui.window.files.open_path(tmp_path / "towns.sphcov")
    ui.settle()
    assert ui.banner[0] == "COVERED" and "polygon of 6 corners" in ui.banner[1] and "km" in ui.banner[1]


def test_a_box_and_a_cap_are_dragged_out_in_either_view(ui, tmp_path):
    opened(ui, tmp_path / "towns.csv", towns())

    def drag(widget, start, end, **how):
        ui.settle()
        ui.drag(widget, *(ui.position(widget, EARTH.from_pair(pair)) for pair in (start, end)), **how)
        ui.settle()

    ui.menu("Edit", "Region", "Drag out a box")
    drag(ui.left, (26, 4), (13, 17))
    (box,) = ui.session.document.region.parts
    assert [*box.lon, *box.lat] == pytest.approx([13, 26, 4, 17], abs=0.6) and ui.banner[0] == "COVERED"
    ui.menu("Edit", "Region", "Drag out a cap")
    drag(ui.right, (20, 10), (20, 18), modifiers=CTRL)
    assert ui.session.document.region.parts[1].degrees == pytest.approx(8, abs=0.6)
    before = ui.session.document
    drag(ui.left, (26, 4), (13, 17))  # the next drag turns the sphere again
    assert ui.session.document is before
    ui.key("Ctrl+Z")
    ui.key("Ctrl+Z")
    assert ui.session.document.region is None


def test_the_files_own_terms_are_shown_typed_and_saved(ui, tmp_path):
    opened(ui, tmp_path / "towns.csv", towns())
    assert ui.window.angle.box.text() == "400.000 km"
    ui.type_angle("96 arcmin")
    assert ui.session.document.angle == pytest.approx(1.6)
    ui.type_angle("5 furlongs")
    assert ui.session.document.angle == pytest.approx(1.6)
    ui.type_angle("380")
    table = page(ui, "caps").table
    assert [cells(table, column)[1] for column in (Column.ANGLE, Column.CENTER, Column.CENTER + 1)] == [
        "380 km",
        "0.000°",
        "15.000°",
    ]
    for column, text in ((Column.CENTER, "1.5 S"), (Column.ANGLE, "410")):
        click_cell(table, 1, column)
        QTest.keyClick(table, Qt.Key.Key_Return)
        enter(ui, text)
    probe = page(ui, "probe")
    enter(ui, "lon 15, lat -1.5", probe.entry)
    assert probe.detail.text().startswith("It is inside cap 2 (=S0/15).") and "km" in probe.detail.text()

    ui.key("Ctrl+Shift+S")
    choose_file(tmp_path / "mine.csv")
    wait_until(lambda: ui.session.source.name == "mine.csv", 30)
    assert (tmp_path / "mine.csv").read_text().splitlines()[2].startswith("15.0,-1.5,410.0,")
    assert formats.read(tmp_path / "mine.csv").terms.unit == "km"


def test_the_list_of_holes_and_a_proof_are_saved(ui, tmp_path):
    opened(ui, tmp_path / "towns.csv", towns(380))
    ui.session.set_region(Region.box((10, 30), (0, 20)))
    places = cells(page(ui, "holes").table, 3)
    ui.click("file.holes")
    choose_file(tmp_path / "holes.csv")
    wait_until((tmp_path / "holes.csv").exists, 30)
    rows = list(csv.DictReader((tmp_path / "holes.csv").read_text().splitlines()))
    assert len(rows) == len(ui.session.analysis.listed_holes) == 16 and rows[0]["cap_labels"].startswith("'=S")
    for row, place in zip(rows, places, strict=True):
        lat, lon = (float(text) for text in place.replace("°", "").split(","))
        assert (lat, lon) == pytest.approx((float(row["lat_deg"]), float(row["lon_deg"])), abs=0.006)
        point = EARTH.from_pair([float(row["lon_deg"]), float(row["lat_deg"])])
        assert EARTH.to_size(np.degrees(ui.session.document.caps.depth(point))) == pytest.approx(float(row["depth_km"]))

    ui.click("repair.grow_all")
    ui.settle()
    assert ui.banner[0] == "COVERED" and EARTH.to_size(ui.session.document.angle) < 400
    ui.menu("File", "Save a proof")
    choose_file(tmp_path / "proof.json")
    command = answer("OK").splitlines()[-1].split()
    assert subprocess.run([sys.executable, "-I", *command[1:]], cwd=tmp_path, capture_output=True).returncode == 0


def test_a_paint_in_the_middle_of_opening_does_not_mix_the_old_caps_with_the_new_region(ui):
    """Showing a widget can resize a view, which Qt then paints at once."""
    ui.open_example("cross5_61.csv")

    def paint():
        ui.left.redraw()
        ui.left.repaint()

    ui.window.runner.changed.connect(paint)
    ui.open_example("survey.csv")
    ui.window.runner.changed.disconnect(paint)
    assert "hole" in ui.labels(ui.left) and not ui.left.stale
