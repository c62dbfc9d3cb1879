"""Shows a lesson page by page. Each page sets the caps, the display settings, the cameras and the visible panels."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from sphcov_gui.model.events import Change
from sphcov_gui.model.lessons.lesson import Goal, Lesson, PageSetup, with_chain
from sphcov_gui.model.storage.loading import Request
from sphcov_gui.scene.easing import eased
from sphcov_gui.scene.lesson_cameras import aim_cameras
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.places import Place, WindowPart
from sphcov_gui.ui.teach.animator import Animator
from sphcov_gui.ui.teach.lesson_panel import Curtain, LessonPanel
from sphcov_gui.ui.teach.transition import PageTransition

if TYPE_CHECKING:
    from sphcov_gui.ui.teach.pole import PoleControls


class LessonPlayer:
    def __init__(self, context: Context, pole: PoleControls) -> None:
        self._context, self._pole = context, pole
        self._session, self._views = context.session, context.views
        self.lesson: Lesson | None = None
        self.page, self.answered, self.hinting = 0, False, False
        self.panel: LessonPanel | None = None
        self.curtain: Curtain | None = None
        self.animator = Animator(context, Change.CAPS | Change.POLE | Change.STEP | Change.BOARD)
        self.setup: PageSetup | None = None
        self._chain: float | None = None
        """The angle in degrees by which a lesson's Steiner chain (a ring of tangent caps) is rotated along the ring.

        It is None if the current page of the lesson shows no Steiner chain.
        """
        self._needs_aiming = False
        self._look_before: dict[str, Any] = {}
        self._panel_before: str | None = None
        self._file_before: Request | None = None
        pole.restore_page_pole = self._restore_pole
        self._session.events.listen(Change.OPENED | Change.ANALYSIS | Change.DETAIL, self._follow)

    @property
    def asking(self) -> bool:
        return bool(self.lesson and self.lesson.pages[self.page].answer and not self.answered)

    @property
    def goal(self) -> Goal | None:
        """The task that the current lesson page sets for the student, if any. It is None once the solution is shown."""
        return self.lesson.pages[self.page].goal if self.lesson and not self.answered else None

    def switch_hint(self) -> None:
        if self.panel and self.goal:
            self.hinting = not self.hinting
            self.panel.show_hint(self.hinting)

    @property
    def at_start(self) -> bool:
        return not (self.page or self.answered)

    @property
    def at_end(self) -> bool:
        return self.lesson is None or (self.page == len(self.lesson.pages) - 1 and not self.asking)

    def start(self, lesson: Lesson, page: int = 0, answered: bool = False) -> None:
        page = min(page, len(lesson.pages) - 1)
        self._go(lesson, page, answered and lesson.pages[page].answer is not None)

    def revise(self, lesson: Lesson, number: int, answered: bool) -> None:
        """Replace the lesson being shown with `lesson`, an edited version. Only the displayed text changes.

        Show the page at index `number`. If `answered` is true, also reveal the answer to that page's question.
        """
        if self.panel and self.lesson:
            page = lesson.pages[number]
            self.lesson, self.page, self.hinting = lesson, number, False
            self.answered = answered and page.answer is not None
            self.setup = (page.answer if answered and page.answer else page.opening).setup
            self.panel.set_words(lesson, number, self.answered)
            self._context.commands.refresh()

    def _restore_pole(self) -> bool:
        """Reset the cameras and the pole of the stereographic projection, as the current lesson page specifies.

        Return False and do nothing if no lesson is open, or if the loaded caps differ in dimension from the page's
        caps.
        """
        setup, session = self.setup, self._session
        if setup is None or setup.document.dimension != session.document.dimension:
            return False
        self.animator.stop()
        session.set_pole(setup.pole)
        aim_cameras(self._views, setup)
        return True

    def forward(self) -> None:
        if self.lesson and self.asking:
            self._go(self.lesson, self.page, answered=True)
        elif self.lesson and not self.at_end:
            self._go(self.lesson, self.page + 1, answered=False)

    def back(self) -> None:
        """Go back in the lesson: hide the answer to the page's question if it is showing, or else turn back a page."""
        if self.lesson and not self.at_start:
            self._go(self.lesson, self.page if self.answered else self.page - 1, answered=False)

    def leave(self) -> None:
        """End the lesson, and reopen the file of caps that was open before the lesson began.

        If the user has made edits during the lesson that may be worth keeping, the edited caps stay loaded instead.
        """
        session, file = self._session, self._file_before if self._can_discard_setup else None
        self.close()
        if file:
            session.mark_saved(session.source, session.document)  # so that a changed cap angle raises no question
            self._context.open_file(file)

    def close(self) -> None:
        """End the lesson. Its caps stay loaded, but the panels and display settings return to their earlier state."""
        if self.setup is None:
            return
        self.animator.stop()
        # What the user or a newly opened project has set since is left alone.
        look, ours = self._session.look, self.setup.look
        before = {name: value for name, value in self._look_before.items() if getattr(look, name) == ours[name]}
        self.lesson, self.setup, self._needs_aiming = None, None, False
        for widget in (self.panel, self.curtain):
            if widget:
                widget.hide()
        self._context.places.hide(self, [])
        self._pole.show_rotation_panel(False)
        self._pole.keeps_image_framed = False
        self._context.side_panel.open_page(self._panel_before)
        self._session.set_in_lesson(False)
        self._session.set_look(**before)

    @property
    def _can_discard_setup(self) -> bool:
        """Whether a lesson may replace what is on screen without first asking the user to save.

        This is so when the caps came from the lesson itself, and the user has made no changes worth keeping.
        """
        session, setup = self._session, self.setup
        # Resizing all caps alike is not worth saving. Nor is any edit to the caps on a page marked `scratch`.
        caps_can_go = setup and (setup.is_open_in(session) or (setup.scratch and session.source.path is None))
        return bool(caps_can_go) and not session.board.has_new_figures

    def _go(self, lesson: Lesson, page: int, answered: bool) -> None:
        """Show a lesson's page, after asking the user about any unsaved edits to the caps.

        If `answered` is true, also reveal the answer to the question that the page poses.
        """
        show = partial(self._show, lesson, page, answered)
        if self._can_discard_setup:
            show()
        else:
            self._context.confirm_discard(show)

    def _show(self, lesson: Lesson, number: int, answered: bool) -> None:
        context, session, page = self._context, self._session, lesson.pages[number]
        setup = (page.answer if answered and page.answer else page.opening).setup
        if self.lesson is None:
            self._look_before = {name: getattr(session.look, name) for name in setup.look}
            del self._look_before["board"]  # what the last page shows stays open, be it the board or the caps
            self._panel_before, self._file_before = context.side_panel.current, context.file_request()
        continues = lesson is self.lesson and setup.is_open_in(session)
        self.animator.stop()
        self.lesson, self.page, self.answered, self.setup = lesson, number, answered, setup
        session.set_in_lesson(True)
        chain, self._chain, self.hinting = self._chain, setup.chain, False
        self.panel = self.panel or self._new_panel()
        self.panel.show()
        self.panel.set(lesson, number, answered)
        self._arrange(setup)
        self._pole.recheck.forget()
        self._pole.keeps_image_framed = setup.chain is not None
        if continues and setup.seconds and setup.drawing and session.look.board and setup.look["board"]:
            start, goal = session.board.current, setup.drawing
            self.animator.start(setup.seconds, lambda time: session.board.open(start.interpolated(goal, eased(time))))
            aim_cameras(self._views, setup)
        elif continues and setup.seconds and session.analysis.deepest and not setup.look["board"]:
            self._needs_aiming = False
            self.animator.start(
                setup.seconds, PageTransition(session, setup, lesson.title, chain, self._pole.rotate_pole)
            )
        else:
            self._needs_aiming = True
            setup.apply_to(session, lesson.title)
            self._aim_cameras()
        self._pole.show_rotation_panel(setup.turning, frame=False)
        context.commands.refresh()

    def _new_panel(self) -> LessonPanel:
        """Create the panel for a lesson's text, and add it along the bottom of the window."""
        panel = LessonPanel(self._context)
        panel.chain.valueChanged.connect(self._move_chain)
        # Across the whole window, the text needs few lines.
        self._context.places.add(Place.BOTTOM, panel)
        return panel

    def _arrange(self, setup: PageSetup) -> None:
        context = self._context
        wanted = {WindowPart.LEVELS: False, WindowPart.BANNER: setup.banner, WindowPart.STEP_BAR: setup.steps}
        context.places.hide(self, [part for part, shown in wanted.items() if not shown])
        context.side_panel.open_page("algorithm" if setup.algorithm else None)
        if setup.curtain and self.curtain is None:
            self.curtain = Curtain()
            context.places.add(Place.OVER_RIGHT_VIEW, self.curtain)
        if self.curtain:
            self.curtain.setVisible(setup.curtain)

    def _follow(self, change: Change) -> None:
        if change & Change.OPENED and not (self.setup and self._session.document is self.setup.document):
            self._context.runner.drop("lesson")  # a lesson still being read must not replace the file
            self.close()
        elif not change & Change.CAPS:
            self._aim_cameras()

    def _aim_cameras(self) -> None:
        """Point the cameras at the part of the sphere that the current lesson page wants to show.

        That part may be an uncovered area, which a background job must first find. So this method is called again
        whenever results arrive.
        """
        setup, session = self.setup, self._session
        if setup is None or not self._needs_aiming:
            return
        survey = session.analysis.survey
        outlining = setup.close_up and session.look.verdict and survey and survey.holes and not session.level.outline
        known = survey is not None and not outlining
        self._needs_aiming = not (known or session.analysis.problem)
        aim_cameras(self._views, setup, known)

    def _move_chain(self, start_deg: float) -> None:
        session = self._session
        if self.setup and self.setup.chain is not None and self.setup.is_open_in(session):
            self._chain = start_deg
            try:
                document = with_chain(session.document, start_deg)
            except ValueError:  # the angle has been changed until no chain fits, so the page's own caps come back
                document = with_chain(self.setup.document, start_deg)
            with session.events.held():
                session.edit(document, "chain", self)
                session.mark_saved(session.source, session.document)
