import numpy as np
import pytest

from sphcov_gui.engine import Symmetry
from sphcov_gui.model import symmetric_copies
from sphcov_gui.model.document import Document
from sphcov_gui.model.text.symmetry_words import what_is_drawn


@pytest.mark.parametrize(("degrees", "said"), [(5, "one fundamental zone"), (60, "false holes")])
def test_the_caption_says_if_images_that_meet_the_zone_are_not_drawn(monkeypatch, degrees, said):
    monkeypatch.setattr(symmetric_copies, "_ALWAYS_AFFORDABLE", 1500)
    centers = np.random.default_rng(0).normal(size=(200, 4))
    assert said in what_is_drawn(Document.of(centers, degrees).with_symmetry(Symmetry.of_rotations("O")))
