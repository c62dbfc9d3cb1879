import numpy as np
import pytest

from sphcov_gui.engine import Verdict, shapes, verify
from sphcov_gui.formats import Reading
from sphcov_gui.model.document import Document
from sphcov_gui.model.events import Change
from sphcov_gui.model.examples import examples
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.text import captions, words
from sphcov_gui.model.text.banner import banner
from sphcov_gui.model.walk.steps import Stage, Step


def opened(centers, degrees):
    session = Session()
    session.open(Document.of(centers, degrees), Source())
    return session


def walk_to_the_end(session):
    seen = [session.walk.step]
    while not session.walk.at_end:
        session.walk.forward()
        assert captions.caption(session.level).endswith(".")
        assert session.walk.step not in seen
        seen.append(session.walk.step)
    return seen


@pytest.mark.parametrize("seed", range(40))
def test_stepping_forward_ends_as_verify_does(seed):
    rng = np.random.default_rng(seed)
    d = 2 + seed % 4
    n = int(rng.integers(0, 6 * d))
    session = opened(rng.normal(size=(n, d)), rng.uniform(25, 50 + 10 * d, n))
    caps = session.document.caps
    last = walk_to_the_end(session)[-1]
    if verify(caps).verdict is Verdict.UNCOVERED:
        assert last.stage is Stage.POINT
        assert np.all(caps.centers @ session.level.point < np.cos(caps.angles))
    else:
        assert last == Step((), Stage.END)
    while not session.walk.at_start:
        session.walk.back()


# The covering in d = 7 takes seconds, and the engine's tests prove it.
@pytest.mark.parametrize(
    "example", [each for each in examples() if "d7" not in each.file], ids=lambda example: example.file
)
def test_each_example_is_what_its_title_says(example):
    session = Session()
    example.open_in(session)
    says_uncovered = "hole" in example.title or "gap" in example.title
    assert session.analysis.verdict is (Verdict.UNCOVERED if says_uncovered else Verdict.COVERED)


def test_skipping_the_failing_rim_never_ends_in_covered():
    session = Session()
    next(each for each in examples() if each.file == "one_hole.csv").open_in(session)
    session.edit(session.document.added(-session.level.point[None], 5), "add a last, covered rim")
    session.walk.go(Step((), Stage.RIM, 12))
    assert walk_to_the_end(session)[-1].stage is Stage.POINT
    session.walk.go(Step((), Stage.END))
    assert session.walk.step.stage is not Stage.END


def test_the_route_finds_the_chosen_hole():
    session = opened(shapes.icosahedron(), 37)
    for hole in session.analysis.survey.holes[::3]:
        session.select_hole(hole)
        leaf = session.tree.failure
        assert {*leaf.path, *leaf.ended_by} == set(hole.border)


def test_the_step_survives_an_edit_that_takes_it_away_and_back():
    session = opened(shapes.icosahedron(), 37)
    session.walk.to_end()
    step = session.walk.step
    session.set_angle(38)
    assert session.walk.step == Step()
    session.undo()
    assert session.walk.step == step


def test_the_angle_control_gives_what_a_fresh_run_gives():
    rng = np.random.default_rng(1)
    session = opened(rng.normal(size=(25, 3)), rng.uniform(20, 50, 25))
    gesture, first = object(), session.document.degrees
    for angle in (70, 55, 10, 0, 179, 52, first.max()):
        session.set_angle(angle, gesture)
        fresh = opened(session.document.centers, session.document.degrees)
        assert session.analysis.deepest.margin_deg == pytest.approx(fresh.analysis.deepest.margin_deg, abs=1e-7)
    assert session.document.degrees == pytest.approx(first)


def test_switched_off_caps_keep_everyone_s_number():
    session = opened(shapes.octahedron(), 60)
    session.edit(session.document.with_cap(0, enabled=False), "switch off")
    around = np.flatnonzero(np.abs(session.document.centers @ session.document.centers[0]) < 0.5) + 1
    assert f"between caps {words.listed([*map(str, around)], len(around), ' and ')}" in banner(session)[1]
    assert 0 not in session.tree.root.numbers


def test_a_file_with_no_angle_gets_one_that_just_covers():
    session = Session()
    session.open_reading(Reading(shapes.icosahedron(), None, ()), "twelve")
    assert session.document.angle == 37.4
    detail = "Caps of this angle would just cover the sphere; type an angle for a verdict."
    assert banner(session) == ("Covering radius 37.37737°", detail)
    assert "37.4°" in session.source.notes[-1]
    assert not session.modified


def test_the_steps_go_to_the_caps_that_the_banner_names():
    session = opened(shapes.cell24(), 33)  # one sponge of a hole, deepest in 24 places
    assert len(session.analysis.survey.holes) == 1
    assert session.tree.failure.path[0] in session.analysis.finding.nearest


def test_listeners_that_answer_each_other_for_ever_raise_rather_than_hang():
    session = Session()
    session.events.listen(Change.LOOK, lambda _: session.set_look())
    with pytest.raises(RuntimeError, match="LOOK"):
        session.set_look()
