"""A teacher writes and edits lessons in the window."""

import pytest
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtTest import QTest

from sphcov_gui.model.lessons.lesson import shipped_by_number
from sphcov_gui.model.lessons.reading import read_lesson
from tests.ui.driver import LEFT, wait_until
from tests.ui.files.errands import answer, choose_file


def press(ui, name):
    button = ui.window.teach.authoring.editor.buttons[name]
    assert button.isVisible() and button.isEnabled(), name
    QTest.mouseClick(button, LEFT)
    ui.settle()


def retype(ui, field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    ui.settle()


def titles(editor):
    return [editor.pages.item(row).text().split(maxsplit=1)[1] for row in range(editor.pages.count())]


def test_a_new_lesson_is_made_from_the_screen_saved_played_and_handed_out(ui, tmp_path):
    path, player = tmp_path / "mine.toml", ui.window.teach.lessons.player
    ui.drag(ui.left, QPointF(20, 20), QPointF(90, 60))
    ui.session.hover(None)
    camera = ui.left.view.camera
    ui.menu("Learn", "Add this scene")
    ui.settle()
    editor = ui.window.teach.authoring.editor
    fields = editor.form.fields
    assert (ui.window.width(), ui.window.height()) == (1366, 768)
    retype(ui, fields["title"], "<i>Mine</i>")
    retype(ui, fields["text"], r"Is $\frac{a}{b}$ <b>$\frac{$</b> worth $5 or $6?")
    retype(ui, fields["answer"], "Yes.")
    assert "needs both a question" in editor.problem.text() and editor.problem.isVisible()
    retype(ui, fields["ask"], "Does it cover?")
    retype(ui, fields["try"], "Drag it.")
    assert not editor.problem.isVisible()
    ui.left.setFocus()
    ui.type_angle("55")
    press(ui, "take answer")
    press(ui, "save")
    choose_file(path)
    wait_until(path.exists, 30)
    ui.session.mark_saved(ui.session.source, ui.session.document)
    ui.settle()
    press(ui, "close")

    ui.open_example("circle_gap.csv")
    ui.menu("Learn", "Open a lesson")
    choose_file(path)
    ui.settle()
    strip = player.panel
    assert strip.title.text() == "<i>Mine</i>" and strip.title.textFormat() is Qt.TextFormat.PlainText
    assert strip.text.text().count("<img") == 1 and r"&lt;b&gt;$\frac{$&lt;/b&gt; worth $5 or $6?" in strip.text.text()
    assert ui.session.document.angle == 42 and ui.left.view.camera.is_like(camera)
    ui.click("learn.next")
    assert ui.session.document.angle == 55

    ui.menu("Learn", "Save a handout")
    choose_file(tmp_path / "handout.html")
    wait_until((tmp_path / "handout.html").exists, 60)
    ui.settle()
    handout = (tmp_path / "handout.html").read_text("utf-8")
    assert "&lt;i&gt;Mine&lt;/i&gt;" in handout and "Drag" not in handout
    assert handout.count('<svg role="math"') == 1 and r"&lt;b&gt;$\frac{$&lt;/b&gt; worth $5 or $6?" in handout


def test_pages_are_reordered_deleted_and_reworded_with_undo(ui, tmp_path):
    path, player = tmp_path / "mine.toml", ui.window.teach.lessons.player
    path.write_text("# My note\n" + shipped_by_number()[1].read_text("utf-8"), "utf-8")
    ui.window.teach.lessons.open(path, 1)
    ui.settle()
    ui.menu("Learn", "Edit this lesson")
    ui.settle()
    editor = ui.window.teach.authoring.editor
    a, b, c, d, e = titles(editor)
    assert editor.pages.currentRow() == 1 and (ui.window.width(), ui.window.height()) == (1366, 768)

    press(ui, "down")
    retype(ui, editor.form.fields["title"], "Lamp")  # its letters are also shortcuts of the window
    assert titles(editor) == [a, c, "Lamp", d, e] and (player.page, player.panel.title.text()) == (2, "Lamp")
    ui.key("Ctrl+Z")
    assert titles(editor) == [a, c, b, d, e] and editor.form.fields["title"].toPlainText() == b
    press(ui, "redo")

    # Choosing a page leaves the views alone, so that their scene can be given to it.
    probe = ui.session.probe
    QTest.mouseClick(editor.pages.viewport(), LEFT, pos=editor.pages.visualItemRect(editor.pages.item(0)).center())
    assert ui.session.probe is probe and editor.form.fields["title"].toPlainText() == a
    press(ui, "take page")
    root = editor.pages.rootIndex()
    editor.pages.model().moveRow(root, 4, root, 1)  # as a drop does
    ui.settle()
    assert titles(editor) == [a, e, c, "Lamp", d]
    press(ui, "show page")
    editor.pages.setFocus()
    ui.key("Del")
    ui.settle()
    assert titles(editor) == [a, c, "Lamp", d] and player.panel.title.text() == c
    retype(ui, editor.title, "Ours")

    ui.window.close()
    answer("Cancel")
    assert ui.window.isVisible() and editor.state.modified
    press(ui, "close")
    answer("Save")
    wait_until(lambda: ui.window.teach.authoring.editor is None, 30)
    lesson = read_lesson(path)
    assert lesson.title == "Ours" and [page.title for page in lesson.pages] == [a, c, "Lamp", d]
    assert lesson.pages[0].opening.setup.point == pytest.approx(probe) and path.read_text("utf-8").startswith(
        "# My note\n"
    )


def test_the_verdict_can_be_hidden_for_a_new_empty_sphere(ui):
    reminder = ui.window.teach.verdict_switch.reminder
    ui.menu("View", "Verdict")
    ui.menu("File", "New")
    ui.settle()
    assert not len(ui.session.document) and not ui.window.banner.isVisible()
    assert not ui.red(ui.left).any() and not ui.red(ui.right).any()
    QTest.mouseClick(reminder, LEFT)
    ui.settle()
    assert ui.window.banner.isVisible() and not reminder.isVisible() and ui.red(ui.left).mean() > 0.2
