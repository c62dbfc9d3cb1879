"""All that a feature may know of the window."""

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

_REMARK_MS = 6000


class Context(QObject):
    """State that features share belongs in the session, not here."""

    closed = pyqtSignal(arguments=[])
    """The window is going: stop timers and close dialogs."""
    remarked = pyqtSignal(str, int, arguments=["text", "milliseconds"])
    picture_dropped = pyqtSignal(object, arguments=["path"])
    """The path of a picture file that was dropped or pasted while the inversion board is shown."""
    views_wanted = pyqtSignal(arguments=[])
    """A request to give the keyboard back to the views."""

    def __init__(self, window: QMainWindow, settings: QSettings) -> None:
        QObject.__init__(self, window)
        self.top_level = window
        """The window as a plain Qt widget: a parent for dialogs, and what goes full screen."""
        self.settings = settings
        self.runner = ThreadRunner(self)
        self.session = Session(self.runner)
        self.views = Views(self.session)
        self.commands = Commands(window)
        self.mouse = MouseTools()
        self.places = Places()
        self.side_panel = SidePanel(self.commands)
        self.dialogs = Dialogs(window, settings, self.session)
        self.guard: Callable[[Action], object] = lambda proceed: proceed()
        """Calls an action that replaces what is open, once any unsaved edits are saved or given up."""
        self.open_file: Callable[[Request | Loaded], object] = lambda _: None
        """Opens a file, or shows one that has been read, as File > Open would."""
        self.closed.connect(self.dialogs.close)

    def say(self, text: str) -> None:
        """A passing remark, in the status bar."""
        self.remarked.emit(text, _REMARK_MS)

    def look_switch(
        self,
        field: str,
        group: int,
        text: str,
        *keys: str,
        enabled: Callable[[], object] | None = None,
        menu: str = ViewMenu.SHOW,
    ) -> Command:
        """A View menu entry that turns one of the `Look`'s fields on and off."""

        def is_on() -> bool:
            return bool(getattr(self.session.look, field))

        def flip() -> None:
            self.session.set_look(**{field: not is_on()})

        return Command(f"view.{field}", menu, group, text, flip, keys, enabled=enabled, checked=is_on)
