import json
import re

import numpy as np
import pytest

from sphcov_gui.cli.verify.holes import describe
from sphcov_gui.engine import Constellation, Region
from sphcov_gui.engine.holes import one_by_one
from sphcov_gui.formats import Terms
from sphcov_gui.model.text.terms import Wording
from tests.engine.holes.hole_cases import cross, four_d_85, icosahedron, refuse_the_whole_polytope, rotated


def listed(caps, has_angle):
    return describe(caps, Wording(caps.dimension, [""] * len(caps)), has_angle)


def test_caps_are_numbered_from_one_in_both_forms():
    keys, text = listed(four_d_85(), True)
    (hole,) = json.loads(json.dumps(keys, allow_nan=False))["holes"]
    assert (hole["caps"], hole["area"], keys["holes_complete"]) == ([36, 50, 63, 82], None, True)
    assert text.startswith("1 hole. The list is complete.\n  1. 0.0203215° deep, bordered by caps 36, 50, 63, 82, at")


def test_the_printed_point_of_a_pinhole_is_in_it():
    caps = rotated(cross(3, 1e-6))
    keys, text = listed(caps, True)
    assert keys["uncovered_share"] == pytest.approx(
        sum(hole["area"] for hole in keys["holes"]) / (4 * np.pi), rel=1e-9, abs=0
    )
    points = [np.array(row.split(","), float) for row in re.findall(r"\((.*)\)", text)]
    assert len(points) == 8 and all(caps.clearances(point).min() > 0 for point in points)


@pytest.mark.parametrize(("angle", "spare", "title"), [(38, 0.6226319, "No holes"), (0, 0, "covering radius")])
def test_weak_spots_with_and_without_an_angle(angle, spare, title):
    keys, text = listed(icosahedron(angle), angle > 0)
    assert keys["holes"] == [] and title in text and len(text.splitlines()) == 21
    assert [spot["depth_deg"] for spot in keys["weak_spots"]] == pytest.approx([-spare] * 20, abs=1e-7)


def test_an_incomplete_list_says_so(monkeypatch):
    refuse_the_whole_polytope(monkeypatch)
    monkeypatch.setattr(one_by_one, "SECONDS", -1)
    keys, text = listed(cross(5, 1), True)
    assert keys["holes_complete"] is False and "not complete" in text


def test_holes_are_given_in_the_files_own_terms_and_labels():
    caps = Constellation.from_degrees([[0, 0, 1], [1, 0, 0]], [80, 1])
    wording = Wording(
        3, ["north", ""], Terms("lon-lat", "km", body_radius=1000), Region.box(lon=(20, 110), lat=(0, 90))
    )
    keys, text = describe(caps, wording, True)
    (hole,) = json.loads(json.dumps(keys, allow_nan=False))["holes"]
    assert (hole["caps"], hole["labels"], hole["at_edge"]) == ([1], ["north"], True)
    assert keys["uncovered_share"] == pytest.approx(np.sin(np.radians(10)))
    own = hole["in_terms"]
    assert (own["unit"], own["area_unit"], own["point"]["lat"]) == ("km", "km²", pytest.approx(0))
    assert (own["depth"], own["area"]) == pytest.approx((1000 * np.radians(10), 1e6 * hole["area"]))
    assert "174.533 km deep" in text and "cap 1 (north) and the region's edge" in text and "of the region" in text
