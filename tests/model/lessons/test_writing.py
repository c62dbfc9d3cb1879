"""Editing a lesson as a draft, and saving it."""

import codecs
import random
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

from sphcov_gui.engine import Region
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.examples import examples
from sphcov_gui.model.lessons.capture import Capture
from sphcov_gui.model.lessons.draft import Draft
from sphcov_gui.model.lessons.lesson import SHORT_LESSON, LessonError, shipped_paths
from sphcov_gui.model.lessons.reading import read_lesson
from sphcov_gui.model.lessons.writing import open_draft, save_draft
from sphcov_gui.model.session import Session
from sphcov_gui.model.walk.steps import Stage, Step

RELEASED = Path(__file__).parent / "released"
TEXT = "A \"quoted\" back\\slash, <b>and</b> ''' # [[page]] θ"
COMMENTED = '''# Top
title = "T"  # beside the title

# Part one

# About a
[[page]]
title = "a"  # beside a
text = """These 12 caps
[[page]]
# is no comment"""
figures = { caps = "12" }
ask = "?"
answer.text = "dotted"
# Under a

# About b
[[page]]
title = 'b'
text = "b"

[page.scene]
# In b's scene
angle = 50  # beside the angle

[scene]  # the common scene, out of order
example = "one_hole.csv"

[[ "page" ]]  # borrowed
lesson = 7
page = 5

# Last word'''


@pytest.fixture
def session():
    session = Session()
    next(each for each in examples() if each.file == "one_hole.csv").open_in(session)
    session.set_look(grid=True)
    session.select(3)
    session.walk.go(Step((), Stage.RIM, 5))
    return session


def capture(session):
    return Capture.of(session, (Camera(span=2.0), Camera(span=0.5)))


def comments(text):
    return sorted(re.findall(r"# (?!is no|\[\[)[^\n]*", text))


def assert_shows(setup, session):
    played = Session()
    setup.apply_to(played, "")
    assert np.array_equal(played.document.centers, session.document.centers)
    assert np.array_equal(played.document.degrees, session.document.degrees)
    assert (played.look, played.selected, played.walk.step) == (session.look, session.selected, session.walk.step)
    assert played.pole == pytest.approx(session.pole) and played.probe is None
    assert [camera.span for camera in setup.cameras] == [2.0, 0.5] and setup.banner
    return played


@pytest.mark.parametrize("path", shipped_paths(), ids=lambda path: path.stem)
def test_a_lesson_that_is_not_edited_is_written_back_unchanged(path):
    assert open_draft(path)[0].text == path.read_text("utf-8")


def test_comments_move_with_their_page_and_go_with_it():
    draft = Draft.of(COMMENTED)
    assert tomllib.loads(draft.text) == tomllib.loads(COMMENTED) and comments(draft.text) == comments(COMMENTED)
    moved = draft.moved(0, 2).text
    assert [page.get("title") for page in tomllib.loads(moved)["page"]] == ["b", None, "a"]
    assert '# About a\n[[page]]\ntitle = "a"' in moved and moved.endswith("# Under a\n\n# Last word\n")
    assert set(comments(COMMENTED)) - set(comments(draft.without(0).text)) == {"# About a", "# beside a", "# Under a"}


@pytest.mark.parametrize("seed", range(4))
def test_any_run_of_edits_gives_the_lesson_asked_for_and_keeps_every_comment(seed, session, tmp_path):
    rng, draft, path = random.Random(seed), Draft.of(COMMENTED), tmp_path / "mine.toml"
    texts = [page.opening.text for page in draft.parse(path).pages]
    for turn in range(10):
        index, to = rng.randrange(len(texts)), rng.randrange(len(texts))
        draft = draft.moved(index, to).with_title(f"T{turn}")
        texts.insert(to, texts.pop(index))
        texts[index] = f"{TEXT} {turn}"
        draft = draft.reworded(index, "text", texts[index]).reworded(index, "ask", "Why?")
        draft = draft.reworded(index, "answer", "So.")
        of_answer = rng.random() < 0.5
        draft = draft.with_setup(index, capture(session), tmp_path, of_answer)
        lesson = draft.parse(path)
        assert lesson.title == f"T{turn}" and [page.opening.text for page in lesson.pages] == texts
        assert (lesson.pages[index].answer if of_answer else lesson.pages[index].opening).setup.select == 3
        assert comments(draft.text) == comments(COMMENTED)


