"""One run of the optimiser that moves the caps' centres so that they cover better. The run makes one undo step."""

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
class ImproveUpdate:
    when: float
    """The time, from `time.monotonic`, at which the optimiser that moves the caps reported its progress."""
    centers: Floats | None
    """The best cap centres that an optimiser has found so far, or None if it has not moved any cap yet."""
    margin_deg: float


def run_improve(
    document: Document, seconds: float, seed: int, monitor: Monitor, post: Callable[[ImproveUpdate], None]
) -> None:
    """Search for up to `seconds` for cap centres that cover the sphere better than those in `document`.

    The optimiser maximises the angle by which all caps could shrink and still cover. `post` is called once with the
    starting value of that angle, and then with each improvement.
    """
    from sphcov_gui.engine import deepest_point
    from sphcov_gui.engine.improve import improve
    from sphcov_gui.engine.placement.polish import compile_kernels

    def on_step(centers: Floats, margin_deg: float) -> None:
        post(ImproveUpdate(time.monotonic(), centers, margin_deg))

    caps, region, symmetry = document.orbits, document.region, document.symmetry
    compile_kernels()  # before the plot's clock starts
    deepest = deepest_point(caps, region=region, symmetry=symmetry, monitor=monitor)
    post(ImproveUpdate(time.monotonic(), None, deepest.margin_deg))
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
        """The points for plotting the progress of the optimiser that moves the caps, as (seconds, degrees) pairs.

        For equal caps, the degrees are the covering radius. Otherwise they are the angle by which all caps could shrink
        and still cover.
        """
        self.seconds = 0.0
        self._began = 0.0
        self._waiting: Floats | None = None

    @property
    def quantity(self) -> str:
        return "Margin" if self._angle is None else "Covering radius"

    @property
    def goal(self) -> tuple[float, str]:
        """The target value in degrees, and its label, for a plot of an optimiser's progress in moving the caps.

        For equal caps, the plot shows the radius that the centres need in order to cover, so the target is the caps'
        actual radius. For unequal caps, the plot shows by how much all caps could shrink and still cover, so the target
        is 0.
        """
        if self._angle is None:
            return 0.0, "just covered"
        return self._angle, f"cap angle {self.start.wording.size(self._angle, 7)}"

    @property
    def edited_elsewhere(self) -> bool:
        """Whether the user has changed the caps, for example by Undo, while an optimiser was moving them."""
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
        """A phrase that rates the best covering that the optimiser has found, by its density and its number of caps.

        The phrase is empty if the caps differ in size, or if only a part of the sphere must be covered.
        """
        if not self.curve or self._angle is None or self.start.region:
            return ""
        return efficiency(len(self.start.orbits) * self.start.numbering.order, self.start.dimension, self.curve[-1][1])

    def add(self, gain: ImproveUpdate) -> None:
        if not self.curve:
            self._began = gain.when
        value = gain.margin_deg if self._angle is None else self._angle - gain.margin_deg
        self.curve.append((gain.when - self._began, value))
        self._waiting = gain.centers

    def tick(self) -> None:
        self.seconds = time.monotonic() - self._began if self.curve else 0.0

    def show_best(self) -> bool:
        """Move the loaded caps to the best-covering positions that an optimiser has found so far, and return True.

        Return False instead if there is nothing new, or if the user has edited the caps meanwhile.
        """
        if self._waiting is None or self.edited_elsewhere:
            return False
        moved, self._waiting = Constellation.from_radians(self._waiting, self.start.orbits.angles), None
        self.shown = self.start.with_caps(moved)
        self._session.edit(self.shown, "improvement", gesture=self)
        return True
