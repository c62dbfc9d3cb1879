import re
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import ConvexHull, HalfspaceIntersection

from sphcov_gui.model.examples import examples
from sphcov_gui.model.lessons import setups
from sphcov_gui.model.lessons.check import check_lesson
from sphcov_gui.model.lessons.goals import progress
from sphcov_gui.model.lessons.lesson import FOLDER, SHORT_LESSON, LessonError, shipped_by_number, shipped_lessons
from sphcov_gui.model.lessons.measures import MEASURES, measure
from sphcov_gui.model.lessons.reading import read_lesson
from sphcov_gui.model.session import Session

SHIPPED = [path for _, path in shipped_lessons()]
RELEASED = Path(__file__).parent / "released"
MANUAL = Path(__file__).parents[3] / "docs" / "lessons.md"
START = 'title = "T"\n[scene]\nexample = "one_hole.csv"\n[[page]]\ntitle = "a"\ntext = "b"\n[[page]]\ntitle = "c"\n'
GOAL = 'text = "d"\nask = "?"\nanswer = "e"\ngoal = { reach = '


def load(tmp_path, text):
    path = tmp_path / "mine.toml"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    lesson = read_lesson(path)
    check_lesson(lesson)
    return lesson


def test_each_lesson_has_a_goal_with_a_hint():
    assert len(SHIPPED) >= 9
    for path in SHIPPED:
        assert any(page.goal and page.goal.hint for page in read_lesson(path).pages), path.name


def test_a_lesson_without_the_newer_keys_shows_the_pictures_that_it_was_written_for(tmp_path):
    look = load(tmp_path, START + 'text = "d"').pages[0].opening.setup.look
    assert not look["lamp"] and not look["whole"] and not look["map"]


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_every_figure_of_a_lesson_is_declared_and_right(path):
    lesson = read_lesson(path)
    check_lesson(lesson)
    for page in lesson.pages:
        assert page.ask and page.answer
        # A page may also state the limits of its goal, which are checked by reaching it.
        targets = [target for target in page.goal.reach.values() if isinstance(target, tuple)] if page.goal else []
        limits = {f"{target[1]:g}" for target in targets}
        for slide, ask in ((page.opening, "" if page.goal else page.ask), (page.answer, "")):
            stated = re.findall(r"\d+\.\d+|\d+(?=°|%| (?:other )?(?:caps|arcs|billion))", f"{slide.text} {ask}")
            assert set(stated) <= {*slide.stated_values.values(), *limits}, page.title
            assert not re.search(r"\b(blue|green|yellow|orange|purple|pink|brown|teal)\b", f"{slide.text} {ask}")


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.toml")), ids=lambda path: path.stem)
def test_a_copy_of_a_released_lesson_still_plays(path):
    lesson = read_lesson(path)
    check_lesson(lesson)
    # A page is borrowed by its number, so every released page must keep its place and its caps.
    if path.name != "class.toml":
        for then, now in zip(lesson.pages, read_lesson(FOLDER / path.name).pages, strict=False):
            assert then.opening.setup.document.same_but_for_angle(now.opening.setup.document), then.title


@pytest.mark.parametrize("path", [*SHIPPED, SHORT_LESSON], ids=lambda path: path.stem)
def test_only_the_key_that_a_handout_leaves_out_speaks_of_the_mouse(path):
    for page in read_lesson(path).pages:
        printed = [page.title, page.opening.text, page.ask, page.answer.text, page.goal.hint if page.goal else ""]
        assert not re.search(r"drag|click|slider|mouse|side panel", " ".join(printed), re.IGNORECASE), page.title


def test_a_page_that_quotes_a_length_in_the_plane_has_axes():
    for page in (page for path in SHIPPED for page in read_lesson(path).pages):
        for slide in (page.opening, page.answer):
            quoted = " ".join([*slide.stated_values, page.goal.meter if page.goal else ""])
            if slide.setup.document.dimension == 3 and re.search(r"\b(radius|length|offset) \d", quoted):
                assert slide.setup.look["axes"], page.title


