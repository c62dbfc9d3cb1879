"""Computes the verdict first, so that it can be shown at once, and then the margin, which takes longer."""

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
    """What is known so far about whether some caps cover. `assess` yields these.

    Attributes
    ----------
    verdict : Verdict
        It never changes from one to the next.
    point : (d,) ndarray or None
        The deepest point, if the margin is known. Until then a point outside every cap, if uncovered.
    depth_deg : float or None
        Degrees from `point` to the nearest cap, negative inside one.
    deepest : Deepest or None
        As from `deepest_point`, once the margin is known.
    note : str or None
        If the margin is out of reach, why, and what was found in its place.
    """

    verdict: Verdict
    point: Floats | None
    depth_deg: float | None
    deepest: Deepest | None = None
    note: str | None = None

    __repr__ = short_repr

    @property
    def margin_deg(self) -> float | None:
        """The margin in degrees, or None while it is not known."""
        return None if self.deepest is None else self.deepest.margin_deg

    @property
    def final(self) -> bool:
        """Whether this is the last result that `assess` yields."""
        return self.deepest is not None or self.note is not None


def assess(
    caps: Constellation,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    executor: Executor | None = None,
    monitor: Monitor | None = None,
) -> Iterator[Assessment]:
    """Yield the verdict as soon as it is known, and then the verdict with the margin.

    A small question yields only the second. After a cancel, what was yielded before still holds.

    Parameters
    ----------
    caps, region, symmetry, executor, monitor
        As for `verify`.

    Yields
    ------
    Assessment
        The last is `final`. If the margin is out of reach it has none, but has a `note` and the deepest point found.

    Raises
    ------
    OutOfReach, ValueError, Cancelled
        As for `verify`. OutOfReach means that even the verdict is.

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
