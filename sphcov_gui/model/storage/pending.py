"""Stops the cameras from leaving their saved positions just after a saved file is opened.

Opening a file starts a background check of whether its caps cover. Its results would normally turn the cameras towards
an uncovered area, so this module puts the cameras back each time.
"""

from __future__ import annotations

from collections.abc import Callable

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session, ViewState
from sphcov_gui.model.walk.steps import Stage


class PendingViewState:
    """Keeps a reopened file's saved camera positions while the program checks again whether its caps cover.

    Each result of the check may move the cameras, so the callback `put_back` is called to restore them. This ends when
    the check finishes, or when the user edits or selects something.
    """

    def __init__(self, session: Session, view_state: ViewState, put_back: Callable[[], None]) -> None:
        self._session, self._put_back = session, put_back
        self.view_state = view_state
        self.active = not self._complete()
        if self.active:
            session.events.listen(~Change.MARKS, self._follow)

    def release(self) -> None:
        self.active = False
        self._session.events.forget(self._follow)

    def _complete(self) -> bool:
        analysis, step = self._session.analysis, self.view_state.step
        # The saved step may exist only once its outcome is known. Going to it then moves the cameras, and ends any
        # close-up.
        awaits_outcome = step.stage is Stage.END and self._session.walk.step != step
        return bool(analysis.problem or ((analysis.survey or analysis.survey_waits) and not awaits_outcome))

    def _follow(self, change: Change) -> None:
        session = self._session
        arrived = change & (Change.ANALYSIS | Change.DETAIL)
        edited = change & Change.CAPS and session.history.undo_name
        stepped = change & Change.STEP and not arrived
        if edited or stepped or change & (Change.OPENED | Change.ZOOM_TO_HOLE | Change.SELECTION):
            self.release()
        elif arrived and self.active:
            if self._complete():
                self.release()
            if change & Change.STEP and self.view_state.close_up:
                session.close_up = True
                session.set_look()  # redraw, since a close-up has a different section
            self._put_back()
