"""Puts the caps of a newly read file into the window, and keeps track of which file they came from."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PyQt6.QtCore import QObject, pyqtSignal

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import ViewState
from sphcov_gui.model.storage.loading import FileStamp, Loaded, Request, stamp_of
from sphcov_gui.model.storage.pending import PendingViewState
from sphcov_gui.model.storage.saving import FileOnDisk, has_unsaved_edits
from sphcov_gui.ui.context import Context


class CurrentFile(QObject):
    replaced = pyqtSignal(arguments=[])
    """Emitted when a different set of caps is loaded into the window. Reloading the same file does not count."""

    def __init__(self, context: Context) -> None:
        QObject.__init__(self, context)
        self.context, self.session = context, context.session
        self.origin: FileOnDisk | None = None
        self.unreadable: FileStamp | None = None
        """The inode, size and modification time that the caps' file had when it last failed to reload, or None."""
        self._pasted: Request | None = None
        self._views = context.views
        self._pending: PendingViewState | None = None
        self._reloading = False
        self.session.events.listen(Change.OPENED, self._opened)

    @property
    def unsaved(self) -> bool:
        """Whether closing the window would lose work.

        That is so if there are unsaved edits, or if the file of the loaded caps has been deleted or become unreadable.
        """
        return self.file_is_lost or has_unsaved_edits(self.session, self.origin)

    @property
    def file_is_lost(self) -> bool:
        """Whether the file of the loaded caps is deleted or unreadable, so that their only copy is in memory."""
        return self.origin is not None and stamp_of(self.origin.path) in (None, self.unreadable)

    @property
    def request(self) -> Request | None:
        """The path or pasted text that the loaded caps came from, with its reading options, or None."""
        return self.origin.request if self.origin else self._pasted

    @property
    def view_state(self) -> ViewState:
        view_state = self.session.view_state((self._views.left.goal, self._views.right.goal))
        if self._pending and self._pending.active:  # the saved step and hole are still waiting to be restored
            return replace(view_state, step=self._pending.view_state.step, hole=self._pending.view_state.hole)
        return view_state

    def show(self, loaded: Loaded) -> None:
        """Replace the window's caps with those of a parsed file, without asking about unsaved edits."""
        session, view_state = self.session, loaded.view_state
        with session.events.held():
            pole = view_state.pole if view_state else None
            session.open(loaded.document, loaded.source, pole=pole, colors=loaded.colors)
            if view_state:
                session.restore(view_state)
        self._adopt(loaded, view_state)

    def show_again(self, loaded: Loaded) -> None:
        """Show the caps of a file that has just been reloaded, without moving the cameras.

        Any sketch that the user has drawn in the program is kept. The exception is a project file, which stores a
        sketch along with its caps, and so replaces the user's sketch.
        """
        board = self.session.board
        history, saved = board.history, board.saved
        self._replace_caps(loaded)
        if loaded.view_state:
            board.open(loaded.view_state.board)
        else:
            board.resume(history, saved)

    def _replace_caps(self, loaded: Loaded) -> None:
        session, view_state, document = self.session, self.view_state, loaded.document
        self._release()
        if loaded.needs_angle:  # The old angle is used for now, so that the step stays while the new angle is found.
            document = document.without_angle(session.document.angle)
        same_space = document.dimension == session.document.dimension
        saved = document
        if same_space and loaded.view_state is None:  # only a project has a region of its own
            saved_region = (session.saved or document).region
            saved = document = document.with_region(session.document.region)
            if saved_region != document.region:  # an unsaved region stays unsaved
                saved = document.with_region(saved_region)
        if loaded.needs_angle or not same_space:
            self._reloading = True
            try:
                self.show(replace(loaded, document=document, view_state=view_state if same_space else None))
            finally:
                self._reloading = False
            if saved is not document:
                session.mark_saved(session.source, saved)
            return
        with session.events.held():
            session.edit(document, "reload", gesture=self)
            session.mark_saved(loaded.source, saved)
            session.select(view_state.selected)
        self._adopt(loaded, view_state)

    def _adopt(self, loaded: Loaded, view_state: ViewState | None) -> None:
        self.origin = FileOnDisk(loaded.request, loaded.stamp, loaded.has_angles) if loaded.request.path else None
        self._pasted = None if loaded.request.path else loaded.request
        self.context.dialogs.inputs.update(loaded.request.other_files)
        self.context.commands.refresh()
        if view_state:
            if view_state.cameras:
                self._views.restore(*view_state.cameras)
            self._pending = PendingViewState(self.session, view_state, partial(self._restore_cameras, view_state))

    def _restore_cameras(self, view_state: ViewState) -> None:
        if view_state.cameras and not all(view.moved_by_user for view in self._views.both):
            self._views.restore(*view_state.cameras)

    def _release(self) -> None:
        if self._pending:
            self._pending.release()

    def _opened(self, _: Change) -> None:
        self._release()
        if not self._reloading:
            self.origin = self._pasted = None
            self.replaced.emit()
