"""One path through the recursion, from the top-level sphere down to a leaf, with the point found at each level."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine import Monitor
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.pictures.section import nearest_on_rims
from sphcov_gui.engine.recursion.inversion import directions
from sphcov_gui.engine.recursion.nodes import Ending, Node
from sphcov_gui.engine.support import ties
from sphcov_gui.engine.verdict.verify import find_uncovered
from sphcov_gui.model.session import Session
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.model.walk.tree import RimPath

_MOST_LEVELS = 16  # of a longer path, only the two ends are kept
_RIMS_TRIED = 12
_SAME_DISTANCE = 1e-7  # radians


@dataclass(frozen=True, eq=False)
class PathLevel:
    node: Node
    child: Node | None
    """The node for the rim that leads to the next level, or None at the last level."""
    point: Floats
    """The uncovered point if there is one, and otherwise the point on which the pictures are centred."""
    covered: bool
    """Whether the caps cover this level's sphere."""
    is_uncovered_point: bool

    @property
    def row(self) -> int | None:
        """The row, in `node.caps`, of the cap whose rim leads to the next level."""
        return self.node.row_of(self.child.path[-1]) if self.child else None

    @property
    def image_step(self) -> Step:
        """The step of the recursion to go to when the user clicks the thumbnail of this level's sphere after inversion.

        That step checks the rim that leads down to the next level or, at the last level, gives the conclusion.
        """
        if self.child:
            return Step(self.node.path, Stage.RIM, self.child.path[-1])
        return Step(self.node.path, Stage.END)


@dataclass(frozen=True, eq=False)
class PathRequest:
    """The inputs for choosing one path down the recursion, from the sphere to a rim, a rim on that rim, and so on.

    They are immutable, so `levels` can run on any thread.
    """

    root: Node
    rims: RimPath
    """The path starts with these rims."""
    failure: Node | None
    """The leaf at which the chosen hole is found, if those rims lead to it."""
    focus: Floats
    covered: bool

    @classmethod
    def of(cls, session: Session, rims: RimPath) -> PathRequest | None:
        """Return the inputs for finding a path down the recursion that starts with `rims`,
        or None until the verdict.
        """
        tree, spot = session.tree, session.analysis.selected_hole
        if (covered := tree.outcome(())) is None or session.awaits_angle:
            return None
        failure = tree.failure if tree.leads_to_failure(rims) else None
        return cls(tree.root, rims, failure, spot.point if spot else -tree.root.chart.pole, covered)

    def levels(self, monitor: Monitor) -> list[PathLevel]:
        """Return the spheres on one path down the recursion: the original sphere, a cap's rim, a rim on that
        rim, and so on.

        The path starts with the caps `self.rims`. It then leads to an uncovered point if there is one, or else follows
        the rims nearest to the point `self.focus`.
        """
        nodes, points = [self.root], [self.focus]
        for number in self.rims if self.failure is None else ():
            try:
                nodes.append(nodes[-1].child(number))
            except KeyError:  # the step is about a cap that has no rim
                break
            points.append(_carried_down(nodes[-2], number, points[-1]))
        if leaf := self.failure or (None if self.covered else _failing_leaf(nodes[-1], points[-1], monitor)):
            nodes, points = _ancestors(leaf), leaf.lift_to_root(leaf.boundary_point())[::-1]
            covered = [False] * len(nodes)
        else:
            covered = [self.covered or (bool(node.path) and node.covered_by_verify(monitor.quiet())) for node in nodes]
            while nodes[-1].ending is None and len(nodes) < len(self.rims) + _MOST_LEVELS:
                monitor.check()
                if (child := _nearest_rim(nodes[-1], points[-1])) is None:
                    break
                points.append(_carried_down(nodes[-1], child.path[-1], points[-1]))
                nodes.append(child)
                covered.append(covered[-1] or child.covered_by_verify(monitor.quiet()))
        found = [
            PathLevel(node, child, point, is_covered, leaf is not None)
            for node, child, point, is_covered in zip(nodes, [*nodes[1:], None], points, covered, strict=True)
        ]
        half = _MOST_LEVELS // 2
        return [level for depth, level in enumerate(found) if not half <= depth < len(found) - half]


def rims_of(step: Step) -> RimPath:
    """Return the cap numbers of the rims that lead down to a step's node, followed by any rim that the step checks."""
    return (*step.path, step.index) if step.stage is Stage.RIM else step.path


def _ancestors(leaf: Node) -> list[Node]:
    nodes = [leaf]
    while parent := nodes[-1].parent:
        nodes.append(parent)
    return nodes[::-1]


def _carried_down(node: Node, number: int, point: Floats) -> Floats:
    """Map `point` from the sphere of a recursion `node` one level down, to the rim of cap `number`.

    The result is the rim's nearest point, in the coordinates that the rim has as a sphere of its own.
    """
    row = int(np.searchsorted(node.numbers, number))
    foot = nearest_on_rims(node.caps.subset([row]), point)
    offset = np.nan_to_num(node.chart.to_image(foot)) - node.images.centers[row]
    return directions(offset, np.linalg.norm(offset, axis=1))[0]


def _failing_leaf(node: Node, near: Floats, monitor: Monitor) -> Node | None:
    """Search the recursion below `node` for a leaf that is not covered, and return it, or None if there is none.

    A leaf in the hole that contains the point `near` is preferred.
    """
    if node.ending:
        return None if node.ending.covered else node
    if not node.path:  # at the root, the tree has already searched
        return None
    with suppress(ValueError):
        return node.locate(near)
    if (point := find_uncovered(node.caps, monitor=monitor.quiet())) is not None:
        with suppress(ValueError):  # the hole is within rounding of the tolerance
            return node.locate(point)
    return None


def _nearest_rim(node: Node, point: Floats) -> Node | None:
    """Return the child of a recursion `node` that checks the rim nearest to `point`.

    A rim that takes several caps to cover is preferred to one inside a single cap.
    """
    distances = np.abs(node.caps.clearances(point)) + np.pi * node.edges
    first = None
    for row in ties.ascending(distances, within=_SAME_DISTANCE)[:_RIMS_TRIED]:
        with suppress(KeyError):  # a cap that is the whole sphere has no rim
            child = node.child(int(node.numbers[row]))
            if child.ending not in (Ending.INSIDE_ONE_CAP, Ending.COMPLEMENTARY):
                return child
            first = first or child
    return first
