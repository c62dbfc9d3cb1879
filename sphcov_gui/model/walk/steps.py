"""The user can watch the covering check run step by step, as in a debugger. This module defines the steps' order."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from sphcov_gui.engine.recursion.nodes import Ending, Node
from sphcov_gui.model.walk.tree import RecursionTree, RimPath


class Stage(StrEnum):
    CAPS = "caps"
    """The first stage in a step-by-step display of the covering check. It just shows a sphere and its caps."""
    INVERT = "invert"
    RIM = "rim"
    """The stage at which the covering algorithm tests whether one cap's rim is covered by the other caps.

    `Step.index` is then that cap's number.
    """
    SCAN = "sweep"  # the value is saved in projects and lessons
    """The stage at which a circle is checked for gaps between its caps, which are arcs.

    The arcs are projected to intervals on a line, and scanned from left to right. `Step.index` counts the intervals
    scanned so far.
    """
    END = "end"
    # At this stage, `Step.index` is the recursion depth that the point has got back to.
    LIFT = "lift"
    """The stage of the covering check that converts an uncovered point back to the original sphere's coordinates.

    The check recurses into caps' rims, which are spheres of lower dimension, and finds the point on one of those. The
    point is then converted one dimension at a time.
    """
    POINT = "point"
    """The last stage of a failed covering check, which shows a point that lies in no cap.

    The check first finds a point on the boundary of an uncovered area. Such a point still touches a cap, so this stage
    moves it into the area.
    """


@dataclass(frozen=True)
class Step:
    """One step of the recursive covering algorithm, as it is shown to the user.

    The algorithm checks each cap's rim as a sphere of one dimension less. `path` says which sphere is being checked: it
    lists cap numbers that pick out a rim, a rim on that rim, and so on. `stage` says what is being done to that sphere.
    """

    path: RimPath = ()
    stage: Stage = Stage.CAPS
    index: int = 0

    @property
    def shown(self) -> RimPath:
        """The sphere to draw at this step of the covering check, as a tuple of cap IDs.

        An empty tuple means the original sphere. (3,) means the rim of cap 3, which is a sphere of one dimension less.
        (3, 5) means the rim of cap 5 on that rim, and so on.
        """
        return self.path[: self.index] if self.stage in (Stage.LIFT, Stage.POINT) else self.path


class OutcomePending(Exception):
    """Raised when the covering algorithm's next step cannot be shown until a background job has finished."""


def stages(node: Node) -> list[Step]:
    """List the steps in which to show the user the covering check for `node`, which is a sphere with its caps.

    For example, the steps for a circle show its arcs, project them to a line, scan the line for gaps, and give the
    verdict. For a higher sphere, the check also recurses into each cap's rim, but those steps are not listed.
    """
    steps = [Step(node.path)]
    if node.ending not in (Ending.INSIDE_ONE_CAP, Ending.COMPLEMENTARY, Ending.NO_CAPS):
        steps.append(Step(node.path, Stage.INVERT))
    if node.scan and node.ending in (Ending.NO_GAP, Ending.GAP):
        steps += [Step(node.path, Stage.SCAN, taken) for taken in range(len(node.scan.steps) + 1)]
    steps.append(Step(node.path, Stage.END))
    if node.ending and not node.ending.covered:
        if node.path or node.ending is Ending.GAP:
            steps += [Step(node.path, Stage.LIFT, depth) for depth in range(len(node.path), -1, -1)]
        steps.append(Step(node.path, Stage.POINT))
    return steps


def route(leaf: Node) -> list[Step]:
    """Return the steps that show the user how the recursive covering check finds one uncovered point.

    The check treats each cap's rim as a sphere of one dimension less, on which the other caps cut smaller caps. `leaf`
    is the base case that fails, usually a circle with a gap. The steps go down to `leaf`, and then carry a point of the
    gap back to the original sphere.
    """
    down = []
    for depth, number in enumerate(leaf.path):
        path = leaf.path[:depth]
        down += [Step(path), Step(path, Stage.INVERT), Step(path, Stage.RIM, number)]
    return down + stages(leaf)


