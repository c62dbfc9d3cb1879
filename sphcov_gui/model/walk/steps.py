"""The steps of the recursion, and the order in which they follow one another."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from sphcov_gui.engine.recursion.nodes import Ending, Node
from sphcov_gui.model.walk.tree import RecursionTree, RimPath


class Stage(StrEnum):
    CAPS = "caps"
    """Shows the sphere of one level, with its caps."""
    INVERT = "invert"
    RIM = "rim"
    """Checks one rim. The step's `index` is the number of its cap."""
    SWEEP = "sweep"
    """Scans the line for a gap. The step's `index` is how many intervals have been processed."""
    END = "end"
    LIFT = "lift"
    """Maps the uncovered point found at the step's `path` back up to the depth `index`."""
    POINT = "point"
    """Moves the uncovered point off the rims and into the hole."""


@dataclass(frozen=True)
class Step:
    """One step of the recursive covering check, as the user walks through it.

    It names a node, by the caps whose rims are entered to reach it, and a stage of the work at that node.
    """

    path: RimPath = ()
    stage: Stage = Stage.CAPS
    index: int = 0

    @property
    def shown(self) -> RimPath:
        """The node of the recursion that the views show at this step, as the numbers of the caps whose rims lead to it.

        This is `path`, except while an uncovered point is mapped back up to the original sphere, when it is a prefix
        of `path`.
        """
        return self.path[: self.index] if self.stage in (Stage.LIFT, Stage.POINT) else self.path


class OutcomePending(Exception):
    """Raised when the next step depends on whether a rim is covered, and that is still being computed."""


def stages(node: Node) -> list[Step]:
    """Return the steps of a node of the recursion, except those that check its rims."""
    steps = [Step(node.path)]
    if node.ending not in (Ending.INSIDE_ONE_CAP, Ending.COMPLEMENTARY, Ending.NO_CAPS):
        steps.append(Step(node.path, Stage.INVERT))
    if node.scan and node.ending in (Ending.NO_GAP, Ending.GAP):
        steps += [Step(node.path, Stage.SWEEP, taken) for taken in range(len(node.scan.steps) + 1)]
    steps.append(Step(node.path, Stage.END))
    if node.ending and not node.ending.covered:
        if node.path or node.ending is Ending.GAP:
            steps += [Step(node.path, Stage.LIFT, depth) for depth in range(len(node.path), -1, -1)]
        steps.append(Step(node.path, Stage.POINT))
    return steps


def route(leaf: Node) -> list[Step]:
    """Return the recursion's steps from the top straight down to an uncovered leaf and back, skipping covered rims."""
    down = []
    for depth, number in enumerate(leaf.path):
        path = leaf.path[:depth]
        down += [Step(path), Step(path, Stage.INVERT), Step(path, Stage.RIM, number)]
    return down + stages(leaf)


def after(tree: RecursionTree, step: Step) -> Step | None:
    """Return the step that follows `step` in the recursion `tree`, or None at the end.

    Only uncovered rims are entered.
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
    """Return the step that precedes `step` in the recursion `tree`, or None at the start."""
    node = tree.node(step.path)
    if step.stage is Stage.CAPS:
        return above(step)
    if step.stage is Stage.RIM or (step.stage is Stage.END and node.ending is None):
        earlier = node.numbers[node.numbers < step.index] if step.stage is Stage.RIM else node.numbers
        return Step(step.path, Stage.RIM, int(earlier[-1])) if len(earlier) else Step(step.path, Stage.INVERT)
    steps = stages(node)
    return steps[steps.index(step) - 1]


def above(step: Step) -> Step | None:
    """Return the step one level higher in the recursion, or None at the top."""
    if step.stage is Stage.LIFT and step.index:
        return Step(step.path, Stage.LIFT, step.index - 1)
    return Step(step.shown[:-1], Stage.RIM, step.shown[-1]) if step.shown else None


def has_rims(node: Node) -> bool:
    """Whether a node of the recursion is decided by checking its caps' rims, which means that it is not a leaf."""
    return node.ending is None


def nearest_valid(tree: RecursionTree, step: Step) -> Step:
    """Return `step` if this recursion tree has it, and otherwise the closest step. An edit can remove steps."""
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
    if step.stage in (Stage.SWEEP, Stage.LIFT) and node.ending:
        return Step(node.path, Stage.END) if step.shown == node.path else Step(step.shown)
    return Step(step.shown)
