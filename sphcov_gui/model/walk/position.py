"""The user's position in the recursion, and the moves from one step to another."""

from __future__ import annotations

from collections.abc import Callable

from sphcov_gui.model.walk import steps
from sphcov_gui.model.walk.steps import OutcomePending, Stage, Step
from sphcov_gui.model.walk.tree import RecursionTree


class Walk:
    """The user's current step in the recursion, with methods to move. `on_step` is called after each move."""

    def __init__(self, tree: RecursionTree, on_step: Callable[[], None]) -> None:
        self.tree, self._on_step = tree, on_step
        self.step = Step()
        self.guided = False
        """Whether forward and back follow the direct route to the chosen hole, and skip the rims that are covered."""
        self.waiting = False
        """Whether a step forward is waiting for a background job to decide if a rim is covered."""
        self._wanted = self.step

    def move_to_tree(self, tree: RecursionTree) -> None:
        """After an edit, switch to the new recursion `tree`, and go to its step that is most like the current step.

        The step that the user last asked for is remembered, in case a later edit brings it back.
        """
        self.tree, self.waiting = tree, False
        step, self.step = self.step, steps.nearest_valid(tree, self._wanted)
        if step != self.step:
            self._on_step()

    def place(self, step: Step, guided: bool) -> None:
        """Set the current step of the recursion without checking it or calling `on_step`. Call `move_to_tree` next.

        With `guided`, stepping forward then follows the direct route to the hole that the user has chosen.
        """
        self.step = self._wanted = step
        self.guided, self.waiting = guided, False

    def go(self, step: Step, guided: bool = False) -> None:
        """Go to this step of the recursion, or to the nearest one that exists.

        With `guided`, later steps follow the direct route to the chosen hole, and skip the rims that are covered.
        """
        self.place(step, guided)
        self.step = steps.nearest_valid(self.tree, step)
        self._on_step()

    @property
    def route(self) -> list[Step]:
        """The recursion's steps straight down to the chosen hole and back up, or an empty list if there is no hole."""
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
        """Take any step that was waiting to learn whether a node of the recursion is covered."""
        if self.waiting:
            self.forward()
        elif self.step != self._wanted:
            self.move_to_tree(self.tree)

    def rim_to_enter(self, selected: int | None) -> int | None:
        """Return the number of the cap whose rim the Step Into command descends to, or None at a leaf of the recursion.

        In order of preference: the cap that this step checks, the `selected` cap, one that leads to a hole, or the
        first.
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
        """Go down one level of the recursion, into the rim that this step checks or else that of the `selected` cap.

        With neither, `rim_to_enter` chooses a rim.
        """
        if (number := self.rim_to_enter(selected)) is not None:
            self.go(Step((*self.step.shown, number)), self.guided)

    def out(self) -> None:
        if step := steps.above(self.step):
            self.go(step, self.guided)

    def to_end(self) -> None:
        """Go to the last step of the recursion, which shows an uncovered point or concludes that there is none."""
        self.go(self.route[-1] if self.route else Step((), Stage.END), guided=True)

    def descent(self) -> list[Step]:
        """Return one step for each level of the recursion, on the way down to where it finds the hole that
        the user chose.
        """
        return [step for step in self.route if step.stage in (Stage.RIM, Stage.END)]
