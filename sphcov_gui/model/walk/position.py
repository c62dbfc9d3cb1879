"""The user can watch the covering check run step by step, as in a debugger. This module tracks the current step."""

from __future__ import annotations

from collections.abc import Callable

from sphcov_gui.model.walk import steps
from sphcov_gui.model.walk.steps import OutcomePending, Stage, Step
from sphcov_gui.model.walk.tree import RecursionTree


class Walk:
    """Lets the user watch the check of whether the caps cover, step by step as in a debugger.

    The callback `on_step` runs after each move.
    """

    def __init__(self, tree: RecursionTree, on_step: Callable[[], None]) -> None:
        self.tree, self._on_step = tree, on_step
        self.step = Step()
        self.guided = False
        """Whether a step-by-step replay of the covering check takes the shortest route to one uncovered point.

        If True, the Forward and Back buttons skip every step that is not on that route.
        """
        self.waiting = False
        """The user can watch the covering check step by step. True while the next step is still being computed."""
        self._wanted = self.step

    def move_to_tree(self, tree: RecursionTree) -> None:
        """Keep the user's place in a step-by-step replay of the covering check, after the caps have been edited.

        `tree` records the check of the edited caps. If that check lacks the step that the user was viewing, the replay
        moves to a nearby step.
        """
        self.tree, self.waiting = tree, False
        # `_wanted` is kept, so that the user's step comes back if a later edit restores it.
        step, self.step = self.step, steps.nearest_valid(tree, self._wanted)
        if step != self.step:
            self._on_step()

    def place(self, step: Step, guided: bool) -> None:
        """Make `step` the current step in a replay of the covering check, but do not redraw.

        If `guided` is true, the replay will then skip steps that do not lead to an uncovered point.
        """
        # The step may not exist, so the caller must validate it next, as `move_to_tree` does.
        self.step = self._wanted = step
        self.guided, self.waiting = guided, False

    def go(self, step: Step, guided: bool = False) -> None:
        """Jump to `step` in a step-by-step replay of the covering check, and redraw.

        If `step` is out of date, as when its cap has been deleted, a nearby step is shown instead. If `guided` is true,
        the replay will then skip steps that do not lead to an uncovered point.
        """
        self.place(step, guided)
        self.step = steps.nearest_valid(self.tree, step)
        self._on_step()

    @property
    def route(self) -> list[Step]:
        """The steps to show in a short replay of the covering check, which explains why one point is uncovered.

        The check tests whether each cap's rim is covered by the other caps. The short replay skips all tests but the
        failing ones that reveal the point. The list is empty if no such point is known.
        """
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
        """Handle the news that a background job has decided whether some cap's rim is covered.

        The user may be watching the covering check step by step. If the next step was waiting for this answer, show it
        now.
        """
        if self.waiting:
            self.forward()
        elif self.step != self._wanted:
            self.move_to_tree(self.tree)

    def rim_to_enter(self, selected: int | None) -> int | None:
        """Return the ID of the cap whose rim the Step Into button would open, in a replay of the covering check.

        The check recurses into each cap's rim, and the user can follow it as in a debugger. `selected` is the ID of the
        user's selected cap, which is preferred unless the replay has stopped at another rim. Return None in a base case
        of the recursion.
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
        """Carry out the Step Into command, in a debugger-like replay of the recursive covering check.

        The check tests each cap's rim as a sphere of one dimension less, and this command shows the inside of one such
        test. If the replay has stopped at a rim, that rim is used. Otherwise the rim of the cap with the ID `selected`
        is used. If there is no such cap either, the program picks one.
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
        """Return the key steps of the covering check, for a short animation of how it finds an uncovered point.

        The check treats a cap's rim as a sphere of one dimension less, on which the other caps cut smaller caps, and
        recurses. The list has one step for each drop in dimension, and a last step that shows the gap.
        """
        return [step for step in self.route if step.stage in (Stage.RIM, Stage.END)]