def test_an_unmet_goal_says_what_is_missing():
    page, session = read_lesson(RELEASED / "4_rims.toml").pages[5], Session()
    page.opening.setup.apply_to(session, "")
    assert progress(page.goal, session).endswith("The sphere needs to be covered. The number of caps needs to be 13.")
    session.edit(session.document.added([session.level.point], 42), "add")
    assert progress(page.goal, session).endswith("covered. The angle of cap 13 is 42°, and must be at most 20°.")
    session.edit(session.document.with_cap(12, degrees=20.004), "resize")
    assert "is 20.004°, and must be at most 20°" in progress(page.goal, session)
    session.edit(session.document.with_cap(12, degrees=19), "resize")
    assert "must" not in progress(page.goal, session)


def test_a_rounded_value_in_a_goal_is_called_approximate():
    page, session = read_lesson(shipped_by_number()[0]).pages[0], Session()
    page.opening.setup.apply_to(session, "")
    assert "is 2.5, and" in progress(page.goal, session)
    session.board.edit(session.board.current.with_points({"P": 3}), "move")
    assert "is about 1.33, and" in progress(page.goal, session)


@pytest.mark.parametrize(("lesson", "page", "name", "value"), [(2, 5, "ratio 1 2", 1), (8, 5, "off_center 1 2", 0)])
def test_discs_that_an_answer_calls_equal_or_concentric_are_so(lesson, page, name, value):
    session = Session()
    read_lesson(shipped_by_number()[lesson]).pages[page - 1].answer.setup.apply_to(session, "")
    assert measure(session, name) == pytest.approx(value, abs=1e-3)


def test_a_straight_line_is_given_no_finite_radius():
    page, session = read_lesson(RELEASED / "3_pole.toml").pages[0], Session()
    page.answer.setup.apply_to(session, "")
    assert progress(page.goal, session) == "The disc's radius is infinite."


def test_each_angle_that_the_last_answer_offers_does_cover():
    answer, session = read_lesson(shipped_by_number()[6]).pages[-1].answer, Session()
    answer.setup.apply_to(session, "")
    angles = re.findall(r"([\d.]+)°", answer.text)
    assert angles and min(map(float, angles)) > measure(session, "covering_radius")


def test_the_first_lessons_gap_is_wide_enough_to_see():
    setup, session = read_lesson(shipped_by_number()[1]).pages[3].answer.setup, Session()
    setup.apply_to(session, "")
    gap = session.level.node.scan.gap
    assert gap.high - gap.low > 0.2 * setup.span > 0.2 * max(-gap.low, gap.high)


