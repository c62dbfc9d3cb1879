"""The `Context`, which is the only interface through which a feature reaches the window."""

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
    """The services that the main window gives to each feature of the interface, such as commands, dialogs and views.

    State that several features share belongs in the session instead.
    """

    closed = pyqtSignal(arguments=[])
    """Emitted when the window closes, so that features can stop their timers and close their dialogs."""
    status_message = pyqtSignal(str, int, arguments=["text", "milliseconds"])
    picture_dropped = pyqtSignal(object, arguments=["path"])
    """Emitted with the path of a picture file that is dropped or pasted while the inversion board is shown."""
    view_focus_requested = pyqtSignal(arguments=[])
    """Emitted to ask that the views get the keyboard focus back."""

    def __init__(self, window: QMainWindow, settings: QSettings) -> None:
        QObject.__init__(self, window)
        self.top_level = window
        """The window as a plain Qt widget, to be the parent of dialogs and to go full screen."""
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
        """A function that runs an action which replaces the open file, once unsaved edits are saved or discarded."""
        self.open_file: Callable[[Request | Loaded], object] = lambda _: None
        """A function that opens a file, or shows one that has been read, as File > Open would."""
        self.file_request: Callable[[], Request | None] = lambda: None
        """A function that returns what `open_file` needs to read the open file again, if there is one."""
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
        """Return a checkable command of the View menu that toggles a boolean `field` of the display settings.

        `group` is its section of the menu, and `keys` are its shortcuts.
        """

        def is_on() -> bool:
            return bool(getattr(self.session.look, field))

        def flip() -> None:
            self.session.set_look(**{field: not is_on()})

        return Command(f"view.{field}", menu, group, text, flip, keys, enabled=enabled, checked=is_on)
