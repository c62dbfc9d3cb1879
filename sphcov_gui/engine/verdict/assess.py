"""Reports in two stages: first whether the caps cover, then the angle by which they could shrink and still cover.

The second answer can take much longer than the first.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace

from sphcov_gui.engine.constellation import Constellation, Floats, check_caps
from sphcov_gui.engine.limits import OutOfReach, check_size, expected_vertices
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.reprs import short_repr
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict import symmetric
from sphcov_gui.engine.verdict.deepest import Deepest, deepest_point
from sphcov_gui.engine.verdict.verify import Verdict, verify

# Up to these sizes the margin takes a fraction of a second, so a verdict ahead of it would only double the work.
_QUICK_VERTICES, _QUICK_DIMENSION = 2.5e5, 8


@dataclass(frozen=True, eq=False)
class Assessment:
    """What is known so far about whether some caps cover, and by how much. `assess` yields these results.

    "By how much" is the covering margin, the angle by which all caps could shrink and still cover.

    Attributes
    ----------
    verdict : Verdict
        Whether the caps cover. Later results never change it.
    point : (d,) ndarray or None
        Once the margin is known, the point farthest from the caps, or where a hole would open first if they shrank.
        Until then it is any uncovered point, or None if the caps cover.
    depth_deg : float or None
        The degrees from `point` to the nearest cap, negative inside a cap.
    deepest : Deepest or None
        The margin together with that point, once they are known.
    note : str or None
        If the margin is too costly to compute, a message that says why, and what was found instead.
    """

    verdict: Verdict
    point: Floats | None
    depth_deg: float | None
    deepest: Deepest | None = None
    note: str | None = None

    __repr__ = short_repr

    @property
    def margin_deg(self) -> float | None:
        """The degrees by which all caps could shrink and still cover, or None if that is not yet known.

        It is negative if the caps leave a hole.
        """
        return None if self.deepest is None else self.deepest.margin_deg

    @property
    def final(self) -> bool:
        """Whether this report on how well the caps cover is the last, so that no more detailed report will follow."""
        return self.deepest is not None or self.note is not None


def assess(
    caps: Constellation,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    executor: Executor | None = None,
    monitor: Monitor | None = None,
) -> Iterator[Assessment]:
    """Yield whether the caps cover as soon as that is known, and then yield it again with the covering margin.

    The margin is the angle by which all caps could shrink and still cover. For a small problem, only the second result
    is yielded. A result stays valid even if the work is cancelled afterwards.

    Parameters
    ----------
    caps : Constellation
    region : Region, optional
        The part of the sphere to be covered, by default all of it.
    symmetry : Symmetry, optional
        If given, each cap stands for all its copies under this group.
    executor : concurrent.futures.Executor, optional
        Searches parts of the sphere in parallel.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Yields
    ------
    Assessment
        The last result has `final` set. If the margin is too costly to compute, that result's `note` says so.

    Raises
    ------
    OutOfReach, ValueError, Cancelled
        If even deciding whether the caps cover is too costly, if the input is invalid, or if the work is cancelled.

    Examples
    --------
    >>> for known in assess(Constellation.from_degrees([[0, 0, 1], [0, 0, -1]], 80)):
    ...     print(known.verdict, known.final)
    uncovered True
    """
    check_caps(caps)
    n, d = caps.centers.shape
    check_size(n, d)
    order = 1 if symmetry is None else symmetry.order
    if d <= _QUICK_DIMENSION and expected_vertices(n * order, d) <= _QUICK_VERTICES:
        yield _with_margin(deepest_point(caps, region=region, symmetry=symmetry, executor=executor, monitor=monitor))
        return
    first = verify(caps, region=region, symmetry=symmetry, executor=executor, monitor=monitor)
    known = Assessment(first.verdict, first.point, _depth_deg(caps, symmetry, first.point))
    yield known
    try:
        known = _with_margin(deepest_point(caps, region=region, symmetry=symmetry, executor=executor, monitor=monitor))
    except OutOfReach as refusal:
        known = _without_margin(caps, symmetry, known, refusal)
    yield known


def _with_margin(deep: Deepest) -> Assessment:
    return Assessment(deep.verdict, deep.point, 0.0 - deep.margin_deg, deep)


def _without_margin(
    caps: Constellation, symmetry: Symmetry | None, known: Assessment, refusal: OutOfReach
) -> Assessment:
    note = f"The margin is out of reach: {refusal}."
    if known.point is None:
        return replace(known, note=note)
    point = known.point
    if (
        refusal.point is not None
        and symmetric.depth_of(caps, symmetry, refusal.point) > symmetric.depth_of(caps, symmetry, point)
        and symmetric.is_outside_all(caps, symmetry, refusal.point)
    ):
        point = refusal.point
    depth = _depth_deg(caps, symmetry, point)
    return Assessment(known.verdict, point, depth, note=f"{note} The deepest point found is {depth:.6g}° deep.")


def _depth_deg(caps: Constellation, symmetry: Symmetry | None, point: Floats | None) -> float | None:
    return None if point is None else math.degrees(symmetric.depth_of(caps, symmetry, point))
