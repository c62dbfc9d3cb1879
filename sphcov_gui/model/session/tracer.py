"""Computes, in the background, the boundaries of the holes on the sphere being drawn."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sphcov_gui.engine import Monitor
from sphcov_gui.engine.holes import Hole, Survey
from sphcov_gui.model.analysis import Analysis
from sphcov_gui.model.jobs import Runner
from sphcov_gui.model.walk.outline import HoleOutline, trace_outline
from sphcov_gui.model.walk.tree import RecursionTree, RimPath

_Job = Callable[[Monitor], HoleOutline]


class OutlineTracer:
    def __init__(self, runner: Runner, on_traced: Callable[[], None]) -> None:
        self._runner, self._on_traced = runner, on_traced
        self.outline: HoleOutline | None = None
        self._all_holes: tuple[Survey, tuple[Hole, ...]] | None = None  # a survey's holes with their symmetric copies
        self._subject: object = None  # what `outline` is of, or will be of when it arrives

    def adopt(self, other: OutlineTracer) -> None:
        """Copy the boundaries of the holes from `other`, if it has finished computing them."""
        if other.outline:
            self.outline, self._subject = other.outline, other._subject

    def follow(self, tree: RecursionTree, path: RimPath, analysis: Analysis) -> None:
        """Start outlining a sphere's uncovered areas in the background, unless that is already done or under way.

        If `path` is empty, the sphere is the original one, whose uncovered areas are listed in `analysis`. Otherwise it
        is `tree.node(path)`, a cap's rim treated as a sphere of lower dimension.
        """
        subject, job = _on_a_rim(tree, path) if path else self._on_the_original_sphere(analysis)
        if subject != self._subject:
            self.outline, self._subject = None, subject
            self._runner.drop("outline")
            if job:
                self._runner.submit("outline", job, self._traced)

    def _traced(self, outline: HoleOutline) -> None:
        self.outline = outline
        self._on_traced()

    def _on_the_original_sphere(self, analysis: Analysis) -> tuple[object, _Job | None]:
        spot, survey, caps, region = analysis.selected_hole, analysis.survey, analysis.caps, analysis.drawn_region
        if not (spot and survey and survey.holes):
            return None, None
        if analysis.symmetry is None:
            return (survey, spot), partial(trace_outline, caps, survey.holes, spot.point, region=region)

        def job(monitor: Monitor) -> HoleOutline:
            """Compute the outlines of all uncovered areas, including their copies under the user's symmetry group."""
            known = self._all_holes
            outline = trace_outline(
                caps, known[1] if known and known[0] is survey else None, spot.point, monitor, region
            )
            self._all_holes = survey, outline.holes
            return outline

        return (survey, spot), job


def _on_a_rim(tree: RecursionTree, path: RimPath) -> tuple[object, _Job | None]:
    if tree.outcome(path) is not False:
        return None, None
    node, leaf, near = tree.node(path), tree.failure, None
    if leaf and tree.leads_to_failure(path):
        near = leaf.lift_to_root(leaf.boundary_point())[len(leaf.path) - len(path)]
    return (tree, path), partial(trace_outline, node.caps, None, near)
