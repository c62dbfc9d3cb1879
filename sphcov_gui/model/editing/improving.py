"""One run of the Improve tool, which moves the centres to raise the margin, and makes a single undo step."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass

from sphcov_gui.engine import Constellation, Monitor
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session
from sphcov_gui.model.text.coverings import efficiency


@dataclass(frozen=True, eq=False)
class Improvement:
    when: float
    """The time of the improvement, from `time.monotonic`."""
    centers: Floats | None
    """The improved centres, or None for the starting state."""
    margin_deg: float


def run_improve(
    document: Document, seconds: float, seed: int, monitor: Monitor, post: Callable[[Improvement], None]
) -> None:
    """Move the document's centres to raise the margin, for up to `seconds`.

    `post` is called with the starting margin, and then with each improvement.
    """
    from sphcov_gui.engine import deepest_point
    from sphcov_gui.engine.improve import improve
    from sphcov_gui.engine.placement.polish import compile_kernels

    def on_step(centers: Floats, margin_deg: float) -> None:
        post(Improvement(time.monotonic(), centers, margin_deg))

    caps, region, symmetry = document.orbits, document.region, document.symmetry
    compile_kernels()  # before the plot's clock starts
    deepest = deepest_point(caps, region=region, symmetry=symmetry, monitor=monitor)
    post(Improvement(time.monotonic(), None, deepest.margin_deg))
    improve(
        caps,
        region=region,
        symmetry=symmetry,
        deepest=deepest,
        seconds=seconds,
        seed=seed,
        on_step=on_step,
        monitor=monitor,
    )


class ImproveRun:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.start = self.shown = session.document
        caps = self.start.orbits
        self._angle = float(self.start.degrees[self.start.orbit_numbers[0]]) if caps.equal_angles else None
        self.curve: list[tuple[float, float]] = []
        """The points of the progress plot: the seconds elapsed, and the margin or covering radius in degrees."""
        self.seconds = 0.0
        self._began = 0.0
        self._waiting: Floats | None = None

    @property
    def quantity(self) -> str:
        return "Margin" if self._angle is None else "Covering radius"

    @property
    def goal(self) -> tuple[float, str]:
        """The value on the optimiser's progress plot at which the caps just cover, and a label for a line
        at that value.
        """
        if self._angle is None:
            return 0.0, "just covered"
        return self._angle, f"cap angle {self.start.wording.size(self._angle, 7)}"

    @property
    def edited_elsewhere(self) -> bool:
        """Whether something other than this run of the optimiser, such as Undo, has changed the caps."""
        return self._session.document is not self.shown

    @property
    def summary(self) -> str:
        if not self.curve:
            return ""
        first, last = (self.start.wording.size(value, 7) for _, value in (self.curve[0], self.curve[-1]))
        where = " on the region" if self.start.region else ""
        return f"{self.quantity}{where} {first}" + (f" → {last}" if len(self.curve) > 1 else "")

    @property
    def how_good(self) -> str:
        """A phrase that rates the optimiser's best covering by its density and by a lower bound on the number of caps.

        It is "" unless equal caps are to cover the whole sphere.
        """
        if not self.curve or self._angle is None or self.start.region:
            return ""
        return efficiency(len(self.start.orbits) * self.start.numbering.order, self.start.dimension, self.curve[-1][1])

    def add(self, gain: Improvement) -> None:
        if not self.curve:
            self._began = gain.when
        value = gain.margin_deg if self._angle is None else self._angle - gain.margin_deg
        self.curve.append((gain.when - self._began, value))
        self._waiting = gain.centers

    def tick(self) -> None:
        self.seconds = time.monotonic() - self._began if self.curve else 0.0

    def show_best(self) -> bool:
        """Move the caps to the best centres so far.

        Return False if they are there already, or were edited meanwhile.
        """
        if self._waiting is None or self.edited_elsewhere:
            return False
        moved, self._waiting = Constellation.from_radians(self._waiting, self.start.orbits.angles), None
        self.shown = self.start.with_caps(moved)
        self._session.edit(self.shown, "improvement", gesture=self)
        return True
