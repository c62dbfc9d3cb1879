"""Finds the angle by which all caps could shrink and still cover, and the point where a hole would then open.

If there is already a hole, the angle is negative, and the point is the one farthest from all caps.
"""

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
    """The point of the sphere that is hardest for the caps to cover, and the margin by which they cover it.

    Attributes
    ----------
    point : (d,) ndarray
        A unit vector. If the caps cover, it is the first point to be exposed when they all shrink by the same angle.
        Otherwise it is the point farthest from all caps.
    margin_deg : float
        The covering margin: the degrees by which all caps could shrink and still cover. It is negative if they must
        grow.
    """

    point: Floats
    margin_deg: float

    __repr__ = short_repr

    @property
    def margin(self) -> float:
        """The radians by which all caps could shrink and still cover. It is negative if they leave a hole."""
        return math.radians(self.margin_deg)

    @property
    def verdict(self) -> Verdict:
        """Whether the caps cover with room to spare, only just cover, or leave a hole."""
        return verdict_of(self.margin)


def deepest_point(
    caps: Constellation,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    executor: Executor | None = None,
    monitor: Monitor | None = None,
) -> Deepest:
    """Find the angle by which all caps could shrink and still cover, and the point where a hole would then open.

    That angle is the covering margin. If there is a hole, the margin is negative, and the point is the one farthest
    from all caps. The margin is accurate to 1e-10 rad. Among points that tie, the one whose nearest caps have the
    lowest indices is returned.

    For equal caps, the covering radius is their angular radius minus the margin. With no caps, the margin is -180°.

    Parameters
    ----------
    caps : Constellation
    region : Region, optional
        The part of the sphere to be covered, by default all of it. It stays fixed as the caps shrink or grow.
    symmetry : Symmetry, optional
        If given, each cap stands for all its copies under this group.
    executor : concurrent.futures.Executor, optional
        Searches parts of the sphere in parallel.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Deepest

    Raises
    ------
    OutOfReach, ValueError, Cancelled
        If the margin is too costly to compute, if the input is invalid, or if the work is cancelled.

    Examples
    --------
    >>> poles = Constellation.from_degrees([[0, 0, 1], [0, 0, -1]], 80)
    >>> round(deepest_point(poles).margin_deg, 9)
    -10.0
    """
    check_caps(caps)
    point, margin = symmetric.point_and_margin(caps, symmetry, region, executor, monitor)
    return Deepest(point, math.degrees(margin))
