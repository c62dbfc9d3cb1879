"""One run of Improve: how the margin has risen, and the single edit that it makes."""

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
class Gain:
    when: float
    """By `time.monotonic`."""
    centers: Floats | None
    """None for the start."""
    margin_deg: float


def run_improve(document: Document, seconds: float, seed: int, monitor: Monitor, post: Callable[[Gain], None]) -> None:
    """Post the start, and then each improvement."""
    from sphcov_gui.engine import deepest_point
    from sphcov_gui.engine.improve import improve
    from sphcov_gui.engine.placement.polish import compile_kernels

    def on_step(centers: Floats, margin_deg: float) -> None:
        post(Gain(time.monotonic(), centers, margin_deg))

    caps, region, symmetry = document.orbits, document.region, document.symmetry
    compile_kernels()  # before the plot's clock starts
    deepest = deepest_point(caps, region=region, symmetry=symmetry, monitor=monitor)
    post(Gain(time.monotonic(), None, deepest.margin_deg))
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


class Improving:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.start = self.shown = session.document
        caps = self.start.orbits
        self._angle = float(self.start.degrees[self.start.orbit_numbers[0]]) if caps.equal_angles else None
        self.curve: list[tuple[float, float]] = []
        """Seconds, and the quantity in degrees."""
        self.seconds = 0.0
        self._began = 0.0
        self._waiting: Floats | None = None

    @property
    def quantity(self) -> str:
        return "Margin" if self._angle is None else "Covering radius"

    @property
    def goal(self) -> tuple[float, str]:
        """The value at which the caps just cover, and its name."""
        if self._angle is None:
            return 0.0, "just covered"
        return self._angle, f"cap angle {self.start.wording.size(self._angle, 7)}"

    @property
    def overtaken(self) -> bool:
        """Whether something else has changed the caps."""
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
        """The density and the simplex bound, which speak of equal caps on the whole sphere. Otherwise empty."""
        if not self.curve or self._angle is None or self.start.region:
            return ""
        return efficiency(len(self.start.orbits) * self.start.numbering.order, self.start.dimension, self.curve[-1][1])

    def add(self, gain: Gain) -> None:
        if not self.curve:
            self._began = gain.when
        value = gain.margin_deg if self._angle is None else self._angle - gain.margin_deg
        self.curve.append((gain.when - self._began, value))
        self._waiting = gain.centers

    def tick(self) -> None:
        self.seconds = time.monotonic() - self._began if self.curve else 0.0

    def show_best(self) -> bool:
        """Move the caps to the best so far. False if they are there already, or are no longer ours to move."""
        if self._waiting is None or self.overtaken:
            return False
        moved, self._waiting = Constellation.from_radians(self._waiting, self.start.orbits.angles), None
        self.shown = self.start.with_caps(moved)
        self._session.edit(self.shown, "improvement", gesture=self)
        return True
