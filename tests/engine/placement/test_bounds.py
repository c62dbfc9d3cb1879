import numpy as np
import pytest

from sphcov_gui.engine.placement.bounds import HIGHEST_DIMENSION, simplex_bound
from sphcov_gui.engine.support.cap_area import cap_share
from sphcov_gui.model.text.coverings import efficiency


@pytest.mark.parametrize("d", [2, 3, 4, 5, 8, 13, HIGHEST_DIMENSION])
def test_the_bound_is_met_by_the_simplex_and_the_cross_polytope(d):
    assert [simplex_bound(d, np.arccos(1 / d)), simplex_bound(d, 1.57)] == pytest.approx([d + 1] * 2, rel=1e-5)
    assert simplex_bound(d, np.arccos(d**-0.5)) == pytest.approx(2 * d, rel=1e-5)


def test_the_bound_is_met_by_the_600_cell():
    assert simplex_bound(4, np.radians(22.238756)) == pytest.approx(120)


@pytest.mark.parametrize("n", [4, 12, 100, 10**6])
def test_on_the_ordinary_sphere_it_is_fejes_toths(n):
    radius = np.arccos(1 / np.tan(n / (n - 2) * np.pi / 6) / np.sqrt(3))
    assert simplex_bound(3, radius) == pytest.approx(n, rel=1e-6)
    assert cap_share(3, radius) == pytest.approx((1 - np.cos(radius)) / 2)


def test_the_words_call_it_conjectured_only_above_the_ordinary_sphere():
    assert efficiency(20, 3, 30) == "density 1.34, 9.5% above the simplex bound of 18.26 caps"
    assert efficiency(120, 4, 22.238756).endswith(", at the conjectured simplex bound of 120.00 caps")
    assert efficiency(2, 3, 90) == "density 1"
