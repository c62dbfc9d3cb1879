"""The table of views."""

from itertools import product

import numpy as np
import pytest

from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.text import captions
from sphcov_gui.scene import kinds
from sphcov_gui.scene.kinds import KINDS
from sphcov_gui.scene.view_kind import Side


def cross_polytope(dimension):
    session = Session()
    session.open(Document.of(np.vstack([np.eye(dimension), -np.eye(dimension)]), 55), Source())
    return session


@pytest.mark.parametrize("dimension", [2, 3, 4, 5])
def test_any_view_that_applies_can_be_shown_after_any_other(dimension):
    session = cross_polytope(dimension)
    choices = [kind for kind in KINDS if kind.applies(session)]
    assert {kind.side for kind in choices} == set(Side)
    for before, wanted in product(choices, [kind for kind in choices if kind.switch or kind.flag]):
        kinds.show(session, before)
        kinds.show(session, wanted)
        assert kinds.shown(session, wanted.side).title == wanted.title


@pytest.mark.parametrize(
    ("dimension", "name"), [(2, "The circle"), (3, "The globe"), (4, "A 2-sphere section"), (5, "A 2-sphere section")]
)
def test_every_dimension_has_a_name_for_its_default_view(dimension, name):
    assert kinds.default_name(cross_polytope(dimension)) == name


@pytest.mark.parametrize("dimension", [2, 3, 4, 5])
def test_editing_is_refused_only_while_a_view_shows_the_inversion(dimension):
    session = cross_polytope(dimension)
    assert kinds.shown(session, Side.LEFT).allows_editing
    session.set_look(inversion=True)
    left = kinds.shown(session, Side.LEFT)
    assert left.animation is kinds.inversion_animation(session)
    assert (left.animation is None) == left.allows_editing == (dimension == 5)


@pytest.mark.parametrize("dimension", [2, 3, 4, 5])
def test_a_setting_is_offered_only_where_a_view_draws_it(dimension):
    session = cross_polytope(dimension)
    for setting in ("grid", "crossing", "centers", "axes"):
        assert kinds.offers(session, setting) == (dimension == 3)
    assert kinds.offers(session, "cut_open") == (dimension == 4)


def test_advice_about_the_window_is_kept_apart_from_what_a_step_finds():
    session = cross_polytope(4)
    for step in session.walk.route:
        session.walk.go(step)
        assert "Step " not in captions.statement(session.level)
        assert captions.caption(session.level).startswith(captions.statement(session.level))
    session.walk.go(session.walk.descent()[0])
    assert "Step into" in captions.caption(session.level)
