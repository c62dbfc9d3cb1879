"""The welcome page shown at start-up. It offers to open a file, a lesson or an example, and lists recent files."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtWidgets import QLabel, QScrollArea, QSizePolicy, QToolButton, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.examples import examples
from sphcov_gui.model.storage.loading import Request
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.files.gallery import thumbnail
from sphcov_gui.ui.files.recent import RecentFiles
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.icons import icon
from sphcov_gui.ui.shared.places import Place, WindowPart
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, flat_button, paragraph, row, text_label, tooltip

_WIDTH, _PICTURE = 300, 84  # pixels
_MAX_RECENT = 6

# For each button: its command, its picture, its title and its explanation.
_START_BUTTONS = (
    (
        "file.open",
        "satellites",
        "Open a file",
        "Directions, sky fields or rotations. You can also drop or paste a table.",
    ),
    ("learn.lesson", "inversion", "Learn inversion", "Short lessons, each with something to try."),
    ("file.examples", "cell24_42", "Explore an example", "From arcs on a circle to seven dimensions."),
)
_ABOUT_THE_VIEWS = (
    "On the left are 85 caps on S³, the sphere of four-dimensional space. On the right, inversion has turned them into "
    "balls. They leave one tiny hole, which is ringed in red.\n\nDrag either view to turn both, or press Why? to see "
    "how the hole is found."
)


class StartPage:
    """The welcome page that appears at the left of the window when the program starts without a file.

    It closes as soon as the user begins to work.
    """

    def __init__(self, context: Context, recent: RecentFiles, open_: Callable[[Request], None]) -> None:
        self._context, self._recent, self._open = context, recent, open_
        self.panel: QScrollArea | None = None
        self.shown = self._dark = False
        context.commands.add(
            Command(
                "view.start",
                ViewMenu.LAYOUT,
                20,
                "&Start page",
                lambda: self.hide() if self.shown else self.show(),
                tip="The start page: open a file, learn inversion or explore an example",
                enabled=lambda: not (context.session.in_lesson or context.session.look.large),
                checked=lambda: self.shown,
                icon="house",
            )
        )
        context.side_panel.opened.connect(self.hide)
        context.session.events.listen(Change.OPENED | Change.STEP | Change.LESSON | Change.LOOK, self._follow)

    def show(self) -> None:
        context = self._context
        if self.panel is None:
            self.panel = QScrollArea()
            self.panel.setObjectName("card")
            self.panel.setWidgetResizable(True)
            self.panel.setFixedWidth(_WIDTH)
            self.panel.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.panel.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            context.places.add(Place.LEFT, self.panel)
        self._dark = context.session.look.dark
        self.panel.setWidget(self._content())
        context.side_panel.open_page(None)
        context.places.hide(self, [WindowPart.LEVELS])
        self.shown = True
        self.panel.show()
        context.commands.refresh("view.start")

    def hide(self) -> None:
        if self.panel and self.shown:
            self.shown = False
            self.panel.hide()
            self._context.places.hide(self, [])
            self._context.commands.refresh("view.start")

    def _follow(self, change: Change) -> None:
        session = self._context.session
        stepped = change & Change.STEP and session.walk.step != Step()
        if stepped or change & Change.OPENED or session.in_lesson or session.look.large or session.look.board:
            self.hide()
        elif self.shown and self._dark != session.look.dark:
            self.show()

    def _content(self) -> QWidget:
        close = flat_button("x", "Close the start page", self.hide)
        lines = column(
            row(text_label("Welcome to sphcov", "welcome"), None, close),
            paragraph("See whether caps cover a sphere, where they fail, and why.", "quiet"),
            *(self._start_button(*way) for way in _START_BUTTONS),
            margins=(12, 10, 12, 10),
        )
        lines.setSpacing(8)
        if requests := self._recent.requests[:_MAX_RECENT]:
            files = column(text_label("Recent files", "heading"), *map(self._recent_file, requests))
            files.setSpacing(2)
            lines.addLayout(files)
        elif self._context.session.source.name == examples()[0].title:
            lines.addWidget(text_label("The example beside this", "heading"))
            lines.addWidget(paragraph(_ABOUT_THE_VIEWS, "quiet"))
        lines.addStretch(1)
        content = QWidget()
        content.setObjectName("plain")
        content.setLayout(lines)
        return content

    def _start_button(self, command: str, picture: str, title: str, explanation: str) -> QToolButton:
        image = QLabel()
        image.setPixmap(thumbnail(picture, self._dark).pixmap(_PICTURE, _PICTURE))
        words = column(None, text_label(title, "heading"), paragraph(explanation, "quiet"), None)
        words.setSpacing(2)
        box = row(image, words, margins=(6, 6, 6, 6))
        box.setSpacing(10)
        box.setStretch(1, 1)
        button = _Card(title, lambda: self._context.commands.action(command).trigger())
        button.setProperty("kind", "card")
        button.setLayout(box)
        return button

    def _recent_file(self, request: Request) -> QToolButton:
        sign, name = QLabel(), ElidedLabel()
        sign.setPixmap(icon("file-text").pixmap(15, 15))
        name.setText(request.name)
        box = row(sign, name, margins=(4, 3, 4, 3))
        box.setStretch(1, 1)
        button = _Card(request.name, partial(self._open, request))
        button.setProperty("kind", "flat")
        button.setToolTip(tooltip(str(request.path)))
        button.setLayout(box)
        return button


class _Card(QToolButton):
    """A button on the welcome page that displays a layout of labels instead of a single text."""

    def __init__(self, name: str, run: Callable[[], object]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.clicked.connect(lambda: run())

    def sizeHint(self) -> QSize:
        return QWidget.sizeHint(self)  # the size of its layout, not of a text
