"""Defines `Context`, through which features such as the editor and the lessons use the main window."""

from __future__ import annotations

from collections.abc import Callable

from PyQt6.QtCore import QObject, QSettings, pyqtSignal
from PyQt6.QtWidgets import QMainWindow

from sphcov_gui.model.session import Session
from sphcov_gui.model.storage.loading import Loaded, Request
from sphcov_gui.scene.views import Views
from sphcov_gui.ui.shared.commands import Command, Commands, ViewMenu
from sphcov_gui.ui.shared.dialogs import Dialogs
from sphcov_gui.ui.shared.mouse import MouseTools
from sphcov_gui.ui.shared.places import Places
from sphcov_gui.ui.shared.runner import ThreadRunner
from sphcov_gui.ui.shared.side_panel import SidePanel

Action = Callable[[], object]

_STATUS_MESSAGE_MS = 6000


class Context(QObject):
    """The services that the main window offers to other components, such as menus, dialogs and background jobs.

    The attribute `session` holds the application state, which all components share.
    """

    closed = pyqtSignal(arguments=[])
    """Emitted when the main window closes, so that its components can stop their timers and close their dialogs."""
    status_message = pyqtSignal(str, int, arguments=["text", "milliseconds"])
    picture_dropped = pyqtSignal(object, arguments=["path"])
    """Emitted with the path of an image file that the user drops or pastes into the window.

    It is emitted only while the window shows a canvas for the user's own drawings, in place of the caps.
    """
    view_focus_requested = pyqtSignal(arguments=[])
    """Emitted to ask the main window to give the keyboard focus back to the widget that draws the sphere."""

    def __init__(self, window: QMainWindow, settings: QSettings) -> None:
        QObject.__init__(self, window)
        self.top_level = window
        """The main window as a plain Qt widget, for use as the parent of dialogs and for going full screen."""
        self.settings = settings
        self.runner = ThreadRunner(self)
        self.session = Session(self.runner)
        self.views = Views(self.session)
        self.commands = Commands(window)
        self.mouse = MouseTools()
        self.places = Places()
        self.side_panel = SidePanel(self.commands)
        self.dialogs = Dialogs(window, settings, self.session)
        self.confirm_discard: Callable[[Action], object] = lambda proceed: proceed()
        """A function that asks the user to save or discard any unsaved edits, and then runs the callback it is given.
        """
        self.open_file: Callable[[Request | Loaded], object] = lambda _: None
        """A function that opens a file of caps as File > Open would. It also accepts a file that is already parsed."""
        self.file_request: Callable[[], Request | None] = lambda: None
        """A function that returns the path and options needed to read the current file of caps again, or None."""
        self.closed.connect(self.dialogs.close)

    def say(self, text: str) -> None:
        """Show a message in the status bar for a few seconds."""
        self.status_message.emit(text, _STATUS_MESSAGE_MS)

    def display_toggle(
        self,
        field: str,
        group: int,
        text: str,
        *keys: str,
        enabled: Callable[[], object] | None = None,
        menu: str = ViewMenu.SHOW,
    ) -> Command:
        """Return a checkable menu command that toggles the boolean display setting named `field`.

        `keys` are the command's shortcuts. Separators divide a menu into numbered sections, and `group` says which
        section lists the command.
        """

        def is_on() -> bool:
            return bool(getattr(self.session.look, field))

        def flip() -> None:
            self.session.set_look(**{field: not is_on()})

        return Command(f"view.{field}", menu, group, text, flip, keys, enabled=enabled, checked=is_on)
