import numpy as np
import pytest

from sphcov_gui.engine import Cancelled, Monitor, deepest_point
from sphcov_gui.engine.holes import find_holes
from sphcov_gui.formats import Reading
from sphcov_gui.model.document import Document
from sphcov_gui.model.examples import examples
from sphcov_gui.model.jobs import InlineRunner
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.text.banner import banner


class CancelsAfterTheVerdict(InlineRunner):
    """As a user who sees the early verdict, and presses Cancel."""

    def __init__(self, show):
        super().__init__(Monitor())
        self.show, self.seen = show, []

    def later(self, seconds, action):
        if self.show:
            action()
            self.seen.append(banner(self.session))
        raise Cancelled


@pytest.mark.parametrize("shown", [True, False])
def test_the_hole_shows_before_the_margin_and_cancel_keeps_it(shown):
    runner = CancelsAfterTheVerdict(shown)
    runner.session = session = Session(runner)
    session.open(Document.of(np.random.default_rng(0).normal(size=(2000, 10)), 30), Source())
    headline, detail = banner(session)
    assert headline == "NOT COVERED" and "a hole at least" in detail and detail.endswith("was cancelled.")
    assert session.analysis.deepest is None and session.document.caps.depth(session.analysis.selected_hole.point) > 0
    assert [detail.endswith("still being sought.") for _, detail in runner.seen] == [True] * shown


def test_caps_with_no_angle_get_no_verdict_while_their_covering_radius_is_unknown():
    session = Session()
    session.open_reading(Reading(np.random.default_rng(0).normal(size=(1000, 40)), None, ("",) * 1000), "points")
    assert banner(session)[0] == "NO VERDICT"
    session.set_angle(20)
    assert banner(session)[0] == "NOT COVERED" and session.analysis.out_of_reach


class DrawsNoOutline(InlineRunner):
    def submit(self, channel, *job):
        if channel != "outline":
            super().submit(channel, *job)


@pytest.mark.parametrize("file", ["icosahedron_37.csv", "icosahedron_38.csv", "cell24_42.csv", "cross5_61.csv"])
def test_the_holes_the_pole_and_the_steps_do_not_hang_on_rounding(file):
    def seen(session):
        return [spot.border for spot in session.analysis.listed_holes], session.walk.route, banner(session)[1]

    session, rng = Session(DrawsNoOutline()), np.random.default_rng(0)
    next(example for example in examples() if example.file == file).open_in(session)
    caps = session.document.caps
    survey = find_holes(caps)
    assert seen(session)[0] == [spot.border for spot in survey.holes or survey.weak_spots]
    assert np.allclose(session.analysis.selected_hole.point, deepest_point(caps).point)
    for _ in range(4):
        shaken = Session(DrawsNoOutline())
        centers = caps.centers + 4e-16 * rng.uniform(-1, 1, caps.centers.shape)
        shaken.open(Document.of(centers, session.document.degrees), Source())
        assert seen(shaken) == seen(session) and np.allclose(shaken.pole, session.pole)


def test_a_copy_has_the_whole_scene_and_starts_no_work():
    class Refuses(InlineRunner):
        def submit(self, *job):
            raise AssertionError(job)

    session = Session()
    next(each for each in examples() if each.file == "one_hole.csv").open_in(session)
    session.walk.go(session.walk.route[3], guided=True)
    session.select(2)
    session.set_look(dark=True, swell=0.5)
    twin = session.copy(Refuses())
    assert (twin.walk.step, twin.walk.guided, twin.selected) == (session.walk.step, True, 2)
    assert twin.look == session.look and twin.level.outline is session.level.outline and not twin.modified
