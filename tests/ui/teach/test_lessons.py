from dataclasses import replace

import pytest
from PyQt6.QtWidgets import QMessageBox

from sphcov_gui.model.lessons.check import _agrees
from sphcov_gui.model.lessons.lesson import SHORT_LESSON, shipped_by_number
from sphcov_gui.model.lessons.measures import measure
from sphcov_gui.model.lessons.reading import read_lesson
from tests.ui.driver import wait_until
from tests.ui.files.errands import OCTAHEDRON, answer, choose_file, edit, no_dialog, opened, table


def shown(ui, kind):
    return next((each for each in ui.window.findChildren(kind) if each.isVisible()), None)


def test_a_clicker_plays_every_page_of_every_lesson_in_large_type(ui):
    window, session, player = ui.window, ui.session, ui.window.teach.lessons.player
    ui.key("F5")
    window.showNormal()  # there is no window manager to give it the projector's size
    window.resize(1366, 768)
    ui.key("L")
    for number, path in shipped_by_number().items():
        ui.settle()
        assert player.lesson.number == number
        for page in read_lesson(path).pages:
            for slide in (page.opening, page.answer):
                ui.settle()
                strip, setup = player.panel, slide.setup
                labels = [strip.text, strip.ask, strip.answer][: 2 if slide is page.opening else 3]
                texts = [page.opening.text, f"{page.ask} {page.action}".strip(), page.answer.text]
                assert [each.source for each in labels] == texts[: len(labels)]
                assert all(each.isVisible() and each.heightForWidth(each.width()) <= each.height() for each in labels)
                assert strip.answer.isVisible() == (slide is page.answer)
                if setup.algorithm:
                    panel = window.side_panel.page("algorithm")
                    assert all(label.height() < 1.5 * label.fontMetrics().height() for *_, label in panel.code)
                assert (window.width(), window.height()) == (1366, 768) and ui.left.height() > 768 / 2, page.title
                assert session.walk.step == setup.step and not session.modified
                assert all(_agrees(stated, measure(session, name)) for name, stated in slide.stated_values.items())
                assert window.banner.isVisible() == setup.banner
                assert bool(player.curtain and player.curtain.isVisible()) == setup.curtain
                if page.goal:
                    assert strip.goal.isVisible() and strip.goal.reached == (slide is page.answer)
                if not setup.look["verdict"]:
                    assert not ui.red(ui.left).any() and not ui.red(ui.right).any(), page.title
                ui.key("PgDown")
    assert player.at_end and player.lesson.number == number


def test_a_clicker_gives_the_class_and_goes_on_and_back_between_lessons(ui):
    player, titles = ui.window.teach.lessons.player, []
    ui.menu("Learn", "The ten-minute class")
    for _ in range(21):
        ui.settle()
        titles.append(player.panel.title.text())
        ui.key("PgDown")
    assert titles[::2] == [page.title for page in read_lesson(SHORT_LESSON).pages]
    assert ui.window.commands.table["learn.next"].title == "&Next lesson"
    ui.click("learn.next")
    ui.settle()
    assert player.lesson.number == 5 and player.at_start
    ui.key("PgUp")
    assert (player.lesson.path, player.page) == (SHORT_LESSON, 10)


def test_a_lesson_keeps_the_users_work_and_gives_the_window_back(ui):
    window, session, player = ui.window, ui.session, ui.window.teach.lessons.player
    session.set_look(grid=True)
    session.edit(session.document.without([0]), "delete")
    mine = session.document
    ui.menu("Learn", "2")
    ui.settle()
    answer("Cancel")
    ui.settle()
    assert player.lesson is None and session.document is mine
    ui.menu("Learn", "2")
    ui.settle()
    answer("Discard")
    ui.settle()
    assert not window.levels.isVisible() and not session.look.grid

    ui.type_angle("20")
    ui.click("learn.next")
    assert player.answered and session.document.angle == 34 and not shown(ui, QMessageBox)
    session.edit(session.document.added([[0, 1, 0]], 10), "add")
    ui.key("PgDown")
    answer("Cancel")
    ui.settle()
    assert player.page == 0 and len(session.document) == 2
    session.undo()
    ui.key("PgDown")
    ui.key("PgUp")
    assert player.at_start and not shown(ui, QMessageBox)
    ui.settle()

    # An answer glides from where the class left the scene, and the next click does not wait for it.
    session.set_look(animate=True)
    ui.key("PgDown")
    wait_until(lambda: 0 < session.look.progress < 1, 10)
    ui.key("PgDown")
    assert player.page == 1 and session.look.progress == 0 and not player.animator.running

    ui.open_example("one_hole.csv")
    assert player.lesson is None and not player.panel.isVisible() and not player.curtain.isVisible()
    assert session.look.grid and session.look.verdict and not session.look.inversion
    assert all(part.isVisible() for part in (window.levels, window.banner, window.step_bar))


@pytest.mark.parametrize(("lesson", "page"), [(3, 0), (4, 3), (5, 1)])
def test_an_animated_answer_runs_to_its_scene(ui, lesson, page):
    session, player = ui.session, ui.window.teach.lessons.player
    whole = read_lesson(shipped_by_number()[lesson])
    page = whole.pages[page]
    setup = replace(page.answer.setup, seconds=0.6)
    player.start(replace(whole, pages=(replace(page, answer=replace(page.answer, setup=setup)),)))
    ui.settle()
    session.set_look(animate=True)
    ui.click("learn.next")
    assert player.animator.running
    wait_until(lambda: not player.animator.running)
    ui.settle()
    assert session.walk.step == setup.step and session.document.angle == setup.document.angle and not session.modified
    assert setup.pole is None or session.pole == pytest.approx(setup.pole)


def test_change_a_lesson_in_a_text_editor_and_read_it_again(ui, tmp_path):
    player, path = ui.window.teach.lessons.player, tmp_path / "mine.toml"
    text = shipped_by_number()[1].read_text("utf-8")
    path.write_text(text.replace("A point and its image", "<b>Mine</b>"), "utf-8")
    ui.menu("Learn", "Open a lesson")
    choose_file(path)
    ui.settle()
    assert player.panel.title.text() == "<b>Mine</b>"
    path.write_text(text.replace("1.15", "1.51"), "utf-8")
    ui.menu("Learn", "Read the lesson again")
    ui.settle()
    assert answer("OK").startswith("mine.toml, page 3, answer: the figure 'length 3' is stated as 1.51")
    ui.settle()
    assert player.panel.title.text() == "<b>Mine</b>"
    ui.click("learn.close")
    assert ui.window.banner.isVisible()


def test_closing_a_lesson_reopens_the_file_that_it_replaced(ui, tmp_path):
    path = opened(ui, tmp_path / "mine.csv", table(OCTAHEDRON, 60))
    ui.menu("Learn", "The ten-minute class")
    ui.settle()
    ui.key("L")
    ui.settle()
    ui.menu("Learn", "The ten-minute class")
    ui.settle()
    ui.type_angle("47")
    assert ui.session.source.path is None
    ui.click("learn.close")
    ui.settle()
    assert no_dialog() and ui.session.source.path == path
    assert len(ui.session.document) == 6 and ui.session.document.angle == pytest.approx(60)


def test_closing_a_lesson_keeps_the_caps_that_were_edited_in_it(ui, tmp_path):
    opened(ui, tmp_path / "mine.csv", table(OCTAHEDRON, 60))
    ui.menu("Learn", "The ten-minute class")
    ui.settle()
    edit(ui)
    edited = ui.session.document
    ui.click("learn.close")
    ui.settle()
    assert no_dialog() and ui.session.document is edited and ui.session.modified
