"""Follows one branch of the recursive covering algorithm, so that it can be shown as a row of pictures.

The algorithm checks each cap's rim as a sphere of one dimension less. So a branch is a chain of spheres: the original
sphere, a cap's rim, a rim on that rim, and so on.
"""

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
    """The next sphere in a chain where each sphere is the rim of a cap on the one before. None at the chain's end."""
    point: Floats
    """The point on which to centre a thumbnail of a sphere and its caps. It is an uncovered point, if one was found."""
    covered: bool
    """Whether a sphere is covered by its caps. The sphere may be the original one, or the rim of a cap."""
    is_uncovered_point: bool

    @property
    def row(self) -> int | None:
        """The index, among this sphere's caps, of the cap whose rim is shown in the next thumbnail.

        A row of thumbnails shows a sphere, then one cap's rim as a sphere of one dimension less, and so on. This object
        is one of those spheres. The last sphere in the row gives None.
        """
        return self.node.row_of(self.child.path[-1]) if self.child else None

    @property
    def image_step(self) -> Step:
        """The step to show in a replay of the covering check, when the user clicks this sphere's projected thumbnail.

        At that step, the check tests whether one cap's rim on this sphere is covered. If no rim was chosen for this
        sphere, the step shows whether the sphere itself is covered.
        """
        if self.child:
            return Step(self.node.path, Stage.RIM, self.child.path[-1])
        return Step(self.node.path, Stage.END)


@dataclass(frozen=True, eq=False)
class PathRequest:
    """The immutable inputs for choosing a chain of spheres of falling dimension, to be shown as thumbnails.

    A cap's rim is a sphere of one dimension less, and the parts of it that other caps cover are caps on it. So the
    chain starts with the original sphere, and each later sphere is the rim of a cap on the one before.
    """

    root: Node
    rims: RimPath
    """The IDs of the caps whose rims the user has asked to see, in a chain of nested spheres.

    The first cap is on the original sphere. Its rim is a sphere of one dimension less, which holds the second cap, and
    so on.
    """
    failure: Node | None
    """The base case in which the recursive covering check found an uncovered point, usually a circle with a gap.

    It is None if no such case is known, or if the user has chosen to view a different branch of the recursion.
    """
    focus: Floats
    covered: bool

    @classmethod
    def of(cls, session: Session, rims: RimPath) -> PathRequest | None:
        """Collect the inputs for showing a chain of spheres, in which each is the rim of a cap on the one before.

        `rims` lists the IDs of the caps with which the chain should start. Return None while it is unknown whether the
        caps cover.
        """
        tree, spot = session.tree, session.analysis.selected_hole
        if (covered := tree.outcome(())) is None or session.awaits_angle:
            return None
        failure = tree.failure if tree.leads_to_failure(rims) else None
        return cls(tree.root, rims, failure, spot.point if spot else -tree.root.chart.pole, covered)

    def levels(self, monitor: Monitor) -> list[PathLevel]:
        """Return the spheres on one branch of the recursive covering check, to be shown as a row of thumbnails.

        The check treats each cap's rim as a sphere of one dimension less, on which the other caps cut smaller caps. So
        the list starts with the original sphere, and each later entry is the rim of a cap on the entry before. Any caps
        that the user picked are used first. After that, rims that are not fully covered are preferred. The middle of a
        very long list is left out.
        """
        nodes, points = [self.root], [self.focus]
        for number in self.rims if self.failure is None else ():
            try:
                nodes.append(nodes[-1].child(number))
            except KeyError:  # the step is about a cap that has no rim
                break
            points.append(_project_to_rim(nodes[-2], number, points[-1]))
        if leaf := self.failure or (None if self.covered else _failing_leaf(nodes[-1], points[-1], monitor)):
            nodes, points = _ancestors(leaf), leaf.lift_to_root(leaf.boundary_point())[::-1]
            covered = [False] * len(nodes)
        else:
            covered = [self.covered or (bool(node.path) and node.covered_by_verify(monitor.quiet())) for node in nodes]
            # With no gap to lead to, follow the rims that are nearest to the focus.
            while nodes[-1].ending is None and len(nodes) < len(self.rims) + _MOST_LEVELS:
                monitor.check()
                if (child := _nearest_rim(nodes[-1], points[-1])) is None:
                    break
                points.append(_project_to_rim(nodes[-1], child.path[-1], points[-1]))
                nodes.append(child)
                covered.append(covered[-1] or child.covered_by_verify(monitor.quiet()))
        found = [
            PathLevel(node, child, point, is_covered, leaf is not None)
            for node, child, point, is_covered in zip(nodes, [*nodes[1:], None], points, covered, strict=True)
        ]
        half = _MOST_LEVELS // 2
        return [level for depth, level in enumerate(found) if not half <= depth < len(found) - half]


def rims_of(step: Step) -> RimPath:
    """Return the IDs of the caps whose rims are being tested at `step`, one moment in the covering check.

    The check treats a cap's rim as a sphere of one dimension less, with caps of its own, and recurses. For example, (3,
    5) means that it is testing the rim of cap 3 and, within that sphere, the rim of cap 5.
    """
    return (*step.path, step.index) if step.stage is Stage.RIM else step.path


def _ancestors(leaf: Node) -> list[Node]:
    nodes = [leaf]
    while parent := nodes[-1].parent:
        nodes.append(parent)
    return nodes[::-1]


def _project_to_rim(node: Node, number: int, point: Floats) -> Floats:
    """Project `point` to the nearest point on the rim of cap `number`. `node` holds the sphere and its caps.

    The rim is a sphere of one dimension less, and the result is a unit vector in that sphere's own coordinates.
    """
    row = int(np.searchsorted(node.numbers, number))
    foot = nearest_on_rims(node.caps.subset([row]), point)
    offset = np.nan_to_num(node.chart.to_image(foot)) - node.images.centers[row]
    return directions(offset, np.linalg.norm(offset, axis=1))[0]


def _failing_leaf(node: Node, near: Floats, monitor: Monitor) -> Node | None:
    """Follow the recursive covering check down to a base case that fails, usually a circle with a gap.

    The check treats each cap's rim as a sphere of one dimension less, on which the other caps cut smaller caps. `node`
    holds the sphere to start from, with its caps. A gap at the point `near` is tried first. Return the failing sphere,
    or None if none is found.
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
    """Return the cap rim nearest to `point`, as a sphere of one dimension less that the other caps must cover.

    `node` holds the sphere and its caps. A rim that is trivially covered, as by a single cap, is skipped if possible.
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
