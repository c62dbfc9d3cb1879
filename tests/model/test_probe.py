import numpy as np
import pytest

from sphcov_gui.model.document import Document
from sphcov_gui.model.probe import Probe


@pytest.mark.parametrize("d", [2, 3, 6])
def test_holders_and_distances_agree_with_dot_products(d):
    rng = np.random.default_rng(d)
    document = Document.of(rng.normal(size=(60, d)), rng.uniform(5, 100, 60))
    document = document.with_cap(0, enabled=False).with_cap(7, enabled=False)
    for point in Document.of(rng.normal(size=(20, d)), 0).centers:
        beyond = np.degrees(np.arccos(document.centers @ point)) - document.degrees
        beyond[[0, 7]] = np.inf
        probe = Probe.at(document, point)
        assert probe.holders.tolist() == np.flatnonzero(beyond < 0).tolist()
        assert probe.numbers[0] == np.argmin(np.abs(beyond))
        assert probe.clearances_deg == pytest.approx(beyond[probe.numbers], abs=1e-7)


def test_on_a_rim_outside_and_with_no_caps():
    document = Document.of([[0, 0, 1]], 90)
    on, off = Probe.at(document, np.array([1.0, 0, 0])), Probe.at(document, np.array([0, 0, -1.0]))
    assert (on.headline, on.detail) == ("On a rim", "It is inside no cap. It lies on the rim of cap 1.")
    assert (off.headline, off.detail) == ("Not covered", "It is inside no cap. The nearest rim, of cap 1, is 90° away.")
    assert Probe.at(document.without([0]), np.array([1.0, 0, 0])).headline == "Not covered"
