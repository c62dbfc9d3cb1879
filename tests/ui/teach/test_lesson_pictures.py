"""What the lessons' pictures say must be true."""

import numpy as np
import pytest

from sphcov_gui.model.lessons.measures import measure
from sphcov_gui.scene.legend_entries import HALF_PLANE, HATCHED
from sphcov_gui.ui.panels import legend
from tests.ui.teach.test_doing import turn_to


def signed_area(corners):
    return np.linalg.det(corners[1:] - corners[0])


def test_the_pictures_agree_with_their_pages(ui):
    # The scale on the axes measures the disc, and the flat view is the mirror image of the lamp's floor.
    player = turn_to(ui, 2, 1)
    player.forward()
    ui.settle()
    ticks = {
        float(label.text): label.x for label in ui.right.picture.labels if label.text.startswith("0.") and label.x > 0
    }
    assert ticks and all(x / value == pytest.approx(ui.right.picture.scale) for value, x in ticks.items())
    lamp, points = ui.left.view.figure, ui.session.level.node.chart.to_sphere([[0, 0], [0.3, 0], [0, 0.3]])
    on_floor = ui.left.picture.project(lamp.image_of(points))[:, :2]
    assert signed_area(on_floor) * signed_area(np.array([ui.right.view.pixel_of(point) for point in points])) < 0
    assert any("mirror image" in text for text in ui.labels(ui.left))

    # A half-plane is not called the exterior of a disc.
    turn_to(ui, 3, 2)
    for present, absent in ((HALF_PLANE, HATCHED), (HATCHED, HALF_PLANE)):
        listed = legend.entries(ui.session, ui.right.view)
        assert present in listed and absent not in listed
        player.forward()
        ui.settle()

    # The flat triangles have their true shape.
    turn_to(ui, 7, 4)
    n, p, v, t, q = (dots.centers[0, :2] for dots in ui.right.picture.dots)
    assert set("NPVTQ") <= set(ui.labels(ui.right)) and (n[1], v[1]) == pytest.approx((t[1], q[1]))
    assert np.linalg.norm([t - n, v - q], axis=1) == pytest.approx(np.linalg.norm([t - p, v - p], axis=1))
    angle = np.degrees(np.arccos((p - v) @ (q - v) / ((p - v) @ (p - v))))
    assert angle == pytest.approx(measure(ui.session, "apex 1"))

    # A point on a rim is not called uncovered.
    turn_to(ui, 5, 3)
    assert "point in no other cap" in ui.labels(ui.left)
    player.forward()
    ui.settle()
    assert "uncovered point" not in ui.labels(ui.left) + ui.labels(ui.right)

    # The band on a rim is in front of the whole sphere, so that no part of its width can dip under the surface.
    turn_to(ui, 4, 4)
    picture = ui.left.picture
    band = next(lines for lines in picture.lines if lines.square)
    assert band.ends[..., 2].min() > picture.globe.center[2] + picture.globe.radius
