"""The panel in which a teacher edits a lesson, by adding, reordering, rewording and deleting its pages."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QEvent, QModelIndex, QObject, QSignalBlocker, Qt
from PyQt6.QtGui import QKeyEvent, QKeySequence
from PyQt6.QtWidgets import (
    QDockWidget,
    QFormLayout,
    QFrame,
    QLineEdit,
    QListWidget,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from sphcov_gui.model.events import Change
from sphcov_gui.model.lessons.draft import Draft
from sphcov_gui.model.lessons.reading import LONGEST_TITLE
from sphcov_gui.ui.context import Action, Context
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, flat_button, paragraph, plain_button, row, show_text
from sphcov_gui.ui.teach.editor_state import LessonEditorState
from sphcov_gui.ui.teach.page_form import PageForm

_WIDTH, _LIST_HEIGHT = 345, 100
_Keys = QKeySequence.StandardKey


class LessonEditor(QDockWidget):
    def __init__(self, context: Context, state: LessonEditorState, close: Action) -> None:
        super().__init__("Lesson editor")
        self.state, self._session = state, context.session
        self._typing: tuple[object, object] = (None, None)
        """The field of the lesson editor that the user last typed into, paired with a unique token object.

        Successive keystrokes in that field share the token, so that they are undone together.
        """
        self.buttons: dict[str, QToolButton] = {}
        self.title, self.pages, self._name = QLineEdit(), QListWidget(), ElidedLabel("heading")
        self.form, self.problem = PageForm(context.runner, self._reword), paragraph(name="caution")
        self.title.setMaxLength(LONGEST_TITLE)
        self.title.setAccessibleName("The lesson's title")
        self.title.textEdited.connect(self._retitle)
        self.pages.setAccessibleName("The lesson's pages")
        self.pages.setToolTip("Drag a page to move it, or double-click it to show it")
        self.pages.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.pages.setMinimumHeight(_LIST_HEIGHT)
        self.pages.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        # Selecting a page never changes what the views show. Only activating it does.
        self.pages.currentRowChanged.connect(lambda _: self._fill())
        self.pages.itemActivated.connect(lambda _: state.show(self._row, False))
        model = self.pages.model()
        assert model
        model.rowsMoved.connect(self._dropped)
        self._lay_out(close)
        for widget in (self.title, self.pages, *self.form.fields.values()):
            widget.installEventFilter(self)
        state.changed.connect(self._refresh)
        self._session.events.listen(Change.LESSON | Change.LOOK, self._follow)
        self._fill(state.playing or 0)

    def _lay_out(self, close: Action) -> None:
        state, button = self.state, self._button
        self.buttons["undo"] = flat_button("undo-2", "Undo the last change to the lesson", self._undo)
        self.buttons["redo"] = flat_button("redo-2", "Redo it", self._redo)
        self.buttons["close"] = flat_button("x", "Close the lesson editor", close)
        saving = button("save", "Save", "Save the lesson", state.save)
        saving_as = button("save as", "Save as…", "Save the lesson under another name", state.save_as)
        undo, redo, closing = (self.buttons[name] for name in ("undo", "redo", "close"))
        top, bar = row(self._name, undo, redo, saving, saving_as, closing, margins=(8, 4, 4, 4)), QWidget()
        top.setStretch(0, 1)
        bar.setLayout(top)
        self.setTitleBarWidget(bar)
        self.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)

        order = row(
            button("add", "Add this scene", "Add a page with the scene on screen, after the chosen one", self.add_page),
            None,
            button("up", "Up", "Move the page up", lambda: self._move(self._row, self._row - 1)),
            button("down", "Down", "Move the page down", lambda: self._move(self._row, self._row + 1)),
            button("delete", "Delete", "Delete the page", self._delete),
        )
        heading, setups = QFormLayout(), QFormLayout()
        heading.addRow("Lesson", self.title)
        for part, of_answer in (("page", False), ("answer", True)):
            show, take = (partial(self._on_page, action, of_answer) for action in (state.show, state.capture_setup))
            buttons = row(
                button(f"show {part}", "Show", f"Show the scene of the {part}", show),
                button(f"take {part}", "Take from the screen", f"Give the {part} the scene that is on screen", take),
                None,
            )
            setups.addRow(f"{part.title()}'s scene", buttons)
        removing = [
            button(f"remove {part}", f"Remove the {part}", f"Remove the page's {part}", partial(self._remove, part))
            for part in ("answer", "goal")
        ]
        body, scroll = QWidget(), QScrollArea()
        box = column(heading, self.pages, order, self.form, setups, row(*removing, None), margins=(8, 0, 6, 0))
        box.setStretchFactor(self.pages, 1)
        body.setLayout(box)
        scroll.setWidget(body)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        whole = QWidget()
        whole.setLayout(column(scroll, row(self.problem, margins=(8, 0, 6, 0))))
        whole.setMinimumWidth(_WIDTH)
        self.setWidget(whole)

    def _button(self, name: str, text: str, tip: str, run: Action) -> QToolButton:
        def clicked() -> None:
            self.pages.setFocus()  # so that Ctrl+Z undoes this, and not an edit of the caps
            run()

        self.buttons[name] = plain_button(text, tip, clicked)
        return self.buttons[name]

    def detach(self) -> None:
        """Disconnect the lesson editor from events and cancel its background jobs. Call this before deleting it."""
        self._session.events.forget(self._follow)
        self.state.changed.disconnect(self._refresh)
        self.state.stop()

    # What the user does.

    @property
    def _row(self) -> int:
        return self.pages.currentRow()

    def _on_page(self, action: Callable[[int, bool], None], of_answer: bool) -> None:
        action(self._row, of_answer)

    def _gesture(self, field: object) -> object:
        if field != self._typing[0]:
            self._typing = field, object()
        return self._typing[1]

    def _retitle(self, title: str) -> None:
        self.state.edit(self.state.draft.with_title(title), "change the title", self._gesture("lesson"))

    def _reword(self, name: str, text: str) -> None:
        # Start from the page as it was before this typing, so that a retyped number is checked again.
        gesture = self._gesture((self.state.draft.pages[self._row].identity, name))
        self.state.edit(self.state.history.before(gesture).reworded(self._row, name, text), "reword", gesture)

    def add_page(self) -> None:
        index, before = self._row + 1, self.state.draft
        self.state.add_page(index)
        if self.state.draft is not before:
            self._fill(index)
            self.form.fields["title"].setFocus()
            self.form.fields["title"].selectAll()

    def _move(self, index: int, to: int) -> None:
        self.state.edit(self.state.draft.moved(index, to), "move the page")
        self._fill(to)

    def _dropped(self, _: QModelIndex, index: int, _last: int, _parent: QModelIndex, before: int) -> None:
        self._move(index, before - (before > index))

    def _delete(self) -> None:
        if (index := self._row) >= 0:
            self.state.edit(self.state.draft.without(index), "delete the page")
            self._fill(index)

    def _remove(self, part: str) -> None:
        self.state.edit(self.state.draft.without_part(self._row, part), f"remove the {part}")
        self._fill()

    def _undo(self) -> None:
        self._step_in_history(self.state.undo)

    def _redo(self) -> None:
        self._step_in_history(self.state.redo)

    def _step_in_history(self, move: Action) -> None:
        """Call `move`, which undoes or redoes an edit of the lesson, and then select the first page that changed."""
        before = self.state.draft
        move()
        self._fill(_first_difference(before, self.state.draft))

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        """Make the Undo, Redo, Save and Delete keys act on the lesson while the lesson editor has the focus.

        Elsewhere in the window those keys act on the caps.
        """
        if not isinstance(event, QKeyEvent) or event.type() == QEvent.Type.KeyRelease:
            return False
        actions: dict[_Keys, Action] = {_Keys.Undo: self._undo, _Keys.Redo: self._redo, _Keys.Save: self.state.save}
        if watched is self.pages:
            actions[_Keys.Delete] = self._delete
        action = next((action for keys, action in actions.items() if event.matches(keys)), None)
        if action and event.type() == QEvent.Type.KeyPress:
            action()
        if action:
            event.accept()
        return action is not None

    # What is shown.

    def _follow(self, change: Change) -> None:
        self.setVisible(not self._session.look.large)  # a presentation has no panels
        if change & Change.LESSON and (playing := self.state.playing) is not None:
            self._fill(playing)

    def _fill(self, index: int | None = None) -> None:
        """Select page `index` in the lesson editor, and put that page's text in the editor's fields.

        If `index` is None, the selected page stays the same.
        """
        draft, index = self.state.draft, self._row if index is None else index
        self._refresh()
        with QSignalBlocker(self.pages):
            self.pages.setCurrentRow(min(max(index, 0), len(draft.pages) - 1))
        self.title.setText(draft.title)
        self.form.set(draft.pages[self._row] if draft.pages else None)
        self._refresh()

    def _refresh(self) -> None:
        """Update the lesson editor's page list and buttons. Text fields are left alone, as the user may be typing."""
        state, pages = self.state, self.state.draft.pages
        with QSignalBlocker(self.pages):
            while self.pages.count() > len(pages):
                self.pages.takeItem(len(pages))
            self.pages.addItems([""] * (len(pages) - self.pages.count()))
            for index, page in enumerate(pages):
                if item := self.pages.item(index):
                    item.setText(f"{index + 1}   {page.words('title')}")
        self._name.setText(state.path.name + "*" * state.modified)
        show_text(self.problem, state.problem)
        index = self._row
        table = pages[index].table if index >= 0 else {}
        enabled = {"undo": state.history.undo_name, "redo": state.history.redo_name, "up": index > 0}
        enabled |= {"down": 0 <= index < len(pages) - 1, "delete": index >= 0}
        for part, exists in (("page", index >= 0), ("answer", "answer" in table)):
            enabled |= {f"show {part}": exists, f"take {part}": exists}
        for name, is_enabled in enabled.items():
            self.buttons[name].setEnabled(bool(is_enabled))
        for part in ("answer", "goal"):
            self.buttons[f"remove {part}"].setVisible(part in table)


def _first_difference(before: Draft, after: Draft) -> int | None:
    """Return the index of the first page that differs between two versions of a lesson, or None if no page does."""
    if before.pages == after.pages:
        return None
    pairs = zip(before.pages, after.pages, strict=False)
    return next((index for index, (a, b) in enumerate(pairs) if a is not b), min(len(before.pages), len(after.pages)))