@pytest.mark.parametrize("name", ["1_circle", "7_circles", "8_steiner", "class"])
def test_a_new_page_and_an_answer_show_the_screen_whatever_they_would_inherit(tmp_path, session, name):
    path = tmp_path / "mine.toml"
    before = (RELEASED / f"{name}.toml").read_bytes().replace(b"\n", b"\r\n")
    path.write_bytes(codecs.BOM_UTF8 + before + b"# my last word")
    draft, file = open_draft(path)
    draft = draft.with_new_page(1, capture(session), tmp_path).without_part(0, "goal")
    draft = draft.with_setup(0, capture(session), tmp_path, of_answer=True).reworded(0, "answer", TEXT)
    after = save_draft(draft, path, file).content
    assert after.startswith(codecs.BOM_UTF8) and b"\n" not in after.replace(b"\r\n", b"")
    assert comments(after.decode().replace("\r", "")) == comments(before.decode().replace("\r", "") + "# my last word")
    first, second, *_ = read_lesson(path).pages
    assert_shows(first.answer.setup, session)
    assert_shows(second.opening.setup, session)
    assert first.answer.text == TEXT and not second.opening.setup.curtain


def test_a_borrowed_page_keeps_its_scene_and_goal_when_it_is_reworded(tmp_path):
    draft, path = Draft.of(COMMENTED), tmp_path / "mine.toml"
    before, after = (each.parse(path).pages[2] for each in (draft, draft.reworded(2, "hint", "Mine")))
    assert (after.goal.hint, after.goal.reach) == ("Mine", before.goal.reach)
    for old, new in ((before.opening, after.opening), (before.answer, after.answer)):
        assert (new.text, new.stated_values, new.setup.look) == (old.text, old.stated_values, old.setup.look)
        assert new.setup.document.same_but_for_angle(old.setup.document) and new.setup.banner == old.setup.banner
        assert np.array_equal(new.setup.point, old.setup.point)


def test_a_figure_is_checked_for_as_long_as_the_text_states_it(tmp_path, session):
    draft, path = Draft.of(COMMENTED), tmp_path / "mine.toml"
    session.edit(session.document.without([0]), "delete")
    draft = draft.with_setup(0, capture(session), tmp_path).reworded(0, "text", "Still 12.")
    with pytest.raises(LessonError, match="page 1: the figure 'caps' is stated as 12, but it is 11"):
        save_draft(draft, path, None)
    assert not path.exists()
    save_draft(draft.reworded(0, "text", "Now eleven."), path, None)
    assert read_lesson(path).pages[0].opening.stated_values == {}


def test_labels_and_a_region_go_in_a_project_beside_the_lesson(tmp_path, session):
    session.edit(session.document.with_cap(0, label="Ada").with_region(Region.cap([1, 0, 0], 120)), "edit")
    draft = Draft.empty().with_new_page(0, capture(session), tmp_path).with_new_page(1, capture(session), tmp_path)
    assert not list(tmp_path.iterdir())
    save_draft(draft.without(0), tmp_path / "mine.toml", None)
    assert len(list(tmp_path.glob("*.sphcov"))) == 1
    played = assert_shows(read_lesson(tmp_path / "mine.toml").pages[0].opening.setup, session)
    assert played.document.labels[0] == "Ada" and played.document.region == session.document.region


def test_nothing_is_written_on_an_error(tmp_path, session):
    path = tmp_path / "mine.toml"
    path.write_text(COMMENTED)
    draft, file = open_draft(path)
    session.edit(session.document.with_cap(0, label="Ada"), "edit")
    draft = draft.with_new_page(0, capture(session), tmp_path)
    with pytest.raises(LessonError, match="room for 600"):
        save_draft(draft.reworded(0, "text", "x" * 700), path, file)
    with pytest.raises(LessonError, match="the program's own lessons"):
        save_draft(draft, SHORT_LESSON, file)
    path.write_text(COMMENTED + " and more")
    with pytest.raises(LessonError, match="another program has changed"):
        save_draft(draft, path, file)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == COMMENTED + " and more"
