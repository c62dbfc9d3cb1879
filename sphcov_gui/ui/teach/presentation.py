"""Full-screen presentation mode, and the Page Up and Page Down commands that a presentation remote sends."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PyQt6.QtCore import QEvent, QObject, QRect, Qt
from PyQt6.QtGui import QGuiApplication, QKeyEvent
from PyQt6.QtWidgets import QAbstractScrollArea

from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.shared.places import WindowPart

if TYPE_CHECKING:
    from sphcov_gui.ui.teach.lessons import Lessons


class Presentation(QObject):
    def __init__(self, context: Context, lessons: Lessons) -> None:
        QObject.__init__(self, context)
        self._context = context
        self._player = player = lessons.player
        self.on = False
        self._state = Qt.WindowState.WindowNoState
        self._geometry, self._must_restore_size = QRect(), False
        self._page: str | None = None
        walk = context.session.walk
        context.commands.add(
            Command(
                "view.present",
                "View",
                70,
                "Pre&sentation",
                lambda: self.leave() if self.on else self.enter(),
                ("F5", "F11"),
                "Present: full screen, with large type and no panels",
                checked=lambda: self.on,
                icon="presentation",
            ),
            Command("view.leave", "View", 70, "Leave &the presentation", self.leave, ("Esc",), enabled=lambda: self.on),
            Command(
                "learn.next",
                "Learn",
                20,
                lambda: lessons.forward_title if player.lesson else "&Next step",
                lambda: lessons.forward() if player.lesson else walk.forward(),
                ("PgDown",),
                "The answer, the next page, then the next lesson; or the next step, if no lesson is open",
                lambda: lessons.goes_forward if player.lesson else not walk.at_end,
            ),
            Command(
                "learn.back",
                "Learn",
                20,
                lambda: "&Back" if player.lesson else "&Back a step",
                lambda: lessons.back() if player.lesson else walk.back(),
                ("PgUp",),
                "Go back in the lesson, or by one step if no lesson is open",
                lambda: lessons.goes_back if player.lesson else not walk.at_start,
            ),
        )
        QObject.installEventFilter(context.top_level, self)

    def enter(self) -> None:
        context, window = self._context, self._context.top_level
        self.on, self._state, self._geometry = True, window.windowState(), window.geometry()
        context.places.hide(
            self,
            [
                WindowPart.MENU_BAR,
                WindowPart.TOOLBAR,
                WindowPart.PAGE_BUTTONS,
                WindowPart.STATUS_BAR,
                WindowPart.LEVELS,
                WindowPart.NOTES,
            ],
        )
        self._page = None if self._player.lesson else context.side_panel.current
        if self._page:
            context.side_panel.open_page(None)
        context.session.set_look(large=True)
        window.showFullScreen()
        context.view_focus_requested.emit()

    def leave(self) -> None:
        context, window = self._context, self._context.top_level
        self.on = False
        context.session.set_look(large=False)
        context.places.hide(self, [])
        if self._page:
            context.side_panel.open_page(self._page)
        window.setWindowState(self._state)
        if self._state != Qt.WindowState.WindowNoState:
            return
        if QGuiApplication.platformName().startswith("wayland"):
            self._must_restore_size = True
        else:
            window.setGeometry(self._geometry)

    def _resized(self) -> None:
        """Restore the window's earlier size after it leaves full screen on Wayland.

        On Wayland, full screen ends after a delay, and Qt then makes the window too small by the size of its frame.
        """
        window = self._context.top_level
        if self._must_restore_size and not window.isFullScreen():
            self._must_restore_size = False
            self._context.dialogs.soon(lambda: window.resize(self._geometry.size()))

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        if event and event.type() == QEvent.Type.Resize:
            self._resized()
        # Outside a lesson or presentation, a table or a list that has the focus keeps its own page keys.
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
            and not (self.on or self._player.lesson)
            and isinstance(self._context.top_level.focusWidget(), QAbstractScrollArea)
        ):
            event.accept()
            return True
        return False
