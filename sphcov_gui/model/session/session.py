"""The object that holds the application's state. Views and panels listen to it, and never to each other."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.holes.survey import Hole
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import Reading
from sphcov_gui.formats.notes import Topic, without_topic
from sphcov_gui.model.analysis import Analysis
from sphcov_gui.model.board.state import BoardState
from sphcov_gui.model.document import Document
from sphcov_gui.model.editing.ghost import Ghost, GhostKeeper
from sphcov_gui.model.editing.history import History
from sphcov_gui.model.events import Change, Events
from sphcov_gui.model.jobs import InlineRunner, Runner
from sphcov_gui.model.look import DEFAULT_SLICES, Coloring, Look
from sphcov_gui.model.session import fitting
from sphcov_gui.model.session.euler_sheet import EulerSheet
from sphcov_gui.model.session.palette import Palette
from sphcov_gui.model.session.slice_anchor import SliceAnchor
from sphcov_gui.model.session.source import Source
from sphcov_gui.model.session.tracer import OutlineTracer
from sphcov_gui.model.session.view_state import LOOK_FIELDS, Cameras, ViewState
from sphcov_gui.model.walk.level import Level
from sphcov_gui.model.walk.position import Walk
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.model.walk.tree import RecursionTree

_OFFSET_PER_HOLE_RADIUS = 1.5  # in a close-up, how many hole radii the Section slider spans each way


class Session:
    """The application state: the loaded caps, whether they cover, the selection and the display settings.

    Each method that changes the state notifies listeners with one event. Slow jobs are handed to `runner`.
    """

    def __init__(self, runner: Runner | None = None) -> None:
        self.events = Events()
        self.runner: Runner = runner or InlineRunner()
        self.look = Look()
        self.source = Source()
        self.history = History(Document.of(np.empty((0, 3)), 0))
        self.saved: Document | None = self.document
        self.board = BoardState(self.events)
        self.analysis = Analysis(self.runner, self._analysed, lambda: self._emit(Change.DETAIL))
        self.pole: Floats | None = None
        """The point of the sphere from which it is stereographically projected for drawing, or None until chosen.

        Editing the caps does not move this point.
        """
        self.selected: int | None = None
        """The number of the cap that the user has selected, or None. The cap may be a symmetric copy of another."""
        self.hovered: int | None = None
        self.cursor: Floats | None = None
        """The point under the mouse, as a unit vector on the sphere being drawn, or None."""
        # Unlike `cursor`, `probe` and `pins` are on the original sphere even while a cap's rim is drawn.
        self.probe: Floats | None = None
        """The point of the sphere that the user has picked in order to see which caps cover it, or None."""
        self.pins: dict[str, Floats] = {}
        """Labelled points to mark on the sphere, such as uncovered points that were found by other methods.

        Editing the caps clears the marks.
        """
        self._requested_focus: Floats | None = None
        self.close_up = False
        """Whether the display is zoomed in on the hole (uncovered area) that the user has selected."""
        self.in_lesson = False
        self.palette = Palette()
        self._ghost_keeper = GhostKeeper()
        self.euler_sheet = EulerSheet(self.runner, lambda: self._emit(Change.DETAIL))
        self._last_hole: Hole | None = None  # the last known hole, kept so that the views stay still during a check
        self._level: Level | None = None
        self._anchor = SliceAnchor()
        self._tracer = OutlineTracer(self.runner, lambda: self._emit(Change.DETAIL))
        self.walk = Walk(self._new_tree(), self._stepped)

    @property
    def document(self) -> Document:
        return self.history.document

    @property
    def modified(self) -> bool:
        """Whether the caps have changed since they were saved.

        If the file gave no angular radius and the program chose one, that does not count as a change.
        """
        document, saved = self.document, self.saved
        if saved is not None and not saved.has_angle and self.angle_is_fitted:
            return document is not saved and not document.same_but_for_angle(saved)
        return document is not saved

    @property
    def selected_row(self) -> int | None:
        """The selected cap's row in the user's table of caps, or None if no cap is selected.

        A symmetric copy has no row of its own, so it gets the row of the cap that it was copied from.
        """
        return None if self.selected is None else self.document.numbering.table_row(self.selected)

    @property
    def ghost(self) -> Ghost | None:
        """The caps before and after the last edit, kept so that their old positions can be outlined on screen."""
        return self._ghost_keeper.ghost

    @property
    def tree(self) -> RecursionTree:
        return self.walk.tree

    @property
    def level(self) -> Level:
        if self._level is None:
            hole, offset = self._last_hole, self.look.section
            if self.close_up and hole:
                offset *= min(1.0, _OFFSET_PER_HOLE_RADIUS * hole.reach)
            verdict = self.look.verdict and self.document.has_angle
            outline = self._tracer.outline if verdict else None
            self._level = Level(
                self.tree,
                self.walk.step,
                hole,
                outline,
                self.selected,
                offset,
                verdict,
                self._requested_focus,
                self.close_up,
            )
            is_final = self.analysis.deepest is not None and self.document.has_angle
            self._anchor.apply(self._level, is_final and self.tree.document is self.document)
        return self._level

    def reset_slices(self) -> None:
        """A high-dimensional sphere is drawn as a slice. Move that slice so that it passes through the selected hole.

        This is needed after edits, which move the hole (an uncovered area) but leave the slice in place.
        """
        self._anchor.reset()
        self._level = None

    # The view state, which is copied, saved and restored as one.

    def view_state(self, cameras: Cameras | None = None) -> ViewState:
        """Return a snapshot of the selection and the display settings, for saving or copying.

        Camera positions are included only if the caller passes them in as `cameras`.
        """
        hole = self.analysis.selected_hole
        return ViewState(
            pole=self.pole,
            step=self.walk.step,
            guided=self.walk.guided,
            selected=self.selected,
            hole=hole.point if hole else None,
            close_up=self.close_up,
            probe=self.probe,
            look={each.name: getattr(self.look, each.name) for each in LOOK_FIELDS},
            colors=self.palette.color_indices.get(self.document),
            board=self.board.current if self.look.board or self.board.is_used else None,
            cameras=cameras,
        )

    def restore(self, view_state: ViewState) -> None:
        """Restore a saved snapshot of the selection and the display settings. The caller restores the cameras.

        The snapshot must have been taken on a sphere of the same dimension as the loaded caps.
        """
        with self.events.held():
            self._take(view_state)
            self._renew_tree(Change.POLE | Change.STEP | Change.SELECTION | Change.MARKS)
            self.set_look()
            self.close_up = view_state.close_up  # a change of step above may have ended the close-up

    def copy(self, runner: Runner) -> Session:
        """Return an independent copy of the application state. The copy will hand its slow jobs to `runner`."""
        twin = Session(runner)
        twin.history, twin.source, twin.saved, twin.look = History(self.document), self.source, self.saved, self.look
        # Results are copied, so that making the copy starts no background work.
        twin.analysis.adopt(self.analysis)
        twin._tracer.adopt(self._tracer)
        twin.euler_sheet.samples = self.euler_sheet.samples
        twin._last_hole = self._last_hole
        twin._take(self.view_state())
        twin.walk.tree, twin._anchor = twin._new_tree(), SliceAnchor(self._anchor.level)
        return twin

    def _take(self, view_state: ViewState) -> None:
        self.pole, self.probe, self.close_up = view_state.pole, view_state.probe, view_state.close_up
        self.selected = view_state.selected if not self.document.numbering.is_edge(view_state.selected or 0) else None
        self.cursor = self._requested_focus = None
        self._anchor.reset()
        self.look = replace(self.look, **view_state.look)
        if view_state.colors is not None and len(view_state.colors) == len(self.document):
            self.palette.fix(self.document, view_state.colors)
        if view_state.board:
            self.board.open(view_state.board)
        self.analysis.select_hole_near(view_state.hole)
        self.walk.place(view_state.step, view_state.guided)

    # Loading and saving.

    def open(
        self, document: Document, source: Source, *, pole: Floats | None = None, colors: Ints | None = None
    ) -> None:
        """Load a new set of caps, and start a new undo history.

        `pole` is the point from which to project the sphere stereographically, and `colors` gives each cap's colour
        index. The program chooses both by default. Caps that have no radius are soon given one at which they just
        cover.
        """
        document.check_size()
        with self.events.held():
            # Centres given as two angles turn the grid on. It is turned off again when other centres replace them.
            grid = bool(document.terms.pair) or (self.look.grid and not self.document.terms.pair)
            self.history, self.saved, self.source = History(document), document, source
            self.pole = pole
            self.palette.opened(document, colors)
            self.selected = self.hovered = self.cursor = self.probe = self._last_hole = None
            self._anchor.reset()
            changes: dict[str, Any] = {"grid": grid, "board": False, **DEFAULT_SLICES}
            self.look = replace(self.look, **changes)
            self.board.open(None)
            self.analysis.select_hole_near(None)
            self.walk.go(Step())
            self._edited(Change.OPENED | Change.SELECTION | Change.MARKS | Change.LOOK)

    def open_reading(
        self,
        reading: Reading,
        name: str,
        path: Path | None = None,
        angle: float | None = None,
        region: Region | None = None,
    ) -> None:
        """Load the caps in `reading`, the parsed contents of a file.

        `angle` overrides the caps' angular radii, in degrees. `region` overrides the part of the sphere to be covered.
        """
        self.open(Document.from_reading(reading, angle, region), Source.of(reading, name, path))

    def mark_saved(self, source: Source, document: Document | None) -> None:
        """Record which version of the caps was last saved, so that unsaved changes can be detected.

        `document` is that version, or None if there is no saved version. `source` says where the caps came from, such
        as a file.
        """
        self.source, self.saved = source, document
        if document is not None:
            self.board.saved = self.board.current
        self._emit(Change.FILE)

    # Edits.

    def edit(self, document: Document, name: str, gesture: object = None) -> None:
        """Replace the loaded caps by `document`, as one undo step that the Edit menu calls `name`.

        `gesture` is any object that identifies a mouse drag. Consecutive edits from the same drag undo together.
        """
        document.check_size()
        with self.events.held():
            before = self.document
            self.history.record(document, name, gesture)
            self._record_ghost(before, gesture)
            self._edited(renumbered=document.is_renumbered_since(before))

    def set_angle(self, degrees: float, gesture: object = None) -> None:
        """Grow or shrink all caps by the same amount, so that the largest has the angular radius `degrees`.

        `gesture` is any object that identifies a mouse drag. Consecutive calls from the same drag undo together.
        """
        # Start from where the drag began, so that small caps that were clipped to 0° on the way regain their size.
        self.edit(self.history.before(gesture).with_angle(degrees), "cap angle", gesture)

    def set_region(self, region: Region | None, gesture: object = None) -> None:
        """Set the part of the sphere that must be covered.

        Caps that were loaded without a radius are resized to just cover that part. `gesture` is any object that
        identifies a mouse drag. Consecutive calls from the same drag undo together.
        """
        if region != self.document.region:
            self._edit_and_refit(self.document.with_region(region), "region", gesture)

    def set_symmetry(self, symmetry: Symmetry | None) -> None:
        """Set the symmetry group that is applied to the caps to make copies of them. This is one undo step.

        Caps that were loaded without a radius are resized, so that they and their copies just cover.
        """
        if symmetry != self.document.symmetry:
            with self.events.held():
                self._edit_and_refit(self.document.with_symmetry(symmetry), "symmetry")
                # Notes about the old symmetry may no longer be true.
                self.source = replace(self.source, notes=without_topic(self.source.notes, Topic.SYMMETRY))

    def _edit_and_refit(self, document: Document, name: str, gesture: object = None) -> None:
        if document.fitted:
            # While a region is dragged the old angle is about right. Under another symmetry it may be far too large.
            document = document.without_angle(document.angle if document.symmetry == self.document.symmetry else 0)
        document.check_size()
        self.analysis.select_hole_near(None)
        self.edit(document, name, gesture)

    @property
    def angle_is_fitted(self) -> bool:
        """Whether the caps were loaded without an angular radius, so that the program has chosen one or soon will."""
        return self.document.fitted or not self.document.has_angle

    @property
    def awaits_angle(self) -> bool:
        """Whether the caps have centres but no angular radius yet, so that it is too soon to say if they cover."""
        return not self.document.has_angle

    def undo(self) -> None:
        if self.history.undo_name:
            self._move_in_history(self.history.undo)

    def redo(self) -> None:
        if self.history.redo_name:
            self._move_in_history(self.history.redo)

    def _move_in_history(self, move: Callable[[], None]) -> None:
        before = self.document
        move()
        self._record_ghost(before)
        self._edited(renumbered=len(self.document) != len(before) or self.document.is_renumbered_since(before))

    def _record_ghost(self, before: Document, gesture: object = None) -> None:
        if self.in_lesson:
            self._ghost_keeper.clear()
        else:
            outline = None if self.walk.step.shown else self._tracer.outline
            self._ghost_keeper.record(before, self.document, self.analysis, outline, gesture)

    def clear_ghost(self) -> None:
        self._ghost_keeper.clear()
        self._emit(Change.DETAIL)

    def set_pole(self, pole: Floats | None) -> None:
        """Set the point of the sphere from which it is stereographically projected for drawing.

        With None, the program chooses the point.
        """
        with self.events.held():
            self.pole = None if pole is None else pole / np.linalg.norm(pole)
            self._renew_tree(Change.POLE)

    def recheck(self) -> None:
        """Start again to compute whether the caps cover, for example after the user has cancelled that work."""
        self._edited()

    # What is marked.

    def select(self, number: int | None) -> None:
        """Select the cap whose ID is `number`. None, or an ID beyond the last cap's, clears the selection."""
        if number is not None:
            number = None if self.document.numbering.is_edge(number) else self.document.copy_to_show(number)
        if number != self.selected:
            self.selected = number
            self._emit(Change.SELECTION)

    def hover(self, number: int | None, point: Floats | None = None) -> None:
        if number != self.hovered or point is not self.cursor:
            self.hovered, self.cursor = number, point
            self.events.emit(Change.MARKS)

    def set_probe(self, point: Floats | None) -> None:
        self.probe = point
        self.events.emit(Change.MARKS)

    def set_pins(self, pins: dict[str, Floats]) -> None:
        self.pins = pins
        self.events.emit(Change.MARKS)

    def visit(self, point: Floats) -> None:
        """Centre the display on `point`, a point of the sphere.

        This also clears the selection, and rewinds the step-by-step display of the covering algorithm.
        """
        with self.events.held():
            self.walk.go(Step())
            self.select(None)
            self._requested_focus = point
            self.set_look(**DEFAULT_SLICES)

    def set_look(self, **changes: Any) -> None:
        """Change some display settings. Each keyword is a field of `Look`."""
        with self.events.held():
            self.look = replace(self.look, **changes)
            self._emit(Change.LOOK)
            self.analysis.want_overlap(self.look.coloring is Coloring.COUNT)
            self.euler_sheet.follow(self.document, self.analysis, self.look.euler)

    def set_in_lesson(self, playing: bool) -> None:
        """Record whether an interactive lesson is playing, and notify the listeners.

        They are notified even if nothing has changed, because the lesson player calls this to announce each new page.
        """
        self.in_lesson = playing
        self.events.emit(Change.LESSON)

    def select_hole(self, hole: Hole) -> None:
        """Select one hole (uncovered area), so that the display centres on it.

        If the caps cover, `hole` describes a place where a hole would open if they shrank.
        """
        with self.events.held():
            self.analysis.select_hole_near(hole.point)
            self.reset_slices()
            self._renew_tree(Change.ANALYSIS)

    def zoom_to_hole(self) -> None:
        """Zoom the display in on the hole (uncovered area) that the user has selected."""
        with self.events.held():
            # Rewind if the user has stepped into a branch of the algorithm that does not find this hole.
            if not self.tree.leads_to_failure(self.walk.step.path):
                self.walk.go(Step())
            self.select(None)
            self.close_up, self._requested_focus = True, None
            self.reset_slices()
            self.set_look(**DEFAULT_SLICES, inversion=False)
            self._emit(Change.ZOOM_TO_HOLE)

    def leave_close_up(self) -> None:
        if self.close_up:
            self.close_up = False
            self._emit(Change.DETAIL)

    # Keeping the parts of the state consistent.

    def _emit(self, change: Change) -> None:
        self._level = None
        self.events.emit(change)

    def _edited(self, also: Change | None = None, renumbered: bool = False) -> None:
        with self.events.held():
            self.pins = {}
            self._ghost_keeper.clear_if_outdated(self.document)
            if renumbered:
                self.select(None)
                self.hover(None)
            self._emit(Change.CAPS | Change.FILE | (also or Change.CAPS))
            self.analysis.update(self.document)
            if self.analysis.finding is None:
                self._renew_tree(Change.ANALYSIS)

    def _analysed(self) -> None:
        document, analysis = self.document, self.analysis
        with self.events.held():
            if not document.has_angle and analysis.covering_radius_deg is not None:
                fitted = fitting.with_fitted_angle(document, analysis.covering_radius_deg)
                notes = fitting.notes_after_fit(self.source.notes, fitted, first=not self.history.undo_name)
                self.source = replace(self.source, notes=notes)
                self._amend(fitted)
                self._edited()
                return
            if analysis.problem and analysis.least_radius_deg:
                self._amend(fitting.drawn_at_bound(document, analysis.least_radius_deg))
                self._emit(Change.CAPS)
            self._renew_tree(Change.ANALYSIS)

    def _amend(self, document: Document) -> None:
        """Replace the loaded caps without making an undo step, as when the program itself chooses their radius."""
        self.palette.copy_colors(self.document, document)
        if self.saved is self.document:
            self.saved = document
        self.history.amend(document)

    def _new_tree(self, old: RecursionTree | None = None) -> RecursionTree:
        if self.analysis.finding:
            self._last_hole = self.analysis.selected_hole
        focus = self._last_hole.point if self._last_hole else None
        given = self.document, self.pole, self.analysis.verdict, focus
        return old if old and old.is_for(*given) else RecursionTree(*given, self.runner, self._outcome_arrived)

    def _renew_tree(self, change: Change) -> None:
        tree = self._new_tree(self.tree)
        analysis = self.analysis
        is_final = analysis.deepest or (analysis.finding and analysis.problem)
        if self.pole is None and is_final and len(self.document.caps):
            # If the caps are clustered, a pole opposite them distorts their images least.
            cluster = self.document.enclosing_cap
            self.pole, change = -cluster.middle if cluster else tree.root.chart.pole, change | Change.POLE
            tree = self._new_tree()
        self._level = None
        self.walk.move_to_tree(tree)
        self._trace()
        self.euler_sheet.follow(self.document, analysis, self.look.euler)
        self._emit(change)

    def _stepped(self) -> None:
        with self.events.held():
            self.cursor, self._requested_focus, self.close_up = None, None, False
            self._emit(Change.STEP)
            self._trace()

    def _outcome_arrived(self, paths: list[tuple[int, ...]]) -> None:
        level = self.level
        with self.events.held():
            self.events.emit(Change.OUTCOME)
            if any(level.node.path[: len(path)] == path or level.is_featured_rim(path) for path in paths):
                self._emit(Change.DETAIL)
            self.walk.outcome_arrived()
            self._trace()

    def _trace(self) -> None:
        before = self._tracer.outline
        self._tracer.follow(self.tree, self.walk.step.shown, self.analysis)
        if self._tracer.outline is not before:
            self._level = None
