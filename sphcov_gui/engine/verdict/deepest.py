"""Finds the deepest point and the margin, which says by how much the caps cover the sphere or fail to."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from dataclasses import dataclass

from sphcov_gui.engine.constellation import Constellation, Floats, check_caps
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.reprs import short_repr
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict import symmetric
from sphcov_gui.engine.verdict.verify import Verdict, verdict_of


@dataclass(frozen=True, eq=False)
class Deepest:
    """The result of `deepest_point`: the worst-covered point, and the margin.

    Attributes
    ----------
    point : (d,) ndarray
        The unit vector farthest outside the caps, or least far inside them.
    margin_deg : float
        Degrees by which every cap can shrink and still cover. Negative if they must grow.
    """

    point: Floats
    margin_deg: float

    __repr__ = short_repr

    @property
    def margin(self) -> float:
        """The margin in radians."""
        return math.radians(self.margin_deg)

    @property
    def verdict(self) -> Verdict:
        """The verdict that follows from the margin. It always agrees with `verify`."""
        return verdict_of(self.margin)


def deepest_point(
    caps: Constellation,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    executor: Executor | None = None,
    monitor: Monitor | None = None,
) -> Deepest:
    """The deepest point and the margin. No other point is deeper by more than 1e-10 rad.

    Of points that tie to within that, it is the one whose nearest caps have the lowest numbers. With equal angles, the
    covering radius is the angle less the margin. With no caps the margin is -180°.

    Parameters
    ----------
    caps, region, symmetry, executor, monitor
        As for `verify`. The region stays as it is while the caps shrink or grow.

    Returns
    -------
    Deepest

    Raises
    ------
    OutOfReach, ValueError, Cancelled
        As for `verify`. The margin can be out of reach when the verdict is not: see `assess`.

    Examples
    --------
    >>> poles = Constellation.from_degrees([[0, 0, 1], [0, 0, -1]], 80)
    >>> round(deepest_point(poles).margin_deg, 9)
    -10.0
    """
    check_caps(caps)
    point, margin = symmetric.point_and_margin(caps, symmetry, region, executor, monitor)
    return Deepest(point, math.degrees(margin))
