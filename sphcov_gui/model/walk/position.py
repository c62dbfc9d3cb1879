"""Tracks which step of the recursive covering algorithm is on display, and moves between steps as a debugger does."""

from __future__ import annotations

from collections.abc import Callable

from sphcov_gui.model.walk import steps
from sphcov_gui.model.walk.steps import OutcomePending, Stage, Step
from sphcov_gui.model.walk.tree import RecursionTree


class Walk:
    """Lets the user step through the recursive covering algorithm, as in a debugger.

    The callback `on_step` runs after each move.
    """

    def __init__(self, tree: RecursionTree, on_step: Callable[[], None]) -> None:
        self.tree, self._on_step = tree, on_step
        self.step = Step()
        self.guided = False
        """Whether stepping through the covering algorithm skips all work that does not lead to the selected hole."""
        self.waiting = False
        """Whether the user is waiting for a background job to compute the covering algorithm's next step."""
        self._wanted = self.step

    def move_to_tree(self, tree: RecursionTree) -> None:
        """Keep the user's place in the step-by-step display of the covering algorithm after the caps have changed.

        `tree` is the algorithm's new call tree. If the user's step no longer exists, a similar step is shown. The
        original step is remembered, in case a later edit makes it valid again.
        """
        self.tree, self.waiting = tree, False
        step, self.step = self.step, steps.nearest_valid(tree, self._wanted)
        if step != self.step:
            self._on_step()

    def place(self, step: Step, guided: bool) -> None:
        """Set which step of the covering algorithm is on display, without validating it or notifying anyone.

        Call `move_to_tree` next, which validates the step. With `guided`, later steps skip all work that does not lead
        to the selected hole.
        """
        self.step = self._wanted = step
        self.guided, self.waiting = guided, False

    def go(self, step: Step, guided: bool = False) -> None:
        """Display this step of the covering algorithm or, if the algorithm never takes that step, a similar one.

        With `guided`, later steps skip all work that does not lead to the selected hole.
        """
        self.place(step, guided)
        self.step = steps.nearest_valid(self.tree, step)
        self._on_step()

    @property
    def route(self) -> list[Step]:
        """Only those steps of the covering algorithm that lead to the selected hole, or [] if there is no hole."""
        return steps.route(self.tree.failure) if self.tree.failure else []

    @property
    def at_start(self) -> bool:
        return self.step == Step()

    @property
    def at_end(self) -> bool:
        if self.step.stage is Stage.END and not self.step.path:
            return self.step == steps.stages(self.tree.root)[-1]
        return self.step.stage is Stage.POINT

    def forward(self) -> None:
        try:
            self._move(1, steps.after)
        except OutcomePending:
            self.waiting = True

    def back(self) -> None:
        self._move(-1, steps.before)

    def _move(self, by: int, neighbour: Callable[[RecursionTree, Step], Step | None]) -> None:
        route = self.route if self.guided else []
        place = route.index(self.step) + by if self.step in route else -1
        if 0 <= place < len(route):
            self.go(route[place], guided=True)
        elif step := neighbour(self.tree, self.step):
            self.go(step)

    def outcome_arrived(self) -> None:
        """Resume the user's stepping through the covering algorithm, after a background result has arrived."""
        if self.waiting:
            self.forward()
        elif self.step != self._wanted:
            self.move_to_tree(self.tree)

    def rim_to_enter(self, selected: int | None) -> int | None:
        """Return the number of the cap whose rim the Step Into command would show, or None if there is no such rim.

        The user steps through the recursive covering algorithm, which checks each cap's rim as a sphere of one
        dimension less. The rim now being tested is preferred. Next come the `selected` cap, a cap that borders the
        selected hole, and the first cap.
        """
        node, step = self.tree.node(self.step.shown), self.step
        if not steps.has_rims(node):
            return None
        if step.stage is Stage.RIM:
            return step.index
        if selected is not None and node.row_of(selected) is not None:
            return selected
        if self.tree.failure and self.tree.leads_to_failure(node.path):
            return self.tree.failure.path[len(node.path)]
        return int(node.numbers[0])

    def into(self, selected: int | None = None) -> None:
        """Step into a recursive call of the covering algorithm, which checks one cap's rim as a sphere of its own.

        If the step on display is about to test a rim, that rim is taken. Otherwise the `selected` cap's rim is
        preferred.
        """
        if (number := self.rim_to_enter(selected)) is not None:
            self.go(Step((*self.step.shown, number)), self.guided)

    def out(self) -> None:
        if step := steps.above(self.step):
            self.go(step, self.guided)

    def to_end(self) -> None:
        """Display the covering algorithm's last step, which shows an uncovered point or says that there is none."""
        self.go(self.route[-1] if self.route else Step((), Stage.END), guided=True)

    def descent(self) -> list[Step]:
        """Return the key steps by which the recursive covering algorithm finds the selected hole, one for each call."""
        return [step for step in self.route if step.stage in (Stage.RIM, Stage.END)]
