"""Lists every hole (uncovered area), with the caps that border it and its point farthest from all caps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, angle_between, joined
from sphcov_gui.engine.holes.arcs import ArcHoles
from sphcov_gui.engine.holes.circle import on_circle, region_arcs
from sphcov_gui.engine.holes.groups import split_by_group
from sphcov_gui.engine.holes.hole import MOST_SPOTS, Hole, Survey
from sphcov_gui.engine.holes.nearby import first_duplicates
from sphcov_gui.engine.holes.orbits import find_holes_with_symmetry, only_deepest
from sphcov_gui.engine.holes.peaks import SAME_PLACE, measure_holes, tie_key
from sphcov_gui.engine.holes.regional.outline import RegionHoles, is_flat, region_components, thickened
from sphcov_gui.engine.holes.regional.pieces import holes_in_pieces
from sphcov_gui.engine.holes.rim_sweep import TURN
from sphcov_gui.engine.holes.weak_spots import weak_spots_of
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece, Region, pieces_of
from sphcov_gui.engine.support.ties import ascending, nearest_caps
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.assess import assess
from sphcov_gui.engine.verdict.deepest import Deepest, deepest_point
from sphcov_gui.engine.verdict.exact import is_uncovered

_SHALLOW = 1e-6  # radians: distances are accurate to 1e-15, so only a shallower hole needs exact arithmetic
_NO_SPAN = 1e-14  # a singular value this much smaller than the greatest is rounding


def find_holes(
    caps: Constellation,
    *,
    monitor: Monitor | None = None,
    deepest: Deepest | None = None,
    weak_spots: bool = True,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
) -> Survey:
    """List the holes that the caps leave or, if there are none, the weak spots.

    A hole is a connected uncovered area. A weak spot is a covered point where a hole would open if the caps shrank.

    Parameters
    ----------
    caps : Constellation
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.
    deepest : Deepest, optional
        The result of `deepest_point` for the same caps and region, to save working it out again.
    weak_spots : bool
        Whether to look for weak spots when there is no hole.
    region : Region, optional
        The part of the sphere to be covered. By default, all of it.
    symmetry : Symmetry, optional
        Each cap then stands for all its symmetric copies. Holes that are copies of one another are listed once.

    Returns
    -------
    Survey
        Its first hole or weak spot is at the point that is farthest from being covered. In high dimensions, finding
        that point may cost too much. The result then has no weak spots, and at most one hole, at an uncovered point.

    Raises
    ------
    ValueError
        If the region and the caps differ in dimension, or if it costs too much even to decide whether the caps cover.

    Examples
    --------
    >>> octahedron = Constellation.from_degrees(np.vstack([np.eye(3), -np.eye(3)]), 54)
    >>> survey = find_holes(octahedron)
    >>> len(survey.holes), survey.holes[0].border
    (8, (0, 1, 2))
    >>> len(find_holes(octahedron, region=Region.box(lat=(0, 90))).holes)
    4
    """
    monitor = monitor or Monitor()
    monitor.report("Finding the holes")
    d = caps.dimension
    pieces = thickened(pieces_of(region, d))
    if not len(caps):
        return _without_caps(caps, region, monitor)
    if symmetry is not None:
        if deepest is None:
            *_, known = assess(caps, region=region, symmetry=symmetry, monitor=monitor.quiet())
            if known.deepest is None:
                return Survey((), True, 0.0, ()) if known.point is None else only_deepest(caps, symmetry, known.point)
            deepest = known.deepest
        survey = partial(find_holes, monitor=monitor, deepest=deepest, weak_spots=weak_spots)
        return find_holes_with_symmetry(
            caps, symmetry, region, deepest, lambda images, part: survey(images, region=part)
        )
    if deepest is None:
        *_, known = assess(caps, region=region, monitor=monitor.quiet())
        if known.deepest is None:  # the margin costs too much, and so would listing the holes
            holes = [_at_point(caps, known.point)] if known.point is not None else []
            return Survey(tuple(holes), not holes, None if holes else 0.0, ())
        deepest = known.deepest
    farthest = deepest.point

    if caps.depth(farthest) > TOLERANCE:
        holes, complete = list_holes(caps, pieces, farthest, monitor)
        if not holes:  # the hole is barely deeper than the tolerance, so trust the verdict
            holes, complete = [_at_point(caps, farthest)], d <= 3
        holes = _with_deepest_first(caps, ranked(holes), farthest)
        whole = region_size(region, d, monitor)
        share = min(math.fsum(hole.area or 0 for hole in holes) / whole, 1.0) if whole else None
        return Survey(tuple(holes), complete, share, ())
    if not weak_spots:
        return Survey((), True, 0.0, ())
    monitor.report("Finding the weakest spots")
    if d == 2:
        spots = ranked(on_circle(caps, pieces_of(region, d))[1])
        spots = [
            _at_point(caps, farthest),
            *(spot for spot in spots if angle_between(spot.point, farthest) > SAME_PLACE),
        ]
    else:
        distinct = _DistinctCaps(caps)
        spots = distinct.renumbered(weak_spots_of(distinct.caps, region, farthest, monitor))
    return Survey((), True, 0.0, tuple(spots[:MOST_SPOTS]))


def list_holes(
    caps: Constellation, pieces: Sequence[Piece], farthest: Floats | None, monitor: Monitor
) -> tuple[list[Hole], bool]:
    """Return the holes (uncovered areas) in a union of convex `pieces` of the sphere, and whether all were found.

    The holes are not sorted. Each piece must have an interior. `farthest` is the point farthest from all caps, or None
    if unknown. It should be given on spheres of dimension above 3.
    """
    if caps.dimension == 2:
        return on_circle(caps, pieces)[0], True
    distinct = _DistinctCaps(caps)
    if caps.dimension == 3:
        bounded = len(pieces[0].outside) > 0
        arcs = RegionHoles(distinct.caps, pieces, monitor) if bounded else ArcHoles(distinct.caps, monitor)
        holes, complete = measure_holes(arcs, farthest, monitor), True
    else:
        holes, complete = _in_fewest_dimensions(distinct.caps, pieces, farthest, monitor)
    return distinct.renumbered([hole for hole in holes if _is_hole(caps, hole)]), complete


def ranked(holes: list[Hole]) -> list[Hole]:
    """Sort holes (uncovered areas) by their greatest distance from the caps, largest first.

    Ties are sorted by the indices of the caps around the holes, and then by position.
    """
    keys = [tie_key(hole.border, hole.point) for hole in holes]
    return [holes[k] for k in ascending([-math.radians(hole.depth_deg) for hole in holes], keys)]


def region_size(region: Region | None, d: int, monitor: Monitor) -> float | None:
    """Return the size of a region of the sphere in R^d, or of the whole sphere if `region` is None.

    The size is in radians if d = 2, and in steradians if d = 3. In higher dimensions the result is None.
    """
    if d > 3:
        return None
    whole = TURN if d == 2 else 2 * TURN
    pieces = [piece for piece in pieces_of(region, d) if not is_flat(piece)]
    if not pieces:
        return 0.0
    if d == 2:
        arcs = region_arcs(pieces)
        return whole if arcs is None else float(np.sum(arcs[1] - arcs[0]))
    parts = region_components(thickened(pieces), monitor)
    return float(parts.areas.sum()) if parts.count else whole


class _DistinctCaps:
    """A set of caps with its duplicates removed, which remembers the original indices that each cap stands for."""

    def __init__(self, caps: Constellation) -> None:
        twin = first_duplicates(caps)
        self.caps = caps.subset(np.unique(twin))
        self._copies = split_by_group(twin, np.arange(len(caps))) if len(self.caps) < len(caps) else None

    def renumbered(self, holes: list[Hole]) -> list[Hole]:
        copies = self._copies
        if copies is None:
            return holes
        borders = (sorted(copy for cap in hole.border for copy in copies[cap].tolist()) for hole in holes)
        return [replace(hole, border=tuple(border)) for hole, border in zip(holes, borders, strict=True)]


def _is_hole(caps: Constellation, hole: Hole) -> bool:
    depth = math.radians(hole.depth_deg)
    return depth > _SHALLOW or (depth > TOLERANCE and is_uncovered(caps, hole.point))


def _at_point(caps: Constellation, point: Floats) -> Hole:
    """Return a placeholder record for a hole (uncovered area) at `point`, for when the hole's extent is unknown.

    The record's depth is the angle from the point to the nearest cap. It is zero or negative if the point is covered.
    """
    depth = caps.depth(point)
    depth = depth if depth > TOLERANCE else min(depth, 0.0)
    area = 0.0 if caps.dimension <= 3 else None
    return Hole(point, math.degrees(depth), nearest_caps(caps, point), area, max(depth, 0.0))


def _with_deepest_first(caps: Constellation, holes: list[Hole], farthest: Floats) -> list[Hole]:
    """Reorder a list of holes (uncovered areas) so that the hole containing the point `farthest` comes first.

    `farthest` is the uncovered point that is farthest from all caps. It also becomes that hole's `point` field.
    """
    gaps = angle_between(np.array([hole.point for hole in holes]), farthest)
    out_of_reach = gaps > np.array([hole.reach for hole in holes]) + SAME_PLACE
    k = int(np.argmin(gaps + np.pi * out_of_reach))
    reach = min(holes[k].reach + float(gaps[k]), np.pi)
    first = replace(holes[k], point=farthest, depth_deg=math.degrees(caps.depth(farthest)), reach=reach)
    return [first, *holes[:k], *holes[k + 1 :]]


def _without_caps(caps: Constellation, region: Region | None, monitor: Monitor) -> Survey:
    """List the holes (uncovered areas) when there are no caps. Each connected part of the `region` is then one hole."""
    d = caps.dimension
    pieces, farthest = thickened(pieces_of(region, d)), deepest_point(caps, region=region).point
    if not len(pieces[0].outside):
        return Survey((Hole(farthest, 180.0, (), region_size(None, d, monitor), np.pi),), True, 1.0, ())
    # A single cap of 0° outside the region lets us reuse the ordinary search.
    speck = Constellation(pieces[0].outside.centers[:1], np.zeros(1))
    if d == 2 and (arcs := region_arcs(pieces)):
        speck = Constellation.from_radians([[np.cos(arcs[0][0] - TOLERANCE), np.sin(arcs[0][0] - TOLERANCE)]], 0)
    survey = find_holes(speck, monitor=monitor, region=region)
    holes = [replace(hole, depth_deg=180.0, border=()) for hole in survey.holes]
    return replace(survey, holes=tuple(_with_deepest_first(caps, holes, farthest)))


def _in_fewest_dimensions(
    caps: Constellation, pieces: Sequence[Piece], farthest: Floats | None, monitor: Monitor
) -> tuple[list[Hole], bool]:
    """Find the holes (uncovered areas) in a union of convex `pieces` of S³ or of a higher sphere.

    Returns the holes, and whether all were found. `farthest` is the point farthest from all caps, or None if unknown.
    If it is given and the caps' centres span only a subspace, the work is done in fewer dimensions.
    """
    d = caps.dimension
    if farthest is None or d == 4:
        return holes_in_pieces(caps, pieces, farthest, monitor)
    centers = joined(caps, *(piece.outside for piece in pieces)).centers
    _, sizes, axes = np.linalg.svd(centers, full_matrices=len(centers) < d)
    rank = int((sizes > _NO_SPAN * sizes[0]).sum())
    # More than two directions orthogonal to the span would not change which uncovered points are connected.
    enough = max(rank + 2, 4)
    if enough >= d:
        return holes_in_pieces(caps, pieces, farthest, monitor)
    # The first of the free directions is the deepest point's own, so that it lies in the smaller sphere.
    span, free = axes[:rank], axes[rank:]
    basis = np.vstack([span, np.linalg.svd((free @ farthest)[None])[2][: enough - rank] @ free])

    def smaller(some: Constellation) -> Constellation:
        return Constellation.from_radians(some.centers @ basis.T, some.angles)

    pieces = [Piece(smaller(piece.outside), np.eye(enough)[0], np.pi) for piece in pieces]
    holes, complete = holes_in_pieces(smaller(caps), pieces, basis @ farthest, monitor)
    lifted = ((hole, tuple((piece, point @ basis) for piece, point in hole.parts)) for hole in holes)
    return [replace(hole, point=hole.point @ basis, parts=parts) for hole, parts in lifted], complete
