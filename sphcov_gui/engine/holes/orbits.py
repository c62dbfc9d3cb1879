"""Lists the holes (uncovered areas) left by some caps and the copies of them that a symmetry group generates.

Holes that the group maps to one another are listed once.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats
from sphcov_gui.engine.geometry import radius_for_density
from sphcov_gui.engine.holes.hole import Hole, Survey
from sphcov_gui.engine.holes.nearby import distinct_caps
from sphcov_gui.engine.holes.polytope_holes import PolytopeHoles
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece, Region, Zone
from sphcov_gui.engine.support.ties import SAME_PLACE, nearest_caps
from sphcov_gui.engine.symmetry import SymmetricCopies, Symmetry
from sphcov_gui.engine.symmetry.images import TooManyCopies
from sphcov_gui.engine.verdict.deepest import Deepest
from sphcov_gui.engine.verdict.symmetric import is_expanded

HoleFinder = Callable[[Constellation, Region | None], Survey]
"""A function that lists the holes (uncovered areas), given caps and an optional region to be covered.

It makes no use of symmetry.
"""

_MOST_IMAGES_WITHOUT_ZONE = 5_000  # with at most this many copies of caps, the whole sphere is searched
_MOST_EXPANDED = 60_000  # the same limit, for when a hole proves too large for the padded fundamental zone
_PADDING_DENSITY = 60.0  # the zone is padded by the radius at which the caps would total this many spheres
_THIN_PADDING = 1e-4  # radians: enough to tell true weak spots from false ones on the padded zone's edge
_SAME_ORBIT = 10 * SAME_PLACE


def find_holes_with_symmetry(
    caps: Constellation, symmetry: Symmetry, region: Region | None, deepest: Deepest, survey: HoleFinder
) -> Survey:
    """List the holes (uncovered areas) left by the caps together with their copies under the group `symmetry`.

    If there are no holes, list the points where holes would open if the caps shrank. Holes that are copies of one
    another are listed once, unless a `region` to be covered is given.

    `deepest` gives the point that is farthest from being covered. `survey(caps, region)` is a function that lists holes
    without using symmetry.
    """
    growth = 2 * TOLERANCE - deepest.margin  # a copy of a cap that is farther than this from a point does not affect it
    total = len(caps) * symmetry.order
    try:
        if region is not None:
            images = symmetry.near(caps, max(growth, -float(caps.angles.min(initial=0))), region)
            return _with_original_indices(survey(images.caps, region), images)
        has_holes = deepest.margin < -TOLERANCE
        if not is_expanded(symmetry, caps) and (total > _MOST_IMAGES_WITHOUT_ZONE or not has_holes):
            width = radius_for_density(total, caps.dimension, _PADDING_DENSITY) if has_holes else _THIN_PADDING
            found = _in_zone(caps, symmetry, growth, width, survey)
            if found.complete or total > _MOST_EXPANDED:
                return found
        images = symmetry.expand(caps)
    except TooManyCopies:
        return only_deepest(caps, symmetry, deepest.point)
    found = survey(images.caps, None)
    holes, spots = _merged(found.holes, symmetry, images), _merged(found.weak_spots, symmetry, images)
    if not found.complete:
        holes = tuple(replace(hole, copies=None) for hole in holes)
    elif symmetry.side:
        holes = tuple(replace(hole, own_antipode=_is_own_antipode(hole, images.caps)) for hole in holes)
    spots = tuple(replace(spot, copies=_orbit_size(symmetry, spot.point)) for spot in spots)
    return _with_original_indices(replace(found, holes=holes, weak_spots=spots), images)


def only_deepest(caps: Constellation, symmetry: Symmetry, point: Floats) -> Survey:
    """Return a report on the holes (uncovered areas) that lists only `point`, for when a full list costs too much.

    `point` is the point that is farthest from being covered by the caps and their copies under the group `symmetry`. If
    it is uncovered, it is listed as a hole. Otherwise it is listed as the place where a hole would open first if the
    caps shrank.
    """
    images = symmetry.nearest(caps, point)
    depth = images.caps.depth(point)
    area = 0.0 if caps.dimension <= 3 else None
    hole = Hole(point, math.degrees(depth), nearest_caps(images.caps, point), area, max(depth, 0.0), copies=None)
    found = Survey((hole,), False, None, ()) if depth > TOLERANCE else Survey((), True, 0.0, (hole,))
    return _with_original_indices(found, images)


def _in_zone(caps: Constellation, symmetry: Symmetry, growth: float, width: float, survey: HoleFinder) -> Survey:
    """List the holes (uncovered areas) left by the caps and their copies under the group `symmetry`.

    Only a fundamental domain of the group is searched. The domain is first widened by `width` radians, so that holes on
    its boundary are not cut in two.

    `growth` is the angle by which all caps would have to grow in order to cover. A copy of a cap is ignored if it would
    miss the widened domain even then. The callback `survey(caps, region)` lists the holes in a region, without using
    symmetry.
    """
    cell = symmetry.zone.convex[0]
    width = min(width, math.pi / 4)
    # A plane moved out by this width moves a sharp corner farther, so the old radius does not bound the new piece.
    padded = Region((Zone(Piece(cell.outside.grown(-width), cell.middle, math.pi), None),))
    images = symmetry.near(caps, growth, padded)
    found = survey(images.caps, padded)

    def mean_border(hole: Hole) -> Floats:
        """Return the mean of the centres of the caps that border a hole (uncovered area)."""
        # This point identifies the hole. Unlike the hole's deepest point, it is fixed by all the hole's symmetries.
        return np.asarray(images.caps.centers[list(hole.border)].mean(axis=0)) if hole.border else hole.point

    def rows(hole: Hole) -> set[int]:
        return set(images.rows[list(hole.border)].tolist())

    def is_in_zone(hole: Hole) -> bool:
        return bool(cell.contains(hole.point, _SAME_ORBIT))

    spots = [spot for spot in found.weak_spots if is_in_zone(spot)]
    spots = [spots[orbit[0]] for orbit in _orbits(symmetry, [spot.point for spot in spots])]
    spots = [replace(spot, copies=_orbit_size(symmetry, spot.point)) for spot in spots]

    whole = [hole for hole in found.holes if not hole.at_edge]
    orbits = _orbits(symmetry, [mean_border(hole) for hole in whole])
    copies = {}
    for orbit in orbits:
        first = next((whole[k] for k in orbit if is_in_zone(whole[k])), whole[orbit[0]])
        copies[first] = _orbit_size(symmetry, mean_border(first))
    # Most holes that the padded zone cuts off are copies of whole ones. The others have a local maximum inside it.
    peaked = [hole for hole in found.holes if hole.at_edge and padded.convex[0].outside.depth(hole.point) > SAME_PLACE]
    borders = defaultdict(list)
    for border in map(rows, copies):
        for row in border:
            borders[row].append(border)
    is_image = [any(border <= known for known in borders[min(border, default=-1)]) for border in map(rows, peaked)]
    too_large = [hole for hole in peaked if is_in_zone(hole)]
    parts = {too_large[orbit[0]] for orbit in _orbits(symmetry, [hole.point for hole in too_large])}

    listed = (hole for hole in found.holes if hole in copies or hole in parts)
    holes = tuple(replace(hole, copies=copies.get(hole), at_edge=False, parts=()) for hole in listed)
    complete = found.complete and all(is_image) and not too_large
    share = None if holes else 0.0
    if holes and complete and caps.dimension <= 3:
        share = math.fsum((hole.area or 0) * (hole.copies or 0) for hole in holes) / (
            2 * math.pi * (caps.dimension - 1)
        )
    return _with_original_indices(Survey(holes, complete, share, tuple(spots)), images)


def _merged(holes: Sequence[Hole], symmetry: Symmetry, images: SymmetricCopies) -> tuple[Hole, ...]:
    """Shorten a list of holes (uncovered areas) by keeping one from each set of copies under the group `symmetry`.

    Each hole that is kept records the size of its set in `Hole.copies`. `images` holds the caps and all their copies
    under that group.
    """
    orbits: dict[object, list[int]] = defaultdict(list)
    for orbit in _orbits(symmetry, [hole.point for hole in holes]):
        first = holes[orbit[0]]
        if len(orbit) == _orbit_size(symmetry, first.point):
            orbits[orbit[0]] = orbit
            continue
        # Where a hole has several deepest points, its copies need not have chosen the same one.
        border = tuple(sorted(images.rows[list(first.border)].tolist()))
        alike = [key for key in orbits if isinstance(key, tuple) and key[0] == border]
        depth = math.radians(first.depth_deg)
        orbits[next((key for key in alike if abs(key[1] - depth) < TOLERANCE), (border, depth))] += orbit
    merged, any_will_do = [], symmetry.order <= 2 and not symmetry.side  # only rotations have their zone drawn
    for orbit in sorted(orbits.values(), key=min):
        in_zone = (k for k in orbit if k == 0 or any_will_do or symmetry.zone.contains(holes[k].point, SAME_PLACE))
        merged.append(replace(holes[min(in_zone, default=min(orbit))], copies=len(orbit)))
    return tuple(merged)


def _is_own_antipode(hole: Hole, caps: Constellation) -> bool:
    """Whether a hole on the sphere is its own image under x ↦ −x. `caps` must come in antipodal pairs."""
    border = caps.subset(list(hole.border))
    if np.linalg.norm(border.centers.sum(axis=0)) > _SAME_ORBIT:
        return False
    # A hole and its antipode can share a border, as on the two sides of a wall of caps round the equator.
    hole_set = PolytopeHoles.of(distinct_caps(border), Monitor())
    return hole_set is None or hole_set.count < 2 or hole_set.hole_at(hole.point) == hole_set.hole_at(-hole.point)


def _orbits(symmetry: Symmetry, points: Sequence[Floats]) -> list[list[int]]:
    """Group the points that are symmetric copies of one another. Returns a list of indices for each group."""
    from scipy.spatial import KDTree

    if not points:
        return []
    # A point on the zone's boundary has several copies there, so each is looked for under every element.
    array = np.array(points)
    tree, first = KDTree(array), np.arange(len(points))
    for matrix in symmetry.matrices[1:]:
        first = np.minimum(first, tree.query(array @ matrix.T, distance_upper_bound=_SAME_ORBIT)[1])
    orbits = defaultdict(list)
    for index, leader in enumerate(first.tolist()):
        orbits[leader].append(index)
    return list(orbits.values())


def _orbit_size(symmetry: Symmetry, point: Floats) -> int:
    fixing = np.linalg.norm(symmetry.matrices @ point - point, axis=1) < _SAME_ORBIT
    return symmetry.order // int(fixing.sum())


def _with_original_indices(survey: Survey, images: SymmetricCopies) -> Survey:
    """Return the holes in `survey` with their bordering caps renumbered, from copies to original caps.

    `images` holds the copies of the caps that a symmetry group generates, and records which original cap each copy came
    from.
    """

    def renumbered(hole: Hole) -> Hole:
        border = list(hole.border)
        pairs = tuple(zip(images.rows[border].tolist(), images.elements[border].tolist(), strict=True))
        return replace(hole, border=tuple(sorted({row for row, _ in pairs})), border_images=pairs)

    return replace(survey, holes=(*map(renumbered, survey.holes),), weak_spots=(*map(renumbered, survey.weak_spots),))