def after(tree: RecursionTree, step: Step) -> Step | None:
    """Return the step of the recursive covering algorithm that follows `step`, or None at the end.

    `tree` is the algorithm's call tree. Like Step Over in a debugger, this skips the inside of any call that finds no
    hole.
    """
    node = tree.node(step.path)
    if step.stage is Stage.RIM:
        rim = (*step.path, step.index)
        return _after_rim(tree, node, step.index) if _covered(tree, rim) else Step(rim)
    if step.stage is Stage.INVERT and node.ending is None:
        return Step(step.path, Stage.RIM, int(node.numbers[0]))
    steps = stages(node)
    if step != steps[-1]:
        return steps[steps.index(step) + 1]
    if step.stage is Stage.END and step.path:
        return _after_rim(tree, tree.node(step.path[:-1]), step.path[-1])
    return None


def _after_rim(tree: RecursionTree, node: Node, number: int) -> Step:
    later = node.numbers[node.numbers > number]
    if not len(later) and _covered(tree, node.path):
        return Step(node.path, Stage.END)
    # If the user skipped the uncovered rim, wrap around to reach it, and do not call the node covered.
    return Step(node.path, Stage.RIM, int(later[0] if len(later) else node.numbers[0]))


def _covered(tree: RecursionTree, path: RimPath) -> bool:
    outcome = tree.outcome(path, urgent=True)
    if outcome is None:
        raise OutcomePending
    return outcome


def before(tree: RecursionTree, step: Step) -> Step | None:
    """Return the step of the recursive covering algorithm that precedes `step`, or None at the start.

    `tree` is the algorithm's call tree.
    """
    node = tree.node(step.path)
    if step.stage is Stage.CAPS:
        return above(step)
    if step.stage is Stage.RIM or (step.stage is Stage.END and node.ending is None):
        earlier = node.numbers[node.numbers < step.index] if step.stage is Stage.RIM else node.numbers
        return Step(step.path, Stage.RIM, int(earlier[-1])) if len(earlier) else Step(step.path, Stage.INVERT)
    steps = stages(node)
    return steps[steps.index(step) - 1]


def above(step: Step) -> Step | None:
    """Return the step to show when the user presses Step Out while watching the recursive covering algorithm.

    As in a debugger, this returns to the caller. The result is None in the outermost call.
    """
    if step.stage is Stage.LIFT and step.index:
        return Step(step.path, Stage.LIFT, step.index - 1)
    return Step(step.shown[:-1], Stage.RIM, step.shown[-1]) if step.shown else None


def has_rims(node: Node) -> bool:
    """Whether `node`, a sphere with caps, can only be checked by testing that other caps cover each cap's rim.

    This is False for a simple case that is decided directly, such as a circle.
    """
    return node.ending is None


def nearest_valid(tree: RecursionTree, step: Step) -> Step:
    """The user can watch the covering check step by step. Return `step` if it still exists after an edit of the caps.

    Otherwise return a nearby step that does exist. `tree` is the call tree of the recursive check on the edited caps.
    """
    node = tree.root
    for depth, number in enumerate(step.path):
        if not has_rims(node) or node.row_of(number) is None:
            return Step(node.path)
        node = tree.node(step.path[: depth + 1])
    if step.stage is Stage.RIM:
        exists = has_rims(node) and node.row_of(step.index) is not None
    elif step.stage is Stage.END and has_rims(node):
        exists = tree.outcome(node.path) is True
    else:
        exists = step in stages(node)
    if exists:
        return step
    if step.stage in (Stage.SCAN, Stage.LIFT) and node.ending:
        return Step(node.path, Stage.END) if step.shown == node.path else Step(step.shown)
    return Step(step.shown)