def test_the_share_of_the_tiny_hole_agrees_with_qhull():
    session = Session()
    next(example for example in examples() if example.file == "four_D_85.csv").open_in(session)
    caps, point = session.document.caps, session.analysis.deepest.point
    tangent = np.linalg.svd(point[None])[2][1:]
    walls = np.column_stack([caps.centers @ tangent.T, caps.centers @ point - np.cos(caps.angles)])
    share = ConvexHull(HalfspaceIntersection(walls, np.zeros(3)).intersections).volume / (2 * np.pi**2)
    assert measure(session, "billions_per_hit") == pytest.approx(1e-9 / share, rel=0.02)


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("", "page 2: 'text' is missing"),
        ('text = "d"\nsceen = {}', "page 2: a page has no key 'sceen'"),
        ('text = "d"\nanswer = "e"', "page 2: 'ask' is missing"),
        ('text = "d"\nask = "?"\nanswer = { text = "e", scene = { angle = 200 } }', "page 2, answer: angle must be"),
        ('text = "d"\nscene = { select = 13 }', "page 2: select must be a cap's number, from 1 to 12"),
        ('text = "d"\nscene = { pole = [0, 0] }', "page 2: pole must be 3 numbers"),
        ('text = "d"\nscene = { pole = [nan, 0, 1] }', "page 2: pole must be 3 numbers"),
        ('text = "d"\nscene = { grid = "yes" }', "page 2: grid must be true or false"),
        ('text = "d"\nscene = { coloring = [] }', "page 2: coloring must be one of"),
        ('text = "d"\nscene = { step = "rim" }', "page 2: step must be"),
        ('text = "d"\nscene = { step = "sweep 2" }', "page 2: the recursion has no such step"),
        ('text = "d"\nscene = { rims = [1, 2] }', "page 2: the recursion has no such step"),
        ('text = "d"\nscene = { example = "no.csv" }', "page 2: there is no example called no.csv"),
        ('text = "d"\nscene = { caps = [[0, 0, 0, 9]] }', "page 2: cap 1 .*zero vector"),
        ('text = "d"\nscene = { caps = [[0, 1, 9], [0, 0, 1, 9]] }', "page 2: cap 2"),
        ('text = "d"\nscene = { caps = [] }', "page 2: a scene with no caps needs a pole"),
        ('text = "16.81"\nfigures = { depth = "6.81" }', "page 2: the figure 'depth' is 6.81, but the text does not"),
        ('text = "6.80"\nfigures = { depth = "6.80" }', "page 2: the figure 'depth' is stated as 6.80, but it is 6.81"),
        ('text = "covered"\nfigures = { verdict = "covered" }', "page 2: .* but it is not covered"),
        ('text = "1"\nfigures = { size = "1" }', "page 2: there is no figure 'size'"),
        ('text = "1"\nfigures = { radius = "1" }', "page 2: the figure 'radius' must name 1 cap"),
        ('text = "1"\nfigures = { gap = "1" }', "page 2: a figure needs a gap"),
        ('text = "d"\n[[page]]\nlesson = 100\npage = 1', "page 3: lesson must be a number from"),
        ('text = "d"\n[[page]]\nlesson = 1', "page 3: page must be a whole number from 1 to 5"),
        ('text = "d"\nscene = { chain = 0 }', "page 2: chain needs a scene of two caps, not 12"),
        ('text = "d"\nscene = { proof = "qed" }', "page 2: proof must be one of ray, cone"),
        ('text = "d"\nscene = { beside = "cut" }', "page 2: beside is for caps on S³"),
        ('text = "d"\nscene = { cameras = { left = 1 } }', "page 2: cameras must be a table"),
        ('text = "d"\ngoal = { reach = { caps = 13 } }', "page 2, goal: a goal needs an answer"),
        (GOAL + "{ caps = 12 } }", "page 2: the page opens with its goal already reached"),
        (GOAL + "{ caps = 13 } }", "page 2, answer: this scene does not reach the goal"),
        (GOAL + "{ size = 13 } }", "page 2: there is no figure 'size'"),
        (GOAL + "{ failing_rims = 0 } }", "page 2: the figure 'failing_rims' takes too long"),
        (GOAL + "{ margin = 0.5 } }", "page 2, goal: 'margin' must be a range"),
        ("lesson = 1\npage = 1", "page 2: a page of another lesson has no key 'title'"),
        (f'text = "{"x" * 700}"', "page 2: 'text' has 700 characters"),
    ],
)
def test_a_broken_page_is_named_with_the_cause(tmp_path, rest, message):
    with pytest.raises(LessonError, match=f"^mine.toml, {message}"):
        load(tmp_path, START + rest)


@pytest.mark.parametrize(
    ("text", "message"),
    [("title = ", "not valid TOML"), (b"\xff\xfe", "UTF-8"), ('title = "T"', "at least one"), ("", "'title' is")],
)
def test_a_file_that_is_no_lesson_is_refused(tmp_path, text, message):
    with pytest.raises(LessonError, match=f"^mine.toml: .*{message}"):
        load(tmp_path, text)


def test_caps_may_come_from_a_file_beside_the_lesson(tmp_path):
    (tmp_path / "two.csv").write_text("x1,x2,x3\n0,0,1\n0,0,-1\n")
    page = 'text = "It is covered by 5°."\nfigures = { verdict = "covered", margin = "5" }\n'
    assert len(load(tmp_path, START + page + 'scene = { file = "two.csv", angle = 95 }').pages) == 2
    with pytest.raises(LessonError, match="needs an angle"):
        load(tmp_path, START + page + 'scene = { file = "two.csv" }')


def test_the_manual_has_a_working_lesson_and_names_every_key(tmp_path):
    manual = MANUAL.read_text("utf-8")
    assert load(tmp_path, re.search(r"```toml\n(.*?)```", manual, re.S)[1]).pages[0].answer.stated_values
    manual += MANUAL.with_name("board.md").read_text("utf-8")
    for key in (*setups.KEYS, *MEASURES):
        assert re.search(rf"`{key}[` ]", manual), key
