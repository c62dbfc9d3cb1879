import json

import numpy as np
import pytest

from sphcov_gui.engine import Constellation, Region, Symmetry, deepest_point
from sphcov_gui.engine.certificate import NotProved, certify, check_certificate, copies

CUBIC = Symmetry.of_rotations("O")
CENTERS = np.random.default_rng(0).normal(size=(8, 4))


def caps(extra_degrees):
    radius = -deepest_point(Constellation.from_degrees(CENTERS, 0), symmetry=CUBIC).margin_deg
    return Constellation.from_degrees(CENTERS, radius + extra_degrees)


@pytest.fixture(params=[True, False], ids=["all listed", "some listed"])
def all_listed(request, monkeypatch):
    monkeypatch.setattr(copies, "MOST_LISTED", 1000 * request.param)
    return request.param


def test_covered_holds_for_the_images_and_for_nothing_less(all_listed):
    text = certify(caps(0.1), symmetry=CUBIC)
    assert (len(json.loads(text)["caps"]) == 8 * 48) == all_listed == ("all the images" in json.loads(text)["scope"])
    assert ("whole sphere" in check_certificate(text).statement) == all_listed
    proved = check_certificate(text, caps(0.1), symmetry=CUBIC)
    assert proved.verdict == "covered" and proved.by_symmetry != all_listed
    for others, group in (caps(-0.1), CUBIC), (caps(0.1), Symmetry.of_rotations("T")), (caps(0.1), None):
        with pytest.raises(NotProved):
            check_certificate(text, others, symmetry=group)


def test_uncovered_is_checked_against_images_that_are_not_listed(all_listed):
    subgroup = Symmetry.of_rotations("C4")
    text = certify(caps(0.1), symmetry=subgroup)
    assert check_certificate(text, caps(0.1), symmetry=subgroup).verdict == "uncovered"
    with pytest.raises(NotProved):
        check_certificate(text, caps(0.1), symmetry=CUBIC)


def test_a_region_is_proved_as_itself(all_listed):
    region = Region.cap([1, 2, 3, 4], 10)
    proved = check_certificate(certify(caps(0.1), region=region, symmetry=CUBIC), caps(0.1), symmetry=CUBIC)
    assert proved.region == region and not proved.by_symmetry and not proved.whole_sphere
